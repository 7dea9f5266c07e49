//! The window with which a table is interpolated: Kaiser and Bessel's, `I₀(β √(1 - x²))`.
//!
//! A place lies in a cell between two nodes, at t from -1 to 1. The weight of each node around it is
//! a polynomial in t, and nodes that mirror each other share their even and odd parts.

use std::f64::consts::PI;
use std::sync::OnceLock;

use pulp::Simd;

use crate::simd::Lanes;

/// The nodes that a window covers along each axis. Both fill whole registers of any width.
pub(super) const NARROW: usize = 12;
pub(super) const WIDE: usize = 16;

/// The narrow window reads 56% as many nodes, from a table 2.4 times as large. Past this degree,
/// where that table passes 20 MB, it costs more to build than it saves on a million points.
const LAST_NARROW_DEGREE: usize = 319;

/// The terms of each polynomial. The first that is left out is below 1e-14.
const TERMS: usize = 14;

/// The weight of each node, for each point of a group.
pub(super) type Weights<S, const TAPS: usize> = [Lanes<S>; TAPS];

/// The polynomials of the first half of the nodes. A mirrored node has the same one at -t, with its
/// sign changed if they are `ODD`.
pub(super) struct Polynomials<const ODD: bool>([[f64; TERMS]; WIDE / 2]);

impl<const ODD: bool> Polynomials<ODD> {
    /// The weights at `U` groups of places, which share each load of a coefficient.
    #[inline(always)]
    pub fn at<S: Simd, const TAPS: usize, const U: usize>(
        &self,
        t: [Lanes<S>; U],
    ) -> [Weights<S, TAPS>; U] {
        let (simd, mut weights) = (t[0].simd, [[t[0].constant(0.0); TAPS]; U]);
        // Two nodes at a time give the processor enough independent sums to stay busy.
        const PARTS: [(usize, usize); 4] = [(0, 0), (0, 1), (1, 0), (1, 1)];
        for (pair, polynomials) in self.0[..TAPS / 2].as_chunks::<2>().0.iter().enumerate() {
            let mut sums = [[t; 2]; 2];
            for (node, parity) in PARTS {
                sums[node][parity] = [Lanes::splat(simd, polynomials[node][TERMS - 2 + parity]); U];
            }
            for power in (0..TERMS / 2 - 1).rev() {
                for (node, parity) in PARTS {
                    let c = Lanes::splat(simd, polynomials[node][2 * power + parity]);
                    for (sum, &t) in sums[node][parity].iter_mut().zip(&t) {
                        *sum = sum.mul_add(t * t, c);
                    }
                }
            }
            for (tap, [even, odd]) in (2 * pair..).zip(sums) {
                for u in 0..U {
                    let mirrored = odd[u].neg_mul_add(t[u], even[u]);
                    weights[u][tap] = odd[u].mul_add(t[u], even[u]);
                    weights[u][TAPS - 1 - tap] = if ODD { -mirrored } else { mirrored };
                }
            }
        }
        weights
    }
}

pub(super) struct Window {
    /// [`NARROW`] or [`WIDE`].
    pub taps: usize,
    /// The least ratio of a table's nodes to the fewest that would determine its waves.
    pub oversampling: f64,
    beta: f64,
    /// The weights w(t), which add up to one.
    pub values: Polynomials<false>,
    /// dw/dt.
    pub slopes: Polynomials<true>,
    /// (w(t) - w(0)) / t.
    pub secants: Polynomials<true>,
}

impl Window {
    /// Either window leaves the shortest wave an alias of a few parts in 1e12.
    pub fn for_degree(degree: usize) -> &'static Self {
        static WINDOWS: [OnceLock<Window>; 2] = [OnceLock::new(), OnceLock::new()];
        if degree <= LAST_NARROW_DEGREE {
            WINDOWS[0].get_or_init(|| Self::new(NARROW, 2.5))
        } else {
            WINDOWS[1].get_or_init(|| Self::new(WIDE, 1.6))
        }
    }

    fn new(taps: usize, oversampling: f64) -> Self {
        // Beyond the frequency β the spectrum is a sinc, whose first zero is put on the nearest alias.
        let alias = PI * taps as f64 * (1.0 - 0.5 / oversampling);
        let beta = (alias * alias - PI * PI).sqrt();
        let mut values = [[0.0; TERMS]; WIDE / 2];
        for (tap, polynomial) in values[..taps / 2].iter_mut().enumerate() {
            let x = (taps - 1 - 2 * tap) as f64 / taps as f64;
            *polynomial = economize(taylor(beta, x, 1.0 / taps as f64));
        }
        // Reproducing a constant exactly keeps its error from being divided by sin θ near a pole.
        let total = 2.0 * values.iter().map(|c| c[0]).sum::<f64>();
        values.as_flattened_mut().iter_mut().for_each(|c| *c /= total);
        for power in (2..TERMS).step_by(2) {
            values[taps / 2 - 1][power] -= values.iter().map(|c| c[power]).sum::<f64>();
        }
        let lowered = |factor: fn(usize) -> f64| {
            let lower = |c: [f64; TERMS]| {
                std::array::from_fn(|n| c.get(n + 1).map_or(0.0, |c| c * factor(n + 1)))
            };
            Polynomials(values.map(lower))
        };
        let (slopes, secants) = (lowered(|power| power as f64), lowered(|_| 1.0));
        Self { taps, oversampling, beta, values: Polynomials(values), slopes, secants }
    }

    /// The factor that makes up for the window's damping of a wave of this many radians a cell. The
    /// window's spectrum is `sinh r / r`, with `r² = β² - ω²`.
    pub fn boost(&self, radians: f64) -> f64 {
        let (omega, beta) = (radians * (self.taps / 2) as f64, self.beta);
        let r = (beta * beta - omega * omega).sqrt();
        r / beta * (omega * omega / (beta + r)).exp()
    }
}

/// The terms of the Taylor series that are above rounding.
const TAYLOR_TERMS: usize = 24;

/// The series in t of the window at `x + t dx`, from `I₀(2√q) = Σ q^k / k!²`.
fn taylor(beta: f64, x: f64, dx: f64) -> [f64; TAYLOR_TERMS] {
    let q = [1.0 - x * x, -2.0 * x * dx, -dx * dx].map(|c| c * beta * beta / 4.0);
    let mut series = [0.0; TAYLOR_TERMS];
    // The terms peak at k = β/2, and are below rounding by 2β.
    for k in (1..2 * beta as usize).rev() {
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
