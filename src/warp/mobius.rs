//! Conformal maps.
//!
//! Stereographic projection gives a point the complex coordinate `w = (x + iy) / (1 - z)`, which is
//! also `(1 + z) / (x - iy)`. The map acts on a numerator and a denominator (a, b) by a matrix, and
//! takes them from whichever quotient is safe, so neither pole is special. The way back is
//! `(x + iy, z) = (2 a b̄, |a|² - |b|²) / (|a|² + |b|²)`.

use nalgebra::{Complex, Matrix2, Vector2};

use super::formula::Formula;
use super::linear::{MAX_CONDITION, check_finite};
use crate::error::{Result, ensure};
use crate::sphere::{Point, Vector};

/// The map w ↦ (aw + b) / (cw + d), for the stereographic coordinate w = (x + iy) / (1 - z).
#[derive(Clone, Copy, Debug)]
pub struct Mobius(Matrix2<Complex<f64>>);

impl Mobius {
    /// Scales the matrix with rows (a, b) and (c, d) to determinant 1. Its condition number, which
    /// is the map's largest magnification, must be at most 1e8.
    pub fn new(matrix: Matrix2<Complex<f64>>) -> Result<Self> {
        let parts: Vec<f64> = matrix.iter().flat_map(|entry| [entry.re, entry.im]).collect();
        check_finite(&parts)?;
        let largest = parts.iter().fold(f64::MIN_POSITIVE, |most, part| most.max(part.abs()));
        let matrix = matrix.map(|entry| entry / largest);
        let determinant = determinant(&matrix);
        ensure!(
            determinant.norm_sqr().sqrt() * MAX_CONDITION > matrix.norm_squared(),
            NotInvertible,
            "the matrix is singular, or nearly so; its condition number must be at most {MAX_CONDITION:e}"
        );
        Ok(Self(matrix / nalgebra::ComplexField::sqrt(determinant)))
    }

    /// The matrix with these real and imaginary parts, row by row.
    pub(crate) fn matrix_from_parts(parts: &[f64; 8]) -> Matrix2<Complex<f64>> {
        Matrix2::from_row_iterator(parts.chunks(2).map(|part| Complex::new(part[0], part[1])))
    }

    /// Keeps the bits of a matrix that was saved.
    pub(super) fn restore(matrix: Matrix2<Complex<f64>>) -> Result<Self> {
        ensure!(
            matrix.norm_squared() <= 2.0 * MAX_CONDITION
                && (determinant(&matrix) - 1.0).norm_sqr() <= 1e-12,
            NotInvertible,
            "the determinant is not 1"
        );
        Ok(Self(matrix))
    }

    /// The map that fixes a point and its antipode. About the point, it magnifies by a factor and
    /// turns anticlockwise by an angle in radians.
    pub(crate) fn spiral(centre: Point, factor: f64, angle: f64) -> Self {
        // For a unit spinor s of the centre, s s† projects onto it; the rest is stretched.
        let (sin, cos) = (angle / 2.0).sin_cos();
        let root = Complex::new(cos, -sin) * factor.sqrt();
        let s = spinor(centre, 1.0, *centre).normalize();
        let along = s * s.adjoint();
        Self(along / root + (Matrix2::identity() - along) * root)
    }

    /// The matrix, whose determinant is 1.
    pub fn matrix(&self) -> Matrix2<Complex<f64>> {
        self.0
    }

    /// The logarithm of its largest magnification.
    pub(crate) fn boost(&self) -> f64 {
        (self.0.norm_squared() / 2.0).max(1.0).acosh()
    }

    pub(crate) fn inverse(&self) -> Self {
        let m = self.0;
        Self(Matrix2::new(m.m22, -m.m12, -m.m21, m.m11))
    }

    /// The image of a point, and the magnification there.
    pub(crate) fn magnify(&self, point: Point) -> (Point, f64) {
        let s = spinor(point, 1.0, *point);
        (self.linearize(point).0, s.norm_squared() / (self.0 * s).norm_squared())
    }
}

impl Formula for Mobius {
    #[inline]
    fn linearize(&self, point: Point) -> (Point, impl Fn(Vector) -> Vector) {
        let s = self.0 * spinor(point, 1.0, *point);
        let scale = s.norm_squared().recip();
        let image = Point::from_unit(bilinear(s, s) * scale);
        (image, move |tangent| {
            image.tangent(bilinear(s, self.0 * spinor(point, 0.0, tangent)) * (2.0 * scale))
        })
    }
}

/// The numerator and denominator, in the form that is safe at `point`, of (`one`, `v`). They are
/// those of the point itself for (1, point), and their derivative for (0, tangent).
#[inline]
fn spinor(point: Point, one: f64, v: Vector) -> Vector2<Complex<f64>> {
    if point.z <= 0.0 {
        Vector2::new(Complex::new(v.x, v.y), Complex::from(one - v.z))
    } else {
        Vector2::new(Complex::from(one + v.z), Complex::new(v.x, -v.y))
    }
}

/// The symmetric form whose value at (s, s) is `(2 a b̄, |a|² - |b|²)`.
#[inline]
fn bilinear(s: Vector2<Complex<f64>>, t: Vector2<Complex<f64>>) -> Vector {
    let across = s[0] * t[1].conj() + t[0] * s[1].conj();
    Vector::new(across.re, across.im, (s[0] * t[0].conj() - s[1] * t[1].conj()).re)
}

fn determinant(m: &Matrix2<Complex<f64>>) -> Complex<f64> {
    m.m11 * m.m22 - m.m12 * m.m21
}
