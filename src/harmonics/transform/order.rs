//! The Legendre series of the orders ±m, and their links to the coefficients.
//!
//! Let P_k(θ) exp(imφ) be the orthonormal harmonics, and A_±m the coefficients of the real ones:
//! for a field, the divergent one plus i times the rotational. The waves ±m then have the
//! amplitudes `c = (A_m ∓ i A_-m) / √2`. A scalar's profile is `Σ c_k P_k`, and a field's is
//!
//! ```text
//! Σ c_k (P_k′ ∓ m P_k / sin θ) / √(k(k+1)),     sin θ P_k′ = k ε_k+1 P_k+1 - (k+1) ε_k P_k-1,
//! ```
//!
//! where `ε_k² = (k² - m²) / (4k² - 1)`. That is a series in P_j / sin θ, which has no pole, since
//! P_j holds the factor sin^m θ. At order 0, P_k′ is -√(k(k+1)) times the P_k of order 1.
//!
//! So every profile is a power of sin θ times a series in the polynomials t_j of
//! [`legendre`](crate::harmonics::legendre).

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use nalgebra::Complex;

use crate::harmonics::basis::{Family, Mode, degree_of};

/// Whether values are numbers or tangent vectors.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::harmonics) enum SpinWeight {
    Scalar = 0,
    Vector = 1,
}

impl SpinWeight {
    /// Whether the profiles of this order change sign across a pole.
    pub fn is_odd(self, m: usize) -> bool {
        (m + self as usize) % 2 == 1
    }
}

/// A number for each of the orders m and -m. At order 0, the second is not used.
pub(super) type Pair = [Complex<f64>; 2];

/// The profiles of the orders m and -m, ring by ring.
pub(in crate::harmonics) type Profiles = [Vec<Complex<f64>>; 2];

/// The coefficients of a field or of a scalar series.
#[derive(Clone, Copy)]
pub(in crate::harmonics) struct Source<'a> {
    pub spin: SpinWeight,
    pub degree: usize,
    coefficients: &'a [f64],
}

impl<'a> Source<'a> {
    pub fn field(coefficients: &'a [f64]) -> Self {
        let degree = degree_of(coefficients.len()).expect("the coefficients fill a basis");
        Self { spin: SpinWeight::Vector, degree, coefficients }
    }

    pub fn series(coefficients: &'a [f64]) -> Self {
        let side = coefficients.len().isqrt();
        assert!(side > 0 && side * side == coefficients.len(), "the coefficients fill a series");
        Self { spin: SpinWeight::Scalar, degree: side - 1, coefficients }
    }

    fn real(self, k: usize, order: isize) -> Complex<f64> {
        let of = |family| self.coefficients[Mode { degree: k, family, order }.index()];
        match self.spin {
            SpinWeight::Scalar => self.coefficients[(k * k + k).wrapping_add_signed(order)].into(),
            SpinWeight::Vector => Complex::new(of(Family::Divergent), of(Family::Rotational)),
        }
    }

    /// The amplitudes c of one degree.
    pub fn amplitudes(self, k: usize, m: usize) -> Pair {
        if m == 0 {
            return [self.real(k, 0), Complex::default()];
        }
        let (cos, sin) = (self.real(k, m as isize), self.real(k, -(m as isize)));
        let turned = Complex::new(-sin.im, sin.re);
        [(cos - turned) * FRAC_1_SQRT_2, (cos + turned) * FRAC_1_SQRT_2]
    }
}

/// Writes a field's coefficients of one degree and the orders ±m, from their amplitudes.
pub(super) fn store_amplitudes(k: usize, m: usize, [plus, minus]: Pair, coefficients: &mut [f64]) {
    let mut store = |order: isize, value: Complex<f64>| {
        for (family, part) in [(Family::Divergent, value.re), (Family::Rotational, value.im)] {
            coefficients[Mode { degree: k, family, order }.index()] = part;
        }
    };
    if m == 0 {
        store(0, plus);
    } else {
        store(m as isize, (plus + minus) * FRAC_1_SQRT_2);
        store(-(m as isize), (plus - minus) * Complex::new(0.0, FRAC_1_SQRT_2));
    }
}

/// The polynomials in which the profiles of one order are series.
pub(super) struct Order {
    spin: SpinWeight,
    pub m: usize,
    pub degree: usize,
    /// The order of the polynomials, which is the degree of the first.
    pub lowest: usize,
    /// The power of sin θ.
    pub power: usize,
    /// For each term, the α that gives the next. The number of terms is even.
    pub alphas: Vec<f64>,
    /// s and ε for each term.
    scales: Vec<f64>,
    epsilons: Vec<f64>,
}

impl Order {
    pub fn new(spin: SpinWeight, degree: usize, m: usize) -> Self {
        let (lowest, power) = match spin {
            SpinWeight::Scalar => (m, m),
            SpinWeight::Vector => (m.max(1), m.abs_diff(1)),
        };
        let count = (degree + 2 - lowest).next_multiple_of(2);
        let epsilon = |k: f64| ((k * k - (lowest * lowest) as f64) / (4.0 * k * k - 1.0)).sqrt();
        let epsilons: Vec<_> = (0..count + 1).map(|j| epsilon((lowest + j) as f64)).collect();
        let growth: f64 = (1..=lowest).map(|k| 1.0 + 0.5 / k as f64).product();
        let mut scales = vec![(growth / (4.0 * PI)).sqrt(); count + 1];
        for j in 2..=count {
            scales[j] = scales[j - 2] * (epsilons[j - 1] / epsilons[j]);
        }
        let alphas = (1..count + 1).map(|j| scales[j - 1] / (epsilons[j] * scales[j])).collect();
        Self { spin, m, degree, lowest, power, alphas, scales, epsilons }
    }

    /// Calls `visit(term, weights)` for each term to which the amplitudes of degree k add.
    #[inline(always)]
    fn for_each_link(&self, k: usize, mut visit: impl FnMut(usize, [f64; 2])) {
        let (j, k) = (k - self.lowest, k as f64);
        let mut link = |j: usize, weights: [f64; 2]| visit(j, weights.map(|w| w * self.scales[j]));
        match (self.spin, self.m) {
            (SpinWeight::Scalar, _) => link(j, [1.0; 2]),
            (SpinWeight::Vector, 0) => link(j, [-1.0; 2]),
            (SpinWeight::Vector, m) => {
                let norm = (k * (k + 1.0)).sqrt().recip();
                if j > 0 {
                    link(j - 1, [-(k + 1.0) * self.epsilons[j] * norm; 2]);
                }
                link(j, [-(m as f64) * norm, m as f64 * norm]);
                link(j + 1, [k * self.epsilons[j + 1] * norm; 2]);
            }
        }
    }

    /// The terms of the series of both profiles.
    pub fn terms(&self, source: Source) -> Vec<Pair> {
        // The coefficients lie far apart, and a loop that only reads them overlaps its misses.
        let degrees = self.lowest..self.degree + 1;
        let amplitudes: Vec<_> = degrees.clone().map(|k| source.amplitudes(k, self.m)).collect();
        let mut terms = vec![Pair::default(); self.alphas.len()];
        for (k, [plus, minus]) in degrees.zip(amplitudes) {
            self.for_each_link(k, |j, weights| {
                terms[j] = [terms[j][0] + plus * weights[0], terms[j][1] + minus * weights[1]];
            });
        }
        terms
    }

    /// The transpose of [`Self::terms`]: the amplitudes of each degree from the lowest, given the
    /// integrals of the profiles against each polynomial.
    pub fn amplitudes(&self, integrals: &[Pair]) -> Vec<Pair> {
        let of_degree = |k| {
            let [mut plus, mut minus] = Pair::default();
            self.for_each_link(k, |j, weights| {
                plus += integrals[j][0] * weights[0];
                minus += integrals[j][1] * weights[1];
            });
            [plus, minus]
        };
        (self.lowest..self.degree + 1).map(of_degree).collect()
    }
}
