//! A frame on the pixels of a sheet, at each resolution, and its values and slopes between them.
//!
//! Each node adds its rank to the sixteen pixels round it, weighted by its area and a cubic B-spline,
//! and the sums are divided by those of the weights (Knutsson and Westin, 1993). That resamples any
//! layout, passes over gaps, and takes out the detail that a pixel cannot hold. A raster is read as a
//! B-spline too, so the blur is about 0.8 of a pixel in all.

use pulp::Simd;

use super::atlas::Sheet;
use super::pixels::Pixels;
use super::plane::Plane;
use super::ranks::Ranks;
use crate::error::Result;
use crate::parallel::Team;
use crate::simd::{Lanes, Register, Single};

/// A pixel that nodes cover less than this is filled out from the next coarser raster.
const LEAST_COVER: f32 = 0.05;

/// At the edge of a gap a pixel sees one side alone, so its features are out of place. Its trust rises
/// from 0 to 1 as its cover, over the usual one, rises through this range.
const TRUSTED_COVER: [f32; 2] = [0.65, 0.95];

/// Cancellation is checked after so many nodes.
const POLLED: usize = 4096;

pub(super) type Floats<S> = Lanes<Single<S>>;

pub(super) struct Raster {
    /// There is one for every pixel, in a gap too.
    values: Plane,
    trust: Plane,
}

/// The sixteen pixels round a place, and where it lies between the middle four.
#[derive(Clone, Copy, Default)]
pub(super) struct Square {
    rows: [[f32; 4]; 4],
    fractions: [f32; 2],
    pub trust: f32,
}

impl Raster {
    /// A frame at this many resolutions, finest first. Each has half the last one's pixels each way.
    pub fn pyramid(
        sheet: &Sheet,
        pixels: &Pixels,
        (frame, ranks): (&[f64], &Ranks),
        levels: usize,
        team: &Team,
    ) -> Result<Vec<Self>> {
        let mut sums = vec![spread(sheet, pixels, frame, ranks, team)?];
        while sums.len() < levels {
            team.poll()?;
            let [total, cover] = &sums[sums.len() - 1];
            sums.push([total.reduced()?, cover.reduced()?]);
        }
        let mut rasters: Vec<Self> = Vec::new();
        for (level, [mut values, cover]) in sums.into_iter().enumerate().rev() {
            team.poll()?;
            let coarser =
                rasters.last().map(|last| last.values.expanded(cover.shape)).transpose()?;
            let least = LEAST_COVER * 4f32.powi(level as i32);
            for (node, value) in values.values.iter_mut().enumerate() {
                let filling = coarser.as_ref().map_or(0.5, |coarser| coarser[node]);
                let lacking = (least - cover[node]).max(0.0);
                *value = (*value + lacking * filling) / (cover[node] + lacking);
            }
            rasters.push(Self { values, trust: trust_in(cover, level)? });
        }
        rasters.reverse();
        Ok(rasters)
    }

    pub fn shape(&self) -> [usize; 2] {
        self.values.shape
    }

    /// What a fractional column and row is read from. Outside the raster it has no trust.
    #[inline(always)]
    pub fn square(&self, x: f32, y: f32) -> Square {
        let [width, height] = self.values.shape;
        if !(x >= 1.0 && y >= 1.0 && x < width as f32 - 2.0 && y < height as f32 - 2.0) {
            return Square::default();
        }
        let (column, row) = (x as i32, y as i32);
        let (node, fractions) =
            (row as usize * width + column as usize, [x - column as f32, y - row as f32]);
        let mut rows = [[0.0; 4]; 4];
        for (index, row) in rows.iter_mut().enumerate() {
            row.copy_from_slice(&self.values.values[node + index * width - width - 1..][..4]);
        }
        let along =
            |at: usize| self.trust[at] + fractions[0] * (self.trust[at + 1] - self.trust[at]);
        let (upper, lower) = (along(node), along(node + width));
        Square { rows, fractions, trust: upper + fractions[1] * (lower - upper) }
    }
}

/// The value, and its slopes along the row and the column, in each of a group of squares.
#[inline(always)]
pub(super) fn interpolate<S: Simd>(simd: Single<S>, group: &[Square]) -> [Floats<S>; 3] {
    let along = spline(Lanes::gather(simd, group, |square| square.fractions[0].into()));
    let down = spline(Lanes::gather(simd, group, |square| square.fractions[1].into()));
    let mut sums = [Lanes::splat(simd, 0.0); 3];
    for (row, [weight, slope]) in down.into_iter().enumerate() {
        let mut line = [Lanes::splat(simd, 0.0); 2];
        for (column, weights) in along.into_iter().enumerate() {
            let values = Lanes::gather(simd, group, |square| square.rows[row][column].into());
            line = [values.mul_add(weights[0], line[0]), values.mul_add(weights[1], line[1])];
        }
        sums = [
            line[0].mul_add(weight, sums[0]),
            line[1].mul_add(weight, sums[1]),
            line[0].mul_add(slope, sums[2]),
        ];
    }
    sums
}

/// The weight of each of four pixels in a cubic B-spline, and its derivative, at a fraction of the way
/// from the second to the third.
#[inline(always)]
fn spline<S: Register>(t: Lanes<S>) -> [[Lanes<S>; 2]; 4] {
    let s = -t + 1.0;
    let (tt, ss) = (t * t, s * s);
    [
        [ss * s * (1.0 / 6.0), ss * -0.5],
        [tt * (t * 0.5 - 1.0) + 2.0 / 3.0, t * (t * 1.5 - 2.0)],
        [ss * (s * 0.5 - 1.0) + 2.0 / 3.0, s * (s * -1.5 + 2.0)],
        [tt * t * (1.0 / 6.0), tt * 0.5],
    ]
}

/// The weighted sums of the ranks, and of the weights, which are 1 where the nodes leave no gap.
fn spread(
    sheet: &Sheet,
    pixels: &Pixels,
    frame: &[f64],
    ranks: &Ranks,
    team: &Team,
) -> Result<[Plane; 2]> {
    let (mut total, mut cover) = (Plane::zeros(sheet.shape)?, Plane::zeros(sheet.shape)?);
    let [width, height] = sheet.shape;
    let weights = |at: f64| {
        let fraction = Lanes::splat(Single(pulp::Scalar::new()), at - f64::from(at as i32));
        spline(fraction).map(|[weight, _]| weight.as_slice()[0])
    };
    for (node, (&point, &value)) in pixels.points.iter().zip(frame).enumerate() {
        if node % POLLED == 0 {
            team.poll()?;
        }
        let [x, y] = sheet.project(point);
        let is_inside = x >= 1.0 && y >= 1.0 && x < (width - 2) as f64 && y < (height - 2) as f64;
        if value.is_nan() || !is_inside {
            continue;
        }
        let share = pixels.areas[node] / sheet.pixel_at(point).powi(2) as f32;
        let (along, rank) = (weights(x).map(|weight| weight * share), ranks.rank(value));
        for (row, down) in (y as usize - 1..).zip(weights(y)) {
            let first = row * width + x as usize - 1;
            for (plane, factor) in [(&mut total, down * rank), (&mut cover, down)] {
                let sums = plane.values[first..][..4].iter_mut();
                sums.zip(along).for_each(|(sum, weight)| *sum += factor * weight);
            }
        }
    }
    Ok([total, cover])
}

fn trust_in(cover: Plane, level: usize) -> Result<Plane> {
    let mut trust = cover.blurred(0)?;
    // An image that is riddled with small gaps has a lower cover everywhere, and is no worse for it.
    let moment =
        |power| trust.values.iter().map(|&cover| f64::from(cover).powi(power)).sum::<f64>();
    let usual = ((moment(2) / moment(1)) as f32).min(4f32.powi(level as i32));
    let [low, high] = TRUSTED_COVER.map(|share| share * usual);
    trust.values.iter_mut().for_each(|at| *at = ((*at - low) / (high - low)).clamp(0.0, 1.0));
    Ok(trust)
}
