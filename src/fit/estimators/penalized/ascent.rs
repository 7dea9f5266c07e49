//! Gradient ascent as the paper gives it, with the exact gradient.

use super::path::{Composition, StepOutcome};
use crate::error::Result;
use crate::fit::Stop;
use crate::numerics::cholesky::dot;
use crate::numerics::stopping::Stopping;
use crate::parallel::Team;

/// Steps by `step_size` times the gradient. The paper relies on the size being small enough; here,
/// a step that is refused is halved until it is taken or could gain nothing.
pub(super) fn run(
    path: &mut Composition,
    step_size: f64,
    stopping: Stopping,
    team: &Team,
) -> Result<Stop> {
    loop {
        let gradient = path.gradient(team)?;
        let slope = dot(&gradient, &gradient);
        if stopping.is_negligible(step_size * slope, path.loss()) {
            return Ok(Stop::Converged);
        }
        if path.steps() >= stopping.max_iterations {
            return Ok(Stop::IterationLimit);
        }
        // No field with coefficients of norm 8 is shorter than π/2 everywhere.
        let mut length = step_size.min(8.0 / slope.sqrt());
        loop {
            match path.try_step(&gradient, length, team)? {
                StepOutcome::Taken(_) => break,
                StepOutcome::Full => return Ok(Stop::SizeLimit),
                StepOutcome::Refused => length /= 2.0,
            }
            if !length.is_normal() || stopping.is_negligible(length * slope, path.loss()) {
                return Ok(Stop::Stalled);
            }
        }
        team.report(path.steps() as f64 / (stopping.max_iterations + 1) as f64)?;
    }
}
