//! The spectrum of the automatic fit's prior, by marginal likelihood.
//!
//! Each of the C components of the field is a Gaussian process with the kernel `σ² Σ sₖ Gₖ`. With the
//! vectors Y that the sites see, `K = diag(1 / w) + Σ sₖ Gₖ`, `α = K⁻¹ Y` and `uₖ = sₖ Gₖ α`,
//!
//! ```text
//! 2 log p             = -C log det K - ⟨Y, α⟩ / σ² - n C log σ²,
//! 2 ∂log p / ∂log sₖ  = ⟨α, uₖ⟩ / σ² - C tr(K⁻¹ sₖ Gₖ).
//! ```
//!
//! The curvature is the average information `⟨uₖ, K⁻¹ uₗ⟩ / 2σ²`, and σ² takes its best value. A tangent
//! has only D - 1 numbers, so the whole is multiplied by (D - 1) / C.
//!
//! Each degree has its own sₖ, so that a map of one degree does not pay for the others. A normal prior
//! holds their logarithms loosely to a falling power law, which decides where the data cannot.

use std::ops::Range;

use nalgebra::{DMatrix, DVector};

use super::basis::Sites;
use crate::error::Result;
use crate::fit::ROUNDING;
use crate::hypersphere::zonal::{ZonalSeries, for_each_degree};
use crate::memory;
use crate::numerics::cholesky::Cholesky;
use crate::numerics::newton::{self, Quadratic};
use crate::parallel::Team;

/// The likelihood is that of the first so many sites, in independent blocks of at most this size. A
/// block's cost grows as the cube of its size.
pub(super) const SAMPLE: usize = 2048;
const BLOCK: usize = 512;

/// The power law is `c ((4 + k²) / 8)^(-p / 2)`. These are the means and the standard deviations of log c
/// and of p. They expect little, since a degree that is lost in the noise still costs its variance.
const LOG_FACTOR: (f64, f64) = (-3.0, 3.0);
const POWER: (f64, f64) = (6.0, 2.0);

/// The standard deviation of a logarithm about that law falls from the first of these, up to degree 2,
/// towards the second. Simple maps have one low degree that stands far above the rest.
const OWN_SPREADS: (f64, f64) = (3.0, 1.0);

/// The highest logarithm of an sₖ. It leaves K a few digits when the data have no noise.
const CEILING: f64 = 20.0;

/// The climb ends when a step promises less log likelihood than this.
const TOLERANCE: f64 = 0.2;

/// The highest degrees are dropped while their part of the fit is below this share of its variance.
const IDLE: f64 = 0.02;

pub(super) struct SpectrumSearch {
    /// Each log sₖ.
    logs: DVector<f64>,
    prior_mean: DVector<f64>,
    prior_precision: DMatrix<f64>,
}

/// The terms of the likelihood that add up over the blocks.
struct LikelihoodSums {
    log_determinant: f64,
    /// ⟨Y, α⟩.
    squares: f64,
    /// For each degree: ⟨α, u⟩, the trace, and the weighted |u|².
    powers: DVector<f64>,
    traces: DVector<f64>,
    fitted: DVector<f64>,
    /// ⟨u, K⁻¹ u′⟩.
    products: DMatrix<f64>,
}

impl SpectrumSearch {
    pub fn new(degree: usize) -> Self {
        let fall = DVector::from_fn(degree + 1, |k, _| -((4 + k * k) as f64 / 8.0).ln() / 2.0);
        let (low, high) = OWN_SPREADS;
        let own = fall.map(|fall| (high + (low - high) * (2.0 * fall).exp().min(1.0)).powi(2));
        let shared = (&fall * fall.transpose() * POWER.1.powi(2)).add_scalar(LOG_FACTOR.1.powi(2));
        let covariance = shared + DMatrix::from_diagonal(&own);
        let prior_precision = covariance.cholesky().expect("it is a covariance").inverse();
        let prior_mean = (fall * POWER.0).add_scalar(LOG_FACTOR.0);
        Self { logs: prior_mean.clone(), prior_mean, prior_precision }
    }

    /// Climbs to the best spectrum from the last one, and gives it without the degrees that are idle.
    pub fn climb(&mut self, sites: &Sites, team: &Team) -> Result<Vec<f64>> {
        let (components, rows) = sites.vectors.shape();
        let start = loop {
            match self.evaluate(self.logs.clone(), sites, team)? {
                Some(start) => break start,
                None => self.logs.add_scalar_mut(-2.0),
            }
        };
        let ((logs, sums), _) = newton::maximize(start, TOLERANCE, |(logs, _), step| {
            self.evaluate((logs + step).map(|log| log.min(CEILING)), sites, team)
        })?;
        // All the sites together see a weak degree better than a block does.
        let sample = rows.min(SAMPLE);
        let gain = rows as f64 / sample.div_ceil(sample.div_ceil(BLOCK)) as f64;
        let variance = sums.traces.sum() * noise(&sums, sample * components) * components as f64;
        let mut dropped = 0.0;
        let is_needed = |&k: &usize| {
            dropped += gain * sums.fitted[k];
            dropped > IDLE * variance
        };
        let degree = (0..logs.len()).rev().find(is_needed).unwrap_or(0);
        self.logs = logs;
        Ok(self.logs.iter().take(degree + 1).map(|log| log.exp()).collect())
    }

    /// `None` if rounding leaves a block's matrix indefinite.
    #[expect(clippy::type_complexity, reason = "it is the form that the optimiser takes")]
    fn evaluate(
        &self,
        logs: DVector<f64>,
        sites: &Sites,
        team: &Team,
    ) -> Result<Option<((DVector<f64>, LikelihoodSums), Quadratic)>> {
        let (sample, spectrum) = (sites.weights.len().min(SAMPLE), logs.map(f64::exp));
        let (count, components) = (sample.div_ceil(BLOCK), sites.vectors.nrows() as f64);
        let cost = (sample * sample / count * (30 + 3 * logs.len())) as f64;
        let blocks = team.map(count, cost, |block, team| {
            let rows = block * sample / count..(block + 1) * sample / count;
            LikelihoodSums::new(sites, rows, spectrum.as_slice(), team)
        })?;
        let blocks = blocks.into_iter().collect::<Option<Vec<_>>>();
        let Some(sums) = blocks.and_then(|blocks| blocks.into_iter().reduce(LikelihoodSums::join))
        else {
            return Ok(None);
        };

        let numbers = sample as f64 * components;
        let (variance, half) =
            (noise(&sums, numbers as usize), (sites.points.nrows() - 1) as f64 / components / 2.0);
        let profiled =
            &sums.products - &sums.powers * sums.powers.transpose() / (numbers * variance);
        let (offset, precision) = (&logs - &self.prior_mean, &self.prior_precision);
        let mut nearby = Quadratic {
            value: -half * (components * sums.log_determinant + numbers * variance.ln())
                - offset.dot(&(precision * &offset)) / 2.0,
            gradient: (&sums.powers / variance - &sums.traces * components) * half
                - precision * offset,
            information: profiled * (half / variance) + precision,
        };
        for k in 0..logs.len() {
            if logs[k] >= CEILING && nearby.gradient[k] > 0.0 {
                nearby.hold(k);
            }
        }
        Ok(Some(((logs, sums), nearby)))
    }
}

/// The best σ² for so many numbers.
fn noise(sums: &LikelihoodSums, numbers: usize) -> f64 {
    (sums.squares / numbers as f64).max(ROUNDING)
}

impl LikelihoodSums {
    fn new(
        sites: &Sites,
        rows: Range<usize>,
        spectrum: &[f64],
        team: &Team,
    ) -> Result<Option<Self>> {
        let (dimension, weights) = (sites.points.nrows(), &sites.weights[rows.clone()]);
        memory::expect(2 * size_of::<f64>() * rows.len().pow(2))?;
        let [points, seen] =
            [&sites.points, &sites.vectors].map(|all| all.columns_range(rows.clone()).transpose());
        let cosines = &points * points.transpose();
        let mut matrix = cosines.clone();
        ZonalSeries::new(spectrum, dimension).evaluate(matrix.as_mut_slice());
        weights.iter().enumerate().for_each(|(i, weight)| matrix[(i, i)] += weight.recip());
        let Some(factor) = Cholesky::new(matrix, team)? else { return Ok(None) };
        let mut inverse = factor.inverse(team)?;
        inverse.fill_lower_triangle_with_upper_triangle();
        let mut alpha = seen.clone();
        alpha.as_mut_slice().chunks_mut(rows.len()).for_each(|column| factor.solve(column));

        let [mut powers, mut traces, mut fitted] = [(); 3].map(|()| DVector::zeros(spectrum.len()));
        let mut whitened = DMatrix::zeros(seen.len(), spectrum.len());
        for_each_degree(&cosines, (spectrum.len() - 1, dimension), &mut |k, kernel| {
            let mut part = kernel * &alpha * spectrum[k];
            (powers[k], traces[k]) = (alpha.dot(&part), spectrum[k] * inverse.dot(kernel));
            fitted[k] = part.row_iter().zip(weights).map(|(row, w)| w * row.norm_squared()).sum();
            part.as_mut_slice()
                .chunks_mut(rows.len())
                .for_each(|column| factor.solve_lower(column));
            whitened.column_mut(k).copy_from_slice(part.as_slice());
            team.poll()
        })?;
        let (log_determinant, squares) = (factor.log_determinant(), alpha.dot(&seen));
        let products = whitened.tr_mul(&whitened);
        Ok(Some(Self { log_determinant, squares, powers, traces, fitted, products }))
    }

    fn join(self, other: Self) -> Self {
        Self {
            log_determinant: self.log_determinant + other.log_determinant,
            squares: self.squares + other.squares,
            powers: self.powers + other.powers,
            traces: self.traces + other.traces,
            fitted: self.fitted + other.fitted,
            products: self.products + other.products,
        }
    }
}
