//! The polynomials in z from which the harmonics are made.
//!
//! With ζ = x + iy, the orthonormal complex harmonic of degree k and order m ≥ 0 is
//! `Z = q_km(z) ζ^m`, where q_km is a multiple of the m-th derivative of the Legendre polynomial:
//!
//! ```text
//! q_k = a_k z q_(k-1) - (a_k / a_(k-1)) q_(k-2),     a_k = √((4k² - 1) / (k² - m²)),
//! dq_km/dz = √((k - m)(k + m + 1)) q_k,m+1.
//! ```
//!
//! The kernels run on `t_k = q_k / s_k`. The scales s_k make t_m = 1, and save a product in each
//! step of the recurrence: `t_k = α_k z t_(k-1) - t_(k-2)`.

use std::f64::consts::PI;
use std::ops::Range;
use std::sync::OnceLock;

use crate::limits::MAX_DEGREE;
use crate::simd::{Lanes, Register};

/// The Cartesian components of a product of two fields reach this degree.
const TOP: usize = 2 * MAX_DEGREE as usize + 2;

/// The number of pairs (k, m) with m ≤ k ≤ degree.
pub(super) fn triangle_size(degree: usize) -> usize {
    (degree + 1) * (degree + 2) / 2
}

/// Where the degrees m to `degree` of order m stand, in a table that is stored order by order.
#[inline(always)]
pub(super) fn order_span(degree: usize, m: usize) -> Range<usize> {
    let start = m * (2 * degree + 3 - m) / 2;
    start..start + degree + 1 - m
}

/// Each degree and order (k, m) of such a table, in turn.
pub(super) fn triangle(degree: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..=degree).flat_map(move |m| (m..=degree).map(move |k| (k, m)))
}

/// The factor in dq_km/dz, which is also that of the raising operator.
pub(super) fn raising(k: usize, m: usize) -> f64 {
    (((k - m) * (k + m + 1)) as f64).sqrt()
}

/// The constants α and s for every degree and order.
pub(super) struct Legendre {
    alphas: Vec<f64>,
    scales: Vec<f64>,
    slopes: Vec<f64>,
    roots: Vec<f64>,
}

impl Legendre {
    pub fn get() -> &'static Self {
        static TABLE: OnceLock<Legendre> = OnceLock::new();
        TABLE.get_or_init(Self::build)
    }

    fn build() -> Self {
        let (mut alphas, mut scales) = (Vec::new(), Vec::new());
        let mut first = (4.0 * PI).sqrt().recip();
        for m in 0..=TOP {
            if m > 0 {
                first *= (1.0 + 0.5 / m as f64).sqrt();
            }
            let a = |k: usize| ((4 * k * k - 1) as f64 / (k * k - m * m) as f64).sqrt();
            alphas.push(0.0);
            scales.push(first);
            for k in m + 1..=TOP {
                let last = scales.len() - 1;
                let scale = if k == m + 1 { first } else { scales[last - 1] * a(k) / a(k - 1) };
                alphas.push(a(k) * scales[last] / scale);
                scales.push(scale);
            }
        }
        let roots = (0..=2 * TOP + 3).map(|n| (n as f64).sqrt()).collect();
        let table = Self { alphas, scales, slopes: Vec::new(), roots };
        let slope = |(k, m)| {
            if k > m { raising(k, m) * table.scale(k, m + 1) / table.scale(k, m) } else { 0.0 }
        };
        Self { slopes: triangle(TOP).map(slope).collect(), ..table }
    }

    /// α for order m, from degree m + 1 upwards.
    #[inline(always)]
    pub fn alphas(&self, m: usize) -> &[f64] {
        &self.alphas[order_span(TOP, m)][1..]
    }

    /// The ratio of dt_km/dz to t_k,m+1 for order m, from degree m + 1 upwards.
    pub fn slopes(&self, m: usize) -> &[f64] {
        &self.slopes[order_span(TOP, m)][1..]
    }

    /// √n, for the whole numbers in the ladder relations.
    #[inline(always)]
    pub fn root(&self, n: usize) -> f64 {
        self.roots[n]
    }

    /// s for this degree and order.
    #[inline(always)]
    pub fn scale(&self, k: usize, m: usize) -> f64 {
        self.scales[order_span(TOP, m).start + k - m]
    }

    /// q_km(z) for k from m to `degree`.
    pub fn values(&self, degree: usize, m: usize, z: f64) -> impl Iterator<Item = f64> {
        let span = order_span(TOP, m);
        let mut recurrence = Recurrence::start(Lanes::splat(pulp::Scalar, z));
        let rest = self.alphas(m).iter().map(move |&alpha| recurrence.advance(alpha).raw);
        let values = std::iter::once(1.0).chain(rest).zip(&self.scales[span]);
        values.map(|(t, scale)| t * scale).take(degree + 1 - m)
    }
}

/// The polynomials t_k of one order, at a group of points.
#[derive(Clone, Copy)]
pub(super) struct Recurrence<S: Register> {
    z: Lanes<S>,
    previous: Lanes<S>,
    current: Lanes<S>,
}

impl<S: Register> Recurrence<S> {
    /// Starts at t_m = 1.
    #[inline(always)]
    pub fn start(z: Lanes<S>) -> Self {
        Self { z, previous: z.constant(0.0), current: z.constant(1.0) }
    }

    /// The polynomial of the next degree.
    #[inline(always)]
    pub fn advance(&mut self, alpha: S::Number) -> Lanes<S> {
        let next = (self.z * alpha.into()).mul_add(self.current, -self.previous);
        (self.previous, self.current) = (self.current, next);
        next
    }
}
