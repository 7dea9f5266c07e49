//! The result of every estimator.

mod format;
mod measures;
pub(super) mod piecewise;
pub(super) mod posterior;
mod regional;
pub(super) mod report;
pub(super) mod score;
pub(super) mod tensor;
pub(super) mod uncertainty;

use self::piecewise::Piecewise;
use self::posterior::{Automatic, Posterior};
use super::estimators::parametric::{MapFamily, ParametricEstimate};
use super::estimators::smoother::Smoother;
use super::{Choices, Options, Predictor, Report};
use crate::error::{Error, Result, Status, fail};
use crate::sphere::Point;
use crate::warp::Warp;

/// A fitted map and the report of its fit. It never changes, so threads may share it.
///
/// Predictions and scores are methods of [`Predictor`]. If its data were on an
/// [ellipsoid](Report::ellipsoid), it maps geocentric directions.
pub struct Model {
    pub(crate) map: Mapping,
    pub(crate) report: Report,
}

pub(crate) enum Mapping {
    Warp(Warp),
    Parametric(Warp, Box<ParametricEstimate>),
    Uncertain(Warp, Box<Automatic>),
    Smoother(Smoother),
    Regions(Piecewise<Model>),
}

debug_summary!(Model, |model| report: model.report);

impl Model {
    /// A model without uncertainty.
    pub(crate) fn of_warp(warp: Warp, report: Report) -> Self {
        Self { map: Mapping::Warp(warp), report }
    }

    /// The report of the fit.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The fitted warp. Every model has one but the local linear smoother, and a model of regions.
    pub fn warp(&self) -> Result<&Warp> {
        match &self.map {
            Mapping::Warp(warp) | Mapping::Parametric(warp, _) | Mapping::Uncertain(warp, _) => {
                Ok(warp)
            }
            Mapping::Smoother(_) => fail!(
                Unavailable,
                "the local linear smoother is not a diffeomorphism, so it has no warp; it can only predict"
            ),
            Mapping::Regions(_) => Err(one_for_each_region("a warp")),
        }
    }

    /// What the automatic estimator chose.
    pub fn choices(&self) -> Result<&Choices> {
        Ok(&self.automatic()?.choices)
    }

    /// Lets the fits with some options skip the search: they take its choices and, if it follows an
    /// analysis, start from the settings of that.
    pub fn lend_choices(&self, options: &mut Options) -> Result<()> {
        let Automatic { choices, posterior, .. } = self.automatic()?;
        options.choices = *choices;
        options.analysis_settings = posterior.analysis_settings().cloned().unwrap_or_default();
        Ok(())
    }

    pub(crate) fn automatic(&self) -> Result<&Automatic> {
        match &self.map {
            Mapping::Uncertain(_, automatic) => Ok(automatic),
            Mapping::Regions(_) => Err(one_for_each_region("a fit")),
            _ => fail!(
                Unavailable,
                "only a model from the automatic estimator has a posterior and choices"
            ),
        }
    }

    pub(crate) fn posterior(&self) -> Result<&dyn Posterior> {
        match &self.map {
            Mapping::Uncertain(_, automatic) => Ok(&*automatic.posterior),
            Mapping::Regions(parts) => Ok(parts),
            _ => Ok(self.estimate()?),
        }
    }

    /// Its parts, if it was fitted by region.
    pub(crate) fn piecewise(&self) -> Option<&Piecewise<Self>> {
        if let Mapping::Regions(parts) = &self.map { Some(parts) } else { None }
    }

    pub(crate) fn estimate(&self) -> Result<&ParametricEstimate> {
        match &self.map {
            Mapping::Parametric(_, estimate) => Ok(estimate),
            Mapping::Regions(_) => Err(one_for_each_region("a fit")),
            Mapping::Uncertain(..) => fail!(
                Unavailable,
                "this needs a parametric model; an automatic one has no named parameters"
            ),
            _ if MapFamily::of(&self.report).is_some() => fail!(
                Unavailable,
                "the model has no uncertainty: it was saved by release 1.0, and must be fitted again, \
                 or it is too distorted"
            ),
            _ => fail!(
                Unavailable,
                "only a parametric or an automatic model has uncertainty; compare others by \
                 cross-validation"
            ),
        }
    }

    fn predictor(&self) -> &dyn Predictor {
        match &self.map {
            Mapping::Warp(warp) | Mapping::Parametric(warp, _) | Mapping::Uncertain(warp, _) => {
                warp
            }
            Mapping::Smoother(smoother) => smoother,
            Mapping::Regions(parts) => parts,
        }
    }
}

fn one_for_each_region(what: &str) -> Error {
    let message =
        format!("the model has {what} for each of its regions; take the model of one region");
    Error::new(Status::Unavailable, message)
}

impl Predictor for Model {
    fn predict(&self, points: &mut [Point]) {
        self.predictor().predict(points);
    }

    fn cost(&self) -> f64 {
        self.predictor().cost()
    }
}
