//! Data, divided into the pairs that a fit keeps and those that it doubts.

use crate::error::Result;
use crate::fit::Data;
use crate::fit::inference::influence::Influence;
use crate::memory;

/// The chance that a resistant fit doubts any row of clean data, if its rule were exact.
const FALSE_ALARM: f64 = 0.01;

pub(crate) struct Screened<'a> {
    pub given: &'a Data,
    /// The indices of the doubted pairs, in order. Some pairs remain.
    pub doubted: Vec<usize>,
    /// The others, if any are doubted.
    rest: Option<Data>,
}

impl<'a> Screened<'a> {
    pub fn new(given: &'a Data, doubted: Vec<usize>) -> Result<Self> {
        let rest = (!doubted.is_empty()).then(|| given.without(&doubted)).transpose()?;
        Ok(Self { given, doubted, rest })
    }

    pub fn kept(&self) -> &Data {
        self.rest.as_ref().unwrap_or(self.given)
    }

    /// The influence of each given pair. `assess` is given the kept pairs and `true`; and then the
    /// doubted ones, with their weights on the same scale, and `false`.
    pub fn influences(
        &self,
        assess: impl Fn(&Data, bool) -> Result<Vec<Influence>>,
    ) -> Result<Vec<Influence>> {
        let inside = assess(self.kept(), true)?;
        let Some(rest) = &self.rest else { return Ok(inside) };
        let first_kept = (0..).zip(&self.doubted).take_while(|(i, pair)| i == *pair).count();
        let scale = rest.weight(0) / self.given.weight(first_kept);
        let outside = assess(&self.given.select_scaled(&self.doubted, scale)?, false)?;
        let mut parts = [inside.into_iter(), outside.into_iter()];
        memory::collect((0..self.given.used()).map(|pair| {
            let part = usize::from(self.doubted.binary_search(&pair).is_ok());
            parts[part].next().unwrap_or(Influence::MISSING)
        }))
    }
}

/// The pairs whose p-values are too small for so many pairs, by Bonferroni's rule: at most `most` of
/// them, in order.
pub(crate) fn unlikely(p_values: &[f64], most: usize) -> Result<Vec<usize>> {
    below(p_values, FALSE_ALARM / p_values.len() as f64, most)
}

/// The indices of the numbers below a limit, or of the least `most` of them, in order.
pub(crate) fn below(numbers: &[f64], limit: f64, most: usize) -> Result<Vec<usize>> {
    let mut found = memory::indices(numbers.len(), |index| numbers[index] < limit)?;
    found.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
    found.truncate(most);
    found.sort_unstable();
    Ok(found)
}
