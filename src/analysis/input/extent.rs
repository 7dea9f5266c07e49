//! How far the data reach, in place and in each coordinate.

use super::location::FIRST_COVARIATE;
use crate::analysis::prior::multiscale::Multiscale;
use crate::gp::observation::{MAX_COORDINATES, Probe};
use crate::sphere::Vector;

#[derive(Clone, Copy)]
pub(in crate::analysis) struct Extent {
    /// The mean of the points.
    pub centre: Vector,
    /// Twice the longest chord from there.
    pub diameter: f64,
    /// Data that were strewn at random over that extent would leave few places farther from them.
    gap: f64,
    /// The least and the greatest of each coordinate.
    pub bounds: [[f64; 2]; MAX_COORDINATES],
}

impl Extent {
    pub fn of<T>(data: &[T], probe: fn(&T) -> &Probe) -> Self {
        let probes = || data.iter().map(probe);
        // Summing offsets keeps the diameter of one place exactly 0.
        let first = probe(&data[0]).point;
        let centre =
            first + probes().map(|probe| probe.point - first).sum::<Vector>() / data.len() as f64;
        let diameter =
            2.0 * probes().map(|probe| (probe.point - centre).norm()).fold(0.0, f64::max);
        let range = |k: usize| {
            let values = probes().map(|probe| probe.coordinates[k]);
            values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| {
                [low.min(x), high.max(x)]
            })
        };
        let gap = 1.5 * diameter / (data.len() as f64).sqrt();
        Self { centre, diameter, gap, bounds: std::array::from_fn(range) }
    }

    /// The same, with no bounds in the covariates that a prior does not depend on.
    pub fn seen_by(mut self, prior: &Multiscale) -> Self {
        for k in (FIRST_COVARIATE..MAX_COORDINATES).filter(|&k| !prior.depends_on(k)) {
            self.bounds[k] = [f64::NEG_INFINITY, f64::INFINITY];
        }
        self
    }

    /// From 0 among the data to 1 far beyond them, where nothing that was estimated can be trusted.
    /// It is a half at a `chord` from the nearest superobservation of half their diameter, or at a coordinate
    /// that is half their range outside it.
    pub fn remoteness(&self, probe: &Probe, chord: f64) -> f64 {
        /// On the whole sphere, the half is at about 45°.
        const WIDEST: f64 = 1.5;
        /// An excess this small is the rounding of a place, level or time to single precision.
        const ROUNDING: f64 = 2e-7;

        let half_way = self.diameter.clamp(10.0 * ROUNDING, WIDEST) / 2.0;
        // The settings were estimated across a network's ordinary gaps, so they hold there.
        let gap = self.gap.min(half_way / 2.0);
        let mut square = ((chord - gap).max(0.0) / (half_way - gap)).powi(2);
        for ([low, high], x) in self.bounds.into_iter().zip(probe.coordinates) {
            let excess = (low - x).max(x - high);
            if excess > 0.0 {
                square += (2.0 * excess / (high - low).max(10.0 * ROUNDING * high.abs())).powi(2);
            }
        }
        1.0 - 1.0 / (1.0 + square * square)
    }
}
