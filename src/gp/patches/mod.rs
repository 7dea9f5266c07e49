//! Many data as many small Gaussian processes, whose answers are blended smoothly.

pub(crate) mod anisotropy;
pub(crate) mod blend;
pub(crate) mod layout;
pub(crate) mod partition;
pub(crate) mod validated;
