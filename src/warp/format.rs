//! Stages as records. A stage's tag is its [`StageKind`], and its values are its parameters.
//!
//! Flows differ in two ways. Their tags are one more than their kinds, since [`REPEAT`] has the
//! number between. And they share velocity fields, so each field is a record of its own.

use std::collections::hash_map::{Entry, HashMap};
use std::sync::Arc;

use nalgebra::Matrix3;

use super::limits::MAX_FLOW_LAYERS;
use super::stage::Stepping;
use super::{
    Blend, Leg, Mobius, Motion, Orthogonal, Projective, ProvedField, Rate, Size, Stage, StageKind,
    Step, Twist, Warp, Zoom,
};
use crate::archive::{self, Content, Record, Records, Writer};
use crate::error::{Result, ensure, fail};
use crate::harmonics::{BYTES_PER_COEFFICIENT, Bounds, Field, basis_size, degree_of};
use crate::limits::{MAX_DEGREE, check_degree, check_field_degree};
use crate::memory;
use crate::parallel::Team;

/// The tag of an empty record that stands for the field stage before it, once more.
const REPEAT: u32 = 6;

/// The tag of a velocity field, which is no stage. Flows name it by its index among such records.
const RATE: u32 = 63;

/// The same for a field under a zoom, whose three numbers come first. It is counted with the others.
const ZOOMED_RATE: u32 = 62;

/// Tags from here up belong to models.
pub(crate) const FIRST_MODEL_TAG: u32 = 64;

/// The tag of the record that stands in a model in place of a warp.
pub(crate) const SMOOTHER_TAG: u32 = 65;

/// The tag of the record that holds the models of a model's regions, each with its own warp.
pub(crate) const REGIONS_TAG: u32 = 81;

impl Warp {
    /// The saved form.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut writer = Writer::new(Content::Warp);
        self.write(&mut writer)?;
        Ok(writer.finish())
    }

    /// Reads a saved warp, or the warp of a saved model, and proves every stage again.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (content, records) = Records::open(bytes)?;
        if content == Content::Model {
            let smoother = records.into_iter().any(|record| record.tag == SMOOTHER_TAG);
            ensure!(!smoother, Unavailable, "the saved model is a smoother, which has no warp");
            let has_regions = records.into_iter().any(|record| record.tag == REGIONS_TAG);
            ensure!(
                !has_regions,
                Unavailable,
                "the saved model has a warp for each of its regions"
            );
        } else {
            content.expect(Content::Warp)?;
            for record in records.filter(|record| record.tag >= FIRST_MODEL_TAG) {
                records.skip_unknown(record.tag).map_err(|error| error.within("not a stage"))?;
            }
        }
        Self::read(records)
    }

    archive::file_methods!();

    pub(crate) fn write(&self, writer: &mut Writer) -> Result<()> {
        let mut rates = HashMap::new();
        for (index, stage) in self.stages.iter().enumerate() {
            let tag = tag_of(stage.kind());
            match stage.step() {
                _ if index > 0 && stage.repeats(&self.stages[index - 1]) => {
                    writer.record(REPEAT, &[])?;
                }
                Some(Stepping::Geodesic(step)) => {
                    write_field(writer, tag, &[step.level() as f64], step.field().coefficients())?;
                }
                Some(Stepping::RungeKutta(motion)) => {
                    write_motion(writer, tag, motion, &mut rates)?;
                }
                None => writer.record(tag, &stage.parameters())?,
            }
        }
        Ok(())
    }

    /// Reads the stages among the records. Their cost is added up before any of it is spent.
    pub(crate) fn read(file: Records) -> Result<Self> {
        let records = file.filter(|record| record.tag < FIRST_MODEL_TAG);
        let is_rate =
            |record: Record| matches!(record.tag, RATE | ZOOMED_RATE) && file.version() > 1;
        let at_stage = |before: usize| {
            let number = before + 1;
            move |error| {
                archive::blame_file(error).within(format_args!("stage {number} (counting from 1)"))
            }
        };
        let (mut size, mut unused) = (Size::default(), 0);
        for record in records.clone() {
            let blame = at_stage(size.stages);
            if is_rate(record) {
                let Claim { degree, level, .. } = Claim::read(record, file).map_err(blame)?;
                size.count_rate(degree, level, record.tag == ZOOMED_RATE)?;
                unused += 1;
                ensure!(
                    unused <= 2 * MAX_FLOW_LAYERS,
                    BadFormat,
                    "the data holds a velocity field that no stage uses"
                );
            } else {
                let (coefficients, work, steps) = demands(record, file).map_err(blame)?;
                size.count_field(coefficients, work)?;
                size.count_stage(steps)?;
                unused -= unused.min(record.len() / 2);
            }
        }
        memory::expect(
            BYTES_PER_COEFFICIENT * size.coefficients + 3 * size_of::<Stage>() * size.stages,
        )?;
        let (mut stages, mut rates) = (Vec::with_capacity(size.stages), Vec::new());
        for record in records {
            let blame = at_stage(stages.len());
            if is_rate(record) {
                rates.push(read_rate(record, file, size.keeps_tables()).map_err(blame)?);
            } else {
                stages.push(read_stage(record, file, stages.last(), &rates).map_err(blame)?);
            }
        }
        Ok(Self::from_checked(stages))
    }
}

fn tag_of(kind: StageKind) -> u32 {
    kind as u32 + u32::from(kind as u32 >= REPEAT)
}

/// The kind of stage that a record holds. Version 1 has none past [`REPEAT`].
fn kind_of(record: Record, file: Records) -> Option<StageKind> {
    match record.tag {
        tag @ ..REPEAT => StageKind::from_repr(tag as usize),
        tag if tag > REPEAT && file.version() > 1 => StageKind::from_repr(tag as usize - 1),
        _ => None,
    }
}

/// Writes a field's coefficients after some other numbers.
fn write_field(writer: &mut Writer, tag: u32, head: &[f64], coefficients: &[f64]) -> Result<()> {
    if coefficients.len() > basis_size(MAX_DEGREE as usize) {
        writer.require_version_2();
    }
    let mut values = memory::reserve(head.len() + coefficients.len())?;
    values.extend(head.iter().chain(coefficients));
    writer.record(tag, &values)
}

/// `written` holds the index of each velocity field that the file has so far.
fn write_motion(
    writer: &mut Writer,
    tag: u32,
    motion: &Motion,
    written: &mut HashMap<*const ProvedField, usize>,
) -> Result<()> {
    writer.require_version_2();
    for Rate { proved, .. } in motion.leg().rates() {
        let index = written.len();
        if let Entry::Vacant(entry) = written.entry(Arc::as_ptr(proved)) {
            entry.insert(index);
            let [lon, lat, factor] = proved.zoom.numbers();
            let (tag, head) = match proved.zoom.map {
                Some(_) => (ZOOMED_RATE, &[lon, lat, factor, proved.level as f64][..]),
                None => (RATE, &[proved.level as f64][..]),
            };
            write_field(writer, tag, head, &proved.coefficients)?;
        }
    }
    let mut numbers = vec![motion.steps() as f64, motion.leg().duration];
    for Blend { rates, shares } in &motion.leg().layers {
        numbers.extend(shares);
        numbers.extend(rates.iter().map(|rate| written[&Arc::as_ptr(&rate.proved)] as f64));
    }
    writer.record(tag, &numbers)
}

/// What the record of a field says about it, before its proof.
struct Claim {
    degree: usize,
    level: usize,
    work: u64,
    /// The numbers before the coefficients. The level is the last of them.
    head: usize,
}

impl Claim {
    fn read(record: Record, file: Records) -> Result<Self> {
        let head = if record.tag == ZOOMED_RATE { 4 } else { 1 };
        let Some(degree) = record.len().checked_sub(head).and_then(degree_of) else {
            fail!(BadFormat, "{} numbers are not a level and a field's coefficients", record.len());
        };
        (if file.version() == 1 { check_degree } else { check_field_degree })(degree as u32)?;
        let level = record.values().nth(head - 1).and_then(archive::whole);
        match level.and_then(|level| Some((level, Bounds::work(degree, level)?))) {
            Some((level, work)) => Ok(Self { degree, level, work, head }),
            None => fail!(BadFormat, "the level of the certificate must be from 0 to 4"),
        }
    }
}

/// The coefficients, the work of proof and the Runge-Kutta steps that a stage would bring.
fn demands(record: Record, file: Records) -> Result<(usize, u64, usize)> {
    match kind_of(record, file) {
        Some(StageKind::Field | StageKind::InverseField) => {
            Ok((record.len().saturating_sub(1), Claim::read(record, file)?.work, 0))
        }
        Some(kind) if kind as u32 >= StageKind::Flow as u32 => Ok((0, 0, read_steps(record)?)),
        _ => Ok((0, 0, 0)),
    }
}

/// A field and the level of its proof.
fn read_field(record: Record, file: Records) -> Result<(Field, usize)> {
    let Claim { degree, level, head, .. } = Claim::read(record, file)?;
    Ok((Field::new(degree as u32, &memory::collect(record.values().skip(head))?)?, level))
}

fn read_rate(record: Record, file: Records, keeps_table: bool) -> Result<Rate> {
    let (field, level) = read_field(record, file)?;
    let zoom = if record.tag == RATE { Zoom::none() } else { Zoom::from_numbers(record.head())? };
    ensure!(
        field.degree() <= zoom.max_degree(),
        LimitExceeded,
        "a zoomed field's degree is too high"
    );
    let proved = Arc::new(ProvedField::new(&field, zoom, level, &Team::serial())?);
    Ok(Rate { proved, table: keeps_table.then(|| Arc::new(field)) })
}

fn read_steps(record: Record) -> Result<usize> {
    match record.values().next().and_then(archive::whole) {
        Some(steps @ 1..) => Ok(steps),
        _ => fail!(BadFormat, "a flow's number of steps must be a whole number from 1"),
    }
}

fn read_motion(record: Record, rates: &[Rate], is_plain: bool) -> Result<Arc<Motion>> {
    ensure!(
        (6..=2 + 4 * MAX_FLOW_LAYERS).contains(&record.len())
            && record.len() % 4 == 2
            && record.values().all(f64::is_finite),
        BadFormat,
        "a flow's stage must hold two finite numbers, and four for each of 1 to {MAX_FLOW_LAYERS} layers"
    );
    let numbers: Vec<f64> = record.values().collect();
    let rate = |index: f64| archive::whole(index).and_then(|index| rates.get(index)).cloned();
    let layer = |&[from, to, first, second]: &[f64; 4]| {
        let (Some(first), Some(second)) = (rate(first), rate(second)) else {
            fail!(BadFormat, "a flow names a velocity field that does not come before it");
        };
        let zooms = [&first, &second].map(|rate| rate.proved.zoom.numbers());
        ensure!(zooms[0] == zooms[1], BadFormat, "the two fields of a layer must have one zoom");
        Ok(Blend { rates: [first, second], shares: [from, to] })
    };
    let layers = numbers[2..].as_chunks().0.iter().map(layer).collect::<Result<_>>()?;
    let leg = Leg { layers, duration: numbers[1] };
    ensure!(
        leg.is_plain() == is_plain,
        BadFormat,
        "a flow's stage has the wrong tag for its layers"
    );
    Motion::restore(leg, read_steps(record)?).map(Arc::new)
}

fn read_stage(
    record: Record,
    file: Records,
    previous: Option<&Stage>,
    rates: &[Rate],
) -> Result<Stage> {
    let matrix = || record.finite::<9>().map(|entries| Matrix3::from_row_slice(&entries));
    let step = || {
        let (field, level) = read_field(record, file)?;
        Step::restore(field, level, &Team::serial()).map(Arc::new)
    };
    Ok(match kind_of(record, file) {
        Some(StageKind::Orthogonal) => Stage::Orthogonal(Orthogonal::restore(matrix()?)?),
        Some(StageKind::Projective) => Stage::Projective(Projective::restore(matrix()?)?),
        Some(StageKind::Mobius) => {
            Stage::Mobius(Mobius::restore(Mobius::matrix_from_parts(&record.finite()?))?)
        }
        Some(StageKind::Twist) => Stage::Twist(Twist::new(record.finite::<1>()?[0])?),
        Some(StageKind::Field) => Stage::Field(step()?),
        Some(StageKind::InverseField) => Stage::InverseField(step()?),
        Some(StageKind::Flow) => Stage::Flow(read_motion(record, rates, true)?),
        Some(StageKind::InverseFlow) => Stage::InverseFlow(read_motion(record, rates, true)?),
        Some(StageKind::LayeredFlow) => Stage::Flow(read_motion(record, rates, false)?),
        Some(StageKind::InverseLayeredFlow) => {
            Stage::InverseFlow(read_motion(record, rates, false)?)
        }
        None if record.tag != REPEAT => {
            return Err(file.unknown(format_args!("a stage with the unknown tag {}", record.tag)));
        }
        None => match previous {
            Some(stage @ (Stage::Field(_) | Stage::InverseField(_))) if record.len() == 0 => {
                stage.clone()
            }
            _ => fail!(BadFormat, "a record with tag {} is not a stage here", record.tag),
        },
    })
}
