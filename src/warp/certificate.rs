//! The proof that a step along a field is a diffeomorphism.
//!
//! With t = |V|, in frames along and across V, the step `p ↦ exp_p(V(p))` has the Jacobian
//!
//! ```text
//! diag(1, sin t / t) M,      M = diag(1, t cot t) + ∇V.
//! ```
//!
//! For a unit tangent e, `e·Me ≥ t cot t - ‖sym ∇V‖₂`. So the Jacobian is nonsingular wherever
//! t < π/2 and the *strain* ‖sym ∇V‖₂ is below t cot t. A map of the sphere that is nonsingular
//! everywhere is a covering, and so a diffeomorphism. Vorticity is free: it cannot fold.
//!
//! It remains to bound t and the strain everywhere. Level 0 does so from the coefficients alone, by
//! Cauchy-Schwarz and the addition theorem. The other levels use grids. Along a great circle, in a
//! parallel frame, V and ∇V are trigonometric polynomials of degree at most l, and such a
//! polynomial falls from its maximum no faster than cos(l s) at distance s. So if every point is
//! within h of a node, the supremum is at most the largest value at a node over cos(l h).

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};
use std::ops::RangeInclusive;

use pulp::{Simd, WithSimd};

use crate::error::{Error, Result, Status};
use crate::harmonics::{self, Field, modes};
use crate::parallel::Team;
use crate::simd::{self, Lanes, Vectors};

/// l·h for the grids of levels 1 to 4. Saved files name these levels, so they never change.
const REACHES: [f64; 4] = [1.0, 0.5, 0.25, 0.125];

/// How well a step must pass, and how much may be spent on showing it.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    /// The largest ratio of the strain to t cot t.
    pub ratio: f64,
    /// The finest level to try.
    pub level: usize,
}

impl Demand {
    /// All that can be proved. The gap below 1 lets a saved step pass again on another machine,
    /// whose rounding differs.
    pub const ANY: Self = Self { ratio: 0.999, level: REACHES.len() };
}

/// Bounds on a field over the whole sphere.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    /// Of |V|.
    pub length: f64,
    /// Of ‖sym ∇V‖₂.
    pub strain: f64,
}

impl Bounds {
    /// The least value of e·Me.
    pub fn margin(self) -> f64 {
        self.allowance() - self.strain
    }

    fn allowance(self) -> f64 {
        match self.length {
            0.0 => 1.0,
            t if t < FRAC_PI_2 => t / t.tan(),
            _ => 0.0,
        }
    }

    fn pass(self, ratio: f64) -> bool {
        self.strain < ratio * self.allowance()
    }

    fn between_nodes(self, level: usize) -> Self {
        self.scaled(REACHES[level - 1].cos().recip())
    }

    fn scaled(self, factor: f64) -> Self {
        Self { length: self.length * factor, strain: self.strain * factor }
    }
}

/// The fewest equal parts, within a range, into which a step must be cut to meet the demand; and
/// the level and the bounds for one part. Bounds scale with the field, so each grid is used once.
pub(super) fn prove(
    field: &Field,
    range: RangeInclusive<usize>,
    demand: Demand,
    team: &Team,
) -> Result<(usize, usize, Bounds)> {
    let fewest = |bounds: Bounds, level: usize| {
        let part = |parts: usize| (parts, level, bounds.scaled(1.0 / parts as f64));
        range.clone().map(part).find(|proof| proof.2.pass(demand.ratio))
    };
    let mut best = fewest(from_coefficients(field), 0);
    // Values that the field is known to reach, which tell what levels are worth trying.
    let mut reached = root_mean_square(field);
    for level in 1..=demand.level {
        let improves = |proof: &(usize, usize, Bounds)| best.is_none_or(|best| proof.0 < best.0);
        if fewest(reached.between_nodes(level), level).filter(improves).is_some() {
            reached = on_grid(field, level, team)?;
            best = fewest(reached.between_nodes(level), level).filter(improves).or(best);
        }
    }
    best.ok_or_else(|| folding(reached.scaled(1.0 / *range.end() as f64)))
}

/// Repeats the proof at a level that a saved file names.
pub(super) fn verify(field: &Field, level: usize, team: &Team) -> Result<Bounds> {
    let least = root_mean_square(field);
    let bounds = match level {
        0 => from_coefficients(field),
        // This also keeps the grid's values far from overflow.
        _ if !least.pass(1.0) => least,
        _ => on_grid(field, level, team)?.between_nodes(level),
    };
    if bounds.pass(0.9995) { Ok(bounds) } else { Err(folding(bounds)) }
}

/// The work of [`verify`], in nodes times harmonics. `None` if there is no such level.
pub(super) fn work(degree: usize, level: usize) -> Option<u64> {
    let Some(index) = level.checked_sub(1) else { return Some(0) };
    REACHES.get(index)?;
    // A grid of reach 1 has about 7 l² nodes, and each level has four times the last.
    Some(((7 * degree * degree * (degree + 1) * (degree + 2) / 2) as u64) << (2 * index))
}

fn folding(Bounds { length, strain }: Bounds) -> Error {
    let message = format!(
        "the step may fold the sphere: it reaches a length t of {length:.3e} radians and a strain \
         of {strain:.3e}, but needs t < pi/2 and strain < t cot t, with 1% to spare; take \
         several smaller steps"
    );
    Error::new(Status::NotInvertible, message)
}

fn from_coefficients(field: &Field) -> Bounds {
    let mut bounds = Bounds { length: 0.0, strain: 0.0 };
    for (k, (power, energy)) in (1..).zip(by_degree(field)) {
        let share = (2.0 * f64::from(k) + 1.0) / (4.0 * PI);
        bounds.length += (share * power).sqrt();
        bounds.strain += (share * energy[0]).sqrt() + (share * energy[1]).sqrt();
    }
    bounds
}

/// Lower bounds on the suprema. The 2-norm of a 2 × 2 matrix is at least its Frobenius norm over √2.
fn root_mean_square(field: &Field) -> Bounds {
    let (power, energy) = by_degree(field)
        .fold((0.0, 0.0), |sum, (power, energy)| (sum.0 + power, sum.1 + energy[0] + energy[1]));
    Bounds { length: (power / (4.0 * PI)).sqrt(), strain: (energy / (8.0 * PI)).sqrt() }
}

/// ∫ |V|², and ∫ ‖sym ∇V‖² of each family, for each degree of the field.
pub(super) fn by_degree(field: &Field) -> impl Iterator<Item = (f64, [f64; 2])> {
    let mut sums = vec![(0.0, [0.0; 2]); field.degree()];
    for (mode, c) in modes(field.degree()).zip(field.coefficients()) {
        let (power, energy) = &mut sums[mode.degree - 1];
        *power += c * c;
        energy[mode.family as usize] += c * c * mode.strain_energy();
    }
    sums.into_iter()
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

/// The largest values at the nodes of a level's grid.
fn on_grid(field: &Field, level: usize, team: &Team) -> Result<Bounds> {
    let circles = circles(REACHES[level - 1] / field.degree() as f64);
    let nodes: usize = circles.iter().map(|circle| circle.1).sum();
    let cost = 2.5 * harmonics::cost(field.degree()) * nodes as f64;
    let maxima = team.map(circles.len(), cost, |index, _| {
        let (colatitude, nodes) = circles[index];
        Ok(simd::dispatch(Scan { field, colatitude, nodes }))
    })?;
    let largest = |of: fn(&Bounds) -> f64| maxima.iter().map(of).fold(0.0, f64::max);
    Ok(Bounds { length: largest(|b| b.length), strain: largest(|b| b.strain) })
}

struct Scan<'a> {
    field: &'a Field,
    colatitude: f64,
    nodes: usize,
}

impl WithSimd for Scan<'_> {
    type Output = Bounds;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Bounds {
        let (width, spacing) = (Lanes::<S>::WIDTH, TAU / self.nodes as f64);
        let (radius, z) = self.colatitude.sin_cos();
        let first: Vec<_> = (0..width).map(|lane| (lane as f64 * spacing).sin_cos()).collect();
        let (x, y) = (Lanes::gather(simd, &first, |a| a.1), Lanes::gather(simd, &first, |a| a.0));
        let mut p = Vectors::new(x * radius, y * radius, x.constant(z));
        let (sin, cos) = (width as f64 * spacing).sin_cos();

        let (mut squared_length, mut strain) = (x.constant(0.0), x.constant(0.0));
        // Lanes past the last node wrap round to the first ones.
        for _ in 0..self.nodes.div_ceil(width) {
            let (linear, [e, f]) = (self.field.ambient().linear(p), p.frame());
            let (along_e, along_f) = (linear.derivative(e), linear.derivative(f));
            let (a, d, twice_b) = (e.dot(along_e), f.dot(along_f), e.dot(along_f) + f.dot(along_e));
            let shear = ((a - d) * (a - d) + twice_b * twice_b).sqrt();
            strain = strain.max(((a + d).abs() + shear) * 0.5);
            squared_length = squared_length.max(linear.value.dot(linear.value));
            p = Vectors::new(p.x * cos - p.y * sin, p.x * sin + p.y * cos, p.z);
        }
        Bounds { length: squared_length.largest().sqrt(), strain: strain.largest() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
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
    fn every_level_bounds_what_the_finest_grid_finds() {
        let (mut random, team) = (Random::new(2), Team::serial());
        for degree in [1, 2, 3, 6, 11] {
            let field = Field::fold(modes(degree).map(|_| random.normal()).collect());
            let found = on_grid(&field, 4, &team).unwrap();
            let grids =
                (1..4).map(|level| on_grid(&field, level, &team).unwrap().between_nodes(level));
            for bounds in grids.chain([from_coefficients(&field)]) {
                assert!(bounds.length >= found.length && bounds.strain >= found.strain);
            }
            let least = root_mean_square(&field);
            assert!(least.length <= found.length && least.strain <= found.strain);
        }
    }
}
