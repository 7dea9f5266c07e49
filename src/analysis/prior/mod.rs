//! What is assumed of a field before its observations are seen.

pub(super) mod activity;
mod correlations;
pub(super) mod curves;
pub(super) mod field;
pub(super) mod hyperparameters;
pub(super) mod hyperprior;
pub(super) mod initial;
pub(super) mod multiscale;
mod rotation;
pub(super) mod scalar;
mod wind;
