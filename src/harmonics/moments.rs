//! The harmonic moments of weighted points.
//!
//! A product of two fields of degree l is a polynomial of degree 2l on the sphere. Its weighted
//! sum over any number of points therefore depends only on their moments up to that degree, and
//! equals its integral against the polynomial density ρ that has the same moments.

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::legendre::{Legendre, order_span, triangle, triangle_size};
use super::scatter::analyse;
use crate::error::Result;
use crate::parallel::Team;
use crate::sphere::Point;

/// `Σ w conj(Z_km(p))` for the complex harmonics up to twice the degree of the fields.
#[derive(Clone)]
pub(crate) struct Moments {
    degree: usize,
    values: Vec<Complex<f64>>,
}

impl Moments {
    /// The moments that fields of this degree need, of `count` rows (p, w).
    pub fn new(
        degree: usize,
        count: usize,
        row: impl Fn(usize) -> (Point, f64) + Sync,
        team: &Team,
    ) -> Result<Self> {
        let top = 2 * degree;
        let weighted = |index| {
            let (point, weight) = row(index);
            (point, [weight])
        };

        let scales = triangle(top).map(|(k, m)| Legendre::get().scale(k, m));
        let sums = analyse::<1, 4>(top, count, weighted, team)?;
        Ok(Self { degree, values: sums.iter().zip(scales).map(|([sum], s)| sum * s).collect() })
    }

    /// Reads what [`Self::numbers`] gave. `None` if the count is wrong for the degree.
    pub fn from_numbers(degree: usize, numbers: &[f64]) -> Option<Self> {
        let values = numbers.chunks_exact(2).map(|pair| Complex::new(pair[0], pair[1]));
        (numbers.len() == 2 * triangle_size(2 * degree))
            .then(|| Self { degree, values: values.collect() })
    }

    /// Real and imaginary parts, by order and then by degree.
    pub fn numbers(&self) -> Vec<f64> {
        self.values.iter().flat_map(|value| [value.re, value.im]).collect()
    }

    /// The degree of the fields that these moments serve.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// `∫ ρ e^(imφ) dφ` around the circle at height z.
    pub(super) fn fourier(&self, m: usize, z: f64) -> Complex<f64> {
        let top = 2 * self.degree;
        let terms = self.values[order_span(top, m)].iter().zip(Legendre::get().values(top, m, z));
        let sum: Complex<f64> = terms.map(|(moment, q)| moment * q).sum();
        sum.conj() * (TAU * (1.0 - z * z).sqrt().powi(m as i32))
    }
}
