//! What each small cell of a pair of frames says about the motion.
//!
//! Both frames are moved by the present motion to their middle time. What is left of their difference r
//! is `g·δ Δt` to first order, where g is their mean gradient and δ the error of the motion (Lucas and
//! Kanade, 1981). Half the difference h of their gradients shows how much of g is noise.

use nalgebra::Matrix2;
use pulp::{Simd, with_simd};

use super::residuals::{CellSums, independent_samples, residual_variances, take_out_brightness};
use crate::error::Result;
use crate::images::plane::{Plane, bilinear, planes};
use crate::images::raster::{Floats, Raster, Square, interpolate};
use crate::memory;
use crate::parallel::Team;
use crate::simd::{Chosen, Lanes, Single};

/// The side of a cell, in pixels. Cell (i, j) is centred on pixel `CELL` (i, j).
pub(super) const CELL: f32 = 4.0;

/// Where a cell is sampled along each axis, in sides from its centre.
const OFFSETS: [f32; 4] = [-0.375, -0.125, 0.125, 0.375];
const SAMPLES: usize = OFFSETS.len() * OFFSETS.len();

/// The steps of the midpoint rule from the middle time to each frame.
const PATH_STEPS: usize = 2;

/// Rough nanoseconds for one cell.
const CELL_COST: f64 = 600.0;

/// The motion at the centres of the cells, in pixels for each unit of time, along the rows and the columns.
pub(super) type CellMotion = [Plane; 2];

/// The entries xx, xy and yy of a symmetric matrix for each cell.
pub(super) type Matrices = [Plane; 3];

#[inline]
pub(super) fn matrix([xx, xy, yy]: &Matrices, cell: usize) -> Matrix2<f32> {
    Matrix2::new(xx[cell], xy[cell], xy[cell], yy[cell])
}

/// The normal equations of each cell's motion, `information × motion = pull`.
#[derive(Clone)]
pub(super) struct Equations {
    /// The weighted sum of g gᵀ.
    pub information: Matrices,
    pub pull: [Plane; 2],
    /// The same sum of h hᵀ: the part of the information that the two frames do not share.
    pub discord: Matrices,
}

impl Equations {
    pub fn zeros(shape: [usize; 2]) -> Result<Self> {
        let zeros = |_| Plane::zeros(shape);
        Ok(Self { information: planes(zeros)?, pull: planes(zeros)?, discord: planes(zeros)? })
    }

    pub fn shape(&self) -> [usize; 2] {
        self.pull[0].shape
    }

    pub fn planes_mut(&mut self) -> impl Iterator<Item = &mut Plane> {
        self.information.iter_mut().chain(&mut self.pull).chain(&mut self.discord)
    }

    /// The traces of the information and of the discord, summed over the cells.
    pub fn totals(&self) -> [f64; 2] {
        [&self.information, &self.discord].map(|[xx, _, yy]| {
            xx.values.iter().chain(&yy.values).map(|&entry| f64::from(entry)).sum()
        })
    }

    /// Adds what each two successive frames say, to each of some lots of equations in turn. Brightness may
    /// change freely over about `2^reach` cells. It gives the number of independent samples in a cell.
    ///
    /// All the pairs have one residual variance in a cell. Otherwise, where they disagree, the motion
    /// would go to whichever was nearest, and then be sure of it.
    pub fn add_pairs(
        lots: &mut [Self],
        (frames, durations): (&[Raster], &[f32]),
        motion: &CellMotion,
        reach: u32,
        team: &Team,
    ) -> Result<f32> {
        let shape = lots[0].shape();
        let (mut pairs, mut pooled) =
            (Vec::new(), memory::filled(CellSums::default(), shape[0] * shape[1])?);
        for (frames, &duration) in frames.windows(2).zip(durations) {
            let mut sums = sum_pair([&frames[0], &frames[1]], duration, motion, team)?;
            take_out_brightness(&mut sums, shape, reach)?;
            for (all, own) in pooled.iter_mut().zip(&sums) {
                (all.count, all.rr) = (all.count + own.count, all.rr + own.rr);
                all.gg = [0, 1, 2].map(|k| all.gg[k] + own.gg[k]);
                all.within = [0, 1].map(|k| all.within[k] + own.within[k]);
            }
            pairs.push(sums);
        }
        let mut weights = residual_variances(&pooled, shape)?;
        let independent = independent_samples(&pooled, &weights);
        weights.values.iter_mut().for_each(|at| *at = independent / (SAMPLES as f32 * *at));
        for (pair, (sums, &duration)) in pairs.iter().zip(durations).enumerate() {
            lots[pair % lots.len()].add(sums, &weights, duration, motion);
        }
        Ok(independent)
    }

    fn add(&mut self, sums: &[CellSums], weights: &Plane, duration: f32, motion: &CellMotion) {
        for (cell, sums) in sums.iter().enumerate() {
            let weight = weights[cell] * duration;
            let ([xx, xy, yy], [u, v]) =
                (sums.gg.map(|x| x * duration), [0, 1].map(|i| motion[i][cell]));
            let pull = [sums.gr[0] + xx * u + xy * v, sums.gr[1] + xy * u + yy * v];
            let terms = [xx, xy, yy].into_iter().chain(pull).chain(sums.hh.map(|x| x * duration));
            self.planes_mut()
                .zip(terms)
                .for_each(|(plane, term)| plane.values[cell] += weight * term);
        }
    }
}

/// The sums of each cell, for two frames that are some time apart.
fn sum_pair(
    frames: [&Raster; 2],
    duration: f32,
    motion: &CellMotion,
    team: &Team,
) -> Result<Vec<CellSums>> {
    let shape = motion[0].shape;
    let mut ends = memory::zeros::<[[f32; 2]; 2]>(shape[0] * shape[1])?;
    team.blocks(&mut ends, CELL_COST / 4.0, |first, block| {
        for (cell, ends) in (first..).zip(block) {
            let centre = [(cell % shape[0]) as f32, (cell / shape[0]) as f32];
            *ends = [-0.5, 0.5].map(|share| travel(motion, centre, share * duration));
        }
    })?;
    let mut sums = memory::filled(CellSums::default(), ends.len())?;
    team.blocks(&mut sums, CELL_COST, |first, block| {
        sum_cells(frames, (&ends, shape), first, block);
    })?;
    Ok(sums)
}

/// The pixel that the motion brings a cell's centre to, after some time.
fn travel(motion: &CellMotion, mut at: [f32; 2], duration: f32) -> [f32; 2] {
    let step = duration / (PATH_STEPS as f32 * CELL);
    let moved =
        |at: [f32; 2], by: [f32; 2], time: f32| [at[0] + time * by[0], at[1] + time * by[1]];
    for _ in 0..PATH_STEPS {
        let middle = moved(at, bilinear(motion, at), step / 2.0);
        at = moved(at, bilinear(motion, middle), step);
    }
    at.map(|x| x * CELL)
}

/// Where a cell's samples lie in one frame: the parabolas through its neighbours' centres.
struct CellShape {
    centre: [f32; 2],
    /// For a step of one cell along the row, and along the column.
    slopes: [[f32; 2]; 2],
    curves: [[f32; 2]; 2],
}

/// Where the centre of each cell is in both frames, and the shape of the cells.
type Ends<'a> = (&'a [[[f32; 2]; 2]], [usize; 2]);

impl CellShape {
    #[inline(always)]
    fn new((ends, [width, height]): Ends, cell: usize, frame: usize) -> Self {
        let mut shape =
            Self { centre: ends[cell][frame], slopes: [[0.0; 2]; 2], curves: [[0.0; 2]; 2] };
        let lines = [(cell % width, width, 1), (cell / width, height, width)];
        for (axis, (at, count, apart)) in lines.into_iter().enumerate() {
            let (back, on) = (usize::from(at > 0), usize::from(at + 1 < count));
            let (before, after) =
                (ends[cell - back * apart][frame], ends[cell + on * apart][frame]);
            for i in 0..2 {
                shape.slopes[axis][i] = (after[i] - before[i]) / (back + on) as f32;
                let bend = (after[i] + before[i]) / 2.0 - shape.centre[i];
                shape.curves[axis][i] = bend * (back * on) as f32;
            }
        }
        shape
    }

    #[inline(always)]
    fn sample(&self, raster: &Raster, squares: &mut [Square; SAMPLES]) {
        let part = |axis: usize, i: usize, by: f32| {
            by * (self.slopes[axis][i] + by * self.curves[axis][i])
        };
        for (row, down) in squares.chunks_exact_mut(OFFSETS.len()).zip(OFFSETS) {
            let (x, y) = (self.centre[0] + part(1, 0, down), self.centre[1] + part(1, 1, down));
            for (square, along) in row.iter_mut().zip(OFFSETS) {
                *square = raster.square(x + part(0, 0, along), y + part(0, 1, along));
            }
        }
    }

    /// The values of some samples, and their gradients as the middle time sees them.
    #[inline(always)]
    fn read<S: Simd>(&self, simd: Single<S>, group: &[Square]) -> [Floats<S>; 3] {
        let [value, dx, dy] = interpolate(simd, group);
        let ([along, down], scale) = (self.slopes, f64::from(CELL.recip()));
        [
            value,
            (dx * f64::from(along[0]) + dy * f64::from(along[1])) * scale,
            (dx * f64::from(down[0]) + dy * f64::from(down[1])) * scale,
        ]
    }
}

#[with_simd(sum_cells = Chosen)]
#[inline(always)]
fn sum_cells_kernel<S: Simd>(
    simd: S,
    frames: [&Raster; 2],
    ends: Ends<'_>,
    first: usize,
    block: &mut [CellSums],
) {
    let (simd, width) = (Single(simd), Floats::<S>::WIDTH);
    let [mut earlier, mut later] = [[Square::default(); SAMPLES]; 2];
    for (cell, out) in (first..).zip(block) {
        let shapes = [CellShape::new(ends, cell, 0), CellShape::new(ends, cell, 1)];
        shapes[0].sample(frames[0], &mut earlier);
        if earlier.iter().all(|square| square.trust == 0.0) {
            continue;
        }
        shapes[1].sample(frames[1], &mut later);
        let mut sums = [Lanes::splat(simd, 0.0); 13];
        for (earlier, later) in earlier.chunks_exact(width).zip(later.chunks_exact(width)) {
            let (a, b) = (shapes[0].read(simd, earlier), shapes[1].read(simd, later));
            let w = Lanes::gather(simd, earlier, |square| square.trust.into())
                * Lanes::gather(simd, later, |square| square.trust.into());
            let (r, gx, gy) = (a[0] - b[0], (a[1] + b[1]) * 0.5, (a[2] + b[2]) * 0.5);
            let (hx, hy, one) = (a[1] - gx, a[2] - gy, w.constant(1.0));
            #[rustfmt::skip]
            let terms = [
                one, gx, gy, r, gx * gx, gx * gy, gy * gy, hx * hx, hx * hy, hy * hy,
                gx * r, gy * r, r * r,
            ];
            for (sum, term) in sums.iter_mut().zip(terms) {
                *sum = term.mul_add(w, *sum);
            }
        }
        let mut totals = [0.0; 13];
        for (total, sum) in totals.iter_mut().zip(&sums) {
            *total = sum.as_slice().iter().sum();
        }
        let [count, gx, gy, r, gxx, gxy, gyy, hxx, hxy, hyy, rx, ry, rr] = totals;
        let (g, gg, hh, gr) = ([gx, gy], [gxx, gxy, gyy], [hxx, hxy, hyy], [rx, ry]);
        let within = [gxx + gyy - (gx * gx + gy * gy) / count, rr - r * r / count];
        *out = CellSums { count, g, r, gg, hh, gr, rr, within: within.map(|sum| sum.max(0.0)) };
    }
}
