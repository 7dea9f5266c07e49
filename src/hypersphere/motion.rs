//! The flow along a field for a unit of time, in Runge-Kutta steps that are proved to be invertible.
//!
//! The field is extended into space as `F(u) = |u| V(u / |u|)`. At `x = u / |u|` its derivative is
//! `∇V + V xᵀ - x Vᵀ`, so the field's [bound](KernelField::bound) L is a Lipschitz constant in all of space.
//! A classical step of length h then differs from the identity by a map whose constant is below
//! `exp(hL) - 1`. If that is below 1, the step is a diffeomorphism of space. It takes rays to rays, and so
//! is one of the sphere too.
//!
//! A step backwards, B, nearly undoes a step forwards, Ψ. The iteration `u ← u + B(y) - B(Ψ(u))` removes
//! the rest. It is proved to contract if `exp(2hL) < 2`, and in practice gains many digits a round.
//!
//! A *state* is a matrix whose first column is u. Any others are tangents, which move with it.

use nalgebra::{DMatrix, DVector};

use super::field::KernelField;
use super::limits::MAX_HYPERSPHERE_WORK;
use crate::error::{Result, ensure};
use crate::parallel::Team;

/// The largest hL of a new flow, and of a saved one. The second is just below half the logarithm of 2,
/// and leaves room for another machine's rounding of L.
const STRIDE: f64 = 1.0 / 3.0;
const LONGEST_STRIDE: f64 = 0.34;

/// After a correction this small, the next would be lost in rounding.
const SETTLED: f64 = 1e-14;

pub(super) struct KernelFlow {
    pub field: KernelField,
    pub steps: usize,
}

impl KernelFlow {
    /// The flow along a field with this bound, in the fewest steps that are proved.
    pub fn new(field: KernelField, bound: f64) -> Self {
        Self { field, steps: (bound / STRIDE).ceil().max(1.0) as usize }
    }

    /// Proves a saved flow again.
    pub fn restore(field: KernelField, steps: usize) -> Result<Self> {
        let bound = field.bound(&Team::serial())?;
        ensure!(
            steps > 0 && bound <= LONGEST_STRIDE * steps as f64,
            NotInvertible,
            "a flow has too few steps to be proved invertible"
        );
        Ok(Self { field, steps })
    }

    /// What it counts against [`MAX_HYPERSPHERE_WORK`].
    pub fn work(&self) -> usize {
        self.steps.min(MAX_HYPERSPHERE_WORK + 1) * self.field.kernels.count()
    }

    /// Rough nanoseconds to move one point.
    pub fn cost(&self) -> f64 {
        4.0 * self.steps as f64 * self.field.kernels.cost()
    }

    pub fn advance(&self, state: DMatrix<f64>) -> DMatrix<f64> {
        (0..self.steps).fold(state, |state, _| self.step(&state, (self.steps as f64).recip()))
    }

    /// Where a point is after half the time.
    pub fn halfway(&self, point: &DVector<f64>) -> DVector<f64> {
        let steps = self.steps.div_ceil(2);
        let start = DMatrix::from_column_slice(point.len(), 1, point.as_slice());
        let end = (0..steps).fold(start, |state, _| self.step(&state, 0.5 / steps as f64));
        end.column(0).normalize()
    }

    pub fn undo(&self, state: DMatrix<f64>) -> DMatrix<f64> {
        let h = (self.steps as f64).recip();
        (0..self.steps).fold(state, |state, _| {
            let target = self.step(&state, -h);
            let (mut guess, mut last) = (target.clone(), f64::INFINITY);
            loop {
                let correction = &target - self.step(&self.step(&guess, h), -h);
                let size = correction.column(0).norm();
                guess += correction;
                // The corrections shrink until they are rounding, unless the point is missing.
                if !(SETTLED..last).contains(&size) {
                    return guess;
                }
                last = size;
            }
        })
    }

    fn step(&self, state: &DMatrix<f64>, h: f64) -> DMatrix<f64> {
        let first = self.rate(state);
        let second = self.rate(&(&first * (h / 2.0) + state));
        let third = self.rate(&(&second * (h / 2.0) + state));
        let fourth = self.rate(&(&third * h + state));
        (first + (second + third) * 2.0 + fourth) * (h / 6.0) + state
    }

    fn rate(&self, state: &DMatrix<f64>) -> DMatrix<f64> {
        let length = state.column(0).norm();
        let point = state.column(0) / length;
        if state.ncols() == 1 {
            let rate = self.field.value(&point) * length;
            return DMatrix::from_column_slice(point.len(), 1, rate.as_slice());
        }
        // F is homogeneous, so its derivative takes u itself to F(u).
        let (value, derivative) = self.field.linearize(&point);
        (derivative + &value * point.transpose() - point * value.transpose()) * state
    }
}
