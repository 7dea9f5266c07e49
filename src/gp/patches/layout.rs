//! The patches: which data each leaf of the partition is solved with.
//!
//! A patch is a leaf's own data, their neighbours, and the nearest few from ever thinner subsets,
//! which carry the large scales. Its size is fixed, so the cost of an analysis is linear in the rows.

use std::ops::Range;

use super::footprint::{Footprint, GROWTH};
use super::partition::Partition;
use crate::error::Result;
use crate::gp::observation::{Probe, Superob};

use crate::memory;
use crate::numerics::kdtree::{Position, Tree};
use crate::numerics::statistics::quantile;
use crate::parallel::Team;
use crate::simulate::Random;
use crate::sphere::Vector;

/// Up to this many data are one patch, and so an exact Gaussian process.
pub(crate) const ONE_PATCH: usize = 400;

/// The data in a patch: its own, those with their neighbours, and all.
#[derive(Clone, Copy)]
struct Sizes {
    own: usize,
    near: usize,
    all: usize,
}

/// Patches are large where there are levels or times, since more neighbours then matter, and where each
/// member has one component, since that costs no more. Multiples of eight fill the kernels' lanes.
const SMALL: Sizes = Sizes { own: 24, near: 64, all: 96 };
const LARGE: Sizes = Sizes { own: 32, near: 128, all: 192 };

/// The neighbour whose distance measures the spacing of the data, counting the superobservation itself.
const REACH: usize = 8;

/// Turns the first two coordinates, a level and a time, into lengths on the unit sphere. Any others
/// play no part in the search for neighbours.
#[derive(Clone, Copy, Default)]
pub(crate) struct Metric {
    pub origins: [f64; 2],
    pub rates: [f64; 2],
}

impl Metric {
    /// Whether the data have no more than one level and time.
    pub fn is_flat(&self) -> bool {
        self.rates == [0.0; 2]
    }

    pub fn position(&self, probe: &Probe) -> Position {
        let [level, time] =
            [0, 1].map(|k| (probe.coordinates[k] - self.origins[k]) * self.rates[k]);
        Position::new(probe.point.x, probe.point.y, probe.point.z, level, time)
    }

    pub fn positions(&self, data: &[Superob]) -> Result<Vec<Position>> {
        memory::collect(data.iter().map(|superob| self.position(&superob.probe)))
    }

    /// Scales each coordinate by the field's range in it at the length that is the spacing of the
    /// data. That spacing depends on the metric, so it takes a few rounds.
    pub fn matched(
        mut self,
        range_at: impl Fn(f64, usize) -> f64,
        shortest: f64,
        data: &[Superob],
        sites: usize,
        team: &Team,
    ) -> Result<Self> {
        // Reports above one another, or one after another, share the errors of their site. So where
        // each site has many, a patch is made up to four times flatter, to hold more sites.
        let flatness = (data.len() as f64 / sites as f64).sqrt().clamp(1.0, 4.0);
        for _ in 0..3 {
            let positions = self.positions(data)?;
            let tree = Tree::of_all(&positions, team)?;
            let sample = positions.iter().step_by(data.len().div_ceil(500));
            let spacing =
                quantile(&mut Vec::from_iter(sample.map(|position| tree.reach(position, 12))), 0.5);
            let spacing = spacing.max(shortest);
            self.rates = [0, 1].map(|k| flatness * spacing / range_at(spacing, k));
        }
        Ok(self)
    }
}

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
pub(crate) struct Patch {
    /// The far data, then the near ones, and last the leaf's own.
    pub members: Vec<u32>,
    /// Where the near members start, and where the leaf's own do.
    pub near: usize,
    pub own: usize,
    /// The spacing of the leaf's data, as the distance to their eighth neighbours.
    pub width: f64,
    /// The vertical and one horizontal at its middle, unless it is too large to have a middle.
    pub frame: Option<[Vector; 2]>,
}

impl Patch {
    pub fn own_span(&self) -> Range<usize> {
        self.own..self.members.len()
    }

    /// The weight of a member in a local mean, at the square of a distance. It is as wide as about
    /// ten neighbours, and has a long tail so that it never vanishes.
    pub fn closeness(&self, square: f64) -> f64 {
        let root = 1.0 / (1.0 + square / (6.0 * self.width * self.width));
        (root * root) * (root * root)
    }
}

/// A [closeness](Patch::closeness) that reaches only the nearest two or three members.
pub(crate) fn sharpened(closeness: f64) -> f64 {
    closeness.powi(6)
}

#[derive(Clone)]
pub(crate) struct Layout {
    pub metric: Metric,
    pub partition: Partition,
    pub patches: Vec<Patch>,
}

impl Layout {
    pub fn new(data: &[Superob], metric: Metric, team: &Team) -> Result<Self> {
        let order = thinning_order(data, team)?;
        let is_cheap = data.iter().all(|superob| superob.components == 1);
        let sizes = if metric.is_flat() && !is_cheap { SMALL } else { LARGE };
        let positions = metric.positions(data)?;
        let mut trees = vec![Tree::of_all(&positions, team)?];
        // Radials from many sites may all stand at one place, yet a split needs a width.
        let reaches = trees[0].map(team, |tree, position| tree.reach(position, REACH).max(1e-9))?;
        let thinned = std::iter::successors(Some(order.len() / 4), |count| Some(count / 4));
        for count in thinned.take_while(|&count| count > 14) {
            trees.push(Tree::new(&positions, order[..count].iter().copied(), team)?);
        }

        let leaves = if data.len() <= ONE_PATCH { 1 } else { data.len().div_ceil(sizes.own) };
        let mut items = memory::collect(0..data.len() as u32)?;
        let partition =
            Partition::new(&mut items, leaves, &positions, &|item| reaches[item as usize], team)?;
        let leaves = partition.leaves(&items)?;
        memory::expect(leaves.len() * (size_of::<Patch>() + 4 * sizes.all))?;
        let survey =
            Gatherer { data, positions: &positions, reaches: &reaches, trees: &trees, sizes };
        let patches = team
            .map(leaves.len(), 4e3 * data.len() as f64, |leaf, _| Ok(survey.patch(leaves[leaf])))?;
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

struct Gatherer<'a> {
    data: &'a [Superob],
    positions: &'a [Position],
    reaches: &'a [f64],
    /// Of all the data, and of each thinner subset.
    trees: &'a [Tree],
    sizes: Sizes,
}

impl Gatherer<'_> {
    fn patch(&self, own: &[u32]) -> Patch {
        let mut members = own.to_vec();
        let mut near = members.len();
        if own.len() < self.data.len() {
            let middle = own.iter().map(|&item| self.positions[item as usize]).sum::<Position>()
                / own.len() as f64;
            self.add_neighbours(&mut members, &middle);
            near = members.len();
            self.add_far(&mut members, &middle);
        }
        // To leave a station out, all of its members must count as near.
        let station = |item: u32| self.data[item as usize].station;
        let far = near..members.len();
        for index in far {
            if own.iter().any(|&item| station(item) == station(members[index])) {
                members.swap(near, index);
                near += 1;
            }
        }
        members.reverse();
        let width =
            quantile(&mut Vec::from_iter(own.iter().map(|&item| self.reaches[item as usize])), 0.5);
        let (near, start) = (members.len() - near, members.len() - own.len());
        Patch { members, near, own: start, width, frame: self.frame(own) }
    }

    /// Takes every own superobservation's first neighbour, then every second one, and so on. So the margin is
    /// as many data deep where they are sparse as where they are dense.
    fn add_neighbours(&self, members: &mut Vec<u32>, middle: &Position) {
        let (tree, depth) = (&self.trees[0], self.sizes.near / 4);
        let lists: Vec<_> = members
            .iter()
            .map(|&item| tree.nearest(&self.positions[item as usize], depth))
            .collect();
        let ranked = (0..depth).flat_map(|rank| lists.iter().map(move |list| list[rank].1));
        extend(members, ranked, self.sizes.near);
        if members.len() < self.sizes.near {
            extend(
                members,
                tree.nearest(middle, self.sizes.near).iter().map(|found| found.1),
                self.sizes.near,
            );
        }
    }

    /// Shares the rest of the patch equally among the subsets.
    fn add_far(&self, members: &mut Vec<u32>, middle: &Position) {
        for (level, tree) in self.trees.iter().enumerate().skip(1) {
            let more = (self.sizes.all - members.len()) / (self.trees.len() - level);
            let found = tree.nearest(middle, 2 * more + (self.sizes.near >> level));
            extend(members, found.iter().map(|found| found.1), members.len() + more);
        }
    }

    fn frame(&self, own: &[u32]) -> Option<[Vector; 2]> {
        /// The mean of the points of a cap of radius 53°.
        const COMPACT: f64 = 0.8;

        let point = |&item: &u32| self.data[item as usize].probe.point;
        let up =
            (own.iter().map(point).sum::<Vector>() / own.len() as f64).try_normalize(COMPACT)?;
        Some([up, own.iter().find_map(|item| up.cross(&point(item)).try_normalize(1e-9))?])
    }
}

/// Adds the candidates that are new, until there are `size` members.
fn extend(members: &mut Vec<u32>, candidates: impl Iterator<Item = u32>, size: usize) {
    for item in candidates {
        if members.len() >= size {
            break;
        } else if !members.contains(&item) {
            members.push(item);
        }
    }
}
