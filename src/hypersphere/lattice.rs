//! Evenly spread points of a sphere of any dimension, for quasi-Monte Carlo.
//!
//! A Kronecker lattice in a cube of one dimension fewer is shifted at random (Cranley and Patterson,
//! 1976), and mapped to the sphere by a map that keeps areas (Fang and Wang, *Number-theoretic Methods in
//! Statistics*, section 1.5). On the circle the points are equally spaced, and in three dimensions they
//! are Fibonacci's spiral.

use std::f64::consts::TAU;

use nalgebra::DVector;

use super::limits::MAX_DIMENSION;
use crate::simulate::Random;

/// Each coordinate after the first advances by the root of one of these. The first root is a half more
/// than the golden section.
const SQUARES: [f64; MAX_DIMENSION - 2] =
    [1.25, 2.0, 3.0, 7.0, 11.0, 13.0, 17.0, 19.0, 23.0, 29.0, 31.0, 37.0, 41.0, 43.0];

pub(super) struct Lattice {
    /// The start and the stride of each coordinate of the cube.
    axes: Vec<(f64, f64)>,
}

impl Lattice {
    /// Each seed gives an independent lattice, on which a mean is an unbiased estimate.
    pub fn new(count: usize, dimension: usize, seed: u64) -> Self {
        let mut random = Random::for_purpose(seed, "lattice");
        let roots = (0..).zip(SQUARES).map(|(j, square)| square.sqrt() - 0.5 * f64::from(j == 0));
        let strides = std::iter::once((count as f64).recip()).chain(roots).take(dimension - 1);
        Self { axes: strides.map(|stride| (random.uniform(), stride)).collect() }
    }

    pub fn point(&self, index: usize) -> DVector<f64> {
        let mut cube =
            self.axes.iter().map(|(start, stride)| (start + index as f64 * stride).fract());
        let mut next = || cube.next().expect("the cube has one dimension fewer");
        let circle = |radius: f64, turn: f64| [f64::cos, f64::sin].map(|f| radius * f(TAU * turn));
        // Folding a coordinate in two makes the integrand periodic in it.
        let fold = |u: f64| (2.0 * u - 1.0).abs();
        let (mut point, mut radius, mut left) = (Vec::new(), 1.0, self.axes.len() + 1);
        while left > 3 {
            let kept = fold(next()).powf(((left - 2) as f64).recip());
            point.extend(circle(radius * (1.0 - kept * kept).sqrt(), next()));
            (radius, left) = (radius * kept, left - 2);
        }
        if left == 3 {
            let height = 2.0 * fold(next()) - 1.0;
            point.push(radius * height);
            radius *= (1.0 - height * height).sqrt();
        }
        point.extend(circle(radius, next()));
        point.into()
    }
}
