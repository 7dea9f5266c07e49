//! Flows as records. `docs/file-format-flow.md` specifies them.

use super::Flow;
use super::handle::check_size;
use super::limits::{MAX_FLOW_TIMES, MAX_FLOW_ZOOM};
use super::report::FlowReport;
use crate::archive::{self, Content, Record, Records, Writer};
use crate::error::{Result, ensure, fail};
use crate::memory;
use crate::sphere::region::{Cap, Region, Sector};
use crate::sphere::{Place, Point};
use crate::warp::Zoom;

// The tags, in the order of their records. Only the last may be repeated.
const RADIUS: u32 = 128;
const ZOOM: u32 = 129;
const CAP: u32 = 130;
const SECTOR: u32 = 131;
const TIMES: u32 = 132;
const REPORT: u32 = 133;
const FIELD: u32 = 134;

impl Flow {
    /// The saved form.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut writer = Writer::new(Content::Flow);
        writer.record(RADIUS, &[self.radius])?;
        if let Zoom { centre, factor, map: Some(_), .. } = self.zoom {
            writer.record(ZOOM, &[centre.longitude(), centre.latitude(), factor])?;
        }
        match self.region {
            Region::Cap(cap) if cap == Cap::SPHERE => {}
            Region::Cap(cap) => {
                let [x, y, z] = cap.centre().xyz();
                writer.record(CAP, &[x, y, z, cap.radius()])?;
            }
            Region::Sector(Sector { west, width, south, north }) => {
                writer.record(SECTOR, &[west, width, south, north])?;
            }
        }
        if !self.times.is_empty() {
            writer.record(TIMES, &self.times)?;
        }
        if let Some(report) = self.report {
            writer.record(REPORT, &report.numbers())?;
        }
        for snapshot in self.snapshots.iter() {
            writer.record(FIELD, &snapshot.coefficients)?;
        }
        Ok(writer.finish())
    }

    /// Reads a saved flow. It gives the bits that the original would.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (content, records) = Records::open(bytes)?;
        content.expect(Content::Flow)?;
        read(records).map_err(archive::blame_file)
    }

    archive::file_methods!();
}

fn read(records: Records) -> Result<Flow> {
    let field_records = records.filter(|record| record.tag == FIELD);
    check_size(field_records.clone().map(|record| record.len()).sum())?;
    ensure!(
        field_records.count() <= MAX_FLOW_TIMES,
        LimitExceeded,
        "a flow may have at most {MAX_FLOW_TIMES} times"
    );
    let (mut radius, mut zoom, mut region, mut report) = (None, Zoom::none(), Region::SPHERE, None);
    let (mut times, mut fields, mut last) = (Vec::new(), Vec::new(), 0);
    for record in records {
        let tag = record.tag;
        if !(RADIUS..=FIELD).contains(&tag) {
            records.skip_unknown(tag)?;
            continue;
        }
        ensure!(
            (tag > last || tag == FIELD) && (last, tag) != (CAP, SECTOR),
            BadFormat,
            "the record with tag {tag} is repeated or out of order"
        );
        last = tag;
        match tag {
            RADIUS => radius = Some(record.finite::<1>()?[0]),
            ZOOM => {
                let [lon, lat, factor] = record.finite()?;
                ensure!(
                    factor > 1.0 && factor <= MAX_FLOW_ZOOM.into(),
                    BadFormat,
                    "the zoom is {factor:?}; it must be above 1 and at most {MAX_FLOW_ZOOM}"
                );
                zoom = Zoom::to_pole(Place::new(lon, lat)?, factor);
            }
            CAP | SECTOR => region = read_region(record)?,
            TIMES => times = memory::collect(record.values())?,
            REPORT => report = Some(FlowReport::from_numbers(record.finite()?)),
            _ => fields.push(memory::collect(record.values())?),
        }
    }
    let Some(radius) = radius else { fail!(BadFormat, "the flow has no radius") };
    Ok(Flow { region, report, ..Flow::from_coefficients(zoom, &times, radius, fields)? })
}

fn read_region(record: Record) -> Result<Region> {
    if record.tag == CAP {
        let [x, y, z, radius] = record.finite()?;
        return Cap::new(Point::new([x, y, z])?, radius).map(Region::Cap);
    }
    let [west, width, south, north] = record.finite()?;
    ensure!(
        width > 0.0 && width <= 360.0 && -90.0 <= south && south < north && north <= 90.0,
        BadFormat,
        "the flow's region is not a part of the sphere"
    );
    Ok(Region::Sector(Sector { west, width, south, north }))
}
