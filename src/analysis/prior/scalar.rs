//! The prior of a scalar: the correlation of each scale, times its variance, and a linear trend.

use nalgebra::Matrix2;
use pulp::{Simd, with_simd};

use super::correlations::{ABREAST, Correlations, SlopeTable};
use super::multiscale::{Multiscale, Parameter};
use crate::gp::covariance::{
    Block, CovarianceFunction, Differentiable, Group, Mapped, Pairing, Slope,
};
use crate::gp::observation::{Probe, Superob};
use crate::gp::trend::{Coefficients, Regressors, Trend};
use crate::numerics::statistics::Mean;
use crate::simd::{Chosen, octet::Eight};

pub(super) struct ScalarCovariance(pub Multiscale);

impl CovarianceFunction for ScalarCovariance {
    fn variance(&self) -> f64 {
        self.0.variance()
    }

    fn derivative_variance(&self, c: &Matrix2<f64>) -> f64 {
        c.row(0).norm_squared() * self.0.terms.iter().map(|term| term.bends[0]).sum::<f64>()
    }

    fn cost(&self) -> f64 {
        self.0.cost() / 2.0
    }

    fn blocks(&self, group: &Group, probes: &[Mapped], blocks: &mut [Block]) {
        covariances(&self.0, group, probes, blocks);
    }
}

impl Differentiable for ScalarCovariance {
    type Parameter = Parameter;

    fn slopes(&self, group: &Group, pairings: &[Pairing], of: &[Parameter]) -> Vec<Slope> {
        slopes(&self.0, group, pairings, of)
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
        for (index, block) in blocks.iter_mut().enumerate() {
            let mut sum = simd.all(prior.trend_variance());
            for (term, e) in correlations.of(index) {
                sum = simd.load(e).mul_add(simd.all(term.variances[0]), sum);
            }
            *block = Block::default();
            block[0][0].0 = sum.raw;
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
    let (mut table, zero) = (SlopeTable::new(prior, group), simd.all(0.0));
    for pairings in pairings.chunks(ABREAST) {
        correlations.find(group, pairings, |pairing| &pairing.probe);
        for (index, Pairing { probe, weights, precision }) in pairings.iter().enumerate() {
            let along = [simd.all(weights[0]), zero, simd.load(&precision[0][0])];
            table.add(probe, correlations.of(index), [along], [[zero; 3]]);
        }
    }
    table.select(of)
}

/// The trend's functions: 1, and then each coordinate.
pub(super) fn regressors(probe: &Probe) -> Regressors {
    let mut regressors = Regressors::zeros();
    regressors[(0, 0)] = 1.0;
    regressors.row_mut(0).iter_mut().skip(1).zip(probe.coordinates).for_each(|(a, b)| *a = b);
    regressors
}

/// The trend with a slope in some coordinates, and the constant that leaves a mean of 0. Nearby values
/// are alike, so that constant is taken to be as uncertain as one of them.
pub(in crate::analysis) fn fit_constant(superobs: &[Superob], slopes: &[(usize, f64)]) -> Trend {
    let mut trend = Trend { regressors, coefficients: Coefficients::zeros(), variance: 0.0 };
    slopes.iter().for_each(|&(coordinate, slope)| trend.coefficients[1 + coordinate] = slope);
    let kept = || superobs.iter().filter(|superob| !superob.is_rejected());
    let residuals = || kept().map(|superob| trend.removed_from(*superob).values.x);
    let Some(first) = residuals().next() else { return trend };
    // Summing offsets gives a constant field its very value.
    let mean = first + Mean::from_iter(residuals().map(|residual| residual - first)).value();
    let variance = Mean::from_iter(residuals().map(|residual| (residual - mean).powi(2))).value();
    (trend.coefficients[0], trend.variance) = (mean, variance);
    trend
}
