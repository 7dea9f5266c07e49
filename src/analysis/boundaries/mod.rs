//! Faults and coasts in an analysis.
//!
//! The side of a line is one more coordinate of the field, with a range of its own at each scale. That
//! keeps the covariance valid, lets the field jump across the line, and leaves it smooth round the tip.
//! Sides take the coordinates that the covariates leave free, and the kernels cannot tell the two apart.

pub(super) mod choice;
mod coasts;
mod faults;
pub(super) mod obstacles;
pub(super) mod outcome;
pub(super) mod radials;
pub(super) mod sides;
pub(super) mod spread;
mod survey;
mod swarms;
mod unseen;
