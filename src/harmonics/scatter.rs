//! The transpose of evaluating an expansion: sums of `g t_km(z)` over many points.

use std::ops::Range;

use nalgebra::Complex;
use pulp::Simd;

use super::legendre::{Legendre, Recurrence, order_span, triangle_size};
use crate::error::Result;
use crate::parallel::Team;
use crate::simd::{Complexes, Lanes};
use crate::sphere::Point;

/// `C` complex sums for each degree and order, kept apart by lane until the end.
pub(super) struct Sums<S: Simd, const C: usize> {
    degree: usize,
    /// For a derivative in z, this is 1: order m uses the polynomials of order `m + shift`.
    shift: usize,
    sums: Vec<[Complexes<S>; C]>,
    legendre: &'static Legendre,
}

impl<S: Simd, const C: usize> Sums<S, C> {
    #[inline(always)]
    pub fn new(simd: S, degree: usize, shift: usize) -> Self {
        let sums = vec![[Complexes::splat(simd, 0.0, 0.0); C]; triangle_size(degree)];
        Self { degree, shift, sums, legendre: Legendre::get() }
    }

    /// Adds `g t_km(z)` for every degree of order m, from `U` groups of points. Taking several
    /// groups at once saves loads and stores of the sums, which are what limits this loop.
    #[inline(always)]
    pub fn add_order<const U: usize>(
        &mut self,
        m: usize,
        z: [Lanes<S>; U],
        g: [[Complexes<S>; C]; U],
    ) {
        let sums = &mut self.sums[order_span(self.degree, m)];
        let mut recurrences = [Recurrence::start(z[0]); U];
        for u in 0..U {
            recurrences[u] = Recurrence::start(z[u]);
            for (sum, g) in sums[0].iter_mut().zip(g[u]) {
                *sum = Complexes { re: sum.re + g.re, im: sum.im + g.im };
            }
        }
        for (slot, &alpha) in sums[1..].iter_mut().zip(self.legendre.alphas(m + self.shift)) {
            let mut sums = *slot;
            for u in 0..U {
                let t = recurrences[u].advance(alpha);
                for (sum, g) in sums.iter_mut().zip(g[u]) {
                    *sum = g.scale_add(t, *sum);
                }
            }
            *slot = sums;
        }
    }

    /// Adds `a conj(ζ)^m t_km(z)` for every degree and order, from `U` groups of rows. Each row is
    /// a point and its `C` real amounts a.
    #[inline(always)]
    pub fn add_rows<const U: usize>(&mut self, simd: S, rows: &[(Point, [f64; C])]) {
        let zero = Complexes::splat(simd, 0.0, 0.0);
        let (mut z, mut conjugate, mut g) = ([zero.re; U], [zero; U], [[zero; C]; U]);
        for (u, group) in rows.chunks(Lanes::<S>::WIDTH).enumerate().take(U) {
            z[u] = Lanes::gather(simd, group, |row| row.0.z);
            conjugate[u].re = Lanes::gather(simd, group, |row| row.0.x);
            conjugate[u].im = Lanes::gather(simd, group, |row| -row.0.y);
            for (c, g) in g[u].iter_mut().enumerate() {
                g.re = Lanes::gather(simd, group, |row| row.1[c]);
            }
        }
        for m in 0..self.degree + 1 {
            self.add_order(m, z, g);
            for u in 0..U {
                for g in &mut g[u] {
                    *g = *g * conjugate[u];
                }
            }
        }
    }

    /// Adds up the lanes.
    #[inline(always)]
    pub fn finish(self) -> Vec<[Complex<f64>; C]> {
        let mut totals = vec![[Complex::default(); C]; self.sums.len()];
        for (total, sums) in totals.iter_mut().zip(&self.sums) {
            for (total, sum) in total.iter_mut().zip(sums) {
                *total = Complex::new(sum.re.sum(), sum.im.sum());
            }
        }
        totals
    }
}

/// `Σ a conj(ζ)^m t_km(z)` over `count` rows, for every degree and order. `U` is as in
/// [`Sums::add_order`].
pub(super) fn analyse<const C: usize, const U: usize>(
    degree: usize,
    count: usize,
    row: impl Fn(usize) -> (Point, [f64; C]) + Sync,
    team: &Team,
) -> Result<Vec<[Complex<f64>; C]>> {
    let cost = super::direct_cost(degree) * (C + 1) as f64 / 4.0;
    let parts = team.partial(count, cost, |rows, team| {
        crate::simd::dispatch(Analyse::<_, C, U> { degree, rows, row: &row, team })
    })?;
    Ok(total(degree, parts))
}

/// Adds up partial sums, in order.
pub(super) fn total<const C: usize>(
    degree: usize,
    parts: Vec<Vec<[Complex<f64>; C]>>,
) -> Vec<[Complex<f64>; C]> {
    let mut totals = vec![[Complex::default(); C]; triangle_size(degree)];
    for part in parts {
        let terms = totals.as_flattened_mut().iter_mut().zip(part.as_flattened());
        terms.for_each(|(total, term)| *total += term);
    }
    totals
}

struct Analyse<'a, F, const C: usize, const U: usize> {
    degree: usize,
    rows: Range<usize>,
    row: &'a F,
    team: &'a Team<'a>,
}

impl<F, const C: usize, const U: usize> pulp::WithSimd for Analyse<'_, F, C, U>
where
    F: Fn(usize) -> (Point, [f64; C]),
{
    type Output = Result<Vec<[Complex<f64>; C]>>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        const BLOCK: usize = 256;
        let mut sums = Sums::<S, C>::new(simd, self.degree, 0);
        let mut block = Vec::with_capacity(BLOCK);
        for start in self.rows.clone().step_by(BLOCK) {
            self.team.poll()?;
            block.clear();
            block.extend((start..self.rows.end.min(start + BLOCK)).map(self.row));
            for rows in block.chunks(U * Lanes::<S>::WIDTH) {
                sums.add_rows::<U>(simd, rows);
            }
        }
        Ok(sums.finish())
    }
}
