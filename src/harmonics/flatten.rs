//! Taking nearly all of the z component out of a field's polynomial, which saves a third of the work
//! of evaluating it.
//!
//! Only the tangent part of W matters, so any multiple `s p` of the normal may be taken away.
//! Dividing the z component by z gives `W_z = z s + Re Σ r_m ζ^m`. With that s, all that is left of
//! the z component is one term for each order, and the other two keep their degree, because
//!
//! ```text
//! ζ Z_km = √((k+m+1)(k+m+2)) a Z_k+1,m+1 - √((k-m)(k-m-1)) b Z_k-1,m+1,     a⁻² = (2k+1)(2k+3),
//! ζ̄ Z_km = √((k+m)(k+m-1)) b Z_k-1,m-1 - √((k-m+1)(k-m+2)) a Z_k+1,m-1,     b⁻² = (2k-1)(2k+1).
//! ```

use nalgebra::Complex;

use super::basis::for_each_planar;
use super::expansion::TermPair;
use super::legendre::{Legendre, order_span};

/// The terms of the x and y components of `W - s p`, and the r_m.
pub(super) fn flatten(
    degree: usize,
    terms: &[[Complex<f64>; 3]],
) -> (Vec<TermPair>, Vec<Complex<f64>>) {
    let legendre = Legendre::get();
    let root = |a: usize, b: usize| legendre.root(a) * legendre.root(b);
    let mut planar: Vec<TermPair> = terms.iter().map(|&[x, y, _]| [x, y]).collect();
    let mut remainders = Vec::with_capacity(degree + 1);
    for m in 0..=degree {
        // Since z t_k = (t_k+1 + t_k-1) / α_k+1, the quotient's terms are α_k+1 u_k, where
        // w_k+1 = u_k + u_k+2.
        let vertical = &terms[order_span(degree, m)];
        let (mut u, mut above) = (Complex::default(), Complex::default());
        for k in (m..degree).rev() {
            (u, above) = (vertical[k + 1 - m][2] - above, u);
            // At order 0 only the real part is a function.
            let s = if m == 0 { u.re.into() } else { u }
                * (legendre.alphas(m)[k - m] / legendre.scale(k, m));
            let mut subtract = |term: usize, [x, y]: TermPair| {
                planar[term][0] -= x;
                planar[term][1] -= y;
            };
            let a = s / root(2 * k + 1, 2 * k + 3);
            let higher = [a * root(k + m + 1, k + m + 2), a * -root(k - m + 1, k - m + 2)];
            for_each_planar(legendre, degree, (k + 1, m), higher, &mut subtract);
            if k > 0 {
                let b = s / root(2 * k + 1, 2 * k - 1);
                let lower =
                    [b * -root(k - m, (k - m).saturating_sub(1)), b * root(k + m, k + m - 1)];
                for_each_planar(legendre, degree, (k - 1, m), lower, &mut subtract);
            }
        }
        remainders.push(vertical[0][2] - above);
    }
    (planar, remainders)
}
