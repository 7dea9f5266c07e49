//! Checked pairs of points, with their weights.

pub(super) mod errors;
mod subsets;

use nalgebra::{Matrix2, Vector2};

use self::errors::{Errors, StatedError};
use crate::error::{Result, ensure, not_negative};
use crate::limits::MAX_ROWS;
use crate::memory;
use crate::sphere::{Frame, Place, Point, Travel, Vector, Velocity};

/// A point is rounded by a thousandth of this many radians.
const SHORTEST_MOVE: f64 = 1e-13;

/// Pairs of a predictor x and a response y. It never changes, and owns what it holds.
///
/// A row of weight 0 is left out unread, which is how missing values are masked. Any other row that
/// is not finite is an error. Weights are precisions, and only their ratios matter.
#[derive(Clone)]
pub struct Data {
    pub(crate) x: Vec<Point>,
    pub(crate) y: Vec<Point>,
    /// The weights have mean 1. Without them, all are 1.
    pub(crate) weights: Option<Vec<f64>>,
    /// The stated errors, if any. Their sizes have set the weights.
    pub(crate) errors: Option<Errors>,
    /// The indices of the rows that were left out, in order.
    pub(crate) left_out: Vec<usize>,
    /// The rows whose velocities are at a pole, in order, with the places that say which way is east.
    pub(crate) polar: Vec<(usize, Place)>,
    pub(crate) travel: Option<Travel>,
}

debug_summary!(Data, |data| rows: data.rows(), used: data.used());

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
        Ok(Self { x, y, weights, errors: None, left_out, polar: Vec::new(), travel: None })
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
    /// If the travel is [on an ellipsoid](Travel::on), the latitudes are geodetic, and the pairs are
    /// geocentric directions.
    pub fn from_velocity(
        columns: [&[f64]; 4],
        weights: Option<&[f64]>,
        travel: Travel,
    ) -> Result<Self> {
        let data = Self::from_columns(columns, weights, |start, u, v| {
            let frame = travel.ellipsoid().frame(start);
            Ok((frame.point, travel.destination(&frame, Velocity { u, v })?))
        })?;
        let speeds = data.source_rows().map(|row| columns[2][row].hypot(columns[3][row]));
        let longest = speeds.fold(0.0, f64::max) * travel.duration().abs() / travel.radius();
        ensure!(
            longest == 0.0 || longest >= SHORTEST_MOVE,
            InvalidArgument,
            "in this duration no point moves by more than {longest:.1e} radians, which is lost in rounding; give a longer duration, such as a year for plates"
        );
        let at_poles = || data.source_rows().filter(|&row| columns[1][row].abs() >= 90.0);
        let mut polar = memory::reserve(at_poles().count())?;
        for row in at_poles() {
            polar.push((row, Place::new(columns[0][row], columns[1][row])?));
        }
        Ok(Self { travel: Some(travel), polar, ..data })
    }

    /// The same rows with a stated error each, which is read from a function of the row's index. It is
    /// that of (u, v), in its units, if the data are velocities; or else in radians at the response.
    ///
    /// The errors take the place of the weights, so those that are not 0 must be equal.
    pub fn with_errors(&self, mut error: impl FnMut(usize) -> StatedError) -> Result<Self> {
        ensure!(
            self.errors.is_some() || self.has_equal_weights(),
            InvalidArgument,
            "the data have unequal weights; stated errors take their place, so give one or the other"
        );
        let (mut weights, mut shapes) =
            (memory::reserve(self.used())?, memory::reserve(self.used())?);
        for ((row, &start), &end) in self.source_rows().zip(&self.x).zip(&self.y) {
            let derivative = match self.travel {
                Some(travel) => {
                    let polar = self.polar.binary_search_by_key(&row, |entry| entry.0);
                    let frame = polar.map_or(start.into(), |index| self.polar[index].1.frame());
                    travel.velocity_derivative(&frame, end).unwrap_or_default()
                }
                None => Frame::from(end).axes.transpose(),
            };
            let (variance, shape) =
                error(row).at(end, derivative).map_err(|error| error.at_row(row))?;
            weights.push(variance.recip());
            shapes.push(shape);
        }
        let errors = Some(Errors { variance: 1.0, shapes });
        Self { weights: Some(weights), errors, ..self.copy()? }.normalized()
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
    pub(crate) fn weight(&self, pair: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[pair])
    }

    /// That of each component of a pair of weight 1, in square radians, if errors were stated.
    pub(crate) fn stated_variance(&self) -> Option<f64> {
        self.errors.as_ref().map(|errors| errors.variance)
    }

    /// Whether any stated error is longer one way than another.
    pub(crate) fn has_shapes(&self) -> bool {
        self.errors.iter().any(|errors| errors.shapes.iter().any(|shape| !shape.is_round()))
    }

    /// Makes a pair's noise, in a frame near its response, round and as large as that of weight 1.
    #[inline]
    pub(crate) fn whitening(&self, pair: usize, frame: &Frame) -> Matrix2<f64> {
        let shape =
            self.errors.as_ref().map(|errors| errors.shapes[pair].matrix(self.y[pair], frame));
        shape.unwrap_or_else(Matrix2::identity) * self.weight(pair).sqrt()
    }

    /// Takes a tangent near a pair's response to where the pair's noise is round.
    #[inline]
    pub(crate) fn rounded(&self, pair: usize, at: Point, tangent: Vector) -> Vector {
        let Some(errors) = &self.errors else { return tangent };
        let frame = Frame::from(at);
        let shape = errors.shapes[pair].matrix(self.y[pair], &frame);
        frame.axes * shape * Vector2::from(frame.components(tangent))
    }

    pub(crate) fn has_equal_weights(&self) -> bool {
        self.weights.iter().flatten().all(|&weight| weight == self.weight(0))
    }

    /// The mean of the logarithms of the weights. It is 0 if they are equal, and otherwise less.
    pub(crate) fn mean_log_weight(&self) -> f64 {
        self.weights.iter().flatten().map(|weight| weight.ln()).sum::<f64>() / self.used() as f64
    }

    /// The index, among the rows that were given, of each pair.
    pub(crate) fn source_rows(&self) -> impl Iterator<Item = usize> {
        used_rows(self.rows(), &self.left_out)
    }

    /// Spreads one value for each pair over the rows that were given.
    pub(crate) fn by_row<T: Copy>(&self, values: Vec<T>, missing: T) -> Result<Vec<T>> {
        let mut rows = memory::filled(missing, self.rows())?;
        self.source_rows().zip(values).for_each(|(row, value)| rows[row] = value);
        Ok(rows)
    }

    /// The number of pairs and a weighted sum over them. Unlike a checksum of the bits, it survives
    /// the different rounding of a sine on another machine.
    pub(crate) fn fingerprint(&self) -> [f64; 2] {
        let mix = |p: Point| p.x + 0.7 * p.y + 0.4 * p.z;
        let term = |i: usize| self.weight(i) * (2.0 + mix(self.x[i])) * (3.0 + mix(self.y[i]));
        [self.used() as f64, (0..self.used()).map(term).sum()]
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

pub(crate) fn check_length(name: &str, length: usize, rows: usize) -> Result<()> {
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
pub(crate) fn check_weights(rows: usize, weights: &[f64]) -> Result<(Vec<f64>, Vec<usize>)> {
    check_length("weights", weights.len(), rows)?;

    for (row, &weight) in weights.iter().enumerate() {
        not_negative("the weight", weight).map_err(|error| error.at_row(row))?;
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
