//! Caps and sectors: the parts of the sphere that data cover.

use std::f64::consts::PI;

use super::{Place, Point};
use crate::error::{Result, ensure};

/// The points within an angle of a centre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cap {
    centre: Point,
    radius: f64,
}

impl Cap {
    /// The whole sphere.
    pub const SPHERE: Self = Self { centre: Point::NORTH, radius: PI };

    /// Takes a radius in radians. One of π or more gives the whole sphere.
    pub fn new(centre: Point, radius: f64) -> Result<Self> {
        ensure!(!centre.is_missing(), InvalidArgument, "the region's centre is NaN");
        ensure!(
            radius > 0.0 && radius.is_finite(),
            InvalidArgument,
            "the region's radius is {:?} degrees; it must be positive and finite",
            radius.to_degrees()
        );
        Ok(if radius < PI { Self { centre, radius } } else { Self::SPHERE })
    }

    /// The centre.
    pub fn centre(self) -> Point {
        self.centre
    }

    /// The radius, in radians.
    pub fn radius(self) -> f64 {
        self.radius
    }

    /// The area, on the unit sphere.
    pub(crate) fn area(self) -> f64 {
        4.0 * PI * (self.radius / 2.0).sin().powi(2)
    }
}

/// The places between two meridians and two circles of latitude, in degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sector {
    pub west: f64,
    /// At most 360.
    pub width: f64,
    pub south: f64,
    pub north: f64,
}

impl Sector {
    /// Nearly the smallest cap that holds it. The best centre is on the middle meridian, and the
    /// farthest point from there is on the edge meridians.
    fn cap(self) -> Cap {
        const PARTS: u32 = 64;
        let point = |lon: f64, lat: f64| Place::new(lon, lat).map_or(Point::NORTH, Place::point);
        let between = |from: f64, to: f64| {
            (0..=PARTS).map(move |part| from + (to - from) * f64::from(part) / f64::from(PARTS))
        };
        let (west, middle) = (self.west % 360.0, self.west % 360.0 + self.width / 2.0);
        let edge: Vec<_> = between(self.south, self.north).map(|lat| point(west, lat)).collect();
        let about = |latitude: f64| {
            let centre = point(middle, latitude);
            Cap { centre, radius: edge.iter().map(|p| p.angle_to(centre)).fold(0.0, f64::max) }
        };
        let caps = between(self.south, self.north).chain(between(-90.0, 90.0)).map(about);
        caps.fold(Cap::SPHERE, |best, cap| if cap.radius < best.radius { cap } else { best })
    }
}

/// A part of the sphere.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Region {
    Cap(Cap),
    Sector(Sector),
}

impl Region {
    pub const SPHERE: Self = Self::Cap(Cap::SPHERE);

    /// A cap that holds it.
    pub fn cap(self) -> Cap {
        match self {
            Self::Cap(cap) => cap,
            Self::Sector(sector) => sector.cap(),
        }
    }

    /// A missing point is in no region.
    pub fn contains(self, point: Point) -> bool {
        match self {
            // The slack admits a point of the very edge, however it was rounded.
            Self::Cap(cap) => cap.centre.angle_to(point) <= cap.radius * (1.0 + 1e-9),
            Self::Sector(Sector { west, width, south, north }) => {
                let [lon, lat] = Place::from(point).degrees();
                (south..=north).contains(&lat) && (lon - west).rem_euclid(360.0) <= width
            }
        }
    }
}
