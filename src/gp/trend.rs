//! The trend: a sum of a few known functions, which is taken out of the observations first.

use nalgebra::{SMatrix, SVector, Vector2};

use super::observation::{MAX_COORDINATES, Probe, Superob};

/// The most functions in a trend: enough for a constant, and a slope in each coordinate.
pub(crate) const MAX_TERMS: usize = 1 + MAX_COORDINATES;

pub(crate) type Coefficients = SVector<f64, MAX_TERMS>;

/// A column for each function, with its components along a probe's axes.
pub(crate) type Regressors = SMatrix<f64, 2, MAX_TERMS>;

#[derive(Clone, Copy)]
pub(crate) struct Trend {
    pub regressors: fn(&Probe) -> Regressors,
    pub coefficients: Coefficients,
    /// The variance of its error in a component, which the covariance should include.
    pub variance: f64,
}

impl Trend {
    pub const NONE: Self = Self {
        regressors: |_| Regressors::zeros(),
        coefficients: Coefficients::from_array_storage(nalgebra::ArrayStorage([[0.0; MAX_TERMS]])),
        variance: 0.0,
    };

    /// Its components along a probe's axes.
    pub fn at(&self, probe: &Probe) -> Vector2<f64> {
        (self.regressors)(probe) * self.coefficients
    }

    /// A superobservation with only what the trend does not explain.
    pub fn removed_from(&self, mut superob: Superob) -> Superob {
        if !superob.is_rejected() {
            let trend = self.at(&superob.probe);
            (0..superob.components).for_each(|i| superob.values[i] -= trend[i]);
        }
        superob
    }
}
