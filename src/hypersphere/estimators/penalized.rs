//! The paper's estimator, which minimises `mean(|y - γ(x)|²) / 2 + λ R(γ)` by composing short flows.
//!
//! R is summed over a fixed lattice of frames that is carried through the warp as it grows. Each flow
//! follows the exact gradient of the loss, made conjugate to the last (Polak and Ribière). Gauss-Newton's
//! curvature for each Cartesian component is the preconditioner, and the kernel's spectrum is chosen so
//! that the roughness adds about a multiple of the identity to it.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use super::basis::{KernelBasis, Sites, solve_ridge};
use super::pairs::Hyperpairs;
use super::rotation::Procrustes;
use crate::error::{Result, ensure, fail};
use crate::fit::{ModelKind, Options, Report, Stop, Value};
use crate::hypersphere::directions::{area, frame, tabulate};
use crate::hypersphere::field::{KernelField, components, embedding};
use crate::hypersphere::lattice::Lattice;
use crate::hypersphere::limits::{
    MAX_HYPERSPHERE_DEGREE, MAX_HYPERSPHERE_KERNELS, MAX_HYPERSPHERE_WORK,
};
use crate::hypersphere::motion::KernelFlow;
use crate::hypersphere::roughness::{stress, stretch_density};
use crate::hypersphere::warp::{Hyperwarp, RayMap};
use crate::hypersphere::zonal::harmonics;
use crate::limits::{check_degree_up_to, check_lambda};
use crate::memory;
use crate::numerics::stopping::Stopping;
use crate::parallel::Team;
use crate::warp::Stretching;

/// The lattice has at least so many nodes, and so many strains for each coefficient of a field. With
/// fewer, the solver could hide distortion between the nodes.
const FEWEST_NODES: usize = 1024;
const STRAINS_PER_COEFFICIENT: usize = 8;

/// The largest [bound](KernelField::bound) of one flow's field. A longer one is outside the solver's model.
const LONGEST: f64 = 4.0;

/// The ridge that is added to the preconditioner starts at this, and is never below the second.
const FIRST_DAMPING: f64 = 1e-4;
const LEAST_DAMPING: f64 = 1e-10;

/// Fits the paper's estimator with a weight λ on the roughness, R or Q. Each field is the tangent part of
/// a polynomial of the given degree.
pub fn penalized(
    pairs: &Hyperpairs,
    lambda: f64,
    degree: u32,
    options: &Options,
) -> Result<Hyperwarp> {
    let (lambda, degree) =
        (check_lambda(lambda)?, check_degree_up_to(degree, MAX_HYPERSPHERE_DEGREE)?);
    let Some(stretching) = options.penalty.stretching().filter(|_| options.second_order.is_empty())
    else {
        fail!(
            Unavailable,
            "on a hypersphere, a fit's penalty is R or Q, with no second-order part"
        );
    };
    ensure!(
        options.start.is_none(),
        Unavailable,
        "on a hypersphere, a fit starts from the best rotation"
    );
    let team = &options.execution.team();
    let base = Procrustes::new(pairs, options, team)?;
    let images = base.images(pairs, team)?;
    let basis = basis_for(pairs, &base.matrix, degree, team)?;
    let descent = Descent { pairs, lambda, stretching, basis, team: &team.part(0.0, 0.95) };
    let (flows, loss, stop) = descent.run(descent.start(images)?, options.stopping(100, 1e-5))?;

    let mut report = Report::new(ModelKind::Penalized, stop, flows.len());
    report.values.extend([
        (Value::Objective, 1.0 - loss),
        (Value::Lambda, lambda),
        (Value::Degree, degree as f64),
        (Value::Penalty, f64::from(options.penalty as u8)),
    ]);
    base.conclude(base.then(flows), report, pairs, team)
}

/// The polynomials of a degree. If they are too many, the kernels are about a sample of the predictors'
/// images, and then about points of a lattice.
fn basis_for(
    pairs: &Hyperpairs,
    base: &DMatrix<f64>,
    degree: usize,
    team: &Team,
) -> Result<KernelBasis> {
    let (dimension, most) = (pairs.dimension(), MAX_HYPERSPHERE_KERNELS);
    let counts = (0..=degree).map(|k| harmonics(k, dimension));
    // The mean square strain of a field of each degree is about this many times its own mean square.
    let strain = |k: usize| (1 + k * (k + dimension - 1)) as f64;
    let spectrum = Vec::from_iter(counts.clone().enumerate().map(|(k, count)| count / strain(k)));
    let (of_pairs, total) = match counts.sum::<f64>().round() {
        polynomials if polynomials <= most as f64 => (0, 2 * polynomials as usize),
        _ => (pairs.count().min(most), most),
    };
    let lattice = Lattice::new(total - of_pairs, dimension, 1);
    let candidate = |j: usize| match j.checked_sub(of_pairs) {
        Some(node) => lattice.point(node),
        None => (base * pairs.x.column(j * pairs.count() / of_pairs)).normalize(),
    };
    let candidates = tabulate((dimension, total), 500.0, &candidate, &team.part(0.0, 0.0))?;
    KernelBasis::new(&spectrum, &candidates, 0.0, team)
}

struct Descent<'a> {
    pairs: &'a Hyperpairs,
    lambda: f64,
    stretching: Stretching,
    basis: KernelBasis,
    team: &'a Team<'a>,
}

/// The predictors and the lattice after the warp so far.
struct Carried {
    images: DMatrix<f64>,
    /// Each column is the jet of one node, and then its density of roughness.
    nodes: DMatrix<f64>,
    loss: f64,
}

impl Carried {
    fn jet(&self, node: usize) -> DMatrix<f64> {
        let dimension = self.images.nrows();
        DMatrix::from_iterator(
            dimension,
            dimension,
            self.nodes.column(node).iter().copied().take(dimension * dimension),
        )
    }
}

impl Descent<'_> {
    /// The flows, the loss after them, and why they end.
    fn run(&self, mut state: Carried, stopping: Stopping) -> Result<(Vec<RayMap>, f64, Stop)> {
        let (mut flows, mut damping) = (Vec::new(), FIRST_DAMPING);
        let mut room = MAX_HYPERSPHERE_WORK - self.pairs.dimension();
        let mut last: Option<[DMatrix<f64>; 3]> = None;
        let stop = 'descent: loop {
            self.team.report(1.0 - 0.85f64.powi(flows.len() as i32))?;
            let [downhill, scaled] = self.slopes(&state, damping)?;
            let conjugate = last.map(|[old_downhill, old_scaled, old_direction]| {
                let share =
                    (&downhill - &old_downhill).dot(&scaled) / old_downhill.dot(&old_scaled);
                old_direction * share.max(0.0) + &scaled
            });
            let direction = conjugate.filter(|d| d.dot(&downhill) > 0.0).unwrap_or(scaled.clone());
            let (field, slope) = (self.basis.field(&direction), direction.dot(&downhill));
            let best = slope / self.curvature(&state, &field)?;
            if !best.is_finite() || stopping.is_negligible(best * slope / 2.0, state.loss) {
                break Stop::Converged;
            } else if flows.len() >= stopping.max_iterations {
                break Stop::IterationLimit;
            }
            let bound = field.bound(self.team)?;
            let mut length = best.min(LONGEST / bound);
            let (flow, next) = loop {
                let step = KernelField {
                    kernels: field.kernels.clone(),
                    vectors: &field.vectors * length,
                };
                let flow = RayMap::Flow(Arc::new(KernelFlow::new(step, bound * length)));
                let next = self.after(&state, &flow)?;
                if next.loss < state.loss {
                    break (flow, next);
                }
                length /= 2.0;
                if stopping.is_negligible(length * slope, state.loss) {
                    break 'descent Stop::Stalled;
                }
            };
            let Some(left) = room.checked_sub(flow.work()) else { break Stop::SizeLimit };
            flows.push(flow);
            // A step that was cut short asks for a smoother direction, and spoils the conjugacy.
            let is_whole = length == best;
            damping = if is_whole { (damping / 4.0).max(LEAST_DAMPING) } else { 4.0 * damping };
            (state, room, last) = (next, left, is_whole.then_some([downhill, scaled, direction]));
        };
        Ok((flows, state.loss, stop))
    }

    fn start(&self, images: DMatrix<f64>) -> Result<Carried> {
        // A node has D (D - 1) / 2 strains, and a kernel has D - 1 coefficients.
        let dimension = self.pairs.dimension();
        let count =
            FEWEST_NODES.max(2 * STRAINS_PER_COEFFICIENT * self.basis.kernels.count() / dimension);
        let lattice = Lattice::new(count, dimension, 0);
        self.carry(images, count, 1000.0, &|node| frame(&lattice.point(node)))
    }

    fn after(&self, state: &Carried, map: &RayMap) -> Result<Carried> {
        let warp = Hyperwarp::new(self.pairs.dimension(), vec![map.clone()]);
        let images = warp.images(&state.images, &self.team.part(0.0, 0.0))?;
        let cost = self.pairs.dimension() as f64 * map.cost();
        self.carry(images, state.nodes.ncols(), cost, &|node| map.push(state.jet(node)))
    }

    fn carry(
        &self,
        images: DMatrix<f64>,
        count: usize,
        cost: f64,
        jet: &(dyn Fn(usize) -> DMatrix<f64> + Sync),
    ) -> Result<Carried> {
        let (size, stretching) = (images.nrows().pow(2), self.stretching);
        let column = |node: usize| {
            let jet = jet(node);
            DVector::from([jet.as_slice(), &[stretch_density(stretching, &jet)]].concat())
        };
        let nodes = tabulate((size + 1, count), cost, &column, &self.team.part(0.0, 0.0))?;
        let loss =
            self.pairs.squared_error(&images) / 2.0 + self.stiffness() * nodes.row(size).mean();
        Ok(Carried { images, nodes, loss })
    }

    /// What the mean density of roughness is multiplied by.
    fn stiffness(&self) -> f64 {
        self.lambda * area(self.pairs.dimension())
    }

    /// Minus the gradient of the loss in the basis, as it is and after the preconditioner.
    fn slopes(&self, state: &Carried, damping: f64) -> Result<[DMatrix<f64>; 2]> {
        let Self { pairs, stretching, ref basis, team, .. } = *self;
        let (kernels, count, nodes) = (&basis.kernels, pairs.count() as f64, state.nodes.ncols());
        let residual = |i: usize| {
            let image = state.images.column(i).into_owned();
            embedding(&image).tr_mul(&(pairs.y.column(i) - &image))
        };
        let width = components(pairs.dimension());
        let vectors = tabulate((width, pairs.count()), 200.0, &residual, &team.part(0.0, 0.0))?;
        memory::expect(size_of_val(state.images.as_slice()))?;
        let sites =
            Sites { points: state.images.clone(), vectors, weights: memory::copy(&pairs.weights)? };
        let [gram, pull] = basis.normal_equations(&sites, team)?;

        let parts =
            team.partial(nodes, pairs.dimension() as f64 * kernels.cost(), |range, _| {
                let mut sum = DMatrix::zeros(kernels.count(), width);
                for jet in range.map(|node| state.jet(node)) {
                    kernels.add_strain_slopes(
                        &mut sum,
                        &jet.column(0).into(),
                        &stress(stretching, &jet),
                    );
                }
                Ok(sum)
            })?;
        let roughening = &basis.whitening * parts.into_iter().sum::<DMatrix<f64>>();
        let downhill = pull / count - roughening * (self.stiffness() / nodes as f64);
        let (scaled, _) =
            solve_ridge(gram / count, 8.0 * self.stiffness() + damping, &downhill, team)?;
        Ok([downhill, scaled])
    }

    /// Gauss-Newton's second derivative of the loss along a field.
    fn curvature(&self, state: &Carried, field: &KernelField) -> Result<f64> {
        let (weights, cost, team) = (&self.pairs.weights, field.kernels.cost(), self.team);
        let mean = |count: usize, cost: f64, term: &(dyn Fn(usize) -> f64 + Sync)| -> Result<f64> {
            let parts = team.partial(count, cost, |range, _| Ok(range.map(term).sum::<f64>()))?;
            Ok(parts.iter().sum::<f64>() / count as f64)
        };
        let motion =
            |i: usize| weights[i] * field.value(&state.images.column(i).into()).norm_squared();
        let strain = |node: usize| {
            let (_, derivative) = field.linearize(&state.jet(node).column(0).into());
            derivative.symmetric_part().norm_squared()
        };
        let strain = mean(state.nodes.ncols(), self.pairs.dimension() as f64 * cost, &strain)?;
        Ok(mean(weights.len(), cost, &motion)? + 8.0 * self.stiffness() * strain)
    }
}
