//! Proved bounds on a field and its derivative, over the whole sphere.
//!
//! Level 0 takes them from the coefficients alone, by Cauchy-Schwarz and the addition theorem. The
//! other levels use grids. Along a great circle, in a parallel frame, V and ∇V are trigonometric
//! polynomials of degree at most l, and such a polynomial falls from its maximum no faster than
//! cos(l s) at distance s. So if every point is within h of a node, the supremum is at most the
//! largest value at a node over cos(l h).

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

use pulp::{Simd, with_simd};

use super::legendre::triangle_size;
use super::{Evaluable, Family, Field, GRIDDED_DEGREE, Mode};
use crate::error::Result;
use crate::numerics::cholesky::dot;
use crate::parallel::Team;
use crate::simd::{Chosen, Complexes, Lanes, Vectors};

/// l·h for the grids of levels 1 to 4. Saved files name these levels, so they never change.
const REACHES: [f64; 4] = [1.0, 0.5, 0.25, 0.125];

/// A node takes about as long as this many harmonics of a direct sum, when it is looked up in a
/// table, and when the table is scanned.
const LOOKUP_WORK: usize = 200;
const SCAN_WORK: usize = 30;

/// Up to this degree, saved steps were proved at exactly the nodes of [`circles`]. Other nodes might
/// find larger values and refuse them, so only higher degrees may use the faster scan.
const LAST_FIXED_DEGREE: usize = 64;

/// Sizes of a field V. They are proportional to it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds {
    /// Of |V|.
    pub length: f64,
    /// Of ‖sym ∇V‖₂.
    pub strain: f64,
    /// Of ‖∇V‖₂.
    pub gradient: f64,
}

impl Bounds {
    /// The finest level. Levels 1 to 4 exceed the truth by at most 85%, 14%, 3.2% and 0.8%.
    pub const FINEST: usize = REACHES.len();

    /// Upper bounds on the suprema, to rounding. The field's squares must not overflow.
    pub fn at_level(field: &Field, level: usize, team: &Team) -> Result<Self> {
        match level {
            0 => Ok(Self::from_coefficients(field)),
            _ => Ok(Self::at_nodes(field, level, team)?.between_nodes(level)),
        }
    }

    /// The work of [`Self::at_level`], in the units of
    /// [`MAX_PROOF_WORK`](crate::limits::MAX_PROOF_WORK). `None` if there is no such level.
    pub fn work(degree: usize, level: usize) -> Option<u64> {
        let Some(index) = level.checked_sub(1) else { return Some(0) };
        REACHES.get(index)?;
        let node = match degree {
            ..GRIDDED_DEGREE => triangle_size(degree),
            GRIDDED_DEGREE..=LAST_FIXED_DEGREE => LOOKUP_WORK,
            _ => SCAN_WORK,
        };
        // A grid of reach 1 has about 7 l² nodes, and each level has four times the last.
        Some(((7 * degree * degree * node) as u64) << (2 * index))
    }

    /// The bounds of level 0.
    pub fn from_coefficients(field: &Field) -> Self {
        let mut bounds = Self::default();
        for (k, (power, energy)) in (1..).map(f64::from).zip(by_degree(field)) {
            let root = |integral: f64| ((2.0 * k + 1.0) / (4.0 * PI) * integral).sqrt();
            let strain = root(energy[0]) + root(energy[1]);
            bounds.length += root(power);
            bounds.strain += strain;
            // The rest of ∇V is half the vorticity, and ∫ vorticity² is at most k(k+1) ∫ |V|².
            bounds.gradient += strain + root(k * (k + 1.0) * power) / 2.0;
        }
        bounds
    }

    /// Lower bounds on the suprema, from the coefficients. The 2-norm of a 2 × 2 matrix is at least
    /// its Frobenius norm over √2.
    pub fn root_mean_square(field: &Field) -> Self {
        let [mut length, mut strain, mut gradient] = [0.0; 3];
        for (k, (power, energy)) in (1..).map(f64::from).zip(by_degree(field)) {
            length += power;
            strain += (energy[0] + energy[1]) / 2.0;
            gradient += (k * (k + 1.0) - 1.0) * power / 2.0;
        }
        let [length, strain, gradient] =
            [length, strain, gradient].map(|s| (s / (4.0 * PI)).sqrt());
        Self { length, strain, gradient }
    }

    /// The largest values at the nodes of a level's grid, from 1 up. They too are lower bounds.
    pub fn at_nodes(field: &Field, level: usize, team: &Team) -> Result<Self> {
        let circles = circles(REACHES[level - 1] / field.degree() as f64);
        let cost = Self::work(field.degree(), level).expect("the level has a reach") as f64;
        let table = field.table().filter(|_| field.degree() > LAST_FIXED_DEGREE);
        let maxima = team.map(circles.len(), cost, |index, _| {
            let (colatitude, nodes) = circles[index];
            Ok(match table {
                Some(table) => table.scan(colatitude, nodes),
                None => scan(field, colatitude, nodes),
            })
        })?;
        Ok(maxima.into_iter().fold(Self::default(), Self::max))
    }

    /// The upper bounds that follow from the values at the nodes of a level's grid.
    pub fn between_nodes(self, level: usize) -> Self {
        self.scaled(REACHES[level - 1].cos().recip())
    }

    /// Those of a positive multiple of the field.
    pub fn scaled(self, factor: f64) -> Self {
        let Self { length, strain, gradient } = self;
        Self { length: length * factor, strain: strain * factor, gradient: gradient * factor }
    }

    /// The larger of each, which bounds any weighted mean of two fields.
    pub fn max(self, other: Self) -> Self {
        Self {
            length: self.length.max(other.length),
            strain: self.strain.max(other.strain),
            gradient: self.gradient.max(other.gradient),
        }
    }
}

/// ∫ |V|², and ∫ ‖sym ∇V‖² of each family, for each degree of the field.
pub(crate) fn by_degree(field: &Field) -> impl Iterator<Item = (f64, [f64; 2])> {
    (1..=field.degree()).map(|degree| {
        let [divergent, rotational] = [Family::Divergent, Family::Rotational].map(|family| {
            let first = Mode { degree, family, order: -(degree as isize) };
            let coefficients = &field.coefficients()[first.index()..][..2 * degree + 1];
            let power = dot(coefficients, coefficients);
            (power, power * first.strain_energy())
        });
        (divergent.0 + rotational.0, [divergent.1, rotational.1])
    })
}

/// The colatitudes and numbers of nodes of circles that pass within h of every point.
///
/// By the haversine formula, a point that is Δθ and Δφ from a node is at a distance d with
/// `sin²(d/2) ≤ (Δθ/2)² + sin θ sin θ′ (Δφ/2)²`. Each term is given half of sin²(h/2).
fn circles(h: f64) -> Vec<(f64, usize)> {
    let allowed = (h / 2.0).sin() / SQRT_2;
    let count = (PI / (4.0 * allowed)).ceil();
    let circle = |index: usize| {
        let (colatitude, half_band) = ((index as f64 + 0.5) * PI / count, FRAC_PI_2 / count);
        let widest = FRAC_PI_2.clamp(colatitude - half_band, colatitude + half_band).sin();
        (colatitude, (FRAC_PI_2 * (widest * colatitude.sin()).sqrt() / allowed).ceil() as usize)
    };
    (0..count as usize).map(circle).collect()
}

/// The largest sizes so far, on lanes.
pub(super) struct Maxima<S: Simd> {
    squared_length: Lanes<S>,
    twice_strain: Lanes<S>,
    twice_gradient: Lanes<S>,
}

impl<S: Simd> Maxima<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = Lanes::splat(simd, 0.0);
        Self { squared_length: zero, twice_strain: zero, twice_gradient: zero }
    }

    /// Takes |V|², the divergence plus i times the vorticity, and the two deformations.
    #[inline(always)]
    pub fn add(&mut self, squared_length: Lanes<S>, spin: Complexes<S>, shear: Complexes<S>) {
        let shear = shear.norm_squared().sqrt();
        self.squared_length = self.squared_length.max(squared_length);
        self.twice_strain = self.twice_strain.max(spin.re.abs() + shear);
        self.twice_gradient = self.twice_gradient.max(spin.norm_squared().sqrt() + shear);
    }

    #[inline(always)]
    pub fn finish(self) -> Bounds {
        Bounds {
            length: self.squared_length.largest().sqrt(),
            strain: self.twice_strain.largest() / 2.0,
            gradient: self.twice_gradient.largest() / 2.0,
        }
    }
}

#[with_simd(scan = Chosen)]
#[inline(always)]
fn scan_kernel<S: Simd>(simd: S, field: &Field, colatitude: f64, nodes: usize) -> Bounds {
    let (width, spacing) = (Lanes::<S>::WIDTH, TAU / nodes as f64);
    let (radius, z) = colatitude.sin_cos();
    let first: Vec<_> = (0..width).map(|lane| (lane as f64 * spacing).sin_cos()).collect();
    let (x, y) = (Lanes::gather(simd, &first, |a| a.1), Lanes::gather(simd, &first, |a| a.0));
    let mut p = Vectors::new(x * radius, y * radius, x.constant(z));
    let (sin, cos) = (width as f64 * spacing).sin_cos();

    let mut maxima = Maxima::new(simd);
    // Lanes past the last node wrap round to the first ones.
    for _ in 0..nodes.div_ceil(width) {
        let (linear, [e, f]) = (field.linear(p), p.frame());
        let (along_e, along_f) = (linear.derivative(e), linear.derivative(f));
        let (a, b, c, d) = (e.dot(along_e), e.dot(along_f), f.dot(along_e), f.dot(along_f));
        let (spin, shear) =
            (Complexes { re: a + d, im: c - b }, Complexes { re: a - d, im: b + c });
        maxima.add(linear.value.dot(linear.value), spin, shear);
        p = Vectors::new(p.x * cos - p.y * sin, p.x * sin + p.y * cos, p.z);
    }
    maxima.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harmonics::modes;
    use crate::simulate::Random;
    use crate::sphere::Place;

    #[test]
    fn every_point_is_within_reach_of_a_node() {
        let mut random = Random::new(1);
        for h in [1.0, 0.3, 0.11] {
            let nodes: Vec<_> = (circles(h).into_iter())
                .flat_map(|(colatitude, count)| {
                    let latitude = 90.0 - colatitude.to_degrees();
                    (0..count).map(move |j| Place::new(360.0 * j as f64 / count as f64, latitude))
                })
                .map(|place| place.unwrap().point())
                .collect();
            for _ in 0..2000 {
                let point = random.point();
                assert!(nodes.iter().any(|node| node.dot(&point) >= h.cos()));
            }
        }
    }

    #[test]
    fn scanning_a_table_finds_what_looking_up_each_node_does() {
        let mut random = Random::new(3);
        for degree in [70, 330] {
            let coefficients = modes(degree).map(|_| random.normal()).collect();
            let field = &Field::build(coefficients, &Team::serial()).unwrap();
            // So many nodes find the maxima around a circle to (π / 200)² / 2.
            let nodes = 200 * degree;
            for colatitude in [1e-4, 0.02, 0.9, FRAC_PI_2, 2.0, 3.139] {
                let [scanned, looked_up] = [
                    field.table().unwrap().scan(colatitude, nodes),
                    scan(field, colatitude, nodes),
                ]
                .map(|b| [b.length, b.strain, b.gradient]);
                approx::assert_relative_eq!(scanned[..], looked_up[..], max_relative = 2e-4);
            }
        }
    }

    #[test]
    fn the_bounds_of_a_rigid_rotation_and_of_a_gradient_are_their_closed_forms() {
        // These are p × ∇z and ∇z, whose derivatives are -z times a quarter turn and the identity.
        for (degree, index, strain) in [(1, 4, 0.0), (1, 1, 1.0), (65, 4, 0.0), (65, 1, 1.0)] {
            let mut coefficients = vec![0.0; modes(degree).count()];
            coefficients[index] = (8.0 * PI / 3.0).sqrt();
            let field = Field::build(coefficients, &Team::serial()).unwrap();
            let found = Bounds::at_nodes(&field, 3, &Team::serial()).unwrap();
            let found = [found.length, found.strain, found.gradient];
            approx::assert_abs_diff_eq!(found[..], [1.0, strain, 1.0][..], epsilon = 0.02);
        }
    }

    #[test]
    fn every_level_bounds_what_the_finest_grid_finds() {
        let (mut random, team) = (Random::new(2), Team::serial());
        for degree in [1, 2, 3, 6, 11] {
            let field = Field::fold(modes(degree).map(|_| random.normal()).collect());
            let found = Bounds::at_nodes(&field, 4, &team).unwrap();
            for level in 0..4 {
                let bounds = Bounds::at_level(&field, level, &team).unwrap();
                assert!(bounds.length >= found.length && bounds.strain >= found.strain);
                assert!(bounds.gradient >= found.gradient);
            }
            let least = Bounds::root_mean_square(&field);
            assert!(least.gradient <= found.gradient);
            assert!(least.length <= found.length && least.strain <= found.strain);
        }
    }
}
