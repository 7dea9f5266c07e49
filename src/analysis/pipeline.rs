//! The steps of an analysis, in order. Each takes values and returns values.

use super::anisotropy::choose_anisotropy;
use super::background::with_background;
use super::calibration::calibrate;
use super::input::Input;
use super::input::observations::Observations;
use super::input::superobs::average_all;
use super::model::Analysis;
use super::prior::curves::describe;
use super::prior::initial::NOISE_SHARE;
use super::quality::mixture::Verdicts;
use super::quality::rounds::control_quality;
use super::report::AnalysisValue;
use super::search::search;
use super::settings::{Options, Setting};
use super::solved::Solved;
use super::summary::summarize;
use crate::error::Result;

/// Analyses observations. There is nothing to tune, and the time is linear in the rows.
pub fn analyze(observations: &Observations, options: &Options) -> Result<Analysis> {
    let team = &options.execution.team();
    team.report(0.0)?;
    options.settings.check(observations.radius(), observations.names().covariates.len())?;
    let observations =
        &*with_background(observations, options.background.as_ref(), &team.part(0.0, 0.0))?;
    let input = Input::new(observations, options, team)?;
    team.report(0.02)?;

    let verdicts = Verdicts::first(&input, options.quality_control)?;
    let superobs = average_all(&input, &verdicts.given, |_| NOISE_SHARE * input.variance)?;
    let estimate = search(&input, &superobs, options, &team.part(0.02, 0.1))?;
    let solved = Solved::new(&input, verdicts, superobs, estimate, &team.part(0.1, 0.25))?;
    let solved = control_quality(solved, options, &team.part(0.25, 0.4))?;
    let solved = choose_anisotropy(solved, options, &team.part(0.4, 0.95))?;
    let (calibration, scales) = calibrate(&solved, options, team)?;
    let mut report = summarize(&solved, &scales, options, team)?;
    if options.background.is_some() {
        report.values.insert(AnalysisValue::HasBackground, 0.0);
    }

    let stated_variance = solved.usual_stated_variance()?;
    let (prior, patchwork) = (solved.estimate.prior(), solved.patches.patchwork);
    let Input { extent, dimensions, radius, .. } = input;
    let mut settings = describe(&solved.estimate.values, &options.settings, dimensions, radius);
    settings.record(Setting::Elongation, [patchwork.anisotropy.ratio].into_iter());
    team.report(1.0)?;
    Ok(Analysis {
        extent: extent.seen_by(&prior),
        prior,
        patchwork,
        calibration,
        dimensions,
        names: observations.names().clone(),
        radius,
        stated_variance,
        settings,
        report,
        background: options.background.clone(),
    })
}
