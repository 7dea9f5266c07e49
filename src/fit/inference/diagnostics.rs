//! The influence of each row on a parametric or an automatic model.

use nalgebra::{Matrix2, Vector2};

use super::distributions::Distribution;
use super::influence::Influence;
use crate::error::Result;
use crate::fit::model::score::images;
use crate::fit::{Data, Model, Value, Variance, Warning};
use crate::memory;
use crate::numerics::cholesky::map_eigenvalues;
use crate::parallel::Execution;
use crate::sphere::{Covariance, Frame, Target};

impl Model {
    /// The diagnostics of each row of a parametric or an automatic model's own training data. They
    /// are NaN for a row of weight 0. A doubted row has no leverage, and the residual of a new row.
    /// The sandwich has no diagnostics of its own, and gives the rescaled ones.
    pub fn influences(
        &self,
        data: &Data,
        variance: Variance,
        execution: &Execution,
    ) -> Result<Vec<Influence>> {
        self.influences_by_row(data, variance, true, execution)
    }

    /// For each such row, its leave-one-out residual in the linearised fit, standardised: east and
    /// north are independent and standard normal if the model holds. It is NaN for a row that was left
    /// out, or is interpolated to within rounding.
    pub fn loo_residuals(
        &self,
        data: &Data,
        variance: Variance,
        execution: &Execution,
    ) -> Result<Vec<[f64; 2]>> {
        let influences = self.influences_by_row(data, variance, false, execution)?;
        memory::collect(influences.iter().map(|influence| influence.residual))
    }

    fn influences_by_row(
        &self,
        data: &Data,
        variance: Variance,
        with_leverage: bool,
        execution: &Execution,
    ) -> Result<Vec<Influence>> {
        if let Some(parts) = self.piecewise() {
            return parts.gather_rows(
                data,
                Influence::MISSING,
                execution,
                |model, data, execution| {
                    model.influences_by_row(data, variance, with_leverage, execution)
                },
            );
        }
        let team = execution.team();
        let estimate = self.automatic().is_err().then(|| self.estimate()).transpose()?;
        let influences =
            self.sample(data, &team)?.influences(|data, were_fitted| match estimate {
                Some(estimate) => estimate.influences(data, were_fitted, variance, &team),
                None if were_fitted => self.fitted_influences(data, with_leverage, execution),
                None => self.unseen_influences(data, &execution.part(1.0, 1.0)),
            })?;
        data.by_row(influences, Influence::MISSING)
    }

    /// The influences of the pairs of an automatic fit. Leverages cost a covariance each, and are 0
    /// unless asked for.
    pub(crate) fn fitted_influences(
        &self,
        data: &Data,
        with_leverage: bool,
        execution: &Execution,
    ) -> Result<Vec<Influence>> {
        let was_limited = self.report.warns(Warning::UnevenWeights);
        let limited = if was_limited { data.with_weights_limited()? } else { None };
        let data = limited.as_ref().unwrap_or(data);
        let middle = if with_leverage { 0.3 } else { 1.0 };
        let residuals =
            self.automatic()?.posterior.loo_residuals(data, &execution.part(0.0, middle))?;
        let hats = with_leverage.then(|| self.whitened(data, &execution.part(middle, 1.0)));
        let (hats, freedom) = (hats.transpose()?, self.report.value(Value::DegreesOfFreedom));
        memory::collect(residuals.into_iter().enumerate().map(|(pair, residual)| {
            // The calibrated covariance of an analysis may pass the noise.
            let hat = hats.as_ref().map_or(Matrix2::zeros(), |hats| hats[pair].1);
            let hat = map_eigenvalues(hat, |leverage| leverage.clamp(0.0, 1.0 - 1e-10));
            Influence::of_fitted(
                residual.into(),
                hat,
                freedom.unwrap_or(f64::NAN),
                Distribution::Normal,
            )
        }))
    }

    /// The influences of pairs that an automatic fit did not see.
    pub(crate) fn unseen_influences(
        &self,
        data: &Data,
        execution: &Execution,
    ) -> Result<Vec<Influence>> {
        let of = |(residual, spread)| Influence::of_unseen(residual, spread, Distribution::Normal);
        memory::collect(self.whitened(data, execution)?.into_iter().map(of))
    }

    /// Each pair's residual and the covariance of its prediction, in units of its noise.
    fn whitened(
        &self,
        data: &Data,
        execution: &Execution,
    ) -> Result<Vec<(Vector2<f64>, Matrix2<f64>)>> {
        let uncertainty = self.uncertainty(Variance::Model, &execution.part(0.0, 0.0))?;
        let starts = memory::collect(data.x.iter().map(|&x| Frame::from(x)))?;
        let of = |target, from: f64| {
            let mut out = memory::filled(Covariance::MISSING, starts.len())?;
            let part = execution.part(from, from + 0.5);
            uncertainty.covariances(&starts, None, target, &mut out, &part).map(|()| out)
        };
        let (means, totals) = (of(Target::Mean, 0.0)?, of(Target::Observation, 0.5)?);
        let images = images(self, &data.x, &execution.part(1.0, 1.0).team())?;
        memory::collect((0..data.used()).map(|pair| {
            let (frame, mean) = (Frame::from(images[pair]), means[pair].matrix());
            let noise = (totals[pair].matrix() - mean).trace() / 2.0;
            let whitening = data.whitening(pair, &frame) / noise.sqrt();
            let path = frame.point.log(data.y[pair]);
            let residual = path.map_or([std::f64::consts::PI, 0.0], |path| frame.components(path));
            (whitening * Vector2::from(residual), whitening * mean * whitening)
        }))
    }
}
