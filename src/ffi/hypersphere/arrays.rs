//! Arrays whose rows are as wide as the caller says.
//!
//! An input is copied before any output is written, so the two may be the same array.

use crate::error::Result;
use crate::ffi::pointers::{check_count, slice};
use crate::ffi::rows::Rows;
use crate::hypersphere::Directions;
use crate::hypersphere::limits::check_dimension;

/// The numbers of `count` vectors.
pub unsafe fn vectors<'a>(
    pointer: *const f64,
    dimension: usize,
    count: usize,
    name: &str,
) -> Result<&'a [f64]> {
    check_count(count, name)?;
    slice(pointer, check_dimension(dimension)?.saturating_mul(count), name)
}

/// A checked copy of `count` unit vectors.
pub unsafe fn directions(
    pointer: *const f64,
    dimension: usize,
    count: usize,
    name: &str,
) -> Result<Directions> {
    Directions::new(vectors(pointer, dimension, count, name)?, dimension)
        .map_err(|error| error.within(name))
}

/// Checks an output of n rows against the inputs of n unit vectors, and gives the function that fills it.
pub unsafe fn output(
    (out, width): (*mut f64, usize),
    inputs: &[(*const f64, &'static str)],
    dimension: usize,
    n: usize,
) -> Result<impl FnOnce(&[f64]) + use<>> {
    let (mut rows, dimension) = (Rows::new(n)?, check_dimension(dimension)?);
    inputs.iter().try_for_each(|&(input, name)| rows.claim(input, dimension, name, false))?;
    rows.claim(out, width, "out", true)?;
    Ok(move |numbers: &[f64]| {
        assert_eq!(numbers.len(), n * width);
        if n > 0 {
            out.copy_from(numbers.as_ptr(), numbers.len());
        }
    })
}
