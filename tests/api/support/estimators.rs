//! Every way to make a model from data, behind one call.

use spherewarp::fit::{self, Folds, Parametric, Solver};
use spherewarp::{Data, Model, Options, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Estimator {
    Rotation,
    Projective,
    Mobius,
    LocalLinear,
    GaussNewton,
    GradientAscent,
    Tuned,
    Auto,
}

impl Estimator {
    pub fn fit(self, data: &Data) -> Model {
        self.fit_with(data, &super::options()).unwrap()
    }

    /// The paper's estimator gets a moderate λ and a low degree, which keep the tests quick.
    pub fn fit_with(self, data: &Data, options: &Options) -> Result<Model> {
        match self {
            Self::Rotation => fit::parametric(data, Parametric::Rotation, options),
            Self::Projective => fit::parametric(data, Parametric::Projective, options),
            Self::Mobius => fit::parametric(data, Parametric::Mobius, options),
            Self::LocalLinear => fit::local_linear(data, None, options),
            Self::GaussNewton => fit::penalized(data, 1e-3, 4, options),
            Self::GradientAscent => {
                let mut options = options.clone();
                options.solver = Solver::GradientAscent;
                options.set_max_iterations(40)?;
                fit::penalized(data, 1e-3, 4, &options)
            }
            Self::Tuned => {
                let folds = Folds::Random { count: data.used().clamp(2, 3), seed: 1 };
                fit::tuned(data, &[1e-3, 1e-2], &[3], folds, options)
            }
            Self::Auto => fit::auto(data, options),
        }
    }
}
