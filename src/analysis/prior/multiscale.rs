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

use pulp::Simd;

use crate::gp::covariance::{Group, MAX_STRETCH, Mapped, Slope};
use crate::gp::observation::MAX_COORDINATES;
use crate::simd::Vectors;
use crate::simd::octet::{Eight, Octet, SMALL, exp_m1_small, exp_minus};

/// A scale whose |d|²/2ℓ² is above this adds less than rounding.
const OUT_OF_REACH: f64 = 45.0;

/// The bound on z, which keeps 1 + z from outgrowing the floor of the exponential.
const LONGEST_LAG: f64 = 100.0;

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
    rates: [f64; MAX_COORDINATES],
}

#[derive(Clone)]
pub(in crate::analysis) struct Multiscale {
    scales: Vec<Scale>,
    /// The variance of the trend's error, which acts as a first part of infinite length.
    trend_variance: f64,
    /// The coordinates that the field depends on.
    coordinates: Vec<usize>,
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

    /// Rough nanoseconds for the covariance of two places.
    pub(super) fn cost(&self) -> f64 {
        10.0 + self.terms.len() as f64 * if self.doublings.is_some() { 1.0 } else { 3.0 }
    }

    /// Turns each |d|²/2 into e - 1 at twice the first length.
    #[inline(always)]
    pub(super) fn start_chains<S: Simd, const N: usize>(
        &self,
        doublings: i32,
        mut chains: [Octet<S>; N],
    ) -> [Octet<S>; N] {
        let curvature = self.terms[0].curvature / (1u64 << (2 * doublings)) as f64;
        for chain in &mut chains {
            *chain = exp_m1_small(*chain * -curvature);
        }
        for _ in 1..doublings {
            for chain in &mut chains {
                *chain = fourth_power(*chain);
            }
        }
        chains
    }
}

/// e⁴ - 1, from e - 1. Squaring e itself would lose two bits a scale, and end in subnormal numbers.
#[inline(always)]
pub(super) fn fourth_power<S: Simd>(m: Octet<S>) -> Octet<S> {
    let square = m.mul_add(m, m + m);
    square.mul_add(square, square + square)
}

#[inline(always)]
pub(super) fn chord<S: Simd>(simd: Eight<S>, group: &Group, probe: &Mapped) -> Vectors<Eight<S>> {
    simd.load_vectors(&group.point) - Vectors::splat(simd, &probe.point)
}

/// The correlations e of a group and a probe, scale after scale.
pub(super) struct Correlations<S: Simd> {
    /// |d|²/2.
    half_square: Octet<S>,
    /// |Δ| of each coordinate that the prior depends on, and their number.
    gaps: [Octet<S>; MAX_COORDINATES],
    count: usize,
    /// e - 1 of the scale before, if the scales are chained.
    chain: Option<Octet<S>>,
}

impl<S: Simd> Correlations<S> {
    #[inline(always)]
    pub fn new(simd: Eight<S>, prior: &Multiscale, group: &Group, probe: &Mapped) -> Self {
        let d = chord(simd, group, probe);
        let (half_square, mut gaps) = (d.dot(d) * 0.5, [d.x; MAX_COORDINATES]);
        for (gap, &k) in gaps.iter_mut().zip(&prior.coordinates) {
            *gap = simd.load(&group.coordinates[k]) - probe.coordinates[k];
            gap.raw.iter_mut().for_each(|lane| *lane = lane.abs());
        }
        let mut chain = None;
        if let Some(doublings) = prior.doublings {
            chain = Some(prior.start_chains(doublings, [half_square])[0]);
        }
        Self { half_square, gaps, count: prior.coordinates.len(), chain }
    }

    /// e of the next scale. `None` if it and all that follow are negligible.
    #[inline(always)]
    pub fn next(&mut self, term: &Term) -> Option<Octet<S>> {
        if let Some(chain) = &mut self.chain {
            *chain = fourth_power(*chain);
            return Some(*chain + 1.0);
        }
        let mut exponent = self.half_square * term.curvature;
        if !exponent.constant(OUT_OF_REACH).any_exceeds(exponent) {
            return None;
        }
        let mut polynomial = exponent.constant(1.0);
        for index in 0..self.count {
            let z = self.lag(term, index);
            (exponent, polynomial) = (exponent + z, polynomial.mul_add(z, polynomial));
        }
        Some(exp_minus(exponent) * polynomial)
    }

    #[inline(always)]
    fn lag(&self, term: &Term, index: usize) -> Octet<S> {
        let lag = self.gaps[index] * term.rates[index];
        lag.simd.at_most(lag, LONGEST_LAG)
    }
}

/// A group's slopes in every parameter of a prior, as they are summed over its pairings.
pub(super) struct SlopeTable<'a> {
    prior: &'a Multiscale,
    /// For each scale: those in the variances, and in the range of each coordinate that enters.
    sums: Vec<([Slope; 2], [Slope; MAX_COORDINATES])>,
}

impl<'a> SlopeTable<'a> {
    pub fn new(prior: &'a Multiscale) -> Self {
        Self { prior, sums: vec![Default::default(); prior.terms.len()] }
    }

    /// Adds one pairing. With unit variance, a part of a scale adds `e (along - across / ℓ²)` to each
    /// of the three sums of its slope.
    #[inline(always)]
    pub fn add<S: Simd, const PARTS: usize>(
        &mut self,
        mut correlations: Correlations<S>,
        along: [[Octet<S>; 3]; PARTS],
        across: [[Octet<S>; 3]; PARTS],
    ) {
        for (term, (variances, ranges)) in self.prior.terms.iter().zip(&mut self.sums) {
            let Some(e) = correlations.next(term) else { break };
            let mut all_parts = [e.constant(0.0); 3];
            for part in 0..PARTS {
                let weight = e * term.variances[part];
                for k in 0..3 {
                    let shape =
                        across[part][k].neg_mul_add(e.constant(term.curvature), along[part][k]);
                    variances[part][k].0 =
                        shape.mul_add(weight, e.simd.load(&variances[part][k])).raw;
                    all_parts[k] = shape.mul_add(weight, all_parts[k]);
                }
            }
            for (index, slope) in ranges.iter_mut().enumerate().take(correlations.count) {
                let z = correlations.lag(term, index);
                let factor = z * z / (z + 1.0);
                for (strip, sum) in slope.iter_mut().zip(all_parts) {
                    strip.0 = sum.mul_add(factor, e.simd.load(strip)).raw;
                }
            }
        }
    }

    pub fn select(&self, parameters: &[Parameter]) -> Vec<Slope> {
        let slope = |&Parameter { curve, scale }: &Parameter| match curve {
            Curve::Variance { part } => self.sums[scale].0[part],
            Curve::Range { coordinate } => {
                let index = self.prior.coordinates.iter().position(|&k| k == coordinate);
                index.map_or_else(Slope::default, |index| self.sums[scale].1[index])
            }
        };
        parameters.iter().map(slope).collect()
    }
}
