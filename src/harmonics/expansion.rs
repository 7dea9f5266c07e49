//! Polynomials with three components, and the kernel that evaluates them.
//!
//! With ζ = x + iy and the polynomials t of [`super::legendre`], an expansion is
//!
//! ```text
//! W(p) = Re Σ_m ζ^m Σ_k w_km t_km(z),      w_km ∈ ℂ³.
//! ```
//!
//! The inner sum runs the recurrence over a group of points, at eight multiply-adds a term, in
//! six accumulators that stay in registers. The outer sum is Horner's rule in ζ, which also gives
//! the derivatives in x and y. The derivative in z is an expansion of its own, whose terms of
//! order m use the polynomials of order m + 1.

use nalgebra::Complex;
use pulp::Simd;

use super::legendre::{Legendre, Recurrence, order_span, raising, triangle_size};
use crate::simd::{Complexes, Lanes, Vectors};

/// The coefficient w_km.
pub(super) type Term = [Complex<f64>; 3];

pub(super) const ZERO: Term = [Complex::new(0.0, 0.0); 3];

#[derive(Clone)]
pub(super) struct Expansion {
    degree: usize,
    /// How many times it has been differentiated in z: 0 or 1.
    shift: usize,
    terms: Vec<Term>,
    legendre: &'static Legendre,
}

impl Expansion {
    pub fn new(degree: usize, terms: Vec<Term>) -> Self {
        debug_assert_eq!(terms.len(), triangle_size(degree));
        Self { degree, shift: 0, terms, legendre: Legendre::get() }
    }

    /// ∂W/∂z.
    pub fn slope(&self) -> Self {
        let terms =
            slope_links(self.degree).map(|(from, factor)| self.terms[from].map(|w| w * factor));
        Self { degree: self.degree - 1, shift: 1, terms: terms.collect(), ..*self }
    }

    /// W at a group of points.
    #[inline(always)]
    pub fn value<S: Simd>(&self, p: Vectors<S>) -> Vectors<S> {
        let mut sums = [Complexes::splat(p.x.simd, 0.0, 0.0); 3];
        for m in (0..self.degree + 1).rev() {
            self.add_order(m, p, &mut sums);
        }
        real_part(sums)
    }

    /// W, ∂W/∂x and ∂W/∂y at a group of points. W has the bits of [`Self::value`].
    #[inline(always)]
    pub fn value_and_partials<S: Simd>(&self, p: Vectors<S>) -> [Vectors<S>; 3] {
        let zeta = Complexes { re: p.x, im: p.y };
        let mut sums = [Complexes::splat(p.x.simd, 0.0, 0.0); 3];
        let mut slopes = sums;
        for m in (0..self.degree + 1).rev() {
            for axis in 0..3 {
                slopes[axis] = slopes[axis].mul_add(zeta, sums[axis]);
            }
            self.add_order(m, p, &mut sums);
        }
        let along_y = Vectors::new(-slopes[0].im, -slopes[1].im, -slopes[2].im);
        [real_part(sums), real_part(slopes), along_y]
    }

    /// One step of Horner's rule: multiplies the sums by ζ and adds the terms of order m.
    #[inline(always)]
    fn add_order<S: Simd>(&self, m: usize, p: Vectors<S>, sums: &mut [Complexes<S>; 3]) {
        let (simd, zeta) = (p.x.simd, Complexes { re: p.x, im: p.y });
        let terms = &self.terms[order_span(self.degree, m)];
        for (sum, w) in sums.iter_mut().zip(&terms[0]) {
            *sum = sum.mul_add(zeta, Complexes::splat(simd, w.re, w.im));
        }
        let mut recurrence = Recurrence::start(p.z);
        for (term, &alpha) in terms[1..].iter().zip(self.legendre.alphas(m + self.shift)) {
            let t: Lanes<S> = recurrence.advance(alpha);
            for (sum, w) in sums.iter_mut().zip(term) {
                *sum = Complexes::splat(simd, w.re, w.im).scale_add(t, *sum);
            }
        }
    }
}

#[inline(always)]
fn real_part<S: Simd>(sums: [Complexes<S>; 3]) -> Vectors<S> {
    Vectors::new(sums[0].re, sums[1].re, sums[2].re)
}

/// For each term of ∂W/∂z in turn, the term of W that it comes from and the factor between them.
pub(super) fn slope_links(degree: usize) -> impl Iterator<Item = (usize, f64)> {
    let legendre = Legendre::get();
    (0..degree).flat_map(move |m| {
        (m + 1..=degree).map(move |k| {
            let factor = raising(k, m) * legendre.scale(k, m + 1) / legendre.scale(k, m);
            (order_span(degree, m).start + k - m, factor)
        })
    })
}
