//! Windows of cells, each of which becomes an observation with its own error ellipse.
//!
//! Windows do not overlap, so their errors are nearly independent, as an analysis takes them to be.

use nalgebra::{Matrix2, Vector2};

use super::aperture::{Sight, widening};
use super::cells::{CELL, CellMotion, Equations, matrix};
use super::pyramid::BestLevel;
use crate::error::Result;
use crate::images::atlas::{Atlas, Sheet};
use crate::images::plane::{Plane, bilinear, planes};
use crate::images::raster::Raster;
use crate::memory;
use crate::numerics::cholesky::map_eigenvalues;
use crate::parallel::Team;
use crate::sphere::{Place, Point};

/// However plain the motion is, an image has this many windows if it has the cells. An analysis needs
/// them to learn its settings.
const FEWEST_WINDOWS: f64 = 300.0;

/// The share of a window's information that is noise is measured over at least this many cells each way.
const NOISE_SPAN: usize = 5;

/// The share that two frames seem to have in common by chance, in one cell. It falls as the root of the
/// number of cells.
const CHANCE: f64 = 0.3;

/// A shift is lengthened at most as if the frames had this share in common.
const LEAST_SHARED: f64 = 0.25;

/// A window is kept if the deviation of its shift is under this many pixels in some direction.
const USEFUL_DEVIATION: f64 = 3.0;

/// An error ellipse is at most this many times as long as it is wide.
const LONGEST_ELLIPSE: f64 = 100.0;

/// A tracked velocity and its covariance, eastward and northward, in radians for each unit of time.
#[derive(Clone, Copy)]
pub(super) struct Tracked {
    pub place: Place,
    pub velocity: Vector2<f64>,
    pub covariance: Matrix2<f64>,
    /// The velocity by which the frames were moved, and the angle of a pixel.
    pub assumed: Vector2<f64>,
    pub pixel: f64,
}

/// A motion, which gives its velocities at some places in those units.
pub(super) type Velocities<'a> = dyn Fn(&[Place]) -> Result<Vec<Vector2<f64>>> + 'a;

/// The windows of one sheet.
pub(super) struct Windows<'a> {
    atlas: &'a Atlas,
    index: usize,
    rasters: Vec<Raster>,
    /// The side of the rasters' pixels, in the sheet's own.
    scale: f64,
    /// That of a window, in cells.
    side: usize,
    /// The frames are moved by this, and the windows measure what is left.
    motion: CellMotion,
}

impl<'a> Windows<'a> {
    /// Chooses windows that resolve the motion's detail, but at most about so many.
    pub fn new(
        (atlas, index): (&'a Atlas, usize),
        BestLevel { rasters, scale, halves, detail, least_side }: BestLevel,
        most: f64,
        team: &Team,
    ) -> Result<Self> {
        let [width, height] = halves.0[0].shape();
        let is_textured = |&cell: &usize| {
            let trace = |half: &Equations| f64::from(matrix(&half.information, cell).trace());
            halves.0.iter().map(trace).sum::<f64>() * USEFUL_DEVIATION.powi(2) > 1.0
                && atlas.owner(point_of(&atlas.sheets[index], scale, position(cell, width)))
                    == index
        };
        let cells = (0..width * height).filter(is_textured).count() as f64;
        let widest = (cells * atlas.sheets.len() as f64 / FEWEST_WINDOWS).sqrt() as usize;
        let side = detail.min(widest).max((cells / most).sqrt().ceil() as usize).max(least_side);
        Ok(Self { atlas, index, rasters, scale, side, motion: halves.smooth(side, team)?.motion })
    }

    /// Whether each is a single cell.
    pub fn are_smallest(&self) -> bool {
        self.side == 1
    }

    fn point(&self, at: Vector2<f64>) -> Point {
        point_of(&self.atlas.sheets[self.index], self.scale, at)
    }

    /// The angle of a pixel at a place, and the turn from the sheet's axes to east and north.
    fn geometry(&self, place: Place) -> (f64, Matrix2<f64>) {
        let (sheet, frame) = (&self.atlas.sheets[self.index], place.frame());
        let columns = sheet.directions(frame.point).map(|way| frame.components(way).into());
        (sheet.pixel_at(frame.point) * self.scale, Matrix2::from_columns(&columns))
    }

    /// Moves the frames by another motion from now on.
    pub fn assume(&mut self, motion: &Velocities<'_>) -> Result<()> {
        let shape @ [width, height] = self.motion[0].shape;
        let places = (0..width * height).map(|cell| self.point(position(cell, width)).into());
        let places = memory::collect(places)?;
        let mut velocities = motion(&places)?;
        for (velocity, &place) in velocities.iter_mut().zip(&places) {
            let (pixel, turn) = self.geometry(place);
            *velocity = turn.tr_mul(velocity) / pixel;
        }
        // An analysis has no velocity beyond its background, and the old one stays there.
        let known =
            |i: usize, cell: usize| Some(velocities[cell][i] as f32).filter(|x| x.is_finite());
        self.motion = planes(|i| {
            Plane::from_fn(shape, |cell| known(i, cell).unwrap_or(self.motion[i][cell]))
        })?;
        Ok(())
    }

    /// What each window that the sheet speaks for shows. `durations` are those between the frames.
    pub fn measure(&self, durations: &[f32], team: &Team) -> Result<Vec<Tracked>> {
        let (shape @ [width, height], side) = (self.motion[0].shape, self.side);
        // Single cells need a brightness of their own. Larger windows gain more from features' outlines.
        let reach = if self.are_smallest() { 0 } else { (2 * side).pow(2).ilog2() };
        let mut equations = Equations::zeros(shape)?;
        Equations::add_pairs(
            std::slice::from_mut(&mut equations),
            (&self.rasters, durations),
            &self.motion,
            reach,
            team,
        )?;
        let window = |[left, top]: [usize; 2], margin: usize| {
            let span = |from: usize, end: usize| {
                from.saturating_sub(margin)..end.min(from + side + margin)
            };
            let row = |row: usize| span(left, width).map(move |column| row * width + column);
            WindowSums::of(&equations, &self.motion, span(top, height).flat_map(row))
        };
        let margin = NOISE_SPAN.saturating_sub(side).div_ceil(2);
        let mut tracked = memory::reserve(width.div_ceil(side) * height.div_ceil(side))?;
        let mut sights = memory::reserve(tracked.capacity())?;
        for top in (0..height).step_by(side) {
            team.poll()?;
            tracked.extend((0..width).step_by(side).filter_map(|left| {
                let own = window([left, top], 0);
                let point = Some(self.point(own.centre)).filter(|point| !point.is_missing())?;
                let place = (self.atlas.owner(point) == self.index).then(|| point.into())?;
                let (shift, covariance, sight) = own.solve(&window([left, top], margin))?;
                sights.push(([left as f64 / width as f64, top as f64 / height as f64], sight));
                let assumed =
                    Vector2::from(bilinear(&self.motion, own.centre.cast().into())).cast();
                let (pixel, turn) = self.geometry(place);
                Some(Tracked {
                    place,
                    velocity: turn * (assumed + shift) * pixel,
                    covariance: turn * covariance * turn.transpose() * (pixel * pixel),
                    assumed: turn * assumed * pixel,
                    pixel,
                })
            }));
        }
        for (window, factor) in tracked.iter_mut().zip(widening(&sights)?) {
            window.covariance *= factor;
        }
        Ok(tracked)
    }
}

/// The point at a position in cells, whose pixels are so many times as wide as the sheet's.
fn point_of(sheet: &Sheet, scale: f64, at: Vector2<f64>) -> Point {
    sheet.point((at * (f64::from(CELL) * scale)).into())
}

fn position(cell: usize, width: usize) -> Vector2<f64> {
    Vector2::new((cell % width) as f64, (cell / width) as f64)
}

/// The equations of one shift from the assumed motion, summed over some cells.
#[derive(Default)]
struct WindowSums {
    information: Matrix2<f64>,
    discord: Matrix2<f64>,
    pull: Vector2<f64>,
    /// Where its information lies, in cells.
    centre: Vector2<f64>,
    /// The number of cells that would hold its information, were that spread evenly.
    cells: f64,
}

impl WindowSums {
    fn of(equations: &Equations, motion: &CellMotion, cells: impl Iterator<Item = usize>) -> Self {
        let (mut window, mut squares) = (Self::default(), 0.0);
        for cell in cells {
            let information = matrix(&equations.information, cell).cast::<f64>();
            let [pull, assumed] = [&equations.pull, motion]
                .map(|[x, y]| Vector2::new(x[cell], y[cell]).cast::<f64>());
            window.information += information;
            window.discord += matrix(&equations.discord, cell).cast::<f64>();
            window.pull += pull - information * assumed;
            window.centre += position(cell, equations.shape()[0]) * information.trace();
            squares += information.trace().powi(2);
        }
        let total = window.information.trace();
        Self { centre: window.centre / total, cells: total * total / squares, ..window }
    }

    fn power(&self, power: f64) -> Matrix2<f64> {
        let least = self.information.trace() / LONGEST_ELLIPSE.powi(2);
        map_eigenvalues(self.information, |value| value.max(least).powf(power))
    }

    /// The shift, its covariance and what it sees, unless the window tells next to nothing.
    ///
    /// Noise has gradients too. They would pass for information, along an edge above all, and would make
    /// the shift too short. So in each direction only the share s of the information that both frames have
    /// counts: the shift is divided by s, and its variance by s². That share is measured round the window.
    fn solve(&self, around: &Self) -> Option<(Vector2<f64>, Matrix2<f64>, Sight)> {
        let (chance, whitening) = (CHANCE / around.cells.sqrt(), around.power(-0.5));
        let noise = whitening * around.discord * whitening;
        let share = |noise: f64| ((1.0 - noise - chance) / (1.0 - chance)).clamp(0.0, 1.0);
        let (root, inverse_root) = (self.power(0.5), self.power(-0.5));
        let information = root * map_eigenvalues(noise, |noise| share(noise).powi(2)) * root;
        (information.trace() * USEFUL_DEVIATION.powi(2) > 1.0).then(|| {
            let gain = map_eigenvalues(noise, |noise| share(noise).max(LEAST_SHARED).recip());
            let shift = inverse_root * gain * inverse_root * self.pull;
            let least = information.trace() / LONGEST_ELLIPSE.powi(2);
            let [all, shared] = [self.information, information]
                .map(|matrix| matrix.symmetric_eigenvalues().min().max(0.0));
            let sight = Sight {
                whole: information.trace(),
                weakest: shared,
                spurious: (all - shared) / self.cells + least,
            };
            (shift, map_eigenvalues(information, |value| value.max(least).recip()), sight)
        })
    }
}
