//! The basis on circles of latitude, where it separates into a profile and a wave.
//!
//! Write a tangent vector as the complex number `south + i east`, so that a quarter turn is a
//! product with i. On the circle of colatitude θ, the divergent fields of degree k and orders ±m are
//!
//! ```text
//! f cos mφ - i g sin mφ      and      f sin mφ + i g cos mφ,
//! ```
//!
//! and the rotational ones are i times these. The shear and the divergence of the fields have the
//! same form, with other profiles f and g. If P(θ) is the potential's profile and K = k(k + 1):
//!
//! | quantity   | f                                | g                        |
//! |------------|----------------------------------|--------------------------|
//! | value      | P′                               | m P / sin θ              |
//! | shear      | (m²/sin²θ - K/2) P - P′ cot θ    | m (P′ - P cot θ) / sin θ |
//! | divergence | -K P                             | 0                        |

use super::legendre::{Legendre, order_span, raising, triangle_size};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Profiled {
    Value,
    /// The number a + ib, where the traceless part of sym ∇B has the rows (a, b) and (b, -a).
    Shear,
    /// Rotational fields have none.
    Divergence,
}

/// The profiles (f, g) of every degree and order, on circles that avoid the poles.
pub(super) struct ProfileTable {
    degree: usize,
    rings: usize,
    values: Vec<[f64; 2]>,
}

impl ProfileTable {
    pub fn new(quantity: Profiled, degree: usize, heights: &[f64]) -> Self {
        let (legendre, rings) = (Legendre::get(), heights.len());
        let mut values = vec![[0.0; 2]; triangle_size(degree) * rings];
        for (ring, &z) in heights.iter().enumerate() {
            let sin = (1.0 - z * z).sqrt();
            let cot = z / sin;
            for m in 0..=degree {
                let (order, power) = (m as f64, sin.powi(m as i32));
                let raised = std::iter::once(0.0).chain(legendre.values(degree, m + 1, z));
                let polynomials = (m..).zip(legendre.values(degree, m, z).zip(raised));
                for (k, (q, raised)) in polynomials.filter(|term| term.0 > 0) {
                    let eigenvalue = (k * (k + 1)) as f64;
                    let size = power * (if m == 0 { 1.0 } else { 2.0 } / eigenvalue).sqrt();
                    let p = size * q;
                    let slope = order * cot * p - size * sin * raising(k, m) * raised;
                    let term = order_span(degree, m).start + k - m;
                    values[term * rings + ring] = match quantity {
                        Profiled::Value => [slope, order * p / sin],
                        Profiled::Shear => [
                            ((order / sin).powi(2) - eigenvalue / 2.0) * p - slope * cot,
                            order * (slope - p * cot) / sin,
                        ],
                        Profiled::Divergence => [-eigenvalue * p, 0.0],
                    };
                }
            }
        }
        Self { degree, rings, values }
    }

    /// The profiles of one degree and order, on each circle.
    pub fn of(&self, k: usize, m: usize) -> &[[f64; 2]] {
        let term = order_span(self.degree, m).start + k - m;
        &self.values[term * self.rings..][..self.rings]
    }
}
