//! A draw from the prior: a sum of plane waves in space, with wave vectors from each scale's spectrum
//! (Rahimi and Recht, 2007). So it is known at any place and coordinates.

use std::f64::consts::{PI, TAU};

use nalgebra::Vector2;
use pulp::{Simd, with_simd};

use crate::analysis::prior::field::FieldKind;
use crate::analysis::prior::multiscale::Multiscale;
use crate::gp::observation::{MAX_COORDINATES, Probe};
use crate::simd::Chosen;
use crate::simulate::Random;
use crate::sphere::Vector;

/// The waves in a scale. Over seeds the covariance is exact for any number, and with this many the
/// law is nearly normal.
const WAVES: usize = 64;

/// The waves that are summed side by side, in loops that the compiler vectorises.
const ABREAST: usize = 8;

/// Some waves. Their angles are in whole turns.
#[derive(Clone, Copy, Default)]
struct Waves {
    vectors: [[f64; ABREAST]; 3],
    /// In each coordinate.
    frequencies: [[f64; ABREAST]; MAX_COORDINATES],
    phases: [f64; ABREAST],
    /// Of each part: of a scalar itself, and of the potentials of a wind.
    amplitudes: [[f64; ABREAST]; 2],
}

/// One field from the prior.
pub(super) struct PriorDraw {
    field: FieldKind,
    waves: Vec<Waves>,
    /// The error of the trend: a wind's rotation, or a scalar's constant as its first entry.
    offset: Vector,
}

impl PriorDraw {
    pub fn new(field: FieldKind, prior: &Multiscale, random: &mut Random) -> Self {
        let mut waves = vec![Waves::default(); prior.scales().len() * WAVES / ABREAST];
        let scales = prior.scales().iter().flat_map(|scale| std::iter::repeat_n(scale, WAVES));
        for (index, scale) in scales.enumerate() {
            let (waves, lane) = (&mut waves[index / ABREAST], index % ABREAST);
            let vector = normal_vector(random) / (TAU * scale.length);
            (0..3).for_each(|axis| waves.vectors[axis][lane] = vector[axis]);
            // The spectrum of Matérn's covariance is Student's law, here with 3 degrees of freedom.
            for (frequencies, range) in
                waves.frequencies.iter_mut().zip(scale.ranges).filter(|pair| pair.1.is_finite())
            {
                frequencies[lane] =
                    random.normal() * 3f64.sqrt() / (normal_vector(random).norm() * TAU * range);
            }
            let unit = if field == FieldKind::Wind { TAU * scale.length } else { 1.0 };
            for (amplitudes, variance) in waves.amplitudes.iter_mut().zip(scale.variances) {
                amplitudes[lane] = unit * (2.0 * variance / WAVES as f64).sqrt();
            }
            waves.phases[lane] = random.uniform();
        }
        Self { field, waves, offset: normal_vector(random) * prior.trend_variance().sqrt() }
    }

    /// Rough nanoseconds for one probe.
    pub fn cost(&self) -> f64 {
        2.5 * (ABREAST * self.waves.len()) as f64
    }

    /// Its components along a probe's axes.
    pub fn at(&self, probe: &Probe) -> Vector2<f64> {
        sum_waves(self, probe)
    }

    #[inline(always)]
    fn sum_waves(&self, probe: &Probe) -> Vector2<f64> {
        let (mut turned, mut direct, mut scalar) =
            ([[0.0; ABREAST]; 3], [[0.0; ABREAST]; 3], [0.0; ABREAST]);
        for waves in &self.waves {
            let mut angles = waves.phases;
            let along = waves.vectors.iter().zip(probe.point.iter());
            for (rates, &x) in along.chain(
                waves.frequencies.iter().zip(&probe.coordinates).filter(|pair| *pair.1 != 0.0),
            ) {
                (0..ABREAST).for_each(|lane| angles[lane] += rates[lane] * x);
            }
            for lane in 0..ABREAST {
                let (sin, cos) = sin_cos_turns(angles[lane]);
                let (first, second) = (waves.amplitudes[0][lane], waves.amplitudes[1][lane]);
                scalar[lane] += first * cos;
                for axis in 0..3 {
                    turned[axis][lane] += waves.vectors[axis][lane] * (first * sin);
                    direct[axis][lane] += waves.vectors[axis][lane] * (second * cos);
                }
            }
        }
        let total = |lanes: [f64; ABREAST]| lanes.iter().sum::<f64>();
        if self.field == FieldKind::Scalar {
            return Vector2::new(self.offset.x + total(scalar), 0.0);
        }
        let wind = probe.point.cross(&(self.offset + Vector::from(turned.map(total))))
            + Vector::from(direct.map(total));
        probe.axes().map(|axis| axis.dot(&wind)).into()
    }
}

/// Lets the compiler use the widest registers that the processor has.
#[with_simd(sum_waves = Chosen)]
#[inline(always)]
fn sum_waves_kernel<S: Simd>(_simd: S, draw: &PriorDraw, probe: &Probe) -> Vector2<f64> {
    draw.sum_waves(probe)
}

fn normal_vector(random: &mut Random) -> Vector {
    Vector::from_fn(|_, _| random.normal())
}

/// The sine and the cosine of an angle in turns, to 1e-9, with neither a branch nor a call.
#[inline(always)]
fn sin_cos_turns(turns: f64) -> (f64, f64) {
    /// Adding this rounds a number to a whole one.
    const ROUNDER: f64 = 6_755_399_441_055_744.0;
    /// The series of sin x / x and of cos x in x², highest power first, for |x| ≤ π/2.
    const SINE: [f64; 7] = [
        1.0 / 6227020800.0,
        -1.0 / 39916800.0,
        1.0 / 362880.0,
        -1.0 / 5040.0,
        1.0 / 120.0,
        -1.0 / 6.0,
        1.0,
    ];
    const COSINE: [f64; 8] = [
        -1.0 / 87178291200.0,
        1.0 / 479001600.0,
        -1.0 / 3628800.0,
        1.0 / 40320.0,
        -1.0 / 720.0,
        1.0 / 24.0,
        -0.5,
        1.0,
    ];

    // The clamp matters only for angles that are too large to have a fraction.
    let half = PI * (turns - ((turns + ROUNDER) - ROUNDER)).clamp(-0.5, 0.5);
    let series =
        |terms: &[f64]| terms[1..].iter().fold(terms[0], |sum, term| sum * (half * half) + term);
    let (sin, cos) = (half * series(&SINE), series(&COSINE));
    (2.0 * sin * cos, (cos - sin) * (cos + sin))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_give_the_sine_and_the_cosine() {
        for turns in (-2000..2000).map(|step| f64::from(step) / 400.0) {
            let ((sin, cos), (true_sin, true_cos)) =
                (sin_cos_turns(turns), (TAU * turns).sin_cos());
            assert!((sin - true_sin).abs().max((cos - true_cos).abs()) < 2e-9, "{turns}");
        }
    }
}
