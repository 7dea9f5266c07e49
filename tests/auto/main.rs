//! The automatic fit: that it is honest about its doubt, and that it is accurate at every size.
//!
//! The tests print what they measure: `cargo test --test auto -- --nocapture`.

mod analysed;
mod dense;
mod few_pairs;
mod honesty;
mod imports;
#[allow(dead_code, unused_imports, unused_macros)]
#[path = "../api/support/mod.rs"]
mod support;
mod winds;
mod work;
