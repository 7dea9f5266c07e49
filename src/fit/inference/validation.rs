//! Cross-validation of any estimator, and the comparison of two on the same rows.

use crate::error::{Result, ensure, fail};
use crate::fit::data::check_length;
use crate::fit::estimators::auto::auto;
use crate::fit::estimators::local_linear::local_linear;
use crate::fit::estimators::parametric::{self, MapFamily};
use crate::fit::estimators::penalized::penalized;
use crate::fit::estimators::regions::by_region;
use crate::fit::estimators::tuning::tuned;
use crate::fit::model::score::squares;
use crate::fit::{Array, Data, Folds, Model, ModelKind, Options, Value};
use crate::memory;
use crate::warp::Penalty;

/// The mean of some held-out losses, or of their differences from others.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The mean over the rows.
    pub mean: f64,
    /// Its standard error, with the rows as independent units. It is NaN for a single row.
    pub standard_error: f64,
}

impl Model {
    /// The held-out loss of each row of any data, or NaN if the row is never held out.
    ///
    /// For each fold, this model's estimator is fitted to the other rows. What it was given is kept,
    /// and what it chose is chosen again. A loss is `|y - prediction|²` times the row's weight over the
    /// mean weight; with stated errors, it is the row's chi-square.
    pub fn cross_validate(&self, data: &Data, folds: Folds, options: &Options) -> Result<Vec<f64>> {
        let (labels, count) = folds.assign(data, &options.execution.team())?;
        let mut losses = memory::filled(f64::NAN, data.used())?;
        for fold in 0..count {
            let share = |step: usize| (fold + step) as f64 / count as f64;
            let execution = options.execution.part(share(0), share(1));
            let held = memory::indices(data.used(), |pair| labels[pair] == Some(fold))?;
            let model = self
                .fit_again(&data.without(&held)?, Options { execution, ..options.clone() })
                .map_err(|error| error.within(format_args!("fold {} of {count}", fold + 1)))?;
            let (rows, after) =
                (data.select_scaled(&held, 1.0)?, options.execution.part(share(1), share(1)));
            for (pair, square) in held.into_iter().zip(squares(&model, &rows, &after.team())?) {
                losses[pair] = square / data.stated_variance().unwrap_or(1.0);
            }
        }
        data.by_row(losses, f64::NAN)
    }

    fn fit_again(&self, data: &Data, mut options: Options) -> Result<Self> {
        if let Some(parts) = self.piecewise() {
            let again =
                |data: &Data, options: &Options| parts.maps[0].1.fit_again(data, options.clone());
            return by_region(data, &parts.boundaries, &options, &again);
        }
        let report = &self.report;
        options.resistant = report.value(Value::RowsDoubted).is_some();
        options.reflection = report.value(Value::Reflected).is_some();
        let penalty =
            report.value(Value::Penalty).and_then(|code| Penalty::from_repr(code as usize));
        options.penalty = penalty.unwrap_or_default();
        let given = Vec::from_iter(report.value(Value::SecondOrderLambda));
        options.set_second_order(&distinct(
            report.array(Array::TuningSecondOrder).unwrap_or(&given),
        )?)?;
        if let Some(family) = MapFamily::of(report) {
            return parametric::fit(data, family, &options);
        }
        let given = report.value(Value::Lambda).zip(report.value(Value::Degree));
        let tried = report.array(Array::TuningLambda).zip(report.array(Array::TuningDegree));
        match (report.kind(), tried, given) {
            (ModelKind::Auto, ..) => auto(data, &options),
            (ModelKind::LocalLinear, ..) => {
                let was_given = report.value(Value::ValidationError).is_none();
                local_linear(data, report.value(Value::Bandwidth).filter(|_| was_given), &options)
            }
            (_, Some((lambdas, degrees)), _) => {
                let degrees: Vec<u32> = distinct(degrees)?.iter().map(|&d| d as u32).collect();
                let folds = Folds::Random { count: data.used().clamp(2, 5), seed: 0 };
                tuned(data, &distinct(lambdas)?, &degrees, folds, &options)
            }
            (_, None, Some((lambda, degree))) => penalized(data, lambda, degree as u32, &options),
            _ => {
                fail!(Unavailable, "the model was fitted to no data, so it cannot be fitted again")
            }
        }
    }
}

fn distinct(numbers: &[f64]) -> Result<Vec<f64>> {
    let mut numbers = memory::copy(numbers)?;
    numbers.sort_unstable_by(f64::total_cmp);
    numbers.dedup();
    Ok(numbers)
}

/// The mean of some losses less those of a baseline, row by row; or, with no baseline, their own mean.
/// Rows with a NaN are passed over.
pub fn compare_losses(losses: &[f64], baseline: Option<&[f64]>) -> Result<Comparison> {
    let rows = memory::collect((0..losses.len()).map(|row| row as f64))?;
    compare_grouped_losses(losses, baseline, &rows)
}

/// The same for rows whose errors may be alike within groups, such as stations. Only the groups are taken
/// to be independent (Liang and Zeger, 1986).
pub fn compare_grouped_losses(
    losses: &[f64],
    baseline: Option<&[f64]>,
    groups: &[f64],
) -> Result<Comparison> {
    check_length("groups", groups.len(), losses.len())?;
    baseline.map(|baseline| check_length("baseline", baseline.len(), losses.len())).transpose()?;
    let pairs = || (0..losses.len()).map(|row| (losses[row], baseline.map_or(0.0, |b| b[row])));
    if let Some(row) = pairs().position(|(a, b)| a.is_infinite() || b.is_infinite()) {
        fail!(InvalidData, "row {} (counting from 1): the loss is infinite", row + 1);
    }
    if let Some(row) = groups.iter().position(|group| group.is_infinite()) {
        fail!(InvalidData, "row {} (counting from 1): the group is infinite", row + 1);
    }
    let rows = groups.iter().zip(pairs()).map(|(&group, (a, b))| (group + 0.0, a - b));
    let known = rows.filter(|(group, difference)| !group.is_nan() && !difference.is_nan());
    let mut rows = memory::collect_up_to(losses.len(), known)?;
    ensure!(!rows.is_empty(), InvalidData, "there is no row without a NaN to compare");
    let count = rows.len() as f64;
    let mean = rows.iter().map(|row| row.1).sum::<f64>() / count;
    rows.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let groups = || rows.chunk_by(|a, b| a.0 == b.0);
    let departures = groups().map(|group| group.iter().map(|row| row.1 - mean).sum::<f64>());
    let (squares, groups) = (departures.map(|sum| sum * sum).sum::<f64>(), groups().count() as f64);
    let standard_error =
        if groups > 1.0 { (squares * groups / (groups - 1.0)).sqrt() / count } else { f64::NAN };
    Ok(Comparison { mean, standard_error })
}
