//! The strain of a fitted warp, with its standard errors.

use nalgebra::{Matrix4, Vector3};
use strum::{EnumCount, FromRepr};

use crate::error::{Result, argument};
use crate::fit::model::tensor::{Tensor, tensors};
use crate::fit::{Model, Variance};
use crate::memory;
use crate::parallel::Execution;
use crate::sphere::{Frame, Place};

/// A shear below this is the rounding of the Jacobian, as that of a conformal map is, and has no direction.
const LEAST_SHEAR: f64 = 1e-14;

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

impl Model {
    /// The strain of the warp at some places, over a duration: the data's own for strain rates, or 1.
    /// With a `variance`, a parametric or an automatic model also gives standard errors.
    pub fn strain(
        &self,
        places: &[Place],
        duration: f64,
        variance: Option<Variance>,
        execution: &Execution,
    ) -> Result<Strains> {
        argument("the duration", duration, duration.is_normal(), "be finite and not 0")?;
        let frames =
            memory::collect(places.iter().map(|&place| self.report.ellipsoid().frame(place)))?;
        execution.team().report(0.0)?;
        let mut tensors = self.tensors(&frames, &execution.part(0.0, 0.0))?;
        tensors.iter_mut().for_each(|tensor| *tensor /= duration);
        let covariances =
            variance.map(|v| self.posterior()?.strain_covariances(&frames, v, execution));
        let standard_errors = covariances.transpose()?.map(|covariances| {
            let of = |(tensor, covariance)| errors(tensor, covariance, duration.abs());
            memory::collect(tensors.iter().zip(&covariances).map(of))
        });
        let values = memory::collect(tensors.iter().map(|tensor| columns(tensor).map(|c| c.0)))?;
        Ok(Strains { values, standard_errors: standard_errors.transpose()? })
    }

    fn tensors(&self, frames: &[Frame], execution: &Execution) -> Result<Vec<Tensor>> {
        let Some(parts) = self.piecewise() else {
            let warp = self.warp()?;
            return tensors(frames, &|jets| warp.push(jets), warp.cost(), &execution.team());
        };
        let regions = parts.regions_of(frames.iter().map(|frame| frame.point))?;
        parts.gather(&regions, Tensor::repeat(f64::NAN), execution, |model, items, execution| {
            model.tensors(&memory::collect(items.iter().map(|&item| frames[item]))?, execution)
        })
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

/// The tensor is a rate already, and the covariance is that of the strain over the whole duration.
fn errors(tensor: &Tensor, covariance: &Matrix4<f64>, duration: f64) -> [f64; Strain::COUNT] {
    let (columns, of_strain) = (columns(tensor), covariance.fixed_view::<3, 3>(0, 0));
    let mut variances = columns.map(|(_, gradient)| gradient.dot(&(of_strain * gradient)));
    variances[Strain::Rotation as usize] =
        if tensor.w.is_nan() { f64::NAN } else { covariance.m44 };
    let mut errors = variances.map(|variance| variance.abs().sqrt() / duration);
    let is_round = columns[Strain::MaxShear as usize].0 * duration < LEAST_SHEAR;
    let azimuth = &mut errors[Strain::Azimuth as usize];
    *azimuth = if is_round { 90.0 } else { azimuth.clamp(0.0, 90.0) };
    errors
}
