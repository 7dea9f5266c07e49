//! What the limits on a warp count, as its stages are added.

use std::collections::HashSet;
use std::sync::Arc;

use super::ProvedField;
use super::limits::{MAX_FLOW_COEFFICIENTS, MAX_FLOW_STEPS, MAX_FLOW_TABLE_BYTES};
use super::stage::{Stage, Stepping};
use crate::error::{Result, ensure};
use crate::harmonics::{basis_size, table_bytes};
use crate::limits::{MAX_COEFFICIENTS, MAX_PROOF_WORK, MAX_STAGES};

#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    pub(super) stages: usize,
    /// Those of the field stages.
    pub(super) coefficients: usize,
    /// The coefficients of the flows, and the memory of their tables.
    flow_coefficients: usize,
    table_bytes: usize,
    proof_work: u64,
    flow_steps: usize,
}

impl Size {
    /// A velocity field is stored and proved only once, however many flows share it.
    pub fn of(stages: &[Stage]) -> Result<Self> {
        let (mut size, mut seen) = (Self::default(), HashSet::new());
        for (index, stage) in stages.iter().enumerate() {
            size.add(stage, stages[..index].last())?;
            for rate in stage.rates().filter(|rate| seen.insert(Arc::as_ptr(&rate.proved))) {
                let ProvedField { degree, level, zoom, .. } = &*rate.proved;
                size.count_rate(*degree, *level, !zoom.is_none())?;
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

    /// Whether the flows' tables are within the budget.
    pub fn keeps_tables(&self) -> bool {
        self.table_bytes <= MAX_FLOW_TABLE_BYTES
    }

    /// Counts a velocity field, whose bounds have a level that exists.
    pub fn count_rate(&mut self, degree: usize, level: usize, is_zoomed: bool) -> Result<()> {
        self.flow_coefficients += basis_size(degree);
        self.table_bytes = self.table_bytes.saturating_add(table_bytes(degree));
        self.count_field(0, ProvedField::work(degree, level, is_zoomed).expect("the level exists"))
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
            self.coefficients + self.flow_coefficients <= MAX_FLOW_COEFFICIENTS,
            LimitExceeded,
            "a warp of flows may have at most {MAX_FLOW_COEFFICIENTS} coefficients"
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
