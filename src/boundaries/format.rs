//! Boundaries as records. `docs/internals/boundaries.md` specifies them.

use super::handle::Boundaries;
use super::line::{Boundary, LONGEST_SEGMENT, Line};
use super::noding::{WELD, check_size};
use super::segment::Segment;
use crate::archive::{self, Content, Records, Writer};
use crate::error::{Result, ensure};
use crate::memory;
use crate::sphere::Point;

/// Each line is a record, whose tag is this plus its kind.
const LINE: u32 = 160;

/// The points that number the regions come last, if there are any.
const INSIDES: u32 = 168;

impl Boundaries {
    /// The saved form.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut writer = Writer::new(Content::Boundaries);
        self.write(&mut writer)?;
        Ok(writer.finish())
    }

    /// Reads saved boundaries.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (content, records) = Records::open(bytes)?;
        content.expect(Content::Boundaries)?;
        Self::read(records).map_err(archive::blame_file)
    }

    archive::file_methods!();

    pub(crate) fn write(&self, writer: &mut Writer) -> Result<()> {
        self.lines().try_for_each(|line| {
            let points = memory::collect(line.points.iter().map(|point| point.xyz()))?;
            writer.record(LINE + line.kind as u32, points.as_flattened())
        })?;
        let insides = memory::collect(self.insides().iter().map(|point| point.xyz()))?;
        if insides.is_empty() { Ok(()) } else { writer.record(INSIDES, insides.as_flattened()) }
    }

    pub(crate) fn read(records: Records) -> Result<Self> {
        let (mut lines, mut insides, mut sizes) = (Vec::new(), Vec::new(), [0; 2]);
        for record in records {
            if record.tag == INSIDES {
                check_size(record.len() / 3)?;
                insides = unit_vectors(&memory::collect(record.values())?)?;
                continue;
            }
            let Some(kind) = Boundary::from_repr(record.tag.wrapping_sub(LINE) as usize) else {
                records.skip_unknown(record.tag)?;
                continue;
            };
            sizes[kind as usize] += record.len() / 3;
            check_size(sizes[kind as usize])?;
            lines.push(Line { kind, points: read_points(&memory::collect(record.values())?)? });
        }
        ensure!(!lines.is_empty(), BadFormat, "the boundaries have no lines");
        Self::new(lines, insides)
    }
}

fn unit_vectors(numbers: &[f64]) -> Result<Vec<Point>> {
    let (rows, rest) = numbers.as_chunks::<3>();
    let points = memory::collect(rows.iter().map(|&xyz| Point::from_unit(xyz.into())))?;
    ensure!(
        rest.is_empty() && points.iter().all(|point| (point.norm() - 1.0).abs() < 1e-12),
        BadFormat,
        "the points of the boundaries must be unit vectors"
    );
    Ok(points)
}

/// The corners of a saved line.
pub(crate) fn read_points(numbers: &[f64]) -> Result<Vec<Point>> {
    let points = unit_vectors(numbers)?;
    ensure!(
        points.len() > 1
            && Segment::along(&points)
                .all(|segment| (WELD / 1e3..=LONGEST_SEGMENT).contains(&segment.chord())),
        BadFormat,
        "a line must be two or more unit vectors, each near the last but apart from it"
    );
    Ok(points)
}
