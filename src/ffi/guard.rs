//! The boundary that every entry point runs inside: no panic passes it, and errors become statuses.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use libc::c_char;

use crate::error::{Error, Result, Status};
use crate::float_mode::DefaultMode;
use crate::parallel::THREAD_NAME;

/// SPHEREWARP_OK, or one of the SPHEREWARP_ERROR_ constants.
pub type spherewarp_status = i32;

const MESSAGE_BYTES: usize = 1024;

thread_local! {
    /// A fixed buffer needs no destructor, so the library can be unloaded while threads live on.
    static MESSAGE: Cell<[u8; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
    static INSIDE: Cell<bool> = const { Cell::new(false) };
}

/// Runs the body of an entry point.
pub fn guard(body: impl FnOnce() -> Result<()>) -> spherewarp_status {
    let _mode = DefaultMode::enter();
    silence_panics();
    let was_inside = INSIDE.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let text = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Error::new(Status::Internal, format!("internal fault, please report it: {text}")))
    });
    INSIDE.set(was_inside);
    outcome.map_or_else(|error| keep(&error), |()| Status::Ok) as spherewarp_status
}

/// This thread's last message.
pub fn last_message() -> *const c_char {
    MESSAGE.with(|message| message.as_ptr().cast())
}

#[cold]
fn keep(error: &Error) -> Status {
    let mut text = error.to_string();
    if text.len() >= MESSAGE_BYTES {
        // Only a path can be this long, and the cause comes after it.
        let boundary = |from: usize| (from..).find(|&at| text.is_char_boundary(at)).unwrap_or(from);
        text.replace_range(boundary(400)..boundary(text.len() - 600), "...");
    }
    let mut message = [0; MESSAGE_BYTES];
    message[..text.len()].copy_from_slice(text.as_bytes());
    MESSAGE.set(message);
    error.status()
}

/// Rust prints a panic before it can be caught. This keeps ours quiet, and leaves alone those of
/// any other Rust code that shares the runtime.
fn silence_panics() {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !INSIDE.get() && std::thread::current().name() != Some(THREAD_NAME) {
                previous(info);
            }
        }));
    });
}

#[cfg(test)]
mod tests {
    use std::ffi::CStr;

    use super::*;

    fn message() -> String {
        unsafe { CStr::from_ptr(last_message()) }.to_str().unwrap().into()
    }

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(guard(|| panic!("lost")), Status::Internal as i32);
        assert!(message().ends_with("lost"));
    }

    #[test]
    fn a_long_message_keeps_its_cause_and_stays_valid_text() {
        let text = format!("x{}: no such file", "é".repeat(2000));
        guard(|| Err(Error::new(Status::Io, text)));
        assert!(message().ends_with("é: no such file"));
    }
}
