//! The window with which a table is interpolated: Kaiser and Bessel's, `I₀(β √(1 - x²))`.
//!
//! A place lies in a cell between two nodes, at t from -1 to 1. The weight of each node around it is
//! a polynomial in t, and nodes that mirror each other share their even and odd parts.

use std::sync::OnceLock;

use pulp::Simd;

use crate::simd::Lanes;

/// The nodes that the window covers, along each axis.
pub(super) const TAPS: usize = 16;

/// The least ratio of a table's nodes to the fewest that would determine its waves. With
/// [`TAPS`], it leaves the shortest wave an alias of 1e-12 of its height.
pub(super) const OVERSAMPLING: f64 = 1.6;

/// The window's spectrum stops falling at the frequency β, so that is put just short of the nearest
/// alias, π TAPS (1 - 1 / (2 OVERSAMPLING)) = 34.56.
const BETA: f64 = 34.4;

/// The terms of each polynomial. The first that is left out is below 1e-15.
const TERMS: usize = 14;

/// The weight of each node, for each point of a group.
pub(super) type Weights<S> = [Lanes<S>; TAPS];

/// The polynomials of the first half of the nodes.
pub(super) struct Polynomials {
    coefficients: [[f64; TERMS]; TAPS / 2],
    /// A mirrored node has this times the polynomial at -t.
    mirror: f64,
}

impl Polynomials {
    #[inline(always)]
    pub fn at<S: Simd>(&self, t: Lanes<S>) -> Weights<S> {
        let (square, mut weights) = (t * t, [t; TAPS]);
        for (tap, c) in self.coefficients.iter().enumerate() {
            let (mut even, mut odd) = (t.constant(c[TERMS - 2]), t.constant(c[TERMS - 1]));
            for power in (0..TERMS / 2 - 1).rev() {
                even = even.mul_add(square, t.constant(c[2 * power]));
                odd = odd.mul_add(square, t.constant(c[2 * power + 1]));
            }
            weights[tap] = odd.mul_add(t, even);
            weights[TAPS - 1 - tap] = odd.neg_mul_add(t, even) * self.mirror;
        }
        weights
    }
}

pub(super) struct Window {
    /// The weights w(t), which add up to one.
    pub values: Polynomials,
    /// dw/dt.
    pub slopes: Polynomials,
    /// (w(t) - w(0)) / t.
    pub secants: Polynomials,
}

impl Window {
    pub fn get() -> &'static Self {
        static WINDOW: OnceLock<Window> = OnceLock::new();
        WINDOW.get_or_init(Self::build)
    }

    fn build() -> Self {
        let mut values: [_; TAPS / 2] = std::array::from_fn(|tap| economize(taylor(tap)));
        // Reproducing a constant exactly keeps its error from being divided by sin θ near a pole.
        let total = 2.0 * values.iter().map(|c| c[0]).sum::<f64>();
        values.as_flattened_mut().iter_mut().for_each(|c| *c /= total);
        for power in (2..TERMS).step_by(2) {
            values[TAPS / 2 - 1][power] -= values.iter().map(|c| c[power]).sum::<f64>();
        }
        let lowered = |factor: fn(usize) -> f64| {
            let lower = |c: [f64; TERMS]| {
                std::array::from_fn(|n| c.get(n + 1).map_or(0.0, |c| c * factor(n + 1)))
            };
            Polynomials { coefficients: values.map(lower), mirror: -1.0 }
        };
        Self {
            values: Polynomials { coefficients: values, mirror: 1.0 },
            slopes: lowered(|power| power as f64),
            secants: lowered(|_| 1.0),
        }
    }
}

/// The factor that makes up for the window's damping of a wave of this many radians a cell. The
/// window's spectrum is `sinh r / r`, with `r² = β² - ω²`.
pub(super) fn boost(radians: f64) -> f64 {
    let omega = radians * (TAPS / 2) as f64;
    let r = (BETA * BETA - omega * omega).sqrt();
    r / BETA * (omega * omega / (BETA + r)).exp()
}

/// The terms of the Taylor series that are above rounding.
const TAYLOR_TERMS: usize = 24;

/// The series in t of a node's weight, from `I₀(2√q) = Σ q^k / k!²`, where q is quadratic in t.
fn taylor(tap: usize) -> [f64; TAYLOR_TERMS] {
    let (x, dx) = ((TAPS - 1 - 2 * tap) as f64 / TAPS as f64, 1.0 / TAPS as f64);
    let q = [1.0 - x * x, -2.0 * x * dx, -dx * dx].map(|c| c * BETA * BETA / 4.0);
    let mut series = [0.0; TAYLOR_TERMS];
    // The terms peak at k = β/2, and are below rounding by 2β.
    for k in (1..2 * BETA as usize).rev() {
        series = std::array::from_fn(|n| {
            let product: f64 = q.iter().zip(series[..=n].iter().rev()).map(|(q, s)| q * s).sum();
            f64::from(n == 0) + product / (k * k) as f64
        });
    }
    series
}

/// Lanczos's economization: each high power is cancelled by a Chebyshev polynomial, which changes
/// the sum the least from -1 to 1.
fn economize(mut series: [f64; TAYLOR_TERMS]) -> [f64; TERMS] {
    for n in (TERMS..TAYLOR_TERMS).rev() {
        let mut term = series[n];
        for k in 1..=n / 2 {
            term *= -(((n - 2 * k + 2) * (n - 2 * k + 1)) as f64) / (4 * k * (n - k)) as f64;
            series[n - 2 * k] -= term;
        }
    }
    std::array::from_fn(|n| series[n])
}
