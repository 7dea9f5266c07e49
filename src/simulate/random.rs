//! The random numbers behind every seed.

use std::f64::consts::TAU;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::sphere::{Point, Vector};

/// A stream of random numbers: xoshiro256++, with conversions written out here so that a seed
/// gives the same draws in every release.
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The stream of a seed.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }

    /// A stream for one use of a seed. Callers often give one seed to several calls, and would
    /// otherwise get noise that depends on the points.
    pub(crate) fn for_purpose(seed: u64, purpose: &str) -> Self {
        Self::new(seed ^ u64::from(crc32fast::hash(purpose.as_bytes())) << 32)
    }

    /// A uniform number in (0, 1).
    pub fn uniform(&mut self) -> f64 {
        ((self.0.next_u64() >> 12) as f64 + 0.5) * f64::EPSILON
    }

    /// A standard normal number.
    pub fn normal(&mut self) -> f64 {
        (-2.0 * self.uniform().ln()).sqrt() * (TAU * self.uniform()).cos()
    }

    /// A uniform point of the sphere.
    pub fn point(&mut self) -> Point {
        let z = 2.0 * self.uniform() - 1.0;
        let (radius, (sin, cos)) = ((1.0 - z * z).sqrt(), (TAU * self.uniform()).sin_cos());
        Point::along(Vector::new(radius * cos, radius * sin, z))
    }

    /// Puts the items in a uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            let other = (u128::from(self.0.next_u64()) * (last as u128 + 1)) >> 64;
            items.swap(last, other as usize);
        }
    }
}
