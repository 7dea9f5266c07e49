//! The von Mises-Fisher distribution in any dimension, whose density at y goes as `exp(κ μ·y)`.
//!
//! Everything is written in the *gap* `1 - μ·y = |y - μ|² / 2`, which keeps its digits when y is close to
//! μ. One quadrature over the angle gives both the normalising constant and the mean gap, in place of
//! Bessel functions and the cancellation in one less their ratio.

use nalgebra::{DMatrix, DVector};

use super::directions::{Directions, area, tangent};
use super::limits::check_dimension;
use crate::error::{Result, argument, ensure};
use crate::fit::{ROUNDING, bisect};
use crate::memory;
use crate::simulate::Random;
use crate::sphere::gauss_legendre;

/// The quadrature has so many nodes, and ends where κ times the gap is this. It is exact to rounding.
const NODES: usize = 64;
const TAIL: f64 = 80.0;

/// With a greater κ, a draw is its mean to rounding.
const SHARP: f64 = 1e40;

/// Isotropic noise about a mean direction, on a sphere of any dimension.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HyperFisher {
    dimension: usize,
    concentration: f64,
}

impl HyperFisher {
    /// Takes κ, from 0 (uniform) to infinity (no noise).
    pub fn new(dimension: usize, concentration: f64) -> Result<Self> {
        argument("the concentration", concentration, concentration >= 0.0, "be 0 or more")?;
        Ok(Self { dimension: check_dimension(dimension)?, concentration })
    }

    /// κ.
    pub fn concentration(self) -> f64 {
        self.concentration
    }

    /// The maximum-likelihood estimate from the mean of |y - μ|².
    pub(super) fn from_mean_squared_error(dimension: usize, error: f64) -> Self {
        let (with, rule) =
            (|concentration| Self { dimension, concentration }, gauss_legendre(NODES));
        let is_past = |log: f64| with(log.exp()).integrate(&rule).1 < error / 2.0;
        match error {
            ..ROUNDING => with(f64::INFINITY),
            2.0.. => with(0.0),
            _ => with(bisect(-40.0, SHARP.ln(), is_past).exp()),
        }
    }

    /// The maximum-likelihood estimate from points about their means, of which there is one or one for
    /// each. With none, their one mean is estimated too. Missing points are passed over.
    pub fn estimate(points: &Directions, means: Option<&Directions>) -> Result<Self> {
        let squares = match means {
            Some(means) => squared_distances(points, means)?,
            None => squared_distances(points, &mean_direction(&points.0))?,
        };
        let present = || squares.iter().filter(|square| !square.is_nan());
        let count = present().count() as f64;
        ensure!(count > 0.0, InvalidData, "there is no row without a NaN to estimate from");
        Ok(Self::from_mean_squared_error(points.dimension(), present().sum::<f64>() / count))
    }

    /// The logarithm of the density, per unit area, at points about one mean or one each.
    pub fn log_densities(self, points: &Directions, means: &Directions) -> Result<Vec<f64>> {
        self.check(points)?;
        let kappa = self.concentration;
        let log_area = match kappa.is_finite() {
            true => self.integrate(&gauss_legendre(NODES)).0,
            false => -kappa,
        };
        let mut values = squared_distances(points, means)?;
        for value in &mut values {
            *value = match *value {
                0.0 => -log_area,
                square if kappa.is_infinite() => -kappa * square,
                square => -log_area - kappa * (square / 2.0),
            };
        }
        Ok(values)
    }

    /// So many draws, about one mean or one each. They depend on the seed alone.
    pub fn sample(self, means: &Directions, count: usize, seed: u64) -> Result<Directions> {
        self.check(means)?;
        let (mean, mut random) =
            (one_or_each(means, count)?, Random::for_purpose(seed, "hypervmf"));
        let mut numbers = memory::reserve(count * self.dimension)?;
        (0..count).for_each(|row| numbers.extend(&self.draw(mean(row), &mut random)));
        Ok(Directions(DMatrix::from_vec(self.dimension, count, numbers)))
    }

    fn check(self, points: &Directions) -> Result<()> {
        let (given, own) = (points.dimension(), self.dimension);
        ensure!(
            given == own,
            InvalidArgument,
            "the vectors have {given} numbers each, and need {own}"
        );
        Ok(())
    }

    /// Wood's rejection sampler (1994). Its proposal is a uniform point after a Möbius map.
    fn draw(self, mean: DVector<f64>, random: &mut Random) -> DVector<f64> {
        let (kappa, freedom) = (self.concentration, (self.dimension - 1) as f64);
        if kappa > SHARP {
            return mean;
        }
        let b = freedom / (2.0 * kappa + (2.0 * kappa).hypot(freedom));
        let peak = 2.0 * b / (1.0 + b);
        let normal = |random: &mut Random| DVector::from_fn(self.dimension, |_, _| random.normal());
        loop {
            let share = (1.0 + normal(random).normalize()[0]) / 2.0;
            let gap = 2.0 * b * share / (1.0 - share + b * share);
            let ratio = (peak + gap - peak * gap) / (peak * (2.0 - peak));
            if kappa * (peak - gap) + freedom * ratio.ln() >= random.uniform().ln() {
                let across = tangent(&mean, tangent(&mean, normal(random))).normalize();
                return mean * (1.0 - gap) + across * (gap * (2.0 - gap)).max(0.0).sqrt();
            }
        }
    }

    /// The logarithm of `∫ exp(-κ gap)` over the sphere, and the mean gap.
    fn integrate(self, rule: &[(f64, f64)]) -> (f64, f64) {
        let (kappa, power) = (self.concentration, self.dimension as i32 - 2);
        let widest = 2.0 * (TAIL / 2.0 / kappa.abs()).min(1.0).sqrt().asin();
        let (mut mass, mut moment) = (0.0, 0.0);
        for (node, weight) in rule {
            let angle = widest * (1.0 + node) / 2.0;
            let gap = 2.0 * (angle / 2.0).sin().powi(2);
            let term = weight / 2.0 * (angle.sin() / widest).powi(power) * (-kappa * gap).exp();
            (mass, moment) = (mass + term, moment + term * gap);
        }
        let log_area = (mass * area(self.dimension - 1)).ln() + f64::from(power + 1) * widest.ln();
        (log_area, moment / mass)
    }
}

/// The mean of each of so many rows.
fn one_or_each(means: &Directions, rows: usize) -> Result<impl Fn(usize) -> DVector<f64>> {
    let count = means.0.ncols();
    ensure!(
        count == 1 || count == rows,
        InvalidArgument,
        "there are {count} means; there must be 1, or one for each of the {rows} rows"
    );
    Ok(move |row: usize| means.0.column(row.min(count - 1)).into_owned())
}

fn squared_distances(points: &Directions, means: &Directions) -> Result<Vec<f64>> {
    HyperFisher { dimension: points.dimension(), concentration: 0.0 }.check(means)?;
    let (mean, rows) = (one_or_each(means, points.0.ncols())?, 0..points.0.ncols());
    memory::collect(rows.map(|row| (mean(row) - points.0.column(row)).norm_squared()))
}

/// The direction of the sum of the points that are not missing. If they cancel, any is as good as another.
fn mean_direction(points: &DMatrix<f64>) -> Directions {
    let present = points.column_iter().filter(|point| !point[0].is_nan());
    let sum = present.fold(DVector::zeros(points.nrows()), |sum, point| sum + point);
    let mean =
        sum.try_normalize(0.0).unwrap_or(DMatrix::identity(points.nrows(), 1).column(0).into());
    Directions(DMatrix::from_column_slice(points.nrows(), 1, mean.as_slice()))
}
