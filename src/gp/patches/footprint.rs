//! Where the data of a partition lie, and so how widely its patches must be blended.
//!
//! Two patches disagree by about their errors, which grow with the distance from the data. A blend of
//! a fixed width turns that into a ridge of the derivatives. So the width is a smooth form of
//!
//! ```text
//! min over the data of √(spacing² + (GROWTH × distance)²).
//! ```
//!
//! The minimum is taken down the partition's tree. It is exact once its two terms differ by a small
//! factor, so most branches can be passed over, and the data of a distant branch count as one point.

use super::split::{Split, smooth_step};
use crate::error::Result;
use crate::memory;
use crate::numerics::kdtree::Position;

/// The width over the distance from the data. The blend then adds no more to a derivative than the
/// field's own uncertainty does.
pub(crate) const GROWTH: f64 = 1.0;

/// A branch begins to count as one point at this many of its radii, and does so wholly at twice that.
const FAR: f64 = 2.0;

/// That factor, on their squares.
const MARGIN: f64 = 1.5;

/// A ball that holds the data of a branch.
#[derive(Clone, Copy)]
pub(super) struct Ball {
    pub centre: Position,
    radius: f64,
    /// The least spacing among its leaves.
    spacing: f64,
}

impl Ball {
    /// From 0 near the ball to 1 far from it.
    pub fn remoteness(&self, position: &Position) -> f64 {
        let (square, near) =
            ((position - self.centre).norm_squared(), FAR * (self.radius + self.spacing));
        if square <= near * near { 0.0 } else { smooth_step(square.sqrt() / near - 1.0) }
    }
}

/// The splits, the balls and the leaves of a branch.
type Branch<'a> = (&'a [Split], &'a [Ball], &'a [Vec<Position>]);

#[derive(Clone)]
pub(crate) struct Footprint {
    /// A ball for each branch: the whole, then those below its split, and then those above.
    pub(super) balls: Vec<Ball>,
    leaves: Vec<Vec<Position>>,
    /// The corners of a box about all the data.
    bounds: [Position; 2],
    pub growth: f64,
}

impl Footprint {
    /// From the positions of each leaf's own data, and its spacing.
    pub fn new(leaves: Vec<Vec<Position>>, spacings: &[f64], growth: f64) -> Result<Self> {
        fn enclose(leaves: &[Vec<Position>], spacings: &[f64], balls: &mut Vec<Ball>) {
            let all = || leaves.iter().flatten();
            let centre = all().sum::<Position>() / all().count() as f64;
            let radius = all().map(|x| (x - centre).norm_squared()).fold(0.0, f64::max).sqrt();
            balls.push(Ball {
                centre,
                radius,
                spacing: spacings.iter().copied().fold(f64::INFINITY, f64::min),
            });
            if let below @ 1.. = leaves.len() / 2 {
                enclose(&leaves[..below], &spacings[..below], balls);
                enclose(&leaves[below..], &spacings[below..], balls);
            }
        }
        let mut balls = memory::reserve(2 * leaves.len())?;
        enclose(&leaves, spacings, &mut balls);
        let widen = |[low, high]: [Position; 2], x: &Position| [low.inf(x), high.sup(x)];
        let bounds = leaves.iter().flatten().fold([leaves[0][0]; 2], widen);
        Ok(Self { balls, leaves, bounds, growth })
    }

    /// A position with its level and time kept among those of the data. To go beyond them brings no
    /// patch nearer than another, and so must not widen the blend.
    pub(super) fn within_span(&self, mut position: Position) -> Position {
        (3..5).for_each(|k| position[k] = position[k].clamp(self.bounds[0][k], self.bounds[1][k]));
        position
    }

    pub(super) fn width(&self, splits: &[Split], position: &Position) -> f64 {
        self.square_width((splits, &self.balls, &self.leaves), position).sqrt()
    }

    fn square_width(&self, (splits, balls, leaves): Branch, at: &Position) -> f64 {
        let (ball, growth) = (&balls[0], self.growth * self.growth);
        let square = |x: &Position| ball.spacing.powi(2) + growth * (x - at).norm_squared();
        let (coarse, remoteness) = (square(&ball.centre), ball.remoteness(at));
        if remoteness == 1.0 {
            return coarse;
        }
        let fine = if let [leaf] = leaves {
            // A mean that is weighted by the inverse fourth power is nearly the minimum.
            let add =
                |(sum, total): (f64, f64), ratio: f64| (sum + ratio.powi(3), total + ratio.powi(4));
            let (sum, total) = leaf.iter().map(|x| coarse / square(x)).fold((0.0, 0.0), add);
            coarse * sum / total
        } else {
            let (half, height) = (leaves.len() / 2, splits[0].height(at));
            let below = (&splits[1..half], &balls[1..2 * half], &leaves[..half]);
            let above = (&splits[half..], &balls[2 * half..], &leaves[half..]);
            let (own, other) = if height > 0.0 { (above, below) } else { (below, above) };
            let (a, Ball { centre, radius, spacing }) = (self.square_width(own, at), other.1[0]);
            // The other side's data are beyond the split, and within their ball.
            let is_beyond = |gap: f64| spacing * spacing + growth * gap * gap >= MARGIN * a;
            let is_idle = is_beyond(height) || is_beyond(((centre - at).norm() - radius).max(0.0));
            let b = if is_idle { a } else { self.square_width(other, at) };
            a + (b - a)
                * smooth_step(0.5 + (MARGIN + 1.0) / (MARGIN - 1.0) * (a - b) / (2.0 * (a + b)))
        };
        fine + remoteness * (coarse - fine)
    }
}
