//! Nearest neighbours among places with levels and times, by the k-d tree of Friedman, Bentley and
//! Finkel (1977).

use nalgebra::Vector5;

use crate::error::Result;
use crate::memory;
use crate::parallel::Team;

/// A unit vector, and a level and a time that are scaled to match it.
pub(crate) type Position = Vector5<f64>;

/// Scanning this many is as quick as splitting them.
const BUCKET: usize = 16;

/// An item that was found, with the square of its distance.
pub(crate) type Neighbour = (f64, u32);

/// Each run of entries has its median in the middle, and that entry names the axis of the split.
pub(crate) struct Tree(Vec<Entry>);

#[derive(Clone, Copy)]
struct Entry {
    position: Position,
    item: u32,
    axis: u32,
}

impl Tree {
    pub fn new(
        positions: &[Position],
        items: impl ExactSizeIterator<Item = u32>,
        team: &Team,
    ) -> Result<Self> {
        let entry = |item| Entry { position: positions[item as usize], item, axis: 0 };
        let mut entries = memory::collect(items.map(entry))?;
        arrange(&mut entries, team)?;
        Ok(Self(entries))
    }

    pub fn of_all(positions: &[Position], team: &Team) -> Result<Self> {
        Self::new(positions, 0..positions.len() as u32, team)
    }

    /// The nearest items, nearest first: `count` of them, or all that there are.
    pub fn nearest(&self, target: &Position, count: usize) -> Vec<Neighbour> {
        let mut found = vec![(f64::INFINITY, 0); count.min(self.0.len())];
        if !found.is_empty() {
            search(&self.0, target, &mut found);
        }
        found
    }

    /// The distance within which a position has this many items, or else all of them.
    pub fn reach(&self, target: &Position, count: usize) -> f64 {
        self.nearest(target, count).last().map_or(0.0, |farthest| farthest.0.sqrt())
    }

    /// Applies a function to each position of a tree of all. Taking them in the tree's order keeps
    /// its searches in the cache.
    pub fn map<T: Copy + Default + Send>(
        &self,
        team: &Team,
        f: impl Fn(&Self, &Position) -> T + Sync,
    ) -> Result<Vec<T>> {
        let mut results = memory::filled(T::default(), self.0.len())?;
        team.blocks(&mut results, 2000.0, |first, block| {
            block
                .iter_mut()
                .zip(&self.0[first..])
                .for_each(|(slot, entry)| *slot = f(self, &entry.position));
        })?;
        let mut ordered = memory::filled(T::default(), self.0.len())?;
        self.0
            .iter()
            .zip(results)
            .for_each(|(entry, result)| ordered[entry.item as usize] = result);
        Ok(ordered)
    }
}

fn arrange(entries: &mut [Entry], team: &Team) -> Result<()> {
    if entries.len() <= BUCKET {
        return Ok(());
    }
    let bounds = (entries[0].position, entries[0].position);
    let (low, high) = (entries.iter())
        .fold(bounds, |(low, high), entry| (low.inf(&entry.position), high.sup(&entry.position)));
    let (axis, cost) = ((high - low).imax(), 150.0 * entries.len() as f64);
    let (below, median, above) = entries.select_nth_unstable_by(entries.len() / 2, |a, b| {
        a.position[axis].total_cmp(&b.position[axis])
    });
    median.axis = axis as u32;
    team.run(cost, [below, above].into_iter(), arrange)
}

/// Puts a neighbour among the nearest so far, which are in order, unless it is farther than all.
#[inline(always)]
pub(crate) fn offer<T: Copy>(nearest: &mut [(f64, T)], neighbour: (f64, T)) {
    let mut slot = nearest.len() - 1;
    if neighbour.0 < nearest[slot].0 {
        while slot > 0 && neighbour.0 < nearest[slot - 1].0 {
            (nearest[slot], slot) = (nearest[slot - 1], slot - 1);
        }
        nearest[slot] = neighbour;
    }
}

fn search(entries: &[Entry], target: &Position, found: &mut [Neighbour]) {
    let neighbour = |entry: &Entry| ((entry.position - target).norm_squared(), entry.item);
    if entries.len() <= BUCKET {
        return entries.iter().for_each(|entry| offer(found, neighbour(entry)));
    }
    let middle = entries.len() / 2;
    let (below, median, above) = (&entries[..middle], &entries[middle], &entries[middle + 1..]);
    let gap = target[median.axis as usize] - median.position[median.axis as usize];
    let (own, other) = if gap < 0.0 { (below, above) } else { (above, below) };
    search(own, target, found);
    if gap * gap < found[found.len() - 1].0 {
        offer(found, neighbour(median));
        search(other, target, found);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simulate::Random;

    #[test]
    fn the_tree_finds_what_a_full_scan_does() {
        let mut random = Random::new(1);
        // Rounding makes ties and copies.
        let positions: Vec<_> =
            (0..500).map(|_| Position::from_fn(|_, _| (2.0 * random.normal()).round())).collect();
        let tree = Tree::of_all(&positions, &Team::serial()).unwrap();
        for (target, count) in positions.iter().zip([1, 7, 40, 600].repeat(10)) {
            let mut all: Vec<_> = positions.iter().map(|p| (p - target).norm_squared()).collect();
            all.sort_by(f64::total_cmp);
            all.truncate(count);
            assert!(tree.nearest(target, count).iter().map(|found| found.0).eq(all));
        }
    }
}
