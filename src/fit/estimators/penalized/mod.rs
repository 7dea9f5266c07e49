//! The paper's estimator, which maximises `E = mean(y·γ(x)) - λ R(γ)` by composing steps.
//!
//! The code minimises the *loss* `1 - E = mean(|y - γ(x)|²)/2 + λ R`, which keeps its digits when
//! the displacements are tiny.

mod ascent;
mod gauss_newton;
mod path;

use path::{Composition, Objective};

use super::rotation::{best_base, best_rotation};
use crate::error::{Result, argument};
use crate::fit::model::Mapping;
use crate::fit::{Array, Data, Model, ModelKind, Options, Report, Solver, Stop, Value, Warning};
use crate::harmonics::basis_size;
use crate::limits::check_degree;
use crate::memory;
use crate::parallel::Team;
use crate::warp::{Stage, Warp};

/// Far past the λ that leaves only a rotation, and short of where it magnifies the rounding of R.
const MAX_LAMBDA: f64 = 1e12;

/// A step along a rotational field is a rotation only to first order. From this λ, the strain of the
/// second order would stop steps from turning a caller's start.
const STIFF: f64 = 1.0;

/// Fits the paper's estimator with a weight λ on the roughness, and steps of a given degree.
pub fn penalized(data: &Data, lambda: f64, degree: u32, options: &Options) -> Result<Model> {
    let (lambda, degree) = (check_lambda(lambda)?, check_degree(degree)?);
    let team = options.execution.team();
    let model = solve(data, lambda, degree, options, &team)?.into_model(options, &team)?;
    team.report(1.0)?;
    Ok(model)
}

/// The paper's experiment with no data: lowers the roughness of a warp by steps of a given degree.
pub fn minimize_roughness(start: &Warp, degree: u32, options: &Options) -> Result<Model> {
    let team = options.execution.team();
    let objective = Objective {
        data: None,
        lambda: 1.0,
        degree: check_degree(degree)?,
        penalty: options.penalty,
    };
    let path = Composition::start(objective, start, &Warp::default(), &team)?;
    let model = PenalizedFit::find(path, true, options, &team)?.into_model(options, &team)?;
    team.report(1.0)?;
    Ok(model)
}

pub(crate) fn check_lambda(lambda: f64) -> Result<f64> {
    let holds = (0.0..=MAX_LAMBDA).contains(&lambda);
    argument("lambda", lambda, holds, &format!("be from 0 to {MAX_LAMBDA:e}"))
}

/// Fits without reporting, which is all that a fold of a tuning run needs.
pub(crate) fn solve<'a>(
    data: &'a Data,
    lambda: f64,
    degree: usize,
    options: &Options,
    team: &Team,
) -> Result<PenalizedFit<'a>> {
    options.refuse_resistance("the paper's estimator")?;
    team.report(0.0)?;
    let best = best_base(data, options.reflection, team)?;
    let start = match &options.start {
        Some(start) if lambda >= STIFF => turned_to_fit(start, data, team)?.loaded(team)?,
        Some(start) => start.loaded(team)?,
        None => Stage::Orthogonal(best.rotation).into(),
    };
    let objective = Objective { data: Some(data), lambda, degree, penalty: options.penalty };
    let path = Composition::start(objective, &start, &Stage::Orthogonal(best.axes).into(), team)?;
    let unique = best.unique && (lambda > 0.0 || 2 * data.used() >= basis_size(degree));
    PenalizedFit::find(path, unique, options, team)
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
        Ok(Self { path, stop, unique })
    }

    pub fn into_model(self, options: &Options, team: &Team) -> Result<Model> {
        let Objective { data, lambda, degree, penalty } = self.path.objective;
        let (warp, best) = (self.path.warp()?, if data.is_some() { 1.0 } else { 0.0 });
        let mut report = Report::new(ModelKind::Penalized, self.stop, self.path.steps());
        if let Some(data) = data {
            report.describe(data, 2.0 * self.path.misfit);
            report.set(Value::Lambda, lambda);
            report.record_reflection(options.reflection && options.start.is_none());
            report.review(Some(&warp), data, options, team)?;
        }
        let roughness = report.measure(&warp, penalty, team)?;
        report.set(Value::Objective, best - self.path.misfit - lambda * roughness.min(f64::MAX));
        report.set(Value::Degree, degree as f64);
        report.set(Value::Penalty, f64::from(penalty as u8));
        report
            .arrays
            .insert(Array::Trace, self.path.losses.iter().map(|loss| best - loss).collect());
        report.warn_if(!self.unique, Warning::NotUnique);
        Ok(Model { map: Mapping::Warp(warp), report })
    }
}
