//! Holding the flow through a coast at 0, by radials of no speed along its normal.
//!
//! Each report near a coast puts one at the nearest point of that coast, at its own level and time. They
//! come after all that is estimated, as far members of the patches nearby. So they are never judged or
//! counted as reports are, and the reports' leave-one-out errors show whether they help.

use std::collections::BTreeSet;

use nalgebra::{Matrix2, Vector2};

use super::survey::{Neighbour, neighbours};
use crate::analysis::input::location::TIME;
use crate::analysis::limits::MAX_OBSERVATIONS;
use crate::analysis::prior::field::FieldKind;
use crate::analysis::settings::Options;
use crate::analysis::solved::Solved;
use crate::boundaries::{Boundary, Web};
use crate::error::Result;
use crate::gp::observation::{Probe, Superob};
use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::patch::Patch;
use crate::memory;
use crate::numerics::kdtree::{Position, Tree};
use crate::parallel::Team;
use crate::sphere::Point;

/// A report is near a coast within this many of its patch's widths, and radials are thinned to about this
/// share of that width apart. Their normals are smoothed over as much on each side.
const REACH: f64 = 2.0;
const SPACING: f64 = 0.25;

/// A radial stands this many radians from its coast, so that it has a side.
const OFFSHORE: f64 = 1e-9;

/// One of several patches takes a radial for so many of its members.
const MEMBERS_EACH: usize = 3;

/// A radial first has this share of its report's variance, which is what keeps parcels off the coast. It is
/// believed unless the leave-one-out error of the n reports nearby rises by a share of this over √n.
const FIRM: (f64, f64) = (0.01, 2.5);

/// Then it has the whole of that variance, and that error may rise by at most this share.
const SLACK: (f64, f64) = (1.0, 0.01);

/// Where a radial stands.
struct Footing {
    /// The index of its line.
    line: usize,
    /// What the uncertainty of that line's normal adds to its variance.
    variance: f64,
}

/// Adds the radials to the data and the patches, unless the reports contradict them. Gives the index of the
/// line that each is on.
pub(in crate::analysis) fn hold_to_coasts(
    solved: &mut Solved,
    options: &Options,
    team: &Team,
) -> Result<Vec<usize>> {
    let (Some(boundaries), dimensions) = (&options.boundaries, solved.input.dimensions) else {
        return Ok(Vec::new());
    };
    // A background that came in columns is not known at the coast.
    let is_known = !dimensions.background || options.background.is_some();
    let coasts = boundaries.web(Boundary::Coast);
    if dimensions.field != FieldKind::Wind || !is_known || coasts.lines().is_empty() {
        return Ok(Vec::new());
    }
    let first_line = boundaries.web(Boundary::Fault).lines().len();
    let (radials, footings) = radials(solved, coasts, first_line, options, team)?;
    let patchwork = &mut solved.patches.patchwork;
    let (reports, additions) = (patchwork.data.len(), additions(patchwork, &radials, team)?);
    let changed = Vec::from_iter(additions.iter().map(|addition| addition.0));
    if changed.is_empty() {
        return Ok(Vec::new());
    }
    let own = changed.iter().map(|&index| patchwork.layout.patches[index].own_span().len());
    let (count, before) = (own.sum::<usize>(), solved.error_in(&changed, team)?);

    let patchwork = &mut solved.patches.patchwork;
    let all = patchwork.data.iter().chain(&radials).copied();
    patchwork.data = memory::collect_up_to(reports + radials.len(), all)?;
    for (index, added) in &additions {
        let Patch { members, near, own, .. } = &mut patchwork.layout.patches[*index];
        members.splice(..0, added.iter().map(|radial| radial + reports as u32));
        (*near, *own) = (*near + added.len(), *own + added.len());
    }
    let firm = (FIRM.0, FIRM.1 / (count as f64).sqrt());
    for (slack, rise) in [firm, SLACK] {
        let slots = solved.patches.patchwork.data[reports..].iter_mut();
        for ((slot, radial), footing) in slots.zip(&radials).zip(&footings) {
            (slot.known_error, slot.noise_factor) =
                (radial.known_error * slack, radial.noise_factor * slack);
            slot.known_error.m11 += footing.variance;
        }
        solved.patches.outdate(changed.iter().copied());
        if solved.error_in(&changed, team)? <= (1.0 + rise) * before {
            return Ok(footings.iter().map(|footing| footing.line).collect());
        }
    }

    let patchwork = &mut solved.patches.patchwork;
    patchwork.data.truncate(reports);
    for (index, added) in &additions {
        let Patch { members, near, own, .. } = &mut patchwork.layout.patches[*index];
        members.drain(..added.len());
        (*near, *own) = (*near - added.len(), *own - added.len());
    }
    solved.patches.outdate(changed);
    solved.patches.refresh_all(team).map(|()| Vec::new())
}

/// The radials, less the trend and any background. Each has its footing.
fn radials(
    solved: &Solved,
    coasts: &Web,
    first_line: usize,
    options: &Options,
    team: &Team,
) -> Result<(Vec<Superob>, Vec<Footing>)> {
    let (Patchwork { data, layout, trend, .. }, sides) =
        (&solved.patches.patchwork, &solved.input.sides);
    let mut widths = memory::zeros(data.len())?;
    for patch in &layout.patches {
        patch.members[patch.own..].iter().for_each(|&item| widths[item as usize] = patch.width);
    }
    let near = neighbours(coasts, data, &|item| REACH * widths[item], team)?;
    let parted = BTreeSet::from_iter(sides.sums.iter().flat_map(|sum| sum.lines.iter().copied()));

    let (mut radials, mut footings) =
        (memory::reserve(2 * near.len())?, memory::reserve(2 * near.len())?);
    let (mut cubes, room) = (BTreeSet::new(), MAX_OBSERVATIONS - data.len());
    let square = solved.mean_square();
    for &Neighbour { item, contact, bank } in &near {
        let (report, line) = (&data[item], first_line + contact.line);
        let (offshore, chord) =
            (contact.segment.normal().normalize() * bank, SPACING * widths[item]);
        let octave = (SPACING * widths[item]).log2().round();
        let foot = layout.metric.position(&Probe { point: *contact.point, ..report.probe });
        let cube = <[f64; 5]>::from(foot).map(|x| (x / octave.exp2()).floor() as i64);
        // Where the field jumps, a flow that spreads the jump needs the land's side to be held too.
        let banks: &[f64] = if parted.contains(&line) { &[1.0, -1.0] } else { &[1.0] };
        // The two coasts of a thin spit may be in one cube, with opposite normals.
        let facing = offshore[offshore.iamax()] > 0.0;
        if !cubes.insert((octave as i32, cube, facing)) || radials.len() + banks.len() > room {
            continue;
        }
        let Some(normal) = coasts.normal(&contact, chord) else { continue };
        // Where the normal depends on its chord, some of the flow along the coast may cross it.
        let doubt = coasts
            .normal(&contact, 2.0 * chord)
            .map_or(1.0, |wider| wider.cross(&normal).norm_squared());
        for sign in banks {
            let point = contact.point.exp(offshore * (sign * OFFSHORE));
            let mut probe =
                Probe { point: *point, axis: point.tangent(normal).normalize(), ..report.probe };
            sides.locate(&mut probe);
            let stated = report.known_error.diagonal().rows(0, report.components).mean();
            radials.push(trend.removed_from(Superob {
                probe,
                values: Vector2::zeros(),
                known_error: Matrix2::new(stated, 0.0, 0.0, 0.0),
                station: (solved.input.network.stations + radials.len()) as u32,
                components: 1,
                ..*report
            }));
            footings.push(Footing { line, variance: doubt * square });
        }
    }
    if let Some(flow) = &options.background {
        let at = |own: &Superob| (own.probe.coordinates[TIME], Point::along(own.probe.point));
        let winds = flow.winds(&memory::collect(radials.iter().map(at))?, &team.part(0.0, 0.0))?;
        radials
            .iter_mut()
            .zip(winds)
            .for_each(|(own, wind)| own.values.x -= own.probe.axis.dot(&wind));
    }
    Ok((radials, footings))
}

/// Each patch that is near some radials, with the indices of the nearest.
fn additions(
    patchwork: &Patchwork,
    radials: &[Superob],
    team: &Team,
) -> Result<Vec<(usize, Vec<u32>)>> {
    let Patchwork { data, layout, .. } = patchwork;
    if let ([patch], false) = (&layout.patches[..], radials.is_empty()) {
        // An odd stride keeps both sides of a coast.
        let stride = radials.len().div_ceil(patch.members.len()) | 1;
        return Ok(vec![(0, (0..radials.len() as u32).step_by(stride).collect())]);
    }
    let tree = Tree::of_all(&layout.metric.positions(radials)?, team)?;
    let of_patch = |(index, patch): (usize, &Patch)| {
        let own = patch.members[patch.own..]
            .iter()
            .map(|&item| layout.metric.position(&data[item as usize].probe));
        let middle = own.clone().sum::<Position>() / own.len() as f64;
        let reach = own.map(|position| (position - middle).norm()).fold(0.0, f64::max)
            + REACH * patch.width;
        let found = tree.nearest(&middle, patch.members.len() / MEMBERS_EACH).into_iter();
        let added =
            Vec::from_iter(found.filter(|found| found.0 < reach * reach).map(|found| found.1));
        (!added.is_empty()).then_some((index, added))
    };
    memory::collect_up_to(
        layout.patches.len(),
        layout.patches.iter().enumerate().filter_map(of_patch),
    )
}
