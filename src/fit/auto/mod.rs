//! The automatic estimator: a flow along one field, with a prior that the data choose.
//!
//! The warp is `S⁻¹ ∘ (Ψ_(V/T))^T ∘ S ∘ O`: the best rotation or Möbius map O, a zoom S, and T equal
//! steps along a field V. A fit has two phases.
//!
//! 1. [`select`] makes the discrete choices on blocks of the data ([`search`]).
//! 2. [`refine`] alternates between the prior, by the exact marginal likelihood of the linearised
//!    model ([`evidence`]), and the field, by descent on the real residuals ([`descent`]).

mod choices;
mod descent;
mod evidence;
mod flow;
mod linear;
mod posterior;
mod prior;
mod refine;
mod search;
mod select;
mod uncertainty;
mod zoom;

use std::f64::consts::PI;

pub use choices::{Choice, Choices};
pub(super) use posterior::Posterior;
pub use uncertainty::{Target, Uncertainty};

use super::model::Map;
use super::rotation::best_rotation;
use super::score::squared_error;
use super::{Array, Data, Model, ModelKind, Options, Report, Value, Warning};
use crate::error::Result;
use crate::harmonics::Spectrum;
use crate::warp::{Penalty, Stage};

/// Fits a warp with no parameters to set, and with uncertainty.
///
/// The degree, the prior and the zoom are chosen by marginal likelihood, unless
/// [`Options::choices`] fixes them.
pub fn auto(given: &Data, options: &Options) -> Result<Model> {
    let team = options.execution.team();
    team.report(0.0)?;
    // A copy of a pair says nothing new, yet it would prove that there is no noise.
    let distinct = given.without_copies()?;
    let data = distinct.as_ref().unwrap_or(given);
    let best = best_rotation(data, &team)?;
    let selection = select::select(data, best.rotation, options, &team)?;
    let fitted = refine::refine(data, &selection, options, &team)?;
    let (warp, evidence) = (selection.lens.around(&fitted.steps)?, &fitted.evidence);

    let mut choices = options.choices;
    selection.zoom.record(&mut choices);
    evidence.prior.record(&mut choices);
    let mobius = matches!(selection.lens.base, Stage::Mobius(_));
    choices.record(Choice::MobiusBase, f64::from(mobius));
    choices.record(Choice::Degree, evidence.degree() as f64);
    if choices.get(Choice::Noise).is_none() {
        // The base took some numbers from the data. With no more than those, nothing is known.
        let count = 2.0 * data.used() as f64;
        let left = count - if mobius { 6.0 } else { 3.0 };
        let variance = if left > 0.0 { evidence.noise * count / left } else { f64::INFINITY };
        choices.record(Choice::Noise, variance.sqrt());
    }

    let mut report = Report::new(ModelKind::Auto, fitted.stop, fitted.iterations);
    report.describe(given, squared_error(&warp, given, &team)?);
    report.measure(&warp, Penalty::R, &team)?;
    report.warn_if(!best.unique, Warning::NotUnique);
    let poor = report.warnings().any(|warning| warning == Warning::PoorFit);
    report.warn_if(selection.wants_higher_degree && !poor, Warning::DegreeTooLow);
    // The evidence takes every weight to be 1 in the noise's normalising constant.
    let constant = data.used() as f64 * data.mean_log_weight();
    report.set(Value::Objective, evidence.log_likelihood + constant);
    report.set(Value::LogMarginalLikelihood, evidence.log_likelihood + constant);
    report.set(Value::Degree, evidence.degree() as f64);
    report.set(Value::DegreesOfFreedom, evidence.freedom.iter().sum());
    report.arrays.insert(Array::Trace, fitted.trace.iter().map(|value| value + constant).collect());
    let squares = fitted.field.coefficients().iter().map(|c| c * c / (4.0 * PI));
    let power = Spectrum::gather(evidence.degree(), squares);
    for (key, class) in [(Array::DivergentPower, 0), (Array::RotationalPower, 1)] {
        report.arrays.insert(key, power.0.iter().map(|classes| classes[class]).collect());
    }

    let variances = evidence.prior.variances(evidence.degree());
    let posterior = Posterior::new(warp, choices, variances, fitted.moments, fitted.unit, given)?;
    team.report(1.0)?;
    Ok(Model { map: Map::Uncertain(Box::new(posterior)), report })
}
