//! Observations and their analyses.

mod analyze;
mod observations;
mod queries;
mod report;
mod saving;
