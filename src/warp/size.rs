//! What the limits on a warp count, as its stages are added.

use std::collections::HashSet;
use std::sync::Arc;

use super::limits::MAX_FLOW_STEPS;
use super::stage::{Stage, Stepping};
use crate::error::{Result, ensure};
use crate::limits::{MAX_COEFFICIENTS, MAX_PROOF_WORK, MAX_STAGES};

#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    pub(super) stages: usize,
    pub(super) coefficients: usize,
    proof_work: u64,
    flow_steps: usize,
}

impl Size {
    /// A velocity field is stored and proved only once, however many flows share it.
    pub fn of(stages: &[Stage]) -> Result<Self> {
        let (mut size, mut seen) = (Self::default(), HashSet::new());
        for (index, stage) in stages.iter().enumerate() {
            size.add(stage, stages[..index].last())?;
            let Some(Stepping::RungeKutta(motion)) = stage.step() else { continue };
            for rate in motion.leg().rates.iter().filter(|rate| seen.insert(Arc::as_ptr(rate))) {
                size.count_field(rate.field().coefficients().len(), rate.proof_work())?;
            }
        }
        Ok(size)
    }

    /// Counts a stage, but not a flow's fields. One that repeats the stage before it is stored and
    /// proved only once.
    pub fn add(&mut self, stage: &Stage, previous: Option<&Stage>) -> Result<()> {
        match stage.step().filter(|_| !previous.is_some_and(|previous| stage.repeats(previous))) {
            Some(Stepping::Geodesic(step)) => {
                self.count_stage(0)?;
                self.count_field(step.field().coefficients().len(), step.proof_work())
            }
            Some(Stepping::RungeKutta(motion)) => self.count_stage(motion.steps()),
            None => self.count_stage(0),
        }
    }

    pub(super) fn count_stage(&mut self, flow_steps: usize) -> Result<()> {
        self.stages += 1;
        self.flow_steps = self.flow_steps.saturating_add(flow_steps);
        ensure!(
            self.stages <= MAX_STAGES,
            LimitExceeded,
            "a warp may have at most {MAX_STAGES} stages"
        );
        ensure!(
            self.flow_steps <= MAX_FLOW_STEPS,
            LimitExceeded,
            "a warp may have at most {MAX_FLOW_STEPS} Runge-Kutta steps"
        );
        Ok(())
    }

    pub fn count_field(&mut self, coefficients: usize, proof_work: u64) -> Result<()> {
        self.coefficients += coefficients;
        self.proof_work += proof_work;
        ensure!(
            self.coefficients <= MAX_COEFFICIENTS,
            LimitExceeded,
            "a warp may have at most {MAX_COEFFICIENTS} field coefficients"
        );
        ensure!(
            self.proof_work <= MAX_PROOF_WORK,
            LimitExceeded,
            "the warp has too many large steps of high degree: proving them may take at most \
             {MAX_PROOF_WORK} evaluations of a harmonic"
        );
        Ok(())
    }
}
