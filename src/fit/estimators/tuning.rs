//! Choosing λ and the degree of the paper's estimator on held-out data.

use super::penalized::{Smoothing, solve};
use crate::error::{Result, argument, ensure};
use crate::fit::data::check_length;
use crate::fit::model::score::means;
use crate::fit::{Array, Data, Model, Options, Warning};
use crate::harmonics;
use crate::limits::{MAX_TUNING_FITS, check_degree, check_lambda};
use crate::memory;
use crate::parallel::Team;
use crate::simulate::Random;
use crate::sphere::{Point, gather_neighbours};

/// The paper's two degrees.
const DEFAULT_DEGREES: [u32; 2] = [3, 10];

/// How the rows are split. The same rule always gives the same split.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Folds<'a> {
    /// Into folds of nearly equal size, each held out in turn. Each group of `count` neighbours is
    /// dealt out at random, one to a fold, so that every fit sees the whole region. The table then
    /// varies less with the seed, and is closer to that of leaving out one row at a time.
    Random {
        /// The number of folds, from 2 to the number of rows used.
        count: usize,
        /// The seed.
        seed: u64,
    },
    /// Once, at random.
    Holdout {
        /// The fraction that is held out.
        fraction: f64,
        /// The seed.
        seed: u64,
    },
    /// By a label for each row that was given. Rows with one label are held out together, and rows
    /// with a negative label are never held out.
    Assigned(&'a [i32]),
}

/// Scores each pair of a λ and a degree on held-out rows, and refits the best on all the data.
///
/// With no `lambdas`, it tries 1, 2 and 5 times the powers of ten, from 0.001/n to 20/n; with no
/// `degrees`, 3 and 10. Each is tried with each [second-order weight](Options::set_second_order). The model's report holds the whole table.
pub fn tuned(
    data: &Data,
    lambdas: &[f64],
    degrees: &[u32],
    folds: Folds,
    options: &Options,
) -> Result<Model> {
    let default = default_lambdas(data.used());
    let lambdas = if lambdas.is_empty() { &default } else { lambdas };
    let degrees = if degrees.is_empty() { &DEFAULT_DEGREES } else { degrees };
    let team = options.execution.team();
    let (labels, fold_count) = folds.assign(data, &team)?;
    let seconds = &options.second_order;
    let counts = [lambdas.len(), degrees.len(), seconds.len().max(1)];
    let fits = counts.into_iter().fold(fold_count, usize::saturating_mul);
    ensure!(
        fits <= MAX_TUNING_FITS,
        LimitExceeded,
        "{fits} fits are too many; the limit is {MAX_TUNING_FITS}"
    );
    let mut candidates = memory::reserve(fits / fold_count)?;
    for second_order in (0..seconds.len().max(1)).map(|index| seconds.get(index).copied()) {
        for &degree in degrees {
            for &lambda in lambdas {
                let (lambda, degree) = (check_lambda(lambda)?, check_degree(degree)?);
                candidates.push(Smoothing { lambda, second_order, degree });
            }
        }
    }

    team.report(0.0)?;
    let mut scores = memory::filled(HeldOut::default(), fits)?;
    let cost = fits as f64 * 30.0 * harmonics::cost(3) * (1000 + data.used()) as f64;
    team.run_tracked(cost, scores.iter_mut().enumerate(), |(task, score), team| {
        let (smoothing, fold) = (candidates[task / fold_count], Some(task % fold_count));
        let mut pairs = memory::reserve(data.used())?;
        pairs.extend((0..data.used()).filter(|&i| labels[i] != fold));
        let kept = pairs.len();
        pairs.extend((0..data.used()).filter(|&i| labels[i] == fold));
        let (training, held_out) = pairs.split_at(kept);
        let warp = solve(&data.select(training)?, smoothing, options, team)?.path.warp()?;
        let moments = |y: Point, z: Point| [1, 2].map(|power| (*y - *z).norm_squared().powi(power));
        let [mean, mean_square] = means(&warp, &data.select(held_out)?, moments, team)?;
        let weights = || held_out.iter().map(|&i| data.weight(i));
        let (weight, squared_weight) = (weights().sum(), weights().map(|w| w * w).sum());
        *score = HeldOut { weight, squared_weight, mean, mean_square };
        Ok(())
    })?;

    let (errors, standard_errors): (Vec<f64>, Vec<f64>) =
        scores.chunks(fold_count).map(summarize).unzip();
    let best = (0..errors.len()).min_by(|&a, &b| errors[a].total_cmp(&errors[b])).unwrap_or(0);
    let Smoothing { lambda, second_order, degree } = candidates[best];
    let mut model = solve(data, candidates[best], options, &team)?.into_model(options, &team)?;

    let report = &mut model.report;
    // Of two degrees one must win, so the highest is an edge only among three or more.
    let is_highest = degrees.len() > 2 && degrees.iter().all(|&other| other as usize <= degree);
    let is_end =
        is_on_edge(lambda, lambdas) || second_order.is_some_and(|w| is_on_edge(w, seconds));
    report.warn_if(is_highest || is_end, Warning::GridEdge);
    if second_order.is_some() {
        let tried = candidates.iter().flat_map(|candidate| candidate.second_order);
        report.arrays.insert(Array::TuningSecondOrder, tried.collect());
    }
    report.validate(errors[best]);
    report.arrays.extend([
        (Array::TuningLambda, candidates.iter().map(|candidate| candidate.lambda).collect()),
        (Array::TuningDegree, candidates.iter().map(|candidate| candidate.degree as f64).collect()),
        (Array::TuningError, errors),
        (Array::TuningStandardError, standard_errors),
    ]);
    team.report(1.0)?;
    Ok(model)
}

/// The best λ is about the noise variance over n, divided by the roughness that is to be expected,
/// so the range goes with 1/n.
fn default_lambdas(rows: usize) -> Vec<f64> {
    let round = (0..15).rev().flat_map(|k| [1.0, 2.0, 5.0].map(|digit| digit / 10f64.powi(k - 1)));
    round.filter(|lambda| (1e-3..=20.0).contains(&(lambda * rows as f64))).collect()
}

/// Either end of the λs is an edge, unless it is 0.
fn is_on_edge(lambda: f64, lambdas: &[f64]) -> bool {
    let (below, above) = (lambdas.iter().any(|&l| l < lambda), lambdas.iter().any(|&l| l > lambda));
    below != above && lambda > 0.0
}

/// Weighted sums over the rows of one fold, of their squared errors.
#[derive(Clone, Copy, Default)]
struct HeldOut {
    weight: f64,
    squared_weight: f64,
    mean: f64,
    mean_square: f64,
}

/// The mean error and its standard error. The independent units are the folds, or the rows of the
/// only fold.
fn summarize(folds: &[HeldOut]) -> (f64, f64) {
    let sum = |term: &dyn Fn(&HeldOut) -> f64| folds.iter().map(term).sum::<f64>();
    let weight = sum(&|fold| fold.weight);
    let mean = sum(&|fold| fold.weight * fold.mean) / weight;
    let (variance, squared_weight) = match folds {
        [only] => ((only.mean_square - mean * mean).max(0.0), only.squared_weight),
        _ => (
            sum(&|fold| fold.weight * (fold.mean - mean).powi(2)) / weight,
            sum(&|fold| fold.weight.powi(2)),
        ),
    };
    let units = weight * weight / squared_weight;
    (mean, if units > 1.0 { (variance / (units - 1.0)).sqrt() } else { f64::NAN })
}

impl Folds<'_> {
    /// The fold in which each pair is held out, if any, and the number of folds.
    pub(crate) fn assign(self, data: &Data, team: &Team) -> Result<(Vec<Option<usize>>, usize)> {
        let rows = data.used();
        ensure!(
            rows >= 2,
            InvalidArgument,
            "holding rows out needs at least 2 rows of positive weight, and there is 1"
        );
        match self {
            Self::Random { count, seed } => {
                ensure!(
                    (2..=rows).contains(&count),
                    InvalidArgument,
                    "the number of folds is {count}; it must be from 2 to {rows}, the number of rows used"
                );
                let (mut pairs, mut labels) =
                    (memory::collect(0..rows)?, memory::filled(None, rows)?);
                gather_watched(&mut pairs, count, data, team)?;
                let mut random = Random::for_purpose(seed, "folds");
                for neighbours in pairs.chunks_mut(count) {
                    // Sorting makes the split depend on the groups alone, not on how they were found.
                    neighbours.sort_unstable();
                    random.shuffle(neighbours);
                    neighbours.iter().enumerate().for_each(|(fold, &i)| labels[i] = Some(fold));
                }
                Ok((labels, count))
            }
            Self::Holdout { fraction, seed } => {
                self.checked()?;
                let held = ((fraction * rows as f64).round() as usize).clamp(1, rows - 1);
                let mut labels = memory::collect((0..rows).map(|i| (i < held).then_some(0)))?;
                Random::for_purpose(seed, "holdout").shuffle(&mut labels);
                Ok((labels, 1))
            }
            Self::Assigned(given) => {
                check_length("folds", given.len(), data.rows())?;
                let used = memory::collect_up_to(rows, data.source_rows().map(|row| given[row]))?;
                let mut distinct = memory::copy(&used)?;
                distinct.retain(|&label| label >= 0);
                distinct.sort_unstable();
                distinct.dedup();
                ensure!(
                    !distinct.is_empty() && used.iter().any(|&label| label != distinct[0]),
                    InvalidArgument,
                    "the folds must hold some rows out and leave some to train on; use two or more \
                     labels, of which at least one is not negative"
                );
                let labels = used.iter().map(|label| distinct.binary_search(label).ok());
                Ok((memory::collect(labels)?, distinct.len()))
            }
        }
    }

    /// Checks what can be checked without the data.
    pub(crate) fn checked(self) -> Result<Self> {
        match self {
            Self::Random { count, .. } => {
                ensure!(
                    count >= 2,
                    InvalidArgument,
                    "the number of folds is {count}; it must be at least 2"
                );
            }
            Self::Holdout { fraction, .. } => {
                let holds = fraction > 0.0 && fraction < 1.0;
                argument("the fraction held out", fraction, holds, "lie between 0 and 1")?;
            }
            Self::Assigned(_) => {}
        }
        Ok(self)
    }
}

/// Gathers pairs into runs of neighbours, and tells the callback after each halving of a long list.
fn gather_watched(pairs: &mut [usize], size: usize, data: &Data, team: &Team) -> Result<()> {
    /// So many are gathered in a few hundredths of a second.
    const UNWATCHED: usize = 1 << 15;

    let middle = pairs.len().div_ceil(size) / 2 * size;
    if pairs.len() <= UNWATCHED || middle == 0 {
        gather_neighbours(pairs, size, &|&i| data.x[i]);
        return Ok(());
    }
    team.report(0.0)?;
    gather_neighbours(pairs, middle, &|&i| data.x[i]);
    let (near, far) = pairs.split_at_mut(middle);
    gather_watched(near, size, data, team)?;
    gather_watched(far, size, data, team)
}
