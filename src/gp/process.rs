//! A Gaussian process: the covariance of a field, and the noise of its observations.

use std::sync::Arc;

use nalgebra::{Matrix2, Vector2};

use super::covariance::CovarianceFunction;
use super::observation::Superob;
use crate::error::Result;
use crate::memory;
use crate::numerics::cholesky::map_eigenvalues;
use crate::simulate::Random;

/// The least noise, over the field's variance. Rounding in a matrix is a few hundred times smaller.
const JITTER: f64 = 1e-12;

/// A rejected superobservation stays in its patches, so that it has a residual, with this much noise
/// over the field's variance. More would lose that residual's variance to rounding.
const REJECTED: f64 = 1e10;

/// The variances of the errors in each component of one set's reports, beyond those that they state.
#[derive(Clone, Copy, Default)]
pub(crate) struct Noise {
    /// The part that differs between the reports of a superobservation, and so averages out.
    pub independent: f64,
    /// The part that they share, such as that of a site which is not typical of its area.
    pub shared: f64,
    /// The part that all the superobservations of a station share.
    pub bias: f64,
}

impl Noise {
    /// The variance of one report, apart from its station's bias.
    pub fn of_report(&self) -> f64 {
        self.independent + self.shared
    }
}

#[derive(Clone)]
pub(crate) struct Process {
    pub covariance: Arc<dyn CovarianceFunction>,
    /// For each set.
    pub noise: Vec<Noise>,
}

impl Process {
    /// The least variance of any noise.
    pub fn floor(&self) -> f64 {
        JITTER * self.covariance.variance()
    }

    /// The covariance of a superobservation's own error, which leaves out the floor and its bias.
    pub fn error(&self, superob: &Superob) -> Matrix2<f64> {
        let Noise { independent, shared, .. } = self.noise[superob.set as usize];
        let added = match superob.is_rejected() {
            true => REJECTED * self.covariance.variance(),
            false => superob.noise_factor * (superob.noise_share * independent + shared),
        };
        superob.known_error + Matrix2::identity() * added
    }

    /// Replaces the values of some superobservations with one draw of their errors.
    pub fn draw_errors(&self, superobs: &mut [Superob], random: &mut Random) -> Result<()> {
        let mut normals = || Vector2::new(random.normal(), random.normal());
        let stations = superobs.iter().map(|superob| superob.station as usize + 1).max();
        let biases =
            memory::collect((0..stations.unwrap_or(0).min(superobs.len())).map(|_| normals()))?;
        for superob in superobs {
            let root = map_eigenvalues(self.error(superob), |variance| variance.max(0.0).sqrt());
            let bias = biases[superob.station as usize % biases.len()]
                * self.noise[superob.set as usize].bias.sqrt();
            superob.values =
                if superob.is_rejected() { Vector2::zeros() } else { root * normals() + bias };
        }
        Ok(())
    }
}
