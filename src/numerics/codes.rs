//! The numbers that files use for a missing value.

/// Without their signs.
pub(crate) const CODES: [f64; 10] =
    [99.0, 99.9, 999.0, 999.9, 9999.0, 9999.9, 99999.0, 999999.0, 32767.0, 32768.0];

/// Whether a value is one of them, though it may have been through single precision.
pub(crate) fn is_code(value: f64) -> bool {
    CODES.iter().any(|code| (value.abs() - code).abs() <= 1e-7 * code)
}
