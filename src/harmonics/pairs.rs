//! The covariance between pairs of points of a random field with independent coefficients.
//!
//! By the addition theorem, the divergent fields of degree k sum to a closed form. For a tangent e
//! at p and a tangent f at q, with t = p·q and the Legendre polynomial P,
//!
//! ```text
//! Σ (B(p)·e)(B(q)·f) = (2k + 1) / (4π k(k+1)) × [P′(t) e·f + P″(t) (e·q)(f·p)].
//! ```
//!
//! The rotational fields give the same with e and f turned a quarter. The zonal field of degree k
//! is `q_k1(z) p × ẑ`. So a pair costs O(l), where the basis itself would cost O(l²).

use std::f64::consts::PI;

use nalgebra::DMatrix;
use pulp::{Simd, with_simd};

use super::basis::{Family, Mode};
use super::legendre::{Legendre, Recurrence, raising};
use crate::error::Result;
use crate::numerics::cholesky;
use crate::parallel::Team;
use crate::simd::{Chosen, Lanes, Vectors};
use crate::sphere::{Frame, Point, Vector};

/// One number for each degree from 1, and each of three classes of fields: the divergent, the
/// rotational, and the zonal, which is the rotational field of order 0 counted once more.
#[derive(Clone, Debug)]
pub(crate) struct ModeSpectrum(pub Vec<[f64; 3]>);

impl ModeSpectrum {
    pub fn degree(&self) -> usize {
        self.0.len()
    }

    /// The sum over the classes that a field belongs to.
    pub fn of(&self, mode: Mode) -> f64 {
        let classes = self.0[mode.degree - 1];
        classes[mode.family as usize] + if is_zonal(mode) { classes[2] } else { 0.0 }
    }

    /// Sums one number for each basis field into its classes.
    pub fn gather(degree: usize, values: impl IntoIterator<Item = f64>) -> Self {
        let mut sums = vec![[0.0; 3]; degree];
        for (mode, value) in super::modes(degree).zip(values) {
            sums[mode.degree - 1][mode.family as usize] += value;
            sums[mode.degree - 1][2] += if is_zonal(mode) { value } else { 0.0 };
        }
        Self(sums)
    }

    pub fn dot(&self, other: &Self) -> f64 {
        cholesky::dot(self.0.as_flattened(), other.0.as_flattened())
    }
}

fn is_zonal(mode: Mode) -> bool {
    mode.family == Family::Rotational && mode.order == 0
}

/// Points at which a field is observed. Observations 2i and 2i + 1 are its products with the two
/// axes of point i, which are east and north times the root of the point's weight.
pub(crate) struct PairKernel {
    sites: Vec<Site>,
}

#[derive(Clone, Copy)]
struct Site {
    point: Point,
    axes: [Vector; 2],
}

impl PairKernel {
    pub fn new(weighted: impl Iterator<Item = (Point, f64)>) -> Self {
        let site = |(point, weight): (Point, f64)| {
            let axes = Frame::from(point).axes * weight.sqrt();
            Site { point, axes: [axes.column(0).into(), axes.column(1).into()] }
        };
        Self { sites: weighted.map(site).collect() }
    }

    /// The observations of one vector at each point.
    pub fn observe(&self, vectors: impl Iterator<Item = Vector>) -> Vec<f64> {
        self.sites.iter().zip(vectors).flat_map(|(site, v)| site.axes.map(|e| e.dot(&v))).collect()
    }

    /// The transpose of [`Self::observe`], for one point.
    pub fn spread(&self, index: usize, observations: &[f64]) -> (Point, Vector) {
        let Site { point, axes: [east, north] } = self.sites[index];
        (point, east * observations[2 * index] + north * observations[2 * index + 1])
    }

    /// The lower triangle of the observations' covariance, for coefficients of these variances.
    pub fn covariance(&self, variances: &ModeSpectrum, team: &Team) -> Result<DMatrix<f64>> {
        let (n, factors) = (self.sites.len(), factors(variances.degree()));
        let mut matrix = cholesky::zeros(2 * n)?;
        let columns = matrix.as_mut_slice().chunks_mut(4 * n).enumerate();
        team.run((n * n) as f64 * 15.0, columns, |(j, columns), _| {
            fill(&self.sites, j, variances, &factors, columns);
            Ok(())
        })?;
        Ok(matrix)
    }

    /// tr(M K) for the covariance K of each class and degree. It reads the upper triangle of M.
    pub fn traces(
        &self,
        matrix: &DMatrix<f64>,
        degree: usize,
        team: &Team,
    ) -> Result<ModeSpectrum> {
        let (sites, factors) = (&self.sites[..], &factors(degree)[..]);
        let parts = team.partial(sites.len(), sites.len() as f64 * 20.0, |columns, _| {
            Ok(trace(sites, columns, factors, matrix))
        })?;
        let mut traces = vec![[0.0; 3]; degree];
        for part in parts {
            cholesky::add_scaled(traces.as_flattened_mut(), 1.0, part.as_flattened());
        }
        Ok(ModeSpectrum(traces))
    }
}

/// For each degree: the factors that turn t_k1 and t_k2 into the two terms of the closed form, and
/// the one that turns a product of two t_k1 into that of two q_k1.
fn factors(degree: usize) -> Vec<[f64; 3]> {
    let legendre = Legendre::get();
    let of_degree = |k: usize| {
        let size = ((2 * k + 1) as f64 / (4.0 * PI * (k * (k + 1)) as f64)).sqrt();
        let second = if k > 1 { raising(k, 1) * legendre.scale(k, 2) } else { 0.0 };
        [size * legendre.scale(k, 1), size * second, legendre.scale(k, 1).powi(2)]
    };
    (1..=degree).map(of_degree).collect()
}

/// The geometry of a group of sites against one other. Each 2 × 2 block is stored by columns.
struct Pairs<S: Simd> {
    cos: Lanes<S>,
    heights: [Lanes<S>; 2],
    /// e·f.
    aligned: [Lanes<S>; 4],
    /// (e·q)(f·p).
    facing: [Lanes<S>; 4],
    /// (e·p×ẑ)(f·q×ẑ).
    zonal: [Lanes<S>; 4],
}

impl<S: Simd> Pairs<S> {
    #[inline(always)]
    fn new(simd: S, group: &[Site], other: &Site) -> Self {
        let p = Vectors::gather(simd, group, |site| *site.point);
        let q = Vectors::splat(simd, &other.point);
        let es = [
            Vectors::gather(simd, group, |s| s.axes[0]),
            Vectors::gather(simd, group, |s| s.axes[1]),
        ];
        let cos = p.dot(q);
        let (mut aligned, mut facing, mut zonal) = ([cos; 4], [cos; 4], [cos; 4]);
        for entry in 0..4 {
            let (e, f) = (es[entry % 2], Vectors::splat(simd, &other.axes[entry / 2]));
            aligned[entry] = e.dot(f);
            facing[entry] = e.dot(q) * f.dot(p);
            zonal[entry] = e.cross(p).z * f.cross(q).z;
        }
        Self { cos, heights: [p.z, q.z], aligned, facing, zonal }
    }

    /// Calls `visit(k - 1, t_k1(cos), t_k2(cos), t_k1(z) t_k1(z′))` for each degree k.
    #[inline(always)]
    fn for_each_degree(&self, degree: usize, mut visit: impl FnMut(usize, [Lanes<S>; 3])) {
        let legendre = Legendre::get();
        let (mut first, mut second) = (Recurrence::start(self.cos), Recurrence::start(self.cos));
        let (mut here, mut there) =
            (Recurrence::start(self.heights[0]), Recurrence::start(self.heights[1]));
        let one = self.cos.constant(1.0);
        visit(0, [one; 3]);
        let mut t2 = one;
        for (index, (&a1, &a2)) in
            (1..degree).zip(legendre.alphas(1).iter().zip(legendre.alphas(2)))
        {
            visit(index, [first.advance(a1), t2, here.advance(a1) * there.advance(a1)]);
            t2 = second.advance(a2);
        }
    }
}

/// The block for axes that are both turned a quarter.
#[inline(always)]
fn turned<S: Simd>([a, b, c, d]: [Lanes<S>; 4]) -> [Lanes<S>; 4] {
    [d, -c, -b, a]
}

#[inline(always)]
fn inner<S: Simd>(a: [Lanes<S>; 4], b: [Lanes<S>; 4]) -> Lanes<S> {
    a[0].mul_add(b[0], a[1] * b[1]) + a[2].mul_add(b[2], a[3] * b[3])
}

/// Fills the two columns of site j, from the diagonal down.
#[with_simd(fill = Chosen)]
#[inline(always)]
fn fill_kernel<S: Simd>(
    simd: S,
    sites: &[Site],
    j: usize,
    variances: &ModeSpectrum,
    factors: &[[f64; 3]],
    columns: &mut [f64],
) {
    let weights: Vec<_> = (variances.0.iter().zip(factors))
        .map(|(v, f)| [v[0] * f[0], v[0] * f[1], v[1] * f[0], v[1] * f[1], v[2] * f[2]])
        .collect();
    let width = Lanes::<S>::WIDTH;
    for (start, group) in (j..).step_by(width).zip(sites[j..].chunks(width)) {
        let pairs = Pairs::new(simd, group, &sites[j]);
        let mut sums = [Lanes::splat(simd, 0.0); 5];
        pairs.for_each_degree(
            weights.len(),
            #[inline(always)]
            |index, [t1, t2, zonal]| {
                for (term, t) in [t1, t2, t1, t2, zonal].into_iter().enumerate() {
                    sums[term] = t.mul_add(t.constant(weights[index][term]), sums[term]);
                }
            },
        );
        let Pairs { aligned, facing, zonal, .. } = pairs;
        let blocks = [aligned, facing, turned(aligned), turned(facing), zonal];
        for entry in 0..4 {
            let mut value = Lanes::splat(simd, 0.0);
            for (sum, block) in sums.iter().zip(&blocks) {
                value = sum.mul_add(block[entry], value);
            }
            let first = entry / 2 * 2 * sites.len() + 2 * start + entry % 2;
            for (lane, &value) in value.as_slice()[..group.len()].iter().enumerate() {
                columns[first + 2 * lane] = value;
            }
        }
    }
}

/// Sums the traces over the columns of some sites, from the diagonal up.
#[with_simd(trace = Chosen)]
#[inline(always)]
fn trace_kernel<S: Simd>(
    simd: S,
    sites: &[Site],
    columns: std::ops::Range<usize>,
    factors: &[[f64; 3]],
    matrix: &DMatrix<f64>,
) -> Vec<[f64; 3]> {
    let (width, zero) = (Lanes::<S>::WIDTH, Lanes::splat(simd, 0.0));
    let mut sums = vec![[zero; 5]; factors.len()];
    let mut blocks = Vec::new();
    for j in columns {
        // A block above the diagonal also stands for its mirror image.
        let (left, right) = (matrix.column(2 * j), matrix.column(2 * j + 1));
        let block = |i: usize| [left[2 * i], left[2 * i + 1], right[2 * i], right[2 * i + 1]];
        blocks.clear();
        blocks.extend((0..j).map(|i| block(i).map(|entry| 2.0 * entry)));
        blocks.push([left[2 * j], right[2 * j], right[2 * j], right[2 * j + 1]]);

        for (group, blocks) in sites[..=j].chunks(width).zip(blocks.chunks(width)) {
            let pairs = Pairs::new(simd, group, &sites[j]);
            let mut m = [zero; 4];
            for (entry, m) in m.iter_mut().enumerate() {
                *m = Lanes::gather(simd, blocks, |block| block[entry]);
            }
            let weights = [
                inner(m, pairs.aligned),
                inner(m, pairs.facing),
                inner(turned(m), pairs.aligned),
                inner(turned(m), pairs.facing),
                inner(m, pairs.zonal),
            ];
            pairs.for_each_degree(
                factors.len(),
                #[inline(always)]
                |index, [t1, t2, zonal]| {
                    for (term, t) in [t1, t2, t1, t2, zonal].into_iter().enumerate() {
                        sums[index][term] = t.mul_add(weights[term], sums[index][term]);
                    }
                },
            );
        }
    }
    let mut traces = vec![[0.0; 3]; factors.len()];
    for ((trace, s), f) in traces.iter_mut().zip(sums).zip(factors) {
        let (divergent, rotational) = (s[0] * f[0] + s[1] * f[1], s[2] * f[0] + s[3] * f[1]);
        *trace = [divergent.sum(), rotational.sum(), s[4].sum() * f[2]];
    }
    traces
}
