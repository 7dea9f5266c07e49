//! Cholesky factors of a few hundred rows, at nearly the core's peak.
//!
//! At this size the packing of a general `gemm` costs as much as its arithmetic. So a matrix is born
//! packed, as in BLASFEO (Frison and others, 2018): it is a stack of *panels* of eight rows, and a
//! panel is a run of strips, one for each column. Factoring, solving and inverting are then all the
//! one product of two panels, which reads both in order and keeps its sums in registers.

use std::ops::Range;

use pulp::{Simd, with_simd};

use crate::error::Result;
use crate::simd::octet::{EIGHT, Eight, Octet, Strip, Strips, row_products};
use crate::simd::{Chosen, Lanes};

/// Eight columns of a panel.
pub(crate) type Tile = [Strip; EIGHT];

/// The tiles of a symmetric or lower-triangular matrix that are on or below its diagonal.
#[derive(Default)]
pub(crate) struct Triangle {
    panels: usize,
    strips: Strips,
}

fn span(panel: usize) -> Range<usize> {
    let start = EIGHT * panel * (panel + 1) / 2;
    start..start + EIGHT * (panel + 1)
}

impl Triangle {
    /// Changes the size. What the entries then hold is unspecified.
    fn resize(&mut self, panels: usize) -> Result<()> {
        self.strips.resize(span(panels).start).map(|()| self.panels = panels)
    }

    pub fn bytes(panels: usize) -> usize {
        span(panels).start * size_of::<Strip>()
    }

    pub fn panel(&self, panel: usize) -> &[Strip] {
        &self.strips[span(panel)]
    }

    pub fn panel_mut(&mut self, panel: usize) -> &mut [Strip] {
        &mut self.strips[span(panel)]
    }

    pub fn entry_mut(&mut self, row: usize, column: usize) -> &mut f64 {
        &mut self.panel_mut(row / EIGHT)[column].0[row % EIGHT]
    }

    /// Makes a row and its column those of the identity.
    pub fn isolate(&mut self, row: usize) {
        self.panel_mut(row / EIGHT).iter_mut().for_each(|strip| strip.0[row % EIGHT] = 0.0);
        (row / EIGHT..self.panels).for_each(|panel| self.panel_mut(panel)[row] = Strip::default());
        *self.entry_mut(row, row) = 1.0;
    }
}

/// The lower-triangular L with L Lᵀ = K. Its diagonal holds reciprocals.
#[derive(Default)]
pub(crate) struct Factor(Triangle);

impl Factor {
    /// Becomes the factor of a matrix, all of whose tiles `write` must fill. Tells whether that matrix
    /// is positive definite; if not, the factor means nothing.
    pub fn replace(&mut self, panels: usize, write: impl FnOnce(&mut Triangle)) -> Result<bool> {
        self.0.resize(panels)?;
        write(&mut self.0);
        Ok(factorize(&mut self.0))
    }

    pub fn order(&self) -> usize {
        EIGHT * self.0.panels
    }

    pub fn log_determinant(&self) -> f64 {
        // One logarithm serves two pivots, whose product cannot overflow, as they are roots.
        let pivot = |i: usize| self.0.panel(i / EIGHT)[i].0[i % EIGHT];
        (0..self.order()).step_by(2).map(|i| -2.0 * (pivot(i) * pivot(i + 1)).ln()).sum()
    }

    /// Replaces each of a panel's eight rows b with L⁻¹b. A short panel stands for one that is zero
    /// before it starts.
    pub fn whiten(&self, rows: &mut [Strip]) {
        let first = self.0.panels - rows.len() / EIGHT;
        whiten_rows(&self.0.strips, first, rows);
    }

    /// Replaces a vector y with K⁻¹y.
    pub fn solve(&self, vector: &mut [Strip]) {
        solve(&self.0, vector);
    }
}

/// K⁻¹, as the upper-triangular U = L⁻ᵀ for which K⁻¹ = U Uᵀ.
#[derive(Default)]
pub(crate) struct Inverse {
    panels: usize,
    /// The panels of U from the last upwards, each without its leading zeros.
    reversed: Triangle,
}

impl Inverse {
    /// Becomes the part of K⁻¹ from a panel on. It costs the cube of that part's order, not of K's.
    pub fn replace(&mut self, factor: &Factor, first: usize) -> Result<()> {
        self.panels = factor.0.panels;
        self.reversed.resize(self.panels - first)?;
        for index in 0..self.reversed.panels {
            let rows = self.reversed.panel_mut(index);
            rows.fill(Strip::default());
            (0..EIGHT).for_each(|i| rows[i].0[i] = 1.0);
            factor.whiten(rows);
        }
        Ok(())
    }

    /// Two panels of U, over the columns in which neither is zero.
    fn overlap(&self, a: usize, b: usize) -> [&[Strip]; 2] {
        let length = EIGHT * (self.panels - a.max(b));
        [a, b].map(|panel| {
            let strips = self.reversed.panel(self.panels - 1 - panel);
            &strips[strips.len() - length..]
        })
    }

    pub fn entry(&self, row: usize, column: usize) -> f64 {
        let [a, b] = self.overlap(row / EIGHT, column / EIGHT);
        // Four sums hide the latency of addition.
        let mut sums = [0.0; 4];
        for (a, b) in a.as_chunks::<4>().0.iter().zip(b.as_chunks::<4>().0) {
            (0..4).for_each(|k| sums[k] += a[k].0[row % EIGHT] * b[k].0[column % EIGHT]);
        }
        sums.iter().sum()
    }

    /// The entries in the rows of one panel and the columns of another.
    pub fn tile(&self, rows: usize, columns: usize) -> Tile {
        let [a, b] = self.overlap(rows, columns);
        product(a, b)
    }

    /// The diagonal of that tile.
    pub fn diagonal(&self, rows: usize, columns: usize) -> Strip {
        let [a, b] = self.overlap(rows, columns);
        row_products(a, b)
    }

    /// The columns of one panel of B K⁻¹, for eight rows B that have been [whitened](Factor::whiten).
    pub fn after(&self, whitened: &[Strip], columns: usize) -> Tile {
        let [_, b] = self.overlap(self.panels - whitened.len() / EIGHT, columns);
        product(&whitened[whitened.len() - b.len()..], b)
    }
}

/// `tile -= A Bᵀ`.
#[inline(always)]
fn subtract_product<S: Simd>(simd: Eight<S>, tile: &mut [Strip], a: &[Strip], b: &[Strip]) {
    // Eight registers of sums cover the latency of two multiply-add units.
    if Lanes::<S>::WIDTH == EIGHT {
        subtract_columns::<S, 0, EIGHT>(simd, tile, a, b);
    } else {
        subtract_columns::<S, 0, 4>(simd, tile, a, b);
        subtract_columns::<S, 4, 4>(simd, tile, a, b);
    }
}

#[inline(always)]
fn subtract_columns<S: Simd, const FIRST: usize, const COUNT: usize>(
    simd: Eight<S>,
    tile: &mut [Strip],
    a: &[Strip],
    b: &[Strip],
) {
    let sums = remainders::<S, FIRST, COUNT>(simd, &tile[FIRST..], a, b);
    for (sum, strip) in sums.iter().zip(&mut tile[FIRST..]) {
        strip.0 = sum.raw;
    }
}

/// Some strips, less those columns of A Bᵀ that start at `FIRST`.
#[inline(always)]
fn remainders<S: Simd, const FIRST: usize, const COUNT: usize>(
    simd: Eight<S>,
    strips: &[Strip],
    a: &[Strip],
    b: &[Strip],
) -> [Octet<S>; COUNT] {
    let mut sums = [simd.all(0.0); COUNT];
    for (sum, strip) in sums.iter_mut().zip(&strips[..COUNT]) {
        *sum = simd.load(strip);
    }
    for (a, b) in a.iter().zip(b) {
        for (sum, &b) in sums.iter_mut().zip(&b.0[FIRST..]) {
            *sum = simd.load(a).neg_mul_add(simd.all(b), *sum);
        }
    }
    sums
}

/// Forward substitution on eight rows, against the factor's panels from `first` on.
#[inline(always)]
fn whiten<S: Simd>(simd: Eight<S>, factor: &[Strip], first: usize, rows: &mut [Strip]) {
    for block in 0..rows.len() / EIGHT {
        let panel = &factor[span(first + block)][EIGHT * first..];
        if Lanes::<S>::WIDTH == EIGHT {
            substitute::<S, 0, EIGHT>(simd, panel, rows);
        } else {
            substitute::<S, 0, 4>(simd, panel, rows);
            substitute::<S, 4, 4>(simd, panel, rows);
        }
    }
}

/// Finds the unknowns of some rows of a factor's panel, which stay in registers until they are known.
#[inline(always)]
fn substitute<S: Simd, const FIRST: usize, const COUNT: usize>(
    simd: Eight<S>,
    panel: &[Strip],
    rows: &mut [Strip],
) {
    let (left, diagonal) = panel.split_at(panel.len() - EIGHT + FIRST);
    let (known, unknown) = rows.split_at_mut(left.len());
    let mut sums = remainders::<S, FIRST, COUNT>(simd, unknown, known, left);
    let (unknown, diagonal) = (&mut unknown[..COUNT], &diagonal[..COUNT]);
    for column in 0..COUNT {
        let entries = &diagonal[column].0[FIRST..];
        let found = sums[column] * entries[column];
        for later in column + 1..COUNT {
            sums[later] = found.neg_mul_add(simd.all(entries[later]), sums[later]);
        }
        unknown[column].0 = found.raw;
    }
}

#[with_simd(whiten_rows = Chosen)]
#[inline(always)]
fn whiten_rows_kernel<S: Simd>(simd: S, factor: &[Strip], first: usize, rows: &mut [Strip]) {
    whiten(Eight(simd), factor, first, rows);
}

/// A Bᵀ, for two panels.
#[with_simd(product = Chosen)]
#[inline(always)]
pub(crate) fn product_kernel<S: Simd>(simd: S, a: &[Strip], b: &[Strip]) -> Tile {
    let (simd, mut tile) = (Eight(simd), Tile::default());
    subtract_product(simd, &mut tile, a, b);
    for strip in &mut tile {
        strip.0 = (-simd.load(strip)).raw;
    }
    tile
}

#[with_simd(factorize = Chosen)]
#[inline(always)]
fn factorize_kernel<S: Simd>(simd: S, matrix: &mut Triangle) -> bool {
    let simd = Eight(simd);
    for panel in 0..matrix.panels {
        let (done, rest) = matrix.strips.split_at_mut(span(panel).start);
        let (left, tile) = rest[..span(panel).len()].split_at_mut(EIGHT * panel);
        whiten(simd, done, 0, left);
        subtract_product(simd, tile, left, left);
        for column in 0..EIGHT {
            let mut sum = simd.load(&tile[column]);
            for earlier in &tile[..column] {
                sum = simd.load(earlier).neg_mul_add(simd.all(earlier.0[column]), sum);
            }
            let pivot = sum.raw[column];
            if !(pivot > 0.0 && pivot.is_finite()) {
                return false;
            }
            let scale = pivot.sqrt().recip();
            tile[column].0 = (sum * scale).raw;
            tile[column].0[..column].fill(0.0);
            tile[column].0[column] = scale;
        }
    }
    true
}

#[with_simd(solve = Chosen)]
#[inline(always)]
fn solve_kernel<S: Simd>(simd: S, factor: &Triangle, vector: &mut [Strip]) {
    let simd = Eight(simd);
    for panel in 0..factor.panels {
        let (left, diagonal) = factor.panel(panel).split_at(EIGHT * panel);
        let mut sum = simd.load(&vector[panel]);
        for (tile, known) in left.as_chunks::<EIGHT>().0.iter().zip(&*vector) {
            for (strip, &x) in tile.iter().zip(&known.0) {
                sum = simd.load(strip).neg_mul_add(simd.all(x), sum);
            }
        }
        let mut x = sum.raw;
        for (column, strip) in diagonal.iter().enumerate() {
            x[column] *= strip.0[column];
            (column + 1..EIGHT).for_each(|row| x[row] -= strip.0[row] * x[column]);
        }
        vector[panel].0 = x;
    }
    for panel in (0..factor.panels).rev() {
        let mut sums = [simd.all(0.0); EIGHT];
        for (below, known) in vector.iter().enumerate().skip(panel + 1) {
            for (sum, strip) in sums.iter_mut().zip(&factor.panel(below)[EIGHT * panel..]) {
                *sum = simd.load(strip).mul_add(simd.load(known), *sum);
            }
        }
        let x = &mut vector[panel].0;
        for (column, strip) in factor.panel(panel)[EIGHT * panel..].iter().enumerate().rev() {
            let within: f64 = (column + 1..EIGHT).map(|row| strip.0[row] * x[row]).sum();
            let beyond: f64 = sums[column].raw.iter().sum();
            x[column] = (x[column] - within - beyond) * strip.0[column];
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;
    use nalgebra::DMatrix;

    use super::*;

    fn factor(matrix: &DMatrix<f64>) -> Option<Factor> {
        let (n, mut factor) = (matrix.nrows(), Factor::default());
        let write = |packed: &mut Triangle| {
            (0..n).for_each(|i| (0..=i).for_each(|j| *packed.entry_mut(i, j) = matrix[(i, j)]));
        };
        factor.replace(n / EIGHT, write).unwrap().then_some(factor)
    }

    #[test]
    fn the_packed_routines_match_nalgebra() {
        for n in [8, 16, 56] {
            let b = DMatrix::from_fn(n, n, |i, j| ((i * 31 + j * j * 17) as f64).sin());
            let mut matrix = &b * b.transpose() + DMatrix::identity(n, n);
            let plain = matrix.clone().cholesky().unwrap();
            let (ours, inverse) = (factor(&matrix).unwrap(), plain.inverse());
            assert_relative_eq!(ours.log_determinant(), plain.ln_determinant(), epsilon = 1e-10);

            let mut x = vec![Strip([1.0; EIGHT]); n / EIGHT];
            ours.solve(&mut x);
            let first = n / EIGHT / 2;
            let mut part = Inverse::default();
            part.replace(&ours, first).unwrap();
            for i in 0..n {
                assert_relative_eq!(x[i / 8].0[i % 8], inverse.row(i).sum(), epsilon = 1e-10);
                for j in (0..n).filter(|&j| i.min(j) >= first * EIGHT) {
                    assert_relative_eq!(part.entry(i, j), inverse[(i, j)], epsilon = 1e-10);
                    let tile = part.tile(i / 8, j / 8);
                    assert_relative_eq!(tile[j % 8].0[i % 8], inverse[(i, j)], epsilon = 1e-10);
                }
            }
            matrix[(n - 2, n - 2)] = -1.0;
            assert!(factor(&matrix).is_none());
        }
    }
}
