//! FFTs along the rings, and along the meridians.
//!
//! A profile continues over both poles to a whole circle, as an even or an odd function of the
//! colatitude. So an FFT moves it exactly from one set of equally spaced rings to another.

use std::f64::consts::{FRAC_PI_2, PI};
use std::sync::Arc;

use nalgebra::Complex;
use rustfft::{Fft, FftDirection, FftPlanner, FftPlannerScalar};

use crate::error::Result;
use crate::memory;
use crate::parallel::{Team, rows_per_task};
use crate::simd::instruction_set;

/// The least multiple of four, from `least` up, whose factors are twos, threes, a five and a seven.
pub(in crate::harmonics) fn fast_size(least: usize) -> usize {
    let is_fast = |size: &usize| {
        let odd = size >> size.trailing_zeros();
        (5 * 7 * 3usize.pow(12)).is_multiple_of(odd)
    };
    (least.max(4).next_multiple_of(4)..).step_by(4).find(is_fast).expect("powers of two are fast")
}

/// An FFT of one length and direction, without normalisation.
pub(in crate::harmonics) struct Fourier(Arc<dyn Fft<f64>>);

impl Fourier {
    /// From values to the amplitudes of waves.
    pub fn forward(length: usize) -> Result<Self> {
        Self::plan(length, FftDirection::Forward)
    }

    /// From the amplitudes of waves to values.
    pub fn inverse(length: usize) -> Result<Self> {
        Self::plan(length, FftDirection::Inverse)
    }

    fn plan(length: usize, direction: FftDirection) -> Result<Self> {
        // A prime length takes the most: twiddles and scratch for an FFT four times as long.
        memory::expect(length.saturating_mul(16 * size_of::<Complex<f64>>()))?;
        // Machines that are told to use the scalar kernels must agree in their FFTs too.
        Ok(Self(match instruction_set() {
            "scalar" => FftPlannerScalar::new().plan_fft(length, direction),
            _ => FftPlanner::new().plan_fft(length, direction),
        }))
    }

    /// Rough nanoseconds for one transform.
    pub fn cost(&self) -> f64 {
        4.0 * self.0.len() as f64
    }

    pub(super) fn run(&self, values: &mut [Complex<f64>]) {
        self.0.process(values);
    }

    /// Transforms each row in place. Where rows are longer than the FFT, they end by repeating
    /// their start.
    pub fn run_rows(&self, rows: &mut [Complex<f64>], stride: usize, team: &Team) -> Result<()> {
        let (length, cost) = (self.0.len(), self.cost() * (rows.len() / stride) as f64);
        team.run(cost, rows.chunks_mut(stride * rows_per_task(self.cost())), |rows, _| {
            let mut scratch = memory::zeros(self.0.get_inplace_scratch_len())?;
            for row in rows.chunks_exact_mut(stride) {
                self.0.process_with_scratch(&mut row[..length], &mut scratch);
                row.copy_within(..stride - length, length);
            }
            Ok(())
        })
    }
}

/// Equally spaced rings, which cut a meridian into this many spaces.
#[derive(Clone, Copy)]
pub(in crate::harmonics) enum Meridian {
    /// A ring in the middle of each space.
    Centres(usize),
    /// A ring at each end of each space, and so at both poles.
    Ends(usize),
}

/// Moves profiles to the centres of another number of spaces, through a filter.
pub(in crate::harmonics) struct Resampler {
    from: Meridian,
    forward: Fourier,
    inverse: Fourier,
    /// For each frequency that is kept: the gain, the shift of the rings, and the FFT's scale.
    factors: Vec<Complex<f64>>,
}

impl Resampler {
    /// Keeps the frequencies up to `band`, which is below both numbers of spaces.
    pub fn new(from: Meridian, to: usize, band: usize, gain: impl Fn(f64) -> f64) -> Result<Self> {
        let (spaces, start) = match from {
            Meridian::Centres(spaces) => (spaces, FRAC_PI_2 / spaces as f64),
            Meridian::Ends(spaces) => (spaces, 0.0),
        };
        let shift = FRAC_PI_2 / to as f64 - start;
        let factor = |k: f64| Complex::from_polar(gain(k) / (2 * spaces) as f64, k * shift);
        let factors = memory::collect((0..band + 1).map(|k| factor(k as f64)))?;
        let (forward, inverse) = (Fourier::forward(2 * spaces)?, Fourier::inverse(2 * to)?);
        Ok(Self { from, forward, inverse, factors })
    }

    /// Rough nanoseconds for one call of [`Self::apply`].
    pub fn cost(&self) -> f64 {
        2.0 * (self.forward.cost() + self.inverse.cost())
    }

    /// Resamples an even and an odd profile. Their sum goes through the FFTs, and symmetry parts
    /// them again.
    pub fn apply(&self, even: &mut Vec<Complex<f64>>, odd: &mut Vec<Complex<f64>>) {
        let (length, new_length) = (self.forward.0.len(), self.inverse.0.len());
        let pairs = even.iter().zip(&*odd);
        let mut circle = Vec::with_capacity(length);
        circle.extend(pairs.clone().map(|(even, odd)| even + odd));
        let back = pairs.rev().map(|(even, odd)| even - odd);
        match self.from {
            Meridian::Centres(_) => circle.extend(back),
            Meridian::Ends(spaces) => {
                circle.extend(back.skip(1).take(spaces - 1));
                (circle[0], circle[spaces]) = (even[0], even[spaces]);
            }
        }
        self.forward.run(&mut circle);

        let mut new = vec![Complex::default(); new_length];
        new[0] = circle[0] * self.factors[0];
        for (k, factor) in self.factors.iter().enumerate().skip(1) {
            new[k] = circle[k] * factor;
            new[new_length - k] = circle[length - k] * factor.conj();
        }
        self.inverse.run(&mut new);

        let (out, back) = new.split_at(new_length / 2);
        let pairs = out.iter().zip(back.iter().rev());
        *even = pairs.clone().map(|(out, back)| (out + back) * 0.5).collect();
        *odd = pairs.map(|(out, back)| (out - back) * 0.5).collect();
    }
}

/// Fejér's first rule: the weights of the centres of this many spaces, for integrals over z. It is
/// exact for polynomials of degree below that number.
pub(super) fn fejer_weights(spaces: usize) -> Result<Vec<f64>> {
    let (mut waves, n) = (memory::zeros::<Complex<f64>>(spaces)?, spaces as f64);
    for (k, wave) in waves.iter_mut().enumerate().take(spaces.div_ceil(2)) {
        // The Fourier series of |sin θ|, in 2θ.
        let size = if k == 0 { 2.0 } else { -4.0 / (4 * k * k - 1) as f64 };
        *wave = Complex::from_polar(size / n, k as f64 * PI / n);
    }
    Fourier::inverse(spaces)?.run(&mut waves);
    memory::collect(waves.iter().map(|wave| wave.re))
}
