//! Cubic Lagrange interpolation on a grid, round the seam and over the poles.
//!
//! Beyond a pole, a meridian goes on as the opposite one, so the rows there are the first rows
//! again, read 180° away. At an open edge the four nodes are the nearest four inside.

use crate::grid::regular::{Grid, reach};

/// What the values round a place say about it. All are NaN if it is unknown.
#[derive(Clone, Copy)]
pub(super) struct Interpolated {
    pub cubic: f64,
    pub linear: f64,
    /// The least and the greatest value at the corners of its cell.
    pub range: [f64; 2],
}

impl Interpolated {
    pub const MISSING: Self = Self { cubic: f64::NAN, linear: f64::NAN, range: [f64::NAN; 2] };

    pub fn scaled(self, factor: f64) -> Self {
        let range = self.range.map(|bound| bound * factor);
        Self { cubic: self.cubic * factor, linear: self.linear * factor, range }
    }
}

/// One node of an axis, and its weights for a place.
#[derive(Clone, Copy, Default)]
struct Tap {
    /// The row or the column.
    line: usize,
    beyond_pole: bool,
    cubic: f64,
    linear: f64,
    bounds_cell: bool,
}

/// Rising coordinates, which go on for two nodes past a seam or a pole.
struct Axis {
    coordinates: Vec<f64>,
    nodes: Vec<Tap>,
}

impl Axis {
    fn new(nodes: impl Iterator<Item = (f64, usize, bool)>) -> Self {
        let tap = |(at, line, beyond_pole)| (at, Tap { line, beyond_pole, ..Tap::default() });
        let (coordinates, nodes) = nodes.map(tap).unzip();
        Self { coordinates, nodes }
    }

    /// The nodes that give a value at a coordinate, and whether it is in the middle cell of four.
    /// An axis of fewer than four nodes repeats one, with no weight.
    fn taps(&self, at: f64) -> Option<([Tap; 4], bool)> {
        let (x, (from, to)) = (&self.coordinates, reach(&self.coordinates));
        let at = (from..=to).contains(&at).then(|| at.clamp(x[0], x[x.len() - 1]))?;
        let cell = x.partition_point(|&node| node <= at).min(x.len() - 1) - 1;
        let first = cell.saturating_sub(1).min(x.len().saturating_sub(4));
        let used = first..x.len().min(first + 4);
        let mut taps = [self.nodes[cell]; 4];
        for (tap, i) in taps.iter_mut().zip(used.clone()) {
            let factor = |j: usize| (at - x[j]) / (x[i] - x[j]);
            let bounds_cell = i == cell || i == cell + 1;
            *tap = Tap {
                cubic: used.clone().filter(|&j| j != i).map(factor).product(),
                linear: if bounds_cell { factor(2 * cell + 1 - i) } else { 0.0 },
                bounds_cell,
                ..self.nodes[i]
            };
        }
        Some((taps, first + 1 == cell && used.len() == 4))
    }
}

/// The sixteen nodes round a place: the index of each one's value, and its row and column.
pub(super) struct Stencil {
    nodes: [(usize, [Tap; 2]); 16],
    /// Whether no open edge has pushed it to one side.
    centred: bool,
}

pub(super) struct Interpolator<'a> {
    /// Without a regular grid, the axes are the rows and the columns themselves.
    grid: Option<&'a Grid>,
    /// Minus the latitude.
    southwards: Axis,
    eastwards: Axis,
}

impl<'a> Interpolator<'a> {
    pub fn new(grid: &'a Grid) -> Self {
        let rows = grid.rows.iter().enumerate().map(|(row, lat)| (-lat, row, false));
        let mirrored = |pole: f64| move |(at, row, _)| (2.0 * pole - at, row, true);
        let off_pole = rows.clone().filter(|row| grid.pole_of(row.1).is_none());
        let ghosts = |present: bool| if present { 2 } else { 0 };
        let mut north: Vec<_> =
            off_pole.clone().take(ghosts(grid.poles[0])).map(mirrored(-90.0)).collect();
        north.reverse();
        let south = off_pole.rev().take(ghosts(grid.poles[1])).map(mirrored(90.0));

        let (count, extra) = (grid.columns.len() as isize, ghosts(grid.periodic) as isize);
        let columns = (-extra..count + extra).map(|index| {
            let column = index.rem_euclid(count) as usize;
            (grid.columns[column] + 360.0 * index.div_euclid(count) as f64, column, false)
        });
        let southwards = Axis::new(north.into_iter().chain(rows).chain(south));
        Self { grid: Some(grid), southwards, eastwards: Axis::new(columns) }
    }

    /// For values that are stored row by row, with open edges.
    pub fn of_shape(shape: [usize; 2]) -> Self {
        let [eastwards, southwards] =
            shape.map(|count| Axis::new((0..count).map(|line| (line as f64, line, false))));
        Self { grid: None, southwards, eastwards }
    }

    /// Takes the grid's own coordinates of a place. It is `None` if that is outside the grid.
    pub fn stencil(&self, [x, y]: [f64; 2]) -> Option<Stencil> {
        let west = self.grid.map(|grid| reach(&grid.columns).0);
        let along = |x: f64| {
            self.eastwards.taps(west.map_or(x, |west| west + (x - west).rem_euclid(360.0)))
        };
        let (rows, centred) = self.southwards.taps(if self.grid.is_some() { -y } else { y })?;
        let (near, also_centred) = along(x)?;
        let crosses = rows.iter().any(|row| row.beyond_pole);
        let far = if crosses { along(x + 180.0)?.0 } else { near };
        let nodes = std::array::from_fn(|node| {
            let row = rows[node / 4];
            let column = if row.beyond_pole { far[node % 4] } else { near[node % 4] };
            let plain = row.line * self.eastwards.nodes.len() + column.line;
            (self.grid.map_or(plain, |grid| grid.index(row.line, column.line)), [row, column])
        });
        Some(Stencil { nodes, centred: centred && also_centred })
    }
}

impl Stencil {
    /// Next to a gap the estimate is linear, from the known corners if they have half the weight.
    /// So a gap moves with the flow, and neither grows nor shrinks.
    pub fn estimate(&self, field: &[f64]) -> Interpolated {
        let (mut cubic, mut linear, mut known) = (0.0, 0.0, 0.0);
        let mut range = [f64::INFINITY, f64::NEG_INFINITY];
        for &(index, [row, column]) in &self.nodes {
            let value = field[index];
            cubic += row.cubic * column.cubic * value;
            if row.bounds_cell && column.bounds_cell && !value.is_nan() {
                linear += row.linear * column.linear * value;
                known += row.linear * column.linear;
                range = [range[0].min(value), range[1].max(value)];
            }
        }
        if known < 0.5 {
            return Interpolated::MISSING;
        }
        let linear = linear / known;
        Interpolated { cubic: if cubic.is_nan() { linear } else { cubic }, linear, range }
    }

    /// Whether it is clear of the open edges, and of the field's gaps.
    pub fn is_clear(&self, field: &[f64]) -> bool {
        self.centred && self.nodes.iter().all(|node| !field[node.0].is_nan())
    }
}
