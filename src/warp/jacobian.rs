//! The derivative of a warp, as a matrix and in a map-maker's terms.

use nalgebra::{Matrix2, Matrix3x2};

use crate::sphere::{Covariance, Ellipse, Frame, Point, Vector};

/// A point and two tangent vectors, which [`Warp::push`](super::Warp::push) carries together.
#[derive(Clone, Copy, Debug)]
pub struct Jet {
    /// The point.
    pub point: Point,
    /// Two vectors that are tangent at the point.
    pub tangents: [Vector; 2],
}

/// What a warp does to a small circle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distortion {
    /// The factor by which its area changes. It is negative if the warp reflects.
    pub area: f64,
    /// The ellipse that it becomes, at the image, with the principal stretches as half-axes.
    pub stretch: Ellipse,
    /// How far it turns, in degrees anticlockwise, compared with sliding along the great circle to
    /// its image. It is NaN if the warp reflects, or if the image is the antipode.
    pub rotation: f64,
}

impl From<Frame> for Jet {
    /// The point with its east and north.
    fn from(frame: Frame) -> Self {
        let tangents = [frame.axes.column(0).into(), frame.axes.column(1).into()];
        Self { point: frame.point, tangents }
    }
}

impl Jet {
    /// The jet that is all NaN.
    pub const MISSING: Self =
        Self { point: Point::MISSING, tangents: [Vector::new(f64::NAN, f64::NAN, f64::NAN); 2] };

    /// The tangents, as columns.
    pub fn matrix(&self) -> Matrix3x2<f64> {
        Matrix3x2::from_columns(&self.tangents)
    }

    /// The eastward and northward parts of the tangents, as columns. For a frame that has been
    /// pushed through a warp, this is the Jacobian.
    pub fn jacobian(&self) -> Matrix2<f64> {
        Frame::from(self.point).axes.transpose() * self.matrix()
    }

    /// The signed area that the tangents span.
    pub fn area(&self) -> f64 {
        self.point.dot(&self.tangents[0].cross(&self.tangents[1]))
    }

    /// The distortion of the warp that pushed `start` to this jet.
    pub fn distortion(&self, start: &Frame) -> Distortion {
        let (jacobian, area) = (self.jacobian(), self.area());
        let axes = Covariance::from(jacobian * jacobian.transpose()).axes();
        // The area gives the lesser stretch without the cancellation of an eigenvalue.
        let stretch =
            Ellipse { minor: (area.abs() / axes.major).clamp(0.0, f64::INFINITY), ..axes };
        let [east, north] =
            Self::from(*start).tangents.map(|e| start.point.transport(e, self.point));
        let [a, b] = self.tangents;
        let turn = (north.dot(&a) - east.dot(&b)).atan2(east.dot(&a) + north.dot(&b));
        let defined = area > 0.0 && start.point.log(self.point).is_some();
        Distortion { area, stretch, rotation: if defined { turn.to_degrees() } else { f64::NAN } }
    }
}
