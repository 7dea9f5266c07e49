//! The orthonormal basis of tangent vector fields, and its kernels.
//!
//! For each degree k ≥ 1 and order m from -k to k, let Y be the real orthonormal harmonic
//! `q(z) Re (x + iy)^m` for m ≥ 0, or `q(z) Im (x + iy)^|m|` for m < 0, where q(1) > 0. It gives the
//! *divergent* field `∇Y / √(k(k+1))` and its quarter turn, the *rotational* field
//! `p × ∇Y / √(k(k+1))`. [`Mode::index`] gives their order in a vector of coefficients.
//!
//! Everything is a polynomial in x, y and z, so the poles are ordinary points.

mod ambient;
mod basis;
mod expansion;
mod field;
mod flatten;
mod gram;
mod legendre;
mod moments;
mod pairs;
mod projection;
mod rings;
mod scatter;
mod spread;

pub(crate) use ambient::{Ambient, Linear};
pub(crate) use basis::degree_of;
pub use basis::{Family, Mode, basis_size, modes};
pub use field::Field;
pub(crate) use gram::{Form, add_gram};
pub(crate) use moments::Moments;
pub(crate) use pairs::{PairKernel, Spectrum};
pub(crate) use projection::{project_tensors, project_vectors};
pub(crate) use spread::Spread;

/// Covers the memory of a field, with its tables, at any degree.
pub(crate) const BYTES_PER_COEFFICIENT: usize = 64;

/// Rough nanoseconds to evaluate a field of this degree at one point.
pub(crate) fn cost(degree: usize) -> f64 {
    12.0 + 0.3 * legendre::triangle_size(degree) as f64
}

#[cfg(test)]
mod tests;
