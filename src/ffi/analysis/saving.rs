//! Saving and loading analyses.

use libc::c_char;

use super::analyze::{analysis_of, spherewarp_analysis};
use crate::analysis::Analysis;
use crate::ffi::guard::guard;
use crate::ffi::library::spherewarp_status;
use crate::ffi::pointers::{self, give_array, give_handle, slice};

/// Gives the saved form of an analysis, with its report. It discloses the observations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_serialize(
    analysis: *const spherewarp_analysis,
    buffer: *mut u8,
    capacity: usize,
    size: *mut usize,
) -> spherewarp_status {
    give_array(buffer, capacity, size, || analysis_of(analysis)?.to_bytes())
}

/// Reads a saved analysis. It predicts the bits that the original would. Its first queries are
/// slower, as each solves the patches that it needs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_deserialize(
    bytes: *const u8,
    size: usize,
    out: *mut *mut spherewarp_analysis,
) -> spherewarp_status {
    give_handle(out, || Analysis::from_bytes(slice(bytes, size, "bytes")?).map(spherewarp_analysis))
}

/// Saves an analysis to a file, as spherewarp_warp_save does a warp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_save(
    analysis: *const spherewarp_analysis,
    path: *const c_char,
) -> spherewarp_status {
    guard(|| analysis_of(analysis)?.save(pointers::path(path)?))
}

/// Loads a regular file, as spherewarp_analysis_deserialize reads bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spherewarp_analysis_load(
    path: *const c_char,
    out: *mut *mut spherewarp_analysis,
) -> spherewarp_status {
    give_handle(out, || Analysis::load(pointers::path(path)?).map(spherewarp_analysis))
}
