//! What the posterior gives a user: covariances, draws and leave-one-out residuals.

use nalgebra::{Matrix2, Matrix3, Vector2};

use super::flow::{Flow, Linearization, Path};
use super::linear::{Observation, roots};
use super::posterior::Posterior;
use super::refine::certify;
use crate::error::{Result, ensure};
use crate::fit::{Data, Model};
use crate::harmonics::{self, Field, Spread, project_vectors};
use crate::linalg::add_scaled;
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::simulate::Random;
use crate::sphere::{Covariance, Frame, Point, Travel, Vector};
use crate::warp::Warp;

/// What a covariance is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Target {
    /// The fitted mean: where the true map takes the point.
    Mean = 0,
    /// A new observation of average weight, which adds the noise.
    Observation = 1,
}

/// The covariances of a model's predictions.
#[derive(Clone, Copy)]
pub struct Uncertainty<'a> {
    posterior: &'a Posterior,
    spread: &'a Spread,
}

impl std::fmt::Debug for Uncertainty<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Uncertainty").finish_non_exhaustive()
    }
}

impl Model {
    /// The uncertainty of an automatic model. The first call on a model inverts a matrix of the size
    /// of its basis, which the model then keeps.
    pub fn uncertainty(&self, execution: &Execution) -> Result<Uncertainty<'_>> {
        let posterior = self.posterior()?;
        Ok(Uncertainty { posterior, spread: posterior.spread(&execution.team())? })
    }

    /// One certified warp from the posterior of an automatic model. Each seed gives another. A draw
    /// that would need more than 64 steps is shrunk towards the base until it does not.
    pub fn draw(&self, seed: u64, execution: &Execution) -> Result<Warp> {
        let (posterior, team) = (self.posterior()?, execution.team());
        let Flow { lens, step, steps } = &posterior.flow;
        let (mut random, roots) = (Random::for_purpose(seed, "draw"), roots(&posterior.variances));
        let mut whitened: Vec<f64> = roots.iter().map(|_| random.normal()).collect();
        posterior.factor(&team)?.solve_upper(&mut whitened);
        let deviation = (posterior.noise() / posterior.unit).sqrt();
        let terms = step.coefficients().iter().zip(whitened).zip(roots);
        let field = terms.map(|((mean, nu), root)| mean * *steps as f64 + deviation * root * nu);
        lens.around(&certify(Field::fold(field.collect()), *steps, &team)?.1)
    }

    /// For each row of an automatic model's own training data, its leave-one-out residual in the
    /// linearised fit, standardised: east and north are independent and standard normal if the
    /// model holds. It is NaN for a row that was left out, or is interpolated to within rounding.
    pub fn loo_residuals(&self, data: &Data, execution: &Execution) -> Result<Vec<[f64; 2]>> {
        let (posterior, team) = (self.posterior()?, execution.team());
        ensure!(
            posterior.was_fitted_to(data),
            InvalidArgument,
            "leave-one-out residuals need the data, with the weights, that the model was fitted to"
        );
        let uncertainty = Uncertainty { posterior, spread: posterior.spread(&team)? };
        let remainder = remaining_step(posterior, data, &team)?;
        let mut residuals = memory::filled([0.0; 2], data.used())?;
        let visit = |first: usize, paths: &[Path], slots: &mut [[f64; 2]]| {
            let mut steps = [Vector::zeros(); Flow::BLOCK];
            remainder.evaluate(&sites(paths), &mut steps);
            for (j, spread) in uncertainty.spreads(paths).enumerate() {
                let (path, i) = (&paths[j], first + j);
                // With the row's block H of the hat matrix, the answer is (I - H)^(-1/2) r / σ. It is
                // found in the site's frame, and turned as M turns that frame.
                let weight = data.weight(i) * path.gain();
                let residual =
                    path.site.matrix().transpose() * (path.correction(data.y[i]) - steps[j]);
                let whiten = map_eigenvalues(spread * (weight / posterior.unit), |leverage| {
                    if leverage < 1.0 - 1e-10 { (1.0 - leverage).sqrt().recip() } else { f64::NAN }
                });
                let m = path.end.jacobian();
                let turn = Vector2::new(m.m11 + m.m22, m.m21 - m.m12).normalize();
                let turn = Matrix2::new(turn.x, -turn.y, turn.y, turn.x);
                slots[j] = (turn * whiten * residual * (weight / posterior.noise()).sqrt()).into();
            }
        };
        posterior.flow.for_each_path(data, &mut residuals, visit, &team)?;
        data.by_row(residuals, [f64::NAN; 2])
    }
}

/// The linear model's own mean, less the fitted field. The two differ by little, but leaving a row
/// out magnifies that little by the row's leverage.
fn remaining_step(posterior: &Posterior, data: &Data, team: &Team) -> Result<Field> {
    let (flow, distinct) = (&posterior.flow, data.without_copies()?);
    let Linearization { observations, unit, .. } =
        flow.linearize(distinct.as_ref().unwrap_or(data), team)?;
    let row = |i: usize| {
        let Observation { point, vector, weight } = observations[i];
        (point, vector * (weight * unit / posterior.unit))
    };
    let roots = roots(&posterior.variances);
    let times_roots =
        |vector: &mut [f64]| vector.iter_mut().zip(&roots).for_each(|(v, root)| *v *= root);
    let mut mean = project_vectors(flow.step.degree(), observations.len(), row, team)?;
    times_roots(&mut mean);
    posterior.factor(team)?.solve(&mut mean);
    times_roots(&mut mean);
    add_scaled(&mut mean, -(flow.steps as f64), flow.step.coefficients());
    Ok(Field::fold(mean))
}

/// The sites of a block of paths, with missing points after them.
fn sites(paths: &[Path]) -> [Point; Flow::BLOCK] {
    std::array::from_fn(|i| paths.get(i).map_or(Point::MISSING, |path| path.site.point))
}

impl Uncertainty<'_> {
    /// Rough nanoseconds for one point, for [`Execution::for_each_block`].
    pub fn cost(&self) -> f64 {
        self.posterior.flow.cost()
            + 2.0 * harmonics::cost(2 * self.posterior.variances.degree() + 2)
    }

    /// Writes the covariance of each point's prediction, in square radians, in the east-north frame
    /// at the prediction. It runs on this thread and does not allocate.
    pub fn covariances(&self, points: &[Point], target: Target, out: &mut [Covariance]) {
        self.for_each(points.iter().copied(), target, out, |_, _, covariance| covariance.into());
    }

    /// Writes the covariance of (u, v) at each place, in the squared units of velocity.
    pub fn velocity_covariances(
        &self,
        starts: &[Frame],
        travel: Travel,
        target: Target,
        out: &mut [Covariance],
    ) {
        self.for_each(
            starts.iter().map(|start| start.point),
            target,
            out,
            |index, end, covariance| {
                travel.velocity_derivative(&starts[index], end).map_or(
                    Covariance::MISSING,
                    |derivative| {
                        let derivative = derivative * Frame::from(end).axes;
                        (derivative * covariance * derivative.transpose()).into()
                    },
                )
            },
        );
    }

    fn for_each(
        &self,
        mut points: impl ExactSizeIterator<Item = Point>,
        target: Target,
        out: &mut [Covariance],
        convert: impl Fn(usize, Point, Matrix2<f64>) -> Covariance,
    ) {
        assert_eq!(points.len(), out.len(), "each point needs a place for its covariance");
        let noise = self.posterior.noise();
        let added = Matrix2::identity() * if target == Target::Observation { noise } else { 0.0 };
        for (first, slots) in (0..).step_by(Flow::BLOCK).zip(out.chunks_mut(Flow::BLOCK)) {
            let block: [Point; Flow::BLOCK] =
                std::array::from_fn(|_| points.next().unwrap_or(Point::MISSING));
            let paths = &self.posterior.flow.trace(&block[..slots.len()])[..slots.len()];
            for (((index, path), spread), slot) in
                (first..).zip(paths).zip(self.spreads(paths)).zip(slots)
            {
                let m = path.end.jacobian();
                let covariance = m * spread * m.transpose() * (noise / self.posterior.unit) + added;
                *slot = convert(index, path.end.point, covariance);
            }
        }
    }

    /// The covariance of V at each path's site, over s², in the site's frame.
    fn spreads(&self, paths: &[Path]) -> impl Iterator<Item = Matrix2<f64>> {
        let mut tensors = [Matrix3::zeros(); Flow::BLOCK];
        self.spread.evaluate(&sites(paths)[..paths.len()], &mut tensors[..paths.len()]);
        paths.iter().zip(tensors).map(|(path, tensor)| {
            // Rounding is relative to the largest variance anywhere, and could make a tiny one negative.
            map_eigenvalues(path.site.matrix().transpose() * tensor * path.site.matrix(), f64::abs)
        })
    }
}

/// A function of a symmetric matrix, by linear interpolation between its eigenvalues.
fn map_eigenvalues(matrix: Matrix2<f64>, f: impl Fn(f64) -> f64) -> Matrix2<f64> {
    let mean = matrix.trace() / 2.0;
    let traceless = matrix.symmetric_part() - Matrix2::identity() * mean;
    let gap = (traceless.norm_squared() / 2.0).sqrt();
    let (high, low) = (f(mean + gap), f(mean - gap));
    Matrix2::identity() * ((high + low) / 2.0)
        + traceless * ((high - low) / (2.0 * gap).max(f64::MIN_POSITIVE))
}
