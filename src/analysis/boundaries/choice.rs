//! Choosing the sides that an analysis depends on, with their ranges and their locking depths.
//!
//! Each candidate is taken only if it clearly raises the likelihood, and all of them only if they then
//! lower the leave-one-out error. Otherwise the analysis is the very one that no boundaries would give.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::coasts::coast_sums;
use super::faults::{Feature, features};
use super::sides::{MAX_DEPTH, MAX_SIDE_TERMS, SideSum, Sides};
use super::survey::Places;
use crate::analysis::input::Input;
use crate::analysis::input::superobs::average_all;
use crate::analysis::lags::residuals_are_correlated;
use crate::analysis::prior::initial::release_curve;
use crate::analysis::prior::multiscale::Curve;
use crate::analysis::search::Estimate;
use crate::analysis::settings::{Options, Setting};
use crate::analysis::solved::Solved;
use crate::boundaries::{Boundaries, Boundary, Side};
use crate::error::Result;
use crate::gp::blocks::Blocks;
use crate::gp::composite::Composite;
use crate::gp::observation::{MAX_COORDINATES, Superob};
use crate::gp::patches::layout::Layout;
use crate::gp::patches::validated::Validated;
use crate::memory;
use crate::numerics::kdtree::Position;
use crate::parallel::Team;
use crate::sphere::{Point, Vector};

/// The log likelihood that a side must gain. One across which nothing changes gains about 1.
const SIDE_GAIN: f64 = 8.0;

/// The most coordinates that faults take. Further faults share them with those that are far away.
const FAULT_COORDINATES: usize = 3;

/// The first guess of the range in a side, which jumps by 1.
const FIRST_RANGE: f64 = 2.0;

/// Several faults are first ranked, each by the best of these ranges on a few small cells. One that would
/// have to share a coordinate is dropped unless it gains this much there.
const SCREENING_RANGES: [f64; 3] = [2.0, 8.0, 32.0];
const SCREENING_CELLS: (usize, usize) = (3, 64);
const SCREENING_GAIN: f64 = 3.0;

/// The blocks of the estimate may miss a line. So each candidate adds up to so many cells of so many data.
const CELLS: (usize, usize) = (6, 128);

/// The gain that is not worth a step, where the estimate had no blocks of its own.
const TOLERANCE: f64 = 0.3;

/// Depths are tried in steps of this factor, from a share of the distance to the nearest reports. A depth
/// must gain this much over none.
const DEPTH_STEP: f64 = 3.0;
const DEPTH_GAIN: f64 = 2.0;

/// The likelihood is ruled by the few sites where a fault creeps. So a depth then goes on down the ladder for
/// as long as each step leaves at most this share of the leave-one-out error.
const DEEPER_ERROR: f64 = 0.995;

/// No trace is exact. A report is left out of the estimate if its distance from a fault is under this share of
/// that of the nearest reports. On the wrong side it would pass for a deep lock, and not for a gross error.
const UNSURE: f64 = 0.1;

/// A sum that may become a coordinate.
#[derive(Clone)]
struct Candidate {
    sum: SideSum,
    /// The indices of some superobservations beside its lines.
    witnesses: Vec<usize>,
    /// Those that are so near that they may be on the wrong side.
    unsure: Vec<usize>,
    /// The depths that it may have, rising.
    depths: Vec<f64>,
}

/// The patches, solved with some sums.
struct Outcome {
    sums: Vec<SideSum>,
    estimate: Estimate,
    patches: Validated,
}

/// What all the trials share.
struct Trials<'a> {
    input: &'a Input,
    /// Only those in some block have their sides.
    superobs: Vec<Superob>,
    positions: Vec<Position>,
    team: &'a Team<'a>,
}

/// Lets the field depend on the sides of the boundaries, as far as that predicts better.
pub(in crate::analysis) fn take_sides(
    mut solved: Solved,
    options: &Options,
    team: &Team,
) -> Result<Solved> {
    let Some(boundaries) = &options.boundaries else { return Ok(solved) };
    solved.input.sides = Sides { boundaries: Some(boundaries.clone()), sums: Vec::new() };
    let noise = |set: usize| solved.estimate.values.noise[set].of_report();
    let superobs = average_all(&solved.input, &solved.verdicts.given, noise)?;
    let positions = solved.estimate.metric.positions(&superobs)?;
    let mut trials = Trials { input: &solved.input, superobs, positions, team };
    let lists = trials.candidates(boundaries, &solved.estimate, options)?;
    let Some((estimate, sums)) = trials.choose(lists, solved.estimate.clone())? else {
        return Ok(solved);
    };

    let layout = &solved.patches.patchwork.layout;
    let mut best = trials.solve(sums, estimate, layout)?;
    if options.settings.get(Setting::LockingDepth).is_none() {
        best = trials.deepen(best, layout)?;
    }
    let Outcome { sums, estimate, patches } = best;
    if patches.error() < solved.patches.error() {
        let spots = solved.input.network.spots.iter_mut();
        spots.zip(&patches.patchwork.data).for_each(|(spot, own)| spot.probe = own.probe);
        solved.has_missed_signal = residuals_are_correlated(&patches, team)?;
        (solved.input.sides.sums, solved.estimate, solved.patches) = (sums, estimate, patches);
    }
    Ok(solved)
}

impl Trials<'_> {
    fn first_free(&self) -> usize {
        self.input.dimensions.covariate_coordinates().end
    }

    /// A list of candidates: those of the faults, the likeliest first, and then those of the coasts. If
    /// there are swarms, a second list has them ahead of their faults.
    fn candidates(
        &mut self,
        boundaries: &Boundaries,
        estimate: &Estimate,
        options: &Options,
    ) -> Result<Vec<Vec<Candidate>>> {
        let given = options.settings.get(Setting::LockingDepth);
        let given = given.map(|depth| depth[0] / self.input.radius);
        let (mut faults, mut swarms) = (Vec::new(), Vec::new());
        for feature in features(boundaries, &self.superobs, self.team)? {
            let list = if feature.is_swarm { &mut swarms } else { &mut faults };
            list.push(self.of_fault(boundaries, feature, given)?);
        }
        let swarmed = BTreeSet::from_iter(swarms.iter().flat_map(|own| own.sum.lines.clone()));
        let mut lists = vec![self.shared_out(faults.clone(), estimate)?];
        if !swarms.is_empty() {
            let is_swarmed =
                |own: &Candidate| own.sum.lines.iter().all(|line| swarmed.contains(line));
            swarms.extend(faults.into_iter().filter(|own| !is_swarmed(own)));
            let mut list = self.shared_out(swarms, estimate)?;
            // A fault that slips much more than the rest of its swarm may still gain by a coordinate.
            let room = FAULT_COORDINATES - list.len();
            list.extend(lists[0].iter().filter(|own| is_swarmed(own)).take(room).cloned());
            lists.push(list);
        }
        if !boundaries.web(Boundary::Coast).lines().is_empty() {
            let places = Places::of(&self.superobs, self.team)?;
            let (sums, middles) = coast_sums(boundaries, &places, self.team)?;
            let spread = middles.iter().step_by(middles.len().div_ceil(CELLS.0).max(1));
            let witnesses = Vec::from_iter(spread.filter_map(|&middle| self.nearest(middle)));
            let of_coast = |sum| Candidate {
                sum,
                witnesses: witnesses.clone(),
                unsure: Vec::new(),
                depths: vec![0.0],
            };
            lists.iter_mut().for_each(|list| list.extend(sums.iter().cloned().map(of_coast)));
        }
        Ok(lists)
    }

    fn nearest(&self, point: Point) -> Option<usize> {
        let square = |item: &usize| (self.superobs[*item].probe.point - *point).norm_squared();
        (0..self.superobs.len()).min_by(|a, b| square(a).total_cmp(&square(b)))
    }

    fn of_fault(
        &self,
        boundaries: &Boundaries,
        feature: Feature,
        given: Option<f64>,
    ) -> Result<Candidate> {
        let Feature { lines, witnesses, .. } = feature;
        let mut terms = Vec::new();
        for &(line, sign) in lines.iter().take(MAX_SIDE_TERMS) {
            let points = boundaries.web(Boundary::Fault).lines()[line].points();
            terms.push((Arc::new(Side::new(memory::copy(points)?)?), sign));
        }
        let deepest = (self.input.extent.diameter / 4.0).min(MAX_DEPTH);
        let nearest = witnesses[witnesses.len() / 4].contact.chord;
        let shallowest = (nearest / DEPTH_STEP).max(deepest * 1e-3);
        let ladder = std::iter::successors(Some(shallowest), |depth| Some(depth * DEPTH_STEP));
        let free = [0.0].into_iter().chain(ladder.take_while(|&depth| depth <= deepest));
        let depths = given.map_or_else(|| free.collect(), |depth| vec![depth]);
        let lines = lines.iter().take(MAX_SIDE_TERMS).map(|line| line.0).collect();
        Ok(Candidate {
            sum: SideSum { coordinate: self.first_free(), terms, depth: depths[0], lines },
            witnesses: witnesses.iter().map(|witness| witness.item).collect(),
            unsure: witnesses
                .iter()
                .filter(|own| own.contact.chord < UNSURE * nearest)
                .map(|own| own.item)
                .collect(),
            depths,
        })
    }

    /// Ranks faults, and gives the best a coordinate each. Each of the others that shows a jump joins those
    /// from which it is farthest.
    fn shared_out(
        &mut self,
        faults: Vec<Candidate>,
        estimate: &Estimate,
    ) -> Result<Vec<Candidate>> {
        if faults.len() < 2 {
            return Ok(faults);
        }
        let mut ranked = Vec::new();
        for fault in faults {
            ranked.push((self.screen(&fault, estimate)?, fault));
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let room = FAULT_COORDINATES.min(MAX_COORDINATES - self.first_free());
        let mut ranked = ranked.into_iter();
        let mut kept = Vec::from_iter(ranked.by_ref().take(room).map(|entry| entry.1));
        for (_, fault) in ranked.filter(|entry| entry.0 > SCREENING_GAIN) {
            let point = |&item: &usize| self.superobs[item].probe.point;
            let gap = |other: &Candidate| {
                let to_other = |own: Vector| {
                    other.witnesses.iter().map(move |item| (point(item) - own).norm())
                };
                fault.witnesses.iter().map(point).flat_map(to_other).fold(f64::INFINITY, f64::min)
            };
            // Two plates that share a line would cancel its jump.
            let may_join = |other: &&mut Candidate| {
                other.sum.terms.len() + fault.sum.terms.len() <= MAX_SIDE_TERMS
                    && !fault.sum.lines.iter().any(|line| other.sum.lines.contains(line))
            };
            if let Some(host) =
                kept.iter_mut().filter(may_join).max_by(|a, b| gap(a).total_cmp(&gap(b)))
            {
                host.sum.terms.extend(fault.sum.terms);
                host.sum.lines.extend(fault.sum.lines);
                host.witnesses.extend(fault.witnesses);
                host.unsure.extend(fault.unsure);
            }
        }
        Ok(kept)
    }

    /// What a fault gains near itself, with the other settings as they are.
    fn screen(&mut self, fault: &Candidate, estimate: &Estimate) -> Result<f64> {
        let mut blocks = Blocks::default();
        self.cover(&mut blocks, &fault.witnesses, SCREENING_CELLS)?;
        self.locate(&fault.sum, &blocks)?;
        let composite = Composite::new(&self.superobs, &estimate.trend, &blocks);
        let likelihood = |range: f64| {
            let mut values = estimate.values.clone();
            values.scales.iter_mut().for_each(|scale| scale.ranges[fault.sum.coordinate] = range);
            let covariance = values.field.covariance(values.prior(estimate.trend.variance));
            let found = composite.evaluate(covariance, &values.noise, &[], self.team)?;
            Ok(found.map_or(f64::MIN, |found| found.value))
        };
        let best = SCREENING_RANGES
            .into_iter()
            .try_fold(f64::MIN, |best, range| likelihood(range).map(|value: f64| value.max(best)));
        Result::Ok(best? - likelihood(f64::INFINITY)?)
    }

    /// Adds up to some cells of some size, about those witnesses that no cell holds yet.
    fn cover(
        &self,
        blocks: &mut Blocks,
        witnesses: &[usize],
        (most, size): (usize, usize),
    ) -> Result<()> {
        // A first block of an estimate is a thin sample of the whole, unless it is the only one.
        let (before, skipped) = (blocks.lists.len(), usize::from(blocks.lists.len() > 1));
        for &witness in witnesses {
            let is_held =
                blocks.lists[skipped..].iter().any(|list| list.contains(&(witness as u32)));
            if !is_held && blocks.lists.len() < before + most {
                blocks.add_cell(&self.positions, witness, size)?;
            }
        }
        Ok(())
    }

    /// Gives the members of some blocks their values of a sum.
    fn locate(&mut self, sum: &SideSum, blocks: &Blocks) -> Result<()> {
        let mut values =
            Vec::from_iter(blocks.lists.iter().flatten().map(|&item| (item as usize, 0.0)));
        let superobs = &self.superobs;
        self.team.blocks(&mut values, sum.cost(), |_, block| {
            block.iter_mut().for_each(|(item, value)| *value = sum.at(&superobs[*item].probe));
        })?;
        for (item, value) in values {
            self.superobs[item].probe.coordinates[sum.coordinate] = value;
        }
        Ok(())
    }

    /// The best estimate that any list of candidates gives, with its sums. `None` if no candidate is taken.
    fn choose(
        &mut self,
        lists: Vec<Vec<Candidate>>,
        mut plain: Estimate,
    ) -> Result<Option<(Estimate, Vec<SideSum>)>> {
        let candidates = || lists.iter().flatten();
        if candidates().next().is_none() {
            return Ok(None);
        } else if plain.blocks.lists.is_empty() {
            plain.blocks.tolerance = TOLERANCE;
        }
        candidates().try_for_each(|own| self.cover(&mut plain.blocks, &own.witnesses, CELLS))?;
        let unsure = BTreeSet::from_iter(candidates().flat_map(|own| own.unsure.iter().copied()));
        for list in &mut plain.blocks.lists {
            list.retain(|&item| !unsure.contains(&(item as usize)));
        }
        plain = plain.climb(self.input, &self.superobs, self.team)?;
        let (count, mut best) = (lists.len() as f64, None::<(Estimate, Vec<SideSum>)>);
        for (done, list) in (0..).map(f64::from).zip(lists) {
            let progress = self.team.part(done / count, (done + 1.0) / count);
            let (estimate, sums) = self.take_in_turn(list, plain.clone(), &progress)?;
            // Swarms come last. A fault is dropped from one only if the reports clearly speak against it.
            let is_beaten =
                best.as_ref().is_some_and(|own| own.0.density > estimate.density + SIDE_GAIN);
            if !sums.is_empty() && !is_beaten {
                best = Some((estimate, sums));
            }
        }
        Ok(best)
    }

    /// Tries each candidate in turn, and takes those that clearly raise the likelihood.
    fn take_in_turn(
        &mut self,
        candidates: Vec<Candidate>,
        mut best: Estimate,
        progress: &Team,
    ) -> Result<(Estimate, Vec<SideSum>)> {
        let (count, mut sums) = (candidates.len(), Vec::new());
        for (done, Candidate { mut sum, depths, .. }) in candidates.into_iter().enumerate() {
            progress.report(done as f64 / count as f64)?;
            sum.coordinate = self.first_free() + sums.len();
            if sum.coordinate == MAX_COORDINATES {
                break;
            }
            let (trial, depth) = self.best_depth(&best, &sum, &depths)?;
            if trial.density > best.density + SIDE_GAIN {
                (best, sum.depth) = (trial, depth);
                self.locate(&sum, &best.blocks)?;
                sums.push(sum);
            }
        }
        Ok((best, sums))
    }

    /// Gives all the data their values of some sums, and solves the patches with the best estimate near one.
    fn solve(&mut self, sums: Vec<SideSum>, start: Estimate, layout: &Layout) -> Result<Outcome> {
        let (sides, team) = (Sides { boundaries: None, sums }, &self.team.part(1.0, 1.0));
        team.blocks(&mut self.superobs, sides.cost(), |_, block| {
            for Superob { probe, .. } in block {
                probe.coordinates[sides.sums[0].coordinate..].fill(0.0);
                sides.locate(probe);
            }
        })?;
        let (estimate, data) =
            (start.climb(self.input, &self.superobs, team)?, memory::copy(&self.superobs)?);
        let patches =
            Validated::new(data, estimate.process(), estimate.trend, layout.clone(), team)?;
        Ok(Outcome { sums: sides.sums, estimate, patches })
    }

    /// Lowers each locking depth for as long as that predicts better.
    fn deepen(&mut self, mut best: Outcome, layout: &Layout) -> Result<Outcome> {
        for index in 0..best.sums.len() {
            while best.sums[index].depth > 0.0 && best.sums[index].depth * DEPTH_STEP <= MAX_DEPTH {
                let mut sums = best.sums.clone();
                sums[index].depth *= DEPTH_STEP;
                let trial = self.solve(sums, best.estimate.clone(), layout)?;
                if trial.patches.error() > DEEPER_ERROR * best.patches.error() {
                    break;
                }
                best = trial;
            }
        }
        Ok(best)
    }

    /// The best estimate with one more sum, and the depth that it has. It climbs the ladder of depths until
    /// that clearly loses, and ends at the top of the parabola through the best three.
    fn best_depth(
        &mut self,
        without: &Estimate,
        sum: &SideSum,
        depths: &[f64],
    ) -> Result<(Estimate, f64)> {
        let mut fresh = without.clone();
        release_curve(&mut fresh.values, Curve::Range { coordinate: sum.coordinate }, FIRST_RANGE);
        let mut attempt = |depth: f64, last: Option<&Estimate>| {
            // A range that has grown out of use could not come back.
            let start = last.filter(|last| last.density > without.density + SIDE_GAIN);
            self.locate(&SideSum { depth, ..sum.clone() }, &without.blocks)?;
            start.unwrap_or(&fresh).clone().climb(self.input, &self.superobs, self.team)
        };
        let (mut found, mut top) = (Vec::<Estimate>::new(), 0);
        for (rung, &depth) in depths.iter().enumerate() {
            found.push(attempt(depth, found.last())?);
            let margin = if top == 0 { DEPTH_GAIN } else { 0.0 };
            if found[rung].density > found[top].density + margin {
                top = rung;
            } else if found[rung].density < found[top].density - SIDE_GAIN {
                break;
            }
        }
        if top > 1 && top + 1 < found.len() {
            let [below, middle, above] = [top - 1, top, top + 1].map(|rung| found[rung].density);
            let shift = (above - below) / (2.0 * (2.0 * middle - below - above));
            let depth = depths[top] * DEPTH_STEP.powf(shift.clamp(-0.5, 0.5));
            let refined = attempt(depth, Some(&found[top]))?;
            if refined.density > middle {
                return Ok((refined, depth));
            }
        }
        Ok((found.swap_remove(top), depths[top]))
    }
}
