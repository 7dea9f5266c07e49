//! A fixed grid that is carried through a warp as the warp grows, so that the roughness after a further
//! stage, and its derivatives, cost the same however many came before.

use nalgebra::DMatrix;

use super::bending::Span;
use super::roughness::{SquaredStretches, Stretching};
use super::{Jet, Penalty, Warp};
use crate::error::Result;
use crate::harmonics::{Form, Moments, add_gram, modes, project_tensors, project_vectors};
use crate::memory;
use crate::numerics::cholesky::add_scaled;
use crate::parallel::Team;
use crate::sphere::Quadrature;

/// Below this roughness, lengths have changed by less than 3% in root mean square, and the second
/// derivative at an isometry serves as well as the fuller one.
const NEARLY_RIGID: f64 = 0.1;

pub(crate) struct Mesh {
    nodes: Vec<(Jet, f64)>,
    /// Two for each node, or none if the second-order roughness is not wanted.
    spans: Vec<Span>,
}

impl Mesh {
    /// The mesh of the identity, for some penalties.
    pub fn new(latitudes: usize, mut penalties: impl Iterator<Item = Penalty>) -> Result<Self> {
        let grid = Quadrature::new(latitudes);
        let nodes = (0..grid.len()).map(|index| grid.node(index));
        let count = if penalties.any(|p| p == Penalty::SecondOrder) { 2 * grid.len() } else { 0 };
        let spans =
            nodes.clone().flat_map(|(node, weight)| Span::across(node, weight, latitudes as f64));
        Ok(Self {
            nodes: memory::collect(nodes.map(|(frame, weight)| (frame.into(), weight)))?,
            spans: memory::collect_up_to(count, spans.take(count))?,
        })
    }

    /// The mesh after a further warp.
    pub fn then(&self, warp: &Warp, team: &Team) -> Result<Self> {
        let (mut nodes, mut spans) = (memory::copy(&self.nodes)?, memory::copy(&self.spans)?);
        let all = nodes.iter().map(|node| node.0).chain(spans.iter().flat_map(|span| span.ends));
        let mut jets = memory::collect_up_to(nodes.len() + 2 * spans.len(), all)?;
        warp.push_all(&mut jets, &team.part(0.0, 0.0))?;
        let ends = spans.iter_mut().flat_map(|span| &mut span.ends);
        let slots = nodes.iter_mut().map(|node| &mut node.0).chain(ends);
        slots.zip(jets).for_each(|(slot, jet)| *slot = jet);
        Ok(Self { nodes, spans })
    }

    pub fn roughness(&self, penalty: Penalty) -> f64 {
        let Some(stretching) = penalty.stretching() else {
            return self.spans.iter().map(Span::bending).sum();
        };
        let term =
            |(jet, weight): &(Jet, f64)| weight * stretching.density(SquaredStretches::of(jet));
        self.nodes.iter().map(term).sum()
    }

    /// The derivative of the roughness along each basis field.
    pub fn gradient(&self, penalty: Penalty, degree: usize, team: &Team) -> Result<Vec<f64>> {
        if let Some(stretching) = penalty.stretching() {
            let row = |index: usize| {
                let (jet, weight) = &self.nodes[index];
                (jet.point, stretching.stress(jet) * *weight)
            };
            return project_tensors(degree, self.nodes.len(), row, team);
        }
        let count = 2 * self.spans.len();
        let loads = memory::collect((0..count).map(|i| self.spans[i / 2].load(i % 2)))?;
        let mut sums = project_tensors(degree, count, |i| (loads[i].point, loads[i].stress), team)?;
        let forces = project_vectors(degree, count, |i| (loads[i].point, loads[i].force), team)?;
        add_scaled(&mut sums, 1.0, &forces);
        Ok(sums)
    }

    /// Adds a multiple of an estimate of the roughness's second derivative to a lower triangle.
    pub fn add_curvature(
        &self,
        matrix: &mut DMatrix<f64>,
        (penalty, factor): (Penalty, f64),
        degree: usize,
        team: &Team,
    ) -> Result<()> {
        let is_second_order = penalty == Penalty::SecondOrder;
        if is_second_order || factor * self.roughness(penalty) <= factor * NEARLY_RIGID {
            for (j, mode) in modes(degree).enumerate() {
                matrix[(j, j)] += match is_second_order {
                    true => 2.0 * factor * mode.bending_energy(),
                    false => 8.0 * factor * mode.strain_energy(),
                };
            }
            return Ok(());
        }
        let row = |index: usize| {
            let (jet, weight) = &self.nodes[index];
            // Q stiffens as the fourth power of the stretch.
            let stiffness = match penalty.stretching() {
                Some(Stretching::Q) => SquaredStretches::of(jet).major.powi(2).max(1.0),
                _ => 1.0,
            };
            (jet.point, weight * stiffness)
        };
        let moments = Moments::new(degree, self.nodes.len(), row, team)?;
        add_gram(matrix, Form::Strain, 8.0 * factor, &moments, team)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::harmonics::{Field, basis_size};
    use crate::simulate::random_warp;

    #[test]
    fn exact_gradients_agree_with_the_papers_finite_differences() {
        let (degree, team) = (3, Team::serial());
        let warp = random_warp(3, 4, 0.05, 1).unwrap().then(&Warp::twist(0.7).unwrap()).unwrap();
        let penalties = [Penalty::R, Penalty::Q, Penalty::SecondOrder];
        let mesh = Mesh::new(48, penalties.into_iter()).unwrap().then(&warp, &team).unwrap();
        for (penalty, tolerance) in penalties.into_iter().zip([1e-7, 1e-7, 1e-5]) {
            for (index, exact) in
                mesh.gradient(penalty, degree, &team).unwrap().into_iter().enumerate()
            {
                let after = |epsilon: f64| {
                    let mut coefficients = vec![0.0; basis_size(degree)];
                    coefficients[index] = epsilon;
                    let stepped =
                        warp.then(&Warp::field(Field::fold(coefficients)).unwrap()).unwrap();
                    stepped.roughness_on_grid(penalty, 48, &team).unwrap().value
                };
                let difference = (after(1e-5) - after(-1e-5)) / 2e-5;
                assert_relative_eq!(
                    exact,
                    difference,
                    epsilon = tolerance,
                    max_relative = tolerance
                );
            }
        }
    }

    #[test]
    fn a_short_step_bends_as_its_mode_says() {
        for mode in modes(4).filter(|mode| mode.order == 1) {
            let mut coefficients = vec![0.0; basis_size(4)];
            coefficients[mode.index()] = 1e-4;
            let step = Warp::field(Field::fold(coefficients)).unwrap();
            let found = step.roughness_on_grid(Penalty::SecondOrder, 12, &Team::serial()).unwrap();
            let energy = mode.bending_energy();
            assert_relative_eq!(found.value / 1e-8, energy, epsilon = 1e-5, max_relative = 1e-5);
        }
    }
}
