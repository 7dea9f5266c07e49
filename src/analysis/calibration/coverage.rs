//! Fitting a calibration to the leave-one-out residuals, so that 95% regions cover 95% of them, as in
//! conformal prediction (Lei and others, 2018). The active places must be covered by themselves too.

use super::correction::Calibration;
use super::scale::{ACTIVE, Peaks, shared_along_fronts};
use crate::analysis::input::stations::Network;
use crate::analysis::settings::Options;
use crate::analysis::solved::Solved;
use crate::error::Result;
use crate::gp::patches::stacking::MAX_MISFIT;
use crate::gp::residual::{Residual, student_factor};
use crate::memory;
use crate::numerics::statistics::Mean;
use crate::parallel::Team;

/// The most residuals that are looked at.
const SAMPLE: usize = 20_000;

/// The range of the factor for all places, and that of the power for active ones.
const FACTORS: [f64; 2] = [0.25, 100.0];
const POWERS: [f64; 2] = [0.0, 0.6];

/// See [`Peaks::shrinkage`].
const PEAK_SHRINKAGE: f64 = 0.5;

/// With this many informative stations, the percentile of the residuals counts as much as the allowance
/// that theory makes for estimated settings.
const HALFWAY: f64 = 30.0;

/// A residual from the other stations, with its local scale and the activity of its place.
#[derive(Clone, Copy)]
struct Case {
    residual: Residual,
    scale: f64,
    activity: f64,
}

/// The calibration, if one is wanted, and the factor that it gives each superobservation without its
/// station.
pub(in crate::analysis) fn calibrate(
    solved: &Solved,
    options: &Options,
    team: &Team,
) -> Result<(Option<Calibration>, Vec<f64>)> {
    let (input, left_out) = (&solved.input, &solved.patches.left_out);
    if !options.calibration {
        return Ok((None, memory::filled(1.0, left_out.len())?));
    }
    // A few residuals of their own would only blur settings that came from elsewhere.
    let is_from_scratch = solved.estimate.is_from_scratch();
    let is_heeded = is_from_scratch || solved.has_many_stations();
    let mut misfits = memory::filled(f64::NAN, left_out.len())?;
    for (spot, (misfit, _)) in solved
        .misfits(|left_out| &left_out.with_station)?
        .into_iter()
        .enumerate()
        .filter(|_| is_heeded)
    {
        // A station's bias is one draw, however many its reports. That it chanced to be small is no
        // reason to narrow the regions about it.
        let bias = solved.estimate.values.noise[input.network.spots[spot].set as usize].bias;
        let share =
            (bias / solved.station_residual(input.network.span(spot).start).variance(1.0)).min(1.0);
        misfits[spot] = (misfit + share * (1.0 - misfit).max(0.0)).clamp(0.0, MAX_MISFIT);
    }
    let misfits = shared_along_fronts(solved, &misfits, team)?;
    let mut peaks = Peaks { shrinkage: PEAK_SHRINKAGE, power: 0.0 };
    let places = solved.patches.map_data(team, |local, own| {
        let is_other = |member: usize| local.members[member].station != local.members[own].station;
        let leakage = if is_heeded { left_out[local.item(own)].leakage } else { [0.0; 2] };
        let of_others = |member| is_other(member).then(|| misfits[local.item(member)]);
        let scale = peaks.scale(local, &local.positions[own], leakage, of_others);
        (scale, scale * solved.activities[local.index].gain)
    })?;
    let mut factor = 1.0;
    if is_heeded {
        let cases =
            solved.kept().step_by(input.network.readings.len().div_ceil(SAMPLE)).map(|index| {
                let (scale, activity) = places[solved.reading(index).superob as usize];
                Case { residual: solved.station_residual(index), scale, activity }
            });
        let cases = memory::collect_up_to(SAMPLE.min(input.network.readings.len()), cases)?;
        factor = common_factor(&cases, input.network.stations, is_from_scratch);
        peaks.power = active_power(&cases, factor, peaks);
    }
    let scales = memory::collect(
        places.iter().map(|&(scale, activity)| scale * factor * peaks.boost(activity)),
    )?;
    let calibration = Calibration {
        misfits,
        unresolved: unresolved(&input.network)?,
        factor,
        peaks: Some(peaks),
        far_variance: far_variance(solved) * factor.max(1.0),
        dimensions: input.dimensions,
    };
    Ok((Some(calibration), scales))
}

impl Case {
    /// A residual that is mostly stated error says little of the calibration, and must not sway it.
    fn information(&self) -> f64 {
        (1.0 - self.residual.variance(0.0) / self.residual.variance(self.scale)).powi(2)
    }
}

/// The least number in a range for which 95% of some cases, by weight, are covered. `factor` gives the
/// factor on a case's scale, and rises with the number.
fn least_covering(
    cases: &[Case],
    [mut low, mut high]: [f64; 2],
    weight: impl Fn(&Case) -> f64,
    factor: impl Fn(&Case, f64) -> f64,
) -> f64 {
    let weighted =
        || cases.iter().map(|case| (case, weight(case))).filter(|(_, weight)| *weight > 0.0);
    let (count, total) =
        (weighted().count() as f64, weighted().map(|(_, weight)| weight).sum::<f64>());
    let wanted = total * (0.95 * (count + 1.0) / count).min(1.0);
    for _ in 0..12 {
        let middle = (low + high) / 2.0;
        let covered = weighted()
            .filter(|(case, _)| case.residual.is_covered(case.scale * factor(case, middle)));
        *if covered.map(|(_, weight)| weight).sum::<f64>() < wanted {
            &mut low
        } else {
            &mut high
        } = middle;
    }
    high
}

/// The factor that covers all the places together. With few stations their percentile means little, and the
/// factor tends to that which allows for estimated settings.
fn common_factor(cases: &[Case], stations: usize, is_estimated: bool) -> f64 {
    let weight = Case::information;
    let logarithm =
        least_covering(cases, FACTORS.map(f64::ln), weight, |_, logarithm| logarithm.exp());
    // Fitting the trend and the settings uses up about half the numbers of a small sample.
    let allowance = if is_estimated { student_factor(stations.max(2) as f64) } else { 1.0 };
    let informative =
        stations as f64 * cases.iter().map(weight).sum::<f64>() / cases.len().max(1) as f64;
    let share = informative / (informative + HALFWAY);
    allowance.powf(1.0 - share) * (share * logarithm).exp()
}

/// The power that then covers the active places, of which the most active count most.
fn active_power(cases: &[Case], factor: f64, peaks: Peaks) -> f64 {
    let weight = |case: &Case| case.information() * (case.activity / ACTIVE).ln().max(0.0).powi(2);
    least_covering(cases, POWERS, weight, |case, power| {
        factor * Peaks { power, ..peaks }.boost(case.activity)
    })
}

/// Far away, the field and the trend that stands for it are two unrelated fields of one size.
fn far_variance(solved: &Solved) -> f64 {
    let prior = solved.estimate.prior().variance();
    if solved.input.dimensions.background {
        return prior;
    }
    let components =
        solved.kept().map(|index| solved.input.network.components(solved.reading(index)) as f64);
    prior.max(2.0 * solved.mean_square() / Mean::from_iter(components).value())
}

fn unresolved(network: &Network) -> Result<Vec<f64>> {
    if network.readings.iter().all(|reading| reading.unresolved == 0.0) {
        return Ok(Vec::new());
    }
    let of_spot =
        |spot| Mean::from_iter(network.readings[network.span(spot)].iter().map(|r| r.unresolved));
    memory::collect((0..network.spots.len()).map(|spot| of_spot(spot).value()))
}
