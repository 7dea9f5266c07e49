//! How the prior of one patch differs from that of the whole: a storm, a front or a quiet region.

use super::field::FieldKind;
use super::multiscale::{Multiscale, Scale};
use crate::gp::patches::blend::Patchwork;

/// A patch knows its own amplitude at lengths up to about this many times its spacing.
const REACH: f64 = 4.0;

#[derive(Clone, Copy)]
pub(in crate::analysis) struct Activity {
    /// The factor on the variances of the short scales.
    pub amplitude: f64,
    /// For each part, a variance that is added near the spacing. No factor would do for a storm in a
    /// smooth wind, whose short scales have next to no variance.
    pub roughness: [f64; 2],
    /// The factor by which the two raise the variance of the patch's predictions.
    pub gain: f64,
}

/// How one scale answers to an activity.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Response {
    /// The power of the amplitude that it takes, from 1 at short lengths to 0 at long ones.
    pub power: f64,
    /// Its share of the roughness. That rises as the length up to the spacing, as a front's does.
    pub share: f64,
}

/// The response of each scale of a prior, in a patch with some spacing.
pub(in crate::analysis) fn responses(prior: &Multiscale, spacing: f64) -> Vec<Response> {
    let spacing = spacing.clamp(prior.shortest_length(), prior.scales()[0].length);
    let ratios = || prior.scales().iter().map(|scale| scale.length / spacing);
    let peak = |x: f64| x / (1.0 + x.powi(3));
    let total: f64 = ratios().map(peak).sum();
    ratios()
        .map(|x| Response { power: 1.0 / (1.0 + (x / REACH).powi(2)), share: peak(x) / total })
        .collect()
}

impl Activity {
    /// That of a patch which is like the whole.
    pub const USUAL: Self = Self { amplitude: 1.0, roughness: [0.0; 2], gain: 1.0 };

    pub fn is_usual(&self) -> bool {
        self.amplitude == 1.0 && self.roughness == [0.0; 2]
    }

    /// The prior of a patch with some spacing.
    pub fn applied_to(&self, prior: &Multiscale, spacing: f64) -> Multiscale {
        let scales =
            prior.scales().iter().zip(responses(prior, spacing)).map(|(scale, response)| {
                let factor = self.amplitude.powf(response.power);
                let variance = |part: usize| {
                    scale.variances[part] * factor + self.roughness[part] * response.share
                };
                Scale { variances: [0, 1].map(variance), ..*scale }
            });
        Multiscale::new(scales.collect(), prior.trend_variance())
    }
}

/// Gives each patch the prior that its activity makes of that of the whole.
pub(in crate::analysis) fn adapt_priors(
    patchwork: &mut Patchwork,
    field: FieldKind,
    prior: &Multiscale,
    activities: &[Activity],
) {
    let patches = patchwork.layout.patches.iter().zip(&mut patchwork.adaptations);
    for ((patch, adaptation), activity) in patches.zip(activities) {
        adaptation.covariance = (!activity.is_usual())
            .then(|| field.covariance(activity.applied_to(prior, patch.width)) as _);
    }
}
