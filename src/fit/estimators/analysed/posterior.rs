//! The uncertainty of a warp that follows an analysis: the analysis's own, and what the warp misses.

use nalgebra::{Matrix2, Vector2};

use super::follow::Follower;
use crate::analysis::{Analysis, AnalysisArray, Location, Section};
use crate::error::{Result, ensure, fail};
use crate::fit::Data;
use crate::fit::estimators::chart::Chart;
use crate::flow::Quantity;
use crate::limits::MAX_FIELD_DEGREE;
use crate::parallel::Execution;
use crate::sphere::{Frame, Place, Point, Target, Travel, Vector, Velocity};
use crate::warp::{Jet, Warp};
use crate::{flow, memory};

/// A miss is measured at no more points than this, which gives it to a few percent.
pub(super) const MAX_CHECKS: usize = 2048;

pub(crate) struct Posterior {
    pub(super) analysis: Analysis,
    pub(super) chart: Chart,
    /// See [`Follower`].
    pub(super) checks: Vec<Point>,
    pub(super) allowed_miss: f64,
}

impl Posterior {
    /// Rough nanoseconds for the covariance at one point.
    pub const COST: f64 = 1e5;

    /// The allowed miss and then the checks.
    pub fn numbers(&self) -> Vec<f64> {
        [self.allowed_miss].into_iter().chain(self.checks.iter().flat_map(|p| p.xyz())).collect()
    }

    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    /// Reads what [`Self::numbers`] gave.
    pub fn restore(warp: &Warp, analysis: Analysis, numbers: &[f64]) -> Result<Self> {
        analysis.expect_coordinates(false, false)?;
        let (Some((chart, _)), [allowed_miss, rest @ ..]) = (Chart::of(warp), numbers) else {
            fail!(BadFormat, "the model's warp or posterior is empty");
        };
        let (checks, leftover) = rest.as_chunks::<3>();
        let checks: Vec<_> = checks.iter().map(|&xyz| Point::from_unit(xyz.into())).collect();
        ensure!(
            leftover.is_empty()
                && (1..=MAX_CHECKS).contains(&checks.len())
                && checks.iter().all(|point| (point.norm() - 1.0).abs() < 1e-12)
                && (0.0..=1.0).contains(allowed_miss)
                && analysis.radius() == 1.0,
            BadFormat,
            "the model's posterior is incomplete or out of range"
        );
        Ok(Self { analysis, chart, checks, allowed_miss: *allowed_miss })
    }

    /// Each point's image under the model's warp, and its covariance in the east-north frame there.
    pub fn covariances(
        &self,
        warp: &Warp,
        points: &[Point],
        target: Target,
        execution: &Execution,
    ) -> Result<Vec<(Point, Matrix2<f64>)>> {
        let (mut starts, mut ends) = (memory::copy(points)?, memory::copy(points)?);
        self.chart.base.apply(&mut starts);
        execution
            .part(0.0, 0.1)
            .for_each_block(&mut ends, warp.cost(), |block| warp.apply(block))?;
        let means = displacements(&self.analysis, &starts, &execution.part(0.1, 0.3))?;
        let covariances =
            self.analysis.covariances(&locations(&starts)?, target, &execution.part(0.3, 1.0))?;
        let unit_time = Travel::new(1.0, 1.0)?;
        memory::collect((0..points.len()).map(|i| {
            let (start, end) = (frame_of(starts[i]), Frame::from(ends[i]));
            // The derivative of the exponential map is the inverse of that of the logarithm.
            let carry = unit_time.velocity_derivative(&start, end.point).map(|d| d * end.axes);
            let carry = carry.and_then(|d| d.try_inverse()).unwrap_or_else(Matrix2::identity);
            let missed = end.point.log(starts[i].exp(means[i])).unwrap_or_default();
            let missed = Vector2::from(end.components(missed));
            let own = carry * covariances[i].matrix() * carry.transpose();
            (end.point, own + missed * missed.transpose())
        }))
    }

    /// At each frame, the standard error of a derivative of the displacement, and the frame's east and
    /// north in the axes of that derivative.
    pub fn errors_of(
        &self,
        quantity: Quantity,
        frames: &[Frame],
        execution: &Execution,
    ) -> Result<Vec<(f64, Matrix2<f64>)>> {
        let mut jets = memory::collect(frames.iter().map(|&frame| Jet::from(frame)))?;
        self.chart.base.push(&mut jets);
        let starts = locations(&memory::collect(jets.iter().map(|jet| jet.point))?)?;
        let errors = self.analysis.standard_errors(quantity, &starts, execution)?;
        memory::collect(errors.into_iter().zip(jets.iter().map(Jet::jacobian)))
    }

    pub fn draw(&self, seed: u64, execution: &Execution) -> Result<Warp> {
        let (section, options) = (Section::default(), flow::Options::default());
        let wind = self.analysis.draw(seed, &section, &options, &execution.part(0.0, 0.8))?;
        let execution = execution.part(0.8, 0.8);
        let displacement = |points: &[Point]| {
            let places = memory::collect(points.iter().map(|&point| Place::from(point)))?;
            tangents(points, wind.velocity(&places, 0.0, &execution)?)
        };
        let (Self { chart, checks, .. }, team) = (self, &execution.team());
        let follower = Follower {
            chart,
            displacement: &displacement,
            detail: &[],
            checks,
            allowed_miss: self.allowed_miss,
            // A draw is rougher than the mean, but a flow is cheap to sample.
            highest_degree: (2 * wind.degree()).min(MAX_FIELD_DEGREE as usize),
            team,
        };
        match follower.run()? {
            Some(followed) => Ok(followed.warp),
            None => fail!(
                LimitExceeded,
                "the model is so uncertain that a draw folds the sphere; if the data are \
                 velocities, use a shorter duration"
            ),
        }
    }

    /// The analysis's standardised residuals, carried to each pair's prediction.
    pub fn loo_residuals(
        &self,
        warp: &Warp,
        data: &Data,
        execution: &Execution,
    ) -> Result<Vec<[f64; 2]>> {
        let column =
            |key| self.analysis.report().array(key).filter(|column| column.len() == data.used());
        let (Some(east), Some(north)) =
            (column(AnalysisArray::StandardizedU), column(AnalysisArray::StandardizedV))
        else {
            fail!(Unavailable, "the model was saved without its leave-one-out residuals");
        };
        let (mut starts, mut ends) = (memory::copy(&data.x)?, memory::copy(&data.x)?);
        self.chart.base.apply(&mut starts);
        execution.for_each_block(&mut ends, warp.cost(), |block| warp.apply(block))?;
        memory::collect((0..data.used()).map(|i| {
            let residual = frame_of(starts[i]).vector(east[i], north[i]);
            Frame::from(ends[i]).components(starts[i].transport(residual, ends[i]))
        }))
    }
}

/// The frame in which the analysis takes and gives components at a point.
pub(super) fn frame_of(point: Point) -> Frame {
    Place::from(point).frame()
}

/// The analysed displacement at each point.
pub(super) fn displacements(
    analysis: &Analysis,
    points: &[Point],
    execution: &Execution,
) -> Result<Vec<Vector>> {
    tangents(points, analysis.velocities(&locations(points)?, execution)?)
}

fn locations(points: &[Point]) -> Result<Vec<Location>> {
    memory::collect(points.iter().map(|&point| Place::from(point).into()))
}

fn tangents(points: &[Point], velocities: Vec<Velocity>) -> Result<Vec<Vector>> {
    memory::collect(
        points.iter().zip(velocities).map(|(&p, Velocity { u, v })| frame_of(p).vector(u, v)),
    )
}
