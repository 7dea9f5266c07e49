//! Where the search for the ranges in level and time starts, and the check of where it ended.
//!
//! From a range that is too long, a tide or a daily cycle looks like noise about a steady field, and the
//! likelihood has a false peak there. From one just long enough to correlate neighbours, it climbs to
//! the true peak. That range is found from the data's short lags, whatever the length of their record.

use super::input::Input;
use super::input::location::{LEVEL, TIME};
use super::prior::hyperparameters::Hyperparameters;
use super::prior::initial::release_curve;
use super::prior::multiscale::{Curve, Parameter};
use crate::error::Result;
use crate::gp::blocks::Blocks;
use crate::gp::composite::Composite;
use crate::gp::likelihood::Unknown;
use crate::gp::observation::Superob;
use crate::gp::patches::metric::Metric;
use crate::gp::patches::validated::Validated;
use crate::gp::trend::Trend;
use crate::memory;
use crate::numerics::statistics::quantile;
use crate::parallel::Team;

/// Each range that is tried is this many times shorter than the last, and there are at most so many.
const STEP: f64 = 4.0;
const MAX_TRIALS: usize = 10;

/// Each of them has this many cells of this many data, laid out to suit it.
const CELLS: usize = 2;
const CELL: usize = 96;

/// The start is the shortest range that gains this share of what the best gains over the shortest.
const ENOUGH: f64 = 0.5;

/// In the first metric, one range is as long as this share of the region.
const BREADTH: f64 = 1.0 / 15.0;

/// Guesses the ranges that are free and have no earlier value, and gives a metric to match.
pub(super) fn start_from_short_lags(
    input: &Input,
    superobs: &[Superob],
    trend: &Trend,
    mut values: Hyperparameters,
    caution: f64,
    team: &Team,
) -> Result<(Hyperparameters, Metric)> {
    let breadth = BREADTH * input.extent.diameter.max(values.scales[0].length);
    let metric = |ranges: [f64; 2]| Metric {
        origins: [LEVEL, TIME].map(|k| input.extent.bounds[k][0]),
        rates: ranges.map(|range| if range > 0.0 { breadth / range } else { 0.0 }),
    };
    let mut ranges = [LEVEL, TIME].map(|k| input.deviation_of(k));
    for coordinate in [TIME, LEVEL] {
        let (curve, middle) = (Curve::Range { coordinate }, values.scales.len() / 2);
        let unknown = Unknown::Covariance(Parameter { curve, scale: middle });
        if ranges[coordinate] == 0.0 {
            continue;
        } else if !values.unknowns.contains(&unknown)
            || values.earlier.iter().any(|e| e.0 == unknown)
        {
            ranges[coordinate] = ranges[coordinate].min(*values.value(unknown));
            continue;
        }
        let (trials, mut blocks) =
            (trial_ranges(superobs, coordinate, ranges[coordinate])?, Blocks::default());
        for (trial, &range) in trials.iter().enumerate() {
            ranges[coordinate] = range;
            let positions = metric(ranges).positions(superobs)?;
            for cell in 0..CELLS {
                let share = (cell * trials.len() + trial) as f64 + 0.5;
                let centre = share / (CELLS * trials.len()) as f64 * superobs.len() as f64;
                blocks.add_cell(&positions, centre as usize, CELL)?;
            }
        }
        let composite = Composite::new(superobs, trend, &blocks);
        let mut likelihoods = Vec::new();
        for &range in &trials {
            release_curve(&mut values, curve, range);
            let covariance = values.field.covariance(values.prior(trend.variance));
            let found = composite.evaluate(covariance, &values.noise, &[], team)?;
            likelihoods.push(found.map_or(f64::MIN, |found| found.value));
        }
        let (shortest, best) =
            (likelihoods[trials.len() - 1], likelihoods.iter().copied().fold(f64::MIN, f64::max));
        let chosen =
            likelihoods.iter().rposition(|&value| value - shortest >= ENOUGH * (best - shortest));
        ranges[coordinate] = trials[chosen.unwrap_or(0)] / caution;
        release_curve(&mut values, curve, ranges[coordinate]);
    }
    Ok((values, metric(ranges)))
}

/// Ranges from the longest down to one that is shorter than the usual step in a coordinate.
fn trial_ranges(superobs: &[Superob], coordinate: usize, longest: f64) -> Result<Vec<f64>> {
    let mut values =
        memory::collect(superobs.iter().map(|superob| superob.probe.coordinates[coordinate]))?;
    values.sort_unstable_by(f64::total_cmp);
    values.dedup();
    let step =
        quantile(&mut memory::collect(values.windows(2).map(|pair| pair[1] - pair[0]))?, 0.5);
    let shorter = |&range: &f64| (range > step / 2.0).then_some(range / STEP);
    Ok(std::iter::successors(Some(longest), shorter).take(MAX_TRIALS).collect())
}

/// Whether the leave-one-out residuals of nearest neighbours are alike. Under the right settings they
/// are opposed, since each is predicted from the other. If they are alike, the noise holds a signal.
pub(super) fn residuals_are_correlated(patches: &Validated, team: &Team) -> Result<bool> {
    /// The correlation that is allowed, beyond three standard errors.
    const ALLOWED: f64 = 0.2;

    let agreements = patches.map_data(team, |local, own| {
        let direction = |member: usize| {
            let superob = &local.members[member];
            (superob.values - patches.left_out[local.item(member)].alone.mean).try_normalize(0.0)
        };
        let nearest = local.nearest(own, 1).pop().filter(|_| !local.members[own].is_rejected())?;
        Some(direction(own)?.dot(&direction(nearest)?))
    })?;
    let (sum, count) =
        agreements.iter().flatten().fold((0.0, 0.0), |(sum, count), x| (sum + x, count + 1.0));
    Ok(sum > ALLOWED * count + 3.0 * f64::sqrt(count))
}
