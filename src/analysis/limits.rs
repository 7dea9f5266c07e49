//! The stated limits of an analysis. A later release may raise one, but never lowers it.

/// The most rows in observations. An analysis of so many still fits in a file.
pub const MAX_OBSERVATIONS: usize = 4_000_000;

/// The most sets of observations in one analysis.
pub const MAX_SETS: usize = 64;

/// The most covariates in observations.
pub const MAX_COVARIATES: usize = 4;

/// The most bytes in the name of a scalar or a covariate.
pub const MAX_NAME_BYTES: usize = 255;

/// The most lengths in the settings of an analysis.
pub const MAX_LENGTHS: usize = 24;
