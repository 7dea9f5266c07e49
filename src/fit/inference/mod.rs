//! What can be concluded from a fitted model: intervals, tests, diagnostics and comparisons.

mod association;
mod diagnostics;
pub(super) mod distributions;
pub(super) mod influence;
mod nested;
mod outcome;
mod parameters;
mod plates;
mod pole;
mod rigidity;
mod simulate;
mod slip;
mod stations;
mod strain;
mod training;
mod validation;

pub use outcome::Test;
pub use parameters::Parameter;
pub use pole::Pole;
pub use slip::Slip;
pub use stations::{HeldOutReports, cross_validate_analysis};
pub use validation::{Comparison, compare_grouped_losses, compare_losses};
