//! What a failed call reports: a status for programs and a message for people.

use std::fmt::Display;

/// The outcome of a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[non_exhaustive]
pub enum Status {
    /// Success.
    Ok = 0,
    /// An argument is NULL, out of its range, or not a known constant.
    InvalidArgument = 1,
    /// A row of an array is at fault. The message names it.
    InvalidData = 2,
    /// A map is singular, or a step cannot be proved not to fold the sphere.
    NotInvertible = 3,
    /// This kind of model does not have what was asked for.
    Unavailable = 4,
    /// The request is past one of the library's stated limits.
    LimitExceeded = 5,
    /// A large allocation failed.
    OutOfMemory = 6,
    /// The progress callback asked to stop.
    Cancelled = 7,
    /// A file could not be read or written.
    Io = 8,
    /// The bytes are not a saved warp or model, or are damaged.
    BadFormat = 9,
    /// The bytes were saved in a later format than this library reads.
    NewerFormat = 10,
    /// A buffer is too short for the result.
    BufferTooSmall = 11,
    /// A fault in the library itself. Please report it.
    Internal = 12,
}

/// A failure, with a message that says what is wrong, where, and what is allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(Box<Failure>);

/// It is boxed so that the result of checking one row stays in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Failure {
    status: Status,
    message: String,
}

/// The result of every call that can fail.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    #[cold]
    pub(crate) fn new(status: Status, message: impl Into<String>) -> Self {
        Self(Box::new(Failure { status, message: message.into() }))
    }

    /// The kind of failure.
    pub fn status(&self) -> Status {
        self.0.status
    }

    /// Puts the place of the fault before the message.
    #[cold]
    pub(crate) fn within(self, place: impl Display) -> Self {
        Self::new(self.0.status, format!("{place}: {}", self.0.message))
    }

    /// Blames the row with this index, in words that read alike from C, R and Fortran.
    #[cold]
    pub(crate) fn at_row(self, index: usize) -> Self {
        let row = index + 1;
        Self::new(Status::InvalidData, format!("row {row} (counting from 1): {}", self.0.message))
    }
}

/// Returns an error with this status and formatted message.
macro_rules! fail {
    ($status:ident, $($message:tt)+) => {
        return Err($crate::error::Error::new($crate::error::Status::$status, format!($($message)+)))
    };
}

/// Fails unless the condition holds. A comparison with NaN does not hold.
macro_rules! ensure {
    ($condition:expr, $($failure:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            $crate::error::fail!($($failure)+);
        }
    };
}

pub(crate) use {ensure, fail};

/// Turns a failure with this status into `None`.
pub(crate) fn unless<T>(status: Status, outcome: Result<T>) -> Result<Option<T>> {
    outcome.map(Some).or_else(|error| if error.status() == status { Ok(None) } else { Err(error) })
}

/// The value of a named argument, if it is positive and finite.
pub(crate) fn positive(name: &str, value: f64) -> Result<f64> {
    argument(name, value, value > 0.0 && value.is_finite(), "be positive and finite")
}

/// The value of a named argument, if it is finite and not negative.
pub(crate) fn not_negative(name: &str, value: f64) -> Result<f64> {
    argument(name, value, value >= 0.0 && value.is_finite(), "be finite and not negative")
}

/// The value of a named argument, if it keeps a rule, which completes the words "it must".
pub(crate) fn argument(name: &str, value: f64, holds: bool, rule: &str) -> Result<f64> {
    ensure!(holds, InvalidArgument, "{name} is {value:?}; it must {rule}");
    Ok(value)
}
