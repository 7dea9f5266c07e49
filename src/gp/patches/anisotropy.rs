//! The shapes of a patch. Fronts and coasts make a field locally anisotropic, so a patch may be solved
//! as it is and also stretched along each of a few directions.

use std::f64::consts::PI;

use nalgebra::Matrix3;

use super::layout::{Metric, Patch};

/// The most shapes: the plain one, and one for each direction.
pub(crate) const MAX_SHAPES: usize = 7;

/// How eddies may be drawn out.
#[derive(Clone, Copy)]
pub(crate) struct Anisotropy {
    /// Their length over their width.
    pub ratio: f64,
    pub directions: usize,
}

impl Anisotropy {
    pub const NONE: Self = Self { ratio: 1.0, directions: 0 };

    /// Six directions leave no front between them. Patches with levels or times cost eight times as
    /// much, so they take four, which keep most of the gain.
    pub fn new(ratio: f64, metric: &Metric) -> Self {
        let directions = if metric.is_flat() { MAX_SHAPES - 1 } else { 4 };
        if ratio > 1.0 { Self { ratio, directions } } else { Self::NONE }
    }

    /// The linear map of each shape of a patch. The first is the identity.
    pub fn shapes(self, patch: &Patch) -> Vec<Matrix3<f64>> {
        let stretches = patch.frame.into_iter().flat_map(|[up, first]| {
            (0..self.directions).map(move |turn| {
                let (sin, cos) = (PI * turn as f64 / self.directions as f64).sin_cos();
                let along = first * cos + up.cross(&first) * sin;
                let (across, root) = (up.cross(&along), self.ratio.sqrt());
                up * up.transpose()
                    + along * along.transpose() / root
                    + across * across.transpose() * root
            })
        });
        [Matrix3::identity()].into_iter().chain(stretches).collect()
    }
}
