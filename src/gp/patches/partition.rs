//! A smooth partition of unity: a tree of soft splits, whose leaves hold equal numbers of data.
//!
//! A split hands a position's weight to its two sides by a quintic step, which has two continuous
//! derivatives. Splits cross the principal axis of their data, so they turn with the data, and no
//! meridian or pole is special.

use nalgebra::Matrix5;

use super::footprint::{Ball, Footprint};
use super::split::{Split, smooth_step};
use crate::error::Result;
use crate::memory;
use crate::numerics::kdtree::Position;
use crate::numerics::statistics::quantile;
use crate::parallel::Team;

/// The width of a split follows the spacing of this many data on each side of it.
const BESIDE: usize = 20;

/// A tree of n leaves is one split, a tree of ⌊n/2⌋ leaves below it, and a tree of the rest above.
#[derive(Clone)]
pub(crate) struct Partition {
    pub splits: Vec<Split>,
    pub footprint: Option<Footprint>,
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
        Ok(Self { splits, footprint: None })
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

    /// The leaf that would own a superobservation at a position.
    pub fn leaf_of(&self, position: &Position) -> usize {
        let (mut splits, mut leaf) = (&self.splits[..], 0);
        while let Some((split, rest)) = splits.split_first() {
            let (below, above) = rest.split_at(rest.len() / 2);
            let is_above = split.height(position) > 0.0;
            (splits, leaf) = if is_above { (above, leaf + below.len() + 1) } else { (below, leaf) };
        }
        leaf
    }

    /// Visits the leaves that have weight at a position. One may come more than once, and the weights
    /// sum to 1.
    pub fn visit(&self, position: &Position, visit: &mut impl FnMut(usize, f64)) {
        let local = self.footprint.as_ref().map(|footprint| {
            let within = footprint.within_span(*position);
            LocalWidth {
                balls: &footprint.balls,
                within,
                width: footprint.width(&self.splits, &within),
            }
        });
        descend(&self.splits, 0, 1.0, position, local, visit);
    }
}

/// What a footprint says of one position, for one branch.
#[derive(Clone, Copy)]
struct LocalWidth<'a> {
    balls: &'a [Ball],
    within: Position,
    width: f64,
}

fn share_below(items: usize, leaves: usize) -> usize {
    (items as u64 * (leaves / 2) as u64 / leaves as u64) as usize
}

fn descend(
    splits: &[Split],
    leaf: usize,
    mut weight: f64,
    position: &Position,
    local: Option<LocalWidth>,
    visit: &mut impl FnMut(usize, f64),
) {
    let Some((split, rest)) = splits.split_first() else { return visit(leaf, weight) };
    let (below, above) = rest.split_at(rest.len() / 2);
    let (mut width, mut sides) = (split.width, [None; 2]);
    if let Some(local) = local {
        // From afar a branch is one place. Its middle answers for it, so that few patches are needed.
        let (ball, balls) = (&local.balls[0], local.balls[1..].split_at(2 * below.len() + 1));
        let remoteness = ball.remoteness(&local.within);
        if remoteness > 0.0 {
            let middle = Position::from_fn(|k, _| if k < 3 { ball.centre[k] } else { position[k] });
            descend(splits, leaf, weight * remoteness, &middle, None, visit);
        }
        if remoteness == 1.0 {
            return;
        }
        weight *= 1.0 - remoteness;
        let in_place = split.normal.xyz().norm_squared().min(1.0);
        width = (in_place * local.width.powi(2) + (1.0 - in_place) * width * width).sqrt();
        sides = [balls.0, balls.1].map(|balls| Some(LocalWidth { balls, ..local }));
    }
    let s = split.height(position) / width + 0.5;
    if s < 1.0 {
        descend(below, leaf, weight * (1.0 - smooth_step(s)), position, sides[0], visit);
    }
    if s > 0.0 {
        descend(above, leaf + below.len() + 1, weight * smooth_step(s), position, sides[1], visit);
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
    let by_height = |a: &(f64, u32), b: &(f64, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    // Only those beside the split need be in order.
    let (first, last) = (middle.saturating_sub(BESIDE), items.len().min(middle + BESIDE) - 1);
    items
        .select_nth_unstable_by(last, by_height)
        .0
        .select_nth_unstable_by(first, by_height)
        .2
        .sort_unstable_by(by_height);

    let beside = &items[first..=last];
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
