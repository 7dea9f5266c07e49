//! A tangent vector field, with its value and its derivative at any point.
//!
//! The field is the tangent part `V = W - (p·W) p` of a polynomial W. Its covariant derivative
//! along a tangent e is the tangent part of `DW e - (p·W) e`.

use nalgebra::Complex;
use pulp::{Simd, WithSimd};

use super::basis::{basis_size, degree_of, for_each_link};
use super::expansion::Expansion;
use super::flatten::flatten;
use super::legendre::triangle_size;
use crate::error::{Result, ensure};
use crate::limits::check_degree;
use crate::simd::{self, Complexes, Lanes, Vectors};
use crate::sphere::{Point, Vector};

/// A linear combination of the basis fields up to some degree.
#[derive(Clone)]
pub struct Field {
    degree: usize,
    coefficients: Vec<f64>,
    /// The x and y components of W.
    planar: Expansion,
    /// Its z component is the real part of a polynomial in x + iy. This is that and its derivative.
    vertical: [Polynomial; 2],
}

impl std::fmt::Debug for Field {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Field").field("degree", &self.degree).finish_non_exhaustive()
    }
}

impl Field {
    /// Takes [`basis_size`]`(degree)` coefficients, in the order of [`Mode::index`](super::Mode).
    pub fn new(degree: u32, coefficients: &[f64]) -> Result<Self> {
        let (size, count) = (basis_size(check_degree(degree)?), coefficients.len());
        ensure!(
            count == size,
            InvalidArgument,
            "a field of degree {degree} has 2 (degree + 1)^2 - 2 = {size} coefficients, not {count}"
        );
        for (number, value) in (1..).zip(coefficients) {
            ensure!(
                value.is_finite(),
                InvalidArgument,
                "coefficient {number} (counting from 1) is {value}; it must be finite"
            );
        }
        Ok(Self::fold(coefficients.to_vec()))
    }

    /// Takes the coefficients of a whole basis.
    pub(crate) fn fold(coefficients: Vec<f64>) -> Self {
        let degree = degree_of(coefficients.len()).expect("the coefficients fill a basis");
        let mut terms = vec![[Complex::default(); 3]; triangle_size(degree)];
        for_each_link(degree, |index, term, axis, weight| {
            terms[term][axis] += weight * coefficients[index];
        });
        let (planar, vertical) = flatten(degree, &terms);
        let slope: Vec<_> = (1..).zip(&vertical[1..]).map(|(m, r)| r * f64::from(m)).collect();
        let vertical = [Polynomial::new(&vertical), Polynomial::new(&slope)];
        Self { degree, coefficients, planar: Expansion::new(degree, &planar), vertical }
    }

    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self::fold(self.coefficients.iter().map(|c| c * factor).collect())
    }

    /// The highest degree of its basis.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The coefficients.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// Writes the field's value at each point. Panics if the lengths differ.
    pub fn evaluate(&self, points: &[Point], values: &mut [Vector]) {
        assert_eq!(points.len(), values.len(), "each point needs a place for its value");
        simd::dispatch(Evaluate { field: self, points, values });
    }

    /// V at `U` groups of points. Two at a time are fastest.
    #[inline(always)]
    pub(crate) fn values<S: Simd, const U: usize>(
        &self,
        mut p: [Vectors<S>; U],
    ) -> [Vectors<S>; U] {
        let planar = self.planar.values(p);
        for (p, [x, y]) in p.iter_mut().zip(planar) {
            *p = Vectors::new(x, y, self.vertical[0].at(p.zeta()).re).tangent_at(*p);
        }
        p
    }

    /// V and its derivative at a group of points.
    #[inline(always)]
    pub(crate) fn linear<S: Simd>(&self, p: Vectors<S>) -> Linear<S> {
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
struct Polynomial(Vec<[Complex<f64>; 2]>);

impl Polynomial {
    fn new(coefficients: &[Complex<f64>]) -> Self {
        let pair = |pair: &[Complex<f64>]| [pair[0], pair.get(1).copied().unwrap_or_default()];
        Self(coefficients.chunks(2).rev().map(pair).collect())
    }

    /// Horner's rule on the even and odd terms side by side, which halves the chain of dependent
    /// operations.
    #[inline(always)]
    fn at<S: Simd>(&self, zeta: Complexes<S>) -> Complexes<S> {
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

/// A field to first order, about each point of a group.
#[derive(Clone, Copy)]
pub(crate) struct Linear<S: Simd> {
    pub point: Vectors<S>,
    pub value: Vectors<S>,
    /// p·W.
    normal: Lanes<S>,
    /// The columns of DW.
    partials: [Vectors<S>; 3],
}

impl<S: Simd> Linear<S> {
    /// The covariant derivative along a tangent vector.
    #[inline(always)]
    pub fn derivative(&self, e: Vectors<S>) -> Vectors<S> {
        let [x, y, z] = self.partials;
        x.mul_add(e.x, y.mul_add(e.y, z.mul_add(e.z, e * -self.normal))).tangent_at(self.point)
    }
}

struct Evaluate<'a> {
    field: &'a Field,
    points: &'a [Point],
    values: &'a mut [Vector],
}

impl WithSimd for Evaluate<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let width = Lanes::<S>::WIDTH;
        for (points, values) in self.points.chunks(width).zip(self.values.chunks_mut(width)) {
            let p = Vectors::gather(simd, points, |p| **p);
            self.field.values([p])[0].scatter(values, |slot, value| *slot = value);
        }
    }
}
