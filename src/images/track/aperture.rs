//! Bands and fronts hide the motion along themselves, however many windows see them.
//!
//! Noise tilts each window's long ellipse a little. Hundreds of such ellipses cross, and so seem to fix the
//! hidden component at whatever it was assumed to be. That is harmless among windows that really see both
//! components. Where there are too few of those, all are widened until the spurious information is no more
//! than the real.

use crate::error::Result;
use crate::memory;

/// The information is summed over squares of which a sheet has so many each way.
const DIVISIONS: [usize; 2] = [1, 2];

/// The staircase of pixels along an edge is in both frames, and can hold this share of its information.
const STAIRCASE: f64 = 0.02;

/// A hidden component may seem to be known to this many pixels, which is more than a level can find.
const HIDDEN_DEVIATION: f64 = 3.0;

/// The information of a window, or of several.
#[derive(Clone, Copy, Default)]
pub(super) struct Sight {
    /// What both frames show, in all directions and in the weakest.
    pub whole: f64,
    pub weakest: f64,
    /// What its ellipse seems to add in that direction, only by being tilted and of finite length.
    pub spurious: f64,
}

impl Sight {
    fn add(&mut self, other: Self) {
        self.whole += other.whole;
        self.weakest += other.weakest;
        self.spurious += other.spurious;
    }

    fn spurious_over_real(self) -> f64 {
        let staircase = self.weakest.min(STAIRCASE * self.whole);
        (self.spurious + staircase) / (self.weakest - staircase + HIDDEN_DEVIATION.powi(-2))
    }
}

/// The factor for each window's covariance. Each comes with its position, in shares of the sheet's sides.
pub(super) fn widening(windows: &[([f64; 2], Sight)]) -> Result<Vec<f64>> {
    let mut factors = memory::filled(1.0f64, windows.len())?;
    for count in DIVISIONS {
        let square = |at: [f64; 2]| {
            let [column, row] = at.map(|share| (share * count as f64) as usize);
            row * count + column
        };
        let mut totals = vec![Sight::default(); count * count];
        windows.iter().for_each(|&(at, sight)| totals[square(at)].add(sight));
        for (factor, &(at, _)) in factors.iter_mut().zip(windows) {
            *factor = factor.max(totals[square(at)].spurious_over_real());
        }
    }
    Ok(factors)
}
