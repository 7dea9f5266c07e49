//! The order of the basis, and the link from its coefficients to a polynomial in space.
//!
//! Extend each harmonic into space as a homogeneous harmonic polynomial. The field with potentials
//! F and G is then the tangent part of `W = ∇F + p × ∇G`, and each Cartesian component of W is
//! again a short sum of harmonics Z_km. With ∂± = ∂x ± i∂y, Λ = p × ∇ and n² = (2k+1)/(2k-1):
//!
//! ```text
//! ∂+ Z_km = -n √((k-m)(k-m-1)) Z_k-1,m+1      Λ+ Z_km = -i √((k-m)(k+m+1)) Z_k,m+1
//! ∂- Z_km =  n √((k+m)(k+m-1)) Z_k-1,m-1      Λ- Z_km = -i √((k+m)(k-m+1)) Z_k,m-1
//! ∂z Z_km =  n √((k-m)(k+m))   Z_k-1,m        Λz Z_km =  i m Z_km
//! ```
//!
//! [`for_each_link`] lists that sparse linear map once. Read forwards it folds coefficients into
//! an expansion; read backwards it turns sums over points into inner products with the basis.

use std::f64::consts::SQRT_2;

use nalgebra::Complex;

use super::legendre::{Legendre, order_span};

/// The two families of basis fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    /// Gradients of harmonics, which have no curl.
    Divergent,
    /// Their quarter turns, which have no divergence.
    Rotational,
}

/// One field of the basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode {
    /// The degree k, from 1.
    pub degree: usize,
    /// The family.
    pub family: Family,
    /// The order m, from -k to k. Negative orders vary as the sine of the longitude.
    pub order: isize,
}

impl Mode {
    /// Its place among the coefficients: by degree, then by family, then by order. So the basis of
    /// a lower degree is a prefix of that of a higher one.
    #[inline]
    pub fn index(self) -> usize {
        let k = self.degree;
        let start = basis_size(k - 1) + self.family as usize * (2 * k + 1);
        (start + k).wrapping_add_signed(self.order)
    }

    /// k(k + 1), the eigenvalue of minus the Laplacian.
    pub fn eigenvalue(self) -> f64 {
        (self.degree * (self.degree + 1)) as f64
    }

    /// ∫ ‖sym ∇B‖², which is zero only for the three rigid rotations.
    pub(crate) fn strain_energy(self) -> f64 {
        match self.family {
            Family::Divergent => self.eigenvalue() - 1.0,
            Family::Rotational => self.eigenvalue() / 2.0 - 1.0,
        }
    }

    /// The second-order roughness of a step along εB, over ε², as ε goes to zero.
    pub(crate) fn bending_energy(self) -> f64 {
        let eigenvalue = self.eigenvalue();
        match self.family {
            Family::Divergent => eigenvalue * (eigenvalue - 3.0) + 6.0,
            Family::Rotational => (eigenvalue - 2.0) * (eigenvalue - 3.0),
        }
    }
}

/// The number of fields up to a degree: 2 (degree + 1)² - 2.
#[inline]
pub const fn basis_size(degree: usize) -> usize {
    2 * degree * (degree + 2)
}

/// The degree whose basis has this many fields, if there is one.
pub(crate) fn degree_of(size: usize) -> Option<usize> {
    let degree = (size / 2 + 1).isqrt() - 1;
    (basis_size(degree) == size).then_some(degree)
}

/// The fields up to a degree, in the order of their coefficients.
pub fn modes(degree: usize) -> impl Iterator<Item = Mode> {
    (1..=degree).flat_map(|degree| {
        let orders = -(degree as isize)..=degree as isize;
        [Family::Divergent, Family::Rotational]
            .into_iter()
            .flat_map(move |family| orders.clone().map(move |order| Mode { degree, family, order }))
    })
}

/// Calls `visit(coefficient, term, axis, weight)` for each way in which a coefficient adds to a
/// Cartesian component of a term of W.
#[inline]
pub(super) fn for_each_link(
    degree: usize,
    mut visit: impl FnMut(usize, usize, usize, Complex<f64>),
) {
    let (legendre, i) = (Legendre::get(), Complex::<f64>::i());
    let root = |a: usize, b: usize| legendre.root(a) * legendre.root(b);
    for k in 1..=degree {
        let (norm, n) =
            (root(k, k + 1).recip(), legendre.root(2 * k + 1) / legendre.root(2 * k - 1));
        for order in -(k as isize)..=k as isize {
            // The potential is Re(c Z_km).
            let m = order.unsigned_abs();
            let size = if m == 0 { norm } else { norm * SQRT_2 };
            let c = if order < 0 { -i * size } else { size.into() };
            let gradient = [
                -root(k - m, (k - m).saturating_sub(1)),
                root(k + m, k + m - 1),
                root(k - m, k + m),
            ];
            let turn = [-root(k - m, k + m + 1), -root(k + m, k - m + 1), m as f64];
            for (family, to, [up, down, level]) in [
                (Family::Divergent, k - 1, gradient.map(|factor| c * (n * factor))),
                (Family::Rotational, k, turn.map(|factor| i * c * factor)),
            ] {
                let index = Mode { degree: k, family, order }.index();
                for_each_planar(legendre, degree, (to, m), [up, down], |term, [x, y]| {
                    visit(index, term, 0, x);
                    visit(index, term, 1, y);
                });
                if m <= to {
                    let term = order_span(degree, m).start + to - m;
                    visit(index, term, 2, level * legendre.scale(to, m));
                }
            }
        }
    }
}

/// For an operator whose x + iy and x - iy parts give `up Z_k,m+1` and `down Z_k,m-1`, calls
/// `visit(term, weights)` with what it adds to the x and y components.
#[inline(always)]
pub(super) fn for_each_planar(
    legendre: &Legendre,
    degree: usize,
    (k, m): (usize, usize),
    [up, down]: [Complex<f64>; 2],
    mut visit: impl FnMut(usize, [Complex<f64>; 2]),
) {
    let term = |order: usize| order_span(degree, order).start + k - order;
    if m < k {
        // At order 0, lowering gives the conjugate of raising, and so doubles its real part.
        let w = if m == 0 { up } else { up / 2.0 } * legendre.scale(k, m + 1);
        visit(term(m + 1), [w, Complex::new(w.im, -w.re)]);
    }
    if (1..=k + 1).contains(&m) {
        let w = down / 2.0 * legendre.scale(k, m - 1);
        visit(term(m - 1), [w, Complex::new(-w.im, w.re)]);
    }
}
