//! Finding the stations that are persistently wrong, such as one with a reversed vane or a wrong unit.
//!
//! Such a station's reports vouch for one another, so none is doubted alone. But when the whole station
//! is left out, its residuals are several deviations nearly all the time, while its neighbours agree.

use super::features::{WITNESSES, spread};
use super::mixture::{Feature, Verdict};
use crate::analysis::calibration::local_scale;
use crate::analysis::solved::Solved;
use crate::error::Result;
use crate::gp::patches::stacking::MAX_MISFIT;
use crate::gp::residual::Residual;
use crate::memory;
use crate::numerics::statistics::{Mean, quantile};
use crate::parallel::Team;

/// A station with fewer superobservations than this cannot be called persistently wrong.
const PERSISTENT: usize = 6;

/// A suspect's mean misfit is above this. Its cube root, which is nearly normal (Wilson and Hilferty,
/// 1931), is also so many deviations above that of the usual station.
const LEAST_MISFIT: f64 = 3.0;
const DEVIATIONS: f64 = 3.5;

/// A real feature explains a variance of this share of the spread of the neighbours, or of what could
/// hide between them.
const SPREAD_SHARE: f64 = 0.5;

/// The probability that is given to each report of a suspect station.
const DISCOUNT: f64 = 0.9;

/// A patch holds up to about this many reports of one station. The pull of all of them is to be cut.
const FELLOWS: f64 = 16.0;

/// The verdict on a report of a suspect station, given its residual from the other stations.
pub(super) fn discounted(residual: &Residual) -> Verdict {
    let alone = Verdict::new(DISCOUNT, residual);
    Verdict { variance: FELLOWS * alone.variance, ..alone }
}

/// For each station, whether it is suspect. `unwitnessed` is the feature that could hide at each spot.
pub(super) fn find_suspects(
    solved: &Solved,
    unwitnessed: &[Feature],
    team: &Team,
) -> Result<Vec<bool>> {
    let (network, left_out) = (&solved.input.network, &solved.patches.left_out);
    let (mut counts, mut suspects) =
        (memory::filled(0, network.stations)?, memory::filled(false, network.stations)?);
    network.spots.iter().for_each(|spot| counts[spot.station as usize] += 1);
    if counts.iter().all(|&count| count < PERSISTENT) {
        return Ok(suspects);
    }
    let misfits = solved.misfits(|left_out| &left_out.with_station)?;
    let residuals = memory::collect((0..network.spots.len()).map(|spot| {
        let residual = solved.station_residual(network.span(spot).start);
        (
            if misfits[spot].1 > 0.0 { misfits[spot].0 } else { residual.misfit(1.0) },
            residual.variance(1.0),
        )
    }))?;
    let mut scores = solved.patches.map_data(team, |local, own| {
        let (item, station) = (local.item(own), |member: usize| local.members[member].station);
        if counts[station(own) as usize] < PERSISTENT {
            return (station(own), f64::NAN);
        }
        let mut witnesses = vec![own];
        for other in local.nearest(own, local.members.len()) {
            if witnesses.len() <= WITNESSES
                && witnesses.iter().all(|&seen| station(seen) != station(other))
            {
                witnesses.push(other);
            }
        }
        let of_others = |member: usize| {
            (station(member) != station(own)).then(|| misfits[local.item(member)].0)
        };
        let scale = local_scale(local, &local.positions[own], left_out[item].leakage[0], of_others);
        let ((misfit, variance), hidden) = (residuals[item], unwitnessed[item]);
        let explained =
            spread(local, &witnesses[1..]).max(hidden.probability * hidden.variance) / variance;
        (station(own), (misfit / scale.max(SPREAD_SHARE * explained)).min(MAX_MISFIT))
    })?;
    scores.retain(|score| !score.1.is_nan());
    scores.sort_unstable_by_key(|score| score.0);

    // The median keeps a few gross errors from condemning a station.
    let stations = Vec::from_iter(scores.chunk_by(|a, b| a.0 == b.0).map(|run| {
        let mut scores = Vec::from_iter(run.iter().map(|score| score.1));
        let mean = Mean::from_iter(scores.iter().copied()).value();
        (run[0].0, mean.min(3.0 * quantile(&mut scores, 0.5)).cbrt())
    }));
    let mut roots = Vec::from_iter(stations.iter().map(|station| station.1));
    let (median, upper) = (quantile(&mut roots, 0.5), quantile(&mut roots, 0.84));
    let limit = (median + DEVIATIONS * (upper - median)).max(LEAST_MISFIT.cbrt());
    for (station, root) in stations.into_iter().map(|(station, root)| (station as usize, root)) {
        // One near the limit would otherwise come and go with every round.
        let margin = if solved.verdicts.suspect_stations[station] { upper - median } else { 0.0 };
        suspects[station] = root > limit - margin;
    }
    Ok(suspects)
}
