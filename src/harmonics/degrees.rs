//! Raising the degree of a field until it fits.

use crate::error::Result;

/// The degree grows at least so many times. A smaller rise would cost more in repeated work than it
/// saved.
const LEAST_GROWTH: f64 = 1.3;

/// What is cut from a wind falls about as this power of the degree.
pub(crate) const DECAY: f64 = 1.5;

/// The degrees that a field may take on its way to fitting.
#[derive(Clone, Copy)]
pub(crate) struct Degrees {
    pub first: usize,
    pub top: usize,
    /// Each degree is at most this many times the last, but for a short rise to the top.
    pub growth: f64,
}

impl Degrees {
    /// The degree to try after one whose error was `excess` times what is allowed.
    pub fn after(self, degree: usize, excess: f64) -> usize {
        let next = excess.powf(DECAY.recip()).clamp(LEAST_GROWTH, self.growth) * degree as f64;
        if LEAST_GROWTH * next > self.top as f64 {
            self.top
        } else {
            (next as usize).max(degree + 1)
        }
    }

    /// Calls `fit` with rising degrees, until its error over the allowed one is at most 1, or the
    /// degrees run out.
    pub fn raise(self, mut fit: impl FnMut(usize) -> Result<f64>) -> Result<()> {
        let mut degree = self.first;
        while let Some(excess) = Some(fit(degree)?).filter(|&e| e > 1.0 && degree < self.top) {
            degree = self.after(degree, excess);
        }
        Ok(())
    }
}
