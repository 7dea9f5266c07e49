//! Saving and loading warps and models.

use libc::c_char;

use super::guard::guard;
use super::library::spherewarp_status;
use super::model::{model_of, spherewarp_model};
use super::pointers::{self, give_array, give_handle, slice};
use super::warp::{spherewarp_warp, warp_of};
use crate::fit::Model;
use crate::warp::Warp;

/// Gives the saved form of a warp, which every later release can read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_serialize(
    warp: *const spherewarp_warp,
    buffer: *mut u8,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || warp_of(warp)?.to_bytes())
}

/// Reads a saved warp, or the warp of a saved model, and proves every stage again. It predicts the
/// bits that the original would. Anything truncated, damaged or folding is
/// SPHEREWARP_ERROR_BAD_FORMAT, unless the damage reads as a newer format or as past a limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_deserialize(
    bytes: *const u8,
    size: usize,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_handle(out, || Warp::from_bytes(slice(bytes, size, "bytes")?).map(spherewarp_warp))
}

/// Saves a warp to a file, by writing a new one in the same directory and renaming it. A save that
/// fails or is interrupted leaves the old file whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_save(
    warp: *const spherewarp_warp,
    path: *const c_char,
) -> spherewarp_status {
    guard(|| warp_of(warp)?.save(pointers::path(path)?))
}

/// Loads a regular file, as spherewarp_warp_deserialize reads bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_warp_load(
    path: *const c_char,
    out: *mut *mut spherewarp_warp,
) -> spherewarp_status {
    give_handle(out, || Warp::load(pointers::path(path)?).map(spherewarp_warp))
}

/// Gives the saved form of a model, with its report and its uncertainty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_serialize(
    model: *const spherewarp_model,
    buffer: *mut u8,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || model_of(model)?.to_bytes())
}

/// Reads a saved model, with the checks of spherewarp_warp_deserialize. A saved warp is not a
/// model, and is SPHEREWARP_ERROR_BAD_FORMAT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_deserialize(
    bytes: *const u8,
    size: usize,
    out: *mut *mut spherewarp_model,
) -> spherewarp_status {
    give_handle(out, || Model::from_bytes(slice(bytes, size, "bytes")?).map(spherewarp_model))
}

/// Saves a model to a file, as spherewarp_warp_save does a warp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_save(
    model: *const spherewarp_model,
    path: *const c_char,
) -> spherewarp_status {
    guard(|| model_of(model)?.save(pointers::path(path)?))
}

/// Loads a regular file, as spherewarp_model_deserialize reads bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_model_load(
    path: *const c_char,
    out: *mut *mut spherewarp_model,
) -> spherewarp_status {
    give_handle(out, || Model::load(pointers::path(path)?).map(spherewarp_model))
}
