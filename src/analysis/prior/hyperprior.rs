//! What is believed of the settings before the data are seen.
//!
//! It is a penalty on differences of their logarithms from scale to scale (Eilers and Marx, 1996), and
//! stands in for a discrete choice of lengths. It acts on shifts from the first guesses, which are
//! powers of the length.

use nalgebra::DVector;

use super::multiscale::{Curve, Parameter};
use crate::gp::likelihood::Unknown;
use crate::numerics::newton::Quadratic;

/// The weight of the penalty on second differences of a log variance, and on first differences of
/// the ratio of the two. Those of a range are stiffer, and keep it near a power of the length.
const VARIANCE_STIFFNESS: f64 = 2.0;
const RANGE_STIFFNESS: f64 = 20.0;

/// The precision with which a logarithm is held to its first guess. It only matters for a parameter
/// that the data say nothing about.
const VARIANCE_PULL: f64 = 0.01;
const NOISE_PULL: f64 = 0.05;

/// The same for the step in a log range from one scale to the next. It leaves a power of the length
/// free to move by about 0.7.
const POWER_PULL: f64 = 4.0;

/// The precision that holds the two parts of a wind to variances within a factor of about two.
const LIKENESS: f64 = 2.0;

/// A smooth wind's spectrum ends in a cliff. So a variance's second difference is penalised as a square
/// only up to about this, and beyond it as a logarithm, if it bends down.
const CLIFF: f64 = 1.0;

/// The precision with which a logarithm is held to its value in an earlier analysis. That outweighs a
/// few reports, and yields to a few dozen.
const MEMORY: f64 = 0.25;

/// The first guess of a set's noise, over the variance of the field.
pub(in crate::analysis) const NOISE_SHARE: f64 = 0.1;

/// Few data cannot tell noise from eddies that are shorter than their spacing, and by chance may then
/// say that there is no noise. So its prior falls to 0 as this power of its share of the variance (Chung
/// and others, 2013).
const NOISE_POWER: f64 = 1.5;

/// A sum of shifts that should be small.
struct Difference {
    /// Each is the index of an unknown, and its factor.
    terms: Vec<(usize, f64)>,
    weight: f64,
    allows_cliff: bool,
}

pub(in crate::analysis) struct Hyperprior {
    differences: Vec<Difference>,
    /// The index of each unknown noise whose prior falls to 0, and the power with which it does.
    noises: Vec<(usize, f64)>,
    /// The index of each unknown that has an earlier value, and its shift there.
    earlier: Vec<(usize, f64)>,
}

impl Hyperprior {
    /// `has_like_parts` holds the variances of a wind's two parts near each other.
    pub fn new(unknowns: &[Unknown<Parameter>], scales: usize, has_like_parts: bool) -> Self {
        let place = |&(curve, scale, factor): &(Curve, usize, f64)| {
            let wanted = Unknown::Covariance(Parameter { curve, scale });
            Some((unknowns.iter().position(|&unknown| unknown == wanted)?, factor))
        };
        let mut differences = Vec::new();
        for (index, unknown) in unknowns.iter().enumerate() {
            let Unknown::Covariance(Parameter { curve, scale: j }) = *unknown else {
                let terms = vec![(index, 1.0)];
                differences.push(Difference { terms, weight: NOISE_PULL, allows_cliff: false });
                continue;
            };
            let mut add = |weight: f64, allows_cliff: bool, terms: &[(Curve, usize, f64)]| {
                let terms = terms.iter().map(place).collect::<Option<_>>();
                differences.extend(terms.map(|terms| Difference { terms, weight, allows_cliff }));
            };
            // At the longest scales these name no unknown, and so their differences are left out.
            let [longer, longest] = [1, 2].map(|back| j.wrapping_sub(back));
            let bend = [(curve, longest, 1.0), (curve, longer, -2.0), (curve, j, 1.0)];
            let step = [(curve, longer, 1.0), (curve, j, -1.0)];
            add(VARIANCE_PULL, false, &[(curve, j, 1.0)]);
            if let Curve::Range { .. } = curve {
                add(RANGE_STIFFNESS, false, &bend);
                add(POWER_PULL / scales as f64, false, &step);
                continue;
            }
            add(VARIANCE_STIFFNESS, true, &bend);
            if curve == (Curve::Variance { part: 0 }) {
                let other = Curve::Variance { part: 1 };
                let ratio_step = [step[0], step[1], (other, longer, -1.0), (other, j, 1.0)];
                add(VARIANCE_STIFFNESS, false, &ratio_step);
                let likeness = if has_like_parts { LIKENESS / scales as f64 } else { 0.0 };
                add(likeness, false, &[(curve, j, 1.0), (other, j, -1.0)]);
            }
        }
        Self { differences, noises: Vec::new(), earlier: Vec::new() }
    }

    /// Keeps an unknown noise away from 0, as far as it is not measured.
    pub fn keep_from_zero(&mut self, index: usize, unmeasured: f64) {
        self.noises.push((index, NOISE_POWER * unmeasured));
    }

    /// Holds an unknown loosely to the shift that it had in an earlier analysis.
    pub fn recall(&mut self, index: usize, shift: f64) {
        self.earlier.push((index, shift));
    }

    /// Its logarithm. Past a cliff the curvature is that of reweighted least squares, which is positive.
    pub fn at(&self, shifts: &DVector<f64>) -> Quadratic {
        let mut sum = Quadratic::zero(shifts.len());
        for Difference { terms, weight, allows_cliff } in &self.differences {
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
        for &(i, earlier) in &self.earlier {
            sum.value -= MEMORY * (shifts[i] - earlier).powi(2) / 2.0;
            sum.gradient[i] -= MEMORY * (shifts[i] - earlier);
            sum.information[(i, i)] += MEMORY;
        }
        for &(i, power) in &self.noises {
            let share = 1.0 / (1.0 + (-shifts[i]).exp() / NOISE_SHARE);
            sum.value += power * share.ln();
            sum.gradient[i] += power * (1.0 - share);
            sum.information[(i, i)] += power * share * (1.0 - share);
        }
        sum
    }
}
