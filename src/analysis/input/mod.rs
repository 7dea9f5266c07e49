//! From the rows that a caller gives to the superobservations that are analysed.

pub(super) mod cells;
pub(super) mod column;
pub(super) mod extent;
pub(super) mod location;
pub(super) mod names;
pub(super) mod observations;
pub(super) mod stations;
pub(super) mod superobs;

use nalgebra::Vector2;

use self::extent::Extent;
use self::location::Dimensions;
use self::observations::Observations;
use self::stations::{Network, Reading};

use super::boundaries::sides::Sides;
use super::limits::MAX_COVARIATES;
use super::prior::field::FieldKind;
use super::settings::Options;
use crate::boundaries::Boundary;
use crate::error::{Result, ensure};
use crate::flow::Part;
use crate::memory;
use crate::numerics::statistics::{Mean, quantile, robust_variance};
use crate::parallel::Team;

/// What is known of the observations before anything is estimated.
pub(super) struct Input {
    pub network: Network,
    pub dimensions: Dimensions,
    pub extent: Extent,
    pub rows: usize,
    pub sets: usize,
    pub radius: f64,
    /// Whether a trend is taken out first. Increments must fade with distance, and an irrotational
    /// wind has no rotation, so neither gets one.
    pub has_trend: bool,
    /// What the sizes of the values are measured from: the median of a scalar, and otherwise 0.
    pub origin: Vector2<f64>,
    /// A robust variance of a component about that origin.
    pub variance: f64,
    /// The field's variance by the settings that were given or recalled, or else 0.
    pub known_variance: f64,
    /// The spots have these among their coordinates, once they have been chosen.
    pub sides: Sides,
}

impl Input {
    pub fn new(observations: &Observations, options: &Options, team: &Team) -> Result<Self> {
        let dimensions = observations.dimensions()?;
        let is_scalar = dimensions.field == FieldKind::Scalar;
        ensure!(
            !is_scalar || options.part == Part::Both,
            InvalidArgument,
            "a scalar has no rotational or divergent part"
        );
        ensure!(
            options.boundaries.is_none() || dimensions.covariates < MAX_COVARIATES,
            LimitExceeded,
            "boundaries take the place of a covariate, so with them there may be at most {}",
            MAX_COVARIATES - 1
        );
        let has_coasts = options
            .boundaries
            .as_ref()
            .is_some_and(|all| !all.web(Boundary::Coast).lines().is_empty());
        ensure!(
            !has_coasts || is_scalar || !dimensions.background || options.background.is_some(),
            InvalidArgument,
            "a coast cannot hold the flow, because a background in columns is not known at the coast; give \
             the background as a flow, or give the lines as faults, across which the increments may jump"
        );
        let network = Network::new(observations, team)?;
        let mut origin = Vector2::zeros();
        if is_scalar && !dimensions.background {
            let values = network.readings.iter().map(|reading| reading.values.x);
            origin.x = quantile(&mut memory::collect(values)?, 0.5);
        }
        let components = network.readings.iter().flat_map(|r| <[f64; 2]>::from(r.values - origin));
        let parts = dimensions.field.parts().iter();
        let known =
            parts.filter_map(|&part| options.settings.get(part).or(options.start.get(part)));
        let known_variance: f64 = known.flatten().sum();
        ensure!(
            !is_scalar
                || dimensions.background
                || network.readings.len() > 1
                || known_variance > 0.0,
            InvalidData,
            "one value of a scalar says nothing of how it varies; give more rows, a background, or the settings of an earlier analysis"
        );
        Ok(Self {
            variance: robust_variance(components, 2 * network.readings.len())?,
            known_variance,
            sides: Sides::default(),
            extent: Extent::of(&network.spots, |spot| &spot.probe),
            network,
            dimensions,
            rows: observations.rows(),
            sets: observations.sets(),
            radius: observations.radius(),
            has_trend: !dimensions.background && options.part != Part::Divergent,
            origin,
        })
    }

    /// A speed, the size of an increment, or a scalar's distance from its median.
    pub fn size(&self, reading: &Reading) -> f64 {
        (reading.values - self.origin).norm()
    }

    /// The standard deviation of a coordinate.
    pub fn deviation_of(&self, coordinate: usize) -> f64 {
        let (spots, least) = (&self.network.spots, self.extent.bounds[coordinate][0]);
        let offsets = || spots.iter().map(|spot| spot.probe.coordinates[coordinate] - least);
        let mean = Mean::from_iter(offsets()).value();
        Mean::from_iter(offsets().map(|offset| (offset - mean).powi(2))).value().sqrt()
    }

    pub fn sizes(&self) -> impl ExactSizeIterator<Item = f64> + Clone {
        self.network.readings.iter().map(|reading| self.size(reading))
    }
}
