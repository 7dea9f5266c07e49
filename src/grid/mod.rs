//! Grids, regular and curvilinear: their geometry, interpolation on them, and advection by a warp.

mod advect;
mod curvilinear;
mod nodes;
mod regular;

pub use advect::Advection;
pub use curvilinear::Curvilinear;
pub(crate) use curvilinear::lagrange;
pub(crate) use nodes::Nodes;
pub use regular::Grid;
pub(crate) use regular::{Spacing, check_axes, steps};
