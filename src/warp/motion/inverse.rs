//! Solving Φ(x) = y for one Runge-Kutta step Φ.
//!
//! The reversed step Ψ undoes Φ but for terms in h⁶. So `x = Ψ(y)` is a close start, and
//! `x ← x + Ψ(y) - Ψ(Φ(x))` about doubles its digits without a derivative. The proof says nothing
//! of that move, so it is made at most twice. The rest are `x ← x + y - Φ(x)`, which the proof
//! shows to be a contraction of all space. Each point stops by itself, so its result does not
//! depend on its neighbours.

use super::scheme::{BLOCK, Scheme};
use crate::sphere::{Point, Vector};

/// A miss this small is a few roundings, and the last plain move takes most of it away.
const SETTLED: f64 = 2e-15;

/// Below this miss a plain move, at half the cost of the other kind, usually settles a point.
const NEARLY_SETTLED: f64 = 2e-14;

const REVERSED_ROUNDS: usize = 2;

/// At the slowest rate that the proof allows, 0.92, so many rounds take any miss down to rounding.
const MAX_ROUNDS: usize = 450;

/// A point that has not settled.
#[derive(Clone, Copy, Default)]
struct Unsettled {
    slot: usize,
    /// Ψ(y).
    start: Vector,
    x: Vector,
    /// The miss before the last plain move.
    miss: f64,
}

/// Moves at most [`BLOCK`] points to their preimages.
pub(super) fn undo(step: &Scheme, points: &mut [Point]) {
    let (mut count, mut space) = (points.len(), [Vector::zeros(); BLOCK]);
    space.iter_mut().zip(&*points).for_each(|(x, point)| *x = **point);
    step.reversed().advance(&mut space[..count]);
    let mut open: [Unsettled; BLOCK] = std::array::from_fn(|slot| Unsettled {
        slot,
        start: space[slot],
        x: space[slot],
        miss: f64::INFINITY,
    });

    for round in 0..MAX_ROUNDS {
        space.iter_mut().zip(&open[..count]).for_each(|(x, search)| *x = search.x);
        step.advance(&mut space[..count]);
        // The images of those that take a reversed move gather at the front of `space`.
        let (mut kept, mut far, mut owners) = (0, 0, [0; BLOCK]);
        for index in 0..count {
            let mut search = open[index];
            let shift = *points[search.slot] - space[index];
            let miss = shift.norm();
            if round < REVERSED_ROUNDS && miss > NEARLY_SETTLED {
                (space[far], owners[far]) = (space[index], kept);
                far += 1;
            } else if miss > SETTLED && miss < search.miss && round + 1 < MAX_ROUNDS {
                search = Unsettled { x: search.x + shift, miss, ..search };
            } else {
                // Only rounding can keep a plain move from lessening the miss. NaN ends here too.
                points[search.slot] = Point::along(search.x + shift);
                continue;
            }
            open[kept] = search;
            kept += 1;
        }
        count = kept;
        if count == 0 {
            break;
        } else if far > 0 {
            step.reversed().advance(&mut space[..far]);
            for (&owner, back) in owners.iter().zip(&space[..far]) {
                let search = &mut open[owner];
                search.x += search.start - back;
            }
        }
    }
}
