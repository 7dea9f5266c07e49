//! The cells of a grid, and its gaps: those that have no wind at any corner.
//!
//! A lone missing node, or a single line of them, is bridged from all sides, and so makes no gap.

use super::kinds::Fate;
use crate::error::Result;
use crate::grid::{Curvilinear, Grid, Nodes, steps};
use crate::memory;
use crate::sphere::{Place, Point};

/// Cells lie between neighbouring columns and rows, and are numbered row by row.
#[derive(Clone, PartialEq)]
pub(super) enum Cells {
    /// Rising longitudes, which for a periodic grid end with the first again, and falling latitudes.
    Regular { columns: Vec<f64>, rows: Vec<f64> },
    /// Such a grid has no simpler outline, so its cells are also its edge.
    Curvilinear(Curvilinear),
}

#[derive(PartialEq)]
pub(crate) struct Gaps {
    pub(super) cells: Cells,
    /// In order of time.
    pub(super) masks: Vec<GapMask>,
    /// Half the narrowest step of the grid, in radians.
    pub(super) grain: f64,
}

/// The cells that are gaps strictly between two times.
#[derive(Clone, PartialEq)]
pub(super) struct GapMask {
    pub span: [f64; 2],
    /// The rising numbers of the cells at which a run of gaps starts, ends, starts again, and so on.
    pub edges: Vec<u32>,
}

impl Cells {
    pub fn of(grid: &Grid) -> Self {
        let closing = grid.periodic.then(|| grid.columns[0] + 360.0);
        Self::Regular {
            columns: grid.columns.iter().copied().chain(closing).collect(),
            rows: grid.rows.clone(),
        }
    }

    /// The numbers of cells along a row, and along a column.
    fn shape(&self) -> [usize; 2] {
        match self {
            Self::Regular { columns, rows } => [columns.len() - 1, rows.len() - 1],
            Self::Curvilinear(grid) => grid.shape.map(|nodes| nodes - 1),
        }
    }

    /// The number of the cell that holds a point. A curvilinear grid's outer cells reach one further,
    /// which closes the seam of one that goes round the globe.
    fn holding(&self, point: Point) -> Option<usize> {
        let ([width, height], place) = (self.shape(), Place::from(point));
        let [column, row] = match self {
            Self::Regular { columns, rows } => {
                let east = columns[0] + (place.longitude() - columns[0]).rem_euclid(360.0);
                let column = columns.partition_point(|&at| at <= east).checked_sub(1)?;
                [column, rows.partition_point(|&at| at >= place.latitude()).checked_sub(1)?]
            }
            Self::Curvilinear(grid) => {
                let [x, y] = grid.coordinates(place, height / 2 * (width + 1) + width / 2);
                (!x.is_nan())
                    .then_some([(x as usize).min(width - 1), (y as usize).min(height - 1)])?
            }
        };
        (column < width && row < height).then_some(row * width + column)
    }
}

impl Gaps {
    /// Takes the cells, and as yet no gap.
    pub(super) fn new(cells: Cells) -> Self {
        let step = match &cells {
            Cells::Regular { columns, rows } => {
                steps(columns).chain(steps(rows)).fold(180.0, f64::min).to_radians()
            }
            Cells::Curvilinear(grid) => grid.mean_steps().into_iter().fold(2.0, f64::min),
        };
        Self { cells, masks: Vec::new(), grain: step / 2.0 }
    }

    /// Whether it would stop any parcel.
    pub(super) fn bounds_anything(&self) -> bool {
        !self.masks.is_empty() || matches!(self.cells, Cells::Curvilinear(_))
    }

    /// Adds the gaps of a snapshot that counts over a span of time, later than any before.
    pub(super) fn add(
        &mut self,
        span: [f64; 2],
        is_missing: impl Fn(usize, usize) -> bool,
    ) -> Result<()> {
        let [width, height] = self.cells.shape();
        let is_gap = |cell: usize| {
            let (row, column) = (cell / width, cell % width);
            [(0, 0), (0, 1), (1, 0), (1, 1)].iter().all(|(i, j)| is_missing(row + i, column + j))
        };
        let edges = || {
            let mut was_gap = false;
            (0..width * height)
                .filter(move |&cell| std::mem::replace(&mut was_gap, is_gap(cell)) != was_gap)
        };
        let mut mask = GapMask { span, edges: memory::reserve(edges().count())? };
        mask.edges.extend(edges().map(|cell| cell as u32));
        match self.masks.last_mut() {
            Some(last) if last.edges == mask.edges && last.span[1] > span[0] => {
                last.span[1] = span[1]
            }
            _ if mask.edges.is_empty() => {}
            _ => self.masks.push(mask),
        }
        Ok(())
    }

    /// The gaps of one time, for all times.
    pub(super) fn frozen(&self, time: f64) -> Self {
        let always = |mask: &GapMask| GapMask { span: [f64::MIN, f64::MAX], ..mask.clone() };
        let masks = self.masks_at(time).map(always).collect();
        Self { cells: self.cells.clone(), masks, grain: self.grain }
    }

    fn masks_at(&self, time: f64) -> impl Iterator<Item = &GapMask> {
        let later = &self.masks[self.masks.partition_point(|mask| mask.span[1] <= time)..];
        later.iter().take_while(move |mask| mask.span[0] < time)
    }

    /// What becomes of a parcel at a point and a time, unless it may go on.
    pub(super) fn fate_at(&self, point: Point, time: f64) -> Option<Fate> {
        let Some(cell) = self.cells.holding(point) else {
            return matches!(self.cells, Cells::Curvilinear(_)).then_some(Fate::LeftGrid);
        };
        let is_gap =
            |mask: &GapMask| mask.edges.partition_point(|&edge| edge as usize <= cell) % 2 == 1;
        self.masks_at(time).any(is_gap).then_some(Fate::EnteredGap)
    }
}
