//! The local linear smoother of Di Marzio, Panzera and Taylor, which the paper compares with.
//!
//! At a query z it weighs each pair by `exp(k (z·x - 1))`, regresses y on 1 and the two coordinates
//! t of log_z(x), and normalises the intercept. It need not be invertible.

use nalgebra::{Matrix2, Matrix3x2, Vector2};

use crate::error::{Result, not_negative};
use crate::fit::{Data, Predictor};
use crate::memory;
use crate::sphere::{Frame, Point, Vector};

/// A pair whose kernel is below e^-60 of the nearest pair's cannot change a bit of the sums.
const NEGLIGIBLE_EXPONENT: f64 = 60.0;

/// Takes away the slope across neighbours that lie in a line, and changes no other.
const RIDGE: f64 = 1e-10;

pub(crate) struct Smoother {
    /// The k of the kernel.
    pub bandwidth: f64,
    /// x, y and the weight.
    pub pairs: Vec<(Point, Point, f64)>,
}

pub(crate) fn check_bandwidth(bandwidth: f64) -> Result<f64> {
    not_negative("the bandwidth k", bandwidth)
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

    /// Takes the coordinates and the response of the nearest pair.
    fn solve(&mut self, t0: Vector2<f64>, y0: Point) {
        let (mean_t, mean_y) = (self.t / self.total, self.y / self.total);
        let dispersion = self.tt - self.t * mean_t.transpose();
        let inverse = (dispersion + Matrix2::identity() * (RIDGE * self.tt.trace())).try_inverse();
        let slope = (self.yt - self.y * mean_t.transpose()) * inverse.unwrap_or_default();
        let prediction = Point::along(*y0 + mean_y - slope * (t0 + mean_t));
        self.prediction = if prediction.is_missing() { y0 } else { prediction };
    }
}

impl Smoother {
    pub fn new(data: &Data, bandwidth: f64) -> Result<Self> {
        let pairs = (0..data.used()).map(|i| (data.x[i], data.y[i], data.weight(i)));
        Ok(Self { bandwidth, pairs: memory::collect(pairs)? })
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
        let t0 = coordinates(x0);
        for (gap, &(x, y, weight)) in pairs() {
            let matters = |bandwidth: f64| bandwidth * (gap - least) < NEGLIGIBLE_EXPONENT;
            if matters(widest) {
                let (t, dy) = (coordinates(x) - t0, *y - *y0);
                for kernel in kernels.iter_mut().take_while(|kernel| matters(kernel.bandwidth)) {
                    kernel.add(weight * (-kernel.bandwidth * (gap - least)).exp(), t, dy);
                }
            }
        }
        kernels.iter_mut().for_each(|kernel| kernel.solve(t0, y0));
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
