//! Flows: harmonic velocity fields, and the motion through them.

mod kinds;

pub use kinds::{Part, Quantity};

/// Settings for making and using a flow.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {}
