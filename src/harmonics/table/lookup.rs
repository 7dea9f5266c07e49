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
use super::window::{TAPS, Weights, Window};
use crate::harmonics::Linear;
use crate::simd::{Complexes, Lanes, Vectors};

/// The lanes of the widest instruction set.
const MOST_LANES: usize = 8;

/// Nearer the axis than this, a point's longitude is lost to underflow, and is taken to be zero.
const ON_AXIS: f64 = 1e-150;

/// A window's width of one row.
type Strip = [Complex<f64>; TAPS];

impl Table {
    /// The components in the chart's frame, or the value of a scalar series as a real part.
    ///
    /// This kernel and the next are long enough to be worth a call, so each is compiled only once.
    #[inline(never)]
    pub fn components<S: Simd>(&self, p: Vectors<S>) -> Complexes<S> {
        Simd::vectorize(p.x.simd, Components(self, p))
    }

    /// The field and its derivative.
    #[inline(never)]
    pub fn linear<S: Simd>(&self, p: Vectors<S>) -> Linear<S> {
        Simd::vectorize(p.x.simd, Linearize(self, p))
    }

    /// The field.
    #[inline(always)]
    pub fn value<S: Simd>(&self, p: Vectors<S>) -> Vectors<S> {
        in_frame(p.frame(), self.components(p))
    }

    /// The rows of the window that starts at a node, blended with the weights of one lane.
    #[inline(always)]
    fn blend<S: Simd>(&self, corner: usize, weights: &Weights<S>, lane: usize) -> Strip {
        let (simd, width, stride) = (weights[0].simd, Lanes::<S>::WIDTH, self.stride());
        let mut sums = [Lanes::splat(simd, 0.0); 2 * TAPS];
        for (row, weight) in weights.iter().enumerate() {
            let row: &[f64] = bytemuck::cast_slice(&self.nodes[corner + row * stride..][..TAPS]);
            let weight = weight.constant(weight.as_slice()[lane]);
            for part in 0..2 * TAPS / width {
                sums[part] = Lanes::load(simd, &row[part * width..]).mul_add(weight, sums[part]);
            }
        }
        let mut strip = Strip::default();
        for part in 0..2 * TAPS / width {
            sums[part].store(&mut bytemuck::cast_slice_mut(&mut strip)[part * width..]);
        }
        strip
    }
}

/// The sum across a strip, with the weights of one lane.
#[inline(always)]
fn across<S: Simd>(strip: &Strip, weights: &Weights<S>, lane: usize) -> Complex<f64> {
    let mut sums = [Complex::<f64>::default(); 4];
    for (tap, (node, weight)) in strip.iter().zip(weights).enumerate() {
        sums[tap % 4] += node * weight.as_slice()[lane];
    }
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

#[inline(always)]
fn in_frame<S: Simd>([e, f]: [Vectors<S>; 2], w: Complexes<S>) -> Vectors<S> {
    e.mul_add(w.re, f * w.im)
}

/// Where a group of points lies in a table.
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
    #[inline(always)]
    fn new(table: &Table, point: Vectors<S>) -> Self {
        let Vectors { x, y, z } = point;
        let (sine, one) = (x.mul_add(x, y * y).sqrt(), x.constant(1.0));
        let (off_axis, scale) = (sine.exceeds(x.constant(ON_AXIS)), one / sine);
        let meridian = Complexes {
            re: Lanes::select(off_axis, x * scale, one),
            im: Lanes::select(off_axis, y * scale, x.constant(0.0)),
        };
        let cells = table.cells as f64;
        let row = cell(Complexes { re: z.abs(), im: sine }.angle() * (cells / PI));
        let (column, t) = cell(meridian.angle() * (cells / PI));
        Self { point, sine, meridian, row, column: (column + cells, t) }
    }

    /// The first node of each lane's window. A missing point or an empty lane has none.
    #[inline(always)]
    fn corners(&self, table: &Table) -> Lanes<S> {
        let (z, zero) = (self.point.z, self.sine.constant(0.0));
        let chart = Lanes::select(zero.exceeds(z), z.constant(table.rows() as f64), zero);
        let corner = (chart + self.row.0).mul_add(z.constant(table.stride() as f64), self.column.0);
        let astray = (self.sine.mul_add(self.sine, z * z) - 1.0).abs();
        Lanes::select(z.constant(1e-4).exceeds(astray), corner, z.constant(-1.0))
    }
}

/// The cell whose middle is nearest, and the place within it from -1 to 1.
#[inline(always)]
fn cell<S: Simd>(position: Lanes<S>) -> (Lanes<S>, Lanes<S>) {
    let middle = position.round();
    (middle, (position - middle) * 2.0)
}

struct Components<'a, S: Simd>(&'a Table, Vectors<S>);

impl<S: Simd> WithSimd for Components<'_, S> {
    type Output = Complexes<S>;

    #[inline(always)]
    fn with_simd<Same: Simd>(self, _: Same) -> Complexes<S> {
        let (Self(table, p), window) = (self, Window::get());
        let site = Site::new(table, p);
        let (down, along) = (window.values.at(site.row.1), window.values.at(site.column.1));
        let mut values = [Complex::new(f64::NAN, f64::NAN); MOST_LANES];
        for (lane, &corner) in site.corners(table).as_slice().iter().enumerate() {
            if corner >= 0.0 {
                values[lane] = across(&table.blend(corner as usize, &down, lane), &along, lane);
            }
        }
        Complexes::gather(p.x.simd, &values, |value| *value)
    }
}

struct Linearize<'a, S: Simd>(&'a Table, Vectors<S>);

impl<S: Simd> WithSimd for Linearize<'_, S> {
    type Output = Linear<S>;

    #[inline(always)]
    fn with_simd<Same: Simd>(self, _: Same) -> Linear<S> {
        let (Self(table, p), window) = (self, Window::get());
        let site = Site::new(table, p);
        let (down, along) = (window.values.at(site.row.1), window.values.at(site.column.1));
        let (outward, eastward) = (window.slopes.at(site.row.1), window.slopes.at(site.column.1));
        let mut sums = [[Complex::new(f64::NAN, f64::NAN); 3]; MOST_LANES];
        for (lane, &corner) in site.corners(table).as_slice().iter().enumerate() {
            if corner >= 0.0 {
                let corner = corner as usize;
                let mut strip = table.blend(corner, &down, lane);
                sums[lane][0] = across(&strip, &along, lane);
                sums[lane][1] = across(&table.blend(corner, &outward, lane), &along, lane);
                if site.row.0.as_slice()[lane] == 0.0 {
                    strip = table.blend(corner, &window.secants.at(site.row.1), lane);
                }
                sums[lane][2] = across(&strip, &eastward, lane);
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
