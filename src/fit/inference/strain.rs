//! The strain of a fitted warp, with its standard errors.

use crate::error::{Result, argument};
use crate::fit::model::tensor::tensors;
use crate::fit::{Model, Variance};
use crate::memory;
use crate::parallel::Execution;
use crate::sphere::{Frame, Place, Strains, Tensor};

/// A shear below this is the rounding of the Jacobian, as that of a conformal map is, and has no direction.
const LEAST_SHEAR: f64 = 1e-14;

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
        tensors.iter_mut().for_each(|tensor| *tensor *= duration.signum());
        let covariances =
            variance.map(|v| self.posterior()?.strain_covariances(&frames, v, execution));
        let strains = Strains::new(&tensors, covariances.transpose()?.as_deref(), LEAST_SHEAR)?;
        Ok(strains.over(duration.abs()))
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
