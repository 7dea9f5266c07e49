//! Solved patches, with what the other data predict at each superobservation.

use super::anisotropy::Anisotropy;
use super::blend::Patchwork;
use super::layout::Layout;
use super::neighbourhood::Neighbourhood;
use super::stacking::LeftOut;
use crate::error::Result;
use crate::gp::observation::Superob;
use crate::gp::process::Process;
use crate::gp::system::{Scratch, ScratchPool};
use crate::gp::trend::Trend;
use crate::memory;
use crate::parallel::Team;

/// The patches that are solved between reports of progress.
const STAGE: usize = 512;

pub(crate) struct Validated {
    pub patchwork: Patchwork,
    /// For each superobservation.
    pub left_out: Vec<LeftOut>,
}

impl Validated {
    /// Takes the trend out of some superobservations, and solves every patch with no anisotropy.
    pub fn new(
        mut data: Vec<Superob>,
        process: Process,
        trend: Trend,
        layout: Layout,
        team: &Team,
    ) -> Result<Self> {
        data.iter_mut().for_each(|superob| *superob = trend.removed_from(*superob));
        let (left_out, all) =
            (memory::filled(LeftOut::default(), data.len())?, 0..layout.patches.len());
        let patchwork = Patchwork::new(data, process, trend, layout, Anisotropy::NONE)?;
        let mut solved = Self { patchwork, left_out };
        solved.solve(&Vec::from_iter(all), team).map(|()| solved)
    }

    /// Applies a function to each superobservation, as a member of its own leaf's patch.
    pub fn map_data<T: Copy + Default + Send>(
        &self,
        team: &Team,
        f: impl Fn(&Neighbourhood, usize) -> T + Sync,
    ) -> Result<Vec<T>> {
        let (patches, count) = (&self.patchwork.layout.patches, self.left_out.len());
        memory::expect(2 * count * size_of::<T>())?;
        let results = team.map(patches.len(), 1e3 * count as f64, |patch, _| {
            let local = self.patchwork.local(patch);
            Ok(Vec::from_iter(local.patch.own_span().map(|member| f(&local, member))))
        })?;
        let mut ordered = memory::filled(T::default(), count)?;
        for (patch, results) in patches.iter().zip(results) {
            patch.members[patch.own..]
                .iter()
                .zip(results)
                .for_each(|(&item, result)| ordered[item as usize] = result);
        }
        Ok(ordered)
    }

    /// Applies a function, which may factor a system, to each of some patches.
    pub fn map_patches<T: Send>(
        &self,
        patches: &[usize],
        team: &Team,
        f: impl Fn(Neighbourhood, &mut Scratch) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let pool = ScratchPool::default();
        team.map(patches.len(), 1e6 * patches.len() as f64, |index, _| {
            pool.lend(|scratch| f(self.patchwork.local(patches[index]), scratch))
        })
    }

    /// The summed length of the residuals, when each superobservation is left out alone.
    pub fn error(&self) -> f64 {
        let all = self
            .patchwork
            .data
            .iter()
            .zip(&self.left_out)
            .filter(|(superob, _)| !superob.is_rejected());
        all.map(|(superob, left_out)| (superob.values - left_out.alone.mean).norm()).sum()
    }

    /// The patches that have a member which changed.
    pub fn stale(&self, changed: &[bool]) -> Vec<usize> {
        let patches = &self.patchwork.layout.patches;
        let is_stale = |&k: &usize| patches[k].members.iter().any(|&item| changed[item as usize]);
        (0..patches.len()).filter(is_stale).collect()
    }

    /// Solves some patches afresh.
    pub fn solve(&mut self, patches: &[usize], team: &Team) -> Result<()> {
        for (stage, some) in (1..).zip(patches.chunks(STAGE)) {
            self.patchwork.solve(some, &mut self.left_out, team)?;
            team.report(f64::from(stage) / patches.len().div_ceil(STAGE) as f64)?;
        }
        Ok(())
    }
}
