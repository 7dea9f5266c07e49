//! The kinds of map that a warp is made of.

use std::sync::Arc;

use super::formula::Formula;
use super::{Jet, Mobius, Motion, Orthogonal, Projective, Step, Twist, Zoom};
use crate::harmonics;
use crate::sphere::Point;

/// One diffeomorphism of the sphere.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Stage {
    /// A rotation or reflection.
    Orthogonal(Orthogonal),
    /// A projective map.
    Projective(Projective),
    /// A conformal map.
    Mobius(Mobius),
    /// A twist about the z axis.
    Twist(Twist),
    /// A certified step along a field.
    Field(Arc<Step>),
    /// The inverse of such a step.
    InverseField(Arc<Step>),
    /// Certified Runge-Kutta steps through a flow.
    Flow(Arc<Motion>),
    /// The inverse of such steps.
    InverseFlow(Arc<Motion>),
}

/// The kinds of stage, with the parameters of each. Matrices are given row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum StageKind {
    /// x -> O x. The 9 entries of O.
    Orthogonal = 0,
    /// x -> A x / |A x|. The 9 entries of A, whose determinant is 1 or -1.
    Projective = 1,
    /// w -> (a w + b) / (c w + d), for w = (x + iy) / (1 - z). The real and imaginary parts of
    /// a, b, c and d in turn, with a d - b c = 1.
    Mobius = 2,
    /// A turn of each circle of latitude by rate * z radians. The rate.
    Twist = 3,
    /// p -> exp_p(V(p)). The 2 (degree + 1)^2 - 2 coefficients of V.
    Field = 4,
    /// The inverse of that map, with the same coefficients.
    InverseField = 5,
    /// Equal Runge-Kutta steps of dp/dt = (1 - s) V(p) + s W(p), where s is linear in t. The number
    /// of steps, the duration, s at the start and at the end, the degrees of V and W, and then the
    /// coefficients of V and of W. In a steady flow W is V, and is given as of degree 0.
    Flow = 6,
    /// The inverse of that map, with the same parameters.
    InverseFlow = 7,
    /// Such steps through a sum of layers. The number of steps and the duration. Then for each layer:
    /// the longitude, the latitude and the factor of its zoom, and what FLOW lists from s on.
    LayeredFlow = 8,
    /// The inverse of that map, with the same parameters.
    InverseLayeredFlow = 9,
}

/// How a stage moves along harmonic fields, in whichever direction.
#[derive(Clone, Copy)]
pub(crate) enum Stepping<'a> {
    Geodesic(&'a Arc<Step>),
    RungeKutta(&'a Arc<Motion>),
}

impl Stepping<'_> {
    /// The highest degree of its fields.
    pub fn degree(self) -> usize {
        match self {
            Self::Geodesic(step) => step.field().degree(),
            Self::RungeKutta(motion) => motion.degree(),
        }
    }
}

impl Stage {
    /// Which kind of map it is.
    pub fn kind(&self) -> StageKind {
        match self {
            Self::Orthogonal(_) => StageKind::Orthogonal,
            Self::Projective(_) => StageKind::Projective,
            Self::Mobius(_) => StageKind::Mobius,
            Self::Twist(_) => StageKind::Twist,
            Self::Field(_) => StageKind::Field,
            Self::InverseField(_) => StageKind::InverseField,
            Self::Flow(motion) if motion.leg().is_plain() => StageKind::Flow,
            Self::InverseFlow(motion) if motion.leg().is_plain() => StageKind::InverseFlow,
            Self::Flow(_) => StageKind::LayeredFlow,
            Self::InverseFlow(_) => StageKind::InverseLayeredFlow,
        }
    }

    /// The numbers that [`StageKind`] lists.
    pub fn parameters(&self) -> Vec<f64> {
        match self {
            Self::Orthogonal(map) => map.matrix().transpose().as_slice().to_vec(),
            Self::Projective(map) => map.matrix().transpose().as_slice().to_vec(),
            Self::Mobius(map) => {
                map.matrix().transpose().iter().flat_map(|c| [c.re, c.im]).collect()
            }
            Self::Twist(map) => vec![map.rate()],
            Self::Field(step) | Self::InverseField(step) => step.field().coefficients().to_vec(),
            Self::Flow(motion) | Self::InverseFlow(motion) => motion.parameters(),
        }
    }

    /// The stage that undoes this one.
    pub fn inverse(&self) -> Self {
        match self {
            Self::Orthogonal(map) => Self::Orthogonal(map.inverse()),
            Self::Projective(map) => Self::Projective(map.inverse()),
            Self::Mobius(map) => Self::Mobius(map.inverse()),
            Self::Twist(map) => Self::Twist(map.inverse()),
            Self::Field(step) => Self::InverseField(step.clone()),
            Self::InverseField(step) => Self::Field(step.clone()),
            Self::Flow(motion) => Self::InverseFlow(motion.clone()),
            Self::InverseFlow(motion) => Self::Flow(motion.clone()),
        }
    }

    pub(crate) fn apply(&self, points: &mut [Point]) {
        match self {
            Self::Orthogonal(map) => map.apply(points),
            Self::Projective(map) => map.apply(points),
            Self::Mobius(map) => map.apply(points),
            Self::Twist(map) => map.apply(points),
            Self::Field(step) => Step::displace(step.field(), points),
            Self::InverseField(step) => step.undo(points),
            Self::Flow(motion) => motion.apply(points),
            Self::InverseFlow(motion) => motion.undo(points),
        }
    }

    pub(crate) fn push(&self, jets: &mut [Jet]) {
        match self {
            Self::Orthogonal(map) => map.push(jets),
            Self::Projective(map) => map.push(jets),
            Self::Mobius(map) => map.push(jets),
            Self::Twist(map) => map.push(jets),
            Self::Field(step) => Step::rehearse(step.field(), jets),
            Self::InverseField(step) => step.pull(jets),
            Self::Flow(motion) => motion.push(jets),
            Self::InverseFlow(motion) => motion.pull(jets),
        }
    }

    /// Rough nanoseconds to map one point.
    pub(crate) fn cost(&self) -> f64 {
        match self {
            Self::Field(step) => harmonics::cost(step.field().degree()),
            Self::InverseField(step) => 6.0 * harmonics::cost(step.field().degree()),
            Self::Flow(motion) => motion.cost(),
            Self::InverseFlow(motion) => 4.0 * motion.cost(),
            _ => 10.0,
        }
    }

    pub(crate) fn step(&self) -> Option<Stepping<'_>> {
        match self {
            Self::Field(step) | Self::InverseField(step) => Some(Stepping::Geodesic(step)),
            Self::Flow(motion) | Self::InverseFlow(motion) => Some(Stepping::RungeKutta(motion)),
            _ => None,
        }
    }

    /// Whether both are the very same step, in the same direction.
    pub(crate) fn repeats(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Field(a), Self::Field(b)) | (Self::InverseField(a), Self::InverseField(b)) => {
                Arc::ptr_eq(a, b)
            }
            _ => false,
        }
    }
}

impl Zoom {
    /// Some stages of the zoomed sphere, with the way there and the way back.
    pub fn around(&self, stages: impl IntoIterator<Item = Stage>) -> impl Iterator<Item = Stage> {
        let [there, back] = [self.map, self.map.map(|map| map.inverse())];
        there.map(Stage::Mobius).into_iter().chain(stages).chain(back.map(Stage::Mobius))
    }
}
