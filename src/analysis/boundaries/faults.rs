//! The features of some faults that an analysis may take or leave: each fault, or each plate.
//!
//! A fault is a stroke, so that a branch does not cut it in two. But where plates meet at junctions, each
//! plate is a feature instead, and its side is 1 higher inside than anywhere else. Faults that run
//! close together are also a feature as a [swarm](super::swarms).

use std::collections::BTreeMap;

use super::sides::MAX_SIDE_TERMS;
use super::survey::{Neighbour, Places, neighbours};
use super::swarms::swarms;
use crate::boundaries::{Boundaries, Boundary, Stroke};
use crate::error::Result;
use crate::gp::observation::Superob;
use crate::memory;
use crate::parallel::Team;

/// The reports that are kept on each side of a feature, to show where it should be judged.
const WITNESSES: usize = 16;

/// The pieces of a digitised trace seldom meet exactly. No report can tell them from one fault if they are
/// within this share of the reports' spacing.
const GAP: f64 = 0.25;

/// Some lines that jump together.
pub(super) struct Feature {
    /// Each line, with 1 if the feature's side is higher on its left, and otherwise -1.
    pub lines: Vec<(usize, f64)>,
    /// The nearest reports on its two sides, nearest first.
    pub witnesses: Vec<Neighbour>,
    pub is_swarm: bool,
    /// The number of reports that have it as their nearest, on the side that has fewer.
    support: usize,
}

/// The features that have reports on both sides, best supported first. There are at most [`MAX_SIDE_TERMS`].
pub(super) fn features(
    boundaries: &Boundaries,
    data: &[Superob],
    team: &Team,
) -> Result<Vec<Feature>> {
    let web = boundaries.web(Boundary::Fault);
    if web.lines().is_empty() {
        return Ok(Vec::new());
    }
    let near = neighbours(web, data, &|_| f64::INFINITY, team)?;
    let places = Places::of(data, team)?;
    let strokes = web.strokes(GAP * places.spacing, team)?;
    let swarms = swarms(web, &strokes, &places, team)?;
    let mut groups = groups(boundaries, strokes, &near)?;
    let first_swarm = groups.len();
    groups.extend(swarms);
    // The groups that each line is in, with its sign there.
    let mut owners = memory::filled(Vec::new(), web.lines().len())?;
    for (group, lines) in groups.iter().enumerate() {
        lines.iter().for_each(|&(line, sign)| owners[line].push((group, sign)));
    }
    let mut tallies = memory::filled(([0; 2], Vec::new()), groups.len())?;
    for neighbour in &near {
        for &(group, sign) in &owners[neighbour.contact.line] {
            let (counts, witnesses) = &mut tallies[group];
            let count = &mut counts[usize::from(sign * neighbour.bank > 0.0)];
            witnesses.extend((*count < WITNESSES).then_some(*neighbour));
            *count += 1;
        }
    }
    let feature = |(group, (lines, (counts, witnesses))): (usize, (_, ([usize; 2], _)))| Feature {
        is_swarm: group >= first_swarm,
        lines,
        witnesses,
        support: counts[0].min(counts[1]),
    };
    let mut features = memory::collect(groups.into_iter().zip(tallies).enumerate().map(feature))?;
    features.retain(|feature| feature.support > 0);
    features.sort_by_key(|feature| std::cmp::Reverse(feature.support));
    features.truncate(MAX_SIDE_TERMS);
    Ok(features)
}

/// The lines of each feature.
fn groups(
    boundaries: &Boundaries,
    strokes: Vec<Stroke>,
    near: &[Neighbour],
) -> Result<Vec<Vec<(usize, f64)>>> {
    let (web, beside) = (boundaries.web(Boundary::Fault), |line: usize| boundaries.beside(line));
    let divides = |&(line, _): &(usize, f64)| beside(line)[0] != beside(line)[1];
    let has_plates = strokes.iter().any(|own| !own.is_closed && own.lines.iter().all(divides));
    let mut groups = Vec::from_iter(strokes.into_iter().map(|stroke| stroke.lines));
    if !has_plates {
        return Ok(groups);
    }
    groups.iter_mut().for_each(|lines| lines.retain(|line| !divides(line)));
    // The plate with the most reports is what the others differ from, and needs no feature.
    let mut counts = memory::filled(0, 1 + boundaries.regions())?;
    near.iter().for_each(|own| counts[beside(own.contact.line)[usize::from(own.bank < 0.0)]] += 1);
    let main = (0..counts.len()).max_by_key(|&region| counts[region]);
    let mut plates = BTreeMap::<usize, Vec<_>>::new();
    for line in (0..web.lines().len()).filter(|&line| divides(&(line, 1.0))) {
        for (region, sign) in beside(line).into_iter().zip([1.0, -1.0]) {
            plates.entry(region).or_default().push((line, sign));
        }
    }
    groups.extend(plates.into_iter().filter(|plate| Some(plate.0) != main).map(|plate| plate.1));
    Ok(groups)
}
