//! Warps from their parameters.

use nalgebra::Matrix3;

use super::library::spherewarp_status;
use super::pointers::{borrow, give_handle, slice};
use super::warp::spherewarp_warp;
use crate::error::{Error, Result, Status};
use crate::harmonics::Field;
use crate::simulate::random_warp;
use crate::sphere::Place;
use crate::warp::{Mobius, Orthogonal, Stage, Warp};

unsafe fn give_warp(
    out: *mut *mut spherewarp_warp,
    make: impl FnOnce() -> Result<Warp>,
) -> spherewarp_status {
    give_handle(out, || make().map(spherewarp_warp))
}

unsafe fn matrix_of(matrix: *const f64) -> Result<Matrix3<f64>> {
    slice(matrix, 9, "matrix").map(Matrix3::from_row_slice)
}

/// Makes the rotation by an angle about a pole, anticlockwise as seen from above the pole. An angle
/// of 0 gives the identity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_from_rotation(
    pole_lon: f64,
    pole_lat: f64,
    angle: f64,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_warp(out, || {
        let pole = Place::new(pole_lon, pole_lat)
            .map_err(|error| Error::new(Status::InvalidArgument, format!("the pole: {error}")))?;
        Ok(Stage::Orthogonal(Orthogonal::about(pole.point(), angle)?).into())
    })
}

/// Makes the rotation or reflection x -> O x, from 9 numbers. A matrix for which O'O is within 2e-3
/// of the identity is made exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_from_orthogonal(
    matrix: *const f64,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_warp(out, || Warp::orthogonal(matrix_of(matrix)?))
}

/// Makes the projective map x -> A x / |A x|, from 9 numbers. A matrix that is singular, or has a
/// condition number over 1e8, is SPHEREWARP_ERROR_NOT_INVERTIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_from_projective(
    matrix: *const f64,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_warp(out, || Warp::projective(matrix_of(matrix)?))
}

/// Makes the Mobius map w -> (a w + b) / (c w + d), for w = (x + iy) / (1 - z), from 8 numbers: the
/// real and imaginary parts of a, b, c and d in turn. It is exact at the north pole. A matrix that
/// is singular, or has a condition number over 1e8, is SPHEREWARP_ERROR_NOT_INVERTIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_from_mobius(
    matrix: *const f64,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_warp(out, || Warp::mobius(Mobius::matrix_from_parts(borrow(matrix.cast(), "matrix")?)))
}

/// Makes the twist that turns the circle at height z eastwards by rate * z radians. The rate is from
/// -1e6 to 1e6.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_from_twist(
    rate: f64,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_warp(out, || Warp::twist(rate))
}

/// Makes one step p -> exp_p(V(p)) along a field V, from count = 2 (degree + 1)^2 - 2 coefficients.
/// The degree is from 1 to SPHEREWARP_MAX_FIELD_DEGREE. A step that cannot be proved not to fold the
/// sphere is SPHEREWARP_ERROR_NOT_INVERTIBLE.
///
/// For each degree k from 1 come the 2k + 1 divergent fields grad Y / sqrt(k (k + 1)), and then the
/// 2k + 1 rotational fields p x grad Y / sqrt(k (k + 1)), each for the orders m from -k to k. Y is
/// the real orthonormal harmonic with no Condon-Shortley sign, which varies as sin(|m| lon) for
/// m < 0 and as cos(m lon) otherwise. So (k, m) has index 2 k^2 - 2 + k + m, or 2k + 1 more.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_from_field(
    degree: u32,
    coefficients: *const f64,
    count: usize,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_warp(out, || Warp::field(Field::new(degree, slice(coefficients, count, "coefficients")?)?))
}

/// Makes a composition of random steps, whose coefficients are independent and normal with mean 0
/// and a standard deviation. A step that is too large to certify is taken in equal parts; one that
/// needs more than 64 is SPHEREWARP_ERROR_NOT_INVERTIBLE. No steps give the identity. It cannot
/// be cancelled, and a large step of degree 64 takes about a tenth of a second to certify.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_from_random(
    degree: u32,
    steps: u32,
    deviation: f64,
    seed: u64,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_warp(out, || random_warp(degree, steps as usize, deviation, seed))
}
