//! Pairs that a test can still read, which those of `Data` are not.

use spherewarp::simulate::{Random, VonMisesFisher, random_warp};
use spherewarp::sphere::{Travel, Velocity};
use spherewarp::{Data, Place, Point, Result, Warp};

use super::{at, chain, images, rotation, uniform};

#[derive(Clone)]
pub struct Sample {
    pub x: Vec<Point>,
    pub y: Vec<Point>,
}

impl Sample {
    /// Responses with no noise.
    pub fn exact(truth: &Warp, x: Vec<Point>) -> Self {
        Self { y: images(truth, &x), x }
    }

    /// Responses whose east and north errors have this standard deviation, in radians.
    pub fn noisy(truth: &Warp, x: Vec<Point>, deviation: f64, seed: u64) -> Self {
        let noise = VonMisesFisher::new(deviation.powi(-2)).unwrap();
        let mut random = Random::new(!seed);
        Self { y: images(truth, &x).iter().map(|&y| noise.sample(y, &mut random)).collect(), x }
    }

    /// A rotation by 20°, and a smooth warp that moves points by about 0.08 radians.
    pub fn ordinary_truth(seed: u64) -> Warp {
        chain([rotation(at(40.0, 30.0), 20.0), random_warp(3, 1, 0.05, seed).unwrap()])
    }

    /// That warp at uniform points, with noise of 0.02 radians.
    pub fn ordinary(count: usize, seed: u64) -> Self {
        Self::noisy(&Self::ordinary_truth(seed), uniform(count, seed), 0.02, seed)
    }

    /// So many uniform pairs with the first deviation, and then as many with the second.
    pub fn uneven(truth: &Warp, count: usize, deviations: [f64; 2]) -> Self {
        let [a, b] = [0, 1]
            .map(|i| Self::noisy(truth, uniform(count, 1 + i), deviations[i as usize], 1 + i));
        Self { x: [a.x, b.x].concat(), y: [a.y, b.y].concat() }
    }

    pub fn data(&self) -> Data {
        Data::from_rows(self.x.len(), None, |i| Ok((self.x[i], self.y[i]))).unwrap()
    }

    pub fn weighted(&self, weights: &[f64]) -> Data {
        Data::from_rows(self.x.len(), Some(weights), |i| Ok((self.x[i], self.y[i]))).unwrap()
    }

    pub fn rows(&self, rows: impl Iterator<Item = usize>) -> Self {
        let (x, y) = rows.map(|row| (self.x[row], self.y[row])).unzip();
        Self { x, y }
    }
}

/// The columns of a table.
pub fn columns(rows: &[[f64; 4]]) -> [Vec<f64>; 4] {
    [0, 1, 2, 3].map(|column| rows.iter().map(|row| row[column]).collect())
}

/// From rows of longitude, latitude, u and v.
pub fn velocity_data(rows: &[[f64; 4]], weights: Option<&[f64]>, travel: Travel) -> Result<Data> {
    Data::from_velocity(columns(rows).each_ref().map(Vec::as_slice), weights, travel)
}

/// The row of the wind that carries a place to a point.
pub fn wind_row(start: Place, end: Point, travel: Travel) -> [f64; 4] {
    let Velocity { u, v } = travel.velocity(&start.frame(), end).unwrap();
    [start.longitude(), start.latitude(), u, v]
}

/// An hour on the Earth, in seconds and metres.
pub fn an_hour() -> Travel {
    Travel::new(3600.0, 6371e3).unwrap()
}
