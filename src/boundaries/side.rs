//! The side of a line, as a number that is known everywhere: the angle that the line subtends, in turns.
//!
//! For the segment from a to b, seen from x, with A = a - x and B = b - x, it is
//!
//! ```text
//! atan2(x·(A × B), A·B) / 2π,
//! ```
//!
//! which is the area of the triangle that the segment makes with the antipode of x, over 4π. Its sum along
//! a line rises by 1 across the line, from right to left, and is smooth everywhere else but at the two
//! tips. For a closed line it is constant on each side.
//!
//! A fault that is locked down to a depth D takes away the angle that its locked part subtends, and the
//! jump becomes the arctangent of Savage and Burford (1973).
//!
//! Seen from afar, a run of segments subtends what the one segment between its ends does, plus a constant
//! (Jacobson, Kavan and Sorkine-Hornung, 2013). So the cost is the logarithm of their number. That is exact
//! with no depth. With one it is out by under 1%, and the two forms are blended so that it stays smooth.

use std::f64::consts::TAU;

use super::balls::{Ball, Branch, enclose};
use super::segment::{Segment, anchor};
use crate::error::Result;
use crate::memory;
use crate::sphere::Point;

/// A run begins to count as one segment at this many of its radii, and does so wholly at twice that.
const FAR: f64 = 3.0;

/// The direction from a corner is lost to rounding within this many radians of it. A point there is moved
/// about so far off, the same way for every segment that meets there, and so takes one side of the line.
const AT_CORNER: f64 = 1e-11;
const OFF_CORNER: f64 = 1e-9;

/// The side of one line.
pub(crate) struct Side {
    points: Vec<Point>,
    balls: Vec<Ball>,
    /// For each branch, what it subtends from afar beyond the segment between its ends.
    slivers: Vec<f64>,
}

impl Side {
    /// Takes two or more points.
    pub fn new(points: Vec<Point>) -> Result<Self> {
        let count = points.len() - 1;
        let balls = enclose(count, &|k| Ball::of(Segment { from: points[k], to: points[k + 1] }))?;
        let mut side = Self { slivers: memory::zeros(balls.len())?, points, balls };
        side.find_slivers(Branch::root(count));
        Ok(side)
    }

    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// Its value at a point, with a locking depth in radians.
    pub fn at(&self, point: Point, depth: f64) -> f64 {
        self.sum(Branch::root(self.points.len() - 1), point, depth)
    }

    fn shortcut(&self, Branch { first, count, .. }: Branch) -> Segment {
        Segment { from: self.points[first], to: self.points[first + count] }
    }

    fn find_slivers(&mut self, branch: Branch) {
        let Some(halves) = branch.halves() else { return };
        halves.into_iter().for_each(|half| self.find_slivers(half));
        let afar = Point::along(-self.balls[branch.index].centre);
        let of = |run: Branch| subtended(self.shortcut(run), afar) + self.slivers[run.index];
        self.slivers[branch.index] = of(halves[0]) + of(halves[1]) - of(branch);
    }

    fn sum(&self, branch: Branch, point: Point, depth: f64) -> f64 {
        let (Ball { centre, radius }, segment) = (self.balls[branch.index], self.shortcut(branch));
        let coarse = || unlocked(segment, point, depth) + self.slivers[branch.index];
        let Some([first, second]) = branch.halves() else { return coarse() };
        let excess =
            ((*point - centre).norm_squared() + depth * depth).sqrt() / (FAR * radius) - 1.0;
        if excess >= if depth > 0.0 { 1.0 } else { 0.0 } {
            return coarse();
        }
        let fine = self.sum(first, point, depth) + self.sum(second, point, depth);
        if excess <= 0.0 {
            fine
        } else {
            fine + excess.powi(2) * (3.0 - 2.0 * excess) * (coarse() - fine)
        }
    }
}

/// The side of one segment.
pub(super) fn subtended(segment: Segment, point: Point) -> f64 {
    segment.offset(point).atan2((*segment.from - *point).dot(&(*segment.to - *point))) / TAU
}

/// The part of that which is below a depth.
fn unlocked(segment: Segment, point: Point, depth: f64) -> f64 {
    let corner =
        [segment.from, segment.to].into_iter().find(|end| (**end - *point).norm() < AT_CORNER);
    let point = corner.map_or(point, |end| end.exp(end.tangent(*anchor()) * OFF_CORNER));
    subtended(segment, point) - locked(segment, point, depth)
}

/// The part which is above that depth. It has the same jump, and fades beyond that depth.
fn locked(segment: Segment, point: Point, depth: f64) -> f64 {
    let (normal, nearness) = (segment.normal(), point.dot(&(*segment.from + *segment.to)) / 2.0);
    if depth == 0.0 || nearness <= 0.0 || segment.from == segment.to {
        return 0.0;
    }
    // The formula is that of a plane, and would jump again at the antipodes if the depth did not fade.
    let (depth, length) = (depth * nearness.powi(3), normal.norm());
    let across = segment.offset(point) / length;
    let angle = |end: Point| {
        let along = normal.cross(&end).dot(&(*point - *end)) / length;
        (along * depth)
            .atan2(across.abs() * (along * along + across * across + depth * depth).sqrt())
    };
    across.signum() * (angle(segment.from) - angle(segment.to)) / TAU
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::simulate::Random;
    use crate::sphere::Place;

    fn at(lon: f64, lat: f64) -> Point {
        Place::new(lon, lat).unwrap().point()
    }

    fn wiggly(k: i32) -> Point {
        at(170.0 + f64::from(k) / 50.0, (f64::from(k) / 9.0).sin())
    }

    #[test]
    fn the_hierarchy_gives_the_sum_over_the_segments() {
        let side = Side::new((0..1000).map(wiggly).collect()).unwrap();
        let mut random = Random::new(1);
        for trial in 0..300 {
            let near = at(180.0 + 8.0 * random.normal(), random.normal());
            let point = if trial % 3 == 0 { random.point() } else { near };
            for (depth, allowed) in [(0.0, 1e-12), (0.003, 0.01)] {
                let each = |part| unlocked(part, point, depth);
                let sum: f64 = Segment::along(side.points()).map(each).sum();
                assert!((side.at(point, depth) - sum).abs() < allowed);
            }
        }
    }

    #[test]
    fn a_corner_of_a_bent_or_closed_line_has_the_value_of_a_point_beside_it() {
        let bent = [(0.0, -3.0), (1.0, -1.0), (-1.5, 0.0), (1.0, 0.3), (1.0, 2.0), (3.0, 2.0)];
        let closed = [(10.0, 40.0), (13.0, 40.0), (11.0, 41.0), (12.0, 43.0), (10.0, 40.0)];
        for corners in [&bent[..], &closed] {
            let side = Side::new(corners.iter().map(|&(lon, lat)| at(lon, lat)).collect()).unwrap();
            for &(lon, lat) in &corners[1..corners.len() - 1 + usize::from(corners == closed)] {
                let around = |depth: f64| {
                    let turns = (0..24).map(|k| (f64::from(k) * TAU / 24.0 + 0.1).sin_cos());
                    Vec::from_iter(
                        turns.map(|(x, y)| side.at(at(lon + 1e-6 * x, lat + 1e-6 * y), depth)),
                    )
                };
                // A corner that has been through degrees again is off by a rounding.
                for point in [0.0, 1e-14, -3e-14].map(|error| at(lon + error, lat - error)) {
                    let is_near = |other: &f64, depth| (side.at(point, depth) - other).abs() < 1e-4;
                    assert!(around(0.003).iter().all(|other| is_near(other, 0.003)));
                    assert!(around(0.0).iter().any(|other| is_near(other, 0.0)));
                }
            }
        }
    }

    #[test]
    fn a_long_locked_fault_has_the_arctangent_profile() {
        let side = Side::new((-60..=60).map(|lon| at(lon.into(), 0.0)).collect()).unwrap();
        for across in [-0.3, -0.01, 0.0, 1e-9, 0.05, 0.2] {
            let expected = (across / 0.1_f64).atan() / PI;
            assert!((side.at(at(0.0, across), 0.1f64.to_radians()) - expected).abs() < 2e-3);
        }
    }
}
