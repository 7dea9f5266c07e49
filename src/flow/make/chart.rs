//! Even samples of a cap, as its zoom sees it.

use super::fit::WindSample;
use crate::error::Result;
use crate::memory;
use crate::sphere::region::Cap;
use crate::sphere::{Point, Vector};
use crate::warp::Zoom;

/// Samples for each pair of coefficients that the region holds.
const OVERSAMPLING: f64 = 2.5;

/// The region as a cap about the north pole, on a sphere that is magnified as the zoomed one is.
pub(super) struct CapChart {
    zoom: Zoom,
    /// The height of the cap's edge.
    pub lowest: f64,
}

impl CapChart {
    pub fn new(cap: Cap, zoom: Zoom) -> Self {
        let radius = 2.0 * (zoom.factor * (cap.radius() / 2.0).tan()).atan();
        Self { zoom: Zoom::to_pole(cap.centre().into(), zoom.factor), lowest: radius.cos() }
    }

    /// The samples that settle a degree.
    pub fn samples_for(&self, degree: usize) -> usize {
        // The edge adds unknowns in proportion to the degree, whatever the area.
        let (share, size) = ((1.0 - self.lowest) / 2.0, (degree + 1) as f64);
        (OVERSAMPLING * size * (share * size + 4.0)) as usize
    }

    /// Takes points of the chart to the real sphere, and gives the area that each stands for.
    pub fn leave(&self, points: &mut [Point]) -> Result<Vec<f64>> {
        let areas = memory::collect(points.iter().map(|&q| self.zoom.magnification(q).powi(-2)));
        self.zoom.leave(points);
        areas
    }
}

pub(super) fn samples(
    points: &[Point],
    velocities: &[Vector],
    areas: &[f64],
) -> Result<Vec<WindSample>> {
    let rows = points.iter().zip(velocities).zip(areas);
    memory::collect(rows.map(|((&point, &velocity), &area)| WindSample { point, velocity, area }))
}
