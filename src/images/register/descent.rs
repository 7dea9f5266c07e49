//! Gauss-Newton steps on `1 - ρ + λ R`, each along a harmonic field and proved not to fold.
//!
//! A step solves `(Σ s sᵀ + 8 λ E) c = -gradient` for the field's coefficients c, by conjugate gradients.
//! Here s is a term's slope along each basis field, and E the basis's strain energy, which is diagonal.

use std::f64::consts::PI;

use super::picture::{Picture, moved};
use super::samples::{LossTerm, Samples};
use crate::error::{Result, Status, unless};
use crate::fit::Data;
use crate::harmonics::{self, Field, modes, project_vectors};
use crate::memory;
use crate::numerics::cholesky::{add_scaled, dot};
use crate::numerics::stopping::{Stop, Stopping};
use crate::parallel::Team;
use crate::sphere::{Frame, Point, Vector};
use crate::warp::{Demand, Jet, Mesh, Penalty, Warp, Zoom};

/// The loss of a landmark of weight 1, for each square radian that it is missed by. That is about five
/// times the pull of the maps on one feature, and fifty times that of the usual roughness.
pub(super) const LANDMARK_STIFFNESS: f64 = 2.0;

/// Resampling alone leaves about this misfit.
pub(super) const LEAST_MISFIT: f64 = 1e-3;

/// The curvature is taken from one in this many of the maps' terms, which still leaves several for
/// each coefficient.
const THINNING: usize = 2;

/// Conjugate gradients end after so many steps, or when the squared residual has fallen by this factor.
const MOST_SOLVER_STEPS: usize = 12;
const SOLVED: f64 = 0.02;

/// Every coefficient is damped by this share of the mean curvature of the terms.
const DAMPING: f64 = 0.02;

/// A field is taken in at most this many proved steps, and is halved at most so many times.
const MOST_PARTS: usize = 8;
const MOST_HALVINGS: usize = 4;
const DEMAND: Demand = Demand { ratio: 0.7, level: 2 };

/// What stays the same through a registration. The steps are taken on the zoomed sphere.
pub(super) struct Descent<'a> {
    pub fixed: &'a Picture,
    pub landmarks: Option<&'a Data>,
    /// What comes before the zoom.
    pub start: &'a Warp,
    pub zoom: Zoom,
    pub stopping: Stopping,
}

/// Where some steps leave the samples, the landmarks and the mesh of the roughness, on the zoomed sphere.
struct Alignment {
    samples: Vec<Point>,
    landmarks: Vec<Point>,
    mesh: Mesh,
    /// Without the roughness.
    misfit: f64,
    roughness: f64,
}

impl Descent<'_> {
    /// Adds steps of a degree to some others, until they gain too little.
    pub fn run(
        &self,
        steps: &mut Warp,
        samples: &Samples,
        (degree, lambda): (usize, f64),
        team: &Team,
    ) -> Result<(Stop, usize)> {
        let (quiet, loss) =
            (team.part(0.0, 0.0), |at: &Alignment| at.misfit + lambda * at.roughness);
        let entered = |points: &[Point]| {
            let mut points = moved(self.start, points, &quiet)?;
            self.zoom.enter(&mut points);
            Result::Ok(points)
        };
        let origin = Alignment {
            samples: entered(&samples.points)?,
            landmarks: entered(self.landmarks.map_or(&[], |data| &data.x))?,
            mesh: Mesh::new(3 * degree / 2 + 8, [Penalty::R].into_iter())?,
            misfit: 0.0,
            roughness: 0.0,
        };
        let mut reached = self.advanced(&origin, steps, samples, &quiet)?;
        for iteration in 0..self.stopping.max_iterations {
            team.report(1.0 - 0.75f64.powi(iteration as i32))?;
            let mut coefficients = self.direction(&reached, samples, (degree, lambda), &quiet)?;
            let mut better = None;
            for _ in 0..=MOST_HALVINGS {
                let field = Field::build(memory::copy(&coefficients)?, &quiet)?;
                let leg = Warp::flow(field, 1..=MOST_PARTS, DEMAND, &quiet);
                if let Some(leg) = unless(Status::NotInvertible, leg)? {
                    let trial = self.advanced(&reached, &leg, samples, &quiet)?;
                    if loss(&trial) < loss(&reached) {
                        better = Some((leg, trial));
                        break;
                    }
                }
                coefficients.iter_mut().for_each(|coefficient| *coefficient /= 2.0);
            }
            let Some((leg, trial)) = better else { return Ok((Stop::Stalled, iteration)) };
            let Some(longer) = unless(Status::LimitExceeded, steps.then(&leg))? else {
                return Ok((Stop::SizeLimit, iteration));
            };
            let gain = loss(&reached) - loss(&trial);
            (*steps, reached) = (longer, trial);
            if self.stopping.is_negligible(gain, loss(&reached).max(LEAST_MISFIT)) {
                return Ok((Stop::Converged, iteration + 1));
            }
        }
        Ok((Stop::IterationLimit, self.stopping.max_iterations))
    }

    fn advanced(
        &self,
        from: &Alignment,
        leg: &Warp,
        samples: &Samples,
        team: &Team,
    ) -> Result<Alignment> {
        let (ends, landmarks) =
            (moved(leg, &from.samples, team)?, moved(leg, &from.landmarks, team)?);
        let correlation = samples.agreement(self.fixed, &self.real(&ends)?, team)?.correlation;
        let misses: f64 = self.landmark_terms(&landmarks)?.iter().map(|t| t.residual.powi(2)).sum();
        let (mesh, misfit) = (from.mesh.then(leg, team)?, 1.0 - correlation + misses / 2.0);
        Ok(Alignment {
            samples: ends,
            landmarks,
            roughness: mesh.roughness(Penalty::R),
            mesh,
            misfit,
        })
    }

    fn real(&self, points: &[Point]) -> Result<Vec<Point>> {
        let mut real = memory::copy(points)?;
        self.zoom.leave(&mut real);
        Ok(real)
    }

    /// Two terms for each landmark, given where they now are.
    fn landmark_terms(&self, points: &[Point]) -> Result<Vec<LossTerm>> {
        let Some(data) = self.landmarks else { return Ok(Vec::new()) };
        let mut goals = memory::copy(&data.y)?;
        self.zoom.enter(&mut goals);
        let pairs = points.iter().zip(goals).enumerate();
        let terms = pairs.flat_map(|(i, (&point, goal))| pull_towards(point, goal, data.weight(i)));
        memory::collect_up_to(2 * points.len(), terms)
    }

    /// The coefficients of the next field.
    fn direction(
        &self,
        at: &Alignment,
        samples: &Samples,
        (degree, lambda): (usize, f64),
        team: &Team,
    ) -> Result<Vec<f64>> {
        let mut terms = samples.terms(self.fixed, &self.real(&at.samples)?, team)?;
        for term in terms.iter_mut().filter(|_| !self.zoom.is_none()) {
            let (jet, m) = self.zoom.carry(Jet { point: term.point, tangents: [term.slope; 2] });
            (term.point, term.slope) = (jet.point, jet.tangents[0] / m);
        }
        let mut landmarks = self.landmark_terms(&at.landmarks)?;
        let anchor = self.anchor();
        landmarks.extend(anchor.iter().flat_map(|&point| pull_towards(point, point, 1.0)));
        let heavier =
            |term: &LossTerm| LossTerm { slope: term.slope * (THINNING as f64).sqrt(), ..*term };
        let thinned = terms.iter().step_by(THINNING).map(heavier).chain(landmarks.iter().copied());
        let thinned = memory::collect_up_to(terms.len() + landmarks.len(), thinned)?;

        let term =
            |index: usize| terms.get(index).unwrap_or_else(|| &landmarks[index - terms.len()]);
        let force = |index| (term(index).point, term(index).slope * term(index).residual);
        let mut downhill = project_vectors(degree, terms.len() + landmarks.len(), force, team)?;
        add_scaled(&mut downhill, -lambda, &at.mesh.gradient(Penalty::R, degree, team)?);

        // A basis field has a mean square of 1 / 4π, and half of that lies along a slope.
        let usual = thinned.iter().map(|term| term.slope.norm_squared()).sum::<f64>() / (8.0 * PI);
        let stiffness =
            modes(degree).map(|mode| 8.0 * lambda * mode.strain_energy() + DAMPING * usual);
        let curvature =
            Curvature { degree, terms: &thinned, stiffness: stiffness.collect(), usual };
        let mut coefficients = curvature.solve(downhill, team)?;
        anchor.map_or(Ok(()), |point| hold_still(&mut coefficients, point, team))?;
        Ok(coefficients)
    }

    /// A zoom crowds nearly all the rest of the sphere round its far pole. So no step may move that
    /// point, or it would sweep the whole world into the region's surroundings.
    fn anchor(&self) -> Option<Point> {
        (!self.zoom.is_none()).then(|| Point::along(-*Point::NORTH))
    }
}

/// The two terms of a landmark that is at a point.
fn pull_towards(point: Point, goal: Point, weight: f64) -> [LossTerm; 2] {
    let root = (2.0 * LANDMARK_STIFFNESS * weight).sqrt();
    let (frame, miss) = (Frame::from(point), point.log(goal).unwrap_or_default());
    let slopes = [frame.vector(root, 0.0), frame.vector(0.0, root)];
    slopes.map(|slope| LossTerm { point, slope, residual: slope.dot(&miss) })
}

/// Takes out what little a field still moves a point, by the least change in its first degree. The
/// outer products of that degree's six fields sum to 3 / 4π everywhere.
fn hold_still(coefficients: &mut [f64], point: Point, team: &Team) -> Result<()> {
    let mut left = [Vector::zeros()];
    Field::build(memory::copy(coefficients)?, team)?.evaluate(&[point], &mut left);
    let change = project_vectors(1, 1, |_| (point, left[0]), team)?;
    add_scaled(&mut coefficients[..change.len()], -4.0 * PI / 3.0, &change);
    Ok(())
}

/// The matrix of a step's equations.
struct Curvature<'a> {
    degree: usize,
    terms: &'a [LossTerm],
    /// The diagonal part, and the mean diagonal of the rest.
    stiffness: Vec<f64>,
    usual: f64,
}

impl Curvature<'_> {
    fn times(&self, coefficients: &[f64], team: &Team) -> Result<Vec<f64>> {
        let field = Field::build(memory::copy(coefficients)?, team)?;
        let points = memory::collect(self.terms.iter().map(|term| term.point))?;
        let mut moves = memory::filled(Vector::zeros(), points.len())?;
        team.blocks(&mut moves, harmonics::cost(self.degree), |first, block| {
            field.evaluate(&points[first..][..block.len()], block);
        })?;
        let force =
            |i: usize| (points[i], self.terms[i].slope * self.terms[i].slope.dot(&moves[i]));
        let mut product = project_vectors(self.degree, points.len(), force, team)?;
        for ((sum, stiffness), coefficient) in
            product.iter_mut().zip(&self.stiffness).zip(coefficients)
        {
            *sum += stiffness * coefficient;
        }
        Ok(product)
    }

    /// Conjugate gradients, preconditioned by the diagonal.
    fn solve(&self, mut residual: Vec<f64>, team: &Team) -> Result<Vec<f64>> {
        let scaled = |residual: &[f64]| -> Vec<f64> {
            let diagonal =
                self.stiffness.iter().map(|own| (own + self.usual).max(f64::MIN_POSITIVE));
            residual.iter().zip(diagonal).map(|(part, diagonal)| part / diagonal).collect()
        };
        let (mut solution, mut direction) = (vec![0.0; residual.len()], scaled(&residual));
        let first = dot(&residual, &direction);
        let mut size = first;
        for _ in 0..MOST_SOLVER_STEPS {
            let product = self.times(&direction, team)?;
            let length = size / dot(&direction, &product);
            if !length.is_finite() {
                break;
            }
            add_scaled(&mut solution, length, &direction);
            add_scaled(&mut residual, -length, &product);
            let mut next = scaled(&residual);
            let smaller = dot(&residual, &next);
            if smaller <= SOLVED * first {
                break;
            }
            add_scaled(&mut next, smaller / size, &direction);
            (direction, size) = (next, smaller);
        }
        Ok(solution)
    }
}
