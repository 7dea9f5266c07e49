//! Stated errors, in the form that the estimators use.
//!
//! A pair's error has a covariance Σ, tangent at its response. Its size becomes the pair's weight
//! w ∝ 2 / tr Σ, which every estimator honours. What is left is its *shape*, the symmetric W for which
//! `Σ⁻¹ = w W² / variance`. So `w |W r|² / variance` is the chi-square of a residual r.

use nalgebra::{Matrix2, Matrix2x3, Vector2};

use crate::error::{Result, argument, ensure};
use crate::sphere::{Frame, Point, Vector};

/// The stated error of one row, towards the east and the north.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StatedError {
    /// The standard deviation towards the east.
    pub east: f64,
    /// The standard deviation towards the north.
    pub north: f64,
    /// The correlation of the two.
    pub correlation: f64,
}

#[derive(Clone)]
pub(crate) struct Errors {
    /// Of each component of a pair of weight 1, in square radians.
    pub variance: f64,
    pub shapes: Vec<Shape>,
}

/// A symmetric map of the tangents at a response.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// A unit eigenvector.
    axis: Vector,
    along: f64,
    across: f64,
}

impl StatedError {
    /// The mean variance and the shape at `end`. `derivative` takes a move of `end` to the change in
    /// the two stated parts.
    pub(crate) fn at(self, end: Point, derivative: Matrix2x3<f64>) -> Result<(f64, Shape)> {
        /// In radians. Within these, no square or ratio overflows.
        const RANGE: std::ops::Range<f64> = 1e-20..1e20;

        let Self { east, north, correlation } = self;
        for sigma in [east, north] {
            let rule = "be positive and finite. If it is missing, give the row weight 0";
            argument("the stated error", sigma, sigma > 0.0 && sigma.is_finite(), rule)?;
        }
        argument("the correlation", correlation, correlation.abs() < 1.0, "lie between -1 and 1")?;
        let independent = north * ((1.0 - correlation) * (1.0 + correlation)).sqrt();
        let frame = Frame::from(end);
        let carry = (derivative * frame.axes).try_inverse().unwrap_or_default();
        let root = carry * Matrix2::new(east, 0.0, north * correlation, independent);
        let covariance = root * root.transpose();
        let (mean, half_gap) = (covariance.trace() / 2.0, (covariance.m11 - covariance.m22) / 2.0);
        let major = (mean + half_gap.hypot(covariance.m12)).sqrt();
        // The determinant gives the lesser axis without the cancellation of an eigenvalue.
        let minor = carry.determinant().abs() * east * independent / major;
        ensure!(
            RANGE.contains(&major) && RANGE.contains(&minor),
            InvalidData,
            "the stated errors ({east:?}, {north:?}) are not from {:e} to {:e} radians; are their \
             units those of the data?",
            RANGE.start,
            RANGE.end
        );
        let (sin, cos) = (covariance.m12.atan2(half_gap) / 2.0).sin_cos();
        let (along, across) = (mean.sqrt() / major, mean.sqrt() / minor);
        Ok((mean, Shape { axis: frame.vector(cos, sin), along, across }))
    }
}

impl Shape {
    /// Whether it is the identity, to well within any digits that an error is stated to.
    pub fn is_round(&self) -> bool {
        self.across - self.along < 1e-9
    }

    /// W, carried from the response to a frame.
    pub fn matrix(&self, response: Point, frame: &Frame) -> Matrix2<f64> {
        let axis = Vector2::from(frame.components(response.transport(self.axis, frame.point)));
        // Nothing can be carried to the antipode, and there any axis will do.
        let axis = if axis.x.is_finite() { axis } else { Vector2::x() };
        Matrix2::identity() * self.across + axis * axis.transpose() * (self.along - self.across)
    }
}
