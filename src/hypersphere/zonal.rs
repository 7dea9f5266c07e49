//! Polynomials in the cosine t between two points, as sums of Gegenbauer's polynomials.
//!
//! In D dimensions, `Gₖ(x·y)` is the reproducing kernel of the harmonics of degree k, scaled so that
//! `Gₖ(1) = 1`. It is `cos kθ` on the circle, which so gets Fourier terms, and Legendre's polynomial for
//! D = 3. From Atkinson and Han, *Spherical Harmonics and Approximations on the Unit Sphere*, chapter 2:
//!
//! ```text
//! (k + D - 2) Gₖ₊₁ = (2k + D - 2) t Gₖ - k Gₖ₋₁,
//! (D - 1) Gₖ′ = k (k + D - 2) × the Gₖ₋₁ of D + 2 dimensions.
//! ```

use nalgebra::DMatrix;

use crate::error::Result;
use crate::memory;

/// So many cosines run through the recurrence side by side.
const BATCH: usize = 8;

/// The a and b of `Gₖ₊₁ = a t Gₖ - b Gₖ₋₁`.
fn recurrence(k: usize, dimension: usize) -> (f64, f64) {
    let b = if k == 0 { 0.0 } else { k as f64 / (k + dimension - 2) as f64 };
    (1.0 + b, b)
}

/// Gₖ′(1), which is also the largest square of a slope of a harmonic whose norm in Gₖ's space is 1.
pub(super) fn steepest(k: usize, dimension: usize) -> f64 {
    (k * (k + dimension - 2)) as f64 / (dimension - 1) as f64
}

/// The number of harmonics of degree k.
pub(super) fn harmonics(k: usize, dimension: usize) -> f64 {
    let in_one_variable_fewer =
        |k: usize| (1..dimension - 1).map(|j| (k + j) as f64 / j as f64).product::<f64>();
    in_one_variable_fewer(k) + k.checked_sub(1).map_or(0.0, in_one_variable_fewer)
}

/// Shows `visit` each Gₖ of a matrix of cosines in turn, up to a degree.
pub(super) fn for_each_degree(
    cosines: &DMatrix<f64>,
    (degree, dimension): (usize, usize),
    visit: &mut dyn FnMut(usize, &DMatrix<f64>) -> Result<()>,
) -> Result<()> {
    let filled = |value: f64| -> Result<DMatrix<f64>> {
        Ok(DMatrix::from_vec(
            cosines.nrows(),
            cosines.ncols(),
            memory::filled(value, cosines.len())?,
        ))
    };
    let (mut other, mut current) = (filled(0.0)?, filled(1.0)?);
    for k in 0..=degree {
        visit(k, &current)?;
        let ((a, b), entries) = (recurrence(k, dimension), other.as_mut_slice().iter_mut());
        for ((entry, g), t) in entries.zip(current.as_slice()).zip(cosines.as_slice()) {
            *entry = a * t * g - b * *entry;
        }
        std::mem::swap(&mut other, &mut current);
    }
    Ok(())
}

/// `Σ cₖ Gₖ`. Each term has cₖ, the a of its own recurrence and the b of the next.
#[derive(Clone)]
pub(super) struct ZonalSeries(Vec<[f64; 3]>);

impl ZonalSeries {
    pub fn new(coefficients: &[f64], dimension: usize) -> Self {
        let term = |(k, &c)| [c, recurrence(k, dimension).0, recurrence(k + 1, dimension).1];
        Self(coefficients.iter().enumerate().map(term).collect())
    }

    /// The derivative of the series with these coefficients.
    pub fn slope(coefficients: &[f64], dimension: usize) -> Self {
        let terms = (1..coefficients.len()).map(|k| coefficients[k] * steepest(k, dimension));
        Self::new(&Vec::from_iter(terms), dimension + 2)
    }

    /// Replaces cosines with the values there, by Clenshaw's recurrence.
    pub fn evaluate(&self, cosines: &mut [f64]) {
        let (batches, rest) = cosines.as_chunks_mut::<BATCH>();
        batches.iter_mut().for_each(|batch| *batch = self.at(*batch));
        let last = self.at(std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0.0)));
        rest.iter_mut().zip(last).for_each(|(slot, value)| *slot = value);
    }

    fn at(&self, t: [f64; BATCH]) -> [f64; BATCH] {
        let (mut sum, mut later) = ([0.0; BATCH], [0.0; BATCH]);
        for [c, a, b] in self.0.iter().rev() {
            (sum, later) = (std::array::from_fn(|i| c - b * later[i] + a * t[i] * sum[i]), sum);
        }
        sum
    }
}
