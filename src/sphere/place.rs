//! Longitude and latitude, and the east-north frame that goes with them.

use nalgebra::{Matrix3x2, Vector2};

use super::{Point, Vector};
use crate::error::{Result, ensure};

/// Admits a pole that has been through single precision, as 90.000003 has.
const LATITUDE_TOLERANCE: f64 = 1e-4;

/// Admits every convention, and a grid's halo, but not missing-value codes such as -999.
const LONGITUDE_LIMIT: f64 = 720.0;

/// A longitude and a latitude, in degrees, or NaN for both.
///
/// Unlike a [`Point`], a place at a pole keeps its longitude, and so knows which way is east.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    longitude: f64,
    latitude: f64,
}

impl Place {
    /// Checks a longitude (within ±720°) and a latitude. With a NaN, the place is missing.
    #[inline]
    pub fn new(longitude: f64, latitude: f64) -> Result<Self> {
        match latitude.abs() <= 90.0 && longitude.abs() <= LONGITUDE_LIMIT {
            true => Ok(Self { longitude, latitude }),
            false => Self::unusual(longitude, latitude),
        }
    }

    #[cold]
    fn unusual(longitude: f64, latitude: f64) -> Result<Self> {
        if longitude.is_nan() || latitude.is_nan() {
            return Ok(Self { longitude: f64::NAN, latitude: f64::NAN });
        }
        ensure!(
            latitude.abs() <= 90.0 + LATITUDE_TOLERANCE,
            InvalidData,
            "latitude {latitude:?} is outside -90 to 90 degrees; {}",
            if longitude.abs() <= 90.0 && latitude.abs() <= 360.0 {
                "are longitude and latitude swapped?"
            } else {
                "is it a missing-value code, or is the order not longitude, latitude?"
            }
        );
        ensure!(
            longitude.abs() <= LONGITUDE_LIMIT,
            InvalidData,
            "longitude {longitude:?} is outside -720 to 720 degrees; is it a missing-value code?"
        );
        Ok(Self { longitude, latitude: latitude.clamp(-90.0, 90.0) })
    }

    /// The longitude. For the place of a point it is in (-180, 180], and is 0 at the poles.
    pub fn longitude(self) -> f64 {
        self.longitude
    }

    /// The latitude.
    pub fn latitude(self) -> f64 {
        self.latitude
    }

    /// The longitude and the latitude.
    pub fn degrees(self) -> [f64; 2] {
        [self.longitude, self.latitude]
    }

    /// The unit vector: x points to (0, 0), y to (90, 0) and z to the north pole.
    pub fn point(self) -> Point {
        self.frame().point
    }

    /// A point of the octahedron that moves with the place, and needs no trigonometry.
    #[inline]
    pub(crate) fn rough_direction(self) -> Vector {
        // Adding and removing this rounds to a whole number.
        const LARGE: f64 = 1.5 / f64::EPSILON;
        let (turns, z) = (self.longitude * (1.0 / 360.0), self.latitude * (1.0 / 90.0));
        let turns = turns - (turns + LARGE - LARGE);
        let (x, radius) = (1.0 - 4.0 * turns.abs(), 1.0 - z.abs());
        Vector::new(radius * x, radius * (1.0 - x.abs()).copysign(turns), z)
    }

    /// The point with its east and north.
    pub fn frame(self) -> Frame {
        Frame::from_angles(sin_cos_degrees(self.longitude), sin_cos_degrees(self.latitude))
    }
}

impl From<Point> for Place {
    fn from(point: Point) -> Self {
        let radius = point.xy().norm();
        let longitude = if radius == 0.0 { 0.0 } else { point.y.atan2(point.x).to_degrees() };
        Self {
            // Adding zero turns -0 into 0.
            longitude: if longitude <= -180.0 { 180.0 } else { longitude + 0.0 },
            latitude: point.z.atan2(radius).to_degrees(),
        }
    }
}

/// A point with the unit vectors that point east and north from it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// Where the frame stands.
    pub point: Point,
    /// East and north, as columns.
    pub axes: Matrix3x2<f64>,
}

impl Frame {
    fn from_angles((sin_lon, cos_lon): (f64, f64), (sin_lat, cos_lat): (f64, f64)) -> Self {
        let east = Vector::new(-sin_lon, cos_lon, 0.0);
        let north = Vector::new(-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat);
        let point = Point::from_unit(Vector::new(cos_lat * cos_lon, cos_lat * sin_lon, sin_lat));
        Self { point, axes: Matrix3x2::from_columns(&[east, north]) }
    }

    /// The tangent vector with these eastward and northward parts.
    pub fn vector(&self, east: f64, north: f64) -> Vector {
        self.axes * Vector2::new(east, north)
    }

    /// The eastward and northward parts of a vector.
    pub fn components(&self, vector: Vector) -> [f64; 2] {
        [self.axes.column(0).dot(&vector), self.axes.column(1).dot(&vector)]
    }
}

impl From<Point> for Frame {
    /// At a pole, the frame is that of longitude 0.
    fn from(point: Point) -> Self {
        let radius = point.xy().norm();
        // Below this, the squares of x and y lose digits to underflow.
        let at_pole = radius < 1e-150;
        let longitude = if at_pole { (0.0, 1.0) } else { (point.y / radius, point.x / radius) };
        Self { point, ..Self::from_angles(longitude, (point.z, radius)) }
    }
}

/// Reduces the angle exactly, so that right angles are exact and 350° gives the bits of -10°.
pub(super) fn sin_cos_degrees(angle: f64) -> (f64, f64) {
    let quadrant = (angle / 90.0 + 0.5).floor();
    let (sin, cos) = (angle - 90.0 * quadrant).to_radians().sin_cos();
    match quadrant as i64 & 3 {
        0 => (sin, cos),
        1 => (cos, 0.0 - sin),
        2 => (0.0 - sin, -cos),
        _ => (-cos, sin),
    }
}
