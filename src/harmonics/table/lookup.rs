//! Interpolating a table at a group of points.
//!
//! Angles and weights are found on lanes of points. Each point then blends its rows, on lanes of
//! columns, and sums across the result.
//!
//! With W the field in a chart's frame, θ the angle from its pole and s = ±1 its hemisphere, the
//! covariant derivatives away from the pole and eastwards are
//!
//! ```text
//! ∂W/∂θ      and      (∂W/∂φ) / sin θ - i s tan(θ/2) W.
//! ```
//!
//! At the pole ∂W/∂φ is zero. So in the cell around it, the quotient is a divided difference, which
//! is taken exactly in the window's polynomials.

use std::f64::consts::PI;

use nalgebra::Complex;
use pulp::{Simd, WithSimd};

use super::Table;
use super::window::{NARROW, WIDE, Weights};
use crate::harmonics::Linear;
use crate::simd::{Complexes, Lanes, Vectors, angles};

/// The lanes of the widest instruction set.
const MOST_LANES: usize = 8;

/// Nearer the axis than this, a point's longitude is lost to underflow, and is taken to be zero.
const ON_AXIS: f64 = 1e-150;

impl Table {
    /// The components in the chart's frame, or the value of a scalar series as a real part.
    ///
    /// This kernel and the next are long enough to be worth a call, so each is compiled only once.
    #[inline(never)]
    pub fn components<S: Simd, const U: usize>(&self, p: [Vectors<S>; U]) -> [Complexes<S>; U] {
        match self.window.taps {
            NARROW => Simd::vectorize(p[0].x.simd, Components::<S, NARROW, U>(self, p)),
            _ => Simd::vectorize(p[0].x.simd, Components::<S, WIDE, U>(self, p)),
        }
    }

    /// The field and its derivative.
    #[inline(never)]
    pub fn linear<S: Simd>(&self, p: Vectors<S>) -> Linear<S> {
        match self.window.taps {
            NARROW => Simd::vectorize(p.x.simd, Linearize::<S, NARROW>(self, p)),
            _ => Simd::vectorize(p.x.simd, Linearize::<S, WIDE>(self, p)),
        }
    }

    /// The field.
    #[inline(always)]
    pub fn values<S: Simd, const U: usize>(&self, mut p: [Vectors<S>; U]) -> [Vectors<S>; U] {
        let components = self.components(p);
        for (p, w) in p.iter_mut().zip(components) {
            *p = in_frame(p.frame(), w);
        }
        p
    }
}

/// Blends strips of nodes that start `step` apart, with the weights of one lane.
#[inline(always)]
pub(super) fn blend<S: Simd, const TAPS: usize>(
    nodes: &[Complex<f64>],
    step: usize,
    weights: &Weights<S, TAPS>,
    lane: usize,
) -> [Complex<f64>; TAPS] {
    // A step that is known to be small lets one check of the length stand for those of every row.
    let (simd, step) = (weights[0].simd, usize::from(step as u16));
    let nodes: &[f64] = bytemuck::cast_slice(&nodes[..(TAPS - 1) * step + TAPS]);
    // Each sum waits for the last. Where the registers allow, even and odd rows go side by side.
    let (mut strips, abreast) =
        ([[Complex::default(); TAPS]; 2], if TAPS == NARROW { 2 } else { 1 });
    for (round, weights) in weights.chunks_exact(abreast).enumerate() {
        for (side, (weight, strip)) in weights.iter().zip(&mut strips).enumerate() {
            let weight = simd.splat_f64s(weight.as_slice()[lane]);
            let row = S::as_simd_f64s(&nodes[2 * (abreast * round + side) * step..][..2 * TAPS]).0;
            for (sum, &nodes) in registers::<S>(strip).iter_mut().zip(row) {
                *sum = simd.mul_add_e_f64s(nodes, weight, *sum);
            }
        }
    }
    let [mut strip, mut other] = strips;
    if abreast == 2 {
        for (sum, other) in registers::<S>(&mut strip).iter_mut().zip(registers::<S>(&mut other)) {
            *sum = simd.add_f64s(*sum, *other);
        }
    }
    strip
}

#[inline(always)]
fn registers<S: Simd>(strip: &mut [Complex<f64>]) -> &mut [S::f64s] {
    S::as_mut_simd_f64s(bytemuck::cast_slice_mut(strip)).0
}

/// The sum across a strip, with the weights of one lane.
#[inline(always)]
fn across<S: Simd, const TAPS: usize>(
    strip: &[Complex<f64>; TAPS],
    weights: &Weights<S, TAPS>,
    lane: usize,
) -> Complex<f64> {
    let term = |tap: usize| strip[tap] * weights[tap].as_slice()[lane];
    let mut sums = [term(0), term(1), term(2), term(3)];
    for tap in 4..TAPS {
        sums[tap % 4] += term(tap);
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

#[inline(always)]
fn in_frame<S: Simd>([e, f]: [Vectors<S>; 2], w: Complexes<S>) -> Vectors<S> {
    e.mul_add(w.re, f * w.im)
}

/// Where a group of points lies in a table.
#[derive(Clone, Copy)]
struct Site<S: Simd> {
    point: Vectors<S>,
    /// The sine of the angle θ from the nearer pole.
    sine: Lanes<S>,
    /// exp(iφ).
    meridian: Complexes<S>,
    /// The cell, and the place t within it, in θ and in φ.
    row: (Lanes<S>, Lanes<S>),
    column: (Lanes<S>, Lanes<S>),
}

impl<S: Simd> Site<S> {
    /// Finding a site is one long chain of dependent operations, so `U` groups take each step in
    /// turn.
    #[inline(always)]
    fn find<const U: usize>(table: &Table, points: [Vectors<S>; U]) -> [Self; U] {
        let (zero, one) = (points[0].x.constant(0.0), points[0].x.constant(1.0));
        let prime = Complexes { re: one, im: zero };
        let (mut tilts, mut meridians) = ([prime; U], [prime; U]);
        for (u, Vectors { x, y, z }) in points.into_iter().enumerate() {
            let sine = x.mul_add(x, y * y).sqrt();
            let (off_axis, scale) = (sine.exceeds(x.constant(ON_AXIS)), one / sine);
            tilts[u] = Complexes { re: z.abs(), im: sine };
            meridians[u].re = Lanes::select(off_axis, x * scale, one);
            meridians[u].im = Lanes::select(off_axis, y * scale, zero);
        }
        let (cells, theta, phi) = (table.cells as f64, angles(tilts), angles(meridians));
        let nowhere = (zero, zero);
        let blank =
            Self { point: points[0], sine: zero, meridian: prime, row: nowhere, column: nowhere };
        let mut sites = [blank; U];
        for (u, point) in points.into_iter().enumerate() {
            let (row, (column, t)) = (cell(theta[u] * (cells / PI)), cell(phi[u] * (cells / PI)));
            let (sine, meridian) = (tilts[u].im, meridians[u]);
            sites[u] = Self { point, sine, meridian, row, column: (column + cells, t) };
        }
        sites
    }

    /// The first node of each lane's window, or -1 for a missing point or an empty lane.
    #[inline(always)]
    fn corners(&self, table: &Table) -> [i32; MOST_LANES] {
        /// Adding this leaves a whole number in the lowest bits, far sooner than a cast that saturates.
        const SHIFT: f64 = 1.5 * (1u64 << 52) as f64;

        let (z, zero) = (self.point.z, self.sine.constant(0.0));
        let chart = Lanes::select(zero.exceeds(z), z.constant(table.rows() as f64), zero);
        let corner = (chart + self.row.0).mul_add(z.constant(table.stride() as f64), self.column.0);
        let astray = (self.sine.mul_add(self.sine, z * z) - 1.0).abs();
        let corner = Lanes::select(z.constant(1e-4).exceeds(astray), corner, z.constant(-1.0));
        let mut corners = [-1; MOST_LANES];
        for (slot, shifted) in corners.iter_mut().zip((corner + SHIFT).as_slice()) {
            *slot = shifted.to_bits() as i32;
        }
        corners
    }
}

/// The cell whose middle is nearest, and the place within it from -1 to 1.
#[inline(always)]
pub(super) fn cell<S: Simd>(position: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let middle = position.round();
    (middle, (position - middle) * 2.0)
}

struct Components<'a, S: Simd, const TAPS: usize, const U: usize>(&'a Table, [Vectors<S>; U]);

impl<S: Simd, const TAPS: usize, const U: usize> WithSimd for Components<'_, S, TAPS, U> {
    type Output = [Complexes<S>; U];

    #[inline(always)]
    fn with_simd<Same: Simd>(self, _: Same) -> Self::Output {
        let Self(table, points) = self;
        let (sites, window, stride) = (Site::find(table, points), table.window, table.stride());
        let mut values = [[Complex::new(f64::NAN, f64::NAN); MOST_LANES]; U];
        let mut corners = [[-1; MOST_LANES]; U];
        for (corners, site) in corners.iter_mut().zip(&sites) {
            *corners = site.corners(table);
        }
        for ((site, corners), values) in sites.iter().zip(&corners).zip(&mut values) {
            let [down, along] = &window.values.at::<S, TAPS, 2>([site.row.1, site.column.1]);
            for (lane, &corner) in corners[..Lanes::<S>::WIDTH].iter().enumerate() {
                if let Ok(corner) = usize::try_from(corner) {
                    let strip = blend(&table.nodes[corner..], stride, down, lane);
                    values[lane] = across(&strip, along, lane);
                }
            }
        }
        let mut components = [sites[0].meridian; U];
        for (w, values) in components.iter_mut().zip(&values) {
            *w = Complexes::gather(w.re.simd, values, |value| *value);
        }
        components
    }
}

struct Linearize<'a, S: Simd, const TAPS: usize>(&'a Table, Vectors<S>);

impl<S: Simd, const TAPS: usize> WithSimd for Linearize<'_, S, TAPS> {
    type Output = Linear<S>;

    #[inline(always)]
    fn with_simd<Same: Simd>(self, _: Same) -> Linear<S> {
        let Self(table, p) = self;
        let ([site], window, stride) = (Site::find(table, [p]), table.window, table.stride());
        let [down, along] = &window.values.at::<S, TAPS, 2>([site.row.1, site.column.1]);
        let [outward, eastward] = &window.slopes.at([site.row.1, site.column.1]);
        let mut sums = [[Complex::new(f64::NAN, f64::NAN); 3]; MOST_LANES];
        for (lane, &corner) in site.corners(table)[..Lanes::<S>::WIDTH].iter().enumerate() {
            if let Ok(corner) = usize::try_from(corner) {
                let nodes = &table.nodes[corner..];
                let mut strip = blend(nodes, stride, down, lane);
                sums[lane][0] = across(&strip, along, lane);
                sums[lane][1] = across(&blend(nodes, stride, outward, lane), along, lane);
                if site.row.0.as_slice()[lane] == 0.0 {
                    strip = blend(nodes, stride, &window.secants.at([site.row.1])[0], lane);
                }
                sums[lane][2] = across(&strip, eastward, lane);
            }
        }

        // t grows by `rate` for each radian. Around the pole, the last sum has been divided by t.
        let (simd, zero, one) = (p.x.simd, p.x.constant(0.0), p.x.constant(1.0));
        let rate = p.x.constant(2.0 * table.cells as f64 / PI);
        let divided = Lanes::select(site.row.0.exceeds(zero), one, site.row.1) / site.sine;
        let divided = Lanes::select(site.sine.exceeds(zero + ON_AXIS), divided, rate);
        let w = Complexes::gather(simd, &sums, |sums| sums[0]);
        let w_outward = Complexes::gather(simd, &sums, |sums| sums[1]).scale(rate);
        let w_eastward = Complexes::gather(simd, &sums, |sums| sums[2]).scale(rate * divided);

        let (Complexes { re: cos, im: sin }, height) = (site.meridian, p.z.abs());
        let fall = Lanes::select(zero.exceeds(p.z), site.sine, -site.sine);
        let turning = Complexes { re: zero, im: fall / (height + 1.0) };
        let frame = p.frame();
        let derivatives =
            [in_frame(frame, w_outward), in_frame(frame, w.mul_add(turning, w_eastward))];
        let directions =
            [Vectors::new(height * cos, height * sin, fall), Vectors::new(-sin, cos, zero)];
        Linear::along(p, in_frame(frame, w), directions, derivatives)
    }
}
