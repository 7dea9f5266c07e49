//! The uncertainty of a warp that follows an analysis: the analysis's own, and what the warp misses.

use nalgebra::{Matrix2, Matrix4, Vector2};

use super::follow::Follower;
use crate::analysis::{Analysis, AnalysisArray, Location, Section, Settings};
use crate::archive::{Content, Record, Records, Writer};
use crate::error::{Result, ensure, fail};
use crate::fit::estimators::chart::Chart;
use crate::fit::model::posterior::{AutomaticPosterior, Posterior};
use crate::fit::model::score::images;
use crate::fit::{Data, Variance};
use crate::flow::Quantity;
use crate::limits::MAX_FIELD_DEGREE;
use crate::parallel::{Execution, Team};
use crate::sphere::Tensor;
use crate::sphere::{Frame, Place, Point, Target, Vector, Velocity};
use crate::warp::{Jet, Warp};
use crate::{flow, memory};

/// A miss is measured at no more points than this, which gives it to a few percent.
pub(super) const MAX_CHECKS: usize = 2048;

/// The tag of its own record: the fingerprint, and how the warp follows the analysis.
pub(crate) const FOLLOWING: u32 = 68;

pub(crate) struct AnalysedPosterior {
    pub(super) warp: Warp,
    pub(super) analysis: Analysis,
    pub(super) chart: Chart,
    /// See [`Follower`].
    pub(super) checks: Vec<Point>,
    pub(super) allowed_miss: f64,
}

impl AnalysedPosterior {
    /// Reads a posterior's own record and those of its analysis, and gives the fingerprint too.
    pub fn read(warp: &Warp, numbers: &[f64], records: &[Record]) -> Result<(Self, [f64; 2])> {
        let mut file = Writer::new(Content::Analysis);
        for record in records {
            file.record(record.tag, &memory::collect(record.values())?)?;
        }
        let analysis = Analysis::from_bytes(&file.finish())?;
        analysis.expect_coordinates(false, false)?;
        let (Some((chart, _)), &[rows, sum, allowed_miss, ref rest @ ..]) =
            (Chart::of(warp), numbers)
        else {
            fail!(BadFormat, "the model's warp or posterior is empty");
        };
        let (checks, leftover) = rest.as_chunks::<3>();
        let checks: Vec<_> = checks.iter().map(|&xyz| Point::from_unit(xyz.into())).collect();
        ensure!(
            leftover.is_empty()
                && (1..=MAX_CHECKS).contains(&checks.len())
                && checks.iter().all(|point| (point.norm() - 1.0).abs() < 1e-12)
                && (0.0..=1.0).contains(&allowed_miss)
                && analysis.radius() == 1.0,
            BadFormat,
            "the model's posterior is incomplete or out of range"
        );
        Ok((Self { analysis, warp: warp.clone(), chart, checks, allowed_miss }, [rows, sum]))
    }

    /// Each point after the base, and its image under the warp.
    fn starts_and_ends(&self, points: &[Point], execution: &Execution) -> Result<[Vec<Point>; 2]> {
        let mut starts = memory::copy(points)?;
        self.chart.base.apply(&mut starts);
        Ok([starts, images(&self.warp, points, &execution.team())?])
    }
}

impl Posterior for AnalysedPosterior {
    fn prepare(&self, _: Variance, _: &Team) -> Result<()> {
        Ok(())
    }

    fn cost(&self) -> Option<f64> {
        None
    }

    fn covariances(
        &self,
        points: &[Point],
        target: Target,
        _: Variance,
        execution: &Execution,
        visit: &mut dyn FnMut(Point, Matrix2<f64>),
    ) -> Result<()> {
        let [starts, ends] = self.starts_and_ends(points, &execution.part(0.0, 0.1))?;
        let means = displacements(&self.analysis, &starts, &execution.part(0.1, 0.3))?;
        let covariances =
            self.analysis.covariances(&locations(&starts)?, target, &execution.part(0.3, 1.0))?;
        for i in 0..points.len() {
            let (start, end) = (frame_of(starts[i]), Frame::from(ends[i]));
            let carry = end.axes.tr_mul(&start.point.exp_derivative(end.point)) * start.axes;
            let missed = end.point.log(starts[i].exp(means[i])).unwrap_or_default();
            let missed = Vector2::from(end.components(missed));
            let own = carry * covariances[i].matrix() * carry.transpose();
            visit(end.point, own + missed * missed.transpose());
        }
        Ok(())
    }

    /// The analysis knows the errors of four combinations of the gradient, which are independent a priori
    /// and are taken to stay so.
    fn strain_covariances(
        &self,
        frames: &[Frame],
        _: Variance,
        execution: &Execution,
    ) -> Result<Vec<Matrix4<f64>>> {
        let quantities = [
            (Quantity::Divergence, Matrix2::identity(), 0.0),
            (Quantity::Stretching, Matrix2::new(1.0, 0.0, 0.0, -1.0), 0.0),
            (Quantity::Shearing, Matrix2::new(0.0, 1.0, 1.0, 0.0), 0.0),
            (Quantity::Vorticity, Matrix2::zeros(), 1.0),
        ];
        let mut jets = memory::collect(frames.iter().map(|&frame| Jet::from(frame)))?;
        self.chart.base.push(&mut jets);
        let starts = locations(&memory::collect(jets.iter().map(|jet| jet.point))?)?;
        let mut sums = memory::filled(Matrix4::zeros(), frames.len())?;
        for (done, (quantity, pattern, turn)) in (0..).map(f64::from).zip(quantities) {
            let part = execution.part(done / 4.0, (done + 1.0) / 4.0);
            let errors = self.analysis.standard_errors(quantity, &starts, &part)?;
            for ((sum, error), jet) in sums.iter_mut().zip(errors).zip(&jets) {
                let strain: Matrix2<f64> = jet.jacobian().transpose() * pattern * jet.jacobian();
                let change = Tensor::new(strain.m11, strain.m12, strain.m22, turn) * (error / 2.0);
                *sum += change * change.transpose();
            }
        }
        Ok(sums)
    }
}

impl AutomaticPosterior for AnalysedPosterior {
    fn analysis_settings(&self) -> Option<&Settings> {
        Some(self.analysis.settings())
    }

    fn draw(&self, seed: u64, execution: &Execution) -> Result<Warp> {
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
    fn loo_residuals(&self, data: &Data, execution: &Execution) -> Result<Vec<[f64; 2]>> {
        let column =
            |key| self.analysis.report().array(key).filter(|column| column.len() == data.used());
        let (Some(east), Some(north)) =
            (column(AnalysisArray::StandardizedU), column(AnalysisArray::StandardizedV))
        else {
            fail!(Unavailable, "the model was saved without its leave-one-out residuals");
        };
        let [starts, ends] = self.starts_and_ends(&data.x, execution)?;
        memory::collect((0..data.used()).map(|i| {
            let residual = frame_of(starts[i]).vector(east[i], north[i]);
            Frame::from(ends[i]).components(starts[i].transport(residual, ends[i]))
        }))
    }

    /// The analysis is saved as the records of its own file.
    fn records(&self, [rows, sum]: [f64; 2]) -> Result<Vec<(u32, Vec<f64>)>> {
        let own = [rows, sum, self.allowed_miss]
            .into_iter()
            .chain(self.checks.iter().flat_map(|p| p.xyz()));
        let (mut records, file) = (vec![(FOLLOWING, own.collect())], self.analysis.to_bytes()?);
        for record in Records::open(&file)?.1 {
            records.push((record.tag, memory::collect(record.values())?));
        }
        Ok(records)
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
