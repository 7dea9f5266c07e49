//! Models as records: the stages of the warp, if there is one, and then those below.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use super::Mapping;
use super::piecewise::Piecewise;
use super::posterior::{Automatic, AutomaticPosterior};
use crate::archive::{self, Content, OPTIONAL, Record, Records, Writer, whole};
use crate::boundaries::Boundaries;
use crate::error::{Error, Result, Status, ensure, fail};
use crate::fit::estimators::analysed::{AnalysedPosterior, FOLLOWING};
use crate::fit::estimators::harmonic::{HarmonicPosterior, POSTERIOR, STRETCHES};
use crate::fit::estimators::parametric::{MapFamily, ParametricEstimate, Transform};
use crate::fit::estimators::smoother::{Smoother, check_bandwidth};
use crate::fit::{Array, Choice, Choices, Model, ModelKind, Report, Stop, Value};
use crate::limits::MAX_SMOOTHER_PAIRS;
use crate::memory;
use crate::sphere::{Point, Travel};
use crate::warp::{FIRST_MODEL_TAG, REGIONS_TAG, SMOOTHER_TAG, Warp};

/// The kind of model, the reason for stopping, and the mask of warnings.
const SUMMARY: u32 = FIRST_MODEL_TAG;
/// x, y and the weight of each of a smoother's pairs.
const PAIRS: u32 = SMOOTHER_TAG;
/// Each number in a report, array in a report, and choice is a record. Its tag is its own code
/// plus one of these.
const VALUES: u32 = 256;
const ARRAYS: u32 = 512;
const CHOICES: u32 = 768;
/// The [`ParametricEstimate`] of a parametric model, and its clusters of residuals.
const ESTIMATE: u32 = 69;
const CLUSTERS: u32 = 70;
/// A smoother has this record, which is empty, if it regresses the moves.
const MOVES: u32 = 71;
/// The records of a model's boundaries; and a record of records for each region's model, tagged by its region.
const BOUNDARIES: u32 = 80;
const REGIONS: u32 = REGIONS_TAG;
/// Release 1.1 had no clusters, and put the estimate in the place of this array, which no such model has.
const OLD_ESTIMATE: Array = Array::TuningStandardError;
/// An analysis comes last, as the records of its own file. Their tags, less [`OPTIONAL`], are these.
const ANALYSIS: Range<u32> = 2048..3072;

impl Model {
    /// The saved form, with the report and the uncertainty.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut writer = Writer::new(Content::Model);
        self.write(&mut writer).map(|()| writer.finish())
    }

    fn write(&self, writer: &mut Writer) -> Result<()> {
        let report = &self.report;
        if let Ok(warp) = self.warp() {
            warp.write(writer)?;
        }
        let summary = [report.kind as u32, report.stop as u32, report.warnings].map(f64::from);
        let mut records = BTreeMap::<u32, Cow<[f64]>>::new();
        writer.record(SUMMARY, &summary)?;
        records
            .extend(report.values.iter().map(|(&key, &v)| (VALUES + key as u32, vec![v].into())));
        records.extend(report.arrays.iter().map(|(&key, all)| (ARRAYS + key as u32, all.into())));
        match &self.map {
            Mapping::Warp(_) => {}
            Mapping::Regions(Piecewise { boundaries, maps, .. }) => {
                writer.nest(BOUNDARIES, |writer| boundaries.write(writer))?;
                writer.nest(REGIONS, |writer| {
                    maps.iter().try_for_each(|(region, model)| {
                        writer.nest(*region as u32, |own| model.write(own))
                    })
                })?;
            }
            Mapping::Parametric(_, estimate) => {
                let clusters = estimate.cluster_numbers();
                let tag = if clusters.is_some() { ESTIMATE } else { ARRAYS + OLD_ESTIMATE as u32 };
                records.insert(tag, estimate.numbers().into());
                records.extend(clusters.map(|numbers| (CLUSTERS, numbers.into())));
            }
            Mapping::Smoother(smoother) => {
                let numbers =
                    smoother.pairs.iter().flat_map(|(x, y, w)| [x.x, x.y, x.z, y.x, y.y, y.z, *w]);
                records.insert(
                    PAIRS,
                    memory::collect_up_to(7 * smoother.pairs.len(), numbers)?.into(),
                );
                records.extend(smoother.follows_moves.then(|| (MOVES, Cow::default())));
            }
            Mapping::Uncertain(_, automatic) => {
                let posterior = automatic.posterior.records(automatic.fingerprint)?;
                records.extend(posterior.into_iter().map(|(tag, numbers)| (tag, numbers.into())));
                // The travel rate follows from the report.
                let choices =
                    automatic.choices.iter().filter(|&(key, _)| key != Choice::TravelRate);
                records
                    .extend(choices.map(|(key, value)| (CHOICES + key as u32, vec![value].into())));
            }
        }
        if report.needs_version_2() || records.range(POSTERIOR + 1..VALUES).next().is_some() {
            writer.require_version_2();
        }
        records.iter().try_for_each(|(&tag, numbers)| writer.record(tag, numbers))
    }

    /// Reads a saved model, and proves every stage of its warp again.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (content, records) = Records::open(bytes)?;
        content.expect(Content::Model)?;
        read(records).map_err(archive::blame_file)
    }

    archive::file_methods!();
}

fn read(records: Records) -> Result<Model> {
    let mut rest = records.skip_while(|record| record.tag < SUMMARY);
    let mut report = Report::from_summary(rest.next())?;
    let (mut choices, mut body, mut last) = (Choices::default(), Vec::new(), SUMMARY);
    for record in rest {
        let tag = record.tag;
        ensure!(tag > last, BadFormat, "the record with tag {tag} is repeated or out of order");
        last = tag;
        let code = |base: u32| tag.wrapping_sub(base) as usize;
        let only = record.values().next().filter(|_| record.len() == 1);
        if let Some((key, value)) = Value::from_repr(code(VALUES)).zip(only) {
            report.set(key, value);
        } else if let Some(key) = Array::from_repr(code(ARRAYS)) {
            report.arrays.insert(key, memory::collect(record.values())?);
        } else if let Some((key, value)) = saved_choice(code(CHOICES)).zip(only) {
            choices.set(key, Some(value))?;
        } else if matches!(tag, PAIRS | POSTERIOR)
            || (records.version() > 1
                && (matches!(
                    tag,
                    STRETCHES | FOLLOWING | ESTIMATE | CLUSTERS | MOVES | BOUNDARIES | REGIONS
                ) || is_of_analysis(tag)))
        {
            body.push(record);
        } else if records.version() > 1 {
            records.skip_unknown(tag)?;
        } else {
            fail!(
                BadFormat,
                "a record with tag {tag} and {} numbers has no place in this model",
                record.len()
            );
        }
    }

    let warp = Warp::read(records)?;
    let map = match (report.kind, &body[..]) {
        (ModelKind::LocalLinear, &[pairs, ref rest @ ..])
            if pairs.tag == PAIRS
                && rest.iter().all(|own| own.tag == MOVES && own.len() == 0)
                && warp.stages().is_empty() =>
        {
            Mapping::Smoother(read_smoother(
                pairs,
                report.value(Value::Bandwidth),
                !rest.is_empty(),
            )?)
        }
        (ModelKind::Auto, _) => {
            let travel = report.value(Value::Duration).zip(report.value(Value::Radius));
            let travel = travel.and_then(|(duration, radius)| Travel::new(duration, radius).ok());
            let automatic = read_automatic(&body, &warp, choices.for_travel(travel))?;
            Mapping::Uncertain(warp, Box::new(automatic))
        }
        (kind, []) if kind.is_parametric() => match report.arrays.remove(&OLD_ESTIMATE) {
            Some(numbers) => {
                let estimate = read_estimate(&warp, &report, &numbers, None)?;
                Mapping::Parametric(warp, Box::new(estimate))
            }
            None => Mapping::Warp(warp),
        },
        (kind, &[own, clusters])
            if kind.is_parametric() && [own.tag, clusters.tag] == [ESTIMATE, CLUSTERS] =>
        {
            let (own, clusters) =
                (memory::collect(own.values())?, memory::collect(clusters.values())?);
            let estimate = read_estimate(&warp, &report, &own, Some(&clusters))?;
            Mapping::Parametric(warp, Box::new(estimate))
        }
        (ModelKind::Regions, &[lines, models])
            if [lines.tag, models.tag] == [BOUNDARIES, REGIONS] =>
        {
            let boundaries = Boundaries::read(records.nested(lines)?)?;
            let maps = read_regions(records.nested(models)?, boundaries.regions())?;
            report.arrays.insert(Array::Regions, maps.iter().map(|entry| entry.0 as f64).collect());
            Mapping::Regions(Piecewise { boundaries, ellipsoid: report.ellipsoid(), maps })
        }
        (ModelKind::Penalized | ModelKind::Registration, []) => Mapping::Warp(warp),
        _ => return Err(mismatch()),
    };
    Ok(Model { map, report })
}

fn read_regions(records: Records, count: usize) -> Result<Vec<(usize, Model)>> {
    let mut models: Vec<(usize, Model)> = Vec::new();
    for record in records {
        let (region, own) = (record.tag as usize, records.nested(record)?);
        let before = models.last().map_or(0, |entry| entry.0);
        ensure!(
            (before + 1..=count).contains(&region)
                && own.into_iter().all(|inner| inner.tag != REGIONS),
            BadFormat,
            "the model of region {region} is out of order, or has regions of its own"
        );
        models.push((region, read(own)?));
    }
    if models.is_empty() { Err(mismatch()) } else { Ok(models) }
}

fn mismatch() -> Error {
    Error::new(Status::BadFormat, "the model's records do not match its kind")
}

fn saved_choice(code: usize) -> Option<Choice> {
    Choice::from_repr(code).filter(|&choice| choice != Choice::TravelRate)
}

fn is_of_analysis(tag: u32) -> bool {
    ANALYSIS.contains(&(tag & !OPTIONAL))
}

fn read_automatic(body: &[Record], warp: &Warp, mut choices: Choices) -> Result<Automatic> {
    let numbers = |index: usize| {
        body.get(index).map_or(Ok(Vec::new()), |record| memory::collect(record.values()))
    };
    let tags: Vec<u32> = body.iter().map(|record| record.tag).collect();
    let (posterior, [rows, sum]): (Box<dyn AutomaticPosterior>, _) = match tags[..] {
        [POSTERIOR] | [POSTERIOR, STRETCHES] => {
            let (posterior, data) =
                HarmonicPosterior::read(warp, &choices, &numbers(0)?, &numbers(1)?)?;
            (Box::new(posterior), data)
        }
        [FOLLOWING, ..] => {
            let (posterior, data) = AnalysedPosterior::read(warp, &numbers(0)?, &body[1..])?;
            choices.analysed = true;
            (Box::new(posterior), data)
        }
        _ => return Err(mismatch()),
    };
    ensure!(
        whole(rows).is_some() && sum.is_finite(),
        BadFormat,
        "the model's posterior is incomplete or out of range"
    );
    Ok(Automatic { choices, fingerprint: [rows, sum], posterior })
}

fn read_estimate(
    warp: &Warp,
    report: &Report,
    numbers: &[f64],
    clusters: Option<&[f64]>,
) -> Result<ParametricEstimate> {
    let read = || {
        let transform = Transform::of(warp, MapFamily::of(report)?)?;
        ParametricEstimate::restore(
            transform,
            whole(report.value(Value::RowsUsed)?)?,
            numbers,
            clusters,
        )
    };
    read().ok_or_else(|| {
        Error::new(Status::BadFormat, "the model's covariance is incomplete or out of range")
    })
}

impl Report {
    /// Reads the record of a summary, and gives a report that has no numbers yet.
    pub(crate) fn from_summary(record: Option<Record>) -> Result<Self> {
        let summary = || {
            let [kind, stop, warnings] =
                record.filter(|record| record.tag == SUMMARY)?.finite().ok()?;
            let (kind, stop) =
                (ModelKind::from_repr(whole(kind)?)?, Stop::from_repr(whole(stop)?)?);
            let (values, arrays) = Default::default();
            Some(Self { kind, stop, warnings: whole(warnings)? as u32, values, arrays })
        };
        summary().ok_or_else(|| {
            Error::new(Status::BadFormat, "the model's summary is missing or unknown")
        })
    }
}

fn read_smoother(record: Record, bandwidth: Option<f64>, follows_moves: bool) -> Result<Smoother> {
    let count = record.len() / 7;
    ensure!(
        record.len() == 7 * count && (1..=MAX_SMOOTHER_PAIRS).contains(&count),
        BadFormat,
        "{} numbers are not the pairs of a smoother",
        record.len()
    );
    let (mut pairs, mut numbers) = (memory::reserve(count)?, record.values());
    for _ in 0..count {
        let [a, b, c, d, e, f, weight] =
            std::array::from_fn(|_| numbers.next().unwrap_or(f64::NAN));
        let [x, y] = [[a, b, c], [d, e, f]].map(|xyz| Point::from_unit(xyz.into()));
        let valid =
            [x, y].iter().all(|p| (p.norm() - 1.0).abs() < 1e-12) && weight > 0.0 && weight < 1e10;
        ensure!(valid, BadFormat, "a pair of the smoother is not two unit vectors and a weight");
        pairs.push((x, y, weight));
    }
    Ok(Smoother {
        bandwidth: check_bandwidth(bandwidth.unwrap_or(f64::NAN))?,
        pairs,
        follows_moves,
    })
}
