//! Gathering the members of the patches, and choosing how many they are to have.

use super::patch::Patch;
use crate::error::Result;
use crate::gp::leave_out::Trial;
use crate::gp::observation::Superob;
use crate::gp::process::Process;
use crate::gp::system::{ScratchPool, System};
use crate::numerics::kdtree::{Position, Tree};
use crate::numerics::statistics::quantile;
use crate::parallel::Team;
use crate::sphere::Vector;

/// The data in a patch: its own, those with their neighbours, and all.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    pub own: usize,
    near: usize,
    pub all: usize,
}

/// Patches may be large where there are levels or times, since more neighbours then matter, and where each
/// member has one component, since that costs no more. Multiples of eight fill the kernels' lanes.
pub(super) const FLAT: [Sizes; 2] =
    [Sizes { own: 16, near: 48, all: 64 }, Sizes { own: 24, near: 64, all: 96 }];
pub(super) const DEEP: [Sizes; 2] =
    [Sizes { own: 20, near: 64, all: 80 }, Sizes { own: 32, near: 128, all: 192 }];

/// The neighbour whose distance measures the spacing of the data, counting the superobservation itself.
const REACH: usize = 8;

/// The smaller patches serve if they raise the variance of a prediction by at most this factor, in the
/// geometric mean over so many places.
const TOLERATED: f64 = 1.03;
const TRIALS: usize = 24;

pub(super) struct Gatherer<'a> {
    data: &'a [Superob],
    positions: &'a [Position],
    /// Of all the data, and of each thinner subset.
    trees: Vec<Tree>,
    /// For each superobservation: its nearest few, and the distance to the last of them.
    neighbours: Vec<([u32; REACH], f64)>,
}

impl<'a> Gatherer<'a> {
    /// `order` is one whose every beginning is a fair sample.
    pub fn new(
        data: &'a [Superob],
        positions: &'a [Position],
        order: &[u32],
        team: &Team,
    ) -> Result<Self> {
        let mut trees = vec![Tree::of_all(positions, team)?];
        let neighbours = trees[0].map(team, |tree, position| {
            let found = tree.nearest(position, REACH);
            let last = found[found.len() - 1];
            // Radials from many sites may all stand at one place, yet a split needs a width.
            (
                std::array::from_fn(|rank| found.get(rank).unwrap_or(&last).1),
                last.0.sqrt().max(1e-9),
            )
        })?;
        let thinned = std::iter::successors(Some(order.len() / 4), |count| Some(count / 4));
        for count in thinned.take_while(|&count| count > 14) {
            trees.push(Tree::new(positions, order[..count].iter().copied(), team)?);
        }
        Ok(Self { data, positions, trees, neighbours })
    }

    /// The spacing of the data about a superobservation.
    pub fn reach(&self, item: u32) -> f64 {
        self.neighbours[item as usize].1
    }

    /// The smaller of two sizes, unless the process says that it predicts clearly worse. A rough field
    /// is screened by its nearest data, but a smooth one, or a noisy one, gains from many.
    pub fn sufficient(
        &self,
        [small, large]: [Sizes; 2],
        process: &Process,
        team: &Team,
    ) -> Result<Sizes> {
        let pool = ScratchPool::default();
        let ratios = team.map(TRIALS, 1e6 * TRIALS as f64, |trial, _| {
            let middle = &self.positions[(2 * trial + 1) * self.data.len() / (2 * TRIALS)];
            // The farthest comes first, and so is the last member.
            let own = Vec::from_iter(
                self.trees[0].nearest(middle, small.own).iter().rev().map(|found| found.1),
            );
            let variance = |sizes| -> Result<f64> {
                let patch = self.patch(&own, sizes);
                let mut members =
                    Vec::from_iter(patch.members.iter().map(|&item| self.data[item as usize]));
                let last = members.len() - 1;
                let station = members[last].station;
                members[last].noise_share = 1.0;
                let fellows = Vec::from_iter(
                    (patch.near..=last).rev().filter(|&k| members[k].station == station),
                );
                let system = System::new(process, &members);
                let holdout = pool.lend(|scratch| {
                    Trial::new(&system, patch.near, scratch).map(|trial| trial.holdout(&fellows))
                })?;
                Ok(holdout.prediction(&system, 0).covariance.trace() + process.floor())
            };
            Ok((variance(small)? / variance(large)?).ln())
        })?;
        Ok(if ratios.iter().sum::<f64>() <= TRIALS as f64 * TOLERATED.ln() { small } else { large })
    }

    pub fn patch(&self, own: &[u32], sizes: Sizes) -> Patch {
        let mut members = own.to_vec();
        let mut near = members.len();
        if own.len() < self.data.len() {
            let middle = own.iter().map(|&item| self.positions[item as usize]).sum::<Position>()
                / own.len() as f64;
            self.add_neighbours(&mut members, &middle, sizes);
            near = members.len();
            self.add_far(&mut members, &middle, sizes);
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
        let width = quantile(&mut Vec::from_iter(own.iter().map(|&item| self.reach(item))), 0.5);
        let (near, start) = (members.len() - near, members.len() - own.len());
        Patch { members, near, own: start, width, frame: self.frame(own) }
    }

    /// Takes every own superobservation's first neighbour, then every second one, and so on. So the margin is
    /// as many data deep where they are sparse as where they are dense.
    fn add_neighbours(&self, members: &mut Vec<u32>, middle: &Position, sizes: Sizes) {
        let (tree, own, depth) = (&self.trees[0], members.clone(), sizes.near / 4);
        let known =
            |rank: usize| own.iter().map(move |&item| self.neighbours[item as usize].0[rank]);
        extend(members, (1..REACH).flat_map(known), sizes.near);
        if members.len() < sizes.near {
            let lists = Vec::from_iter(
                own.iter().map(|&item| tree.nearest(&self.positions[item as usize], depth)),
            );
            let ranked = (REACH..depth).flat_map(|rank| lists.iter().map(move |list| list[rank].1));
            extend(members, ranked, sizes.near);
        }
        if members.len() < sizes.near {
            extend(
                members,
                tree.nearest(middle, sizes.near).iter().map(|found| found.1),
                sizes.near,
            );
        }
    }

    /// Shares the rest of the patch equally among the subsets.
    fn add_far(&self, members: &mut Vec<u32>, middle: &Position, sizes: Sizes) {
        for (level, tree) in self.trees.iter().enumerate().skip(1) {
            let more = (sizes.all - members.len()) / (self.trees.len() - level);
            let found = tree.nearest(middle, 2 * more + (sizes.near >> level));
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
