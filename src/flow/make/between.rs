//! Winds between the nodes of a regional grid that is only a few nodes wide.
//!
//! So few nodes are fitted exactly by many fields, of which most are wild between them. Cubic
//! interpolation says which of them the caller means.

use super::fit::WindSample;
use super::winds::Winds;
use crate::error::Result;
use crate::grid::{Curvilinear, Grid, Nodes, lagrange};
use crate::memory;
use crate::numerics::cholesky::add_scaled;
use crate::sphere::{Place, Point, Vector};

/// An axis with fewer nodes than this is divided into at least so many steps.
const FEW_NODES: usize = 8;
const STEPS: usize = 16;

/// The nodes of a cubic.
const STENCIL: usize = 4;

/// The nodes about a position along an axis, each with its weight.
type Stencil = Vec<(usize, f64)>;

/// The rows and the columns of the nodes about a place, each with its weight.
type Mixture = [(usize, usize, f64)];

/// The parts into which the steps of an axis of so many nodes are divided.
pub(super) fn divisions(nodes: usize) -> usize {
    if nodes < FEW_NODES { STEPS.div_ceil(nodes - 1) } else { 1 }
}

/// Those between the rows, and between the columns, of a grid of longitudes and latitudes.
pub(super) fn regular_divisions(grid: &Grid) -> [usize; 2] {
    let is_regional = !grid.periodic && grid.poles == [false; 2];
    [&grid.rows, &grid.columns].map(|axis| if is_regional { divisions(axis.len()) } else { 1 })
}

/// The interpolated winds that no gap has a part in. Each weighs as much as a node there would.
pub(super) fn on_regular(winds: Winds, [bands, widths]: &[Vec<f64>; 2]) -> Result<Vec<WindSample>> {
    let Grid { rows, columns, .. } = winds.grid;
    samples([rows.len(), columns.len()], regular_divisions(winds.grid), |mixture| {
        let mut sums = [0.0; 5];
        for &(i, j, weight) in mixture {
            let [u, v] = winds.at(i, j)?;
            add_scaled(&mut sums, weight, &[columns[j], rows[i], u, v, bands[i] * widths[j]]);
        }
        let [lon, lat, u, v, area] = sums;
        let frame = Place::new(lon, lat).ok()?.frame();
        Some(WindSample { point: frame.point, velocity: frame.vector(u, v), area: area.abs() })
    })
}

/// The same on a curvilinear grid, where places and winds are interpolated as vectors in space.
pub(super) fn on_curvilinear(winds: Winds<Curvilinear>, areas: &[f64]) -> Result<Vec<WindSample>> {
    let [width, height] = winds.grid.shape;
    samples([height, width], [height, width].map(divisions), |mixture| {
        let (mut place, mut velocity, mut area) = (Vector::zeros(), Vector::zeros(), 0.0);
        for (node, weight) in mixture.iter().map(|&(i, j, weight)| (i * width + j, weight)) {
            let ([u, v], frame) = (winds.at_index(node)?, winds.grid.place(node).frame());
            place += *frame.point * weight;
            velocity += frame.vector(u, v) * weight;
            area += areas[node] * weight;
        }
        // A chord between nodes sinks below the sphere, and shortens their winds as it does their places.
        let (point, velocity) = (Point::along(place.try_normalize(0.5)?), velocity / place.norm());
        Some(WindSample { point, velocity, area: f64::abs(area) })
    })
}

/// What `mix` makes of each place that divides the steps between some rows and columns.
fn samples(
    shape: [usize; 2],
    parts: [usize; 2],
    mix: impl Fn(&Mixture) -> Option<WindSample>,
) -> Result<Vec<WindSample>> {
    if parts == [1; 2] {
        return Ok(Vec::new());
    }
    let [rows, columns] = [0, 1].map(|axis| stencils(shape[axis], parts[axis]));
    let mixture = |row: &Stencil, column: &Stencil| {
        Vec::from_iter(
            row.iter().flat_map(|&(i, a)| column.iter().map(move |&(j, b)| (i, j, a * b))),
        )
    };
    let all = rows.iter().flat_map(|row| columns.iter().map(move |column| mixture(row, column)));
    let between = all.filter(|mixture| mixture.len() > 1).filter_map(|mixture| mix(&mixture));
    memory::collect_up_to(rows.len() * columns.len(), between)
}

/// Those of the nodes of an axis, and of the places that divide each step into some parts.
fn stencils(nodes: usize, parts: usize) -> Vec<Stencil> {
    let size = nodes.min(STENCIL);
    let stencil = |index: usize| {
        let first = (index / parts).saturating_sub(1).min(nodes - size);
        let weights = lagrange::<STENCIL>(size, index as f64 / parts as f64 - first as f64);
        (first..).zip(weights.map(|[value, _]| value)).filter(|node| node.1 != 0.0).collect()
    };
    (0..=(nodes - 1) * parts).map(stencil).collect()
}
