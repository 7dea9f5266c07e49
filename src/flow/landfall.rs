//! Where a parcel first reaches a coast.
//!
//! A step may be far longer than a headland is wide, and its chord would cut across land that the parcel
//! goes round. So near a coast, a step is halved until its parts are straight.

use crate::boundaries::{Segment, Web};
use crate::sphere::Point;

/// A part of a step is straight if its middle is within this share of its length from that of its chord.
const STRAIGHT: f64 = 1e-3;

/// A step is cut into at most two to this power of parts.
const MOST_HALVINGS: u32 = 8;

/// The share of a step at which its path first crosses a coast, and the place. `path` gives the point at a
/// share, and `chord` joins its ends.
pub(super) fn landfall(
    coasts: &Web,
    chord: Segment,
    path: &dyn Fn(f64) -> Point,
) -> Option<(f64, Point)> {
    within(coasts, chord, [0.0, 1.0], MOST_HALVINGS, path)
}

fn within(
    coasts: &Web,
    chord: Segment,
    [start, end]: [f64; 2],
    halvings: u32,
    path: &dyn Fn(f64) -> Point,
) -> Option<(f64, Point)> {
    // A step turns by far less than a half circle, so it stays this near the middle of its chord.
    coasts.nearest(chord.at(0.5), chord.chord())?;
    let share = (start + end) / 2.0;
    let middle = path(share);
    let is_straight =
        halvings == 0 || (*middle - *chord.at(0.5)).norm() <= STRAIGHT * chord.chord();
    let halves = [
        (Segment { to: middle, ..chord }, [start, share]),
        (Segment { from: middle, ..chord }, [share, end]),
    ];
    halves.into_iter().find_map(|(half, [start, end])| match is_straight {
        true => coasts.first_crossing(half).map(|contact| {
            (start + (end - start) * (contact.chord / half.chord()).min(1.0), contact.point)
        }),
        false => within(coasts, half, [start, end], halvings - 1, path),
    })
}
