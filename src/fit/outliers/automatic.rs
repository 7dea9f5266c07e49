//! The automatic fit without the pairs that the others contradict.
//!
//! It starts without the pairs that are wild beside their neighbours. Each round then fits the rest,
//! and tests every pair against the fit without it. Outliers inflate the fit's own noise, so the first
//! round judges by the median residual. That is harsh on real data, whose tails are heavy, and the
//! later rounds take back any pair that the cleaner fit's own noise allows.

use std::f64::consts::LN_2;

use super::residuals::wild_pairs;
use super::screened::{Screened, unlikely};
use crate::error::Result;
use crate::fit::inference::distributions::Distribution;
use crate::fit::{Choice, Data, Model, Options, Value};
use crate::memory;
use crate::numerics::statistics::median;

/// The most rounds, each of which is a complete fit. Clean data take one, and most others two or three.
const ROUNDS: i32 = 5;

pub(crate) fn fit(
    given: &Data,
    options: &Options,
    fit_all: fn(&Data, &Options) -> Result<Model>,
) -> Result<Model> {
    let (team, most) = (options.execution.team(), (given.used() - 1) / 2);
    team.report(0.0)?;
    let mut doubted = wild_pairs(given, options.reflection, &team)?;
    doubted.truncate(most);
    let mut round = 0;
    loop {
        let [from, to] = [round, round + 1].map(|rounds| 1.0 - 0.5f64.powi(rounds));
        let (sample, after) = (Screened::new(given, doubted)?, options.execution.part(to, to));
        let execution = options.execution.part(from, to);
        let mut model = fit_all(sample.kept(), &Options { execution, ..options.clone() })?;

        let influences = sample.influences(|data, were_fitted| match were_fitted {
            true => model.fitted_influences(data, false, &after),
            false => model.unseen_influences(data, &after),
        })?;
        let usual = median(influences.iter().map(|row| row.square()))? / (2.0 * LN_2);
        let scale = usual.max(if round == 0 { stated_share(&model, sample.kept()) } else { 1.0 });
        // A median is as steady as a mean square of half as many rows.
        let freedom = model.report.value(Value::ResidualDegreesOfFreedom).unwrap_or(0.0) / 2.0;
        let tails = influences
            .iter()
            .map(|row| Distribution::Student(freedom).tail(row.square() / scale, 2.0));
        doubted = unlikely(&memory::collect(tails)?, most)?;

        round += 1;
        if doubted == sample.doubted || round == ROUNDS {
            model.report.record_doubts(&sample)?;
            team.report(1.0)?;
            return Ok(model);
        }
    }
}

/// The stated variance over the fit's own, or 0. No pair is doubted that its stated error allows.
fn stated_share(model: &Model, data: &Data) -> f64 {
    let noise = model.choices().ok().and_then(|choices| choices.get(Choice::Noise));
    data.stated_variance().zip(noise).map_or(0.0, |(stated, noise)| stated / (noise * noise))
}
