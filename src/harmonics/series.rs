//! A scalar function on the sphere, given by its coefficients.

use nalgebra::Complex;
use pulp::{Simd, with_simd};

use super::expansion::Expansion;
use super::legendre::{Legendre, triangle};
use super::table::{GRIDDED_DEGREE, Table};
use super::tour::visit;
use super::transform::Source;
use crate::error::Result;
use crate::parallel::Team;
use crate::simd::{Chosen, Lanes, Vectors};
use crate::sphere::Point;

/// A sum of the real orthonormal harmonics Y, ready to be evaluated anywhere.
pub(crate) struct Series {
    degree: usize,
    representation: Representation,
}

enum Representation {
    /// The first polynomial of the pair.
    Direct(Expansion),
    Gridded(Table),
}

impl Series {
    /// Takes (degree + 1)² coefficients. That of degree k ≥ 0 and order m has the index k² + k + m.
    pub fn new(coefficients: &[f64], team: &Team) -> Result<Self> {
        let source = Source::series(coefficients);
        if source.degree >= GRIDDED_DEGREE {
            return Ok(Self {
                degree: source.degree,
                representation: Representation::Gridded(Table::new(source, team)?),
            });
        }
        let degree = source.degree.max(1);
        let term = |(k, m): (usize, usize)| {
            // The waves m and -m are conjugates.
            let scale = Legendre::get().scale(k, m) * if m == 0 { 1.0 } else { 2.0 };
            let amplitude = (k <= source.degree).then(|| source.amplitudes(k, m)[0] * scale);
            [amplitude.unwrap_or_default(), Complex::default()]
        };
        let expansion = Expansion::new(degree, &Vec::from_iter(triangle(degree).map(term)));
        Ok(Self { degree, representation: Representation::Direct(expansion) })
    }

    /// The values at a group of points, within a kernel.
    #[inline(always)]
    pub fn values<S: Simd>(&self, p: Vectors<S>) -> Lanes<S> {
        match &self.representation {
            Representation::Direct(expansion) => expansion.values([p])[0][0],
            Representation::Gridded(table) => table.components([p])[0].re,
        }
    }

    /// Writes the value at each point. Panics if the lengths differ.
    pub fn evaluate(&self, points: &[Point], values: &mut [f64]) {
        visit(self.degree, points, values, |points, values| evaluate(self, points, values));
    }
}

#[with_simd(evaluate = Chosen)]
#[inline(always)]
fn evaluate_kernel<S: Simd>(simd: S, series: &Series, points: &[Point], values: &mut [f64]) {
    let width = Lanes::<S>::WIDTH;
    for (points, values) in points.chunks(width).zip(values.chunks_mut(width)) {
        let lanes = series.values(Vectors::gather(simd, points, |p| **p));
        values.copy_from_slice(&lanes.as_slice()[..values.len()]);
    }
}
