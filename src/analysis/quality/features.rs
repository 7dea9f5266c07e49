//! Whether a real feature explains a large residual as well as a mistake does.
//!
//! A mistake spoils one report. A storm or a front also leaves its neighbours badly predicted, even
//! without that report, and leaves their values widely spread. And where no neighbour is near enough
//! to know, there may be anything that is found elsewhere.

use nalgebra::Vector2;

use super::mixture::Feature;
use crate::analysis::solved::Solved;
use crate::error::Result;
use crate::gp::patches::neighbourhood::Neighbourhood;
use crate::memory;
use crate::numerics::statistics::quantile;
use crate::parallel::Team;

/// The neighbours that are asked.
pub(super) const WITNESSES: usize = 8;

/// Those whose values give the spread. Even at the tip of a front, three of them lie on its own side.
const ONLOOKERS: usize = 14;

/// By chance, the second greatest of their misfits passes m with a probability of about 28 exp(-2m).
/// A feature is taken to be as likely as not at this m.
const EVEN_ODDS: f64 = 2.5;

/// The variance of the residual at a feature's peak, over what the neighbours show of it.
const FEATURE_SIZE: f64 = 2.0;

/// A report is isolated if its neighbours leave this many times the usual variance unexplained.
const ISOLATED: f64 = 4.0;

/// The share of the trusted values that are not extreme.
const NOT_EXTREME: f64 = 0.95;

/// The feature that the neighbours show, for each superobservation that is in question. They are
/// predicted without it, so it has no part in the size by which it is judged.
pub(super) fn witnessed(
    solved: &Solved,
    in_question: &[bool],
    team: &Team,
) -> Result<Vec<(usize, Feature)>> {
    let patches = &solved.patches.patchwork.layout.patches;
    let asks = |&k: &usize| {
        patches[k].members[patches[k].own..].iter().any(|&item| in_question[item as usize])
    };
    let asking = Vec::from_iter((0..patches.len()).filter(asks));
    let found = solved.patches.map_patches(&asking, team, |local, scratch| {
        let suspects = local.patch.own_span().filter(|&own| in_question[local.item(own)]);
        let mut cases = Vec::from_iter(suspects.map(|own| (own, local.nearest(own, WITNESSES))));
        cases.retain(|(_, around)| around.len() == WITNESSES);
        let pairs =
            cases.iter().flat_map(|(own, around)| around.iter().map(|&other| [other, *own]));
        let misses = local.misses_of_pairs(&Vec::from_iter(pairs), scratch)?;
        let feature = |(own, misses): (usize, &[(f64, f64)])| {
            // The greatest of each may be a second mistake.
            let second = |of: fn(&(f64, f64)) -> f64| greatest(misses.iter().map(of), 2);
            let (misfit, square) = (second(|(a, b)| (a / b).powi(2)), second(|(a, _)| a * a));
            let variance = FEATURE_SIZE
                * (square / local.members[own].components as f64)
                    .min(spread(&local, &local.nearest(own, ONLOOKERS)));
            let probability = 1.0 / (1.0 + (2.0 * (EVEN_ODDS - misfit)).exp());
            (local.item(own), Feature { probability, variance })
        };
        Ok(Vec::from_iter(
            cases.iter().map(|case| case.0).zip(misses.chunks(WITNESSES)).map(feature),
        ))
    })?;
    Ok(found.into_iter().flatten().collect())
}

/// How widely the values of some members lie about their median, as the variance of a component. Two
/// of them may be mistakes, as in the test of Westerweel and Scarano (2005).
pub(super) fn spread(local: &Neighbourhood, members: &[usize]) -> f64 {
    let all = || members.iter().map(|&member| &local.members[member]);
    let median =
        Vector2::from_fn(|i, _| quantile(&mut Vec::from_iter(all().map(|m| m.values[i])), 0.5));
    greatest(
        all().map(|m| {
            (m.values - median).rows(0, m.components).norm_squared() / m.components as f64
        }),
        3,
    )
}

/// The number of some rank, counting from 1 at the greatest. It is 0 if there are fewer.
fn greatest(numbers: impl Iterator<Item = f64>, rank: usize) -> f64 {
    let mut numbers = Vec::from_iter(numbers);
    numbers.sort_unstable_by(|a, b| b.total_cmp(a));
    numbers.get(rank - 1).copied().unwrap_or(0.0)
}

/// For each superobservation, the feature that could lie unseen between it and its neighbours.
pub(super) fn unwitnessed(solved: &Solved) -> Result<Vec<Feature>> {
    let (input, patches) = (&solved.input, &solved.patches);
    let all = patches.patchwork.data.iter().zip(&patches.left_out);
    let unexplained =
        memory::collect(all.map(|(superob, left_out)| {
            left_out.alone.covariance.trace() / superob.components as f64
        }))?;
    let usual = quantile(&mut memory::copy(&unexplained)?, 0.5);
    let squares = solved.kept().map(|k| {
        input.size(solved.reading(k)).powi(2) / input.network.components(solved.reading(k)) as f64
    });
    let variance =
        quantile(&mut memory::collect_up_to(input.network.readings.len(), squares)?, NOT_EXTREME);
    memory::collect(unexplained.iter().map(|unexplained| {
        let share = ((unexplained - ISOLATED * usual) / input.variance).clamp(0.0, 1.0);
        Feature { probability: share * share, variance }
    }))
}
