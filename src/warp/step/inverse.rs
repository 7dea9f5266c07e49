//! Solving Ψ(p) = target for a step Ψ.
//!
//! Newton's method runs first in single precision, where a round costs half as much. One round in
//! double precision then usually suffices, with a last move that reuses that round's Jacobian.
//! Each lane stops by itself, so a point's result does not depend on its neighbours.

use std::f64::consts::PI;

use pulp::{Simd, with_simd};

use super::local::{DualFrame, LinearStep, StepSeries, store};
use crate::harmonics::{Ambient, Bounds, Evaluable, Field, by_degree};
use crate::simd::{Chosen, Lanes, Register, Single, Vectors};
use crate::sphere::Point;
use crate::warp::certificate::margin;

/// When Newton's method stops.
#[derive(Clone, Copy)]
struct Goal {
    /// The bound on the error that one more move, with the last Jacobian, would leave.
    tolerance: f64,
    rounds: usize,
}

/// The bound holds the curvature twice over, and each is some ten times the truth, so the error
/// itself is that of rounding. The limit on rounds is only there so that the loop cannot be endless.
const EXACT: Goal = Goal { tolerance: 1e-13, rounds: 200 };
/// Near enough that one more round usually meets [`EXACT`].
const ROUGH: Goal = Goal { tolerance: 3e-5, rounds: 8 };
/// With a bound this small on Newton's error, the last move is not needed.
const ROUNDING: f64 = 4e-15;

/// What the inverse of a step needs, beside its field.
pub(super) struct InversePlan {
    /// Newton's method leaves an error of at most this times the square of its last move.
    curvature: f64,
    /// The field in single precision, unless it is gridded, or so small that one exact round
    /// will do.
    rough: Option<Ambient<f32>>,
}

debug_summary!(InversePlan, |plan| curvature: plan.curvature);

impl InversePlan {
    pub fn new(field: &Field, bounds: Bounds) -> Self {
        // Two bounds on the second derivative of V: by degrees, and Bernstein's.
        let by_degrees: f64 = ((1..).map(f64::from).zip(by_degree(field)))
            .map(|(k, (power, _))| k * (k + 1.0) * ((2.0 * k + 1.0) / (4.0 * PI) * power).sqrt())
            .sum();
        let second = by_degrees.min((field.degree() + 1).pow(2) as f64 * bounds.length);
        let curvature = second / (2.0 * margin(bounds));
        let [_, left] = errors(Lanes::splat(pulp::Scalar, bounds.length), curvature);
        Self { curvature, rough: (left.raw > EXACT.tolerance).then(|| field.to_single()).flatten() }
    }
}

/// Bounds on the error after a move of this size, and after one more with the same Jacobian.
#[inline(always)]
fn errors<S: Register>(size: Lanes<S>, curvature: f64) -> [Lanes<S>; 2] {
    // The Jacobian changes by twice `rate` over the move. Adding the size to the curvature covers
    // the difference between a tangent and its arc.
    let rate = size * (size + curvature);
    [rate * size, rate * size * rate * 2.0]
}

/// Newton's method on a group of points, halving any move that does not bring the image nearer.
/// The first image is within π/2 of the target and dΨ is nowhere singular, so this converges.
#[derive(Clone, Copy)]
struct Newton<S: Register> {
    target: Vectors<S>,
    /// The best point so far, with its squared miss, its move and that move's [`errors`].
    best: Vectors<S>,
    least: Lanes<S>,
    shift: Vectors<S>,
    errors: [Lanes<S>; 2],
    /// The share of the move to try next.
    share: Lanes<S>,
    /// For the point that was tried last.
    solver: DualFrame<S>,
}

impl<S: Register> Newton<S> {
    #[inline(always)]
    fn new(target: Vectors<S>, best: Vectors<S>) -> Self {
        let (share, least) = (best.x.constant(0.0), best.x.constant(f64::INFINITY));
        let (errors, solver) = ([least; 2], DualFrame::zero(best.x.simd));
        Self { target, best, least, shift: best, errors, share, solver }
    }

    /// Takes the groups in turn, so that the long chain of dependent operations that ends a round
    /// overlaps the work of the next group.
    #[inline(always)]
    fn run(groups: &mut [Option<Self>], field: &impl Evaluable<S>, curvature: f64, goal: Goal) {
        for _ in 0..goal.rounds {
            let mut idle = true;
            for group in groups.iter_mut().flatten() {
                let (left, tolerance) = (group.errors[1], group.share.constant(goal.tolerance));
                if left.any_exceeds(tolerance) {
                    group.advance(field, curvature, left.exceeds(tolerance));
                    idle = false;
                }
            }
            if idle {
                break;
            }
        }
    }

    /// One round. A lane that is not going tries its best point again, which changes nothing.
    #[inline(always)]
    fn advance(&mut self, field: &impl Evaluable<S>, curvature: f64, going: S::Mask) {
        let trial = self.shift.mul_add(self.share, self.best).normalize();
        let (point, one) = (Vectors::select(going, trial, self.best), self.share.constant(1.0));
        let local = LinearStep::new(field.linear(point));
        let miss = self.target - local.image;
        let worse = miss.dot(miss).exceeds(self.least * (one - self.share * 0.125));
        self.solver = local.solver();
        self.best = Vectors::select(worse, self.best, point);
        self.least = Lanes::select(worse, self.least, miss.dot(miss));
        self.shift = Vectors::select(worse, self.shift, self.solver.solve(miss));
        self.errors = errors(self.shift.dot(self.shift).sqrt(), curvature);
        self.share = Lanes::select(worse, self.share * 0.5, one);
    }

    /// The answer where it has met a goal, and elsewhere the target, which is always a safe start.
    #[inline(always)]
    fn guess(&self, goal: Goal) -> Vectors<S> {
        let met = self.share.constant(goal.tolerance).exceeds(self.errors[1]);
        Vectors::select(met, self.best + self.shift, self.target)
    }

    /// The answers of `U` groups, after one more move with the last Jacobian where that is needed.
    #[inline(always)]
    fn finish<const U: usize>(groups: [&Self; U], field: &impl Evaluable<S>) -> [Vectors<S>; U] {
        let rounding = groups[0].share.constant(ROUNDING);
        let (mut points, mut needed) = ([groups[0].best; U], false);
        for (point, group) in points.iter_mut().zip(groups) {
            *point = (group.best + group.shift).renormalize();
            needed |= group.errors[0].any_exceeds(rounding);
        }
        if needed {
            let values = field.values(points);
            for ((point, group), v) in points.iter_mut().zip(groups).zip(values) {
                let shift = group.solver.solve(group.target - StepSeries::new(v).end(*point, v));
                let moved = (*point + shift).renormalize();
                *point = Vectors::select(group.errors[0].exceeds(rounding), moved, *point);
            }
        }
        points
    }
}

/// Moves each point to its preimage. It runs both precisions on a few groups at a time.
#[with_simd(solve = Chosen)]
#[inline(always)]
pub(super) fn solve_kernel<S: Simd>(
    simd: S,
    plan: &InversePlan,
    field: &Field,
    points: &mut [Point],
) {
    const GROUPS: usize = 4;
    let InversePlan { curvature, rough } = plan;
    let (narrow, wide) = (Lanes::<S>::WIDTH, Lanes::<Single<S>>::WIDTH);
    for points in points.chunks_mut(GROUPS * narrow) {
        let (mut first, mut second) = ([None; GROUPS], [None; GROUPS]);
        if let Some(rough) = rough {
            for (slot, group) in first.iter_mut().zip(points.chunks(wide)) {
                let target = Vectors::gather(Single(simd), group, |p| **p);
                *slot = Some(Newton::new(target, target));
            }
            Newton::run(&mut first, rough, *curvature, ROUGH);
        }
        for (index, (slot, group)) in second.iter_mut().zip(points.chunks(narrow)).enumerate() {
            let target = Vectors::gather(simd, group, |p| **p);
            let start = match &first[index * narrow / wide] {
                Some(newton) => newton.guess(ROUGH).widen(index * narrow % wide),
                None => target,
            };
            *slot = Some(Newton::new(target, start));
        }
        Newton::run(&mut second, field, *curvature, EXACT);
        for (pair, points) in second.chunks(2).zip(points.chunks_mut(2 * narrow)) {
            if let [Some(a), Some(b)] = pair {
                let [a, b] = Newton::finish([a, b], field);
                store(a, &mut points[..narrow]);
                store(b, &mut points[narrow..]);
            } else if let [Some(only), _] = pair {
                store(Newton::finish([only], field)[0], points);
            }
        }
    }
}
