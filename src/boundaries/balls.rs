//! A hierarchy of bounding balls, by which a search passes over nearly all of many segments.

use super::segment::Segment;
use crate::error::Result;
use crate::memory;
use crate::sphere::{Point, Vector, gather_neighbours};

/// Each ball is this much wider than it need be, so that rounding hides nothing from a search.
const MARGIN: f64 = 1e-12;

#[derive(Clone, Copy)]
pub(crate) struct Ball {
    pub centre: Vector,
    pub radius: f64,
}

impl Ball {
    /// The ball whose diameter is the chord holds the arc too.
    pub fn of(segment: Segment) -> Self {
        Self { centre: (*segment.from + *segment.to) / 2.0, radius: segment.chord() / 2.0 + MARGIN }
    }

    /// The distance to a place outside it. It is negative inside.
    pub fn gap(&self, place: &Vector) -> f64 {
        (self.centre - place).norm() - self.radius
    }

    /// The least ball that holds both.
    fn with(self, other: Self) -> Self {
        let distance = (other.centre - self.centre).norm();
        if distance <= (self.radius - other.radius).abs() {
            return if self.radius >= other.radius { self } else { other };
        }
        let radius = (distance + self.radius + other.radius) / 2.0;
        Self { centre: self.centre.lerp(&other.centre, (radius - self.radius) / distance), radius }
    }
}

/// A run of items, and the index of its ball.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub index: usize,
    pub first: usize,
    pub count: usize,
}

impl Branch {
    pub fn root(count: usize) -> Self {
        Self { index: 0, first: 0, count }
    }

    /// Its two halves, unless it is one item.
    pub fn halves(self) -> Option<[Self; 2]> {
        let (Self { index, first, count }, half) = (self, self.count / 2);
        (half > 0).then_some([
            Self { index: index + 1, first, count: half },
            Self { index: index + 2 * half, first: first + half, count: count - half },
        ])
    }
}

/// The ball of each [`Branch`] of some items, which are halved in their order.
pub(super) fn enclose(count: usize, ball_of: &dyn Fn(usize) -> Ball) -> Result<Vec<Ball>> {
    fn fill(branch: Branch, ball_of: &dyn Fn(usize) -> Ball, balls: &mut [Ball]) -> Ball {
        balls[branch.index] = match branch.halves() {
            Some([a, b]) => fill(a, ball_of, balls).with(fill(b, ball_of, balls)),
            None => ball_of(branch.first),
        };
        balls[branch.index]
    }
    let empty = Ball { centre: Vector::zeros(), radius: 0.0 };
    let mut balls = memory::filled(empty, (2 * count).saturating_sub(1))?;
    if count > 0 {
        fill(Branch::root(count), ball_of, &mut balls);
    }
    Ok(balls)
}

/// Segments in any order, arranged so that each branch holds neighbours.
#[derive(Default)]
pub(crate) struct BallTree {
    items: Vec<u32>,
    balls: Vec<Ball>,
}

impl BallTree {
    pub fn new(count: usize, segment: &dyn Fn(usize) -> Segment) -> Result<Self> {
        let keyed = (0..count).map(|item| (segment(item).at(0.5), item as u32));
        let mut keyed: Vec<(Point, u32)> = memory::collect(keyed)?;
        gather_neighbours(&mut keyed, 1, &|entry| entry.0);
        let items = memory::collect(keyed.iter().map(|entry| entry.1))?;
        Ok(Self { balls: enclose(count, &|k| Ball::of(segment(items[k] as usize)))?, items })
    }

    /// The items, with neighbours together.
    pub fn items(&self) -> impl Iterator<Item = usize> {
        self.items.iter().map(|&item| item as usize)
    }

    /// Visits the items that may cost less than a limit, the likeliest first. `least` bounds the cost of
    /// all that is in a ball, and `visit` may lower the limit.
    pub fn search(
        &self,
        mut limit: f64,
        least: &dyn Fn(&Ball) -> f64,
        visit: &mut dyn FnMut(usize, &mut f64),
    ) {
        if self.balls.first().is_some_and(|root| least(root) < limit) {
            self.descend(Branch::root(self.items.len()), &mut limit, least, visit);
        }
    }

    fn descend(
        &self,
        branch: Branch,
        limit: &mut f64,
        least: &dyn Fn(&Ball) -> f64,
        visit: &mut dyn FnMut(usize, &mut f64),
    ) {
        let Some(halves) = branch.halves() else {
            return visit(self.items[branch.first] as usize, limit);
        };
        let [a, b] = halves.map(|half| (least(&self.balls[half.index]), half));
        for (cost, half) in if a.0 <= b.0 { [a, b] } else { [b, a] } {
            if cost < *limit {
                self.descend(half, limit, least, visit);
            }
        }
    }
}

/// For a search along a path: how far from its start a ball begins, if the path comes within a margin.
pub(super) fn along(path: Segment, margin: f64) -> impl Fn(&Ball) -> f64 {
    let (own, normal) = (Ball::of(path), path.normal().try_normalize(0.0).unwrap_or_default());
    move |ball| {
        let reach = ball.radius + margin;
        let is_met = normal.dot(&(ball.centre - *path.from)).abs() <= reach
            && own.gap(&ball.centre) <= reach;
        if is_met { ball.gap(&path.from) } else { f64::INFINITY }
    }
}
