//! Harmonic fields of rising degree from a costly function that has its detail near some points.
//!
//! Each degree samples a Gauss grid and transforms it. A node that is far from the points takes its
//! value from the last degree, so a swath or a region costs only its own area.

use std::f64::consts::{FRAC_PI_2, TAU};

use crate::error::Result;
use crate::harmonics::{Field, Latitudes, Longitudes, analyse_field, modes, synthesize_field};
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Point, Quadrature, Vector};

/// The nodes in one call of the function, which bounds the memory.
const BATCH: usize = 1 << 17;

/// A tangent at each of some points.
pub(crate) type Tangents<'a> = dyn Fn(&[Point]) -> Result<Vec<Vector>> + 'a;

pub(super) struct Expander<'a> {
    pub function: &'a Tangents<'a>,
    /// Where its detail is. With no points, that is everywhere.
    pub detail: &'a [Point],
    /// Whether the highest degrees are faded out. A sharp cut rings all round the sphere, and a zoom
    /// would magnify that into large moves on the far side.
    pub tapered: bool,
    pub team: &'a Team<'a>,
}

impl Expander<'_> {
    /// The function up to a degree, perhaps given the same at a lower one.
    pub fn at(&self, degree: usize, coarse: Option<&Field>) -> Result<Field> {
        let (rings, team) = (degree + 1, self.team);
        let (grid, latitudes) = (Quadrature::new(rings), Latitudes::Gauss(rings));
        let longitudes = Longitudes { count: 2 * rings, first: 0.0 };
        let (mut values, near) = match coarse.filter(|_| !self.detail.is_empty()) {
            Some(coarse) => (
                synthesize_field(
                    coarse.coefficients(),
                    &latitudes.colatitudes(),
                    longitudes,
                    team,
                )?,
                Some(Vicinity::new(self.detail, TAU / coarse.degree() as f64)?),
            ),
            None => (memory::zeros(grid.len())?, None),
        };
        for first in (0..grid.len()).step_by(BATCH) {
            let mut nodes = memory::collect(first..grid.len().min(first + BATCH))?;
            nodes.retain(|&node| {
                near.as_ref().is_none_or(|near| near.holds(grid.node(node).0.point))
            });
            let points = memory::collect(nodes.iter().map(|&node| grid.node(node).0.point))?;
            for (&node, tangent) in nodes.iter().zip((self.function)(&points)?) {
                values[node] = grid.node(node).0.components(tangent);
            }
            team.poll()?;
        }
        let mut coefficients = analyse_field(&values, latitudes, longitudes, degree, team)?;
        if self.tapered {
            for (coefficient, mode) in coefficients.iter_mut().zip(modes(degree)) {
                *coefficient *= taper(mode.degree as f64 / rings as f64);
            }
        }
        Field::build(coefficients, team)
    }
}

/// Tukey's window, over the top fifth of the degrees.
fn taper(share_of_top: f64) -> f64 {
    (FRAC_PI_2 * (5.0 * share_of_top - 4.0).max(0.0)).cos().powi(2)
}

/// The cubes of a lattice in space that hold one of some points, or touch one that does.
struct Vicinity {
    edge: f64,
    /// Along each axis.
    cubes: usize,
    marked: Vec<bool>,
}

impl Vicinity {
    /// It holds all that is within `edge` of a point.
    fn new(points: &[Point], edge: f64) -> Result<Self> {
        // One spare cube on each side takes the neighbours, and one more the rounding.
        let cubes = (2.0 / edge) as usize + 4;
        let mut vicinity = Self { edge, cubes, marked: memory::zeros(cubes.pow(3))? };
        for &point in points {
            let corner = vicinity.index(point) - (cubes * cubes + cubes + 1);
            for row in [0, 1, 2].iter().flat_map(|i| [0, 1, 2].map(|j| i * cubes + j)) {
                vicinity.marked[corner + row * cubes..][..3].fill(true);
            }
        }
        Ok(vicinity)
    }

    fn index(&self, point: Point) -> usize {
        point.iter().fold(0, |index, x| index * self.cubes + 1 + ((x + 1.0) / self.edge) as usize)
    }

    fn holds(&self, point: Point) -> bool {
        self.marked[self.index(point)]
    }
}
