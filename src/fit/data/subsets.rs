//! Data that are made from other data: some of their pairs, or the same with other weights.

use super::check_weights;
use super::errors::Errors;
use crate::error::Result;
use crate::fit::Data;
use crate::memory;
use crate::sphere::{Point, Vector};

impl Data {
    /// The pairs with these indices, of which there must be one or more.
    pub(crate) fn select(&self, pairs: &[usize]) -> Result<Self> {
        self.select_scaled(pairs, 1.0)?.normalized()
    }

    /// The same, with their weights times a factor, whatever mean that leaves.
    pub(crate) fn select_scaled(&self, pairs: &[usize], factor: f64) -> Result<Self> {
        fn pick<T: Copy>(all: &[T], pairs: &[usize]) -> Result<Vec<T>> {
            memory::collect(pairs.iter().map(|&pair| all[pair]))
        }
        let weights = self
            .weights
            .as_ref()
            .map(|all| memory::collect(pairs.iter().map(|&i| all[i] * factor)));
        let errors = self.errors.as_ref().map(|Errors { variance, shapes }| {
            pick(shapes, pairs).map(|shapes| Errors { variance: variance * factor, shapes })
        });
        Ok(Self {
            x: pick(&self.x, pairs)?,
            y: pick(&self.y, pairs)?,
            weights: weights.transpose()?,
            errors: errors.transpose()?,
            left_out: Vec::new(),
            polar: Vec::new(),
            travel: self.travel,
        })
    }

    /// The same rows, with some pairs left out as if their weights were 0. Their indices are in order.
    pub(crate) fn without(&self, pairs: &[usize]) -> Result<Self> {
        let kept = memory::indices(self.used(), |pair| pairs.binary_search(&pair).is_err())?;
        let mut left_out = memory::reserve(self.left_out.len() + pairs.len())?;
        left_out.extend(self.left_out.iter().copied().chain(self.rows_of(pairs)));
        left_out.sort_unstable();
        Ok(Self { left_out, ..self.select(&kept)? })
    }

    /// The same rows, with each pair's weight times a positive factor.
    pub(crate) fn times_weights(
        &self,
        factors: impl ExactSizeIterator<Item = f64>,
    ) -> Result<Self> {
        let weights =
            memory::collect(factors.enumerate().map(|(i, factor)| self.weight(i) * factor))?;
        Self { weights: Some(weights), ..self.copy()? }.normalized()
    }

    /// The same rows, with each predictor at its antipode.
    pub(crate) fn mirrored(&self) -> Result<Self> {
        let mut data = self.copy()?;
        data.x.iter_mut().for_each(|x| *x = Point::from_unit(-**x));
        Ok(data)
    }

    /// The same rows with only the sizes of their stated errors, if those have shapes too.
    pub(crate) fn without_shapes(&self) -> Result<Option<Self>> {
        self.has_shapes().then(|| Ok(Self { errors: None, ..self.copy()? })).transpose()
    }

    /// As `clone`, but it can fail.
    pub(crate) fn copy(&self) -> Result<Self> {
        let (left_out, polar) = (memory::copy(&self.left_out)?, memory::copy(&self.polar)?);
        Ok(Self { left_out, polar, ..self.select_scaled(&memory::collect(0..self.used())?, 1.0)? })
    }

    /// Scales the weights to mean 1. Each pair's stated error stays what its weight made it.
    pub(crate) fn normalized(mut self) -> Result<Self> {
        if let Some(weights) = &mut self.weights {
            let (scaled, _) = check_weights(weights.len(), weights)?;
            let factor = scaled.iter().sum::<f64>() / weights.iter().sum::<f64>();
            self.errors.iter_mut().for_each(|errors| errors.variance *= factor);
            *weights = scaled;
        }
        Ok(self)
    }

    /// The pairs without those that repeat another, if any do. A regular grid repeats its poles, to
    /// the precision of its file. The heaviest copy stays, and the weights are not scaled again.
    pub(crate) fn without_copies(&self) -> Result<Option<Self>> {
        /// Responses at one place are copies if they differ by less than this much of their move.
        const SAME_RESPONSE: f64 = 1e-3;

        // Sorting along a direction that no grid lines up with brings copies together.
        let key = |point: Point| point.dot(&Vector::new(0.5377, 0.3188, 0.7805));
        let keys = (0..self.used()).map(|i| ((key(self.x[i]) * 1e10).round(), key(self.y[i]), i));
        let mut order = memory::collect(keys)?;
        order.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        order.dedup_by(|&mut (_, _, i), (_, _, kept)| {
            let allowed = SAME_RESPONSE * (*self.y[i] - *self.x[i]).norm() + 1e-14;
            let same = (*self.x[i] - *self.x[*kept]).norm() < 1e-10
                && (*self.y[i] - *self.y[*kept]).norm() <= allowed;
            if same && self.weight(i) > self.weight(*kept) {
                *kept = i;
            }
            same
        });
        if order.len() == self.used() {
            return Ok(None);
        }
        let mut kept = memory::collect(order.iter().map(|entry| entry.2))?;
        kept.sort_unstable();
        self.select_scaled(&kept, 1.0).map(Some)
    }

    /// The same pairs with their heaviest weights lowered, if a few are so heavy that the others
    /// would be lost in rounding beside them. A fit still passes through those pairs.
    pub(crate) fn with_weights_limited(&self) -> Result<Option<Self>> {
        /// So many pairs, or a tenth of them all, can carry a fit alone, however light the rest.
        const ENOUGH: usize = 20;
        /// A pair of this weight is followed to a thousandth of the others' noise.
        const MAX_RATIO: f64 = 1e6;

        let Some(weights) = &self.weights else { return Ok(None) };
        let (mut sorted, rank) = (memory::copy(weights)?, (self.used() / 10).clamp(1, ENOUGH));
        if rank >= sorted.len() {
            return Ok(None);
        }
        let limit = MAX_RATIO * *sorted.select_nth_unstable_by(rank, |a, b| b.total_cmp(a)).1;
        // The margin spares a ratio of exactly the limit, however it was rounded.
        if weights.iter().all(|&weight| weight < 2.0 * limit) {
            return Ok(None);
        }
        self.times_weights(weights.iter().map(|weight| (limit / weight).min(1.0))).map(Some)
    }

    /// The rows of some pairs, whose indices are in order.
    fn rows_of(&self, pairs: &[usize]) -> impl Iterator<Item = usize> {
        let rows = self.source_rows().enumerate();
        rows.filter(|(pair, _)| pairs.binary_search(pair).is_ok()).map(|(_, row)| row)
    }

    /// The same, as a report lists them: counting from 1.
    pub(crate) fn row_numbers(&self, pairs: &[usize]) -> Result<Vec<f64>> {
        memory::collect_up_to(pairs.len(), self.rows_of(pairs).map(|row| (row + 1) as f64))
    }

    /// Undoes [`Self::row_numbers`]. `None` unless they are some, but not all, of the rows in use.
    pub(crate) fn pairs_of(&self, numbers: &[f64]) -> Result<Option<Vec<usize>>> {
        let is_listed =
            |row: usize| numbers.binary_search_by(|n| n.total_cmp(&((row + 1) as f64))).is_ok();
        let listed = self.source_rows().enumerate().filter(|&(_, row)| is_listed(row));
        let pairs = memory::collect_up_to(numbers.len(), listed.map(|(pair, _)| pair))?;
        Ok((pairs.len() == numbers.len() && pairs.len() < self.used()).then_some(pairs))
    }
}
