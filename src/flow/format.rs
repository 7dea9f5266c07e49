//! Flows as records. `docs/internals/file-format-flow.md` specifies them.

use std::sync::Arc;

use super::Flow;
use super::domain::Domain;
use super::gaps::{Cells, GapMask, Gaps};
use super::handle::check_size;
use super::layer::LayerData;
use super::limits::MAX_FLOW_TIMES;
use super::network::Network;
use super::report::FlowReport;
use crate::archive::{self, Content, OPTIONAL, Record, Records, Writer};
use crate::boundaries::Boundaries;
use crate::error::{Result, ensure, fail};
use crate::grid::{Curvilinear, Nodes};
use crate::memory;
use crate::parallel::Team;
use crate::sphere::Point;
use crate::sphere::region::{Cap, Region, Sector};
use crate::warp::Zoom;

// The tags, in the order of their records.
const RADIUS: u32 = 128;
const ZOOM: u32 = 129;
const CAP: u32 = 130;
const SECTOR: u32 = 131;
const TIMES: u32 = 132;
const REPORT: u32 = 133;
const FIELD: u32 = 134;
/// It holds the zoom, the times and the fields of a layer after the first.
const LAYER: u32 = 135;
const NETWORK: u32 = 136;
/// It holds the cells and the masks of a grid's gaps.
const GAPS: u32 = 137;
const INCREMENT: u32 = 138;
const TIMES_SKIPPED: u32 = OPTIONAL | 139;
/// It holds the records of the boundaries.
const BOUNDARIES: u32 = 150;
const JUMP_WIDTH: u32 = OPTIONAL | 151;

// The tags within a record of gaps.
const COLUMNS: u32 = 140;
const ROWS: u32 = 141;
const MASK: u32 = 142;
const NODES: u32 = 143;

impl Flow {
    /// The saved form. That of a flow from an analysis discloses roughly where its reports were.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut writer = Writer::new(Content::Flow);
        self.write(&mut writer)?;
        Ok(writer.finish())
    }

    /// Reads a saved flow. It gives the bits that the original would.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let (content, records) = Records::open(bytes)?;
        content.expect(Content::Flow)?;
        Self::read(records).map_err(archive::blame_file)
    }

    archive::file_methods!();

    pub(crate) fn write(&self, writer: &mut Writer) -> Result<()> {
        let (first, domains) = (&self.layers[0], || self.domains.iter());
        writer.record(RADIUS, &[self.radius])?;
        write_zoom(writer, &first.zoom)?;
        for domain in domains() {
            if let Domain::Region(Region::Cap(cap)) = domain {
                let [x, y, z] = cap.centre().xyz();
                writer.record(CAP, &[x, y, z, cap.radius()])?;
            }
        }
        for domain in domains() {
            if let &Domain::Region(Region::Sector(Sector { west, width, south, north })) = domain {
                writer.record(SECTOR, &[west, width, south, north])?;
            }
        }
        write_times(writer, &first.times)?;
        self.report.iter().try_for_each(|report| writer.record(REPORT, &report.numbers()))?;
        first.fields().try_for_each(|field| writer.record(FIELD, field))?;
        for layer in &self.layers[1..] {
            writer.nest(LAYER, |writer| {
                write_zoom(writer, &layer.zoom)?;
                write_times(writer, &layer.times)?;
                layer.fields().try_for_each(|field| writer.record(FIELD, field))
            })?;
        }
        for domain in domains() {
            if let Domain::Network(network) = domain {
                let rows = network.sites.iter().map(|(p, reach)| [p.x, p.y, p.z, *reach]);
                writer.record(NETWORK, memory::collect(rows)?.as_flattened())?;
            }
        }
        for domain in domains() {
            if let Domain::Gaps(gaps) = domain {
                writer.nest(GAPS, |writer| write_gaps(writer, gaps))?;
            }
        }
        if self.is_increment {
            writer.record(INCREMENT, &[])?;
        }
        self.boundaries.iter().try_for_each(|all| writer.nest(BOUNDARIES, |own| all.write(own)))?;
        self.jump_width.iter().try_for_each(|&width| writer.record(JUMP_WIDTH, &[width]))?;
        match self.report.map_or(0.0, |report| report.times_skipped) {
            0.0 => Ok(()),
            count => writer.record(TIMES_SKIPPED, &[count]),
        }
    }

    pub(crate) fn read(records: Records) -> Result<Self> {
        let further = records.filter(|record| record.tag == LAYER);
        let nested = further.map(|record| records.nested(record)).collect::<Result<Vec<_>>>()?;
        let fields = [records]
            .into_iter()
            .chain(nested.clone())
            .flatten()
            .filter(|record| record.tag == FIELD);
        check_size(1 + nested.len(), fields.map(|record| record.len()).sum())?;

        let (mut radius, mut report, mut domains, mut is_increment) =
            (None, None, Vec::new(), false);
        let (mut boundaries, mut jump_width) = (None, None);
        let first = read_layer(records, |record| {
            match record.tag {
                RADIUS => radius = Some(record.finite::<1>()?[0]),
                CAP | SECTOR => domains.push(Domain::Region(read_region(record)?)),
                REPORT => report = Some(FlowReport::from_numbers(record.finite()?)),
                LAYER => {}
                NETWORK => domains.push(Domain::Network(Arc::new(read_network(record)?))),
                GAPS => domains.push(Domain::Gaps(Arc::new(read_gaps(records.nested(record)?)?))),
                INCREMENT => is_increment = record.finite::<0>().map(|_| true)?,
                BOUNDARIES => boundaries = Some(Boundaries::read(records.nested(record)?)?),
                JUMP_WIDTH => jump_width = Some(record.finite::<1>()?[0]),
                TIMES_SKIPPED => {
                    let [times_skipped] = record.finite()?;
                    report = report.map(|report| FlowReport { times_skipped, ..report });
                }
                tag => records.skip_unknown(tag)?,
            }
            Ok(())
        });
        let rest = nested
            .into_iter()
            .map(|layer| read_layer(layer, |record| layer.skip_unknown(record.tag)));
        let layers = [first].into_iter().chain(rest).collect::<Result<_>>()?;
        let Some(radius) = radius else { fail!(BadFormat, "the flow has no radius") };
        domains.retain(|domain| *domain != Domain::Region(Region::SPHERE));
        Ok(Self {
            domains: domains.into(),
            report,
            is_increment,
            boundaries,
            jump_width,
            ..Self::from_layers(layers, radius)?
        })
    }
}

fn write_zoom(writer: &mut Writer, zoom: &Zoom) -> Result<()> {
    if zoom.is_none() { Ok(()) } else { writer.record(ZOOM, &zoom.numbers()) }
}

fn write_times(writer: &mut Writer, times: &[f64]) -> Result<()> {
    if times.is_empty() { Ok(()) } else { writer.record(TIMES, times) }
}

fn write_gaps(writer: &mut Writer, gaps: &Gaps) -> Result<()> {
    match &gaps.cells {
        Cells::Regular { columns, rows } => {
            writer.record(COLUMNS, columns).and(writer.record(ROWS, rows))?
        }
        Cells::Curvilinear(grid) => {
            let mut numbers = memory::reserve(1 + 2 * grid.nodes())?;
            let axis =
                |axis: usize| (0..grid.nodes()).map(move |node| grid.place(node).degrees()[axis]);
            numbers.extend([grid.shape[0] as f64].into_iter().chain(axis(0)).chain(axis(1)));
            writer.record(NODES, &numbers)?;
        }
    }
    gaps.masks.iter().try_for_each(|GapMask { span, edges }| {
        let mut numbers = memory::reserve(2 + edges.len())?;
        numbers.extend(span.iter().copied().chain(edges.iter().map(|&cell| f64::from(cell))));
        writer.record(MASK, &numbers)
    })
}

/// Reads the layer among some records, checks their order, and hands any other to `other`.
fn read_layer<'a>(
    records: Records<'a>,
    mut other: impl FnMut(Record<'a>) -> Result<()>,
) -> Result<LayerData> {
    let mut layer = LayerData { zoom: Zoom::none(), times: Arc::default(), fields: Vec::new() };
    let mut last = 0;
    for record in records {
        let tag = record.tag;
        if (RADIUS..=INCREMENT).contains(&tag) {
            ensure!(
                tag > last || (tag == last && matches!(tag, CAP | SECTOR | FIELD..=GAPS)),
                BadFormat,
                "the record with tag {tag} is repeated or out of order"
            );
            last = tag;
        }
        match tag {
            ZOOM => layer.zoom = Zoom::from_numbers(record.finite()?)?,
            TIMES => layer.times = memory::collect(record.values())?.into(),
            FIELD => layer.fields.push(memory::collect(record.values())?),
            _ => other(record)?,
        }
        ensure!(
            layer.fields.len() <= MAX_FLOW_TIMES,
            LimitExceeded,
            "a flow may have at most {MAX_FLOW_TIMES} times"
        );
    }
    Ok(layer)
}

fn read_network(record: Record) -> Result<Network> {
    let numbers = memory::collect(record.values())?;
    let (rows, rest) = numbers.as_chunks();
    ensure!(
        rest.is_empty()
            && numbers.iter().all(|x| x.is_finite())
            && rows.iter().all(|row: &[f64; 4]| row[3] > 0.0),
        BadFormat,
        "a flow's network must have a unit vector and a positive reach for each site"
    );
    let mut sites = memory::reserve(rows.len())?;
    for &[x, y, z, reach] in rows {
        sites.push((Point::new([x, y, z])?, reach));
    }
    Network::from_sites(sites, &Team::serial())
}

fn read_cells(records: &mut Records) -> Result<Cells> {
    let mut next = || {
        records.next().map_or(Ok((0, Vec::new())), |record| {
            Ok((record.tag, memory::collect(record.values())?))
        })
    };
    let (tag, numbers) = next()?;
    if let (NODES, [width, degrees @ ..]) = (tag, &numbers[..]) {
        let (lon, lat) = degrees.split_at(degrees.len() / 2);
        return Curvilinear::new(lon, lat, archive::whole(*width).unwrap_or(0))
            .map(Cells::Curvilinear);
    }
    let (columns, (second, rows)) = (numbers, next()?);
    ensure!(
        (tag, second) == (COLUMNS, ROWS)
            && columns.len().min(rows.len()) >= 2
            && columns.iter().chain(&rows).all(|degrees| degrees.is_finite())
            && columns.is_sorted_by(|a, b| a < b)
            && rows.is_sorted_by(|a, b| a > b),
        BadFormat,
        "a flow's gaps must start with their nodes, or with rising longitudes and falling latitudes"
    );
    Ok(Cells::Regular { columns, rows })
}

fn read_gaps(mut records: Records) -> Result<Gaps> {
    let mut gaps = Gaps::new(read_cells(&mut records)?);
    for record in records {
        let (span @ [from, to], cells) = (record.head(), record.values().skip(2));
        let mut edges = memory::reserve(record.len())?;
        edges.extend(cells.map_while(archive::whole).map(|cell| cell as u32));
        ensure!(
            record.tag == MASK && from < to && edges.len() + 2 == record.len() && edges.is_sorted(),
            BadFormat,
            "a mask of a flow's gaps must hold two rising times, and then rising numbers of cells"
        );
        gaps.masks.push(GapMask { span, edges });
    }
    Ok(gaps)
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
