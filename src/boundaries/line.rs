//! One fault or coast, between two junctions or free ends, or closed.

use super::segment::{Segment, anchor};
use super::side::subtended;
use crate::error::Result;
use crate::memory;
use crate::sphere::Point;

/// The longest segment, in radians. It is short enough to be drawn straight, and to count as flat.
pub(super) const LONGEST_SEGMENT: f64 = 0.1;

/// A ring halves the sphere if the share on its left is this near to a half.
pub(super) const HALVED: f64 = 1e-9;

/// What a line of some boundaries is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Boundary {
    /// A line across which a field may jump, such as the edge of a plate.
    #[default]
    Fault = 0,
    /// A line through which nothing flows.
    Coast = 1,
}

/// Arcs of great circles, joined end to end.
///
/// An open line runs from its southern end to its northern one. A closed line runs anticlockwise, with
/// the smaller part of the sphere on its left.
#[derive(Clone, PartialEq)]
pub struct Line {
    pub(super) kind: Boundary,
    pub(super) points: Vec<Point>,
}

debug_summary!(Line, |line| kind: line.kind, points: line.points.len());

/// The share of the sphere that is on the left of a ring.
pub(super) fn share_on_left(ring: impl Iterator<Item = Segment>) -> f64 {
    // A ring subtends 1 on its left and 0 on its right, less that share.
    (-ring.map(|part| subtended(part, anchor())).sum::<f64>()).rem_euclid(1.0)
}

impl Line {
    /// Gives the same line whichever way its points run, and wherever a ring of them starts. Only a
    /// ring that meets no other line `may_start_anywhere`.
    pub(super) fn new(
        kind: Boundary,
        mut points: Vec<Point>,
        may_start_anywhere: bool,
    ) -> Result<Self> {
        let key = |point: &Point| [point.z, point.y, point.x];
        let last = points.len() - 1;
        if may_start_anywhere {
            let is_lower = |best: usize, k: usize| key(&points[k]) < key(&points[best]);
            let lowest = (1..last).fold(0, |best, k| if is_lower(best, k) { k } else { best });
            points[..last].rotate_left(lowest);
            points[last] = points[0];
        }
        if points.iter().map(key).gt(points.iter().rev().map(key)) {
            points.reverse();
        }
        if points[0] == points[last] && share_on_left(Segment::along(&points)) > 0.5 + HALVED {
            points.reverse();
        }
        let rest = || Segment::along(&points).flat_map(|part| part.divided(LONGEST_SEGMENT));
        let points =
            memory::collect_up_to(1 + rest().count(), [points[0]].into_iter().chain(rest()));
        Ok(Self { kind, points: points? })
    }

    /// Whether it is a fault or a coast.
    pub fn kind(&self) -> Boundary {
        self.kind
    }

    /// Its two or more corners. A closed line repeats the first at the end.
    pub fn points(&self) -> &[Point] {
        &self.points
    }
}
