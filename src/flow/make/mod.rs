//! Making a flow from winds: those of a grid, of a function over a cap, or of an analysis.

mod between;
mod builder;
mod chart;
mod curvilinear;
mod fit;
mod global;
mod gridded;
mod layered;
mod part;
mod plan;
mod sample;
mod series;
mod winds;

pub(crate) use layered::{SampledWind, Sampler};
pub(crate) use plan::Check;
