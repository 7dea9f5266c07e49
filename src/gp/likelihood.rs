//! The marginal likelihood of a block of data, with its derivatives.
//!
//! With α = K⁻¹y, and up to a constant,
//!
//! ```text
//! 2 log p = -y·α - log det K,        2 ∂log p = α·∂K α - tr(K⁻¹ ∂K).
//! ```
//!
//! The second derivative is replaced by the average information `(∂K α)·K⁻¹(∂K′ α) / 2` of Gilmour,
//! Thompson and Cullis (1995), which needs only solves. No ∂K is ever stored.

use nalgebra::{DMatrix, DVector, Matrix3};
use pulp::{Simd, WithSimd};

use super::covariance::{Correlations, Geometry};
use super::system::{Process, Superob, System};
use crate::error::Result;
use crate::numerics::newton::Quadratic;
use crate::numerics::packed_cholesky::{self, Factor, Inverse};
use crate::simd;
use crate::simd::octet::{EIGHT, Eight, Octet, Strip};

/// The curves along the multiscale prior: two variances, and then the scales of level and time.
pub(crate) const CURVES: usize = 4;

/// The parameters are logarithms: of each curve at each scale in turn, and then of each set's noise.
pub(crate) fn parameter_count(process: &Process) -> usize {
    CURVES * process.prior.scales().len() + process.noise.len()
}

/// The likelihood, with its derivatives in the `free` parameters. `None` if K has no factor.
pub(crate) fn likelihood(
    process: &Process,
    members: &[Superob],
    free: &[usize],
) -> Result<Option<Quadratic>> {
    let system = System::new(process, members, &Matrix3::identity());
    let Some(factor) = system.try_factor(1.0)? else { return Ok(None) };
    let (weights, inverse) = (system.weights(&factor), factor.inverse(0)?);

    // ∂K α, as panels with a row for each free parameter.
    let mut panels = vec![vec![Strip::default(); factor.order()]; free.len().div_ceil(EIGHT)];
    let mut gradient = DVector::zeros(free.len());
    for group in 0..system.groups.len() {
        let slopes = slopes(&system, group, &weights, &inverse);
        for (index, &parameter) in free.iter().enumerate() {
            let [first, second, trace] = &slopes[parameter];
            for (component, strip) in [first, second][..system.components].iter().enumerate() {
                let panel = group * system.components + component;
                gradient[index] += dot(&[**strip], &weights[panel..]) / 2.0;
                for (slot, &value) in
                    panels[index / EIGHT][EIGHT * panel..].iter_mut().zip(&strip.0)
                {
                    slot.0[index % EIGHT] = value;
                }
            }
            gradient[index] -= trace.0.iter().sum::<f64>() / 2.0;
        }
    }
    let value = -(dot(&system.values(), &weights) + factor.log_determinant()) / 2.0;
    let information = information(&factor, &mut panels, free.len());
    Ok(Some(Quadratic { value, gradient, information }))
}

fn dot(a: &[Strip], b: &[Strip]) -> f64 {
    a.iter().zip(b).flat_map(|(a, b)| a.0.iter().zip(&b.0)).map(|(a, b)| a * b).sum()
}

fn information(factor: &Factor, panels: &mut [Vec<Strip>], count: usize) -> DMatrix<f64> {
    panels.iter_mut().for_each(|panel| factor.whiten(panel));
    let tiles: Vec<Vec<_>> = panels
        .iter()
        .map(|a| panels.iter().map(|b| packed_cholesky::product(a, b)).collect())
        .collect();
    DMatrix::from_fn(count, count, |i, j| tiles[i / EIGHT][j / EIGHT][j % EIGHT].0[i % EIGHT] / 2.0)
}

/// For one parameter and one group: both components of ∂K α, and its share of tr(K⁻¹ ∂K).
type Slope = [Strip; 3];

fn slopes(system: &System, group: usize, weights: &[Strip], inverse: &Inverse) -> Vec<Slope> {
    let (process, width) = (system.process, system.components);
    let tiles = |component| {
        let columns = 0..if component < width { width * (group + 1) } else { 0 };
        columns.flat_map(|columns| inverse.tile(width * group + component, columns)).collect()
    };
    let precision: [Vec<Strip>; 2] = [tiles(0), tiles(1)];
    let mut slopes = vec![Slope::default(); parameter_count(process)];
    simd::dispatch(Slopes { system, group, weights, precision: &precision, slopes: &mut slopes });

    let noise_slopes = &mut slopes[CURVES * process.prior.scales().len()..];
    for (lane, member) in (EIGHT * group..system.members.len()).take(EIGHT).enumerate() {
        let superob = &system.members[member];
        let noise = superob.noise_share * process.noise[superob.set as usize];
        let slope = &mut noise_slopes[superob.set as usize];
        for component in 0..superob.components() {
            slope[component].0[lane] = noise * system.pair(weights, member)[component];
            slope[2].0[lane] += noise * precision[component][system.row(member, component)].0[lane];
        }
    }
    slopes
}

/// The slopes of the multiscale prior's parameters.
struct Slopes<'a> {
    system: &'a System<'a>,
    group: usize,
    weights: &'a [Strip],
    /// The group's rows of K⁻¹, as far as its own columns.
    precision: &'a [Vec<Strip>; 2],
    slopes: &'a mut [Slope],
}

impl WithSimd for Slopes<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (simd, Self { system, group, weights, precision, slopes }) = (Eight(simd), self);
        let (prior, own) = (&system.process.prior, &system.groups[group]);
        let scales = prior.scales().len();
        let varies = prior.scales()[0].ranges.map(f64::is_finite);
        for (member, probe) in system.probes.iter().enumerate() {
            // By symmetry, the trace takes twice what is left of the diagonal, and nothing right.
            let mut inverse = [[simd.all(0.0); 2]; 2];
            if member / EIGHT <= group {
                let times = if member / EIGHT < group { 2.0 } else { 1.0 };
                for (i, row) in inverse.iter_mut().enumerate().take(system.components) {
                    for (j, entry) in row.iter_mut().enumerate().take(system.components) {
                        *entry = simd.load(&precision[i][system.row(member, j)]) * times;
                    }
                }
            }
            let (plain, weight) = (Geometry::new(simd, own, probe), system.pair(weights, member));
            let turned = plain.turned();
            let along =
                [contract(turned.along, weight, inverse), contract(plain.along, weight, inverse)];
            let across =
                [contract(turned.across, weight, inverse), contract(plain.across, weight, inverse)];

            let mut correlations = Correlations::new(simd, prior, own, probe);
            for (scale, term) in prior.terms().iter().enumerate() {
                let Some(e) = correlations.next(term) else { break };
                let mut parts = along;
                for part in 0..2 {
                    for k in 0..3 {
                        parts[part][k] =
                            across[part][k].neg_mul_add(simd.all(term.curvature), along[part][k]);
                    }
                    add(&mut slopes[part * scales + scale], e * term.variances[part], parts[part]);
                }
                if varies == [false; 2] {
                    continue;
                }
                let [mut both, divergent] = parts;
                for (both, divergent) in both.iter_mut().zip(divergent) {
                    *both =
                        both.mul_add(simd.all(term.variances[0]), divergent * term.variances[1]);
                }
                for coordinate in (0..2).filter(|&coordinate| varies[coordinate]) {
                    let z = correlations.lag(term, coordinate);
                    add(
                        &mut slopes[(2 + coordinate) * scales + scale],
                        e * z * z / (z + 1.0),
                        both,
                    );
                }
            }
        }
    }
}

/// A block times a member's two weights, and its inner product with a block of K⁻¹.
#[inline(always)]
fn contract<S: Simd>(
    [[a, b], [c, d]]: [[Octet<S>; 2]; 2],
    [first, second]: [f64; 2],
    [[p, q], [r, s]]: [[Octet<S>; 2]; 2],
) -> [Octet<S>; 3] {
    let first = a.constant(first);
    let trace = a.mul_add(p, b.mul_add(q, c.mul_add(r, d * s)));
    [a.mul_add(first, b * second), c.mul_add(first, d * second), trace]
}

#[inline(always)]
fn add<S: Simd>(slope: &mut Slope, factor: Octet<S>, terms: [Octet<S>; 3]) {
    for (strip, term) in slope.iter_mut().zip(terms) {
        strip.0 = term.mul_add(factor, factor.simd.load(strip)).raw;
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{Matrix2, Vector2};

    use super::*;
    use crate::gp::covariance::{Multiscale, Probe, Scale};
    use crate::simulate::Random;

    #[test]
    fn the_gradient_matches_central_differences() {
        let mut random = Random::new(1);
        for (radials, with_coordinates) in [(0, false), (7, true), (21, false)] {
            let superob = |index: u32| {
                let point = random.point();
                let axis = point.tangent(*random.point()).normalize();
                Superob {
                    probe: Probe {
                        point: *point,
                        axis,
                        coordinates: [random.normal(), random.normal()],
                    },
                    values: Vector2::new(random.normal(), random.normal()),
                    known_error: Matrix2::identity() * 0.05,
                    noise_share: random.uniform(),
                    set: index % 2,
                    station: index,
                    is_radial: index < radials,
                }
            };
            let members: Vec<_> = (0..21).map(superob).collect();
            let at = |moved: usize, by: f64| {
                let value =
                    |k: usize| (0.1 * k as f64 - 1.0 + if k == moved { by } else { 0.0 }).exp();
                let scale = |k| if with_coordinates { value(k) } else { f64::INFINITY };
                let scale = |j: usize| Scale {
                    length: 1.5 / (1 << j) as f64,
                    variances: [value(j), value(3 + j)],
                    ranges: [scale(6 + j), scale(9 + j)],
                };
                let prior = Multiscale::new((0..3).map(scale).collect(), 0.1);
                let process = Process { prior, noise: vec![value(12), value(13)] };
                likelihood(&process, &members, &Vec::from_iter(0..14)).unwrap().unwrap()
            };
            for (k, slope) in at(0, 0.0).gradient.iter().enumerate() {
                let difference = (at(k, 1e-4).value - at(k, -1e-4).value) / 2e-4;
                assert!((slope - difference).abs() < 1e-6, "{k}: {slope} against {difference}");
            }
        }
    }
}
