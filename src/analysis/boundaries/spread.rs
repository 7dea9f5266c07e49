//! How widely a flow spreads the jumps of its analysis. A flow is smooth, and so cannot hold one.

use std::f64::consts::SQRT_2;

use super::survey::neighbours;
use crate::analysis::model::Analysis;
use crate::boundaries::{Boundary, Contact, Web};
use crate::error::Result;
use crate::flow::{Cap, Check, Flow, Sampler};
use crate::memory;
use crate::parallel::Team;
use crate::sphere::{Point, Vector};

/// The flow is compared with the analysis across the lines beside so many of the nearer reports, of
/// about so many that are looked at. Only those with this share of the greatest jump count.
const PROFILES: usize = 48;
const SAMPLE: usize = 4096;
const LEAST_JUMP: f64 = 0.25;

/// A jump ends where the flow misses by this share of it.
const SETTLED: f64 = 0.1;

/// A flow aims to end a jump this share of its region's radius from the line, or of this many radians if
/// that is less.
const HALF_WIDTH: (f64, f64) = (0.01, 1.0);

/// The two sides of a line are read this many radians from it.
const BESIDE: f64 = 1e-9;

/// The jumps in the wind that a flow is made from, at its first time.
pub(in crate::analysis) struct Jumps<'a> {
    analysis: &'a Analysis,
    /// The wind is their sum.
    parts: Vec<&'a Sampler<'a>>,
    /// Some points of the lines, and the size of the jump at each. There may be none.
    profiles: Vec<(Contact, f64)>,
}

impl<'a> Jumps<'a> {
    pub fn of(analysis: &'a Analysis, parts: Vec<&'a Sampler<'a>>, team: &Team) -> Result<Self> {
        let mut jumps = Self { analysis, parts, profiles: Vec::new() };
        let data = &analysis.patchwork.data;
        for web in jumps.webs() {
            let reports =
                memory::collect(data.iter().step_by(data.len().div_ceil(SAMPLE)).copied())?;
            let near = neighbours(web, &reports, &|_| f64::INFINITY, team)?;
            let spread = near.iter().step_by((near.len() / (4 * PROFILES)).max(1));
            jumps.profiles.extend(spread.take(PROFILES).map(|own| (own.contact, 0.0)));
        }
        if !jumps.profiles.is_empty() {
            let winds = jumps.winds(&jumps.across(BESIDE), team)?;
            for (profile, pair) in jumps.profiles.iter_mut().zip(winds.chunks(2)) {
                profile.1 = (pair[0] - pair[1]).norm();
            }
            let least = LEAST_JUMP * jumps.greatest();
            jumps.profiles.retain(|profile| profile.1 > least);
        }
        Ok(jumps)
    }

    /// Lets a flow over a region miss by the ripples of a jump, which fall off as 1 over the distance.
    /// Otherwise it would go to its greatest degree and number of layers in vain.
    pub fn excuse(&self, checks: &mut [Check], region: Cap, team: &Team) -> Result<()> {
        let (jump, webs) = (self.greatest(), self.webs());
        let half_width = HALF_WIDTH.0 * region.radius().min(HALF_WIDTH.1);
        team.blocks(checks, 1e3 * webs.len() as f64, |_, block| {
            for check in block {
                let contacts =
                    webs.iter().filter_map(|web| web.nearest(check.point, f64::INFINITY));
                let share =
                    contacts.map(|own| SETTLED * half_width / own.chord).fold(0.0, f64::max);
                check.allowed = check.allowed.max(jump * share.min(1.0));
            }
        })
    }

    /// The width over which a flow spreads them, in the radius's unit.
    pub fn width(&self, flow: &Flow, team: &Team) -> Result<Option<f64>> {
        if self.profiles.is_empty() {
            return Ok(None);
        }
        let allowed = 2.0 * self.profiles.iter().map(|own| (SETTLED * own.1).powi(2)).sum::<f64>();
        let time = flow.times().first().copied().unwrap_or(0.0);
        let mut distance = self.analysis.prior.shortest_length() / 64.0;
        while distance < self.analysis.extent.diameter / 2.0 {
            let points = self.across(distance);
            let own =
                flow.winds(&Vec::from_iter(points.iter().map(|&point| (time, point))), team)?;
            let misses = own
                .iter()
                .zip(self.winds(&points, team)?)
                .map(|(own, wind)| (own - wind).norm_squared());
            if misses.sum::<f64>() <= allowed {
                break;
            }
            distance *= SQRT_2;
        }
        Ok(Some(2.0 * distance * self.analysis.radius))
    }

    /// The faults and the coasts, unless the analysis jumps nowhere.
    fn webs(&self) -> Vec<&'a Web> {
        let has_jump = self.analysis.sides.sums.iter().any(|sum| sum.depth == 0.0);
        let boundaries = self.analysis.boundaries().filter(|_| has_jump).into_iter();
        boundaries
            .flat_map(|all| [Boundary::Fault, Boundary::Coast].map(|kind| all.web(kind)))
            .collect()
    }

    fn greatest(&self) -> f64 {
        self.profiles.iter().map(|profile| profile.1).fold(0.0, f64::max)
    }

    /// The two points of each profile that are some radians from its line.
    fn across(&self, distance: f64) -> Vec<Point> {
        let sides = |(contact, _): &(Contact, f64)| {
            [distance, -distance]
                .map(|step| contact.point.exp(contact.segment.normal().normalize() * step))
        };
        self.profiles.iter().flat_map(sides).collect()
    }

    fn winds(&self, points: &[Point], team: &Team) -> Result<Vec<Vector>> {
        let mut sums = vec![Vector::zeros(); points.len()];
        for part in &self.parts {
            sums.iter_mut().zip(part(0, points, team)?).for_each(|(sum, own)| *sum += own);
        }
        Ok(sums)
    }
}
