//! A velocity field, with the bounds that prove every motion through it.
//!
//! A field W under a zoom stands for the wind V of [`Zoom::evaluate`], whose length is m |W|. On the
//! zoomed sphere that wind is X = m² W. A conformal map changes a covariant derivative by at most
//! |V| |dm/dz|, so
//!
//! ```text
//! |V| ≤ c sup |W|,        ‖∇V‖₂ ≤ sup ‖∇X‖₂ + |V| |dm/dz|.
//! ```

use std::sync::Arc;

use crate::error::{Result, ensure};
use crate::harmonics::{Bounds, Field};
use crate::parallel::Team;
use crate::warp::Zoom;

/// No sum of squares of a field's values or derivatives overflows if its coefficients are below this.
const LARGEST_COEFFICIENT: f64 = 1e100;

/// Up to this degree, a bound within 14% of the truth takes a few milliseconds. Past it, one within
/// 85% takes a quarter of the work, which fewer steps would repay only after some 50,000 points.
const CHEAP_DEGREE: usize = 48;

/// A field's coefficients, and proved bounds on its wind V.
#[derive(Debug)]
pub(crate) struct ProvedField {
    pub coefficients: Arc<Vec<f64>>,
    pub degree: usize,
    pub zoom: Zoom,
    /// The level of the bounds.
    pub level: usize,
    /// At least the largest |V|.
    pub speed: f64,
    /// At least the Lipschitz constant of V's extension into space.
    pub lipschitz: f64,
}

impl ProvedField {
    /// The level at which a new field is bounded.
    pub fn usual_level(degree: usize) -> usize {
        if degree <= CHEAP_DEGREE { 2 } else { 1 }
    }

    /// The work of the bounds, as a warp's limit counts it. `None` if there is no such level.
    pub fn work(degree: usize, level: usize, is_zoomed: bool) -> Option<u64> {
        let velocity = if is_zoomed { Bounds::work(degree + 2, level)? } else { 0 };
        Some(Bounds::work(degree, level)? + velocity)
    }

    pub fn new(field: &Field, zoom: Zoom, level: usize, team: &Team) -> Result<Self> {
        let coefficients = field.shared_coefficients();
        ensure!(
            coefficients.iter().all(|c| c.abs() <= LARGEST_COEFFICIENT),
            NotInvertible,
            "a velocity field's coefficients may be at most {LARGEST_COEFFICIENT:e}"
        );
        let Bounds { mut length, mut gradient, .. } = Bounds::at_level(field, level, team)?;
        if !zoom.is_none() {
            let velocity = Field::build(zoom.velocity(&coefficients)?, team)?;
            length *= zoom.factor;
            gradient = Bounds::at_level(&velocity, level, team)?.gradient + length * zoom.slope();
        }
        // A field whose squares underflow would seem to be zero, however long it were followed.
        let is_calm = coefficients.iter().all(|&c| c == 0.0);
        let floor = if is_calm { 0.0 } else { 1e-140 * zoom.factor.powi(2) };
        let (speed, degree) = (length.max(floor), field.degree());
        Ok(Self {
            coefficients,
            degree,
            zoom,
            level,
            speed,
            lipschitz: speed + gradient.max(floor),
        })
    }
}

/// A proved field and, while it is loaded, the table that it is read from.
#[derive(Clone, Debug)]
pub(crate) struct Rate {
    pub proved: Arc<ProvedField>,
    pub table: Option<Arc<Field>>,
}

impl Rate {
    /// Whether both are the very same field.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.proved, &other.proved)
    }

    pub(super) fn field(&self) -> &Field {
        self.table.as_ref().expect("a motion is loaded before it moves points")
    }
}
