//! Tangent fields that are sums of kernels, and the bound that proves their flows invertible.
//!
//! The field is the tangent part V of `W(x) = Σ k(x·cᵢ) aᵢ`, for the kernel `k = Σ sₖ Gₖ`. With the
//! projection P on the tangent space, its covariant derivative is `∇V = P DW P - (x·W) P`.
//!
//! The part of W of degree k has the norm `Nₖ = sₖ (Σ Gₖ(cᵢ·cⱼ) aᵢ·aⱼ)^½` in the space that Gₖ reproduces.
//! By Cauchy and Schwarz, it is nowhere longer than Nₖ, nor steeper than `Nₖ Gₖ′(1)^½`. And
//! `|x·W| + |V| ≤ √2 |W|`. So everywhere
//!
//! ```text
//! ‖∇V‖ + |V| ≤ Σ Nₖ (Gₖ′(1)^½ + √2).
//! ```
//!
//! The circle has a unit tangent everywhere. There W is one number, a Fourier series, and V is W times
//! that tangent. The same bound holds.

use std::f64::consts::SQRT_2;

use nalgebra::{DMatrix, DVector};

use super::directions::tangent;
use super::zonal::{ZonalSeries, for_each_degree, steepest};
use crate::error::Result;
use crate::memory;
use crate::parallel::Team;

/// The terms of Nₖ² cancel. Their rounding is below this share of the square of `sₖ Σ |aᵢ|`.
const CANCELLATION: f64 = 1e-12;

/// One kernel about each of some centres.
#[derive(Clone)]
pub(super) struct Kernels {
    /// The sₖ from degree 0, which are not negative.
    pub spectrum: Vec<f64>,
    /// A centre in each row.
    pub centres: DMatrix<f64>,
    value: ZonalSeries,
    slope: ZonalSeries,
}

impl Kernels {
    pub fn new(spectrum: &[f64], centres: DMatrix<f64>) -> Self {
        let value = ZonalSeries::new(spectrum, centres.ncols());
        let slope = ZonalSeries::slope(spectrum, centres.ncols());
        Self { spectrum: spectrum.to_vec(), centres, value, slope }
    }

    pub fn count(&self) -> usize {
        self.centres.nrows()
    }

    pub fn dimension(&self) -> usize {
        self.centres.ncols()
    }

    /// Rough nanoseconds for a field of them at one point.
    pub fn cost(&self) -> f64 {
        200.0 + 0.5 * (self.count() * (self.dimension() + self.spectrum.len())) as f64
    }

    /// Each `k(x·cᵢ)`.
    pub fn values(&self, point: &DVector<f64>) -> DVector<f64> {
        let mut values = &self.centres * point;
        self.value.evaluate(values.as_mut_slice());
        values
    }

    /// The gradient in space of each, in its row.
    pub fn gradients(&self, point: &DVector<f64>) -> DMatrix<f64> {
        let (mut slopes, mut gradients) = (&self.centres * point, self.centres.clone());
        self.slope.evaluate(slopes.as_mut_slice());
        gradients.column_iter_mut().for_each(|mut column| column.component_mul_assign(&slopes));
        gradients
    }

    /// Adds to a sum the derivative of `⟨S, ∇V⟩` at a point, with respect to each aᵢ. S is symmetric and
    /// tangent.
    pub fn add_strain_slopes(
        &self,
        sum: &mut DMatrix<f64>,
        point: &DVector<f64>,
        stress: &DMatrix<f64>,
    ) {
        sum.gemm(1.0, &self.gradients(point), &(stress * embedding(point)), 1.0);
        if point.len() > 2 {
            sum.ger(-stress.trace(), &self.values(point), point, 1.0);
        }
    }
}

/// The numbers in each aᵢ, and in the values of W.
pub(super) fn components(dimension: usize) -> usize {
    if dimension == 2 { 1 } else { dimension }
}

/// The matrix E for which `V = E W` at a point. Its transpose gives a tangent's components.
pub(super) fn embedding(point: &DVector<f64>) -> DMatrix<f64> {
    match *point.as_slice() {
        [x, y] => DMatrix::from_column_slice(2, 1, &[-y, x]),
        _ => DMatrix::identity(point.len(), point.len()) - point * point.transpose(),
    }
}

pub(super) struct KernelField {
    pub kernels: Kernels,
    /// An aᵢ in each row.
    pub vectors: DMatrix<f64>,
}

impl KernelField {
    /// V.
    pub fn value(&self, point: &DVector<f64>) -> DVector<f64> {
        let whole = self.vectors.tr_mul(&self.kernels.values(point));
        if point.len() == 2 { embedding(point) * whole } else { tangent(point, whole) }
    }

    /// V and ∇V.
    pub fn linearize(&self, point: &DVector<f64>) -> (DVector<f64>, DMatrix<f64>) {
        let (whole, embedding) =
            (self.vectors.tr_mul(&self.kernels.values(point)), embedding(point));
        let projection = DMatrix::identity(point.len(), point.len()) - point * point.transpose();
        let slope = &embedding * self.vectors.tr_mul(&self.kernels.gradients(point)) * &projection;
        let normal = if point.len() == 2 { 0.0 } else { point.dot(&whole) };
        (embedding * whole, slope - projection * normal)
    }

    /// A proved bound on `‖∇V‖ + |V|`.
    pub fn bound(&self, team: &Team) -> Result<f64> {
        let Self { kernels: Kernels { spectrum, centres, .. }, vectors } = self;
        memory::expect(2 * size_of::<f64>() * centres.nrows().pow(2))?;
        let (cosines, products) = (centres * centres.transpose(), vectors * vectors.transpose());
        let margin = CANCELLATION * products.diagonal().map(f64::sqrt).sum().powi(2);
        let (dimension, mut bound) = (centres.ncols(), 0.0);
        for_each_degree(&cosines, (spectrum.len() - 1, dimension), &mut |k, kernel| {
            let norm = spectrum[k] * (kernel.dot(&products) + margin).sqrt();
            bound += norm * (steepest(k, dimension).sqrt() + SQRT_2);
            team.poll()
        })?;
        Ok(bound)
    }
}
