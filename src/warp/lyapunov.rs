//! The finite-time Lyapunov exponent: how fast a warp pulls neighbouring parcels apart.

use super::{Jet, Warp};
use crate::error::{Result, ensure};
use crate::memory;
use crate::parallel::Execution;
use crate::sphere::{Covariance, Place};

impl Warp {
    /// The logarithm of the greater principal stretch at each starting place, over the size of the
    /// warp's duration. Its ridges are the lines that repel parcels or, for a warp that goes back in
    /// time, those that attract them.
    pub fn lyapunov_exponents(
        &self,
        places: &[Place],
        duration: f64,
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        ensure!(
            duration.is_normal(),
            InvalidArgument,
            "the duration is {duration:?}; it must be finite and not 0"
        );
        let mut jets = memory::collect(places.iter().map(|place| Jet::from(place.frame())))?;
        self.push_all(&mut jets, &execution.team())?;
        memory::collect(jets.iter().map(|jet| {
            let cauchy_green = Covariance::from(jet.matrix().tr_mul(&jet.matrix()));
            cauchy_green.axes().major.ln() / duration.abs()
        }))
    }
}
