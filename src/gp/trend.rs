//! The rigid rotation that is taken out of the data first.
//!
//! Least squares would let a small region's vorticity spin the whole Earth at many times any observed
//! speed. So each principal component is kept only as far as it is known beside the size of the wind.

use nalgebra::{Matrix3, Vector2};

use super::covariance::Probe;
use super::system::Superob;
use crate::sphere::Vector;

/// A wind's departure from a rotation is smooth, so any number of rows are worth about this many
/// independent ones in judging how well they fix it.
const INDEPENDENT: f64 = 4.0;

/// The wind ω × p.
#[derive(Clone, Copy, Default)]
pub(crate) struct Trend {
    pub vector: Vector,
    /// The variance of its least certain component.
    pub variance: f64,
}

impl Trend {
    pub fn fit(data: &[Superob]) -> Self {
        let (mut normal, mut moment, mut squares, mut count) =
            (Matrix3::zeros(), Vector::zeros(), 0.0, 0.0);
        for superob in data.iter().filter(|superob| !superob.is_rejected()) {
            for (axis, value) in
                superob.probe.axes().iter().zip(&superob.values).take(superob.components())
            {
                let row = superob.probe.point.cross(axis);
                normal += row * row.transpose();
                moment += row * *value;
                (squares, count) = (squares + value * value, count + 1.0);
            }
        }
        if squares == 0.0 {
            return Self::default();
        }
        let eigen = normal.symmetric_eigen();
        let weights = eigen.eigenvalues.map(|value| value.max(1e-12 * count));
        let best = (eigen.eigenvectors.transpose() * moment).component_div(&weights);
        // One residual of the wind's own size is added, so that a lucky fit of a few rows is not believed.
        let (size, explained) = (squares / count, best.component_mul(&best).dot(&weights));
        let misfit = ((squares - explained).max(0.0) + size / count) / (count - 3.0).max(1.0);
        let keep = weights
            .map(|weight| 1.0 / (1.0 + (misfit * count / (INDEPENDENT * weight * size)).powi(2)));
        let vector = eigen.eigenvectors * best.component_mul(&keep);
        Self { vector, variance: (misfit / weights.min()).min(size) }
    }

    /// Leaves a superobservation with what the rotation does not explain.
    pub fn remove_from(&self, superob: &mut Superob) {
        if !superob.is_rejected() {
            superob.values -= self.at(&superob.probe);
        }
    }

    /// Its components along a probe's axes.
    pub fn at(&self, probe: &Probe) -> Vector2<f64> {
        let wind = self.vector.cross(&probe.point);
        probe.axes().map(|axis| axis.dot(&wind)).into()
    }
}
