//! What the stages in closed form share.

use super::Jet;
use crate::sphere::{Point, Vector};

/// A map in closed form.
pub(super) trait Formula {
    /// The image of a point, and the derivative there.
    fn linearize(&self, point: Point) -> (Point, impl Fn(Vector) -> Vector);

    fn apply(&self, points: &mut [Point]) {
        points.iter_mut().for_each(|point| *point = self.linearize(*point).0);
    }

    fn push(&self, jets: &mut [Jet]) {
        for jet in jets {
            let (point, derivative) = self.linearize(jet.point);
            *jet = Jet { point, tangents: jet.tangents.map(derivative) };
        }
    }
}
