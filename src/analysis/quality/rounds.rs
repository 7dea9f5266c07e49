//! Every row is judged by its neighbours, and the patches are solved
//! again while the verdicts change.

use super::mixture::{Mixture, Suspect, Verdict, Verdicts};
use crate::analysis::calibration::local_scale;
use crate::analysis::input::Input;
use crate::analysis::input::stations::Reading;
use crate::analysis::input::superobs::{Averager, data_variance};
use crate::analysis::residuals::Residuals;
use crate::analysis::search::Estimate;
use crate::analysis::settings::Options;
use crate::analysis::tuning::Composite;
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
pub(in crate::analysis) fn control_quality(
    input: &Input,
    mut solved: Validated,
    mut verdicts: Verdicts,
    Estimate { mut parameters, blocks, .. }: Estimate,
    options: &Options,
    team: &Team,
) -> Result<(Validated, Verdicts)> {
    let all: Vec<_> = (0..solved.patchwork.layout.patches.len()).collect();
    for round in 0..MAX_ROUNDS {
        let (changed, upheaval);
        (verdicts, changed, upheaval) =
            judge(Residuals::new(input, &solved, &verdicts), options, team)?;
        if !changed.contains(&true) {
            break;
        }
        let Patchwork { data, process, trend, layout, .. } = &mut solved.patchwork;
        let averager = Averager { network: &input.network, doubts: &verdicts.doubts };
        let stale = if upheaval > UPHEAVAL {
            let repeats;
            (*trend, repeats) = averager.average_all(data, &process.noise, input.rotates)?;
            let composite = Composite {
                data,
                repeats: &repeats,
                blocks: &blocks,
                trend_variance: trend.variance,
            };
            parameters = composite.maximize(parameters, team)?;
            *process = parameters.process(trend.variance);
            all.clone()
        } else {
            for (index, superob) in data.iter_mut().enumerate().filter(|(index, _)| changed[*index])
            {
                averager.average(index, superob, process.noise[superob.set as usize]);
                trend.remove_from(superob);
            }
            let is_stale = |&patch: &usize| {
                layout.patches[patch].members.iter().any(|&item| changed[item as usize])
            };
            all.iter().copied().filter(is_stale).collect()
        };
        let from = 0.25 + 0.03 * round as f64;
        solved.solve(&stale, &team.part(from, from + 0.03))?;
    }
    Ok((solved, verdicts))
}

/// Finds each row's probability of being a gross error and, under quality control, acts on it.
/// Gives the data whose verdicts changed, and the share of the misfit that those carry.
fn judge(
    residuals: Residuals,
    options: &Options,
    team: &Team,
) -> Result<(Verdicts, Vec<bool>, f64)> {
    let misfits = residuals.misfits(|left_out| &left_out.alone)?;
    // For each superobservation: the mean misfit around it, and the greatest that a neighbour could cause.
    let surroundings = residuals.solved.map_data(team, |local, own| {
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
    let readings = &residuals.network.readings;
    // A gross error is about as far from the truth as another wind would be.
    let breadth = 2.0
        * (data_variance(&residuals.solved.patchwork.data)?
            + residuals.solved.patchwork.trend.vector.norm_squared() / 3.0);
    let residual = |reading: &Reading| {
        residuals.residual(reading, &residuals.solved.left_out[reading.superob as usize].alone)
    };
    let suspect = |reading| {
        Suspect::new(&residual(reading), surroundings[reading.superob as usize].0, breadth)
    };
    let suspects = memory::collect(readings.iter().map(suspect))?;
    let mixture = Mixture::fit(&suspects);
    let probabilities =
        memory::collect(suspects.iter().map(|suspect| mixture.probability(suspect)))?;

    let (mut changed, mut doubts) =
        (memory::filled(false, misfits.len())?, memory::copy(residuals.doubts)?);
    let (mut moved, mut total) = (0.0, 0.0);
    for ((reading, doubt), &probability) in readings.iter().zip(&mut doubts).zip(&probabilities) {
        let (residual, superob) = (residual(reading), reading.superob as usize);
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
    Ok((Verdicts { doubts, probabilities }, changed, moved / total))
}
