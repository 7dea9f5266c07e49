//! The Earth's figure, for places whose latitudes are geodetic.
//!
//! A geodetic latitude is that of the surface's normal n. The place itself lies along `(nx, ny, b² nz)`,
//! for a ratio b of the axes, and that *geocentric* direction is what a rigid plate turns. So maps act on
//! geocentric directions, and velocities are divided by the place's own distance from the centre.

use super::{Frame, Place, Point, Vector};

/// The mean radius and the equatorial radius of the Earth, in metres.
const MEAN_RADIUS: f64 = 6_371_000.0;
const EQUATORIAL_RADIUS: f64 = 6_378_137.0;

/// The surface on which places and velocities are given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Ellipsoid {
    /// A sphere, on which geodetic and geocentric latitudes are the same.
    #[default]
    Sphere = 0,
    /// That of GPS, with a flattening of 1 / 298.257223563.
    Wgs84 = 1,
    /// That of the ITRF, with a flattening of 1 / 298.257222101.
    Grs80 = 2,
}

impl Ellipsoid {
    /// b².
    fn squared_ratio(self) -> f64 {
        let flattening: f64 = match self {
            Self::Sphere => 0.0,
            Self::Wgs84 => 1.0 / 298.257_223_563,
            Self::Grs80 => 1.0 / 298.257_222_101,
        };
        (1.0 - flattening).powi(2)
    }

    #[inline]
    fn stretched(self, point: Point, power: i32) -> Point {
        match self {
            Self::Sphere => point,
            _ => Point::along(Vector::new(
                point.x,
                point.y,
                point.z * self.squared_ratio().powi(power),
            )),
        }
    }

    /// The direction from the centre of the place that has this normal.
    #[inline]
    pub fn geocentric(self, normal: Point) -> Point {
        self.stretched(normal, 1)
    }

    /// The normal at the place that lies in this direction.
    #[inline]
    pub fn geodetic(self, direction: Point) -> Point {
        self.stretched(direction, -1)
    }

    /// The east-north frame at a geodetic place's geocentric direction. At a pole, the longitude says
    /// which way is east.
    pub fn frame(self, place: Place) -> Frame {
        let frame = place.frame();
        if self == Self::Sphere {
            return frame;
        }
        let (point, east) = (self.geocentric(frame.point), frame.vector(1.0, 0.0));
        Frame { point, axes: nalgebra::Matrix3x2::from_columns(&[east, point.cross(&east)]) }
    }

    /// The lengths along the surface, eastwards and northwards, of a radian's turn of a direction.
    ///
    /// `radius` is the Earth's mean radius in some unit, and only says what that unit is. Geodesists may
    /// give the equatorial one, which is known by being that of a metric unit.
    pub(super) fn radii(self, radius: f64, direction: Point) -> [f64; 2] {
        if self == Self::Sphere {
            return [radius; 2];
        }
        let decades = (radius / EQUATORIAL_RADIUS).log10();
        let is_equatorial = (decades - decades.round()).abs() < 1e-4;
        let metre = if is_equatorial { 10f64.powf(decades.round()) } else { radius / MEAN_RADIUS };
        let flattened = 1.0 + direction.z.powi(2) * (self.squared_ratio().recip() - 1.0);
        let distance = EQUATORIAL_RADIUS * metre / flattened.sqrt();
        // A turn moves a place at right angles to its direction, and only the horizontal part is seen.
        [distance, distance * direction.dot(&self.geodetic(direction))]
    }
}
