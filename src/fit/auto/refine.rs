//! The second phase of the automatic fit: the prior and the field in turn, on all the data.
//!
//! A round linearises about the current field, finds the best prior for that linear model, and
//! takes Gauss-Newton steps with its factor. It ends by certifying the field, which may raise the
//! number of steps T. Rounds go on until T and the sites have settled.

use super::evidence::{Evidence, Problem};
use super::flow::{Flow, Lens, Linearization};
use super::linear::{Design, Factor, Observation, moments};
use super::select::Selection;
use crate::error::{Result, Status};
use crate::fit::options::Stopping;
use crate::fit::{Data, Options, Stop};
use crate::harmonics::{Field, Moments, basis_size};
use crate::linalg::dot;
use crate::parallel::Team;
use crate::sphere::Vector;
use crate::warp::{Demand, Warp};

/// The most equal steps. It bounds the time for data that no diffeomorphism fits.
pub(super) const MAX_STEPS: usize = 64;

/// Grids finer than level 2 would cost more than the step that they might save.
const DEMAND: Demand = Demand { ratio: 0.95, level: 2 };

const MAX_ROUNDS: usize = 20;

/// The sites have settled when they move less than this many radians of a typical wave.
const SETTLED_PHASE: f64 = 0.05;

/// A log likelihood this close to its maximum gives the same predictions.
const TOLERANCE: f64 = 0.25;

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
    let (lens, degree, mut prior) =
        (&selection.lens, selection.evidence.degree(), selection.evidence.prior);
    let noise = options.choices.noise_variance();
    let mut solver =
        Solver { data, lens, stopping: options.stopping(100, 1e-4), iterations: 0, team };
    let (mut field, mut count, mut trace) =
        (Field::fold(vec![0.0; basis_size(degree)]), 1, Vec::new());
    loop {
        let Linearization { mut observations, unit, .. } =
            Flow::new(lens, &field, count).linearize(data, team)?;
        observations.extend(selection.zoom.anchors(1.0 / (unit * (1.0 + prior.signal()))));
        let anchors = &observations[data.used()..];
        let blocks = [Design::new(&observations, degree, team)?];
        let given =
            (!anchors.is_empty()).then(|| Design::new(anchors, degree, team)).transpose()?;
        let problem = Problem { blocks: &blocks, given: given.as_ref(), unit, noise };
        let (evidence, factor) = problem.maximize(prior, TOLERANCE, team)?;
        prior = evidence.prior;
        trace.push(evidence.log_likelihood);

        let descent = solver.descend(&factor, &observations, unit, &field, count)?;
        let steps;
        (field, steps) = certify(descent.field, count, team)?;
        team.report(1.0 - 0.5 * 0.7f64.powi(trace.len() as i32))?;

        let settled = steps.stages().len() == count
            && descent.shift * typical_degree(&evidence) < SETTLED_PHASE;
        count = steps.stages().len();
        let stop = match descent.stop {
            Stop::IterationLimit => Stop::IterationLimit,
            stop if settled => stop,
            _ if trace.len() == MAX_ROUNDS => Stop::IterationLimit,
            _ => continue,
        };
        let moments = moments(&observations, degree, team)?;
        return Ok(Fitted {
            field,
            steps,
            evidence,
            moments,
            unit,
            trace,
            iterations: solver.iterations,
            stop,
        });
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

struct Solver<'a> {
    data: &'a Data,
    lens: &'a Lens,
    stopping: Stopping,
    iterations: usize,
    team: &'a Team<'a>,
}

struct Descent {
    field: Field,
    /// The root mean square distance of the sites from those of the factor.
    shift: f64,
    stop: Stop,
}

/// A field's loss, and the value that each observation of the factor would now have.
struct State {
    whitened: Vec<f64>,
    /// `(Σ w |r|² + unit × the prior's terms) / 2n`, in real radians.
    loss: f64,
    targets: Vec<Vector>,
    shift: f64,
}

impl Solver<'_> {
    /// Gauss-Newton steps that keep the sites and the weights of one factor.
    fn descend(
        &mut self,
        factor: &Factor,
        sites: &[Observation],
        unit: f64,
        start: &Field,
        steps: usize,
    ) -> Result<Descent> {
        let (data, lens, team) = (self.data, self.lens, self.team);
        let assess = |whitened: Vec<f64>| {
            let now = Flow::new(lens, &factor.field(&whitened), steps).corrections(data, team)?;
            let (mut targets, mut shift) = (factor.values(&whitened, team)?, 0.0);
            for ((target, site), new) in targets.iter_mut().zip(sites).zip(&now.observations) {
                let correction = new.vector * (new.weight * now.unit / (site.weight * unit));
                *target += new.point.transport(correction, site.point);
                shift += (*new.point - *site.point).norm_squared();
            }
            let mut prior = dot(&whitened, &whitened);
            for (target, anchor) in targets.iter_mut().zip(sites).skip(data.used()) {
                prior += anchor.weight * std::mem::take(target).norm_squared();
            }
            let count = data.used() as f64;
            let loss = (now.misfit + unit * prior) / (2.0 * count);
            Ok::<_, crate::Error>(State { whitened, loss, targets, shift: (shift / count).sqrt() })
        };

        let mut state = assess(factor.whiten(start))?;
        let stop = 'steps: loop {
            if self.iterations >= self.stopping.max_iterations {
                break Stop::IterationLimit;
            }
            let goal = factor.mean(|i| state.targets[i], team)?;
            for length in [1.0, 0.5, 0.25, 0.125] {
                let between =
                    state.whitened.iter().zip(&goal).map(|(from, to)| from + length * (to - from));
                let trial = assess(between.collect())?;
                let gain = state.loss - trial.loss;
                let negligible = self.stopping.is_negligible(gain.abs(), state.loss);
                if gain > 0.0 {
                    (state, self.iterations) = (trial, self.iterations + 1);
                }
                if negligible {
                    break 'steps Stop::Converged;
                } else if gain > 0.0 {
                    continue 'steps;
                }
            }
            break Stop::Stalled;
        };
        Ok(Descent { field: factor.field(&state.whitened), shift: state.shift, stop })
    }
}
