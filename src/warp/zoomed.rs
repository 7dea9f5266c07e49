//! The wind that a field W stands for under a zoom S, whose magnification is m.
//!
//! A wind V is carried as a 1-form, so `V = dSᵀ W` and |V| = m |W|. Since S is conformal, W has the
//! potentials of V, and so its two parts; vorticity and divergence only gain a factor m²; and
//! ∫ |W|² = ∫ |V|². Far from the zoom's centre m is small, so whatever W does there, V is tame.
//!
//! For the centre n, its image t, the rotation R that takes one to the other, and
//! `A = R + ((c + 1/c)/2 - 1) t nᵀ`, the zoom is `q = m (A p - m′ t)`, where m′ is its slope. So with
//! the projection P on the tangent plane at p,
//!
//! ```text
//! dS = m (A + m′ q nᵀ) P,        V = m P Aᵀ W(q).
//! ```

use std::f64::consts::FRAC_PI_2;

use nalgebra::Matrix3;

use super::Zoom;
use super::limits::MAX_FLOW_ZOOM;
use crate::error::{Result, ensure};
use crate::harmonics::{Field, times_height};
use crate::limits::MAX_FIELD_DEGREE;
use crate::sphere::region::Cap;
use crate::sphere::{Place, Point, Vector};

/// The points that are worked together, on the stack.
const BLOCK: usize = 32;

impl Zoom {
    /// The zoom for a region. A cap of radius r that is stretched to R has its least magnification,
    /// sin R / sin r, at its edge. So a hemisphere resolves the whole of it best.
    pub fn for_cap(cap: Cap) -> Self {
        let zoom =
            |factor: f64| Self::to_pole(cap.centre().into(), factor.min(MAX_FLOW_ZOOM.into()));
        Self::factor_for(cap.radius(), FRAC_PI_2).map_or_else(Self::none, zoom)
    }

    /// The longitude, the latitude and the factor.
    pub fn numbers(&self) -> [f64; 3] {
        [self.centre.longitude(), self.centre.latitude(), self.factor]
    }

    /// Checks the numbers of a zoom to the pole that was saved. A factor of 1 means none.
    pub fn from_numbers([lon, lat, factor]: [f64; 3]) -> Result<Self> {
        ensure!(
            (1.0..=MAX_FLOW_ZOOM.into()).contains(&factor) && (lon + lat).is_finite(),
            BadFormat,
            "the zoom is {factor:?} at ({lon:?}, {lat:?}); it must be from 1 to {MAX_FLOW_ZOOM}"
        );
        Ok(if factor == 1.0 { Self::none() } else { Self::to_pole(Place::new(lon, lat)?, factor) })
    }

    /// The coefficients of m² W, with which parcels move on the zoomed sphere, from those of W.
    pub fn velocity(&self, coefficients: &[f64]) -> Result<Vec<f64>> {
        let (constant, slope) = ((self.factor + self.factor.recip()) / 2.0, self.slope());
        times_height(&times_height(coefficients, constant, slope)?, constant, slope)
    }

    /// The highest degree that W may have. That of m² W is higher by 2.
    pub fn max_degree(&self) -> usize {
        MAX_FIELD_DEGREE as usize - self.map.map_or(0, |_| 2)
    }

    /// The image of a point of the real sphere, and the magnification there.
    pub fn magnify(&self, p: Point) -> (Point, f64) {
        // Squared chords give the heights 1 ± n·p without cancellation.
        let above = (*p + *self.axis).norm_squared() / (4.0 * self.factor);
        let below = (*p - *self.axis).norm_squared() * (self.factor / 4.0);
        let (m, across) = ((above + below).recip(), self.top.tangent(self.turn * *p));
        (Point::along((across + *self.top * (above - below)) * m), m)
    }

    /// Writes V at points of the real sphere.
    pub fn evaluate(&self, field: &Field, points: &[Point], values: &mut [Vector]) {
        if self.is_none() {
            return field.evaluate(points, values);
        }
        let transposed = self.stretching().transpose();
        for (points, values) in points.chunks(BLOCK).zip(values.chunks_mut(BLOCK)) {
            let (images, magnifications) = self.magnify_block(points);
            field.evaluate(&images[..points.len()], values);
            for ((value, p), m) in values.iter_mut().zip(points).zip(magnifications) {
                *value = p.tangent(transposed * *value) * m;
            }
        }
    }

    /// Writes V and ∇V at points of the real sphere, as [`Field::linearize`] does.
    pub fn linearize(
        &self,
        field: &Field,
        points: &[Point],
        results: &mut [(Vector, Matrix3<f64>)],
    ) {
        if self.is_none() {
            return field.linearize(points, results);
        }
        let (a, rise) = (self.stretching(), self.axis.transpose() * self.slope());
        for (points, results) in points.chunks(BLOCK).zip(results.chunks_mut(BLOCK)) {
            let (images, magnifications) = self.magnify_block(points);
            field.linearize(&images[..points.len()], results);
            for (index, (value, gradient)) in results.iter_mut().enumerate() {
                let (p, q, m) = (points[index], *images[index], magnifications[index]);
                let (y, plane) = (a.tr_mul(value), Matrix3::identity() - *p * p.transpose());
                // The derivative of W in space also has a part that keeps W tangent.
                let in_space = (*gradient - q * value.transpose()) * (a + q * rise);
                *gradient = plane * (y * rise + a.tr_mul(&in_space)) * plane * (m * m)
                    - plane * (m * p.dot(&y));
                *value = p.tangent(y) * m;
            }
        }
    }

    /// The matrix A.
    fn stretching(&self) -> Matrix3<f64> {
        let gain = (self.factor + self.factor.recip()) / 2.0 - 1.0;
        self.turn + *self.top * self.axis.transpose() * gain
    }

    fn magnify_block(&self, points: &[Point]) -> ([Point; BLOCK], [f64; BLOCK]) {
        let (mut images, mut magnifications) = ([Point::MISSING; BLOCK], [0.0; BLOCK]);
        for ((image, m), &point) in images.iter_mut().zip(&mut magnifications).zip(points) {
            (*image, *m) = self.magnify(point);
        }
        (images, magnifications)
    }
}
