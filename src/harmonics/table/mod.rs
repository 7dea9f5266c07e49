//! Values at scattered places, at a cost that does not grow with the degree.
//!
//! Continued over the poles, a harmonic series is a Fourier series in colatitude and longitude. A
//! table holds that series on a fine grid, with each wave boosted by as much as a compact window
//! damps it. Interpolating with the window then gives the series back. This is the non-uniform FFT
//! of ducc0's `synthesis_general`.
//!
//! South and east components spin about the poles, and their derivatives there are differences of
//! large numbers. So each hemisphere has a *chart* of its own, in the frame of
//! [`Vectors::frame`](crate::simd::Vectors::frame), which is smooth at its pole. Turning to that
//! frame multiplies `south + i east` by ±exp(±iφ), which only shifts the orders by one.

mod lookup;
mod scan;
mod window;

use std::f64::consts::PI;

use nalgebra::Complex;

use self::window::Window;
use super::transform::{
    BATCH, Circles, Fourier, Latitudes, Meridian, Resampler, Source, SpinWeight, fast_size,
    for_each_batch,
};
use crate::error::Result;
use crate::memory;
use crate::parallel::{Team, rows_per_task};

/// Fields and series of this degree and above are read from a table. Below it, the direct sum takes
/// at most half as long again, and needs less memory and set-up.
pub(crate) const GRIDDED_DEGREE: usize = 24;

/// The two charts, north first. The rows of each run from its pole to the equator, and its columns
/// east from longitude -π. Nodes lie half a cell from those edges, and go on for half a window
/// beyond them.
pub(super) struct Table {
    /// The cells from pole to pole. A ring has twice as many.
    cells: usize,
    window: &'static Window,
    nodes: Vec<Complex<f64>>,
}

impl Table {
    pub fn new(source: Source, team: &Team) -> Result<Self> {
        let Source { spin, degree, .. } = source;
        let mut table = Self::empty(degree);
        let Self { cells, window, .. } = table;
        let nodes = 2 * table.rows() * table.stride();
        memory::expect((nodes + 2 * BATCH * cells) * size_of::<Complex<f64>>())?;
        table.nodes = memory::zeros(nodes)?;

        // The Legendre sums run on the fewest rings that will do, and FFTs fill in the rest.
        let coarse = fast_size(degree + 1);
        let circles = Circles::new(&Latitudes::Centred(coarse).colatitudes())?;
        let gain = |frequency: f64| window.boost(frequency * PI / cells as f64);
        let resampler = Resampler::new(Meridian::Centres(coarse), cells, degree, gain)?;
        let pair = |m: usize| {
            let mut pair = [circles.synthesize(source, m)?, circles.synthesize(source, m + 1)?];
            let [a, b] = &mut pair;
            let (even, odd) = if spin.is_odd(m) { (b, a) } else { (a, b) };
            even.iter_mut().zip(odd).for_each(|(even, odd)| resampler.apply(even, odd));
            Ok(pair)
        };
        let cost = 2.0 * (circles.cost(degree) + resampler.cost());
        for_each_batch(degree, cost, pair, team, |waves| table.spread(spin, waves, team))?;
        let stride = table.stride();
        Fourier::inverse(2 * cells)?.run_rows(&mut table.nodes, stride, team)?;
        Ok(table)
    }

    /// The memory of the table for a degree.
    pub fn bytes(degree: usize) -> usize {
        let table = Self::empty(degree);
        2 * table.rows() * table.stride() * size_of::<Complex<f64>>()
    }

    fn empty(degree: usize) -> Self {
        let window = Window::for_degree(degree);
        let cells = fast_size((window.oversampling * (degree + 1) as f64).ceil() as usize);
        Self { cells, window, nodes: Vec::new() }
    }

    /// The rows of one chart.
    #[inline(always)]
    fn rows(&self) -> usize {
        self.cells / 2 + self.window.taps
    }

    #[inline(always)]
    fn stride(&self) -> usize {
        2 * self.cells + self.window.taps
    }

    /// Writes the amplitudes of some waves into every row.
    fn spread(
        &mut self,
        spin: SpinWeight,
        waves: &[(isize, &[Complex<f64>])],
        team: &Team,
    ) -> Result<()> {
        let (cells, rows, stride) = (self.cells, self.rows(), self.stride());
        let (window, margin) = (self.window, self.window.taps / 2);
        // A wave's column in a chart, and its factors on this side of the pole and beyond it.
        let place = |m: isize, hemisphere: isize| {
            let (order, sign) = match spin {
                SpinWeight::Scalar => (m, 1.0),
                SpinWeight::Vector => (m + hemisphere, hemisphere as f64),
            };
            let radians = order as f64 * PI / cells as f64;
            let size = window.boost(radians) * if order % 2 == 0 { sign } else { -sign };
            let factor = Complex::from_polar(size, -radians * (margin as f64 - 0.5));
            let beyond = if spin.is_odd(m.unsigned_abs()) { -factor } else { factor };
            (order.rem_euclid(2 * cells as isize) as usize, [factor, beyond])
        };
        let places = [1, -1].map(|sign| Vec::from_iter(waves.iter().map(|w| place(w.0, sign))));
        let cost = 10.0 * waves.len() as f64;
        let size = rows_per_task(cost);
        let tasks = self.nodes.chunks_mut(size * stride).enumerate();
        team.run(cost * (2 * rows) as f64, tasks, |(task, nodes), _| {
            for (index, nodes) in (task * size..).zip(nodes.chunks_exact_mut(stride)) {
                let (chart, row) = (index / rows, index % rows);
                let beyond = row < margin;
                let from_pole = if beyond { margin - 1 - row } else { row - margin };
                let ring = if chart == 0 { from_pole } else { cells - 1 - from_pole };
                for ((_, profile), (column, factors)) in waves.iter().zip(&places[chart]) {
                    nodes[*column] = profile[ring] * factors[usize::from(beyond)];
                }
            }
            Ok(())
        })
    }
}
