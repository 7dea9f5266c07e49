//! The automatic estimator: the best rotation, and then the flow along one field whose spectrum the
//! data choose.
//!
//! A change δV in the field moves the end of a path by about `exp(∇V / 2) δV`, with both taken at the
//! middle of the path. So each pair is a noisy sight of V there. A round finds those sights for the
//! current flow, then the [spectrum](super::spectrum) that suits them, and then the posterior mean of V.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use super::basis::{KernelBasis, Sites, solve_ridge};
use super::pairs::Hyperpairs;
use super::rotation::Procrustes;
use super::spectrum::{SAMPLE, SpectrumSearch};
use crate::error::Result;
use crate::fit::{ModelKind, Options, Report, Stop, Value, Warning};
use crate::hypersphere::directions::{log, tabulate, transport};
use crate::hypersphere::field::{components, embedding};
use crate::hypersphere::limits::MAX_HYPERSPHERE_DEGREE;
use crate::hypersphere::motion::KernelFlow;
use crate::hypersphere::warp::{Hyperwarp, RayMap};
use crate::hypersphere::zonal::harmonics;
use crate::memory;
use crate::parallel::Team;

/// Fits that settle take under ten rounds.
const ROUNDS: usize = 20;

/// The fit has settled when a round moves the images by the first share of the fit's own variance; or, for
/// pairs with no noise, by the second share of the rotation's misfit.
const SETTLED: f64 = 0.02;
const CLOSE: f64 = 1e-9;

/// The mean squared error of a map that knows nothing. An estimate above it only shows that the linear
/// model has failed.
const UNRELATED: f64 = 2.0;

/// It gives up after so many rounds in a row that do not lower the error.
const PATIENCE: usize = 3;

/// The spectrum ends at the degree where there are this many harmonics for each pair of the sample. More
/// could not be told from noise.
const HARMONICS_PER_PAIR: f64 = 4.0;

/// A part of the prior is left out of the basis if its variance, times the pairs, is below this share of
/// the noise's.
const UNSEEN: f64 = 0.05;

/// A field is shrunk to this bound, which is about 200 steps. One that passes it is far past a fold.
const STEEPEST: f64 = 64.0;

/// Fewer pairs than this say little about their own error.
const FEW_PAIRS: usize = 10;

/// Fits a warp with nothing to set. Rows that repeat another count once.
pub fn auto(given: &Hyperpairs, options: &Options) -> Result<Hyperwarp> {
    let (team, pairs) = (&options.execution.team(), &given.distinct_and_shuffled()?);
    let base = Procrustes::new(pairs, options, team)?;
    let starts = base.images(pairs, team)?;
    let mut search = SpectrumSearch::new(highest_degree(pairs, options));
    let mut sight = Sight::new(pairs, &starts, None, team)?;
    let (at_rest, mut best, mut rounds) = (sight.misfit, None::<(Estimate, usize)>, 0);
    let most = options.stopping(ROUNDS, 0.0).max_iterations.max(1);
    let stop = loop {
        let mut estimate = Estimate::new(&sight.sites, &mut search, team)?;
        let next = Sight::new(pairs, &starts, Some(&estimate.flow), team)?;
        // What the flow misses beyond the linear model's promise is missed on new pairs too.
        estimate.error = UNRELATED.min(estimate.error + (next.misfit - estimate.promised).max(0.0));
        let moved = pairs.mean_square(&next.ends, &sight.ends);
        let least = best.as_ref().map_or(f64::INFINITY, |(best, _)| best.error);
        let has_settled = moved <= SETTLED * estimate.error * estimate.leverage + CLOSE * at_rest
            && estimate.error < 2.0 * least;
        (sight, rounds) = (next, rounds + 1);
        team.report(0.95 * (1.0 - 0.6f64.powi(rounds as i32)))?;
        if has_settled || estimate.error < least {
            best = Some((estimate, rounds));
        }
        if has_settled {
            break Stop::Converged;
        } else if best.as_ref().is_some_and(|(_, round)| rounds >= round + PATIENCE) {
            break Stop::Stalled;
        } else if rounds == most {
            break Stop::IterationLimit;
        }
    };

    let (Estimate { flow, error, leverage, .. }, _) = best.expect("there was a round");
    let numbers = (pairs.count() * (pairs.dimension() - 1)) as f64;
    let mut report = Report::new(ModelKind::Auto, stop, rounds);
    report.values.extend([
        (Value::Degree, (flow.field.kernels.spectrum.len() - 1) as f64),
        (Value::DegreesOfFreedom, leverage * numbers),
        (Value::ValidationError, error),
    ]);
    report.warn_if(stop == Stop::Stalled, Warning::NotConverged);
    report.warn_if(pairs.count() < FEW_PAIRS, Warning::FewPairs);
    base.conclude(base.then([RayMap::Flow(Arc::new(flow))]), report, given, team)
}

fn highest_degree(pairs: &Hyperpairs, options: &Options) -> usize {
    let most = options.max_degree.unwrap_or(usize::MAX).min(MAX_HYPERSPHERE_DEGREE as usize);
    let mut room = HARMONICS_PER_PAIR * pairs.count().min(SAMPLE) as f64;
    let fills_the_room = |&k: &usize| {
        room -= harmonics(k, pairs.dimension());
        room < 0.0
    };
    (0..most).find(fills_the_room).unwrap_or(most)
}

/// What the pairs show of the field, given a flow.
struct Sight {
    sites: Sites,
    /// The images of the predictors.
    ends: DMatrix<f64>,
    /// The weighted mean of the squared angles from those to the responses.
    misfit: f64,
}

impl Sight {
    fn new(
        pairs: &Hyperpairs,
        starts: &DMatrix<f64>,
        flow: Option<&KernelFlow>,
        team: &Team,
    ) -> Result<Self> {
        let (dimension, count) = starts.shape();
        let width = components(dimension);
        // A pair's column has its site, its end, its vector, its gain and its squared residual.
        let column = |i: usize| {
            let onward =
                |point: &DVector<f64>| flow.map_or(point.clone(), |flow| flow.halfway(point));
            let site = onward(&starts.column(i).into());
            let end = onward(&site);
            let residual = transport(log(&end, &pairs.y.column(i).into()), &end, &site);
            let square = residual.norm_squared();
            let (vector, gain) = match flow {
                Some(flow) => corrected_value(flow, &site, residual),
                None => (residual, 1.0),
            };
            let vector = embedding(&site).tr_mul(&vector);
            DVector::from(
                [site.as_slice(), end.as_slice(), vector.as_slice(), &[gain, square]].concat(),
            )
        };
        let (cost, gains) = (1000.0 + flow.map_or(0.0, KernelFlow::cost), 2 * dimension + width);
        let table = &tabulate((gains + 2, count), cost, &column, &team.part(0.0, 0.0))?;
        memory::expect(size_of_val(table.as_slice()))?;
        let [points, ends, vectors] =
            [(0, dimension), (dimension, dimension), (2 * dimension, width)]
                .map(|(first, rows)| table.rows(first, rows).into());
        let weighted = |row: usize| (0..count).map(move |i| pairs.weights[i] * table[(row, i)]);
        let sites = Sites { points, vectors, weights: memory::collect(weighted(gains))? };
        Ok(Self { sites, ends, misfit: weighted(gains + 1).sum::<f64>() / count as f64 })
    }
}

/// The value at a site that would remove a residual, and the mean square of the factor by which the flow
/// magnifies a change in it.
fn corrected_value(
    flow: &KernelFlow,
    site: &DVector<f64>,
    residual: DVector<f64>,
) -> (DVector<f64>, f64) {
    /// `exp(-∇V / 2)` is taken in so many of Euler's steps.
    const STEPS: usize = 16;
    /// Beyond this logarithm of a gain, the linear model means nothing.
    const MOST_GAIN: f64 = 10.0;

    let (value, derivative) = flow.field.linearize(site);
    let change = (0..STEPS).fold(residual, |r, _| &derivative * &r * (-0.5 / STEPS as f64) + r);
    let log_gain = derivative.trace() / (site.len() - 1) as f64;
    (value + change, log_gain.clamp(-MOST_GAIN, MOST_GAIN).exp())
}

/// The posterior mean of the field.
struct Estimate {
    flow: KernelFlow,
    /// The linear model's mean squared residual, and its error by generalised cross-validation.
    promised: f64,
    error: f64,
    /// The mean leverage of a pair.
    leverage: f64,
}

impl Estimate {
    fn new(sites: &Sites, search: &mut SpectrumSearch, team: &Team) -> Result<Self> {
        let (spectrum, (dimension, count)) = (search.climb(sites, team)?, sites.points.shape());
        let candidates = sites.points.columns(0, count.min(SAMPLE)).into();
        let basis = KernelBasis::new(&spectrum, &candidates, UNSEEN / count as f64, team)?;
        let [gram, right] = basis.normal_equations(sites, team)?;
        let (coefficients, factor) = solve_ridge(gram, 1.0, &right, team)?;

        let mut field = basis.field(&coefficients);
        let square = |i: usize| {
            let point = sites.points.column(i).into();
            let residual = field.value(&point) - embedding(&point) * sites.vectors.column(i);
            DVector::from_element(1, sites.weights[i] * residual.norm_squared())
        };
        let promised =
            tabulate((1, count), basis.kernels.cost(), &square, &team.part(0.0, 0.0))?.mean();
        // The rotation has taken half the dimension from each component, even if the field takes none.
        let [variances] = factor.inverse_diagonals(team)?;
        let freedom = variances.iter().map(|variance| 1.0 - variance).sum::<f64>();
        let leverage = (freedom.max(dimension as f64 / 2.0) / count as f64).min(1.0);
        let error = promised / (1.0 - leverage).max(f64::EPSILON.sqrt()).powi(2);

        let bound = field.bound(team)?;
        field.vectors *= (STEEPEST / bound).min(1.0);
        Ok(Self { flow: KernelFlow::new(field, bound.min(STEEPEST)), promised, error, leverage })
    }
}
