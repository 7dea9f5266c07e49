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

/// The most that the trial's error may be, over the plain one. A query blends a few patches, which
/// averages away some of the chance in their choices of shape, so a trial of single patches understates
/// the gain by about 1.5%. Only a large, flat analysis is given that credit. A small one should stay quick,
/// and patches with levels or times cost eight times as much.
const LIMIT_LARGE: f64 = 1.01;
const LIMIT_OTHERWISE: f64 = 0.997;

/// Solves the patches with anisotropic eddies too, if that is given or a trial shows it to pay.
pub(super) fn choose_anisotropy(
    mut solved: Solved,
    options: &Options,
    team: &Team,
) -> Result<Solved> {
    let given = options.settings.get(Setting::Elongation).map(|values| values[0]);
    let (layout, count) = (&solved.patches.patchwork.layout, solved.patches.left_out.len());
    if given == Some(1.0) || layout.patches.iter().all(|patch| patch.frame.is_none()) {
        return Ok(solved);
    }
    let stride = if given.is_some() { 1 } else { (count / TRIAL).clamp(1, WIDEST_STRIDE) };
    let (trial, rest): (Vec<_>, Vec<_>) =
        (0..layout.patches.len()).partition(|patch| patch % stride == stride / 2);
    let limit = if layout.metric.is_flat() && stride > 1 { LIMIT_LARGE } else { LIMIT_OTHERWISE };
    let (plain_error, tried) = (solved.error_in(&trial), 1.0 / stride as f64);
    solved.patches.patchwork.anisotropy = Anisotropy::new(given.unwrap_or(RATIO), &layout.metric);
    solved.patches.solve(&trial, &team.part(0.0, tried))?;
    let pays = given.is_some() || solved.error_in(&trial) < limit * plain_error;
    if !pays {
        solved.patches.patchwork.anisotropy = Anisotropy::NONE;
    }
    solved.patches.solve(if pays { &rest } else { &trial }, &team.part(tried, 1.0))?;
    Ok(solved)
}
