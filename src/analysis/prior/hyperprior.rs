//! What is believed of the settings before the data are seen.
//!
//! It is a penalty on differences of their logarithms along the multiscale prior (Eilers and Marx, 1996), and
//! stands in for a discrete choice of lengths. It acts on shifts from the first guesses, which are
//! powers of the length.

use nalgebra::{DMatrix, DVector};

use crate::gp::likelihood::CURVES;
use crate::numerics::newton::Quadratic;

/// The weight of the penalty on second differences of a log variance, and on first differences of
/// the ratio of the two. Those of a scale are stiffer, and keep it near a power of the length.
const VARIANCE_STIFFNESS: f64 = 2.0;
const SCALE_STIFFNESS: f64 = 20.0;

/// The precision with which a logarithm is held to its first guess. It only matters for a parameter
/// that the data say nothing about.
const VARIANCE_PULL: f64 = 0.01;
const NOISE_PULL: f64 = 0.05;

/// The same for the step in a log scale from one scale to the next. It leaves a power of the length
/// free to move by about 0.7.
const POWER_PULL: f64 = 4.0;

/// A smooth wind's spectrum ends in a cliff. So a variance's second difference is penalised as a square
/// only up to about this, and beyond it as a logarithm, if it bends down.
const CLIFF: f64 = 1.0;

/// A sum of shifts that should be small.
struct Difference {
    /// Each is the place of a free parameter, and its factor.
    terms: Vec<(usize, f64)>,
    weight: f64,
    allows_cliff: bool,
}

pub(in crate::analysis) struct Hyperprior(Vec<Difference>);

impl Hyperprior {
    /// `likeness` is the precision with which the rotational and divergent variances are held equal.
    pub fn new(scales: usize, free: &[usize], likeness: f64) -> Self {
        let mut differences = Vec::new();
        let mut add = |weight: f64, allows_cliff: bool, terms: &[(usize, f64)]| {
            let place =
                |&(index, factor): &(usize, f64)| Some((free.binary_search(&index).ok()?, factor));
            let terms = terms.iter().map(place).collect::<Option<_>>();
            differences.extend(terms.map(|terms| Difference { terms, weight, allows_cliff }));
        };
        for &k in free {
            let (curve, j) = (k / scales, k % scales);
            if curve >= CURVES {
                add(NOISE_PULL, false, &[(k, 1.0)]);
                continue;
            }
            let is_variance = curve < 2;
            add(VARIANCE_PULL, false, &[(k, 1.0)]);
            if j >= 2 {
                let weight = if is_variance { VARIANCE_STIFFNESS } else { SCALE_STIFFNESS };
                add(weight, is_variance, &[(k - 2, 1.0), (k - 1, -2.0), (k, 1.0)]);
            }
            if j >= 1 && !is_variance {
                add(POWER_PULL / scales as f64, false, &[(k - 1, 1.0), (k, -1.0)]);
            }
            if j >= 1 && curve == 0 {
                add(
                    VARIANCE_STIFFNESS,
                    false,
                    &[(k - 1, 1.0), (k, -1.0), (k + scales - 1, -1.0), (k + scales, 1.0)],
                );
            }
            if curve == 0 {
                add(likeness / scales as f64, false, &[(k, 1.0), (k + scales, -1.0)]);
            }
        }
        Self(differences)
    }

    /// Its logarithm. Past a cliff the curvature is that of reweighted least squares, which is positive.
    pub fn at(&self, shifts: &DVector<f64>) -> Quadratic {
        let count = shifts.len();
        let mut sum = Quadratic {
            value: 0.0,
            gradient: DVector::zeros(count),
            information: DMatrix::zeros(count, count),
        };
        for Difference { terms, weight, allows_cliff } in &self.0 {
            let size: f64 = terms.iter().map(|&(i, factor)| factor * shifts[i]).sum();
            let ratio = (size / CLIFF).powi(2);
            let (cost, relief) = match *allows_cliff && size < 0.0 {
                true => (CLIFF * CLIFF * ratio.ln_1p(), 1.0 + ratio),
                false => (size * size, 1.0),
            };
            sum.value -= weight * cost / 2.0;
            for &(i, a) in terms {
                sum.gradient[i] -= weight / relief * size * a;
                terms.iter().for_each(|&(j, b)| sum.information[(i, j)] += weight / relief * a * b);
            }
        }
        sum
    }
}
