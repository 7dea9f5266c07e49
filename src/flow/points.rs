//! Points that are spread evenly over a cap about the north pole.

use std::f64::consts::{PI, TAU};

use crate::sphere::{Point, Vector};

/// So many points of Fibonacci's spiral, down to a height. No set of one size is much more even.
pub(crate) fn spiral(count: usize, lowest: f64) -> impl ExactSizeIterator<Item = Point> {
    let turn = PI * (3.0 - 5f64.sqrt());
    (0..count).map(move |index| {
        let depth = (1.0 - lowest) * (index as f64 + 0.5) / count as f64;
        let (sin, cos) = (turn * index as f64 % TAU).sin_cos();
        let radius = (depth * (2.0 - depth)).sqrt();
        Point::along(Vector::new(radius * cos, radius * sin, 1.0 - depth))
    })
}

/// An endless sequence, down to a height, that is even wherever it is cut off.
///
/// Multiples of (1/ρ, 1/ρ²), for the plastic number ρ, fill a square as those of the golden ratio
/// fill a line. Lambert's equal-area map takes the disc within it to a hemisphere, or to a smaller
/// cap, and never stretches one direction more than twice the other.
pub(super) fn sequence(lowest: f64) -> impl Iterator<Item = Point> {
    const PLASTIC: f64 = 1.324_717_957_244_746;
    let depth = 1.0 - lowest.max(0.0);
    let in_disc = (0u64..)
        .map(|n| [PLASTIC, PLASTIC * PLASTIC].map(|p| 2.0 * (0.5 + n as f64 / p).fract() - 1.0))
        .filter(|[x, y]| x * x + y * y < 1.0);
    let both = in_disc.flat_map(move |[x, y]| {
        let z = 1.0 - depth * (x * x + y * y);
        let scale = (depth * (1.0 + z)).sqrt();
        // The southern copy is turned, so that no point by the equator meets its own image.
        [Vector::new(scale * x, scale * y, z), Vector::new(-scale * y, scale * x, -z)]
    });
    both.filter(move |p| p.z >= lowest).map(Point::along)
}
