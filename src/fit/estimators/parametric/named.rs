//! The parameters that users see.
//!
//! A Möbius or a projective map is given by its logarithm: the steady velocity that leads to it in unit
//! time. Regional data leave such a map free to slide along a subgroup, which is a straight line in
//! these parameters and a curve in any factors. At the 11 sites of the Gulf of Aden, 95% ellipsoids of
//! the rotation and the stretch as factors held the truth in 4% of simulations.

use nalgebra::{Complex, ComplexField, DMatrix, DVector, Matrix2, Matrix3};

use super::family::{MapFamily, TURNS};
use super::transform::Transform;
use crate::error::{Error, Result, Status};
use crate::sphere::Vector;
use crate::warp::Stage;

/// The step of central differences, whose rounding and truncation are then both near 1e-10.
const STEP: f64 = 1e-6;

impl Transform {
    /// In radians. The first three are a rotation vector.
    pub fn parameters(&self) -> Result<DVector<f64>> {
        self.parameters_near(self).ok_or_else(no_logarithm)
    }

    /// Their derivative with respect to a change.
    pub fn parameter_rates(&self) -> Result<DMatrix<f64>> {
        let count = self.family.parameters();
        let mut rates = DMatrix::identity(count, count);
        if matches!(self.family, MapFamily::Rotation | MapFamily::Harmonic(_)) {
            let turns = turn_to_vector(self.rotation_vector());
            rates.fixed_view_mut::<TURNS, TURNS>(0, 0).copy_from(&turns);
            return Ok(rates);
        }
        for mut column in rates.column_iter_mut() {
            let at = |step: f64| self.moved((&column * step).as_slice())?.parameters_near(self);
            let (up, down) = at(STEP).zip(at(-STEP)).ok_or_else(no_logarithm)?;
            column.copy_from(&((up - down) / (2.0 * STEP)));
        }
        Ok(rates)
    }

    /// A Möbius map has two matrices, and so two logarithms. This takes the one that is nearer to the
    /// principal one of another map.
    fn parameters_near(&self, other: &Self) -> Option<DVector<f64>> {
        let (turn, terms) = match (self.group_member(), other.group_member()) {
            (Some(Stage::Mobius(map)), Some(Stage::Mobius(other))) => {
                let sign = other.matrix().dotc(&map.matrix()).re * other.matrix().trace().re;
                log_mobius(map.matrix() * Complex::from(sign.signum()))
            }
            (Some(Stage::Projective(map)), _) => {
                let log = log_matrix(map.matrix())?;
                let (s, a) = (log.symmetric_part(), (log - log.transpose()) / 2.0);
                (Vector::new(a.m32, a.m13, a.m21), vec![s.m11, s.m22, s.m12, s.m13, s.m23])
            }
            _ if matches!(self.family, MapFamily::Mobius | MapFamily::Projective) => return None,
            _ => (self.rotation_vector(), self.terms.clone()),
        };
        Some(DVector::from_vec([turn.as_slice(), &terms].concat()))
    }

    fn rotation_vector(&self) -> Vector {
        let (pole, angle) = self.rotation.pole_and_angle();
        *pole * angle.to_radians()
    }
}

fn no_logarithm() -> Error {
    Error::new(
        Status::Unavailable,
        "the map has no named parameters: it turns by nearly 180 degrees as it stretches, or is too \
         distorted, so no steady velocity leads to it; its matrix and its predictions still hold",
    )
}

/// How a rotation vector changes with a small turn that follows it: the inverse of the left Jacobian.
fn turn_to_vector(vector: Vector) -> Matrix3<f64> {
    let (half, cross) = (vector.norm() / 2.0, vector.cross_matrix());
    let second = if half < 1e-4 { 1.0 / 3.0 } else { (1.0 - half / half.tan()) / (half * half) };
    Matrix3::identity() - cross / 2.0 + cross * cross * (second / 4.0)
}

/// The rotation and the glide. A matrix of determinant 1 is `cosh λ + X sinh λ / λ`, and its logarithm
/// X holds the glide as its Hermitian part, and the rotation as the rest.
fn log_mobius(matrix: Matrix2<Complex<f64>>) -> (Vector, Vec<f64>) {
    let (cosh, diagonal) = (matrix.trace() / 2.0, (matrix.m11 - matrix.m22) / 2.0);
    let square = diagonal * diagonal + matrix.m12 * matrix.m21;
    let ratio = if square.modulus() < 1e-8 {
        1.0 - square / 6.0
    } else {
        // Either root will do, and this one does not cancel.
        let sinh = square.sqrt() * (square.sqrt() * cosh.conj()).re.signum();
        (cosh + sinh).ln() / sinh
    };
    let across = (matrix.m21 - matrix.m12) * Complex::i();
    let parts = [matrix.m12 + matrix.m21, across, diagonal * 2.0].map(|part| part * ratio);
    (parts.map(|part| part.im).into(), parts.map(|part| part.re).into())
}

/// The principal logarithm, by square roots and then a series (Higham, *Functions of Matrices*, sections
/// 6.3 and 11.5). There is none if an eigenvalue is negative.
fn log_matrix(mut matrix: Matrix3<f64>) -> Option<Matrix3<f64>> {
    let (one, mut factor) = (Matrix3::identity(), 2.0);
    while (matrix - one).norm() > 0.25 {
        let improve = |(y, z): (Matrix3<f64>, Matrix3<f64>), _| {
            Some(((y + z.try_inverse()?) / 2.0, (z + y.try_inverse()?) / 2.0))
        };
        let (root, _) = (0..40).try_fold((matrix, one), improve)?;
        let has_converged = (root * root - matrix).norm() < 1e-10 * matrix.norm() && factor < 1e15;
        (matrix, factor) = has_converged.then_some((root, 2.0 * factor))?;
    }
    let z = (matrix - one) * (matrix + one).try_inverse()?;
    let series =
        (0..10).rev().fold(Matrix3::zeros(), |sum, k| one / f64::from(2 * k + 1) + z * z * sum);
    Some(z * series * factor)
}
