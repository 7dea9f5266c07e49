//! The angle of a unit complex number, on lanes.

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

impl<S: Simd> Complexes<S> {
    /// The angle, from -π to π, of a number whose modulus is one.
    #[inline(always)]
    pub fn angle(self) -> Lanes<S> {
        // Fold into the first octant, and measure from the nearer of its edges.
        let (x, y, zero) = (self.re.abs(), self.im.abs(), self.re.constant(0.0));
        let steep = y.exceeds(x);
        let (cos, sin) = (Lanes::select(steep, y, x), Lanes::select(steep, x, y));
        let far = sin.exceeds(sin.constant(REACH));
        let s = Lanes::select(far, (sin - cos) * FRAC_1_SQRT_2, sin);

        let (square, mut even, mut odd) = (s * s, zero, zero);
        for &[a, b] in ARCSINE.as_chunks().0.iter().rev() {
            even = even.mul_add(square * square, s.constant(a));
            odd = odd.mul_add(square * square, s.constant(b));
        }
        let edge = Lanes::select(far, s.constant(FRAC_PI_4), zero);
        let angle = odd.mul_add(square, even).mul_add(s, edge);
        let angle = Lanes::select(steep, s.constant(FRAC_PI_2) - angle, angle);
        let angle = Lanes::select(zero.exceeds(self.re), s.constant(PI) - angle, angle);
        Lanes::select(zero.exceeds(self.im), -angle, angle)
    }
}
