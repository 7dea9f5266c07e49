//! The hyperwarp handle: making, applying, measuring, reading and saving one.

use libc::c_char;

use super::arrays::{directions, output, vectors};
use crate::error::{Error, Result, Status};
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::options::{execution_of, spherewarp_options};
use crate::ffi::pointers::{
    self, borrow, constant, free, give, give_array, give_handle, give_two, slice,
};
use crate::fit::Value;
use crate::hypersphere::Hyperwarp;
use crate::warp::Penalty;

/// A diffeomorphism of a sphere of any dimension, from the circle up. One that an estimator made also has
/// the report of its fit, and so is its own model.
pub struct spherewarp_hyperwarp(pub(super) Hyperwarp);

unsafe fn hyperwarp_of<'a>(warp: *const spherewarp_hyperwarp) -> Result<&'a Hyperwarp> {
    Ok(&borrow(warp, "warp")?.0)
}

fn absent(what: impl std::fmt::Display) -> Error {
    Error::new(Status::Unavailable, format!("this hyperwarp has no {what}"))
}

/// Makes the map x -> A x / |A x|, for a matrix of `dimension` rows and columns. It is a rotation or a
/// reflection if A is orthogonal. A condition number above 1e8 is SPHEREWARP_ERROR_NOT_INVERTIBLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_from_matrix(
    matrix: *const f64,
    dimension: usize,
    out: *mut *mut spherewarp_hyperwarp,
) -> spherewarp_status {
    give_handle(out, || {
        let entries = vectors(matrix, dimension, dimension, "matrix")?;
        Hyperwarp::from_matrix(entries, dimension).map(spherewarp_hyperwarp)
    })
}

/// Gives the hyperwarp that undoes another. It has no report.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_inverse(
    warp: *const spherewarp_hyperwarp,
    out: *mut *mut spherewarp_hyperwarp,
) -> spherewarp_status {
    give_handle(out, || Ok(spherewarp_hyperwarp(hyperwarp_of(warp)?.inverse())))
}

/// Writes the images of n unit vectors. `dimension` must be the warp's own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_apply(
    warp: *const spherewarp_hyperwarp,
    x: *const f64,
    dimension: usize,
    n: usize,
    options: *const spherewarp_options,
    out: *mut f64,
) -> spherewarp_status {
    guard(|| {
        let (warp, fill) =
            (hyperwarp_of(warp)?, output((out, dimension), &[(x, "x")], dimension, n)?);
        fill(warp.apply(&directions(x, dimension, n, "x")?, execution_of(options)?)?.as_slice());
        Ok(())
    })
}

/// Gives the roughness, as an integral over the sphere's area, and the standard error of its estimate by
/// quasi-Monte Carlo. `penalty` is a SPHEREWARP_PENALTY_ constant. The points are multiplied until there are
/// about four digits, or until more would take seconds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_roughness(
    warp: *const spherewarp_hyperwarp,
    penalty: i32,
    options: *const spherewarp_options,
    roughness: *mut f64,
    standard_error: *mut f64,
) -> spherewarp_status {
    give_two((roughness, "roughness"), (standard_error, "standard_error"), || {
        let penalty = constant(penalty, Penalty::from_repr, "SPHEREWARP_PENALTY")?;
        let integral = hyperwarp_of(warp)?.roughness(penalty, execution_of(options)?)?;
        Ok((integral.value, integral.standard_error))
    })
}

/// Gives the number of entries in each of its unit vectors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_dimension(
    warp: *const spherewarp_hyperwarp,
    out: *mut usize,
) -> spherewarp_status {
    give(out, || Ok(hyperwarp_of(warp)?.dimension()))
}

/// Gives the matrix of a rotation, a reflection or a projective map, whose determinant is 1 or -1. For any
/// other hyperwarp it is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_matrix(
    warp: *const spherewarp_hyperwarp,
    buffer: *mut f64,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || hyperwarp_of(warp)?.matrix())
}

/// As spherewarp_model_kind. For a hyperwarp that no estimator made, it is SPHEREWARP_ERROR_UNAVAILABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_kind(
    warp: *const spherewarp_hyperwarp,
    out: *mut i32,
) -> spherewarp_status {
    give(out, || Ok(hyperwarp_of(warp)?.kind().ok_or_else(|| absent("report of a fit"))? as i32))
}

/// As spherewarp_model_warnings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_warnings(
    warp: *const spherewarp_hyperwarp,
    out: *mut i32,
) -> spherewarp_status {
    give(out, || Ok(hyperwarp_of(warp)?.warnings().map(|warning| warning as i32).sum()))
}

/// As spherewarp_model_value. Every fit has the training error, the concentration, the iterations and the
/// rows. An automatic one has a validation error, by generalised cross-validation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_value(
    warp: *const spherewarp_hyperwarp,
    key: i32,
    out: *mut f64,
) -> spherewarp_status {
    give(out, || {
        let key = constant(key, Value::from_repr, "SPHEREWARP_VALUE")?;
        hyperwarp_of(warp)?.value(key).ok_or_else(|| absent(format_args!("{key:?}")))
    })
}

/// Gives the saved form of a hyperwarp, with any report.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_serialize(
    warp: *const spherewarp_hyperwarp,
    buffer: *mut u8,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || hyperwarp_of(warp)?.to_bytes())
}

/// Reads a saved hyperwarp, with the checks of spherewarp_warp_deserialize.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_deserialize(
    bytes: *const u8,
    size: usize,
    out: *mut *mut spherewarp_hyperwarp,
) -> spherewarp_status {
    give_handle(out, || {
        Hyperwarp::from_bytes(slice(bytes, size, "bytes")?).map(spherewarp_hyperwarp)
    })
}

/// Saves a hyperwarp to a file, as spherewarp_warp_save does a warp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_save(
    warp: *const spherewarp_hyperwarp,
    path: *const c_char,
) -> spherewarp_status {
    guard(|| hyperwarp_of(warp)?.save(pointers::path(path)?))
}

/// Loads a regular file, as spherewarp_hyperwarp_deserialize reads bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_load(
    path: *const c_char,
    out: *mut *mut spherewarp_hyperwarp,
) -> spherewarp_status {
    give_handle(out, || Hyperwarp::load(pointers::path(path)?).map(spherewarp_hyperwarp))
}

/// Frees a hyperwarp. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_hyperwarp_free(warp: *mut spherewarp_hyperwarp) {
    free(warp);
}
