//! Covariances in an east-north frame, and their ellipses.

use nalgebra::Matrix2;

use crate::error::{Result, argument, ensure};

/// A symmetric tensor in an east-north frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Covariance {
    /// The variance towards the east.
    pub east: f64,
    /// The covariance of the eastward and the northward parts.
    pub cross: f64,
    /// The variance towards the north.
    pub north: f64,
}

/// What a covariance is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Target {
    /// The fitted mean: where the true map takes the point, or the true wind.
    Mean = 0,
    /// A new observation of average weight, which adds the noise.
    Observation = 1,
}

/// An ellipse in an east-north frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipse {
    /// The longer half-axis.
    pub major: f64,
    /// The shorter half-axis.
    pub minor: f64,
    /// The direction of the longer axis, in degrees clockwise from north, in [0, 180).
    pub azimuth: f64,
}

/// The probability that a region holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Level(f64);

impl Level {
    /// Checks a probability, such as 0.95.
    pub fn new(level: f64) -> Result<Self> {
        let rule = "lie between 0 and 1, as 0.95 does";
        argument("the level", level, level > 0.0 && level < 1.0, rule).map(Self)
    }

    /// The probability.
    pub fn get(self) -> f64 {
        self.0
    }
}

impl Covariance {
    /// The covariance that is all NaN.
    pub const MISSING: Self = Self { east: f64::NAN, cross: f64::NAN, north: f64::NAN };

    /// The region that holds a normal vector of this covariance with a given probability.
    pub fn ellipse(self, level: Level) -> Result<Ellipse> {
        // The quantile of the chi distribution with two degrees of freedom.
        self.ellipse_of_radius((-2.0 * (-level.0).ln_1p()).sqrt())
    }

    /// The region within so many standard deviations.
    pub fn ellipse_of_radius(self, radius: f64) -> Result<Ellipse> {
        let Self { east, cross, north } = self;
        // The slack admits a singular covariance that has been through single precision.
        let valid =
            (east + north).is_finite() && cross.abs() <= 1.000001 * east.sqrt() * north.sqrt();
        ensure!(
            valid || east.is_nan() || cross.is_nan() || north.is_nan(),
            InvalidData,
            "({east:?}, {cross:?}, {north:?}) is not a covariance in the order east-east, \
             east-north, north-north"
        );
        let Ellipse { major, minor, azimuth } = self.axes();
        Ok(Ellipse { major: major * radius, minor: minor * radius, azimuth })
    }

    pub(crate) fn matrix(self) -> Matrix2<f64> {
        Matrix2::new(self.east, self.cross, self.cross, self.north)
    }

    /// The ellipse whose half-axes are the square roots of the eigenvalues.
    pub(crate) fn axes(self) -> Ellipse {
        let (mean, half_gap) = ((self.north + self.east) / 2.0, (self.north - self.east) / 2.0);
        let spread = half_gap.hypot(self.cross);
        Ellipse {
            major: (mean + spread).sqrt(),
            minor: (mean - spread).clamp(0.0, f64::INFINITY).sqrt(),
            azimuth: (self.cross.atan2(half_gap).to_degrees() / 2.0 + 180.0) % 180.0,
        }
    }
}

impl From<Matrix2<f64>> for Covariance {
    fn from(matrix: Matrix2<f64>) -> Self {
        Self { east: matrix.m11, cross: (matrix.m12 + matrix.m21) / 2.0, north: matrix.m22 }
    }
}
