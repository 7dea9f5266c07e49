//! Grids of longitudes and latitudes: their axes, interpolation on them, and advection by a warp.

mod advect;
mod regular;

pub use advect::Advection;
pub use regular::Grid;
pub(crate) use regular::{Spacing, check_axes, steps};
