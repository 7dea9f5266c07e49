//! Holding the flow through a coast at 0, by radials of no speed along its normal.
//!
//! Each report near a coast puts one at the nearest point of that coast, at its own level and time. They
//! come after all that is estimated, as far members of the patches nearby. So they are never judged or
//! counted as reports are, and the reports' leave-one-out errors show whether they help.

use std::collections::BTreeSet;

use nalgebra::{Matrix2, Vector2};

use super::obstacles::{Obstacles, background_at};
use super::survey::{Neighbour, Places, neighbours};
use crate::analysis::limits::MAX_OBSERVATIONS;
use crate::analysis::prior::field::FieldKind;
use crate::analysis::settings::Options;
use crate::analysis::solved::Solved;
use crate::boundaries::{Boundaries, Boundary};
use crate::error::Result;
use crate::gp::observation::{Probe, Superob};
use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::patch::Patch;
use crate::gp::residual::Residual;
use crate::memory;
use crate::numerics::kdtree::{Position, Tree};
use crate::parallel::Team;
use crate::sphere::Point;

/// A report is near a coast within this many of its patch's widths, and radials are thinned to about this
/// share of that width apart. Their normals are smoothed over as much on each side.
const REACH: f64 = 2.0;
const SPACING: f64 = 0.25;

/// The bend of a coast is measured over this share of the reports' spacing on each side.
const BEND: f64 = 0.5;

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
    /// What the uncertainty of that line's normal, and its bends, add to the radial's variance.
    variance: f64,
}

/// The reports refute the obstacles if they lose this much log likelihood by this share of their variances.
/// The whole variances are generous, so reports round a true island may lose a little by them.
const REFUTED: f64 = 8.0;
const TRIED_SHARE: f64 = 1.0 / 32.0;

/// What an analysis has taken from its coasts.
#[derive(Default)]
pub(in crate::analysis) struct Held {
    /// The index of the line that each radial is on.
    pub radials: Vec<usize>,
    pub obstacles: Obstacles,
}

/// Holds a wind to its coasts as far as the reports allow, and finds what is left unknown beside them.
pub(in crate::analysis) fn hold_to_coasts(
    solved: &mut Solved,
    options: &Options,
    team: &Team,
) -> Result<Held> {
    let Some(boundaries) = &options.boundaries else { return Ok(Held::default()) };
    let coasts = boundaries.web(Boundary::Coast);
    if solved.input.dimensions.field != FieldKind::Wind || coasts.lines().is_empty() {
        return Ok(Held::default());
    }
    let places = Places::of(&solved.patches.patchwork.data, team)?;
    let obstacles = Obstacles::find(solved, coasts, &places, options, team)?;
    // A wind that blows over the coast is well predicted right up to it, and so refutes the obstacles. They
    // then excuse no radial, and are dropped if the radials are refuted too.
    let (is_refuted, none) = (loss_from(&obstacles, solved) > REFUTED, Obstacles::default());
    let excuses = if is_refuted { &none } else { &obstacles };
    let (radials, footings) = radials(solved, boundaries, excuses, places.spacing, options, team)?;
    if add_radials(solved, &radials, &footings, team)? {
        return Ok(Held { radials: footings.iter().map(|own| own.line).collect(), obstacles });
    }
    let blows_over = is_refuted && !radials.is_empty();
    Ok(Held { radials: Vec::new(), obstacles: if blows_over { none } else { obstacles } })
}

/// The log likelihood that the leave-one-out residuals lose if they are given some of the obstacles' variances.
fn loss_from(obstacles: &Obstacles, solved: &Solved) -> f64 {
    let deviance = |residual: Residual| {
        let (distance, determinant) = residual.distance(1.0);
        distance + determinant.ln()
    };
    let loss = |index: usize| {
        let probe = solved.patches.patchwork.data[solved.reading(index).superob as usize].probe;
        let added = Matrix2::identity()
            * TRIED_SHARE
            * obstacles.at(Point::from_unit(probe.point)).variance;
        let plain = solved.station_residual(index);
        (deviance(Residual { estimated: plain.estimated + added, ..plain }) - deviance(plain)) / 2.0
    };
    solved.kept().map(loss).sum()
}

/// Adds the radials to the data and the patches, unless the reports contradict them. Tells whether it did.
fn add_radials(
    solved: &mut Solved,
    radials: &[Superob],
    footings: &[Footing],
    team: &Team,
) -> Result<bool> {
    let patchwork = &mut solved.patches.patchwork;
    let (reports, additions) = (patchwork.data.len(), additions(patchwork, radials, team)?);
    let changed = Vec::from_iter(additions.iter().map(|addition| addition.0));
    if changed.is_empty() {
        return Ok(false);
    }
    let own = changed.iter().map(|&index| patchwork.layout.patches[index].own_span().len());
    let (count, before) = (own.sum::<usize>(), solved.error_in(&changed, team)?);

    let patchwork = &mut solved.patches.patchwork;
    let all = patchwork.data.iter().chain(radials).copied();
    patchwork.data = memory::collect_up_to(reports + radials.len(), all)?;
    for (index, added) in &additions {
        let Patch { members, near, own, .. } = &mut patchwork.layout.patches[*index];
        members.splice(..0, added.iter().map(|radial| radial + reports as u32));
        (*near, *own) = (*near + added.len(), *own + added.len());
    }
    let firm = (FIRM.0, FIRM.1 / (count as f64).sqrt());
    for (slack, rise) in [firm, SLACK] {
        let slots = solved.patches.patchwork.data[reports..].iter_mut();
        for ((slot, radial), footing) in slots.zip(radials).zip(footings) {
            (slot.known_error, slot.noise_factor) =
                (radial.known_error * slack, radial.noise_factor * slack);
            slot.known_error.m11 += footing.variance;
        }
        solved.patches.outdate(changed.iter().copied());
        if solved.error_in(&changed, team)? <= (1.0 + rise) * before {
            return Ok(true);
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
    solved.patches.refresh_all(team).map(|()| false)
}

/// The radials, less the trend and any background. Each has its footing.
fn radials(
    solved: &Solved,
    boundaries: &Boundaries,
    obstacles: &Obstacles,
    spacing: f64,
    options: &Options,
    team: &Team,
) -> Result<(Vec<Superob>, Vec<Footing>)> {
    let (Patchwork { data, layout, trend, .. }, sides) =
        (&solved.patches.patchwork, &solved.input.sides);
    let coasts = boundaries.web(Boundary::Coast);
    let first_line = boundaries.web(Boundary::Fault).lines().len();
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
        // Where the coast turns within the spacing of the reports, it is the unseen flow that follows it.
        // A smooth field can follow a gentle bend, so the share is the fourth power of the sine of the turn.
        let half = BEND * spacing;
        let straightness =
            coasts.span(&contact, half).map_or(0.0, |own| own.chord() / (2.0 * half));
        let unseen = (1.0 - straightness.powi(2)).powi(2) * obstacles.at(contact.point).variance;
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
            footings.push(Footing { line, variance: doubt * square + unseen });
        }
    }
    let winds = background_at(radials.iter().map(|own| &own.probe), options, team)?;
    radials.iter_mut().zip(winds).for_each(|(own, wind)| own.values.x -= own.probe.axis.dot(&wind));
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
