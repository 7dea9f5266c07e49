//! A report less what other data predict, with the sizes that it should have.

use nalgebra::{Matrix2, Vector2};

/// The 95th percentiles of χ² with one and two degrees of freedom.
const BOUNDS: [f64; 2] = [3.841_458_820_694_124, 5.991_464_547_107_979];

#[derive(Clone, Copy)]
pub(crate) struct Residual {
    /// With one component, the second entry means nothing, here and in the matrices.
    pub vector: Vector2<f64>,
    /// The covariance that was estimated: that of the prediction, and the noise of the set.
    pub estimated: Matrix2<f64>,
    pub stated: Matrix2<f64>,
    pub components: usize,
}

impl Residual {
    pub fn length(&self) -> f64 {
        self.vector.rows(0, self.components).norm()
    }

    /// The covariance, with its estimated part scaled.
    pub fn covariance(&self, scale: f64) -> Matrix2<f64> {
        self.estimated * scale + self.stated
    }

    /// The mean variance of a component.
    pub fn variance(&self, scale: f64) -> f64 {
        self.covariance(scale).diagonal().rows(0, self.components).mean()
    }

    /// χ², and the determinant of the covariance.
    pub fn distance(&self, scale: f64) -> (f64, f64) {
        let (c, [x, y]) = (self.covariance(scale), <[f64; 2]>::from(self.vector));
        if self.components == 1 {
            return (x * x / c.m11, c.m11);
        }
        // A stated correlation of 1 can leave nothing but rounding of the second pivot.
        let pivot = (c.m22 - c.m12 * c.m12 / c.m11).max(1e-14 * c.m22);
        (x * x / c.m11 + (y - x * c.m12 / c.m11).powi(2) / pivot, c.m11 * pivot)
    }

    /// χ² for each component.
    pub fn misfit(&self, scale: f64) -> f64 {
        self.distance(scale).0 / self.components as f64
    }

    /// Whether it lies in its 95% region.
    pub fn is_covered(&self, scale: f64) -> bool {
        self.distance(scale).0 <= BOUNDS[self.components - 1]
    }
}

/// The factor by which a 95% region must grow if its variance has only this many degrees of freedom.
pub(crate) fn student_factor(freedom: f64) -> f64 {
    freedom * (0.05f64.powf(-2.0 / freedom) - 1.0) / BOUNDS[1]
}
