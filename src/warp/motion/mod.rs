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
//! and a sum of layers at most the sum of theirs. So one bound for each field proves every step of
//! every motion through them.

mod inverse;
mod leg;
mod rate;
mod scheme;

use std::f64::consts::LN_2;

use nalgebra::Matrix3;

use self::leg::LONGEST_STEP;
pub(crate) use self::leg::{Blend, Leg};
pub(crate) use self::rate::{ProvedField, Rate};
use self::scheme::{BLOCK, Scheme};
use super::Jet;
use super::limits::MAX_FLOW_STEPS;
use crate::error::{Result, ensure};
use crate::parallel::Team;
use crate::sphere::{Frame, Point, Vector};

/// The largest hL of a saved step.
const LONGEST_SAVED_STEP: f64 = 0.65;

const _: () = assert!(LONGEST_STEP < LONGEST_SAVED_STEP && LONGEST_SAVED_STEP < LN_2);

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
            leg.layers
                .iter()
                .flat_map(|layer| &layer.shares)
                .all(|share| (0.0..=1.0).contains(share)),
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
        Self { leg: self.leg.part(1.0, 0.0), steps: self.steps }
    }

    pub(crate) fn unloaded(&self) -> Self {
        let mut leg = self.leg.clone();
        leg.unload();
        Self { leg, steps: self.steps }
    }

    pub(super) fn loaded(&self, at_hand: &mut Vec<Rate>, team: &Team) -> Result<Self> {
        let mut leg = self.leg.clone();
        leg.load(at_hand, team).map(|()| Self { leg, steps: self.steps })
    }

    /// The number of steps.
    pub fn steps(&self) -> usize {
        self.steps
    }

    pub(crate) fn leg(&self) -> &Leg {
        &self.leg
    }

    /// The highest degree of its fields.
    pub(super) fn degree(&self) -> usize {
        self.leg.rates().map(|rate| rate.proved.degree).fold(0, usize::max)
    }

    /// Rough nanoseconds to map one point.
    pub(crate) fn cost(&self) -> f64 {
        self.steps as f64 * self.leg.step_cost()
    }

    /// The numbers that [`StageKind::Flow`](super::StageKind) lists.
    pub(super) fn parameters(&self) -> Vec<f64> {
        let mut numbers = vec![self.steps as f64, self.leg.duration];
        for layer in &self.leg.layers {
            if !self.leg.is_plain() {
                numbers.extend(layer.rates[0].proved.zoom.numbers());
            }
            let fields = layer.distinct_rates().iter().map(|rate| &rate.proved);
            numbers.extend(layer.shares);
            numbers.extend(fields.clone().map(|field| field.degree as f64).chain([0.0]).take(2));
            numbers.extend(fields.flat_map(|field| field.coefficients.iter()));
        }
        numbers
    }

    /// The part of a step between two fractions of it.
    fn part_of_step(&self, step: usize, [from, to]: [f64; 2]) -> Scheme<'_> {
        let fraction = |part: f64| (step as f64 + part) / self.steps as f64;
        Scheme {
            layers: &self.leg.layers,
            fractions: [from, (from + to) / 2.0, to].map(fraction),
            length: self.leg.duration / self.steps as f64 * (to - from),
        }
    }

    fn scheme(&self, step: usize) -> Scheme<'_> {
        self.part_of_step(step, [0.0, 1.0])
    }

    pub(crate) fn apply(&self, points: &mut [Point]) {
        for points in points.chunks_mut(BLOCK) {
            (0..self.steps).for_each(|step| self.take_step(step, [0.0, 1.0], points));
        }
    }

    /// Moves points through the part of one step between two fractions of it.
    pub(crate) fn take_step(&self, step: usize, part: [f64; 2], points: &mut [Point]) {
        let mut space = [Vector::zeros(); BLOCK];
        for points in points.chunks_mut(BLOCK) {
            space.iter_mut().zip(&*points).for_each(|(x, point)| *x = **point);
            self.part_of_step(step, part).advance(&mut space[..points.len()]);
            points.iter_mut().zip(&space).for_each(|(point, x)| *point = Point::along(*x));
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
