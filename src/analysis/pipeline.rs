//! The steps of an analysis, in order. Each takes values and returns values.

use super::anisotropy::choose_anisotropy;
use super::calibration::calibrate;
use super::input::Input;
use super::input::observations::Observations;
use super::model::Analysis;
use super::quality::mixture::Verdicts;
use super::quality::rounds::control_quality;
use super::residuals::Residuals;
use super::search::search;
use super::settings::Options;
use super::summary::summarize;
use crate::error::Result;
use crate::gp::patches::layout::Layout;
use crate::gp::patches::validated::Validated;

/// Analyses observations. There is nothing to tune, and the time is linear in the rows.
pub fn analyze(observations: &Observations, options: &Options) -> Result<Analysis> {
    let team = &options.execution.team();
    team.report(0.0)?;
    options.settings.check(observations.radius())?;
    let (input, data) = Input::new(observations, options, team)?;
    let verdicts = Verdicts::first(&input.network, options.quality_control)?;
    let (estimate, data, trend) = search(&input, &verdicts, data, options, team)?;

    let layout = Layout::new(&data, estimate.metric, &estimate.order, team)?;
    let process = estimate.parameters.process(trend.variance);
    let solved = Validated::new(data, process, trend, layout, &team.part(0.12, 0.25))?;
    let is_estimated = !estimate.parameters.free.is_empty();
    let (solved, verdicts) = control_quality(&input, solved, verdicts, estimate, options, team)?;
    let solved = choose_anisotropy(&input, solved, &verdicts, options, team)?;

    let residuals = Residuals::new(&input, &solved, &verdicts);
    let (calibration, scales) = calibrate(residuals, is_estimated, options, team)?;
    let report = summarize(residuals, &scales, is_estimated, options, team)?;
    let stated_variance = residuals.usual_stated_variance()?;
    let Input { extent, dimensions, radius, .. } = input;
    let patchwork = solved.patchwork;
    let settings = options.settings.completed_by(&patchwork, dimensions, radius);
    team.report(1.0)?;
    Ok(Analysis {
        patchwork,
        calibration,
        extent,
        dimensions,
        radius,
        stated_variance,
        settings,
        report,
    })
}
