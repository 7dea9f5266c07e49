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
//! It remains to bound t and the strain everywhere, which [`Bounds`] does at one of five levels.

use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use crate::error::{Error, Result, Status};
use crate::harmonics::{Bounds, Field};
use crate::parallel::Team;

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
    pub const ANY: Self = Self { ratio: 0.999, level: Bounds::FINEST };
}

/// The least value of e·Me.
pub(super) fn margin(bounds: Bounds) -> f64 {
    allowance(bounds) - bounds.strain
}

fn allowance(bounds: Bounds) -> f64 {
    match bounds.length {
        0.0 => 1.0,
        t if t < FRAC_PI_2 => t / t.tan(),
        _ => 0.0,
    }
}

fn passes(bounds: Bounds, ratio: f64) -> bool {
    bounds.strain < ratio * allowance(bounds)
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
        range.clone().map(part).find(|proof| passes(proof.2, demand.ratio))
    };
    let mut best = fewest(Bounds::from_coefficients(field), 0);
    // Values that the field is known to reach, which tell what levels are worth trying.
    let mut reached = Bounds::root_mean_square(field);
    for level in 1..=demand.level {
        let improves = |proof: &(usize, usize, Bounds)| best.is_none_or(|best| proof.0 < best.0);
        if fewest(reached.between_nodes(level), level).filter(improves).is_some() {
            reached = Bounds::at_nodes(field, level, team)?;
            best = fewest(reached.between_nodes(level), level).filter(improves).or(best);
        }
    }
    best.ok_or_else(|| folding(reached.scaled(1.0 / *range.end() as f64)))
}

/// Repeats the proof at a level that a saved file names.
pub(super) fn verify(field: &Field, level: usize, team: &Team) -> Result<Bounds> {
    let least = Bounds::root_mean_square(field);
    let bounds = match level {
        0 => Bounds::from_coefficients(field),
        // This also keeps the grid's values far from overflow.
        _ if !passes(least, 1.0) => least,
        _ => Bounds::at_level(field, level, team)?,
    };
    if passes(bounds, 0.9995) { Ok(bounds) } else { Err(folding(bounds)) }
}

fn folding(Bounds { length, strain, .. }: Bounds) -> Error {
    let message = format!(
        "the step may fold the sphere: it reaches a length t of {length:.3e} radians and a strain \
         of {strain:.3e}, but needs t < pi/2 and strain < t cot t, with 1% to spare; take \
         several smaller steps"
    );
    Error::new(Status::NotInvertible, message)
}
