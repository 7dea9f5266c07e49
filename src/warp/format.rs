//! Stages as records. A stage's tag is its [`StageKind`], and its values are its parameters.
//!
//! Flows differ in two ways. Their tags are one more than their kinds, since [`REPEAT`] has the
//! number between. And they share velocity fields, so each field is a record of its own.

use std::collections::hash_map::{Entry, HashMap};
use std::sync::Arc;

use nalgebra::Matrix3;

use super::stage::Stepping;
use super::{
    Leg, Mobius, Motion, Orthogonal, Projective, Rate, Size, Stage, StageKind, Step, Twist, Warp,
};
use crate::archive::{self, Content, Record, Records, Writer};
use crate::error::{Result, ensure, fail};
use crate::harmonics::{BYTES_PER_COEFFICIENT, Bounds, Field, degree_of};
use crate::limits::{MAX_DEGREE, check_degree, check_field_degree};
use crate::memory;
use crate::parallel::Team;

/// The tag of an empty record that stands for the field stage before it, once more.
const REPEAT: u32 = 6;

/// The tag of a velocity field, which is no stage. Flows name it by its index among such records.
const RATE: u32 = 63;

/// Tags from here up belong to models.
pub(crate) const FIRST_MODEL_TAG: u32 = 64;

/// The tag of the record that stands in a model in place of a warp.
pub(crate) const SMOOTHER_TAG: u32 = 65;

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
                    write_field(writer, tag, step.level(), step.field())?;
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
        let is_rate = |record: Record| record.tag == RATE && file.version() > 1;
        let at_stage = |before: usize| {
            let number = before + 1;
            move |error| {
                archive::blame_file(error).within(format_args!("stage {number} (counting from 1)"))
            }
        };
        let (mut size, mut rate_count) = (Size::default(), 0);
        for record in records.clone() {
            let (coefficients, work, steps) =
                demands(record, file).map_err(at_stage(size.stages))?;
            size.count_field(coefficients, work)?;
            if is_rate(record) {
                rate_count += 1;
                ensure!(
                    rate_count <= 2 * (size.stages + 1),
                    BadFormat,
                    "the data holds a velocity field that no stage uses"
                );
            } else {
                size.count_stage(steps)?;
            }
        }
        memory::expect(
            BYTES_PER_COEFFICIENT * size.coefficients + 3 * size_of::<Stage>() * size.stages,
        )?;
        let (mut stages, mut rates) = (Vec::with_capacity(size.stages), Vec::new());
        for record in records {
            let blame = at_stage(stages.len());
            if is_rate(record) {
                rates.push(Arc::new(read_rate(record, file).map_err(blame)?));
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

fn write_field(writer: &mut Writer, tag: u32, level: usize, field: &Field) -> Result<()> {
    if field.degree() > MAX_DEGREE as usize {
        writer.require_version_2();
    }
    let mut values = memory::reserve(1 + field.coefficients().len())?;
    values.push(level as f64);
    values.extend(field.coefficients());
    writer.record(tag, &values)
}

/// `written` holds the index of each velocity field that the file has so far.
fn write_motion(
    writer: &mut Writer,
    tag: u32,
    motion: &Motion,
    written: &mut HashMap<*const Rate, usize>,
) -> Result<()> {
    writer.require_version_2();
    let Leg { rates, shares: [from, to], duration } = motion.leg();
    for rate in rates {
        let index = written.len();
        if let Entry::Vacant(entry) = written.entry(Arc::as_ptr(rate)) {
            entry.insert(index);
            write_field(writer, RATE, rate.level(), rate.field())?;
        }
    }
    let [first, second] = rates.each_ref().map(|rate| written[&Arc::as_ptr(rate)] as f64);
    writer.record(tag, &[motion.steps() as f64, *duration, *from, *to, first, second])
}

/// What the record of a field says about it, before its proof.
struct Claim {
    degree: usize,
    level: usize,
    work: u64,
}

impl Claim {
    fn read(record: Record, file: Records) -> Result<Self> {
        let Some(degree) = record.len().checked_sub(1).and_then(degree_of) else {
            fail!(BadFormat, "{} numbers are not a level and a field's coefficients", record.len());
        };
        (if file.version() == 1 { check_degree } else { check_field_degree })(degree as u32)?;
        let level = record.values().next().and_then(archive::whole);
        match level.and_then(|level| Some((level, Bounds::work(degree, level)?))) {
            Some((level, work)) => Ok(Self { degree, level, work }),
            None => fail!(BadFormat, "the level of the certificate must be from 0 to 4"),
        }
    }
}

/// The coefficients, the work of proof and the Runge-Kutta steps that a record would bring.
fn demands(record: Record, file: Records) -> Result<(usize, u64, usize)> {
    let field = || Ok((record.len().saturating_sub(1), Claim::read(record, file)?.work, 0));
    match kind_of(record, file) {
        Some(StageKind::Field | StageKind::InverseField) => field(),
        Some(StageKind::Flow | StageKind::InverseFlow) => Ok((0, 0, read_steps(record)?)),
        None if record.tag == RATE && file.version() > 1 => field(),
        _ => Ok((0, 0, 0)),
    }
}

/// A field and the level of its proof.
fn read_field(record: Record, file: Records) -> Result<(Field, usize)> {
    let Claim { degree, level, .. } = Claim::read(record, file)?;
    Ok((Field::new(degree as u32, &memory::collect(record.values().skip(1))?)?, level))
}

fn read_rate(record: Record, file: Records) -> Result<Rate> {
    let (field, level) = read_field(record, file)?;
    Rate::at_level(field, level, &Team::serial())
}

fn read_steps(record: Record) -> Result<usize> {
    match archive::whole(record.finite::<6>()?[0]) {
        Some(steps @ 1..) => Ok(steps),
        _ => fail!(BadFormat, "a flow's number of steps must be a whole number from 1"),
    }
}

fn read_motion(record: Record, rates: &[Arc<Rate>]) -> Result<Arc<Motion>> {
    let [_, duration, from, to, first, second] = record.finite()?;
    let rate = |index: f64| archive::whole(index).and_then(|index| rates.get(index)).cloned();
    let (Some(first), Some(second)) = (rate(first), rate(second)) else {
        fail!(BadFormat, "a flow names a velocity field that does not come before it");
    };
    let leg = Leg { rates: [first, second], shares: [from, to], duration };
    Motion::restore(leg, read_steps(record)?).map(Arc::new)
}

fn read_stage(
    record: Record,
    file: Records,
    previous: Option<&Stage>,
    rates: &[Arc<Rate>],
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
        Some(StageKind::Flow) => Stage::Flow(read_motion(record, rates)?),
        Some(StageKind::InverseFlow) => Stage::InverseFlow(read_motion(record, rates)?),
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
