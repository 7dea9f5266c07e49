//! New responses from a fitted model.

use nalgebra::Vector2;

use crate::error::{Result, fail};
use crate::fit::model::score::images;
use crate::fit::{Choice, Data, Model, Value};
use crate::parallel::Execution;
use crate::simulate::{Random, VonMisesFisher};
use crate::sphere::{Frame, Point};

impl Model {
    /// A new response for each row of any data, about the prediction. The noise is the row's stated
    /// error; or else it is von Mises-Fisher, with the model's concentration times the row's weight
    /// over the mean weight. For an automatic model, that is the concentration of its estimated noise.
    /// A row of weight 0 gets a missing point. On an ellipsoid, the points are those of geodetic places.
    pub fn simulate(&self, data: &Data, seed: u64, execution: &Execution) -> Result<Vec<Point>> {
        if let Some(parts) = self.piecewise() {
            return parts.gather_rows(data, Point::MISSING, execution, |model, data, execution| {
                // No two regions share a first row, and so none share their noise.
                let first = data.source_rows().next().unwrap_or(0) as u64;
                model.simulate(data, seed ^ (first << 32), execution)
            });
        }
        let mut points = images(self, &data.x, &execution.team())?;
        let mut random = Random::for_purpose(seed, "simulate");
        for (pair, point) in points.iter_mut().enumerate() {
            *point = match (data.stated_variance(), self.noise_concentration()) {
                (Some(variance), _) => {
                    let frame = Frame::from(*point);
                    let root = data.whitening(pair, &frame).try_inverse().unwrap_or_default();
                    let noise = root * Vector2::new(random.normal(), random.normal());
                    point.exp(frame.axes * noise * variance.sqrt())
                }
                (None, Some(concentration)) => {
                    VonMisesFisher::new(concentration * data.weight(pair))?
                        .sample(*point, &mut random)
                }
                (None, None) => fail!(
                    Unavailable,
                    "the model was fitted to no data, so it has no noise; give data with stated errors"
                ),
            };
        }
        let ellipsoid = data.travel().map(|travel| travel.ellipsoid()).unwrap_or_default();
        points.iter_mut().for_each(|point| *point = ellipsoid.geodetic(*point));
        data.by_row(points, Point::MISSING)
    }

    /// An automatic fit may nearly interpolate, and its residuals are then far below the noise.
    fn noise_concentration(&self) -> Option<f64> {
        let deviation = match self.report.value(Value::Analysed) {
            // Its choices are a harmonic model's, which counts the finer detail as noise.
            Some(_) => self.report.value(Value::Sigma),
            None => self.choices().ok().and_then(|choices| choices.get(Choice::Noise)),
        };
        deviation.map(|deviation| deviation.powi(-2)).or(self.report.value(Value::Concentration))
    }
}
