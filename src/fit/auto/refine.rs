//! The second phase of the automatic fit: the prior and the field in turn, on all the data.
//!
//! A round linearises about the current field, finds the best prior for that linear model, and
//! descends with its factor. It ends by certifying the field, which may raise the
//! number of steps T. Rounds go on until T and the sites have settled.

use super::descent::{Descent, Outcome};
use super::evidence::{Evidence, Problem};
use super::flow::{Flow, Linearization};
use super::linear::{Design, moments};
use super::select::Selection;
use crate::error::{Error, Result, Status};
use crate::fit::{Data, Options, Stop};
use crate::harmonics::{Field, Moments, basis_size};
use crate::parallel::Team;
use crate::warp::{Demand, Warp};

/// The most equal steps. It bounds the time for data that no diffeomorphism fits.
pub(super) const MAX_STEPS: usize = 64;

/// Grids finer than level 2 would cost more than the step that they might save.
const DEMAND: Demand = Demand { ratio: 0.95, level: 2 };

const MAX_ROUNDS: usize = 30;

/// One round is trusted to lower the mean square residual by this factor.
const TEMPERING: f64 = 4.0;

/// The sites have settled when they move less than this many radians of a typical wave.
const SETTLED_PHASE: f64 = 0.05;

pub(super) struct Fitted {
    /// V.
    pub field: Field,
    /// The certified steps along V / T.
    pub steps: Warp,
    pub evidence: Evidence,
    /// The moments of the last sites and anchors, and the unit of their weights.
    pub moments: Moments,
    pub unit: f64,
    pub trace: Vec<f64>,
    pub iterations: usize,
    pub stop: Stop,
}

pub(super) fn refine(
    data: &Data,
    selection: &Selection,
    options: &Options,
    team: &Team,
) -> Result<Fitted> {
    let (lens, mut best) = (&selection.lens, selection.evidence.clone());
    let (degree, stopping) = (best.degree(), options.stopping(1000, 1e-4));
    let (mut field, mut count) = (Field::fold(vec![0.0; basis_size(degree)]), 1);
    let (mut trace, mut iterations, mut last_excess) = (Vec::new(), 0, f64::INFINITY);
    // Each step on the prior costs the cube of the pairs, and what a unit of log likelihood is worth
    // to the predictions falls with their number.
    let tolerance = (data.used() as f64 / 400.0).powi(2).clamp(0.1, 10.0);
    loop {
        let observe = |field: &Field, count: usize| {
            let mut linear = Flow::new(lens, field, count).linearize(data, team)?;
            let precision = 1.0 / (linear.unit * (1.0 + best.prior.signal()));
            linear.observations.extend(selection.zoom.anchors(precision));
            Ok::<_, Error>(linear)
        };
        let Linearization { observations, unit, misfit } = observe(&field, count)?;
        let anchors = &observations[data.used()..];
        let blocks = [Design::new(&observations, degree, team)?];
        let given =
            (!anchors.is_empty()).then(|| Design::new(anchors, degree, team)).transpose()?;
        let problem = Problem {
            blocks: &blocks,
            given: given.as_ref(),
            unit,
            noise: options.choices.noise_variance(),
        };

        // Raising T moves every image, and leaves residuals that the linear model would take for
        // fine detail. While they are far above the noise and falling, they are treated as noise.
        let excess = misfit / (2 * data.used()) as f64 / (TEMPERING * best.noise);
        let tempered = count > 1 && excess > 1.0 && excess < last_excess / 2.0;
        let start = if tempered { best.prior.tempered(excess) } else { best.prior };
        let (peak, factor) = problem.maximize(start, tolerance, team)?;
        let (evidence, factor) = match peak.cautious_prior() {
            Some(prior) => problem.maximize(prior, tolerance, team)?,
            None => (peak.clone(), factor),
        };
        trace.push(evidence.log_likelihood);

        let descent = Descent {
            data,
            lens,
            steps: count,
            factor: &factor,
            sites: &observations,
            unit,
            stopping,
            team,
        };
        let Outcome { field: reached, shift, stop } = descent.run(&field, &mut iterations)?;
        let steps;
        (field, steps) = certify(reached, count, team)?;
        team.report(1.0 - 0.5 * 0.7f64.powi(trace.len() as i32))?;

        let raised = steps.stages().len() > count;
        let settled = !raised && !tempered && shift * typical_degree(&evidence) < SETTLED_PHASE;
        let exhausted = stop == Some(Stop::IterationLimit) || trace.len() == MAX_ROUNDS;
        if let Some(stop) = stop.filter(|_| settled).or(exhausted.then_some(Stop::IterationLimit)) {
            // The posterior takes the sites where they have ended up, as its users will find them.
            let mut last = observe(&field, steps.stages().len())?;
            last.observations.iter_mut().for_each(|site| site.weight *= last.unit / unit);
            let moments = moments(&last.observations, degree, team)?;
            return Ok(Fitted { field, steps, evidence, moments, unit, trace, iterations, stop });
        }
        count = steps.stages().len();
        last_excess = if raised { f64::INFINITY } else { excess };
        best = if tempered { best } else { peak };
    }
}

/// The mean degree of the parameters in use.
fn typical_degree(evidence: &Evidence) -> f64 {
    let weighted: f64 =
        (1..).zip(&evidence.freedom).map(|(k, freedom)| f64::from(k) * freedom).sum();
    (weighted / evidence.freedom.iter().sum::<f64>()).max(1.0)
}

/// The field with its certified steps, of which there are at least `least`. A field that would need
/// more than the most is shrunk until it does not.
pub(super) fn certify(mut field: Field, least: usize, team: &Team) -> Result<(Field, Warp)> {
    for _ in 0..100 {
        match Warp::flow(field.clone(), least..=MAX_STEPS, DEMAND, team) {
            Err(error) if error.status() == Status::NotInvertible => field = field.scaled(0.7),
            outcome => return Ok((field, outcome?)),
        }
    }
    Ok((field.clone(), Warp::flow(field, least..=MAX_STEPS, DEMAND, team)?))
}
