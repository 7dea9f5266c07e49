//! The estimators, with the data that they take and the models that they give.

mod choices;
mod data;
mod estimators;
mod inference;
mod model;
mod options;
mod outliers;

pub use choices::{Choice, Choices};
pub use data::Data;
pub use data::errors::StatedError;
pub use estimators::auto::auto;
pub use estimators::local_linear::local_linear;
pub use estimators::parametric::{Parametric, harmonic, parameter_name, parametric};
pub use estimators::penalized::{minimize_roughness, penalized};
pub use estimators::regions::by_region;
pub use estimators::tuning::{Folds, tuned};
pub use inference::influence::{Diagnostic, Influence};
pub use inference::{
    Comparison, HeldOutReports, Parameter, Pole, Slip, Test, compare_grouped_losses,
    compare_losses, cross_validate_analysis,
};
pub use model::Model;
pub use model::report::{Array, ModelKind, Report, Value, Warning};
pub use model::score::{Predictor, Score};
pub use model::uncertainty::Uncertainty;
pub use options::{Options, Solver, Variance};

pub use crate::numerics::stopping::Stop;
pub use crate::sphere::Target;
pub(crate) use choices::ROUNDING;

pub(crate) use inference::distributions::bisect;
