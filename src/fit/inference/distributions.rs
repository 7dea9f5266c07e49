//! The distributions behind intervals and tests.

use std::f64::consts::{PI, SQRT_2};

use statrs::function::{beta::beta_reg, erf::erfc, gamma::gamma_ur};

use crate::sphere::Level;

/// How well a covariance is known, which decides how far its regions must reach.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Distribution {
    /// The covariance is known exactly.
    Normal,
    /// It is known up to one factor, which is estimated on these degrees of freedom.
    Student(f64),
    /// It is known as a sample covariance on these degrees of freedom.
    Hotelling(f64),
}

impl Distribution {
    /// A squared Mahalanobis length as a statistic, with its residual degrees of freedom: F, or
    /// chi-square if they are infinite.
    pub fn statistic(self, square: f64, dimensions: f64) -> (f64, f64) {
        match self {
            Self::Normal => (square, f64::INFINITY),
            Self::Student(freedom) => (square / dimensions, freedom),
            Self::Hotelling(freedom) => {
                let left = freedom - dimensions + 1.0;
                (square / dimensions * left / freedom, left)
            }
        }
    }

    /// The chance of a squared Mahalanobis length above this. NaN with too few degrees of freedom.
    pub fn tail(self, square: f64, dimensions: f64) -> f64 {
        let (statistic, freedom) = self.statistic(square, dimensions);
        if freedom <= 0.0 || freedom.is_nan() || statistic.is_nan() {
            f64::NAN
        } else if statistic <= f64::MIN_POSITIVE || statistic.is_infinite() {
            f64::from(statistic < 1.0)
        } else if freedom.is_infinite() {
            gamma_ur(dimensions / 2.0, statistic / 2.0)
        } else {
            beta_reg(freedom / 2.0, dimensions / 2.0, freedom / (freedom + dimensions * statistic))
        }
    }

    /// The Mahalanobis length of the edge of a region. It is infinite with too few degrees of freedom.
    pub fn radius(self, dimensions: f64, level: Level) -> f64 {
        if self.tail(1.0, dimensions).is_nan() {
            return f64::INFINITY;
        }
        let is_outside = |log: f64| self.tail((2.0 * log).exp(), dimensions) < 1.0 - level.get();
        bisect(-100.0, 100.0, is_outside).exp()
    }
}

/// Where a condition that is false at `low` and true at `high` changes.
pub(crate) fn bisect(mut low: f64, mut high: f64, is_past: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..60 {
        let middle = (low + high) / 2.0;
        *(if is_past(middle) { &mut high } else { &mut low }) = middle;
    }
    (low + high) / 2.0
}

/// The chance that `Σ c χ²(m)` exceeds x ≥ 0, for terms (c, m), by the saddlepoint approximation in
/// Barndorff-Nielsen's form (Kuonen, 1999). Its relative error is a few percent, however far out.
pub(crate) fn mixture_tail(terms: &[(f64, f64)], x: f64) -> f64 {
    let sum = |term: &dyn Fn(f64) -> f64| terms.iter().map(|&(c, m)| m * term(c)).sum::<f64>();
    let (least, most) = terms.iter().fold((0.0, 0.0), |(a, b), &(c, _)| (c.min(a), c.max(b)));
    if most <= 0.0 || (least == 0.0 && x <= 0.0) {
        return f64::from(most > 0.0);
    }
    // The cumulant generating function is K(t) = -Σ m log(1 - 2ct) / 2, and K′(t) = x at the saddle.
    let lowest = if least < 0.0 { 0.5 / least } else { -sum(&|_| 0.5) / x };
    // K is infinite at 1 / 2c, and a huge x would put the saddle within rounding of that.
    let t = bisect(lowest, (0.5 - 1e-13) / most, |t| sum(&|c| c / (1.0 - 2.0 * c * t)) > x);
    let curvature = sum(&|c| 2.0 * (c / (1.0 - 2.0 * c * t)).powi(2));
    let w = (2.0 * t * x + sum(&|c| (-2.0 * c * t).ln_1p())).max(0.0).sqrt().copysign(t);
    let deviate = if w.abs() < 1e-4 {
        // At the mean, the correction is a sixth of the skewness.
        sum(&|c| 8.0 * c.powi(3)) / (6.0 * curvature.powf(1.5))
    } else {
        w + (t * curvature.sqrt() / w).ln() / w
    };
    erfc(deviate / SQRT_2) / 2.0
}

/// One p-value from several that may be dependent, by their mean as Cauchy deviates (Liu and Xie, 2020).
pub(crate) fn combine(p_values: &[f64]) -> f64 {
    // A p-value of 1 would cancel any evidence.
    let deviate = |p: &f64| (PI * p.clamp(0.0, 0.999)).tan().recip();
    1f64.atan2(p_values.iter().map(deviate).sum::<f64>() / p_values.len() as f64) / PI
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn radii_match_printed_tables() {
        let radius = |distribution: Distribution, dimensions| {
            distribution.radius(dimensions, Level::new(0.95).unwrap())
        };
        assert_relative_eq!(radius(Distribution::Normal, 1.0), 1.959_964, max_relative = 1e-6);
        assert_relative_eq!(
            radius(Distribution::Normal, 3.0).powi(2),
            7.814_728,
            max_relative = 1e-6
        );
        assert_relative_eq!(
            radius(Distribution::Student(1.0), 1.0),
            12.706_205,
            max_relative = 1e-6
        );
        assert_relative_eq!(
            radius(Distribution::Student(19.0), 3.0).powi(2),
            9.382_05,
            max_relative = 1e-6
        );
        assert_relative_eq!(
            radius(Distribution::Student(4e6), 1.0),
            1.959_964,
            max_relative = 1e-6
        );
        assert_eq!(radius(Distribution::Hotelling(2.0), 3.0), f64::INFINITY);
    }

    #[test]
    fn the_saddlepoint_follows_exact_tails() {
        for x in [0.5, 4.0, 10.0, 60.0] {
            let exact = Distribution::Normal.tail(x, 4.0);
            assert_relative_eq!(mixture_tail(&[(1.0, 4.0)], x), exact, max_relative = 0.03);
            let (ratio, exact) =
                ([(1.0, 4.0), (-x / 15.0, 15.0)], Distribution::Student(15.0).tail(x, 4.0));
            assert_relative_eq!(mixture_tail(&ratio, 0.0), exact, max_relative = 0.03);
        }
    }
}
