//! The prior and the field in turn, on all the data.
//!
//! A round linearises about the current field, finds the best prior for that linear model, and
//! descends with its factor. It ends by certifying the field, which may raise the number of steps T.
//! This is Laplace's approximation, with the prior estimated again as in MacKay's evidence framework.
//!
//! The linear model believes that a field can follow any data, and a diffeomorphism cannot. Two
//! rules guard against the difference: [`Start::tempered_prior`] and [`Round::ending`].
//!
//! The linear model has round noise, so the rounds see only the sizes of stated errors. Their shapes
//! come in at the end, in one more descent with the last prior.

use super::descent::{Minimizer, Outcome};
use super::evidence::{Evidence, Problem};
use super::field_map::{FieldMap, Linearization, MAX_STEPS};
use super::linear::{Design, FactoredDesign, LooError};
use super::prior::SpectralPrior;
use super::zoom::ZoomedCap;
use crate::error::Result;
use crate::fit::choices::NoiseLevel;
use crate::fit::estimators::chart::{Chart, certify};
use crate::fit::{Data, Stop};
use crate::harmonics::{Field, basis_size};
use crate::numerics::stopping::Stopping;
use crate::parallel::Team;
use crate::warp::Warp;

/// Fits that settle take under ten. The limit is only there so that the loop cannot be endless.
const MAX_ROUNDS: usize = 30;

/// One round is trusted to lower the mean square residual by this factor.
const TEMPERING: f64 = 4.0;

/// The sites have settled when they move less than this many radians of a typical wave.
const SETTLED_PHASE: f64 = 0.05;

/// A round falls short when its loss is this many times what the linear model promised. Fits that
/// end well come within about a third of it.
const SHORTFALL: f64 = 2.0;

/// A loss below this share of the data's own mean square is a close fit, whatever was promised.
const CLOSE: f64 = 1e-5;

/// Data within a cap of so many degrees leave a quarter of the sphere empty, or more.
const REGIONAL_RADIUS: f64 = 120.0;

/// What is refined, and how far.
pub(super) struct Refiner<'a> {
    pub data: &'a Data,
    pub cap: &'a ZoomedCap,
    pub chart: &'a Chart,
    pub noise: NoiseLevel,
    pub stopping: Stopping,
    pub team: &'a Team<'a>,
}

pub(super) struct Refined {
    /// The field V.
    pub field: Field,
    /// The certified steps along V / T.
    pub steps: Warp,
    /// The real loss over 2n, or the mean square residual if certifying has made that larger.
    pub loss: f64,
    /// That loss, over the mean square of what the base leaves.
    pub unexplained: f64,
    pub linear: LastLinear,
    /// The [integrated](Evidence::integrated) evidence of the first linear model, and of the last. A fit
    /// that did not converge has none for the last.
    pub first_evidence: f64,
    pub last_evidence: f64,
    pub trace: Vec<f64>,
    pub iterations: usize,
    pub stop: Stop,
}

/// What the last linear model says.
pub(super) struct LastLinear {
    pub evidence: Evidence,
    pub mean_weight: f64,
    pub left_out: Vec<LooError>,
    /// The effective number of parameters of the field and the base together.
    pub freedom: f64,
}

/// What a round starts from.
struct Start {
    field: Field,
    steps: usize,
    /// The best prior of the last round that was not tempered, with that round's noise and loss.
    prior: SpectralPrior,
    peak_noise: f64,
    peak_loss: f64,
    /// The mean square residual that the last round started from, unless it raised T.
    last_residual: f64,
}

impl Start {
    /// Raising T moves every image, and leaves residuals that the linear model would take for fine
    /// detail. While they are far above the noise and falling, they are treated as noise.
    fn tempered_prior(&self, residual: f64) -> Option<SpectralPrior> {
        let excess = residual / (TEMPERING * self.peak_noise);
        (self.steps > 1 && excess > 1.0 && residual < self.last_residual / 2.0)
            .then(|| self.prior.times(excess.recip()).held())
    }
}

/// How a round went.
struct Round {
    /// Why the descent ended, unless it had more to gain.
    descent: Option<Stop>,
    tempered: bool,
    raised_steps: bool,
    too_long: bool,
    /// How far the sites moved, in radians of a typical wave.
    phase: f64,
    fell_short: bool,
    halved_loss: bool,
    is_last: bool,
}

impl Round {
    /// Why the fit ends with this round, if it does.
    fn ending(&self) -> Option<Stop> {
        let has_settled = !self.raised_steps && !self.tempered && self.phase < SETTLED_PHASE;
        // More rounds would only chase a fold, with ever rougher fields and ever more steps.
        let is_stuck = self.fell_short
            && !self.tempered
            && (self.descent == Some(Stop::Stalled) || !self.halved_loss);
        match self.descent {
            _ if self.too_long => Some(Stop::SizeLimit),
            Some(Stop::IterationLimit) => Some(Stop::IterationLimit),
            _ if is_stuck => Some(Stop::Stalled),
            // Within what was promised, a step that gains nothing has only met the model's own error.
            Some(_) if has_settled && !self.fell_short => Some(Stop::Converged),
            _ => self.is_last.then_some(Stop::IterationLimit),
        }
    }
}

impl Refiner<'_> {
    pub fn run(&self, prior: SpectralPrior, degree: usize) -> Result<Refined> {
        let Self { data, cap, chart, noise, stopping, team } = *self;
        let round_data = data.without_shapes()?;
        let data = round_data.as_ref().unwrap_or(data);
        let numbers = (2 * data.used()) as f64;
        let (field, unknown) = (Field::fold(vec![0.0; basis_size(degree)]), f64::INFINITY);
        let mut start = Start {
            field,
            steps: 1,
            prior,
            peak_noise: unknown,
            peak_loss: unknown,
            last_residual: unknown,
        };
        let (mut trace, mut iterations, mut at_rest, mut first_evidence) =
            (Vec::new(), 0, None, None);
        loop {
            let Linearization { observations: mut sites, mean_weight, misfit } =
                FieldMap::new(chart, &start.field, start.steps).linearize(data, team)?;
            let residual = misfit / numbers;
            let at_rest = *at_rest.get_or_insert(residual);
            sites.extend(cap.anchors(1.0 / (mean_weight * (1.0 + start.prior.signal()))));
            let (blocks, anchors) = ([Design::new(&sites, degree, team)?], &sites[data.used()..]);
            let given =
                (!anchors.is_empty()).then(|| Design::new(anchors, degree, team)).transpose()?;
            let problem = Problem { blocks: &blocks, given: given.as_ref(), mean_weight, noise };

            let (tempered, tolerance) = (start.tempered_prior(residual), problem.tolerance());
            let (peak, factor) =
                problem.maximize(tempered.unwrap_or(start.prior), tolerance, team)?;
            let (evidence, factor) = match peak.cautious_prior() {
                Some(prior) => problem.maximize(prior, tolerance, team)?,
                None => (peak.clone(), factor),
            };
            trace.push(evidence.log_likelihood);
            let first_evidence = *first_evidence.get_or_insert(peak.integrated());

            let freer = self.with_free_base(&blocks[0], &evidence, mean_weight)?;
            let (steps, sites) = (start.steps, &sites[..]);
            let descent = Minimizer {
                data,
                chart,
                steps,
                factor: freer.as_ref().unwrap_or(&factor),
                sites,
                mean_weight,
                stopping,
                team,
            };
            let Outcome { field, loss, shift, stop } =
                descent.run(&start.field, &mut iterations)?;
            let (field, steps, too_long) = certify_or_shrink(field, steps, team)?;
            team.report(1.0 - 0.5 * 0.7f64.powi(trace.len() as i32))?;

            let count = steps.stages().len();
            let round = Round {
                descent: stop,
                tempered: tempered.is_some(),
                raised_steps: count > start.steps,
                too_long,
                phase: shift * typical_degree(&evidence),
                fell_short: loss > (SHORTFALL * evidence.promised_loss).max(CLOSE * at_rest),
                halved_loss: loss < start.peak_loss / 2.0,
                is_last: trace.len() == MAX_ROUNDS,
            };
            if let Some(stop) = round.ending() {
                let misfit = FieldMap::new(chart, &field, count).corrections(data, team)?.misfit;
                let loss = loss.max(misfit / numbers);
                let shaped = self.with_shapes(Minimizer { steps: count, ..descent }, &field)?;
                let (field, steps) = shaped.unwrap_or((field, steps));
                let linear = self.last_linear(&problem, (evidence, factor), loss)?;
                let unexplained = loss / at_rest;
                let last_evidence =
                    if stop == Stop::Converged { peak.integrated() } else { -unknown };
                return Ok(Refined {
                    field,
                    steps,
                    loss,
                    unexplained,
                    linear,
                    first_evidence,
                    last_evidence,
                    trace,
                    iterations,
                    stop,
                });
            }
            if !round.tempered {
                // A loss that was found with fewer steps says nothing of the warp that has more.
                start.peak_loss = if start.steps > 1 { loss } else { unknown };
                (start.prior, start.peak_noise) = (peak.prior, peak.noise);
            }
            start.last_residual = if round.raised_steps { unknown } else { residual };
            (start.field, start.steps) = (field, count);
        }
    }

    /// The field and its steps that suit the shapes of the stated errors, if they have any.
    fn with_shapes(&self, descent: Minimizer, start: &Field) -> Result<Option<(Field, Warp)>> {
        if !self.data.has_shapes() {
            return Ok(None);
        }
        let field = Minimizer { data: self.data, ..descent }.finish(start)?;
        Ok(certify(&field, descent.steps..=MAX_STEPS, self.team)?.map(|steps| (field, steps)))
    }

    /// The prior is judged as if the base were given, but the field may correct it freely. The
    /// exception is a region with no zoom, and so no anchors. Its rotation is poorly known, and
    /// predicts better if it stays near that of least squares.
    fn with_free_base<'a>(
        &self,
        design: &'a Design,
        evidence: &Evidence,
        mean_weight: f64,
    ) -> Result<Option<FactoredDesign<'a>>> {
        let Self { chart, cap, .. } = self;
        if chart.zoom.is_none() && cap.radius.to_degrees() < REGIONAL_RADIUS {
            return Ok(None);
        }
        let (prior, noise) = (evidence.prior, evidence.noise / mean_weight);
        design.factor(
            &prior.with_unknown_base(prior.variances(design.degree), chart, noise),
            self.team,
        )
    }

    /// What a warp cannot follow is noise to it. So where the loss is well above the promise, the same
    /// spectrum is restated for that much more noise.
    fn last_linear<'a>(
        &self,
        problem: &'a Problem,
        (mut evidence, mut factor): (Evidence, FactoredDesign<'a>),
        loss: f64,
    ) -> Result<LastLinear> {
        let (rows, chart, team) = (self.data.used(), self.chart, self.team);
        let excess = loss / evidence.promised_loss;
        if excess > SHORTFALL && matches!(self.noise, NoiseLevel::AtLeast(_)) {
            let prior = evidence.prior.times(excess.recip()).held();
            (evidence, factor) = problem.maximize(prior, problem.tolerance(), team)?;
        }
        let mut left_out = factor.leave_one_out(evidence.total_freedom(), team)?;
        left_out.truncate(rows);
        let base_field = |parameter, point| chart.base_field(parameter, point);
        let freedom = evidence.total_freedom()
            + factor.added_freedom(rows, chart.base_parameters(), base_field, team)?;
        Ok(LastLinear { evidence, mean_weight: problem.mean_weight, left_out, freedom })
    }
}

/// The mean degree of the parameters in use.
fn typical_degree(evidence: &Evidence) -> f64 {
    let weighted: f64 =
        (1..).zip(&evidence.freedom).map(|(k, freedom)| f64::from(k) * freedom).sum();
    (weighted / evidence.total_freedom()).max(1.0)
}

/// The field with its certified steps, of which there are at least `least`; and whether it needed more
/// than the most. Such a field is far past a fold, where its flow resembles the data no more for being
/// long, and it is shrunk to a few steps. So is the first round's, as a damped start for the next.
fn certify_or_shrink(mut field: Field, least: usize, team: &Team) -> Result<(Field, Warp, bool)> {
    /// The linear model at rest means little for a field that needs more.
    const FEW_STEPS: usize = 12;

    let mut steps = certify(&field, least..=MAX_STEPS, team)?;
    let too_long = steps.is_none();
    loop {
        match steps.filter(|steps| least > 1 || steps.stages().len() <= FEW_STEPS) {
            Some(steps) => return Ok((field, steps, too_long)),
            None => field = field.scaled(0.5),
        }
        steps = certify(&field, 1..=FEW_STEPS, team)?;
    }
}
