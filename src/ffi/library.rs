//! The library's version and messages.

use libc::c_char;

use super::guard::last_message;
pub use super::guard::spherewarp_status;
use crate::fit::Warning;

/// The version of the library that is running, such as "1.2.0". The string is static.
/// SPHEREWARP_VERSION is that of this header.
#[unsafe(no_mangle)]
pub extern "C" fn spherewarp_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of the last call that failed on this thread, or "" if none has. It is UTF-8, and
/// lasts until the next failure on this thread.
#[unsafe(no_mangle)]
pub extern "C" fn spherewarp_last_error() -> *const c_char {
    last_message()
}

/// A static sentence for one SPHEREWARP_WARNING_ constant, or "unknown warning". It is never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn spherewarp_warning_message(warning: i32) -> *const c_char {
    let known = usize::try_from(warning).ok().and_then(Warning::from_repr);
    known.map_or(c"unknown warning", Warning::message).as_ptr()
}
