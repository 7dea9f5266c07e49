//! The lengths of the prior, and a first guess at each setting that the caller left free.

use std::f64::consts::SQRT_2;

use super::curves::{curves, values_in};
use super::field::FieldKind;
use super::hyperparameters::Hyperparameters;
use super::hyperprior::NOISE_SHARE;
use super::multiscale::{Curve, Parameter, Scale};
use crate::analysis::input::Input;
use crate::analysis::input::location::FIRST_COVARIATE;
use crate::analysis::input::superobs::repeatability;
use crate::analysis::settings::{Options, Setting, Settings, UNLIMITED};
use crate::error::{Result, ensure};
use crate::flow::Part;
use crate::gp::likelihood::Unknown;
use crate::gp::process::Noise;

/// The longest scale. A longer one would add little that a rigid rotation and this one do not.
const LONGEST: f64 = 1.5;

/// With a background. It is 960 km on the Earth, so that an increment is gone within a few thousand.
const LONGEST_INCREMENT: f64 = LONGEST / 10.0;

/// A wide network can show a wider increment, up to this share of its diameter.
const INCREMENT_SHARE: f64 = 1.0 / 3.0;

/// Six centimetres on the Earth. Chords much shorter than this are mostly rounding.
const SHORTEST: f64 = 1e-8;

/// No scale is this many times shorter than the spacing, as it could not be told from noise.
const FINER: f64 = 3.0;

/// Fewer scales cannot follow a spectrum, and more span a wider range than any network does.
const SCALES: std::ops::RangeInclusive<usize> = 4..=16;

/// In Kolmogorov's turbulence, the variance of an eddy and its lifetime both go as the 2/3 power of
/// its length. The guesses are flatter, so that they suit noise too.
const VARIANCE_POWER: f64 = 0.4;
const RANGE_POWER: f64 = 0.3;

/// Repeats that differ by less than this share of the field's variance may be one report, rounded twice.
/// Those that differ by more show the size of the noise, and the part that they share is guessed from it.
const ROUNDING_SHARE: f64 = 0.005;

/// The first guess of the variance of a set's biases, over that of the field.
const BIAS_SHARE: f64 = 0.02;

/// Lengths that halve from about the extent of the data to below their closest usual spacing. They are
/// always from one list, so that two analyses can be compared.
/// They also span those of any earlier analysis, which had more to tell than a few new reports.
fn lengths(
    Input { dimensions, extent, network, radius, .. }: &Input,
    earlier: &Settings,
) -> Vec<f64> {
    let doublings = (INCREMENT_SHARE * extent.diameter / LONGEST_INCREMENT).log2().floor().max(0.0);
    let longest =
        if dimensions.background { LONGEST_INCREMENT * doublings.exp2() } else { LONGEST };
    let diameter = if extent.diameter > 0.0 { extent.diameter } else { longest / 4.0 };
    let mut widest = (SQRT_2 * diameter).max(8.0 * SHORTEST);
    let mut finest =
        if network.spacing > 0.0 { (network.spacing / FINER).max(SHORTEST) } else { longest };
    if let Some(lengths) = earlier.get(Setting::Length) {
        widest = widest.max(SQRT_2 * lengths[0] / radius);
        finest = finest.min(lengths[lengths.len() - 1] / radius / SQRT_2).max(SHORTEST);
    }
    let halving = std::iter::successors(Some(longest), |length| Some(length / 2.0));
    let lengths = halving.skip_while(|&length| length > widest);
    let wanted =
        lengths.enumerate().take_while(|&(j, length)| j < *SCALES.start() || length > finest);
    wanted.take(*SCALES.end()).map(|(_, length)| length).collect()
}

/// The given settings, and guesses at the others for a field of some variance about its trend. The
/// field depends on no covariate yet, unless that is given.
pub(in crate::analysis) fn first_guess(
    input: &Input,
    variance: f64,
    options: &Options,
) -> Result<Hyperparameters> {
    let (field, given) = (input.dimensions.field, &options.settings);
    let lengths = match given.get(Setting::Length) {
        Some(lengths) => lengths.iter().map(|length| length / input.radius).collect(),
        None => lengths(input, &options.start),
    };
    let scales = lengths.into_iter().map(Scale::empty).collect();
    let mut values = Hyperparameters::new(field, scales, vec![Noise::default(); input.sets]);
    // Beams that do not cross cannot tell an eddy that they miss from no eddy.
    values.has_like_parts =
        field == FieldKind::Wind && input.network.spots.iter().all(|spot| spot.components == 1);

    for (curve, setting) in curves(input.dimensions) {
        let is_ruled_out = matches!(
            (options.part, setting),
            (Part::Divergent, Setting::RotationalVariance)
                | (Part::Rotational, Setting::DivergentVariance)
        );
        match (curve, values_in(given, curve, setting)) {
            _ if is_ruled_out => {}
            (_, Some(fixed)) => {
                for (scale, &value) in values.scales.iter_mut().zip(fixed) {
                    let is_unused = setting == Setting::CovariateScale && value == UNLIMITED;
                    *scale.value(curve) = if is_unused { f64::INFINITY } else { value };
                }
            }
            (Curve::Variance { .. }, None) => {
                let share = variance / (field.parts().len() * values.scales.len()) as f64;
                release_curve(&mut values, curve, share);
            }
            (Curve::Range { coordinate }, None) => {
                let deviation = input.deviation_of(coordinate);
                if coordinate < FIRST_COVARIATE && deviation > 0.0 {
                    release_curve(&mut values, curve, deviation);
                }
            }
        }
    }
    ensure!(
        values.prior(0.0).variance() >= 1e-100,
        InvalidArgument,
        "every variance in the settings is 0 for the part of the field that is analysed"
    );

    let repeated = input.network.sets_with_series(input.sets)?;
    for (set, has_series) in repeated.into_iter().enumerate() {
        let fixed = |setting| Some(given.get(setting)?.get(set)?.powi(2));
        values.noise[set].bias = fixed(Setting::StationBias).unwrap_or(0.0);
        if let Some(noise) = fixed(Setting::Noise) {
            values.noise[set].independent = noise;
            continue;
        }
        let independent = repeatability(&input.network, set)?;
        let unmeasured = 1.0 / (1.0 + (independent / (ROUNDING_SHARE * variance)).powi(2));
        (values.noise[set].independent, values.unmeasured[set]) = (independent, unmeasured);
        values.release(
            Unknown::Noise { set },
            NOISE_SHARE * (unmeasured * variance).max(independent),
        );
        if has_series && fixed(Setting::StationBias).is_none() {
            values.release(Unknown::Bias { set }, BIAS_SHARE * variance);
        }
    }
    Ok(recall(values, input, options))
}

/// Starts each unknown from its value in an earlier analysis, at the nearest length that that had.
fn recall(mut values: Hyperparameters, input: &Input, options: &Options) -> Hyperparameters {
    /// No start is below this share of its guess, from where it could not climb back in a few steps.
    const LOWEST: f64 = 1e-3;

    let (start, lengths) = (&options.start, options.start.get(Setting::Length).unwrap_or_default());
    let nearest = |length: f64| {
        let gap = |j: &usize| (lengths[*j] / (length * input.radius)).ln().abs();
        (0..lengths.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)))
    };
    for (curve, setting) in curves(input.dimensions) {
        let Some(earlier) = values_in(start, curve, setting) else { continue };
        let is_range = matches!(curve, Curve::Range { .. });
        if is_range && earlier[0] < UNLIMITED && options.settings.get(setting).is_none() {
            release_curve(&mut values, curve, earlier[earlier.len() / 2]);
        }
        for scale in 0..values.scales.len() {
            let value = nearest(values.scales[scale].length).and_then(|j| earlier.get(j));
            values.earlier.extend(
                value.map(|&value| (Unknown::Covariance(Parameter { curve, scale }), value)),
            );
        }
    }
    for set in 0..input.sets {
        let variance = |setting| Some(start.get(setting)?.get(set)?.powi(2));
        let shared = variance(Setting::Noise).map(|noise| noise - values.noise[set].independent);
        values.earlier.extend(shared.map(|value| (Unknown::Noise { set }, value)));
        values
            .earlier
            .extend(variance(Setting::StationBias).map(|value| (Unknown::Bias { set }, value)));
    }
    let mut earlier = std::mem::take(&mut values.earlier);
    earlier.retain(|(unknown, _)| values.unknowns.contains(unknown));
    for (unknown, value) in &mut earlier {
        *value = value.max(LOWEST * *values.value(*unknown));
        *values.value(*unknown) = *value;
    }
    Hyperparameters { earlier, ..values }
}

/// Lets a curve be estimated, from a power of the length that has some value at the middle scale.
pub(in crate::analysis) fn release_curve(values: &mut Hyperparameters, curve: Curve, size: f64) {
    let lengths = Vec::from_iter(values.scales.iter().map(|scale| scale.length));
    let middle = (lengths[0] * lengths[lengths.len() - 1]).sqrt();
    let power = if let Curve::Range { .. } = curve { RANGE_POWER } else { VARIANCE_POWER };
    for (scale, length) in lengths.into_iter().enumerate() {
        let unknown = Unknown::Covariance(Parameter { curve, scale });
        values.release(unknown, size * (length / middle).powf(power));
    }
}
