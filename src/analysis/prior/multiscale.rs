//! The multiscale prior: a field as a sum of independent fields of a few lengths.
//!
//! At the scale of length ℓ, two places with the chord d have the correlation
//!
//! ```text
//! e = exp(-|d|² / 2ℓ²),
//! ```
//!
//! which is valid on the whole sphere. Each other coordinate that differs by Δ multiplies e by Matérn's
//! (1 + z) exp(-z), for z = √3 |Δ| / s and that scale's own range s. A scalar has e itself as its
//! covariance, and a wind has it in its two potentials.

use crate::gp::covariance::MAX_STRETCH;
use crate::gp::observation::MAX_COORDINATES;
use crate::simd::octet::SMALL;

/// One length of the prior.
#[derive(Clone, Copy, Debug)]
pub(in crate::analysis) struct Scale {
    /// ℓ, on the unit sphere.
    pub length: f64,
    /// The variance of a component in each part of the field. A scalar has only the first part.
    pub variances: [f64; 2],
    /// s, for each coordinate. It is infinite where the field does not depend on one.
    pub ranges: [f64; MAX_COORDINATES],
}

/// A quantity that has a value at each scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) enum Curve {
    Variance { part: usize },
    Range { coordinate: usize },
}

/// The name of one parameter of the prior.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::analysis) struct Parameter {
    pub curve: Curve,
    pub scale: usize,
}

impl Scale {
    /// A scale with no variance, which depends on no coordinate.
    pub fn empty(length: f64) -> Self {
        Self { length, variances: [0.0; 2], ranges: [f64::INFINITY; MAX_COORDINATES] }
    }

    pub fn value(&mut self, curve: Curve) -> &mut f64 {
        match curve {
            Curve::Variance { part } => &mut self.variances[part],
            Curve::Range { coordinate } => &mut self.ranges[coordinate],
        }
    }
}

/// A scale as the kernels read it.
#[derive(Clone, Copy)]
pub(super) struct Term {
    /// 1/ℓ².
    pub curvature: f64,
    pub variances: [f64; 2],
    /// The variances times 1/ℓ².
    pub bends: [f64; 2],
    /// √3/s, for each of the coordinates that the prior depends on.
    pub rates: [f64; MAX_COORDINATES],
}

#[derive(Clone)]
pub(in crate::analysis) struct Multiscale {
    scales: Vec<Scale>,
    /// The variance of the trend's error, which acts as a first part of infinite length.
    trend_variance: f64,
    /// The coordinates that the field depends on.
    pub(super) coordinates: Vec<usize>,
    pub(super) terms: Vec<Term>,
    /// If the lengths halve and no coordinate enters, each e is the fourth power of the one before.
    /// This is how often to double the first length for its e to be a short series.
    pub(super) doublings: Option<i32>,
}

impl Multiscale {
    /// Takes one or more scales, longest first.
    pub fn new(scales: Vec<Scale>, trend_variance: f64) -> Self {
        let enters = |&k: &usize| scales.iter().any(|scale| scale.ranges[k].is_finite());
        let coordinates: Vec<_> = (0..MAX_COORDINATES).filter(enters).collect();
        let term = |&Scale { length, variances, ranges }: &Scale| {
            let rate = |index| coordinates.get(index).map_or(0.0, |&k| 3f64.sqrt() / ranges[k]);
            let curvature = length.powi(-2);
            let bends = variances.map(|variance| variance * curvature);
            Term { curvature, variances, bends, rates: std::array::from_fn(rate) }
        };
        let terms: Vec<_> = scales.iter().map(term).collect();
        let chained = coordinates.is_empty()
            && scales.windows(2).all(|pair| pair[0].length == 2.0 * pair[1].length);
        let largest_exponent = 2.0 * MAX_STRETCH * terms[0].curvature;
        let doublings = ((largest_exponent / SMALL).log2() / 2.0).ceil().max(1.0) as i32;
        Self { scales, trend_variance, coordinates, terms, doublings: chained.then_some(doublings) }
    }

    pub fn scales(&self) -> &[Scale] {
        &self.scales
    }

    pub fn shortest_length(&self) -> f64 {
        self.scales[self.scales.len() - 1].length
    }

    pub fn trend_variance(&self) -> f64 {
        self.trend_variance
    }

    pub fn depends_on(&self, coordinate: usize) -> bool {
        self.coordinates.contains(&coordinate)
    }

    /// The variance of each component of the field.
    pub fn variance(&self) -> f64 {
        self.trend_variance + self.scales.iter().flat_map(|scale| scale.variances).sum::<f64>()
    }

    /// The range in a coordinate at any length, by interpolating its logarithm.
    pub fn range_at(&self, length: f64, coordinate: usize) -> f64 {
        let next = self.scales.partition_point(|scale| scale.length > length);
        let (Some(shorter), Some(longer)) = (self.scales.get(next), self.scales[..next].last())
        else {
            return self.scales[next.saturating_sub(1)].ranges[coordinate];
        };
        let share = (length / shorter.length).ln() / (longer.length / shorter.length).ln();
        shorter.ranges[coordinate].powf(1.0 - share) * longer.ranges[coordinate].powf(share)
    }

    /// The step in a coordinate that parts two data as much as a length does. It is the range at that
    /// length, unless a longer scale changes much sooner, as a tide does over a steady pattern.
    pub fn step_like(&self, length: f64, coordinate: usize) -> f64 {
        /// In a turbulent field, the range is up to so many times the step that changes it as the length does.
        const ALLOWED: f64 = 6.0;

        let change = |correlation: &dyn Fn(&Scale) -> f64| -> f64 {
            let of_scale =
                |scale: &Scale| scale.variances.iter().sum::<f64>() * (1.0 - correlation(scale));
            self.scales.iter().map(of_scale).sum()
        };
        let in_place = change(&|scale| (-(length / scale.length).powi(2) / 2.0).exp());
        let is_too_long = |step: &f64| {
            let lag = |scale: &Scale| 3f64.sqrt() * step / (ALLOWED * scale.ranges[coordinate]);
            change(&|scale| (1.0 + lag(scale)) * (-lag(scale)).exp()) > in_place
        };
        // A change that is as quick as noise must not part the data without end.
        let range = self.range_at(length, coordinate);
        let steps = std::iter::successors(Some(range), |step| Some(0.8 * step)).take(40);
        steps.clone().find(|step| !is_too_long(step)).or(steps.last()).unwrap_or(range)
    }

    /// Rough nanoseconds for the covariance of two places.
    pub(super) fn cost(&self) -> f64 {
        10.0 + self.terms.len() as f64 * if self.doublings.is_some() { 1.0 } else { 3.0 }
    }
}
