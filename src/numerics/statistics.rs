//! Means and quantiles.

use crate::error::Result;
use crate::memory;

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
