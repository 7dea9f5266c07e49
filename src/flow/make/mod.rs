//! Making a flow from winds: those of a grid, or of a function.

mod curvilinear;
mod fit;
mod global;
mod gridded;
mod sample;
mod winds;
