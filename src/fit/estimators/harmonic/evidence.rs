//! The marginal likelihood of the linear model, as a function of the prior's parameters.
//!
//! In the notation of [`super::linear`], with `K = I + B D Bᵀ`, `α = K⁻¹u`, `q = u·α`, and N numbers
//! observed with noise variance σ²,
//!
//! ```text
//! 2 log p  = -log det K - q/σ² - N log 2πσ²,
//! 2 ∂log p = αᵀ ∂K α / σ² - tr(K⁻¹ ∂K).
//! ```
//!
//! The second derivative is replaced by the *average information* `αᵀ ∂K K⁻¹ ∂K′ α / 2σ²`, which
//! needs only solves (Gilmour, Thompson and Cullis, 1995). Unless it is given, σ² is its best value, q/N.
//!
//! All the terms are sums, so the likelihood of several blocks of data that are taken to be
//! independent is found in the same way. That is far cheaper, and serves for the first search.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};

use super::linear::{Design, FactoredDesign};
use super::prior::{COUNT, PriorParameters, SpectralPrior, log_density_of_strength};
use crate::error::{Result, fail};
use crate::fit::choices::{NoiseLevel, ROUNDING};
use crate::harmonics::{ModeSpectrum, modes};
use crate::numerics::cholesky::dot;
use crate::numerics::newton::{self, Quadratic};
use crate::parallel::Team;

/// Data, in independent blocks.
pub(super) struct Problem<'a> {
    pub blocks: &'a [Design<'a>],
    /// Observations that are part of the prior and stand in the one block too. Their own likelihood
    /// is divided out.
    pub given: Option<&'a Design<'a>>,
    /// See [`Linearization::mean_weight`](super::field_map::Linearization).
    pub mean_weight: f64,
    pub noise: NoiseLevel,
}

/// A prior, and what the data make of it.
#[derive(Clone)]
pub(super) struct Evidence {
    pub prior: SpectralPrior,
    pub log_likelihood: f64,
    /// That, plus [`SpectralPrior::belief`]. It is what is maximised and compared.
    pub score: f64,
    /// σ², in real radians.
    pub noise: f64,
    /// q / N in real radians: the loss that the linear model promises. It is σ², unless that is fixed.
    pub promised_loss: f64,
    /// The effective number of parameters at each degree from 1.
    pub freedom: Vec<f64>,
    /// The score near this prior.
    nearby: Quadratic,
}

/// Whether to find the traces. Without them, the freedom is zero and the gradient is of no use.
#[derive(Clone, Copy)]
pub(super) enum Traces {
    Found,
    Skipped,
}

/// The terms of one block.
struct BlockTerms {
    count: f64,
    log_determinant: f64,
    q: f64,
    traces: ModeSpectrum,
    /// αᵀ ∂K α.
    powers: DVector<f64>,
    /// αᵀ ∂K K⁻¹ ∂K′ α.
    products: DMatrix<f64>,
}

impl Problem<'_> {
    /// The gain in log likelihood that is worth another step on one block of all the data. A step
    /// costs the cube of the pairs, and a unit of it is worth less to the predictions as they grow.
    pub fn tolerance(&self) -> f64 {
        (self.blocks[0].observations.len() as f64 / 400.0).powi(2).clamp(0.1, 10.0)
    }

    /// Climbs from a prior until a further step promises less than `tolerance` in log likelihood.
    /// Also gives the factor of the first block at the top.
    pub fn maximize(
        &self,
        start: SpectralPrior,
        tolerance: f64,
        team: &Team,
    ) -> Result<(Evidence, FactoredDesign<'_>)> {
        let at = |prior| {
            Ok(self.evaluate(prior, Traces::Found, team)?.map(|(evidence, factor)| {
                let within_bounds = evidence.within_bounds();
                ((evidence, factor), within_bounds)
            }))
        };
        let Some(start) = at(start)? else {
            fail!(
                InvalidArgument,
                "the fixed scales are too large to solve with; lower them, or leave them free"
            );
        };
        let (top, _) = newton::maximize(start, tolerance, |(evidence, _), step| {
            at(evidence.prior.moved(PriorParameters::from_column_slice(step.as_slice())))
        })?;
        Ok(top)
    }

    /// `None` if rounding leaves a block's matrix indefinite.
    pub fn evaluate(
        &self,
        prior: SpectralPrior,
        traces: Traces,
        team: &Team,
    ) -> Result<Option<(Evidence, FactoredDesign<'_>)>> {
        let variances = prior.variances(self.blocks[0].degree);
        let derivatives = prior.derivatives(variances.degree());
        let of = |design, team: &Team| {
            block_terms(design, &variances, &derivatives, prior.free, traces, team)
        };
        let mut blocks = match self.blocks {
            [only] => vec![of(only, team)?],
            many => team.map(many.len(), many.iter().map(Design::cost).sum(), |i, team| {
                of(&many[i], team)
            })?,
        };
        blocks.extend(self.given.map(|given| of(given, team)).transpose()?);
        let Some(mut blocks) = blocks.into_iter().collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };

        let signed = || {
            (blocks.iter().enumerate())
                .map(|(i, block)| (if i < self.blocks.len() { 1.0 } else { -1.0 }, &block.0))
        };
        let sum = |term: &dyn Fn(&BlockTerms) -> f64| {
            signed().map(|(sign, terms)| sign * term(terms)).sum::<f64>()
        };
        let count = sum(&|terms| terms.count);
        let q = sum(&|terms| terms.q).max(count * ROUNDING / self.mean_weight);
        let estimate = q * self.mean_weight / count;
        let noise = self.noise.given(estimate);
        let variance = noise / self.mean_weight;
        let powers = DVector::from_fn(COUNT, |a, _| sum(&|terms| terms.powers[a]));
        let traces =
            DVector::from_fn(COUNT, |a, _| sum(&|terms| terms.traces.dot(&derivatives[a])));
        let mut products =
            DMatrix::from_fn(COUNT, COUNT, |a, b| sum(&|terms| terms.products[(a, b)]));
        if noise == estimate {
            products -= &powers * powers.transpose() / q;
        }
        let log_likelihood =
            -(sum(&|terms| terms.log_determinant) + q / variance + count * (TAU * noise).ln())
                / 2.0;
        let belief = prior.belief();
        let score = log_likelihood + belief.value;
        let evidence = Evidence {
            prior,
            log_likelihood,
            score,
            promised_loss: estimate,
            noise,
            freedom: (0..variances.degree())
                .map(|k| sum(&|terms| dot(&terms.traces.0[k], &variances.0[k])))
                .collect(),
            nearby: Quadratic {
                value: score,
                gradient: (powers / variance - traces) / 2.0 + belief.gradient,
                information: products / (2.0 * variance) + belief.information,
            },
        };
        Ok(Some((evidence, blocks.swap_remove(0).1)))
    }
}

fn block_terms<'a>(
    design: &'a Design,
    variances: &ModeSpectrum,
    derivatives: &[ModeSpectrum],
    free: [bool; COUNT],
    traces: Traces,
    team: &Team,
) -> Result<Option<(BlockTerms, FactoredDesign<'a>)>> {
    let Some(factor) = design.factor(variances, team)? else { return Ok(None) };
    let observations = design.observations;
    let mean = factor.mean(|i| observations[i].vector, team)?;
    // q is taken as the minimum that it is, since u·α cancels when the noise is small.
    let residuals = observations.iter().zip(factor.values(&mean, team)?);
    let q = dot(&mean, &mean)
        + residuals.map(|(o, v)| o.weight * (o.vector - v).norm_squared()).sum::<f64>();

    // ∂K α is the observation of the mean field, with each coefficient times ∂ log D.
    let moving: Vec<usize> = (0..COUNT).filter(|&index| free[index]).collect();
    let tilted = |&index: &usize| -> Vec<f64> {
        let rate = |mode| derivatives[index].of(mode) / variances.of(mode).max(f64::MIN_POSITIVE);
        modes(design.degree).zip(&mean).map(|(mode, nu)| nu * rate(mode)).collect()
    };
    let fields: Vec<_> = moving.iter().map(tilted).collect();
    let packed = factor.products(&fields, team)?;
    let (mut powers, mut products) = (DVector::zeros(COUNT), DMatrix::zeros(COUNT, COUNT));
    for (a, &row) in moving.iter().enumerate() {
        powers[row] = dot(&fields[a], &mean);
        moving.iter().enumerate().for_each(|(b, &column)| products[(row, column)] = packed[(a, b)]);
    }
    let (count, log_determinant) = (2.0 * observations.len() as f64, factor.log_determinant());
    let traces = match traces {
        Traces::Found => factor.traces(team)?,
        Traces::Skipped => ModeSpectrum::gather(design.degree, []),
    };
    Ok(Some((BlockTerms { count, log_determinant, q, traces, powers, products }, factor)))
}

impl Evidence {
    pub fn degree(&self) -> usize {
        self.freedom.len()
    }

    pub fn total_freedom(&self) -> f64 {
        self.freedom.iter().sum()
    }

    /// The effective number of parameters above a degree.
    pub fn freedom_above(&self, degree: usize) -> f64 {
        self.freedom.iter().skip(degree).sum()
    }

    /// Whether the upper half of the degrees holds a twentieth of the effective parameters.
    pub fn has_fine_detail(&self) -> bool {
        20.0 * self.freedom_above(self.degree() / 2) >= self.total_freedom()
    }

    /// The log likelihood with the free parameters integrated out, by Laplace's method, if this prior
    /// is the peak. It is what can be compared with the likelihood of a model that has none.
    pub fn integrated(&self) -> f64 {
        /// The prior variance of each parameter about the overall strength.
        const SPREAD: f64 = 4.0;

        let information = self.holding(|parameter| !self.prior.free[parameter]).information
            - self.prior.belief().information;
        let narrowing = (DMatrix::identity(COUNT, COUNT) + information * SPREAD).determinant();
        let strength =
            log_density_of_strength(self.prior.signal().ln()) - log_density_of_strength(0.0);
        self.score + strength - narrowing.max(1.0).ln() / 2.0
    }

    /// This prior, held fixed, with each estimated scale raised by its standard error, at most
    /// e-fold. `None` if so many parameters are in use that the scales are well known.
    ///
    /// The likelihood of a scale has a long tail upwards, so its peak is too low on average. Away
    /// from the data the error goes with the scales, and regions would then be too narrow.
    pub fn cautious_prior(&self) -> Option<SpectralPrior> {
        /// The raise fades out between this many effective parameters and twice as many.
        const FEW: f64 = 50.0;
        /// Gives a parameter that is held, or that the data say nothing about, a finite variance.
        const RIDGE: f64 = 1e-6;

        let share = (2.0 - self.total_freedom() / FEW).min(1.0);
        let information = self.holding(|parameter| !self.prior.free[parameter]).information;
        let covariance = (information + DMatrix::identity(COUNT, COUNT) * RIDGE).try_inverse()?;
        let amounts =
            PriorParameters::from_fn(|a, _| share * covariance[(a, a)].abs().sqrt().min(1.0));
        (share > 0.0 && self.prior.free.contains(&true))
            .then(|| self.prior.with_scales_raised(amounts).held())
    }

    /// The score near this prior, along the parameters that can move uphill.
    fn within_bounds(&self) -> Quadratic {
        self.holding(|parameter| !self.prior.can_move(parameter, self.nearby.gradient[parameter]))
    }

    fn holding(&self, is_held: impl Fn(usize) -> bool) -> Quadratic {
        let mut nearby = self.nearby.clone();
        (0..COUNT).filter(|&parameter| is_held(parameter)).for_each(|held| nearby.hold(held));
        nearby
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::super::linear::FieldValue;
    use super::*;
    use crate::fit::Choices;
    use crate::simulate::Random;

    /// 20 points use the system of pairs at degree 6, and that of the basis at degree 3.
    #[test]
    fn the_gradient_matches_central_differences_in_both_systems() {
        let (mut random, team) = (Random::new(1), Team::serial());
        let observations: Vec<_> = (0..20)
            .map(|_| {
                let point = random.point();
                FieldValue {
                    point,
                    vector: point.tangent(*random.point()),
                    weight: 0.5 + random.uniform(),
                }
            })
            .collect();
        for (degree, noise) in [
            (3, NoiseLevel::AtLeast(0.0)),
            (6, NoiseLevel::AtLeast(0.0)),
            (6, NoiseLevel::Fixed(0.3)),
        ] {
            let blocks = [Design::new(&observations, degree, &team).unwrap()];
            let problem = Problem { blocks: &blocks, given: None, mean_weight: 0.7, noise };
            let prior = SpectralPrior::new(&Choices::default(), 20)
                .moved(PriorParameters::ith(COUNT - 1, -0.7));
            let at = |step| {
                problem.evaluate(prior.moved(step), Traces::Found, &team).unwrap().unwrap().0
            };
            let difference = |a, _| {
                (at(PriorParameters::ith(a, 1e-5)).score - at(PriorParameters::ith(a, -1e-5)).score)
                    / 2e-5
            };
            assert_relative_eq!(
                at(PriorParameters::zeros()).nearby.gradient,
                DVector::from_fn(COUNT, difference),
                epsilon = 1e-7
            );
        }
    }
}
