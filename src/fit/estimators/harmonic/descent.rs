//! The field that minimises the loss, for a given prior and number of steps.
//!
//! In whitened coefficients ν the loss is `Σ w |r|² + mean_weight × (|ν|² + the anchors' terms)`, with
//! the real residuals r. Both methods here use the factor of the linear model as their curvature.
//!
//! - *Gauss-Newton* solves the linear model again for the corrections that the residuals ask for.
//!   It copes with any ratio of signal to noise, and for a single step it is all but exact.
//! - Along a path of several steps, short waves of V average out, which the linear model does not
//!   see. So *L-BFGS* on the exact gradient finishes the job, and removes those waves.
//!
//! Both are as in Nocedal and Wright, *Numerical Optimization*, sections 10.3 and 7.2.

use super::field_map::FieldMap;
use super::linear::{FactoredDesign, FieldValue};
use crate::error::Result;
use crate::fit::estimators::chart::Chart;
use crate::fit::{Data, Stop};
use crate::harmonics::{Field, project_vectors};
use crate::numerics::cholesky::{add_scaled, dot};
use crate::numerics::stopping::Stopping;
use crate::parallel::Team;
use crate::sphere::Vector;

/// The most steps of each method with one factor. After that, a new one serves better.
const GAUSS_NEWTON_STEPS: usize = 8;
const LBFGS_STEPS: usize = 24;

/// The most steps of L-BFGS alone. It takes a few for each unit of the longest error's aspect ratio.
const FINISHING_STEPS: usize = 200;

/// The lengths of step that are tried in turn. Each trial is a pass over the data, so they fall fast.
const LENGTHS: [f64; 5] = [1.0, 0.4, 0.1, 0.02, 0.002];

pub(super) struct Minimizer<'a> {
    pub data: &'a Data,
    pub chart: &'a Chart,
    pub steps: usize,
    pub factor: &'a FactoredDesign<'a>,
    /// The factor's observations: one for each pair, and then the anchors.
    pub sites: &'a [FieldValue],
    pub mean_weight: f64,
    pub stopping: Stopping,
    pub team: &'a Team<'a>,
}

pub(super) struct Outcome {
    pub field: Field,
    /// The loss over 2n, which is the variance of the noise that this field implies.
    pub loss: f64,
    /// The root mean square distance of the field's sites from those of the factor.
    pub shift: f64,
    /// `None` if there is more to gain with a new factor.
    pub stop: Option<Stop>,
}

/// Whitened coefficients, their loss over 2n, and what a method needs for its next step.
struct Iterate<T> {
    whitened: Vec<f64>,
    loss: f64,
    guide: T,
}

/// What a step of Gauss-Newton needs.
struct Targets {
    /// The value that each of the factor's observations would now have.
    values: Vec<Vector>,
    /// See [`Outcome::shift`].
    shift: f64,
}

/// What a step of L-BFGS needs: half the gradient of the loss, in the units of the factor.
type Gradient = Vec<f64>;

impl Minimizer<'_> {
    /// Descends from a field, counting its steps in `iterations`.
    pub fn run(&self, start: &Field, iterations: &mut usize) -> Result<Outcome> {
        let mut state = self.with_targets(self.factor.whiten(start))?;
        let towards_targets = |state: &Iterate<Targets>| {
            let mut direction = self.factor.mean(|i| state.guide.values[i], self.team)?;
            add_scaled(&mut direction, -1.0, &state.whitened);
            Ok(direction)
        };
        let assess = |whitened| self.with_targets(whitened);
        let mut stop =
            self.iterate(&mut state, GAUSS_NEWTON_STEPS, iterations, assess, towards_targets)?;
        if self.steps > 1 && stop != Some(Stop::IterationLimit) {
            let mut exact = self.with_gradient(state.whitened)?;
            stop = self.quasi_newton(&mut exact, LBFGS_STEPS, iterations)?;
            state = self.with_targets(exact.whitened)?;
        }
        let field = self.factor.field(&state.whitened);
        Ok(Outcome { field, loss: state.loss, shift: state.guide.shift, stop })
    }

    /// Descends by L-BFGS alone, which is the method that sees the shapes of stated errors.
    pub fn finish(&self, start: &Field) -> Result<Field> {
        let mut exact = self.with_gradient(self.factor.whiten(start))?;
        self.quasi_newton(&mut exact, FINISHING_STEPS, &mut 0)?;
        Ok(self.factor.field(&exact.whitened))
    }

    fn quasi_newton(
        &self,
        state: &mut Iterate<Gradient>,
        most: usize,
        iterations: &mut usize,
    ) -> Result<Option<Stop>> {
        let mut memory = Memory::default();
        let direction = |state: &Iterate<Gradient>| memory.direction(state, self.factor, self.team);
        self.iterate(state, most, iterations, |nu| self.with_gradient(nu), direction)
    }

    fn iterate<T>(
        &self,
        state: &mut Iterate<T>,
        most: usize,
        iterations: &mut usize,
        assess: impl Fn(Vec<f64>) -> Result<Iterate<T>>,
        mut direction: impl FnMut(&Iterate<T>) -> Result<Vec<f64>>,
    ) -> Result<Option<Stop>> {
        'steps: for _ in 0..most {
            if *iterations >= self.stopping.max_iterations {
                return Ok(Some(Stop::IterationLimit));
            }
            let direction = direction(state)?;
            for length in LENGTHS {
                let mut whitened = state.whitened.clone();
                add_scaled(&mut whitened, length, &direction);
                let trial = assess(whitened)?;
                let gain = state.loss - trial.loss;
                let negligible = self.stopping.is_negligible(gain.abs(), state.loss);
                if gain > 0.0 {
                    (*state, *iterations) = (trial, *iterations + 1);
                }
                if negligible {
                    return Ok(Some(Stop::Converged));
                } else if gain > 0.0 {
                    continue 'steps;
                }
            }
            return Ok(Some(Stop::Stalled));
        }
        Ok(None)
    }

    fn anchors(&self) -> &[FieldValue] {
        &self.sites[self.data.used()..]
    }

    /// The loss, given the misfit and the field at the anchors.
    fn loss(&self, misfit: f64, whitened: &[f64], at_anchors: &[Vector]) -> f64 {
        let anchored: f64 =
            self.anchors().iter().zip(at_anchors).map(|(a, v)| a.weight * v.norm_squared()).sum();
        (misfit + self.mean_weight * (dot(whitened, whitened) + anchored))
            / (2 * self.data.used()) as f64
    }

    fn with_targets(&self, whitened: Vec<f64>) -> Result<Iterate<Targets>> {
        let map = FieldMap::new(self.chart, &self.factor.field(&whitened), self.steps);
        let now = map.corrections(self.data, self.team)?;
        let (mut targets, mut shift) = (self.factor.values(&whitened, self.team)?, 0.0);
        for ((target, site), new) in targets.iter_mut().zip(self.sites).zip(&now.observations) {
            let correction =
                new.vector * (new.weight * now.mean_weight / (site.weight * self.mean_weight));
            *target += new.point.transport(correction, site.point);
            shift += (*new.point - *site.point).norm_squared();
        }
        let at_anchors = &mut targets[self.data.used()..];
        let loss = self.loss(now.misfit, &whitened, at_anchors);
        at_anchors.fill(Vector::zeros());
        let shift = (shift / self.data.used() as f64).sqrt();
        Ok(Iterate { whitened, loss, guide: Targets { values: targets, shift } })
    }

    fn with_gradient(&self, whitened: Vec<f64>) -> Result<Iterate<Gradient>> {
        let (field, anchors) = (self.factor.field(&whitened), self.anchors());
        let (misfit, force) =
            FieldMap::new(self.chart, &field, self.steps).misfit_and_force(self.data, self.team)?;
        let mut at_anchors = vec![Vector::zeros(); anchors.len()];
        field.evaluate(
            &anchors.iter().map(|anchor| anchor.point).collect::<Vec<_>>(),
            &mut at_anchors,
        );
        let row = |i: usize| (anchors[i].point, at_anchors[i] * anchors[i].weight);
        let mut slope = project_vectors(field.degree(), anchors.len(), row, self.team)?;
        add_scaled(&mut slope, -1.0 / self.mean_weight, &force);
        let mut gradient = self.factor.times_roots(&slope);
        add_scaled(&mut gradient, 1.0, &whitened);
        Ok(Iterate { loss: self.loss(misfit, &whitened, &at_anchors), whitened, guide: gradient })
    }
}

/// The steps s and the changes of gradient y that L-BFGS remembers.
#[derive(Default)]
struct Memory {
    last: Option<(Vec<f64>, Vec<f64>)>,
    pairs: Vec<(Vec<f64>, Vec<f64>)>,
}

impl Memory {
    /// The two-loop recursion, from the linear model's inverse curvature.
    fn direction(
        &mut self,
        state: &Iterate<Gradient>,
        factor: &FactoredDesign,
        team: &Team,
    ) -> Result<Vec<f64>> {
        let minus =
            |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<f64>>();
        if let Some((whitened, gradient)) =
            self.last.replace((state.whitened.clone(), state.guide.clone()))
        {
            let pair = (minus(&state.whitened, &whitened), minus(&state.guide, &gradient));
            self.pairs.extend(Some(pair).filter(|(s, y)| dot(s, y) > 0.0));
        }
        let mut direction: Vec<f64> = state.guide.iter().map(|g| -g).collect();
        let mut shares = Vec::new();
        for (s, y) in self.pairs.iter().rev() {
            shares.push(dot(s, &direction) / dot(s, y));
            add_scaled(&mut direction, -shares[shares.len() - 1], y);
        }
        factor.solve(&mut direction, team)?;
        for ((s, y), share) in self.pairs.iter().zip(shares.into_iter().rev()) {
            let amount = share - dot(y, &direction) / dot(s, y);
            add_scaled(&mut direction, amount, s);
        }
        Ok(direction)
    }
}
