//! Observations and their analyses.

mod analyze;
mod flows;
mod locations;
mod observations;
mod predict;
mod queries;
mod report;
mod saving;
