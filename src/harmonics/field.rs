//! A tangent vector field, with its value and its derivative at any point.
//!
//! The field is the tangent part `V = W - (p·W) p` of an [`Expansion`] W. Its covariant derivative
//! along a tangent e is the tangent part of `DW e - (p·W) e`.

use pulp::{Simd, WithSimd};

use super::basis::{basis_size, degree_of, for_each_link};
use super::expansion::{Expansion, ZERO};
use super::legendre::triangle_size;
use crate::error::{Result, ensure};
use crate::limits::check_degree;
use crate::simd::{self, Lanes, Vectors};
use crate::sphere::{Point, Vector};

/// A linear combination of the basis fields up to some degree.
#[derive(Clone)]
pub struct Field {
    degree: usize,
    coefficients: Vec<f64>,
    expansion: Expansion,
    slope: Expansion,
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
        let mut terms = vec![ZERO; triangle_size(degree)];
        for_each_link(degree, |index, term, axis, weight| {
            terms[term][axis] += weight * coefficients[index];
        });
        let expansion = Expansion::new(degree, terms);
        Self { degree, coefficients, slope: expansion.slope(), expansion }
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

    /// V at a group of points.
    #[inline(always)]
    pub(crate) fn value<S: Simd>(&self, p: Vectors<S>) -> Vectors<S> {
        self.expansion.value(p).tangent_at(p)
    }

    /// V and its derivative at a group of points.
    #[inline(always)]
    pub(crate) fn linear<S: Simd>(&self, p: Vectors<S>) -> Linear<S> {
        let [w, along_x, along_y] = self.expansion.value_and_partials(p);
        let partials = [along_x, along_y, self.slope.value(p)];
        Linear { point: p, value: w.tangent_at(p), normal: w.dot(p), partials }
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
            self.field.value(p).scatter(values, |slot, value| *slot = value);
        }
    }
}
