//! Winds between the nodes of a regional grid that is only a few nodes wide.
//!
//! So few nodes are fitted exactly by many fields, of which most are wild between them. Cubic
//! interpolation says which of them the caller means.

use super::fit::WindSample;
use super::winds::Winds;
use crate::error::Result;
use crate::grid::lagrange;
use crate::memory;
use crate::sphere::Place;

/// An axis with fewer nodes than this is divided into at least so many steps.
const FEW_NODES: usize = 8;
const STEPS: usize = 16;

/// The nodes of a cubic.
const STENCIL: usize = 4;

/// The nodes about a position along an axis, each with its weight.
type Stencil = Vec<(usize, f64)>;

/// The parts into which the steps between rows, and between columns, are divided.
pub(super) fn divisions(winds: Winds) -> [usize; 2] {
    let is_regional = !winds.grid.periodic && winds.grid.poles == [false; 2];
    [&winds.grid.rows, &winds.grid.columns].map(|axis| match axis.len() {
        count @ ..FEW_NODES if is_regional => STEPS.div_ceil(count - 1),
        _ => 1,
    })
}

/// The interpolated winds that no gap has a part in. Each weighs as much as a node there would.
pub(super) fn samples(winds: Winds, [bands, widths]: &[Vec<f64>; 2]) -> Result<Vec<WindSample>> {
    let (grid, [down, along]) = (winds.grid, divisions(winds));
    if down * along == 1 {
        return Ok(Vec::new());
    }
    let (rows, columns) = (stencils(grid.rows.len(), down), stencils(grid.columns.len(), along));
    let sum = |stencil: &Stencil, values: &[f64]| -> f64 {
        stencil.iter().map(|&(node, weight)| weight * values[node]).sum()
    };
    let sample = |row: &Stencil, column: &Stencil| {
        let [mut u, mut v] = [0.0; 2];
        for (&(i, a), &(j, b)) in row.iter().flat_map(|i| column.iter().map(move |j| (i, j))) {
            let wind = winds.at(i, j)?;
            (u, v) = (u + a * b * wind[0], v + a * b * wind[1]);
        }
        let frame = Place::new(sum(column, &grid.columns), sum(row, &grid.rows)).ok()?.frame();
        let area = (sum(row, bands) * sum(column, widths)).abs();
        Some(WindSample { point: frame.point, velocity: frame.vector(u, v), area })
    };
    let pairs = rows.iter().flat_map(|row| columns.iter().map(move |column| (row, column)));
    let between = pairs.filter(|(row, column)| row.len() * column.len() > 1);
    memory::collect_up_to(rows.len() * columns.len(), between.filter_map(|(a, b)| sample(a, b)))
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
