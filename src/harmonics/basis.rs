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

use nalgebra::Complex;

use super::legendre::{Legendre, order_span, raising};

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
pub(super) fn for_each_link(
    degree: usize,
    mut visit: impl FnMut(usize, usize, usize, Complex<f64>),
) {
    let legendre = Legendre::get();
    let i = Complex::<f64>::i();
    let root = |n: usize| (n as f64).sqrt();
    for (index, mode) in modes(degree).enumerate() {
        let (k, m) = (mode.degree, mode.order.unsigned_abs());
        // The potential is Re(c Z_km).
        let size = (if m == 0 { 1.0 } else { 2.0 } / mode.eigenvalue()).sqrt();
        let c = if mode.order < 0 { -i * size } else { size.into() };
        let (target, up, down, level) = match mode.family {
            Family::Divergent => {
                let c = c * (root(2 * k + 1) / root(2 * k - 1));
                let up = root((k - m) * (k - m).saturating_sub(1));
                (k - 1, -c * up, c * root((k + m) * (k + m - 1)), c * root((k - m) * (k + m)))
            }
            Family::Rotational => {
                let c = i * c;
                (k, -c * raising(k, m), -c * root((k + m) * (k - m + 1)), c * m as f64)
            }
        };
        let mut link = |order: usize, axis: usize, weight: Complex<f64>| {
            if order <= target {
                let term = order_span(degree, order).start + target - order;
                visit(index, term, axis, weight * legendre.scale(target, order));
            }
        };
        // At order 0, lowering gives the conjugate of raising, and so doubles its real part.
        let up = if m == 0 { up } else { up / 2.0 };
        link(m + 1, 0, up);
        link(m + 1, 1, -i * up);
        link(m, 2, level);
        if m > 0 {
            link(m - 1, 0, down / 2.0);
            link(m - 1, 1, i * down / 2.0);
        }
    }
}
