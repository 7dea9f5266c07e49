//! The coast of a land mask, by marching squares: it runs half-way between each node of land and each
//! of water.

use super::assemble::assemble;
use super::handle::Boundaries;
use super::line::Boundary;
use super::noding::check_size;
use crate::error::{Result, ensure};
use crate::grid::{Curvilinear, Grid, Nodes};
use crate::memory;
use crate::sphere::{Place, Point};

impl Boundaries {
    /// The coasts of a mask, which is 1 on land and 0 on water. A share of land counts as land from a
    /// half. Land that touches at a corner is joined, and a coast ends at the edge of the grid.
    pub fn from_mask(grid: &Grid, land: &[f64]) -> Result<Self> {
        let columns = grid.columns.len();
        let shape = [columns + usize::from(grid.periodic), grid.rows.len()];
        coast(grid, land, shape, &|column, row| grid.index(row, column % columns))
    }

    /// The same on a grid whose nodes each have their own longitude and latitude.
    pub fn from_curvilinear_mask(grid: &Curvilinear, land: &[f64]) -> Result<Self> {
        coast(grid, land, grid.shape, &|column, row| row * grid.shape[0] + column)
    }
}

fn coast(
    grid: &impl Nodes,
    land: &[f64],
    [columns, rows]: [usize; 2],
    index: &dyn Fn(usize, usize) -> usize,
) -> Result<Boundaries> {
    check(land, grid.nodes())?;
    let is_land = |node: usize| land[node] >= 0.5;
    // The nodes of each cell, in turn round it.
    let cells = (1..rows).flat_map(|row| (1..columns).map(move |column| (column, row)));
    let cells =
        cells.map(|(i, j)| [index(i - 1, j - 1), index(i, j - 1), index(i, j), index(i - 1, j)]);
    // A piece cuts off each run of water in a cell. It is given by the two sides that it joins.
    let pieces = cells.flat_map(|nodes| {
        let side = move |k: usize| [nodes[k % 4], nodes[(k + 1) % 4]];
        let starts = (0..4).filter(move |&k| side(k).map(is_land) == [true, false]);
        starts
            .filter_map(move |k| Some([side(k), (k + 1..k + 4).map(side).find(|s| is_land(s[1]))?]))
    });
    let count = pieces.clone().count();
    check_size(count)?;
    ensure!(count > 0, InvalidData, "the mask has no coast: it is all land, or all water");
    let middle = |[a, b]: [usize; 2]| {
        Place::from(Point::along(*grid.place(a).point() + *grid.place(b).point()))
    };
    let pieces = memory::collect_up_to(count, pieces.map(|sides| sides.map(middle)))?;
    Boundaries::new(assemble(pieces.iter().map(|piece| &piece[..]), Boundary::Coast)?, Vec::new())
}

fn check(land: &[f64], nodes: usize) -> Result<()> {
    ensure!(
        land.len() == nodes,
        InvalidArgument,
        "the mask has {} values, but the grid has {nodes} nodes",
        land.len()
    );
    for (number, value) in (1..).zip(land) {
        ensure!(
            (0.0..=1.0).contains(value),
            InvalidData,
            "value {number} of the mask (counting from 1) is {value:?}; it must be 1 on land and 0 on water"
        );
    }
    Ok(())
}
