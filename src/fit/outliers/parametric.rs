//! The pairs that a parametric fit should doubt.
//!
//! Outliers hide each other from least squares. So the search starts where they cannot reach:
//!
//! 1. The rotation with the least median residual, among those that fit two pairs (Rousseeuw, 1984).
//! 2. From there, the family's own fit with Cauchy's weights, which names the suspects.
//! 3. Least squares on the others, and a test of every pair against the fit without it (Hadi and
//!    Simonoff, 1993). That is repeated until it doubts the pairs that it left out.

use super::screened::{Screened, below, unlikely};
use crate::error::Result;
use crate::fit::choices::ROUNDING;
use crate::fit::estimators::parametric::estimate::ParametricEstimate;
use crate::fit::estimators::parametric::family::MapFamily;
use crate::fit::estimators::parametric::transform::Transform;
use crate::fit::estimators::rotation::best_rotation;
use crate::fit::model::score::squares;
use crate::fit::{Data, Options, Variance};
use crate::memory;
use crate::numerics::gauss_newton::minimize;
use crate::numerics::statistics::median;
use crate::parallel::Team;
use crate::simulate::Random;
use crate::warp::{Stage, Warp};

/// If half the pairs are wild, all of so many trials meet one once in a million times.
const TRIALS: usize = 48;

/// The trials are judged on at most so many pairs.
const JUDGES: usize = 500;

/// The rounds of each of the last two stages. They usually settle in a few.
const ROUNDS: usize = 20;

/// These are in medians of the squared residuals. A pair's weight is halved at the first, and normal noise
/// passes the second once in ten thousand times.
const HALF_WEIGHT: f64 = 3.0;
const SUSPECT: f64 = 13.3;

/// The doubted pairs, in order. The data have been mirrored already, if the map is to reflect.
pub(crate) fn doubted_pairs(data: &Data, family: MapFamily, team: &Team) -> Result<Vec<usize>> {
    // The rest must be a majority, and leave something to test a pair with.
    let needed = family.parameters() / 2 + 2;
    let most = ((data.used() - 1) / 2).min(data.used().saturating_sub(needed));
    let Some(mut transform) = least_median(data, family, team)?.filter(|_| most > 0) else {
        return Ok(Vec::new());
    };
    let (one_step, stopping) =
        (Options::default().stopping(1, 1e-6), Options::default().stopping(30, 1e-8));
    let (mut ratios, mut usual) = over_median(&transform, data, team)?;
    for _ in 0..ROUNDS {
        let weights = ratios.iter().map(|ratio| 1.0 / (1.0 + ratio / HALF_WEIGHT));
        transform = minimize(&data.times_weights(weights)?, transform, one_step, team)?.model;
        let last = usual;
        (ratios, usual) = over_median(&transform, data, team)?;
        if usual > 0.99 * last {
            break;
        }
    }

    ratios.iter_mut().for_each(|ratio| *ratio = -*ratio);
    let mut doubted = below(&ratios, -SUSPECT, most)?;
    for _ in 0..ROUNDS {
        let sample = Screened::new(data, doubted)?;
        transform = minimize(sample.kept(), transform, stopping, team)?.model;
        let estimate = ParametricEstimate::plain(transform.clone(), sample.kept(), team)?;
        if estimate.root().is_err() {
            // The others cannot contradict a pair without determining the map.
            return Ok(Vec::new());
        }
        doubted = unlikely(&p_values(&estimate, &sample, team)?, most)?;
        if doubted == sample.doubted {
            break;
        }
    }
    Ok(doubted)
}

fn least_median(data: &Data, family: MapFamily, team: &Team) -> Result<Option<Transform>> {
    let (mut order, mut random) = (memory::collect(0..data.used())?, Random::new(0));
    random.shuffle(&mut order);
    order.truncate(JUDGES);
    let (judges, mut best) = (data.select(&order)?, None);
    for trial in 0..=TRIALS {
        random.shuffle(&mut order);
        let some = if trial == 0 { &order[..] } else { &order[..order.len().min(2)] };
        let rotation = best_rotation(&data.select(some)?, team)?.rotation;
        let squares = squares(&Warp::from(Stage::Orthogonal(rotation)), &judges, team)?;
        let score = median(squares.into_iter())?;
        best = best.filter(|&(least, _)| least <= score).or(Some((score, rotation)));
    }
    Ok(best.and_then(|(_, rotation)| Transform::rigid(family, false, rotation)))
}

/// The squared residuals over their median, and that median.
fn over_median(transform: &Transform, data: &Data, team: &Team) -> Result<(Vec<f64>, f64)> {
    let mut squares = squares(transform, data, team)?;
    let usual = median(squares.iter().copied())?.max(ROUNDING);
    squares.iter_mut().for_each(|square| *square /= usual);
    Ok((squares, usual))
}

/// A pair is unlikely only if it is so both by the scatter of the others and by its stated error.
fn p_values(estimate: &ParametricEstimate, sample: &Screened, team: &Team) -> Result<Vec<f64>> {
    let by = |variance| {
        sample
            .influences(|data, were_fitted| estimate.influences(data, were_fitted, variance, team))
    };
    let mut p_values = memory::collect(by(Variance::Rescaled)?.iter().map(|row| row.p_value))?;
    if estimate.stated.is_some() {
        p_values.iter_mut().zip(by(Variance::Model)?).for_each(|(p, row)| *p = p.max(row.p_value));
    }
    Ok(p_values)
}
