//! Averaging the trusted reports of each spot into one superobservation.

use nalgebra::{Matrix2, Vector2};

use super::stations::Network;
use crate::analysis::quality::mixture::Verdict;
use crate::analysis::report::RowStatus;
use crate::error::Result;
use crate::gp::system::Superob;
use crate::gp::trend::Trend;
use crate::memory;
use crate::numerics::statistics::quantile;

/// Below this variance the data are calm, and any guess will do.
const CALM: f64 = 1e-80;

/// The scatter among the reports of one superobservation, which measures its set's noise directly.
#[derive(Clone, Copy, Default)]
pub(in crate::analysis) struct Repeats {
    pub freedom: f64,
    /// The variance of a component about their mean, and the part of it that is stated.
    pub variance: f64,
    pub stated: f64,
}

/// The readings with the trust that each is given.
pub(in crate::analysis) struct Averager<'a> {
    pub network: &'a Network,
    pub doubts: &'a [Verdict],
}

impl Averager<'_> {
    /// Gives a superobservation the weighted mean of its readings, and gives their scatter.
    pub fn average(&self, index: usize, superob: &mut Superob, noise: f64) -> Repeats {
        /// More reports of one spot say little more of the noise elsewhere.
        const MAX_FREEDOM: f64 = 8.0;

        let (span, components) = (self.network.span(index), superob.components() as f64);
        let kept = || {
            let all = self.network.readings[span.clone()].iter().zip(&self.doubts[span.clone()]);
            all.filter(|(_, doubt)| doubt.status() != RowStatus::Rejected).map(
                |(reading, doubt)| {
                    let known = reading.stated_error.trace() / components + doubt.variance;
                    (reading, doubt.variance, known, 1.0 / (known + noise).max(CALM))
                },
            )
        };
        let total: f64 = kept().map(|entry| entry.3).sum();
        (superob.values, superob.known_error, superob.noise_share) =
            (Vector2::zeros(), Matrix2::zeros(), 0.0);
        for (reading, doubt, _, weight) in kept() {
            let share = weight / total;
            superob.values += reading.values * share;
            superob.known_error +=
                (reading.stated_error + Matrix2::identity() * doubt) * (share * share);
            superob.noise_share += share * share;
        }
        let count = kept().count() as f64;
        if count < 2.0 {
            return Repeats::default();
        }
        let squares: f64 = kept()
            .map(|(reading, .., weight)| weight * (reading.values - superob.values).norm_squared())
            .sum();
        let (freedom, typical) = (components * (count - 1.0), count / total);
        Repeats {
            freedom: freedom.min(MAX_FREEDOM),
            variance: typical * squares / freedom,
            stated: (typical - noise).max(0.0),
        }
    }

    /// Merges all the data, and takes out a rotation if asked.
    pub fn average_all(
        &self,
        data: &mut [Superob],
        noise: &[f64],
        rotates: bool,
    ) -> Result<(Trend, Vec<Repeats>)> {
        let average = |(index, superob): (usize, &mut Superob)| {
            self.average(index, superob, noise[superob.set as usize])
        };
        let repeats = memory::collect(data.iter_mut().enumerate().map(average))?;
        let trend = if rotates { Trend::fit(data) } else { Trend::default() };
        data.iter_mut().for_each(|superob| trend.remove_from(superob));
        Ok((trend, repeats))
    }
}

/// The variance of a normal number with the same median square as the components that are not 0.
/// Calms are left out because stations report them below a threshold.
pub(in crate::analysis) fn robust_variance(
    components: impl Iterator<Item = f64>,
    most: usize,
) -> Result<f64> {
    /// The median of χ² with one degree of freedom.
    const MEDIAN: f64 = 0.455;

    let mut squares = memory::reserve(most)?;
    squares.extend(components.map(|value| value * value).filter(|&square| square > 0.0));
    // A few strong winds among many that are nearly calm still set the scale.
    let (median, strong) = (quantile(&mut squares, 0.5), quantile(&mut squares, 0.9));
    Ok((median / MEDIAN).max(strong / 1e3).max(CALM))
}

/// That of the data that are not rejected.
pub(in crate::analysis) fn data_variance(data: &[Superob]) -> Result<f64> {
    let kept = data.iter().filter(|superob| !superob.is_rejected());
    robust_variance(
        kept.flat_map(|superob| superob.values.iter().copied().take(superob.components())),
        2 * data.len(),
    )
}
