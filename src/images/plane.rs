//! A rectangle of numbers, and the filters between its resolutions.
//!
//! The numbers are the coefficients of a cubic B-spline, or sums that are weighted by one. Node j of a
//! coarser plane lies on node 2j of the finer, and the spline's two-scale relation gives both filters.

use std::ops::Index;

use crate::error::Result;
use crate::memory;

/// A B-spline is this sum of five that are half as wide.
const TWO_SCALE: [f32; 5] = [0.125, 0.5, 0.75, 0.5, 0.125];

/// The nodes that make one node of a filtered line, each with its weight.
type Taps = [(usize, f32); 5];

/// Its numbers are stored row by row.
#[derive(Clone)]
pub(super) struct Plane {
    /// The numbers of columns and of rows.
    pub shape: [usize; 2],
    pub values: Vec<f32>,
}

impl Index<usize> for Plane {
    type Output = f32;

    #[inline(always)]
    fn index(&self, node: usize) -> &f32 {
        &self.values[node]
    }
}

/// The shape at half the resolution.
pub(super) fn halved(shape: [usize; 2]) -> [usize; 2] {
    shape.map(|count| count / 2 + 1)
}

/// The planes that a function gives for each index.
pub(super) fn planes<const N: usize>(
    make: impl FnMut(usize) -> Result<Plane>,
) -> Result<[Plane; N]> {
    let all: Vec<Plane> = (0..N).map(make).collect::<Result<_>>()?;
    Ok(all.try_into().unwrap_or_else(|_| unreachable!("there are N")))
}

impl Plane {
    pub fn zeros(shape: [usize; 2]) -> Result<Self> {
        Ok(Self { shape, values: memory::zeros(shape[0] * shape[1])? })
    }

    pub fn from_fn(shape: [usize; 2], value: impl FnMut(usize) -> f32) -> Result<Self> {
        Ok(Self { shape, values: memory::collect((0..shape[0] * shape[1]).map(value))? })
    }

    /// Sums at half the resolution. Their total is the same, but for what falls off the edges.
    pub fn reduced(&self) -> Result<Self> {
        self.filtered(halved(self.shape), &|node, count| centred(2 * node, count, TWO_SCALE))
    }

    /// The same spline at twice the resolution.
    pub fn expanded(&self, shape: [usize; 2]) -> Result<Self> {
        self.filtered(shape, &|node, count| {
            let weights = [[0.125, 0.75, 0.125, 0.0, 0.0], [0.0, 0.5, 0.5, 0.0, 0.0]][node % 2];
            std::array::from_fn(|i| ((node / 2 + i).saturating_sub(1).min(count - 1), weights[i]))
        })
    }

    /// The weighted mean over about `2^reach` nodes each way, with zeros beyond the edges.
    pub fn blurred(&self, reach: u32) -> Result<Self> {
        let weights = [0.0, 0.25, 0.5, 0.25, 0.0];
        let mut blurred = match reach {
            0 => return self.filtered(self.shape, &|node, count| centred(node, count, weights)),
            1 => self.reduced()?,
            _ => self.reduced()?.blurred(reach - 1)?,
        };
        blurred.values.iter_mut().for_each(|sum| *sum /= 4.0);
        blurred.expanded(self.shape)
    }

    /// Applies a filter along both axes. It gives the taps of a node, in a line of some length.
    fn filtered(&self, shape: [usize; 2], taps: &dyn Fn(usize, usize) -> Taps) -> Result<Self> {
        let [width, height] = self.shape;
        let along = memory::collect((0..shape[0]).map(|column| taps(column, width)))?;
        let (mut filtered, mut line) = (Self::zeros(shape)?, memory::zeros::<f32>(width)?);
        for (row, out) in filtered.values.chunks_mut(shape[0]).enumerate() {
            line.fill(0.0);
            for (from, weight) in taps(row, height).into_iter().filter(|tap| tap.1 != 0.0) {
                let source = &self.values[from * width..][..width];
                line.iter_mut().zip(source).for_each(|(sum, value)| *sum += weight * value);
            }
            for (out, taps) in out.iter_mut().zip(&along) {
                *out = taps.iter().map(|&(from, weight)| weight * line[from]).sum();
            }
        }
        Ok(filtered)
    }
}

/// Bilinear interpolation in planes of one shape. Beyond their edges they are constant.
#[inline]
pub(super) fn bilinear<const N: usize>(planes: &[Plane; N], at: [f32; 2]) -> [f32; N] {
    let shape = planes[0].shape;
    let [(left, x), (top, y)] = [0, 1].map(|axis| {
        let first = (at[axis] as usize).min(shape[axis] - 2);
        (first, (at[axis] - first as f32).clamp(0.0, 1.0))
    });
    planes.each_ref().map(|plane| {
        let along = |node: usize| plane[node] + x * (plane[node + 1] - plane[node]);
        let [upper, lower] = [top, top + 1].map(|row| along(row * shape[0] + left));
        upper + y * (lower - upper)
    })
}

fn centred(node: usize, count: usize, weights: [f32; 5]) -> Taps {
    std::array::from_fn(|i| {
        let from = (node + i).checked_sub(2).filter(|&from| from < count);
        from.map_or((0, 0.0), |from| (from, weights[i]))
    })
}
