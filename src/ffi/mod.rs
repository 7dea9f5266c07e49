//! The C API. Pointers and panics stop here, and there is no mathematics.
//!
//! An entry point checks, converts, calls the safe API and returns. Its comment is its entry in
//! `include/spherewarp.h`, and is written for C programmers. The calling rules, which are also the
//! safety conditions of every function here, are stated once, in `preamble.h`.

#![allow(non_camel_case_types, clippy::missing_safety_doc)]
// Each entry point's body is unsafe as a whole, on the one contract above.
#![allow(unsafe_op_in_unsafe_fn)]

mod analysis;
mod boundaries;
mod data;
mod fit;
mod flow;
mod geometry;
mod guard;
mod hypersphere;
mod images;
mod inference;
mod library;
mod model;
mod options;
mod pointers;
mod predict;
mod rows;
mod saving;
mod simulate;
mod strain;
mod tables;
mod uncertainty;
mod warp;
mod warp_constructors;
