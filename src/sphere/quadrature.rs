//! Gauss-Legendre quadrature on the sphere.

use std::f64::consts::{PI, TAU};

use super::{Frame, Point, Vector};

/// The nodes in (-1, 1) and their weights, exact for polynomials of degree below `2 * count`.
pub(crate) fn gauss_legendre(count: usize) -> Vec<(f64, f64)> {
    let n = count as f64;
    let value_and_slope = |z: f64| {
        let (mut previous, mut value) = (0.0, 1.0);
        for k in (0..count).map(|k| k as f64) {
            let share = k / (k + 1.0);
            (previous, value) = (value, (1.0 + share) * z * value - share * previous);
        }
        (value, n * (previous - z * value) / (1.0 - z * z))
    };
    let mut rule = vec![(0.0, 0.0); count];
    for i in 0..count.div_ceil(2) {
        // Tricomi's estimate has three digits or more, so three Newton steps reach rounding.
        let mut z =
            (1.0 - (n - 1.0) / (8.0 * n * n * n)) * (PI * (i as f64 + 0.75) / (n + 0.5)).cos();
        for _ in 0..3 {
            let (value, slope) = value_and_slope(z);
            z -= value / slope;
        }
        let weight = 2.0 / ((1.0 - z * z) * value_and_slope(z).1.powi(2));
        rule[i] = (z, weight);
        rule[count - 1 - i] = (-z, weight);
    }
    rule
}

/// Gauss-Legendre latitudes, each with twice as many equally spaced longitudes as there are
/// latitudes. It integrates harmonics of degree below twice the number of latitudes exactly.
pub(crate) struct Quadrature {
    rings: Vec<(f64, f64)>,
    /// The sine and cosine of each longitude.
    longitudes: Vec<(f64, f64)>,
}

impl Quadrature {
    pub fn new(latitudes: usize) -> Self {
        let count = 2 * latitudes;
        let longitudes = (0..count).map(|j| (TAU * j as f64 / count as f64).sin_cos()).collect();
        Self { rings: gauss_legendre(latitudes), longitudes }
    }

    pub fn len(&self) -> usize {
        self.rings.len() * self.longitudes.len()
    }

    /// A node and its weight. Nodes run along each latitude in turn, from the north.
    pub fn node(&self, index: usize) -> (Frame, f64) {
        let count = self.longitudes.len();
        let ((z, weight), (sin, cos)) = (self.rings[index / count], self.longitudes[index % count]);
        let radius = (1.0 - z * z).sqrt();
        let point = Point::from_unit(Vector::new(radius * cos, radius * sin, z));
        (Frame::from(point), weight * TAU / count as f64)
    }
}
