//! Cutting a span of time into legs, and choosing the steps of each.
//!
//! A leg runs between two of the flow's times, so that the velocity is smooth within it. Its share
//! of the tolerance is its share of the span. Probes spread over the sphere make the trip with n
//! steps and with 2n; the difference is 15/16 of the first one's error, which falls as n⁻⁴.

use super::points::spiral;
use super::{Flow, Options};
use crate::error::{Result, ensure};
use crate::memory;
use crate::parallel::Team;
use crate::sphere::Point;
use crate::warp::{Leg, Motion, check_steps};

/// In radians of the zoomed sphere: 25 m on the Earth.
const DEFAULT_TOLERANCE: f64 = 4e-6;

/// Unless a tolerance is set, no step is longer than this angle. Smooth flows, whose steps are few
/// and cheap, then turn the globe to 1e-8 of a radian for each radian.
const DEFAULT_STRIDE: f64 = 1.0 / 32.0;

/// Fields are read to about this share of their largest value, so no path is truer, in radians.
const LEAST_TOLERANCE: f64 = 1e-11;

/// Rounding alone parts two trials by nearly this much.
const TRIAL_ROUNDING: f64 = 1e-13;

/// The worst place is worse than the worst probe, by up to about this factor on real winds.
const SAFETY: f64 = 3.0;

/// A trial covers at most so many steps of the proof's length. Beyond that it would mostly measure
/// how the flow stretches old errors, which in a chaotic flow no number of steps can make up for.
const TRIAL_STEPS: f64 = 16.0;

/// The law of n⁻⁴ is trusted for at most this many times the steps of the coarser trial.
const TRUSTED_RATIO: f64 = 4.0;

/// A leg between two times, and the steps that it needs. They are not rounded.
pub(super) struct Passage {
    pub leg: Leg,
    pub times: [f64; 2],
    pub steps: f64,
}

impl Flow {
    /// The index of the first and the last snapshot that a span of time draws on.
    pub(super) fn snapshots_between(&self, start: f64, end: f64) -> Result<[usize; 2]> {
        self.check_time(start)?;
        self.check_time(end)?;
        let first = self.times.partition_point(|&time| time <= start.min(end)).saturating_sub(1);
        Ok([first, self.times.partition_point(|&time| time < start.max(end))])
    }

    /// The passages from one time to another, in the order that they are travelled.
    pub(super) fn passages(
        &self,
        [start, end]: [f64; 2],
        options: &Options,
        team: &Team,
    ) -> Result<Vec<Passage>> {
        let [first, last] = self.snapshots_between(start, end)?;
        let tolerance = match options.tolerance {
            Some(length) => length / self.radius,
            None => DEFAULT_TOLERANCE / self.zoom.factor,
        };
        ensure!(
            tolerance >= LEAST_TOLERANCE,
            InvalidArgument,
            "the tolerance is {tolerance:.1e} of the radius, and must be at least \
             {LEAST_TOLERANCE:e} of it; it is a length, in the radius's unit"
        );
        let count = if start == end { 0 } else { (last - first).max(1) };
        let (mut passages, mut total) = (memory::reserve(count)?, 0.0);
        for done in 0..count {
            team.report(done as f64 / count as f64)?;
            let index = if start < end { first + done } else { first + count - 1 - done };
            let (leg, times) = self.leg(index, [start, end], team)?;
            let strides = options.tolerance.map_or(leg.longest_path() / DEFAULT_STRIDE, |_| 0.0);
            let least = leg.least_steps().max(strides);
            check_steps(total + least)?;
            let allowed = tolerance * ((times[1] - times[0]) / (end - start));
            let steps = self.accurate_steps(&leg, allowed, team)?.max(least);
            total += check_steps(total + steps).map(|_| steps.ceil())?;
            passages.push(Passage { leg, times, steps });
        }
        Ok(passages)
    }

    /// The part of a span that lies between a snapshot and the next, and its own two times.
    fn leg(&self, index: usize, span: [f64; 2], team: &Team) -> Result<(Leg, [f64; 2])> {
        let rate = |index: usize| self.snapshots[index].rate(&self.zoom, team).cloned();
        let (next, times, shares) = match self.times.get(index..index + 2) {
            Some(&[from, to]) => {
                let times = span.map(|time| time.clamp(from, to));
                (index + 1, times, times.map(|time| self.share(index, time)))
            }
            _ => (index, span, [0.0; 2]),
        };
        let duration = (times[1] - times[0]) / self.radius;
        ensure!(
            duration.is_finite(),
            LimitExceeded,
            "the time from {:?} to {:?} is too long for any number of steps",
            span[0],
            span[1]
        );
        Ok((Leg { rates: [rate(index)?, rate(next)?], shares, duration }, times))
    }

    /// The steps that keep a leg's error within so many radians of the real sphere.
    fn accurate_steps(&self, leg: &Leg, allowed: f64, team: &Team) -> Result<f64> {
        // A short trial still runs through every blend of the leg's two fields.
        let share = (TRIAL_STEPS / leg.least_steps()).min(1.0);
        let trial = Leg { duration: leg.duration * share, ..leg.clone() };
        let degree = leg.rates.iter().map(|rate| rate.field().degree()).fold(0, usize::max);
        let travel = |steps: f64| {
            let motion = Motion::new(trial.clone(), steps)?;
            // A probe sweeps a line, so their number need grow only as the degree.
            let mut probes: Vec<Point> = spiral(128 + 8 * degree, -1.0).collect();
            team.blocks(&mut probes, motion.cost(), |_, block| motion.apply(block))?;
            Result::Ok(probes)
        };
        let mut steps = trial.least_steps().ceil().max(1.0);
        let mut coarse = travel(steps)?;
        loop {
            let fine = travel(2.0 * steps)?;
            let excess = |(a, b): (&Point, &Point)| {
                let here = allowed * share * self.zoom.magnification(*b) / SAFETY;
                (**a - **b).norm() * 16.0 / 15.0 / here.max(TRIAL_ROUNDING)
            };
            let ratio = coarse.iter().zip(&fine).map(excess).fold(0.0, f64::max).powf(0.25);
            if ratio <= TRUSTED_RATIO {
                return Ok(steps * ratio / share);
            }
            check_steps(steps * TRUSTED_RATIO / share)?;
            (steps, coarse) = (2.0 * steps, fine);
        }
    }
}
