//! Observations and their analyses.
