//! Predictions, and how far they are from data.

use std::ops::Range;

use nalgebra::Vector2;

use crate::error::Result;
use crate::fit::Data;
use crate::memory;
use crate::numerics::cholesky::add_scaled;
use crate::parallel::{Execution, Team, rows_per_task};
use crate::sphere::{Frame, Point};
use crate::warp::Warp;

/// Weighted means of the errors of predictions.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Score {
    /// The mean of |y - prediction|², from 0 to 4.
    pub squared_error: f64,
    /// The mean angle between y and the prediction, in degrees.
    pub angular_error: f64,
}

/// A map from the sphere to the sphere: a model or a warp.
pub trait Predictor: Sync {
    /// Replaces each point with its prediction, on this thread and without allocating.
    fn predict(&self, points: &mut [Point]);

    /// Rough nanoseconds to predict one point, for [`Execution::for_each_block`].
    fn cost(&self) -> f64;

    /// The errors on any data.
    fn score(&self, data: &Data, execution: &Execution) -> Result<Score> {
        let errors = |y: Point, z: Point| [(*y - *z).norm_squared(), y.angle_to(z).to_degrees()];
        let [squared_error, angular_error] = means(self, data, errors, &execution.team())?;
        Ok(Score { squared_error, angular_error })
    }

    /// For each row that was given, the tangent from the prediction to the response, as eastward and
    /// northward radians. It is NaN for a row that was left out, or where the two are antipodes.
    fn residuals(&self, data: &Data, execution: &Execution) -> Result<Vec<[f64; 2]>> {
        let mut residuals = memory::filled([0.0; 2], data.used())?;
        execution.team().blocks(&mut residuals, self.cost() + 50.0, |first, block| {
            let predictions = predictions(self, data, first..first + block.len());
            for ((residual, z), &y) in block.iter_mut().zip(predictions).zip(&data.y[first..]) {
                *residual = z.log(y).map_or([f64::NAN; 2], |r| Frame::from(z).components(r));
            }
        })?;
        data.by_row(residuals, [f64::NAN; 2])
    }
}

impl Predictor for Warp {
    fn predict(&self, points: &mut [Point]) {
        self.apply(points);
    }

    fn cost(&self) -> f64 {
        self.cost()
    }
}

/// The prediction at each point.
pub(crate) fn images(map: &impl Predictor, points: &[Point], team: &Team) -> Result<Vec<Point>> {
    let mut images = memory::copy(points)?;
    let (cost, size) = (points.len() as f64 * map.cost(), rows_per_task(map.cost()));
    team.run_tracked(cost, images.chunks_mut(size), |block, _| {
        map.predict(block);
        Ok(())
    })?;
    Ok(images)
}

fn predictions(map: &(impl Predictor + ?Sized), data: &Data, pairs: Range<usize>) -> Vec<Point> {
    let mut points = data.x[pairs].to_vec();
    map.predict(&mut points);
    points
}

/// The weighted means of functions of the response and its prediction.
pub(crate) fn means<const N: usize>(
    map: &(impl Predictor + ?Sized),
    data: &Data,
    terms: impl Fn(Point, Point) -> [f64; N] + Sync,
    team: &Team,
) -> Result<[f64; N]> {
    let cost = map.cost() + 10.0;
    let parts = team.partial(data.used(), cost, |pairs, team| {
        let (mut sums, size) = ([0.0; N], rows_per_task(cost));
        for start in pairs.clone().step_by(size) {
            team.poll()?;
            for (i, z) in (start..).zip(predictions(map, data, start..pairs.end.min(start + size)))
            {
                add_scaled(&mut sums, data.weight(i), &terms(data.y[i], z));
            }
        }
        Ok(sums)
    })?;
    Ok(std::array::from_fn(|term| {
        parts.iter().map(|sums| sums[term]).sum::<f64>() / data.used() as f64
    }))
}

/// The tangent from a frame's point towards another, as long as the chord between them.
#[inline]
pub(crate) fn chord(frame: &Frame, to: Point) -> Vector2<f64> {
    let difference = *to - *frame.point;
    let direction = Vector2::from(frame.components(difference)).try_normalize(0.0);
    direction.unwrap_or(Vector2::x()) * difference.norm()
}

/// Each pair's |y - prediction|² times its weight, and by the shape of any stated error.
pub(crate) fn squares(
    map: &(impl Predictor + ?Sized),
    data: &Data,
    team: &Team,
) -> Result<Vec<f64>> {
    let mut squares = memory::zeros(data.used())?;
    team.blocks(&mut squares, map.cost() + 30.0, |first, block| {
        let predictions = predictions(map, data, first..first + block.len());
        for ((pair, z), slot) in (first..).zip(predictions).zip(block) {
            *slot = square(data, pair, z);
        }
    })?;
    Ok(squares)
}

/// That of one pair, for its prediction z.
#[inline]
pub(crate) fn square(data: &Data, pair: usize, z: Point) -> f64 {
    if data.stated_variance().is_none() {
        return data.weight(pair) * (*data.y[pair] - *z).norm_squared();
    }
    let frame = Frame::from(z);
    (data.whitening(pair, &frame) * chord(&frame, data.y[pair])).norm_squared()
}

/// The weighted mean of |y - prediction|².
pub(crate) fn squared_error(map: &impl Predictor, data: &Data, team: &Team) -> Result<f64> {
    Ok(means(map, data, |y, z| [(*y - *z).norm_squared()], team)?[0])
}
