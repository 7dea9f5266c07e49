//! The rotation that best takes the predictors to the responses.

use nalgebra::{DMatrix, Matrix3};

use crate::error::Result;
use crate::fit::Data;
use crate::parallel::Team;
use crate::sphere::{Frame, Point, Vector};
use crate::warp::Orthogonal;

/// Below this ratio of singular values, the turn about the first axis is set by rounding. It is
/// what places less than a metre apart on the Earth would give.
const DEGENERATE: f64 = 1e-14;

pub(crate) struct BestRotation {
    pub rotation: Orthogonal,
    pub unique: bool,
    /// How much lower the sum of the squared chords is for the best map of the other handedness, or 0.
    pub mirror_gain: f64,
    /// Takes the coordinate axes to the principal axes of the predictors. A grid that is laid out
    /// along them turns with the data, so that rotating the data rotates the fit exactly.
    pub axes: Orthogonal,
}

/// The best rotation, or the best reflection.
pub(crate) fn best_base(data: &Data, reflects: bool, team: &Team) -> Result<BestRotation> {
    if !reflects {
        return best_rotation(data, team);
    }
    let best = best_rotation(&data.mirrored()?, team)?;
    Ok(BestRotation { rotation: best.rotation.negated(), ..best })
}

/// From `Σ w y xᵀ = U S Vᵀ`, takes `U diag(1, 1, det UVᵀ) Vᵀ`, which is never a reflection.
pub(crate) fn best_rotation(data: &Data, team: &Team) -> Result<BestRotation> {
    let parts = team.partial(data.used(), 5.0, |pairs, _| {
        Ok(pairs.map(|i| *data.y[i] * data.weight(i) * data.x[i].transpose()).sum::<Matrix3<f64>>())
    })?;
    let cross: Matrix3<f64> = parts.iter().sum();
    // nalgebra's special routine for 3 × 3 matrices squares them, and so loses the small singular
    // values that a cluster of places has.
    let svd = DMatrix::from_column_slice(3, 3, cross.as_slice()).svd(true, true);
    let fixed = |factor: Option<DMatrix<f64>>| {
        Matrix3::from_column_slice(factor.expect("both factors were asked for").as_slice())
    };
    let (mut u, v_t, s) = (fixed(svd.u), fixed(svd.v_t), svd.singular_values);
    let sign = (u * v_t).determinant().signum();
    u.column_mut(2).scale_mut(sign);
    let unique = s[1] + sign * s[2] > DEGENERATE * s[0];
    let matrix = if s[1] > DEGENERATE * s[0] {
        polish(u * v_t, data, team)?
    } else if s[0] > DEGENERATE * data.used() as f64 {
        shortest(Point::along(v_t.row(0).transpose()), Point::along(u.column(0).into()))
    } else {
        Matrix3::identity()
    };
    Ok(BestRotation {
        rotation: Orthogonal::new(matrix)?,
        unique,
        mirror_gain: (-4.0 * sign * s[2]).max(0.0),
        axes: Orthogonal::new(v_t.transpose())?,
    })
}

/// The sum above is rounded relative to 1, which blurs the turn about a small cluster's own axis.
/// One Gauss-Newton step on the residuals themselves restores it.
fn polish(rotation: Matrix3<f64>, data: &Data, team: &Team) -> Result<Matrix3<f64>> {
    let parts = team.partial(data.used(), 10.0, |pairs, _| {
        Ok(pairs.fold((Matrix3::zeros(), Vector::zeros()), |(spread, torque), i| {
            let (z, w) = (rotation * *data.x[i], data.weight(i));
            (spread + z * w * z.transpose(), torque + z.cross(&(*data.y[i] - z)) * w)
        }))
    })?;
    let spread: Matrix3<f64> = parts.iter().map(|part| part.0).sum();
    let torque: Vector = parts.iter().map(|part| part.1).sum();
    let inertia = Matrix3::identity() * spread.trace() - spread;
    let turn = inertia.cholesky().map_or(Vector::zeros(), |factor| factor.solve(&torque));
    Ok(nalgebra::Rotation3::new(turn) * rotation)
}

/// Of the rotations that take one point to another, the one through the least angle.
fn shortest(from: Point, to: Point) -> Matrix3<f64> {
    let path = from.log(to).unwrap_or_else(|| Frame::from(from).vector(std::f64::consts::PI, 0.0));
    nalgebra::Rotation3::new(from.cross(&path)).into()
}
