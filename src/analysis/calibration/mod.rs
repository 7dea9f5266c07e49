//! Making the covariance honest where the Gaussian process alone is not.
//!
//! The covariance is scaled by the squared standardised residuals nearby, and by factors that make its
//! regions cover as they should. It is raised where calms hide light winds. And far beyond the data, or
//! across beams that nothing crosses, it rises to that of a field of which only the size is known.

mod correction;
mod coverage;
mod scale;

pub(super) use correction::{Calibration, Correction, blindness};
pub(super) use coverage::calibrate;
pub(super) use scale::{Peaks, local_scale};
