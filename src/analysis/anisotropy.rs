//! Anisotropic eddies are tried on a sample of the patches, and kept if
//! they predict better.

use super::settings::{Options, Setting};
use super::solved::Solved;
use crate::error::Result;
use crate::gp::covariance::MAX_STRETCH;
use crate::gp::patches::anisotropy::{Anisotropy, Grain};
use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::layout::FEW_DATA;
use crate::parallel::Team;

/// The ratio that is tried. Stronger stretches gain little more.
const RATIO: f64 = 2.0;

/// A patch whose grain has this strength takes the ratio of the whole. Any other takes a power of that
/// ratio in proportion, up to the second of these powers. Below the first, it is not stretched.
const USUAL_STRENGTH: f64 = 0.3;
const POWERS: [f64; 2] = [0.4, 1.35];

/// It is tried on at least this many data, and on at least one patch in this many.
const TRIAL: usize = 1000;
const WIDEST_STRIDE: usize = 16;

/// The most that the trial's error may be, over the plain one. A query blends a few patches, which averages
/// away some of the chance in their choices of shape, so a trial of single patches understates the gain by
/// about 1.5%. That credit is not given to a small analysis, which should stay quick, nor to patches with
/// levels or times, which cost eight times as much. Aimed patches cost little, but their own data flatter them.
const LIMIT_WITH_CREDIT: f64 = 1.01;
const LIMIT: f64 = 0.99;
const LIMIT_IF_AIMED: f64 = 0.997;

/// Gives the patches anisotropic eddies too, if that is given or a trial shows it to pay. Few data try every
/// direction. Of many, each patch tries only its likeliest, which keeps most of the gain.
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
    let stride = (count / TRIAL).clamp(1, WIDEST_STRIDE);
    let (trial, rest): (Vec<_>, Vec<_>) =
        (0..layout.patches.len()).partition(|patch| patch % stride == stride / 2);
    let (ratio, is_aimed) = (given.unwrap_or(RATIO), count > FEW_DATA);
    let anisotropy = if is_aimed {
        Anisotropy { ratio, directions: 1 }
    } else {
        Anisotropy::new(ratio, &layout.metric)
    };
    let limit = if is_aimed {
        LIMIT_IF_AIMED
    } else if layout.metric.is_flat() && stride > 1 {
        LIMIT_WITH_CREDIT
    } else {
        LIMIT
    };
    let stretch = |solved: &mut Solved, patches: &[usize], team: &Team| -> Result<()> {
        if is_aimed {
            aim(solved, patches, ratio, team)?;
        }
        solved.patches.patchwork.anisotropy = anisotropy;
        solved.patches.outdate(patches.iter().copied());
        Ok(())
    };

    let plain_error = solved.error_in(&trial, &team.part(0.0, 0.1))?;
    stretch(&mut solved, &trial, team)?;

    if given.is_some() || solved.error_in(&trial, &team.part(0.1, 1.0))? < limit * plain_error {
        stretch(&mut solved, &rest, team)?;
    } else {
        solved.patches.patchwork.anisotropy = Anisotropy::NONE;
        solved.patches.patchwork.adaptations.iter_mut().for_each(|own| own.elongation = None);
        solved.patches.outdate(trial);
    }
    Ok(solved)
}

/// Turns each of some patches along its grain, and stretches it as far as that is strong.
fn aim(solved: &mut Solved, patches: &[usize], ratio: f64, team: &Team) -> Result<()> {
    let grains =
        solved.patches.map_patches(patches, team, |local, scratch| local.grain(scratch))?;
    let Patchwork { layout, adaptations, .. } = &mut solved.patches.patchwork;
    for (&patch, grain) in patches.iter().zip(grains) {
        let mut elongation = 1.0;
        if let Some(Grain { frame, strength }) = grain {
            layout.patches[patch].frame = Some(frame);
            let power = strength / USUAL_STRENGTH;
            if power >= POWERS[0] {
                elongation = ratio.powf(power.min(POWERS[1])).min(MAX_STRETCH);
            }
        }
        adaptations[patch].elongation = Some(elongation);
    }
    Ok(())
}
