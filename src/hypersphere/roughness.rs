//! The roughness of a hyperwarp, by quasi-Monte Carlo.
//!
//! The measures are [those of the ordinary sphere](Penalty), and are integrals over the sphere's area. A
//! *jet* here is a square matrix: a point, and then the images of a frame.

use nalgebra::{DMatrix, DVector};

use super::directions::{area, frame, tabulate};
use super::lattice::Lattice;
use super::warp::Hyperwarp;
use crate::error::Result;
use crate::parallel::Execution;
use crate::warp::{Penalty, Stretching};

/// The spread between so many independent lattices gives the error.
const LATTICES: usize = 8;

/// The points in each lattice grow fourfold from the first of these to the second. They stop once the
/// standard error is this share of the value, or the next round would take so many nanoseconds.
const FEWEST: usize = 64;
const MOST: usize = 16_384;
const TOLERANCE: f64 = 1e-4;
const LONGEST_ROUND: f64 = 2e9;

/// A value below this is the rounding of an isometry's.
const ISOMETRIC: f64 = 1e-16;

/// Second derivatives are central differences of exact first ones, so many radians either way.
const REACH: f64 = 1e-5;

/// An integral that was estimated from samples.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SampledIntegral {
    /// The estimate.
    pub value: f64,
    /// Its standard error, on seven degrees of freedom.
    pub standard_error: f64,
}

impl Hyperwarp {
    /// The roughness. The points are multiplied until it has about four digits, or until more would take
    /// seconds.
    pub fn roughness(&self, penalty: Penalty, execution: &Execution) -> Result<SampledIntegral> {
        let (dimension, team) = (self.dimension, execution.team());
        let jets = if penalty == Penalty::SecondOrder { 2 * (dimension - 1) } else { 1 };
        let cost = (jets * dimension) as f64 * (self.cost() + 30.0 * dimension.pow(2) as f64);
        let mut count = FEWEST;
        loop {
            let lattices: [Lattice; LATTICES] =
                std::array::from_fn(|seed| Lattice::new(count, dimension, seed as u64));
            let densities = |index: usize| {
                let at = |lattice: &Lattice| self.density(penalty, frame(&lattice.point(index)));
                DVector::from_iterator(LATTICES, lattices.iter().map(at))
            };
            let (shape, each) = ((LATTICES, count), LATTICES as f64 * cost);
            let table = tabulate(shape, each, &densities, &team.part(0.0, 0.0))?;
            let estimates = table.column_mean() * area(dimension);
            // Only the overflow or underflow of a stretch gives NaN, which `min` passes over.
            let [value, variance] =
                [estimates.mean(), estimates.variance()].map(|x| x.min(f64::INFINITY));
            let standard_error = (variance / (LATTICES - 1) as f64).sqrt();
            count *= 4;
            let is_precise = standard_error <= TOLERANCE * value + ISOMETRIC;
            if is_precise || count > MOST || each * count as f64 > LONGEST_ROUND {
                return Ok(SampledIntegral { value, standard_error });
            }
        }
    }

    fn density(&self, penalty: Penalty, start: DMatrix<f64>) -> f64 {
        match penalty.stretching() {
            Some(stretching) => stretch_density(stretching, &self.push(start)),
            None => (1..self.dimension).map(|axis| self.bending(&start, axis)).sum(),
        }
    }

    /// `|∇dγ(e, ·)|²`, for the tangent e in one column of a frame.
    fn bending(&self, start: &DMatrix<f64>, axis: usize) -> f64 {
        let [ahead, behind] = [REACH, -REACH].map(|angle| {
            let ((sin, cos), mut slid) = (angle.sin_cos(), start.clone());
            slid.set_column(0, &(start.column(0) * cos + start.column(axis) * sin));
            slid.set_column(axis, &(start.column(axis) * cos - start.column(0) * sin));
            self.push(slid)
        });
        let middle = (ahead.column(0) + behind.column(0)).normalize();
        let rates = (ahead - behind).remove_column(0) / (2.0 * REACH);
        (&rates - &middle * middle.tr_mul(&rates)).norm_squared()
    }
}

fn tangents(jet: &DMatrix<f64>) -> DMatrix<f64> {
    jet.columns(1, jet.ncols() - 1).into()
}

/// The density of R or Q at a jet.
pub(super) fn stretch_density(stretching: Stretching, jet: &DMatrix<f64>) -> f64 {
    let tangents = tangents(jet);
    let squares = tangents.tr_mul(&tangents);
    if !squares.sum().is_finite() {
        return f64::INFINITY;
    }
    squares.symmetric_eigenvalues().iter().map(|&square| stretching.term(square)).sum()
}

/// The tensor S for which a further step along εB changes that density by `ε ⟨S, ∇B⟩`. For `C = J Jᵀ`, it
/// is `4 log C` for R, and `4 C (C - I)` for Q.
pub(super) fn stress(stretching: Stretching, jet: &DMatrix<f64>) -> DMatrix<f64> {
    let tangents = tangents(jet);
    let mut eigen = tangents.tr_mul(&tangents).symmetric_eigen();
    eigen.eigenvalues.apply(|square| {
        *square = match stretching {
            Stretching::R => 4.0 * square.ln() / *square,
            Stretching::Q => 4.0 * (*square - 1.0),
        }
    });
    &tangents * eigen.recompose() * tangents.transpose()
}
