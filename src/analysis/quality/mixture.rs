//! Quality control: the probability that each report is a gross error.
//!
//! As in Lorenc and Hammon (1988), a report is either good or has little to do with the wind, and its
//! leave-one-out residual gives the odds. Three things keep sharp, real features from being thrown
//! away. A good residual follows Student's law, whose tail is estimated. It is judged against those
//! around it. And the share of gross errors is estimated too, so clean data are hardly doubted.

use std::f64::consts::PI;

use crate::analysis::input::Input;
use crate::analysis::report::RowStatus;
use crate::error::Result;
use crate::gp::residual::Residual;
use crate::memory;
use crate::numerics::statistics::quantile;

/// The probabilities from which a row is doubted, and rejected.
pub(super) const DOUBTED: f64 = 0.2;
const REJECTED: f64 = 0.95;

/// The degrees of freedom that are tried for good residuals.
const TAILS: [f64; 4] = [4.0, 6.0, 10.0, 30.0];

/// No data are believed to have a smaller share of gross errors than this, or a larger.
const RATES: [f64; 2] = [1e-3, 0.3];

/// Those of the residual that a real feature causes. Chance alone can make quiet neighbours look like a
/// slight feature, and a gross error must lie far outside the reach of that.
const FEATURE_TAIL: f64 = 16.0;

/// The least square of the scale of a gross error, over the variance of a good one.
const LEAST_GROSS: f64 = 16.0;

/// The residuals that the law is estimated from.
const SAMPLE: usize = 5000;

/// How far a report is trusted.
#[derive(Clone, Copy, Default)]
pub(in crate::analysis) struct Verdict {
    pub probability: f64,
    /// What is added to the variance of each component.
    pub variance: f64,
}

impl Verdict {
    /// Adds just the variance that cuts the report's pull on the analysis by the probability.
    pub fn new(probability: f64, residual: &Residual) -> Self {
        let odds = if (DOUBTED..REJECTED).contains(&probability) {
            probability / (1.0 - probability)
        } else {
            0.0
        };
        Self { probability, variance: odds * residual.variance(1.0) }
    }

    pub fn status(&self) -> RowStatus {
        match self.probability {
            REJECTED.. => RowStatus::Rejected,
            DOUBTED.. => RowStatus::Doubted,
            _ => RowStatus::Used,
        }
    }

    /// The share of its full pull that the report has.
    pub fn trust(&self) -> f64 {
        match self.status() {
            RowStatus::Rejected => 0.0,
            RowStatus::Doubted => 1.0 - self.probability,
            _ => 1.0,
        }
    }
}

/// For each reading: how far it is trusted, and the last probability that it is a gross error.
pub(in crate::analysis) struct Verdicts {
    pub given: Vec<Verdict>,
    pub probabilities: Vec<f64>,
    /// For each station, whether it is persistently wrong.
    pub suspect_stations: Vec<bool>,
}

impl Verdicts {
    pub fn first(input: &Input, quality_control: bool) -> Result<Self> {
        let count = input.network.readings.len();
        let given = match quality_control {
            true => screen(input.sizes())?,
            false => memory::filled(Verdict::default(), count)?,
        };
        let suspect_stations = memory::filled(false, input.network.stations)?;
        Ok(Self { given, probabilities: memory::zeros(count)?, suspect_stations })
    }

    /// The same for readings that had these indices.
    pub fn reordered(&self, origins: &[usize]) -> Result<Self> {
        Ok(Self {
            given: memory::collect(origins.iter().map(|&k| self.given[k]))?,
            probabilities: memory::collect(origins.iter().map(|&k| self.probabilities[k]))?,
            suspect_stations: memory::copy(&self.suspect_stations)?,
        })
    }
}

/// Rejects absurd sizes, such as missing-value codes, before anything is estimated. Like any other
/// verdict, this one is reviewed once the row has a residual.
pub(in crate::analysis) fn screen(
    sizes: impl ExactSizeIterator<Item = f64> + Clone,
) -> Result<Vec<Verdict>> {
    let mut moving = memory::reserve(sizes.len())?;
    moving.extend(sizes.clone().filter(|&size| size > 0.0));
    // The fastest real winds are about 15 times the upper quartile. The median holds out longer if
    // many rows are codes.
    let limit = (20.0 * quantile(&mut moving, 0.75)).min(50.0 * quantile(&mut moving, 0.5));
    memory::collect(
        sizes.map(|size| Verdict { probability: f64::from(size > limit), variance: 0.0 }),
    )
}

/// A residual, as the mixture sees it.
#[derive(Clone, Copy, Default)]
pub(in crate::analysis) struct Suspect {
    /// χ², over its local mean.
    distance: f64,
    components: f64,
    /// The density of the residual as a gross error, times the root of its own determinant.
    gross_density: f64,
    /// The same as the mark of a real feature, times the prior probability of one.
    feature_density: f64,
    /// That root, with the local scale.
    root: f64,
    square: f64,
}

impl Suspect {
    /// A gross error follows Cauchy's law, with a scale whose square is `breadth`.
    pub fn new(residual: &Residual, local_scale: f64, breadth: f64) -> Self {
        let (distance, determinant) = residual.distance(1.0);
        let components = residual.components as f64;
        // Even where the wind is as small as the noise, an error must be large to be gross.
        let breadth = breadth.max(LEAST_GROSS * local_scale * residual.variance(1.0));
        let (square, root) =
            (residual.length().powi(2), (determinant * local_scale.powf(components)).sqrt());
        let gross_density = (root * student(1.0, components, square, breadth)).max(1e-300);
        Self {
            distance: distance / local_scale,
            components,
            gross_density,
            feature_density: 0.0,
            root,
            square,
        }
    }

    /// Allows that a real feature caused the residual.
    pub fn allow(&mut self, Feature { probability, variance }: Feature) {
        if probability > 0.0 && variance > 0.0 {
            self.feature_density += probability
                * self.root
                * student(FEATURE_TAIL, self.components, self.square, variance);
        }
    }
}

/// A real feature that the prior does not expect.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Feature {
    /// That there is one, before the report is seen.
    pub probability: f64,
    /// Of a component of the residual that it would cause.
    pub variance: f64,
}

/// Student's density in one or two dimensions, at a point with some square, for the square of a scale.
fn student(freedom: f64, components: f64, square: f64, scale: f64) -> f64 {
    // In one dimension, this is Student's constant to within 1%.
    let peak = match components {
        1.0 => (-0.25 / (freedom + 0.1)).exp() / (2.0 * PI * scale).sqrt(),
        _ => 1.0 / (2.0 * PI * scale),
    };
    peak * (1.0 + square / (scale * freedom)).sqrt().recip().powi((freedom + components) as i32)
}

/// The mixture of good residuals and gross errors.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Mixture {
    pub rate: f64,
    freedom: f64,
    scale: f64,
}

impl Mixture {
    /// The most likely mixture, by expectation and maximisation (Dempster, Laird and Rubin, 1977).
    pub fn fit(suspects: &[Suspect]) -> Self {
        /// So many good residuals of the usual size are imagined, to steady a fit to few.
        const PRIOR: f64 = 30.0;

        let sample = || suspects.iter().step_by(suspects.len().div_ceil(SAMPLE));
        let fit = |freedom: f64| {
            let (mut mixture, mut likelihood) = (Self { rate: 0.01, freedom, scale: 0.7 }, 0.0);
            for _ in 0..8 {
                let [mut gross, mut rows, mut squares, mut components] =
                    [0.0, PRIOR, 0.7 * PRIOR, PRIOR];
                likelihood = 0.0;
                for suspect in sample() {
                    let [good, bad] = mixture.densities(suspect);
                    let (trust, distance) = (good / (good + bad), suspect.distance);
                    let weight =
                        (freedom + suspect.components) / (freedom + distance / mixture.scale);
                    squares += if trust > 0.0 { trust * weight * distance } else { 0.0 };
                    (gross, rows, components) =
                        (gross + 1.0 - trust, rows + 1.0, components + trust * suspect.components);
                    likelihood += (good + bad).ln();
                }
                mixture = Self {
                    rate: (gross / rows).clamp(RATES[0], RATES[1]),
                    freedom,
                    scale: squares / components,
                };
            }
            (likelihood, mixture)
        };
        TAILS
            .map(fit)
            .into_iter()
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .expect("some tails are tried")
            .1
    }

    /// The joint densities of a residual and its being good, and its being gross.
    fn densities(&self, suspect: &Suspect) -> [f64; 2] {
        let Self { rate, freedom, scale } = *self;
        let good = student(freedom, suspect.components, suspect.distance, scale);
        [(1.0 - rate) * good, rate * suspect.gross_density]
    }

    pub fn probability(&self, suspect: &Suspect) -> f64 {
        let [good, bad] = self.densities(suspect);
        bad / (good + suspect.feature_density + bad)
    }
}
