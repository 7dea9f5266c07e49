//! Sums, multiples and parts of flows.

use std::sync::Arc;

use super::coefficients::{combine, keep};
use super::handle::{common_times, layers_of};
use super::layer::{LARGEST, Layer};
use super::{Flow, Part};
use crate::error::{Result, ensure};
use crate::memory;

impl Flow {
    /// The sum of two flows of one radius, with any zooms and times. It holds over the times and the
    /// places that both do, and shares their layers.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        ensure!(
            self.radius == other.radius,
            InvalidArgument,
            "the radii are {:?} and {:?}; flows that are added must have the same radius and units",
            self.radius,
            other.radius
        );
        let mut layers = self.layers.to_vec();
        for layer in other.layers.iter() {
            let is_alike = |own: &&mut Arc<Layer>| {
                own.zoom.numbers() == layer.zoom.numbers() && own.times == layer.times
            };
            let Some(own) = layers.iter_mut().find(is_alike) else {
                layers.push(layer.clone());
                continue;
            };
            let sums = own.fields().zip(layer.fields()).map(|(a, b)| combine([(1.0, a), (1.0, b)]));
            *own = layers_of(vec![own.with(sums)?])?.remove(0);
        }
        let new = other.domains.iter().filter(|domain| !self.domains.contains(domain));
        let boundaries = match (&self.boundaries, &other.boundaries) {
            (Some(ours), Some(theirs)) if ours != theirs => Some(ours.join(theirs)?),
            (ours, theirs) => ours.as_ref().or(theirs.as_ref()).cloned(),
        };
        Ok(Self {
            boundaries,
            jump_width: self.jump_width.into_iter().chain(other.jump_width).reduce(f64::max),
            radius: self.radius,
            times: common_times(&layers)?,
            layers: layers.into(),
            domains: self.domains.iter().chain(new).cloned().collect(),
            is_increment: self.is_increment && other.is_increment,
            report: None,
        })
    }

    /// The flow with every velocity multiplied by a factor.
    pub fn scaled(&self, factor: f64) -> Result<Self> {
        ensure!(
            factor.abs() <= LARGEST,
            InvalidArgument,
            "the factor is {factor:?}; it must be finite, and within 1e60 of 0"
        );
        self.changed(|field| field.iter_mut().for_each(|c| *c *= factor))
    }

    /// The rotational or the divergent part.
    ///
    /// Within a region, a wind with neither vorticity nor divergence belongs to both, and how it is
    /// shared depends on the continuation outside. For the wind of one part that is nearest to
    /// regional data, set [`Options::part`](super::Options) instead.
    pub fn part(&self, part: Part) -> Result<Self> {
        if part == Part::Both { Ok(self.clone()) } else { self.changed(|field| keep(part, field)) }
    }

    fn changed(&self, change: impl Fn(&mut [f64])) -> Result<Self> {
        let changed = |field| memory::copy(field).map(|mut copy| (change(&mut copy), copy).1);
        let data = self.layers.iter().map(|layer| layer.with(layer.fields().map(changed)));
        let layers = layers_of(data.collect::<Result<_>>()?)?.into();
        Ok(Self { layers, report: None, ..self.clone() })
    }
}
