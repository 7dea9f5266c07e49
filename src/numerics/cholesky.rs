//! Cholesky factors and inverses of large symmetric matrices, blocked on `gemm`.
//!
//! nalgebra's own routines work a column at a time, and are ten to twenty times slower at the
//! orders met here. Each routine below splits the columns in halves, so that nearly all of its
//! work is the one product `C -= A Bᵀ`. Storage is by columns, and only one triangle is used.

use std::ops::Range;

use nalgebra::{DMatrix, DMatrixView, DMatrixViewMut, Matrix2};
use pulp::{Simd, with_simd};

use crate::error::Result;
use crate::memory;
use crate::parallel::Team;
use crate::simd::Chosen;

/// Up to this many columns, packing for `gemm` costs more than it saves.
const LEAF: usize = 16;

/// The columns in one task of a product. It is also the grain at which zero triangles are skipped.
const STRIP: usize = 128;

/// A square matrix of zeros.
pub(crate) fn zeros(order: usize) -> Result<DMatrix<f64>> {
    Ok(DMatrix::from_vec(order, order, memory::zeros(order * order)?))
}

pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let n = a.len();
    nalgebra::DVectorView::from_slice(a, n).dot(&nalgebra::DVectorView::from_slice(b, n))
}

/// `y += a x`, over the shorter of the two.
#[inline(always)]
pub(crate) fn add_scaled(y: &mut [f64], a: f64, x: &[f64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y += a * x;
    }
}

/// A function of a symmetric matrix, by linear interpolation between its eigenvalues.
pub(crate) fn map_eigenvalues(matrix: Matrix2<f64>, f: impl Fn(f64) -> f64) -> Matrix2<f64> {
    let mean = matrix.trace() / 2.0;
    let traceless = matrix.symmetric_part() - Matrix2::identity() * mean;
    let gap = (traceless.norm_squared() / 2.0).sqrt();
    let (high, low) = (f(mean + gap), f(mean - gap));
    Matrix2::identity() * ((high + low) / 2.0)
        + traceless * ((high - low) / (2.0 * gap).max(f64::MIN_POSITIVE))
}

/// Adds A Aᵀ to the lower triangle of a matrix. `columns` holds those of A, one after another.
pub(crate) fn add_outer_products(
    matrix: &mut DMatrix<f64>,
    columns: &[f64],
    team: &Team,
) -> Result<()> {
    let (n, a) = (matrix.nrows(), columns);
    for_each_strip(matrix.as_mut_slice(), n, 0..n, a.len() / n, team, |strip, columns| {
        let (rows, inner) = (columns.start..n, 0..a.len() / n);
        Product { order: n, rows, columns, inner }.add_to(strip, 1.0, a, a);
    })
}

/// The lower-triangular L with L Lᵀ = A.
pub(crate) struct Cholesky(DMatrix<f64>);

impl Cholesky {
    /// Factors the matrix with this lower triangle. `None` if it is not positive definite.
    pub fn new(mut matrix: DMatrix<f64>, team: &Team) -> Result<Option<Self>> {
        let order = matrix.nrows();
        let definite = factor(matrix.as_mut_slice(), order, 0..order, team)?;
        Ok(definite.then_some(Self(matrix)))
    }

    pub fn log_determinant(&self) -> f64 {
        (0..self.0.nrows()).map(|i| 2.0 * self.0[(i, i)].ln()).sum()
    }

    /// Replaces b with L⁻¹ b.
    pub fn solve_lower(&self, b: &mut [f64]) {
        for (j, column) in self.0.as_slice().chunks(b.len()).enumerate() {
            b[j] /= column[j];
            let pivot = b[j];
            add_scaled(&mut b[j + 1..], -pivot, &column[j + 1..]);
        }
    }

    /// Replaces b with L⁻ᵀ b.
    pub fn solve_upper(&self, b: &mut [f64]) {
        for (j, column) in self.0.as_slice().chunks(b.len()).enumerate().rev() {
            b[j] = (b[j] - dot(&column[j + 1..], &b[j + 1..])) / column[j];
        }
    }

    /// Replaces b with A⁻¹ b.
    pub fn solve(&self, b: &mut [f64]) {
        self.solve_lower(b);
        self.solve_upper(b);
    }

    /// The diagonal of A⁻¹ and those just above it, in half the time of [`Self::inverse`].
    pub fn inverse_diagonals<const N: usize>(&self, team: &Team) -> Result<[Vec<f64>; N]> {
        let root = self.inverse_root(team)?;
        let mut diagonals = [(); N].map(|()| vec![0.0; root.nrows()]);
        for (j, column) in root.as_slice().chunks(root.nrows()).enumerate() {
            for (offset, diagonal) in diagonals.iter_mut().enumerate() {
                let pairs = column.iter().zip(column[..=j].iter().skip(offset));
                diagonal.iter_mut().zip(pairs).for_each(|(sum, (u, v))| *sum += u * v);
            }
        }
        Ok(diagonals)
    }

    /// A⁻¹, of which only the upper triangle is valid.
    pub fn inverse(&self, team: &Team) -> Result<DMatrix<f64>> {
        let n = self.0.nrows();
        let root = self.inverse_root(team)?;
        let mut inverse = zeros(n)?;
        let (a, b) = (root.as_slice(), root.as_slice());
        for_each_strip(inverse.as_mut_slice(), n, 0..n, n / 3, team, |strip, columns| {
            let (rows, inner) = (0..columns.end, columns.start..n);
            Product { order: n, rows, columns, inner }.add_to(strip, 1.0, a, b);
        })?;
        Ok(inverse)
    }

    /// The upper-triangular U = L⁻ᵀ, for which U Uᵀ = A⁻¹.
    pub fn inverse_root(&self, team: &Team) -> Result<DMatrix<f64>> {
        let order = self.0.nrows();
        let mut root = zeros(order)?;
        root.fill_diagonal(1.0);
        invert(root.as_mut_slice(), self.0.as_slice(), order, 0..order, team)?;
        Ok(root)
    }
}

/// Factors these columns, which the columns before them have already updated.
fn factor(a: &mut [f64], n: usize, span: Range<usize>, team: &Team) -> Result<bool> {
    let Some((left, right)) = halves(&span) else {
        return Ok(factor_leaf(a, n, span));
    };
    if !factor(a, n, left.clone(), team)? {
        return Ok(false);
    }
    let (done, rest) = a.split_at_mut(right.start * n);
    for_each_strip(rest, n, right.clone(), left.len(), team, |strip, columns| {
        let (rows, inner) = (columns.start..n, left.clone());
        Product { order: n, rows, columns, inner }.add_to(strip, -1.0, done, done);
    })?;
    factor(a, n, right, team)
}

/// Solves U Lᵀ = I for these columns of U, which the columns before them have already updated.
fn invert(u: &mut [f64], l: &[f64], n: usize, span: Range<usize>, team: &Team) -> Result<()> {
    let Some((left, right)) = halves(&span) else {
        invert_leaf(u, l, n, span);
        return Ok(());
    };
    invert(u, l, n, left.clone(), team)?;
    let (done, rest) = u.split_at_mut(right.start * n);
    for_each_strip(rest, n, right.clone(), left.len(), team, |strip, columns| {
        for start in left.clone().step_by(STRIP) {
            let inner = start..left.end.min(start + STRIP);
            let (rows, columns) = (0..inner.end, columns.clone());
            Product { order: n, rows, columns, inner }.add_to(strip, -1.0, done, l);
        }
    })?;
    invert(u, l, n, right, team)
}

fn halves(span: &Range<usize>) -> Option<(Range<usize>, Range<usize>)> {
    let middle = span.start + (span.len() / 2).next_multiple_of(LEAF / 2);
    (span.len() > LEAF).then_some((span.start..middle, middle..span.end))
}

/// Shares out a product's columns. `matrix` starts at the first of them.
fn for_each_strip(
    matrix: &mut [f64],
    n: usize,
    columns: Range<usize>,
    depth: usize,
    team: &Team,
    work: impl Fn(&mut [f64], Range<usize>) + Sync,
) -> Result<()> {
    let cost = 0.03 * n as f64 * columns.len() as f64 * depth as f64;
    let strips = matrix[..columns.len() * n].chunks_mut(STRIP * n).enumerate();
    team.run(cost, strips, |(index, strip), _| {
        let start = columns.start + index * STRIP;
        work(strip, start..start + strip.len() / n);
        Ok(())
    })
}

/// The product A[rows, inner] B[columns, inner]ᵀ of parts of square matrices.
struct Product {
    order: usize,
    rows: Range<usize>,
    columns: Range<usize>,
    inner: Range<usize>,
}

impl Product {
    /// Adds a multiple to the rows of `strip`, which holds just the product's columns.
    fn add_to(self, strip: &mut [f64], sign: f64, a: &[f64], b: &[f64]) {
        let Self { order: n, rows, columns, inner } = self;
        let (height, width, depth) = (rows.len(), columns.len(), inner.len());
        let (a, b) = (&a[inner.start * n + rows.start..], &b[inner.start * n + columns.start..]);
        let a = DMatrixView::from_slice_with_strides(a, height, depth, 1, n);
        let b = DMatrixView::from_slice_with_strides(b, depth, width, n, 1);
        DMatrixViewMut::from_slice_with_strides_mut(&mut strip[rows.start..], height, width, 1, n)
            .gemm(sign, &a, &b, 1.0);
    }
}

#[with_simd(factor_leaf = Chosen)]
#[inline(always)]
fn factor_leaf_kernel<S: Simd>(_: S, a: &mut [f64], n: usize, span: Range<usize>) -> bool {
    for j in span.clone() {
        let (done, rest) = a.split_at_mut(j * n);
        let column = &mut rest[j..n];
        for earlier in done[span.start * n..].chunks(n) {
            add_scaled(column, -earlier[j], &earlier[j..]);
        }
        if !(column[0] > 0.0 && column[0].is_finite()) {
            return false;
        }
        let scale = column[0].sqrt().recip();
        column.iter_mut().for_each(|entry| *entry *= scale);
    }
    true
}

#[with_simd(invert_leaf = Chosen)]
#[inline(always)]
fn invert_leaf_kernel<S: Simd>(_: S, u: &mut [f64], l: &[f64], n: usize, span: Range<usize>) {
    for j in span.clone() {
        let (done, rest) = u.split_at_mut(j * n);
        let column = &mut rest[..=j];
        for k in span.start..j {
            add_scaled(column, -l[k * n + j], &done[k * n..=k * n + k]);
        }
        let scale = l[j * n + j].recip();
        column.iter_mut().for_each(|entry| *entry *= scale);
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;
    use nalgebra::DVector;

    use super::*;

    fn definite(n: usize) -> DMatrix<f64> {
        let b = DMatrix::from_fn(n, n, |i, j| ((i * 31 + j * j * 17) as f64).sin());
        &b * b.transpose() + DMatrix::identity(n, n)
    }

    #[test]
    fn blocked_routines_match_the_unblocked_ones_at_every_kind_of_order() {
        for n in (1..40).chain([129, 133, 300]) {
            let a = definite(n);
            let plain = a.clone().cholesky().unwrap();
            let (team, inverse) = (Team::serial(), plain.inverse());
            let ours = Cholesky::new(a.lower_triangle(), &team).unwrap().unwrap();

            assert_relative_eq!(ours.log_determinant(), plain.ln_determinant(), epsilon = 1e-9);
            let upper = ours.inverse(&team).unwrap().upper_triangle();
            assert_relative_eq!(upper, inverse.upper_triangle(), epsilon = 1e-10);
            let [diagonal, above] = ours.inverse_diagonals(&team).unwrap();
            assert_relative_eq!(DVector::from_vec(diagonal), inverse.diagonal(), epsilon = 1e-10);
            (1..n).for_each(|j| assert!((above[j - 1] - inverse[(j - 1, j)]).abs() < 1e-10));
            let mut x = DVector::from_element(n, 1.0);
            ours.solve(x.as_mut_slice());
            assert_relative_eq!(a * x, DVector::from_element(n, 1.0), epsilon = 1e-9);
        }
    }

    #[test]
    fn an_indefinite_matrix_has_no_factor() {
        let mut a = definite(50);
        a[(40, 40)] = -1.0;
        assert!(Cholesky::new(a, &Team::serial()).unwrap().is_none());
    }
}
