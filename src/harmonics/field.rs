//! A tangent vector field, given by its coefficients.

use std::sync::Arc;

use nalgebra::Matrix3;
use pulp::{Simd, with_simd};

use super::ambient::Ambient;
use super::basis::{Mode, basis_size, degree_of};
use super::evaluable::{Evaluable, Linear};
use super::table::{GRIDDED_DEGREE, Table};
use super::tour::visit;
use super::transform::Source;
use crate::error::{Result, ensure};
use crate::limits::{MAX_DEGREE, check_field_degree};
use crate::memory;
use crate::parallel::Team;
use crate::simd::{Chosen, Lanes, Vectors};
use crate::sphere::{Place, Point, Vector};

/// A linear combination of the basis fields up to some degree.
///
/// From degree 24, a field holds a table from which its values are interpolated, to 1e-11 of the
/// largest. The table is built with the field, so evaluating never fails, and a point's value does
/// not depend on the other points. Give many points at once: they are then visited in an order that
/// suits the cache.
#[derive(Clone)]
pub struct Field {
    degree: usize,
    coefficients: Arc<Vec<f64>>,
    representation: Representation,
}

/// What the kernels read.
#[derive(Clone)]
enum Representation {
    Direct(Ambient<f64>),
    Gridded(Arc<Table>),
}

debug_summary!(Field, |field| degree: field.degree);

impl Field {
    /// Takes [`basis_size`]`(degree)` coefficients, in the order of [`Mode::index`].
    pub fn new(degree: u32, coefficients: &[f64]) -> Result<Self> {
        let (size, count) = (basis_size(check_field_degree(degree)?), coefficients.len());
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
        Self::build(memory::copy(coefficients)?, &Team::serial())
    }

    /// Takes the finite coefficients of a whole basis, of any degree up to the limit.
    pub(crate) fn build(coefficients: Vec<f64>, team: &Team) -> Result<Self> {
        Self::share(Arc::new(coefficients), team)
    }

    /// As [`Self::build`], from coefficients that others hold too.
    pub(crate) fn share(coefficients: Arc<Vec<f64>>, team: &Team) -> Result<Self> {
        let source = Source::field(&coefficients);
        let representation = match source.degree {
            ..GRIDDED_DEGREE => Representation::Direct(Ambient::new(source.degree, &coefficients)),
            _ => Representation::Gridded(Arc::new(Table::new(source, team)?)),
        };
        Ok(Self { degree: source.degree, representation, coefficients })
    }

    /// A solver's trial field. It is summed directly, so it is quick to make and cannot fail. Its
    /// degree may reach twice [`MAX_DEGREE`], as a fit looks past its own for finer detail.
    pub(crate) fn fold(coefficients: Vec<f64>) -> Self {
        let degree = degree_of(coefficients.len()).expect("the coefficients fill a basis");
        assert!(degree <= 2 * MAX_DEGREE as usize, "a field of high degree is built, not folded");
        let representation = Representation::Direct(Ambient::new(degree, &coefficients));
        Self { degree, representation, coefficients: Arc::new(coefficients) }
    }

    /// A multiple of one field of the basis, as a trial field.
    pub(crate) fn of_mode(mode: Mode, factor: f64) -> Self {
        let mut coefficients = vec![0.0; basis_size(mode.degree)];
        coefficients[mode.index()] = factor;
        Self::fold(coefficients)
    }

    /// A multiple, as a trial field: see [`Self::fold`].
    pub(crate) fn scaled(&self, factor: f64) -> Self {
        Self::fold(self.coefficients.iter().map(|c| c * factor).collect())
    }

    /// A multiple, as [`Self::build`] makes it.
    pub(crate) fn times(&self, factor: f64, team: &Team) -> Result<Self> {
        Self::build(memory::collect(self.coefficients.iter().map(|c| c * factor))?, team)
    }

    /// The field as [`Self::build`] makes it, if it was only a trial.
    pub(crate) fn settle(self, team: &Team) -> Result<Self> {
        match self.representation {
            Representation::Direct(_) if self.degree >= GRIDDED_DEGREE => self.times(1.0, team),
            _ => Ok(self),
        }
    }

    /// The highest degree of its basis.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The coefficients.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    pub(crate) fn shared_coefficients(&self) -> Arc<Vec<f64>> {
        self.coefficients.clone()
    }

    /// Writes the eastward and northward parts at some places straight from the table, if there is one.
    /// Tells whether there is.
    pub(crate) fn look_up(&self, places: &[Place], winds: &mut [[f64; 2]]) -> bool {
        self.table().map(|table| table.winds(places, winds)).is_some()
    }

    pub(super) fn table(&self) -> Option<&Table> {
        match &self.representation {
            Representation::Direct(_) => None,
            Representation::Gridded(table) => Some(table),
        }
    }

    /// The degree of its table, for a [`Tour`](super::tour::Tour), or 0 if it has none.
    fn gridded_degree(&self) -> usize {
        self.table().map_or(0, |_| self.degree)
    }

    /// The direct sum in single precision. A gridded field has none.
    pub(crate) fn to_single(&self) -> Option<Ambient<f32>> {
        match &self.representation {
            Representation::Direct(ambient) => Some(ambient.to_single()),
            Representation::Gridded(_) => None,
        }
    }

    /// Writes the field's value at each point. Panics if the lengths differ.
    pub fn evaluate(&self, points: &[Point], values: &mut [Vector]) {
        visit(self.gridded_degree(), points, values, |points, values| {
            evaluate(self, points, values);
        });
    }

    /// Writes the value at each point, and the covariant derivative as the matrix that takes a
    /// tangent e to ∇V e, and the point to zero. Panics if the lengths differ.
    pub fn linearize(&self, points: &[Point], results: &mut [(Vector, Matrix3<f64>)]) {
        visit(self.gridded_degree(), points, results, |points, results| {
            linearize(self, points, results);
        });
    }
}

impl<S: Simd> Evaluable<S> for Field {
    #[inline(always)]
    fn values<const U: usize>(&self, p: [Vectors<S>; U]) -> [Vectors<S>; U] {
        match &self.representation {
            Representation::Direct(ambient) => ambient.values(p),
            Representation::Gridded(table) => table.values(p),
        }
    }

    #[inline(always)]
    fn linear(&self, p: Vectors<S>) -> Linear<S> {
        match &self.representation {
            Representation::Direct(ambient) => ambient.linear(p),
            Representation::Gridded(table) => table.linear(p),
        }
    }
}

#[with_simd(evaluate = Chosen)]
#[inline(always)]
fn evaluate_kernel<S: Simd>(simd: S, field: &Field, points: &[Point], values: &mut [Vector]) {
    let width = Lanes::<S>::WIDTH;
    for (points, values) in points.chunks(width).zip(values.chunks_mut(width)) {
        let p = Vectors::gather(simd, points, |p| **p);
        field.values([p])[0].scatter(values, |slot, value| *slot = value);
    }
}

#[with_simd(linearize = Chosen)]
#[inline(always)]
fn linearize_kernel<S: Simd>(
    simd: S,
    field: &Field,
    points: &[Point],
    results: &mut [(Vector, Matrix3<f64>)],
) {
    let width = Lanes::<S>::WIDTH;
    for (points, results) in points.chunks(width).zip(results.chunks_mut(width)) {
        let linear = field.linear(Vectors::gather(simd, points, |p| **p));
        linear.value.scatter(results, |result, value| result.0 = value);
        for axis in 0..3 {
            let e = Vectors::splat(simd, &Vector::ith(axis, 1.0)).tangent_at(linear.point);
            linear.derivative(e).scatter(results, |result, d| result.1.set_column(axis, &d));
        }
    }
}
