//! The paper's estimator, which maximises `E = mean(y·γ(x)) - λ R(γ)` by composing steps.
//!
//! The code minimises the *loss* `1 - E = mean(|y - γ(x)|²)/2 + λ R`, which keeps its digits when
//! the displacements are tiny. The second-order roughness may be added to it, with a weight of its own.

mod ascent;
mod gauss_newton;
mod path;

pub(crate) use path::Smoothing;
use path::{Composition, Objective};

use super::rotation::{BestRotation, best_base, best_rotation};
use crate::error::{Result, ensure};
use crate::fit::model::Mapping;
use crate::fit::{Array, Data, Model, ModelKind, Options, Report, Solver, Stop, Value, Warning};
use crate::harmonics::basis_size;
use crate::limits::{check_degree, check_lambda};
use crate::memory;
use crate::parallel::Team;
use crate::warp::{Penalty, Stage, Warp};

/// A step along a rotational field is a rotation only to first order. From this λ, the strain of the
/// second order would stop steps from turning a caller's start.
const STIFF: f64 = 1.0;

/// Fits the paper's estimator with a weight λ on the roughness, and steps of a given degree.
pub fn penalized(data: &Data, lambda: f64, degree: u32, options: &Options) -> Result<Model> {
    let smoothing = given_smoothing(lambda, degree, options)?;
    let team = options.execution.team();
    let model = solve(data, smoothing, options, &team)?.into_model(options, &team)?;
    team.report(1.0)?;
    Ok(model)
}

/// The paper's experiment with no data: lowers the roughness of a warp by steps of a given degree.
pub fn minimize_roughness(start: &Warp, degree: u32, options: &Options) -> Result<Model> {
    let team = options.execution.team();
    let objective = Objective {
        data: None,
        smoothing: given_smoothing(1.0, degree, options)?,
        penalty: options.penalty,
    };
    let path = Composition::start(objective, start, &Warp::default(), &team)?;
    let model = PenalizedFit::find(path, true, options, &team)?.into_model(options, &team)?;
    team.report(1.0)?;
    Ok(model)
}

fn given_smoothing(lambda: f64, degree: u32, options: &Options) -> Result<Smoothing> {
    let count = options.second_order.len();
    ensure!(
        count <= 1,
        InvalidArgument,
        "the second-order roughness has {count} weights; give one, or let a tuned fit choose"
    );
    let second_order = options.second_order.first().copied();
    Ok(Smoothing { lambda: check_lambda(lambda)?, second_order, degree: check_degree(degree)? })
}

/// Fits without reporting, which is all that a fold of a tuning run needs.
pub(crate) fn solve<'a>(
    data: &'a Data,
    smoothing: Smoothing,
    options: &Options,
    team: &Team,
) -> Result<PenalizedFit<'a>> {
    options.refuse_resistance("the paper's estimator")?;
    team.report(0.0)?;
    let best = best_base(data, options.reflection, team)?;
    let start = match &options.start {
        Some(start) if smoothing.stiffness() >= STIFF => {
            turned_to_fit(start, data, team)?.loaded(team)?
        }
        Some(start) => start.loaded(team)?,
        None => Stage::Orthogonal(best.rotation).into(),
    };
    let objective = Objective { data: Some(data), smoothing, penalty: options.penalty };
    let path = Composition::start(objective, &start, &Stage::Orthogonal(best.axes).into(), team)?;
    let unique = best.unique
        && (smoothing.stiffness() > 0.0 || 2 * data.used() >= basis_size(smoothing.degree));
    Ok(PenalizedFit { rigid: Some(best), ..PenalizedFit::find(path, unique, options, team)? })
}

/// A warp, and then the best rotation of its images.
fn turned_to_fit(warp: &Warp, data: &Data, team: &Team) -> Result<Warp> {
    let mut images = memory::copy(&data.x)?;
    warp.apply_all(&mut images, &team.part(0.0, 0.0))?;
    let moved =
        Data::from_rows(data.used(), data.weights.as_deref(), |i| Ok((images[i], data.y[i])))?;
    warp.then(&Stage::Orthogonal(best_rotation(&moved, team)?.rotation).into())
}

pub(crate) struct PenalizedFit<'a> {
    pub path: Composition<'a>,
    stop: Stop,
    unique: bool,
    /// The best rotation of the data, if there are any.
    rigid: Option<BestRotation>,
}

impl<'a> PenalizedFit<'a> {
    fn find(
        mut path: Composition<'a>,
        unique: bool,
        options: &Options,
        team: &Team,
    ) -> Result<Self> {
        let stop = match options.solver {
            Solver::GaussNewton => gauss_newton::run(&mut path, options.stopping(100, 1e-5), team)?,
            Solver::GradientAscent => {
                let step_size = options.step_size.unwrap_or(1.0);
                ascent::run(&mut path, step_size, options.stopping(1000, 1e-7), team)?
            }
        };
        Ok(Self { path, stop, unique, rigid: None })
    }

    pub fn into_model(self, options: &Options, team: &Team) -> Result<Model> {
        let Objective { data, smoothing, penalty } = self.path.objective;
        let Smoothing { lambda, second_order, degree } = smoothing;
        let (warp, best) = (self.path.warp()?, if data.is_some() { 1.0 } else { 0.0 });
        let mut report = Report::new(ModelKind::Penalized, self.stop, self.path.steps());
        if let Some((data, rigid)) = data.zip(self.rigid) {
            report.describe(data, 2.0 * self.path.misfit);
            report.set(Value::Lambda, lambda);
            report.record_reflection(options.reflection && options.start.is_none());
            let own = Some(self.path.squares(data)?);
            report.review_squares(own, &rigid, data, options, team)?;
        }
        let roughness = report.measure(&warp, penalty, team)?;
        let mut objective = best - self.path.misfit - lambda * roughness.min(f64::MAX);
        if let Some(weight) = second_order {
            let bending = warp.settled_roughness(1e-4, Penalty::SecondOrder, team)?.value;
            report.set(Value::SecondOrderLambda, weight);
            report.set(Value::SecondOrderRoughness, bending);
            objective -= weight * bending.min(f64::MAX);
        }
        report.set(Value::Objective, objective);
        report.set(Value::Degree, degree as f64);
        report.set(Value::Penalty, f64::from(penalty as u8));
        report
            .arrays
            .insert(Array::Trace, self.path.losses.iter().map(|loss| best - loss).collect());
        report.warn_if(!self.unique, Warning::NotUnique);
        Ok(Model { map: Mapping::Warp(warp), report })
    }
}
