//! The places that a network of scattered sites observes: those within reach of one of them.

use crate::error::Result;
use crate::memory;
use crate::numerics::kdtree::{Position, Tree};
use crate::parallel::Team;
use crate::sphere::Point;

/// A site reaches as far as this many sites, counting itself. Sites that are strewn at random then
/// leave about a ten-thousandth of their area out of reach.
const NEIGHBOURS: usize = 9;

/// But it reaches at most this many times as far as any of them, so that a lone site does not claim
/// the ocean between it and the rest.
const LONELINESS: f64 = 4.0;

/// A place is tried against this many of the nearest sites.
const TRIED: usize = 24;

/// A site adds little, and is not kept, if one that reaches as far is within this share of its reach.
const CROWDING: f64 = 0.25;

pub(crate) struct Network {
    /// Each site with its reach, as a chord.
    pub(super) sites: Vec<(Point, f64)>,
    tree: Tree,
    /// Half the shortest reach.
    pub(super) grain: f64,
}

impl PartialEq for Network {
    fn eq(&self, other: &Self) -> bool {
        self.sites == other.sites
    }
}

/// A point as the k-d tree takes it.
pub(crate) fn position(point: Point) -> Position {
    Position::from_fn(|axis, _| point.get(axis).copied().unwrap_or(0.0))
}

/// The k-d tree of some points.
pub(crate) fn tree_of(points: impl ExactSizeIterator<Item = Point>, team: &Team) -> Result<Tree> {
    Tree::of_all(&memory::collect(points.map(position))?, team)
}

impl Network {
    /// Takes distinct sites, each of which reaches at least as far as `least_reach`.
    pub fn new(sites: &[Point], least_reach: f64, team: &Team) -> Result<Self> {
        let tree = tree_of(sites.iter().copied(), team)?;
        let spacings = tree.map(team, |tree, site| tree.reach(site, NEIGHBOURS))?;
        let reaches = tree.map(team, |tree, site| {
            let near = tree.nearest(site, NEIGHBOURS);
            let least = near.iter().map(|found| spacings[found.1 as usize]).fold(2.0, f64::min);
            spacings[near[0].1 as usize].min(LONELINESS * least).max(least_reach)
        })?;
        // Cubes that are smaller than the crowding, for each octave of the reach, keep one site each.
        let cube = |index: usize| {
            let octave = (CROWDING * reaches[index] / 2.0).log2().floor();
            (octave as i32, sites[index].xyz().map(|x| (x / octave.exp2()).floor() as i64))
        };
        let mut keyed = memory::collect((0..sites.len()).map(|index| (cube(index), index)))?;
        keyed.sort_unstable();
        keyed.dedup_by_key(|entry| entry.0);
        Self::from_sites(memory::collect(keyed.iter().map(|&(_, i)| (sites[i], reaches[i])))?, team)
    }

    pub(super) fn from_sites(sites: Vec<(Point, f64)>, team: &Team) -> Result<Self> {
        let grain = sites.iter().map(|site| site.1).fold(2.0, f64::min) / 2.0;
        Ok(Self { tree: tree_of(sites.iter().map(|site| site.0), team)?, sites, grain })
    }

    pub(super) fn holds(&self, point: Point) -> bool {
        let is_reached = |count| {
            let mut near = self.tree.nearest(&position(point), count).into_iter();
            near.any(|(square, site)| square.sqrt() <= self.sites[site as usize].1)
        };
        // The nearest site nearly always settles it, and is far quicker to find.
        is_reached(1) || is_reached(TRIED)
    }
}
