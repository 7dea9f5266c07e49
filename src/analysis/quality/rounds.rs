//! Every row is judged by its neighbours, and the patches are solved
//! again while the verdicts change.

use super::mixture::{Mixture, Suspect, Verdict, Verdicts};
use crate::analysis::calibration::local_scale;
use crate::analysis::input::superobs::{average, average_all};
use crate::analysis::settings::Options;
use crate::analysis::solved::Solved;
use crate::error::Result;
use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::validated::Validated;
use crate::memory;
use crate::parallel::Team;

/// A gross error hides those beside it, so each round finds more. Few data need more than three.
const MAX_ROUNDS: usize = 5;

/// A smaller change in a row's trust is not worth solving its patches again.
const CHANGE: f64 = 0.15;

/// The settings are estimated again when new verdicts move this share of the misfit.
const UPHEAVAL: f64 = 0.05;

/// Solves the patches again wherever a row's verdict changes.
pub(in crate::analysis) fn control_quality<'a>(
    mut solved: Solved<'a>,
    options: &Options,
    team: &Team,
) -> Result<Solved<'a>> {
    for round in 0..MAX_ROUNDS {
        let (changed, upheaval);
        (solved.verdicts, changed, upheaval) = judge(&solved, options, team)?;
        if !changed.contains(&true) {
            break;
        }
        let [from, to] = [round, round + 1].map(|round| round as f64 / MAX_ROUNDS as f64);
        let (input, verdicts, team) = (solved.input, &solved.verdicts.given, &team.part(from, to));
        let Patchwork { data, process, trend, layout, .. } = &mut solved.patches.patchwork;
        let noise = |set: usize| process.noise[set].of_report();
        if upheaval > UPHEAVAL {
            let superobs = average_all(input, verdicts, noise)?;
            let estimate = solved.estimate.refine(input, &superobs, options, team)?;
            let layout = solved.patches.patchwork.layout;
            solved.patches =
                Validated::new(superobs, estimate.process(), estimate.trend, layout, team)?;
            solved.estimate = estimate;
            continue;
        }
        for (spot, superob) in data.iter_mut().enumerate().filter(|(spot, _)| changed[*spot]) {
            let noise = noise(superob.set as usize);
            *superob = trend.removed_from(average(&input.network, verdicts, spot, noise));
        }
        let is_stale =
            |&k: &usize| layout.patches[k].members.iter().any(|&item| changed[item as usize]);
        let stale = Vec::from_iter((0..layout.patches.len()).filter(is_stale));
        solved.patches.solve(&stale, team)?;
    }
    Ok(solved)
}

/// Finds each row's probability of being a gross error and, under quality control, acts on it.
/// Gives the data whose verdicts changed, and the share of the misfit that those carry.
fn judge(solved: &Solved, options: &Options, team: &Team) -> Result<(Verdicts, Vec<bool>, f64)> {
    let misfits = solved.misfits(|left_out| &left_out.alone)?;
    // For each superobservation: the mean misfit around it, and the greatest that a neighbour could cause.
    let surroundings = solved.patches.map_data(team, |local, own| {
        let of =
            |member: usize| (member != own).then(|| misfits[local.patch.members[member] as usize]);
        let position = &local.positions[own];
        let neighbours =
            local.closeness(0, position).enumerate().filter_map(|(member, closeness)| {
                of(member).map(|(misfit, trust)| closeness * misfit * trust * trust)
            });
        (
            local_scale(local, position, 0.0, |member| Some(of(member)?.0)),
            neighbours.fold(0.0, f64::max),
        )
    })?;
    let readings = &solved.input.network.readings;
    // A gross error is about as far from the truth as another wind would be.
    let breadth = 2.0 * solved.input.variance;
    let residual = |index: usize| solved.residual(index, |left_out| &left_out.alone);
    let suspect = |index: usize| {
        Suspect::new(&residual(index), surroundings[readings[index].superob as usize].0, breadth)
    };
    let suspects = memory::collect((0..readings.len()).map(suspect))?;
    let mixture = Mixture::fit(&suspects);
    let probabilities =
        memory::collect(suspects.iter().map(|suspect| mixture.probability(suspect)))?;

    let (mut changed, mut doubts) =
        (memory::filled(false, misfits.len())?, memory::copy(&solved.verdicts.given)?);
    let (mut moved, mut total) = (0.0, 0.0);
    for (index, (doubt, &probability)) in doubts.iter_mut().zip(&probabilities).enumerate() {
        let (residual, superob) = (residual(index), readings[index].superob as usize);
        let (misfit, new) = (residual.misfit(1.0), Verdict::new(probability, &residual));
        let change = new.trust() - doubt.trust();
        total += misfit * new.trust().max(doubt.trust());
        // A gross error spoils its neighbours' residuals too, so the worst of them goes first.
        let waits = change < 0.0 && misfit < surroundings[superob].1;
        let matters = change.abs() > CHANGE || (new.trust() == 0.0 && change < 0.0);
        if options.quality_control && matters && !waits {
            (*doubt, changed[superob]) = (new, true);
            moved += misfit * change.abs();
        }
    }
    Ok((Verdicts { given: doubts, probabilities }, changed, moved / total))
}
