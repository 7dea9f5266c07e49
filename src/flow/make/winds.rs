//! A caller's gridded winds at one time, and which of them can be believed.

use nalgebra::Vector2;

use crate::error::{Result, fail};
use crate::grid::{Grid, Nodes};
use crate::numerics::codes::is_code;

/// From here up lie the fill values of NetCDF and GRIB, and no speed in any unit.
const ABSURD: f64 = 1e19;

/// A code is taken for one if it is this many times any value that is not a code.
const CODE_RATIO: f64 = 3.0;

/// A pole's row is one wind if it strays from its mean by less than this share of that mean.
const POLE_SCATTER: f64 = 0.2;

/// What the row of a pole holds. All its nodes are one point, whose east and north turn with the
/// longitude.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PoleRow {
    /// One wind, seen from every meridian.
    Sound,
    /// No wind, which may be the truth or a way to leave the row blank.
    Calm,
    /// Gaps, or several winds, as when one (u, v) is copied along it.
    Unsound,
}

pub(super) struct Winds<'a, G = Grid> {
    pub grid: &'a G,
    pub u: &'a [f64],
    pub v: &'a [f64],
}

impl<G> Copy for Winds<'_, G> {}

impl<G> Clone for Winds<'_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G: Nodes> Winds<'_, G> {
    /// (u, v), unless the node is a gap.
    pub fn at_index(&self, index: usize) -> Option<[f64; 2]> {
        Some([self.u[index], self.v[index]]).filter(|wind| !wind[0].is_nan() && !wind[1].is_nan())
    }

    /// The number of nodes that are not gaps.
    pub fn known(&self) -> usize {
        (0..self.u.len()).filter_map(|index| self.at_index(index)).count()
    }

    /// Refuses what cannot be a wind, and gives the largest component.
    pub fn check(&self) -> Result<f64> {
        let winds = (0..self.u.len()).filter_map(|index| Some((index, self.at_index(index)?)));
        let sizes = winds.flat_map(|(index, wind)| wind.map(|part| (index, part.abs())));
        let plain = sizes.clone().filter(|&(_, size)| !is_code(size) && size < ABSURD);
        let plain = plain.fold(0.0, |most, (_, size)| size.max(most));
        if let Some((index, _)) = sizes.clone().find(|&(_, size)| size > CODE_RATIO * plain) {
            fail!(
                InvalidData,
                "the wind at {} is ({:?}, {:?}); is that a missing-value code? Mark a gap with NaN",
                self.grid.describe(index),
                self.u[index],
                self.v[index]
            );
        }
        Ok(sizes.fold(0.0, |most, (_, size)| size.max(most)))
    }
}

impl Winds<'_> {
    /// (u, v) in a row and a column, unless the node is a gap.
    pub fn at(&self, row: usize, column: usize) -> Option<[f64; 2]> {
        self.at_index(self.grid.index(row, column))
    }

    /// What a row holds, if it is that of a pole. `largest` is the largest component anywhere.
    pub fn pole_row(&self, row: usize, largest: f64) -> Option<PoleRow> {
        let sign = self.grid.pole_of(row)?;
        let in_plane = |(column, lon): (usize, &f64)| {
            let ([u, v], (sin, cos)) = (self.at(row, column)?, lon.to_radians().sin_cos());
            Some(Vector2::new(-u * sin - sign * v * cos, u * cos - sign * v * sin))
        };
        let winds: Option<Vec<_>> = self.grid.columns.iter().enumerate().map(in_plane).collect();
        let Some(winds) = winds else { return Some(PoleRow::Unsound) };
        let mean = winds.iter().sum::<Vector2<f64>>() / winds.len() as f64;
        let scatter = winds.iter().map(|wind| (wind - mean).norm()).fold(0.0, f64::max);
        let is_copied = (0..winds.len()).all(|column| self.at(row, column) == self.at(row, 0));
        // The cosine of a right angle in single precision is 4e-8.
        Some(if mean.norm() + scatter <= 1e-7 * largest {
            PoleRow::Calm
        } else if is_copied || scatter > POLE_SCATTER * mean.norm() {
            PoleRow::Unsound
        } else {
            PoleRow::Sound
        })
    }
}
