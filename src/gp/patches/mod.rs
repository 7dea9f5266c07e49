//! Many data as many small Gaussian processes, whose answers are blended smoothly.

pub(crate) mod anisotropy;
pub(crate) mod blend;
pub(crate) mod footprint;
mod gathering;
pub(crate) mod layout;
pub(crate) mod metric;
pub(crate) mod neighbourhood;
pub(crate) mod partition;
pub(crate) mod patch;
pub(crate) mod split;
pub(crate) mod stacking;
pub(crate) mod validated;
