//! The estimators, with the data that they take and the models that they give.

mod analysed;
mod auto;
mod choices;
mod data;
mod format;
mod groups;
mod harmonic;
mod lens;
mod local_linear;
mod model;
mod once;
mod options;
mod parametric;
mod penalized;
mod posterior;
mod progress;
mod report;
mod rotation;
mod score;
mod smoother;
mod survey;
mod tuning;
mod uncertainty;

pub use auto::auto;
pub use choices::{Choice, Choices};
pub use data::Data;
pub use local_linear::local_linear;
pub use model::Model;
pub use options::{Options, Solver};
pub use parametric::{Parametric, parametric};
pub use penalized::{minimize_roughness, penalized};
pub use report::{Array, ModelKind, Report, Stop, Value, Warning};
pub use score::{Predictor, Score};
pub use tuning::{Folds, tuned};
pub use uncertainty::Uncertainty;

pub use crate::sphere::Target;
