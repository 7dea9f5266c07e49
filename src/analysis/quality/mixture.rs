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
const DOUBTED: f64 = 0.2;
const REJECTED: f64 = 0.95;

/// The degrees of freedom that are tried for good residuals.
const TAILS: [f64; 4] = [4.0, 6.0, 10.0, 30.0];

/// No data are believed to have a smaller share of gross errors than this, or a larger.
const RATES: [f64; 2] = [1e-3, 0.3];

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
}

impl Verdicts {
    pub fn first(input: &Input, quality_control: bool) -> Result<Self> {
        let count = input.network.readings.len();
        let given = match quality_control {
            true => screen(input.sizes())?,
            false => memory::filled(Verdict::default(), count)?,
        };
        Ok(Self { given, probabilities: memory::zeros(count)? })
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

/// A residual, as the law of errors sees it.
#[derive(Clone, Copy, Default)]
pub(in crate::analysis) struct Suspect {
    /// χ², over its local mean.
    distance: f64,
    components: f64,
    /// The density of the residual as a gross error, times the root of its own determinant.
    gross_density: f64,
}

impl Suspect {
    /// A gross error follows Cauchy's law, with a scale whose square is `breadth`.
    pub fn new(residual: &Residual, local_scale: f64, breadth: f64) -> Self {
        let (distance, determinant) = residual.distance(1.0);
        let components = residual.components as f64;
        // Even where the wind is as small as the noise, an error must be large to be gross.
        let breadth = breadth.max(LEAST_GROSS * local_scale * residual.variance(1.0));
        let tail = 1.0 + residual.length().powi(2) / breadth;
        let gross_density = match residual.components {
            1 => (determinant * local_scale / breadth).sqrt() / (PI * tail),
            _ => determinant.sqrt() * local_scale / breadth / (2.0 * PI * tail * tail.sqrt()),
        };
        Self {
            distance: distance / local_scale,
            components,
            gross_density: gross_density.max(1e-300),
        }
    }
}

/// The mixture of good residuals and gross errors.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Mixture {
    pub rate: f64,
    freedom: f64,
    scale: f64,
}

impl Mixture {
    /// The most likely law, by expectation and maximisation (Dempster, Laird and Rubin, 1977).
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
        // In one dimension, this is Student's constant to within 0.1%.
        let peak = if suspect.components == 1.0 {
            (1.0 - 0.25 / freedom) / (2.0 * PI * scale).sqrt()
        } else {
            1.0 / (2.0 * PI * scale)
        };
        let root = (1.0 + suspect.distance / (scale * freedom)).sqrt().recip();
        [
            (1.0 - rate) * peak * root.powi((freedom + suspect.components) as i32),
            rate * suspect.gross_density,
        ]
    }

    pub fn probability(&self, suspect: &Suspect) -> f64 {
        let [good, bad] = self.densities(suspect);
        bad / (good + bad)
    }
}
