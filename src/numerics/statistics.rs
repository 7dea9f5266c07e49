//! Means and quantiles.

use crate::error::Result;
use crate::memory;

/// The medians of χ² with one and two degrees of freedom.
pub(crate) const CHI_SQUARED_MEDIANS: [f64; 2] = [0.455, 1.386];

/// Numbers with a variance below this are all 0.
pub(crate) const LEAST_VARIANCE: f64 = 1e-80;

/// The value below which a share of some numbers lie. It reorders them. With none, it is 0.
pub(crate) fn quantile(values: &mut [f64], share: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((share * last as f64).round() as usize, f64::total_cmp).1
}

/// The upper median of some sizes. NaN counts as the greatest, whatever its sign.
pub(crate) fn median(sizes: impl ExactSizeIterator<Item = f64>) -> Result<f64> {
    Ok(quantile(&mut memory::collect(sizes.map(f64::abs))?, 0.5))
}

/// A mean that is built up one term at a time. That of nothing is NaN.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    pub fn add(&mut self, term: f64) {
        (self.sum, self.count) = (self.sum + term, self.count + 1.0);
    }

    pub fn value(self) -> f64 {
        self.sum / self.count
    }
}

impl FromIterator<f64> for Mean {
    fn from_iter<T: IntoIterator<Item = f64>>(terms: T) -> Self {
        let mut mean = Self::default();
        terms.into_iter().for_each(|term| mean.add(term));
        mean
    }
}

/// The variance of a normal number with the same median square as the components that are not 0.
/// Zeros are left out because instruments report them below a threshold.
pub(crate) fn robust_variance(components: impl Iterator<Item = f64>, most: usize) -> Result<f64> {
    let mut squares = memory::reserve(most)?;
    squares.extend(components.map(|value| value * value).filter(|&square| square > 0.0));
    // A few large values among many that are nearly 0 still set the scale.
    let (median, strong) = (quantile(&mut squares, 0.5), quantile(&mut squares, 0.9));
    Ok((median / CHI_SQUARED_MEDIANS[0]).max(strong / 1e3).max(LEAST_VARIANCE))
}
