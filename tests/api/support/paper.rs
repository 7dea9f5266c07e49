//! The maps of the paper's appendix, and its simulation.

use spherewarp::nalgebra::{Complex, Matrix2, Matrix3};
use spherewarp::simulate::{Random, VonMisesFisher, random_warp};
use spherewarp::{Point, Warp};

use super::{Sample, chain, uniform};

/// The Möbius map with these real and imaginary parts of a, b, c and d.
pub fn mobius(parts: &[f64]) -> Warp {
    let entries = parts.chunks(2).map(|part| Complex::new(part[0], part[1]));
    Warp::mobius(Matrix2::from_row_iterator(entries)).unwrap()
}

/// A₁, which is printed to four decimals.
pub fn rotation() -> Warp {
    let rows = [0.9564, 0.2134, 0.1994, -0.2096, 0.9770, -0.0403, -0.2034, -0.0032, 0.9791];
    Warp::orthogonal(Matrix3::from_row_slice(&rows)).unwrap()
}

/// A₂.
pub fn projective() -> Warp {
    let rows = [1.1874, 0.4557, 0.1407, 0.2148, 1.0150, 0.2162, 1.3649, -0.2516, 0.9063];
    Warp::projective(Matrix3::from_row_slice(&rows)).unwrap()
}

/// Where the experiment with no data starts.
pub fn no_data_start() -> Warp {
    let conformal = mobius(&[0.8423, 0.1561, -0.0207, 0.0537, -0.1746, 0.0382, 1.1054, -0.0512]);
    chain([rotation(), projective(), conformal, Warp::twist(0.1088).unwrap()])
}

pub fn simulation_mobius() -> Warp {
    mobius(&[0.8979, -0.23681, -0.1256, 0.2807, -0.3810, 0.3379, 0.6171, -0.1121])
}

pub struct Simulation {
    pub truth: Warp,
    /// 200 pairs about the north pole, which leave most of the south empty.
    pub train: Sample,
    /// 1000 pairs all over the sphere.
    pub test: Sample,
}

pub fn simulation(seed: u64) -> Simulation {
    let steps = random_warp(3, 5, 0.05, seed).unwrap();
    let truth = chain([simulation_mobius(), Warp::twist(0.1877).unwrap(), steps]);
    let (cluster, mut random) = (VonMisesFisher::new(5.0).unwrap(), Random::new(seed));
    let x = (0..200).map(|_| cluster.sample(Point::NORTH, &mut random)).collect();
    // A deviation of 0.1 is κ = 100.
    let train = Sample::noisy(&truth, x, 0.1, seed);
    let test = Sample::noisy(&truth, uniform(1000, 1000 + seed), 0.1, 1000 + seed);
    Simulation { truth, train, test }
}
