//! The report of an analysis, from its leave-one-out residuals.

use nalgebra::Matrix2;
use strum::VariantArray;

use super::calibration::blindness;
use super::input::location::Vertical;

use super::prior::field::FieldKind;
use super::quality::mixture::{Verdict, screen};
use super::report::{
    AnalysisArray as Array, AnalysisValue as Value, AnalysisWarning as Warning, Report, RowStatus,
};
use super::settings::{Options, Setting};
use super::solved::Solved;
use crate::error::Result;
use crate::gp::residual::Residual;
use crate::memory;
use crate::numerics::statistics::Mean;
use crate::parallel::Team;

/// A ratio of deviations beyond this, either way, is worth a warning.
const MISMATCH: f64 = 2.0;

/// `scales` are those of the calibration.
pub(super) fn summarize(
    solved: &Solved,
    scales: &[f64],
    options: &Options,
    team: &Team,
) -> Result<Report> {
    let mut report = Report::default();
    describe_rows(solved, solved.input.rows, scales, &mut report)?;
    describe_sets(solved, solved.input.sets, &mut report);

    let scale = |index: usize| scales[solved.input.network.readings[index].superob as usize];
    let mean = |term: &dyn Fn(Residual, f64) -> f64| {
        Mean::from_iter(
            solved.kept().map(|index| term(solved.station_residual(index), scale(index))),
        )
        .value()
    };
    let (square_error, square_speed) =
        (mean(&|residual, _| residual.length().powi(2)), solved.mean_square());
    report.values.extend([
        (Value::Stations, solved.input.network.stations as f64),
        (Value::Radius, solved.input.radius),
        (Value::LooError, mean(&|residual, _| residual.length())),
        (Value::LooRmsError, square_error.sqrt()),
        (Value::LooCoverage, mean(&|residual, scale| f64::from(residual.is_covered(scale)))),
        (Value::RmsSpeed, square_speed.sqrt()),
        (
            Value::GrossErrorRate,
            Mean::from_iter(solved.verdicts.probabilities.iter().copied()).value(),
        ),
    ]);
    let [levels, times, ..] = solved.input.extent.bounds;
    let [has_level, has_time] = solved.input.dimensions.coordinates();
    if has_level {
        let has_pressure = solved.input.dimensions.vertical == Vertical::Pressure;
        let levels = if has_pressure { levels.map(f64::exp) } else { levels };
        report.values.insert(Value::HasPressure, has_pressure.into());
        report.values.extend([Value::LowestLevel, Value::HighestLevel].into_iter().zip(levels));
    }
    describe_covariates(solved, &mut report);
    report.values.insert(Value::HasBackground, solved.input.dimensions.background.into());
    report
        .values
        .extend([Value::FirstTime, Value::LastTime].into_iter().zip(times).filter(|_| has_time));

    let (is_estimated, is_many) = (solved.estimate.is_from_scratch(), solved.has_many_stations());
    let is_given = options.settings.get(Setting::Length).is_some();
    let is_gross = |&probability: &f64| Verdict { probability, variance: 0.0 }.trust() == 0.0;
    // Earlier settings do not bring their slopes in the covariates with them.
    let has_slopes = solved.input.dimensions.field == FieldKind::Scalar
        && !solved.estimate.covariates_in_use(&solved.input).is_empty();
    report.warn_if((is_estimated || has_slopes) && !is_many, Warning::FewStations);
    report.warn_if(report.statuses.contains(&RowStatus::Rejected), Warning::RowsRejected);
    if !options.quality_control {
        // A huge value that is believed can spoil the settings too much to stand out by them.
        let is_huge = screen(solved.input.sizes())?.iter().any(|doubt| doubt.trust() == 0.0);
        report.warn_if(
            is_huge || solved.verdicts.probabilities.iter().any(is_gross),
            Warning::RowsSuspect,
        );
    }
    report.warn_if(is_estimated && square_error >= 0.98 * square_speed, Warning::NoSkill);
    let suspects =
        solved.verdicts.suspect_stations.iter().filter(|&&is_suspect| is_suspect).count();
    report.values.insert(Value::SuspectStations, suspects as f64);
    report.warn_if(suspects > 0, Warning::SuspectStations);
    report.warn_if(solved.has_missed_signal, Warning::CorrelatedResiduals);
    report.warn_if(has_level && levels[0] == levels[1], Warning::OneLevel);
    report.warn_if(has_time && times[0] == times[1], Warning::OneTime);
    report.warn_if(beams_seldom_cross(solved, team)?, Warning::OneDirection);
    report.warn_if(
        is_given && is_many && is_mismatch(mean(&|residual, _| residual.misfit(1.0)).sqrt()),
        Warning::SettingsMismatch,
    );
    Ok(report)
}

fn describe_rows(solved: &Solved, rows: usize, scales: &[f64], report: &mut Report) -> Result<()> {
    const KEYS: [Array; 6] = [
        Array::ResidualU,
        Array::ResidualV,
        Array::StandardizedU,
        Array::StandardizedV,
        Array::Doubt,
        Array::SuspectStation,
    ];

    let mut columns =
        KEYS.iter().map(|_| memory::filled(f64::NAN, rows)).collect::<Result<Vec<_>>>()?;
    report.statuses = memory::filled(RowStatus::Missing, rows)?;
    for (index, reading) in solved.input.network.readings.iter().enumerate() {
        let (residual, turn, doubt) =
            (solved.station_residual(index), reading.turn(), solved.verdicts.given[index]);
        let mut vector = turn.transpose() * residual.vector;
        if residual.components == 1 {
            vector.y = f64::NAN;
        }
        let covariance =
            turn.transpose() * residual.covariance(scales[reading.superob as usize]) * turn;
        let standard = vector.component_div(&covariance.diagonal().map(f64::sqrt));
        let probability = if doubt.trust() < 1.0 {
            doubt.probability
        } else {
            solved.verdicts.probabilities[index]
        };
        let station = solved.input.network.spots[reading.superob as usize].station;
        let is_suspect = solved.verdicts.suspect_stations[station as usize].into();
        let row = [vector.x, vector.y, standard.x, standard.y, probability, is_suspect];
        columns
            .iter_mut()
            .zip(row)
            .for_each(|(column, value)| column[reading.row as usize] = value);
        report.statuses[reading.row as usize] = doubt.status();
    }
    for &[copy, original] in &solved.input.network.copies {
        columns.iter_mut().for_each(|column| column[copy as usize] = column[original as usize]);
        report.statuses[copy as usize] = RowStatus::Copy;
    }
    report.arrays.extend(KEYS.into_iter().zip(columns));
    for &status in RowStatus::VARIANTS {
        let key = Value::from_repr(status as usize).expect("each status has its count");
        report
            .values
            .insert(key, report.statuses.iter().filter(|&&other| other == status).count() as f64);
    }
    report.values.insert(Value::Rows, rows as f64);
    Ok(())
}

fn describe_covariates(solved: &Solved, report: &mut Report) {
    let (dimensions, prior) = (solved.input.dimensions, solved.estimate.prior());
    if dimensions.covariates == 0 {
        return;
    }
    let each = |of: &dyn Fn(usize) -> f64| dimensions.covariate_coordinates().map(of).collect();
    report.arrays.insert(Array::CovariateUsed, each(&|k| prior.depends_on(k).into()));
    if dimensions.field == FieldKind::Scalar {
        report
            .arrays
            .insert(Array::CovariateSlope, each(&|k| solved.estimate.trend.coefficients[1 + k]));
    }
}

fn describe_sets(solved: &Solved, sets: usize, report: &mut Report) {
    let (mut errors, mut misfits) = (vec![Mean::default(); sets], vec![Mean::default(); sets]);
    for index in solved.kept() {
        let (residual, superob) =
            (solved.station_residual(index), solved.input.network.readings[index].superob as usize);
        let set = solved.patches.patchwork.data[superob].set as usize;
        errors[set].add(residual.length());
        if residual.stated.m11 > 0.0 {
            let floor = Matrix2::identity() * solved.patches.patchwork.process.floor();
            let estimated = solved.patches.left_out[superob].with_station.covariance + floor;
            misfits[set].add(Residual { estimated, ..residual }.misfit(1.0));
        }
    }
    let ratios: Vec<_> = misfits.iter().map(|misfit| misfit.value().sqrt()).collect();
    let is_many = solved.has_many_stations();
    report.warn_if(is_many && ratios.iter().copied().any(is_mismatch), Warning::StatedErrors);
    report.arrays.insert(Array::StatedErrorRatio, ratios);
    report.arrays.insert(Array::SetError, errors.iter().map(|error| error.value()).collect());
}

/// Whether at four data in five the beams nearby are mostly blind to one direction.
fn beams_seldom_cross(solved: &Solved, team: &Team) -> Result<bool> {
    let (field, spots) = (solved.input.dimensions.field, &solved.input.network.spots);
    if field == FieldKind::Scalar || spots.iter().all(|spot| spot.components == 2) {
        return Ok(false);
    }
    let blind = solved
        .patches
        .map_data(team, |local, own| blindness(field, local, &local.members[own].probe).1 > 0.25)?;
    Ok(Mean::from_iter(blind.into_iter().map(f64::from)).value() > 0.8)
}

fn is_mismatch(ratio: f64) -> bool {
    ratio * MISMATCH < 1.0 || ratio > MISMATCH
}
