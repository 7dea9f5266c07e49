//! Tests of analyses, through the public Rust API.

mod awkward;
mod columns;
mod exact;
mod flows;
mod inputs;
mod motion;
mod patches;
mod quality;
mod real;
mod saved;
mod scalars;
mod support;
