//! The ways to turn data into a model, and the parts that several of them share.

pub(super) mod analysed;
pub(super) mod auto;
pub(super) mod chart;
mod groups;
pub(super) mod harmonic;
pub(super) mod local_linear;
pub(super) mod parametric;
pub(super) mod penalized;
pub(super) mod regions;
pub(super) mod rotation;
pub(super) mod smoother;
pub(super) mod tuning;
