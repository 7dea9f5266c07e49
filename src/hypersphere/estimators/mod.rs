//! The estimators on a sphere of any dimension. Each starts from the best rotation.

mod auto;
mod basis;
mod pairs;
mod parametric;
mod penalized;
mod rotation;
mod spectrum;

pub use auto::auto;
pub use pairs::Hyperpairs;
pub use parametric::parametric;
pub use penalized::penalized;
