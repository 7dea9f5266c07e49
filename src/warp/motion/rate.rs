//! A velocity field, with the bounds that prove every motion through it.

use crate::error::{Result, ensure};
use crate::harmonics::{Bounds, Field};
use crate::parallel::Team;

/// No sum of squares of a field's values or derivatives overflows if its coefficients are below this.
const LARGEST_COEFFICIENT: f64 = 1e100;

/// Up to this degree, a bound within 14% of the truth takes a few milliseconds. Past it, one within
/// 85% takes a quarter of the work, which fewer steps would repay only after some 50,000 points.
const CHEAP_DEGREE: usize = 48;

/// A field V, and proved bounds on it.
#[derive(Debug)]
pub(crate) struct Rate {
    field: Field,
    /// The level of the bounds.
    level: usize,
    bounds: Bounds,
}

impl Rate {
    pub fn new(field: Field, team: &Team) -> Result<Self> {
        let level = if field.degree() <= CHEAP_DEGREE { 2 } else { 1 };
        Self::at_level(field, level, team)
    }

    pub(in crate::warp) fn at_level(field: Field, level: usize, team: &Team) -> Result<Self> {
        ensure!(
            field.coefficients().iter().all(|c| c.abs() <= LARGEST_COEFFICIENT),
            NotInvertible,
            "a velocity field's coefficients may be at most {LARGEST_COEFFICIENT:e}"
        );
        // A field whose squares underflow would seem to be zero, however long it were followed.
        let floor = Bounds { length: 1e-140, strain: 0.0, gradient: 1e-140 };
        let is_calm = field.coefficients().iter().all(|&c| c == 0.0);
        let bounds = Bounds::at_level(&field, level, team)?;
        Ok(Self { bounds: if is_calm { bounds } else { bounds.max(floor) }, field, level })
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    pub(in crate::warp) fn level(&self) -> usize {
        self.level
    }

    pub(in crate::warp) fn proof_work(&self) -> u64 {
        Bounds::work(self.field.degree(), self.level).expect("the level passed")
    }

    /// At least the largest |V|.
    pub fn speed(&self) -> f64 {
        self.bounds.length
    }

    /// At least the Lipschitz constant of V's extension into space.
    pub fn lipschitz(&self) -> f64 {
        self.bounds.length + self.bounds.gradient
    }
}
