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

use super::system::{Scratch, System, made_semidefinite};
use crate::error::Result;
use crate::numerics::cholesky::add_scaled;
use crate::simd::octet::{EIGHT, Strip};

/// What the others predict at a superobservation, along its axes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Prediction {
    pub mean: Vector2<f64>,
    /// It leaves out the superobservation's own error, but not its station's bias.
    pub covariance: Matrix2<f64>,
}

/// A solved system, from which any of its later members can be left out.
pub(crate) struct Trial<'a> {
    system: &'a System<'a>,
    solver: &'a Scratch,
    /// α.
    pub weights: Vec<Strip>,
    /// The first panel that P is known for.
    first: usize,
    /// For each panel from there, the entries of P between each row and its member's components.
    blocks: Vec<[Strip; 2]>,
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

/// P r for each of up to eight holdouts, side by side: how the weights α change when it is left out.
pub(crate) struct Downdate {
    first_row: usize,
    rows: Vec<Strip>,
}

impl<'a> Trial<'a> {
    /// Solves a system, so that the members from one on can be left out.
    pub fn new(system: &'a System, member: usize, solver: &'a mut Scratch) -> Result<Self> {
        let (first, width) = (system.row(member, 0) / EIGHT, system.components);
        system.factor(&mut solver.factor)?;
        solver.inverse.replace(&solver.factor, first)?;
        let mut blocks = vec![[Strip::default(); 2]; system.panels() - first];
        for (panel, block) in (first..).zip(&mut blocks) {
            for (j, entries) in block.iter_mut().enumerate().take(panel % width + 1) {
                *entries = solver.inverse.diagonal(panel, panel - panel % width + j);
            }
        }
        Ok(Self { system, weights: system.weights(&solver.factor), solver, first, blocks })
    }

    pub fn downdate(&self, holdouts: &[&Holdout]) -> Downdate {
        let Scratch { factor, inverse } = self.solver;
        let earliest = holdouts.iter().flat_map(|holdout| &holdout.rows).min();
        let start = earliest.map_or(0, |row| row - row % EIGHT);
        let mut residuals = vec![Strip::default(); factor.order() - start];
        for (lane, holdout) in holdouts.iter().enumerate() {
            for (row, &residual) in holdout.rows.iter().zip(&holdout.residuals) {
                residuals[row - start].0[lane] = residual;
            }
        }
        factor.whiten(&mut residuals);
        let tiles =
            (self.first..self.system.panels()).map(|panel| inverse.after(&residuals, panel));
        Downdate { first_row: EIGHT * self.first, rows: Vec::from_iter(tiles).into_flattened() }
    }

    pub fn holdout<'m>(&self, members: &'m [usize]) -> Holdout<'m> {
        let (width, mut rows) = (self.system.components, SmallVec::<[usize; 2]>::new());
        for &member in members {
            (0..width).for_each(|component| rows.push(self.system.row(member, component)));
        }
        let order = rows.len();
        let entry = |i: usize, j: usize| match order == width {
            true => self.blocks[rows[i] / EIGHT - self.first][j].0[rows[i] % EIGHT],
            false => self.solver.inverse.entry(rows[i], rows[j]),
        };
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
            add_scaled(&mut residuals, self.weights[row / EIGHT].0[row % EIGHT], column);
        }
        Holdout { members, rows, residuals, covariance }
    }
}

impl Holdout<'_> {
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
        let add = |(square, variance): (f64, f64), k: usize| {
            (square + self.residuals[k].powi(2), variance + self.column(k)[k])
        };
        let (square, variance) = self.observed(system, index).fold((0.0, 0.0), add);
        (square.sqrt(), variance.sqrt())
    }

    /// The length of a member's residual once each holdout of a downdate is unknown too.
    pub fn misses_without(&self, system: &System, index: usize, others: &Downdate) -> Strip {
        let mut square = Strip::default();
        for k in self.observed(system, index) {
            let mut residual = Strip([self.residuals[k]; EIGHT]);
            for (&row, &entry) in self.rows.iter().zip(self.column(k)) {
                residual.add_scaled(-entry, &others.rows[row - others.first_row]);
            }
            square.add_product(&residual, &residual);
        }
        Strip(square.0.map(f64::sqrt))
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
