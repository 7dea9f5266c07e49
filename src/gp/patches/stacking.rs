//! Solving a patch in each of its shapes, and weighing the answers.
//!
//! At a query, a shape counts for more the smaller its leave-one-out residuals nearby: a local form of
//! Wolpert's stacking (1992).

use nalgebra::Vector2;

use super::anisotropy::MAX_SHAPES;
use super::neighbourhood::Neighbourhood;
use super::patch::sharpened;
use crate::error::Result;
use crate::gp::leave_out::{Prediction, Trial};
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
    /// α, shape by shape. A short list of lists would settle between the solver's aligned buffers, and
    /// keep the allocator from using them again.
    pub weights: Vec<[f64; 2]>,
    /// For each shape and near member, the length of its residual over the plain standard deviation.
    /// It is empty if there is one shape.
    misses: Vec<f32>,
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
        let mut weights = Vec::with_capacity(self.shapes.len() * self.members.len());
        for shape in 0..self.shapes.len() {
            weights.extend(trial.solve(shape, scratch)?);
        }
        let CrossValidation { mut misses, own, sums, leakage, deviations, .. } = trial;
        let plain = misses[..deviations.len()].iter().map(|&miss| f64::from(miss));
        let baseline = BASELINE * quantile(&mut Vec::from_iter(plain), 0.5) + 1e-30;
        let finish = |(index, Own { mut left_out, means, .. })| {
            let (group, lane): (usize, usize) = (index / EIGHT, index % EIGHT);
            let shares = self.weigh(sums[group].map(|sum| sum.0[lane] + baseline));
            left_out.with_station.mean =
                means.iter().zip(shares).map(|(mean, share)| mean * share).sum();
            LeftOut { leakage: leakage[group].map(|sum| sum.0[lane]), ..left_out }
        };
        if self.shapes.len() == 1 {
            misses = Vec::new();
        }
        Ok((
            Solution { weights, misses, baseline },
            own.into_iter().enumerate().map(finish).collect(),
        ))
    }

    /// The weight of each shape at each of some positions.
    pub fn shares(
        &self,
        solution: &Solution,
        positions: impl Iterator<Item = Position>,
    ) -> Vec<[f64; MAX_SHAPES]> {
        let (near, mut shares) = (&self.positions[self.patch.near..], Vec::new());
        for positions in Vec::from_iter(positions).chunks(EIGHT) {
            let (mut sums, crowd) =
                ([Strip([solution.baseline; EIGHT]); MAX_SHAPES], side_by_side(positions));
            for (member, position) in near.iter().enumerate().take(solution.misses.len()) {
                let closeness = self.closeness_to(&crowd, position);
                for (sum, &miss) in
                    sums.iter_mut().zip(solution.misses[member..].iter().step_by(near.len()))
                {
                    sum.add_scaled(miss.into(), &closeness);
                }
            }
            shares.extend(
                (0..positions.len())
                    .map(|lane| self.weigh(std::array::from_fn(|shape| sums[shape].0[lane]))),
            );
        }
        shares
    }

    /// The closeness of eight positions to one.
    fn closeness_to(&self, crowd: &[Strip; 5], position: &Position) -> Strip {
        let mut squares = Strip::default();
        for (coordinates, own) in crowd.iter().zip(position) {
            let gaps = Strip::from_fn(|lane| coordinates.0[lane] - own);
            squares.add_product(&gaps, &gaps);
        }
        Strip::from_fn(|lane| self.patch.closeness(squares.0[lane]))
    }

    /// The weights of the shapes, from their local sums of misses.
    fn weigh(&self, mut sums: [f64; MAX_SHAPES]) -> [f64; MAX_SHAPES] {
        let (used, unused) = sums.split_at_mut(self.shapes.len());
        let least = used.iter().copied().fold(f64::INFINITY, f64::min);
        used.iter_mut().for_each(|sum| *sum = (least / *sum).powi(SHARPNESS));
        let total: f64 = used.iter().sum();
        used.iter_mut().for_each(|weight| *weight /= total);
        unused.fill(0.0);
        sums
    }
}

fn side_by_side(positions: &[Position]) -> [Strip; 5] {
    std::array::from_fn(|k| {
        Strip::from_fn(|lane| positions.get(lane).map_or(0.0, |position| position[k]))
    })
}

/// The shapes of a patch on trial: each station of its near members is left out in turn.
///
/// Each of the leaf's own data is also treated as a query at its place would be without its station.
/// Those stand side by side, in groups.
struct CrossValidation<'a> {
    local: &'a Neighbourhood<'a>,
    /// The near members, station by station.
    near: Vec<usize>,
    /// For each near member, the plain root mean square of its residual.
    deviations: Vec<f64>,
    misses: Vec<f32>,
    own: Vec<Own>,
    /// For each group and near member. It is 0 between the members of one station.
    closeness: Vec<Strip>,
    /// For each group: the local sum of each shape's misses, and the [leakage](LeftOut::leakage).
    sums: Vec<[Strip; MAX_SHAPES]>,
    leakage: Vec<[Strip; 2]>,
}

#[derive(Clone, Default)]
struct Own {
    /// The place of its station among those of the near members.
    station: usize,
    means: [Vector2<f64>; MAX_SHAPES],
    left_out: LeftOut,
}

impl<'a> CrossValidation<'a> {
    fn new(local: &'a Neighbourhood) -> Self {
        let (patch, station) = (local.patch, |member: usize| local.members[member].station);
        let mut near = Vec::from_iter(patch.near..local.members.len());
        near.sort_unstable_by_key(|&member| (station(member), member));
        let (count, crowds) = (near.len(), local.positions[patch.own..].chunks(EIGHT));
        let (groups, mut closeness) = (crowds.len(), Vec::with_capacity(crowds.len() * count));
        for crowd in crowds.map(side_by_side) {
            closeness.extend(
                local.positions[patch.near..].iter().map(|other| local.closeness_to(&crowd, other)),
            );
        }
        let mut own = vec![Own::default(); patch.own_span().len()];
        for (number, members) in near.chunk_by(|&a, &b| station(a) == station(b)).enumerate() {
            for index in members.iter().filter_map(|member| member.checked_sub(patch.own)) {
                own[index].station = number;
                for fellow in members {
                    closeness[index / EIGHT * count + fellow - patch.near].0[index % EIGHT] = 0.0;
                }
            }
        }
        let (deviations, misses) = (vec![0.0; count], vec![0.0; local.shapes.len() * count]);
        let (sums, leakage) = (vec![Default::default(); groups], vec![Default::default(); groups]);
        Self { local, near, deviations, misses, own, closeness, sums, leakage }
    }

    /// Records how a shape fares, and gives its weights α. The plain shape must come first.
    fn solve(&mut self, shape: usize, scratch: &mut Scratch) -> Result<Vec<[f64; 2]>> {
        let (Neighbourhood { patch, members, .. }, count) = (self.local, self.near.len());
        let system = self.local.system(shape);
        let trial = Trial::new(&system, patch.near, scratch)?;
        let stations = self.near.chunk_by(|&a, &b| members[a].station == members[b].station);
        let mut holdouts = Vec::with_capacity(count);
        holdouts.extend(stations.map(|station| trial.holdout(station)));
        let downdates = Vec::from_iter(self.own.chunks(EIGHT).map(|group| {
            trial.downdate(&Vec::from_iter(group.iter().map(|own| &holdouts[own.station])))
        }));
        for holdout in &holdouts {
            for (index, member) in holdout.members.iter().enumerate() {
                let (near, (length, deviation)) =
                    (member - patch.near, holdout.miss(&system, index));
                if shape == 0 {
                    self.deviations[near] = deviation;
                }
                let scale = self.deviations[near].recip();
                let standardised = |length: f64| (length * scale).min(1e30);
                let misfit = |miss: f64| (miss * miss).min(MAX_MISFIT);
                let miss = standardised(length);
                self.misses[shape * count + near] = miss as f32;
                for (group, downdate) in downdates.iter().enumerate() {
                    let blind = holdout.misses_without(&system, index, downdate);
                    let blind = Strip::from_fn(|lane| standardised(blind.0[lane]));
                    let closeness = &self.closeness[group * count + near];
                    self.sums[group][shape].add_product(closeness, &blind);
                    if shape == 0 {
                        let added = Strip::from_fn(|lane| misfit(miss) - misfit(blind.0[lane]));
                        let [broad, sharp] = &mut self.leakage[group];
                        broad.add_product(closeness, &added);
                        sharp.add_product(
                            &Strip::from_fn(|lane| sharpened(closeness.0[lane])),
                            &added,
                        );
                    }
                }
                let Some(own) = member.checked_sub(patch.own).map(|own| &mut self.own[own]) else {
                    continue;
                };
                let prediction = holdout.prediction(&system, index);
                own.means[shape] = prediction.mean;
                if shape == 0 {
                    let alone =
                        || trial.holdout(std::slice::from_ref(member)).prediction(&system, 0);
                    own.left_out.alone =
                        if holdout.members.len() > 1 { alone() } else { prediction };
                    own.left_out.with_station = prediction;
                }
            }
        }
        Ok(system.pairs(&trial.weights))
    }
}
