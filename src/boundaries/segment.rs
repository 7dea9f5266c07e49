//! The shorter arc of a great circle between two points.

use crate::sphere::{Point, Vector};

/// A crossing that is this many radians from a segment is the rounding of two arcs of one circle.
const OFF_SEGMENT: f64 = 1e-9;

/// A share of a segment at which no symmetry puts a corner of another line.
pub(super) const UNEVEN_SHARE: f64 = 0.381_966;

/// A point that no grid or drawing lines up with, so that no path to it runs along a line.
pub(super) fn anchor() -> Point {
    Point::along(Vector::new(0.537_7, 0.318_8, 0.780_5))
}

#[derive(Clone, Copy)]
pub(crate) struct Segment {
    pub from: Point,
    pub to: Point,
}

impl Segment {
    /// The segments between successive points.
    pub fn along(points: &[Point]) -> impl ExactSizeIterator<Item = Self> + Clone {
        points.windows(2).map(|pair| Self { from: pair[0], to: pair[1] })
    }

    /// `from × to`, which points to the left. It keeps its digits however short the segment is.
    pub fn normal(self) -> Vector {
        self.from.cross(&(*self.to - *self.from))
    }

    pub fn chord(self) -> f64 {
        (*self.to - *self.from).norm()
    }

    /// The point above a share of the chord.
    pub fn at(self, share: f64) -> Point {
        Point::along(self.from.lerp(&self.to, share))
    }

    /// It is positive on the left of the segment's circle.
    pub fn offset(self, point: Point) -> f64 {
        self.normal().dot(&(*point - *self.from))
    }

    /// Its point that is nearest to another.
    pub fn nearest(self, point: Point) -> Point {
        let normal = self.normal().normalize();
        let [start, end] = [self.from, self.to].map(|end| normal.cross(&end).dot(&(*point - *end)));
        if start > 0.0 && end < 0.0 {
            return Point::along(*point - normal * normal.dot(&(*point - *self.from)));
        }
        let gap = |end: Point| (*point - *end).norm_squared();
        if gap(self.from) <= gap(self.to) { self.from } else { self.to }
    }

    /// The share of the chord at which it crosses another segment.
    ///
    /// A point on a circle counts as on its right. So a path that passes through a corner of a line, or
    /// pauses on it, still crosses it once.
    pub fn crossing(self, other: Self) -> Option<f64> {
        let straddles = |[a, b]: [f64; 2]| (a > 0.0) != (b > 0.0);
        let own = [self.from, self.to].map(|end| other.offset(end));
        if !straddles(own) || !straddles([other.from, other.to].map(|end| self.offset(end))) {
            return None;
        }
        let share = own[0] / (own[0] - own[1]);
        let point = self.at(share);
        ((*other.nearest(point) - *point).norm() < OFF_SEGMENT).then_some(share)
    }

    /// The ends of the fewest equal parts that are no longer than an angle. `from` is not among them.
    pub fn divided(self, longest: f64) -> impl Iterator<Item = Point> {
        let path = self.from.log(self.to).unwrap_or_default();
        let parts = (path.norm() / longest).ceil() as u32;
        let inner = move |part: u32| self.from.exp(path * (f64::from(part) / f64::from(parts)));
        (1..parts).map(inner).chain([self.to])
    }
}
