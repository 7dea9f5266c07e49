//! Observations and their analyses.

mod analyze;
mod flows;
mod observations;
mod queries;
mod report;
mod saving;
