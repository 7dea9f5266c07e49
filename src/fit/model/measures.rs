//! How a fit measures itself for its report: its errors, its likelihood, its spectrum and its roughness.

use std::f64::consts::PI;

use super::report::{Array, BASE_PARAMETERS, PRIOR_PARAMETERS, Report, Value, Warning};
use crate::error::Result;
use crate::fit::Data;
use crate::fit::choices::ROUNDING;
use crate::harmonics::{Field, ModeSpectrum};
use crate::parallel::Team;
use crate::simulate::VonMisesFisher;
use crate::warp::{Penalty, Roughness, Warp};

/// The squares of the chords of 30° and 10°. Noise may explain the smaller miss, unless the warp has
/// been contorted to reach it.
const POOR_FIT: f64 = 0.267_949_192_431_122_7;
const POOR_CONTORTED_FIT: f64 = 0.030_384_493_975_583_88;

impl Report {
    /// Records the concentration and the likelihood of residuals with this mean square.
    fn record_likelihood(&mut self, data: &Data, error: f64) {
        let noise_error = if error < ROUNDING { 0.0 } else { error };
        let (noise, log_likelihood) = match &data.weights {
            Some(weights) if !data.has_equal_weights() => {
                let noise = VonMisesFisher::from_weighted_error(noise_error, weights);
                (noise, noise.weighted_log_likelihood(noise_error, weights))
            }
            _ => {
                let noise = VonMisesFisher::from_mean_squared_error(noise_error);
                (noise, data.used() as f64 * noise.log_density_at(noise_error))
            }
        };
        self.set(Value::Concentration, noise.concentration());
        self.set(Value::LogLikelihood, log_likelihood);
    }

    /// Judges an automatic model by its mean squared leave-one-out error, once all else is recorded.
    ///
    /// Its own residuals may be as small as it likes, so their κ and their likelihood mean nothing. A
    /// likelihood of held-out residuals estimates what AIC does (Stone, 1977), and has paid for the field
    /// already. What is left to charge for is what was estimated on all the rows.
    pub(crate) fn judge_held_out(&mut self, data: &Data, error: f64) {
        let stated = self.value(Value::ChiSquare).zip(self.value(Value::LogLikelihood));
        self.record_likelihood(data, error);
        if let Some((chi_square, own)) = stated {
            let training = self.value(Value::TrainingError).unwrap_or(error).max(ROUNDING);
            self.set(
                Value::LogLikelihood,
                own - chi_square / 2.0 * (error / training - 1.0).max(0.0),
            );
        }
        self.set(
            Value::LikelihoodParameters,
            BASE_PARAMETERS + PRIOR_PARAMETERS + f64::from(stated.is_none()),
        );
        self.validate(error);
    }

    /// Records what follows from the data and the mean squared error on it.
    pub(crate) fn describe(&mut self, data: &Data, error: f64) {
        self.record_likelihood(data, error);
        self.set(Value::TrainingError, error);
        self.set(Value::RowsUsed, data.used() as f64);
        self.set(Value::RowsLeftOut, (data.rows() - data.used()) as f64);
        if let Some(travel) = data.travel() {
            self.set(Value::Duration, travel.duration());
            self.set(Value::Radius, travel.radius());
            let code = travel.ellipsoid() as u8;
            self.values.extend((code > 0).then_some((Value::Ellipsoid, f64::from(code))));
        }
        self.warn_if(error > POOR_FIT, Warning::PoorFit);
    }

    pub(crate) fn record_reflection(&mut self, reflects: bool) {
        self.values.extend(reflects.then_some((Value::Reflected, 1.0)));
    }

    /// Records the degree and the spectrum of an automatic model's field.
    pub(crate) fn describe_field(&mut self, field: &Field) {
        self.set(Value::Degree, field.degree() as f64);
        let squares = field.coefficients().iter().map(|c| c * c / (4.0 * PI));
        let power = ModeSpectrum::gather(field.degree(), squares);
        for (key, class) in [(Array::DivergentPower, 0), (Array::RotationalPower, 1)] {
            self.arrays.insert(key, power.0.iter().map(|classes| classes[class]).collect());
        }
    }

    /// Records the error on held-out rows, which shows a poor fit that the training error hides.
    pub(crate) fn validate(&mut self, error: f64) {
        self.set(Value::ValidationError, error);
        self.warn_if(error > POOR_FIT, Warning::PoorFit);
    }

    /// Records a warp's roughness, and warns if it is extremely distorted. Gives the roughness.
    /// It follows [`Self::describe`], where there are data.
    pub(crate) fn measure(&mut self, warp: &Warp, penalty: Penalty, team: &Team) -> Result<f64> {
        // When two grids agree this well, the finer has about five digits.
        let roughness = warp.settled_roughness(1e-4, penalty, team)?;
        self.record_roughness(roughness);
        Ok(roughness.value)
    }

    pub(crate) fn record_roughness(&mut self, Roughness { value, worst_stretch, .. }: Roughness) {
        self.set(Value::Roughness, value);
        let (distorted, error) = (worst_stretch > 10.0, self.value(Value::TrainingError));
        self.warn_if(distorted, Warning::Distorted);
        self.warn_if(distorted && error.unwrap_or(0.0) > POOR_CONTORTED_FIT, Warning::PoorFit);
    }
}
