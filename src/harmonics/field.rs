//! A tangent vector field, given by its coefficients.

use pulp::{Simd, WithSimd};

use super::ambient::Ambient;
use super::basis::{basis_size, degree_of};
use crate::error::{Result, ensure};
use crate::limits::check_degree;
use crate::simd::{self, Lanes, Vectors};
use crate::sphere::{Point, Vector};

/// A linear combination of the basis fields up to some degree.
#[derive(Clone)]
pub struct Field {
    degree: usize,
    coefficients: Vec<f64>,
    ambient: Ambient<f64>,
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
        Self { degree, ambient: Ambient::new(degree, &coefficients), coefficients }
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

    /// The form that the kernels read.
    #[inline(always)]
    pub(crate) fn ambient(&self) -> &Ambient<f64> {
        &self.ambient
    }

    /// Writes the field's value at each point. Panics if the lengths differ.
    pub fn evaluate(&self, points: &[Point], values: &mut [Vector]) {
        assert_eq!(points.len(), values.len(), "each point needs a place for its value");
        simd::dispatch(Evaluate { field: self, points, values });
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
            self.field.ambient.values([p])[0].scatter(values, |slot, value| *slot = value);
        }
    }
}
