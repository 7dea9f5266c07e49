//! The harmonics on the real sphere of a scalar series that is given on the zoomed one.
//!
//! With the zoom's centre as the pole of both spheres, a zoom by c keeps longitudes, and so orders.
//! It only shifts Mercator's coordinate, t = artanh z, by log c. So each coefficient is an integral
//! along one meridian, in which the area dz is sech² t dt. Panels of Gauss's rule follow the waves
//! of both spheres, and their number does not grow with c.

use std::f64::consts::{PI, TAU};

use crate::error::Result;
use crate::memory;
use crate::numerics::cholesky::{add_scaled, dot};
use crate::parallel::Team;
use crate::sphere::gauss_legendre;

/// Beyond this |t| lies 1e-16 of the sphere.
const REACH: f64 = 18.5;

/// A panel of 32 nodes integrates 50 radians of a wave to rounding.
const PANEL: (usize, f64) = (32, 50.0);

/// A harmonic of degree up to 1023 gains less than 1e220 on the first of its order. So one that
/// starts below this stays negligible, and no recurrence needs rescaling.
const NEGLIGIBLE: f64 = 1e-240;

/// Circles of latitude of one sphere.
#[derive(Default)]
struct Parallels {
    heights: Vec<f64>,
    sines: Vec<f64>,
}

impl Parallels {
    fn push(&mut self, t: f64) {
        self.heights.push(t.tanh());
        self.sines.push(t.cosh().recip());
    }

    /// Calls `visit(k, values)` with the profiles of the orthonormal complex harmonics of an order.
    fn for_each_degree(&self, m: usize, top: usize, mut visit: impl FnMut(usize, &[f64])) {
        let growth: f64 = (1..=m).map(|j| 1.0 + 0.5 / j as f64).product();
        let first = |sine: &f64| (growth / (4.0 * PI)).sqrt() * sine.powi(m as i32);
        let flush = |value: f64| if value < NEGLIGIBLE { 0.0 } else { value };
        let mut values: Vec<f64> = self.sines.iter().map(first).map(flush).collect();
        let mut before = vec![0.0; values.len()];
        let link = |k: usize| ((k * k - m * m) as f64 / (4.0 * (k * k) as f64 - 1.0)).abs().sqrt();
        for k in m..=top {
            visit(k, &values);
            let (down, up) = (link(k), link(k + 1).recip());
            for ((before, value), z) in before.iter_mut().zip(&values).zip(&self.heights) {
                *before = (z * value - down * *before) * up;
            }
            std::mem::swap(&mut before, &mut values);
        }
    }
}

/// The coefficients up to `degree` on the real sphere, in the frame of the zoom's centre. Both
/// series have the index k² + k + m.
pub(super) fn unzoom(series: &[f64], factor: f64, degree: usize, team: &Team) -> Result<Vec<f64>> {
    let (top, shift) = (series.len().isqrt() - 1, factor.ln());
    let (rule, mut real, mut zoomed) =
        (gauss_legendre(PANEL.0), Parallels::default(), Parallels::default());
    let (mut weights, mut start) = (Vec::new(), -REACH);
    while start < REACH {
        // The most that a sphere's colatitude changes for each unit of t, within the next unit.
        let pace = |t: f64| 0f64.clamp(t, t + 1.0).cosh().recip();
        let frequency = degree as f64 * pace(start) + top as f64 * pace(start - shift);
        let half = (PANEL.1 / frequency).min(1.0) / 2.0;
        for (node, weight) in &rule {
            let t = start + half * (1.0 + node);
            real.push(t);
            zoomed.push(t - shift);
            weights.push(TAU * half * weight / t.cosh().powi(2));
        }
        start += 2.0 * half;
    }

    let orders = top.min(degree) + 1;
    let cost = (orders * (top + degree) * weights.len()) as f64;
    let columns = team.map(orders, cost, |m, _| {
        let mut profiles = [vec![0.0; weights.len()], vec![0.0; weights.len()]];
        zoomed.for_each_degree(m, top, |k, values| {
            add_scaled(&mut profiles[0], series[k * k + k + m], values);
            add_scaled(&mut profiles[1], series[k * k + k - m], values);
        });
        for profile in &mut profiles {
            profile.iter_mut().zip(&weights).for_each(|(value, weight)| *value *= weight);
        }
        let mut column = Vec::new();
        real.for_each_degree(m, degree, |_, values| {
            column.push(profiles.each_ref().map(|profile| dot(profile, values)));
        });
        Ok(column)
    })?;
    let mut result = memory::zeros((degree + 1).pow(2))?;
    for (m, column) in columns.into_iter().enumerate() {
        for (k, pair) in (m..).zip(column) {
            [result[k * k + k + m], result[k * k + k - m]] = pair;
        }
    }
    Ok(result)
}
