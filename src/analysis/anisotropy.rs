//! Anisotropic eddies are tried on a sample of the patches, and kept if
//! they predict better.

use super::settings::{Options, Setting};
use super::solved::Solved;
use crate::error::Result;
use crate::gp::patches::anisotropy::Anisotropy;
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

/// Solves the patches with anisotropic eddies too, if that is given or a trial shows it to pay.
pub(super) fn choose_anisotropy<'a>(
    mut solved: Solved<'a>,
    options: &Options,
    team: &Team,
) -> Result<Solved<'a>> {
    let given = options.settings.get(Setting::Elongation).map(|values| values[0]);
    let (layout, count) = (&solved.patches.patchwork.layout, solved.patches.left_out.len());
    if given == Some(1.0) || layout.patches.iter().all(|patch| patch.frame.is_none()) {
        return Ok(solved);
    }
    let stride = if given.is_some() { 1 } else { (count / TRIAL).clamp(1, WIDEST_STRIDE) };
    let (trial, rest): (Vec<_>, Vec<_>) =
        (0..layout.patches.len()).partition(|patch| patch % stride == stride / 2);
    let worthwhile = match layout.metric.is_flat() {
        true if count / stride >= PRECISE_TRIAL => WORTHWHILE_FLAT - BLENDING,
        true => WORTHWHILE_FLAT,
        false => WORTHWHILE_DEEP,
    };
    let (plain_error, tried) = (solved.error_in(&trial), 1.0 / stride as f64);
    solved.patches.patchwork.anisotropy = Anisotropy::new(given.unwrap_or(RATIO), &layout.metric);
    solved.patches.solve(&trial, &team.part(0.0, tried))?;
    let pays = given.is_some() || solved.error_in(&trial) < (1.0 - worthwhile) * plain_error;
    if !pays {
        solved.patches.patchwork.anisotropy = Anisotropy::NONE;
    }
    solved.patches.solve(if pays { &rest } else { &trial }, &team.part(tried, 1.0))?;
    Ok(solved)
}
