//! Fitting the local linear smoother, which is the choice of its bandwidth.

use super::smoother::{Kernel, Smoother, check_bandwidth, variance_of_places};
use crate::error::{Error, Result, ensure};
use crate::fit::model::Mapping;
use crate::fit::{Data, Model, ModelKind, Options, Predictor, Report, Stop, Value, Warning};
use crate::limits::MAX_SMOOTHER_PAIRS;
use crate::parallel::Team;

/// Each prediction reads every pair. So that a fit stays linear in their number, its training and
/// leave-one-out errors are taken on at most this many, evenly spread through the rows.
const MAX_QUERIES: usize = 2000;

/// Enough to place the best bandwidth within a factor of 3, since all are tried on the same ones.
const SCAN_QUERIES: usize = 400;

/// Fits the smoother with a given k, or with the k that has the least leave-one-out error.
pub fn local_linear(data: &Data, bandwidth: Option<f64>, options: &Options) -> Result<Model> {
    let (team, count) = (options.execution.team(), data.used());
    options.refuse_resistance("the local linear smoother")?;
    bandwidth.map(check_bandwidth).transpose()?;
    ensure!(
        count <= MAX_SMOOTHER_PAIRS,
        LimitExceeded,
        "{count} pairs are too many for the local linear smoother; the limit is {MAX_SMOOTHER_PAIRS}"
    );
    team.report(0.0)?;
    let mut smoother = Smoother::new(data, bandwidth.unwrap_or(0.0))?;
    let mut report = Report::new(ModelKind::LocalLinear, Stop::Converged, 0);
    let variance = variance_of_places(data);
    // Below this, the predictors are one place, to rounding.
    let scattered = variance > 1e-30;
    report.warn_if(!scattered, Warning::NotUnique);
    if bandwidth.is_none() && scattered {
        // A pair that is left out must not be predicted from its own copy.
        let distinct = data.without_copies()?.filter(|distinct| distinct.used() > 1);
        let mut trial = Smoother::new(distinct.as_ref().unwrap_or(data), 0.0)?;
        trial.follows_moves = smoother.follows_moves;
        smoother.bandwidth = search(&trial, variance, &mut report, &team)?;
    }
    report.set(Value::Bandwidth, smoother.bandwidth);
    report.describe(data, errors(&smoother, &[smoother.bandwidth], MAX_QUERIES, false, &team)?[0]);
    report.review(None, data, options, &team)?;
    team.report(1.0)?;
    Ok(Model { map: Mapping::Smoother(smoother), report })
}

/// Scans, by factors of 3, from a kernel that covers all the data to one that covers a single pair.
/// It then halves the gap about the best, and reports that one's error.
///
/// Wide kernels read every pair and are seldom near the best, so the scan asks few queries. The rest
/// asks them all, but its kernels are usually narrow.
fn search(smoother: &Smoother, variance: f64, report: &mut Report, team: &Team) -> Result<f64> {
    /// They leave k within 4% of the best.
    const HALVINGS: i32 = 4;

    let last = (100.0 * smoother.pairs.len() as f64).log(3.0).ceil();
    let bandwidth = |exponent: f64| 0.1 / variance * 3f64.powf(exponent);
    let best_of = |exponents: &[f64], queries: usize, to_beat: (f64, f64)| {
        let bandwidths: Vec<f64> = exponents.iter().copied().map(bandwidth).collect();
        let trials = errors(smoother, &bandwidths, queries, true, team)?.into_iter().zip(exponents);
        let better = |best: (f64, f64), (error, &exponent): (f64, &f64)| {
            if error < best.0 { (error, exponent) } else { best }
        };
        Ok::<_, Error>(trials.fold(to_beat, better))
    };
    let mut scan: Vec<f64> = (0..=last as u32).map(f64::from).collect();
    if smoother.pairs.len() > MAX_QUERIES {
        let (_, rough) = best_of(&scan, SCAN_QUERIES, (f64::INFINITY, 0.0))?;
        scan.retain(|exponent| (exponent - rough).abs() <= 1.0);
    }
    let (mut error, mut exponent) = best_of(&scan, MAX_QUERIES, (f64::INFINITY, 0.0))?;
    report.warn_if(exponent == 0.0 || exponent == last, Warning::GridEdge);
    for halving in 1..=HALVINGS {
        team.report(f64::from(halving + 1) / f64::from(HALVINGS + 3))?;
        let gap = 0.5f64.powi(halving);
        (error, exponent) =
            best_of(&[exponent - gap, exponent + gap], MAX_QUERIES, (error, exponent))?;
    }
    report.validate(error);
    Ok(bandwidth(exponent))
}

/// For each bandwidth, the mean squared error on the pairs themselves, each left out of its own
/// prediction or not.
fn errors(
    smoother: &Smoother,
    bandwidths: &[f64],
    queries: usize,
    leave_out: bool,
    team: &Team,
) -> Result<Vec<f64>> {
    let (pairs, queries) = (&smoother.pairs, queries.min(smoother.pairs.len()));
    let index = |query: usize| query * pairs.len() / queries;
    let terms = team.map(queries, queries as f64 * smoother.cost(), |query, _| {
        let (x, y, weight) = pairs[index(query)];
        let mut kernels: Vec<_> = bandwidths.iter().copied().map(Kernel::new).collect();
        smoother.regress(x, leave_out.then_some(index(query)), &mut kernels);
        Ok(kernels.iter().map(|k| weight * (*y - *k.prediction).norm_squared()).collect::<Vec<_>>())
    })?;
    let total: f64 = (0..queries).map(|query| pairs[index(query)].2).sum();
    Ok((0..bandwidths.len())
        .map(|k| terms.iter().map(|term| term[k]).sum::<f64>() / total)
        .collect())
}
