//! A map that is smooth within each region of some boundaries, and jumps between them.

use super::score::Predictor;
use crate::boundaries::Boundaries;
use crate::error::Result;
use crate::fit::Data;
use crate::memory;
use crate::parallel::Execution;
use crate::sphere::{Ellipsoid, Point};

/// Rough nanoseconds to find the region of a point.
const LOCATING: f64 = 300.0;

pub(crate) struct Piecewise<M> {
    pub boundaries: Boundaries,
    /// The boundaries are places on this, and the maps act on geocentric directions.
    pub ellipsoid: Ellipsoid,
    /// Each region that has a map, in order. There is at least one.
    pub maps: Vec<(usize, M)>,
}

/// The indices of the items that have each label, in the order of the labels. Label 0 is left out.
pub(crate) fn groups(labels: &[usize]) -> Result<Vec<(usize, Vec<usize>)>> {
    let mut order = memory::indices(labels.len(), |item| labels[item] > 0)?;
    order.sort_unstable_by_key(|&item| (labels[item], item));
    let runs = order.chunk_by(|&a, &b| labels[a] == labels[b]);
    runs.map(|run| Ok((labels[run[0]], memory::copy(run)?))).collect()
}

/// The same rows, with all but some pairs left out.
pub(crate) fn only(data: &Data, pairs: &[usize]) -> Result<Data> {
    data.without(&memory::indices(data.used(), |pair| pairs.binary_search(&pair).is_err())?)
}

impl<M> Piecewise<M> {
    pub fn map_of(&self, region: usize) -> Option<&M> {
        let index = self.maps.binary_search_by_key(&region, |entry| entry.0).ok()?;
        Some(&self.maps[index].1)
    }

    /// The region of a geocentric direction, or 0 if it is missing.
    pub fn region_of(&self, point: Point) -> usize {
        self.boundaries.region(self.ellipsoid.geodetic(point)).unwrap_or(0)
    }

    pub fn regions_of(&self, points: impl ExactSizeIterator<Item = Point>) -> Result<Vec<usize>> {
        memory::collect(points.map(|point| self.region_of(point)))
    }

    /// An answer for each of some items, from the map of its region. `answer` is given the indices of all
    /// the items of one region.
    pub fn gather<T: Copy>(
        &self,
        regions: &[usize],
        missing: T,
        execution: &Execution,
        answer: impl Fn(&M, &[usize], &Execution) -> Result<Vec<T>>,
    ) -> Result<Vec<T>> {
        let (mut answers, groups) = (memory::filled(missing, regions.len())?, groups(regions)?);
        for (done, (region, items)) in groups.iter().enumerate() {
            let Some(map) = self.map_of(*region) else { continue };
            let [from, to] = [done, done + 1].map(|count| count as f64 / groups.len() as f64);
            let found = answer(map, items, &execution.part(from, to))?;
            items.iter().zip(found).for_each(|(&item, own)| answers[item] = own);
        }
        Ok(answers)
    }

    /// An answer for each row of some data. `answer` is given the rows with those of other regions left out.
    pub fn gather_rows<T: Copy>(
        &self,
        data: &Data,
        missing: T,
        execution: &Execution,
        answer: impl Fn(&M, &Data, &Execution) -> Result<Vec<T>>,
    ) -> Result<Vec<T>> {
        let regions = self.regions_of(data.x.iter().copied())?;
        let answers = self.gather(&regions, missing, execution, |map, pairs, execution| {
            let part = only(data, pairs)?;
            let rows = answer(map, &part, execution)?;
            memory::collect_up_to(pairs.len(), part.source_rows().map(|row| rows[row]))
        })?;
        data.by_row(answers, missing)
    }
}

impl<M: Predictor> Predictor for Piecewise<M> {
    fn predict(&self, points: &mut [Point]) {
        /// So many points are sorted into their regions at a time, on the stack.
        const BLOCK: usize = 64;

        for block in points.chunks_mut(BLOCK) {
            let mut order = [(0, 0); BLOCK];
            let order = &mut order[..block.len()];
            (0..).zip(&mut *order).for_each(|(k, entry)| *entry = (self.region_of(block[k]), k));
            order.sort_unstable();
            for run in order.chunk_by(|a, b| a.0 == b.0) {
                let mut images = [Point::MISSING; BLOCK];
                if let Some(map) = self.map_of(run[0].0) {
                    images.iter_mut().zip(run).for_each(|(image, entry)| *image = block[entry.1]);
                    map.predict(&mut images[..run.len()]);
                }
                run.iter().zip(images).for_each(|(entry, image)| block[entry.1] = image);
            }
        }
    }

    fn cost(&self) -> f64 {
        LOCATING + self.maps.iter().map(|entry| entry.1.cost()).fold(0.0, f64::max)
    }
}
