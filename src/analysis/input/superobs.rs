//! Averaging the trusted reports of each spot into one superobservation.

use nalgebra::Matrix2;

use super::Input;
use super::stations::{Network, Spot};
use crate::analysis::quality::mixture::Verdict;
use crate::error::Result;
use crate::gp::observation::Superob;
use crate::memory;
use crate::numerics::statistics::{CHI_SQUARED_MEDIANS, LEAST_VARIANCE, quantile};

/// A spot with the mean of its readings, each weighted by the inverse of its variance.
pub(in crate::analysis) fn average(
    network: &Network,
    verdicts: &[Verdict],
    spot: usize,
    noise: f64,
) -> Superob {
    let (Spot { probe, noise_factor, set, station, components }, span) =
        (network.spots[spot], network.span(spot));
    let mut superob =
        Superob { probe, noise_factor, set, station, components, ..Superob::default() };
    let (components, superob_noise) = (superob.components as f64, superob.noise_factor * noise);
    let kept = || {
        let all = network.readings[span.clone()].iter().zip(&verdicts[span.clone()]);
        all.filter(|(_, verdict)| verdict.trust() > 0.0).map(|(reading, verdict)| {
            let variance =
                reading.stated_error.trace() / components + verdict.variance + superob_noise;
            (reading, verdict, variance.max(LEAST_VARIANCE).recip())
        })
    };
    let total: f64 = kept().map(|(.., weight)| weight).sum();
    for (reading, verdict, weight) in kept() {
        let (share, doubt) = (weight / total, Matrix2::identity() * verdict.variance);
        superob.values += reading.values * share;
        superob.known_error += (reading.stated_error + doubt) * (share * share);
        superob.noise_share += share * share;
    }
    superob
}

/// Every superobservation, given the noise of a report in each set.
pub(in crate::analysis) fn average_all(
    Input { network, .. }: &Input,
    verdicts: &[Verdict],
    noise: impl Fn(usize) -> f64,
) -> Result<Vec<Superob>> {
    let spots = network.spots.iter().enumerate();
    memory::collect(spots.map(|(k, spot)| average(network, verdicts, k, noise(spot.set as usize))))
}

/// The noise by which the repeated reports of one spot in a set differ, beyond their stated errors.
///
/// It is only a lower bound of a report's noise: repeats share the errors of their site, and may even
/// be one report that was rounded twice. So it is taken two standard errors below the median.
pub(in crate::analysis) fn repeatability(network: &Network, set: usize) -> Result<f64> {
    let pairs = || {
        let is_repeat = |a: u32, b: u32| a == b && network.spots[a as usize].set as usize == set;
        network.readings.windows(2).filter(move |pair| is_repeat(pair[0].superob, pair[1].superob))
    };
    let count = pairs().count();
    let (mut squares, mut stated) = (memory::reserve(count)?, memory::reserve(count)?);
    for pair in pairs() {
        let components = network.components(&pair[0]);
        let square = (pair[0].values - pair[1].values).norm_squared() / 2.0;
        let factor = network.spots[pair[0].superob as usize].noise_factor;
        squares.push(square / (factor * CHI_SQUARED_MEDIANS[components - 1]));
        stated
            .push((pair[0].stated_error + pair[1].stated_error).trace() / (2 * components) as f64);
    }
    let share = 0.5 - (count as f64).sqrt().recip();
    let excess = quantile(&mut squares, share.max(0.0)) - quantile(&mut stated, 0.5);
    Ok(if share > 0.0 { excess.max(0.0) } else { 0.0 })
}
