//! The stated limits. A later release may raise one, but never lowers it.

use crate::error::{Result, argument, ensure};

/// The highest degree of a fit or a random warp. Degree 64 resolves about 300 km on the Earth,
/// before any zoom.
pub const MAX_DEGREE: u32 = 64;

/// The highest degree of a field. Degree 1023 resolves about 20 km on the Earth, before any zoom.
pub const MAX_FIELD_DEGREE: u32 = 1023;

/// The highest degree of the unshrunk harmonic model, which then has 240 parameters.
pub const MAX_HARMONIC_DEGREE: u32 = 10;

/// The most stages in a warp: ten times the paper's longest run of gradient ascent.
pub const MAX_STAGES: usize = 100_000;

/// The most coefficients in a warp's field stages, which are not flows. They take 128 MiB in a file,
/// and up to 3.4 GiB in memory.
pub const MAX_COEFFICIENTS: usize = 16_777_216;

/// The most work to prove all the steps of a warp again on loading, in grid nodes times harmonics.
/// A node counts as 200 harmonics from degree 24, and as 30 from degree 65. It is about half a
/// minute of one core.
pub const MAX_PROOF_WORK: u64 = 30_000_000_000;

/// The most rows in one call.
pub const MAX_ROWS: usize = 2_147_483_647;

/// The most pairs in a local linear smoother, which saves them all and so must fit in a file.
pub const MAX_SMOOTHER_PAIRS: usize = 10_000_000;

/// The highest iteration limit. Each iteration of the paper's estimator adds a stage.
pub const MAX_ITERATIONS: u32 = 50_000;

/// The most fits in one tuning run: candidates times folds.
pub const MAX_TUNING_FITS: usize = 1_000_000;

/// The most threads that one call starts. A larger request is reduced to this.
pub const MAX_THREADS: usize = 256;

/// The largest saved warp or model, in bytes: 1 GiB.
pub const MAX_FILE_BYTES: usize = 1_073_741_824;

/// Checks the weight of a roughness.
pub(crate) fn check_lambda(lambda: f64) -> Result<f64> {
    check_weight("lambda", lambda)
}

/// The same, for a weight that has another name.
pub(crate) fn check_weight(name: &str, lambda: f64) -> Result<f64> {
    // The bound is far past the λ that leaves only a rotation, and short of where it magnifies the
    // rounding of R.
    argument(name, lambda, (0.0..=1e12).contains(&lambda), "be from 0 to 1e12")
}

/// Checks a degree that a caller gave for a fit or a random warp.
pub(crate) fn check_degree(degree: u32) -> Result<usize> {
    check_degree_up_to(degree, MAX_DEGREE)
}

/// Checks a degree that a caller gave for a field.
pub(crate) fn check_field_degree(degree: u32) -> Result<usize> {
    check_degree_up_to(degree, MAX_FIELD_DEGREE)
}

pub(crate) fn check_degree_up_to(degree: u32, most: u32) -> Result<usize> {
    ensure!(degree >= 1, InvalidArgument, "the degree is 0; it must be from 1 to {most}");
    ensure!(degree <= most, LimitExceeded, "the degree is {degree}; it must be from 1 to {most}");
    Ok(degree as usize)
}
