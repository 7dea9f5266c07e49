//! The steps of an analysis, in order. Each takes values and returns values.

use super::adaptation::adapt;
use super::anisotropy::choose_anisotropy;
use super::background::with_background;
use super::boundaries::choice::take_sides;
use super::boundaries::outcome::describe_boundaries;
use super::boundaries::radials::{Held, hold_to_coasts};
use super::calibration::calibrate;
use super::coarsening::coarsen;
use super::drift::follow_drift;
use super::input::Input;
use super::input::extent::Extent;
use super::input::observations::Observations;
use super::model::Analysis;
use super::prior::curves::describe;
use super::quality::mixture::Verdicts;
use super::quality::rounds::{control_quality, pardon};
use super::report::AnalysisValue;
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
    let verdicts = Verdicts::first(&input, options.quality_control)?;
    team.report(0.02)?;

    let solved = Solved::new(input, verdicts, options, &team.part(0.02, 0.15))?;
    let solved = take_sides(solved, options, &team.part(0.15, 0.2))?;
    let solved = control_quality(solved, options, &team.part(0.2, 0.3))?;
    let solved = adapt(solved, &team.part(0.3, 0.42))?;
    let solved = pardon(solved, options, &team.part(0.42, 0.45))?;
    let solved = coarsen(solved, options, &team.part(0.45, 0.5))?;
    let solved = follow_drift(solved, &team.part(0.5, 0.6))?;
    let mut solved = choose_anisotropy(solved, options, &team.part(0.6, 0.7))?;
    solved.patches.refresh_all(&team.part(0.7, 0.95))?;
    let (mut calibration, scales) = calibrate(&solved, options, team)?;
    if let Some(calibration) = &mut calibration {
        calibration.allow_for_shared_errors(observations.error_sharing());
    }
    let mut report = summarize(&solved, &scales, options, team)?;
    if options.background.is_some() {
        report.values.insert(AnalysisValue::HasBackground, 0.0);
    }

    let Held { radials, obstacles } = hold_to_coasts(&mut solved, options, &team.part(0.95, 1.0))?;
    calibration.iter_mut().try_for_each(|calibration| calibration.pass_over(radials.len()))?;
    describe_boundaries(&solved.input.sides, &radials, solved.input.radius, &mut report)?;

    let stated_variance = solved.usual_stated_variance()?;
    let (prior, patchwork) = (solved.estimate.prior(), solved.patches.patchwork);
    let Input { dimensions, radius, sides, .. } = solved.input;
    let mut settings = describe(&solved.estimate.values, &options.settings, dimensions, radius);
    settings.record(Setting::Elongation, [patchwork.anisotropy.ratio].into_iter());
    settings.record(
        Setting::LockingDepth,
        options.settings.get(Setting::LockingDepth).into_iter().flatten().copied(),
    );
    team.report(1.0)?;
    Ok(Analysis {
        extent: Extent::of(&patchwork.data, |superob| &superob.probe).seen_by(&prior),
        prior,
        activities: solved.activities,
        patchwork,
        calibration,
        dimensions,
        names: observations.names().clone(),
        radius,
        stated_variance,
        settings,
        report,
        background: options.background.clone(),
        sides,
        obstacles,
    })
}
