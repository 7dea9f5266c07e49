//! The largest sizes of a gridded field and its derivative around a circle of latitude.
//!
//! Nodes at the same place in every cell share their weights. So the rows are blended once, and the
//! sums across them are convolutions: some ten times less work than a lookup at each node.
//!
//! With the derivatives `out` and `east` of [`super::lookup`], `(out - i s east) exp(-isφ)` is the
//! divergence plus i times the vorticity, and `|out + i s east|` is the shear.

use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::Complex;
use pulp::{Simd, WithSimd};

use super::Table;
use super::lookup::{blend, cell};
use super::window::{NARROW, WIDE};
use crate::harmonics::bounds::{Bounds, Maxima};
use crate::simd::{self, Complexes, Lanes};

impl Table {
    /// The maxima over at least this many equally spaced nodes of a circle that avoids the poles.
    pub fn scan(&self, colatitude: f64, nodes: usize) -> Bounds {
        match self.window.taps {
            NARROW => simd::dispatch(Scan::<NARROW> { table: self, colatitude, nodes }),
            _ => simd::dispatch(Scan::<WIDE> { table: self, colatitude, nodes }),
        }
    }
}

struct Scan<'a, const TAPS: usize> {
    table: &'a Table,
    colatitude: f64,
    nodes: usize,
}

/// The starts of strips that cover a row. The last may overlap the one before.
#[inline(always)]
fn strips(length: usize, taps: usize) -> impl Iterator<Item = usize> {
    (0..length).step_by(taps).map(move |start| start.min(length - taps))
}

impl<const TAPS: usize> WithSimd for Scan<'_, TAPS> {
    type Output = Bounds;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Bounds {
        let Self { table, colatitude, nodes } = self;
        let (window, stride, width) = (table.window, table.stride(), Lanes::<S>::WIDTH);
        let (theta, s, chart) = match colatitude > FRAC_PI_2 {
            false => (colatitude, 1.0, 0),
            true => (PI - colatitude, -1.0, table.rows()),
        };
        let (spacing, columns) = (PI / table.cells as f64, 2 * table.cells);
        let (row, t) = cell(Lanes::splat(simd, theta / spacing));
        let rows = &table.nodes[(chart + row.as_slice()[0] as usize) * stride..];
        let [down] = window.values.at::<S, TAPS, 1>([t]);
        let [outward] = window.slopes.at::<S, TAPS, 1>([t]);
        let [mut values, mut slopes] = [(); 2].map(|()| vec![Complex::default(); stride]);
        for start in strips(stride, TAPS) {
            values[start..][..TAPS].copy_from_slice(&blend(&rows[start..], stride, &down, 0));
            slopes[start..][..TAPS].copy_from_slice(&blend(&rows[start..], stride, &outward, 0));
        }

        let wave = |column: f64| Complex::cis(-s * (column * spacing - PI));
        let turns: [_; TAPS] = std::array::from_fn(|column| -wave(column as f64));
        let rate = t.constant(2.0 / spacing);
        let (i_s, turning) = (
            Complexes::splat(simd, 0.0, s * 2.0 / (spacing * theta.sin())),
            t.constant((theta / 2.0).tan()),
        );
        let (mut maxima, places) = (Maxima::new(simd), nodes.div_ceil(columns));
        for place in 0..places {
            let offset = (place as f64 + 0.5) / places as f64 - 0.5;
            let t = t.constant(2.0 * offset);
            let [along] = window.values.at::<S, TAPS, 1>([t]);
            let [eastward] = window.slopes.at::<S, TAPS, 1>([t]);
            for start in strips(columns, TAPS) {
                let w = blend(&values[start..], 1, &along, 0);
                let w_outward = blend(&slopes[start..], 1, &along, 0);
                let w_eastward = blend(&values[start..], 1, &eastward, 0);
                let first = wave(start as f64 + offset);
                for lane in (0..TAPS).step_by(width) {
                    let w = Complexes::gather(simd, &w[lane..], |w| *w);
                    let out = Complexes::gather(simd, &w_outward[lane..], |w| *w).scale(rate);
                    let east = Complexes::gather(simd, &w_eastward[lane..], |w| *w);
                    let east = w.scale_add(turning, east * i_s);
                    let turn = Complexes::gather(simd, &turns[lane..], |turn| *turn);
                    let spin = (out - east) * turn * Complexes::splat(simd, first.re, first.im);
                    maxima.add(w.norm_squared(), spin, out + east);
                }
            }
        }
        maxima.finish()
    }
}
