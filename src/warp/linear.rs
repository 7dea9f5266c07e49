//! The maps that a 3 × 3 matrix gives: orthogonal and projective.

use nalgebra::{Matrix3, Rotation3, Unit, UnitQuaternion};

use super::formula::Formula;
use crate::error::{Result, ensure};
use crate::sphere::{Point, Vector};

/// Admits a rotation typed to three decimals.
const ORTHOGONALITY_TOLERANCE: f64 = 2e-3;

/// Past this ratio of singular values, a map and its inverse keep fewer than half their digits.
pub(super) const MAX_CONDITION: f64 = 1e8;

/// A rotation or reflection, x ↦ Ox.
#[derive(Clone, Copy, Debug)]
pub struct Orthogonal(Matrix3<f64>);

impl Orthogonal {
    /// Makes exact a matrix for which OᵀO is within 2e-3 of the identity.
    pub fn new(matrix: Matrix3<f64>) -> Result<Self> {
        check_finite(matrix.as_slice())?;
        let defect = defect(&matrix);
        ensure!(
            defect <= ORTHOGONALITY_TOLERANCE,
            InvalidArgument,
            "the matrix is not orthogonal: its product with its transpose is {defect:.1e} from \
             the identity, and at most {ORTHOGONALITY_TOLERANCE} is allowed"
        );
        // The Newton-Schulz iteration converges quadratically to the nearest orthogonal matrix.
        let improve = |o: Matrix3<f64>, _| o * 1.5 - o * o.transpose() * o * 0.5;
        Ok(Self((0..4).fold(matrix, improve)))
    }

    /// The rotation by an angle in degrees, anticlockwise as seen from above the pole.
    pub fn about(pole: Point, angle: f64) -> Result<Self> {
        ensure!(!pole.is_missing(), InvalidArgument, "the pole is NaN; it must be a place");
        ensure!(angle.is_finite(), InvalidArgument, "the angle is {angle}; it must be finite");
        let radians = (angle % 360.0).to_radians();
        Self::new(Rotation3::from_axis_angle(&Unit::new_normalize(*pole), radians).into())
    }

    /// Keeps the bits of a matrix that was saved.
    pub(super) fn restore(matrix: Matrix3<f64>) -> Result<Self> {
        ensure!(defect(&matrix) <= 1e-13, NotInvertible, "the matrix is not orthogonal");
        Ok(Self(matrix))
    }

    /// The matrix O.
    pub fn matrix(&self) -> Matrix3<f64> {
        self.0
    }

    /// The pole and the angle, from 0° to 180°, of a rotation. The identity has the north pole.
    pub(crate) fn pole_and_angle(&self) -> (Point, f64) {
        let turn = UnitQuaternion::from_rotation_matrix(&Rotation3::from_matrix_unchecked(self.0));
        let sin = turn.imag().norm();
        let pole =
            if sin == 0.0 { Point::NORTH } else { Point::along(turn.imag() * turn.w.signum()) };
        (pole, 2.0 * sin.atan2(turn.w.abs()).to_degrees())
    }

    /// The same map after x ↦ -x, which makes a reflection of a rotation.
    pub(crate) fn negated(&self) -> Self {
        Self(-self.0)
    }

    pub(crate) fn inverse(&self) -> Self {
        Self(self.0.transpose())
    }
}

impl Formula for Orthogonal {
    #[inline]
    fn linearize(&self, point: Point) -> (Point, impl Fn(Vector) -> Vector) {
        // One Newton step towards unit length keeps rounding from building up over many stages.
        let image = self.0 * *point;
        (Point::from_unit(image * (1.5 - 0.5 * image.norm_squared())), |tangent| self.0 * tangent)
    }
}

/// A projective map, x ↦ Ax / |Ax|. It takes great circles to great circles.
#[derive(Clone, Copy, Debug)]
pub struct Projective(Matrix3<f64>);

impl Projective {
    /// Scales a matrix to determinant ±1. Its condition number must be at most 1e8.
    pub fn new(matrix: Matrix3<f64>) -> Result<Self> {
        check_finite(matrix.as_slice())?;
        let matrix = matrix / matrix.amax().max(f64::MIN_POSITIVE);
        let singular = check_condition(&matrix, MAX_CONDITION)?;
        Ok(Self(matrix / singular.product().cbrt()))
    }

    /// Keeps the bits of a matrix that was saved. The slack covers the rounding of inverses.
    pub(super) fn restore(matrix: Matrix3<f64>) -> Result<Self> {
        let unit = matrix.amax() <= MAX_CONDITION
            && (check_condition(&matrix, 2.0 * MAX_CONDITION)?.product() - 1.0).abs() <= 1e-2;
        ensure!(unit, NotInvertible, "the determinant is not 1 or -1");
        Ok(Self(matrix))
    }

    /// The matrix A.
    pub fn matrix(&self) -> Matrix3<f64> {
        self.0
    }

    pub(super) fn inverse(&self) -> Self {
        Self(self.0.full_piv_lu().try_inverse().expect("the condition number is bounded"))
    }
}

impl Formula for Projective {
    #[inline]
    fn linearize(&self, point: Point) -> (Point, impl Fn(Vector) -> Vector) {
        let stretched = self.0 * *point;
        let image = Point::along(stretched);
        (image, move |tangent| image.tangent(self.0 * tangent) / image.dot(&stretched))
    }
}

fn defect(matrix: &Matrix3<f64>) -> f64 {
    // An overflow shows as infinity on the diagonal, and `max` passes over the NaN elsewhere.
    (matrix.transpose() * matrix - Matrix3::identity())
        .iter()
        .fold(0.0, |most, x| x.abs().max(most))
}

/// The singular values, if their ratio is within the limit.
fn check_condition(matrix: &Matrix3<f64>, limit: f64) -> Result<Vector> {
    let decomposition = matrix.try_svd(false, false, f64::EPSILON, 200);
    let singular = decomposition.map_or(Vector::zeros(), |svd| svd.singular_values);
    ensure!(
        singular.min() * limit > singular.max(),
        NotInvertible,
        "the matrix is singular, or nearly so; its condition number must be at most {MAX_CONDITION:e}"
    );
    Ok(singular)
}

pub(super) fn check_finite(entries: &[f64]) -> Result<()> {
    ensure!(
        entries.iter().all(|entry| entry.is_finite()),
        InvalidArgument,
        "the matrix holds a NaN or an infinity; every entry must be finite"
    );
    Ok(())
}
