//! The kernels that a fit uses, and least squares in them.
//!
//! A Cholesky factor with pivots picks centres from some candidates, until the kernels about them span
//! the kernel's space there (Harbrecht, Peters and Schneider, 2012). A polynomial kernel needs no more
//! than it has polynomials. With `L Lᵀ` the kernel between the centres, the *features* `L⁻¹ k(x)` are
//! orthonormal in that space.
//!
//! Each Cartesian component of a field is fitted by itself, as if the sites had also seen that the normal
//! part is 0. One system then serves them all, and its order does not grow with the dimension.

use nalgebra::{DMatrix, DVector};

use crate::error::{Error, Result, Status};
use crate::hypersphere::field::{KernelField, Kernels};
use crate::hypersphere::limits::MAX_HYPERSPHERE_KERNELS;
use crate::memory;
use crate::numerics::cholesky::{self, Cholesky, add_outer_products, add_scaled};
use crate::parallel::Team;

/// No pivot is below this share of the kernel's peak. The vectors of a field are then at most about 1e4
/// times its size, and it keeps twelve digits.
const LEAST_PIVOT: f64 = 1e-8;

/// The features of so many sites are formed at a time.
const BLOCK: usize = 256;

/// The [components](crate::hypersphere::field::embedding) of tangents that are seen at some points, each
/// with its precision.
pub(super) struct Sites {
    pub points: DMatrix<f64>,
    pub vectors: DMatrix<f64>,
    pub weights: Vec<f64>,
}

pub(super) struct KernelBasis {
    pub kernels: Kernels,
    /// L⁻¹.
    pub whitening: DMatrix<f64>,
}

impl KernelBasis {
    /// Picks centres from the columns of a matrix, until less than `negligible` of the kernel's variance
    /// is left at any of them.
    pub fn new(
        spectrum: &[f64],
        candidates: &DMatrix<f64>,
        negligible: f64,
        team: &Team,
    ) -> Result<Self> {
        let (all, peak) =
            (Kernels::new(spectrum, candidates.transpose()), spectrum.iter().sum::<f64>());
        let (floor, most) =
            (negligible.max(LEAST_PIVOT * peak), all.count().min(MAX_HYPERSPHERE_KERNELS));
        let (mut left, mut pivots) = (DVector::from_element(all.count(), peak), Vec::new());
        let mut columns: Vec<f64> = memory::reserve(all.count() * most)?;
        while pivots.len() < most && (pivots.is_empty() || left.max() > floor) {
            team.poll()?;
            let (pivot, square) = left.argmax();
            let mut column = all.values(&candidates.column(pivot).into());
            for earlier in columns.chunks(all.count()) {
                add_scaled(column.as_mut_slice(), -earlier[pivot], earlier);
            }
            column /= square.sqrt();
            left -= column.component_mul(&column);
            columns.extend(&column);
            pivots.push(pivot);
        }
        let kernels = Kernels::new(spectrum, all.centres.select_rows(&pivots));
        let mut between = cholesky::zeros(pivots.len())?;
        for (mut column, &pivot) in between.column_iter_mut().zip(&pivots) {
            column.copy_from(&kernels.values(&candidates.column(pivot).into()));
        }
        let mut whitening = factor(between, team)?.inverse_root(team)?;
        whitening.transpose_mut();
        Ok(Self { kernels, whitening })
    }

    /// With the features Φ at some sites, the lower triangle of `Σ w Φ Φᵀ`; and `Σ w Φ vectorᵀ`.
    pub fn normal_equations(&self, sites: &Sites, team: &Team) -> Result<[DMatrix<f64>; 2]> {
        let (count, rows) = (self.kernels.count(), sites.weights.len());
        let (mut gram, mut right) =
            (cholesky::zeros(count)?, DMatrix::zeros(count, sites.vectors.nrows()));
        for first in (0..rows).step_by(BLOCK) {
            team.poll()?;
            let size = BLOCK.min(rows - first);
            let (mut values, mut vectors) =
                (DMatrix::zeros(count, size), sites.vectors.columns(first, size).transpose());
            for (j, i) in (first..first + size).enumerate() {
                let root = sites.weights[i].sqrt();
                values.set_column(j, &(self.kernels.values(&sites.points.column(i).into()) * root));
                vectors.row_mut(j).scale_mut(root);
            }
            let features = &self.whitening * values;
            add_outer_products(&mut gram, features.as_slice(), team)?;
            right += features * vectors;
        }
        Ok([gram, right])
    }

    /// The field with a column of coefficients for each component.
    pub fn field(&self, coefficients: &DMatrix<f64>) -> KernelField {
        KernelField { kernels: self.kernels.clone(), vectors: self.whitening.tr_mul(coefficients) }
    }
}

/// Solves `(gram + ridge I) solution = right`, and gives the factor too.
pub(super) fn solve_ridge(
    mut gram: DMatrix<f64>,
    ridge: f64,
    right: &DMatrix<f64>,
    team: &Team,
) -> Result<(DMatrix<f64>, Cholesky)> {
    // The sum is rounded relative to its trace, which a smaller ridge would not outweigh.
    let ridge = ridge.max(1e-14 * gram.trace());
    (0..gram.nrows()).for_each(|j| gram[(j, j)] += ridge);
    let (factor, mut solution) = (factor(gram, team)?, right.clone());
    solution.as_mut_slice().chunks_mut(right.nrows()).for_each(|column| factor.solve(column));
    Ok((solution, factor))
}

fn factor(matrix: DMatrix<f64>, team: &Team) -> Result<Cholesky> {
    Cholesky::new(matrix, team)?
        .ok_or_else(|| Error::new(Status::Internal, "a matrix of kernels is not positive definite"))
}
