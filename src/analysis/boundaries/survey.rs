//! How the reports lie beside the lines.

use crate::boundaries::{Contact, Web};
use crate::error::Result;
use crate::flow::{position, tree_of};
use crate::gp::observation::Superob;
use crate::memory;
use crate::numerics::kdtree::Tree;
use crate::numerics::statistics::quantile;
use crate::parallel::Team;
use crate::sphere::Point;

/// The spacing of the reports is the distance to this neighbour, counting the place itself. Its median is
/// taken over about so many places.
const NEIGHBOUR: usize = 8;
const SAMPLE: usize = 500;

/// A superobservation, and the nearest point of a line.
#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    pub item: usize,
    pub contact: Contact,
    /// 1 if it is on the left of the line, and -1 if it is on the right.
    pub bank: f64,
}

/// The superobservations that are within some chord of a line, nearest first. Those that lie off its end
/// are on neither side, and are left out, as are those that were rejected.
pub(super) fn neighbours(
    web: &Web,
    data: &[Superob],
    within: &(dyn Fn(usize) -> f64 + Sync),
    team: &Team,
) -> Result<Vec<Neighbour>> {
    let find = |item: usize| {
        let point = Point::from_unit(data[item].probe.point);
        let contact = web.nearest(point, within(item)).filter(|_| !data[item].is_rejected())?;
        let bank = contact.segment.offset(point).signum();
        (!web.is_at_end(&contact)).then_some(Neighbour { item, contact, bank })
    };
    let mut found = memory::filled(None, data.len())?;
    team.blocks(&mut found, 1e3, |first, block| {
        (first..).zip(block).for_each(|(item, slot)| *slot = find(item));
    })?;
    let mut found =
        memory::collect_up_to(found.iter().flatten().count(), found.into_iter().flatten())?;
    found.sort_unstable_by(|a, b| {
        a.contact.chord.total_cmp(&b.contact.chord).then(a.item.cmp(&b.item))
    });
    Ok(found)
}

/// The distinct places of some superobservations.
pub(super) struct Places {
    tree: Tree,
    /// Their usual spacing, as a chord.
    pub spacing: f64,
}

impl Places {
    pub fn of(data: &[Superob], team: &Team) -> Result<Self> {
        let mut points = memory::collect(data.iter().map(|own| Point::from_unit(own.probe.point)))?;
        points.sort_unstable_by_key(|point| point.xyz().map(f64::to_bits));
        points.dedup();
        let tree = tree_of(points.iter().copied(), team)?;
        let sample = points.iter().step_by(points.len().div_ceil(SAMPLE));
        let mut reaches =
            Vec::from_iter(sample.map(|&point| tree.reach(&position(point), NEIGHBOUR)));
        Ok(Self { spacing: quantile(&mut reaches, 0.5), tree })
    }

    /// The chord from a point to the nearest.
    pub fn gap(&self, point: Point) -> f64 {
        self.tree.reach(&position(point), 1)
    }
}
