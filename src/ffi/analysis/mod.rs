//! Observations and their analyses.

pub(super) mod analyze;
mod flows;
mod locations;
mod observations;
mod predict;
mod queries;
mod report;
mod saving;

pub(super) use analyze::{analysis_of, analysis_options, spherewarp_analysis};
pub(super) use observations::spherewarp_observations;
