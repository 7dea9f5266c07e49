//! How well two maps agree at one resolution, and how that changes as the samples move.
//!
//! Standardise the moving map's ranks to a and the fixed map's to b. Their correlation ρ is the weighted
//! sum of a b, and a move V of the samples changes it by the sum of `(a - ρ b) ∇b·V`.

use super::picture::{Picture, Spot, cover};
use crate::error::Result;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::region::Cap;
use crate::sphere::{Point, Vector};

/// Ranks with a smaller variance are constant, but for rounding.
const LEAST_VARIANCE: f64 = 1e-12;

/// The moving map at points a pixel apart.
pub(super) struct Samples {
    pub level: usize,
    pub points: Vec<Point>,
    spots: Vec<Spot>,
}

/// One square in the loss, `(residual - slope·V)² / 2`, for a move V at a point.
#[derive(Clone, Copy)]
pub(super) struct LossTerm {
    pub point: Point,
    pub slope: Vector,
    pub residual: f64,
}

/// The weighted moments of pairs of numbers.
pub(super) struct Agreement {
    /// The sum of the weights.
    pub weight: f64,
    means: [f64; 2],
    deviations: [f64; 2],
    /// It is 0 if either number is constant.
    pub correlation: f64,
}

impl Agreement {
    /// Takes each weight with its pair.
    pub fn of(pairs: impl Iterator<Item = (f64, [f64; 2])> + Clone, least_variance: f64) -> Self {
        let totals =
            |[n, x, y]: [f64; 3], (w, [a, b]): (f64, [f64; 2])| [n + w, x + w * a, y + w * b];
        let [weight, first, second] = pairs.clone().fold([0.0; 3], totals);
        let means = [first / weight, second / weight];
        let centred = pairs.map(|(w, [a, b])| (w / weight, a - means[0], b - means[1]));
        let [aa, ab, bb] = centred.fold([0.0; 3], |[aa, ab, bb], (w, a, b)| {
            [aa + w * a * a, ab + w * a * b, bb + w * b * b]
        });
        let (deviations, vary) =
            ([aa.sqrt(), bb.sqrt()], aa > least_variance && bb > least_variance);
        let correlation = if vary { ab / (deviations[0] * deviations[1]) } else { 0.0 };
        Self { weight, means, deviations, correlation: correlation.clamp(-1.0, 1.0) }
    }
}

impl Samples {
    pub fn new(moving: &Picture, domain: Cap, level: usize, team: &Team) -> Result<Self> {
        let mut points = cover(domain, moving.pixel(level))?;
        let mut spots = moving.read(level, &points, team)?;
        let mut trusts = spots.iter().map(|spot| spot.trust);
        points.retain(|_| trusts.next() > Some(0.0));
        spots.retain(|spot| spot.trust > 0.0);
        Ok(Self { level, points, spots })
    }

    /// Compares the maps, given where the samples now are.
    pub fn agreement(&self, fixed: &Picture, ends: &[Point], team: &Team) -> Result<Agreement> {
        Ok(self.agreement_with(&fixed.read(self.level, ends, team)?))
    }

    fn agreement_with(&self, fixed: &[Spot]) -> Agreement {
        let pairs =
            self.spots.iter().zip(fixed).map(|(a, b)| (a.trust * b.trust, [a.value, b.value]));
        Agreement::of(pairs, LEAST_VARIANCE)
    }

    /// The terms of 1 - ρ, in Gauss and Newton's approximation.
    pub fn terms(&self, fixed: &Picture, ends: &[Point], team: &Team) -> Result<Vec<LossTerm>> {
        let spots = fixed.read(self.level, ends, team)?;
        let Agreement { weight, means, deviations, correlation } = self.agreement_with(&spots);
        let term = |((a, b), &point): ((&Spot, &Spot), &Point)| {
            let root = (a.trust * b.trust / weight).sqrt();
            let [own, other] =
                [(a, 0), (b, 1)].map(|(spot, i)| (spot.value - means[i]) / deviations[i]);
            let (slope, residual) = (b.gradient / deviations[1], own - correlation * other);
            LossTerm { point, slope: slope * root, residual: residual * root }
        };
        let all = self.spots.iter().zip(&spots).zip(ends);
        let counted = all.filter(|((_, b), _)| b.trust > 0.0 && correlation != 0.0);
        memory::collect_up_to(ends.len(), counted.map(term))
    }
}
