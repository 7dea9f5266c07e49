//! The result of every estimator.

mod format;
pub(super) mod posterior;
pub(super) mod report;
pub(super) mod score;
pub(super) mod tensor;
pub(super) mod uncertainty;

use self::posterior::{Automatic, Posterior};
use super::estimators::parametric::{MapFamily, ParametricEstimate};
use super::estimators::smoother::Smoother;
use super::{Choices, Predictor, Report};
use crate::error::{Result, fail};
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
}

debug_summary!(Model, |model| report: model.report);

impl Model {
    /// The report of the fit.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The fitted warp. Every model but the local linear smoother has one.
    pub fn warp(&self) -> Result<&Warp> {
        match &self.map {
            Mapping::Warp(warp) | Mapping::Parametric(warp, _) | Mapping::Uncertain(warp, _) => {
                Ok(warp)
            }
            Mapping::Smoother(_) => fail!(
                Unavailable,
                "the local linear smoother is not a diffeomorphism, so it has no warp; it can only predict"
            ),
        }
    }

    /// What the automatic estimator chose. Put it in [`Options`](crate::Options) to reuse it.
    pub fn choices(&self) -> Result<&Choices> {
        Ok(&self.automatic()?.choices)
    }

    pub(crate) fn automatic(&self) -> Result<&Automatic> {
        match &self.map {
            Mapping::Uncertain(_, automatic) => Ok(automatic),
            _ => fail!(
                Unavailable,
                "only a model from the automatic estimator has a posterior and choices"
            ),
        }
    }

    pub(crate) fn posterior(&self) -> Result<&dyn Posterior> {
        match self.automatic() {
            Ok(automatic) => Ok(&*automatic.posterior),
            Err(_) => Ok(self.estimate()?),
        }
    }

    pub(crate) fn estimate(&self) -> Result<&ParametricEstimate> {
        match &self.map {
            Mapping::Parametric(_, estimate) => Ok(estimate),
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
        }
    }
}

impl Predictor for Model {
    fn predict(&self, points: &mut [Point]) {
        self.predictor().predict(points);
    }

    fn cost(&self) -> f64 {
        self.predictor().cost()
    }
}
