//! An image's own values at other places, and so carried through a warp.

use nalgebra::{Matrix3, Vector3};
use smallvec::SmallVec;

use super::frames::Images;
use super::pixels::{Arrangement, Pixels, grid_sides};
use crate::error::Result;
use crate::flow::{position, tree_of};
use crate::grid::Grid;
use crate::memory;
use crate::numerics::kdtree::Tree;
use crate::parallel::{Execution, Team};
use crate::sphere::{Frame, Place, Point};
use crate::warp::Warp;

/// A plane is fitted to this many scattered nodes. One more sets the radius at which weights vanish.
const NEIGHBOURS: usize = 8;

/// A place is outside scattered nodes if it is farther from the nearest than this many sides of its cell.
const REACH: f64 = 1.5;

/// The penalty on the plane's slope, which matters only if the nodes lie in a line.
const RIDGE: f64 = 1e-6;

/// The most steps of a walk across a curvilinear grid. Two or three are usual.
const MOST_STEPS: usize = 12;

/// Rough nanoseconds to read a grid at one place, and to read scattered nodes.
const COSTS: [f64; 2] = [80.0, 1000.0];

/// How a value is read between the nodes of an image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Resampling {
    /// Linear between the nodes round the place, and never outside their range.
    #[default]
    Linear = 0,
    /// That of the nearest node, as labels need.
    Nearest = 1,
}

/// Carries every frame through a warp: each place takes the value that the warp brings to it. The
/// result has the places of each frame in turn. One that comes from a gap, or from outside, gets NaN.
pub fn carry(
    warp: &Warp,
    images: &Images,
    places: &[Place],
    resampling: Resampling,
    execution: &Execution,
) -> Result<Vec<f64>> {
    let team = execution.team();
    let mut origins = memory::collect(places.iter().map(|place| place.point()))?;
    Warp::expect_room(warp.stages().len())?;
    warp.inverse().apply_all(&mut origins, &team.part(0.0, 0.7))?;
    let locator = Locator::for_any_place(&images.pixels, &team)?;
    let mut carried = memory::reserve(places.len().saturating_mul(images.frames()))?;
    for index in 0..images.frames() {
        team.report(0.7 + 0.3 * index as f64 / images.frames() as f64)?;
        carried.extend(locator.read_all(images.frame(index), &origins, resampling, &team)?);
    }
    Ok(carried)
}

/// The nodes round a place, with weights that sum to 1. There are none outside the image.
type Corners = SmallVec<[(usize, f64); NEIGHBOURS]>;

/// Finds places among the nodes of an image.
pub(super) struct Locator<'a> {
    pixels: &'a Pixels,
    tree: Option<Tree>,
}

impl<'a> Locator<'a> {
    /// For places that each come with a node that is near.
    pub fn for_nearby_places(pixels: &'a Pixels, team: &Team) -> Result<Self> {
        match pixels.arrangement {
            Arrangement::Scattered => Self::for_any_place(pixels, team),
            _ => Ok(Self { pixels, tree: None }),
        }
    }

    pub fn for_any_place(pixels: &'a Pixels, team: &Team) -> Result<Self> {
        let needs_tree = !matches!(pixels.arrangement, Arrangement::Regular(_));
        let tree = needs_tree.then(|| tree_of(pixels.points.iter().copied(), team)).transpose()?;
        Ok(Self { pixels, tree })
    }

    /// Rough nanoseconds to read one place.
    pub fn cost(&self) -> f64 {
        COSTS[usize::from(self.tree.is_some())]
    }

    /// A frame's value at each point, for a locator of any place.
    pub fn read_all(
        &self,
        frame: &[f64],
        points: &[Point],
        resampling: Resampling,
        team: &Team,
    ) -> Result<Vec<f64>> {
        let mut values = memory::zeros(points.len())?;
        team.blocks(&mut values, self.cost(), |first, block| {
            for (value, &point) in block.iter_mut().zip(&points[first..]) {
                *value = self.read(frame, point, 0, resampling);
            }
        })?;
        Ok(values)
    }

    /// A frame's value at a point. Beside a gap it is from the known nodes, if they have half the
    /// weight, so a gap neither grows nor shrinks.
    pub fn read(&self, frame: &[f64], point: Point, near: usize, resampling: Resampling) -> f64 {
        let corners = self.corners(point, near).unwrap_or_default();
        if resampling == Resampling::Nearest {
            let distance = |node: usize| (*self.pixels.points[node] - *point).norm_squared();
            let nodes = corners.iter().map(|corner| corner.0);
            let nearest = nodes.min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            return nearest.map_or(f64::NAN, |node| frame[node]);
        }
        let (mut sum, mut known, mut range) = (0.0, 0.0, [f64::INFINITY, f64::NEG_INFINITY]);
        for &(node, weight) in corners.iter().filter(|corner| !frame[corner.0].is_nan()) {
            (sum, known) = (sum + weight * frame[node], known + weight);
            range = [range[0].min(frame[node]), range[1].max(frame[node])];
        }
        if known >= 0.5 { (sum / known).clamp(range[0], range[1]) } else { f64::NAN }
    }

    fn corners(&self, point: Point, near: usize) -> Option<Corners> {
        let nearest = |count| Some(self.tree.as_ref()?.nearest(&position(point), count));
        match &self.pixels.arrangement {
            _ if point.is_missing() => None,
            Arrangement::Regular(grid) => in_grid(grid, point.into()),
            Arrangement::Rows(shape) => {
                let start = nearest(1).map_or(near, |found| found[0].1 as usize);
                in_rows(&self.pixels.points, *shape, point, start)
            }
            Arrangement::Scattered => among(self.pixels, point, &nearest(NEIGHBOURS + 1)?),
        }
    }
}

/// Two nodes of a line, and the share of the way from the first to the second.
type Interval = ([usize; 2], f64);

/// Finds a place on a line of nodes, given how far each is past it. The line ends half a step beyond
/// its first and last nodes, as their pixels do.
fn interval(line: &[f64], past: impl Fn(f64) -> f64) -> Option<Interval> {
    let second = line.partition_point(|&node| past(node) <= 0.0).clamp(1, line.len() - 1);
    let share = past(line[second - 1]) / (past(line[second - 1]) - past(line[second]));
    (-0.5..=1.5).contains(&share).then_some(([second - 1, second], share.clamp(0.0, 1.0)))
}

fn in_grid(grid: &Grid, place: Place) -> Option<Corners> {
    let (columns, rows, lat) = (&grid.columns, &grid.rows, place.latitude());
    let (west, last) = (columns[0], columns.len() - 1);
    let along = |lon: f64| {
        let lon = west + (lon - west).rem_euclid(360.0);
        if grid.periodic && lon > columns[last] {
            return Some(([last, 0], (lon - columns[last]) / (west + 360.0 - columns[last])));
        }
        interval(columns, |at| at - lon).or_else(|| interval(columns, |at| at + 360.0 - lon))
    };
    // Between a pole and the row next to it, the other row is the same one, on the far side.
    let across_pole = |pole: usize, row: usize, sign: f64| {
        let (gap, beyond) = (90.0 - sign * rows[row], sign * (lat - rows[row]));
        (grid.poles[pole] && beyond > 0.0).then(|| (([row, row], beyond / (2.0 * gap)), 180.0))
    };
    let (([first, second], down), turn) = across_pole(0, 0, 1.0)
        .or_else(|| across_pole(1, rows.len() - 1, -1.0))
        .or_else(|| Some((interval(rows, |at| lat - at)?, 0.0)))?;
    let near = along(place.longitude())?;
    let far = if turn == 0.0 { near } else { along(place.longitude() + turn)? };
    let mut corners = Corners::new();
    for (row, weight, ([left, right], x)) in [(first, 1.0 - down, near), (second, down, far)] {
        corners.push((grid.index(row, left), weight * (1.0 - x)));
        corners.push((grid.index(row, right), weight * x));
    }
    Some(corners)
}

/// Walks by Newton's method to the node that is nearest to a point.
fn in_rows(points: &[Point], shape: [usize; 2], point: Point, mut node: usize) -> Option<Corners> {
    let [width, _] = shape;
    for _ in 0..MOST_STEPS {
        let ([a, b], offset) = (grid_sides(points, shape, node), *point - *points[node]);
        let (aa, ab, bb, oa, ob) =
            (a.dot(&a), a.dot(&b), b.dot(&b), offset.dot(&a), offset.dot(&b));
        let step = [bb * oa - ab * ob, aa * ob - ab * oa].map(|part| part / (aa * bb - ab * ab));
        let at = [(node % width) as f64 + step[0], (node / width) as f64 + step[1]];
        let [column, row] = [0, 1].map(|axis| ((at[axis] + 0.5) as usize).min(shape[axis] - 1));
        // The slack keeps a point that is half-way between two nodes from going back and forth.
        if step.iter().all(|part| part.abs() <= 0.6) && offset.norm_squared() <= 2.0 * (aa + bb) {
            let [(left, x), (top, y)] = [0, 1].map(|axis| {
                let first = (at[axis] as usize).min(shape[axis] - 2);
                (first, (at[axis] - first as f64).clamp(0.0, 1.0))
            });
            let first = top * width + left;
            let weights = [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y];
            let nodes = [first, first + 1, first + width, first + width + 1];
            return Some(nodes.into_iter().zip(weights).collect());
        }
        // A walk that the edge holds fast is for a point outside.
        node = Some(row * width + column).filter(|&next| next != node)?;
    }
    None
}

/// Moving least squares: the weights that give the value at a point of the plane through its nearest
/// nodes, each weighted as Franke and Little do. It passes through every node, and is continuous.
fn among(pixels: &Pixels, point: Point, nearest: &[(f64, u32)]) -> Option<Corners> {
    let ([(least, first), ..], [.., (most, _)]) = (nearest, nearest) else { return None };
    if *least <= 1e-12 * most {
        return Some(Corners::from_slice(&[(*first as usize, 1.0)]));
    }
    let widest = nearest.iter().map(|found| pixels.areas[found.1 as usize]).fold(0.0, f32::max);
    if *least > REACH * REACH * f64::from(widest) {
        return None;
    }
    let (frame, radius) = (Frame::from(point), 1.001 * most.sqrt());
    let terms = nearest[..NEIGHBOURS].iter().map(|&(square, node)| {
        let [x, y] = frame.components(*pixels.points[node as usize] / radius);
        (node as usize, (radius / square.sqrt() - 1.0).powi(2), Vector3::new(1.0, x, y))
    });
    let mut normal: Matrix3<f64> = terms.clone().map(|(_, w, row)| row * w * row.transpose()).sum();
    let slopes = normal.m22 + normal.m33;
    normal += Matrix3::from_diagonal(&Vector3::new(0.0, RIDGE * slopes, RIDGE * slopes));
    let value = normal.try_inverse()?.column(0).into_owned();
    Some(terms.map(|(node, weight, row)| (node, weight * value.dot(&row))).collect())
}
