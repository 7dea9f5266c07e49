//! The prior variances of the coefficients, as a function of seven parameters.
//!
//! Variances are in units of the noise variance, which the marginal likelihood then gives in
//! closed form. The spectrum is that of a Matérn field on the sphere (Lindgren, Rue and Lindström,
//! 2011).
//!
//! A large deformation has a low degree in one parametrisation only. The flow along a field V and the
//! step along it differ by about ∇V V / 2, which has twice the degree. So a spectrum that ends early is
//! followed by weak *overtones*. Without them, those terms are counted as noise and are missing from
//! the regions of the mean.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector, SVector};

use crate::fit::choices::{Choice, Choices};
use crate::fit::estimators::chart::Chart;
use crate::harmonics::ModeSpectrum;
use crate::numerics::cholesky::add_scaled;
use crate::numerics::newton::Quadratic;

/// The number of parameters.
pub(super) const COUNT: usize = 7;

pub(super) type PriorParameters = SVector<f64, COUNT>;

/// The choices behind the parameters. All but the smoothness are searched as logarithms.
const PARAMETERS: [Choice; COUNT] = [
    Choice::DivergentScale,
    Choice::RotationalScale,
    Choice::ZonalScale,
    Choice::OvertoneScale,
    Choice::MobiusScale,
    Choice::Offset,
    Choice::Smoothness,
];
const DIVERGENT: usize = 0;
const ROTATIONAL: usize = 1;
const ZONAL: usize = 2;
const OVERTONE: usize = 3;
const MOBIUS: usize = 4;
const OFFSET: usize = 5;
const SMOOTHNESS: usize = 6;

/// The variances of the overtones fall as this power of k(k + 1), as those of a twist do.
const OVERTONE_SMOOTHNESS: f64 = 1.5;

/// Their mean square is expected to be this share of that of V times that of ∇V.
const OVERTONE_RATIO: f64 = 0.2;

/// They are left out if their scale times the pairs, which bounds their effective parameters, is below this.
const LEAST_OVERTONES: f64 = 1.0;

/// The linear systems have a condition number of about the rows times the scales. This bound on
/// that product leaves them a few digits when the data have no noise at all.
const MAX_CONDITION: f64 = 1e12;

/// The variance that gives three fields a mean square of 1 between them.
const UNIT_DEGREE_ONE: f64 = 4.0 * PI / 3.0;

/// The prior on the logarithm of the ratio of signal to noise has tails that fall at this rate. Half of
/// it lies between ratios of 0.3 and 3, yet a ratio of 1e9 costs only 15 in log likelihood.
const STRENGTH_RATE: f64 = 0.75;

/// The log density of that prior, which is a hyperbolic secant.
pub(super) fn log_density_of_strength(log_strength: f64) -> f64 {
    (STRENGTH_RATE / PI / (STRENGTH_RATE * log_strength).cosh()).ln()
}

/// A spectrum, apart from its strength.
#[derive(Clone, Copy)]
pub(super) struct SpectralShape {
    pub smoothness: f64,
    pub offset: f64,
    /// The shares of the divergent fields, the rotational fields and degree 1.
    pub shares: [f64; 3],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SpectralPrior {
    parameters: PriorParameters,
    pub free: [bool; COUNT],
    /// The highest logarithm of a scale.
    ceiling: f64,
    allows_overtones: bool,
    /// The logarithm of the scale that is expected of the overtones, if it is free.
    expected_overtones: f64,
}

impl SpectralPrior {
    /// Where the search starts: as much signal as noise in each part, and a spectrum like a wind's.
    pub fn new(fixed: &Choices, rows: usize) -> Self {
        let ceiling = (MAX_CONDITION / rows as f64).ln();
        let mut parameters =
            PriorParameters::from([1.0, 1.0, 0.0, f64::NEG_INFINITY, 0.0, 3.0, 3.0]);
        for (index, choice) in PARAMETERS.into_iter().enumerate() {
            parameters[index] = match (index, fixed.get(choice)) {
                (_, None) => continue,
                (SMOOTHNESS, Some(value)) => value,
                (OFFSET, Some(value)) => value.ln(),
                (_, Some(value)) => value.ln().min(ceiling),
            };
        }
        let is_free = |choice| choice != Choice::OvertoneScale && fixed.get(choice).is_none();
        // Overtones have both parts, so a caller who has fixed either scale does not get them unasked.
        let allows_overtones = [DIVERGENT, ROTATIONAL, OVERTONE]
            .iter()
            .all(|&index| fixed.get(PARAMETERS[index]).is_none());
        let free = PARAMETERS.map(is_free);
        Self { parameters, free, ceiling, allows_overtones, expected_overtones: 0.0 }
    }

    /// The same, with free overtones, for a field of twice this degree. `None` if the caller's choices
    /// rule them out, or if so many pairs could not see those that a deformation of this size has.
    /// `noise` is in the units of the field.
    pub fn with_overtones(mut self, degree: usize, noise: f64, pairs: usize) -> Option<Self> {
        let variances = self.variances(degree);
        let moment = |power: i32| -> f64 {
            let term =
                |k: usize| variances.0[k - 1].map(|v| v * ((k * (k + 1)) as f64).powi(power));
            class_sums(degree, term).iter().sum()
        };
        let scale = OVERTONE_RATIO * moment(0) * moment(1) * noise;
        self.expected_overtones = scale.ln().min(self.ceiling);
        (self.parameters[OVERTONE], self.free[OVERTONE]) = (self.expected_overtones, true);
        (self.allows_overtones && scale * pairs as f64 > LEAST_OVERTONES).then_some(self)
    }

    /// The same, with the zonal part turned off unless the caller fixed it.
    pub fn without_zonal(mut self) -> Self {
        if self.free[ZONAL] {
            (self.parameters[ZONAL], self.free[ZONAL]) = (f64::NEG_INFINITY, false);
        }
        self
    }

    /// The same, with a free zonal part as large as the rotational one.
    pub fn with_zonal(mut self) -> Self {
        (self.parameters[ZONAL], self.free[ZONAL]) = (self.parameters[ROTATIONAL].max(0.0), true);
        self
    }

    /// The same, with this scale for degree 1 unless the caller fixed it.
    pub fn with_mobius(mut self, scale: f64) -> Self {
        if self.free[MOBIUS] {
            (self.parameters[MOBIUS], self.free[MOBIUS]) = (scale.ln().min(self.ceiling), false);
        }
        self
    }

    /// The same, with room in degree 1 for what a base that was fitted to so many pairs has missed.
    /// Small blocks cannot see that, as their other degrees stand in for it.
    pub fn with_room_for_base(self, pairs: usize) -> Self {
        self.with_mobius(self.parameters[MOBIUS].exp().max(self.signal() / pairs as f64))
    }

    /// The same, with the logarithms of the free scales raised by the first five amounts.
    pub fn with_scales_raised(self, amounts: PriorParameters) -> Self {
        self.moved(PriorParameters::from_fn(
            |index, _| if index <= MOBIUS { amounts[index] } else { 0.0 },
        ))
    }

    /// Whether the free scales can make the field both vanish and not.
    pub fn spans_rigid_and_smooth(&self) -> bool {
        self.free[..=MOBIUS].contains(&true)
            && (0..=MOBIUS).all(|index| self.free[index] || self.parameters[index].is_infinite())
    }

    /// The same, held, with the free parameters taken from a shape.
    pub fn with_shape(
        mut self,
        SpectralShape { smoothness, offset, shares }: SpectralShape,
    ) -> Self {
        let [divergent, rotational, mobius] = shares.map(f64::ln);
        let off = f64::NEG_INFINITY;
        let shape = [divergent, rotational, off, off, mobius, offset.ln(), smoothness];
        (0..COUNT)
            .filter(|&index| self.free[index])
            .for_each(|index| self.parameters[index] = shape[index]);
        self.held()
    }

    /// The prior of a map that only turns.
    pub fn rigid(self) -> Self {
        self.times(0.0).held()
    }

    /// The mean of some priors that have weights: of their scales, and of their shapes by the signal
    /// that each brings. `None` if they bring none.
    pub fn mean(priors: impl Iterator<Item = (f64, Self)>) -> Option<Self> {
        let (mut sums, mut signal, mut last) = (PriorParameters::zeros(), 0.0, None);
        for (weight, prior) in priors.filter(|(weight, prior)| weight * prior.signal() > 0.0) {
            let term = |index: usize, _| match index {
                OFFSET | SMOOTHNESS => prior.parameters[index] * prior.signal(),
                _ => prior.parameters[index].exp(),
            };
            sums += PriorParameters::from_fn(term) * weight;
            (signal, last) = (signal + weight * prior.signal(), Some(prior));
        }
        let mean =
            |index: usize, _| if index > MOBIUS { sums[index] / signal } else { sums[index].ln() };
        last.map(|last| Self { parameters: PriorParameters::from_fn(mean), ..last })
    }

    /// The same, with no parameter free.
    pub fn held(self) -> Self {
        Self { free: [false; COUNT], ..self }
    }

    /// The same spectrum, with this many times the signal for the same noise.
    pub fn times(mut self, factor: f64) -> Self {
        for scale in &mut self.parameters.as_mut_slice()[..=MOBIUS] {
            *scale = (*scale + factor.ln()).min(self.ceiling);
        }
        self
    }

    /// The log density of a weak normal prior on the free parameters.
    ///
    /// A few scattered points cannot tell noise from a field whose spectrum is flat, and the
    /// likelihood alone may then take all the noise for signal. This breaks such ties in favour of
    /// a field that is differentiable, and is soon outweighed where the data do know better.
    pub fn belief(&self) -> Quadratic {
        let only = |index| DVector::from_fn(COUNT, |i, _| f64::from(i == index));
        // Each is a combination of the parameters, with its mean and its standard deviation.
        let beliefs = [
            (only(SMOOTHNESS), 3.0, 1.0),
            (only(OFFSET), 3.0, 1.5),
            (only(DIVERGENT) - only(ROTATIONAL), 0.0, 2.0),
            (only(OVERTONE), self.expected_overtones, 1.0),
        ];
        let (gradient, information) = (DVector::zeros(COUNT), DMatrix::zeros(COUNT, COUNT));
        let mut sum = Quadratic { value: 0.0, gradient, information };
        for (direction, mean, deviation) in beliefs {
            let involved = || (0..COUNT).filter(|&index| direction[index] != 0.0);
            if involved().all(|index| self.free[index]) {
                let z = (involved().map(|i| direction[i] * self.parameters[i]).sum::<f64>() - mean)
                    / deviation;
                sum.value -= z * z / 2.0;
                sum.gradient -= &direction * (z / deviation);
                sum.information += &direction * direction.transpose() / (deviation * deviation);
            }
        }
        sum
    }

    pub fn record(&self, choices: &mut Choices) {
        for (index, (choice, &value)) in PARAMETERS.into_iter().zip(&self.parameters).enumerate() {
            if choices.get(choice).is_none() || value == self.ceiling {
                choices.record(choice, if index == SMOOTHNESS { value } else { value.exp() });
            }
        }
    }

    /// The prior mean square displacement, over the noise variance.
    pub fn signal(&self) -> f64 {
        self.parameters.as_slice()[..=MOBIUS].iter().map(|scale| scale.exp()).sum()
    }

    /// Beyond these a parameter changes nothing that data could show: the spectrum is flat or a pure
    /// power up to degree 64, it ends at once, or a part is lost in the noise of a million pairs.
    fn bounds(&self, index: usize) -> (f64, f64) {
        match index {
            OFFSET => (-4.0, 9.0),
            SMOOTHNESS => (0.5, 16.0),
            _ => (-12.0, self.ceiling),
        }
    }

    /// Whether a parameter can move in the direction of this sign.
    pub fn can_move(&self, index: usize, direction: f64) -> bool {
        let ((lowest, highest), value) = (self.bounds(index), self.parameters[index]);
        self.free[index] && if direction > 0.0 { value < highest } else { value > lowest }
    }

    /// Moves the free parameters, as far as their bounds allow.
    pub fn moved(mut self, step: PriorParameters) -> Self {
        for index in (0..COUNT).filter(|&index| self.free[index]) {
            let (lowest, highest) = self.bounds(index);
            self.parameters[index] = (self.parameters[index] + step[index]).clamp(lowest, highest);
        }
        self
    }

    /// The variances of a field of this degree.
    pub fn variances(&self, degree: usize) -> ModeSpectrum {
        let mut variances = self.overtones(degree);
        let fundamental = self.fundamental(degree);
        add_scaled(variances.0.as_flattened_mut(), 1.0, fundamental.0.as_flattened());
        variances
    }

    /// The variances apart from the overtones. With overtones, they end at half the field's degree.
    fn fundamental(&self, degree: usize) -> ModeSpectrum {
        let degree =
            if self.parameters[OVERTONE].is_finite() { degree.div_ceil(2) } else { degree };
        let (offset, smoothness) = (self.parameters[OFFSET].exp(), self.parameters[SMOOTHNESS]);
        let shape = |k: usize| ((offset + (k * (k + 1)) as f64) / (offset + 6.0)).powf(-smoothness);
        let totals = class_sums(degree, |k| [shape(k); 3]);
        let scales = [0, 1, 2].map(|class| self.parameters[class].exp() / totals[class]);
        // The base is the best rotation of the data alone, and the field may call for another. So
        // rotations keep a variance of their own, which is about that of an estimate from one pair.
        let mobius = UNIT_DEGREE_ONE * self.parameters[MOBIUS].exp();
        let first = [mobius, mobius + UNIT_DEGREE_ONE, 0.0];
        ModeSpectrum(
            [first].into_iter().chain((2..=degree).map(|k| scales.map(|s| s * shape(k)))).collect(),
        )
    }

    fn overtones(&self, degree: usize) -> ModeSpectrum {
        let shape = |k: usize| ((k * (k + 1)) as f64).powf(-OVERTONE_SMOOTHNESS);
        let [total, ..] = class_sums(degree, |k| [shape(k); 3]);
        let scale = self.parameters[OVERTONE].exp() / (2.0 * total);
        let of =
            |k: usize| if k > 1 { [scale * shape(k), scale * shape(k), 0.0] } else { [0.0; 3] };
        ModeSpectrum((1..=degree).map(of).collect())
    }

    /// The variances without the part that is kept for rotations.
    pub fn deformation_variances(&self, degree: usize) -> ModeSpectrum {
        let mut variances = self.variances(degree);
        variances.0[0][ROTATIONAL] = variances.0[0][DIVERGENT];
        variances
    }

    /// Frees the base's own fields among some variances, so that they may be a radian long. The base
    /// came from the same data, and nothing else is known of it. `noise` is in the units of the field.
    pub fn with_unknown_base(
        &self,
        mut variances: ModeSpectrum,
        chart: &Chart,
        noise: f64,
    ) -> ModeSpectrum {
        let flat = UNIT_DEGREE_ONE * noise.recip().min(self.ceiling.exp());
        let [divergent, rotational, _] = &mut variances.0[0];
        *rotational = rotational.max(flat);
        if chart.has_mobius_base() {
            *divergent = divergent.max(flat);
        }
        variances
    }

    /// The derivatives of the variances with respect to each parameter.
    pub fn derivatives(&self, degree: usize) -> [ModeSpectrum; COUNT] {
        let fundamental = self.fundamental(degree);
        std::array::from_fn(|index| {
            let mut derivative = match index {
                OVERTONE => self.overtones(degree),
                _ => self.derivative(&fundamental, index),
            };
            derivative.0.resize(degree, [0.0; 3]);
            derivative
        })
    }

    /// The derivative of the fundamental variances with respect to one parameter.
    fn derivative(&self, variances: &ModeSpectrum, index: usize) -> ModeSpectrum {
        let (offset, smoothness) = (self.parameters[OFFSET].exp(), self.parameters[SMOOTHNESS]);
        let degree = variances.degree();
        // The derivative of the logarithm of the shape, before it is normalised.
        let tilt = |k: usize| {
            let base = offset + (k * (k + 1)) as f64;
            if index == OFFSET { -smoothness * offset / base } else { -base.ln() }
        };
        let totals = class_sums(degree, |k| variances.0[k - 1]);
        let tilts = class_sums(degree, |k| variances.0[k - 1].map(|variance| variance * tilt(k)));
        let of = |k: usize, class: usize| match (k, index) {
            (1, MOBIUS) if class != ZONAL => variances.0[0][0],
            (1, _) | (_, MOBIUS) => 0.0,
            (_, OFFSET | SMOOTHNESS) if totals[class] > 0.0 => {
                variances.0[k - 1][class] * (tilt(k) - tilts[class] / totals[class])
            }
            _ if class == index => variances.0[k - 1][class],
            _ => 0.0,
        };
        ModeSpectrum((1..=degree).map(|k| [0, 1, 2].map(|class| of(k, class))).collect())
    }
}

/// The mean square over the sphere of each class, from degree 2 up, for these variances.
fn class_sums(degree: usize, variances: impl Fn(usize) -> [f64; 3]) -> [f64; 3] {
    (2..=degree).fold([0.0; 3], |sums, k| {
        let (fields, variances) = ([2 * k + 1, 2 * k + 1, 1], variances(k));
        [0, 1, 2].map(|class| sums[class] + fields[class] as f64 * variances[class] / (4.0 * PI))
    })
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn derivatives_match_central_differences() {
        let plain = SpectralPrior::new(&Choices::default(), 100);
        let priors = [plain, plain.with_overtones(4, 0.1, 100).unwrap()];
        for (prior, index) in priors.iter().flat_map(|p| (0..COUNT).map(move |index| (p, index))) {
            let exact = &prior.derivatives(7)[index];
            let [up, down] =
                [1e-6, -1e-6].map(|h| prior.moved(PriorParameters::ith(index, h)).variances(7));
            for (i, exact) in exact.0.as_flattened().iter().enumerate() {
                let difference = (up.0.as_flattened()[i] - down.0.as_flattened()[i]) / 2e-6;
                assert_relative_eq!(*exact, difference, epsilon = 1e-8);
            }
        }
    }
}
