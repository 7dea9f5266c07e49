//! The times at which a flow takes its analysis, unless the caller gives them.
//!
//! A flow is linear between its times. So the step is the longest over which the analysis, at a sample
//! of the sites, strays from a straight line by only a small share of its uncertainty.

use super::checks::{Site, probe_at};
use crate::analysis::input::location::TIME;
use crate::analysis::model::Analysis;
use crate::error::{Result, ensure};
use crate::flow::limits::MAX_FLOW_TIMES;
use crate::gp::observation::Probe;
use crate::memory;
use crate::parallel::{Execution, Team};

/// That share. Errors add in squares, so it raises the error by about 1%.
const TIME_CUT: f64 = 0.15;

/// The sites that are tried. Few sites are tried several times each.
const TRIALS: usize = 192;

/// A parabola strays from its chord by this share of its greatest distance, in root mean square.
const STRAYING: f64 = 0.730_296_743_340_221_5;

/// The search starts at this share of the usual time between reports, so that it cannot step over a cycle.
const FIRST_STEP: f64 = 0.125;

/// Between two spells of reports, the flow has no times that are further from both than this many of
/// the wind's longest time scales. The analysis no longer changes there.
const SILENCE: f64 = 6.0;

impl Analysis {
    /// Rising times between which the wind at a level is nearly linear, from one end of a span to the
    /// other. The default span is that of the observations or, if they are of one time, that of any
    /// background. If they had no times, there are none.
    pub fn flow_times(
        &self,
        level: Option<f64>,
        span: Option<[f64; 2]>,
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        let team = execution.team();
        self.check_flow()?;
        team.report(0.0)?;
        let times = self.default_times(level, span, &team.part(0.0, 0.0))?;
        team.report(1.0).map(|()| times)
    }

    pub(super) fn default_times(
        &self,
        level: Option<f64>,
        span: Option<[f64; 2]>,
        team: &Team,
    ) -> Result<Vec<f64>> {
        if !self.dimensions.time {
            return self.expect_coordinates(level.is_some(), span.is_some()).map(|()| Vec::new());
        }
        let mut reported = memory::collect(
            self.patchwork.data.iter().map(|superob| superob.probe.coordinates[TIME]),
        )?;
        reported.sort_unstable_by(f64::total_cmp);
        reported.dedup();
        let own = [reported[0], reported[reported.len() - 1]];
        // Reports of one time correct a forecast for as long as it runs.
        let forecast = self.background.as_ref().map_or(&[][..], |flow| flow.times());
        let own_span = match *forecast {
            [start, .., end] if own[0] == own[1] => [start, end],
            _ => own,
        };
        let [a, b] = span.unwrap_or(own_span);
        let [first, last] = if a <= b { [a, b] } else { [b, a] };
        let ends = self.templates(level, &[first, last])?;
        if first == last {
            return Ok(vec![first]);
        }
        let usual_gap = (own[1] - own[0]) / (reported.len() - 1).max(1) as f64;
        let ranges = || self.prior.scales().iter().map(|scale| scale.ranges[TIME]);
        let quickest =
            ranges().fold(if usual_gap > 0.0 { usual_gap } else { last - first }, f64::min);
        let step = self.longest_step(
            &ends[0],
            &self.sites(&ends, team)?,
            [first, last],
            FIRST_STEP * quickest,
            team,
        )?;

        let mut count = ((last - first) / step).ceil();
        // A whole number of steps between evenly spaced reports puts the flow's times on theirs.
        if usual_gap > step {
            count =
                ((last - first) / usual_gap * (usual_gap / step).ceil() - 1e-9).ceil().max(count);
        }
        let time = |index: usize| {
            if index as f64 == count { last } else { first + (last - first) * index as f64 / count }
        };
        let reach = SILENCE * ranges().fold(step, f64::max);
        let is_heard = |time: &f64| {
            let next = reported.partition_point(|report| report < time);
            let mut near = reported[next.saturating_sub(1)..].iter().take(2);
            [first, last].contains(time) || near.any(|report| (report - time).abs() <= reach)
        };
        let mut times: Vec<f64> =
            (0..=count as usize).map(time).filter(is_heard).take(MAX_FLOW_TIMES + 1).collect();
        ensure!(
            times.len() <= MAX_FLOW_TIMES,
            LimitExceeded,
            "the wind changes within a time of {step:.3e}, so a flow from {first:?} to {last:?} would \
             pass the limit of {MAX_FLOW_TIMES} times; give the times of a shorter span"
        );
        times.dedup();
        Ok(times)
    }

    /// Doubles a step for as long as the wind is straight enough over it.
    fn longest_step(
        &self,
        template: &Probe,
        sites: &[Site],
        [first, last]: [f64; 2],
        least: f64,
        team: &Team,
    ) -> Result<f64> {
        // Steps that are far too many for any flow need not be told apart.
        let mut step = least.max((last - first) / (64 * MAX_FLOW_TIMES) as f64);
        let trial = |index: usize| {
            let site = sites[index * sites.len() / TRIALS];
            let is_own = sites.len() >= TRIALS && (first..=last).contains(&site.time);
            // Multiples of the golden ratio spread the other times evenly, and in no order of place.
            let spread = first + (last - first) * (index as f64 * 0.618_033_988_749_895).fract();
            probe_at(template, site.point, if is_own { site.time } else { spread })
        };
        let probes =
            self.sides.located(&Vec::from_iter((0..TRIALS).map(trial)), team)?.into_owned();
        let (allowed, middles) =
            (self.allowances(&probes, TIME_CUT, None, team)?, self.patchwork.means(&probes, team)?);
        let excess = |step: f64| {
            let shifted = |shift: f64| {
                let mut probes = probes.clone();
                probes.iter_mut().for_each(|probe| probe.coordinates[TIME] += shift);
                self.patchwork.means(&probes, team)
            };
            let (before, after) = (shifted(-step / 2.0)?, shifted(step / 2.0)?);
            let square = |i: usize| {
                let [u, v] = [0, 1].map(|k| middles[i][k] - (before[i][k] + after[i][k]) / 2.0);
                (u.hypot(v) / allowed[i]).powi(2)
            };
            Result::Ok(STRAYING * ((0..TRIALS).map(square).sum::<f64>() / TRIALS as f64).sqrt())
        };
        let mut below = excess(step)?;
        while below <= 1.0 && step < last - first {
            let above = excess(2.0 * step)?;
            if above > 1.0 {
                // The excess follows a power of the step, so this is where it passes 1.
                return Ok(step * (below.max(1e-3).ln() / (below.max(1e-3) / above).ln()).exp2());
            }
            (step, below) = (2.0 * step, above);
        }
        Ok(step)
    }
}
