//! Solving a patch in each of its shapes, and weighing the answers.
//!
//! At a query, a shape counts for more the smaller its leave-one-out residuals nearby: a local form of
//! Wolpert's stacking (1992).

use nalgebra::Vector2;

use super::anisotropy::MAX_SHAPES;
use super::layout::sharpened;
use super::neighbourhood::Neighbourhood;
use crate::error::Result;
use crate::gp::leave_out::{Downdate, Holdout, Prediction};
use crate::gp::system::Scratch;
use crate::numerics::kdtree::Position;

use crate::numerics::statistics::quantile;
use crate::simd::octet::{EIGHT, Strip};

/// A misfit counts for at most this in a local mean: four standard deviations.
pub(crate) const MAX_MISFIT: f64 = 16.0;

/// A shape's weight is this negative power of its local mean miss.
const SHARPNESS: i32 = 15;

/// This much of the patch's median miss is added to each local sum. Far from the members, where the
/// sums fade, it makes the weights equal.
const BASELINE: f64 = 0.3;

/// What a patch's predictions need.
pub(crate) struct Solution {
    /// α, for each shape.
    pub weights: Vec<Vec<Strip>>,
    /// For each near member and shape, the length of its residual over the plain standard deviation.
    /// It is empty if there is one shape.
    misses: Vec<[f32; MAX_SHAPES]>,
    baseline: f64,
}

/// What the other data predict at a superobservation.
#[derive(Clone, Copy, Default)]
pub(crate) struct LeftOut {
    /// With the plain shape, from all the others. This is the sharpest test of one report.
    pub alone: Prediction,
    /// With the blend of shapes, from the other stations. This is the error at a new place.
    pub with_station: Prediction,
    /// What its station adds to the misfits of those around it, summed by their closeness and by its
    /// [sharp](sharpened) form.
    pub leakage: [f64; 2],
}

impl Neighbourhood<'_> {
    /// Solves every shape, and gives what is predicted at each of the leaf's own data.
    pub fn solve(&self, scratch: &mut Scratch) -> Result<(Solution, Vec<LeftOut>)> {
        let mut trial = CrossValidation::new(self);
        let weights = (0..self.shapes.len())
            .map(|shape| trial.solve(shape, scratch))
            .collect::<Result<_>>()?;
        let CrossValidation { mut misses, mut own, .. } = trial;
        let median =
            quantile(&mut Vec::from_iter(misses.iter().map(|miss| f64::from(miss[0]))), 0.5);
        let baseline = BASELINE * median + 1e-30;
        for Own { left_out, means, sums, .. } in &mut own {
            let shares = self.weigh(sums.map(|sum| sum + baseline));
            left_out.with_station.mean =
                means.iter().zip(shares).map(|(mean, share)| mean * share).sum();
        }
        if self.shapes.len() == 1 {
            misses = Vec::new();
        }
        Ok((Solution { weights, misses, baseline }, own.iter().map(|own| own.left_out).collect()))
    }

    /// The weight of each shape at a position.
    pub fn shares(&self, solution: &Solution, position: &Position) -> [f64; MAX_SHAPES] {
        let mut sums = [solution.baseline; MAX_SHAPES];
        for (misses, closeness) in
            solution.misses.iter().zip(self.closeness(self.patch.near, position))
        {
            sums.iter_mut()
                .zip(misses)
                .for_each(|(sum, &miss)| *sum += closeness * f64::from(miss));
        }
        self.weigh(sums)
    }

    /// The weights of the shapes, from their local sums of misses.
    fn weigh(&self, mut sums: [f64; MAX_SHAPES]) -> [f64; MAX_SHAPES] {
        sums[self.shapes.len()..].fill(f64::INFINITY);
        let least = sums.into_iter().fold(f64::INFINITY, f64::min);
        let weights = sums.map(|sum| (least / sum).powi(SHARPNESS));
        let total: f64 = weights.iter().sum();
        weights.map(|weight| weight / total)
    }
}

/// The shapes of a patch on trial: each station of its near members is left out in turn.
struct CrossValidation<'a> {
    local: &'a Neighbourhood<'a>,
    /// The members of each station. Those that have one of the leaf's own data come first.
    stations: Vec<Vec<usize>>,
    own_stations: usize,
    /// For each near member: the plain root mean square of its residual, and its misses.
    deviations: Vec<f64>,
    misses: Vec<[f32; MAX_SHAPES]>,
    own: Vec<Own>,
}

/// One of the leaf's own data, as a query at its place would fare without its station.
#[derive(Clone, Default)]
struct Own {
    station: usize,
    /// That of each near member, or 0 for one of its own station.
    closeness: Vec<f64>,
    means: [Vector2<f64>; MAX_SHAPES],
    sums: [f64; MAX_SHAPES],
    left_out: LeftOut,
}

impl<'a> CrossValidation<'a> {
    fn new(local: &'a Neighbourhood) -> Self {
        let (patch, station) = (local.patch, |member: usize| local.members[member].station);
        let mut near: Vec<_> = (patch.near..local.members.len()).collect();
        near.sort_by_key(|&member| station(member));
        let runs = near.chunk_by(|&a, &b| station(a) == station(b)).map(<[usize]>::to_vec);
        let (mut stations, others): (Vec<_>, Vec<_>) =
            runs.partition(|run| run[run.len() - 1] >= patch.own);
        let mut own = vec![Own::default(); patch.own_span().len()];
        for (index, members) in stations.iter().enumerate() {
            for &member in members.iter().filter(|&&member| member >= patch.own) {
                let mut closeness: Vec<_> =
                    local.closeness(patch.near, &local.positions[member]).collect();
                members.iter().for_each(|fellow| closeness[fellow - patch.near] = 0.0);
                own[member - patch.own] = Own { station: index, closeness, ..Own::default() };
            }
        }
        let own_stations = stations.len();
        stations.extend(others);
        let (deviations, misses) = (vec![0.0; near.len()], vec![[0.0; MAX_SHAPES]; near.len()]);
        Self { local, stations, own_stations, deviations, misses, own }
    }

    /// Records how a shape fares, and gives its weights α. The plain shape must come first.
    fn solve(
        &mut self,
        shape: usize,
        Scratch { factor, inverse }: &mut Scratch,
    ) -> Result<Vec<Strip>> {
        let (patch, system) = (self.local.patch, self.local.system(shape));
        let first = system.row(patch.near, 0) / EIGHT;
        system.factor(factor)?;
        inverse.replace(factor, first)?;
        let weights = system.weights(factor);
        let hold_out = |members| Holdout::new(&system, members, &weights, inverse);
        let holdouts: Vec<_> = self.stations.iter().map(|members| hold_out(members)).collect();
        let downdate = Downdate::new(&system, &holdouts[..self.own_stations], inverse, first);
        let mut blind = Vec::new();
        for holdout in &holdouts {
            for (index, member) in holdout.members.iter().enumerate() {
                let (near, (length, deviation)) =
                    (member - patch.near, holdout.miss(&system, index));
                if shape == 0 {
                    self.deviations[near] = deviation;
                }
                let scale = self.deviations[near].recip();
                let standardised = |length: f64| (length * scale).min(1e30);
                let misfit = |length: f64| standardised(length).powi(2).min(MAX_MISFIT);
                self.misses[near][shape] = standardised(length) as f32;
                downdate.misses(&system, holdout, index, &mut blind);
                for own in &mut self.own {
                    own.sums[shape] += own.closeness[near] * standardised(blind[own.station]);
                    if shape == 0 {
                        let added = misfit(length) - misfit(blind[own.station]);
                        own.left_out.leakage[0] += own.closeness[near] * added;
                        own.left_out.leakage[1] += sharpened(own.closeness[near]) * added;
                    }
                }
                let Some(own) = member.checked_sub(patch.own).map(|own| &mut self.own[own]) else {
                    continue;
                };
                let prediction = holdout.prediction(&system, index);
                own.means[shape] = prediction.mean;
                if shape == 0 {
                    let alone = || hold_out(std::slice::from_ref(member)).prediction(&system, 0);
                    own.left_out.alone =
                        if holdout.members.len() > 1 { alone() } else { prediction };
                    own.left_out.with_station = prediction;
                }
            }
        }
        Ok(weights)
    }
}
