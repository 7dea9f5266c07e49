//! Winds and other velocities, and the displacements that they make.

use std::f64::consts::PI;

use nalgebra::Matrix2x3;

use super::place::sin_cos_degrees;
use super::{Ellipsoid, Frame, Point};
use crate::error::{Result, ensure, positive};

/// An eastward and a northward speed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Velocity {
    /// Towards the east.
    pub u: f64,
    /// Towards the north.
    pub v: f64,
}

/// A wind as it is reported.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wind {
    /// The speed.
    pub speed: f64,
    /// Where it blows from, in degrees clockwise from north.
    pub direction: f64,
}

impl Wind {
    /// The components. A calm may have any direction, or none; otherwise NaN gives NaN.
    pub fn velocity(self) -> Result<Velocity> {
        let Self { speed, direction } = self;
        if speed == 0.0 {
            return Ok(Velocity { u: 0.0, v: 0.0 });
        } else if speed.is_nan() || direction.is_nan() {
            return Ok(Velocity { u: f64::NAN, v: f64::NAN });
        }
        ensure!(
            speed >= 0.0 && speed.is_finite(),
            InvalidData,
            "speed {speed:?} must be finite and not negative; is it a missing-value code?"
        );
        ensure!(
            direction.abs() <= 360.0,
            InvalidData,
            "direction {direction:?} is outside -360 to 360 degrees; is it a missing-value code?"
        );
        let (sin, cos) = sin_cos_degrees(direction);
        Ok(Velocity { u: 0.0 - speed * sin, v: 0.0 - speed * cos })
    }
}

impl Velocity {
    /// The speed, and the direction in (0, 360]. As in weather reports, a calm has direction 0.
    pub fn wind(self) -> Result<Wind> {
        let Self { u, v } = self;
        if u.is_nan() || v.is_nan() {
            return Ok(Wind { speed: f64::NAN, direction: f64::NAN });
        }
        ensure!(u.is_finite() && v.is_finite(), InvalidData, "({u}, {v}) is not finite");
        let speed = u.hypot(v);
        let from = (-u).atan2(-v).to_degrees();
        let direction = if from <= 0.0 { from + 360.0 } else { from };
        Ok(Wind { speed, direction: if speed == 0.0 { 0.0 } else { direction } })
    }
}

/// How a velocity becomes a displacement: it is held for a duration, on a sphere of some radius.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Travel {
    duration: f64,
    radius: f64,
    ellipsoid: Ellipsoid,
}

impl Travel {
    /// Takes any consistent units, such as seconds and metres. A negative duration runs backwards.
    pub fn new(duration: f64, radius: f64) -> Result<Self> {
        positive("the radius", radius)?;
        ensure!(
            (duration / radius).is_normal(),
            InvalidArgument,
            "the duration is {duration:?}; it and its ratio to the radius must be finite and not 0"
        );
        Ok(Self { duration, radius, ellipsoid: Ellipsoid::Sphere })
    }

    /// The same on an ellipsoid, whose [frames](Ellipsoid::frame) it then takes. The radius is the
    /// Earth's, and only gives the unit of length.
    pub fn on(self, ellipsoid: Ellipsoid) -> Self {
        Self { ellipsoid, ..self }
    }

    /// The surface.
    pub fn ellipsoid(self) -> Ellipsoid {
        self.ellipsoid
    }

    /// The duration.
    pub fn duration(self) -> f64 {
        self.duration
    }

    /// The radius.
    pub fn radius(self) -> f64 {
        self.radius
    }

    /// Radians for each unit of speed, eastwards and northwards.
    fn rates(self, start: &Frame) -> [f64; 2] {
        self.ellipsoid.radii(self.radius, start.point).map(|radius| self.duration / radius)
    }

    /// Where a velocity carries a point, along a great circle. NaN gives a missing point.
    pub fn destination(self, start: &Frame, Velocity { u, v }: Velocity) -> Result<Point> {
        if u.is_nan() || v.is_nan() || start.point.is_missing() {
            return Ok(Point::MISSING);
        }
        let rates = self.rates(start);
        let (east, north) = (u * rates[0], v * rates[1]);
        ensure!(
            east * east + north * north < PI * PI,
            InvalidData,
            "velocity ({u:?}, {v:?}) carries the point {:.4e} degrees, to its antipode or past \
             it; is it a missing-value code, or do duration and radius use other units?",
            east.hypot(north).to_degrees()
        );
        Ok(start.point.exp(start.vector(east, north)))
    }

    /// The velocity that carries one point to another. `None` if they are antipodes.
    pub fn velocity(self, start: &Frame, end: Point) -> Option<Velocity> {
        let ([east, north], rates) = (start.components(start.point.log(end)?), self.rates(start));
        Some(Velocity { u: east / rates[0], v: north / rates[1] })
    }

    /// The derivative of [`Self::velocity`] with respect to the end point.
    pub(crate) fn velocity_derivative(self, start: &Frame, end: Point) -> Option<Matrix2x3<f64>> {
        let path = start.point.log(end)?;
        let angle = path.norm();
        // Geodesics from the start spread as sin(angle), so across the path the logarithm
        // magnifies by angle / sin(angle).
        let across = start.point.cross(&path);
        let spread =
            if angle < 1e-4 { 1.0 / 6.0 } else { (angle / angle.sin() - 1.0) / (angle * angle) };
        let rates = self.rates(start);
        let row = |axis: usize| {
            let carried = start.point.transport(start.axes.column(axis).into(), end);
            ((carried + across * (spread * across.dot(&carried))) / rates[axis]).transpose()
        };
        Some(Matrix2x3::from_rows(&[row(0), row(1)]))
    }
}
