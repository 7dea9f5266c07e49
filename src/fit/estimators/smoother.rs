//! The local linear smoother of Di Marzio, Panzera and Taylor, which the paper compares with.
//!
//! At a query z it weighs each pair by `exp(k (z·x - 1))`, regresses y on 1 and the two coordinates
//! t of log_z(x), and normalises the intercept. It need not be invertible.
//!
//! That regression does not return even the identity exactly, because the sphere is curved. Its error would
//! swamp small moves, such as those of plates in a year. So for those it regresses y - x, and adds z.

use nalgebra::{Matrix2, Matrix3x2, Vector2};

use crate::error::{Result, not_negative};
use crate::fit::{Data, Predictor};
use crate::memory;
use crate::sphere::{Frame, Point, Vector};

/// A pair whose kernel is below e^-60 of the nearest pair's cannot change a bit of the sums.
const NEGLIGIBLE_EXPONENT: f64 = 60.0;

/// Takes away the slope across neighbours that lie in a line, and changes no other.
const RIDGE: f64 = 1e-10;

/// Moves are small if their mean square is under this share of the variance of the predictors. For
/// larger ones the error is small beside the moves, and the smoother stays as it was published.
const SMALL_MOVES: f64 = 1e-3;

pub(crate) struct Smoother {
    /// The k of the kernel.
    pub bandwidth: f64,
    /// x, y and the weight.
    pub pairs: Vec<(Point, Point, f64)>,
    /// Whether it regresses y - x, and not y.
    pub follows_moves: bool,
}

pub(crate) fn check_bandwidth(bandwidth: f64) -> Result<f64> {
    not_negative("the bandwidth k", bandwidth)
}

/// The mean squared distance of the predictors from their mean.
pub(crate) fn variance_of_places(data: &Data) -> f64 {
    let (first, count) = (data.x[0], data.used() as f64);
    let offsets = || data.x.iter().map(|x| **x - *first);
    let mean = offsets().sum::<Vector>() / count;
    offsets().map(|offset| (offset - mean).norm_squared()).sum::<f64>() / count
}

/// The regression at one query, with one bandwidth.
pub(crate) struct Kernel {
    bandwidth: f64,
    pub prediction: Point,
    /// Weighted sums. They are taken about the nearest pair, so they neither underflow nor cancel.
    total: f64,
    t: Vector2<f64>,
    y: Vector,
    tt: Matrix2<f64>,
    yt: Matrix3x2<f64>,
}

impl Kernel {
    pub fn new(bandwidth: f64) -> Self {
        let (total, t, y, tt, yt) = Default::default();
        Self { bandwidth, prediction: Point::MISSING, total, t, y, tt, yt }
    }

    #[inline]
    fn add(&mut self, weight: f64, t: Vector2<f64>, y: Vector) {
        (self.total, self.t, self.y) =
            (self.total + weight, self.t + t * weight, self.y + y * weight);
        self.tt += t * weight * t.transpose();
        self.yt += y * weight * t.transpose();
    }

    /// Takes the coordinates of the nearest pair, what that pair alone would predict, and its response.
    fn solve(&mut self, t0: Vector2<f64>, origin: Vector, y0: Point) {
        let (mean_t, mean_y) = (self.t / self.total, self.y / self.total);
        let dispersion = self.tt - self.t * mean_t.transpose();
        let inverse = (dispersion + Matrix2::identity() * (RIDGE * self.tt.trace())).try_inverse();
        let slope = (self.yt - self.y * mean_t.transpose()) * inverse.unwrap_or_default();
        let prediction = Point::along(origin + mean_y - slope * (t0 + mean_t));
        self.prediction = if prediction.is_missing() { y0 } else { prediction };
    }
}

impl Smoother {
    pub fn new(data: &Data, bandwidth: f64) -> Result<Self> {
        let pairs = (0..data.used()).map(|i| (data.x[i], data.y[i], data.weight(i)));
        let squares = pairs.clone().map(|(x, y, _)| (*y - *x).norm_squared());
        let follows_moves =
            squares.sum::<f64>() < SMALL_MOVES * data.used() as f64 * variance_of_places(data);
        Ok(Self { bandwidth, pairs: memory::collect(pairs)?, follows_moves })
    }

    /// Predicts at z, perhaps without one pair, with each of some new kernels, widest first. They
    /// share the pairs' coordinates, which are most of the cost.
    pub fn regress(&self, z: Point, skipped: Option<usize>, kernels: &mut [Kernel]) {
        let pairs = || {
            let kept = self.pairs.iter().enumerate().filter(move |&(i, _)| Some(i) != skipped);
            kept.map(|(_, pair)| ((*pair.0 - *z).norm_squared() / 2.0, pair))
        };
        let nearest =
            pairs().reduce(|nearest, pair| if pair.0 < nearest.0 { pair } else { nearest });
        let Some((least, &(x0, y0, _))) = nearest.filter(|_| !z.is_missing()) else { return };

        let (frame, widest) = (Frame::from(z), kernels[0].bandwidth);
        let coordinates = |x: Point| Vector2::from(frame.components(z.log(x).unwrap_or_default()));
        let response = |x: Point, y: Point| if self.follows_moves { *y - *x } else { *y };
        let (t0, first) = (coordinates(x0), response(x0, y0));
        for (gap, &(x, y, weight)) in pairs() {
            let matters = |bandwidth: f64| bandwidth * (gap - least) < NEGLIGIBLE_EXPONENT;
            if matters(widest) {
                let (t, dy) = (coordinates(x) - t0, response(x, y) - first);
                for kernel in kernels.iter_mut().take_while(|kernel| matters(kernel.bandwidth)) {
                    kernel.add(weight * (-kernel.bandwidth * (gap - least)).exp(), t, dy);
                }
            }
        }
        let origin = if self.follows_moves { *z + first } else { first };
        kernels.iter_mut().for_each(|kernel| kernel.solve(t0, origin, y0));
    }
}

impl Predictor for Smoother {
    fn predict(&self, points: &mut [Point]) {
        for point in points {
            let mut kernel = [Kernel::new(self.bandwidth)];
            self.regress(*point, None, &mut kernel);
            *point = kernel[0].prediction;
        }
    }

    fn cost(&self) -> f64 {
        40.0 * self.pairs.len() as f64
    }
}
