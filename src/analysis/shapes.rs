//! Solving a patch with round eddies and with elongated ones, and weighing the answers.
//!
//! Fronts and coasts make the wind locally anisotropic. So a patch is solved as it is, and stretched
//! along each of six directions. At a query, a shape counts for more the smaller its leave-one-out
//! residuals nearby: a local form of Wolpert's stacking (1992).

use std::f64::consts::PI;

use nalgebra::{Matrix3, Vector2};

use super::dense::Factor;
use super::layout::{Metric, Patch};
use super::neighbours::{Position, quantile};
use super::octet::{EIGHT, Strip};
use super::process::{Datum, Forecast, Process, System};
use crate::error::Result;

/// Fewer directions miss the fronts between them, and more gain nothing.
const DIRECTIONS: usize = 6;
pub(super) const MAX_SHAPES: usize = 1 + DIRECTIONS;

/// A shape's weight is this negative power of its local mean miss.
const SHARPNESS: i32 = 15;

/// This much of the patch's median miss is added to each local sum. Far from the members, where the
/// sums fade, it makes the weights equal.
const CUSHION: f64 = 0.3;

/// A patch with its members at hand.
pub(super) struct Local<'a> {
    pub patch: &'a Patch,
    pub process: &'a Process,
    pub members: Vec<Datum>,
    pub positions: Vec<Position>,
    /// The plain shape is first.
    pub shapes: Vec<Matrix3<f64>>,
}

/// What a patch's predictions need.
pub(super) struct Solution {
    /// α, for each shape.
    pub weights: Vec<Vec<Strip>>,
    /// For each near member and shape, the length of its residual over the plain standard deviation.
    /// It is empty if there is one shape.
    misses: Vec<[f32; MAX_SHAPES]>,
    cushion: f64,
}

/// What the other data predict at a datum.
#[derive(Clone, Copy, Default)]
pub(super) struct LeftOut {
    /// With the plain shape, from all the others. This is the sharpest test of one report.
    pub alone: Forecast,
    /// With the blend of shapes, from the other stations. This is the error at a new place.
    pub with_station: Forecast,
}

impl<'a> Local<'a> {
    pub fn new(
        patch: &'a Patch,
        data: &[Datum],
        process: &'a Process,
        metric: &Metric,
        elongation: f64,
    ) -> Self {
        let members: Vec<_> = patch.members.iter().map(|&item| data[item as usize]).collect();
        let positions = members.iter().map(|datum| metric.position(&datum.probe)).collect();
        let mut shapes = vec![Matrix3::identity()];
        if let Some([up, first]) = patch.frame.filter(|_| elongation > 1.0) {
            shapes.extend((0..DIRECTIONS).map(|turn| {
                let (sin, cos) = (PI * turn as f64 / DIRECTIONS as f64).sin_cos();
                let along = first * cos + up.cross(&first) * sin;
                let (across, root) = (up.cross(&along), elongation.sqrt());
                up * up.transpose()
                    + along * along.transpose() / root
                    + across * across.transpose() * root
            }));
        }
        Self { patch, process, members, positions, shapes }
    }

    pub fn system(&self, shape: usize) -> System<'_> {
        System::new(self.process, &self.members, &self.shapes[shape])
    }

    pub fn plain_factor(&self) -> Result<Factor> {
        self.system(0).factor()
    }

    /// The closeness of each member from one on to a position.
    pub fn closeness(&self, first: usize, position: &Position) -> impl Iterator<Item = f64> {
        self.positions[first..]
            .iter()
            .map(move |member| self.patch.closeness((member - position).norm_squared()))
    }

    /// Solves every shape, and gives what is predicted at each of the leaf's own data.
    pub fn solve(&self) -> Result<(Solution, Vec<LeftOut>)> {
        let (patch, count) = (self.patch, self.members.len());
        let stations = self.stations();
        let first = stations.iter().map(|station| station[0]).min().unwrap_or(patch.own);
        let mut left_out = vec![LeftOut::default(); count - patch.own];
        let mut forecasts = vec![vec![Forecast::default(); count]; self.shapes.len()];
        let mut weights = Vec::with_capacity(self.shapes.len());
        for (shape, forecasts) in forecasts.iter_mut().enumerate() {
            let system = self.system(shape);
            let factor = system.factor()?;
            let (alpha, inverse) =
                (system.weights(&factor), factor.inverse(system.row(first, 0) / EIGHT)?);
            for station in &stations {
                system.leave_out(station, &alpha, &inverse, |member, forecast| {
                    forecasts[member] = forecast
                });
                for &member in station.iter().filter(|&&member| shape == 0 && member >= patch.own) {
                    let slot = &mut left_out[member - patch.own];
                    *slot = LeftOut { alone: forecasts[member], with_station: forecasts[member] };
                    if station.len() > 1 {
                        system.leave_out(&[member], &alpha, &inverse, |_, forecast| {
                            slot.alone = forecast
                        });
                    }
                }
            }
            weights.push(alpha);
        }
        let mut solution = Solution { weights, misses: Vec::new(), cushion: 0.0 };
        if self.shapes.len() > 1 {
            self.score(&mut solution, &forecasts);
            for (member, slot) in patch.own_span().zip(&mut left_out) {
                let station = self.members[member].station;
                let shares = self.shares(&solution, &self.positions[member], Some(station));
                slot.with_station.mean =
                    forecasts.iter().zip(shares).map(|(all, share)| all[member].mean * share).sum();
            }
        }
        Ok((solution, left_out))
    }

    /// The near members, by station. With one shape, only the leaf's own stations are of use.
    fn stations(&self) -> Vec<Vec<usize>> {
        let station = |member: usize| self.members[member].station;
        let mut near: Vec<_> = (self.patch.near..self.members.len()).collect();
        near.sort_by_key(|&member| station(member));
        let wanted = |run: &&[usize]| self.shapes.len() > 1 || run[run.len() - 1] >= self.patch.own;
        near.chunk_by(|&a, &b| station(a) == station(b))
            .filter(wanted)
            .map(<[usize]>::to_vec)
            .collect()
    }

    fn score(&self, solution: &mut Solution, forecasts: &[Vec<Forecast>]) {
        let wind_variance = self.process.ladder.variance();
        let misses = (self.patch.near..self.members.len()).map(|member| {
            let datum = &self.members[member];
            let seen = Vector2::new(1.0, if datum.is_radial { 0.0 } else { 1.0 });
            let spread = forecasts[0][member].covariance + self.process.error(datum, wind_variance);
            let deviation = (spread.diagonal().dot(&seen) + self.process.floor()).sqrt();
            std::array::from_fn(|shape| {
                let miss =
                    (datum.values - forecasts[shape][member].mean).component_mul(&seen).norm();
                (miss / deviation).min(1e30) as f32
            })
        });
        solution.misses = misses.collect();
        let median = quantile(
            &mut Vec::from_iter(solution.misses.iter().map(|miss| f64::from(miss[0]))),
            0.5,
        );
        solution.cushion = CUSHION * median + 1e-30;
    }

    /// The weight of each shape at a position, judged without one station if that is given.
    pub fn shares(
        &self,
        solution: &Solution,
        position: &Position,
        without: Option<u32>,
    ) -> [f64; MAX_SHAPES] {
        if solution.misses.is_empty() {
            return std::array::from_fn(|shape| if shape == 0 { 1.0 } else { 0.0 });
        }
        let (mut sums, near) = ([solution.cushion; MAX_SHAPES], self.patch.near);
        for ((closeness, misses), datum) in
            self.closeness(near, position).zip(&solution.misses).zip(&self.members[near..])
        {
            if Some(datum.station) != without {
                sums.iter_mut()
                    .zip(misses)
                    .for_each(|(sum, &miss)| *sum += closeness * f64::from(miss));
            }
        }
        let least = sums.into_iter().fold(f64::INFINITY, f64::min);
        let weights = sums.map(|sum| (least / sum).powi(SHARPNESS));
        let total: f64 = weights.iter().sum();
        weights.map(|weight| weight / total)
    }
}
