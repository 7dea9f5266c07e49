//! A flow at one of its times: the coefficients of W, and what is built from them when first asked
//! for. A flow of many times so pays only for those that are used.

use std::sync::Arc;

use super::coefficients::series;
use super::unzoom::unzoom;
use crate::error::Result;
use crate::harmonics::{Family, Field, Series};
use crate::memory;
use crate::numerics::lazy::Lazy;
use crate::parallel::Team;
use crate::warp::Rate;
use crate::warp::Zoom;

pub(super) struct Snapshot {
    pub coefficients: Vec<f64>,
    field: Lazy<Field>,
    rate: Lazy<Arc<Rate>>,
    potentials: [Lazy<Series>; 2],
}

impl Snapshot {
    pub fn new(coefficients: Vec<f64>) -> Self {
        let (field, rate, potentials) = Default::default();
        Self { coefficients, field, rate, potentials }
    }

    /// W.
    pub fn field(&self, team: &Team) -> Result<&Field> {
        self.field.get(team, || Field::build(memory::copy(&self.coefficients)?, team))
    }

    /// The velocity on the zoomed sphere.
    pub fn rate(&self, zoom: &Zoom, team: &Team) -> Result<&Arc<Rate>> {
        self.rate.get(team, || {
            let velocity = match zoom.map {
                Some(_) => Field::build(zoom.velocity(&self.coefficients)?, team)?,
                None => self.field(team)?.clone(),
            };
            Rate::new(velocity, team).map(Arc::new)
        })
    }

    /// A family's potential, for a radius of 1. Its mean over the real sphere is 0.
    pub fn potential(&self, family: Family, zoom: &Zoom, team: &Team) -> Result<&Series> {
        self.potentials[family as usize].get(team, || {
            let mut potential = series(&self.coefficients, family, |k| k.sqrt().recip())?;
            if zoom.map.is_some() {
                potential[0] = -unzoom(&potential, zoom.factor, 0, team)?[0];
            }
            Series::new(&potential, team)
        })
    }
}
