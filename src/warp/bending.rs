//! The second-order roughness `∫ |∇dγ|²`, which measures how much a warp bends great circles.
//!
//! For a parallel frame e along the geodesic through eᵢ, `∇dγ(eᵢ, eⱼ)` is the tangent part of the rate
//! at which `dγ(eⱼ)` changes. Every stage gives exact first derivatives, so that rate is a central
//! difference of two jets, and no stage needs second derivatives of its own. With the jets (q±, T±) a
//! distance 2h apart, and m halfway between their images,
//!
//! ```text
//! Hⱼ + nⱼ m = (Tⱼ⁺ - Tⱼ⁻) / 2h,      where Hⱼ is tangent at m.
//! ```
//!
//! A further step along εB moves q by εB, and T by `ε (∇B T - (B·T) q)`. So the change in |H|² is ε times
//!
//! ```text
//! Σ± ±(H·∇B T± - (H·q±)(B·T±)) / h - n H·B(q±).
//! ```

use nalgebra::Matrix3;

use super::Jet;
use crate::sphere::{Frame, Point, Vector};

/// h, times the latitudes of the grid. The grid resolves the warp, so the difference then has about
/// nine digits, and loses no more than that to rounding.
const REACH: f64 = 2e-4;

/// The rounding of |∇dγ| that this leaves.
pub(super) const ROUNDING: f64 = 1e-9;

/// Two jets on either side of a node, along one of its axes.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub ends: [Jet; 2],
    /// h.
    reach: f64,
    weight: f64,
}

/// What a further step does to a span's term, at one of its ends: `force·B + ⟨stress, ∇B⟩`.
pub(super) struct Load {
    pub point: Point,
    pub force: Vector,
    pub stress: Matrix3<f64>,
}

impl Span {
    /// The two spans of a node, where the grid is as fine as one of so many latitudes.
    pub fn across(node: Frame, weight: f64, latitudes: f64) -> [Self; 2] {
        let (Jet { point, tangents }, reach) = (node.into(), REACH / latitudes);
        let end = |path: Vector| {
            let end = point.exp(path);
            Jet { point: end, tangents: tangents.map(|axis| point.transport(axis, end)) }
        };
        tangents.map(|axis| Self { ends: [end(axis * reach), end(axis * -reach)], reach, weight })
    }

    /// The same span, with its ends moved.
    pub fn at(self, ends: [Jet; 2]) -> Self {
        Self { ends, ..self }
    }

    /// H and n, for each axis of the frame.
    fn rates(&self) -> [(Vector, f64); 2] {
        let [ahead, behind] = self.ends;
        let middle = Point::along(*ahead.point + *behind.point);
        [0, 1].map(|axis| {
            let rate = (ahead.tangents[axis] - behind.tangents[axis]) / (2.0 * self.reach);
            (middle.tangent(rate), middle.dot(&rate))
        })
    }

    /// Its term in the integral.
    pub fn bending(&self) -> f64 {
        self.weight * self.rates().iter().map(|(bend, _)| bend.norm_squared()).sum::<f64>()
    }

    /// The load at the end with this index.
    pub fn load(&self, end: usize) -> Load {
        let (Jet { point, tangents }, rate) = (self.ends[end], [1.0, -1.0][end] / self.reach);
        let (mut force, mut stress) = (Vector::zeros(), Matrix3::zeros());
        for ((bend, normal), tangent) in self.rates().into_iter().zip(tangents) {
            force -= tangent * (rate * bend.dot(&point)) + bend * normal;
            stress += point.tangent(bend) * tangent.transpose() * rate;
        }
        Load { point, force: force * self.weight, stress: stress * self.weight }
    }
}
