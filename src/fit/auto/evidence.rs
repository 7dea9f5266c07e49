//! The marginal likelihood of the linear model, and Newton's method on the prior's parameters.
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
//! needs only solves. Unless it is given, σ² is its best value, q/N.
//!
//! All the terms are sums, so the likelihood of several blocks of data that are taken to be
//! independent is found in the same way. That is far cheaper, and serves for the first search.

use std::f64::consts::TAU;

use nalgebra::{Matrix6, Vector6};

use super::linear::{Design, Factor};
use super::prior::Prior;
use crate::error::{Result, fail};
use crate::harmonics::{Spectrum, modes};
use crate::linalg::dot;
use crate::parallel::Team;

/// Data, in independent blocks.
pub(super) struct Problem<'a> {
    pub blocks: &'a [Design<'a>],
    /// Observations that are part of the prior and stand in the one block too. Their own likelihood
    /// is divided out.
    pub given: Option<&'a Design<'a>>,
    /// The weights have mean 1. This is what turns squares of the field into those of real radians.
    pub unit: f64,
    /// σ², in real radians, if the caller fixed it.
    pub noise: Option<f64>,
}

/// A prior, and what the data make of it.
#[derive(Clone)]
pub(super) struct Evidence {
    pub prior: Prior,
    pub log_likelihood: f64,
    /// That, less [`Prior::penalty`]. It is what is maximised and compared.
    pub score: f64,
    /// σ², in real radians.
    pub noise: f64,
    /// The effective number of parameters at each degree from 1.
    pub freedom: Vec<f64>,
    gradient: Vector6<f64>,
    information: Matrix6<f64>,
}

/// The terms of one block.
struct Terms {
    count: f64,
    log_determinant: f64,
    q: f64,
    traces: Spectrum,
    /// αᵀ ∂K α.
    powers: Vector6<f64>,
    /// αᵀ ∂K K⁻¹ ∂K′ α.
    products: Matrix6<f64>,
}

impl Problem<'_> {
    /// Climbs from a prior until a further step promises less than `tolerance` in log likelihood.
    /// Also gives the factor of the first block at the top.
    pub fn maximize(
        &self,
        start: Prior,
        tolerance: f64,
        team: &Team,
    ) -> Result<(Evidence, Factor<'_>)> {
        const MAX_STEPS: usize = 60;
        /// Keeps a parameter that the data say nothing about from wandering.
        const LEAST_DAMPING: f64 = 0.02;

        let Some(mut best) = self.evaluate(start, team)? else {
            fail!(
                InvalidArgument,
                "the fixed scales are too large to solve with; lower them, or leave them free"
            );
        };
        let mut damping = LEAST_DAMPING;
        for _ in 0..MAX_STEPS {
            let (step, promise) = best.0.newton(damping);
            if promise.is_nan() || promise < tolerance {
                break;
            }
            match self.evaluate(best.0.prior.moved(step), team)? {
                Some(trial) if trial.0.score > best.0.score => {
                    let gain = trial.0.score - best.0.score;
                    damping = if gain < promise / 4.0 {
                        3.0 * damping
                    } else {
                        LEAST_DAMPING.max(damping / 4.0)
                    };
                    best = trial;
                }
                // Damp enough to about halve the step.
                _ => damping = (4.0 * damping).max(2.0 * promise / step.norm_squared()),
            }
        }
        Ok(best)
    }

    fn evaluate(&self, prior: Prior, team: &Team) -> Result<Option<(Evidence, Factor<'_>)>> {
        let variances = prior.variances(self.blocks[0].degree);
        let derivatives: Vec<_> = (0..6).map(|index| prior.derivative(&variances, index)).collect();
        let of =
            |design, team: &Team| block_terms(design, &variances, &derivatives, prior.free, team);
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
        let sum = |term: &dyn Fn(&Terms) -> f64| {
            signed().map(|(sign, terms)| sign * term(terms)).sum::<f64>()
        };
        let count = sum(&|terms| terms.count);
        // Below this, residuals are the rounding of unit vectors.
        let q = sum(&|terms| terms.q).max(count * 1e-34 / self.unit);
        let variance = self.noise.map_or(q / count, |noise| noise / self.unit);
        let powers = Vector6::from_fn(|a, _| sum(&|terms| terms.powers[a]));
        let traces = Vector6::from_fn(|a, _| sum(&|terms| terms.traces.dot(&derivatives[a])));
        let mut products = Matrix6::from_fn(|a, b| sum(&|terms| terms.products[(a, b)]));
        if self.noise.is_none() {
            products -= powers * powers.transpose() / q;
        }
        let noise = variance * self.unit;
        let log_likelihood =
            -(sum(&|terms| terms.log_determinant) + q / variance + count * (TAU * noise).ln())
                / 2.0;
        let (penalty, slope, curvature) = prior.penalty();
        let evidence = Evidence {
            prior,
            log_likelihood,
            score: log_likelihood - penalty,
            noise,
            freedom: (0..variances.degree())
                .map(|k| sum(&|terms| dot(&terms.traces.0[k], &variances.0[k])))
                .collect(),
            gradient: (powers / variance - traces) / 2.0 - slope,
            information: products / (2.0 * variance) + curvature,
        };
        Ok(Some((evidence, blocks.swap_remove(0).1)))
    }
}

fn block_terms<'a>(
    design: &'a Design,
    variances: &Spectrum,
    derivatives: &[Spectrum],
    free: [bool; 6],
    team: &Team,
) -> Result<Option<(Terms, Factor<'a>)>> {
    let Some(factor) = design.factor(variances, team)? else { return Ok(None) };
    let observations = design.observations;
    let mean = factor.mean(|i| observations[i].vector, team)?;
    // q is taken as the minimum that it is, since u·α cancels when the noise is small.
    let residuals = observations.iter().zip(factor.values(&mean, team)?);
    let q = dot(&mean, &mean)
        + residuals.map(|(o, v)| o.weight * (o.vector - v).norm_squared()).sum::<f64>();

    // ∂K α is the observation of the mean field, with each coefficient times ∂ log D.
    let moving: Vec<usize> = (0..6).filter(|&index| free[index]).collect();
    let tilted = |&index: &usize| -> Vec<f64> {
        let rate = |mode| derivatives[index].of(mode) / variances.of(mode).max(f64::MIN_POSITIVE);
        modes(design.degree).zip(&mean).map(|(mode, nu)| nu * rate(mode)).collect()
    };
    let fields: Vec<_> = moving.iter().map(tilted).collect();
    let packed = factor.products(&fields, team)?;
    let (mut powers, mut products) = (Vector6::zeros(), Matrix6::zeros());
    for (a, &row) in moving.iter().enumerate() {
        powers[row] = dot(&fields[a], &mean);
        moving.iter().enumerate().for_each(|(b, &column)| products[(row, column)] = packed[(a, b)]);
    }
    let (count, log_determinant) = (2.0 * observations.len() as f64, factor.log_determinant());
    Ok(Some((
        Terms { count, log_determinant, q, traces: factor.traces(team)?, powers, products },
        factor,
    )))
}

impl Evidence {
    pub fn degree(&self) -> usize {
        self.freedom.len()
    }

    /// This prior, held fixed, with each estimated scale raised by its standard error, at most
    /// e-fold. `None` if so many parameters are in use that the scales are well known.
    ///
    /// The likelihood of a scale has a long tail upwards, so its peak is too low on average. Away
    /// from the data the error goes with the scales, and regions would then be too narrow.
    pub fn cautious_prior(&self) -> Option<Prior> {
        /// The raise fades out between this many effective parameters and twice as many.
        const FEW: f64 = 50.0;

        let share = (2.0 - self.freedom.iter().sum::<f64>() / FEW).min(1.0);
        let free = Vector6::from(self.prior.free.map(f64::from));
        let information = self.information.component_mul(&(free * free.transpose()));
        let covariance = (information + Matrix6::identity() * 1e-6).try_inverse()?;
        let amounts = covariance.diagonal().map(|variance| share * variance.abs().sqrt().min(1.0));
        (share > 0.0 && free.max() > 0.0).then(|| self.prior.with_scales_raised(amounts).held())
    }

    /// A damped Newton step in the parameters that can move, and the gain that it promises.
    fn newton(&self, mut damping: f64) -> (Vector6<f64>, f64) {
        /// The quadratic model is not trusted past a factor of e³ in a scale.
        const MAX_MOVE: f64 = 3.0;

        let moves = Vector6::from_fn(|a, _| f64::from(self.prior.can_move(a, self.gradient[a])));
        let gradient = self.gradient.component_mul(&moves);
        let information = self.information.component_mul(&(moves * moves.transpose()));
        for _ in 0..100 {
            let step = (information + Matrix6::identity() * damping)
                .cholesky()
                .map(|f| f.solve(&gradient));
            if let Some(step) = step.filter(|step| step.amax() <= MAX_MOVE) {
                return (step, step.dot(&(gradient - information * step / 2.0)));
            }
            damping *= 1.5;
        }
        (Vector6::zeros(), 0.0)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::super::linear::Observation;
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
                Observation {
                    point,
                    vector: point.tangent(*random.point()),
                    weight: 0.5 + random.uniform(),
                }
            })
            .collect();
        for (degree, noise) in [(3, None), (6, None), (6, Some(0.3))] {
            let blocks = [Design::new(&observations, degree, &team).unwrap()];
            let problem = Problem { blocks: &blocks, given: None, unit: 0.7, noise };
            let prior = Prior::new(&Choices::default(), 20).moved(Vector6::ith(5, -0.7));
            let at = |step| problem.evaluate(prior.moved(step), &team).unwrap().unwrap().0;
            let difference =
                |a, _| (at(Vector6::ith(a, 1e-5)).score - at(Vector6::ith(a, -1e-5)).score) / 2e-5;
            assert_relative_eq!(
                at(Vector6::zeros()).gradient,
                Vector6::from_fn(difference),
                epsilon = 1e-7
            );
        }
    }
}
