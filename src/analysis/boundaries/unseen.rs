//! The errors near lines that the process cannot know of, because no report is placed to show them.
//!
//! One kind is the flow round an [obstacle](super::obstacles). The other is in a *strip* between two faults
//! that holds few reports or none. The others show the jump across the whole strip, but not how the two
//! faults share it.

use nalgebra::Vector2;

use super::obstacles::Unseen;
use crate::analysis::model::Analysis;
use crate::boundaries::{Boundary, Segment, Web};
use crate::error::Result;
use crate::gp::observation::Probe;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::Point;

/// The field beside a strip is read this many radians beyond its faults.
const BEYOND: f64 = 1e-8;

/// The variance in an empty strip, over the square of the jump across it. The analysis may follow one side
/// while the truth follows the other, and a 95% region then just holds the truth, even for a scalar.
const STRIP_SHARE: f64 = 0.3;

/// Each report in a strip leaves this share of that variance, and so many leave none. One report cannot tell
/// a lock from creep, nor show that it is no gross error itself.
const LEFT_BY_REPORT: f64 = 0.25;
const ENOUGH_REPORTS: usize = 10;

impl Analysis {
    /// Whether [`Self::unseen`] can be more than 0 anywhere.
    pub(in crate::analysis) fn has_unseen(&self) -> bool {
        !self.obstacles.all().is_empty() || !self.sides.sums.is_empty()
    }

    /// What the lines add to the variance of each component at some probes.
    pub(in crate::analysis) fn unseen(&self, probes: &[Probe], team: &Team) -> Result<Vec<f64>> {
        let mut variances = memory::zeros(probes.len())?;
        if self.has_unseen() {
            let team = &team.part(0.0, 0.0);
            team.blocks(&mut variances, 3e3, |first, block| {
                for (variance, probe) in block.iter_mut().zip(&probes[first..]) {
                    *variance = self.round_obstacles(probe).variance;
                }
            })?;
            self.add_strips(probes, &mut variances, team)?;
        }
        Ok(variances)
    }

    pub(in crate::analysis) fn round_obstacles(&self, probe: &Probe) -> Unseen {
        self.obstacles.at(Point::from_unit(probe.point))
    }

    fn add_strips(&self, probes: &[Probe], variances: &mut [f64], team: &Team) -> Result<()> {
        let Some(boundaries) = self.boundaries().filter(|_| !self.sides.sums.is_empty()) else {
            return Ok(());
        };
        let (faults, widest) = (boundaries.web(Boundary::Fault), self.extent.diameter.min(1.0));
        let strip = |probe: &Probe| strip_at(faults, Point::from_unit(probe.point), widest);
        let mut strips = memory::filled(None, probes.len())?;
        team.blocks(&mut strips, 2e3, |first, block| {
            block.iter_mut().zip(&probes[first..]).for_each(|(slot, probe)| *slot = strip(probe));
        })?;
        let inside = (0..probes.len()).filter_map(|index| Some((index, strips[index]?)));
        let inside = memory::collect_up_to(inside.clone().count(), inside)?;

        // A report is in a probe's strip if it is in any, and can be reached without crossing a fault.
        let own = memory::collect(inside.iter().map(|&(index, _)| probes[index]))?;
        let emptiness = self.patchwork.blend(&own, 2e4, team, |_, local, probes, out| {
            let reports = local.members.iter().filter(|member| !member.is_rejected());
            let reports = Vec::from_iter(reports.filter(|member| strip(&member.probe).is_some()));
            for (probe, slot) in probes.iter().zip(out) {
                let from = Point::from_unit(probe.point);
                let ends = reports.iter().map(|report| Point::from_unit(report.probe.point));
                let seen = ends.filter(|&to| faults.first_crossing(Segment { from, to }).is_none());
                let count = seen.take(ENOUGH_REPORTS).count();
                *slot =
                    [if count < ENOUGH_REPORTS { LEFT_BY_REPORT.powi(count as i32) } else { 0.0 }];
            }
            Ok(())
        })?;
        let empty = inside.iter().zip(emptiness).filter(|(_, [share])| *share > 0.0);
        let empty = memory::collect_up_to(inside.len(), empty)?;

        let banks = empty.iter().flat_map(|&(&(index, banks), _)| {
            let Probe { axis, coordinates, .. } = probes[index];
            banks.map(|bank| Probe {
                point: *bank,
                axis: bank.tangent(axis).normalize(),
                coordinates,
            })
        });
        let banks = memory::collect_up_to(2 * empty.len(), banks)?;
        let means = self.patchwork.means(&self.sides.located(&banks, team)?, team)?;
        for ((&(index, _), [share]), pair) in empty.into_iter().zip(means.chunks(2)) {
            let jump = Vector2::from(pair[0]) - Vector2::from(pair[1]);
            variances[index] += share * STRIP_SHARE * jump.norm_squared();
        }
        Ok(())
    }
}

/// If a point lies between two faults, a point just beyond each. The first fault is the nearest, and the
/// second is the first that is met within some radians on going straight away from that.
fn strip_at(faults: &Web, point: Point, widest: f64) -> Option<[Point; 2]> {
    let near = faults.nearest(point, widest).filter(|contact| !faults.is_at_end(contact))?;
    let away = point.tangent(*point - *near.point).try_normalize(0.0)?;
    let far = faults.first_crossing(Segment { from: point, to: point.exp(away * widest) })?;
    Some(
        [(near, -BEYOND), (far, BEYOND)]
            .map(|(own, step)| own.point.exp(own.point.tangent(away) * step)),
    )
}
