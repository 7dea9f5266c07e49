//! What can be asked of a wind, whether it is a flow or an analysis.

use crate::harmonics::Family;

/// A wind V is the sum of a rotational part, k x grad psi, and a divergent part, grad chi.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Part {
    /// The whole wind.
    #[default]
    Both = 0,
    /// The part that has no divergence.
    Rotational = 1,
    /// The part that has no vorticity.
    Divergent = 2,
}

impl Part {
    /// Whether the basis fields of a family belong to this part.
    pub fn includes(self, family: Family) -> bool {
        match self {
            Self::Both => true,
            Self::Rotational => family == Family::Rotational,
            Self::Divergent => family == Family::Divergent,
        }
    }
}

/// A number that a wind has at each place. Here x runs east and y north, along great circles, so
/// each derivative includes the sphere's metric terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Quantity {
    /// dv/dx - du/dy, per unit of time. It is relative, and positive for an anticlockwise turn.
    Vorticity = 0,
    /// du/dx + dv/dy, per unit of time.
    Divergence = 1,
    /// psi, in length squared per unit of time. Its mean over the sphere is 0.
    StreamFunction = 2,
    /// chi, in length squared per unit of time. Its mean over the sphere is 0.
    VelocityPotential = 3,
    /// The stretching deformation du/dx - dv/dy, per unit of time.
    Stretching = 4,
    /// The shearing deformation dv/dx + du/dy, per unit of time.
    Shearing = 5,
}

/// What became of a parcel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Fate {
    /// It stayed among the data until its last time.
    Arrived = 0,
    /// It crossed the edge of a regional grid.
    LeftGrid = 1,
    /// It entered a cell of a grid that has no wind at any of its corners.
    EnteredGap = 2,
    /// It left the network of an analysis, or the cap that the flow covers.
    LeftData = 3,
    /// It reached a coast.
    Beached = 4,
}
