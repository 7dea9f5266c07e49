//! The trend of a wind: a rigid rotation ω × p.
//!
//! Least squares would let a small region's vorticity spin the whole Earth at many times any observed
//! speed. So each principal component is kept only as far as it is known beside the size of the wind.

use nalgebra::Matrix3;

use crate::gp::observation::{Probe, Superob};
use crate::gp::trend::{Coefficients, Regressors, Trend};
use crate::sphere::Vector;

/// A wind's departure from a rotation is smooth, so any number of rows are worth about this many
/// independent ones in judging how well they fix it.
const INDEPENDENT: f64 = 4.0;

/// The trend's functions: the rotations about the three axes.
pub(super) fn regressors(probe: &Probe) -> Regressors {
    let rows = probe.axes().map(|axis| probe.point.cross(&axis));
    Regressors::from_fn(|i, j| rows[i].get(j).copied().unwrap_or(0.0))
}

fn rotation(vector: Vector, variance: f64) -> Trend {
    let coefficients = Coefficients::from_fn(|j, _| vector.get(j).copied().unwrap_or(0.0));
    Trend { regressors, coefficients, variance }
}

/// The rotation of a wind, with the variance of its least certain component.
pub(super) fn fit(superobs: &[Superob]) -> Trend {
    let (mut normal, mut moment, mut squares, mut count) =
        (Matrix3::zeros(), Vector::zeros(), 0.0, 0.0);
    let mut precision = 0.0;
    for superob in superobs.iter().filter(|superob| !superob.is_rejected()) {
        precision +=
            (0..superob.components).map(|i| superob.known_error[(i, i)].recip()).sum::<f64>();
        for (axis, value) in superob.probe.axes().iter().zip(superob.observed()) {
            let row = superob.probe.point.cross(axis);
            normal += row * row.transpose();
            moment += row * *value;
            (squares, count) = (squares + value * value, count + 1.0);
        }
    }
    if squares == 0.0 {
        return rotation(Vector::zeros(), 0.0);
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
    // Rows that agree better than their stated errors allow may all be wrong together.
    rotation(vector, (misfit.max(count / precision) / weights.min()).min(size))
}
