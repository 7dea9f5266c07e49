//! The search for the settings that the caller left free.

use super::input::Input;
use super::input::stations::Reading;
use super::input::superobs::{Averager, data_variance, robust_variance};
use super::prior::initial::Summary;
use super::quality::mixture::Verdicts;
use super::settings::Options;
use super::tuning::{Composite, Hyperparameters};
use crate::error::Result;
use crate::gp::blocks::{Blocks, Effort};
use crate::gp::patches::layout::{Metric, thinning_order};
use crate::gp::system::Superob;
use crate::gp::trend::Trend;
use crate::parallel::Team;

/// The settings that were found, and what is needed to refine them.
pub(super) struct Estimate {
    pub parameters: Hyperparameters,
    pub blocks: Blocks,
    pub metric: Metric,
    /// See [`thinning_order`].
    pub order: Vec<u32>,
}

/// Also gives the superobservations their values, less the trend.
pub(super) fn search(
    input: &Input,
    verdicts: &Verdicts,
    mut data: Vec<Superob>,
    options: &Options,
    team: &Team,
) -> Result<(Estimate, Vec<Superob>, Trend)> {
    let &Input { ref network, ref extent, dimensions, .. } = input;
    let components = |reading: &Reading| {
        <[f64; 2]>::from(reading.values)
            .into_iter()
            .take(data[reading.superob as usize].components())
    };
    let size =
        robust_variance(network.readings.iter().flat_map(components), 2 * network.readings.len())?;
    let averager = Averager { network, doubts: &verdicts.doubts };
    let noise = vec![size / 10.0; input.sets];
    let (trend, repeats) = averager.average_all(&mut data, &noise, input.rotates)?;

    let deviations = [0, 1].map(|k| {
        let offsets =
            || data.iter().map(|superob| superob.probe.coordinates[k] - extent.ranges[k][0]);
        let mean = offsets().sum::<f64>() / data.len() as f64;
        (offsets().map(|offset| (offset - mean).powi(2)).sum::<f64>() / data.len() as f64).sqrt()
    });
    let survey = Summary {
        extent,
        dimensions,
        spacing: network.spacing,
        // A perfect rotation leaves only rounding, from which no guess could climb.
        variance: data_variance(&data)?.max(1e-12 * size),
        deviations,
        sets: input.sets,
        radius: input.radius,
        only_radials: data.iter().all(|superob| superob.is_radial),
    };
    let mut parameters = survey.parameters(options)?;

    // At first, the spread of a level or a time is taken to be like a fifteenth of the region.
    let breadth = extent.diameter.max(parameters.lengths[0]) / 15.0;
    let rates = deviations.map(|deviation| if deviation > 0.0 { breadth / deviation } else { 0.0 });
    let mut metric = Metric { origins: extent.ranges.map(|range| range[0]), rates };
    let order = thinning_order(&data, team)?;
    let tune = |parameters: Hyperparameters, metric: Metric, effort| -> Result<_> {
        let blocks = match parameters.free.is_empty() {
            true => Blocks::default(),
            false => Blocks::new(&data, &metric.positions(&data)?, &order, effort, team)?,
        };
        let composite = Composite {
            data: &data,
            repeats: &repeats,
            blocks: &blocks,
            trend_variance: trend.variance,
        };
        Ok((composite.maximize(parameters, team)?, blocks))
    };
    if !metric.is_flat() {
        parameters = tune(parameters, metric, Effort::ROUGH)?.0;
        team.report(0.06)?;
        metric = metric.matched(
            &parameters.process(trend.variance).prior,
            &data,
            network.sites,
            team,
        )?;
    }
    let (parameters, blocks) =
        tune(parameters, metric, if metric.is_flat() { Effort::FLAT } else { Effort::DEEP })?;
    team.report(0.1)?;

    Ok((Estimate { parameters, blocks, metric, order }, data, trend))
}
