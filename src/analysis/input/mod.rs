//! From the rows that a caller gives to the superobservations that are analysed.

pub(super) mod extent;
pub(super) mod location;
pub(super) mod observations;
pub(super) mod stations;
pub(super) mod superobs;

use self::extent::Extent;
use self::location::Dimensions;
use self::observations::Observations;
use self::stations::Network;
use super::settings::Options;
use crate::error::Result;
use crate::flow::Part;
use crate::gp::system::Superob;
use crate::parallel::Team;

/// What is known of the observations before anything is estimated.
pub(super) struct Input {
    pub network: Network,
    pub dimensions: Dimensions,
    pub extent: Extent,
    pub rows: usize,
    pub sets: usize,
    pub radius: f64,
    /// Whether a rigid rotation is taken out first. Increments must fade with distance, and an
    /// irrotational wind has no rotation, so neither gets one.
    pub rotates: bool,
}

impl Input {
    /// Also gives the superobservations, which have yet to get their values.
    pub fn new(
        observations: &Observations,
        options: &Options,
        team: &Team,
    ) -> Result<(Self, Vec<Superob>)> {
        let dimensions = observations.dimensions()?;
        let (network, data) = Network::new(observations, team)?;
        team.report(0.02)?;
        let (rows, sets, radius) =
            (observations.rows(), observations.sets(), observations.radius());
        let rotates = !dimensions.background && options.part != Part::Divergent;
        Ok((
            Self { network, dimensions, extent: Extent::of(&data), rows, sets, radius, rotates },
            data,
        ))
    }
}
