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
use crate::simd::{Complexes, Lanes, Vectors, angles, dispatch, unit_numbers};
use crate::sphere::Place;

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

    /// The eastward and northward parts of the field at some places. They give the angles of the table
    /// itself, so no point is formed.
    pub fn winds(&self, places: &[Place], winds: &mut [[f64; 2]]) {
        match self.window.taps {
            NARROW => dispatch(Winds::<NARROW>(self, places, winds)),
            _ => dispatch(Winds::<WIDE>(self, places, winds)),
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
    /// The sine of the angle θ from the nearer pole.
    sine: Lanes<S>,
    /// exp(iφ).
    meridian: Complexes<S>,
    cell: Cell<S>,
}

/// The cells of a table that a group of points lies in.
#[derive(Clone, Copy)]
struct Cell<S: Simd> {
    /// The first node of each window, or -1 for a missing point or an empty lane.
    corner: Lanes<S>,
    /// The cell, and the place t within it, in θ and in φ.
    row: (Lanes<S>, Lanes<S>),
    column: (Lanes<S>, Lanes<S>),
}

impl<S: Simd> Cell<S> {
    /// From θ and φ in cells, and a height that is negative in the south.
    #[inline(always)]
    fn new(
        table: &Table,
        [theta, phi]: [Lanes<S>; 2],
        height: Lanes<S>,
        is_known: S::m64s,
    ) -> Self {
        let (row, column, zero) = (cell(theta), cell(phi), height.constant(0.0));
        let chart = Lanes::select(zero.exceeds(height), zero + table.rows() as f64, zero);
        let corner =
            (chart + row.0).mul_add(zero + table.stride() as f64, column.0 + table.cells as f64);
        Self { corner: Lanes::select(is_known, corner, zero - 1.0), row, column }
    }

    #[inline(always)]
    fn corners(&self) -> [i32; MOST_LANES] {
        /// Adding this leaves a whole number in the lowest bits, far sooner than a cast that saturates.
        const SHIFT: f64 = 1.5 * (1u64 << 52) as f64;

        let mut corners = [-1; MOST_LANES];
        for (slot, shifted) in corners.iter_mut().zip((self.corner + SHIFT).as_slice()) {
            *slot = shifted.to_bits() as i32;
        }
        corners
    }

    /// The components in the charts' frames, for `U` groups.
    #[inline(always)]
    fn interpolate<const TAPS: usize, const U: usize>(
        table: &Table,
        cells: [Self; U],
    ) -> [Complexes<S>; U] {
        let mut values = [[Complex::new(f64::NAN, f64::NAN); MOST_LANES]; U];
        let mut corners = [[-1; MOST_LANES]; U];
        for (corners, cell) in corners.iter_mut().zip(&cells) {
            *corners = cell.corners();
        }
        for ((cell, corners), values) in cells.iter().zip(&corners).zip(&mut values) {
            let [down, along] = &table.window.values.at::<S, TAPS, 2>([cell.row.1, cell.column.1]);
            for (lane, &corner) in corners[..Lanes::<S>::WIDTH].iter().enumerate() {
                if let Ok(corner) = usize::try_from(corner) {
                    let strip = blend(&table.nodes[corner..], table.stride(), down, lane);
                    values[lane] = across(&strip, along, lane);
                }
            }
        }
        let mut components = [Complexes::splat(cells[0].corner.simd, 0.0, 0.0); U];
        for (w, values) in components.iter_mut().zip(&values) {
            *w = Complexes::gather(w.re.simd, values, |value| *value);
        }
        components
    }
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
        let (rate, theta, phi) = (table.cells as f64 / PI, angles(tilts), angles(meridians));
        let nowhere = Cell { corner: zero, row: (zero, zero), column: (zero, zero) };
        let mut sites = [Self { sine: zero, meridian: prime, cell: nowhere }; U];
        for (u, point) in points.into_iter().enumerate() {
            let (sine, meridian) = (tilts[u].im, meridians[u]);
            let astray = (sine.mul_add(sine, point.z * point.z) - 1.0).abs();
            let cell = Cell::new(
                table,
                [theta[u] * rate, phi[u] * rate],
                point.z,
                zero.constant(1e-4).exceeds(astray),
            );
            sites[u] = Self { sine, meridian, cell };
        }
        sites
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
        let sites = Site::find(table, points);
        let mut cells = [sites[0].cell; U];
        for (cell, site) in cells.iter_mut().zip(&sites) {
            *cell = site.cell;
        }
        Cell::interpolate::<TAPS, U>(table, cells)
    }
}

struct Winds<'a, const TAPS: usize>(&'a Table, &'a [Place], &'a mut [[f64; 2]]);

impl<const TAPS: usize> WithSimd for Winds<'_, TAPS> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (Self(table, places, winds), width) = (self, Lanes::<S>::WIDTH);
        let (rate, one) = (table.cells as f64 / 180.0, Lanes::splat(simd, 1.0));
        for (places, winds) in places.chunks(width).zip(winds.chunks_mut(width)) {
            let latitude = Lanes::gather(simd, places, |place| place.latitude());
            let longitude = Lanes::gather(simd, places, |place| place.longitude());
            let longitude = longitude - (longitude * (1.0 / 360.0)).round() * 360.0;
            let tilt = one * 90.0 - latitude.abs();
            let cell =
                Cell::new(table, [tilt * rate, longitude * rate], latitude, tilt.exceeds(-one));
            let Complexes { re: cos, im: sin } = unit_numbers(longitude * (PI / 180.0));
            let [w] = Cell::interpolate::<TAPS, 1>(table, [cell]);
            // This undoes the turn to the chart's frame.
            let sign = Lanes::select(one.constant(0.0).exceeds(latitude), -one, one);
            let Complexes { re: south, im: east } = w * Complexes { re: cos * sign, im: -sin };
            for (wind, (&east, &south)) in
                winds.iter_mut().zip(east.as_slice().iter().zip(south.as_slice()))
            {
                *wind = [east, -south];
            }
        }
    }
}

struct Linearize<'a, S: Simd, const TAPS: usize>(&'a Table, Vectors<S>);

impl<S: Simd, const TAPS: usize> WithSimd for Linearize<'_, S, TAPS> {
    type Output = Linear<S>;

    #[inline(always)]
    fn with_simd<Same: Simd>(self, _: Same) -> Linear<S> {
        let Self(table, p) = self;
        let ([site], window, stride) = (Site::find(table, [p]), table.window, table.stride());
        let [down, along] = &window.values.at::<S, TAPS, 2>([site.cell.row.1, site.cell.column.1]);
        let [outward, eastward] = &window.slopes.at([site.cell.row.1, site.cell.column.1]);
        let mut sums = [[Complex::new(f64::NAN, f64::NAN); 3]; MOST_LANES];
        for (lane, &corner) in site.cell.corners()[..Lanes::<S>::WIDTH].iter().enumerate() {
            if let Ok(corner) = usize::try_from(corner) {
                let nodes = &table.nodes[corner..];
                let mut strip = blend(nodes, stride, down, lane);
                sums[lane][0] = across(&strip, along, lane);
                sums[lane][1] = across(&blend(nodes, stride, outward, lane), along, lane);
                if site.cell.row.0.as_slice()[lane] == 0.0 {
                    strip = blend(nodes, stride, &window.secants.at([site.cell.row.1])[0], lane);
                }
                sums[lane][2] = across(&strip, eastward, lane);
            }
        }

        // t grows by `rate` for each radian. Around the pole, the last sum has been divided by t.
        let (simd, zero, one) = (p.x.simd, p.x.constant(0.0), p.x.constant(1.0));
        let rate = p.x.constant(2.0 * table.cells as f64 / PI);
        let divided =
            Lanes::select(site.cell.row.0.exceeds(zero), one, site.cell.row.1) / site.sine;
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
