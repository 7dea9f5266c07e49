//! A smooth partition of unity: a tree of soft splits, whose leaves hold equal numbers of data.
//!
//! A split hands a position's weight to its two sides by a quintic step, which has two continuous
//! derivatives. Splits cross the principal axis of their data, so they turn with the data, and no
//! meridian or pole is special.

use nalgebra::Matrix5;

use crate::error::Result;
use crate::memory;
use crate::numerics::kdtree::Position;
use crate::numerics::statistics::quantile;
use crate::parallel::Team;

/// The width of a split follows the spacing of this many data on each side of it.
const BESIDE: usize = 20;

#[derive(Clone, Copy, Default)]
pub(crate) struct Split {
    pub normal: Position,
    pub offset: f64,
    /// The step runs from `offset - width / 2` to `offset + width / 2`.
    pub width: f64,
}

/// A tree of n leaves is one split, a tree of ⌊n/2⌋ leaves below it, and a tree of the rest above.
#[derive(Clone)]
pub(crate) struct Partition {
    pub splits: Vec<Split>,
}

impl Partition {
    /// Splits items among some leaves, and reorders them to match [`Self::leaves`]. `reach` gives
    /// the width that a split should have near an item.
    pub fn new(
        items: &mut [u32],
        leaves: usize,
        positions: &[Position],
        reach: &(dyn Fn(u32) -> f64 + Sync),
        team: &Team,
    ) -> Result<Self> {
        let mut splits = memory::filled(Split::default(), leaves - 1)?;
        let mut keyed = memory::collect(items.iter().map(|&item| (0.0, item)))?;
        grow(&mut splits, &mut keyed, positions, reach, team)?;
        items.iter_mut().zip(keyed).for_each(|(item, keyed)| *item = keyed.1);
        Ok(Self { splits })
    }

    /// The items of each leaf.
    pub fn leaves<'a>(&self, items: &'a [u32]) -> Result<Vec<&'a [u32]>> {
        fn list<'a>(items: &'a [u32], leaves: usize, runs: &mut Vec<&'a [u32]>) {
            if leaves == 1 {
                return runs.push(items);
            }
            let (below, above) = items.split_at(share_below(items.len(), leaves));
            list(below, leaves / 2, runs);
            list(above, leaves - leaves / 2, runs);
        }
        let mut runs = memory::reserve(self.splits.len() + 1)?;
        list(items, self.splits.len() + 1, &mut runs);
        Ok(runs)
    }

    /// Visits the leaves that have weight at a position, in order. The weights sum to 1.
    pub fn visit(&self, position: &Position, visit: &mut impl FnMut(usize, f64)) {
        descend(&self.splits, 0, 1.0, position, visit);
    }
}

fn share_below(items: usize, leaves: usize) -> usize {
    (items as u64 * (leaves / 2) as u64 / leaves as u64) as usize
}

fn descend(
    splits: &[Split],
    leaf: usize,
    weight: f64,
    position: &Position,
    visit: &mut impl FnMut(usize, f64),
) {
    let Some((split, rest)) = splits.split_first() else { return visit(leaf, weight) };
    let (below, above) = rest.split_at(rest.len() / 2);
    let s = ((split.normal.dot(position) - split.offset) / split.width + 0.5).clamp(0.0, 1.0);
    let step = s * s * s * (10.0 + s * (6.0 * s - 15.0));
    if s < 1.0 {
        descend(below, leaf, weight * (1.0 - step), position, visit);
    }
    if s > 0.0 {
        descend(above, leaf + below.len() + 1, weight * step, position, visit);
    }
}

fn grow(
    splits: &mut [Split],
    items: &mut [(f64, u32)],
    positions: &[Position],
    reach: &(dyn Fn(u32) -> f64 + Sync),
    team: &Team,
) -> Result<()> {
    let middle = share_below(items.len(), splits.len() + 1);
    let Some((split, rest)) = splits.split_first_mut() else { return Ok(()) };
    let normal = principal_axis(items.iter().map(|item| positions[item.1 as usize]));
    items.iter_mut().for_each(|item| item.0 = normal.dot(&positions[item.1 as usize]));
    items.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));

    let beside = &items[middle.saturating_sub(BESIDE)..items.len().min(middle + BESIDE)];
    let width = quantile(&mut Vec::from_iter(beside.iter().map(|item| reach(item.1))), 0.5);
    *split = Split { normal, offset: (items[middle - 1].0 + items[middle].0) / 2.0, width };

    let (cost, (below, above)) = (500.0 * items.len() as f64, items.split_at_mut(middle));
    let (splits_below, splits_above) = rest.split_at_mut(rest.len() / 2);
    let halves = [(splits_below, below), (splits_above, above)];
    team.run(cost, halves.into_iter(), |(splits, items), team| {
        grow(splits, items, positions, reach, team)
    })
}

/// Nearly the direction of greatest variance, by the power method from the farthest position.
fn principal_axis(positions: impl ExactSizeIterator<Item = Position> + Clone) -> Position {
    let mean = positions.clone().sum::<Position>() / positions.len() as f64;
    let (mut scatter, mut farthest) = (Matrix5::zeros(), Position::zeros());
    for offset in positions.map(|position| position - mean) {
        scatter += offset * offset.transpose();
        if offset.norm_squared() > farthest.norm_squared() {
            farthest = offset;
        }
    }
    (0..16)
        .try_fold(farthest, |axis, _| (scatter * axis).try_normalize(0.0))
        .unwrap_or(Position::x())
}
