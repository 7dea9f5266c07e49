//! Warps whose tables would not all fit in the budget of memory.
//!
//! Such a warp holds only the coefficients of its flows' fields. All the points then go through one
//! stage before any goes through the next, so each table is built once in a call and soon let go.

use std::sync::Arc;

use super::stage::Stepping;
use super::{Jet, Rate, Stage, Warp};
use crate::error::Result;
use crate::parallel::{Team, rows_per_task};
use crate::sphere::Point;

impl Stage {
    pub(super) fn is_loaded(&self) -> bool {
        self.rates().all(|rate| rate.table.is_some())
    }

    /// The fields of a flow's stage. Any other has none.
    pub(super) fn rates(&self) -> impl Iterator<Item = &Rate> {
        let motion = self.step().and_then(|step| match step {
            Stepping::RungeKutta(motion) => Some(motion),
            Stepping::Geodesic(_) => None,
        });
        motion.into_iter().flat_map(|motion| motion.leg().rates())
    }

    pub(super) fn unloaded(&self) -> Self {
        match self {
            Self::Flow(motion) => Self::Flow(Arc::new(motion.unloaded())),
            Self::InverseFlow(motion) => Self::InverseFlow(Arc::new(motion.unloaded())),
            _ => self.clone(),
        }
    }

    fn loaded(&self, at_hand: &mut Vec<Rate>, team: &Team) -> Result<Self> {
        Ok(match self {
            Self::Flow(motion) => Self::Flow(Arc::new(motion.loaded(at_hand, team)?)),
            Self::InverseFlow(motion) => Self::InverseFlow(Arc::new(motion.loaded(at_hand, team)?)),
            _ => self.clone(),
        })
    }
}

impl Warp {
    /// Whether it holds its tables, so that a few points at a time cost no more than all at once.
    pub(crate) fn is_loaded(&self) -> bool {
        self.is_loaded
    }

    /// The same warp with all its tables, whatever the budget, for work that applies it again and again.
    pub(crate) fn loaded(&self, team: &Team) -> Result<Self> {
        if self.is_loaded {
            return Ok(self.clone());
        }
        let mut at_hand = Vec::new();
        let stages = self.stages.iter().map(|stage| stage.loaded(&mut at_hand, team));
        stages.collect::<Result<_>>().map(Self::from_checked)
    }

    /// As [`Self::apply`], on a team's threads and with its progress.
    pub(crate) fn apply_all(&self, points: &mut [Point], team: &Team) -> Result<()> {
        self.in_passes(points, 1.0, Self::apply, team)
    }

    /// As [`Self::push`], on a team's threads and with its progress.
    pub(crate) fn push_all(&self, jets: &mut [Jet], team: &Team) -> Result<()> {
        self.in_passes(jets, 2.5, Self::push, team)
    }

    fn in_passes<T: Send>(
        &self,
        rows: &mut [T],
        effort: f64,
        work: fn(&Self, &mut [T]),
        team: &Team,
    ) -> Result<()> {
        let mut run = |pass: &Self, team: &Team| {
            let cost = effort * pass.cost;
            team.run_tracked(
                cost * rows.len() as f64,
                rows.chunks_mut(rows_per_task(cost)),
                |block, _| {
                    work(pass, block);
                    Ok(())
                },
            )
        };
        if self.is_loaded {
            return run(self, team);
        }
        let (mut at_hand, count) = (Vec::new(), self.stages.len() as f64);
        for (done, stage) in (0..).map(f64::from).zip(self.stages.iter()) {
            let team = team.part(done / count, (done + 1.0) / count);
            at_hand.retain(|held: &Rate| stage.rates().any(|rate| rate.is(held)));
            run(&stage.loaded(&mut at_hand, &team)?.into(), &team)?;
        }
        Ok(())
    }
}
