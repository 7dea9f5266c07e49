//! What a model knows of its own errors.
//!
//! Each kind of model that has uncertainty implements these traits beside its estimator. All that
//! follows from them, such as regions, strain and diagnostics, is written once.

use nalgebra::{Matrix2, Matrix4};

use crate::analysis::Settings;
use crate::error::Result;
use crate::fit::{Choices, Data, Report, Variance};
use crate::parallel::{Execution, Team};
use crate::sphere::{Frame, Point, Target};
use crate::warp::Warp;

/// The most points in a call for covariances that allocates nothing.
pub(crate) const BLOCK: usize = 32;

/// The distribution of the true map, given the data. Only a parametric model has a choice of `variance`.
pub(crate) trait Posterior: Send + Sync {
    /// Does the work that all points share, and fails if the model can give no covariances.
    fn prepare(&self, variance: Variance, team: &Team) -> Result<()>;

    /// Rough nanoseconds for the covariance at one point, in blocks of at most [`BLOCK`]. It is `None`
    /// if neighbours share so much work that all the points should be given at once.
    fn cost(&self) -> Option<f64>;

    /// Calls `visit` with each point's image, and its covariance in the east-north frame there.
    fn covariances(
        &self,
        points: &[Point],
        target: Target,
        variance: Variance,
        execution: &Execution,
        visit: &mut dyn FnMut(Point, Matrix2<f64>),
    ) -> Result<()>;

    /// The covariance of the [strain and the turn](super::tensor::Tensor) in each frame.
    fn strain_covariances(
        &self,
        frames: &[Frame],
        variance: Variance,
        execution: &Execution,
    ) -> Result<Vec<Matrix4<f64>>>;
}

/// What the posterior of an automatic model can do besides.
pub(crate) trait AutomaticPosterior: Posterior {
    fn draw(&self, seed: u64, execution: &Execution) -> Result<Warp>;

    /// Each training pair's standardised leave-one-out residual, east and north at its prediction.
    fn loo_residuals(&self, data: &Data, execution: &Execution) -> Result<Vec<[f64; 2]>>;

    /// The settings of the analysis that it follows, if it follows one.
    fn analysis_settings(&self) -> Option<&Settings> {
        None
    }

    /// The tags and the numbers of its saved form, which holds the fingerprint of the data too.
    fn records(&self, fingerprint: [f64; 2]) -> Result<Vec<(u32, Vec<f64>)>>;
}

/// What an automatic model keeps beside its warp.
pub(crate) struct Automatic {
    pub choices: Choices,
    /// The fingerprint of the training data, by which they are recognised later.
    pub fingerprint: [f64; 2],
    pub posterior: Box<dyn AutomaticPosterior>,
}

impl Automatic {
    pub fn was_fitted_to(&self, data: &Data) -> bool {
        let ([rows, sum], [given_rows, given_sum]) = (self.fingerprint, data.fingerprint());
        rows == given_rows && (sum - given_sum).abs() <= 1e-10 * sum
    }
}

/// What each of the automatic estimators gives.
pub(crate) struct AutomaticFit {
    pub warp: Warp,
    pub choices: Choices,
    pub posterior: Box<dyn AutomaticPosterior>,
    /// It lacks what follows from the warp and the data alone.
    pub report: Report,
    /// The mean squared leave-one-out error.
    pub error: f64,
}
