//! Analyses of scattered winds.

/// Settings for an analysis.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {}
