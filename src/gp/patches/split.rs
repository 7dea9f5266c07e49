//! One soft split of a partition.

use crate::numerics::kdtree::Position;

#[derive(Clone, Copy, Default)]
pub(crate) struct Split {
    pub normal: Position,
    pub offset: f64,
    /// The spacing of the data beside it. It is the width of the step in level and time, and in place
    /// too unless a footprint gives that.
    pub width: f64,
}

impl Split {
    /// How far a position is above its plane.
    pub fn height(&self, position: &Position) -> f64 {
        self.normal.dot(position) - self.offset
    }
}

/// The quintic that rises from 0 at 0 to 1 at 1, with two continuous derivatives.
pub(super) fn smooth_step(s: f64) -> f64 {
    let s = s.clamp(0.0, 1.0);
    s * s * s * (10.0 + s * (6.0 * s - 15.0))
}
