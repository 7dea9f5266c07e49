//! The lengths of the multiscale prior, and a first guess at each setting that the caller left free.

use std::f64::consts::SQRT_2;

use nalgebra::DVector;

use crate::analysis::input::extent::Extent;
use crate::analysis::input::location::Dimensions;
use crate::analysis::settings::{Options, Setting};
use crate::analysis::tuning::Hyperparameters;
use crate::error::{Result, ensure};
use crate::flow::Part;

/// The longest scale. A longer one would add little that a rigid rotation and this one do not.
const LONGEST: f64 = 1.5;

/// With a background. It is 2400 km on the Earth, and leaves nothing on the far side.
const LONGEST_INCREMENT: f64 = LONGEST / 4.0;

/// Six centimetres on the Earth. Chords much shorter than this are mostly rounding.
const SHORTEST: f64 = 1e-8;

/// No scale is this many times shorter than the spacing, as it could not be told from noise.
const FINER: f64 = 3.0;

/// Fewer scales cannot follow a spectrum, and more span a wider range than any network does.
const SCALES: std::ops::RangeInclusive<usize> = 4..=16;

/// In Kolmogorov's turbulence, the variance of an eddy and its lifetime both go as the 2/3 power of
/// its length. The guesses are flatter, so that they suit noise too.
const VARIANCE_POWER: f64 = 0.4;
const SCALE_POWER: f64 = 0.3;

/// With radials alone, the two parts are taken to have variances within a factor of about two.
const LIKENESS: f64 = 2.0;

/// What a first guess is made from.
pub(in crate::analysis) struct Summary<'a> {
    pub extent: &'a Extent,
    pub dimensions: Dimensions,
    pub spacing: f64,
    /// A robust variance of a component, after any rotation is taken out.
    pub variance: f64,
    /// The standard deviations of the level and the time.
    pub deviations: [f64; 2],
    pub sets: usize,
    pub radius: f64,
    pub only_radials: bool,
}

impl Summary<'_> {
    /// Lengths that halve from about the extent of the data to below their closest usual spacing.
    /// They are always from one list, so that two analyses can be compared.
    fn lengths(&self) -> Vec<f64> {
        let longest = if self.dimensions.background { LONGEST_INCREMENT } else { LONGEST };
        let diameter =
            if self.extent.diameter > 0.0 { self.extent.diameter } else { longest / 4.0 };
        let halving = std::iter::successors(Some(longest), |length| Some(length / 2.0));
        let lengths =
            halving.skip_while(|&length| length > (SQRT_2 * diameter).max(8.0 * SHORTEST));
        let finest =
            if self.spacing > 0.0 { (self.spacing / FINER).max(SHORTEST) } else { longest };
        let wanted =
            lengths.enumerate().take_while(|&(j, length)| j < *SCALES.start() || length > finest);
        wanted.take(*SCALES.end()).map(|(_, length)| length).collect()
    }

    pub fn parameters(&self, options: &Options) -> Result<Hyperparameters> {
        let given = |setting| options.settings.get(setting);
        let lengths = match given(Setting::Length) {
            Some(lengths) => lengths.iter().map(|length| length / self.radius).collect(),
            None => self.lengths(),
        };
        let (scales, middle) = (lengths.len(), (lengths[0] * lengths[lengths.len() - 1]).sqrt());
        let (mut guesses, mut free) = (Vec::new(), Vec::new());
        for (curve, setting) in Setting::curves(self.dimensions.vertical).into_iter().enumerate() {
            let (size, power, absent) = match curve {
                0 | 1 => {
                    let other = [Part::Divergent, Part::Rotational][curve];
                    (
                        self.variance / (2 * scales) as f64,
                        VARIANCE_POWER,
                        (options.part == other).then_some(0.0),
                    )
                }
                _ => {
                    let deviation = self.deviations[curve - 2];
                    let known = self.dimensions.coordinates()[curve - 2]
                        && (deviation > 0.0 || given(setting).is_some());
                    (deviation, SCALE_POWER, (!known).then_some(f64::INFINITY))
                }
            };
            if let Some(value) = absent {
                guesses.extend(std::iter::repeat_n(value, scales));
            } else if let Some(values) = given(setting) {
                guesses.extend(values);
            } else {
                free.extend(guesses.len()..guesses.len() + scales);
                guesses.extend(lengths.iter().map(|length| size * (length / middle).powf(power)));
            }
        }
        ensure!(
            guesses[..2 * scales].iter().sum::<f64>() >= 1e-100,
            InvalidArgument,
            "every variance in the settings is 0 for the part of the wind that is analysed"
        );
        for set in 0..self.sets {
            let noise = given(Setting::Noise).and_then(|noise| noise.get(set));
            free.extend(noise.is_none().then_some(guesses.len()));
            guesses.push(noise.map_or(self.variance / 10.0, |deviation| deviation * deviation));
        }
        // Beams that do not cross cannot tell an eddy that they miss from no eddy.
        let likeness = if self.only_radials { LIKENESS } else { 0.0 };
        Ok(Hyperparameters { lengths, guesses, shifts: DVector::zeros(free.len()), free, likeness })
    }
}
