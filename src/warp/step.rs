//! One step along a field: its image, its derivative and its inverse.
//!
//! With t = |V| < π/2, the step is `Ψ(p) = c p + n V`, where c = cos t and n = sin t / t. These and
//! `m = (c - n) / t²` are short series in t², so no root or sine is needed. For a tangent e, with
//! `d = ∇V e`,
//!
//! ```text
//! dΨ(e) = c e + n d + m (V·d) V - n (V·e + V·d) p.
//! ```

use std::f64::consts::PI;
use std::ops::RangeInclusive;

use pulp::{Simd, WithSimd};

use super::Jet;
use super::certificate::{self, Bounds, Demand};
use crate::error::Result;
use crate::harmonics::{Field, Linear};
use crate::parallel::Team;
use crate::simd::{self, Lanes, Vectors};
use crate::sphere::Point;

/// The map p ↦ exp_p(V(p)), for a field V that has been proved to give a diffeomorphism.
#[derive(Debug)]
pub struct Step {
    field: Field,
    /// The level of the certificate that proved it.
    level: usize,
    /// Newton's method leaves an error of at most this times the square of its last move.
    curvature: f64,
}

impl Step {
    /// Certifies the step along `field / parts`, for the fewest parts in a range that allow it.
    pub(crate) fn divide(
        field: Field,
        range: RangeInclusive<usize>,
        demand: Demand,
        team: &Team,
    ) -> Result<(Self, usize)> {
        let (parts, level, bounds) = certificate::prove(&field, range, demand, team)?;
        let part = if parts == 1 { field } else { field.scaled(1.0 / parts as f64) };
        Ok((Self::new(part, level, bounds), parts))
    }

    /// Pushes jets along a field that has no proof yet, as a solver does with its trials. The
    /// result means nothing where |V| is well past π/2.
    pub(crate) fn rehearse(field: &Field, jets: &mut [Jet]) {
        simd::dispatch(Push(field, jets));
    }

    /// Proves a saved step again.
    pub(super) fn restore(field: Field, level: usize, team: &Team) -> Result<Self> {
        let bounds = certificate::verify(&field, level, team)?;
        Ok(Self::new(field, level, bounds))
    }

    fn new(field: Field, level: usize, bounds: Bounds) -> Self {
        // Two bounds on the second derivative of V: by degrees, and Bernstein's.
        let by_degrees: f64 = ((1..).map(f64::from).zip(certificate::by_degree(&field)))
            .map(|(k, (power, _))| k * (k + 1.0) * ((2.0 * k + 1.0) / (4.0 * PI) * power).sqrt())
            .sum();
        let second = by_degrees.min((field.degree() + 1).pow(2) as f64 * bounds.length);
        Self { curvature: second / (2.0 * bounds.margin()), level, field }
    }

    /// The field V.
    pub fn field(&self) -> &Field {
        &self.field
    }

    pub(super) fn level(&self) -> usize {
        self.level
    }

    pub(super) fn proof_work(&self) -> u64 {
        certificate::work(self.field.degree(), self.level).expect("the level passed")
    }

    pub(super) fn apply(&self, points: &mut [Point]) {
        simd::dispatch(Apply(&self.field, points));
    }

    pub(super) fn push(&self, jets: &mut [Jet]) {
        Self::rehearse(&self.field, jets);
    }

    pub(super) fn undo(&self, points: &mut [Point]) {
        simd::dispatch(Undo(self, points));
    }

    /// Pushes jets through the inverse.
    pub(super) fn pull(&self, jets: &mut [Jet]) {
        simd::dispatch(Pull(self, jets));
    }

    /// Solves Ψ(p) = target by Newton's method, halving any move that does not bring the image
    /// nearer. The first image is within π/2 of the target and dΨ is nowhere singular, so this
    /// converges. The last move reuses the Jacobian before it, at less than half the cost. Each lane
    /// stops by itself: a point's result does not depend on its neighbours.
    #[inline(always)]
    fn preimage<S: Simd>(&self, target: Vectors<S>) -> Vectors<S> {
        /// The bound on the error after the last move. It holds the curvature twice over, and each
        /// is some ten times the truth, so the error itself is that of rounding.
        const TOLERANCE: f64 = 1e-13;
        /// With a bound this small, the last move is not needed.
        const ROUNDING: f64 = 4e-15;
        /// Never reached in practice; it is here so that no input can make the loop endless.
        const MAX_ROUNDS: usize = 200;

        let (zero, one) = (target.x.constant(0.0), target.x.constant(1.0));
        let (mut point, mut base, mut shift) = (target, target, target * zero);
        let (mut least, mut length, mut active, mut error) = (zero + f64::INFINITY, one, one, zero);
        let mut solver = Solver([shift; 4]);
        for _ in 0..MAX_ROUNDS {
            let (local, going) = (Local::new(self.field.linear(point)), active.exceeds(zero));
            let (miss, fresh) = (target - local.image, local.solver());
            let worse = miss.dot(miss).exceeds(least * (one - length * 0.125));
            least = Lanes::select(worse, least, miss.dot(miss));
            length = Lanes::select(worse, length * 0.5, one);
            base = Vectors::select(worse, base, point);
            shift = Vectors::select(worse, shift, fresh.solve(miss));
            point = Vectors::select(going, shift.mul_add(length, base).normalize(), point);
            for (kept, fresh) in solver.0.iter_mut().zip(fresh.0) {
                *kept = Vectors::select(going, fresh, *kept);
            }

            // The Jacobian changes by twice `rate` over the move. Adding the size to the curvature
            // covers the difference between a tangent and its arc.
            let size = shift.dot(shift).sqrt();
            let rate = size * (size + self.curvature);
            error = Lanes::select(going, rate * size, error);
            active = Lanes::select((error * rate * 2.0).exceeds(zero + TOLERANCE), active, zero);
            if !active.any_exceeds(zero) {
                break;
            }
        }
        if error.any_exceeds(zero + ROUNDING) {
            let v = self.field.values([point])[0];
            let moved = solver.solve(target - Series::new(v).end(point, v)).mul_add(one, point);
            point = Vectors::select(error.exceeds(zero + ROUNDING), moved.normalize(), point);
        }
        point
    }
}

/// The coefficients (-1)^j / (2j + 1)! of n. At t = π/2 the first one left out adds 1e-18.
const SINC: [f64; 11] = {
    let mut terms = [1.0; 11];
    let mut j = 1;
    while j < terms.len() {
        terms[j] = -terms[j - 1] / (2 * j * (2 * j + 1)) as f64;
        j += 1;
    }
    terms
};

/// The series c, n and m for one vector V.
#[derive(Clone, Copy)]
struct Series<S: Simd> {
    c: Lanes<S>,
    n: Lanes<S>,
    m: Lanes<S>,
}

impl<S: Simd> Series<S> {
    #[inline(always)]
    fn new(v: Vectors<S>) -> Self {
        // m is twice the derivative of n with respect to t². Even and odd terms run side by side,
        // which halves the chain of dependent operations.
        let s = v.dot(v);
        let (s2, zero) = (s * s, s.constant(0.0));
        let ([mut n_even, mut n_odd], [mut m_even, mut m_odd]) =
            ([zero + SINC[10], zero], [zero; 2]);
        for j in [8, 6, 4, 2, 0] {
            n_even = n_even.mul_add(s2, s.constant(SINC[j]));
            n_odd = n_odd.mul_add(s2, s.constant(SINC[j + 1]));
            m_even = m_even.mul_add(s2, s.constant(SINC[j + 1] * (2 * j + 2) as f64));
            m_odd = m_odd.mul_add(s2, s.constant(SINC[j + 2] * (2 * j + 4) as f64));
        }
        let (n, m) = (n_odd.mul_add(s, n_even), m_odd.mul_add(s, m_even));
        Self { c: m.mul_add(s, n), n, m }
    }

    #[inline(always)]
    fn end(self, p: Vectors<S>, v: Vectors<S>) -> Vectors<S> {
        // One Newton step towards unit length keeps rounding from building up over many stages.
        let end = v.mul_add(self.n, p * self.c);
        end * end.dot(end).mul_add(self.c.constant(-0.5), self.c.constant(1.5))
    }
}

/// The step to first order, about each point of a group.
struct Local<S: Simd> {
    linear: Linear<S>,
    series: Series<S>,
    image: Vectors<S>,
}

impl<S: Simd> Local<S> {
    #[inline(always)]
    fn new(linear: Linear<S>) -> Self {
        let series = Series::new(linear.value);
        Self { linear, series, image: series.end(linear.point, linear.value) }
    }

    /// dΨ(e).
    #[inline(always)]
    fn push(&self, e: Vectors<S>) -> Vectors<S> {
        let (Series { c, n, m }, p, v) = (self.series, self.linear.point, self.linear.value);
        let d = self.linear.derivative(e);
        let growth = v.dot(d);
        e.mul_add(c, d.mul_add(n, v.mul_add(m * growth, p * -(n * (v.dot(e) + growth)))))
    }

    /// The inverse of dΨ, by Cramer's rule.
    #[inline(always)]
    fn solver(&self) -> Solver<S> {
        let [e, f] = self.linear.point.frame();
        let (a, b) = (self.push(e), self.push(f));
        let (dual_a, dual_b) = (b.cross(self.image), self.image.cross(a));
        let scale = self.series.c.constant(1.0) / a.dot(dual_a);
        Solver([e, f, dual_a * scale, dual_b * scale])
    }
}

/// A frame at a point, and the dual basis of the frame's image.
#[derive(Clone, Copy)]
struct Solver<S: Simd>([Vectors<S>; 4]);

impl<S: Simd> Solver<S> {
    /// The tangent that dΨ takes to the tangent part of a vector.
    #[inline(always)]
    fn solve(self, vector: Vectors<S>) -> Vectors<S> {
        let [e, f, dual_a, dual_b] = self.0;
        e.mul_add(vector.dot(dual_a), f * vector.dot(dual_b))
    }
}

#[inline(always)]
fn store<S: Simd>(images: Vectors<S>, group: &mut [Point]) {
    images.scatter(group, |point, image| *point = Point::from_unit(image));
}

#[inline(always)]
fn load_tangents<S: Simd>(simd: S, group: &[Jet]) -> [Vectors<S>; 2] {
    let first = Vectors::gather(simd, group, |jet| jet.tangents[0]);
    [first, Vectors::gather(simd, group, |jet| jet.tangents[1])]
}

#[inline(always)]
fn store_jets<S: Simd>(images: Vectors<S>, tangents: [Vectors<S>; 2], group: &mut [Jet]) {
    images.scatter(group, |jet, image| jet.point = Point::from_unit(image));
    tangents[0].scatter(group, |jet, tangent| jet.tangents[0] = tangent);
    tangents[1].scatter(group, |jet, tangent| jet.tangents[1] = tangent);
}

struct Apply<'a>(&'a Field, &'a mut [Point]);

impl WithSimd for Apply<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        // Loading and finishing are chains of dependent operations. Doing each for several groups
        // in a row lets the processor overlap them.
        const GROUPS: usize = 4;
        let width = Lanes::<S>::WIDTH;
        let mut batches = self.1.chunks_exact_mut(GROUPS * width);
        for points in &mut batches {
            let mut p = [Vectors::splat(simd, &Default::default()); GROUPS];
            for (p, group) in p.iter_mut().zip(points.chunks_exact(width)) {
                *p = Vectors::gather(simd, group, |p| **p);
            }
            let mut v = p;
            for pair in v.as_chunks_mut::<2>().0 {
                *pair = self.0.values(*pair);
            }
            for ((p, v), group) in p.into_iter().zip(v).zip(points.chunks_exact_mut(width)) {
                store(Series::new(v).end(p, v), group);
            }
        }
        for group in batches.into_remainder().chunks_mut(width) {
            let p = Vectors::gather(simd, group, |p| **p);
            let [v] = self.0.values([p]);
            store(Series::new(v).end(p, v), group);
        }
    }
}

struct Push<'a>(&'a Field, &'a mut [Jet]);

impl WithSimd for Push<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for group in self.1.chunks_mut(Lanes::<S>::WIDTH) {
            let local = Local::new(self.0.linear(Vectors::gather(simd, group, |jet| *jet.point)));
            let [a, b] = load_tangents(simd, group);
            store_jets(local.image, [local.push(a), local.push(b)], group);
        }
    }
}

struct Undo<'a>(&'a Step, &'a mut [Point]);

impl WithSimd for Undo<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for group in self.1.chunks_mut(Lanes::<S>::WIDTH) {
            store(self.0.preimage(Vectors::gather(simd, group, |p| **p)), group);
        }
    }
}

struct Pull<'a>(&'a Step, &'a mut [Jet]);

impl WithSimd for Pull<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        for group in self.1.chunks_mut(Lanes::<S>::WIDTH) {
            let p = self.0.preimage(Vectors::gather(simd, group, |jet| *jet.point));
            let (solver, [a, b]) =
                (Local::new(self.0.field.linear(p)).solver(), load_tangents(simd, group));
            store_jets(p, [solver.solve(a), solver.solve(b)], group);
        }
    }
}
