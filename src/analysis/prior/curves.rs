//! Where the settings that callers see hold each parameter of the prior.

use super::hyperparameters::Hyperparameters;
use super::multiscale::Curve;
use crate::analysis::input::location::{Dimensions, FIRST_COVARIATE, LEVEL, TIME, Vertical};
use crate::analysis::settings::{Setting, Settings};

/// Each curve that an analysis may have, with the setting that holds it.
pub(super) fn curves(dimensions: Dimensions) -> impl Iterator<Item = (Curve, Setting)> {
    let parts = dimensions.field.parts().iter().enumerate();
    let level = match dimensions.vertical {
        Vertical::Absent => None,
        Vertical::Pressure => Some((LEVEL, Setting::PressureScale)),
        Vertical::Height => Some((LEVEL, Setting::HeightScale)),
    };
    let ranges = (level.into_iter())
        .chain(dimensions.time.then_some((TIME, Setting::TimeScale)))
        .chain(dimensions.covariate_coordinates().map(|k| (k, Setting::CovariateScale)));
    (parts.map(|(part, &setting)| (Curve::Variance { part }, setting)))
        .chain(ranges.map(|(coordinate, setting)| (Curve::Range { coordinate }, setting)))
}

/// The values of a curve in some settings, if they have it.
pub(super) fn values_in(settings: &Settings, curve: Curve, setting: Setting) -> Option<&[f64]> {
    let earlier = match curve {
        Curve::Range { coordinate } => coordinate.saturating_sub(FIRST_COVARIATE),
        Curve::Variance { .. } => 0,
    };
    settings.get(setting)?.chunks(settings.get(Setting::Length)?.len()).nth(earlier)
}

/// The settings that describe some hyperparameters. Lengths that were given keep their bits.
pub(in crate::analysis) fn describe(
    values: &Hyperparameters,
    given: &Settings,
    dimensions: Dimensions,
    radius: f64,
) -> Settings {
    let (mut settings, Hyperparameters { scales, noise, .. }) = (Settings::default(), values);
    match given.get(Setting::Length) {
        Some(lengths) => settings.record(Setting::Length, lengths.iter().copied()),
        None => settings.record(Setting::Length, scales.iter().map(|scale| scale.length * radius)),
    }
    for (curve, setting) in curves(dimensions) {
        let values = scales.iter().copied().map(|mut scale| *scale.value(curve));
        let is_kept = |value: &f64| value.is_finite() || setting == Setting::CovariateScale;
        settings.record(setting, values.filter(is_kept));
    }
    settings.record(Setting::Noise, noise.iter().map(|noise| noise.of_report().sqrt()));
    if noise.iter().any(|noise| noise.bias > 0.0) {
        settings.record(Setting::StationBias, noise.iter().map(|noise| noise.bias.sqrt()));
    }
    settings
}
