//! The patches: which data each leaf of the partition is solved with.
//!
//! A patch is a leaf's own data, their neighbours, and the nearest few from ever thinner subsets,
//! which carry the large scales. Its size is fixed, so the cost of an analysis is linear in the rows.

use super::footprint::{Footprint, GROWTH};
use super::gathering::{DEEP, FLAT, Gatherer};
use super::metric::Metric;
use super::partition::Partition;
use super::patch::Patch;
use crate::error::Result;
use crate::gp::observation::Superob;
use crate::gp::process::Process;
use crate::memory;
use crate::numerics::kdtree::Position;
use crate::parallel::Team;
use crate::simulate::Random;

/// Up to this many data are one patch, and so an exact Gaussian process.
pub(crate) const ONE_PATCH: usize = 400;

/// Up to this many data take about a second, however thoroughly they are analysed. With more, work that
/// gains under 1% is left undone.
pub(crate) const FEW_DATA: usize = 4096;

/// An order of the data whose every beginning is a fair sample. It starts with a few that are far
/// apart, so that a lone station is never left out of the large scales.
pub(crate) fn thinning_order(data: &[Superob], team: &Team) -> Result<Vec<u32>> {
    const FAR_APART: usize = 24;

    let mut order = memory::collect(0..data.len() as u32)?;
    Random::for_purpose(0, "thinning").shuffle(&mut order);
    let mut keyed = memory::collect(
        order.iter().map(|&item| (f64::INFINITY, data[item as usize].probe.point, item)),
    )?;
    for next in 1..FAR_APART.min(keyed.len()) {
        team.poll()?;
        let (last, mut farthest) = (keyed[next - 1].1, next);
        for index in next..keyed.len() {
            keyed[index].0 = keyed[index].0.min((keyed[index].1 - last).norm_squared());
            if keyed[index].0 > keyed[farthest].0 {
                farthest = index;
            }
        }
        keyed.swap(next, farthest);
    }
    order.iter_mut().zip(keyed).for_each(|(item, keyed)| *item = keyed.2);
    Ok(order)
}

#[derive(Clone)]
pub(crate) struct Layout {
    pub metric: Metric,
    pub partition: Partition,
    pub patches: Vec<Patch>,
}

impl Layout {
    pub fn new(data: &[Superob], metric: Metric, process: &Process, team: &Team) -> Result<Self> {
        let positions = metric.positions(data)?;
        let gatherer = Gatherer::new(data, &positions, &thinning_order(data, team)?, team)?;
        let is_cheap = data.iter().all(|superob| superob.components == 1);
        let choices @ [_, mut sizes] = if metric.is_flat() && !is_cheap { FLAT } else { DEEP };
        if data.len() > FEW_DATA {
            sizes = gatherer.sufficient(choices, process, team)?;
        }

        let leaves = if data.len() <= ONE_PATCH { 1 } else { data.len().div_ceil(sizes.own) };
        let mut items = memory::collect(0..data.len() as u32)?;
        let partition =
            Partition::new(&mut items, leaves, &positions, &|item| gatherer.reach(item), team)?;
        let leaves = partition.leaves(&items)?;
        memory::expect(leaves.len() * (size_of::<Patch>() + 4 * sizes.all))?;
        let patches = team.map(leaves.len(), 2e3 * data.len() as f64, |leaf, _| {
            Ok(gatherer.patch(leaves[leaf], sizes))
        })?;
        let layout = Self { metric, partition, patches };
        if leaves.len() > 1 { layout.with_footprint(data, GROWTH) } else { Ok(layout) }
    }

    /// Lets the blend of the patches widen with the distance from their data.
    pub fn with_footprint(mut self, data: &[Superob], growth: f64) -> Result<Self> {
        memory::expect(
            self.patches.iter().map(|patch| patch.own_span().len() * size_of::<Position>()).sum(),
        )?;
        let position = |&item: &u32| self.metric.position(&data[item as usize].probe);
        let own = |patch: &Patch| patch.members[patch.own..].iter().map(position).collect();
        let leaves = memory::collect(self.patches.iter().map(own))?;
        let spacings = memory::collect(self.patches.iter().map(|patch| patch.width))?;
        self.partition.footprint = Some(Footprint::new(leaves, &spacings, growth)?);
        Ok(self)
    }
}
