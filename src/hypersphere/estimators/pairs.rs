//! The data of a fit.

use nalgebra::DMatrix;

use crate::error::{Result, ensure};
use crate::hypersphere::directions::{count_rows, make_unit};
use crate::memory;
use crate::simulate::Random;

/// Checked pairs of a predictor and a response, on one sphere of any dimension.
pub struct Hyperpairs {
    /// A pair in each column.
    pub(super) x: DMatrix<f64>,
    pub(super) y: DMatrix<f64>,
    /// They are positive, and have mean 1.
    pub(super) weights: Vec<f64>,
    /// The number of rows of weight 0.
    pub(super) left_out: usize,
}

debug_summary!(Hyperpairs, |pairs| dimension: pairs.dimension(), used: pairs.count());

impl Hyperpairs {
    /// Takes unit vectors of `dimension` numbers each, one after another. Weights are precisions, and
    /// only their ratios matter. A row of weight 0 is left out unread, and any other must have no NaN.
    pub fn new(x: &[f64], y: &[f64], weights: Option<&[f64]>, dimension: usize) -> Result<Self> {
        let rows = count_rows(x, dimension)?;
        ensure!(
            y.len() == x.len() && weights.is_none_or(|weights| weights.len() == rows),
            InvalidArgument,
            "there are {rows} predictors of {dimension} numbers each, and there must be as many \
             responses of that length, and as many weights"
        );
        let [mut used_x, mut used_y] = [memory::reserve(x.len())?, memory::reserve(x.len())?];
        let mut used_weights = memory::reserve(rows)?;
        let mut add = |row: usize| {
            let weight = weights.map_or(1.0, |weights| weights[row]);
            ensure!(
                weight >= 0.0 && weight.is_finite(),
                InvalidData,
                "the weight is {weight:?}; it must be finite and not negative"
            );
            if weight > 0.0 {
                used_weights.push(weight);
                append(&mut used_x, &x[row * dimension..][..dimension])
                    .map_err(|e| e.within("x"))?;
                append(&mut used_y, &y[row * dimension..][..dimension])
                    .map_err(|e| e.within("y"))?;
            }
            Ok(())
        };
        (0..rows).try_for_each(|row| add(row).map_err(|error| error.at_row(row)))?;
        ensure!(
            !used_weights.is_empty(),
            InvalidArgument,
            "there is no row of positive weight to fit"
        );
        let [x, y] =
            [used_x, used_y].map(|used| DMatrix::from_vec(dimension, used_weights.len(), used));
        Ok(Self {
            x,
            y,
            left_out: rows - used_weights.len(),
            weights: with_unit_mean(used_weights),
        })
    }

    pub(super) fn dimension(&self) -> usize {
        self.x.nrows()
    }

    pub(super) fn count(&self) -> usize {
        self.weights.len()
    }

    /// The weighted mean of |y - image|².
    pub(super) fn squared_error(&self, images: &DMatrix<f64>) -> f64 {
        self.mean_square(&self.y, images)
    }

    /// The weighted mean of the squared distances between two points for each pair.
    pub(super) fn mean_square(&self, a: &DMatrix<f64>, b: &DMatrix<f64>) -> f64 {
        let term = |i: usize| self.weights[i] * (a.column(i) - b.column(i)).norm_squared();
        (0..self.count()).map(term).sum::<f64>() / self.count() as f64
    }

    /// The pairs without any that repeat another, in a random order that the given one does not affect.
    /// The first few are then a fair sample.
    pub(super) fn distinct_and_shuffled(&self) -> Result<Self> {
        let numbers =
            |i: usize| self.x.column(i).into_iter().chain(self.y.column(i)).map(|n| n.to_bits());
        let mut order = memory::collect(0..self.count())?;
        let heavier = |a: usize, b: usize| self.weights[b].total_cmp(&self.weights[a]);
        order.sort_unstable_by(|&a, &b| numbers(a).cmp(numbers(b)).then(heavier(a, b)));
        order.dedup_by(|a, b| numbers(*a).eq(numbers(*b)));
        Random::new(0).shuffle(&mut order);
        let select = |points: &DMatrix<f64>| -> Result<DMatrix<f64>> {
            let entries = order.iter().flat_map(|&i| points.column(i)).copied();
            let entries = memory::collect_up_to(points.nrows() * order.len(), entries)?;
            Ok(DMatrix::from_vec(points.nrows(), order.len(), entries))
        };
        let weights = with_unit_mean(memory::collect(order.iter().map(|&i| self.weights[i]))?);
        Ok(Self { x: select(&self.x)?, y: select(&self.y)?, weights, left_out: self.left_out })
    }
}

fn append(points: &mut Vec<f64>, point: &[f64]) -> Result<()> {
    ensure!(
        !point.iter().any(|entry| entry.is_nan()),
        InvalidData,
        "the vector has a NaN; give its row weight 0 to leave it out"
    );
    let start = points.len();
    points.extend(point);
    make_unit(&mut points[start..])
}

fn with_unit_mean(mut weights: Vec<f64>) -> Vec<f64> {
    /// A weight that is this much below the largest changes nothing, and its inverse is still finite.
    const LIGHTEST: f64 = 1e-100;

    let largest = weights.iter().copied().fold(0.0, f64::max);
    weights.iter_mut().for_each(|weight| *weight = (*weight / largest).max(LIGHTEST));
    let mean = weights.iter().sum::<f64>() / weights.len() as f64;
    weights.iter_mut().for_each(|weight| *weight /= mean);
    weights
}
