//! A grid whose nodes each have their own longitude and latitude, as a projected one's do.
//!
//! No projection is needed. The unit vector P of a node is a smooth function of its column and its
//! row, over poles and the date line too. Its derivatives give the directions of the grid's axes
//! and the areas of its cells, and Newton's method inverts it.

use nalgebra::{Matrix3x2, Vector2};

use super::nodes::Nodes;
use crate::error::{Result, ensure};
use crate::memory;
use crate::sphere::region::Cap;
use crate::sphere::{Place, Point, Vector};

/// Coordinates in single precision are rounded by up to a metre on the Earth. Differences over this
/// many radians (6 km) keep that below 0.02° of direction.
const SINGLE_PRECISION_BASELINE: f64 = 1e-3;

/// An axis whose nodes are this much closer than the other's has shrunk to a point, as the row of
/// a rotated grid's own pole has, and gives no direction.
const COLLAPSED: f64 = 1e-3;

/// The search for a place ends with a step below this share of a cell, or gives up after so many.
const SETTLED: f64 = 1e-5;
const MOST_STEPS: usize = 20;
/// If it fails from a nearby node, it starts again from the nearest of so many along each axis.
const SEEDS: usize = 16;

/// The rotation that takes a vector's parts along a grid's axes to its eastward and northward ones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Turn {
    cos: f64,
    sin: f64,
}

impl Turn {
    /// Turns one vector.
    pub fn apply(self, [x, y]: [f64; 2]) -> [f64; 2] {
        [self.cos * x - self.sin * y, self.sin * x + self.cos * y]
    }
}

/// Nodes that are stored row by row. The grid's x runs along a row. Its edges are open.
#[derive(Clone, Debug, PartialEq)]
pub struct Curvilinear {
    places: Vec<Place>,
    points: Vec<Point>,
    /// The numbers of columns and of rows.
    pub(crate) shape: [usize; 2],
    /// How many nodes apart the differences along each axis are taken.
    strides: [usize; 2],
}

/// The weights that give a polynomial's value and slope at `at` from its values at 0, 1, ….
pub(crate) fn lagrange<const N: usize>(count: usize, at: f64) -> [[f64; 2]; N] {
    lagrange_from(&std::array::from_fn::<_, N, _>(|i| i as f64)[..count], at)
}

/// The same from its values at any knots.
#[inline]
fn lagrange_from<const N: usize>(knots: &[f64], at: f64) -> [[f64; 2]; N] {
    std::array::from_fn(|i| {
        let Some(own) = knots.get(i) else { return [0.0; 2] };
        let others = knots.iter().enumerate().filter(|&(j, _)| j != i);
        others.fold([1.0, 0.0], |[value, slope], (_, knot)| {
            let (distance, gap) = (at - knot, own - knot);
            [value * distance / gap, (slope * distance + value) / gap]
        })
    })
}

impl Curvilinear {
    /// Takes the longitudes and latitudes of the nodes, in degrees, and the length of a row.
    pub fn new(lon: &[f64], lat: &[f64], width: usize) -> Result<Self> {
        let height = lon.len() / width.max(1);
        ensure!(
            width >= 2 && height >= 2 && lon.len() == lat.len() && lon.len() == width * height,
            InvalidArgument,
            "a grid needs at least 2 by 2 nodes, each with a longitude and a latitude; this has {} \
             and {} in rows of {width}",
            lon.len(),
            lat.len()
        );
        let mut places = memory::reserve(lon.len())?;
        for (node, (&lon, &lat)) in lon.iter().zip(lat).enumerate() {
            places.extend(Place::new(lon, lat).ok().filter(|_| !(lon + lat).is_nan()));
            ensure!(
                places.len() > node,
                InvalidArgument,
                "the node in column {} and row {} (counting from 1) is at longitude {lon:?} and \
                 latitude {lat:?}; cut the grid down to nodes that have places",
                node % width + 1,
                node / width + 1
            );
        }
        let points = memory::collect(places.iter().map(|place| place.point()))?;
        let mut grid = Self { places, points, shape: [width, height], strides: [1, 1] };
        let steps = grid.mean_steps();
        ensure!(steps[0] * steps[1] > 0.0, InvalidArgument, "the nodes of the grid coincide");
        if lon.iter().chain(lat).all(|&angle| f64::from(angle as f32) == angle) {
            let stride = |axis: usize| (SINGLE_PRECISION_BASELINE / steps[axis]).ceil() as usize;
            grid.strides = [0, 1].map(|axis| stride(axis).min(grid.shape[axis] / 5).max(1));
        }
        Ok(grid)
    }

    /// The nodes, row by row.
    pub(crate) fn into_points(self) -> Vec<Point> {
        self.points
    }

    /// The mean angle between neighbours along a row, and along a column.
    pub(crate) fn mean_steps(&self) -> [f64; 2] {
        let [width, height] = self.shape;
        let length = |points: &[Point], apart: usize| -> f64 {
            points.iter().zip(&points[apart..]).map(|(a, b)| (**a - **b).norm()).sum()
        };
        let along_rows: f64 = self.points.chunks(width).map(|row| length(row, 1)).sum();
        let along_columns = length(&self.points, width);
        [along_rows / ((width - 1) * height) as f64, along_columns / (width * (height - 1)) as f64]
    }

    /// The derivative of P along an axis at a node, from the quartic through five nodes.
    fn tangent(&self, node: usize, axis: usize) -> Vector {
        let (width, stride) = (self.shape[0], self.strides[axis]);
        let (at, apart) =
            if axis == 0 { (node % width, stride) } else { (node / width, stride * width) };
        let (before, after) = (at / stride, (self.shape[axis] - 1 - at) / stride);
        let count = (before + after + 1).min(5);
        let back = before.min(2).max((count - 1).saturating_sub(after));
        let offset = |i: usize| *self.points[node + i * apart - back * apart] - *self.points[node];
        let slope = |knots: &[f64]| -> Vector {
            let weights = lagrange_from::<5>(&knots[..count], knots[back]);
            (0..count).map(|i| offset(i) * weights[i][1]).sum()
        };
        let tangent = slope(&[0.0, 1.0, 2.0, 3.0, 4.0]) / stride as f64;
        // Where the steps change abruptly, a quartic in the index may even run backwards. One in the
        // distance along the axis keeps its direction.
        let mut distances = [0.0; 5];
        (1..count)
            .for_each(|i| distances[i] = distances[i - 1] + (offset(i) - offset(i - 1)).norm());
        Some(slope(&distances).normalize() * tangent.norm())
            .filter(|found| found.sum().is_finite())
            .unwrap_or(tangent)
    }

    /// The turn at each node, for vectors whose x part points along the rows, to later nodes, and
    /// whose y part is a quarter turn anticlockwise from that, whichever way the rows are stored.
    ///
    /// It is the rotation nearest to both axes. Where they are at right angles, as on a conformal
    /// or rotated grid, that is exact. It also cancels, to first order, the skew that comes of
    /// taking an ellipsoid's latitudes for a sphere's.
    pub fn turns(&self) -> Result<Vec<Turn>> {
        let axes = |node: usize| {
            let frame = self.places[node].frame();
            [0, 1].map(|axis| Vector2::from(frame.components(self.tangent(node, axis))))
        };
        let [x, y] = axes(self.shape[1] / 2 * self.shape[0] + self.shape[0] / 2);
        let handedness = x.perp(&y).signum();
        memory::collect((0..self.nodes()).map(|node| {
            let [x, y] = axes(node);
            let least = COLLAPSED * x.norm().max(y.norm());
            let estimates = [x, handedness * Vector2::new(y.y, -y.x)];
            let sum: Vector2<f64> =
                estimates.iter().filter_map(|way| way.try_normalize(least)).sum();
            Turn { cos: sum.x / sum.norm(), sin: sum.y / sum.norm() }
        }))
    }

    /// A cap that holds every node, about their centroid.
    pub(crate) fn cap(&self) -> Cap {
        let centre = Point::along(self.points.iter().map(|point| **point).sum());
        let radius = self.points.iter().map(|point| point.angle_to(centre)).fold(0.0, f64::max);
        Cap::new(centre, radius).unwrap_or(Cap::SPHERE)
    }

    /// P and its two derivatives at a fractional column and row, by cubic interpolation.
    fn surface(&self, at: Vector2<f64>) -> (Vector, Matrix3x2<f64>) {
        let [(left, columns), (top, rows)] = [0, 1].map(|axis| {
            let count = self.shape[axis].min(4);
            let first = ((at[axis] - 1.0) as usize).min(self.shape[axis] - count);
            (first..first + count, lagrange::<4>(count, at[axis] - first as f64))
        });
        let mut sums = [Vector::zeros(); 3];
        for (row, [down, down_slope]) in top.zip(rows) {
            for (column, [across, across_slope]) in left.clone().zip(columns) {
                let weights = [down * across, down * across_slope, down_slope * across];
                let point = *self.points[row * self.shape[0] + column];
                sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight * point);
            }
        }
        (sums[0], Matrix3x2::from_columns(&sums[1..]))
    }

    fn search(&self, target: Point, start: usize) -> Option<[f64; 2]> {
        let [width, height] = self.shape;
        let mut at = Vector2::new((start % width) as f64, (start / width) as f64);
        let (low, high) = (Vector2::repeat(-1.0), Vector2::new(width as f64, height as f64));
        for _ in 0..MOST_STEPS {
            let (point, slopes) = self.surface(at);
            let step = slopes.tr_mul(&slopes).try_inverse()?
                * slopes.tr_mul(&(*target - point.normalize()));
            if step.norm() < SETTLED {
                return (target.dot(&point) > 0.0).then(|| (at + step).into());
            }
            // A search that the edge holds fast is for a place outside.
            let next = (at + step).sup(&low).inf(&high);
            at = ((next - at).norm() >= SETTLED / 2.0).then_some(next)?;
        }
        None
    }

    /// The fractional column and row of a point, if it is within a cell of the grid. The search
    /// starts from a node that is likely to be near.
    fn locate(&self, target: Point, near: usize) -> Option<[f64; 2]> {
        self.search(target, near).or_else(|| {
            let [columns, rows] =
                self.shape.map(|count| (0..SEEDS).map(move |i| (2 * i + 1) * count / (2 * SEEDS)));
            let seeds = rows
                .flat_map(|row| columns.clone().map(move |column| row * self.shape[0] + column));
            let nearness = |node: &usize| self.points[*node].dot(&target);
            self.search(target, seeds.max_by(|a, b| nearness(a).total_cmp(&nearness(b)))?)
        })
    }
}

impl Nodes for Curvilinear {
    fn nodes(&self) -> usize {
        self.places.len()
    }

    fn place(&self, node: usize) -> Place {
        self.places[node]
    }

    fn node_areas(&self) -> Result<Vec<f64>> {
        let area = |node| self.tangent(node, 0).cross(&self.tangent(node, 1)).norm();
        memory::collect((0..self.nodes()).map(area))
    }

    /// They are the fractional column and row.
    fn coordinates(&self, place: Place, near: usize) -> [f64; 2] {
        self.locate(place.point(), near).unwrap_or([f64::NAN; 2])
    }
}
