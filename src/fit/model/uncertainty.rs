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

debug_summary!(Uncertainty<'_>);

impl Model {
    /// The uncertainty of a parametric or an automatic model. The first call on an automatic one may
    /// invert a matrix of the size of its basis, which the model then keeps. `variance` is how a
    /// parametric model's covariance is estimated.
    pub fn uncertainty(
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
    /// Rough nanoseconds for one point, for [`Execution::for_each_block`]. It is `None` if many points
    /// are best given in one call, as they are to a model that follows an analysis.
    pub fn cost(&self) -> Option<f64> {
        self.posterior.cost()
    }

    /// Writes the covariance of the prediction from each frame's point, in square radians, in the
    /// east-north frame at the prediction. With a `travel`, it is that of (u, v) in the given frame, in
    /// the squared units of velocity.
    ///
    /// If it has a [cost](Self::cost), it runs on this thread. An automatic model of one harmonic
    /// field then does not allocate.
    pub fn covariances(
        &self,
        starts: &[Frame],
        travel: Option<Travel>,
        target: Target,
        out: &mut [Covariance],
        execution: &Execution,
    ) -> Result<()> {
        assert_eq!(starts.len(), out.len(), "each point needs a place for its covariance");
        let mut rows = starts.iter().zip(out);
        let mut write = |end, covariance: Matrix2<f64>| {
            let Some((start, slot)) = rows.next() else { return };
            *slot = travel.map_or(covariance.into(), |t| of_velocity(start, t, end, covariance));
        };
        let mut solve = |points: &[Point]| {
            self.posterior.covariances(points, target, self.variance, execution, &mut write)
        };
        if self.cost().is_none() {
            return solve(&memory::collect(starts.iter().map(|start| start.point))?);
        }
        starts.chunks(BLOCK).try_for_each(|block| {
            let point = |i: usize| block.get(i).map_or(Point::MISSING, |start| start.point);
            solve(&std::array::from_fn::<_, BLOCK, _>(point)[..block.len()])
        })
    }
}

/// Carries the covariance of an end point back to the velocity that leads there.
fn of_velocity(start: &Frame, travel: Travel, end: Point, covariance: Matrix2<f64>) -> Covariance {
    travel.velocity_derivative(start, end).map_or(Covariance::MISSING, |derivative| {
        let derivative = derivative * Frame::from(end).axes;
        (derivative * covariance * derivative.transpose()).into()
    })
}
