//! A caller's grid of longitudes and latitudes, put in one order and recognised for what it is.
//!
//! Here *columns* run eastwards without a repeat, and *rows* from north to south, whatever the
//! order of the caller's axes.

use super::nodes::Nodes;
use crate::error::{Result, ensure};
use crate::limits::MAX_ROWS;
use crate::memory;
use crate::sphere::region::{Region, Sector};
use crate::sphere::{Place, gauss_legendre};

/// A coordinate is taken to be the ideal one that it is within so many degrees of. That admits
/// single precision, and Gaussian latitudes printed to three decimals.
const ROUNDING: f64 = 1e-3;

/// A place within this share of a cell beyond the edge counts as on it, so that motion along an
/// edge is not lost to its own small errors.
const EDGE_SLACK: f64 = 0.01;

/// The latitudes on which harmonics have an exact transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spacing {
    Gaussian,
    /// Equal steps, with half a step to each pole.
    Centred,
    /// Equal steps from pole to pole. The row of the north or the south pole may be left out.
    Polar {
        north: bool,
        south: bool,
    },
}

/// The axes of values that are stored latitude by latitude, with the longitude varying fastest.
///
/// Each axis rises or falls throughout, in steps that need not be equal. Longitudes may cross any
/// meridian, and may repeat the first ones after going once round. A region may also be cut in
/// two by the end of their range, as 0 to 20 and then 340 to 359 is.
#[derive(Clone, Debug)]
pub struct Grid {
    /// As given.
    axes: [Vec<f64>; 2],
    /// The longitude of each column, rising without a jump.
    pub(crate) columns: Vec<f64>,
    /// The latitude of each row.
    pub(crate) rows: Vec<f64>,
    /// The index of the longitude at which the region starts.
    shift: usize,
    westwards: bool,
    northwards: bool,
    /// Whether the last column is next to the first.
    pub(crate) periodic: bool,
    /// Whether the rows reach round the north pole, and the south.
    pub(crate) poles: [bool; 2],
}

impl Grid {
    /// Checks the axes, which are in degrees. Each needs at least two values.
    pub fn new(lon: &[f64], lat: &[f64]) -> Result<Self> {
        check_axes(lon, lat)?;
        let shortest = |step: f64| step - 360.0 * ((step - 180.0) / 360.0).ceil();
        let (mut columns, shift) = (memory::copy(lon)?, first_after_gap(lon));
        columns.rotate_left(shift);
        let westwards = falls(&columns, "longitude", shortest)?;
        let northwards = !falls(lat, "latitude", |step| step)?;

        let mut rows = memory::copy(lat)?;
        if westwards {
            columns.reverse();
        }
        if northwards {
            rows.reverse();
        }
        for index in 1..columns.len() {
            let step = columns[index] - columns[index - 1];
            columns[index] -= 360.0 * ((step - shortest(step).abs()) / 360.0).round();
        }
        rows.iter_mut().for_each(|row| *row = row.clamp(-90.0, 90.0));
        ensure!(
            rows.is_sorted_by(|a, b| a > b),
            InvalidArgument,
            "the latitudes hold a pole twice; they must rise or fall throughout"
        );
        let once_round = columns[0] + 360.0 - ROUNDING.min((columns[1] - columns[0]) / 4.0);
        columns.retain(|&column| column < once_round);

        let closing = columns[0] + 360.0 - columns[columns.len() - 1];
        let periodic = closing < 1.5 * steps(&columns).fold(0.0, f64::max);
        let last = rows.len() - 1;
        let reaches = |gap: f64, step: f64| periodic && gap <= step + ROUNDING;
        let poles = [
            reaches(90.0 - rows[0], rows[0] - rows[1]),
            reaches(90.0 + rows[last], rows[last - 1] - rows[last]),
        ];
        let axes = [memory::copy(lon)?, memory::copy(lat)?];
        Ok(Self { axes, columns, rows, shift, westwards, northwards, periodic, poles })
    }

    /// The number of values in one field.
    pub fn nodes(&self) -> usize {
        self.axes[0].len() * self.axes[1].len()
    }

    /// The place of the value with an index.
    pub fn place(&self, index: usize) -> Place {
        let [lon, lat] = &self.axes;
        Place::new(lon[index % lon.len()], lat[index / lon.len()]).expect("the axes were checked")
    }

    /// The index of the value in a row and a column.
    pub(crate) fn index(&self, row: usize, column: usize) -> usize {
        let [width, height] = [self.axes[0].len(), self.axes[1].len()];
        let row = if self.northwards { height - 1 - row } else { row };
        let column = self.shift + if self.westwards { width - 1 - column } else { column };
        row * width + if column < width { column } else { column - width }
    }

    /// The height of the pole that a row is at, if any.
    pub(crate) fn pole_of(&self, row: usize) -> Option<f64> {
        (self.rows[row].abs() >= 90.0 - ROUNDING).then_some(self.rows[row].signum())
    }

    /// Whether it covers the sphere.
    pub(crate) fn is_global(&self) -> bool {
        self.poles == [true; 2]
    }

    pub(crate) fn region(&self) -> Region {
        if self.is_global() {
            return Region::SPHERE;
        }
        let ((west, east), (north, south)) = (reach(&self.columns), reach(&self.rows));
        Region::Sector(Sector {
            west,
            width: if self.periodic { 360.0 } else { (east - west).min(360.0) },
            south: if self.poles[1] { -90.0 } else { south.max(-90.0) },
            north: if self.poles[0] { 90.0 } else { north.min(90.0) },
        })
    }

    /// The kind of its latitudes, if it is global and has an exact transform.
    pub(crate) fn spacing(&self) -> Option<Spacing> {
        if !(self.is_global() && goes_evenly_round(&self.columns)) {
            return None;
        }
        let count = self.rows.len() as f64;
        let is_even = |north: f64, south: f64| {
            let ideal = |row: f64| 90.0 - 180.0 * (row + north) / (count - 1.0 + north + south);
            (0..).zip(&self.rows).all(|(row, lat)| (lat - ideal(row.into())).abs() <= ROUNDING)
        };
        let gap = |has_pole: bool| if has_pole { 0.0 } else { 1.0 };
        let mut polar = [(true, true), (true, false), (false, true), (false, false)].into_iter();
        match polar.find(|&(north, south)| is_even(gap(north), gap(south))) {
            Some((north, south)) => Some(Spacing::Polar { north, south }),
            None if is_even(0.5, 0.5) => Some(Spacing::Centred),
            None => self.gaussian_weights().map(|_| Spacing::Gaussian),
        }
    }

    fn gaussian_weights(&self) -> Option<Vec<f64>> {
        // The rule takes time as the square of its size. This is finer than any model's grid.
        const MOST_ROWS: usize = 20_000;
        if !self.is_global() || self.rows.len() > MOST_ROWS {
            return None;
        }
        let rule = gauss_legendre(self.rows.len());
        let is_at =
            |(lat, node): (&f64, &(f64, f64))| (lat - node.0.asin().to_degrees()).abs() <= ROUNDING;
        self.rows.iter().zip(&rule).all(is_at).then(|| rule.iter().map(|node| node.1).collect())
    }

    /// A factor for each row and one for each column, whose product is the area of a cell on the
    /// unit sphere. Cells meet halfway between nodes, but Gaussian rows have Gauss's weights.
    pub(crate) fn areas(&self) -> [Vec<f64>; 2] {
        let (mut across, mut along) = (edges(&self.rows), edges(&self.columns));
        let (rows, columns) = (self.rows.len(), self.columns.len());
        across[0] = if self.poles[0] { 90.0 } else { across[0].min(90.0) };
        across[rows] = if self.poles[1] { -90.0 } else { across[rows].max(-90.0) };
        if self.periodic {
            along[0] = (self.columns[columns - 1] - 360.0 + self.columns[0]) / 2.0;
            along[columns] = along[0] + 360.0;
        }
        // The difference of two sines, without its cancellation.
        let band = |edge: &[f64]| {
            let (middle, half) = ((edge[0] + edge[1]) / 2.0, (edge[0] - edge[1]) / 2.0);
            2.0 * middle.to_radians().cos() * half.to_radians().sin()
        };
        let bands =
            self.gaussian_weights().unwrap_or_else(|| across.windows(2).map(band).collect());
        [bands, steps(&along).map(f64::to_radians).collect()]
    }
}

impl Nodes for Grid {
    fn nodes(&self) -> usize {
        self.nodes()
    }

    fn place(&self, node: usize) -> Place {
        self.place(node)
    }

    /// A column that repeats another has none.
    fn node_areas(&self) -> Result<Vec<f64>> {
        let ([bands, widths], mut areas) = (self.areas(), memory::zeros(self.nodes())?);
        for (row, band) in bands.iter().enumerate() {
            for (column, width) in widths.iter().enumerate() {
                areas[self.index(row, column)] = band * width;
            }
        }
        Ok(areas)
    }

    fn coordinates(&self, place: Place, _: usize) -> [f64; 2] {
        place.degrees()
    }
}

/// Checks that axes hold places, in any order, and are not too long.
pub(crate) fn check_axes(lon: &[f64], lat: &[f64]) -> Result<()> {
    ensure!(
        lon.len().saturating_mul(lat.len()) <= MAX_ROWS,
        LimitExceeded,
        "a grid of {} by {} nodes is past the limit of {MAX_ROWS}",
        lon.len(),
        lat.len()
    );
    for (number, &value) in (1..).zip(lon) {
        ensure!(
            Place::new(value, 0.0).is_ok() && !value.is_nan(),
            InvalidArgument,
            "longitude {number} (counting from 1) is {value:?}; it must be from -720 to 720 degrees"
        );
    }
    for (number, &value) in (1..).zip(lat) {
        ensure!(
            Place::new(0.0, value).is_ok() && !value.is_nan(),
            InvalidArgument,
            "latitude {number} (counting from 1) is {value:?}; it must be from -90 to 90 degrees; \
             are the axes swapped?"
        );
    }
    Ok(())
}

/// Where sorted longitudes go on after the outside of their region, if that lies among them: in one
/// step that is wider than the way from the last round to the first, and far wider than any other.
fn first_after_gap(lon: &[f64]) -> usize {
    const FAR_WIDER: f64 = 3.0;
    let [first, _, .., last] = *lon else { return 0 };
    let (gap, width) =
        steps(lon).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    let closing = 360.0 - (last - first).abs();
    let is_sorted = lon.is_sorted() || lon.iter().rev().is_sorted();
    let stands_out = steps(lon).enumerate().all(|step| step.0 == gap || FAR_WIDER * step.1 < width);
    if is_sorted && stands_out && ROUNDING < closing && closing < width { gap + 1 } else { 0 }
}

/// Whether longitudes rise in equal steps that go exactly once round.
fn goes_evenly_round(lon: &[f64]) -> bool {
    let step = 360.0 / lon.len() as f64;
    (0..).zip(lon).all(|(index, at)| (at - lon[0] - f64::from(index) * step).abs() <= ROUNDING)
}

/// The sizes of the steps of an axis.
pub(crate) fn steps(axis: &[f64]) -> impl Iterator<Item = f64> {
    axis.windows(2).map(|pair| (pair[1] - pair[0]).abs())
}

/// Whether an axis falls. It must go one way throughout.
fn falls(axis: &[f64], name: &str, reduce: impl Fn(f64) -> f64) -> Result<bool> {
    let count = axis.len();
    ensure!(count >= 2, InvalidArgument, "a grid needs at least 2 {name}s, and has {count}");
    let direction = reduce(axis[1] - axis[0]).signum();
    for (number, pair) in (2..).zip(axis.windows(2)) {
        ensure!(
            reduce(pair[1] - pair[0]) * direction > 0.0,
            InvalidArgument,
            "the {name}s are not sorted: number {number} (counting from 1) is {:?}, after {:?}; \
             an axis must rise or fall throughout, and give each {name} once",
            pair[1],
            pair[0]
        );
    }
    Ok(direction < 0.0)
}

/// The ends of an axis, with their slack.
pub(crate) fn reach(axis: &[f64]) -> (f64, f64) {
    beyond_ends(axis, EDGE_SLACK)
}

/// The points that are a share of the nearest step before an axis, and after it.
fn beyond_ends(axis: &[f64], share: f64) -> (f64, f64) {
    let last = axis.len() - 1;
    (axis[0] - share * (axis[1] - axis[0]), axis[last] + share * (axis[last] - axis[last - 1]))
}

fn edges(axis: &[f64]) -> Vec<f64> {
    let (first, last) = beyond_ends(axis, 0.5);
    let middles = axis.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0);
    [first].into_iter().chain(middles).chain([last]).collect()
}
