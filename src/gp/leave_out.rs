//! Leaving stations out of a patch, without solving it again.
//!
//! With P = K⁻¹ and α = Py, the residuals of the rows G from all the others are `r_G = P_GG⁻¹ α_G`,
//! and their covariance is `P_GG⁻¹` (Dubrule, 1983).
//!
//! The residuals of another station H depend on G's values. So whatever is chosen by H's residuals
//! and then judged on G's would flatter itself. `r_H - P_HH⁻¹ P_HG r_G` is what is left of them once G
//! is unknown, and is what such a choice must use.

use nalgebra::{DMatrix, Matrix2, Vector2};
use smallvec::{SmallVec, smallvec};

use super::system::{System, made_semidefinite};
use crate::numerics::cholesky::add_scaled;
use crate::numerics::packed_cholesky::Inverse;
use crate::simd::octet::{EIGHT, Strip};

/// What the others predict at a superobservation, along its axes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Prediction {
    pub mean: Vector2<f64>,
    /// It leaves out the superobservation's own error, but not its station's bias.
    pub covariance: Matrix2<f64>,
}

/// Some members that are left out together. Their components run member by member.
///
/// Nearly all have one member. Thousands are made for each patch, so those stay off the heap.
pub(crate) struct Holdout<'a> {
    pub members: &'a [usize],
    /// The row of the system for each component.
    rows: SmallVec<[usize; 2]>,
    residuals: SmallVec<[f64; 2]>,
    /// Column by column.
    covariance: SmallVec<[f64; 4]>,
}

impl<'a> Holdout<'a> {
    pub fn new(
        system: &System,
        members: &'a [usize],
        weights: &[Strip],
        inverse: &Inverse,
    ) -> Self {
        let (width, order) = (system.components, members.len() * system.components);
        let rows: SmallVec<[usize; 2]> =
            (0..order).map(|k| system.row(members[k / width], k % width)).collect();
        let entry = |i: usize, j: usize| inverse.entry(rows[i], rows[j]);
        // The first two are nearly every case, and need no pivots.
        let covariance = if order == 1 {
            smallvec![entry(0, 0).recip()]
        } else if order == 2 {
            let (a, b, c) = (entry(0, 0), entry(1, 0), entry(1, 1));
            SmallVec::from_buf([c, -b, -b, a].map(|entry| entry / (a * c - b * b)))
        } else {
            let lower =
                DMatrix::from_fn(order, order, |i, j| if i >= j { entry(i, j) } else { 0.0 });
            // If rounding has spoiled the block, each row is left out alone.
            let alone = || {
                DMatrix::from_fn(
                    order,
                    order,
                    |i, j| if i == j { entry(i, i).recip() } else { 0.0 },
                )
            };
            lower.cholesky().map_or_else(alone, |factor| factor.inverse()).as_slice().into()
        };
        let mut residuals = smallvec![0.0; order];
        for (column, &row) in covariance.chunks(order).zip(&rows) {
            add_scaled(&mut residuals, weights[row / EIGHT].0[row % EIGHT], column);
        }
        Self { members, rows, residuals, covariance }
    }

    /// A column of the covariance of the residuals.
    fn column(&self, k: usize) -> &[f64] {
        &self.covariance[k * self.rows.len()..][..self.rows.len()]
    }

    /// The components of the member at an index that were observed.
    fn observed(&self, system: &System, index: usize) -> std::ops::Range<usize> {
        let first = index * system.components;
        first..first + system.members[self.members[index]].components
    }

    /// The length of a member's residual, and the root mean square that it should have.
    pub fn miss(&self, system: &System, index: usize) -> (f64, f64) {
        let sum = |term: &dyn Fn(usize) -> f64| {
            self.observed(system, index).map(term).sum::<f64>().sqrt()
        };
        (sum(&|k| self.residuals[k].powi(2)), sum(&|k| self.column(k)[k]))
    }

    pub fn prediction(&self, system: &System, index: usize) -> Prediction {
        let (superob, span) = (&system.members[self.members[index]], self.observed(system, index));
        let error = system.process.error(superob);
        let (first, seen) = (span.start, |i: usize| i < span.len());
        let mean = |i, _| if seen(i) { superob.values[i] - self.residuals[first + i] } else { 0.0 };
        let entry = |i, j| {
            if seen(i) && seen(j) { self.column(first + j)[first + i] - error[(i, j)] } else { 0.0 }
        };
        Prediction {
            mean: Vector2::from_fn(mean),
            covariance: made_semidefinite(Matrix2::from_fn(entry)),
        }
    }
}

/// P r for each of a few holdouts: how the weights α change when it is left out.
pub(crate) struct Downdate {
    holdouts: usize,
    first_row: usize,
    /// For each row from the first, a number for each holdout.
    table: Vec<f64>,
}

impl Downdate {
    /// `inverse` must reach from the panel `first` on.
    pub fn new(system: &System, holdouts: &[Holdout], inverse: &Inverse, first: usize) -> Self {
        let (count, panels) = (holdouts.len(), first..system.panels());
        let mut table = vec![0.0; count * EIGHT * panels.len()];
        let mut columns = vec![Vec::new(); panels.len()];
        for (index, holdout) in holdouts.iter().enumerate() {
            for (&column, &residual) in holdout.rows.iter().zip(&holdout.residuals) {
                let tiles = &mut columns[column / EIGHT - first];
                if tiles.is_empty() {
                    tiles.extend(panels.clone().map(|panel| inverse.tile(panel, column / EIGHT)));
                }
                let entries = tiles.iter().flat_map(|tile| &tile[column % EIGHT].0);
                table
                    .chunks_exact_mut(count)
                    .zip(entries)
                    .for_each(|(row, entry)| row[index] += entry * residual);
            }
        }
        Self { holdouts: count, first_row: EIGHT * first, table }
    }

    /// Writes the length of the residual of a member of `other` once each holdout in turn is unknown.
    pub fn misses(&self, system: &System, other: &Holdout, index: usize, out: &mut Vec<f64>) {
        out.clear();
        for k in other.observed(system, index) {
            let start = out.len();
            out.resize(start + self.holdouts, other.residuals[k]);
            for (&row, &entry) in other.rows.iter().zip(other.column(k)) {
                add_scaled(
                    &mut out[start..],
                    -entry,
                    &self.table[(row - self.first_row) * self.holdouts..],
                );
            }
        }
        out.resize(2 * self.holdouts, 0.0);
        let (first, second) = out.split_at_mut(self.holdouts);
        first.iter_mut().zip(second).for_each(|(a, b)| *a = (*a * *a + *b * *b).sqrt());
    }
}
