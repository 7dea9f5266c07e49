//! The image of a step, and its derivative, from the field at a point.
//!
//! With t = |V| < π/2, the step is `Ψ(p) = c p + n V`, where c = cos t and n = sin t / t. These and
//! `m = (c - n) / t²` are short series in t², so no root or sine is needed. For a tangent e, with
//! `d = ∇V e`,
//!
//! ```text
//! dΨ(e) = c e + n d + m (V·d) V - n (V·e + V·d) p.
//! ```

use pulp::Simd;

use crate::harmonics::Linear;
use crate::simd::{Lanes, Register, Vectors};
use crate::sphere::Point;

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
pub(super) struct StepSeries<S: Register> {
    c: Lanes<S>,
    n: Lanes<S>,
    m: Lanes<S>,
}

impl<S: Register> StepSeries<S> {
    #[inline(always)]
    pub fn new(v: Vectors<S>) -> Self {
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
    pub fn end(self, p: Vectors<S>, v: Vectors<S>) -> Vectors<S> {
        // Rounding would otherwise build up over many stages.
        v.mul_add(self.n, p * self.c).renormalize()
    }
}

/// The step to first order, about each point of a group.
pub(super) struct LinearStep<S: Register> {
    linear: Linear<S>,
    series: StepSeries<S>,
    pub image: Vectors<S>,
}

impl<S: Register> LinearStep<S> {
    #[inline(always)]
    pub fn new(linear: Linear<S>) -> Self {
        let series = StepSeries::new(linear.value);
        Self { linear, series, image: series.end(linear.point, linear.value) }
    }

    /// dΨ(e).
    #[inline(always)]
    pub fn push(&self, e: Vectors<S>) -> Vectors<S> {
        let (StepSeries { c, n, m }, p, v) = (self.series, self.linear.point, self.linear.value);
        let d = self.linear.derivative(e);
        let growth = v.dot(d);
        e.mul_add(c, d.mul_add(n, v.mul_add(m * growth, p * -(n * (v.dot(e) + growth)))))
    }

    /// The inverse of dΨ, by Cramer's rule.
    #[inline(always)]
    pub fn solver(&self) -> DualFrame<S> {
        let [e, f] = self.linear.point.frame();
        let (a, b) = (self.push(e), self.push(f));
        let (dual_a, dual_b) = (b.cross(self.image), self.image.cross(a));
        let scale = self.series.c.constant(1.0) / a.dot(dual_a);
        DualFrame([e, f, dual_a * scale, dual_b * scale])
    }
}

/// A frame at a point, and the dual basis of the frame's image.
#[derive(Clone, Copy)]
pub(super) struct DualFrame<S: Register>([Vectors<S>; 4]);

impl<S: Register> DualFrame<S> {
    /// A placeholder, which takes every vector to zero.
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self([Vectors::splat(simd, &Default::default()); 4])
    }

    /// The tangent that dΨ takes to the tangent part of a vector.
    #[inline(always)]
    pub fn solve(self, vector: Vectors<S>) -> Vectors<S> {
        let [e, f, dual_a, dual_b] = self.0;
        e.mul_add(vector.dot(dual_a), f * vector.dot(dual_b))
    }
}

#[inline(always)]
pub(super) fn store<S: Simd>(images: Vectors<S>, group: &mut [Point]) {
    images.scatter(group, |point, image| *point = Point::from_unit(image));
}
