//! Pairs of polynomials on the sphere, and the kernel that evaluates them.
//!
//! With ζ = x + iy and the polynomials t of [`super::legendre`], each of the two is
//!
//! ```text
//! Re Σ_m ζ^m Σ_k w_km t_km(z).
//! ```
//!
//! The inner sum runs the recurrence over groups of points, at six multiply-adds a term, in
//! accumulators that stay in registers. The outer sum is Horner's rule in ζ, which also gives the
//! derivatives in x and y. The terms of order m of the derivative in z use the polynomials of order
//! m + 1, so they share that order's recurrence.

use nalgebra::Complex;

use super::legendre::{Legendre, Recurrence, order_span, triangle_size};
use crate::simd::{Complexes, Lanes, Register, Vectors};

/// The coefficients w_km of the two polynomials.
pub(super) type TermPair<T = f64> = [Complex<T>; 2];

type Sums<S> = [Complexes<S>; 2];

/// The terms in the order that the kernel reads them: orders falling, and degrees rising in each.
#[derive(Clone)]
pub(super) struct Expansion<T = f64> {
    degree: usize,
    /// Each term with the α that gives its polynomial.
    stream: Vec<(TermPair<T>, T)>,
    /// The terms of the derivative in z that use the same polynomials. Order 0 has none.
    slopes: Vec<TermPair<T>>,
}

impl Expansion {
    /// Takes the terms order by order, from order 0.
    pub fn new(degree: usize, terms: &[TermPair]) -> Self {
        let legendre = Legendre::get();
        let mut stream = Vec::with_capacity(triangle_size(degree));
        let mut slopes = Vec::with_capacity(triangle_size(degree - 1));
        for m in (0..=degree).rev() {
            let own = &terms[order_span(degree, m)];
            stream.push((own[0], 0.0));
            stream.extend(own[1..].iter().copied().zip(legendre.alphas(m).iter().copied()));
            if m > 0 {
                let lower =
                    terms[order_span(degree, m - 1)][1..].iter().zip(legendre.slopes(m - 1));
                slopes.extend(lower.map(|(term, factor)| term.map(|w| w * factor)));
            }
        }
        Self { degree, stream, slopes }
    }

    pub fn to_single(&self) -> Expansion<f32> {
        let stream = self.stream.iter().map(|(term, alpha)| (to_single(term), *alpha as f32));
        let slopes = self.slopes.iter().map(to_single).collect();
        Expansion { degree: self.degree, stream: stream.collect(), slopes }
    }
}

/// Rounds to single precision. What is far too small to matter becomes zero, since subnormal
/// numbers are slow.
pub(super) fn to_single(term: &TermPair) -> TermPair<f32> {
    let round = |part: f64| if part.abs() < 1e-25 { 0.0 } else { part as f32 };
    term.map(|w| Complex::new(round(w.re), round(w.im)))
}

impl<T: Copy + Into<f64>> Expansion<T> {
    /// The values at `U` groups of points. Two groups share each load of a coefficient, and give
    /// the processor enough independent sums to stay busy.
    #[inline(always)]
    pub fn values<S: Register<Number = T>, const U: usize>(
        &self,
        p: [Vectors<S>; U],
    ) -> [[Lanes<S>; 2]; U] {
        let zero = Complexes::splat(p[0].x.simd, 0.0, 0.0);
        let (mut sums, mut rest) = ([[zero; 2]; U], &self.stream[..]);
        for count in 1..self.degree + 2 {
            add_order(rest.split_off(..count).expect("the stream is a triangle"), &p, &mut sums);
        }
        let mut values = [[zero.re; 2]; U];
        for (values, sums) in values.iter_mut().zip(sums) {
            *values = real_parts(sums);
        }
        values
    }

    /// The values at a group of points, and their derivatives in x, y and z.
    #[inline(always)]
    pub fn values_and_partials<S: Register<Number = T>>(
        &self,
        p: Vectors<S>,
    ) -> [[Lanes<S>; 2]; 4] {
        let zeros = [Complexes::splat(p.x.simd, 0.0, 0.0); 2];
        let (mut sums, mut across, mut upward) = (zeros, zeros, zeros);
        let (mut rest, mut rest_of_slopes) = (&self.stream[..], &self.slopes[..]);
        for count in 1..self.degree + 1 {
            let terms = rest.split_off(..count).expect("the stream is a triangle");
            let slopes = rest_of_slopes.split_off(..count).expect("so are the slopes");
            across = horner(across, p, sums);
            sums = horner(sums, p, splat(p.z, &terms[0].0));
            upward = horner(upward, p, splat(p.z, &slopes[0]));
            let mut recurrence = Recurrence::start(p.z);
            for ((term, alpha), slope) in terms[1..].iter().zip(&slopes[1..]) {
                let t = recurrence.advance(*alpha);
                (sums, upward) =
                    (add_term(sums, splat(p.z, term), t), add_term(upward, splat(p.z, slope), t));
            }
        }
        across = horner(across, p, sums);
        let mut sums = [sums];
        add_order(rest, &[p], &mut sums);
        [
            real_parts(sums[0]),
            real_parts(across),
            [-across[0].im, -across[1].im],
            real_parts(upward),
        ]
    }
}

/// One step of Horner's rule, with the terms of one order.
#[inline(always)]
fn add_order<S: Register, const U: usize>(
    terms: &[(TermPair<S::Number>, S::Number)],
    p: &[Vectors<S>; U],
    sums: &mut [Sums<S>; U],
) {
    let mut recurrences = [Recurrence::start(p[0].z); U];
    for u in 0..U {
        recurrences[u] = Recurrence::start(p[u].z);
        sums[u] = horner(sums[u], p[u], splat(p[0].z, &terms[0].0));
    }
    // Over two terms, a recurrence's two registers swap their roles twice, and need no copying.
    let (odd, pairs) = terms[1..].as_rchunks::<2>();
    if let [term] = odd {
        add_degree(term, &mut recurrences, sums);
    }
    for [first, second] in pairs {
        add_degree(first, &mut recurrences, sums);
        add_degree(second, &mut recurrences, sums);
    }
}

/// Adds the next term of an order.
#[inline(always)]
fn add_degree<S: Register, const U: usize>(
    (term, alpha): &(TermPair<S::Number>, S::Number),
    recurrences: &mut [Recurrence<S>; U],
    sums: &mut [Sums<S>; U],
) {
    for (sums, recurrence) in sums.iter_mut().zip(recurrences) {
        let t = recurrence.advance(*alpha);
        *sums = add_term(*sums, splat(t, term), t);
    }
}

/// `sums × ζ + term`.
#[inline(always)]
fn horner<S: Register>(sums: Sums<S>, p: Vectors<S>, term: Sums<S>) -> Sums<S> {
    [sums[0].mul_add(p.zeta(), term[0]), sums[1].mul_add(p.zeta(), term[1])]
}

/// `sums + term × t`.
#[inline(always)]
fn add_term<S: Register>(sums: Sums<S>, term: Sums<S>, t: Lanes<S>) -> Sums<S> {
    [term[0].scale_add(t, sums[0]), term[1].scale_add(t, sums[1])]
}

#[inline(always)]
fn splat<S: Register>(like: Lanes<S>, [a, b]: &TermPair<S::Number>) -> Sums<S> {
    [Complexes::splat(like.simd, a.re, a.im), Complexes::splat(like.simd, b.re, b.im)]
}

#[inline(always)]
fn real_parts<S: Register>(sums: Sums<S>) -> [Lanes<S>; 2] {
    [sums[0].re, sums[1].re]
}
