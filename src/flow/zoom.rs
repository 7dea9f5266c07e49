//! How a flow uses a [`Zoom`] S, whose magnification is m.
//!
//! A wind V is carried as a 1-form, `W = dS V / m²`, whose length is |V| / m. Since S is conformal,
//! W then has the potentials of V, and so its two parts; vorticity and divergence only gain a factor
//! m²; and ∫ |W|² = ∫ |V|². Far from the region m is small, so whatever W does there, V = m W is
//! tame. Parcels on the zoomed sphere move with the velocity m² W.

use std::f64::consts::FRAC_PI_2;

use super::coefficients::times_height;
use super::limits::MAX_FLOW_ZOOM;
use crate::error::Result;
use crate::limits::MAX_FIELD_DEGREE;
use crate::sphere::region::Cap;
use crate::warp::Zoom;

impl Zoom {
    /// The zoom for a region. A cap of radius r that is stretched to R has its least magnification,
    /// sin R / sin r, at its edge. So a hemisphere resolves the whole of it best.
    pub(super) fn for_cap(cap: Cap) -> Self {
        let zoom =
            |factor: f64| Self::to_pole(cap.centre().into(), factor.min(MAX_FLOW_ZOOM.into()));
        Self::factor_for(cap.radius(), FRAC_PI_2).map_or_else(Self::none, zoom)
    }

    /// The coefficients of m² W, from those of W.
    pub(super) fn velocity(&self, coefficients: &[f64]) -> Result<Vec<f64>> {
        let (constant, slope) = ((self.factor + self.factor.recip()) / 2.0, self.slope());
        times_height(&times_height(coefficients, constant, slope)?, constant, slope)
    }

    /// The highest degree that W may have. That of m² W is higher by 2.
    pub(super) fn max_degree(&self) -> usize {
        MAX_FIELD_DEGREE as usize - self.map.map_or(0, |_| 2)
    }
}
