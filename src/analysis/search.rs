//! The search for the trend, and for the settings that the caller left free.

use super::input::Input;

use super::lags::start_from_short_lags;
use super::prior::field::FieldKind;
use super::prior::hyperparameters::Hyperparameters;
use super::prior::initial::{first_guess, release_curve};
use super::prior::multiscale::{Curve, Multiscale};
use super::prior::scalar::fit_constant;
use super::settings::{Options, Setting};
use crate::error::Result;
use crate::gp::blocks::{Blocks, Effort};
use crate::gp::composite::Composite;
use crate::gp::observation::Superob;
use crate::gp::patches::layout::{FEW_DATA, thinning_order};
use crate::gp::patches::metric::Metric;
use crate::gp::process::Process;
use crate::gp::trend::Trend;
use crate::numerics::statistics::robust_variance;
use crate::parallel::Team;

/// The first guess of the range in a covariate, over its standard deviation: a weak dependence.
const COVARIATE_RANGE: f64 = 3.0;

/// The log likelihood that a covariate must gain. One that is unrelated to the field gains about 1.
const COVARIATE_GAIN: f64 = 8.0;

/// Under a noise of more than this share of its variance, a field shows only in large cells.
const NOISY: f64 = 0.2;

/// The trend and the settings, with the blocks of data that they were estimated from.
#[derive(Clone)]
pub(super) struct Estimate {
    pub values: Hyperparameters,
    pub trend: Trend,
    pub metric: Metric,
    pub blocks: Blocks,
    /// The logarithm of the posterior density, which compares estimates from the same blocks.
    pub density: f64,
}

/// `caution` divides the ranges in level and time that the search starts from.
pub(super) fn search(
    input: &Input,
    superobs: &[Superob],
    caution: f64,
    options: &Options,
    team: &Team,
) -> Result<Estimate> {
    let trend = plain_trend(input, superobs);
    let kept = superobs.iter().filter(|superob| !superob.is_rejected());
    let residuals = kept.flat_map(|superob| <[f64; 2]>::from(trend.removed_from(*superob).values));
    // A perfect trend leaves only rounding, from which no guess could climb.
    // And a few values may agree by chance, though the field is known to vary.
    let least = (1e-12 * input.variance).max(input.known_variance / input.network.stations as f64);
    let variance = robust_variance(residuals, 2 * superobs.len())?.max(least);
    let values = first_guess(input, variance, options)?;
    let (values, metric) = start_from_short_lags(input, superobs, &trend, values, caution, team)?;
    let mut estimate = Estimate { values, trend, metric, blocks: Blocks::default(), density: 0.0 };

    let order = thinning_order(superobs, team)?;
    let is_settled = estimate.values.unknowns.is_empty() && input.dimensions.covariates == 0;
    let blocks = |metric: Metric, effort| match is_settled {
        true => Ok(Blocks::default()),
        false => Blocks::new(superobs, metric, &order, effort, team),
    };
    let is_many = superobs.len() > FEW_DATA;
    if !metric.is_flat() {
        estimate.blocks = blocks(metric, Effort::ROUGH[usize::from(is_many)])?;
        estimate = estimate.climb(input, superobs, team)?;
        team.report(0.5)?;
        estimate = estimate.with_matched_metric(input, superobs, team)?;
    }
    let [of_few, of_many] = if estimate.metric.is_flat() { Effort::FLAT } else { Effort::DEEP };
    if is_many {
        estimate.blocks = blocks(estimate.metric, of_many)?;
        estimate = estimate.refine(input, superobs, options, team)?;
    }
    if !is_many || estimate.is_noisy() {
        estimate.blocks = blocks(estimate.metric, of_few)?;
        estimate = estimate.refine(input, superobs, options, team)?;
    }
    // The rough ranges can be several times too short. Patches that were laid out by them would each
    // hold one moment, and know little of the times between.
    estimate.with_matched_metric(input, superobs, team)
}

/// The trend with no slope in any covariate.
fn plain_trend(input: &Input, superobs: &[Superob]) -> Trend {
    if input.has_trend { input.dimensions.field.fit_trend(superobs) } else { Trend::NONE }
}

impl Estimate {
    /// Whether any setting was left free, with no earlier analysis to fall back on.
    pub fn is_from_scratch(&self) -> bool {
        !self.values.unknowns.is_empty() && self.values.earlier.is_empty()
    }

    pub fn prior(&self) -> Multiscale {
        self.values.prior(self.trend.variance)
    }

    pub fn process(&self) -> Process {
        self.values.process(self.trend.variance)
    }

    fn is_noisy(&self) -> bool {
        let field = self.values.prior(0.0).variance();
        self.values.noise.iter().any(|noise| noise.of_report() > NOISY * field)
    }

    /// The coordinates of the covariates that the field depends on.
    pub fn covariates_in_use(&self, input: &Input) -> Vec<usize> {
        let prior = self.prior();
        input.dimensions.covariate_coordinates().filter(|&k| prior.depends_on(k)).collect()
    }

    /// The best estimate near this one. It takes in the most helpful covariate for as long as one
    /// clearly helps, so their order does not matter, and one that does not help changes nothing.
    pub fn refine(
        self,
        input: &Input,
        superobs: &[Superob],
        options: &Options,
        team: &Team,
    ) -> Result<Self> {
        let mut best = self.climb(input, superobs, team)?;
        let varies = input.sizes().any(|size| size > 0.0);
        while options.settings.get(Setting::CovariateScale).is_none() {
            let (prior, mut trials) = (best.prior(), Vec::new());
            for coordinate in input.dimensions.covariate_coordinates() {
                let range = COVARIATE_RANGE * input.deviation_of(coordinate);
                if range > 0.0 && varies && !prior.depends_on(coordinate) {
                    let mut trial = best.clone();
                    release_curve(&mut trial.values, Curve::Range { coordinate }, range);
                    trials.push(trial.climb(input, superobs, team)?);
                }
            }
            let winner = trials.into_iter().max_by(|a, b| a.density.total_cmp(&b.density));
            let Some(winner) = winner.filter(|trial| trial.density > best.density + COVARIATE_GAIN)
            else {
                break;
            };
            // Its slopes came from settings that did not yet allow for the new covariate.
            best = winner.climb(input, superobs, team)?;
        }
        Ok(best)
    }

    /// The same, with a metric that suits its ranges in level and time.
    fn with_matched_metric(
        mut self,
        input: &Input,
        superobs: &[Superob],
        team: &Team,
    ) -> Result<Self> {
        if !self.metric.is_flat() {
            let (prior, sites) = (self.prior(), input.network.sites);
            let range_at = |length, coordinate| prior.step_like(length, coordinate);
            self.metric =
                self.metric.matched(range_at, prior.shortest_length(), superobs, sites, team)?;
        }
        Ok(self)
    }

    /// Fits the trend, and then moves the free settings to their most probable values.
    pub fn climb(mut self, input: &Input, superobs: &[Superob], team: &Team) -> Result<Self> {
        self.trend = plain_trend(input, superobs);
        let used = self.covariates_in_use(input);
        let has_constant = input.has_trend && input.dimensions.field == FieldKind::Scalar;
        if has_constant && !used.is_empty() {
            let composite = Composite::new(superobs, &self.trend, &self.blocks);
            let slopes = composite.slopes_in(&used, &self.process(), team)?;
            let slopes = Vec::from_iter(used.into_iter().zip(slopes.iter().copied()));
            self.trend = fit_constant(superobs, &slopes);
        }
        if has_constant && !self.values.earlier.is_empty() {
            // A few values say too little of their own spread to judge their mean by.
            self.trend.variance = self.trend.variance.max(input.known_variance);
        }
        let composite = Composite::new(superobs, &self.trend, &self.blocks);
        (self.values, self.density) =
            self.values.maximize(&composite, self.trend.variance, self.blocks.tolerance, team)?;
        Ok(self)
    }
}
