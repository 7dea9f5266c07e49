//! A flow at one of its times: the coefficients of W, and what is built from them when first asked
//! for. A flow of many times so pays only for those that are used.

use std::sync::{Arc, OnceLock};

use super::coefficients::series;
use super::unzoom::unzoom;
use super::zoom::Zoom;
use crate::error::Result;
use crate::harmonics::{Family, Field, Series};
use crate::memory;
use crate::parallel::Team;
use crate::warp::Rate;

pub(super) struct Snapshot {
    pub coefficients: Vec<f64>,
    field: OnceLock<Field>,
    rate: OnceLock<Arc<Rate>>,
    potentials: [OnceLock<Series>; 2],
}

/// No lock is held while building, since the progress callback runs meanwhile and may itself use
/// the flow. Threads that race build the same bits, and all take the first.
fn cached<T>(cell: &OnceLock<T>, build: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => build().map(|value| cell.get_or_init(|| value)),
    }
}

impl Snapshot {
    pub fn new(coefficients: Vec<f64>) -> Self {
        let (field, rate, potentials) = Default::default();
        Self { coefficients, field, rate, potentials }
    }

    /// W.
    pub fn field(&self, team: &Team) -> Result<&Field> {
        cached(&self.field, || Field::build(memory::copy(&self.coefficients)?, team))
    }

    /// The velocity on the zoomed sphere.
    pub fn rate(&self, zoom: &Zoom, team: &Team) -> Result<&Arc<Rate>> {
        cached(&self.rate, || {
            let velocity = match zoom.centre() {
                Some(_) => Field::build(zoom.velocity(&self.coefficients)?, team)?,
                None => self.field(team)?.clone(),
            };
            Rate::new(velocity, team).map(Arc::new)
        })
    }

    /// A family's potential, for a radius of 1. Its mean over the real sphere is 0.
    pub fn potential(&self, family: Family, zoom: &Zoom, team: &Team) -> Result<&Series> {
        cached(&self.potentials[family as usize], || {
            let mut potential = series(&self.coefficients, family, |k| k.sqrt().recip())?;
            if zoom.centre().is_some() {
                potential[0] = -unzoom(&potential, zoom.factor(), 0, team)?[0];
            }
            Series::new(&potential, team)
        })
    }
}
