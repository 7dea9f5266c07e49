//! Every row and station is judged by its neighbours, and the patches are solved again while the
//! verdicts change.

use super::features::{unwitnessed, witnessed};
use super::mixture::{DOUBTED, Mixture, Suspect, Verdict, Verdicts};
use super::stations::{discounted, find_suspects};
use crate::analysis::calibration::local_scale;
use crate::analysis::prior::activity::Activity;
use crate::analysis::settings::Options;
use crate::analysis::solved::Solved;
use crate::error::Result;
use crate::gp::patches::patch::Patch;
use crate::memory;
use crate::parallel::Team;

/// A gross error hides those beside it, so each round finds more. Few data need more than three.
const MAX_ROUNDS: usize = 5;

/// A smaller change in a row's trust is not worth solving its patches again.
const CHANGE: f64 = 0.15;

/// The settings are estimated again when new verdicts move this share of the misfit.
const UPHEAVAL: f64 = 0.05;

/// Solves the patches again wherever a row's verdict changes.
pub(in crate::analysis) fn control_quality(
    mut solved: Solved,
    options: &Options,
    team: &Team,
) -> Result<Solved> {
    for round in 0..MAX_ROUNDS {
        let (changed, upheaval);
        (solved.verdicts, changed, upheaval) = judge(&solved, options, team)?;
        if !changed.contains(&true) {
            break;
        }
        let [from, to] = [round, round + 1].map(|round| round as f64 / MAX_ROUNDS as f64);
        if upheaval > UPHEAVAL {
            solved = solved.refined(options, &team.part(from, to))?;
        } else {
            solved.update(&changed, &team.part(from, to))?;
        }
    }
    Ok(solved)
}

/// Takes back those doubted and rejected rows that the adapted patches explain. The first verdicts held a storm or a shower
/// to the settings of the quiet places around it.
pub(in crate::analysis) fn pardon(
    mut solved: Solved,
    options: &Options,
    team: &Team,
) -> Result<Solved> {
    let layout = &solved.patches.patchwork.layout;
    let has_appeal = |(patch, activity): (&Patch, &Activity)| {
        let mut readings = patch.members[patch.own..]
            .iter()
            .flat_map(|&item| solved.input.network.span(item as usize));
        activity.gain > 1.0 && readings.any(|index| solved.verdicts.given[index].trust() < 1.0)
    };
    if !layout.patches.iter().zip(&solved.activities).any(has_appeal) {
        return Ok(solved);
    }
    solved.patches.refresh_all(team)?;
    let (new, mut changed, _) = judge(&solved, options, team)?;
    changed.fill(false);
    for (index, verdict) in new.given.into_iter().enumerate() {
        let spot = solved.reading(index).superob as usize;
        let station = solved.input.network.spots[spot].station as usize;
        let Verdicts { given, probabilities, suspect_stations } = &mut solved.verdicts;
        if verdict.trust() > given[index].trust() && !suspect_stations[station] {
            (given[index], probabilities[index], changed[spot]) =
                (verdict, verdict.probability, true);
        }
    }
    solved.update(&changed, &team.part(1.0, 1.0))?;
    Ok(solved)
}

/// Finds each row's probability of being a gross error and, under quality control, acts on it. Gives
/// the superobservations whose verdicts changed, and the share of the misfit that those carry.
fn judge(solved: &Solved, options: &Options, team: &Team) -> Result<(Verdicts, Vec<bool>, f64)> {
    let (network, misfits) = (&solved.input.network, solved.misfits(|left_out| &left_out.alone)?);
    // For each superobservation: the mean misfit around it, and the greatest that a neighbour could cause.
    let surroundings = solved.patches.map_data(team, |local, own| {
        let of = |member: usize| (member != own).then(|| misfits[local.item(member)]);
        let position = &local.positions[own];
        let caused = local.closeness(0, position).enumerate().filter_map(|(member, closeness)| {
            of(member).map(|(misfit, trust)| closeness * misfit * trust * trust)
        });
        let scale = local_scale(local, position, 0.0, |member| Some(of(member)?.0));
        (scale, caused.fold(0.0, f64::max))
    })?;
    let residual = |index: usize| solved.residual(index, |left_out| &left_out.alone);
    let spot = |index: usize| network.readings[index].superob as usize;
    // A gross error is about as far from the truth as another value would be.
    let suspect = |index| {
        Suspect::new(&residual(index), surroundings[spot(index)].0, 2.0 * solved.input.variance)
    };
    let mut suspects = memory::collect((0..network.readings.len()).map(suspect))?;
    let (mixture, hidden) = (Mixture::fit(&suspects), unwitnessed(solved)?);

    let mut in_question = memory::filled(false, misfits.len())?;
    for (index, suspect) in suspects.iter_mut().enumerate() {
        suspect.allow(hidden[spot(index)]);
        in_question[spot(index)] |= mixture.probability(suspect) >= DOUBTED;
    }
    for (spot, feature) in witnessed(solved, &in_question, team)? {
        suspects[network.span(spot)].iter_mut().for_each(|suspect| suspect.allow(feature));
    }
    let mut verdicts = Verdicts {
        given: memory::copy(&solved.verdicts.given)?,
        probabilities: memory::collect(
            suspects.iter().map(|suspect| mixture.probability(suspect)),
        )?,
        suspect_stations: find_suspects(solved, &hidden, team)?,
    };

    let (mut changed, mut moved, mut total) = (memory::filled(false, misfits.len())?, 0.0, 0.0);
    for (index, verdict) in
        verdicts.given.iter_mut().enumerate().filter(|_| options.quality_control)
    {
        let (residual, spot) = (residual(index), spot(index));
        let (misfit, mut new) =
            (residual.misfit(1.0), Verdict::new(verdicts.probabilities[index], &residual));
        // A gross error spoils its neighbours' residuals too, so the worst of them goes first.
        if new.trust() < verdict.trust() && misfit < surroundings[spot].1 {
            new = *verdict;
        }
        if verdicts.suspect_stations[network.spots[spot].station as usize] && new.trust() > 0.0 {
            new = discounted(&solved.station_residual(index));
        }
        let change = new.trust() - verdict.trust();
        total += misfit * new.trust().max(verdict.trust());
        if change.abs() > CHANGE || (new.trust() == 0.0 && change < 0.0) {
            (*verdict, changed[spot]) = (new, true);
            moved += misfit * change.abs();
        }
    }
    Ok((verdicts, changed, moved / total))
}
