//! The zooms that a fit chooses among, and the anchors that keep a zoomed warp tame.

use std::f64::consts::{FRAC_PI_2, PI};

use super::linear::FieldValue;
use crate::error::Result;
use crate::fit::Data;
use crate::fit::choices::{Choice, Choices, MAX_ZOOM};
use crate::memory;
use crate::sphere::{Frame, Place, Point, Vector, farthest};
use crate::warp::{Stage, Zoom};

/// The radii, in degrees, to which the data's cap may be stretched. Nearer 180, the field
/// would have no room to close up behind the data.
const MILD: f64 = 45.0;
const MIDDLING: f64 = 80.0;
const STRONG: f64 = 125.0;

/// The anchors are four in a ring and one opposite the centre.
pub(super) const ANCHORS: usize = 5;

/// The cap of the data, and a zoom about its centre.
#[derive(Clone, Copy)]
pub(crate) struct ZoomedCap {
    pub zoom: Zoom,
    /// The radius of the data's cap, in radians.
    pub radius: f64,
    /// The pair at its edge. The anchors are laid out from it, so that they turn with the data.
    edge: Point,
}

impl ZoomedCap {
    /// The zooms to choose among, for data after a base. If no zoom is one, it comes first.
    pub fn candidates(data: &Data, base: &Stage, fixed: &Choices) -> Result<Vec<Self>> {
        let cap = Self::none(data, base, fixed)?;
        if let Some(factor) = fixed.get(Choice::Zoom) {
            return Ok(vec![cap.by(factor)]);
        }
        let mut zooms = vec![cap];
        zooms.extend([MILD, MIDDLING, STRONG].into_iter().filter_map(|to| cap.stretched(to)));
        zooms.dedup_by_key(|cap| cap.zoom.factor);
        Ok(zooms)
    }

    /// The zoom that gives a field of low degree about a hemisphere for the data, unless one is fixed.
    pub fn for_region(data: &Data, base: &Stage, fixed: &Choices) -> Result<Self> {
        let cap = Self::none(data, base, fixed)?;
        Ok(fixed
            .get(Choice::Zoom)
            .map_or(cap.stretched(MIDDLING).unwrap_or(cap), |factor| cap.by(factor)))
    }

    /// The cap of some data after a base, as it is.
    fn none(data: &Data, base: &Stage, fixed: &Choices) -> Result<Self> {
        let mut points = memory::copy(&data.x)?;
        base.apply(&mut points);
        let middle = Place::from(cap_centre(&points));
        let longitude = fixed.get(Choice::ZoomLongitude).unwrap_or(middle.longitude());
        let centre =
            Place::new(longitude, fixed.get(Choice::ZoomLatitude).unwrap_or(middle.latitude()))?;
        let edge = farthest(points.iter().copied(), *centre.point());
        Ok(Self { zoom: Zoom::in_place(centre, 1.0), radius: centre.point().angle_to(edge), edge })
    }

    /// The zoom that takes this cap to a radius in degrees, if that is of use.
    fn stretched(self, to: f64) -> Option<Self> {
        let factor = Zoom::factor_for(self.radius, to.to_radians()).filter(|_| self.radius > 0.0);
        factor.map(|factor| self.by(factor.min(MAX_ZOOM)))
    }

    fn by(self, factor: f64) -> Self {
        Self { zoom: Zoom::in_place(self.zoom.centre, factor), ..self }
    }

    pub fn record(&self, choices: &mut Choices) {
        choices.record(Choice::Zoom, self.zoom.factor);
        choices.record(Choice::ZoomLongitude, self.zoom.centre.longitude());
        choices.record(Choice::ZoomLatitude, self.zoom.centre.latitude());
    }

    /// Observations of zero that keep the warp tame far from the data.
    ///
    /// The zoom squeezes the rest of the world into a small cap, so a field that is modest among
    /// the data would throw the far side about, by the square of the factor times as much. These
    /// say that real displacements out there are no larger than those near the data. `precision` is
    /// the weight of that statement, for real radians.
    pub(super) fn anchors(&self, precision: f64) -> Vec<FieldValue> {
        let Some(map) = self.zoom.map else { return Vec::new() };
        let frame = Frame::from(self.zoom.centre.point());
        let distance = FRAC_PI_2 + self.radius / 2.0;
        let out =
            frame.point.tangent(*self.edge).try_normalize(1e-12).unwrap_or(frame.vector(1.0, 0.0));
        let across = frame.point.cross(&out);
        let ring = [out, across, -out, -across].map(|direction| direction * distance);
        let anchor = |path: Vector| {
            let (point, magnification) = map.magnify(frame.point.exp(path));
            FieldValue { point, vector: Vector::zeros(), weight: precision / magnification.powi(2) }
        };
        ring.into_iter().chain([frame.vector(PI, 0.0)]).map(anchor).collect()
    }
}

/// The zoom that resolves the whole of some data best, after a base: the mildest, if any is of use.
pub(crate) fn zoom_for(data: &Data, base: &Stage) -> Result<Zoom> {
    // With no limit on the degree, a zoom to less than about a hemisphere would only waste degrees.
    let cap = ZoomedCap::none(data, base, &Choices::default())?;
    Ok(cap.stretched(MIDDLING).or(cap.stretched(STRONG)).unwrap_or(cap).zoom)
}

/// The zoom that gives the data the most of the sphere, after a base, if any is of use.
pub(crate) fn strongest_zoom_for(data: &Data, base: &Stage) -> Result<Zoom> {
    let cap = ZoomedCap::none(data, base, &Choices::default())?;
    Ok(cap.stretched(STRONG).unwrap_or(cap).zoom)
}

/// Nearly the centre of the smallest cap that holds the points, by Bădoiu and Clarkson's method:
/// move ever less far towards whichever point is farthest.
fn cap_centre(points: &[Point]) -> Point {
    /// In n rounds, the cap comes within about 1/√n of the smallest at worst, and usually 1/n.
    const ROUNDS: i32 = 60;

    let mean = points.iter().map(|point| **point).sum::<Vector>() / points.len() as f64;
    let centre = (2..ROUNDS).fold(mean, |centre, round| {
        centre + (*farthest(points.iter().copied(), centre) - centre) / f64::from(round)
    });
    if centre.norm() > 1e-9 { Point::along(centre) } else { Point::NORTH }
}
