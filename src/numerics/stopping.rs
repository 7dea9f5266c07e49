//! When an iterative fit ends, and why.

/// Why a fit ended. The model is usable in every case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(C)]
#[non_exhaustive]
pub enum Stop {
    /// A further step would gain less than the tolerance, or the fit has a closed form.
    Converged = 0,
    /// It reached the iteration limit.
    IterationLimit = 1,
    /// No step that was tried improved the fit by more than the tolerance.
    Stalled = 2,
    /// The warp reached the limit on its size.
    SizeLimit = 3,
}

/// The rule that ends a solver.
#[derive(Clone, Copy)]
pub(crate) struct Stopping {
    pub max_iterations: usize,
    /// A step must gain this share of the loss.
    pub tolerance: f64,
}

impl Stopping {
    /// Whether a gain is too small to matter, or is lost in rounding. The loss is a mean of half
    /// squared distances between points, each of which is rounded by about 1e-16.
    pub fn is_negligible(self, gain: f64, loss: f64) -> bool {
        gain <= self.tolerance.max(f64::EPSILON) * loss + 1e-16 * loss.sqrt() + 1e-31
    }
}
