//! The third step of an analysis: elongated eddies are tried on a sample of the patches, and kept if
//! they predict better.

use super::pipeline::Estimation;
use super::settings::Setting;
use crate::error::Result;
use crate::gp::patches::anisotropy::Elongation;
use crate::parallel::Team;

/// The ratio that is tried. Stronger stretches gain little more.
const RATIO: f64 = 2.0;

/// It is tried on at least this many data, and on at least one patch in this many.
const TRIAL: usize = 1000;
const WIDEST_STRIDE: usize = 8;

/// The share of their error that it must save, to be worth several times the work. Patches with levels
/// or times cost eight times as much, and so must save more.
const WORTHWHILE_FLAT: f64 = 0.005;
const WORTHWHILE_DEEP: f64 = 0.01;

/// A query blends a few patches, which averages away some of the chance in their choices of shape. A
/// trial is of one patch at a time, and so understates the gain by about this share. It is credited
/// only to a flat trial that is large enough to measure so small a difference.
const BLENDING: f64 = 0.015;
const PRECISE_TRIAL: usize = 4000;

impl Estimation<'_> {
    /// Solves the patches with elongated eddies too, if that is given or a trial shows it to pay.
    pub fn elongate(&mut self, team: &Team) -> Result<()> {
        let given = self.options.settings.get(Setting::Elongation).map(|values| values[0]);
        let patches = &self.patchwork.layout.patches;
        if given == Some(1.0) || patches.iter().all(|patch| patch.frame.is_none()) {
            return Ok(());
        }
        let stride =
            if given.is_some() { 1 } else { (self.left_out.len() / TRIAL).clamp(1, WIDEST_STRIDE) };
        let (trial, rest): (Vec<_>, Vec<_>) =
            (0..patches.len()).partition(|patch| patch % stride == stride / 2);
        let plain_error = self.error_in(&trial);
        self.patchwork.elongation =
            Elongation::new(given.unwrap_or(RATIO), &self.patchwork.layout.metric);
        let worthwhile = match self.patchwork.layout.metric.is_flat() {
            true if self.left_out.len() / stride >= PRECISE_TRIAL => WORTHWHILE_FLAT - BLENDING,
            true => WORTHWHILE_FLAT,
            false => WORTHWHILE_DEEP,
        };
        let halfway = 0.4 + 0.55 / stride as f64;
        self.solve(&trial, [0.4, halfway], team)?;
        if given.is_some() || self.error_in(&trial) < (1.0 - worthwhile) * plain_error {
            self.solve(&rest, [halfway, 0.95], team)
        } else {
            self.patchwork.elongation = Elongation::NONE;
            self.solve(&trial, [0.9, 0.95], team)
        }
    }

    /// The summed leave-one-out error of the trusted rows that some patches own.
    fn error_in(&self, patches: &[usize]) -> f64 {
        let patches = patches.iter().map(|&patch| &self.patchwork.layout.patches[patch]);
        let readings = patches
            .flat_map(|patch| &patch.members[patch.own..])
            .flat_map(|&datum| self.network.span(datum as usize));
        let error = |index: usize| {
            let reading = &self.network.readings[index];
            self.doubts[index].trust()
                * self
                    .residual(reading, &self.left_out[reading.datum as usize].with_station)
                    .length()
        };
        readings.map(error).sum()
    }
}
