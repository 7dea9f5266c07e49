//! The von Mises-Fisher distribution, whose density at y is `κ exp(κ μ·y) / (4π sinh κ)`.
//!
//! Everything is written in `d = 1 - μ·y = |y - μ|² / 2`, which keeps its digits when y is close to
//! μ. It has the exponential distribution of rate κ, cut off at 2.

use std::f64::consts::TAU;

use super::Random;
use crate::error::{Result, argument, ensure};
use crate::sphere::{Frame, Point, Vector};

/// Below this κ, the density is uniform to rounding.
const FLAT: f64 = 1e-17;

/// Isotropic noise about a mean direction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct VonMisesFisher {
    concentration: f64,
}

impl VonMisesFisher {
    /// Takes κ, from 0 (uniform) to infinity (no noise).
    pub fn new(concentration: f64) -> Result<Self> {
        argument("the concentration", concentration, concentration >= 0.0, "be 0 or more")?;
        Ok(Self { concentration })
    }

    /// The maximum-likelihood estimate from the mean of |y - μ|², which solves
    /// `coth κ - 1/κ = mean(μ·y)`. κ is infinite if the error is 0, and 0 if it is 2 or more.
    pub fn from_mean_squared_error(error: f64) -> Self {
        let (gap, resultant) = (error / 2.0, 1.0 - error / 2.0);
        let concentration = if gap < 0.04 {
            // Here κ > 25, and coth κ is 1 to rounding.
            gap.recip()
        } else if resultant > 0.0 {
            // The function is concave and the start is below the root, so Newton's method rises to it.
            (0..12).fold(3.0 * resultant, |kappa, _| {
                let (value, slope) = langevin(kappa);
                kappa + (resultant - value) / slope
            })
        } else {
            0.0
        };
        Self { concentration }
    }

    /// The same where each pair's concentration is κ times its weight. The weights have mean 1, and the
    /// error is a weighted mean.
    pub(crate) fn from_weighted_error(error: f64, weights: &[f64]) -> Self {
        let (gap, count) = (error / 2.0, weights.len() as f64);
        if gap == 0.0 || gap >= 1.0 {
            return Self::from_mean_squared_error(error);
        }
        // κ solves `mean φ(κw) = κ gap`, for `φ(x) = x (1 - coth x + 1/x)`. That is concave and below 1, so
        // Newton's method falls to the root from 1 / gap.
        let mut kappa = gap.recip();
        for _ in 0..60 {
            let (value, slope) = weights.iter().fold((0.0, 0.0), |(value, slope), weight| {
                let x = kappa * weight;
                if x > 25.0 {
                    return (value + 1.0, slope);
                }
                let (resultant, rate) = langevin(x);
                (value + x * (1.0 - resultant), slope + weight * (1.0 - resultant - x * rate))
            });
            let step = (value / count - kappa * gap) / (slope / count - gap);
            if step.is_nan() || step <= 1e-12 * kappa {
                break;
            }
            kappa -= step;
        }
        Self { concentration: kappa.max(0.0) }
    }

    /// The log likelihood of such pairs.
    pub(crate) fn weighted_log_likelihood(self, error: f64, weights: &[f64]) -> f64 {
        let kappa = self.concentration;
        let at_mean = |weight: &f64| Self { concentration: kappa * weight }.log_density_at(0.0);
        let misfit = if error > 0.0 { kappa * error / 2.0 } else { 0.0 };
        weights.iter().map(at_mean).sum::<f64>() - weights.len() as f64 * misfit
    }

    /// The maximum-likelihood estimate from pairs of a mean and a point. Pairs with a missing point
    /// are passed over.
    pub fn estimate(pairs: impl Iterator<Item = (Point, Point)>) -> Result<Self> {
        let squares = pairs.map(|(mean, point)| (*point - *mean).norm_squared());
        let (sum, count) = (squares.filter(|square| !square.is_nan()))
            .fold((0.0, 0.0), |(sum, count), square| (sum + square, count + 1.0));
        ensure!(count > 0.0, InvalidData, "there is no row without a NaN to estimate from");
        Ok(Self::from_mean_squared_error(sum / count))
    }

    /// The same for points that share one unknown mean.
    pub fn estimate_with_mean(points: impl Iterator<Item = Point> + Clone) -> Result<Self> {
        // Summing differences keeps the digits of a tight cluster.
        let present = points.filter(|point| !point.is_missing());
        let first = present.clone().next().unwrap_or(Point::MISSING);
        let offset = present.clone().map(|point| *point - *first).sum::<Vector>();
        let centre = *first + offset / present.clone().count() as f64;
        // If the points cancel, every direction is as good as another.
        let mean = if offset == Vector::zeros() || centre.norm() == 0.0 {
            first
        } else {
            Point::along(centre)
        };
        Self::estimate(present.map(|point| (mean, point)))
    }

    /// κ.
    pub fn concentration(self) -> f64 {
        self.concentration
    }

    /// The logarithm of the density, per unit area, at a point.
    pub fn log_density(self, mean: Point, point: Point) -> f64 {
        self.log_density_at((*point - *mean).norm_squared())
    }

    /// The same, at a squared distance. Being linear, it also turns a mean into a mean.
    pub(crate) fn log_density_at(self, squared_distance: f64) -> f64 {
        let kappa = self.concentration.max(FLAT);
        if kappa.is_infinite() {
            return if squared_distance == 0.0 { kappa } else { -kappa * squared_distance };
        }
        (kappa / -(-2.0 * kappa).exp_m1() / TAU).ln() - kappa * (squared_distance / 2.0)
    }

    /// One draw about a mean. It always takes two numbers from the stream.
    pub fn sample(self, mean: Point, random: &mut Random) -> Point {
        let kappa = self.concentration.max(FLAT);
        let d = (-(random.uniform() * (-2.0 * kappa).exp_m1()).ln_1p() / kappa).min(2.0);
        let (radius, (sin, cos)) = ((d * (2.0 - d)).sqrt(), (TAU * random.uniform()).sin_cos());
        if d == 0.0 {
            return mean;
        }
        Point::along(*mean * (1.0 - d) + Frame::from(mean).vector(radius * cos, radius * sin))
    }
}

/// coth κ - 1/κ and its derivative.
fn langevin(kappa: f64) -> (f64, f64) {
    let square = kappa * kappa;
    if kappa < 0.03 {
        // The difference cancels here, and the series is good to 1e-12.
        let value = kappa * (1.0 / 3.0 - square * (1.0 / 45.0 - square * 2.0 / 945.0));
        return (value, 1.0 / 3.0 - square / 15.0);
    }
    (kappa.tanh().recip() - kappa.recip(), square.recip() - kappa.sinh().powi(-2))
}
