//! Standard errors, tests and diagnostics.

pub(super) mod comparisons;
mod parameters;
mod rows;
mod settings;
