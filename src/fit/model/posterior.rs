//! What an automatic model keeps beside its warp.

use crate::fit::Data;
use crate::fit::choices::Choices;
use crate::fit::estimators::{analysed, harmonic};

pub(crate) struct Automatic {
    pub choices: Choices,
    /// The fingerprint of the training data, by which they are recognised later.
    pub fingerprint: [f64; 2],
    pub posterior: Posterior,
}

pub(crate) enum Posterior {
    Harmonic(Box<harmonic::Posterior>),
    Analysed(Box<analysed::Posterior>),
}

impl Automatic {
    pub fn was_fitted_to(&self, data: &Data) -> bool {
        let ([rows, sum], [given_rows, given_sum]) = (self.fingerprint, data.fingerprint());
        rows == given_rows && (sum - given_sum).abs() <= 1e-10 * sum
    }
}
