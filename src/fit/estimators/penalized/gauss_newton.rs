//! Damped Gauss-Newton steps.
//!
//! Each solves `(G + λH + μD) c = gradient`, where G is the mean Gram matrix of the basis at the
//! images and H estimates the roughness's second derivative. The damping μD acts as a further
//! penalty on the strain of this one step, which is also what the certificate limits.

use nalgebra::DMatrix;

use super::path::{Composition, StepOutcome};
use crate::error::Result;
use crate::fit::Stop;
use crate::harmonics::modes;
use crate::memory;
use crate::numerics::cholesky::{Cholesky, dot};
use crate::numerics::stopping::Stopping;
use crate::parallel::Team;

/// The least damping. It is well above the rounding of G, whose entries are about 0.1.
const LEAST_DAMPING: f64 = 1e-13;

/// The curvature is kept until the images have moved this many radians of the shortest wave.
const STALE_PHASE: f64 = 0.1;

pub(super) fn run(path: &mut Composition, stopping: Stopping, team: &Team) -> Result<Stop> {
    let (lambda, degree) = (path.objective.smoothing.stiffness(), path.objective.smoothing.degree);
    // With no data, nothing but the damping holds the rotations against rounding in H.
    let least = if path.objective.data.is_some() { LEAST_DAMPING * lambda.max(1.0) } else { 1e-4 };
    let mut system = DampedSystem::new(path, least, team)?;
    loop {
        let (gradient, loss) = (path.gradient(team)?, path.loss());
        let mut refused = false;
        let (gain, length, direction) = 'search: loop {
            let direction = system.solve(&gradient, team)?;
            let promise = dot(&gradient, &direction) / 2.0;
            if promise.is_nan() || stopping.is_negligible(promise, loss) {
                return Ok(if refused { Stop::Stalled } else { Stop::Converged });
            }
            if path.steps() >= stopping.max_iterations {
                return Ok(Stop::IterationLimit);
            }
            for length in [1.0, 0.5] {
                match path.try_step(&direction, length, team)? {
                    StepOutcome::Taken(gain) => break 'search (gain, length, direction),
                    StepOutcome::Full => return Ok(Stop::SizeLimit),
                    StepOutcome::Refused => refused = true,
                }
            }
            system.damp((4.0 * system.damping).max(lambda).max(1e-9));
        };
        if stopping.is_negligible(gain, loss) {
            return Ok(Stop::Converged);
        }
        team.report(1.0 - 0.8f64.powi(path.steps() as i32))?;

        // How much of the gain that the model promised came true.
        let trust = gain / (dot(&gradient, &direction) * length * (1.0 - length / 2.0));
        let damping = match trust {
            _ if length < 1.0 || trust < 0.25 => (2.0 * system.damping).max(lambda / 4.0).max(1e-9),
            0.5.. if system.damping > lambda / 16.0 => (system.damping / 4.0).max(least),
            _ => system.damping,
        };
        system.drift +=
            length * (dot(&direction, &direction) / (4.0 * std::f64::consts::PI)).sqrt();
        if system.drift * degree as f64 > STALE_PHASE || trust < 0.5 {
            // The old matrices go first: at high degrees they are most of the memory.
            drop(system);
            system = DampedSystem::new(path, damping, team)?;
        } else {
            system.damp(damping);
        }
    }
}

struct DampedSystem {
    degree: usize,
    curvature: DMatrix<f64>,
    damping: f64,
    factor: Option<Cholesky>,
    /// The root mean square distance that the images have moved since the curvature was taken.
    drift: f64,
}

impl DampedSystem {
    fn new(path: &Composition, damping: f64, team: &Team) -> Result<Self> {
        let (degree, curvature) = (path.objective.smoothing.degree, path.curvature(team)?);
        Ok(Self { degree, curvature, damping, factor: None, drift: 0.0 })
    }

    fn damp(&mut self, damping: f64) {
        if damping != self.damping {
            (self.damping, self.factor) = (damping, None);
        }
    }

    /// Solves, raising the damping as far as it takes to factor. Gives zero if nothing is enough.
    fn solve(&mut self, gradient: &[f64], team: &Team) -> Result<Vec<f64>> {
        let size = gradient.len();
        while self.factor.is_none() && self.damping.is_finite() {
            let mut matrix =
                DMatrix::from_vec(size, size, memory::copy(self.curvature.as_slice())?);
            for (j, mode) in modes(self.degree).enumerate() {
                matrix[(j, j)] += self.damping * (1.0 + 8.0 * mode.strain_energy());
            }
            self.factor = Cholesky::new(matrix, team)?;
            self.damping *= if self.factor.is_none() { 100.0 } else { 1.0 };
        }
        let Some(factor) = &self.factor else { return Ok(vec![0.0; size]) };
        let mut direction = gradient.to_vec();
        factor.solve(&mut direction);
        Ok(direction)
    }
}
