//! The measures of strain that geodesy uses, and their standard errors.

use nalgebra::{Matrix4, Vector3, Vector4};
use strum::{EnumCount, FromRepr};

use crate::error::Result;
use crate::memory;

/// The east-east, east-north and north-north parts of the strain, and the turn.
pub(crate) type Tensor = Vector4<f64>;

/// The 10 columns of a table of strain. All but the azimuth are per unit of duration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumCount, FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Strain {
    /// The east-east part of the tensor. Extension is positive.
    East = 0,
    /// The east-north part, which is half the engineering shear.
    Cross = 1,
    /// The north-north part.
    North = 2,
    /// The turn, in radians anticlockwise: half the vorticity. It is NaN if the warp reflects.
    Rotation = 3,
    /// The trace, which is the divergence.
    Dilatation = 4,
    /// Half the difference of the principal strains.
    MaxShear = 5,
    /// The greater principal strain.
    Greatest = 6,
    /// The lesser principal strain.
    Least = 7,
    /// The direction of the greater, in degrees clockwise from north, in [0, 180). Its standard error
    /// is at most 90.
    Azimuth = 8,
    /// The second invariant: the root of the sum of the squared principal strains.
    Magnitude = 9,
}

/// A row for each place, with a column for each [`Strain`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Strains {
    /// The estimates.
    pub values: Vec<[f64; 10]>,
    /// Their standard errors, if they were asked for. From the shear on they are linearised, and so
    /// are rough where the shear is within two or three of them of 0.
    pub standard_errors: Option<Vec<[f64; 10]>>,
}

impl Strains {
    /// The table of some tensors, with errors if they have covariances. A shear of at most `least_shear` has
    /// no direction.
    pub(crate) fn new(
        tensors: &[Tensor],
        covariances: Option<&[Matrix4<f64>]>,
        least_shear: f64,
    ) -> Result<Self> {
        let values = memory::collect(tensors.iter().map(|tensor| columns(tensor).map(|c| c.0)))?;
        let of = |(tensor, covariance)| errors(tensor, covariance, least_shear);
        let errors = covariances.map(|all| memory::collect(tensors.iter().zip(all).map(of)));
        Ok(Self { values, standard_errors: errors.transpose()? })
    }

    /// The rates of a strain that took so long.
    pub(crate) fn over(mut self, duration: f64) -> Self {
        for row in self.values.iter_mut().chain(self.standard_errors.iter_mut().flatten()) {
            let azimuth = row[Strain::Azimuth as usize];
            *row = row.map(|column| column / duration);
            row[Strain::Azimuth as usize] = azimuth;
        }
        self
    }
}

/// Each column's value, and its gradient with respect to east, cross and north.
fn columns(tensor: &Tensor) -> [(f64, Vector3<f64>); Strain::COUNT] {
    let [east, cross, north, turn] = (*tensor).into();
    let (mean, of_mean) = ((east + north) / 2.0, Vector3::new(0.5, 0.0, 0.5));
    let (half_gap, of_gap) = ((north - east) / 2.0, Vector3::new(-0.5, 0.0, 0.5));
    let (shear, double) = (half_gap.hypot(cross), cross.atan2(half_gap));
    let (sin, cos) = double.sin_cos();
    let of_shear = of_gap * cos + Vector3::y() * sin;
    let of_double = (Vector3::y() * cos - of_gap * sin) / shear.max(1e-100);
    let (sin, cos) = shear.atan2(mean).sin_cos();
    let root_two = std::f64::consts::SQRT_2;
    [
        (east, Vector3::x()),
        (cross, Vector3::y()),
        (north, Vector3::z()),
        (turn, Vector3::zeros()),
        (2.0 * mean, 2.0 * of_mean),
        (shear, of_shear),
        (mean + shear, of_mean + of_shear),
        (mean - shear, of_mean - of_shear),
        ((double.to_degrees() / 2.0 + 180.0) % 180.0, of_double * 0.5f64.to_degrees()),
        (root_two * mean.hypot(shear), root_two * (of_mean * cos + of_shear * sin)),
    ]
}

fn errors(tensor: &Tensor, covariance: &Matrix4<f64>, least_shear: f64) -> [f64; Strain::COUNT] {
    let (columns, of_strain) = (columns(tensor), covariance.fixed_view::<3, 3>(0, 0));
    let mut variances = columns.map(|(_, gradient)| gradient.dot(&(of_strain * gradient)));
    variances[Strain::Rotation as usize] =
        if tensor.w.is_nan() { f64::NAN } else { covariance.m44 };
    let mut errors = variances.map(|variance| variance.abs().sqrt());
    let is_round = columns[Strain::MaxShear as usize].0 <= least_shear;
    let azimuth = &mut errors[Strain::Azimuth as usize];
    *azimuth = if is_round { 90.0 } else { azimuth.clamp(0.0, 90.0) };
    errors
}
