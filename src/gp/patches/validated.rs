//! Solved patches, with what the other data predict at each superobservation.

use super::anisotropy::{Anisotropy, LeftOut, Neighbourhood};
use super::blend::Patchwork;
use super::layout::Layout;
use crate::error::Result;
use crate::gp::observation::Superob;
use crate::gp::process::Process;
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

    /// Solves some patches afresh.
    pub fn solve(&mut self, patches: &[usize], team: &Team) -> Result<()> {
        for (stage, some) in (1..).zip(patches.chunks(STAGE)) {
            self.patchwork.solve(some, &mut self.left_out, team)?;
            team.report(f64::from(stage) / patches.len().div_ceil(STAGE) as f64)?;
        }
        Ok(())
    }
}
