//! How far the cells can be trusted, as the residuals r and the gradients g of their samples show.

use crate::error::Result;
use crate::images::plane::{Plane, planes};

/// Even in white noise, the blur leaves a cell only this many independent samples.
const MOST_INDEPENDENT: f32 = 4.0;

/// A residual's variance is measured over about 2 to this power of cells. Fewer would hold too few
/// independent samples.
const VARIANCE_REACH: u32 = 2;

/// A residual is never taken to be smaller than a shift of this many pixels would leave, nor its variance
/// than this share of the usual one, nor than rounding. A cell that chances to match well then cannot
/// outweigh its neighbours.
const LEAST_SHIFT: f32 = 0.05;
const LEAST_SHARE: f32 = 0.6;
const ROUNDING: f32 = 1e-10;

/// Sums over the samples of a cell, each weighted by its trust.
#[derive(Clone, Copy, Default)]
pub(super) struct CellSums {
    pub count: f32,
    pub g: [f32; 2],
    pub r: f32,
    pub gg: [f32; 3],
    pub hh: [f32; 3],
    pub gr: [f32; 2],
    pub rr: f32,
    /// The sums of squares of g and of r about the cell's own means.
    pub within: [f32; 2],
}

impl CellSums {
    fn texture(&self) -> f32 {
        (self.gg[0] + self.gg[2]).max(0.0)
    }
}

/// The means of some sums over about `2^reach` cells each way, for each sample.
fn local_means<const N: usize>(
    sums: &[CellSums],
    shape: [usize; 2],
    reach: u32,
    of: &dyn Fn(&CellSums) -> [f32; N],
) -> Result<[Plane; N]> {
    let counts = Plane::from_fn(shape, |cell| sums[cell].count)?.blurred(reach)?;
    planes(|i| {
        let totals = Plane::from_fn(shape, |cell| of(&sums[cell])[i])?.blurred(reach)?;
        Plane::from_fn(shape, |cell| totals[cell] / counts[cell].max(1e-3))
    })
}

/// Lets each neighbourhood grow or decay, by taking g and r about their local means.
pub(super) fn take_out_brightness(
    sums: &mut [CellSums],
    shape: [usize; 2],
    reach: u32,
) -> Result<()> {
    let [gx, gy, r] = local_means(sums, shape, reach, &|sums| [sums.g[0], sums.g[1], sums.r])?;
    for (cell, sums) in sums.iter_mut().enumerate() {
        let (own, means) = ([sums.g[0], sums.g[1], sums.r], [gx[cell], gy[cell], r[cell]]);
        let (count, texture) = (sums.count, sums.texture());
        let change =
            |i: usize, j: usize| (count * means[i] - own[i]) * means[j] - means[i] * own[j];
        sums.gg = [sums.gg[0] + change(0, 0), sums.gg[1] + change(0, 1), sums.gg[2] + change(1, 1)];
        sums.gr = [sums.gr[0] + change(0, 2), sums.gr[1] + change(1, 2)];
        sums.rr = (sums.rr + change(2, 2)).max(0.0);
        // A blank cell differs from its neighbours' mean, but that says nothing of its own motion.
        let share = (texture / sums.texture()).min(1.0);
        (sums.gg, sums.gr) = (sums.gg.map(|x| x * share), sums.gr.map(|x| x * share));
    }
    Ok(())
}

/// The variance of a sample's residual in each cell. It is greater where the frames match worse, so such
/// cells count for less.
pub(super) fn residual_variances(sums: &[CellSums], shape: [usize; 2]) -> Result<Plane> {
    let misfit = |sums: &CellSums| [sums.rr + LEAST_SHIFT * LEAST_SHIFT * sums.texture()];
    let [mut variances] = local_means(sums, shape, VARIANCE_REACH, &misfit)?;
    // The usual variance is a geometric mean, so that one sharp edge does not set it for all the rest.
    let weighted = |of: &dyn Fn(usize) -> f32| -> f64 {
        let terms = sums.iter().enumerate().map(|(cell, sums)| sums.texture().sqrt() * of(cell));
        terms.map(f64::from).sum()
    };
    let usual = (weighted(&|cell| variances[cell].max(ROUNDING).ln()) / weighted(&|_| 1.0)).exp();
    let least = (LEAST_SHARE * usual as f32).max(ROUNDING);
    variances.values.iter_mut().for_each(|variance| *variance = variance.max(least));
    Ok(variances)
}

/// The number of independent products g r in a cell. It is far below 1 if the frames are smooth.
///
/// A field whose mean square wavenumber is k² varies about `1.25 k²` times as much within cells as between
/// them. The product of two fields is alike over `4π / (k₁² + k₂²)` square pixels, of which a cell has 16.
/// So the number is about the sum of that ratio for g and for r.
pub(super) fn independent_samples(sums: &[CellSums], variances: &Plane) -> f32 {
    let total = |of: &dyn Fn(&CellSums) -> f32| -> f64 {
        let terms = sums.iter().zip(&variances.values).map(|(sums, variance)| of(sums) / variance);
        terms.map(f64::from).sum()
    };
    let ratio = |all: f64, within: f64| within / (all - within).max(0.0);
    let gradients = ratio(total(&CellSums::texture), total(&|sums| sums.within[0]));
    let residuals = ratio(total(&|sums| sums.rr), total(&|sums| sums.within[1]));
    ((gradients + residuals) as f32).min(MOST_INDEPENDENT)
}

/// The side, in cells, of the smallest square whose error is mostly its own.
pub(super) fn independent_side(independent_samples: f32) -> usize {
    ((1.5 / independent_samples).sqrt().round() as usize).clamp(1, 64)
}
