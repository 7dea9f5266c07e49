//! Many data as many small Gaussian processes, whose answers are blended smoothly.

pub(crate) mod anisotropy;
pub(crate) mod blend;
pub(crate) mod footprint;
pub(crate) mod layout;
pub(crate) mod neighbourhood;
pub(crate) mod partition;
pub(crate) mod stacking;
pub(crate) mod validated;
