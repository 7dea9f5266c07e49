//! A field as its kernels read it, with its value and its derivative at any point.
//!
//! The field is the tangent part `V = W - (p·W) p` of a polynomial W in the ambient space. Its
//! covariant derivative along a tangent e is the tangent part of `DW e - (p·W) e`.

use nalgebra::Complex;

use super::basis::for_each_link;
use super::evaluable::{Evaluable, Linear};
use super::expansion::{Expansion, to_single};
use super::flatten::flatten;
use super::legendre::triangle_size;
use crate::simd::{Complexes, Register, Vectors};

/// The polynomial W.
#[derive(Clone)]
pub(crate) struct Ambient<T> {
    /// Its x and y components.
    planar: Expansion<T>,
    /// Its z component is the real part of a polynomial in x + iy. This is that and its derivative.
    vertical: [Polynomial<T>; 2],
}

impl Ambient<f64> {
    /// Takes the coefficients of the basis fields.
    pub(super) fn new(degree: usize, coefficients: &[f64]) -> Self {
        let mut terms = vec![[Complex::default(); 3]; triangle_size(degree)];
        for_each_link(degree, |index, term, axis, weight| {
            terms[term][axis] += weight * coefficients[index];
        });
        let (planar, vertical) = flatten(degree, &terms);
        let slope: Vec<_> = (1..).zip(&vertical[1..]).map(|(m, r)| r * f64::from(m)).collect();
        let vertical = [Polynomial::new(&vertical), Polynomial::new(&slope)];
        Self { planar: Expansion::new(degree, &planar), vertical }
    }

    pub fn to_single(&self) -> Ambient<f32> {
        let vertical = self.vertical.each_ref().map(Polynomial::to_single);
        Ambient { planar: self.planar.to_single(), vertical }
    }
}

impl<S: Register> Evaluable<S> for Ambient<S::Number> {
    #[inline(always)]
    fn values<const U: usize>(&self, mut p: [Vectors<S>; U]) -> [Vectors<S>; U] {
        let planar = self.planar.values(p);
        for (p, [x, y]) in p.iter_mut().zip(planar) {
            *p = Vectors::new(x, y, self.vertical[0].at(p.zeta()).re).tangent_at(*p);
        }
        p
    }

    #[inline(always)]
    fn linear(&self, p: Vectors<S>) -> Linear<S> {
        let [value, along_x, along_y, along_z] = self.planar.values_and_partials(p);
        let (z, across) = (self.vertical[0].at(p.zeta()), self.vertical[1].at(p.zeta()));
        let w = Vectors::new(value[0], value[1], z.re);
        let partials = [
            Vectors::new(along_x[0], along_x[1], across.re),
            Vectors::new(along_y[0], along_y[1], -across.im),
            Vectors::new(along_z[0], along_z[1], p.z.constant(0.0)),
        ];
        Linear { point: p, value: w.tangent_at(p), normal: w.dot(p), partials }
    }
}

/// A complex polynomial, as pairs of an even and an odd coefficient, from the highest.
#[derive(Clone)]
struct Polynomial<T>(Vec<[Complex<T>; 2]>);

impl Polynomial<f64> {
    fn new(coefficients: &[Complex<f64>]) -> Self {
        let pair = |pair: &[Complex<f64>]| [pair[0], pair.get(1).copied().unwrap_or_default()];
        Self(coefficients.chunks(2).rev().map(pair).collect())
    }

    fn to_single(&self) -> Polynomial<f32> {
        Polynomial(self.0.iter().map(to_single).collect())
    }
}

impl<T: Copy + Into<f64>> Polynomial<T> {
    /// Horner's rule on the even and odd terms side by side, which halves the chain of dependent
    /// operations.
    #[inline(always)]
    fn at<S: Register>(&self, zeta: Complexes<S>) -> Complexes<S> {
        let (simd, square) = (zeta.re.simd, zeta * zeta);
        let [a, b] = self.0[0];
        let (mut even, mut odd) =
            (Complexes::splat(simd, a.re, a.im), Complexes::splat(simd, b.re, b.im));
        for [a, b] in &self.0[1..] {
            even = even.mul_add(square, Complexes::splat(simd, a.re, a.im));
            odd = odd.mul_add(square, Complexes::splat(simd, b.re, b.im));
        }
        odd.mul_add(zeta, even)
    }
}
