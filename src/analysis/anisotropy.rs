//! Anisotropic eddies are tried on a sample of the patches, and kept if
//! they predict better.

use super::input::Input;
use super::quality::mixture::Verdicts;
use super::residuals::Residuals;
use super::settings::{Options, Setting};
use crate::error::Result;
use crate::gp::patches::anisotropy::Anisotropy;
use crate::gp::patches::validated::Validated;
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

/// Solves the patches with elongated eddies too, if that is given or a trial shows it to pay.
pub(super) fn choose_anisotropy(
    input: &Input,
    mut solved: Validated,
    verdicts: &Verdicts,
    options: &Options,
    team: &Team,
) -> Result<Validated> {
    let given = options.settings.get(Setting::Elongation).map(|values| values[0]);
    let patches = &solved.patchwork.layout.patches;
    if given == Some(1.0) || patches.iter().all(|patch| patch.frame.is_none()) {
        return Ok(solved);
    }
    let stride =
        if given.is_some() { 1 } else { (solved.left_out.len() / TRIAL).clamp(1, WIDEST_STRIDE) };
    let (trial, rest): (Vec<_>, Vec<_>) =
        (0..patches.len()).partition(|patch| patch % stride == stride / 2);
    let error =
        |solved: &Validated, patches| error_in(Residuals::new(input, solved, verdicts), patches);
    let plain_error = error(&solved, &trial);
    solved.patchwork.anisotropy =
        Anisotropy::new(given.unwrap_or(RATIO), &solved.patchwork.layout.metric);
    let worthwhile = match solved.patchwork.layout.metric.is_flat() {
        true if solved.left_out.len() / stride >= PRECISE_TRIAL => WORTHWHILE_FLAT - BLENDING,
        true => WORTHWHILE_FLAT,
        false => WORTHWHILE_DEEP,
    };
    let halfway = 0.4 + 0.55 / stride as f64;
    solved.solve(&trial, &team.part(0.4, halfway))?;
    if given.is_some() || error(&solved, &trial) < (1.0 - worthwhile) * plain_error {
        solved.solve(&rest, &team.part(halfway, 0.95)).map(|()| solved)
    } else {
        solved.patchwork.anisotropy = Anisotropy::NONE;
        solved.solve(&trial, &team.part(0.9, 0.95)).map(|()| solved)
    }
}

/// The summed leave-one-out error of the trusted rows that some patches own.
fn error_in(residuals: Residuals, patches: &[usize]) -> f64 {
    let patches = patches.iter().map(|&patch| &residuals.solved.patchwork.layout.patches[patch]);
    let readings = patches
        .flat_map(|patch| &patch.members[patch.own..])
        .flat_map(|&superob| residuals.network.span(superob as usize));
    let error = |index: usize| {
        let reading = &residuals.network.readings[index];
        residuals.doubts[index].trust()
            * residuals
                .residual(
                    reading,
                    &residuals.solved.left_out[reading.superob as usize].with_station,
                )
                .length()
    };
    readings.map(error).sum()
}
