//! One map at each resolution, which can be read at any point of the sphere.

use pulp::{Simd, with_simd};

use crate::error::Result;
use crate::flow::spiral;
use crate::images::atlas::Atlas;
use crate::images::frames::Images;
use crate::images::ranks::Ranks;
use crate::images::raster::{Floats, Raster, Square, interpolate};
use crate::memory;
use crate::parallel::Team;
use crate::simd::{Chosen, Single};
use crate::sphere::region::Cap;
use crate::sphere::{Point, Vector};
use crate::warp::{Warp, Zoom};

/// Sheets overlap by this many of the coarsest pixels, so that each agrees with the next where they meet.
const MARGIN: f64 = 3.0;

/// Rough nanoseconds to read one point.
pub(super) const READ_COST: f64 = 60.0;

/// The points that are interpolated together. It is a whole number of groups of any width.
const BATCH: usize = 16;

pub(super) struct Picture {
    /// It holds the map.
    pub cap: Cap,
    /// The angle of a pixel at level 0. It doubles with each level.
    pixel: f64,
    atlas: Atlas,
    /// For each sheet and level.
    rasters: Vec<Vec<Raster>>,
}

/// A map's rank at a point, its gradient, and from 0 to 1 how well the map covers the point.
#[derive(Clone, Copy, Default)]
pub(super) struct Spot {
    pub value: f64,
    pub gradient: Vector,
    pub trust: f64,
}

/// Points that are spread evenly over a cap, about this angle apart.
pub(super) fn cover(cap: Cap, spacing: f64) -> Result<Vec<Point>> {
    let count = (cap.area() / (spacing * spacing)).ceil() as usize;
    let mut points = memory::collect(spiral(count, cap.radius().cos()))?;
    Zoom::to_pole(cap.centre().into(), 1.0).leave(&mut points);
    Ok(points)
}

/// Where a warp takes some points.
pub(super) fn moved(warp: &Warp, points: &[Point], team: &Team) -> Result<Vec<Point>> {
    let mut ends = memory::copy(points)?;
    warp.apply_all(&mut ends, team).map(|()| ends)
}

impl Picture {
    pub fn new(
        images: &Images,
        ranks: &Ranks,
        pixel: f64,
        levels: usize,
        team: &Team,
    ) -> Result<Self> {
        let atlas =
            Atlas::new(&images.pixels, pixel, MARGIN * pixel * f64::from(1 << (levels - 1)));
        let cost = READ_COST * (images.nodes() * atlas.sheets.len()) as f64;
        let rasters = team.map(atlas.sheets.len(), cost, |index, team| {
            let frame = (images.frame(0), ranks);
            Raster::pyramid(&atlas.sheets[index], &images.pixels, frame, levels, team)
        })?;
        Ok(Self { cap: images.pixels.cap, pixel, atlas, rasters })
    }

    pub fn pixel(&self, level: usize) -> f64 {
        self.pixel * f64::from(1 << level)
    }

    pub fn read(&self, level: usize, points: &[Point], team: &Team) -> Result<Vec<Spot>> {
        let mut spots = memory::filled(Spot::default(), points.len())?;
        team.blocks(&mut spots, READ_COST, |first, block| {
            read_spots(self, level, &points[first..][..block.len()], block);
        })?;
        Ok(spots)
    }
}

#[with_simd(read_spots = Chosen)]
#[inline(always)]
fn read_spots_kernel<S: Simd>(
    simd: S,
    picture: &Picture,
    level: usize,
    points: &[Point],
    spots: &mut [Spot],
) {
    let (width, scale) = (Floats::<S>::WIDTH, f64::from(1 << level).recip());
    let (mut squares, mut owners) = ([Square::default(); BATCH], [0; BATCH]);
    for (points, spots) in points.chunks(width).zip(spots.chunks_mut(width)) {
        for (lane, &point) in points.iter().enumerate() {
            owners[lane] = picture.atlas.owner(point);
            let [x, y] = picture.atlas.sheets[owners[lane]].project(point);
            let raster = &picture.rasters[owners[lane]][level];
            squares[lane] = raster.square((x * scale) as f32, (y * scale) as f32);
        }
        let [values, dx, dy] = interpolate(Single(simd), &squares[..width]);
        for (lane, (&point, spot)) in points.iter().zip(spots).enumerate() {
            if squares[lane].trust > 0.0 {
                let sheet = &picture.atlas.sheets[owners[lane]];
                let [along, down] = sheet.directions(point);
                let slope =
                    along * f64::from(dx.as_slice()[lane]) + down * f64::from(dy.as_slice()[lane]);
                *spot = Spot {
                    value: values.as_slice()[lane].into(),
                    gradient: slope * (scale / sheet.pixel_at(point)),
                    trust: squares[lane].trust.into(),
                };
            }
        }
    }
}
