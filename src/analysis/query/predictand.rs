//! The numbers that an analysis can give at a place, as linear functions of its field.

use nalgebra::Matrix2;

use crate::analysis::model::Analysis;
use crate::analysis::prior::field::FieldKind;
use crate::error::{Error, Result, ensure, fail};
use crate::flow::Quantity;

/// What an analysis can give at a place, one number at a time. The first three are those of a scalar,
/// and the others those of a wind. A derivative is for each unit of length of the radius, with the
/// level, the time and the covariates held fixed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Predictand {
    /// The scalar itself.
    Value = 0,
    /// The eastward part of the scalar's gradient.
    EastGradient = 1,
    /// The northward part of the scalar's gradient.
    NorthGradient = 2,
    /// The eastward velocity.
    U = 3,
    /// The northward velocity.
    V = 4,
    /// The relative vorticity.
    Vorticity = 5,
    /// The divergence.
    Divergence = 6,
    /// The stretching deformation, du/dx - dv/dy.
    Stretching = 7,
    /// The shearing deformation, dv/dx + du/dy.
    Shearing = 8,
}

#[derive(Clone, Copy)]
pub(super) enum Functional {
    Component(usize),
    /// The sum of ∂fᵢ/∂xⱼ times the entry (i, j).
    Derivative(Matrix2<f64>),
}

impl TryFrom<Quantity> for Predictand {
    type Error = Error;

    fn try_from(quantity: Quantity) -> Result<Self> {
        Ok(match quantity {
            Quantity::Vorticity => Self::Vorticity,
            Quantity::Divergence => Self::Divergence,
            Quantity::Stretching => Self::Stretching,
            Quantity::Shearing => Self::Shearing,
            _ => fail!(
                Unavailable,
                "an analysis is local, and so has no stream function or potential; make a flow of it"
            ),
        })
    }
}

impl Analysis {
    /// Fails unless this is the analysis of a wind. `what` names something that only a wind has.
    pub(super) fn expect_wind(&self, what: &str) -> Result<()> {
        match &self.names.scalar {
            Some(name) => {
                fail!(Unavailable, "this analysis is of the scalar `{name}`, which has no {what}")
            }
            None => Ok(()),
        }
    }

    pub(super) fn functional(&self, predictand: Predictand) -> Result<Functional> {
        use Predictand as P;
        if matches!(predictand, P::Value | P::EastGradient | P::NorthGradient) {
            ensure!(
                self.dimensions.field == FieldKind::Scalar,
                Unavailable,
                "this analysis is of a wind, and so has a velocity but no scalar value or gradient"
            );
        } else {
            self.expect_wind("velocity, vorticity, divergence or deformation")?;
        }
        let derivative =
            |a, b, c, d| Functional::Derivative(Matrix2::new(a, b, c, d) / self.radius);
        Ok(match predictand {
            P::Value | P::U => Functional::Component(0),
            P::V => Functional::Component(1),
            P::EastGradient => derivative(1.0, 0.0, 0.0, 0.0),
            P::NorthGradient => derivative(0.0, 1.0, 0.0, 0.0),
            P::Vorticity => derivative(0.0, -1.0, 1.0, 0.0),
            P::Divergence => derivative(1.0, 0.0, 0.0, 1.0),
            P::Stretching => derivative(1.0, 0.0, 0.0, -1.0),
            P::Shearing => derivative(0.0, 1.0, 1.0, 0.0),
        })
    }
}
