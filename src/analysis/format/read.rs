//! Reading the records of an analysis. Every number is checked, so that no file can upset a query.

use nalgebra::{Matrix2, Vector2};

use super::sides::{read_obstacles, read_sides};
use super::*;
use crate::analysis::calibration::{Calibration, Peaks};
use crate::analysis::input::extent::Extent;
use crate::analysis::input::location::{Dimensions, FIRST_COVARIATE, LEVEL, TIME, Vertical};
use crate::analysis::input::names::Names;
use crate::analysis::input::observations::check_radius;
use crate::analysis::limits::{MAX_LENGTHS, MAX_OBSERVATIONS, MAX_SETS};
use crate::analysis::prior::activity::{Activity, adapt_priors};
use crate::analysis::prior::field::FieldKind;
use crate::analysis::prior::multiscale::{Multiscale, Scale};
use crate::analysis::report::{AnalysisArray, AnalysisValue, Report, RowStatus};
use crate::analysis::settings::{Setting, Settings};
use crate::archive::{Record, whole};
use crate::error::{Error, Status, ensure};
use crate::gp::covariance::MAX_STRETCH;
use crate::gp::observation::{Probe, Superob};
use crate::gp::patches::anisotropy::{Anisotropy, MAX_SHAPES};
use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::layout::Layout;
use crate::gp::patches::metric::Metric;
use crate::gp::patches::partition::Partition;
use crate::gp::patches::patch::Patch;
use crate::gp::patches::split::Split;
use crate::gp::patches::stacking::MAX_MISFIT;
use crate::gp::process::{Noise, Process};
use crate::gp::trend::{Coefficients, MAX_TERMS, Trend};
use crate::memory;
use crate::numerics::kdtree::Position;
use crate::sphere::Vector;

/// The most members of a saved patch. It bounds the time and memory that one query can take.
const MAX_MEMBERS: usize = 1024;

/// No saved number is larger, so that no sum or product of a few can overflow.
const LARGEST: f64 = 1e100;

/// The same for a factor on one of those.
const LARGEST_FACTOR: f64 = 1e30;

pub(super) fn read(records: Records) -> Result<Analysis> {
    let (settings, mut report) = read_description(records)?;
    let summary: [f64; 16] = need(records, SUMMARY)?.finite()?;
    let [radius, vertical, time, background, warnings, ratio, directions, ..] = summary;
    let [.., stated_variance, variance, x, y, z, a, b, c, d] = summary;
    let vertical = whole(vertical)
        .and_then(Vertical::from_repr)
        .ok_or_else(|| records.unknown(format_args!("levels of the kind {vertical}")))?;
    check_radius(radius)?;
    Settings::default().set(Setting::Elongation, &[ratio])?;
    let directions = whole(directions)
        .filter(|&count| count < MAX_SHAPES)
        .ok_or_else(|| records.unknown(format_args!("{directions} directions of elongation")))?;
    ensure!(
        are_modest(&summary)
            && are_sizes(&[stated_variance, variance, c, d])
            && whole(warnings).is_some()
            && [time, background].iter().all(|flag| [0.0, 1.0].contains(flag)),
        BadFormat,
        "the summary of the analysis is out of its range"
    );
    report.warnings = warnings as u32;
    report.statuses = read_table(need(records, STATUSES)?, "statuses", |[code]| {
        RowStatus::from_repr(whole(code)?)
    })?;

    let (names, scalar_trend) = read_names(records)?;
    let field = if names.scalar.is_some() { FieldKind::Scalar } else { FieldKind::Wind };
    let (time, background, covariates) = (time == 1.0, background == 1.0, names.covariates.len());
    let dimensions = Dimensions { field, vertical, time, background, covariates };
    let coefficients = scalar_trend.unwrap_or([x, y, z, 0.0, 0.0, 0.0, 0.0].into());
    let trend = Trend { regressors: field.regressors(), coefficients, variance };

    let (mut prior, noise) = (read_prior(records, dimensions, variance)?, read_noise(records)?);
    let mut data = read_data(records, dimensions, noise.len())?;
    let sides = read_sides(records, dimensions.covariate_coordinates().end, &mut prior, &mut data)?;
    let process = Process { covariance: field.covariance(prior.clone()), noise };
    let layout = read_layout(records, Metric { origins: [a, b], rates: [c, d] }, &data)?;
    let (calibration, extent) = (
        read_calibration(records, data.len(), dimensions)?,
        Extent::of(&data, |superob| &superob.probe).seen_by(&prior),
    );
    let mut patchwork =
        Patchwork::new(data, process, trend, layout, Anisotropy { ratio, directions })?;
    let flow =
        find(records, BACKGROUND).map(|record| Flow::read(records.nested(record)?)).transpose()?;
    if let Some(flow) = &flow {
        ensure!(
            background && field == FieldKind::Wind,
            BadFormat,
            "the analysis has no use for its flow"
        );
        crate::analysis::background::check(flow, radius, time)?;
    }
    Ok(Analysis {
        background: flow,
        sides,
        obstacles: read_obstacles(records)?,
        activities: read_adaptations(records, field, &prior, &mut patchwork)?,
        extent,
        patchwork,
        prior,
        calibration,
        dimensions,
        names,
        radius,
        stated_variance,
        settings,
        report,
    })
}

/// The settings and the report. This also checks the order of all the records, and their tags.
fn read_description(records: Records) -> Result<(Settings, Report)> {
    let (mut settings, mut report, mut last) = (Settings::default(), Report::default(), 0);
    for record in records {
        let tag = record.tag;
        ensure!(tag > last, BadFormat, "the record with tag {tag} is repeated or out of order");
        last = tag;
        let (code, numbers) =
            (|base: u32| tag.wrapping_sub(base) as usize, || memory::collect(record.values()));
        if let Some(setting) = Setting::from_repr(code(SETTINGS)) {
            settings.set(setting, &numbers()?)?;
        } else if let Some(key) = AnalysisValue::from_repr(code(VALUES)) {
            ensure!(record.len() == 1, BadFormat, "the record with tag {tag} must hold one number");
            report.values.extend(record.values().map(|value| (key, value)));
        } else if let Some(key) = AnalysisArray::from_repr(code(ARRAYS)) {
            report.arrays.insert(key, numbers()?);
        } else if !(SUMMARY..=LAST_REQUIRED).contains(&tag)
            && !(BACKGROUND..=OBSTACLES).contains(&tag)
        {
            records.skip_unknown(tag)?;
        }
    }
    Ok((settings, report))
}

/// The names, and the coefficients of a scalar's trend.
fn read_names(records: Records) -> Result<(Names, Option<Coefficients>)> {
    let text = |numbers: &[f64]| {
        let bytes: Option<Vec<u8>> =
            numbers.iter().map(|&byte| whole(byte)?.try_into().ok()).collect();
        bytes
            .and_then(|bytes| String::from_utf8(bytes).ok())
            .ok_or_else(|| bad("a name is not UTF-8".into()))
    };
    let (mut names, mut trend) = (Names::default(), None);
    if let Some(record) = find(records, SCALAR) {
        let numbers = memory::collect(record.values())?;
        ensure!(
            numbers.len() > MAX_TERMS && are_modest(&numbers),
            BadFormat,
            "the trend of the scalar is out of its range"
        );
        trend = Some(Coefficients::from_column_slice(&numbers[..MAX_TERMS]));
        names = Names::of_scalar(&text(&numbers[MAX_TERMS..])?)?;
    }
    if let Some(record) = find(records, COVARIATE_NAMES) {
        text(&memory::collect(record.values())?)?
            .split('\0')
            .try_for_each(|name| names.add_covariate(name))?;
    }
    Ok((names, trend))
}

fn read_prior(records: Records, dimensions: Dimensions, trend_variance: f64) -> Result<Multiscale> {
    let is_range = |range: f64| range >= 1.0 / LARGEST;
    let mut scales =
        read_table(need(records, SCALES)?, "scales", |[length, a, b, level, time]| {
            let mut scale = Scale { variances: [a, b], ..Scale::empty(length) };
            (scale.ranges[LEVEL], scale.ranges[TIME]) = (level, time);
            let valid = (1e-9..=100.0).contains(&length)
                && are_sizes(&[a, b])
                && (b == 0.0 || dimensions.field == FieldKind::Wind);
            (valid && is_range(level) && is_range(time)).then_some(scale)
        })?;
    ensure!(
        (1..=MAX_LENGTHS).contains(&scales.len())
            && scales.is_sorted_by(|a, b| a.length > b.length),
        BadFormat,
        "an analysis has 1 to {MAX_LENGTHS} lengths, longest first"
    );
    if dimensions.covariates > 0 {
        fill(
            need(records, COVARIATE_RANGES)?,
            &mut scales,
            dimensions.covariates,
            |scale, row| {
                scale.ranges[FIRST_COVARIATE..][..row.len()].copy_from_slice(row);
                row.iter().copied().all(is_range)
            },
        )?;
    }
    let prior = Multiscale::new(scales, trend_variance);
    ensure!(prior.variance() >= 1e-120, BadFormat, "the field of the analysis has no variance");
    Ok(prior)
}

fn read_noise(records: Records) -> Result<Vec<Noise>> {
    let mut noise = read_table(need(records, NOISE)?, "noise", |[independent]| {
        are_sizes(&[independent]).then_some(Noise { independent, ..Noise::default() })
    })?;
    ensure!(
        (1..=MAX_SETS).contains(&noise.len()),
        BadFormat,
        "an analysis has 1 to {MAX_SETS} sets"
    );
    if let Some(record) = find(records, SHARED_NOISE) {
        fill(record, &mut noise, 2, |noise, row| {
            (noise.shared, noise.bias) = (row[0], row[1]);
            are_sizes(row)
        })?;
    }
    Ok(noise)
}

fn read_data(records: Records, dimensions: Dimensions, sets: usize) -> Result<Vec<Superob>> {
    let mut data = read_table(need(records, DATA)?, "data", |row: [f64; 17]| {
        let [x, y, z, a, b, c, level, time, first, second, ..] = row;
        let [.., e11, e21, e22, noise_share, set, station, components] = row;
        let mut probe =
            Probe { point: Vector::new(x, y, z), axis: Vector::new(a, b, c), ..Probe::default() };
        (probe.coordinates[LEVEL], probe.coordinates[TIME]) = (level, time);
        let correlation_margin = 1.000001 * e11.sqrt() * e22.sqrt() - e21.abs();
        let valid = are_modest(&row)
            && are_orthonormal([probe.point, probe.axis])
            && are_sizes(&[e11, e22, noise_share, 1.000001 - noise_share, correlation_margin])
            && (components == 1.0 || (components == 2.0 && dimensions.field == FieldKind::Wind));
        valid.then_some(Superob {
            probe,
            values: Vector2::new(first, second),
            known_error: Matrix2::new(e11, e21, e21, e22),
            noise_share,
            noise_factor: 1.0,
            set: whole(set).filter(|&set| set < sets)? as u32,
            station: whole(station)? as u32,
            components: components as usize,
        })
    })?;
    ensure!(
        (1..=MAX_OBSERVATIONS).contains(&data.len()),
        BadFormat,
        "an analysis has from 1 to {MAX_OBSERVATIONS} data"
    );
    if dimensions.covariates > 0 {
        fill(need(records, COVARIATES)?, &mut data, dimensions.covariates, |superob, row| {
            superob.probe.coordinates[FIRST_COVARIATE..][..row.len()].copy_from_slice(row);
            are_modest(row)
        })?;
    }
    if let Some(record) = find(records, NOISE_FACTORS) {
        fill(record, &mut data, 1, |superob, row| {
            superob.noise_factor = row[0];
            are_factors(row)
        })?;
    }
    Ok(data)
}

/// Gives each patch its own prior and drift, and gives the activities that those priors come from.
fn read_adaptations(
    records: Records,
    field: FieldKind,
    prior: &Multiscale,
    patchwork: &mut Patchwork,
) -> Result<Vec<Activity>> {
    let mut activities = memory::filled(Activity::USUAL, patchwork.adaptations.len())?;
    if let Some(record) = find(records, ACTIVITIES) {
        fill(record, &mut activities, 4, |activity, row| {
            *activity = Activity { amplitude: row[0], roughness: [row[1], row[2]], gain: row[3] };
            are_factors(&[row[0], row[3]])
                && are_sizes(row)
                && (row[2] == 0.0 || field == FieldKind::Wind)
        })?;
    }
    memory::expect(activities.len() * 4 * size_of_val(prior.scales()))?;
    adapt_priors(patchwork, field, prior, &activities);
    if let Some(record) = find(records, DRIFTS) {
        fill(record, &mut patchwork.adaptations, 3, |adaptation, row| {
            adaptation.drift = Vector::from_column_slice(row);
            row.iter().all(|rate| rate.abs() <= LARGEST.sqrt())
        })?;
    }
    if let Some(record) = find(records, ELONGATIONS) {
        fill(record, &mut patchwork.adaptations, 1, |adaptation, row| {
            adaptation.elongation = Some(row[0]);
            (1.0..=MAX_STRETCH).contains(&row[0])
        })?;
    }
    Ok(activities)
}

fn read_layout(records: Records, metric: Metric, data: &[Superob]) -> Result<Layout> {
    let [splits, patches, members] = [SPLITS, PATCHES, MEMBERS].map(|tag| need(records, tag));
    let splits = read_table(splits?, "splits", |row: [f64; 7]| {
        let split =
            Split { normal: Position::from_column_slice(&row[..5]), offset: row[5], width: row[6] };
        (are_modest(&row) && split.normal.amax() <= 1.000001 && split.width > 0.0).then_some(split)
    })?;
    let members = read_table(members?, "members", |[item]| {
        whole(item).filter(|&item| item < data.len()).map(|item| item as u32)
    })?;
    memory::expect(size_of_val(&members[..]))?;
    let mut rest = &members[..];
    let patches =
        read_table(patches?, "patches", |[count, near, own, width, x, y, z, a, b, c]| {
            let (count, near, own) = (whole(count)?, whole(near)?, whole(own)?);
            let frame = Some([Vector::new(x, y, z), Vector::new(a, b, c)])
                .filter(|frame| *frame != [Vector::zeros(); 2]);
            let valid = near <= own
                && own < count
                && count <= MAX_MEMBERS
                && (1.0 / LARGEST..=LARGEST).contains(&width)
                && frame.is_none_or(are_orthonormal);
            valid.then_some(())?;
            Some(Patch { members: rest.split_off(..count)?.to_vec(), near, own, width, frame })
        })?;
    ensure!(
        rest.is_empty() && patches.len() == splits.len() + 1,
        BadFormat,
        "the splits, the patches and their members do not match in number"
    );
    let layout = Layout { metric, partition: Partition { splits, footprint: None }, patches };
    let Some(record) = find(records, GROWTH) else { return Ok(layout) };
    let [growth] = record.finite()?;
    // The widths of the blend are found from squares of distances and spacings, and powers of their ratios.
    let is_tame = |superob: &Superob| metric.position(&superob.probe).amax() <= LARGEST_FACTOR;
    ensure!(
        (0.0..=10.0).contains(&growth)
            && data.iter().all(is_tame)
            && layout.patches.iter().all(|patch| are_factors(&[patch.width])),
        BadFormat,
        "the blend of the patches is out of its range"
    );
    layout.with_footprint(data, growth)
}

fn read_calibration(
    records: Records,
    data: usize,
    dimensions: Dimensions,
) -> Result<Option<Calibration>> {
    let Some(record) = find(records, CALIBRATION) else { return Ok(None) };
    let mut misfits = memory::collect(record.values())?;
    ensure!(
        misfits.len() == 2 + data
            && are_sizes(&misfits[..2])
            && misfits[2..]
                .iter()
                .all(|misfit| misfit.is_nan() || (0.0..=MAX_MISFIT).contains(misfit)),
        BadFormat,
        "the calibration of the analysis is out of its range"
    );
    let (factor, far_variance) = (misfits[0], misfits[1]);
    misfits.drain(..2);
    let mut unresolved = Vec::new();
    if let Some(record) = find(records, UNRESOLVED) {
        unresolved = memory::zeros(data)?;
        fill(record, &mut unresolved, 1, |variance, row| {
            *variance = row[0];
            are_sizes(row)
        })?;
    }
    let mut peaks = None;
    if let Some(record) = find(records, PEAKS) {
        let [shrinkage, power] = record.finite()?;
        ensure!(
            are_factors(&[shrinkage]) && (0.0..=1.0).contains(&power),
            BadFormat,
            "the peaks of the calibration are out of their range"
        );
        peaks = Some(Peaks { shrinkage, power });
    }
    Ok(Some(Calibration { misfits, unresolved, peaks, factor, far_variance, dimensions }))
}

fn find(records: Records<'_>, tag: u32) -> Option<Record<'_>> {
    records.into_iter().find(|record| record.tag == tag)
}

fn need(records: Records<'_>, tag: u32) -> Result<Record<'_>> {
    find(records, tag).ok_or_else(|| bad(format!("the analysis lacks its record with tag {tag}")))
}

/// Gives each item one row of a record. `take` tells whether the row is within its range.
fn fill<T>(
    record: Record,
    items: &mut [T],
    width: usize,
    take: impl Fn(&mut T, &[f64]) -> bool,
) -> Result<()> {
    let numbers = memory::collect(record.values())?;
    ensure!(
        numbers.len() == items.len() * width
            && items.iter_mut().zip(numbers.chunks(width)).all(|(item, row)| take(item, row)),
        BadFormat,
        "the record with tag {} has the wrong length, or is out of its range",
        record.tag
    );
    Ok(())
}

/// Reads a record as rows of `N` numbers. `row` gives `None` for one that is out of its range.
fn read_table<T, const N: usize>(
    record: Record,
    name: &str,
    mut row: impl FnMut([f64; N]) -> Option<T>,
) -> Result<Vec<T>> {
    ensure!(
        record.len().is_multiple_of(N),
        BadFormat,
        "{} numbers are not whole rows of the {name}",
        record.len()
    );
    let (mut items, mut numbers) = (memory::reserve(record.len() / N)?, record.values());
    for index in 0..record.len() / N {
        let item = row(std::array::from_fn(|_| numbers.next().unwrap_or(f64::NAN)));
        items.push(
            item.ok_or_else(|| {
                bad(format!("row {} of the {name} is out of its range", index + 1))
            })?,
        );
    }
    Ok(items)
}

fn bad(message: String) -> Error {
    Error::new(Status::BadFormat, message)
}

fn are_modest(numbers: &[f64]) -> bool {
    numbers.iter().all(|number| number.abs() <= LARGEST)
}

fn are_sizes(numbers: &[f64]) -> bool {
    numbers.iter().all(|number| (0.0..=LARGEST).contains(number))
}

fn are_factors(numbers: &[f64]) -> bool {
    numbers.iter().all(|number| (1.0 / LARGEST_FACTOR..=LARGEST_FACTOR).contains(number))
}

fn are_orthonormal([a, b]: [Vector; 2]) -> bool {
    [a.dot(&a) - 1.0, b.dot(&b) - 1.0, a.dot(&b)].iter().all(|error| error.abs() < 1e-6)
}
