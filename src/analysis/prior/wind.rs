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

use super::correlations::{ABREAST, Correlations, SlopeTable, chord};
use super::multiscale::{Multiscale, Parameter, Term};
use crate::gp::covariance::{
    Block, CovarianceFunction, Differentiable, Group, Mapped, Pairing, Slope,
};
use crate::simd::octet::{Eight, Octet, Strip};
use crate::simd::{Chosen, Vectors};
use crate::sphere::Vector;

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

    fn blocks(&self, group: &Group, probes: &[Mapped], blocks: &mut [Block]) {
        covariances(&self.0, group, probes, blocks);
    }

    /// A probe's two weights make one vector, which takes the place of its first axis.
    fn sums(&self, groups: &[Group], probes: &[Mapped], weights: &[[f64; 2]]) -> Vec<[Strip; 2]> {
        let weighted = |(probe, &[u, v]): (&Mapped, &[f64; 2])| {
            let [a, b] = probe.axes;
            Mapped { axes: [a * u + b * v, b * u - a * v], ..*probe }
        };
        let mut sums = vec![[Strip::default(); 2]; groups.len()];
        winds(
            &self.0,
            groups,
            &Vec::from_iter(probes.iter().zip(weights).map(weighted)),
            &mut sums,
        );
        sums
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
    group: &Group,
    probes: &[Mapped],
    blocks: &mut [Block],
) {
    let (simd, mut correlations) = (Eight(simd), Correlations::new(prior));
    for (probes, blocks) in probes.chunks(ABREAST).zip(blocks.chunks_mut(ABREAST)) {
        correlations.find(group, probes, |probe| probe);
        for (index, (probe, block)) in probes.iter().zip(blocks).enumerate() {
            Sums::new(simd, prior, correlations.of(index))
                .write(&Geometry::new(simd, group, probe), block);
        }
    }
}

/// Sums the covariances of each group with the first axes of some probes. Each part is summed as a vector
/// in space, and meets the group's axes only at the end.
#[with_simd(winds = Chosen)]
#[inline(always)]
fn winds_kernel<S: Simd>(
    simd: S,
    prior: &Multiscale,
    groups: &[Group],
    probes: &[Mapped],
    winds: &mut [[Strip; 2]],
) {
    let (simd, mut correlations) = (Eight(simd), Correlations::new(prior));
    for (group, wind) in groups.iter().zip(winds) {
        let mut parts = [Vectors::splat(simd, &Vector::zeros()); 2];
        for probes in probes.chunks(ABREAST) {
            correlations.find(group, probes, |probe| probe);
            for (index, probe) in probes.iter().enumerate() {
                let Sums { along, across } = Sums::new(simd, prior, correlations.of(index));
                let d = chord(simd, group, probe);
                for (part, sum) in parts.iter_mut().enumerate() {
                    let b = Vectors::splat(simd, &probe.axes[1 - part]);
                    *sum = b.mul_add(along[part], d.mul_add(-across[part] * b.dot(d), *sum));
                }
            }
        }
        let [rotational, divergent] = parts;
        let [a0, a1] = [simd.load_vectors(&group.axes[0]), simd.load_vectors(&group.axes[1])];
        wind[0].0 = (a0.dot(divergent) + a1.dot(rotational)).raw;
        wind[1].0 = (a1.dot(divergent) - a0.dot(rotational)).raw;
    }
}

/// What multiplies each part of a [`Geometry`], for the rotational wind and the divergent.
struct Sums<S: Simd> {
    along: [Octet<S>; 2],
    across: [Octet<S>; 2],
}

impl<S: Simd> Sums<S> {
    #[inline(always)]
    fn new<'a>(
        simd: Eight<S>,
        prior: &Multiscale,
        correlations: impl Iterator<Item = (&'a Term, &'a Strip)>,
    ) -> Self {
        let zero = simd.all(0.0);
        let (mut along, mut across) = ([simd.all(prior.trend_variance()), zero], [zero; 2]);
        for (term, e) in correlations {
            for part in 0..2 {
                along[part] = simd.load(e).mul_add(simd.all(term.variances[part]), along[part]);
                across[part] = simd.load(e).mul_add(simd.all(term.bends[part]), across[part]);
            }
        }
        Self { along, across }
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
    let (simd, mut correlations) = (Eight(simd), Correlations::new(prior));
    let mut table = SlopeTable::new(prior, group);
    for pairings in pairings.chunks(ABREAST) {
        correlations.find(group, pairings, |pairing| &pairing.probe);
        for (index, pairing) in pairings.iter().enumerate() {
            let plain = Geometry::new(simd, group, &pairing.probe);
            let turned = plain.turned();
            let along = [contract(turned.along, pairing), contract(plain.along, pairing)];
            let across = [contract(turned.across, pairing), contract(plain.across, pairing)];
            table.add(&pairing.probe, correlations.of(index), along, across);
        }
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
