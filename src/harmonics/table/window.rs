//! The window with which a table is interpolated.
//!
//! It damps a wave of ν radians a cell as Kaiser and Bessel's does, by a factor D(ν). Its weights
//! are not samples of their window, but solve `Σ w_j exp(iν x_j) = D(ν) exp(iνx)` at Chebyshev points
//! of the band, which makes the derivatives of long waves several times as accurate.
//!
//! A place lies in a cell between two nodes, at t from -1 to 1. The weight of each node around it is
//! a polynomial in t, and nodes that mirror each other share their even and odd parts.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::OnceLock;

use nalgebra::{DMatrix, DVector};
use pulp::Simd;

use crate::simd::Lanes;

/// The nodes that a window covers along each axis. Both fill whole registers of any width.
pub(super) const NARROW: usize = 12;
pub(super) const WIDE: usize = 16;

/// The narrow window reads 56% as many nodes, from a table three times as large. Past this degree,
/// where that table passes 25 MB, building it costs about what it saves on a million points.
const LAST_NARROW_DEGREE: usize = 319;

/// The terms of each polynomial. They must follow only exp(iνt/2), which they do to 2e-12 for the
/// shortest wave, and far better for the others.
const fn terms(taps: usize) -> usize {
    taps / 2 + 4
}

/// The weight of each node, for each point of a group.
pub(super) type Weights<S, const TAPS: usize> = [Lanes<S>; TAPS];

/// The polynomials of the first half of the nodes. A mirrored node has the same one at -t, with its
/// sign changed if they are `ODD`.
pub(super) struct Polynomials<const ODD: bool>([Taylor; WIDE / 2]);

impl<const ODD: bool> Polynomials<ODD> {
    /// The weights at `U` groups of places, which share each load of a coefficient.
    #[inline(always)]
    pub fn at<S: Simd, const TAPS: usize, const U: usize>(
        &self,
        t: [Lanes<S>; U],
    ) -> [Weights<S, TAPS>; U] {
        // Written out, the pairs are seen to fill every weight. A loop would keep this first filling.
        let mut weights = [[t[0]; TAPS]; U];
        self.fill_pair(0, t, &mut weights);
        self.fill_pair(1, t, &mut weights);
        self.fill_pair(2, t, &mut weights);
        if TAPS == WIDE {
            self.fill_pair(3, t, &mut weights);
        }
        weights
    }

    /// The weights of two nodes and their mirror images. Two give the processor enough independent
    /// sums to stay busy.
    #[inline(always)]
    fn fill_pair<S: Simd, const TAPS: usize, const U: usize>(
        &self,
        pair: usize,
        t: [Lanes<S>; U],
        weights: &mut [Weights<S, TAPS>; U],
    ) {
        const PARTS: [(usize, usize); 4] = [(0, 0), (0, 1), (1, 0), (1, 1)];

        let coefficient = |node: usize, power: usize| self.0[2 * pair + node][power];
        let mut sums = [[t; 2]; 2];
        for (node, parity) in PARTS {
            sums[node][parity] = [t[0].constant(coefficient(node, terms(TAPS) - 2 + parity)); U];
        }
        for power in (0..terms(TAPS) / 2 - 1).rev() {
            for (node, parity) in PARTS {
                let c = t[0].constant(coefficient(node, 2 * power + parity));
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
    /// Each β is the one that errs least. The worst wave of the narrow window is then wrong by 3e-12
    /// of its height and 5e-12 of its slope, and that of the wide one by less.
    pub fn for_degree(degree: usize) -> &'static Self {
        static WINDOWS: [OnceLock<Window>; 2] = [OnceLock::new(), OnceLock::new()];
        if degree <= LAST_NARROW_DEGREE {
            WINDOWS[0].get_or_init(|| Self::new(NARROW, 2.75, 28.87))
        } else {
            WINDOWS[1].get_or_init(|| Self::new(WIDE, 1.6, 34.35))
        }
    }

    fn new(taps: usize, oversampling: f64, beta: f64) -> Self {
        let mut series = [[0.0; TAYLOR_TERMS]; WIDE / 2];
        for parity in 0..2 {
            // The even powers of t match the real part of the wave, and the odd ones the rest.
            let (part, waves) =
                ([f64::cos, f64::sin][parity], waves(taps / 2, PI / oversampling, parity));
            let node = |tap: usize| tap as f64 - (taps - 1) as f64 / 2.0;
            let matrix =
                DMatrix::from_fn(taps / 2, taps / 2, |i, tap| 2.0 * part(waves[i] * node(tap)))
                    .lu();
            let mut term = waves.map(|nu| (nu / 2.0).powi(parity as i32) / boost(taps, beta, nu));
            for power in (parity..TAYLOR_TERMS).step_by(2) {
                let solution = matrix.solve(&term).expect("the waves are distinct");
                series.iter_mut().zip(&solution).for_each(|(series, c)| series[power] = *c);
                let divisor = (4 * (power + 1) * (power + 2)) as f64;
                term.zip_apply(&waves, |term, nu| *term *= -nu * nu / divisor);
            }
        }
        let values = series.map(|series| economize(series, terms(taps)));
        let lowered = |factor: fn(usize) -> f64| {
            let lower = |c: Taylor| from_fn(|n| c.get(n + 1).map_or(0.0, |c| c * factor(n + 1)));
            Polynomials(series.map(|series| economize(lower(series), terms(taps))))
        };
        let (slopes, secants) = (lowered(|power| power as f64), lowered(|_| 1.0));
        Self { taps, oversampling, beta, values: Polynomials(values), slopes, secants }
    }

    /// The factor that makes up for the damping of a wave of this many radians a cell.
    pub fn boost(&self, radians: f64) -> f64 {
        boost(self.taps, self.beta, radians)
    }
}

/// 1 / D. The spectrum of Kaiser and Bessel's window is `sinh r / r`, with `r² = β² - ω²`.
fn boost(taps: usize, beta: f64, radians: f64) -> f64 {
    let omega = radians * (taps / 2) as f64;
    let r = (beta * beta - omega * omega).sqrt();
    r / beta * (omega * omega / (beta + r)).exp()
}

/// The frequencies up to `band` that are matched exactly. Each part of the error is a polynomial in
/// sin(ν/2), so they are Chebyshev points in that. Those of the even part include zero: matching a
/// constant exactly keeps its error from being divided by sin θ near a pole.
fn waves(count: usize, band: f64, parity: usize) -> DVector<f64> {
    let n = count as f64;
    let point = |k: f64| match parity {
        0 => {
            (k * PI / (2.0 * n - 1.0)).sin() / (FRAC_PI_2 / (2.0 * n - 1.0)).cos()
                * (PI / (4.0 * n)).cos()
        }
        _ => ((k + 0.5) * FRAC_PI_2 / n).sin(),
    };
    DVector::from_fn(count, |k, _| 2.0 * ((band / 2.0).sin() * point(k as f64)).asin())
}

/// The terms of the weights' Taylor series in t that are above rounding.
const TAYLOR_TERMS: usize = 20;

type Taylor = [f64; TAYLOR_TERMS];

/// Lanczos's economization: each high power is cancelled by a Chebyshev polynomial, which changes
/// the sum the least from -1 to 1.
fn economize(mut series: Taylor, terms: usize) -> Taylor {
    for n in (terms..TAYLOR_TERMS).rev() {
        let mut term = std::mem::take(&mut series[n]);
        for k in 1..=n / 2 {
            term *= -(((n - 2 * k + 2) * (n - 2 * k + 1)) as f64) / (4 * k * (n - k)) as f64;
            series[n - 2 * k] -= term;
        }
    }
    series
}
