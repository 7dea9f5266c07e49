//! The harmonic fit from its selection to its end, with its noise, degrees of freedom and posterior.

use super::average::{Average, SmoothChoice};
use super::degree::{self, LOWEST_ZOOMED_DEGREE};
use super::linear::{LooError, mean_squared_error};
use super::posterior::HarmonicPosterior;
use super::prior::COUNT;
use super::refine::{LastLinear, Refined, Refiner};
use super::select::{Selection, choices_of};
use crate::error::Result;
use crate::fit::choices::{Choice, Choices, NoiseLevel};
use crate::fit::model::posterior::AutomaticFit;
use crate::fit::{Array, Data, ModelKind, Report, Stop, Value, Warning};
use crate::harmonics::ModeSpectrum;
use crate::memory;
use crate::numerics::lazy::Lazy;
use crate::numerics::stopping::Stopping;
use crate::parallel::Team;

/// The regions that users draw, and the squared Mahalanobis length of their edge: -2 log 0.05.
const LEVEL: f64 = 0.95;
const EDGE: f64 = 5.991_464_547_107_982;

/// A fit that gives up with this share of the data's mean square unexplained has missed real detail.
const MISSED: f64 = 0.005;

pub(crate) fn fit(
    data: &Data,
    selection: &Selection,
    fixed: &Choices,
    stopping: Stopping,
    team: &Team,
) -> Result<AutomaticFit> {
    let (Selection { cap, chart, rotation, .. }, noise) = (selection, fixed.noise());
    let (highest, last) = (selection.evidence.degree(), &team.part(0.9, 1.0));
    let refinement = Refiner { data, cap, chart, noise, stopping, team };
    let refine_peak = || {
        let (start, degree_too_low) = match fixed.get(Choice::Degree) {
            Some(_) => (selection.evidence.clone(), false),
            None => degree::choose(data, selection, noise, team)?,
        };
        team.report(0.5)?;
        refinement.run(start.prior, start.degree()).map(|refined| (refined, degree_too_low))
    };
    // With few pairs the selection has the exact evidence, and a peak that loses is never refined.
    let peak = Lazy::default();
    let mut evidence = match selection.blocks.are_one() {
        true => selection.evidence.integrated(),
        false => peak.get(team, refine_peak)?.0.first_evidence,
    };
    let average = Average::new(data, *rotation, (fixed, highest), evidence, &team.part(0.0, 0.0))?;
    if average.as_ref().is_some_and(Average::deformation_dominates) {
        evidence = evidence.max(peak.get(team, refine_peak)?.0.last_evidence);
    }

    let mut fit = match average.as_ref().filter(|average| !average.yields_to(evidence)) {
        Some(average) => {
            let smooth = average.choose(selection, evidence, last)?;
            let mut fit =
                fit_smooth(&smooth, Refiner { team: last, ..refinement }, fixed, highest)?;
            // A low limit on the degree leaves the peak no finer than a smooth field.
            let is_limited = highest <= LOWEST_ZOOMED_DEGREE && fixed.get(Choice::Degree).is_none();
            fit.report
                .warn_if(is_limited && degree::wants_more(selection, last)?, Warning::DegreeTooLow);
            fit
        }
        None => {
            let (refined, degree_too_low) = peak.get(team, refine_peak)?;
            let own = &refined.linear.evidence;
            let mut fit =
                conclude(&refinement, refined, fixed, own.prior.variances(own.degree()), 0.0)?;
            fit.report.warn_if(*degree_too_low, Warning::DegreeTooLow);
            fit
        }
    };
    let chance =
        average.map(|average| (Value::RigidProbability, average.rigid_probability(evidence)));
    fit.report.values.extend(chance);
    Ok(fit)
}

/// Fits the setting that stands for the average. Its posterior is at least as wide as the average's.
fn fit_smooth(
    smooth: &SmoothChoice,
    refinement: Refiner,
    fixed: &Choices,
    highest: usize,
) -> Result<AutomaticFit> {
    let SmoothChoice { cap, chart, prior, degree, variances: averaged, noise, mean_weight } =
        smooth;
    let refinement = Refiner { cap, chart, ..refinement };
    let richer = prior.with_overtones(*degree, noise / mean_weight, refinement.data.used());
    let refined = match richer {
        _ if fixed.get(Choice::Degree).is_some() => refinement.run(*prior, highest)?,
        Some(richer) if 2 * degree <= highest => refinement.run(richer, 2 * degree)?,
        _ => refinement.run(*prior, highest.min(*degree))?,
    };
    let own = &refined.linear.evidence;
    let mut variances = own.prior.variances(own.degree());
    for (own, wide) in variances.0.as_flattened_mut().iter_mut().zip(averaged.0.as_flattened()) {
        *own = own.max(*wide);
    }
    conclude(&refinement, &refined, fixed, variances, *noise)
}

/// Completes a fit whose posterior has these variances, and at least this noise if that is estimated.
fn conclude(
    refinement: &Refiner,
    refined: &Refined,
    fixed: &Choices,
    variances: ModeSpectrum,
    least_noise: f64,
) -> Result<AutomaticFit> {
    let Refiner { data, cap, chart, noise, team, .. } = *refinement;
    let Refined { steps, linear: LastLinear { evidence, mean_weight, .. }, .. } = refined;

    let mut choices = choices_of(cap, chart, evidence, fixed);
    if let NoiseLevel::AtLeast(stated) = noise {
        let variance = match allows(stated, refined) {
            true => stated,
            false => estimate_noise(refined, chart.base_parameters())?.max(stated).max(least_noise),
        };
        choices.record(Choice::Noise, variance.sqrt());
    }
    let noise = choices.noise_variance().unwrap_or(evidence.noise);

    // Seen from far away, a small region's turn about its own centre is as uncertain as the field on
    // the zoomed sphere. So the posterior's anchors are looser than the fit's, by the magnification.
    // At a low degree they shape the fit among the data too, and the posterior must be that fit's.
    let looseness = if evidence.degree() < LOWEST_ZOOMED_DEGREE { *mean_weight } else { 1.0 };
    let anchors = cap.anchors(1.0 / (looseness * (1.0 + evidence.prior.signal())));
    let variances = evidence.prior.with_unknown_base(variances, chart, noise / mean_weight);
    let (warp, report) = (chart.around(steps)?, report(refined, data));
    let posterior =
        HarmonicPosterior::new(&warp, data, &anchors, variances, *mean_weight, noise, team)?;
    // A pair that is left out is missed by no less than the warp misses it anyway.
    let error =
        (mean_weight * mean_squared_error(&refined.linear.left_out)).max(2.0 * refined.loss);
    Ok(AutomaticFit { warp, choices, posterior: Box::new(posterior), report, error })
}

/// Whether a fit's loss is within three standard errors of a stated variance, or below it.
fn allows(stated: f64, refined: &Refined) -> bool {
    let LastLinear { evidence, left_out, freedom, .. } = &refined.linear;
    let left = ((2 * left_out.len()) as f64 - freedom).max(1.0);
    stated > 0.0 && evidence.noise.max(refined.loss) < stated * (1.0 + 3.0 * (2.0 / left).sqrt())
}

/// The variance of the noise: the largest that the linear model, the real loss, or the tail of the
/// leave-one-out residuals asks for. The first two allow for being estimates.
fn estimate_noise(refined: &Refined, base_parameters: usize) -> Result<f64> {
    let LastLinear { evidence, mean_weight, left_out, freedom } = &refined.linear;
    // The base took some numbers from the data. With no more than those, nothing is known.
    let numbers = 2 * left_out.len();
    if numbers <= base_parameters {
        return Ok(f64::INFINITY);
    }
    let for_base = numbers as f64 / (numbers - base_parameters) as f64;
    let tail = tail_variance(left_out)? * mean_weight;
    // Where the field leaves few numbers to the noise, the regions rest on the prior's parameters instead.
    let left = (numbers as f64 - freedom).max(numbers as f64 / COUNT as f64);
    Ok((for_base * student_factor(left) * evidence.noise.max(refined.loss)).max(tail))
}

/// How much a variance that is estimated on these degrees of freedom must be raised, for the regions of
/// a normal distribution to reach as far as Student's.
fn student_factor(freedom: f64) -> f64 {
    freedom * (EDGE / freedom).exp_m1() / EDGE
}

/// The variance with which the regions would hold their share of the leave-one-out errors. Real
/// errors have heavier tails than normal ones. This is the idea of conformal prediction.
fn tail_variance(left_out: &[LooError]) -> Result<f64> {
    let mut scores = memory::collect(left_out.iter().map(|pair| pair.squared_score))?;
    let rank = (LEVEL * scores.len() as f64).ceil() as usize;
    Ok(*scores.select_nth_unstable_by(rank - 1, f64::total_cmp).1 / EDGE)
}

fn report(refined: &Refined, data: &Data) -> Report {
    let Refined { field, linear: LastLinear { evidence, freedom, .. }, trace, stop, .. } = refined;
    let mut report = Report::new(ModelKind::Auto, *stop, refined.iterations);
    let gave_up = matches!(stop, Stop::Stalled | Stop::SizeLimit);
    report.warn_if(gave_up && refined.unexplained > MISSED, Warning::Folding);
    report.warn_if(*stop == Stop::Stalled, Warning::NotConverged);
    // The evidence takes every weight to be 1 in the noise's normalising constant.
    let constant = data.used() as f64 * data.mean_log_weight();
    report.set(Value::Objective, evidence.log_likelihood + constant);
    report.set(Value::LogMarginalLikelihood, evidence.log_likelihood + constant);
    report.set(Value::DegreesOfFreedom, *freedom);
    report.arrays.insert(Array::Trace, trace.iter().map(|value| value + constant).collect());
    report.describe_field(field);
    report
}
