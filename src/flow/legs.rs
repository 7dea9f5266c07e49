//! Cutting a span of time into legs, and choosing the steps of each.
//!
//! A leg runs between two of the flow's times, so that the velocity is smooth within it. Its share
//! of the tolerance is its share of the span. Probes spread over the sphere make the trip with n
//! steps and with 2n; the difference is 15/16 of the first one's error, which falls as n⁻⁴.

use super::layer::Sphere;
use super::points::spiral;
use super::{Flow, Options};
use crate::error::{Result, ensure};
use crate::parallel::Team;
use crate::sphere::Point;
use crate::warp::{Blend, Leg, Motion, Zoom, check_steps};

/// In radians of the least zoomed sphere: 25 m on the Earth.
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

/// A motion is refused once the legs so far show that it would take this many times the limit of steps.
const SURELY_TOO_LONG: f64 = 2.0;

/// A leg between two times, and the steps that it needs. They are not rounded.
pub(super) struct Passage {
    pub leg: Leg,
    pub times: [f64; 2],
    pub steps: f64,
}

impl Flow {
    /// The sphere on which its steps are taken.
    pub(super) fn moving_sphere(&self) -> Sphere {
        if self.layers.len() == 1 { Sphere::Zoomed } else { Sphere::Real }
    }

    /// The zoom of that sphere.
    pub(super) fn moving_zoom(&self) -> Zoom {
        if self.moving_sphere() == Sphere::Zoomed { self.layers[0].zoom } else { Zoom::none() }
    }

    /// Hands over the passages from one time to another, in the order that they are travelled, each with
    /// the team for its share of the progress. The times are within the flow's range, or are equal.
    pub(super) fn for_each_passage(
        &self,
        [start, end]: [f64; 2],
        options: &Options,
        team: &Team,
        mut travel: impl FnMut(Passage, &Team) -> Result<()>,
    ) -> Result<()> {
        let weakest = self.layers.iter().map(|layer| layer.zoom.factor).fold(f64::MAX, f64::min);
        let tolerance =
            options.tolerance.map_or(DEFAULT_TOLERANCE / weakest, |length| length / self.radius);
        ensure!(
            tolerance >= LEAST_TOLERANCE,
            InvalidArgument,
            "the tolerance is {tolerance:.1e} of the radius, and must be at least \
             {LEAST_TOLERANCE:e} of it; it is a length, in the radius's unit"
        );
        let is_between = |time: &&f64| start.min(end) < **time && **time < start.max(end);
        let mut ends: Vec<f64> = self.times.iter().filter(is_between).copied().collect();
        if end < start {
            ends.reverse();
        }
        ends.extend((start != end).then_some(end));
        let (mut from, mut total) = (start, 0.0);
        for to in ends {
            let [done, reached] = [from, to].map(|time| (time - start) / (end - start));
            team.report(done)?;
            let leg = self.leg([from, to], team)?;
            let strides = options.tolerance.map_or(leg.longest_path() / DEFAULT_STRIDE, |_| 0.0);
            let least = leg.least_steps().max(strides);
            check_steps((total + least) / (SURELY_TOO_LONG * reached).min(1.0))?;
            let allowed = tolerance * ((to - from) / (end - start));
            let steps = self.accurate_steps(&leg, allowed, team)?.max(least);
            total += check_steps(total + steps).map(|_| steps.ceil())?;
            travel(Passage { leg, times: [from, to], steps }, &team.part(done, reached))?;
            from = to;
        }
        Ok(())
    }

    /// The leg between two times that have none of the flow's between them.
    fn leg(&self, span: [f64; 2], team: &Team) -> Result<Leg> {
        let duration = (span[1] - span[0]) / self.radius;
        ensure!(
            duration.is_finite(),
            LimitExceeded,
            "the time from {:?} to {:?} is too long for any number of steps",
            span[0],
            span[1]
        );
        let moving = self
            .layers
            .iter()
            .enumerate()
            .filter(|(index, layer)| *index == 0 || !layer.is_calm(span));
        let layers = moving.map(|(_, layer)| layer.blend(span, self.moving_sphere(), team));
        Ok(Leg { layers: layers.collect::<Result<_>>()?, duration })
    }

    /// The steps that keep a leg's error within so many radians of the real sphere.
    fn accurate_steps(&self, leg: &Leg, allowed: f64, team: &Team) -> Result<f64> {
        // A short trial still runs through every blend of the leg's fields.
        let share = (TRIAL_STEPS / leg.least_steps()).min(1.0);
        let trial = Leg { duration: leg.duration * share, ..leg.clone() };
        let (starts, zoom) = (probes(leg), self.moving_zoom());
        let travel = |steps: f64| {
            let (motion, mut probes) = (Motion::new(trial.clone(), steps)?, starts.clone());
            team.blocks(&mut probes, motion.cost(), |_, block| motion.apply(block))?;
            Result::Ok(probes)
        };
        let mut steps = trial.least_steps().ceil().max(1.0);
        let mut coarse = travel(steps)?;
        loop {
            let fine = travel(2.0 * steps)?;
            let excess = |(a, b): (&Point, &Point)| {
                let here = allowed * share * zoom.magnification(*b) / SAFETY;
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

/// Points that are spread over the part of the sphere where each layer has its detail.
fn probes(leg: &Leg) -> Vec<Point> {
    let of_layer = |layer: &Blend| {
        let ([first, second], zoom) = (&layer.rates, layer.rates[0].proved.zoom);
        // A probe sweeps a line, so their number need grow only as the degree.
        let count = 128 + 8 * first.proved.degree.max(second.proved.degree);
        let mut points: Vec<Point> =
            if zoom.is_none() { spiral(count, -1.0) } else { spiral(count / 2, 0.0) }.collect();
        zoom.leave(&mut points);
        points
    };
    leg.layers.iter().flat_map(of_layer).collect()
}
