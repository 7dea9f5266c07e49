//! Analyses as records. `docs/file-format-analysis.md` specifies them.
//!
//! A file holds the data, the prior, the splits and each patch's members, so it does not depend on how
//! any release builds its patches. It holds no solutions: each patch is solved when it is first needed.

use std::path::Path;

use nalgebra::{Matrix2, Vector2};
use strum::VariantArray;

use super::calibration::Calibration;
use super::input::extent::Extent;
use super::input::location::{Dimensions, Vertical};
use super::input::observations::check_radius;
use super::limits::{MAX_LENGTHS, MAX_OBSERVATIONS, MAX_SETS};
use super::model::Analysis;
use super::report::{AnalysisArray, AnalysisValue, Report, RowStatus};
use super::settings::{Setting, Settings};
use crate::archive::{self, Content, OPTIONAL, Record, Records, Writer, whole};
use crate::error::{Error, Result, Status, ensure};
use crate::gp::covariance::{Multiscale, Probe, Scale};
use crate::gp::patches::anisotropy::{Anisotropy, MAX_MISFIT, MAX_SHAPES};
use crate::gp::patches::blend::Patchwork;
use crate::gp::patches::layout::{Layout, Metric, Patch};
use crate::gp::patches::partition::{Partition, Split};
use crate::gp::system::{Process, Superob};
use crate::gp::trend::Trend;
use crate::memory;
use crate::numerics::kdtree::Position;
use crate::sphere::Vector;

const SUMMARY: u32 = 2048;
const SCALES: u32 = 2049;
const NOISE: u32 = 2050;
const DATA: u32 = 2051;
const SPLITS: u32 = 2052;
const PATCHES: u32 = 2053;
const MEMBERS: u32 = 2054;
const STATUSES: u32 = 2055;
const CALIBRATION: u32 = 2056;
/// Each setting, and each number and array of the report, has its own code plus one of these.
const SETTINGS: u32 = OPTIONAL | 2304;
const VALUES: u32 = OPTIONAL | 2560;
const ARRAYS: u32 = OPTIONAL | 2816;

/// The most members of a saved patch. It bounds the time and memory that one query can take.
const MAX_MEMBERS: usize = 1024;

/// No saved number is larger, so that no sum or product of a few can overflow.
const LARGEST: f64 = 1e100;

impl Analysis {
    /// The saved form, with the report and the uncertainty. It discloses the observations.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let Patchwork { data, process, trend, layout, anisotropy, .. } = &self.patchwork;
        let (Dimensions { vertical, time, background }, Metric { origins, rates }) =
            (self.dimensions, layout.metric);
        let mut writer = Writer::new(Content::Analysis);
        let summary = [
            &[
                self.radius,
                f64::from(vertical as u8),
                time.into(),
                background.into(),
                self.report.warnings.into(),
            ][..],
            &[anisotropy.ratio, anisotropy.directions as f64, self.stated_variance, trend.variance],
            trend.vector.as_slice(),
            &origins,
            &rates,
        ];
        writer.record(SUMMARY, &summary.concat())?;
        write_table(&mut writer, SCALES, process.prior.scales(), |scale| {
            [scale.length, scale.variances[0], scale.variances[1], scale.ranges[0], scale.ranges[1]]
        })?;
        writer.record(NOISE, &process.noise)?;
        write_table(&mut writer, DATA, data, |superob| {
            let (Probe { point: p, axis: a, coordinates: [level, time] }, y, e) =
                (superob.probe, superob.values, superob.known_error);
            let [set, station, components] =
                [superob.set, superob.station, superob.components() as u32].map(f64::from);
            [
                p.x,
                p.y,
                p.z,
                a.x,
                a.y,
                a.z,
                level,
                time,
                y.x,
                y.y,
                e.m11,
                e.m21,
                e.m22,
                superob.noise_share,
                set,
                station,
                components,
            ]
        })?;
        write_table(
            &mut writer,
            SPLITS,
            &layout.partition.splits,
            |&Split { normal: n, offset, width }| [n.x, n.y, n.z, n.w, n.a, offset, width],
        )?;
        write_table(&mut writer, PATCHES, &layout.patches, |patch| {
            let [count, near, own] =
                [patch.members.len(), patch.near, patch.own].map(|count| count as f64);
            let [up, first] = patch.frame.unwrap_or_default();
            [count, near, own, patch.width, up.x, up.y, up.z, first.x, first.y, first.z]
        })?;
        let mut members =
            memory::reserve(layout.patches.iter().map(|patch| patch.members.len()).sum())?;
        members.extend(
            layout.patches.iter().flat_map(|patch| &patch.members).map(|&item| f64::from(item)),
        );
        writer.record(MEMBERS, &members)?;
        write_table(&mut writer, STATUSES, &self.report.statuses, |&status| {
            [f64::from(status as u8)]
        })?;
        if let Some(Calibration { misfits, factor, far_variance, .. }) = &self.calibration {
            let mut numbers = memory::reserve(2 + misfits.len())?;
            numbers.extend([factor, far_variance].into_iter().chain(misfits));
            writer.record(CALIBRATION, &numbers)?;
        }
        for &setting in Setting::VARIANTS {
            self.settings
                .get(setting)
                .map_or(Ok(()), |values| writer.record(SETTINGS + setting as u32, values))?;
        }
        for (&key, &value) in &self.report.values {
            writer.record(VALUES + key as u32, &[value])?;
        }
        for (&key, values) in &self.report.arrays {
            writer.record(ARRAYS + key as u32, values)?;
        }
        Ok(writer.finish())
    }

    /// Reads a saved analysis. It predicts the bits that the original would.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (content, records) = Records::open(bytes)?;
        content.expect(Content::Analysis)?;
        read(records).map_err(archive::blame_file)
    }

    /// Saves to a file. If it fails, the file is as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        archive::save(path.as_ref(), &self.to_bytes()?)
    }

    /// Loads from a file, as [`Self::from_bytes`] does.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        archive::load(path.as_ref(), Self::from_bytes)
    }
}

fn write_table<T, const N: usize>(
    writer: &mut Writer,
    tag: u32,
    items: &[T],
    row: impl Fn(&T) -> [f64; N],
) -> Result<()> {
    writer.record(tag, memory::collect(items.iter().map(row))?.as_flattened())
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

fn are_orthonormal([a, b]: [Vector; 2]) -> bool {
    [a.dot(&a) - 1.0, b.dot(&b) - 1.0, a.dot(&b)].iter().all(|error| error.abs() < 1e-6)
}

fn read(records: Records) -> Result<Analysis> {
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
        } else if !(SUMMARY..=CALIBRATION).contains(&tag) {
            records.skip_unknown(tag)?;
        }
    }
    let find = |tag: u32| records.into_iter().find(|record| record.tag == tag);
    let need = |tag: u32| {
        find(tag).ok_or_else(|| bad(format!("the analysis lacks its record with tag {tag}")))
    };

    let summary: [f64; 16] = need(SUMMARY)?.finite()?;
    let [
        radius,
        vertical,
        time,
        background,
        warnings,
        ratio,
        directions,
        stated_variance,
        variance,
        x,
        y,
        z,
        a,
        b,
        c,
        d,
    ] = summary;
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
    let dimensions = Dimensions { vertical, time: time == 1.0, background: background == 1.0 };
    report.warnings = warnings as u32;
    report.statuses =
        read_table(need(STATUSES)?, "statuses", |[code]| RowStatus::from_repr(whole(code)?))?;

    let process = read_process(need(SCALES)?, need(NOISE)?, variance)?;
    let data = read_data(need(DATA)?, process.noise.len())?;
    let metric = Metric { origins: [a, b], rates: [c, d] };
    let layout = read_layout([need(SPLITS)?, need(PATCHES)?, need(MEMBERS)?], metric, data.len())?;
    let calibration = find(CALIBRATION)
        .map(|record| read_calibration(record, data.len(), dimensions))
        .transpose()?;
    let (extent, trend) = (Extent::of(&data), Trend { vector: Vector::new(x, y, z), variance });
    let patchwork = Patchwork::new(data, process, trend, layout, Anisotropy { ratio, directions })?;
    Ok(Analysis {
        patchwork,
        calibration,
        extent,
        dimensions,
        radius,
        stated_variance,
        settings,
        report,
    })
}

fn read_process(scales: Record, noise: Record, trend_variance: f64) -> Result<Process> {
    let scales = read_table(scales, "prior", |[length, a, b, level, time]| {
        let valid = (1e-9..=100.0).contains(&length)
            && are_sizes(&[a, b])
            && level >= 1.0 / LARGEST
            && time >= 1.0 / LARGEST;
        valid.then_some(Scale { length, variances: [a, b], ranges: [level, time] })
    })?;
    let noise =
        read_table(noise, "noise", |[variance]| are_sizes(&[variance]).then_some(variance))?;
    ensure!(
        (1..=MAX_LENGTHS).contains(&scales.len())
            && scales.is_sorted_by(|a, b| a.length > b.length)
            && (1..=MAX_SETS).contains(&noise.len()),
        BadFormat,
        "an analysis has 1 to {MAX_LENGTHS} lengths, longest first, and 1 to {MAX_SETS} sets"
    );
    let prior = Multiscale::new(scales, trend_variance);
    ensure!(prior.variance() >= 1e-120, BadFormat, "the wind of the analysis has no variance");
    Ok(Process { prior, noise })
}

fn read_data(record: Record, sets: usize) -> Result<Vec<Superob>> {
    let data = read_table(record, "data", |row: [f64; 17]| {
        let [
            x,
            y,
            z,
            a,
            b,
            c,
            level,
            time,
            first,
            second,
            e11,
            e21,
            e22,
            noise_share,
            set,
            station,
            components,
        ] = row;
        let (point, axis) = (Vector::new(x, y, z), Vector::new(a, b, c));
        let (set, station) = (whole(set).filter(|&set| set < sets)? as u32, whole(station)? as u32);
        let valid = are_modest(&row)
            && are_orthonormal([point, axis])
            && are_sizes(&[
                e11,
                e22,
                noise_share,
                1.000001 - noise_share,
                1.000001 * e11.sqrt() * e22.sqrt() - e21.abs(),
            ])
            && [1.0, 2.0].contains(&components);
        valid.then(|| Superob {
            probe: Probe { point, axis, coordinates: [level, time] },
            values: Vector2::new(first, second),
            known_error: Matrix2::new(e11, e21, e21, e22),
            noise_share,
            set,
            station,
            is_radial: components == 1.0,
        })
    })?;
    ensure!(
        (1..=MAX_OBSERVATIONS).contains(&data.len()),
        BadFormat,
        "an analysis has from 1 to {MAX_OBSERVATIONS} data"
    );
    Ok(data)
}

fn read_layout(
    [splits, patches, members]: [Record; 3],
    metric: Metric,
    data: usize,
) -> Result<Layout> {
    let splits = read_table(splits, "splits", |row: [f64; 7]| {
        let split =
            Split { normal: Position::from_column_slice(&row[..5]), offset: row[5], width: row[6] };
        (are_modest(&row) && split.normal.amax() <= 1.000001 && split.width > 0.0).then_some(split)
    })?;
    let members = read_table(members, "members", |[item]| {
        whole(item).filter(|&item| item < data).map(|item| item as u32)
    })?;
    memory::expect(size_of_val(&members[..]))?;
    let mut rest = &members[..];
    let patches = read_table(patches, "patches", |[count, near, own, width, x, y, z, a, b, c]| {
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
    Ok(Layout { metric, partition: Partition { splits }, patches })
}

fn read_calibration(record: Record, data: usize, dimensions: Dimensions) -> Result<Calibration> {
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
    Ok(Calibration { misfits, factor, far_variance, fades: dimensions.background })
}
