//! Where the values of an image lie: on a grid of either kind, or at the nodes of a mesh.

use std::f64::consts::PI;

use crate::error::{Error, Result, Status, ensure};
use crate::flow::tree_of;
use crate::grid::{Curvilinear, Grid, Nodes, steps};
use crate::memory;
use crate::numerics::statistics::quantile;
use crate::parallel::Team;
use crate::sphere::region::Cap;
use crate::sphere::{Frame, Place, Point, Vector};

/// A scattered node has the given share of the disc that holds this many nodes, counting itself.
/// That is right to a tenth for triangular, square and random layouts.
const NEIGHBOURHOOD: (usize, f64) = (19, 1.0 / 16.0);

/// The spacing of an image is that which this share of its nodes do not exceed.
const SPACING_QUANTILE: f64 = 0.9;

#[derive(Clone)]
pub(super) enum Arrangement {
    Regular(Grid),
    /// The numbers of columns and of rows of a curvilinear grid.
    Rows([usize; 2]),
    Scattered,
}

/// The nodes of an image.
#[derive(Clone)]
pub(super) struct Pixels {
    pub arrangement: Arrangement,
    pub points: Vec<Point>,
    /// On the unit sphere.
    pub areas: Vec<f32>,
    /// The angle between neighbours, where and in the direction that they are far apart.
    pub spacing: f64,
    /// It holds all the nodes.
    pub cap: Cap,
}

impl Pixels {
    pub fn of_grid(grid: Grid) -> Result<Self> {
        let points = memory::collect((0..grid.nodes()).map(|node| grid.place(node).point()))?;
        let areas = memory::collect(grid.node_areas()?.into_iter().map(|area| area as f32))?;
        let widest = grid.rows.iter().map(|lat| lat.to_radians().cos()).fold(0.0, f64::max);
        let [along, across] = [&grid.columns, &grid.rows]
            .map(|axis| quantile(&mut Vec::from_iter(steps(axis)), SPACING_QUANTILE).to_radians());
        Self::new(Arrangement::Regular(grid), points, areas, across.max(along * widest))
    }

    pub fn of_curvilinear(grid: Curvilinear) -> Result<Self> {
        let (shape, points) = (grid.shape, grid.into_points());
        let sides = |node: usize| grid_sides(&points, shape, node);
        let areas = (0..points.len()).map(sides).map(|[a, b]| a.cross(&b).norm() as f32);
        let areas = memory::collect(areas)?;
        let longer = (0..points.len()).map(sides).map(|[a, b]| a.norm().max(b.norm()));
        let spacing = quantile(&mut memory::collect(longer)?, SPACING_QUANTILE);
        Self::new(Arrangement::Rows(shape), points, areas, spacing)
    }

    pub fn scattered(places: &[Place], team: &Team) -> Result<Self> {
        let (count, share) = NEIGHBOURHOOD;
        ensure!(
            places.len() >= count,
            InvalidArgument,
            "a map needs at least {count} points, and has {}",
            places.len()
        );
        let points = memory::collect(places.iter().map(|place| place.point()))?;
        if let Some(row) = points.iter().position(|point| point.is_missing()) {
            let message =
                "the place is NaN; leave the point out, or give it a place and a NaN value";
            return Err(Error::new(Status::InvalidData, message).at_row(row));
        }
        let area = |reach: f64| (share * PI * reach * reach) as f32;
        let tree = tree_of(points.iter().copied(), team)?;
        let areas = tree.map(team, |tree, own| area(tree.reach(own, count)))?;
        let mut sides = memory::collect(areas.iter().map(|&area| f64::from(area).sqrt()))?;
        Self::new(Arrangement::Scattered, points, areas, quantile(&mut sides, SPACING_QUANTILE))
    }

    fn new(
        arrangement: Arrangement,
        points: Vec<Point>,
        areas: Vec<f32>,
        spacing: f64,
    ) -> Result<Self> {
        ensure!(
            spacing >= 1e-10,
            InvalidData,
            "the nodes coincide: most are under 1e-10 radians from their neighbours"
        );
        let centroid: Vector = points.iter().zip(&areas).map(|(p, &a)| **p * f64::from(a)).sum();
        let centre = Some(Point::along(centroid)).filter(|centre| !centre.is_missing());
        let centre = centre.unwrap_or(Point::NORTH);
        let square = points.iter().map(|p| (**p - *centre).norm_squared()).fold(0.0, f64::max);
        let cap = Cap::new(centre, 2.0 * (square.sqrt() / 2.0).min(1.0).asin() + spacing / 2.0)?;
        Ok(Self { arrangement, points, areas, spacing, cap })
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// The direction of the rows at the centre, or else east.
    pub fn heading(&self) -> Vector {
        let centre = self.cap.centre();
        let along_rows = match self.arrangement {
            Arrangement::Rows(shape @ [width, height]) => {
                grid_sides(&self.points, shape, height / 2 * width + width / 2)[0]
            }
            _ => Vector::zeros(),
        };
        let east = Frame::from(centre).vector(1.0, 0.0);
        centre.tangent(along_rows).try_normalize(1e-3 * self.spacing).unwrap_or(east)
    }
}

/// The step to the next column and to the next row, at a node of a curvilinear grid.
pub(super) fn grid_sides(
    points: &[Point],
    [width, height]: [usize; 2],
    node: usize,
) -> [Vector; 2] {
    let side = |at: usize, count: usize, apart: usize| {
        let (before, after) = (usize::from(at > 0), usize::from(at + 1 < count));
        let step = *points[node + after * apart] - *points[node - before * apart];
        step * if before == after { 0.5 } else { 1.0 }
    };
    [side(node % width, width, 1), side(node / width, height, width)]
}
