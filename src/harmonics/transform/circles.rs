//! The Legendre sums of one order on a list of rings, and their transposes.
//!
//! A ring and its mirror image in the equator share one recurrence, since the polynomials are even
//! and odd by turns. Each lane holds one such pair.
//!
//! Near a pole, z = cos θ is a poor record of θ: its rounding would shift a wave of degree 1000 by
//! 4e-11 of its height. So the recurrence takes `α z = α - α (1 - z)`, at the same cost.

use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::Complex;
use pulp::{Simd, with_simd};

use super::order::{Order, Pair, Profiles, Source};
use crate::error::Result;
use crate::limits::MAX_FIELD_DEGREE;
use crate::memory;
use crate::simd::{Chosen, Complexes, Lanes};

/// Harmonics die away where m exceeds l sin θ. This much further on, they are below 1e-16.
const FADE: f64 = 100.0;

/// A recurrence that would start below this starts at zero, and so meets no subnormal numbers.
const NEGLIGIBLE: f64 = 1e-280;

// Until a harmonic has faded, its start sin^m θ is above exp(-l/e - 1.3 FADE), or else θ is so small
// that it never grows. Up to this degree that is not negligible, so no exponent need be carried.
const _: () = assert!(MAX_FIELD_DEGREE <= 1300);

/// Rings this close to mirror images, in radians, differ only by rounding.
const SAME: f64 = 1e-15;

/// A circle of the northern hemisphere.
#[derive(Clone, Copy)]
struct Circle {
    sine: f64,
    /// 1 - z.
    versine: f64,
}

/// A list of rings, folded into the northern hemisphere.
pub(in crate::harmonics) struct Circles {
    /// From the pole to the equator.
    circles: Vec<Circle>,
    /// For each ring, its circle, and 1 if it is that circle's mirror image.
    rings: Vec<(usize, usize)>,
}

/// The values of both profiles on a circle and on its mirror image.
type Mirrored = [Pair; 2];

impl Circles {
    /// Takes colatitudes from 0 to π, in any order.
    pub fn new(colatitudes: &[f64]) -> Result<Self> {
        let folded = colatitudes.iter().map(|&theta| theta.min(PI - theta));
        let mut folded = memory::collect(folded.enumerate())?;
        folded.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
        let mut circles = memory::reserve(folded.len())?;
        let (mut rings, mut last) = (memory::filled((0, 0), folded.len())?, f64::NEG_INFINITY);
        for (ring, theta) in folded {
            if circles.is_empty() || theta - last > SAME {
                let versine = 2.0 * (theta / 2.0).sin().powi(2);
                circles.push(Circle { sine: theta.sin(), versine });
                last = theta;
            }
            rings[ring] = (circles.len() - 1, usize::from(colatitudes[ring] > FRAC_PI_2));
        }
        Ok(Self { circles, rings })
    }

    /// Rough nanoseconds for the sums of an average order.
    pub fn cost(&self, degree: usize) -> f64 {
        (degree + 2) as f64 * (10.0 + 0.15 * self.circles.len() as f64)
    }

    /// The first circle on which this order has not faded.
    fn first_alive(&self, order: &Order) -> usize {
        let faded = |circle: &Circle| order.m as f64 > order.degree as f64 * circle.sine + FADE;
        self.circles.partition_point(faded)
    }

    /// The profiles of the orders ±m on each ring.
    pub fn synthesize(&self, source: Source, m: usize) -> Result<Profiles> {
        let mut values = memory::zeros::<Mirrored>(self.circles.len())?;
        if m <= source.degree {
            let order = &Order::new(source.spin, source.degree, m);
            let (terms, first) = (&order.terms(source), self.first_alive(order));
            synthesize(order, terms, &self.circles[first..], &mut values[first..]);
        }
        let profile = |sign: usize| {
            memory::collect(self.rings.iter().map(|&(circle, side)| values[circle][side][sign]))
        };
        Ok([profile(0)?, profile(1)?])
    }

    /// The amplitudes of an order, from its profiles times the weights of a quadrature.
    pub(super) fn analyse(&self, order: &Order, profiles: &Profiles) -> Result<Vec<Pair>> {
        let mut values = memory::zeros::<Mirrored>(self.circles.len())?;
        for (sign, profile) in profiles.iter().enumerate() {
            for (&(circle, side), value) in self.rings.iter().zip(profile) {
                values[circle][side][sign] += value;
            }
        }
        let first = self.first_alive(order);
        Ok(order.amplitudes(&analyse(order, &self.circles[first..], &values[first..])))
    }
}

/// The polynomials of one order, times its power of sin θ, on a group of circles.
#[derive(Clone, Copy)]
struct RingRecurrence<S: Simd> {
    versine: Lanes<S>,
    previous: Lanes<S>,
    current: Lanes<S>,
}

impl<S: Simd> RingRecurrence<S> {
    #[inline(always)]
    fn start(simd: S, order: &Order, circles: &[Circle]) -> Self {
        let (sine, zero) = (Lanes::gather(simd, circles, |c| c.sine), Lanes::splat(simd, 0.0));
        let mut power = sine.constant(1.0);
        for bit in (0..usize::BITS - order.power.leading_zeros()).rev() {
            power = if order.power >> bit & 1 == 1 { power * power * sine } else { power * power };
            power = Lanes::select(power.exceeds(zero + NEGLIGIBLE), power, zero);
        }
        Self {
            versine: Lanes::gather(simd, circles, |c| c.versine),
            previous: zero,
            current: power,
        }
    }

    /// The current polynomial. `alpha` gives the next.
    #[inline(always)]
    fn next(&mut self, alpha: f64) -> Lanes<S> {
        let (alpha, current) = (self.versine.constant(alpha), self.current);
        self.current = self.versine.neg_mul_add(alpha, alpha).mul_add(current, -self.previous);
        self.previous = current;
        current
    }
}

#[with_simd(synthesize = Chosen)]
#[inline(always)]
fn synthesize_kernel<S: Simd>(
    simd: S,
    order: &Order,
    terms: &[Pair],
    circles: &[Circle],
    values: &mut [Mirrored],
) {
    let width = Lanes::<S>::WIDTH;
    let (terms, alphas) = (terms.as_chunks::<2>().0, order.alphas.as_chunks::<2>().0);
    for (circles, values) in circles.chunks(width).zip(values.chunks_mut(width)) {
        let mut recurrence = RingRecurrence::start(simd, order, circles);
        let mut sums = [[Complexes::splat(simd, 0.0, 0.0); 2]; 2];
        for (terms, alphas) in terms.iter().zip(alphas) {
            for parity in 0..2 {
                let t = recurrence.next(alphas[parity]);
                for (sum, term) in sums[parity].iter_mut().zip(terms[parity]) {
                    *sum = Complexes::splat(simd, term.re, term.im).scale_add(t, *sum);
                }
            }
        }
        let [even, odd] = sums;
        for (lane, [north, south]) in values.iter_mut().enumerate() {
            for sign in 0..2 {
                let (even, odd) = (even[sign].lane(lane), odd[sign].lane(lane));
                (north[sign], south[sign]) = (even + odd, even - odd);
            }
        }
    }
}

#[with_simd(analyse = Chosen)]
#[inline(always)]
fn analyse_kernel<S: Simd>(
    simd: S,
    order: &Order,
    circles: &[Circle],
    values: &[Mirrored],
) -> Vec<Pair> {
    let (width, zeros) = (Lanes::<S>::WIDTH, [Complexes::splat(simd, 0.0, 0.0); 2]);
    let alphas = order.alphas.as_chunks::<2>().0;
    let mut sums = vec![[zeros; 2]; alphas.len()];
    for (circles, values) in circles.chunks(width).zip(values.chunks(width)) {
        let mut recurrence = RingRecurrence::start(simd, order, circles);
        let mut parts = [zeros; 2];
        for (parts, mirror) in parts.iter_mut().zip([1.0, -1.0]) {
            for (sign, part) in parts.iter_mut().enumerate() {
                let read = |[north, south]: &Mirrored| north[sign] + south[sign] * mirror;
                *part = Complexes::gather(simd, values, read);
            }
        }
        for (sums, alphas) in sums.iter_mut().zip(alphas) {
            for parity in 0..2 {
                let t = recurrence.next(alphas[parity]);
                for (sum, part) in sums[parity].iter_mut().zip(parts[parity]) {
                    *sum = part.scale_add(t, *sum);
                }
            }
        }
    }
    let mut totals = vec![Pair::default(); order.alphas.len()];
    for (total, sum) in totals.iter_mut().flatten().zip(sums.iter().flatten().flatten()) {
        *total = Complex::new(sum.re.sum(), sum.im.sum());
    }
    totals
}
