//! Unit vectors, and the geodesics between them.

use std::ops::Deref;

use nalgebra::Vector3;

use crate::error::{Error, Result, Status};

/// A vector in space.
pub type Vector = Vector3<f64>;

/// Admits vectors in single precision or typed to three decimals, but not mistakes.
const LENGTH_TOLERANCE: f64 = 1e-3;

/// Nearer the antipode than this, rounding leaves fewer than four digits of a geodesic's direction.
const ANTIPODE_TOLERANCE: f64 = 1e-12;

/// A point of the unit sphere, or [`Point::MISSING`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point(Vector);

impl Point {
    /// The point that is all NaN. Every map sends it to itself.
    pub const MISSING: Self = Self(Vector::new(f64::NAN, f64::NAN, f64::NAN));

    /// The north pole.
    pub const NORTH: Self = Self(Vector::new(0.0, 0.0, 1.0));

    /// Makes exact a vector whose length is within 1e-3 of one. With a NaN, it is missing.
    #[inline]
    pub fn new(xyz: [f64; 3]) -> Result<Self> {
        let vector = Vector::from(xyz);
        let excess = (vector.norm_squared() - 1.0).abs();
        if excess <= 4.0 * f64::EPSILON {
            // Normalising again would only change the last bits.
            Ok(Self(vector))
        } else if excess <= 2.0 * LENGTH_TOLERANCE {
            Ok(Self(vector * vector.norm().recip()))
        } else if excess.is_nan() {
            Ok(Self::MISSING)
        } else {
            Err(wrong_length(vector))
        }
    }

    /// The direction of a vector. That of zero, or of one that is not finite, is missing.
    #[inline]
    pub fn along(vector: Vector) -> Self {
        // Scaling is needed only where the square would overflow or underflow.
        let vector =
            if vector.norm_squared().is_normal() { vector } else { vector / vector.amax() };
        Self(vector * vector.norm().recip())
    }

    /// Trusts that the vector has unit length.
    #[inline(always)]
    pub(crate) fn from_unit(vector: Vector) -> Self {
        Self(vector)
    }

    /// The coordinates.
    #[inline]
    pub fn xyz(self) -> [f64; 3] {
        self.0.into()
    }

    /// Whether this is [`Point::MISSING`].
    #[inline]
    pub fn is_missing(self) -> bool {
        self.0.x.is_nan()
    }

    /// The angle to another point, in radians. It is accurate near 0 and near π.
    pub fn angle_to(self, other: Self) -> f64 {
        2.0 * (self.0 - other.0).norm().atan2((self.0 + other.0).norm())
    }

    /// The part of a vector that is tangent here.
    #[inline]
    pub fn tangent(self, vector: Vector) -> Vector {
        vector - self.0 * self.0.dot(&vector)
    }

    /// The end of the geodesic that leaves here with this tangent.
    pub fn exp(self, tangent: Vector) -> Self {
        let angle = tangent.norm();
        if angle == 0.0 {
            return self;
        }
        let (sin, cos) = angle.sin_cos();
        Self::along(self.0 * cos + tangent * (sin / angle))
    }

    /// The tangent of the shortest geodesic to another point. `None` if that is the antipode.
    pub fn log(self, other: Self) -> Option<Vector> {
        // The difference from the nearer of ±self is exact to rounding, however short it is.
        let cos = self.0.dot(&other.0);
        let across = self.tangent(other.0 - self.0 * cos.signum());
        let sin = across.norm();
        if cos < 0.0 && sin < ANTIPODE_TOLERANCE {
            return None;
        }
        Some(if sin == 0.0 { across } else { across * (sin.atan2(cos) / sin) })
    }

    /// Carries a tangent vector, without turning it, along the shortest geodesic to another point.
    /// It is not finite at the antipode.
    #[inline]
    pub fn transport(self, vector: Vector, to: Self) -> Vector {
        let middle = self.0 + to.0;
        vector - middle * (2.0 * to.0.dot(&vector) / middle.norm_squared())
    }

    /// The derivative of [`Self::exp`] at the tangent that leads to `end`. It transports a change in that
    /// tangent, and shortens the part across a step of length t by sin t / t.
    #[inline]
    pub(crate) fn exp_derivative(self, end: Self) -> nalgebra::Matrix3<f64> {
        let (middle, across, t) = (self.0 + end.0, self.0.cross(&end.0), self.angle_to(end));
        let shortening = if t < 1e-4 { 1.0 / 6.0 } else { (1.0 - t.sin() / t) / t.sin().powi(2) };
        // The reflection of `transport` is symmetric in this form, so the transpose carries forces back.
        nalgebra::Matrix3::identity()
            - middle * middle.transpose() * (2.0 / middle.norm_squared())
            - across * across.transpose() * shortening
    }
}

impl Deref for Point {
    type Target = Vector;

    #[inline(always)]
    fn deref(&self) -> &Vector {
        &self.0
    }
}

#[cold]
fn wrong_length(vector: Vector) -> Error {
    let length = vector.norm();
    let cause = if length == 0.0 {
        "is the row unfilled, or a missing value?"
    } else if length < 3f64.sqrt() + LENGTH_TOLERANCE {
        "is the array transposed? Each point must be three consecutive numbers x, y, z"
    } else {
        "are these degrees, or coordinates that have not been normalised?"
    };
    let [x, y, z] = vector.into();
    let message = format!("({x:?}, {y:?}, {z:?}) has length {length:?}, but must have length 1");
    Error::new(Status::InvalidData, format!("{message}; {cause}"))
}
