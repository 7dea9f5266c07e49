//! The report of an analysis, from its leave-one-out residuals.

use nalgebra::Matrix2;
use strum::VariantArray;

use super::calibration::blindness;
use super::input::location::Vertical;
use super::quality::mixture::{Verdict, screen};
use super::report::{
    AnalysisArray as Array, AnalysisValue as Value, AnalysisWarning as Warning, Report, RowStatus,
};
use super::residuals::{FEW_STATIONS, Residuals};
use super::settings::{Options, Setting};
use crate::error::Result;
use crate::gp::residual::Residual;
use crate::memory;
use crate::numerics::statistics::Mean;
use crate::parallel::Team;

/// A ratio of deviations beyond this, either way, is worth a warning.
const MISMATCH: f64 = 2.0;

/// `scales` are those of the calibration.
pub(super) fn summarize(
    residuals: Residuals,
    scales: &[f64],
    is_estimated: bool,
    options: &Options,
    team: &Team,
) -> Result<Report> {
    let mut report = Report::default();
    describe_rows(residuals, residuals.input.rows, scales, &mut report)?;
    describe_sets(residuals, residuals.input.sets, &mut report);

    let scale = |index: usize| scales[residuals.network.readings[index].superob as usize];
    let mean = |term: &dyn Fn(Residual, f64) -> f64| {
        Mean::from_iter(
            residuals.kept().map(|index| term(residuals.station_residual(index), scale(index))),
        )
        .value()
    };
    let (square_error, square_speed) =
        (mean(&|residual, _| residual.length().powi(2)), residuals.mean_square());
    report.values.extend([
        (Value::Stations, residuals.network.stations as f64),
        (Value::Radius, residuals.input.radius),
        (Value::LooError, mean(&|residual, _| residual.length())),
        (Value::LooRmsError, square_error.sqrt()),
        (Value::LooCoverage, mean(&|residual, scale| f64::from(residual.is_covered(scale)))),
        (Value::RmsSpeed, square_speed.sqrt()),
        (Value::GrossErrorRate, Mean::from_iter(residuals.probabilities.iter().copied()).value()),
    ]);
    let [levels, times] = residuals.input.extent.ranges;
    let [has_level, has_time] = residuals.input.dimensions.coordinates();
    if has_level {
        let has_pressure = residuals.input.dimensions.vertical == Vertical::Pressure;
        let levels = if has_pressure { levels.map(f64::exp) } else { levels };
        report.values.insert(Value::HasPressure, has_pressure.into());
        report.values.extend([Value::LowestLevel, Value::HighestLevel].into_iter().zip(levels));
    }
    report.values.insert(Value::HasBackground, residuals.input.dimensions.background.into());
    report
        .values
        .extend([Value::FirstTime, Value::LastTime].into_iter().zip(times).filter(|_| has_time));

    let is_many = residuals.network.stations >= FEW_STATIONS;
    let is_given = options.settings.get(Setting::Length).is_some();
    let is_gross = |&probability: &f64| Verdict { probability, variance: 0.0 }.trust() == 0.0;
    report.warn_if(is_estimated && !is_many, Warning::FewStations);
    report.warn_if(report.statuses.contains(&RowStatus::Rejected), Warning::RowsRejected);
    if !options.quality_control {
        // A huge value that is believed can spoil the settings too much to stand out by them.
        let sizes = residuals.network.readings.iter().map(|reading| reading.values.norm());
        let is_huge = screen(sizes)?.iter().any(|doubt| doubt.trust() == 0.0);
        report
            .warn_if(is_huge || residuals.probabilities.iter().any(is_gross), Warning::RowsSuspect);
    }
    report.warn_if(is_estimated && square_error >= 0.98 * square_speed, Warning::NoSkill);
    report.warn_if(has_level && levels[0] == levels[1], Warning::OneLevel);
    report.warn_if(has_time && times[0] == times[1], Warning::OneTime);
    report.warn_if(beams_seldom_cross(residuals, team)?, Warning::OneDirection);
    report.warn_if(
        is_given && is_many && is_mismatch(mean(&|residual, _| residual.misfit(1.0)).sqrt()),
        Warning::SettingsMismatch,
    );
    Ok(report)
}

fn describe_rows(
    residuals: Residuals,
    rows: usize,
    scales: &[f64],
    report: &mut Report,
) -> Result<()> {
    const KEYS: [Array; 5] = [
        Array::ResidualU,
        Array::ResidualV,
        Array::StandardizedU,
        Array::StandardizedV,
        Array::Doubt,
    ];

    let mut table = memory::filled([f64::NAN; KEYS.len()], rows)?;
    report.statuses = memory::filled(RowStatus::Missing, rows)?;
    for (index, reading) in residuals.network.readings.iter().enumerate() {
        let (residual, turn, doubt) =
            (residuals.station_residual(index), reading.turn(), residuals.doubts[index]);
        let mut vector = turn.transpose() * residual.vector;
        if residual.components == 1 {
            vector.y = f64::NAN;
        }
        let covariance =
            turn.transpose() * residual.covariance(scales[reading.superob as usize]) * turn;
        let standard = vector.component_div(&covariance.diagonal().map(f64::sqrt));
        let probability =
            if doubt.trust() < 1.0 { doubt.probability } else { residuals.probabilities[index] };
        table[reading.row as usize] = [vector.x, vector.y, standard.x, standard.y, probability];
        report.statuses[reading.row as usize] = doubt.status();
    }
    for &[copy, original] in &residuals.network.copies {
        (table[copy as usize], report.statuses[copy as usize]) =
            (table[original as usize], RowStatus::Copy);
    }
    for (column, key) in KEYS.into_iter().enumerate() {
        report.arrays.insert(key, memory::collect(table.iter().map(|row| row[column]))?);
    }
    for &status in RowStatus::VARIANTS {
        let key = Value::from_repr(status as usize).expect("each status has its count");
        report
            .values
            .insert(key, report.statuses.iter().filter(|&&other| other == status).count() as f64);
    }
    report.values.insert(Value::Rows, rows as f64);
    Ok(())
}

fn describe_sets(residuals: Residuals, sets: usize, report: &mut Report) {
    let (mut errors, mut misfits) = (vec![Mean::default(); sets], vec![Mean::default(); sets]);
    for index in residuals.kept() {
        let (residual, superob) =
            (residuals.station_residual(index), residuals.network.readings[index].superob as usize);
        let set = residuals.solved.patchwork.data[superob].set as usize;
        errors[set].add(residual.length());
        if residual.stated.m11 > 0.0 {
            let floor = Matrix2::identity() * residuals.solved.patchwork.process.floor();
            let estimated = residuals.solved.left_out[superob].with_station.covariance + floor;
            misfits[set].add(Residual { estimated, ..residual }.misfit(1.0));
        }
    }
    let ratios: Vec<_> = misfits.iter().map(|misfit| misfit.value().sqrt()).collect();
    let is_many = residuals.network.stations >= FEW_STATIONS;
    report.warn_if(is_many && ratios.iter().copied().any(is_mismatch), Warning::StatedErrors);
    report.arrays.insert(Array::StatedErrorRatio, ratios);
    report.arrays.insert(Array::SetError, errors.iter().map(|error| error.value()).collect());
}

/// Whether at four data in five the beams nearby are mostly blind to one direction.
fn beams_seldom_cross(residuals: Residuals, team: &Team) -> Result<bool> {
    if !residuals.solved.patchwork.data.iter().any(|superob| superob.is_radial) {
        return Ok(false);
    }
    let blind = residuals
        .solved
        .map_data(team, |local, own| blindness(local, &local.members[own].probe).1 > 0.25)?;
    Ok(Mean::from_iter(blind.into_iter().map(f64::from)).value() > 0.8)
}

fn is_mismatch(ratio: f64) -> bool {
    ratio * MISMATCH < 1.0 || ratio > MISMATCH
}
