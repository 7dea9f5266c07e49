//! The second step of an analysis: every row is judged by its neighbours, and the patches are solved
//! again while the verdicts change.

use super::mixture::{Doubt, Law, Suspect};
use crate::analysis::calibration::local_scale;
use crate::analysis::input::stations::Reading;
use crate::analysis::input::superobs::{Merger, data_variance};
use crate::analysis::pipeline::{Estimation, rotates};
use crate::analysis::tuning::Evidence;
use crate::error::Result;
use crate::gp::patches::blend::Patchwork;
use crate::memory;
use crate::parallel::Team;

/// A gross error hides those beside it, so each round finds more. Few data need more than three.
const MAX_ROUNDS: usize = 5;

/// A smaller change in a row's trust is not worth solving its patches again.
const CHANGE: f64 = 0.15;

/// The settings are estimated again when new verdicts move this share of the misfit.
const UPHEAVAL: f64 = 0.05;

impl Estimation<'_> {
    /// Solves the patches with round eddies, and again wherever a row's verdict changes.
    pub fn control_quality(&mut self, team: &Team) -> Result<()> {
        let all: Vec<_> = (0..self.patchwork.layout.patches.len()).collect();
        self.solve(&all, [0.12, 0.25], team)?;
        for round in 0..MAX_ROUNDS {
            let (changed, upheaval) = self.judge(team)?;
            if !changed.contains(&true) {
                break;
            }
            let Patchwork { data, process, spin, layout, .. } = &mut self.patchwork;
            let merger = Merger { network: &self.network, doubts: &self.doubts };
            let stale = if upheaval > UPHEAVAL {
                let scatters;
                (*spin, scatters) = merger.merge_all(
                    data,
                    &process.noise,
                    rotates(self.dimensions, self.options),
                )?;
                let evidence = Evidence {
                    data,
                    scatters: &scatters,
                    blocks: &self.blocks,
                    spin_variance: spin.variance,
                };
                self.parameters = evidence.maximize(self.parameters.clone(), team)?;
                *process = self.parameters.process(spin.variance);
                all.clone()
            } else {
                for (index, datum) in
                    data.iter_mut().enumerate().filter(|(index, _)| changed[*index])
                {
                    merger.merge(index, datum, process.noise[datum.set as usize]);
                    spin.remove_from(datum);
                }
                let is_stale = |&patch: &usize| {
                    layout.patches[patch].members.iter().any(|&item| changed[item as usize])
                };
                all.iter().copied().filter(is_stale).collect()
            };
            let from = 0.25 + 0.03 * round as f64;
            self.solve(&stale, [from, from + 0.03], team)?;
        }
        Ok(())
    }

    /// Finds each row's probability of being a gross error and, under quality control, acts on it.
    /// Gives the data whose verdicts changed, and the share of the misfit that those carry.
    fn judge(&mut self, team: &Team) -> Result<(Vec<bool>, f64)> {
        let misfits = self.misfits(|left_out| &left_out.alone)?;
        // For each datum: the mean misfit around it, and the greatest that a neighbour could cause.
        let surroundings = self.map_data(team, |local, own| {
            let of = |member: usize| {
                (member != own).then(|| misfits[local.patch.members[member] as usize])
            };
            let position = &local.positions[own];
            let rivals =
                local.closeness(0, position).enumerate().filter_map(|(member, closeness)| {
                    of(member).map(|(misfit, trust)| closeness * misfit * trust * trust)
                });
            (
                local_scale(local, position, 0.0, |member| Some(of(member)?.0)),
                rivals.fold(0.0, f64::max),
            )
        })?;
        let readings = &self.network.readings;
        // A gross error is about as far from the truth as another wind would be.
        let breadth = 2.0
            * (data_variance(&self.patchwork.data)?
                + self.patchwork.spin.vector.norm_squared() / 3.0);
        let residual = |reading: &Reading| {
            self.residual(reading, &self.left_out[reading.datum as usize].alone)
        };
        let suspect = |reading| {
            Suspect::new(&residual(reading), surroundings[reading.datum as usize].0, breadth)
        };
        let suspects = memory::collect(readings.iter().map(suspect))?;
        let law = Law::fit(&suspects);
        let probabilities =
            memory::collect(suspects.iter().map(|suspect| law.probability(suspect)))?;

        let (mut changed, mut doubts) =
            (memory::filled(false, misfits.len())?, memory::copy(&self.doubts)?);
        let (mut moved, mut total) = (0.0, 0.0);
        for ((reading, doubt), &probability) in readings.iter().zip(&mut doubts).zip(&probabilities)
        {
            let (residual, datum) = (residual(reading), reading.datum as usize);
            let (misfit, new) = (residual.misfit(1.0), Doubt::new(probability, &residual));
            let change = new.trust() - doubt.trust();
            total += misfit * new.trust().max(doubt.trust());
            // A gross error spoils its neighbours' residuals too, so the worst of them goes first.
            let waits = change < 0.0 && misfit < surroundings[datum].1;
            let matters = change.abs() > CHANGE || (new.trust() == 0.0 && change < 0.0);
            if self.options.quality_control && matters && !waits {
                (*doubt, changed[datum]) = (new, true);
                moved += misfit * change.abs();
            }
        }
        (self.doubts, self.probabilities) = (doubts, probabilities);
        Ok((changed, moved / total))
    }
}
