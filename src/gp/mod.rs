//! Gaussian processes on the sphere, solved in small overlapping patches.

pub(crate) mod blocks;
pub(crate) mod covariance;
pub(crate) mod leave_out;
pub(crate) mod likelihood;
pub(crate) mod patches;
pub(crate) mod residual;
pub(crate) mod system;
pub(crate) mod trend;
