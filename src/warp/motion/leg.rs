//! The velocity over a stretch of time: a sum of layers, each a linear blend of two fields.

use std::sync::Arc;

use super::rate::{ProvedField, Rate};
use crate::error::Result;
use crate::harmonics::{self, Field};
use crate::parallel::Team;

/// The largest hL of a new step. The gap below log 2 lets a saved step pass again on a machine
/// whose rounding differs, and makes its inverse converge at a rate of 0.9 even at the worst.
pub(super) const LONGEST_STEP: f64 = 0.64;

/// One layer of a leg.
#[derive(Clone, Debug)]
pub(crate) struct Blend {
    /// In a steady layer they are the very same.
    pub rates: [Rate; 2],
    /// The share of the second field, at the start and at the end.
    pub shares: [f64; 2],
}

impl Blend {
    /// The fields, without a repeat.
    pub fn distinct_rates(&self) -> &[Rate] {
        &self.rates[..if self.rates[0].is(&self.rates[1]) { 1 } else { 2 }]
    }

    /// The fields that count at a fraction of the leg, with their weights.
    pub(super) fn terms(&self, fraction: f64) -> impl Iterator<Item = (&Rate, f64)> {
        let (rates, share) = (self.distinct_rates(), self.share(fraction));
        let weights = if rates.len() == 1 { [1.0, 0.0] } else { [1.0 - share, share] };
        rates.iter().zip(weights).filter(|term| term.1 != 0.0)
    }

    /// The share of the second field at a fraction of the leg. It is exact at the ends.
    fn share(&self, fraction: f64) -> f64 {
        (self.shares[0] * (1.0 - fraction) + self.shares[1] * fraction).clamp(0.0, 1.0)
    }
}

/// A stretch of time over which the velocity is linear in time.
#[derive(Clone, Debug)]
pub(crate) struct Leg {
    /// There is at least one.
    pub layers: Vec<Blend>,
    /// Its product with a field is an angle in radians. It is negative for a motion backwards.
    pub duration: f64,
}

impl Leg {
    /// The fewest steps that can be proved. It is not rounded, and may be past any limit.
    pub fn least_steps(&self) -> f64 {
        self.duration.abs() * self.bound(|field| field.lipschitz) / LONGEST_STEP
    }

    /// A bound on the length of any path, in radians.
    pub fn longest_path(&self) -> f64 {
        self.duration.abs() * self.bound(|field| field.speed)
    }

    /// The part between two fractions of the duration. From 1 to 0, it is the leg backwards.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let part = |layer: &Blend| Blend {
            rates: layer.rates.clone(),
            shares: [layer.share(from), layer.share(to)],
        };
        Self {
            layers: self.layers.iter().map(part).collect(),
            duration: self.duration * (to - from),
        }
    }

    /// The fields of every layer.
    pub fn rates(&self) -> impl Iterator<Item = &Rate> {
        self.layers.iter().flat_map(Blend::distinct_rates)
    }

    /// Whether it is one layer without a zoom.
    pub fn is_plain(&self) -> bool {
        self.layers.len() == 1 && self.rates().all(|rate| rate.proved.zoom.is_none())
    }

    /// Rough nanoseconds to take one point through one step.
    pub fn step_cost(&self) -> f64 {
        4.0 * self.rates().map(|rate| 8.0 + harmonics::cost(rate.proved.degree)).sum::<f64>()
    }

    /// Lets go of the tables.
    pub fn unload(&mut self) {
        self.layers
            .iter_mut()
            .flat_map(|layer| &mut layer.rates)
            .for_each(|rate| rate.table = None);
    }

    /// Gives every field a table: one of those at hand, or else a new one, which joins them.
    pub fn load(&mut self, at_hand: &mut Vec<Rate>, team: &Team) -> Result<()> {
        for rate in self.layers.iter_mut().flat_map(|layer| &mut layer.rates) {
            if let Some(same) = at_hand.iter().rfind(|other| other.is(rate)) {
                rate.table.clone_from(&same.table);
            } else if rate.table.is_none() {
                rate.table = Some(Arc::new(Field::share(rate.proved.coefficients.clone(), team)?));
                at_hand.push(rate.clone());
            }
        }
        Ok(())
    }

    /// A blend has at most the greater of its fields' bounds, and the bounds of layers add.
    fn bound(&self, of: fn(&ProvedField) -> f64) -> f64 {
        let greater = |Blend { rates: [a, b], .. }: &Blend| of(&a.proved).max(of(&b.proved));
        self.layers.iter().map(greater).sum()
    }
}
