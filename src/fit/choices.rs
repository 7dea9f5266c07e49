//! The settings that the automatic estimator chooses, and that a caller may fix.

use strum::{FromRepr, VariantArray};

use crate::error::{Result, ensure};
use crate::limits::MAX_DEGREE;
use crate::sphere::Travel;

/// The strongest zoom. At degree 32 it resolves about a kilometre on the Earth.
pub(super) const MAX_ZOOM: f64 = 500.0;

/// Squared errors this small are the rounding of unit vectors, and the fit is perfect. That rounding is
/// no random noise: a rotation's matrix is itself rounded, which deforms the sphere smoothly.
pub(crate) const ROUNDING: f64 = 1e-30;

/// The settings of the automatic estimator's harmonic field. Fixing one asks for such a field. A model
/// that follows an analysis has those of the harmonic field that it was compared with.
///
/// A coefficient of degree k > 1 has a prior variance proportional to
/// (offset + k (k + 1))^-smoothness. The five scales are ratios: the prior mean square displacement
/// of one part of the field, over the variance of the noise. A scale of 0 turns its part off,
/// and one above 1e12 over the number of rows is lowered to that, for the sake of rounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, FromRepr, VariantArray)]
#[repr(C)]
#[non_exhaustive]
pub enum Choice {
    /// The degree of the field, a whole number from 1 to 64.
    Degree = 0,
    /// How much the region of the data is magnified, from 1 (no zoom) to 500.
    Zoom = 1,
    /// The longitude of the zoom's centre.
    ZoomLongitude = 2,
    /// The latitude of the zoom's centre.
    ZoomLatitude = 3,
    /// How fast the prior falls with the degree, from 0 to 20.
    Smoothness = 4,
    /// The k (k + 1) below which the prior is flat, from 0 to 1e6.
    Offset = 5,
    /// The scale of the divergent fields of degree 2 and above, from 0 to 1e12.
    DivergentScale = 6,
    /// The scale of the rotational fields of degree 2 and above, from 0 to 1e12.
    RotationalScale = 7,
    /// The scale of the fields of degree 1, which make the Mobius maps, from 0 to 1e12.
    MobiusScale = 8,
    /// The scale of a further flow along the circles of latitude, from 0 to 1e12. It singles out
    /// the z axis: fix it at 0 for a fit that treats all directions alike.
    ZonalScale = 9,
    /// The standard deviation, in radians, of each component of an observation of average weight,
    /// from 1e-18 to 10. An estimate is raised if it rests on few pairs, or if the leave-one-out
    /// residuals have heavy tails.
    Noise = 10,
    /// 1 if the flow follows the best Mobius map, or 0 if it follows the best rotation. The first
    /// suits data that are strongly stretched towards one side of the sphere.
    MobiusBase = 11,
    /// The duration over the radius at which the noise is stated, without its sign, or 0 for plain
    /// pairs. A fit to velocities with another such ratio scales the noise to match. Fixing the noise
    /// frees this choice, so fix it afterwards.
    TravelRate = 12,
    /// The scale of the overtones, from 0 to 1e12. They are the finer terms that come with a large
    /// deformation of low degree. With any, the other scales reach only to half the field's degree.
    OvertoneScale = 13,
}

/// A value for some or all of the settings. The default leaves them all free.
#[derive(Clone, Copy, Debug)]
pub struct Choices {
    // NaN is free. With `Option`, the optimiser takes logarithms of the unset payloads ahead of
    // time, which is harmless but makes valgrind complain to our users.
    values: [f64; Choice::VARIANTS.len()],
    /// They come, unchanged, from a model that follows an analysis. So may the fit that reuses them.
    pub(super) analysed: bool,
    /// The variance that the data state, during a fit that takes it at face value; or else 0.
    least_noise: f64,
}

/// What is known of the variance of the noise, in real radians.
#[derive(Clone, Copy)]
pub(super) enum NoiseLevel {
    Fixed(f64),
    /// It is estimated, but is no less than this: the stated variance, or 0.
    AtLeast(f64),
}

impl NoiseLevel {
    /// The variance that is taken, given the one that the residuals suggest.
    pub fn given(self, estimate: f64) -> f64 {
        match self {
            Self::Fixed(variance) => variance,
            Self::AtLeast(least) => estimate.max(least).max(ROUNDING),
        }
    }
}

impl Default for Choices {
    fn default() -> Self {
        Self { values: [f64::NAN; Choice::VARIANTS.len()], analysed: false, least_noise: 0.0 }
    }
}

impl PartialEq for Choices {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Choices {
    /// The value of a setting, unless it is free.
    pub fn get(&self, choice: Choice) -> Option<f64> {
        Some(self.values[choice as usize]).filter(|value| !value.is_nan())
    }

    /// Fixes a setting, or frees it with `None`.
    pub fn set(&mut self, choice: Choice, value: Option<f64>) -> Result<()> {
        let (name, lowest, highest) = choice.range();
        let number = value.unwrap_or(lowest);
        let whole = matches!(choice, Choice::Degree | Choice::MobiusBase);
        ensure!(
            (lowest..=highest).contains(&number) && (!whole || number.fract() == 0.0),
            InvalidArgument,
            "the {name} is {number:?}; it must be {}from {lowest:?} to {highest:?}",
            if whole { "a whole number " } else { "" }
        );
        self.values[choice as usize] = value.unwrap_or(f64::NAN);
        self.analysed &= value.is_none();
        if choice == Choice::Noise {
            self.values[Choice::TravelRate as usize] = f64::NAN;
        }
        Ok(())
    }

    /// The settings that have a value.
    pub fn iter(&self) -> impl Iterator<Item = (Choice, f64)> {
        Choice::VARIANTS.iter().filter_map(|&choice| Some((choice, self.get(choice)?)))
    }

    /// Whether nothing here asks for the harmonic estimator.
    pub(super) fn leave_estimator_open(&self) -> bool {
        self.analysed || self.iter().all(|(choice, _)| choice == Choice::TravelRate)
    }

    /// The same settings, with the noise restated for data that travel so.
    pub(super) fn for_travel(mut self, travel: Option<Travel>) -> Self {
        let rate = travel.map_or(0.0, |travel| (travel.duration() / travel.radius()).abs());
        let stated = self.get(Choice::Noise).zip(self.get(Choice::TravelRate));
        if let Some((noise, stated_rate)) = stated.filter(|&(_, then)| then > 0.0 && rate > 0.0) {
            self.record(Choice::Noise, noise * (rate / stated_rate));
        }
        self.record(Choice::TravelRate, rate);
        self
    }

    pub(super) fn with_least_noise(self, least_noise: f64) -> Self {
        Self { least_noise, ..self }
    }

    pub(super) fn noise(&self) -> NoiseLevel {
        self.noise_variance().map_or(NoiseLevel::AtLeast(self.least_noise), NoiseLevel::Fixed)
    }

    pub(super) fn noise_variance(&self) -> Option<f64> {
        self.get(Choice::Noise).map(|deviation| deviation * deviation)
    }

    /// Records what a fit chose, kept within the range that a caller could give back.
    pub(super) fn record(&mut self, choice: Choice, value: f64) {
        let (_, lowest, highest) = choice.range();
        self.values[choice as usize] = value.clamp(lowest, highest);
    }
}

impl Choice {
    fn range(self) -> (&'static str, f64, f64) {
        match self {
            Self::Degree => ("degree", 1.0, f64::from(MAX_DEGREE)),
            Self::Zoom => ("zoom", 1.0, MAX_ZOOM),
            Self::ZoomLongitude => ("longitude of the zoom", -720.0, 720.0),
            Self::ZoomLatitude => ("latitude of the zoom", -90.0, 90.0),
            Self::Smoothness => ("smoothness", 0.0, 20.0),
            Self::Offset => ("offset", 0.0, 1e6),
            Self::DivergentScale => ("divergent scale", 0.0, 1e12),
            Self::RotationalScale => ("rotational scale", 0.0, 1e12),
            Self::MobiusScale => ("Mobius scale", 0.0, 1e12),
            Self::ZonalScale => ("zonal scale", 0.0, 1e12),
            Self::OvertoneScale => ("overtone scale", 0.0, 1e12),
            Self::Noise => ("noise", 1e-18, 10.0),
            Self::MobiusBase => ("Mobius base", 0.0, 1.0),
            Self::TravelRate => ("travel rate", 0.0, f64::MAX),
        }
    }
}
