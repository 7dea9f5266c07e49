//! The strain of a map at some places, and how it varies with the map's parameters.
//!
//! For the Jacobian J, the strain is `log(JᵀJ) / 2` in the east-north frame at the start (Hencky's). It
//! is 0 for every rotation however large, its trace is the logarithm of the change in area, and for a
//! short duration it is the symmetric gradient of the velocity times that duration.

use nalgebra::{DMatrix, Matrix4};

use crate::error::{Result, fail};
use crate::memory;
use crate::numerics::cholesky::map_eigenvalues;
use crate::parallel::Team;
use crate::sphere::{Frame, Tensor};
use crate::warp::Jet;

/// The size of the moves by which the strain is differentiated. Their rounding is 1e-10 of them, and
/// their second order under 1e-4.
const NUDGE: f64 = 1e-6;

/// The tensor in each frame, of the map that `push` applies at this cost for each point.
pub(crate) fn tensors(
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

/// The covariance of each tensor, from a root of the covariance of the parameters. Each of its columns
/// moves the map a little, by `moved`, and the tensors are taken again.
pub(crate) fn tensor_covariances<Push: Fn(&mut [Jet]) + Sync>(
    frames: &[Frame],
    root: &DMatrix<f64>,
    moved: impl Fn(&[f64]) -> Option<Push>,
    cost: f64,
    team: &Team,
) -> Result<Vec<Matrix4<f64>>> {
    let after = |change: &[f64]| match moved(change) {
        Some(push) => tensors(frames, &push, cost, team),
        None => fail!(Unavailable, "the map is too distorted for standard errors"),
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
