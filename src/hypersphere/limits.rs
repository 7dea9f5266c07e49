//! The stated limits on spheres of any dimension.

use crate::error::{Result, ensure};

/// The most numbers in a unit vector of a hypersphere. The fewest is 2, for the circle.
pub const MAX_DIMENSION: usize = 16;

/// The highest degree of a field on a hypersphere.
pub const MAX_HYPERSPHERE_DEGREE: u32 = 32;

/// The most kernels in one such field. Where its degree has more polynomials than this, the field is the
/// part of them that the data see best.
pub const MAX_HYPERSPHERE_KERNELS: usize = 1024;

/// The most work in a hyperwarp: the sum, over its flows, of their kernels times their Runge-Kutta steps.
pub const MAX_HYPERSPHERE_WORK: usize = 1_048_576;

pub(crate) fn check_dimension(dimension: usize) -> Result<usize> {
    let rule = format_args!("a unit vector must have from 2 to {MAX_DIMENSION} numbers");
    ensure!(dimension >= 2, InvalidArgument, "the dimension is {dimension}; {rule}");
    ensure!(dimension <= MAX_DIMENSION, LimitExceeded, "the dimension is {dimension}; {rule}");
    Ok(dimension)
}
