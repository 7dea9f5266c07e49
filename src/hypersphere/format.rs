//! Hyperwarps as records. `docs/internals/hypersphere.md` specifies them.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::field::{KernelField, Kernels, components};
use super::limits::{
    MAX_HYPERSPHERE_DEGREE, MAX_HYPERSPHERE_KERNELS, MAX_HYPERSPHERE_WORK, check_dimension,
};
use super::motion::KernelFlow;
use super::warp::{Hyperwarp, MAX_CONDITION, RayMap, check_condition};
use crate::archive::{self, Content, Record, Records, Writer, whole};
use crate::error::{Error, Result, Status, ensure, fail};
use crate::fit::{Report, Value};
use crate::memory;

const DIMENSION: u32 = 0;
const LINEAR: u32 = 1;
const FLOW: u32 = 2;
const INVERSE_FLOW: u32 = 3;
/// These two are as in a model. A value's tag is its own code plus the second.
const SUMMARY: u32 = 64;
const VALUES: u32 = 256;

/// No fit makes a number this large, and below it nothing overflows.
const LARGEST: f64 = 1e50;

impl Hyperwarp {
    /// The saved form, with any report.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut writer = Writer::new(Content::Hyperwarp);
        writer.record(DIMENSION, &[self.dimension as f64])?;
        for map in &self.maps {
            match map {
                RayMap::Linear(matrix) => writer.record(LINEAR, matrix.transpose().as_slice())?,
                RayMap::Flow(flow) => writer.record(FLOW, &flow_numbers(flow))?,
                RayMap::InverseFlow(flow) => writer.record(INVERSE_FLOW, &flow_numbers(flow))?,
            }
        }
        if let Some(Report { kind, stop, warnings, values, .. }) = &self.report {
            writer.record(SUMMARY, &[*kind as u32, *stop as u32, *warnings].map(f64::from))?;
            values
                .iter()
                .try_for_each(|(&key, &value)| writer.record(VALUES + key as u32, &[value]))?;
        }
        Ok(writer.finish())
    }

    /// Reads a saved hyperwarp, and proves it invertible again.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (content, records) = Records::open(bytes)?;
        content.expect(Content::Hyperwarp)?;
        read(records).map_err(archive::blame_file)
    }

    archive::file_methods!();
}

fn flow_numbers(
    KernelFlow { field: KernelField { kernels, vectors }, steps }: &KernelFlow,
) -> Vec<f64> {
    let counts = [*steps, kernels.spectrum.len() - 1, kernels.count()].map(|count| count as f64);
    let [centres, vectors] = [&kernels.centres, vectors].map(DMatrix::transpose);
    [&counts, &kernels.spectrum[..], centres.as_slice(), vectors.as_slice()].concat()
}

fn damaged(what: &str) -> Error {
    Error::new(Status::BadFormat, format!("the hyperwarp's {what} is missing or out of range"))
}

fn read(mut records: Records) -> Result<Hyperwarp> {
    let first = records.next().filter(|record| record.tag == DIMENSION);
    let dimension = first.and_then(|record| whole(record.finite::<1>().ok()?[0]));
    let dimension = check_dimension(dimension.ok_or_else(|| damaged("dimension"))?)?;
    let (mut warp, mut room) = (Hyperwarp::new(dimension, Vec::new()), MAX_HYPERSPHERE_WORK);
    for record in records {
        let key = Value::from_repr(record.tag.wrapping_sub(VALUES) as usize);
        match (record.tag, key, &mut warp.report) {
            (LINEAR..=INVERSE_FLOW, _, None) => {
                warp.maps.push(read_map(record, dimension, &mut room)?)
            }
            (SUMMARY, _, None) => warp.report = Some(Report::from_summary(Some(record))?),
            (_, Some(key), Some(report)) if record.len() == 1 => {
                report.set(key, record.head::<1>()[0])
            }
            (tag @ (DIMENSION..=INVERSE_FLOW | SUMMARY), ..) | (tag, Some(_), _) => {
                fail!(BadFormat, "the record with tag {tag} is damaged or out of order")
            }
            (tag, ..) => records.skip_unknown(tag)?,
        }
    }
    Ok(warp)
}

/// Reads a map and proves it, once it is known to fit in the room for work that is left.
fn read_map(record: Record, dimension: usize, room: &mut usize) -> Result<RayMap> {
    let numbers = memory::collect(record.values())?;
    ensure!(numbers.iter().all(|number| number.abs() < LARGEST), BadFormat, "{}", damaged("map"));
    let mut spend = |work: usize| {
        ensure!(
            work <= *room,
            LimitExceeded,
            "the hyperwarp's kernels times its steps may be at most {MAX_HYPERSPHERE_WORK}"
        );
        *room -= work;
        Ok(())
    };
    if record.tag == LINEAR {
        ensure!(numbers.len() == dimension.pow(2), BadFormat, "{}", damaged("matrix"));
        spend(dimension)?;
        // The slack covers the rounding of inverses.
        let matrix = DMatrix::from_row_slice(dimension, dimension, &numbers);
        let size = check_condition(&matrix, 2.0 * MAX_CONDITION)?;
        ensure!((size - 1.0).abs() < 1e-2, BadFormat, "the matrix's determinant is not 1 or -1");
        return Ok(RayMap::Linear(matrix));
    }
    let (field, steps) = read_field(&numbers, dimension).ok_or_else(|| damaged("flow"))?;
    spend(steps.saturating_mul(field.kernels.count()))?;
    let flow = Arc::new(KernelFlow::restore(field, steps)?);
    Ok(if record.tag == FLOW { RayMap::Flow(flow) } else { RayMap::InverseFlow(flow) })
}

fn read_field(numbers: &[f64], dimension: usize) -> Option<(KernelField, usize)> {
    let (&[steps, degree, count], rest) = numbers.split_first_chunk()?;
    let degree = whole(degree).filter(|&degree| degree <= MAX_HYPERSPHERE_DEGREE as usize)?;
    let count = whole(count).filter(|count| (1..=MAX_HYPERSPHERE_KERNELS).contains(count))?;
    let (spectrum, rest) = rest.split_at_checked(degree + 1)?;
    let (centres, vectors) = rest.split_at_checked(count * dimension)?;
    let is_unit = |centre: &[f64]| (centre.iter().map(|c| c * c).sum::<f64>() - 1.0).abs() < 1e-14;
    let is_valid = vectors.len() == count * components(dimension)
        && spectrum.iter().all(|&share| share >= 0.0)
        && centres.chunks(dimension).all(is_unit);
    let table = |numbers: &[f64]| DMatrix::from_row_slice(count, numbers.len() / count, numbers);
    let field =
        || KernelField { kernels: Kernels::new(spectrum, table(centres)), vectors: table(vectors) };
    is_valid.then(field).zip(whole(steps))
}
