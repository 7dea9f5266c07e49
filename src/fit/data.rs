//! Checked pairs of points, with their weights.

use crate::error::{Result, ensure};
use crate::limits::MAX_ROWS;
use crate::memory;
use crate::sphere::{Place, Point, Travel, Vector, Velocity};

/// Pairs of a predictor x and a response y. It never changes, and owns what it holds.
///
/// A row of weight 0 is left out unread, which is how missing values are masked. Any other row that
/// is not finite is an error. Only the ratios of the weights matter.
#[derive(Clone)]
pub struct Data {
    pub(super) x: Vec<Point>,
    pub(super) y: Vec<Point>,
    /// They have mean 1.
    pub(super) weights: Option<Vec<f64>>,
    /// The indices of the rows that were left out, in order.
    left_out: Vec<usize>,
    travel: Option<Travel>,
}

impl std::fmt::Debug for Data {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Data")
            .field("rows", &self.rows())
            .field("used", &self.used())
            .finish_non_exhaustive()
    }
}

impl Data {
    /// Reads `rows` pairs from a function of the row's index.
    pub fn from_rows(
        rows: usize,
        weights: Option<&[f64]>,
        mut pair: impl FnMut(usize) -> Result<(Point, Point)>,
    ) -> Result<Self> {
        ensure!(rows > 0, InvalidArgument, "there are no rows; at least one is needed");
        ensure!(
            rows <= MAX_ROWS,
            LimitExceeded,
            "{rows} rows are too many; the limit is {MAX_ROWS}"
        );
        let (weights, left_out) = match weights {
            Some(weights) => check_weights(rows, weights).map(|(used, out)| (Some(used), out))?,
            None => (None, Vec::new()),
        };
        let used = rows - left_out.len();
        let (mut x, mut y) = (memory::reserve(used)?, memory::reserve(used)?);
        for row in used_rows(rows, &left_out) {
            let (from, to) =
                pair(row).and_then(check_present).map_err(|error| error.at_row(row))?;
            x.push(from);
            y.push(to);
        }
        Ok(Self { x, y, weights, left_out, travel: None })
    }

    /// From unit vectors.
    pub fn from_xyz(x: &[[f64; 3]], y: &[[f64; 3]], weights: Option<&[f64]>) -> Result<Self> {
        check_length("y", y.len(), x.len())?;
        Self::from_rows(x.len(), weights, |row| {
            let from = Point::new(x[row]).map_err(|error| error.within("x"))?;
            Ok((from, Point::new(y[row]).map_err(|error| error.within("y"))?))
        })
    }

    /// From the columns longitude, latitude, and the response's longitude and latitude.
    pub fn from_lonlat(columns: [&[f64]; 4], weights: Option<&[f64]>) -> Result<Self> {
        Self::from_columns(columns, weights, |start, longitude, latitude| {
            let end = Place::new(longitude, latitude).map_err(|error| error.within("response"))?;
            Ok((start.point(), end.point()))
        })
    }

    /// From the columns longitude, latitude, u and v. The response is where the velocity leads.
    pub fn from_velocity(
        columns: [&[f64]; 4],
        weights: Option<&[f64]>,
        travel: Travel,
    ) -> Result<Self> {
        let data = Self::from_columns(columns, weights, |start, u, v| {
            let frame = start.frame();
            Ok((frame.point, travel.destination(&frame, Velocity { u, v })?))
        })?;
        Ok(Self { travel: Some(travel), ..data })
    }

    fn from_columns(
        [longitude, latitude, a, b]: [&[f64]; 4],
        weights: Option<&[f64]>,
        pair: impl Fn(Place, f64, f64) -> Result<(Point, Point)>,
    ) -> Result<Self> {
        for column in [latitude, a, b] {
            check_length("a column", column.len(), longitude.len())?;
        }
        Self::from_rows(longitude.len(), weights, |row| {
            pair(Place::new(longitude[row], latitude[row])?, a[row], b[row])
        })
    }

    /// The number of rows that were given.
    pub fn rows(&self) -> usize {
        self.used() + self.left_out.len()
    }

    /// The number of rows of positive weight. It is at least 1.
    pub fn used(&self) -> usize {
        self.x.len()
    }

    /// The duration and the radius, if the data are velocities.
    pub fn travel(&self) -> Option<Travel> {
        self.travel
    }

    #[inline]
    pub(super) fn weight(&self, pair: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[pair])
    }

    pub(super) fn has_equal_weights(&self) -> bool {
        self.weights.iter().flatten().all(|&weight| weight == self.weight(0))
    }

    /// The mean of the logarithms of the weights. It is 0 if they are equal, and otherwise less.
    pub(super) fn mean_log_weight(&self) -> f64 {
        self.weights.iter().flatten().map(|weight| weight.ln()).sum::<f64>() / self.used() as f64
    }

    /// The index, among the rows that were given, of each pair.
    pub(super) fn source_rows(&self) -> impl Iterator<Item = usize> {
        used_rows(self.rows(), &self.left_out)
    }

    /// Spreads one value for each pair over the rows that were given.
    pub(super) fn by_row<T: Copy>(&self, values: Vec<T>, missing: T) -> Result<Vec<T>> {
        let mut rows = memory::filled(missing, self.rows())?;
        self.source_rows().zip(values).for_each(|(row, value)| rows[row] = value);
        Ok(rows)
    }

    /// The pairs without those that repeat another, if any do. A regular grid repeats its poles, to
    /// the precision of its file. The heaviest copy stays, and the weights are not scaled again.
    pub(super) fn without_copies(&self) -> Result<Option<Self>> {
        /// Responses at one place are copies if they differ by less than this much of their move.
        const SAME_RESPONSE: f64 = 1e-3;

        // Sorting along a direction that no grid lines up with brings copies together.
        let key = |point: Point| point.dot(&Vector::new(0.5377, 0.3188, 0.7805));
        let keys = (0..self.used()).map(|i| ((key(self.x[i]) * 1e10).round(), key(self.y[i]), i));
        let mut order = memory::collect(keys)?;
        order.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        order.dedup_by(|&mut (_, _, i), (_, _, kept)| {
            let allowed = SAME_RESPONSE * (*self.y[i] - *self.x[i]).norm() + 1e-14;
            let same = (*self.x[i] - *self.x[*kept]).norm() < 1e-10
                && (*self.y[i] - *self.y[*kept]).norm() <= allowed;
            if same && self.weight(i) > self.weight(*kept) {
                *kept = i;
            }
            same
        });
        if order.len() == self.used() {
            return Ok(None);
        }
        let mut kept = memory::collect(order.iter().map(|entry| entry.2))?;
        kept.sort_unstable();
        let weights =
            self.weights.as_ref().map(|all| memory::collect(kept.iter().map(|&i| all[i])));
        Ok(Some(Self { weights: weights.transpose()?, ..self.select(&kept)? }))
    }

    /// The same pairs with their heaviest weights lowered, if a few are so heavy that the others
    /// would be lost in rounding beside them. A fit still passes through those pairs.
    pub(super) fn with_weights_limited(&self) -> Result<Option<Self>> {
        /// So many pairs, or a tenth of them all, can carry a fit alone, however light the rest.
        const ENOUGH: usize = 20;
        /// A pair of this weight is followed to a thousandth of the others' noise.
        const MAX_RATIO: f64 = 1e6;

        let Some(weights) = &self.weights else { return Ok(None) };
        let (mut limited, rank) = (memory::copy(weights)?, (self.used() / 10).clamp(1, ENOUGH));
        if rank >= limited.len() {
            return Ok(None);
        }
        let limit = MAX_RATIO * *limited.select_nth_unstable_by(rank, |a, b| b.total_cmp(a)).1;
        // The margin spares a ratio of exactly the limit, however it was rounded.
        if weights.iter().all(|&weight| weight < 2.0 * limit) {
            return Ok(None);
        }
        limited.iter_mut().zip(weights).for_each(|(slot, weight)| *slot = weight.min(limit));
        let (x, y) = (memory::copy(&self.x)?, memory::copy(&self.y)?);
        let (weights, left_out) =
            (check_weights(x.len(), &limited)?.0, memory::copy(&self.left_out)?);
        Ok(Some(Self { x, y, weights: Some(weights), left_out, travel: self.travel }))
    }

    /// The number of pairs and a weighted sum over them. Unlike a checksum of the bits, it survives
    /// the different rounding of a sine on another machine.
    pub(super) fn fingerprint(&self) -> [f64; 2] {
        let mix = |p: Point| p.x + 0.7 * p.y + 0.4 * p.z;
        let term = |i: usize| self.weight(i) * (2.0 + mix(self.x[i])) * (3.0 + mix(self.y[i]));
        [self.used() as f64, (0..self.used()).map(term).sum()]
    }

    /// The pairs with these indices, of which there must be one or more.
    pub(super) fn select(&self, pairs: &[usize]) -> Result<Self> {
        let weights =
            self.weights.as_ref().map(|all| memory::collect(pairs.iter().map(|&i| all[i])));
        let pair = |row: usize| Ok((self.x[pairs[row]], self.y[pairs[row]]));
        Self::from_rows(pairs.len(), weights.transpose()?.as_deref(), pair)
    }
}

fn used_rows(rows: usize, left_out: &[usize]) -> impl Iterator<Item = usize> {
    // With a `Peekable`, the optimised loop branches on bytes that valgrind sees as uninitialised.
    let mut passed = 0;
    (0..rows).filter(move |row| {
        let is_out = left_out.get(passed) == Some(row);
        passed += usize::from(is_out);
        !is_out
    })
}

pub(super) fn check_length(name: &str, length: usize, rows: usize) -> Result<()> {
    ensure!(length == rows, InvalidArgument, "{name} has {length} rows, but must have {rows}");
    Ok(())
}

fn check_present((x, y): (Point, Point)) -> Result<(Point, Point)> {
    ensure!(
        !x.is_missing() && !y.is_missing(),
        InvalidData,
        "the {} holds a NaN; give the row weight 0 to leave it out",
        if x.is_missing() { "predictor" } else { "response" }
    );
    Ok((x, y))
}

/// The positive weights, scaled to mean 1, and the rows of the others.
fn check_weights(rows: usize, weights: &[f64]) -> Result<(Vec<f64>, Vec<usize>)> {
    check_length("weights", weights.len(), rows)?;
    let check = |weight: f64| {
        ensure!(
            weight >= 0.0 && weight.is_finite(),
            InvalidData,
            "the weight is {weight:?}; it must be finite and not negative"
        );
        Ok(())
    };
    for (row, &weight) in weights.iter().enumerate() {
        check(weight).map_err(|error| error.at_row(row))?;
    }
    let count = weights.iter().filter(|&&weight| weight > 0.0).count();
    ensure!(
        count > 0,
        InvalidData,
        "every weight is 0; at least one row must have a positive weight"
    );
    let (mut used, mut left_out) = (memory::reserve(count)?, memory::reserve(rows - count)?);
    // Scaling by the largest keeps the sum finite, and the floor keeps a weight from underflowing.
    let largest = weights.iter().copied().fold(0.0, f64::max);
    for (row, &weight) in weights.iter().enumerate() {
        if weight > 0.0 { used.push((weight / largest).max(1e-100)) } else { left_out.push(row) }
    }
    let mean = used.iter().sum::<f64>() / count as f64;
    used.iter_mut().for_each(|weight| *weight /= mean);
    Ok((used, left_out))
}
