//! The covariance of a wind.
//!
//! Each scale has a stream function and a velocity potential with the correlation e of that scale
//! (Narcowich, Ward and Wright, 2007). Between the velocity along a at p and that along b at q, with
//! the chord d = q - p, the divergent part with unit variance gives
//!
//! ```text
//! e (a·b - (a·d)(b·d) / ℓ²),
//! ```
//!
//! and the rotational part gives the same with p × a and q × b. The rotational part is the first.

use nalgebra::Matrix2;
use pulp::{Simd, with_simd};

use super::multiscale::{
    Correlations, Multiscale, Parameter, SlopeTable, Term, chord, fourth_power,
};
use crate::analysis::limits::MAX_LENGTHS;
use crate::gp::covariance::{
    Block, CovarianceFunction, Differentiable, Group, Mapped, Pairing, Slope,
};
use crate::simd::octet::{Eight, Octet, Strip};
use crate::simd::{Chosen, Vectors};

pub(super) struct WindCovariance(pub Multiscale);

impl CovarianceFunction for WindCovariance {
    fn variance(&self) -> f64 {
        self.0.variance()
    }

    /// The sum is one of the vorticity, the divergence and two deformations, which are uncorrelated.
    fn derivative_variance(&self, c: &Matrix2<f64>) -> f64 {
        let [curl, divergence] = [c.m21 - c.m12, c.m11 + c.m22].map(|share| share * share);
        let deformation = (c.m11 - c.m22).powi(2) + (c.m12 + c.m21).powi(2);
        let of_scale = |&Term { curvature, variances: [rotational, divergent], .. }: &Term| {
            (curl * rotational + divergence * divergent) * (2.0 * curvature + 1.0)
                + deformation * (rotational + divergent) * curvature
        };
        curl * self.0.trend_variance() + self.0.terms.iter().map(of_scale).sum::<f64>()
    }

    fn cost(&self) -> f64 {
        self.0.cost()
    }

    fn blocks(&self, groups: &[Group], probe: &Mapped, blocks: &mut [Block]) {
        covariances(&self.0, groups, probe, blocks);
    }
}

impl Differentiable for WindCovariance {
    type Parameter = Parameter;

    fn slopes(&self, group: &Group, pairings: &[Pairing], of: &[Parameter]) -> Vec<Slope> {
        slopes(&self.0, group, pairings, of)
    }
}

/// What the covariances of a group and a probe take from their frames, whatever the scales.
struct Geometry<S: Simd> {
    /// a·b, for each axis a of the group and b of the probe.
    along: [[Octet<S>; 2]; 2],
    /// (a·d)(b·d).
    across: [[Octet<S>; 2]; 2],
}

impl<S: Simd> Geometry<S> {
    #[inline(always)]
    fn new(simd: Eight<S>, group: &Group, probe: &Mapped) -> Self {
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
    fn turned(&self) -> Self {
        let ([[a, b], [c, d]], [[e, f], [g, h]]) = (self.along, self.across);
        Self { along: [[d, -c], [-b, a]], across: [[h, -g], [-f, e]] }
    }
}

#[with_simd(covariances = Chosen)]
#[inline(always)]
fn covariances_kernel<S: Simd>(
    simd: S,
    prior: &Multiscale,
    groups: &[Group],
    probe: &Mapped,
    blocks: &mut [Block],
) {
    let simd = Eight(simd);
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
        let mut chains = prior.start_chains(doublings, half_squares);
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

/// What multiplies each part of a [`Geometry`], for the rotational wind and the divergent.
struct Sums<S: Simd> {
    along: [Octet<S>; 2],
    across: [Octet<S>; 2],
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new(simd: Eight<S>, prior: &Multiscale) -> Self {
        let zero = simd.all(0.0);
        Self { along: [simd.all(prior.trend_variance()), zero], across: [zero; 2] }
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

#[with_simd(slopes = Chosen)]
#[inline(always)]
fn slopes_kernel<S: Simd>(
    simd: S,
    prior: &Multiscale,
    group: &Group,
    pairings: &[Pairing],
    of: &[Parameter],
) -> Vec<Slope> {
    let simd = Eight(simd);
    let mut table = SlopeTable::new(prior);
    for pairing in pairings {
        let plain = Geometry::new(simd, group, &pairing.probe);
        let turned = plain.turned();
        let along = [contract(turned.along, pairing), contract(plain.along, pairing)];
        let across = [contract(turned.across, pairing), contract(plain.across, pairing)];
        table.add(Correlations::new(simd, prior, group, &pairing.probe), along, across);
    }
    table.select(of)
}

/// A block times a pairing's two weights, and its inner product with the pairing's precision.
#[inline(always)]
fn contract<S: Simd>([[a, b], [c, d]]: [[Octet<S>; 2]; 2], pairing: &Pairing) -> [Octet<S>; 3] {
    let (simd, [first, second], [[p, q], [r, s]]) = (a.simd, pairing.weights, &pairing.precision);
    let trace = c.mul_add(simd.load(r), d * simd.load(s));
    let trace = a.mul_add(simd.load(p), b.mul_add(simd.load(q), trace));
    [a.mul_add(simd.all(first), b * second), c.mul_add(simd.all(first), d * second), trace]
}
