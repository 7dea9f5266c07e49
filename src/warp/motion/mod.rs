//! The motion through a velocity field, as Runge-Kutta steps that are proved to be invertible.
//!
//! Extend a tangent field V into space as `F(x) = |x| V(x/|x|)`. At p = x/|x| its derivative is
//!
//! ```text
//! DF = ∇V + V pᵀ - p Vᵀ,
//! ```
//!
//! so F has the Lipschitz constant `L = sup ‖∇V‖₂ + sup |V|`. One step of the classical method, of
//! length h, is the identity plus a map whose Lipschitz constant is at most
//!
//! ```text
//! hL + (hL)²/2 + (hL)³/6 + (hL)⁴/24 < e^(hL) - 1.
//! ```
//!
//! If hL < log 2, that is below 1, and by the contraction principle the step is a bijection of
//! space whose derivative is nowhere singular. It also takes rays to rays, and so it is a
//! diffeomorphism of the sphere. A blend of two fields has at most the blend of their constants,
//! so one bound for each field proves every step of every motion through them.

mod inverse;
mod rate;
mod scheme;

use std::f64::consts::LN_2;
use std::sync::Arc;

use nalgebra::Matrix3;

pub(crate) use self::rate::Rate;
use self::scheme::{BLOCK, Scheme};
use super::Jet;
use super::limits::MAX_FLOW_STEPS;
use crate::error::{Result, ensure};
use crate::harmonics::{self, Field};
use crate::sphere::{Frame, Point, Vector};

/// The largest hL of a new step. The gap below log 2 lets a saved step pass again on a machine
/// whose rounding differs, and makes its inverse converge at a rate of 0.9 even at the worst.
const LONGEST_STEP: f64 = 0.64;

/// The largest hL of a saved step.
const LONGEST_SAVED_STEP: f64 = 0.65;

const _: () = assert!(LONGEST_STEP < LONGEST_SAVED_STEP && LONGEST_SAVED_STEP < LN_2);

/// A stretch of time over which a velocity is a linear blend of two fields.
#[derive(Clone, Debug)]
pub(crate) struct Leg {
    /// In a steady flow they are the very same.
    pub rates: [Arc<Rate>; 2],
    /// The share of the second field, at the start and at the end.
    pub shares: [f64; 2],
    /// Its product with a field is an angle in radians. It is negative for a motion backwards.
    pub duration: f64,
}

impl Leg {
    /// The fewest steps that can be proved. It is not rounded, and may be past any limit.
    pub fn least_steps(&self) -> f64 {
        self.duration.abs() * self.largest(Rate::lipschitz) / LONGEST_STEP
    }

    /// A bound on the length of any path, in radians.
    pub fn longest_path(&self) -> f64 {
        self.duration.abs() * self.largest(Rate::speed)
    }

    /// The part between two fractions of the duration.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let shares = [self.share(from), self.share(to)];
        Self { rates: self.rates.clone(), shares, duration: self.duration * (to - from) }
    }

    /// The fields, without a repeat.
    pub fn distinct_rates(&self) -> &[Arc<Rate>] {
        &self.rates[..if Arc::ptr_eq(&self.rates[0], &self.rates[1]) { 1 } else { 2 }]
    }

    /// Rough nanoseconds to take one point through one step.
    pub fn step_cost(&self) -> f64 {
        let each = |rate: &Arc<Rate>| 8.0 + harmonics::cost(rate.field().degree());
        4.0 * self.distinct_rates().iter().map(each).sum::<f64>()
    }

    /// The share of the second field at a fraction of the duration. It is exact at the ends.
    fn share(&self, fraction: f64) -> f64 {
        (self.shares[0] * (1.0 - fraction) + self.shares[1] * fraction).clamp(0.0, 1.0)
    }

    fn largest(&self, of: fn(&Rate) -> f64) -> f64 {
        of(&self.rates[0]).max(of(&self.rates[1]))
    }
}

/// Equal Runge-Kutta steps through a velocity that is linear in time, each of which has been proved
/// to be a diffeomorphism.
#[derive(Debug)]
pub struct Motion {
    leg: Leg,
    steps: usize,
}

impl Motion {
    /// Takes at least so many steps, and as many more as the proof needs.
    pub(crate) fn new(leg: Leg, steps: f64) -> Result<Self> {
        let steps = check_steps(steps.max(leg.least_steps()))?;
        Self::restore(leg, steps)
    }

    /// Takes exactly so many steps, if they can be proved.
    pub(super) fn restore(leg: Leg, steps: usize) -> Result<Self> {
        ensure!(
            leg.shares.iter().all(|share| (0.0..=1.0).contains(share)),
            NotInvertible,
            "the shares of a flow's fields must be from 0 to 1"
        );
        let length = leg.least_steps() * LONGEST_STEP / steps as f64;
        ensure!(
            length <= LONGEST_SAVED_STEP,
            NotInvertible,
            "a step of the flow may fold the sphere: its length times the Lipschitz constant is \
             {length:.3e}, and may be at most {LONGEST_SAVED_STEP}"
        );
        Ok(Self { leg, steps })
    }

    /// The same steps back in time. They are as near to the true motion backwards as the exact
    /// inverse is, at a third of its cost.
    pub(super) fn reversed(&self) -> Self {
        let Leg { rates, shares: [from, to], duration } = self.leg.clone();
        Self { leg: Leg { rates, shares: [to, from], duration: -duration }, steps: self.steps }
    }

    /// The number of steps.
    pub fn steps(&self) -> usize {
        self.steps
    }

    pub(crate) fn leg(&self) -> &Leg {
        &self.leg
    }

    /// Its field of the highest degree.
    pub(super) fn finest_field(&self) -> &Field {
        let [first, second] = self.leg.rates.each_ref().map(|rate| rate.field());
        if second.degree() > first.degree() { second } else { first }
    }

    /// Rough nanoseconds to map one point.
    pub(crate) fn cost(&self) -> f64 {
        self.steps as f64 * self.leg.step_cost()
    }

    /// The numbers that [`StageKind::Flow`](super::StageKind) lists.
    pub(super) fn parameters(&self) -> Vec<f64> {
        let Leg { shares, duration, .. } = self.leg;
        let fields = self.leg.distinct_rates().iter().map(|rate| rate.field());
        let mut numbers = vec![self.steps as f64, duration, shares[0], shares[1], 0.0, 0.0];
        for (index, field) in fields.enumerate() {
            numbers[4 + index] = field.degree() as f64;
            numbers.extend(field.coefficients());
        }
        numbers
    }

    fn scheme(&self, step: usize) -> Scheme<'_> {
        let share = |part: f64| self.leg.share((step as f64 + part) / self.steps as f64);
        Scheme {
            rates: self.leg.distinct_rates(),
            shares: [0.0, 0.5, 1.0].map(share),
            length: self.leg.duration / self.steps as f64,
        }
    }

    pub(crate) fn apply(&self, points: &mut [Point]) {
        self.apply_watched(points, |_| {});
    }

    /// As [`Self::apply`], but shows each block of points to `watch` after every step.
    pub(crate) fn apply_watched(&self, points: &mut [Point], watch: impl Fn(&mut [Point])) {
        let mut space = [Vector::zeros(); BLOCK];
        for points in points.chunks_mut(BLOCK) {
            let space = &mut space[..points.len()];
            for step in 0..self.steps {
                space.iter_mut().zip(&*points).for_each(|(x, point)| *x = **point);
                self.scheme(step).advance(space);
                points.iter_mut().zip(&*space).for_each(|(point, x)| *point = Point::along(*x));
                watch(points);
            }
        }
    }

    pub(super) fn push(&self, jets: &mut [Jet]) {
        let mut space = [Matrix3::zeros(); BLOCK];
        for jets in jets.chunks_mut(BLOCK) {
            let space = &mut space[..jets.len()];
            for step in 0..self.steps {
                for (x, Jet { point, tangents: [a, b] }) in space.iter_mut().zip(&*jets) {
                    *x = Matrix3::from_columns(&[**point, *a, *b]);
                }
                self.scheme(step).advance(space);
                for (jet, x) in jets.iter_mut().zip(&*space) {
                    let (point, length) = (Point::along(x.column(0).into()), x.column(0).norm());
                    let tangents = [1, 2].map(|i| point.tangent(x.column(i).into()) / length);
                    *jet = Jet { point, tangents };
                }
            }
        }
    }

    pub(super) fn undo(&self, points: &mut [Point]) {
        for points in points.chunks_mut(BLOCK) {
            (0..self.steps).rev().for_each(|step| inverse::undo(&self.scheme(step), points));
        }
    }

    /// Pushes jets through the inverse: a frame at the preimage goes forwards, and Cramer's rule
    /// gives each tangent in terms of that frame's image.
    pub(super) fn pull(&self, jets: &mut [Jet]) {
        for jets in jets.chunks_mut(BLOCK) {
            let mut points = [Point::MISSING; BLOCK];
            points.iter_mut().zip(&*jets).for_each(|(point, jet)| *point = jet.point);
            self.undo(&mut points[..jets.len()]);
            let frames = points.map(|point| Jet::from(Frame::from(point)));
            let mut images = frames;
            self.push(&mut images[..jets.len()]);
            for ((jet, frame), image) in jets.iter_mut().zip(frames).zip(images) {
                let ([a, b], area) = (image.tangents, image.area());
                let duals = [b.cross(&image.point) / area, image.point.cross(&a) / area];
                let [e, f] = frame.tangents;
                let tangents = jet.tangents.map(|t| e * t.dot(&duals[0]) + f * t.dot(&duals[1]));
                *jet = Jet { point: frame.point, tangents };
            }
        }
    }
}

/// Rounds a number of steps up to at least one, if it is within the limit.
pub(crate) fn check_steps(steps: f64) -> Result<usize> {
    ensure!(
        steps <= MAX_FLOW_STEPS as f64,
        LimitExceeded,
        "the motion needs {:.3e} Runge-Kutta steps, and may have at most {MAX_FLOW_STEPS}; do the \
         times, the velocities and the radius have the same units? Otherwise take a shorter \
         duration, a lower degree or a looser tolerance",
        steps.ceil()
    );
    Ok((steps.ceil() as usize).max(1))
}
