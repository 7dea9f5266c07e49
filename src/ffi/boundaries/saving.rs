//! Saving and loading boundaries.

use libc::c_char;

use super::handle::{boundaries_of, spherewarp_boundaries};
use crate::boundaries::Boundaries;
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::pointers::{self, give_array, give_handle, slice};

/// Gives the saved form of boundaries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_serialize(
    boundaries: *const spherewarp_boundaries,
    buffer: *mut u8,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || boundaries_of(boundaries)?.to_bytes())
}

/// Reads saved boundaries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_deserialize(
    bytes: *const u8,
    size: usize,
    out: *mut *mut spherewarp_boundaries,
) -> spherewarp_status {
    give_handle(out, || {
        Boundaries::from_bytes(slice(bytes, size, "bytes")?).map(spherewarp_boundaries)
    })
}

/// Saves boundaries to a file, as spherewarp_warp_save does a warp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_save(
    boundaries: *const spherewarp_boundaries,
    path: *const c_char,
) -> spherewarp_status {
    guard(|| boundaries_of(boundaries)?.save(pointers::path(path)?))
}

/// Loads a regular file, as spherewarp_boundaries_deserialize reads bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_boundaries_load(
    path: *const c_char,
    out: *mut *mut spherewarp_boundaries,
) -> spherewarp_status {
    give_handle(out, || Boundaries::load(pointers::path(path)?).map(spherewarp_boundaries))
}
