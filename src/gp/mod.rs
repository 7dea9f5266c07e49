//! Gaussian processes on the sphere, solved in small overlapping patches.
//!
//! The field has one or two components, and may also depend on a few coordinates beside the place.
//! What it is, this module does not know: the caller gives a [`covariance`] and a [`trend`].

pub(crate) mod blocks;
pub(crate) mod composite;
pub(crate) mod covariance;
pub(crate) mod leave_out;
pub(crate) mod likelihood;
pub(crate) mod observation;
pub(crate) mod patches;
pub(crate) mod process;
pub(crate) mod residual;
pub(crate) mod system;
pub(crate) mod trend;
