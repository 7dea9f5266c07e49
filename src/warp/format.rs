//! Stages as records. A stage's tag is its [`StageKind`], and its values are its parameters.

use std::path::Path;
use std::sync::Arc;

use nalgebra::Matrix3;

use super::{
    Mobius, Orthogonal, Projective, Size, Stage, StageKind, Step, Twist, Warp, certificate,
};
use crate::archive::{self, Content, Record, Records, Writer};
use crate::error::{Result, ensure, fail};
use crate::harmonics::{BYTES_PER_COEFFICIENT, Field, degree_of};
use crate::limits::check_degree;
use crate::memory;
use crate::parallel::Team;

/// The tag of an empty record that stands for the field stage before it, once more.
const REPEAT: u32 = 6;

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

    /// Saves to a file. If it fails, the file is as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        archive::save(path.as_ref(), &self.to_bytes()?)
    }

    /// Loads from a file, as [`Self::from_bytes`] does.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        archive::load(path.as_ref(), Self::from_bytes)
    }

    pub(crate) fn write(&self, writer: &mut Writer) -> Result<()> {
        for (index, stage) in self.stages.iter().enumerate() {
            if index > 0 && stage.repeats(&self.stages[index - 1]) {
                writer.record(REPEAT, &[])?;
            } else {
                let level = stage.step().map(|step| step.level() as f64);
                let values: Vec<f64> = level.into_iter().chain(stage.parameters()).collect();
                writer.record(stage.kind() as u32, &values)?;
            }
        }
        Ok(())
    }

    /// Reads the stages among the records. Their cost is added up before any of it is spent.
    pub(crate) fn read(records: Records) -> Result<Self> {
        let records = records.filter(|record| record.tag < FIRST_MODEL_TAG).zip(1..);
        let at_stage = |number: usize| {
            move |error| {
                archive::blame_file(error).within(format_args!("stage {number} (counting from 1)"))
            }
        };
        let mut size = Size::default();
        for (record, number) in records.clone() {
            let (coefficients, work) = match StageKind::from_repr(record.tag as usize) {
                Some(StageKind::Field | StageKind::InverseField) => {
                    (record.len(), Claim::read(record).map_err(at_stage(number))?.work)
                }
                _ => (1, 0),
            };
            size.count(coefficients - 1, work)?;
        }
        memory::expect(
            BYTES_PER_COEFFICIENT * size.coefficients + 3 * size_of::<Stage>() * size.stages,
        )?;
        let mut stages = Vec::with_capacity(size.stages);
        for (record, number) in records {
            stages.push(read_stage(record, stages.last()).map_err(at_stage(number))?);
        }
        Ok(Self::from_checked(stages))
    }
}

/// What the record of a step says about it, before its proof.
struct Claim {
    degree: usize,
    level: usize,
    work: u64,
}

impl Claim {
    fn read(record: Record) -> Result<Self> {
        let Some(degree) = record.len().checked_sub(1).and_then(degree_of) else {
            fail!(BadFormat, "{} numbers are not a level and a field's coefficients", record.len());
        };
        check_degree(degree as u32)?;
        let level = record.values().next().and_then(archive::whole);
        match level.and_then(|level| Some((level, certificate::work(degree, level)?))) {
            Some((level, work)) => Ok(Self { degree, level, work }),
            None => fail!(BadFormat, "the level of the certificate must be from 0 to 4"),
        }
    }
}

fn read_stage(record: Record, previous: Option<&Stage>) -> Result<Stage> {
    let matrix = || record.finite::<9>().map(|entries| Matrix3::from_row_slice(&entries));
    let step = || {
        let Claim { degree, level, .. } = Claim::read(record)?;
        let field = Field::new(degree as u32, &record.values().skip(1).collect::<Vec<_>>())?;
        Step::restore(field, level, &Team::serial()).map(Arc::new)
    };
    Ok(match StageKind::from_repr(record.tag as usize) {
        Some(StageKind::Orthogonal) => Stage::Orthogonal(Orthogonal::restore(matrix()?)?),
        Some(StageKind::Projective) => Stage::Projective(Projective::restore(matrix()?)?),
        Some(StageKind::Mobius) => {
            Stage::Mobius(Mobius::restore(Mobius::matrix_from_parts(&record.finite()?))?)
        }
        Some(StageKind::Twist) => Stage::Twist(Twist::new(record.finite::<1>()?[0])?),
        Some(StageKind::Field) => Stage::Field(step()?),
        Some(StageKind::InverseField) => Stage::InverseField(step()?),
        None => match previous.filter(|stage| stage.step().is_some()) {
            Some(stage) if record.tag == REPEAT && record.len() == 0 => stage.clone(),
            _ => fail!(BadFormat, "a record with tag {} is not a stage here", record.tag),
        },
    })
}
