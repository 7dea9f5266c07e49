//! The strain of a fitted warp, with its standard errors.
//!
//! For the Jacobian J, the strain is `log(JᵀJ) / 2` in the east-north frame at the start (Hencky's). It
//! is 0 for every rotation however large, its trace is the logarithm of the change in area, and for a
//! short duration it is the symmetric gradient of the velocity times that duration.
//!
//! Its covariance is a sum over the columns of a root of the parameters' own. Each column moves the
//! map a little, and the strain is taken again.

use nalgebra::{DMatrix, Matrix2, Matrix4, Vector3, Vector4};
use strum::{EnumCount, FromRepr};

use crate::error::{Error, Result, Status, ensure};
use crate::fit::estimators::analysed;
use crate::fit::model::posterior::Posterior;
use crate::fit::{Model, Variance};
use crate::flow::Quantity;
use crate::memory;
use crate::numerics::cholesky::map_eigenvalues;
use crate::parallel::{Execution, Team};
use crate::sphere::{Frame, Place};
use crate::warp::Jet;

/// The size of those moves. Their rounding is 1e-10 of them, and their second order under 1e-4.
const NUDGE: f64 = 1e-6;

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

/// East, cross, north and the turn.
type Tensor = Vector4<f64>;

/// Pushes jets through a map.
type JetMap<'a> = Box<dyn Fn(&mut [Jet]) + Sync + 'a>;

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
        ensure!(
            duration.is_normal(),
            InvalidArgument,
            "the duration is {duration:?}; it must be finite and not 0"
        );
        let (warp, team) = (self.warp()?, execution.team());
        let frames = memory::collect(places.iter().map(|place| place.frame()))?;
        team.report(0.0)?;
        let mut tensors = tensors(&frames, &|jets| warp.push(jets), warp.cost(), &team)?;
        tensors.iter_mut().for_each(|tensor| *tensor /= duration);
        let covariances = variance.map(|v| self.strain_covariances(&frames, v, execution, &team));
        let standard_errors = covariances.transpose()?.map(|covariances| {
            let of = |(tensor, covariance)| errors(tensor, covariance, duration.abs());
            memory::collect(tensors.iter().zip(&covariances).map(of))
        });
        let values = memory::collect(tensors.iter().map(|tensor| columns(tensor).map(|c| c.0)))?;
        Ok(Strains { values, standard_errors: standard_errors.transpose()? })
    }

    fn strain_covariances(
        &self,
        frames: &[Frame],
        variance: Variance,
        execution: &Execution,
        team: &Team,
    ) -> Result<Vec<Matrix4<f64>>> {
        let cost = self.warp()?.cost();
        match self.automatic().map(|automatic| &automatic.posterior) {
            Ok(Posterior::Analysed(posterior)) => of_analysis(posterior, frames, execution),
            Ok(Posterior::Harmonic(posterior)) => {
                let moved = |change: &[f64]| Some(Box::new(posterior.moved(change)) as JetMap);
                sum_over_columns(frames, &posterior.root(team)?, moved, 2.0 * cost, team)
            }
            Err(_) => {
                let dispersion = self.estimate()?.dispersion(variance)?;
                let moved = |change: &[f64]| {
                    let transform = dispersion.transform.moved(change)?;
                    Some(Box::new(move |jets: &mut [Jet]| transform.push(jets)) as JetMap)
                };
                sum_over_columns(frames, &(dispersion.root * dispersion.scale), moved, cost, team)
            }
        }
    }
}

fn tensors(
    frames: &[Frame],
    push: &(dyn Fn(&mut [Jet]) + Sync),
    cost: f64,
    team: &Team,
) -> Result<Vec<Tensor>> {
    let mut tensors = memory::filled(Tensor::zeros(), frames.len())?;
    team.blocks(&mut tensors, 150.0 + 2.5 * cost, |first, slots| {
        let starts = &frames[first..][..slots.len()];
        let mut jets: Vec<Jet> = starts.iter().map(|&start| start.into()).collect();
        push(&mut jets);
        for ((slot, start), jet) in slots.iter_mut().zip(starts).zip(jets) {
            let strain =
                map_eigenvalues(jet.matrix().tr_mul(&jet.matrix()), |square| square.ln() / 2.0);
            let turn = jet.distortion(start).rotation.to_radians();
            *slot = Tensor::new(strain.m11, strain.m12, strain.m22, turn);
        }
    })?;
    Ok(tensors)
}

fn sum_over_columns<'a>(
    frames: &[Frame],
    root: &DMatrix<f64>,
    moved: impl Fn(&[f64]) -> Option<JetMap<'a>>,
    cost: f64,
    team: &Team,
) -> Result<Vec<Matrix4<f64>>> {
    let after = |change: &[f64]| match moved(change) {
        Some(push) => tensors(frames, &*push, cost, team),
        None => {
            Err(Error::new(Status::Unavailable, "the map is too distorted for standard errors"))
        }
    };
    let mut sums = memory::filled(Matrix4::zeros(), frames.len())?;
    let centres = after(&vec![0.0; root.nrows()])?;
    for (j, column) in root.column_iter().enumerate().filter(|(_, column)| column.norm() > 0.0) {
        team.report(j as f64 / root.ncols() as f64)?;
        let scale = column.norm() / NUDGE;
        for ((sum, centre), tensor) in
            sums.iter_mut().zip(&centres).zip(after((column / scale).as_slice())?)
        {
            let change = (tensor - centre) * scale;
            *sum += change * change.transpose();
        }
    }
    Ok(sums)
}

/// The analysis knows the errors of four combinations of the gradient, which are independent a priori
/// and are taken to stay so.
fn of_analysis(
    posterior: &analysed::Posterior,
    frames: &[Frame],
    execution: &Execution,
) -> Result<Vec<Matrix4<f64>>> {
    let quantities = [
        (Quantity::Divergence, Matrix2::identity(), 0.0),
        (Quantity::Stretching, Matrix2::new(1.0, 0.0, 0.0, -1.0), 0.0),
        (Quantity::Shearing, Matrix2::new(0.0, 1.0, 1.0, 0.0), 0.0),
        (Quantity::Vorticity, Matrix2::zeros(), 1.0),
    ];
    let mut sums = memory::filled(Matrix4::zeros(), frames.len())?;
    for (index, (quantity, pattern, turn)) in (0..).zip(quantities) {
        let [from, to] = [index, index + 1].map(|done| f64::from(done) / 4.0);
        let execution = execution.part(from, to);
        for (sum, (error, axes)) in
            sums.iter_mut().zip(posterior.errors_of(quantity, frames, &execution)?)
        {
            let strain: Matrix2<f64> = axes.transpose() * pattern * axes;
            let change = Tensor::new(strain.m11, strain.m12, strain.m22, turn) * (error / 2.0);
            *sum += change * change.transpose();
        }
    }
    Ok(sums)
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
