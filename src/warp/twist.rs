//! The twist, which slides each circle of latitude along itself.

use super::formula::Formula;
use crate::error::{Result, argument};
use crate::sphere::{Point, Vector};

/// A twist magnifies the rounding of z by its rate. This limit leaves ten digits.
const MAX_RATE: f64 = 1e6;

/// The map that turns the circle at height z eastwards by `rate × z` radians.
#[derive(Clone, Copy, Debug)]
pub struct Twist(f64);

impl Twist {
    /// Takes a rate of at most 1e6 in size.
    pub fn new(rate: f64) -> Result<Self> {
        let rule = format!("be from -{MAX_RATE:e} to {MAX_RATE:e}");
        argument("the rate of twist", rate, rate.abs() <= MAX_RATE, &rule).map(Self)
    }

    /// The rate.
    pub fn rate(&self) -> f64 {
        self.0
    }

    pub(super) fn inverse(&self) -> Self {
        Self(-self.0)
    }
}

impl Formula for Twist {
    #[inline]
    fn linearize(&self, point: Point) -> (Point, impl Fn(Vector) -> Vector) {
        let (sin, cos) = (self.0 * point.z).sin_cos();
        let turn = move |v: Vector| Vector::new(cos * v.x - sin * v.y, sin * v.x + cos * v.y, v.z);
        let image = Point::from_unit(turn(*point));
        (image, move |e| turn(e) + Vector::new(-image.y, image.x, 0.0) * (self.0 * e.z))
    }
}
