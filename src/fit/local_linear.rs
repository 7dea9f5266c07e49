//! The local linear smoother of Di Marzio, Panzera and Taylor, which the paper compares with.
//!
//! At a query z it weighs each pair by `exp(k (z·x - 1))`, regresses y on 1 and the two coordinates
//! of log_z(x), and normalises the intercept. It need not be invertible.

use nalgebra::{Matrix2, Matrix3x2, Vector2};

use super::model::Map;
use super::{Data, Model, ModelKind, Options, Predictor, Report, Stop, Value, Warning};
use crate::error::{Result, ensure};
use crate::limits::MAX_SMOOTHER_PAIRS;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Frame, Point, Vector};

/// Each prediction reads every pair. So that a fit stays linear in their number, its training and
/// leave-one-out errors are taken on at most this many, evenly spread through the rows.
const MAX_QUERIES: usize = 2000;

/// A pair whose kernel is below e^-60 of the nearest pair's cannot change a bit of the sums.
const NEGLIGIBLE_EXPONENT: f64 = 60.0;

pub(super) struct Smoother {
    /// The k of the kernel.
    pub bandwidth: f64,
    /// x, y and the weight.
    pub pairs: Vec<(Point, Point, f64)>,
}

/// Fits the smoother with a given k, or with the k that has the least leave-one-out error.
pub fn local_linear(data: &Data, bandwidth: Option<f64>, options: &Options) -> Result<Model> {
    let (team, count) = (options.execution.team(), data.used());
    bandwidth.map(check_bandwidth).transpose()?;
    ensure!(
        count <= MAX_SMOOTHER_PAIRS,
        LimitExceeded,
        "{count} pairs are too many for the local linear smoother; the limit is {MAX_SMOOTHER_PAIRS}"
    );
    team.report(0.0)?;
    let mut smoother = Smoother::new(data, bandwidth.unwrap_or(0.0))?;
    let mut report = Report::new(ModelKind::LocalLinear, Stop::Converged, 0);
    let spread = smoother.spread();
    // Below this, the predictors are one place, to rounding.
    let scattered = spread > 1e-30;
    report.warn_if(!scattered, Warning::NotUnique);
    if bandwidth.is_none() && scattered {
        // A pair that is left out must not be predicted from its own copy.
        let distinct = data.without_copies()?.filter(|distinct| distinct.used() > 1);
        let mut trial = Smoother::new(distinct.as_ref().unwrap_or(data), 0.0)?;
        let (error, at_edge) = trial.choose_bandwidth(spread, &team)?;
        smoother.bandwidth = trial.bandwidth;
        report.validate(error);
        report.warn_if(at_edge, Warning::GridEdge);
    }
    report.set(Value::Bandwidth, smoother.bandwidth);
    report.describe(data, smoother.error(false, &team)?);
    team.report(1.0)?;
    Ok(Model { map: Map::Smoother(smoother), report })
}

pub(super) fn check_bandwidth(bandwidth: f64) -> Result<f64> {
    ensure!(
        bandwidth >= 0.0 && bandwidth.is_finite(),
        InvalidArgument,
        "the bandwidth k is {bandwidth:?}; it must be finite and not negative"
    );
    Ok(bandwidth)
}

impl Smoother {
    fn new(data: &Data, bandwidth: f64) -> Result<Self> {
        let pairs = (0..data.used()).map(|i| (data.x[i], data.y[i], data.weight(i)));
        Ok(Self { bandwidth, pairs: memory::collect(pairs)? })
    }

    /// The mean squared distance of the predictors from their mean.
    fn spread(&self) -> f64 {
        let (first, count) = (self.pairs[0].0, self.pairs.len() as f64);
        let offsets = || self.pairs.iter().map(|pair| *pair.0 - *first);
        let mean = offsets().sum::<Vector>() / count;
        offsets().map(|offset| (offset - mean).norm_squared()).sum::<f64>() / count
    }

    /// Scans from a kernel that covers all the data to one that covers a single pair, and refines
    /// the best. Gives its error, and whether it is at an end of the scan.
    fn choose_bandwidth(&mut self, spread: f64, team: &Team) -> Result<(f64, bool)> {
        const REFINEMENTS: usize = 4;
        let (lowest, scans) =
            (0.1 / spread, (100.0 * self.pairs.len() as f64).log(3.0).ceil() as usize);
        let (mut best, mut tried) = ((f64::INFINITY, 0.0), 0);
        let mut consider = |best: &mut (f64, f64), exponent: f64| {
            self.bandwidth = lowest * 3f64.powf(exponent);
            let error = self.error(true, team)?;
            *best = if error < best.0 { (error, exponent) } else { *best };
            tried += 1;
            team.report(tried as f64 / (scans + 2 * REFINEMENTS + 2) as f64)
        };
        for exponent in 0..=scans {
            consider(&mut best, exponent as f64)?;
        }
        let at_edge = best.1 == 0.0 || best.1 == scans as f64;
        for gap in (1..=REFINEMENTS).map(|halvings| 0.5f64.powi(halvings as i32)) {
            let centre = best.1;
            consider(&mut best, centre - gap)?;
            consider(&mut best, centre + gap)?;
        }
        self.bandwidth = lowest * 3f64.powf(best.1);
        Ok((best.0, at_edge))
    }

    /// The mean squared error on the pairs themselves, each left out of its own prediction or not.
    fn error(&self, leave_out: bool, team: &Team) -> Result<f64> {
        let queries = self.pairs.len().min(MAX_QUERIES);
        let terms = team.map(queries, queries as f64 * self.cost(), |query, _| {
            let index = query * self.pairs.len() / queries;
            let (x, y, weight) = self.pairs[index];
            Ok((weight, (*y - *self.at(x, leave_out.then_some(index))).norm_squared()))
        })?;
        let total: f64 = terms.iter().map(|term| term.0).sum();
        Ok(terms.iter().map(|(weight, error)| weight * error).sum::<f64>() / total)
    }

    fn at(&self, z: Point, skipped: Option<usize>) -> Point {
        let pairs = || {
            let kept = self.pairs.iter().enumerate().filter(move |pair| Some(pair.0) != skipped);
            kept.map(|(_, pair)| ((*pair.0 - *z).norm_squared() / 2.0, pair))
        };
        let nearest = pairs().min_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| !z.is_missing());
        let Some((least, &(x0, y0, _))) = nearest else { return Point::MISSING };

        // Sums are taken about the nearest pair, so that they neither underflow nor cancel.
        let frame = Frame::from(z);
        let coordinates = |x: Point| Vector2::from(frame.components(z.log(x).unwrap_or_default()));
        let origin = coordinates(x0);
        let (mut total, mut sum_t, mut sum_y) = (0.0, Vector2::zeros(), Vector::zeros());
        let (mut sum_tt, mut sum_yt) = (Matrix2::zeros(), Matrix3x2::zeros());
        for (gap, &(x, y, weight)) in pairs() {
            let exponent = self.bandwidth * (gap - least);
            if exponent < NEGLIGIBLE_EXPONENT {
                let (w, t, dy) = (weight * (-exponent).exp(), coordinates(x) - origin, *y - *y0);
                (total, sum_t, sum_y) = (total + w, sum_t + t * w, sum_y + dy * w);
                sum_tt += t * w * t.transpose();
                sum_yt += dy * w * t.transpose();
            }
        }
        let (mean_t, mean_y) = (sum_t / total, sum_y / total);
        let spread = sum_tt - sum_t * mean_t.transpose();
        // The ridge takes away the slope across neighbours that lie in a line.
        let inverse = (spread + Matrix2::identity() * (1e-10 * sum_tt.trace())).try_inverse();
        let slope = (sum_yt - sum_y * mean_t.transpose()) * inverse.unwrap_or_default();
        let prediction = Point::along(*y0 + mean_y - slope * (origin + mean_t));
        if prediction.norm() > 0.5 { prediction } else { y0 }
    }
}

impl Predictor for Smoother {
    fn predict(&self, points: &mut [Point]) {
        points.iter_mut().for_each(|point| *point = self.at(*point, None));
    }

    fn cost(&self) -> f64 {
        40.0 * self.pairs.len() as f64
    }
}
