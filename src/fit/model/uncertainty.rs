//! The uncertainty of a model's predictions: covariances and draws.

use nalgebra::Matrix2;

use super::posterior::{BLOCK, Posterior};
use crate::error::Result;
use crate::fit::{Model, Variance};
use crate::memory;
use crate::parallel::Execution;
use crate::sphere::{Covariance, Frame, Point, Target, Travel};
use crate::warp::Warp;

/// The covariances of a model's predictions.
#[derive(Clone, Copy)]
pub struct Uncertainty<'a> {
    posterior: &'a dyn Posterior,
    variance: Variance,
}

impl std::fmt::Debug for Uncertainty<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Uncertainty").finish_non_exhaustive()
    }
}

impl Model {
    /// The uncertainty of a parametric or an automatic model. The first call on an automatic one may
    /// invert a matrix of the size of its basis, which the model then keeps.
    pub fn uncertainty(&self, execution: &Execution) -> Result<Uncertainty<'_>> {
        self.uncertainty_with(Variance::Model, execution)
    }

    /// The same, with a choice of how a parametric model's covariance is estimated.
    pub fn uncertainty_with(
        &self,
        variance: Variance,
        execution: &Execution,
    ) -> Result<Uncertainty<'_>> {
        let posterior = self.posterior()?;
        posterior.prepare(variance, &execution.team())?;
        Ok(Uncertainty { posterior, variance })
    }

    /// One certified warp from the posterior of an automatic model. Each seed gives another. A draw
    /// is never shrunk: one that is too wild to be a warp is an error.
    pub fn draw(&self, seed: u64, execution: &Execution) -> Result<Warp> {
        self.automatic()?.posterior.draw(seed, execution)
    }
}

impl Uncertainty<'_> {
    /// Rough nanoseconds for one point, for [`Execution::for_each_block`].
    pub fn cost(&self) -> f64 {
        /// The cost of a point that is asked for alone, where points could have shared their work.
        const ALONE: f64 = 1e5;

        self.posterior.cost().unwrap_or(ALONE)
    }

    /// Writes the covariance of each point's prediction, in square radians, in the east-north frame
    /// at the prediction. It runs on this thread.
    ///
    /// An automatic model of one harmonic field does not allocate. One that follows an analysis is quickest on many
    /// points at once, and leaves the covariances missing if there is no memory.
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
            |index, end, covariance| of_velocity(&starts[index], travel, end, covariance),
        );
    }

    /// Whether [`Self::all_at_once`] is the way to ask for many points, rather than in small blocks.
    pub(crate) fn wants_all_at_once(&self) -> bool {
        self.posterior.cost().is_none()
    }

    /// The covariances at the points of some frames; or, with a `travel`, those of the velocities.
    pub(crate) fn all_at_once(
        &self,
        starts: &[Frame],
        travel: Option<Travel>,
        target: Target,
        execution: &Execution,
    ) -> Result<Vec<Covariance>> {
        let convert = |index: usize, end, covariance: Matrix2<f64>| match travel {
            Some(travel) => of_velocity(&starts[index], travel, end, covariance),
            None => covariance.into(),
        };
        let mut out = memory::filled(Covariance::MISSING, starts.len())?;
        self.fill(starts.iter().map(|start| start.point), target, &mut out, convert, execution)?;
        Ok(out)
    }

    fn for_each(
        &self,
        points: impl ExactSizeIterator<Item = Point>,
        target: Target,
        out: &mut [Covariance],
        convert: impl Fn(usize, Point, Matrix2<f64>) -> Covariance,
    ) {
        assert_eq!(points.len(), out.len(), "each point needs a place for its covariance");
        if self.fill(points, target, out, convert, &Execution::with_threads(1)).is_err() {
            out.fill(Covariance::MISSING);
        }
    }

    /// `convert` is given a point's index, its prediction, and the covariance there.
    fn fill(
        &self,
        mut points: impl ExactSizeIterator<Item = Point>,
        target: Target,
        out: &mut [Covariance],
        convert: impl Fn(usize, Point, Matrix2<f64>) -> Covariance,
        execution: &Execution,
    ) -> Result<()> {
        let mut slots = out.iter_mut().enumerate();
        let mut write = |end, covariance| {
            if let Some((index, slot)) = slots.next() {
                *slot = convert(index, end, covariance);
            }
        };
        let mut solve = |points: &[Point]| {
            self.posterior.covariances(points, target, self.variance, execution, &mut write)
        };
        if self.wants_all_at_once() {
            return solve(&memory::collect(points)?);
        }
        while points.len() > 0 {
            let count = points.len().min(BLOCK);
            solve(&[(); BLOCK].map(|()| points.next().unwrap_or(Point::MISSING))[..count])?;
        }
        Ok(())
    }
}

/// Carries the covariance of an end point back to the velocity that leads there.
fn of_velocity(start: &Frame, travel: Travel, end: Point, covariance: Matrix2<f64>) -> Covariance {
    travel.velocity_derivative(start, end).map_or(Covariance::MISSING, |derivative| {
        let derivative = derivative * Frame::from(end).axes;
        (derivative * covariance * derivative.transpose()).into()
    })
}
