//! Faults that run side by side, closer than the reports are to each other.
//!
//! The reports hardly tell such faults apart. Any one of them gains little while the jumps of the others
//! are unexplained, or else passes for them all by seeming to be locked. So they are also tried together, as
//! a *swarm*, whose side rises by 1 across each of them.

use super::sides::MAX_SIDE_TERMS;
use super::survey::Places;
use crate::boundaries::{Segment, Stroke, Web};
use crate::error::Result;
use crate::memory;
use crate::parallel::Team;

/// Two faults run side by side where the cosine of the angle between them is over this.
const PARALLEL: f64 = 0.85;

/// A fault looks to each side from up to about so many places, and only where a report is within so many
/// spacings.
const LOOKS: f64 = 64.0;
const OBSERVED: f64 = 2.0;

/// A look starts this many radians from its own fault.
const CLEAR: f64 = 1e-8;

/// The lines of each swarm of two or more strokes. Each has 1 if the swarm's side is higher on its left,
/// and otherwise -1.
pub(super) fn swarms(
    web: &Web,
    strokes: &[Stroke],
    places: &Places,
    team: &Team,
) -> Result<Vec<Vec<(usize, f64)>>> {
    let links = links(web, strokes, places, team)?;
    let (mut swarms, mut is_taken) = (Vec::new(), memory::filled(false, strokes.len())?);
    for first in 0..strokes.len() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let (mut members, mut done) = (vec![(first, 1.0)], 0);
        while let Some(&(stroke, sign)) = members.get(done) {
            for &(other, agreement) in &links[stroke] {
                if !std::mem::replace(&mut is_taken[other], true) {
                    members.push((other, sign * agreement));
                }
            }
            done += 1;
        }
        if members.len() > 1 {
            let lines = members.into_iter().flat_map(|(stroke, sign)| {
                strokes[stroke].lines.iter().map(move |&(line, own)| (line, sign * own))
            });
            swarms.push(lines.take(MAX_SIDE_TERMS).collect());
        }
    }
    Ok(swarms)
}

/// For each stroke, those that run beside it, with 1 if they run its way and -1 if not.
fn links(
    web: &Web,
    strokes: &[Stroke],
    places: &Places,
    team: &Team,
) -> Result<Vec<Vec<(usize, f64)>>> {
    let mut owners = memory::filled((0, 1.0), web.lines().len())?;
    for (stroke, own) in strokes.iter().enumerate() {
        own.lines.iter().for_each(|&(line, sign)| owners[line] = (stroke, sign));
    }
    let (mut links, width) = (memory::filled(Vec::new(), strokes.len())?, places.spacing.min(1.0));
    for (line, &(stroke, sign)) in web.lines().iter().zip(&owners) {
        team.poll()?;
        let segments = Segment::along(line.points());
        let step = segments.clone().map(Segment::chord).sum::<f64>() / LOOKS;
        let mut last = line.points()[0];
        for (segment, point) in segments.flat_map(|own| own.divided(step).map(move |at| (own, at)))
        {
            if (*point - *last).norm() < step / 2.0 || places.gap(point) > OBSERVED * width {
                continue;
            }
            last = point;
            let left = segment.normal().normalize();
            for way in [left, -left] {
                let look = Segment { from: point.exp(way * CLEAR), to: point.exp(way * width) };
                let Some(met) = web.first_crossing(look) else { continue };
                let (other, other_sign) = owners[met.line];
                let cosine = met.segment.normal().normalize().dot(&left) * sign * other_sign;
                if cosine.abs() > PARALLEL && !links[stroke].iter().any(|&(own, _)| own == other) {
                    links[stroke].push((other, cosine.signum()));
                    links[other].push((stroke, cosine.signum()));
                }
            }
        }
    }
    Ok(links)
}
