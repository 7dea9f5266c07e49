//! The orthonormal basis of tangent vector fields, and its kernels.
//!
//! For each degree k ≥ 1 and order m from -k to k, let Y be the real orthonormal harmonic
//! `q(z) Re (x + iy)^m` for m ≥ 0, or `q(z) Im (x + iy)^|m|` for m < 0, where q(1) > 0. It gives the
//! *divergent* field `∇Y / √(k(k+1))` and its quarter turn, the *rotational* field
//! `p × ∇Y / √(k(k+1))`. [`Mode::index`] gives their order in a vector of coefficients.
//!
//! Everything is a polynomial in x, y and z, so the poles are ordinary points.

// Within the crate:
//
// | Need                                  | Call                                                  |
// |---------------------------------------|-------------------------------------------------------|
// | a field of any degree                 | `Field::build`, `Field::times`; both build its table  |
// | its values and derivatives, on slices | `Field::evaluate`, `Field::linearize`                 |
// | the same, within a kernel             | `Evaluable::values`, `Evaluable::linear`              |
// | a scalar series at scattered places   | `Series`                                              |
// | either on rings, without a table      | `synthesize_field`, `synthesize_series`, `Longitudes` |
// | coefficients from a global grid       | `analyse_field`, `Latitudes`                          |
// | coefficients from a costly function   | `SampleGrid`, `Degrees`                               |
// | proved bounds on V, sym ∇V and ∇V     | `Bounds::at_level`, `Bounds::work`                    |
// | an order of points that suits a table | `Tour`                                                |
// | a solver's trial field, to degree 128 | `Field::fold`, `Field::scaled`                        |

mod ambient;
mod basis;
mod bounds;
mod degrees;
mod evaluable;
mod expansion;
mod field;
mod flatten;
mod gram;
mod height;
mod legendre;
mod moments;
mod pairs;
mod projection;
mod rings;
mod scatter;
mod series;
mod spread;
mod table;
mod tour;
mod transform;

pub(crate) use ambient::Ambient;
pub(crate) use basis::degree_of;
pub use basis::{Family, Mode, basis_size, modes};
pub(crate) use bounds::{Bounds, by_degree};
pub(crate) use degrees::{DECAY, Degrees};
pub(crate) use evaluable::{Evaluable, Linear};
pub use field::Field;
pub(crate) use gram::{Form, add_gram};
pub(crate) use height::times_height;
pub(crate) use moments::Moments;
pub(crate) use pairs::{ModeSpectrum, PairKernel};
pub(crate) use projection::{project_tensors, project_vectors};
pub(crate) use series::Series;
pub(crate) use spread::CovarianceField;
pub(crate) use table::GRIDDED_DEGREE;
pub(crate) use tour::Tour;
pub(crate) use transform::{
    Latitudes, Longitudes, SampleGrid, analyse_field, synthesize_field, synthesize_series,
};

/// Covers the memory of a field, with its direct sum. A table checks for its own.
pub(crate) const BYTES_PER_COEFFICIENT: usize = 64;

/// The memory that a field of this degree is read from, beside its coefficients.
pub(crate) fn table_bytes(degree: usize) -> usize {
    match degree {
        ..GRIDDED_DEGREE => BYTES_PER_COEFFICIENT * basis_size(degree),
        _ => table::Table::bytes(degree),
    }
}

/// Rough nanoseconds to evaluate a field of this degree at one point.
pub(crate) fn cost(degree: usize) -> f64 {
    direct_cost(degree.min(GRIDDED_DEGREE))
}

/// The same for a sum over every harmonic, as in a trial field or a projection.
pub(crate) fn direct_cost(degree: usize) -> f64 {
    12.0 + 0.3 * legendre::triangle_size(degree) as f64
}

#[cfg(test)]
mod tests;
