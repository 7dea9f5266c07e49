//! A rotation as geodesists report it: an Euler pole, a rate, and their regions.

use nalgebra::{DMatrix, Matrix3};

use super::distributions::Distribution;
use crate::error::Result;
use crate::fit::choices::ROUNDING;
use crate::fit::estimators::parametric::TURNS;
use crate::fit::{Model, Value, Variance};
use crate::sphere::{Covariance, Frame, Level, Place, Point, Vector};

/// The numbers of an Euler pole, all in degrees. A rate is an angle over the data's duration, so it is
/// in degrees a year if that is in years. For pairs it is the angle itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Pole {
    /// The longitude of the pole.
    Longitude = 0,
    /// Its latitude.
    Latitude = 1,
    /// The rate, anticlockwise as seen from above the pole. It is not negative.
    Rate = 2,
    /// The standard error of the rate.
    RateStandardError = 3,
    /// The lower end of the rate's confidence interval, or 0.
    RateLower = 4,
    /// Its upper end.
    RateUpper = 5,
    /// The major half-axis of the pole's confidence ellipse, in degrees of arc. Both half-axes are
    /// 180 if the rotation cannot be told from none.
    Major = 6,
    /// The minor half-axis.
    Minor = 7,
    /// The azimuth of the major axis, clockwise from north, in [0, 180).
    Azimuth = 8,
    /// The longest half-axis of the confidence ellipsoid of the whole rotation, as a rate: the most
    /// that a further turn can be, and stay within the region.
    RegionMajor = 9,
    /// The middle half-axis.
    RegionMiddle = 10,
    /// The shortest half-axis.
    RegionMinor = 11,
}

/// How well a rotation is known. Each root has three rows.
pub(super) struct Spread {
    /// A root of the covariance of its rotation vector.
    pub of_vector: DMatrix<f64>,
    /// A root of the covariance of a small turn that follows it.
    pub of_turn: DMatrix<f64>,
    pub distribution: Distribution,
}

impl Model {
    /// A number of the Euler pole of a parametric model's rotation, with regions of this level.
    pub fn pole(&self, key: Pole, level: Level, variance: Variance) -> Result<f64> {
        let (estimate, duration) = (self.estimate()?, self.report.value(Value::Duration));
        let vector = estimate.transform.parameters()?.fixed_rows::<TURNS>(0).into_owned();
        pole_number(key, level, vector, duration, &|| {
            let dispersion = estimate.dispersion(variance)?;
            Ok(Spread {
                of_vector: dispersion.named_root()?.rows(0, TURNS).into_owned(),
                of_turn: dispersion.root.rows(0, TURNS) * dispersion.scale,
                distribution: dispersion.distribution,
            })
        })
    }
}

/// A number of the pole of a rotation vector. The estimates themselves do not ask for the spread.
pub(super) fn pole_number(
    key: Pole,
    level: Level,
    vector: Vector,
    duration: Option<f64>,
    spread: &dyn Fn() -> Result<Spread>,
) -> Result<f64> {
    let turn = vector * duration.map_or(1.0, f64::signum);
    let angle = turn.norm();
    let pole = if angle > 0.0 { Point::along(turn) } else { Point::NORTH };
    let rate = |radians: f64| radians.to_degrees() / duration.map_or(1.0, f64::abs);
    match key {
        Pole::Longitude => return Ok(Place::from(pole).longitude()),
        Pole::Latitude => return Ok(Place::from(pole).latitude()),
        Pole::Rate => return Ok(rate(angle)),
        _ => {}
    }

    let Spread { of_vector, of_turn, distribution } = spread()?;
    let radius = |dimensions| distribution.radius(dimensions, level);
    let root = of_vector.fixed_rows::<TURNS>(0).into_owned();
    let (error, across) = (root.tr_mul(&pole).norm(), Frame::from(pole).axes.transpose() * &root);
    let ellipse = Covariance::from(&across * across.transpose()).axes();
    let half_axis = |deviation: f64| {
        // The directions that the region holds are a cone, unless it holds the origin.
        let covariance: Matrix3<f64> = &root * root.transpose();
        let distance = covariance.cholesky().map(|factor| factor.solve(&pole).dot(&pole).sqrt());
        let is_bounded = angle > ROUNDING.sqrt()
            && distance.is_none_or(|distance| distance * angle > radius(2.0));
        if is_bounded { (radius(2.0) * deviation / angle).to_degrees().min(180.0) } else { 180.0 }
    };
    let region = |axis: usize| rate(radius(3.0) * of_turn.singular_values()[axis]);
    Ok(match key {
        Pole::RateLower => rate((angle - radius(1.0) * error).max(0.0)),
        Pole::RateUpper => rate(angle + radius(1.0) * error),
        Pole::Major => half_axis(ellipse.major),
        Pole::Minor => half_axis(ellipse.minor),
        Pole::Azimuth => ellipse.azimuth,
        Pole::RegionMajor => region(0),
        Pole::RegionMiddle => region(1),
        Pole::RegionMinor => region(2),
        _ => rate(error),
    })
}
