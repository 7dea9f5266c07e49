//! One step of the classical Runge-Kutta method in space, for points alone or with two tangents.
//!
//! The method applied to the tangents' own equation gives the exact derivative of the step.

use std::ops::{Add, Mul};

use nalgebra::Matrix3;

use super::leg::Blend;
use super::rate::Rate;
use crate::sphere::{Point, Vector};

/// So many points take all their steps together. They move little in a step, so the parts of a
/// field's table that they read stay in the cache.
pub(super) const BLOCK: usize = 32;

/// What a step moves: a point of space, or a matrix whose columns are a point and two tangents.
pub(super) trait Movable:
    Copy + Default + Add<Output = Self> + Mul<f64, Output = Self>
{
    fn position(&self) -> Vector;

    /// Adds `weight` times each state's rate of change in the extended field F.
    fn add_slopes(rate: &Rate, weight: f64, at: Stations<Self>, slopes: &mut [Self]);
}

/// States, with the direction and the length of each one's position.
#[derive(Clone, Copy)]
pub(super) struct Stations<'a, S> {
    states: &'a [S],
    points: &'a [Point],
    lengths: &'a [f64],
}

impl Movable for Vector {
    fn position(&self) -> Vector {
        *self
    }

    fn add_slopes(rate: &Rate, weight: f64, at: Stations<Self>, slopes: &mut [Self]) {
        let values = &mut [Vector::zeros(); BLOCK][..slopes.len()];
        rate.proved.zoom.evaluate(rate.field(), at.points, values);
        for ((slope, value), length) in slopes.iter_mut().zip(values).zip(at.lengths) {
            *slope += *value * (weight * length);
        }
    }
}

impl Movable for Matrix3<f64> {
    fn position(&self) -> Vector {
        self.column(0).into()
    }

    /// F is homogeneous, so F(x) = DF x, and one product serves the point and the tangents.
    fn add_slopes(rate: &Rate, weight: f64, at: Stations<Self>, slopes: &mut [Self]) {
        let linear = &mut [(Vector::zeros(), Matrix3::zeros()); BLOCK][..slopes.len()];
        rate.proved.zoom.linearize(rate.field(), at.points, linear);
        for (index, (value, gradient)) in linear.iter().enumerate() {
            let turn = value * at.points[index].transpose();
            slopes[index] += (gradient + turn - turn.transpose()) * at.states[index] * weight;
        }
    }
}

/// One step.
#[derive(Clone, Copy)]
pub(super) struct Scheme<'a> {
    pub layers: &'a [Blend],
    /// The fraction of the leg at the start, the middle and the end of the step.
    pub fractions: [f64; 3],
    pub length: f64,
}

impl Scheme<'_> {
    /// The step back in time, which nearly undoes this one.
    pub fn reversed(self) -> Self {
        let [start, middle, end] = self.fractions;
        Self { fractions: [end, middle, start], length: -self.length, ..self }
    }

    /// Moves at most [`BLOCK`] states.
    pub fn advance<S: Movable>(&self, states: &mut [S]) {
        // The moment of each stage, how far it looks along the slope before, and its weight.
        const TABLEAU: [(usize, f64, f64); 4] =
            [(0, 0.0, 1.0), (1, 0.5, 2.0), (1, 0.5, 2.0), (2, 1.0, 1.0)];
        let count = states.len();
        let [mut trials, mut slopes, mut sums] = [[S::default(); BLOCK]; 3];
        for (moment, reach, weight) in TABLEAU {
            for i in 0..count {
                trials[i] = states[i] + slopes[i] * (reach * self.length);
            }
            self.slopes(self.fractions[moment], &trials[..count], &mut slopes[..count]);
            for i in 0..count {
                sums[i] = sums[i] + slopes[i] * weight;
            }
        }
        for (state, sum) in states.iter_mut().zip(sums) {
            *state = *state + sum * (self.length / 6.0);
        }
    }

    fn slopes<S: Movable>(&self, fraction: f64, states: &[S], slopes: &mut [S]) {
        let (mut points, mut lengths) = ([Point::MISSING; BLOCK], [0.0; BLOCK]);
        for ((point, length), state) in points.iter_mut().zip(&mut lengths).zip(states) {
            *length = state.position().norm();
            *point = Point::from_unit(state.position() * length.recip());
        }
        let count = states.len();
        let at = Stations { states, points: &points[..count], lengths: &lengths[..count] };
        slopes.fill(S::default());
        for (rate, weight) in self.layers.iter().flat_map(|layer| layer.terms(fraction)) {
            S::add_slopes(rate, weight, at, slopes);
        }
    }
}
