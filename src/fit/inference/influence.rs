//! What one row does to a linear fit, and what the other rows make of it.
//!
//! With the row's 2 × 2 block H of the hat matrix and its residual e in units of the noise, the
//! residual that it would have if it were left out is `(I - H)⁻¹ e`, of covariance `(I - H)⁻¹`. All else
//! follows from `u = (I - H)^(-1/2) e`, as in Cook and Weisberg, *Residuals and Influence in Regression*.

use nalgebra::{Matrix2, Vector2};

use super::distributions::Distribution;
use crate::numerics::cholesky::map_eigenvalues;

/// What is known of each row of a fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Diagnostic {
    /// The trace of the row's 2 x 2 block of the hat matrix, from 0 to 2. They sum to the degrees of
    /// freedom: exactly in a parametric model, and roughly in an automatic one.
    Leverage = 0,
    /// Cook's distance: the squared Mahalanobis length of the fit's move when the row is left out,
    /// over the degrees of freedom.
    CookDistance = 1,
    /// The chance of a leave-one-out residual as long as the row's, if the model holds.
    PValue = 2,
}

/// The diagnostics of one row.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Influence {
    /// See [`Diagnostic::Leverage`].
    pub leverage: f64,
    /// See [`Diagnostic::CookDistance`].
    pub cook_distance: f64,
    /// See [`Diagnostic::PValue`].
    pub p_value: f64,
    /// The standardised leave-one-out residual, east and north. Where the noise of a parametric model
    /// is estimated, that is done without the row too.
    pub residual: [f64; 2],
}

impl Influence {
    pub(crate) const MISSING: Self = Self {
        leverage: f64::NAN,
        cook_distance: f64::NAN,
        p_value: f64::NAN,
        residual: [f64::NAN; 2],
    };

    /// The value of one diagnostic.
    pub fn get(&self, diagnostic: Diagnostic) -> f64 {
        match diagnostic {
            Diagnostic::Leverage => self.leverage,
            Diagnostic::CookDistance => self.cook_distance,
            Diagnostic::PValue => self.p_value,
        }
    }

    /// The influence of a row of the fit, from u and H.
    pub(crate) fn of_fitted(
        u: Vector2<f64>,
        hat: Matrix2<f64>,
        parameters: f64,
        distribution: Distribution,
    ) -> Self {
        let odds = map_eigenvalues(hat, |leverage| leverage / (1.0 - leverage));
        let (residual, distribution) = match distribution {
            Distribution::Student(freedom) => {
                let others = (freedom - u.norm_squared()).max(f64::EPSILON * freedom);
                let scale = if freedom > 2.0 { (freedom - 2.0) / others } else { f64::NAN };
                (u * scale.sqrt(), Distribution::Student(freedom - 2.0))
            }
            _ => (u, distribution),
        };
        let cook_distance = u.dot(&(odds * u)) / parameters;
        Self {
            leverage: hat.trace(),
            cook_distance,
            ..Self::of_standardized(residual, distribution)
        }
    }

    /// The influence of a row that the fit did not see, from its residual and the covariance of its
    /// prediction, both in units of its noise.
    pub(crate) fn of_unseen(
        residual: Vector2<f64>,
        spread: Matrix2<f64>,
        distribution: Distribution,
    ) -> Self {
        let whiten = map_eigenvalues(spread, |variance| (1.0 + variance).sqrt().recip());
        Self::of_standardized(whiten * residual, distribution)
    }

    fn of_standardized(residual: Vector2<f64>, distribution: Distribution) -> Self {
        let p_value = distribution.tail(residual.norm_squared(), 2.0);
        Self { leverage: 0.0, cook_distance: 0.0, p_value, residual: residual.into() }
    }

    pub(crate) fn square(&self) -> f64 {
        Vector2::from(self.residual).norm_squared()
    }
}

/// `(I - H)^(-1/2)`. It is NaN for a row that is interpolated to within rounding.
pub(crate) fn inflation(hat: Matrix2<f64>) -> Matrix2<f64> {
    map_eigenvalues(hat, |leverage| {
        if leverage < 1.0 - 1e-10 { (1.0 - leverage).sqrt().recip() } else { f64::NAN }
    })
}
