//! The average over the settings of the prior, with the rigid map among them.
//!
//! Few or noisy pairs have a flat likelihood, whose peak is often a rough field that imitates the noise.
//! So the fit at the peak is only one of three hypotheses, each weighed by its marginal likelihood with
//! its own settings integrated out (Hoeting and others, *Bayesian model averaging*, 1999):
//!
//! - The map is *rigid*.
//! - It is *smooth*: a field of low degree over the region of the data, so that anything finer is noise.
//!   This is a sum over some [`SHAPES`] of spectrum, and over the strength of each.
//! - It is *detailed*, with the settings at the peak. Laplace's method gives their integral.
//!
//! A mixture of warps is no warp. If the peak is more likely than not, it is the fit, as it comes to be
//! for any detail once the pairs are many. Otherwise the fit is the one setting whose mean is nearest to
//! the mixture's, and so has the least expected squared error. Its posterior takes the mixture's
//! variances, which cover the spread between the settings as well as that within them.

use nalgebra::{DMatrix, DVector};

use super::degree::LOWEST_ZOOMED_DEGREE;
use super::evidence::{Problem, Traces};
use super::field_map::FieldMap;
use super::linear::{Design, FieldValue};
use super::prior::{SpectralPrior, SpectralShape, log_density_of_strength};
use super::reduced::{ReducedFit, ReducedModel};
use super::select::Selection;
use super::zoom::ZoomedCap;
use crate::error::Result;
use crate::fit::Data;
use crate::fit::choices::{Choice, Choices};
use crate::fit::estimators::chart::Chart;
use crate::harmonics::ModeSpectrum;
use crate::numerics::cholesky::add_scaled;
use crate::parallel::Team;
use crate::warp::{Orthogonal, Stage};

/// The prior probability of the peak. It is small, since the peak's zoom and zonal part were picked and
/// not integrated, and since its settings take in those of the smooth fields.
const DETAILED: f64 = 0.05;

/// The prior probability of a rigid map, if it is not detailed.
const RIGID: f64 = 0.4;

/// A deformation dominates if a smooth field leaves less than this share of the rigid map's variance.
const DOMINANT: f64 = 0.1;

/// The degree of a smooth field. Its 96 coefficients are as many as the numbers in
/// 48 pairs, and with more pairs than that the peak can speak for finer detail.
const SMOOTH_DEGREE: usize = 6;

/// The shapes of a smooth field, which are equally likely. Degree 2 is nearly alone, or the power falls
/// steeply, or it falls as a wind's does; each is divergent, mixed or rotational; and the last two are
/// half and wholly conformal.
const SHAPES: [SpectralShape; 11] = {
    const fn shape((smoothness, offset): (f64, f64), shares: [f64; 3]) -> SpectralShape {
        SpectralShape { smoothness, offset, shares }
    }
    let [lowest, steep, broad] = [(10.0, 1.0), (3.5, 1.0), (3.0, 20.0)];
    let [divergent, mixed, rotational] =
        [[0.93, 0.02, 0.05], [0.475, 0.475, 0.05], [0.02, 0.93, 0.05]];
    [
        shape(lowest, divergent),
        shape(lowest, mixed),
        shape(lowest, rotational),
        shape(steep, divergent),
        shape(steep, mixed),
        shape(steep, rotational),
        shape(broad, divergent),
        shape(broad, mixed),
        shape(broad, rotational),
        shape(steep, [0.25, 0.25, 0.5]),
        shape(steep, [0.01, 0.01, 0.98]),
    ]
};

/// A sum over the logarithm of the strength takes steps of 1, up to this far either way. A stronger
/// signal leaves no doubt to average over.
const FARTHEST_STRENGTH: f64 = 16.0;

/// A term that is this much smaller than the largest, in its logarithm, is left out of a sum.
const NEGLIGIBLE: f64 = 5.0;

/// The noise has a posterior mean only if the base leaves more than two numbers.
const LEAST_NUMBERS: f64 = 3.0;

/// The rigid and the smooth settings, weighed.
pub(super) struct Average {
    cap: ZoomedCap,
    chart: Chart,
    degree: usize,
    model: ReducedModel,
    /// The rigid setting, and then the smooth ones.
    settings: Vec<WeighedPrior>,
    /// The log evidence of all those together.
    evidence: f64,
    /// See [`overdispersion`].
    overdispersion: f64,
}

struct WeighedPrior {
    prior: SpectralPrior,
    /// The logarithm of its prior probability times its likelihood; and at last its probability among the
    /// settings.
    weight: f64,
    solution: ReducedFit,
}

/// The smooth setting that stands for the average.
pub(super) struct SmoothChoice {
    pub cap: ZoomedCap,
    pub chart: Chart,
    pub prior: SpectralPrior,
    pub degree: usize,
    /// The variances of the coefficients over that of the noise, and that of the noise, both averaged.
    pub variances: ModeSpectrum,
    pub noise: f64,
    /// See [`Linearization::mean_weight`](super::field_map::Linearization).
    pub mean_weight: f64,
}

impl Average {
    /// Weighs the settings. The smooth ones are left out if they cannot match the
    /// [log evidence](super::evidence::Evidence::integrated) of the peak. `None` if the fixed choices rule
    /// a rigid map out, or the pairs are too few to ask.
    pub fn new(
        data: &Data,
        rotation: Orthogonal,
        (fixed, highest_degree): (&Choices, usize),
        peak: f64,
        team: &Team,
    ) -> Result<Option<Self>> {
        let free = SpectralPrior::new(fixed, data.used()).without_zonal();
        if !free.spans_rigid_and_smooth() || fixed.get(Choice::MobiusBase) == Some(1.0) {
            return Ok(None);
        }
        let (base, noise) = (Stage::Orthogonal(rotation), fixed.noise());
        let cap = ZoomedCap::for_region(data, &base, fixed)?;
        let chart = Chart { base, zoom: cap.zoom };
        let degree = SMOOTH_DEGREE.min(highest_degree);
        let linear = FieldMap::at_rest(&chart).linearize(data, team)?;

        // Evidence is counted from that of a rigid map, which is found here as the peak's was.
        let (blocks, mean_weight) =
            ([Design::new(&linear.observations, 1, team)?], linear.mean_weight);
        let problem = Problem { blocks: &blocks, given: None, mean_weight, noise };
        let Some((rigid, _)) = problem.evaluate(free.rigid(), Traces::Skipped, team)? else {
            return Ok(None);
        };
        let anchors = cap.anchors(mean_weight.recip());
        let model = ReducedModel::new(&linear, &chart, &anchors, (degree, noise), team)?;
        if model.numbers < LEAST_NUMBERS || peak.is_nan() {
            return Ok(None);
        }
        let settings =
            vec![WeighedPrior { prior: free.rigid(), weight: RIGID.ln(), solution: model.rigid() }];
        let (evidence, overdispersion) =
            (rigid.log_likelihood, overdispersion(&linear.observations));
        let mut average = Self { cap, chart, degree, model, settings, evidence, overdispersion };
        if average.log_odds(peak - average.model.most_gain()) < NEGLIGIBLE {
            let mut start = 0.0;
            for shape in SHAPES {
                start = average.add_strengths(free.with_shape(shape), start, team)?;
            }
        }
        let top = average.top();
        let total = top + average.settings.iter().map(|s| (s.weight - top).exp()).sum::<f64>().ln();
        average
            .settings
            .iter_mut()
            .for_each(|setting| setting.weight = (setting.weight - total).exp());
        Ok(Some(Self { evidence: evidence + total, ..average }))
    }

    /// The logarithm of the odds on a peak of this log evidence.
    fn log_odds(&self, peak: f64) -> f64 {
        (DETAILED / (1.0 - DETAILED)).ln() + (peak - self.evidence) / self.overdispersion
    }

    /// Whether a peak of this log evidence is more likely than not.
    pub fn yields_to(&self, peak: f64) -> bool {
        self.log_odds(peak) > 0.0
    }

    /// Whether it would be if the noise were normal. That is enough to try an analysis, which is then
    /// judged by its predictions.
    pub fn may_yield_to(&self, peak: f64) -> bool {
        peak - self.evidence > ((1.0 - DETAILED) / DETAILED).ln()
    }

    pub fn rigid_probability(&self, peak: f64) -> f64 {
        self.settings[0].weight / (1.0 + self.log_odds(peak).exp())
    }

    /// Whether the deformation stands far above the noise. The peak can then gain much more from a lower
    /// degree, or from following its own flow, than its first linear model shows.
    pub fn deformation_dominates(&self) -> bool {
        self.noise() < DOMINANT * self.settings[0].solution.noise
    }

    fn noise(&self) -> f64 {
        self.settings.iter().map(|setting| setting.weight * setting.solution.noise).sum()
    }

    fn top(&self) -> f64 {
        self.settings.iter().map(|setting| setting.weight).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The covariance that a prior's deformation gives the reduced data.
    fn signal(&self, prior: SpectralPrior) -> Option<DMatrix<f64>> {
        self.model.signal(&prior.deformation_variances(self.degree))
    }

    /// Adds the settings of one shape, from the logarithm of a strength outwards until they are
    /// negligible and falling. Gives the best such logarithm, from which the next shape can start.
    fn add_strengths(&mut self, shape: SpectralPrior, start: f64, team: &Team) -> Result<f64> {
        let Some(signal) = self.signal(shape).filter(|signal| signal.trace() > 0.0) else {
            return Ok(start);
        };
        // A strength of 1 is a mean square displacement, at the pairs, of the noise's variance.
        let unit = self.model.numbers / (2.0 * signal.trace());
        let (share, mut best) =
            (((1.0 - RIGID) / SHAPES.len() as f64).ln(), (f64::NEG_INFINITY, start));
        for (mut log, step) in [(start, 1.0), (start - 1.0, -1.0)] {
            while log.abs() <= FARTHEST_STRENGTH {
                let strength = unit * log.exp();
                let Some(solution) = self.model.solve(&signal, strength, team)? else { break };
                let weight = share + log_density_of_strength(log) + solution.gain;
                self.settings.push(WeighedPrior { prior: shape.times(strength), weight, solution });
                if weight > best.0 {
                    best = (weight, log);
                } else if weight < self.top() - NEGLIGIBLE {
                    break;
                }
                log += step;
            }
        }
        Ok(best.1)
    }

    /// The setting that stands for the average, if that does not [yield to](Self::yields_to) the peak of
    /// a selection, with this log evidence.
    ///
    /// The peak's spectrum is mixed in as its odds rise, until at even odds it is the whole. So the fit
    /// does not jump there, unless the two have different charts and cannot be mixed.
    pub fn choose(&self, selection: &Selection, peak: f64, team: &Team) -> Result<SmoothChoice> {
        /// A smaller share is not worth the peak's degree.
        const SLIGHT: f64 = 0.2;

        let (smooth, share) = (self.nearest(team)?, self.log_odds(peak).exp().min(1.0));
        let Selection { chart, evidence, .. } = selection;
        if share < SLIGHT
            || chart.has_mobius_base()
            || chart.zoom.factor != smooth.chart.zoom.factor
        {
            return Ok(smooth);
        }
        let parts = [
            ((1.0 - share) * smooth.noise, smooth.prior),
            (share * evidence.noise, evidence.prior.held()),
        ];
        let noise = parts[0].0 + parts[1].0;
        let prior =
            SpectralPrior::mean(parts.into_iter().map(|(weight, prior)| (weight / noise, prior)));
        Ok(SmoothChoice {
            prior: prior.unwrap_or(smooth.prior),
            degree: evidence.degree(),
            noise,
            ..smooth
        })
    }

    /// The setting whose fit is nearest to the average of the rigid and the smooth ones.
    fn nearest(&self, team: &Team) -> Result<SmoothChoice> {
        /// The mean prior is tried at these quarters of a unit from the logarithm of its own strength.
        const QUARTERS: std::ops::RangeInclusive<i32> = -8..=2;

        let (rigid, noise) = (&self.settings[0], self.noise());
        let add = |sum: DVector<f64>, setting: &WeighedPrior| {
            sum + &setting.solution.fitted * setting.weight
        };
        let mean = self.settings.iter().fold(rigid.solution.fitted.clone(), add);
        let distance = |solution: &ReducedFit| (&solution.fitted - &mean).norm_squared();
        let mut candidates =
            Vec::from_iter(self.settings.iter().map(|s| (distance(&s.solution), s.prior)));

        // A setting's variances are relative to its own noise, and so are weighed by that too.
        let share = |setting: &WeighedPrior| setting.weight * setting.solution.noise / noise;
        let mean_prior = SpectralPrior::mean(self.settings.iter().map(|s| (share(s), s.prior)));
        if let Some((prior, signal)) =
            mean_prior.and_then(|prior| Some((prior, self.signal(prior)?)))
        {
            for strength in QUARTERS.map(|quarters| (f64::from(quarters) / 4.0).exp()) {
                let solution = self.model.solve(&signal, strength, team)?;
                candidates
                    .extend(solution.map(|solution| (distance(&solution), prior.times(strength))));
            }
        }
        let nearest = candidates.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        let prior = nearest.map_or(rigid.prior, |(_, prior)| prior);

        // Regions must hold a deformed truth too, so they leave the rigid setting out.
        let (smooth, mut variances) = (&self.settings[1..], ModeSpectrum::gather(self.degree, []));
        let total: f64 = smooth.iter().map(share).sum();
        for setting in smooth {
            let own = setting.prior.variances(self.degree);
            add_scaled(
                variances.0.as_flattened_mut(),
                share(setting) / total,
                own.0.as_flattened(),
            );
        }
        let variances = if total > 0.0 { variances } else { prior.variances(self.degree) };
        Ok(SmoothChoice {
            cap: self.cap,
            chart: self.chart.clone(),
            prior,
            degree: if self.cap.zoom.is_none() { self.degree } else { LOWEST_ZOOMED_DEGREE },
            variances,
            noise,
            mean_weight: self.model.mean_weight,
        })
    }
}

/// How many times more the squared displacements vary than those of normal noise, or 1.
///
/// A field with fine detail gains likelihood by bending to a few wild pairs, which predicts nothing. So,
/// as in quasi-likelihood (McCullagh and Nelder, *Generalized Linear Models*, chapter 9), the peak's gain
/// is divided by this.
fn overdispersion(sites: &[FieldValue]) -> f64 {
    let moment = |power: i32| {
        let terms = sites.iter().map(|site| (site.weight * site.vector.norm_squared()).powi(power));
        terms.sum::<f64>() / sites.len() as f64
    };
    (moment(2) / moment(1).powi(2) - 1.0).max(1.0)
}
