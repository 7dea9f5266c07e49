//! The test that the responses are independent of the predictors.
//!
//! Some rotation fits even independent pairs best, and is then far from the identity by many of its own
//! standard errors. So no parameter means anything until independence is rejected.
//!
//! The statistic is Jupp and Mardia's (1980): the sum V of the squared canonical correlations between the
//! two sets of unit vectors. It sees any rotation or reflection, whatever the two sets' own distributions.
//! Its mean and variance over all the ways to pair the rows are known exactly (Kazi-Aoual and others,
//! 1995), and the beta distribution that has them gives the p-value.

use nalgebra::Matrix3;

use super::distributions::Distribution;
use super::outcome::Test;
use crate::error::{Result, ensure};
use crate::fit::Data;
use crate::sphere::{Point, Vector};

/// The variance over the pairings needs four rows, and three axes leave them no freedom.
const LEAST_PAIRS: usize = 5;

/// In a cap of under about 60°, the third axis has less than this share of the first one's variance. It
/// then holds only the curvature of the sphere, and would dilute the test.
const FLAT: f64 = 0.1;

/// A second axis with less than this share is rounding.
const STRAIGHT: f64 = 1e-12;

/// The principal axes of some points.
struct PrincipalAxes {
    mean: Vector,
    /// Takes an offset from the mean to scores whose products sum to the identity, or to 0.
    whitening: Matrix3<f64>,
    rank: f64,
}

impl PrincipalAxes {
    fn new(points: &[Point]) -> Self {
        let offsets = || points.iter().map(|point| **point - *points[0]);
        let shift = offsets().sum::<Vector>() / points.len() as f64;
        let products: Matrix3<f64> = offsets().map(|v| (v - shift) * (v - shift).transpose()).sum();
        let eigen = products.symmetric_eigen();
        let (least, most) = (eigen.eigenvalues.imin(), eigen.eigenvalues.max());
        let scales = Vector::from_fn(|axis, _| {
            let (value, floor) =
                (eigen.eigenvalues[axis], if axis == least { FLAT } else { STRAIGHT });
            if value > floor * most { value.sqrt().recip() } else { 0.0 }
        });
        let whitening = Matrix3::from_diagonal(&scales) * eigen.eigenvectors.transpose();
        Self { mean: *points[0] + shift, whitening, rank: scales.map(|s| f64::from(s > 0.0)).sum() }
    }

    fn scores(&self, point: Point) -> Vector {
        self.whitening * (*point - self.mean)
    }
}

impl Data {
    /// Tests whether the responses are independent of the predictors. The degrees of freedom are
    /// effective ones. Weights and stated errors play no part.
    pub fn test_association(&self) -> Result<Test> {
        let (n, sides) =
            (self.used() as f64, [&self.x, &self.y].map(|side| PrincipalAxes::new(side)));
        let [p, q] = [sides[0].rank, sides[1].rank];
        ensure!(
            self.used() >= LEAST_PAIRS && p * q > 0.0,
            Unavailable,
            "a test of association needs at least {LEAST_PAIRS} pairs, with more than one place on each side"
        );
        let (mut cross, mut squared_leverages) = (Matrix3::zeros(), [0.0; 2]);
        for (&x, &y) in self.x.iter().zip(&self.y) {
            let scores = [sides[0].scores(x), sides[1].scores(y)];
            cross += scores[0] * scores[1].transpose();
            (0..2).for_each(|side| squared_leverages[side] += scores[side].norm_squared().powi(2));
        }
        let [spreads, kurtoses] = [
            [p, q].map(|rank| rank * (n - 1.0 - rank)),
            [0, 1].map(|side| {
                let rank = sides[side].rank;
                n * (n + 1.0) * squared_leverages[side] - (n - 1.0) * rank * (rank + 2.0)
            }),
        ];
        let variance = (2.0 * spreads[0] * spreads[1] / (n - 1.0)
            + kurtoses[0] * kurtoses[1] / (n * (n - 3.0)))
            / ((n + 1.0) * (n - 1.0) * (n - 2.0));

        // V over its greatest value is beta with the parameters `freedom / 2` and `residual_freedom / 2`.
        let most = p.min(q);
        let (share, mean) = ((cross.norm_squared() / most).min(1.0), p * q / (n - 1.0) / most);
        let total = 2.0 * (mean * (1.0 - mean) * most * most / variance - 1.0);
        ensure!(
            total > 0.0 && total.is_finite(),
            Unavailable,
            "the pairs are at too few distinct places to test their association"
        );
        let (freedom, residual_freedom) = (total * mean, total * (1.0 - mean));
        let square = share / (1.0 - share) * residual_freedom;
        let p_value = Distribution::Student(residual_freedom).tail(square, freedom);
        Ok(Test { statistic: square / freedom, freedom, residual_freedom, p_value })
    }
}
