//! Tests of analyses, through the public Rust API.

mod awkward;
mod boundaries;
mod columns;
mod exact;
mod extremes;
mod flows;
mod inputs;
mod motion;
mod noise;
mod patches;
mod quality;
mod real;
mod records;
mod saved;
mod scalars;
mod support;
