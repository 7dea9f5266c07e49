//! A finished analysis.

use super::boundaries::obstacles::Obstacles;
use super::boundaries::sides::Sides;
use super::calibration::{Calibration, Correction};
use super::input::extent::Extent;
use super::input::location::Dimensions;
use super::input::names::Names;
use super::prior::activity::Activity;
use super::prior::multiscale::Multiscale;
use super::report::{AnalysisWarning, Report};
use super::settings::Settings;
use crate::boundaries::Boundaries;
use crate::error::Result;
use crate::flow::Flow;
use crate::gp::observation::Probe;
use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::neighbourhood::Neighbourhood;

/// The wind or the scalar that some observations imply, with its uncertainty, at any place, level and time.
///
/// If they had a background in their columns, it is the difference from the background. It never changes, so threads
/// may share it.
pub struct Analysis {
    pub(super) prior: Multiscale,
    /// How the prior of each patch differs from that.
    pub(super) activities: Vec<Activity>,
    pub(super) patchwork: Patchwork,
    pub(super) calibration: Option<Calibration>,
    pub(super) extent: Extent,
    pub(super) dimensions: Dimensions,
    pub(super) names: Names,
    pub(super) radius: f64,
    /// The median stated variance of a component, in the first set.
    pub(super) stated_variance: f64,
    pub(super) settings: Settings,
    pub(super) report: Report,
    /// The background, if it was given as a flow.
    pub(super) background: Option<Flow>,
    pub(super) sides: Sides,
    pub(super) obstacles: Obstacles,
}

debug_summary!(Analysis, |analysis| settings: analysis.settings);

impl Analysis {
    /// What became of the rows, and how well they are predicted.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// What was estimated or given. Put it in [`Options`](super::Options) to reuse it.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The radius of the sphere.
    pub fn radius(&self) -> f64 {
        self.radius
    }

    /// The boundaries that it was given. Its report says which of their lines it uses.
    pub fn boundaries(&self) -> Option<&Boundaries> {
        self.sides.boundaries.as_ref()
    }

    /// The name of the scalar that was analysed. A wind has none.
    pub fn scalar_name(&self) -> Option<&str> {
        self.names.scalar.as_deref()
    }

    /// The names of the covariates, in the order in which a query gives them.
    pub fn covariate_names(&self) -> &[String] {
        &self.names.covariates
    }

    /// Replaces the warnings, for a caller that made the observations itself.
    pub(crate) fn set_warnings(&mut self, warnings: impl Iterator<Item = AnalysisWarning>) {
        self.report.warnings = warnings.fold(0, |mask, warning| mask | warning as u32);
    }

    /// What the calibration makes of the covariance at a probe, in one patch.
    pub(super) fn correction(&self, local: &Neighbourhood, probe: &Probe) -> Option<Correction> {
        Some(self.calibration.as_ref()?.at(
            local,
            &self.activities[local.index],
            &self.extent,
            probe,
        ))
    }

    /// Checks that queries have a level, and a time, just if the observations had them.
    pub fn expect_coordinates(&self, level: bool, time: bool) -> Result<()> {
        self.dimensions.expect([level, time])
    }
}
