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
    /// For each superobservation, as of the last time that its patch was solved.
    pub left_out: Vec<LeftOut>,
    /// For each patch, whether it has changed since then.
    is_stale: Vec<bool>,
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
        let left_out = memory::filled(LeftOut::default(), data.len())?;
        let is_stale = memory::filled(true, layout.patches.len())?;
        let patchwork = Patchwork::new(data, process, trend, layout, Anisotropy::NONE)?;
        let mut solved = Self { patchwork, left_out, is_stale };
        solved.refresh_all(team).map(|()| solved)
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

    /// Notes that some patches have changed. They are solved again only when that is asked for, so
    /// several changes can share the cost.
    pub fn outdate(&mut self, patches: impl IntoIterator<Item = usize>) {
        patches.into_iter().for_each(|patch| self.is_stale[patch] = true);
    }

    /// The same for the patches that have a member which changed.
    pub fn outdate_data(&mut self, changed: &[bool]) {
        for (is_stale, patch) in self.is_stale.iter_mut().zip(&self.patchwork.layout.patches) {
            *is_stale |= patch.members.iter().any(|&item| changed[item as usize]);
        }
    }

    /// Solves those of some patches that have changed.
    pub fn refresh(&mut self, patches: impl IntoIterator<Item = usize>, team: &Team) -> Result<()> {
        let stale = Vec::from_iter(
            patches.into_iter().filter(|&patch| std::mem::take(&mut self.is_stale[patch])),
        );
        for (stage, some) in (1..).zip(stale.chunks(STAGE)) {
            self.patchwork.solve(some, &mut self.left_out, team)?;
            team.report(f64::from(stage) / stale.len().div_ceil(STAGE) as f64)?;
        }
        Ok(())
    }

    pub fn refresh_all(&mut self, team: &Team) -> Result<()> {
        self.refresh(0..self.is_stale.len(), team)
    }
}
