//! Tests of the public Rust API. They are one program, so that they are linked once.
//!
//! Tests of targets print what they measure: `cargo test --test api targets -- --nocapture`.

mod any_size;
mod awkward_data;
mod choices;
mod comparison;
mod extremes;
mod hypersphere;
mod inference;
mod inputs;
mod inverse;
mod jacobian;
mod known_maps;
mod leave_one_out;
mod penalized;
mod properties;
mod reproducibility;
mod saved;
mod scoring;
mod second_order;
mod simulation;
mod support;
mod targets;
mod tuning;
mod uncertainty;
mod weights;
