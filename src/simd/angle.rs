//! The angle of a unit complex number, and the number with an angle, on lanes.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, PI};

use pulp::Simd;

use super::{Complexes, Lanes};

/// The series of asin(s) / s in s². Up to sin(π/8), the first term left out adds 4e-18.
const ARCSINE: [f64; 18] = {
    let mut terms = [1.0; 18];
    let mut j = 1;
    while j < terms.len() {
        terms[j] = terms[j - 1] * ((2 * j - 1) * (2 * j - 1)) as f64 / (2 * j * (2 * j + 1)) as f64;
        j += 1;
    }
    terms
};

/// sin(π/8).
const REACH: f64 = 0.382_683_432_365_089_8;

/// The angles, from -π to π, of `U` groups of numbers whose modulus is one. The groups take each
/// step in turn, so that their long chains of dependent operations overlap.
#[inline(always)]
pub(crate) fn angles<S: Simd, const U: usize>(numbers: [Complexes<S>; U]) -> [Lanes<S>; U] {
    // Fold into the first octant, and measure from the nearer of its edges.
    let zero = numbers[0].re.constant(0.0);
    let (mut sines, mut edges) = ([zero; U], [zero; U]);
    for u in 0..U {
        let (x, y) = (numbers[u].re.abs(), numbers[u].im.abs());
        let (cos, sin) = (x.max(y), x.min(y));
        let far = sin.exceeds(zero.constant(REACH));
        sines[u] = Lanes::select(far, (sin - cos) * FRAC_1_SQRT_2, sin);
        edges[u] = Lanes::select(far, zero.constant(FRAC_PI_4), zero);
    }
    let mut sums = [[zero; 2]; U];
    for &[a, b] in ARCSINE.as_chunks().0.iter().rev() {
        for ([even, odd], &s) in sums.iter_mut().zip(&sines) {
            *even = even.mul_add((s * s) * (s * s), s.constant(a));
            *odd = odd.mul_add((s * s) * (s * s), s.constant(b));
        }
    }
    let mut angles = [zero; U];
    for u in 0..U {
        let (Complexes { re, im }, [even, odd], s) = (numbers[u], sums[u], sines[u]);
        let angle = odd.mul_add(s * s, even).mul_add(s, edges[u]);
        let angle = Lanes::select(im.abs().exceeds(re.abs()), s.constant(FRAC_PI_2) - angle, angle);
        let angle = Lanes::select(zero.exceeds(re), s.constant(PI) - angle, angle);
        angles[u] = Lanes::select(zero.exceeds(im), -angle, angle);
    }
    angles
}

/// exp(iφ) for angles from -π to π, to a few roundings. It is the fourth power of a series in φ/4, whose
/// first term left out is 2e-18.
#[inline(always)]
pub(crate) fn unit_numbers<S: Simd>(angles: Lanes<S>) -> Complexes<S> {
    let (quarter, one) = (angles * 0.25, angles.constant(1.0));
    let (square, mut cos, mut sin) = (quarter * quarter, one, one);
    for n in [16.0, 14.0, 12.0, 10.0, 8.0, 6.0, 4.0, 2.0] {
        cos = (square * (1.0 / (n * (n - 1.0)))).neg_mul_add(cos, one);
        sin = (square * (1.0 / (n * (n + 1.0)))).neg_mul_add(sin, one);
    }
    let root = Complexes { re: cos, im: sin * quarter };
    (root * root) * (root * root)
}
