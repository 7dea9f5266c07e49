//! The coefficients of a field that is costly to ask for, from as few values as will do.
//!
//! The nodes lie on Gauss's rings. A ring near a pole is short and holds few waves, so it has fewer
//! nodes, as in the reduced grids of weather models. If the field matters only near some points, it is
//! faded to zero away from them, and is not asked for there.

use std::f64::consts::{PI, TAU};

use nalgebra::Complex;

use super::analysis::analyse_waves;
use super::{Fourier, Latitudes, Longitudes, fast_size};
use crate::error::Result;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Frame, Point, Vector};

/// The orders that a ring holds beyond the degree times its radius, where the harmonics die away.
const SPARE_ORDERS: f64 = 4.0;

/// In spaces between rings: the least and the greatest radius about a point within which the field is
/// kept, and the width over which it then fades. A narrower fade would ring.
const KEPT: [f64; 2] = [2.5, 8.0];
const FADE: f64 = 3.0;

/// Nodes are listed across bands of this many rings, so that a run of them is a compact tile.
const BAND: usize = 32;

struct Ring {
    colatitude: f64,
    /// The index of its first node, and their number.
    first: usize,
    count: usize,
}

/// The nodes that determine a field up to a degree.
pub(crate) struct SampleGrid {
    rings: Vec<Ring>,
    /// The share of the field that is kept at every node.
    weights: Vec<f64>,
    /// The nodes with any weight, and their indices.
    points: Vec<Point>,
    indices: Vec<usize>,
}

impl SampleGrid {
    /// `near` holds the points where the field matters, each with the radius that it stands for.
    /// Without it, the field matters everywhere.
    pub fn new(degree: usize, near: Option<&[(Point, f64)]>, team: &Team) -> Result<Self> {
        let (mut rings, mut first) = (Vec::new(), 0);
        for colatitude in Latitudes::Gauss(degree + 1).colatitudes() {
            let orders = (degree as f64 * colatitude.sin() + SPARE_ORDERS) as usize;
            let count = fast_size(2 * orders.min(degree) + 2);
            rings.push(Ring { colatitude, first, count });
            first += count;
        }
        let mut points = memory::reserve(first)?;
        for &Ring { colatitude, count, .. } in &rings {
            team.poll()?;
            let (radius, z) = colatitude.sin_cos();
            let turns = (0..count).map(|node| (TAU * node as f64 / count as f64).sin_cos());
            points.extend(
                turns.map(|(y, x)| Point::from_unit(Vector::new(radius * x, radius * y, z))),
            );
        }
        let weights = memory::filled(f64::from(near.is_none()), first)?;
        let mut grid = Self { rings, weights, points, indices: Vec::new() };
        for &(point, radius) in near.unwrap_or_default() {
            team.poll()?;
            grid.keep_near(point, radius);
        }
        grid.list_nodes().map(|()| grid)
    }

    /// The points at which the field is needed. Neighbours come together.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The coefficients, from the field's values at [`Self::points`].
    pub fn analyse(&self, values: &[Vector], team: &Team) -> Result<Vec<f64>> {
        let mut nodes = memory::zeros::<Complex<f64>>(self.weights.len())?;
        for ((&index, &point), &value) in self.indices.iter().zip(&self.points).zip(values) {
            let [east, north] = Frame::from(point).components(value);
            nodes[index] = Complex::new(-north, east) * self.weights[index];
        }
        let (rings, widest) = (self.rings.len(), fast_size(2 * self.rings.len()));
        let mut waves = memory::zeros::<Complex<f64>>(rings * widest)?;
        let mut rows = waves.chunks_mut(widest);
        for alike in self.rings.chunk_by(|a, b| a.count == b.count) {
            team.poll()?;
            let fourier = Fourier::forward(alike[0].count)?;
            for (&Ring { first, count, .. }, row) in alike.iter().zip(&mut rows) {
                let (ring, scale) = (&mut nodes[first..][..count], widest as f64 / count as f64);
                fourier.run(ring);
                row[0] = ring[0] * scale;
                for order in 1..count / 2 {
                    row[order] = ring[order] * scale;
                    row[widest - order] = ring[count - order] * scale;
                }
            }
        }
        let longitudes = Longitudes { count: widest, first: 0.0 };
        analyse_waves(&waves, Latitudes::Gauss(rings), longitudes, rings - 1, team)
    }

    /// Raises the weights round a point.
    fn keep_near(&mut self, centre: Point, radius: f64) {
        let space = PI / self.rings.len() as f64;
        let reach = radius.clamp(KEPT[0] * space, KEPT[1] * space) + FADE * space;
        let (colatitude, longitude) =
            (centre.xy().norm().atan2(centre.z), centre.y.atan2(centre.x));
        // The chord is taken for the distance. It is the shorter, so the search goes by its angle.
        let angle = 2.0 * (reach / 2.0).min(1.0).asin();
        let from = self.rings.partition_point(|ring| ring.colatitude < colatitude - angle);
        let half_width = if colatitude.min(PI - colatitude) > angle {
            (angle.sin() / colatitude.sin()).asin()
        } else {
            PI
        };
        for ring in
            self.rings[from..].iter().take_while(|ring| ring.colatitude < colatitude + angle)
        {
            let column = |at: f64| (at.rem_euclid(TAU) * ring.count as f64 / TAU) as usize;
            let (west, width) =
                (column(longitude - half_width), (half_width * ring.count as f64 / PI) as usize);
            for node in
                (west..west + ring.count.min(width + 2)).map(|node| ring.first + node % ring.count)
            {
                if self.weights[node] < 1.0 {
                    let x = ((reach - (*self.points[node] - *centre).norm()) / (FADE * space))
                        .clamp(0.0, 1.0);
                    self.weights[node] = self.weights[node].max(x * x * (3.0 - 2.0 * x));
                }
            }
        }
    }

    /// Keeps the nodes that have weight, band by band, and eastwards in each.
    fn list_nodes(&mut self) -> Result<()> {
        self.indices =
            memory::reserve(self.weights.iter().filter(|&&weight| weight > 0.0).count())?;
        for band in self.rings.chunks(BAND) {
            let tiles = band.iter().map(|ring| ring.count.div_ceil(BAND)).max().unwrap_or(0);
            for (tile, ring) in
                (0..tiles).flat_map(|tile| band.iter().map(move |ring| (tile, ring)))
            {
                let [west, east] =
                    [tile, tile + 1].map(|edge| ring.first + ring.count * edge / tiles);
                self.indices.extend((west..east).filter(|&node| self.weights[node] > 0.0));
            }
        }
        self.points = memory::collect(self.indices.iter().map(|&node| self.points[node]))?;
        Ok(())
    }
}
