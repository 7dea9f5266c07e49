//! Recognising the data that a model was fitted to.

use crate::error::{Error, Result, Status};
use crate::fit::model::score::{squared_error, squares};
use crate::fit::outliers::screened::Screened;
use crate::fit::{Array, Data, Model, Value};
use crate::parallel::Team;

impl Model {
    /// The data, divided as the fit divided them. They must give the errors that it reported.
    pub(super) fn sample<'a>(&self, data: &'a Data, team: &Team) -> Result<Screened<'a>> {
        let doubted = self.report.array(Array::DoubtedRows).unwrap_or_default();
        let sample = Screened::new(data, data.pairs_of(doubted)?.ok_or_else(other_data)?)?;
        let (kept, count) = (sample.kept(), sample.kept().used() as f64);
        // Another machine rounds each residual in its own way.
        let agrees = |key: Value, factor: f64, error: f64| {
            let reported = self.report.value(key).map_or(f64::NAN, |value| value * factor).sqrt();
            (reported - error.sqrt()).abs() <= 1e-6 * reported + 1e-14
        };
        let has_same_errors = match kept.stated_variance() {
            Some(variance) => {
                let sum = squares(self, kept, team)?.iter().sum::<f64>();
                agrees(Value::ChiSquare, variance / count, sum / count)
            }
            None => self.report.value(Value::ChiSquare).is_none(),
        };
        let is_same = has_same_errors
            && self.report.value(Value::RowsUsed) == Some(count)
            && self.automatic().map_or(true, |automatic| automatic.was_fitted_to(kept))
            && agrees(Value::TrainingError, 1.0, squared_error(self, kept, team)?);
        is_same.then_some(sample).ok_or_else(other_data)
    }
}

fn other_data() -> Error {
    Error::new(
        Status::InvalidArgument,
        "this needs the data, with the weights and the stated errors, that the model was fitted to",
    )
}
