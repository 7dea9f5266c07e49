//! Checked views of what a C caller points to.
//!
//! What can be checked is: NULL, alignment and absurd counts. That a pointer is live and has room
//! for its count is the caller's promise, and the safety condition of each function here.

use std::ffi::CStr;
use std::path::Path;

use libc::c_char;

use super::guard::guard;
use super::library::spherewarp_status;
use crate::error::{Error, Result, Status, ensure};
use crate::limits::MAX_ROWS;

pub fn check<T>(pointer: *const T, name: &str) -> Result<()> {
    ensure!(!pointer.is_null(), InvalidArgument, "`{name}` is NULL");
    ensure!(pointer.is_aligned(), InvalidArgument, "`{name}` is not aligned for its type");
    Ok(())
}

pub fn check_count(count: usize, name: &str) -> Result<()> {
    ensure!(
        count <= MAX_ROWS.min(isize::MAX as usize / 64),
        LimitExceeded,
        "the count of `{name}` is {count}, and the limit is {MAX_ROWS}; was it negative?"
    );
    Ok(())
}

pub unsafe fn borrow<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    check(pointer, name).map(|()| &*pointer)
}

pub unsafe fn slice<'a, T>(pointer: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    check_count(count, name)?;
    if count == 0 {
        return Ok(&[]);
    }
    check(pointer, name).map(|()| std::slice::from_raw_parts(pointer, count))
}

pub unsafe fn optional_slice<'a, T>(
    pointer: *const T,
    count: usize,
    name: &str,
) -> Result<Option<&'a [T]>> {
    (!pointer.is_null()).then(|| slice(pointer, count, name)).transpose()
}

pub unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    let text = check(pointer, name).map(|()| CStr::from_ptr(pointer))?;
    text.to_str().map_err(|_| Error::new(Status::InvalidArgument, format!("`{name}` is not UTF-8")))
}

pub unsafe fn path<'a>(pointer: *const c_char) -> Result<&'a Path> {
    #[cfg(unix)]
    return check(pointer, "path").map(|()| {
        let bytes = CStr::from_ptr(pointer).to_bytes();
        Path::new(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes))
    });
    #[cfg(not(unix))]
    text(pointer, "path").map(Path::new)
}

/// The member of an enumeration that a constant names.
pub fn constant<T>(code: i32, from_repr: fn(usize) -> Option<T>, prefix: &str) -> Result<T> {
    usize::try_from(code).ok().and_then(from_repr).ok_or_else(|| {
        Error::new(Status::InvalidArgument, format!("{code} is not one of the {prefix}_ constants"))
    })
}

/// A parameter that is 0 or 1.
pub fn switch(value: i32, name: &str) -> Result<bool> {
    ensure!(matches!(value, 0 | 1), InvalidArgument, "`{name}` is {value}; it must be 0 or 1");
    Ok(value == 1)
}

/// An entry point that gives one value.
pub unsafe fn give<T>(out: *mut T, make: impl FnOnce() -> Result<T>) -> spherewarp_status {
    guard(|| {
        check(out, "out")?;
        out.write(make()?);
        Ok(())
    })
}

/// An entry point that gives two values, through named pointers.
pub unsafe fn give_two<A, B>(
    (first, first_name): (*mut A, &str),
    (second, second_name): (*mut B, &str),
    make: impl FnOnce() -> Result<(A, B)>,
) -> spherewarp_status {
    guard(|| {
        check(first, first_name)?;
        check(second, second_name)?;
        let values = make()?;
        first.write(values.0);
        second.write(values.1);
        Ok(())
    })
}

/// An entry point that gives a new handle.
pub unsafe fn give_handle<T>(
    out: *mut *mut T,
    make: impl FnOnce() -> Result<T>,
) -> spherewarp_status {
    give(out, || Ok(Box::into_raw(Box::new(make()?))))
}

/// An entry point that gives an array, or just its size if the buffer is NULL.
pub unsafe fn give_array<T: Copy, A: AsRef<[T]>>(
    buffer: *mut T,
    capacity: usize,
    size: *mut usize,
    make: impl FnOnce() -> Result<A>,
) -> spherewarp_status {
    guard(|| {
        check(size, "size")?;
        let made = make()?;
        let items = made.as_ref();
        if !buffer.is_null() {
            check(buffer, "buffer")?;
            ensure!(
                capacity >= items.len(),
                BufferTooSmall,
                "the buffer holds {capacity} elements, but {} are needed; pass NULL to ask for the size",
                items.len()
            );
            buffer.copy_from(items.as_ptr(), items.len());
        }
        size.write(items.len());
        Ok(())
    })
}

pub unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        drop(Box::from_raw(handle));
    }
}
