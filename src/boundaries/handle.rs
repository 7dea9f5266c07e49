//! The boundaries themselves.

use std::sync::Arc;

use super::assemble::{assemble, insides};
use super::line::{Boundary, Line};
use super::noding::check_size;
use super::regions::Regions;
use super::web::Web;
use crate::error::{Result, ensure};
use crate::memory;
use crate::sphere::{Place, Point};

/// Faults and coasts, open or closed. They never change, and cloning them is cheap.
///
/// The faults divide the sphere into regions or, if there are none, the coasts do. Regions count from 1.
/// Those inside closed lines come first, in the order in which the lines were given.
#[derive(Clone)]
pub struct Boundaries(Arc<Indexed>);

struct Indexed {
    faults: Web,
    coasts: Web,
    regions: Regions,
    /// A point inside each closed line that was given, of the kind that makes the regions.
    insides: Vec<Point>,
}

debug_summary!(Boundaries, |all| lines: all.lines().count(), regions: all.regions());

impl PartialEq for Boundaries {
    fn eq(&self, other: &Self) -> bool {
        self.lines().eq(other.lines()) && self.0.regions == other.0.regions
    }
}

impl Boundaries {
    /// From the longitudes and latitudes of the corners, with a NaN between one line and the next.
    ///
    /// Lines may run either way. Those that share an end are joined, those that cross are cut there, and
    /// what is given twice counts once. A line may not cross itself.
    pub fn from_lines(lon: &[f64], lat: &[f64], kind: Boundary) -> Result<Self> {
        ensure!(
            lon.len() == lat.len(),
            InvalidArgument,
            "the lines have {} longitudes, but {} latitudes",
            lon.len(),
            lat.len()
        );
        check_size(lon.iter().filter(|lon| !lon.is_nan()).count())?;
        let mut places = memory::reserve(lon.len())?;
        for (row, (&lon, &lat)) in lon.iter().zip(lat).enumerate() {
            places.push(Place::new(lon, lat).map_err(|error| error.at_row(row))?);
        }
        let pieces = places.split(|place| place.latitude().is_nan()).filter(|all| !all.is_empty());
        ensure!(
            pieces.clone().count() > 0,
            InvalidArgument,
            "there are no lines; at least one is needed"
        );
        for (number, piece) in (1..).zip(pieces.clone()) {
            ensure!(
                piece.len() > 1,
                InvalidData,
                "line {number} (counting from 1) has one point; a line needs at least two"
            );
        }
        Self::new(assemble(pieces.clone(), kind)?, insides(pieces)?)
    }

    /// Takes lines that meet others of their kind only at their ends, and the points that number the regions.
    pub(super) fn new(lines: Vec<Line>, insides: Vec<Point>) -> Result<Self> {
        let (faults, coasts): (Vec<_>, _) =
            lines.into_iter().partition(|line| line.kind == Boundary::Fault);
        let (faults, coasts) = (Web::new(faults)?, Web::new(coasts)?);
        let regions = Regions::new(dividing(&faults, &coasts), &insides)?;
        Ok(Self(Arc::new(Indexed { faults, coasts, regions, insides })))
    }

    /// The lines of both, joined and cut as if they had been given together.
    pub fn join(&self, other: &Self) -> Result<Self> {
        let mut lines = Vec::new();
        for kind in [Boundary::Fault, Boundary::Coast] {
            let [ours, theirs] = [self, other].map(|all| all.web(kind).lines());
            let both = ours.iter().chain(theirs);
            let points = both.clone().map(|line| line.points.len()).sum();
            check_size(points)?;
            memory::expect(points * size_of::<Point>())?;
            if ours.is_empty() || theirs.is_empty() {
                lines.extend(both.cloned());
            } else {
                let places =
                    |line: &Line| Vec::from_iter(line.points.iter().map(|&p| Place::from(p)));
                lines.extend(assemble(
                    Vec::from_iter(both.map(places)).iter().map(Vec::as_slice),
                    kind,
                )?);
            }
        }
        let has_faults = |all: &Self| !all.0.faults.lines().is_empty();
        let dividing = [self, other]
            .into_iter()
            .filter(|all| has_faults(all) == (has_faults(self) || has_faults(other)));
        let insides = dividing.flat_map(Self::insides).copied();
        Self::new(lines, memory::collect_up_to(insides.clone().count(), insides)?)
    }

    pub(super) fn insides(&self) -> &[Point] {
        &self.0.insides
    }

    /// The faults and then the coasts, each in the order in which they were given.
    pub fn lines(&self) -> impl Iterator<Item = &Line> + Clone {
        self.0.faults.lines().iter().chain(self.0.coasts.lines())
    }

    /// The number of regions. It is 1 if no line is closed, alone or with others.
    pub fn regions(&self) -> usize {
        self.0.regions.count
    }

    /// The region of a point, unless it is missing. A point on a line is in one of those beside it.
    pub fn region(&self, point: Point) -> Option<usize> {
        (!point.is_missing()).then(|| self.0.regions.at(self.dividing(), point))
    }

    /// The angle from a point to the nearest line, in radians.
    pub fn distance(&self, point: Point) -> f64 {
        let webs = [&self.0.faults, &self.0.coasts];
        let contacts = webs.into_iter().filter_map(|web| web.nearest(point, f64::INFINITY));
        contacts.map(|contact| point.angle_to(contact.point)).fold(f64::NAN, f64::min)
    }

    pub(crate) fn web(&self, kind: Boundary) -> &Web {
        if kind == Boundary::Fault { &self.0.faults } else { &self.0.coasts }
    }

    /// The lines that make the regions.
    pub(crate) fn dividing(&self) -> &Web {
        dividing(&self.0.faults, &self.0.coasts)
    }

    /// The regions on the left and on the right of one of those.
    pub(crate) fn beside(&self, line: usize) -> [usize; 2] {
        self.0.regions.beside(line)
    }
}

fn dividing<'a>(faults: &'a Web, coasts: &'a Web) -> &'a Web {
    if faults.lines().is_empty() { coasts } else { faults }
}
