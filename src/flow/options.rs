//! Settings for making and using a flow.

use super::Part;
use crate::error::{Result, ensure};
use crate::limits::{MAX_FIELD_DEGREE, check_field_degree};

/// Settings for making and using a flow. A call ignores those that do not concern it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The kind of wind to make: the one of that part alone that is nearest to the data.
    pub part: Part,
    /// Whether parcels go on through the gaps of a grid and beyond the network of an analysis, where
    /// the flow is a guess. Their fates still tell where they first did so.
    pub extrapolate: bool,
    pub(super) max_degree: usize,
    pub(crate) allowed_error: Option<f64>,
    pub(super) tolerance: Option<f64>,
}

impl Default for Options {
    fn default() -> Self {
        let max_degree = MAX_FIELD_DEGREE as usize;
        Self {
            part: Part::Both,
            extrapolate: false,
            max_degree,
            allowed_error: None,
            tolerance: None,
        }
    }
}

impl Options {
    /// Sets the highest degree that a new flow may take. The default is the limit, 1023. With a
    /// lower one, a flow from an analysis has one layer.
    pub fn set_max_degree(&mut self, degree: u32) -> Result<()> {
        self.max_degree = check_field_degree(degree)?;
        Ok(())
    }

    /// Sets the root mean square velocity that a new flow may miss its data by. It takes about the
    /// lowest degree that does so. `None`, the default, leaves it to the kind of data.
    pub fn set_allowed_error(&mut self, error: Option<f64>) -> Result<()> {
        ensure!(
            error.is_none_or(|error| error >= 0.0 && error.is_finite()),
            InvalidArgument,
            "the allowed error is {:?}; it must be a finite speed of at least 0",
            error.unwrap_or_default()
        );
        self.allowed_error = error;
        Ok(())
    }

    /// Sets the length by which the steps of a warp or a trajectory may err in all. `None`, the
    /// default, means 4e-6 of the radius (25 m on the Earth) over the flow's weakest zoom.
    pub fn set_tolerance(&mut self, tolerance: Option<f64>) -> Result<()> {
        ensure!(
            tolerance.is_none_or(|tolerance| tolerance > 0.0 && tolerance.is_finite()),
            InvalidArgument,
            "the tolerance is {:?}; it must be a positive and finite length",
            tolerance.unwrap_or_default()
        );
        self.tolerance = tolerance;
        Ok(())
    }
}
