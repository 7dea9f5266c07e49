//! Stereographic charts with square pixels, which together cover an image.
//!
//! A region has one sheet, and anything larger has one for each face of a cube. The projection is
//! conformal, so a small square of pixels is a square in the tangent plane, and it needs no
//! trigonometry. On a sheet with the centre c and the axes e, the point p is at `2 p·e / (1 + p·c)`.

use std::f64::consts::FRAC_PI_4;

use super::pixels::Pixels;
use crate::sphere::{Point, Vector};

/// The widest cap that one sheet covers, in radians. Its pixels shrink to 0.7 at the edge.
const WIDEST: f64 = 1.15;

/// The angle from the middle of a cube's face to its corner.
const CORNER: f64 = 0.955_316_618_124_509;

/// Each sheet has this many pixels beyond its nodes, which is the reach of a cubic B-spline.
const BORDER: f64 = 2.0;

/// Pixels are enlarged until there are at most so many for each node, as there would not be for a few
/// clusters that lie far apart.
const MOST_PIXELS_PER_NODE: f64 = 8.0;

#[derive(Clone)]
pub(super) struct Sheet {
    centre: Point,
    axes: [Vector; 2],
    /// The side of a pixel at the centre, in radians.
    pixel: f64,
    /// The column and the row of the centre.
    origin: [f64; 2],
    /// The numbers of columns and of rows.
    pub shape: [usize; 2],
}

impl Sheet {
    /// The fractional column and row of a point.
    #[inline]
    pub fn project(&self, point: Point) -> [f64; 2] {
        let scale = self.pixel_at(point).recip();
        [0, 1].map(|axis| self.origin[axis] + scale * point.dot(&self.axes[axis]))
    }

    /// Undoes [`Self::project`].
    pub fn point(&self, at: [f64; 2]) -> Point {
        let [x, y] = [0, 1].map(|axis| (at[axis] - self.origin[axis]) * self.pixel / 2.0);
        let across = (self.axes[0] * x + self.axes[1] * y) * 2.0;
        Point::along(*self.centre * (1.0 - x * x - y * y) + across)
    }

    /// The side of the pixel at a point, in radians.
    #[inline]
    pub fn pixel_at(&self, point: Point) -> f64 {
        self.pixel * (1.0 + point.dot(&self.centre)) / 2.0
    }

    /// The unit tangents at a point, towards the next column and the next row.
    pub fn directions(&self, point: Point) -> [Vector; 2] {
        self.axes.map(|axis| self.centre.transport(axis, point))
    }

    /// The least and the greatest of each coordinate, over the points that are within a reach of the
    /// centre in both. There may be none.
    fn bounds(&self, points: &[Point], reach: f64) -> Option<[[f64; 2]; 2]> {
        let projected = points.iter().map(|&point| self.project(point));
        let within = projected.filter(|at| at[0].abs() <= reach && at[1].abs() <= reach);
        within.map(|at| [at, at]).reduce(|[low, high], [at, _]| {
            [[0, 1].map(|i| low[i].min(at[i])), [0, 1].map(|i| high[i].max(at[i]))]
        })
    }
}

pub(super) struct Atlas {
    /// There is at least one.
    pub sheets: Vec<Sheet>,
}

impl Atlas {
    /// Covers some nodes with pixels of about this angle. Where sheets meet, each goes on for a margin.
    pub fn new(pixels: &Pixels, pixel: f64, margin: f64) -> Self {
        let is_region = pixels.cap.radius() <= WIDEST;
        let (faces, radius, reach) = if is_region {
            (vec![(pixels.cap.centre(), pixels.heading())], pixels.cap.radius(), f64::INFINITY)
        } else {
            let centre = |face: usize| Point::along(Vector::ith(face % 3, [1.0, -1.0][face / 3]));
            let faces = (0..6).map(|face| (centre(face), Vector::ith((face + 1) % 3, 1.0)));
            (faces.collect(), CORNER, 2.0 * ((FRAC_PI_4 + margin.min(FRAC_PI_4)) / 2.0).tan())
        };
        let bounded = faces.into_iter().filter_map(|(centre, heading)| {
            let axes = [heading, centre.cross(&heading)];
            let unit = Sheet { centre, axes, pixel: 1.0, origin: [0.0; 2], shape: [0; 2] };
            unit.bounds(&pixels.points, reach).map(|bounds| (unit, bounds))
        });
        let bounded = Vec::from_iter(bounded);

        // A pixel has the angle that was asked for about half-way out, by area.
        let pixel = pixel * (1.0 + (radius / 2.0).tan().powi(2) / 2.0);
        let sides = bounded.iter().map(|(_, [low, high])| [0, 1].map(|i| high[i] - low[i]));
        let most = MOST_PIXELS_PER_NODE * pixels.len() as f64;
        let area: f64 = sides.clone().map(|[width, height]| width * height).sum();
        let pixel = pixel.max((area / most).sqrt()).max(sides.flatten().sum::<f64>() / most);
        let sheets = bounded.into_iter().map(|(unit, [low, high])| Sheet {
            pixel,
            origin: low.map(|low| BORDER - low / pixel),
            shape: [0, 1].map(|i| ((high[i] - low[i]) / pixel + 2.0 * BORDER) as usize + 2),
            ..unit
        });
        Self { sheets: sheets.collect() }
    }

    /// The sheet that speaks for a point: the one whose centre is nearest.
    #[inline]
    pub fn owner(&self, point: Point) -> usize {
        let nearness = |index: usize| point.dot(&self.sheets[index].centre);
        let nearer = |best, next| if nearness(next) > nearness(best) { next } else { best };
        (1..self.sheets.len()).fold(0, nearer)
    }
}
