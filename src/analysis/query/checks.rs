//! Where a flow is held to its analysis, and how closely: at the sites of the data and over the region,
//! each to a share of the analysis's own uncertainty there.

use std::f64::consts::PI;

use crate::analysis::input::location::{LEVEL, TIME};
use crate::analysis::model::Analysis;
use crate::error::Result;
use crate::flow::{Cap, Check, Network, position, spiral, tree_of};
use crate::gp::observation::Probe;
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Frame, Point};
use crate::warp::Zoom;

/// What a flow may miss by, over the analysis's uncertainty. Errors add in squares, so the first, which
/// holds over the region, raises the error by 0.5%. The second holds at the sites, where an analysis has
/// its sharpest detail and so is missed by the most.
const AREA_CUT: f64 = 0.1;
const SITE_CUT: f64 = 0.25;

/// No flow is held closer than this share of the wind's speed.
const LEAST_CUT: f64 = 1e-5;

/// Data share a site if they are in one cube with this share of the prior's shortest length for its
/// edge. The edge is doubled until there are at most so many sites.
const SITE_EDGE: f64 = 0.5;
const MAX_SITES: usize = 65_536;

/// A datum counts for a flow if it is within this share of the shortest scales of the flow's level and
/// times. So do at least the nearest tenth of the data, and at least so many.
const NEAR: (f64, usize, usize) = (0.5, 10, 256);

/// The checks that are spread over the region, and their share of the weight. The sites have the rest,
/// half in equal shares and half by their data, so that neither a city nor a lone station is neglected.
const AREA_CHECKS: usize = 256;
const AREA_WEIGHT: f64 = 0.25;

/// The uncertainty is costly, and so is found at no more sites than this. Others take the nearest's.
const ASSESSED_SITES: usize = 512;

/// A check stands for the area as far as this many checks, counting itself.
const NEIGHBOURS: usize = 4;

/// A site observes the wind at least as far as the prior's correlation stays above this.
const OBSERVED_CORRELATION: f64 = 0.8;

/// The default region is this much wider than the data. Beyond the second radius, a zoom gains nothing.
const MARGIN: f64 = 1.1;
const WIDEST: f64 = 1.4;

/// Data that are too close together for the wind to differ much.
#[derive(Clone, Copy)]
pub(super) struct Site {
    /// The place and the time of one of them.
    pub point: Point,
    pub time: f64,
    pub count: usize,
}

/// A probe at a point, facing east, with the level and time of another.
pub(super) fn moved(template: &Probe, point: Point) -> Probe {
    Probe { point: *point, axis: Frame::from(point).vector(1.0, 0.0), ..*template }
}

/// A probe with the level of another, at a place and a time.
pub(super) fn probe_at(template: &Probe, point: Point, time: f64) -> Probe {
    let mut probe = moved(template, point);
    probe.coordinates[TIME] = time;
    probe
}

impl Analysis {
    /// The indices of the data that were used, and are near the level and the times of some probes.
    /// With no probes, they may be anywhere.
    fn data_near(&self, templates: &[Probe]) -> Result<Vec<usize>> {
        let data = &self.patchwork.data;
        let mut used = memory::collect(0..data.len())?;
        if !data.iter().all(|superob| superob.is_rejected()) {
            used.retain(|&index| !data[index].is_rejected());
        }
        let (Some(first), Some(last)) = (templates.first(), templates.last()) else {
            return Ok(used);
        };
        let ranges = [LEVEL, TIME].map(|axis| {
            (
                axis,
                self.prior
                    .scales()
                    .iter()
                    .map(|scale| scale.ranges[axis])
                    .fold(f64::INFINITY, f64::min),
            )
        });
        let gap = |index: &usize| {
            let [level, time] = ranges.map(|(axis, range)| {
                let own = data[*index].probe.coordinates[axis];
                (first.coordinates[axis] - own).max(own - last.coordinates[axis]).max(0.0) / range
            });
            level.max(time)
        };
        let (share, one_in, least) = NEAR;
        let mut gaps = memory::collect(used.iter().map(gap))?;
        let rank = (gaps.len() / one_in).max(least).min(gaps.len()) - 1;
        let widest = gaps.select_nth_unstable_by(rank, f64::total_cmp).1.max(share);
        used.retain(|index| gap(index).total_cmp(&widest).is_le());
        Ok(used)
    }

    /// The sites of the data near the level and the times of some probes, or with none, of all the data.
    /// There is at least one.
    pub(super) fn sites(&self, templates: &[Probe], team: &Team) -> Result<Vec<Site>> {
        let (data, mut edge) = (&self.patchwork.data, SITE_EDGE * self.prior.shortest_length());
        let near = self.data_near(templates)?;
        loop {
            team.poll()?;
            let cube = |index: usize| {
                <[f64; 3]>::from(data[index].probe.point).map(|x| (x / edge).floor() as i64)
            };
            let mut keyed = memory::collect(near.iter().map(|&index| (cube(index), index)))?;
            keyed.sort_unstable();
            let cubes = || keyed.chunk_by(|a, b| a.0 == b.0);
            if cubes().count() <= MAX_SITES {
                let mut sites = memory::reserve(cubes().count())?;
                sites.extend(cubes().enumerate().map(|(number, members)| {
                    // Taking each site's datum from another place in its list spreads their times.
                    let probe = data[members[number % members.len()].1].probe;
                    Site {
                        point: Point::along(probe.point),
                        time: probe.coordinates[TIME],
                        count: members.len(),
                    }
                }));
                return Ok(sites);
            }
            edge *= 2.0;
        }
    }

    /// A cap that holds the data, or the sphere if they have no middle.
    pub(super) fn region(&self) -> Result<Cap> {
        let Some(centre) = self.extent.centre.try_normalize(1e-6).map(Point::along) else {
            return Ok(Cap::SPHERE);
        };
        let points = self.patchwork.data.iter().map(|superob| Point::along(superob.probe.point));
        let radius = MARGIN
            * points.map(|p| centre.angle_to(p)).fold(self.prior.shortest_length(), f64::max);
        if radius < WIDEST { Cap::new(centre, radius) } else { Ok(Cap::SPHERE) }
    }

    /// The places that the sites observe.
    pub(super) fn network(&self, team: &Team) -> Result<Network> {
        let sites = self.sites(&[], team)?;
        // The mean of the correlations along and across a chord.
        let is_observed = |chord: &f64| {
            let terms = self.prior.scales().iter().map(|scale| {
                let x = (chord / scale.length).powi(2) / 2.0;
                scale.variances.iter().sum::<f64>()
                    * ((1.0 - x) * (-x).exp() - OBSERVED_CORRELATION)
            });
            terms.sum::<f64>() > 0.0
        };
        let least = self.prior.shortest_length() / 4.0;
        let chords = std::iter::successors(Some(least), |chord| Some(1.1 * chord));
        let reach = chords.take_while(is_observed).last().unwrap_or(least);
        Network::new(&memory::collect(sites.iter().map(|site| site.point))?, reach, team)
    }

    /// The checks of a flow over a region, at the level of some probes and between their times.
    /// The caller may have set the error that is allowed.
    pub(super) fn checks(
        &self,
        region: Cap,
        templates: &[Probe],
        given: Option<f64>,
        team: &Team,
    ) -> Result<Vec<Check>> {
        let mut sites = self.sites(templates, team)?;
        sites.retain(|site| region.centre().angle_to(site.point) <= region.radius());
        let mut area: Vec<Point> = spiral(AREA_CHECKS, region.radius().min(PI).cos()).collect();
        Zoom::to_pole(region.centre().into(), 1.0).leave(&mut area);

        let mut points = memory::reserve(area.len() + sites.len())?;
        points.extend(area.iter().copied().chain(sites.iter().map(|site| site.point)));
        let tree = tree_of(points.into_iter(), team)?;

        // A site is assessed when it reports, which is when the flow can be best. But it is assessed as
        // far off as its nearest neighbour, since a usual place among the data is that far from them.
        let [first, last] =
            [0, templates.len() - 1].map(|index| templates[index].coordinates[TIME]);
        let assessed = sites.iter().step_by(sites.len().div_ceil(ASSESSED_SITES).max(1));
        let beside = |(turn, site): (u32, &Site)| {
            let (sin, cos) = f64::from(turn).sin_cos();
            let offset =
                Frame::from(site.point).vector(cos, sin) * tree.reach(&position(site.point), 2);
            probe_at(&templates[0], site.point.exp(offset), site.time.max(first).min(last))
        };
        let over_area = area
            .iter()
            .zip(templates.iter().cycle())
            .map(|(&point, template)| moved(template, point));
        let area_allowances = self.allowances(&Vec::from_iter(over_area), AREA_CUT, given, team)?;
        let site_allowances = self.allowances(
            &Vec::from_iter((0..).zip(assessed.clone()).map(beside)),
            SITE_CUT,
            given,
            team,
        )?;
        let assessed = tree_of(assessed.map(|site| site.point), team)?;

        let area_weight = if sites.is_empty() { 1.0 } else { AREA_WEIGHT };
        let data: usize = sites.iter().map(|site| site.count).sum();
        let mut checks = memory::reserve(area.len() + sites.len())?;
        let weight = area_weight / area.len() as f64;
        checks.extend(area.iter().zip(&area_allowances).map(|(&point, &allowed)| Check {
            point,
            weight,
            allowed,
            radius: 0.0,
        }));
        for &Site { point, count, .. } in &sites {
            team.poll()?;
            let share = (1.0 / sites.len() as f64 + count as f64 / data as f64) / 2.0;
            let allowed = site_allowances[assessed.nearest(&position(point), 1)[0].1 as usize];
            checks.push(Check { point, weight: (1.0 - area_weight) * share, allowed, radius: 0.0 });
        }
        let radii = tree.map(team, |tree, own| tree.reach(own, NEIGHBOURS))?;
        checks.iter_mut().zip(radii).for_each(|(check, radius)| check.radius = radius);
        Ok(checks)
    }

    /// What a flow may miss by at some probes: the caller's error, or else a share of the uncertainty.
    pub(super) fn allowances(
        &self,
        probes: &[Probe],
        share: f64,
        given: Option<f64>,
        team: &Team,
    ) -> Result<Vec<f64>> {
        let speed =
            (2.0 * self.prior.variance() + self.patchwork.trend.coefficients.norm_squared()).sqrt();
        if let Some(error) = given {
            return Ok(vec![error.max(LEAST_CUT.powi(2) * speed); probes.len()]);
        }
        let covariances = self.point_covariances(&self.sides.located(probes, team)?, team)?;
        // The unseen flow excuses no miss, since it is beside a coast that a miss would beach parcels.
        let errors = covariances.map(|at| (at.field.trace() - 2.0 * at.unseen).sqrt());
        Ok(errors.map(|error| (share * error).max(LEAST_CUT * speed)).collect())
    }
}
