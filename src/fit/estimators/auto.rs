//! The automatic estimator: the [`harmonic`] one or the [`analysed`] one, whichever predicts better.
//!
//! They are compared by their leave-one-out errors, and each is taken only as far as is needed to
//! tell. The harmonic estimator follows large deformations, and is exact for fields of low degree.
//! The analysis follows detail of any fineness.

use nalgebra::Matrix3;

use super::analysed::{Candidate, Partner, Tangents};
use super::chart::Chart;
use super::harmonic::{self, Pilot, Selection};
use super::rotation::best_base;
use crate::analysis::limits::MAX_OBSERVATIONS;
use crate::error::{Result, ensure};
use crate::fit::model::Mapping;
use crate::fit::model::posterior::{Automatic, AutomaticFit};
use crate::fit::model::score::squared_error;
use crate::fit::outliers;
use crate::fit::{Array, Choice, Choices, Data, Model, Options, Value, Variance, Warning};
use crate::parallel::Team;
use crate::warp::{Orthogonal, Penalty, Stage};

/// Fewer pairs than this leave under twenty numbers for the base, the noise and the prior.
const FEW_PAIRS: usize = 10;

/// With fewer pairs, two leave-one-out errors are too noisy to choose by, and the harmonic estimator
/// has twenty times as many fields as pairs.
const LEAST_ANALYSED: usize = 100;

/// On a few hundred pairs, chance alone can put two leave-one-out errors this far apart.
const TIE: f64 = 1.1;

/// The two estimators are taken to err with this correlation. It is higher where noise makes most of
/// both errors, but then little depends on how they are mixed.
const CORRELATION: f64 = 0.8;

/// Several steps are taken not to lower the harmonic estimator's squared error by more than this
/// factor, where it has fine detail left.
const DECISIVE: f64 = 2.0;

/// Up to this turn, in degrees, displacements stay short enough to be analysed as they are.
const SLIGHT_TURN: f64 = 30.0;

/// To refine a grid until the roughness settles would cost many times the fit, for a warp of more stages
/// than this or of an analysis's degree. One grid of so many latitudes gives it to a few percent.
const MANY_STAGES: usize = 8;
const LATITUDES: usize = 64;

/// The shares of the work that are done after the selection, the analysis and its warp.
const PROGRESS: [f64; 3] = [0.2, 0.35, 0.5];

/// Fits a warp with no parameters to set, and with uncertainty.
///
/// It is a flow along one harmonic field, whose degree, prior and zoom are chosen by marginal
/// likelihood; or, where that predicts better, it follows the [analysis](crate::analysis) of the
/// displacements. Unequal weights, a highest degree or a fixed [choice](Options::choices) ask for the
/// first.
///
/// Stated errors are taken at face value, unless the residuals show that the noise is larger.
pub fn auto(data: &Data, options: &Options) -> Result<Model> {
    if options.resistant {
        outliers::automatic::fit(data, options, fit_all)
    } else {
        fit_all(data, options)
    }
}

/// The fit to all the pairs, with none screened out.
fn fit_all(given: &Data, options: &Options) -> Result<Model> {
    let team = options.execution.team();
    team.report(0.0)?;
    let limited = given.with_weights_limited()?;
    let data = limited.as_ref().unwrap_or(given);
    // A copy of a pair says nothing new, yet it would prove that there is no noise.
    let distinct = data.without_copies()?;
    let data = distinct.as_ref().unwrap_or(data);

    let (best, fixed) =
        (best_base(data, options.reflection, &team)?, fixed_choices(data, options)?);
    let selection = harmonic::select(data, best.rotation, &fixed, options.highest_degree(), &team)?;
    let chooser =
        Chooser { given, data, selection: &selection, fixed: &fixed, options, team: &team };
    let AutomaticFit { warp, mut choices, posterior, mut report, error } = chooser.run()?;
    choices.analysed = report.value(Value::Analysed).is_some();

    report.describe(given, squared_error(&warp, given, &team)?);
    if warp.stages().len() > MANY_STAGES || choices.analysed {
        report.record_roughness(warp.roughness_on_grid(Penalty::R, LATITUDES, &team)?);
    } else {
        report.measure(&warp, Penalty::R, &team)?;
    }
    if report.warns(Warning::PoorFit) {
        report.withdraw(Warning::DegreeTooLow);
    }
    report.warn_if(!best.unique, Warning::NotUnique);
    report.warn_if(data.used() < FEW_PAIRS, Warning::FewPairs);
    report.warn_if(limited.is_some(), Warning::UnevenWeights);
    report.record_reflection(options.reflection);
    report.review(Some(&warp), given, options, &team)?;
    report.judge_held_out(given, error);
    if let Some(own) = report.value(Value::LogLikelihood).filter(|_| choices.analysed) {
        report.values.extend([(Value::Objective, own), (Value::LogMarginalLikelihood, own)]);
        report.arrays.insert(Array::Trace, vec![own]);
    }
    team.report(1.0)?;
    let choices = choices.with_least_noise(0.0);
    let automatic = Automatic { choices, fingerprint: given.fingerprint(), posterior };
    Ok(Model { map: Mapping::Uncertain(warp, Box::new(automatic)), report })
}

/// The caller's choices, and those that the data and the other options force.
fn fixed_choices(data: &Data, options: &Options) -> Result<Choices> {
    let stated = data.stated_variance().filter(|_| options.variance == Variance::Model);
    let mut fixed =
        options.choices.for_travel(data.travel()).with_least_noise(stated.unwrap_or(0.0));
    if options.reflection {
        ensure!(
            fixed.get(Choice::MobiusBase) != Some(1.0),
            InvalidArgument,
            "the base cannot be both a Mobius map and a reflection"
        );
        fixed.record(Choice::MobiusBase, 0.0);
    }
    Ok(fixed)
}

/// What the choice between the two estimators needs.
struct Chooser<'a> {
    given: &'a Data,
    /// The given data without their repeated pairs, and with no overwhelming weight.
    data: &'a Data,
    selection: &'a Selection,
    fixed: &'a Choices,
    options: &'a Options,
    team: &'a Team<'a>,
}

impl Chooser<'_> {
    fn run(&self) -> Result<AutomaticFit> {
        let Some((pilot, analysed)) = self.analysed()? else {
            return self.harmonic();
        };
        if pilot.is_one_step && analysed.error < TIE * pilot.error
            || DECISIVE * analysed.error < pilot.error
        {
            return self.with_analysis(analysed, &pilot);
        }
        // The deformation is large, so a flow may describe it more simply than displacements do.
        let fit = self.harmonic()?;
        if TIE * fit.error < analysed.error {
            Ok(fit)
        } else {
            self.with_analysis(analysed, &pilot)
        }
    }

    fn is_open_to_analysis(&self) -> bool {
        self.options.max_degree.is_none()
            && self.options.choices.leave_estimator_open()
            && self.data.used() >= LEAST_ANALYSED
            && self.given.used() <= MAX_OBSERVATIONS
            && match self.given.stated_variance() {
                // An analysis never lowers a stated error.
                Some(_) => self.options.variance == Variance::Model,
                None => self.given.has_equal_weights(),
            }
    }

    /// The analysed fit, unless the analysis does clearly worse than the harmonic pilot fit.
    fn analysed(&self) -> Result<Option<(Pilot, AutomaticFit)>> {
        let Self { given, data, selection, fixed, options, team } = *self;
        let pilot = self.is_open_to_analysis().then(|| Pilot::new(data, selection, fixed, team));
        let Some(pilot) = pilot.transpose()?.flatten() else { return Ok(None) };

        let [selected, analysed, followed] = PROGRESS;
        let chart = chart_for_analysis(data, &selection.chart.base)?;
        let back = chart.base.inverse();
        let start = options.analysis_settings.clone();
        let candidate =
            Candidate::new(given, chart, start, options.execution.part(selected, analysed))?;
        let execution = options.execution.part(analysed, analysed);
        let displacements: &Tangents = &|points| pilot.displacements(points, &back);
        let share = share_in_mixture(pilot.error, candidate.error);
        let partner = (share > 0.0).then_some(Partner { displacements, error: pilot.error, share });
        let is_fit = candidate.error < TIE * pilot.error;
        let fit = is_fit.then(|| candidate.into_fit(partner, &execution)).transpose()?.flatten();
        team.report(followed)?;
        Ok(fit.map(|fit| (pilot, fit)))
    }

    fn harmonic(&self) -> Result<AutomaticFit> {
        let stopping = self.options.stopping(1000, 1e-4);
        harmonic::fit(self.data, self.selection, self.fixed, stopping, self.team)
    }

    /// The choices are those of the harmonic model, since the analysis has none.
    fn with_analysis(&self, mut fit: AutomaticFit, pilot: &Pilot) -> Result<AutomaticFit> {
        // A linear fit with a mean leverage h has residuals of 1 - h times its leave-one-out errors.
        let leverage = 1.0 - (squared_error(&fit.warp, self.given, self.team)? / fit.error).sqrt();
        let report = &mut fit.report;
        report.set(Value::DegreesOfFreedom, (2.0 * self.data.used() as f64 * leverage).max(3.0));
        report
            .values
            .extend(pilot.rigid_probability.map(|chance| (Value::RigidProbability, chance)));
        Ok(AutomaticFit { choices: pilot.choices, ..fit })
    }
}

/// The share of one estimator in its best mixture with another, from their mean squared errors (Bates
/// and Granger, 1969). It is negative for one that is far worse.
fn share_in_mixture(error: f64, other: f64) -> f64 {
    let common = CORRELATION * (error * other).sqrt();
    (other - common) / (error + other - 2.0 * common)
}

/// The analysis takes out a rotation of its own, and a held wind is simplest as it was given. So the
/// base is dropped, unless it moves points far or a zoom would magnify its moves.
fn chart_for_analysis(data: &Data, base: &Stage) -> Result<Chart> {
    let zoom = harmonic::zoom_for(data, base)?;
    let is_slight = |turn: &Orthogonal| {
        turn.matrix().determinant() > 0.0 && turn.pole_and_angle().1 < SLIGHT_TURN
    };
    let base = match base {
        Stage::Orthogonal(turn) if zoom.is_none() && is_slight(turn) => {
            Stage::Orthogonal(Orthogonal::new(Matrix3::identity())?)
        }
        _ => base.clone(),
    };
    Ok(Chart { base, zoom })
}
