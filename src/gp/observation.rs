//! Where a field is observed, and what is seen of it there.

use nalgebra::{Matrix2, Vector2};

use crate::sphere::Vector;

/// The most coordinates that a field may depend on, beside the place.
pub(crate) const MAX_COORDINATES: usize = 6;

/// The first two coordinates are a level and a time. With the place, they tell which data are near.
pub(crate) const LEVEL: usize = 0;
pub(crate) const TIME: usize = 1;

/// Where a field is observed or wanted, and the frame of its components.
#[derive(Clone, Copy, Default)]
pub(crate) struct Probe {
    pub point: Vector,
    /// The direction of the first component. That of the second is `point × axis`.
    pub axis: Vector,
    /// A coordinate that is absent is 0.
    pub coordinates: [f64; MAX_COORDINATES],
}

impl Probe {
    pub fn axes(&self) -> [Vector; 2] {
        [self.axis, self.point.cross(&self.axis)]
    }
}

/// A superobservation: the weighted mean of one or more reports from one set.
#[derive(Clone, Copy, Default)]
pub(crate) struct Superob {
    pub probe: Probe,
    /// The components along the probe's axes. One that was not observed is 0.
    pub values: Vector2<f64>,
    /// The covariance of the part of its error that is known and not estimated.
    pub known_error: Matrix2<f64>,
    /// The share of a report's independent noise that is left in the mean. It is 0 if all the reports
    /// were rejected.
    pub noise_share: f64,
    /// The factor by which the noise here differs from that of its set.
    pub noise_factor: f64,
    pub set: u32,
    /// The superobservations of one station are left out together, and share a bias.
    pub station: u32,
    /// 1 if only the first component was observed, or else 2.
    pub components: usize,
}

impl Superob {
    pub fn is_rejected(&self) -> bool {
        self.noise_share == 0.0
    }

    /// The components that were observed.
    pub fn observed(&self) -> &[f64] {
        &self.values.as_slice()[..self.components]
    }

    pub fn shares_bias_with(&self, other: &Self) -> bool {
        (self.station, self.set) == (other.station, other.set)
    }
}
