//! The inverse of one step, from the edge of folding down to fields that single precision loses.

use spherewarp::harmonics::{Field, basis_size};
use spherewarp::{Point, Warp};

use crate::support::*;

/// Every degree has the same power, which is the hardest case for Newton's method.
fn white_step(degree: u32, scale: f64) -> Option<Warp> {
    let noise = uniform(basis_size(degree as usize), degree.into());
    let coefficients: Vec<f64> = noise.iter().map(|point| point.x * scale).collect();
    Warp::field(Field::new(degree, &coefficients).unwrap()).ok()
}

/// Within 5% of the largest that can be proved.
fn largest_scale(degree: u32) -> f64 {
    let scales = (0..).map(|k| 4.0 / f64::from(degree).powi(2) * 0.95f64.powi(k));
    let (refused, scale) =
        scales.enumerate().find(|&(_, scale)| white_step(degree, scale).is_some()).unwrap();
    assert!(refused > 0, "the search starts too low at degree {degree}");
    scale
}

#[test]
fn a_preimage_is_exact_to_rounding_at_every_degree_and_size() {
    let points = [grid(30), uniform(1000, 1)].concat();
    for degree in [1, 2, 10, 33, 64] {
        let largest = largest_scale(degree);
        for share in [1.0, 0.3, 1e-2, 1e-4, 1e-6, 1e-12, 1e-40] {
            let step = white_step(degree, largest * share).unwrap();
            let miss = gap(&chain([step.inverse(), step]), &Warp::default(), &points);
            assert!(miss < 1e-14, "degree {degree}, share {share}: {miss:e}");
        }
    }
}

#[test]
fn a_preimage_does_not_depend_on_the_other_points() {
    let inverse = white_step(10, largest_scale(10)).unwrap().inverse();
    let mut points = uniform(300, 2);
    let alone: Vec<Point> = points.iter().map(|&point| image(&inverse, point)).collect();
    assert_eq!(bits(&images(&inverse, &points)), bits(&alone));

    points.insert(5, Point::MISSING);
    let mut preimages = images(&inverse, &points);
    assert!(preimages.remove(5).is_missing());
    assert_eq!(bits(&preimages), bits(&alone));
}
