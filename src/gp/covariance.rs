//! The prior: the covariance of the wind between any two places, levels and times.
//!
//! It is a sum over *scales*. A scale of length ℓ is a stream function and a velocity potential, each
//! with a Gaussian covariance in the chord d = q - p, so it is valid on the whole sphere (Narcowich,
//! Ward and Wright, 2007). Between the velocity along a at p and that along b at q, the divergent
//! part with unit variance gives
//!
//! ```text
//! e (a·b - (a·d)(b·d) / ℓ²),        e = exp(-|d|² / 2ℓ²),
//! ```
//!
//! and the rotational part gives the same with p × a and q × b. A level or a time that differs by Δ
//! multiplies e by Matérn's (1 + z) exp(-z), for z = √3 |Δ| / s and the scale's own scale s.

use nalgebra::Matrix3;
use pulp::{Simd, WithSimd};

use crate::simd::octet::{EIGHT, Eight, Octet, SMALL, Strip, exp_m1_small, exp_minus};
use crate::simd::{self, Vectors};
use crate::sphere::Vector;

/// The most lengths in a prior.
pub(crate) const MAX_LENGTHS: usize = 24;

/// The most by which a shape may lengthen the square of a chord.
pub(crate) const MAX_STRETCH: f64 = 4.0;

/// A scale whose |d|²/2ℓ² is above this adds less than rounding.
const OUT_OF_REACH: f64 = 45.0;

/// Where a wind is observed or wanted, and the frame of its two components.
#[derive(Clone, Copy, Default)]
pub(crate) struct Probe {
    pub point: Vector,
    /// The direction of the first component. That of the second is `point × axis`.
    pub axis: Vector,
    /// The height or the logarithm of the pressure, and the time. One that is absent is 0.
    pub coordinates: [f64; 2],
}

impl Probe {
    pub fn axes(&self) -> [Vector; 2] {
        [self.axis, self.point.cross(&self.axis)]
    }

    /// The probe as a prior of this shape sees it. Potentials are stretched, and not winds, so each
    /// part stays rotational or divergent.
    pub fn shaped(&self, shape: &Matrix3<f64>) -> Shaped {
        let axes = self.axes().map(|axis| shape * axis);
        Shaped { point: shape * self.point, axes, coordinates: self.coordinates }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Shaped {
    point: Vector,
    axes: [Vector; 2],
    coordinates: [f64; 2],
}

/// Eight probes, side by side. A lane that holds none has no covariance with anything.
#[derive(Clone, Copy, Default)]
pub(crate) struct Group {
    point: [Strip; 3],
    axes: [[Strip; 3]; 2],
    coordinates: [Strip; 2],
}

impl Group {
    pub fn new(probes: &[Shaped]) -> Self {
        let mut group = Self::default();
        for (lane, probe) in (0..EIGHT).zip(probes) {
            for k in 0..3 {
                group.point[k].0[lane] = probe.point[k];
                (0..2).for_each(|axis| group.axes[axis][k].0[lane] = probe.axes[axis][k]);
            }
            (0..2).for_each(|k| group.coordinates[k].0[lane] = probe.coordinates[k]);
        }
        group
    }
}

/// The covariances of a group's component (first index) with a probe's (second).
pub(crate) type Block = [[Strip; 2]; 2];

/// One length of the prior.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    /// ℓ, on the unit sphere.
    pub length: f64,
    /// The variance of each component of the rotational wind, and of the divergent.
    pub variances: [f64; 2],
    /// s, for the level and the time. It is infinite where the wind does not depend on one.
    pub ranges: [f64; 2],
}

/// A scale as the kernels read it.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    /// 1/ℓ².
    pub curvature: f64,
    pub variances: [f64; 2],
    /// Those times 1/ℓ².
    bends: [f64; 2],
    /// √3/s.
    rates: [f64; 2],
}

#[derive(Clone)]
pub(crate) struct Multiscale {
    scales: Vec<Scale>,
    /// The variance of each component of a rigid rotation: a rotational scale of infinite length.
    trend_variance: f64,
    terms: Vec<Term>,
    /// If the lengths halve and nothing else enters, each e is the fourth power of the one before.
    /// This is how often to double the first length for its e to be a short series.
    doublings: Option<i32>,
}

impl Multiscale {
    /// Takes one or more scales, longest first.
    pub fn new(scales: Vec<Scale>, trend_variance: f64) -> Self {
        let term = |scale: &Scale| {
            let (curvature, variances) = (scale.length.powi(-2), scale.variances);
            let rates = scale.ranges.map(|scale| 3f64.sqrt() / scale);
            Term { curvature, variances, bends: variances.map(|v| v * curvature), rates }
        };
        let terms: Vec<_> = scales.iter().map(term).collect();
        let chained = scales.windows(2).all(|pair| pair[0].length == 2.0 * pair[1].length)
            && terms.iter().all(|term| term.rates == [0.0; 2]);
        let largest_exponent = 2.0 * MAX_STRETCH * terms[0].curvature;
        let doublings = ((largest_exponent / SMALL).log2() / 2.0).ceil().max(1.0) as i32;
        Self { scales, trend_variance, terms, doublings: chained.then_some(doublings) }
    }

    pub fn scales(&self) -> &[Scale] {
        &self.scales
    }

    pub fn trend_variance(&self) -> f64 {
        self.trend_variance
    }

    #[inline(always)]
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    /// The variance of each component of the wind.
    pub fn variance(&self) -> f64 {
        self.trend_variance + self.scales.iter().flat_map(|scale| scale.variances).sum::<f64>()
    }

    /// The variances of the vorticity, of the divergence and of each deformation, on the unit sphere.
    pub fn gradient_variances(&self) -> [f64; 3] {
        self.terms.iter().fold([4.0 * self.trend_variance, 0.0, 0.0], |sums, term| {
            let [vorticity, divergence] = term.variances.map(|v| v * (8.0 * term.curvature + 4.0));
            let deformation = 4.0 * (term.bends[0] + term.bends[1]);
            [sums[0] + vorticity, sums[1] + divergence, sums[2] + deformation]
        })
    }

    /// The scales of level and time at any length, by interpolating their logarithms.
    pub fn ranges_at(&self, length: f64) -> [f64; 2] {
        let next = self.scales.partition_point(|scale| scale.length > length);
        let (Some(shorter), Some(longer)) = (self.scales.get(next), self.scales[..next].last())
        else {
            return self.scales[next.saturating_sub(1)].ranges;
        };
        let share = (length / shorter.length).ln() / (longer.length / shorter.length).ln();
        [0, 1].map(|k| shorter.ranges[k].powf(1.0 - share) * longer.ranges[k].powf(share))
    }

    /// Rough nanoseconds for the covariance of two places.
    pub fn cost(&self) -> f64 {
        10.0 + self.terms.len() as f64 * if self.doublings.is_some() { 1.0 } else { 3.0 }
    }

    /// Writes the covariances of each group with a probe.
    pub fn covariances(&self, groups: &[Group], probe: &Shaped, blocks: &mut [Block]) {
        simd::dispatch(Covariances { prior: self, groups, probe, blocks });
    }
}

/// What the covariances of a group and a probe take from their frames, whatever the scales.
pub(crate) struct Geometry<S: Simd> {
    /// a·b, for each axis a of the group and b of the probe.
    pub along: [[Octet<S>; 2]; 2],
    /// (a·d)(b·d).
    pub across: [[Octet<S>; 2]; 2],
}

impl<S: Simd> Geometry<S> {
    #[inline(always)]
    pub fn new(simd: Eight<S>, group: &Group, probe: &Shaped) -> Self {
        let d = chord(simd, group, probe);
        let [a0, a1] = [simd.load_vectors(&group.axes[0]), simd.load_vectors(&group.axes[1])];
        let [b0, b1] = [Vectors::splat(simd, &probe.axes[0]), Vectors::splat(simd, &probe.axes[1])];
        let ([p0, p1], [q0, q1]) = ([a0.dot(d), a1.dot(d)], [b0.dot(d), b1.dot(d)]);
        Self {
            along: [[a0.dot(b0), a0.dot(b1)], [a1.dot(b0), a1.dot(b1)]],
            across: [[p0 * q0, p0 * q1], [p1 * q0, p1 * q1]],
        }
    }

    /// The same for the rotational part. A quarter turn takes the first axis to the second, and the
    /// second to minus the first.
    #[inline(always)]
    pub fn turned(&self) -> Self {
        let ([[a, b], [c, d]], [[e, f], [g, h]]) = (self.along, self.across);
        Self { along: [[d, -c], [-b, a]], across: [[h, -g], [-f, e]] }
    }
}

#[inline(always)]
fn chord<S: Simd>(simd: Eight<S>, group: &Group, probe: &Shaped) -> Vectors<Eight<S>> {
    simd.load_vectors(&group.point) - Vectors::splat(simd, &probe.point)
}

/// The correlations e of a group and a probe, scale after scale.
pub(crate) struct Correlations<S: Simd> {
    /// |d|²/2.
    half_square: Octet<S>,
    /// |Δ| of the level and the time.
    gaps: [Octet<S>; 2],
    /// e - 1 of the scale before, if the scales are chained. Squaring e itself would lose two bits a
    /// scale, and would end in subnormal numbers.
    chain: Option<Octet<S>>,
}

impl<S: Simd> Correlations<S> {
    #[inline(always)]
    pub fn new(simd: Eight<S>, prior: &Multiscale, group: &Group, probe: &Shaped) -> Self {
        let d = chord(simd, group, probe);
        let mut correlations = Self { half_square: d.dot(d) * 0.5, gaps: [d.x; 2], chain: None };
        if let Some(doublings) = prior.doublings {
            [correlations.chain] =
                start_chains(prior, doublings, [correlations.half_square]).map(Some);
        } else {
            for k in 0..2 {
                let mut gap = simd.load(&group.coordinates[k]) - probe.coordinates[k];
                gap.raw.iter_mut().for_each(|lane| *lane = lane.abs());
                correlations.gaps[k] = gap;
            }
        }
        correlations
    }

    /// e of the next scale. `None` if it and all that follow are negligible.
    #[inline(always)]
    pub fn next(&mut self, term: &Term) -> Option<Octet<S>> {
        if let Some(chain) = &mut self.chain {
            *chain = fourth_power(*chain);
            return Some(*chain + 1.0);
        }
        let exponent = self.half_square * term.curvature;
        if !exponent.constant(OUT_OF_REACH).any_exceeds(exponent) {
            return None;
        }
        let [level, time] = [self.lag(term, 0), self.lag(term, 1)];
        let polynomial = level.mul_add(time, level + time) + 1.0;
        Some(exp_minus(exponent + level + time) * polynomial)
    }

    /// z of the level (0) or the time (1).
    #[inline(always)]
    pub fn lag(&self, term: &Term, coordinate: usize) -> Octet<S> {
        // The bound keeps 1 + z from outgrowing the floor of the exponential.
        let lag = self.gaps[coordinate] * term.rates[coordinate];
        lag.simd.at_most(lag, 100.0)
    }
}

/// e - 1 at twice the first length, from |d|²/2.
#[inline(always)]
fn start_chains<S: Simd, const N: usize>(
    prior: &Multiscale,
    doublings: i32,
    mut chains: [Octet<S>; N],
) -> [Octet<S>; N] {
    let curvature = prior.terms[0].curvature / (1u64 << (2 * doublings)) as f64;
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

/// e⁴ - 1, from e - 1.
#[inline(always)]
fn fourth_power<S: Simd>(m: Octet<S>) -> Octet<S> {
    let square = m.mul_add(m, m + m);
    square.mul_add(square, square + square)
}

struct Covariances<'a> {
    prior: &'a Multiscale,
    groups: &'a [Group],
    probe: &'a Shaped,
    blocks: &'a mut [Block],
}

impl WithSimd for Covariances<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (simd, Self { prior, groups, probe, blocks }) = (Eight(simd), self);
        let Some(doublings) = prior.doublings else {
            for (group, block) in groups.iter().zip(blocks) {
                let mut sums = Sums::new(simd, prior);
                let mut correlations = Correlations::new(simd, prior, group, probe);
                for term in &prior.terms {
                    let Some(e) = correlations.next(term) else { break };
                    sums.add(term, e);
                }
                sums.write(&Geometry::new(simd, group, probe), block);
            }
            return;
        };
        // Each link of a chain waits for the last. So those of a few groups run side by side, and
        // apart from the sums, which would push them out of the registers.
        const ABREAST: usize = 3;
        let mut links = [[Strip::default(); ABREAST]; MAX_LENGTHS];
        let links = &mut links[..prior.terms.len()];
        for (groups, blocks) in groups.chunks(ABREAST).zip(blocks.chunks_mut(ABREAST)) {
            let mut half_squares = [simd.all(0.0); ABREAST];
            for (half_square, group) in half_squares.iter_mut().zip(groups.iter().cycle()) {
                let d = chord(simd, group, probe);
                *half_square = d.dot(d) * 0.5;
            }
            let mut chains = start_chains(prior, doublings, half_squares);
            for scale in &mut *links {
                for (link, chain) in scale.iter_mut().zip(&mut chains) {
                    *chain = fourth_power(*chain);
                    link.0 = chain.raw;
                }
            }
            for (index, (group, block)) in groups.iter().zip(blocks).enumerate() {
                let mut sums = Sums::new(simd, prior);
                for (term, scale) in prior.terms.iter().zip(&*links) {
                    sums.add(term, simd.load(&scale[index]) + 1.0);
                }
                sums.write(&Geometry::new(simd, group, probe), block);
            }
        }
    }
}

/// What multiplies each part of a [`Geometry`], for the rotational wind and the divergent.
struct Sums<S: Simd> {
    along: [Octet<S>; 2],
    across: [Octet<S>; 2],
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(simd: Eight<S>, prior: &Multiscale) -> Self {
        let zero = simd.all(0.0);
        Self { along: [simd.all(prior.trend_variance), zero], across: [zero; 2] }
    }

    #[inline(always)]
    fn add(&mut self, term: &Term, e: Octet<S>) {
        for part in 0..2 {
            self.along[part] = e.mul_add(e.constant(term.variances[part]), self.along[part]);
            self.across[part] = e.mul_add(e.constant(term.bends[part]), self.across[part]);
        }
    }

    #[inline(always)]
    fn write(self, plain: &Geometry<S>, block: &mut Block) {
        let (Self { along, across }, turned) = (self, plain.turned());
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let sum = along[0].mul_add(turned.along[i][j], along[1] * plain.along[i][j]);
            let sum = across[0].neg_mul_add(turned.across[i][j], sum);
            block[i][j].0 = across[1].neg_mul_add(plain.across[i][j], sum).raw;
        }
    }
}
