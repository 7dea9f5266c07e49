//! The warp so far, with its loss, the loss's derivatives, and the test of a further step.

use nalgebra::DMatrix;

use crate::error::{Result, Status, ensure, unless};
use crate::fit::Data;
use crate::fit::model::score::square;
use crate::harmonics::{
    BYTES_PER_COEFFICIENT, Field, Form, Moments, add_gram, basis_size, project_vectors,
};
use crate::memory;
use crate::numerics::cholesky::{self, add_scaled};
use crate::parallel::{Team, rows_per_task};
use crate::sphere::Point;
use crate::warp::{Demand, Mesh, Penalty, Size, Stage, Warp};

/// A step near its limit is costly to prove and to invert, and lies outside the solver's model.
const STEP_DEMAND: Demand = Demand { ratio: 0.9, level: 2 };

/// What the paper's estimator is given, or what tuning chooses for it.
#[derive(Clone, Copy)]
pub(crate) struct Smoothing {
    pub lambda: f64,
    /// The weight of the second-order roughness, which is added to the penalty that λ weighs.
    pub second_order: Option<f64>,
    pub degree: usize,
}

impl Smoothing {
    /// The sum of the weights.
    pub fn stiffness(&self) -> f64 {
        self.lambda + self.second_order.unwrap_or(0.0)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Objective<'a> {
    pub data: Option<&'a Data>,
    pub smoothing: Smoothing,
    pub penalty: Penalty,
}

/// What came of trying a step.
pub(crate) enum StepOutcome {
    /// It was taken, and lowered the loss by this much.
    Taken(f64),
    /// It could not be certified, or did not lower the loss.
    Refused,
    /// The warp has no room for it.
    Full,
}

pub(crate) struct Composition<'a> {
    pub objective: Objective<'a>,
    stages: Vec<Stage>,
    size: Size,
    /// The predictors after the stages so far, and room for them after a trial.
    images: Vec<[f64; 3]>,
    spare: Vec<[f64; 3]>,
    mesh: Mesh,
    /// Half the mean squared error.
    pub misfit: f64,
    /// The loss at the start and after each step.
    pub losses: Vec<f64>,
}

impl<'a> Composition<'a> {
    /// Starts at a warp. The mesh for the roughness is laid out along `axes`.
    pub fn start(objective: Objective<'a>, start: &Warp, axes: &Warp, team: &Team) -> Result<Self> {
        // 2l + 4 latitudes give about four digits. At low degrees, the floor keeps the solver from
        // hiding distortion between the nodes.
        let for_start = start.settled_roughness(1e-4, objective.penalty, team)?.latitudes;
        let latitudes = (2 * objective.smoothing.degree + 4).max(24).max(for_start.min(132));
        let mesh = Mesh::new(latitudes, objective.terms().map(|term| term.0))?;
        let mesh = mesh.then(axes, team)?.then(start, team)?;
        let penalty = objective.penalty_on(&mesh);
        ensure!(
            penalty.is_finite(),
            InvalidArgument,
            "the starting warp is too distorted to measure"
        );

        let predictors = objective.data.map_or(&[][..], |data| &data.x);
        let mut images = memory::zeros(predictors.len())?;
        let misfit = objective.misfit(start, |i| predictors[i], &mut images, team)?;
        let (spare, losses) = (memory::zeros(predictors.len())?, vec![misfit + penalty]);
        Warp::expect_room(start.stages().len())?;
        let (stages, size) = (start.stages().to_vec(), Size::of(start.stages())?);
        Ok(Self { objective, stages, size, images, spare, mesh, misfit, losses })
    }

    pub fn warp(&self) -> Result<Warp> {
        Warp::new(self.stages.clone())
    }

    pub fn steps(&self) -> usize {
        self.losses.len() - 1
    }

    pub fn loss(&self) -> f64 {
        self.losses[self.steps()]
    }

    #[inline]
    fn image(&self, pair: usize) -> Point {
        Point::from_unit(self.images[pair].into())
    }

    /// Each pair's weighted squared residual.
    pub fn squares(&self, data: &Data) -> Result<Vec<f64>> {
        memory::collect((0..data.used()).map(|pair| square(data, pair, self.image(pair))))
    }

    /// The derivative of the objective E along each basis field.
    pub fn gradient(&self, team: &Team) -> Result<Vec<f64>> {
        let (data, degree) = (self.objective.data, self.objective.smoothing.degree);
        let mut gradient = vec![0.0; basis_size(degree)];
        for (penalty, weight) in self.objective.terms() {
            add_scaled(&mut gradient, -weight, &self.mesh.gradient(penalty, degree, team)?);
        }
        if let Some(data) = data {
            let row = |i: usize| (self.image(i), (*data.y[i] - *self.image(i)) * data.weight(i));
            let sums = project_vectors(degree, data.used(), row, team)?;
            add_scaled(&mut gradient, 1.0 / data.used() as f64, &sums);
        }
        Ok(gradient)
    }

    /// The lower triangle of the Gauss-Newton estimate of the loss's second derivative.
    pub fn curvature(&self, team: &Team) -> Result<DMatrix<f64>> {
        let (data, degree) = (self.objective.data, self.objective.smoothing.degree);
        let mut matrix = cholesky::zeros(basis_size(degree))?;
        if let Some(data) = data {
            let moments =
                Moments::new(degree, data.used(), |i| (self.image(i), data.weight(i)), team)?;
            add_gram(&mut matrix, Form::Value, 1.0 / data.used() as f64, &moments, team)?;
        }
        for term in self.objective.terms() {
            self.mesh.add_curvature(&mut matrix, term, degree, team)?;
        }
        Ok(matrix)
    }

    /// Takes the step along `length × direction` if it is certified and lowers the loss.
    pub fn try_step(&mut self, direction: &[f64], length: f64, team: &Team) -> Result<StepOutcome> {
        let field = Field::fold(direction.iter().map(|c| c * length).collect());
        let step = unless(Status::NotInvertible, Warp::flow(field, 1..=1, STEP_DEMAND, team))?;
        let Some(step) = step else { return Ok(StepOutcome::Refused) };
        let mesh = self.mesh.then(&step, team)?;
        let misfit = self.objective.misfit(
            &step,
            |i| Point::from_unit(self.images[i].into()),
            &mut self.spare,
            team,
        )?;
        let loss = misfit + self.objective.penalty_on(&mesh);
        let gain = self.loss() - loss;
        if gain.is_nan() || gain <= 0.0 {
            return Ok(StepOutcome::Refused);
        }
        if self.size.add(&step.stages()[0], None).is_err() {
            return Ok(StepOutcome::Full);
        }
        // Stages are small allocations that add up.
        if self.stages.len().is_multiple_of(32) {
            memory::expect(32 * BYTES_PER_COEFFICIENT * direction.len())?;
        }
        self.stages.extend_from_slice(step.stages());
        self.losses.push(loss);
        (self.mesh, self.misfit) = (mesh, misfit);
        std::mem::swap(&mut self.images, &mut self.spare);
        Ok(StepOutcome::Taken(gain))
    }
}

impl Objective<'_> {
    /// Each measure of roughness, with its weight.
    fn terms(&self) -> impl Iterator<Item = (Penalty, f64)> + use<> {
        let Smoothing { lambda, second_order, .. } = self.smoothing;
        let added = second_order.filter(|&weight| weight > 0.0);
        std::iter::once((self.penalty, lambda)).chain(added.map(|w| (Penalty::SecondOrder, w)))
    }

    fn penalty_on(&self, mesh: &Mesh) -> f64 {
        self.terms().map(|(penalty, weight)| weight * mesh.roughness(penalty)).sum()
    }

    /// Writes the image of each pair's point under a warp, and gives half the mean squared error.
    fn misfit(
        &self,
        warp: &Warp,
        point: impl Fn(usize) -> Point + Sync,
        images: &mut [[f64; 3]],
        team: &Team,
    ) -> Result<f64> {
        const BLOCK: usize = 128;
        let Some(data) = self.data else { return Ok(0.0) };
        let (cost, size) = (warp.cost() + 5.0, rows_per_task(warp.cost() + 5.0));
        let mut sums = vec![0.0; data.used().div_ceil(size)];
        let tasks = images.chunks_mut(size).zip(&mut sums).enumerate();
        team.run(cost * data.used() as f64, tasks, |(task, (images, sum)), _| {
            let mut total = 0.0;
            for (first, images) in (task * size..).step_by(BLOCK).zip(images.chunks_mut(BLOCK)) {
                let block = &mut [Point::MISSING; BLOCK][..images.len()];
                (first..).zip(&mut *block).for_each(|(i, slot)| *slot = point(i));
                warp.apply(block);
                for ((i, z), image) in (first..).zip(&*block).zip(images) {
                    *image = z.xyz();
                    total += data.weight(i) * (*data.y[i] - **z).norm_squared();
                }
            }
            *sum = total;
            Ok(())
        })?;
        Ok(sums.iter().sum::<f64>() / (2 * data.used()) as f64)
    }
}
