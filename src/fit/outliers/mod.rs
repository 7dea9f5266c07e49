//! Finding the pairs that the others contradict, to warn of them or to fit without them.

pub(super) mod automatic;
pub(super) mod parametric;
mod residuals;
pub(super) mod screened;
