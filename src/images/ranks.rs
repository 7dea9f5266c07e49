//! The scale on which values are compared: their rank among all the values, from 0 to 1.
//!
//! Rain in mm/h, in decibels or as reflectivity has the same ranks, so no transform has to be chosen, and
//! a few huge values weigh no more than others.

use crate::error::Result;
use crate::memory;

/// The ranks are those of about this many values, and are linear between so many quantiles.
const SAMPLE: usize = 1 << 17;
const KNOTS: usize = 128;

/// A lowest or highest value that is repeated, as 0 is in rain, counts at most this many times as often
/// as all the others together. Otherwise the edge of the rain would be all that is seen of it. Any other
/// counts as the second number, since it puts a step in every contour that passes through it.
const MOST_TIED: [f64; 2] = [1.0, 0.03];

/// Rising values, and the rank of each.
pub(super) struct Ranks {
    values: Vec<f64>,
    ranks: Vec<f64>,
}

impl Ranks {
    pub fn of(values: &[f64]) -> Result<Self> {
        // The golden ratio spreads the sample evenly, and keeps it out of step with the rows.
        let stride = values.len().div_ceil(SAMPLE);
        let pick = |(index, run): (usize, &[f64])| {
            run[((index as f64 * 0.618_033_988_749_895).fract() * run.len() as f64) as usize]
        };
        let known = values.chunks(stride).enumerate().map(pick).filter(|value| !value.is_nan());
        // A sample may miss a small feature altogether, so the extremes are added.
        let extremes = [f64::min, f64::max].map(|pick| values.iter().copied().fold(f64::NAN, pick));
        let extremes = extremes.into_iter().filter(|value| !value.is_nan());
        let mut sorted = memory::collect_up_to(SAMPLE + 2, known.chain(extremes))?;
        sorted.sort_unstable_by(f64::total_cmp);

        let mass = |run: &[f64]| {
            let is_inner = run.first() != sorted.first() && run.last() != sorted.last();
            let others = (sorted.len() - run.len()) as f64;
            (run.len() as f64).min(MOST_TIED[usize::from(is_inner)] * others)
        };
        let runs = || sorted.chunk_by(|a, b| a == b);
        let total = runs().map(mass).sum::<f64>().max(1.0);
        let (mut scale, mut below) = (Self { values: Vec::new(), ranks: Vec::new() }, 0.0);
        for run in runs() {
            let rank = (below + mass(run) / 2.0) / total;
            let is_apart = scale.ranks.last().is_none_or(|last| rank - last >= 1.0 / KNOTS as f64);
            if is_apart || run.last() == sorted.last() {
                scale.values.push(run[0]);
                scale.ranks.push(rank);
            }
            below += mass(run);
        }
        Ok(scale)
    }

    /// Whether there are two different values.
    pub fn vary(&self) -> bool {
        self.values.len() > 1
    }

    /// The rank of a value that is not NaN. One beyond those that were ranked counts as their extreme.
    pub fn rank(&self, value: f64) -> f32 {
        let value = value.min(self.values[self.values.len() - 1]);
        let above = self.values.partition_point(|&knot| knot < value);
        let Some(below) = above.checked_sub(1) else { return self.ranks[0] as f32 };
        let share = (value - self.values[below]) / (self.values[above] - self.values[below]);
        (self.ranks[below] + share * (self.ranks[above] - self.ranks[below])) as f32
    }
}
