//! Gram matrices of the basis over weighted points, in a time that does not depend on their number.
//!
//! In the notation of [`super::rings`], let `n = (f - g)/2` and `p = (f + g)/2`. The divergent fields
//! of orders m and -m are `n E + p Ē` and `-i (n E - p Ē)`, with `E = e^(imφ)`. So the integrals
//! `h = ∫ ρ conj(B) B′` for two degrees and orders all follow from four sums over 2l + 1 circles,
//!
//! ```text
//! Σ n n′ ρ̂(m′ - m),   Σ n p′ ρ̂(-m′ - m),   Σ p n′ ρ̂(m′ + m),   Σ p p′ ρ̂(m - m′),
//! ```
//!
//! where ρ̂ are the Fourier coefficients of the points' density (see [`Moments`]). Two fields of
//! one family have the inner product Re h; a divergent B and a rotational B′ have -Im h.

use nalgebra::{Complex, DMatrix};
use pulp::{Simd, with_simd};

use super::basis::{Family, Mode, basis_size};
use super::legendre::{order_span, triangle, triangle_size};
use super::moments::Moments;
use super::rings::{ProfileTable, Profiled};
use crate::error::Result;
use crate::parallel::Team;
use crate::simd::{Chosen, Complexes, Lanes};
use crate::sphere::gauss_legendre;

/// What is summed over the points, for two basis fields B and B′.
#[derive(Clone, Copy)]
pub(crate) enum Form {
    /// B·B′.
    Value,
    /// ⟨sym ∇B, sym ∇B′⟩.
    Strain,
}

/// Adds a multiple of the Gram matrix to the lower triangle of `matrix`.
pub(crate) fn add_gram(
    matrix: &mut DMatrix<f64>,
    form: Form,
    factor: f64,
    moments: &Moments,
    team: &Team,
) -> Result<()> {
    let parts: &[_] = match form {
        Form::Value => &[(Profiled::Value, 1.0)],
        Form::Strain => &[(Profiled::Shear, 2.0), (Profiled::Divergence, 0.5)],
    };
    parts.iter().try_for_each(|&(quantity, share)| {
        let tables = tabulate(quantity, factor * share, moments);
        let (degree, size) = (moments.degree(), matrix.nrows());
        let mut rest = matrix.as_mut_slice();
        let by_degree = (1..degree + 1).map(|k| {
            (k, rest.split_off_mut(..(4 * k + 2) * size).expect("the matrix fits the basis"))
        });
        team.run(
            (size * size) as f64 * (1.0 + degree as f64 / 10.0),
            by_degree,
            |(k, columns), _| {
                add_columns(Columns { tables: &tables, k, columns });
                Ok(())
            },
        )
    })
}

/// Pairs of numbers on the circles, laid out as lanes: a group of firsts, then their seconds.
struct Tables {
    quantity: Profiled,
    degree: usize,
    /// The numbers in a row of either table.
    stride: usize,
    /// (n, p) for each degree and order.
    profiles: Vec<f64>,
    /// ρ̂ times the quadrature weight, for each order from -2l to 2l.
    density: Vec<f64>,
}

#[with_simd(tabulate = Chosen)]
fn tabulate_kernel<S: Simd>(_: S, quantity: Profiled, factor: f64, moments: &Moments) -> Tables {
    let (degree, width) = (moments.degree(), Lanes::<S>::WIDTH);
    let (heights, weights): (Vec<_>, Vec<_>) = gauss_legendre(2 * degree + 1).into_iter().unzip();
    let stride = 2 * heights.len().next_multiple_of(width);
    let put = |table: &mut [f64], row: usize, ring: usize, pair: [f64; 2]| {
        let at = row * stride + ring / width * 2 * width + ring % width;
        [table[at], table[at + width]] = pair;
    };

    let source = ProfileTable::new(quantity, degree, &heights);
    let mut profiles = vec![0.0; triangle_size(degree) * stride];
    for (row, (k, m)) in triangle(degree).enumerate() {
        for (ring, [f, g]) in source.of(k, m).iter().enumerate() {
            put(&mut profiles, row, ring, [(f - g) / 2.0, (f + g) / 2.0]);
        }
    }
    let mut density = vec![0.0; (4 * degree + 1) * stride];
    for m in 0..=2 * degree {
        for (ring, (&z, weight)) in heights.iter().zip(&weights).enumerate() {
            let rho = moments.fourier(m, z) * (weight * factor);
            put(&mut density, 2 * degree - m, ring, [rho.re, -rho.im]);
            put(&mut density, 2 * degree + m, ring, [rho.re, rho.im]);
        }
    }
    Tables { quantity, degree, stride, profiles, density }
}

/// Adds to the columns of the fields of degree k, in the rows of that degree and higher.
#[with_simd(add_columns = Chosen)]
#[inline(always)]
fn add_columns_kernel<S: Simd>(simd: S, mut target: Columns<'_>) {
    let Tables { degree, stride, ref profiles, ref density, .. } = *target.tables;
    let profile = |k: usize, m: usize| {
        profiles[(order_span(degree, m).start + k - m) * stride..][..stride]
            .chunks_exact(2 * Lanes::<S>::WIDTH)
    };
    let rho =
        |order: usize| density[order * stride..][..stride].chunks_exact(2 * Lanes::<S>::WIDTH);
    let zero = Complexes::splat(simd, 0.0, 0.0);
    let mut weighted = Vec::new();
    for column_m in 0..target.k + 1 {
        for m in 0..degree + 1 {
            // The factors that do not depend on the row's degree.
            weighted.clear();
            let densities = rho(2 * degree + column_m - m).zip(rho(2 * degree + column_m + m));
            for (column, (difference, sum)) in profile(target.k, column_m).zip(densities) {
                let Complexes { re: n, im: p } = load(simd, column);
                let (difference, sum) = (load(simd, difference), load(simd, sum));
                let conj = |value: Complexes<S>| Complexes { im: -value.im, ..value };
                let (np, pp) = (conj(sum).scale(p), conj(difference).scale(p));
                weighted.push([difference.scale(n), np, sum.scale(n), pp]);
            }
            for k in target.k.max(m)..degree + 1 {
                let mut sums = [zero; 4];
                for (row, weighted) in profile(k, m).zip(&weighted) {
                    let Complexes { re: n, im: p } = load(simd, row);
                    for (term, factor) in [n, n, p, p].into_iter().enumerate() {
                        sums[term] = weighted[term].scale_add(factor, sums[term]);
                    }
                }
                let mut totals = [Complex::default(); 4];
                for (total, sum) in totals.iter_mut().zip(sums) {
                    *total = Complex::new(sum.re.sum(), sum.im.sum());
                }
                target.store(k, m as isize, column_m as isize, totals);
            }
        }
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, pair: &[f64]) -> Complexes<S> {
    let (re, im) = pair.split_at(Lanes::<S>::WIDTH);
    Complexes { re: Lanes::gather(simd, re, |x| *x), im: Lanes::gather(simd, im, |x| *x) }
}

/// The columns of the fields of degree k.
struct Columns<'a> {
    tables: &'a Tables,
    k: usize,
    columns: &'a mut [f64],
}

impl Columns<'_> {
    #[inline(always)]
    fn store(&mut self, k: usize, m: isize, column_m: isize, [nn, np, pn, pp]: [Complex<f64>; 4]) {
        let times_i = |z: Complex<f64>| Complex::new(-z.im, z.re);
        self.add(k, m, column_m, nn + np + pn + pp);
        if column_m > 0 {
            self.add(k, m, -column_m, times_i(np - nn + pp - pn));
        }
        if m > 0 {
            self.add(k, -m, column_m, times_i(nn + np - pn - pp));
        }
        if m > 0 && column_m > 0 {
            self.add(k, -m, -column_m, nn - np - pn + pp);
        }
    }

    #[inline(always)]
    fn add(&mut self, k: usize, order: isize, column_order: isize, h: Complex<f64>) {
        let size = basis_size(self.tables.degree);
        let row = Mode { degree: k, family: Family::Divergent, order }.index();
        let divergent = self.k.wrapping_add_signed(column_order) * size + row;
        self.columns[divergent] += h.re;
        if self.tables.quantity != Profiled::Divergence {
            let (down, rotational) = (2 * k + 1, divergent + (2 * self.k + 1) * size);
            self.columns[divergent + down] += h.im;
            self.columns[rotational] -= h.im;
            self.columns[rotational + down] += h.re;
        }
    }
}
