//! Fast transforms between coefficients and values on circles of latitude.
//!
//! Write a tangent vector as the complex number `south + i east`. A field, like a scalar series, is
//! then a Fourier series in the longitude φ, `Σ_m U_m(θ) exp(imφ)`, whose *profiles* U_m are
//! trigonometric polynomials in the colatitude θ. A transform is a Legendre sum for each order and
//! an FFT for each ring: O(l³) work for O(l²) values.
//!
//! The plan is that of ducc0's spherical harmonic transforms, by Martin Reinecke.

mod analysis;
mod circles;
mod fourier;
mod order;
mod sampling;
mod synthesis;
#[cfg(test)]
mod tests;

use std::f64::consts::PI;

pub(crate) use analysis::analyse_field;
pub(super) use circles::Circles;
pub(super) use fourier::{Fourier, Meridian, Resampler, fast_size};
pub(super) use order::{Profiles, Source, SpinWeight};
pub(crate) use sampling::SampleGrid;
pub(super) use synthesis::{BATCH, for_each_batch};
pub(crate) use synthesis::{synthesize_field, synthesize_series};

use crate::sphere::gauss_legendre;

/// Equally spaced longitudes all the way round a ring, eastwards.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Longitudes {
    /// At least one.
    pub count: usize,
    /// In radians.
    pub first: f64,
}

/// The rings of a global grid that can be analysed, from north to south, with their number n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Latitudes {
    /// The Gauss-Legendre nodes.
    Gauss(usize),
    /// Equally spaced from pole to pole. There are at least two.
    WithPoles(usize),
    /// Equally spaced, and half a space short of each pole.
    Centred(usize),
    /// Equally spaced, and a whole space short of each pole, as when the poles' rows are dropped.
    BetweenPoles(usize),
}

impl Latitudes {
    pub fn count(self) -> usize {
        let (Self::Gauss(n) | Self::WithPoles(n) | Self::Centred(n) | Self::BetweenPoles(n)) = self;
        n
    }

    /// The highest degree that they determine: n - 2 with the poles, and otherwise n - 1.
    pub fn exact_degree(self) -> usize {
        self.count() - if matches!(self, Self::WithPoles(_)) { 2 } else { 1 }
    }

    /// In radians from the north pole.
    pub fn colatitudes(self) -> Vec<f64> {
        let (first, spaces) = match self {
            Self::Gauss(n) => return gauss_legendre(n).iter().map(|node| node.0.acos()).collect(),
            Self::WithPoles(n) => (0.0, n - 1),
            Self::Centred(n) => (0.5, n),
            Self::BetweenPoles(n) => (1.0, n + 1),
        };
        (0..self.count()).map(|ring| (first + ring as f64) / spaces as f64 * PI).collect()
    }
}
