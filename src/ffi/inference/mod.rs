//! Standard errors, tests and diagnostics.

mod comparisons;
mod parameters;
mod rows;
mod settings;
