//! The estimators, with the data that they take and the models that they give.

mod auto;
mod data;
mod format;
mod local_linear;
mod model;
mod options;
mod parametric;
mod penalized;
mod report;
mod rotation;
mod score;
mod tuning;

pub use auto::{Choice, Choices, Target, Uncertainty, auto};
pub use data::Data;
pub use local_linear::local_linear;
pub use model::Model;
pub use options::{Options, Solver};
pub use parametric::{Parametric, parametric};
pub use penalized::{minimize_roughness, penalized};
pub use report::{Array, ModelKind, Report, Stop, Value, Warning};
pub use score::{Predictor, Score};
pub use tuning::{Folds, tuned};
