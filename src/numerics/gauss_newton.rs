//! Nonlinear least squares by Gauss-Newton steps, which are halved until they gain (Nocedal and
//! Wright, *Numerical Optimization*, section 10.3).
//!
//! Parameters that the data do not determine stay where they start, since each step is the shortest
//! solution of the normal equations.

use nalgebra::{DMatrix, DVector};

use super::stopping::{Stop, Stopping};
use crate::error::Result;
use crate::parallel::Team;

/// Eigenvalues of the normal equations below this share of the largest are the rounding of their sum.
const UNSEEN: f64 = 1e-13;

/// The most times that a step is halved.
const HALVINGS: i32 = 30;

/// A gradient may leave out small terms, such as how a row's weights turn with its prediction. So a step
/// that fails is no stall if it promised less than this share of the loss.
const SLIGHT_PROMISE: f64 = 1e-6;

/// A sum of squares, as a function of a model of the type T.
pub(crate) trait LeastSquares<T> {
    /// The number of terms in the sum.
    fn rows(&self) -> usize;
    fn mean_square(&self, model: &T, team: &Team) -> Result<f64>;
    fn normal_equations(&self, model: &T, team: &Team) -> Result<NormalEquations>;
    /// The model after a step in its parameters, or `None` if there is no such model. The parameters
    /// are scaled so that the linearisation means nothing beyond a step of 1.
    fn moved(&self, model: &T, step: &[f64]) -> Option<T>;
}

/// `XᵀX step = Xᵀr`, for a design X and residuals r.
pub(crate) struct NormalEquations {
    /// `root rootᵀ` is the pseudo-inverse of XᵀX.
    pub root: DMatrix<f64>,
    /// Whether it is the inverse.
    pub is_regular: bool,
    gradient: DVector<f64>,
}

impl NormalEquations {
    /// Takes XᵀX and Xᵀr.
    pub fn new(gram: DMatrix<f64>, gradient: DVector<f64>) -> Self {
        let eigen = gram.symmetric_eigen();
        let floor = UNSEEN * eigen.eigenvalues.max();
        let scales =
            eigen.eigenvalues.map(|value| if value > floor { value.powf(-0.5) } else { 0.0 });
        let root = eigen.eigenvectors * DMatrix::from_diagonal(&scales);
        Self { root, is_regular: scales.min() > 0.0, gradient }
    }
}

pub(crate) struct Minimum<T> {
    pub model: T,
    /// The mean square at the start and after each step.
    pub errors: Vec<f64>,
    pub stop: Stop,
    /// Whether the data determine every parameter.
    pub unique: bool,
}

impl<T> Minimum<T> {
    /// The same minimum, with its model in another form.
    pub fn try_map<U>(self, convert: impl FnOnce(T) -> Result<U>) -> Result<Minimum<U>> {
        let Self { model, errors, stop, unique } = self;
        Ok(Minimum { model: convert(model)?, errors, stop, unique })
    }
}

pub(crate) fn minimize<T>(
    problem: &impl LeastSquares<T>,
    mut model: T,
    stopping: Stopping,
    team: &Team,
) -> Result<Minimum<T>> {
    let mut errors = vec![problem.mean_square(&model, team)?];
    'steps: loop {
        team.report(1.0 - 0.8f64.powi(errors.len() as i32))?;
        let NormalEquations { root, is_regular, gradient } =
            problem.normal_equations(&model, team)?;
        let (along, loss) = (root.tr_mul(&gradient), errors[errors.len() - 1] / 2.0);
        let (gain, step) = (along.norm_squared() / (2 * problem.rows()) as f64, root * along);
        let stop = if stopping.is_negligible(gain, loss) {
            Stop::Converged
        } else if errors.len() > stopping.max_iterations {
            Stop::IterationLimit
        } else {
            let lengths = (0..HALVINGS).map(|times| 0.5f64.powi(times) / step.amax().max(1.0));
            for length in lengths.take_while(|t| !stopping.is_negligible(2.0 * t * gain, loss)) {
                let Some(trial) = problem.moved(&model, (&step * length).as_slice()) else {
                    continue;
                };
                let error = problem.mean_square(&trial, team)?;
                if error < 2.0 * loss {
                    model = trial;
                    errors.push(error);
                    continue 'steps;
                }
            }
            if gain < SLIGHT_PROMISE * loss { Stop::Converged } else { Stop::Stalled }
        };
        return Ok(Minimum { model, errors, stop, unique: is_regular });
    }
}
