//! What every fit learns from its own residuals: whether they agree with the stated errors,
//! whether they are those of a mirror image, and whether a few rows dominate them.

use std::f64::consts::TAU;

use super::screened::Screened;
use crate::error::Result;
use crate::fit::choices::ROUNDING;
use crate::fit::estimators::rotation::{BestRotation, best_base};
use crate::fit::inference::distributions::Distribution;
use crate::fit::model::score::{squared_error, squares};
use crate::fit::{Array, Data, Options, Predictor, Report, Value, Variance, Warning};
use crate::memory;
use crate::numerics::statistics::median;
use crate::parallel::Team;
use crate::sphere::gather_neighbours;
use crate::warp::{Stage, Warp};

/// A squared residual of so many times the median is 8.3 standard deviations of normal noise.
const FAR: f64 = 50.0;

/// With fewer pairs, the median residual says too little.
const LEAST_PAIRS: usize = 8;

/// Stated errors are too small if chi-square is this unlikely, and so large that standard errors at
/// face value are a tenth too small.
const MISFIT_CHANCE: f64 = 1e-3;
const MISFIT_RATIO: f64 = 1.2;

impl Report {
    /// Completes the report of a fit, after [`Self::describe`]. The smoother gives no map, since its
    /// residuals would cost the square of the rows.
    pub(crate) fn review(
        &mut self,
        map: Option<&dyn Predictor>,
        data: &Data,
        options: &Options,
        team: &Team,
    ) -> Result<()> {
        let own = map.map(|map| squares(map, data, team)).transpose()?;
        self.review_squares(own, &best_base(data, options.reflection, team)?, data, options, team)
    }

    /// The same, for a fit that already has its squared residuals and the best rotation.
    pub(crate) fn review_squares(
        &mut self,
        own: Option<Vec<f64>>,
        best: &BestRotation,
        data: &Data,
        options: &Options,
        team: &Team,
    ) -> Result<()> {
        if let Some((own, stated)) = own.as_ref().zip(data.stated_variance()) {
            self.record_chi_square(own.iter().sum(), stated, data, options.variance);
        }
        if own.is_some() && options.start.is_none() {
            self.warn_if(is_mirrored(data, best, team)?, Warning::Mirrored);
        }
        if data.used() < LEAST_PAIRS {
            return Ok(());
        }
        let mut dominant = own.as_ref().map_or(Ok(Vec::new()), |own| dominant(own))?;
        let is_flexible = !self.kind.is_parametric();
        if is_flexible || !dominant.is_empty() {
            // A flexible map misses smooth data unevenly, but by far less than a rotation does.
            let rigid = rigid_squares(data, best, team)?;
            if is_flexible && !dominant.is_empty() {
                let least = median(rigid.iter().copied())?;
                dominant.retain(|&pair| own.as_ref().is_some_and(|own| own[pair] > least));
            }
            // A map that bends to a wild row may hide it, or miss its neighbours. A rotation cannot.
            let wild = isolated(self::dominant(&rigid)?, &rigid, data)?;
            dominant = if wild.is_empty() { dominant } else { wild };
        }
        if !dominant.is_empty() {
            self.warn_if(true, Warning::Outliers);
            self.arrays.insert(Array::OutlierRows, data.row_numbers(&dominant)?);
        }
        Ok(())
    }

    /// Records the rows that a resistant fit left out.
    pub(crate) fn record_doubts(&mut self, sample: &Screened) -> Result<()> {
        let Screened { given, doubted, .. } = sample;
        self.set(Value::RowsDoubted, doubted.len() as f64);
        self.set(Value::RowsLeftOut, (given.rows() - given.used()) as f64);
        self.arrays.insert(Array::DoubtedRows, given.row_numbers(doubted)?);
        self.warn_if(!doubted.is_empty(), Warning::RowsDoubted);
        Ok(())
    }

    /// With stated errors, the likelihood is that of normal noise in each tangent plane.
    fn record_chi_square(&mut self, sum: f64, stated: f64, data: &Data, variance: Variance) {
        let area = |pair: usize| stated / data.whitening(pair, &data.y[pair].into()).determinant();
        let (chi_square, constant) =
            (sum / stated, (0..data.used()).map(|pair| (TAU * area(pair)).ln()).sum::<f64>());
        self.set(Value::ChiSquare, chi_square);
        self.set(Value::LogLikelihood, -chi_square / 2.0 - constant);
        let freedom = self.value(Value::ResidualDegreesOfFreedom).filter(|&freedom| freedom > 0.0);
        let is_misfit = freedom.is_some_and(|freedom| {
            chi_square > MISFIT_RATIO * freedom
                && Distribution::Normal.tail(chi_square, freedom) < MISFIT_CHANCE
        });
        self.warn_if(is_misfit && variance == Variance::Model, Warning::Misfit);
    }
}

/// Whether a map of the other handedness would halve the best rotation's error, and not by chance.
fn is_mirrored(data: &Data, best: &BestRotation, team: &Team) -> Result<bool> {
    /// The logarithm of a likelihood ratio that chance gives less than once in a thousand times.
    const DECISIVE: f64 = 7.0;
    /// The gain is found from sums of unit vectors, and so is rounded by this for each pair.
    const BLUR: f64 = 16.0 * f64::EPSILON;

    if best.mirror_gain <= BLUR * data.used() as f64 {
        return Ok(false);
    }
    let own = squared_error(&Warp::from(Stage::Orthogonal(best.rotation)), data, team)?;
    let ratio = own / (own - best.mirror_gain / data.used() as f64).max(ROUNDING);
    Ok(ratio > 2.0 && (data.used() as f64 - 2.0) * ratio.ln() > DECISIVE)
}

/// The pairs that miss the best rotation by far more than both the usual pair and their neighbours.
pub(crate) fn wild_pairs(data: &Data, reflection: bool, team: &Team) -> Result<Vec<usize>> {
    let rigid = rigid_squares(data, &best_base(data, reflection, team)?, team)?;
    isolated(far(&rigid)?, &rigid, data)
}

/// The squared residuals of the best rotation. A heavy weight does not make a pair wild, so weights
/// count only below their median.
fn rigid_squares(data: &Data, best: &BestRotation, team: &Team) -> Result<Vec<f64>> {
    let rotation = Warp::from(Stage::Orthogonal(best.rotation));
    let mut squares = squares(&rotation, data, team)?;
    if let Some(weights) = &data.weights {
        let usual = median(weights.iter().copied())?;
        squares.iter_mut().zip(weights).for_each(|(square, w)| *square *= (usual / w).min(1.0));
    }
    Ok(squares)
}

/// The pairs whose squares are more than [`FAR`] times the median.
fn far(squares: &[f64]) -> Result<Vec<usize>> {
    // A count, which costs far less than the median, clears data that have no such pair.
    let worst = squares.iter().copied().fold(0.0, f64::max);
    if squares.iter().filter(|&&square| FAR * square < worst).count() <= squares.len() / 2 {
        return Ok(Vec::new());
    }
    let limit = FAR * median(squares.iter().copied())?.max(ROUNDING);
    memory::indices(squares.len(), |pair| squares[pair] > limit)
}

/// The far pairs, if they are at most a fifth of all and hold most of the sum.
fn dominant(squares: &[f64]) -> Result<Vec<usize>> {
    let pairs = far(squares)?;
    let held = pairs.iter().map(|&pair| squares[pair]).sum::<f64>();
    let dominate = 5 * pairs.len() <= squares.len() && 2.0 * held > squares.iter().sum();
    Ok(if dominate { pairs } else { Vec::new() })
}

/// Those of some pairs, in order, that are also far by the standard of their own neighbourhood.
fn isolated(mut pairs: Vec<usize>, squares: &[f64], data: &Data) -> Result<Vec<usize>> {
    const NEIGHBOURS: usize = 8;

    if pairs.is_empty() {
        return Ok(pairs);
    }
    let mut order = memory::collect(0..data.used())?;
    gather_neighbours(&mut order, NEIGHBOURS, &|&pair| data.x[pair]);
    let mut usual = memory::zeros(data.used())?;
    for start in (0..order.len()).step_by(NEIGHBOURS) {
        // The last group borrows from the one before, so that no pair is its own standard.
        let end = order.len().min(start + NEIGHBOURS);
        let group = &order[end.saturating_sub(NEIGHBOURS)..end];
        let middle = median(group.iter().map(|&pair| squares[pair]))?;
        order[start..end].iter().for_each(|&pair| usual[pair] = middle);
    }
    pairs.retain(|&pair| squares[pair] > FAR / 2.0 * usual[pair]);
    Ok(pairs)
}
