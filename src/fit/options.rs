//! The settings that the estimators share.

use super::Choices;
use crate::analysis::Settings;
use crate::error::{Result, argument, ensure, positive};
use crate::limits::{MAX_ITERATIONS, MAX_TUNING_FITS, check_degree, check_weight};
use crate::numerics::stopping::Stopping;
use crate::parallel::Execution;
use crate::warp::{Penalty, Warp};

/// How the paper's objective is maximised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Solver {
    /// Damped Gauss-Newton steps. A fit usually takes 3 to 15.
    #[default]
    GaussNewton = 0,
    /// The paper's gradient ascent, with the exact gradient. A step is halved if it would not raise
    /// the objective or could not be certified. A fit takes hundreds or thousands.
    GradientAscent = 1,
}

/// How the covariance of a parametric model's parameters is estimated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Variance {
    /// From the model: stated errors at face value, or else a noise that the residuals give.
    #[default]
    Model = 0,
    /// The same, with stated errors scaled so that chi-square for each degree of freedom is 1.
    Rescaled = 1,
    /// From each row's own residual. It holds even if the weights or the stated errors are wrong.
    Sandwich = 2,
    /// From a model of noise that is partly shared between neighbours, as a network's common mode or a
    /// slow strain is. Stated errors are rescaled.
    Spatial = 3,
}

/// Settings for a fit. An estimator ignores those that do not concern it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Threads, progress and cancellation.
    pub execution: Execution,
    /// The solver of the paper's estimator.
    pub solver: Solver,
    /// The penalty of the paper's estimator.
    pub penalty: Penalty,
    /// Where the paper's estimator starts, in place of the best rotation.
    pub start: Option<Warp>,
    /// What the automatic estimator must take as given.
    pub choices: Choices,
    /// Whether the parametric and the automatic fits leave out the rows that the others contradict.
    /// The other estimators refuse it.
    pub resistant: bool,
    /// Whether a fit starts from the best reflection, in place of the best rotation.
    pub reflection: bool,
    /// How a test estimates the covariance of the parameters. Only with the default does the automatic
    /// estimator keep its noise at least as large as the stated errors, or any fit warn that they are
    /// too small.
    pub variance: Variance,
    pub(crate) second_order: Vec<f64>,
    /// Those of the analysis that a [reused](super::Model::lend_choices) model follows.
    pub(super) analysis_settings: Settings,
    pub(super) step_size: Option<f64>,
    pub(super) max_iterations: Option<usize>,
    pub(super) tolerance: Option<f64>,
    pub(crate) max_degree: Option<usize>,
}

impl Options {
    /// Adds the second-order roughness to the paper's objective, with a weight of its own. A tuned fit
    /// chooses among several. With none, which is the default, it is left out.
    pub fn set_second_order(&mut self, lambdas: &[f64]) -> Result<()> {
        let count = lambdas.len();
        ensure!(
            count <= MAX_TUNING_FITS,
            LimitExceeded,
            "{count} weights are too many to try; the limit is {MAX_TUNING_FITS}"
        );
        let checked = lambdas.iter().map(|&weight| check_weight("the second-order weight", weight));
        self.second_order = checked.collect::<Result<_>>()?;
        Ok(())
    }

    /// Sets the step size δ of gradient ascent. The default is 1.
    pub fn set_step_size(&mut self, step_size: f64) -> Result<()> {
        self.step_size = Some(positive("the step size", step_size)?);
        Ok(())
    }

    /// Sets the most steps that a fit takes. The default is 100, or 1000 for gradient ascent and
    /// the automatic estimator.
    pub fn set_max_iterations(&mut self, iterations: u32) -> Result<()> {
        ensure!(
            iterations <= MAX_ITERATIONS,
            LimitExceeded,
            "the iteration limit is {iterations}; it may be at most {MAX_ITERATIONS}"
        );
        self.max_iterations = Some(iterations as usize);
        Ok(())
    }

    /// Ends a fit when a step would gain less than this fraction of the loss. The default is 1e-5
    /// for Gauss-Newton, 1e-7 for gradient ascent, 1e-4 for the automatic estimator and
    /// 1e-12 for the parametric models.
    pub fn set_tolerance(&mut self, tolerance: f64) -> Result<()> {
        let holds = (0.0..1.0).contains(&tolerance);
        self.tolerance =
            Some(argument("the tolerance", tolerance, holds, "be at least 0 and below 1")?);
        Ok(())
    }

    /// Sets the highest degree that the automatic estimator may choose, and so keeps it to one harmonic
    /// field. By default that field may have degree 32, and an analysis is used where it does better.
    pub fn set_max_degree(&mut self, degree: u32) -> Result<()> {
        self.max_degree = Some(check_degree(degree)?);
        Ok(())
    }

    /// The highest degree of the harmonic estimator. Its time grows as the sixth power, and at 32 it is seconds.
    pub(super) fn highest_degree(&self) -> usize {
        self.max_degree.unwrap_or(32)
    }

    /// Fails if an estimator that cannot resist outliers is asked to.
    pub(crate) fn refuse_resistance(&self, estimator: &str) -> Result<()> {
        ensure!(
            !self.resistant,
            InvalidArgument,
            "{estimator} has no resistant form; give weight 0 to the rows that a resistant \
             automatic fit doubts"
        );
        Ok(())
    }

    /// The stopping rule, with a solver's defaults where none were set.
    pub(crate) fn stopping(&self, max_iterations: usize, tolerance: f64) -> Stopping {
        Stopping {
            max_iterations: self.max_iterations.unwrap_or(max_iterations),
            tolerance: self.tolerance.unwrap_or(tolerance),
        }
    }
}
