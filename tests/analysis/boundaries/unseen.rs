//! The stated errors where no report shows the field: beside small islands, and between close faults.

use std::f64::consts::{PI, TAU};

use spherewarp::Execution;
use spherewarp::analysis::{Analysis, AnalysisArray, Location, Predictand};
use spherewarp::nalgebra::{Complex, ComplexField};
use spherewarp::sphere::Target;

use super::*;

/// An elliptical island, by its half-axes in degrees and the angle of the longer from the east. It is the
/// image of a circle under Joukowski's map, which gives the potential flow round it.
struct Island(f64, f64, f64);

impl Island {
    fn turn(&self) -> Complex<f64> {
        Complex::new(self.2.cos(), self.2.sin())
    }

    fn radius_and_focus(&self) -> (f64, f64) {
        ((self.0 + self.1) / 2.0, self.0 * self.0 - self.1 * self.1)
    }

    /// The image of the point at some radii from the circle's centre.
    fn at(&self, radii: f64, angle: f64) -> (f64, f64) {
        let (radius, focus) = self.radius_and_focus();
        let point = Complex::new(angle.cos(), angle.sin()) * radii * radius;
        let image = (point + focus / 4.0 / point) * self.turn();
        (image.re, image.im)
    }

    fn preimage(&self, at: Place) -> Complex<f64> {
        let z = Complex::new(at.longitude(), at.latitude()) / self.turn();
        (z + z * ComplexField::sqrt(1.0 - self.radius_and_focus().1 / (z * z))) / 2.0
    }

    /// Far away it runs east at 0.3.
    fn current(&self, at: Place) -> [f64; 2] {
        let ((radius, focus), turn, square) =
            (self.radius_and_focus(), self.turn(), self.preimage(at).powi(2));
        let slope =
            (turn - radius * radius / (turn * square)) / (1.0 - focus / 4.0 / square) / turn;
        [0.3 * slope.re, -0.3 * slope.im]
    }

    fn analysis(&self, coast: &Corners, is_sea: fn(&Place) -> bool, seed: u64) -> Analysis {
        let mut places = in_box(60, (0.0, 0.0), 4.0, seed);
        places.retain(|at| is_sea(at) && self.preimage(*at).modulus() > self.radius_and_focus().0);
        Table::new(places, |at| self.current(at))
            .noisy(0.03, seed)
            .analyze_with(&with(&coasts(&[coast])))
    }

    /// Places from the shore out to twice the radius, up to an angle.
    fn shore(&self, angle: f64) -> Vec<Location> {
        let spots = (0..100).map(|k| {
            self.at(1.02 + f64::from(k % 10) / 10.0, angle * (f64::from(k) + 0.5) / 100.0)
        });
        spots.map(|(lon, lat)| place(lon, lat).into()).collect()
    }

    fn arc(&self, angle: f64) -> Vec<(f64, f64)> {
        (0..=48).map(|k| self.at(1.0, angle * f64::from(k) / 48.0)).collect()
    }
}

fn stated_error(analysis: &Analysis, places: &[Location]) -> f64 {
    mean(
        covariances(analysis, places, Target::Mean).iter().map(|own| (own.east + own.north).sqrt()),
    )
}

#[test]
fn the_regions_hold_the_flow_round_an_island_or_a_cape_of_any_size() {
    let shapes =
        [(0.02, 0.02, 0.0), (0.15, 0.15, 0.0), (0.5, 0.5, 0.0), (0.3, 0.1, 1.2), (0.8, 0.2, 0.7)];
    for ((long, short, turn), seed) in shapes.into_iter().zip(seeds(5)) {
        let island = Island(long, short, turn);
        let check = |analysis: Analysis, near: Vec<Location>| {
            let truth = |at: &Location| island.current(at.place);
            assert_within(coverage(&analysis, &near, truth), 0.9, 1.0);
            assert_within(
                stated_error(&analysis, &near) / error(&analysis, &near, truth),
                0.7,
                3.5,
            );
        };
        check(island.analysis(&island.arc(TAU), |_| true, seed), island.shore(TAU));
        if long == short {
            let cape = [vec![(3.0, 0.0)], island.arc(PI), vec![(-3.0, 0.0)]].concat();
            check(island.analysis(&cape, |at| at.latitude() > 0.0, seed), island.shore(PI));
        }
    }
}

#[test]
fn draws_and_derivatives_beside_an_island_have_its_errors_and_far_places_do_not() {
    let (island, execution) = (Island(0.05, 0.05, 0.0), Execution::default());
    let (analysis, near) = (island.analysis(&island.arc(TAU), |_| true, 1), island.shore(TAU));
    assert_within(stated_error(&analysis, &[place(1.0, 0.0).into()]), 0.0, 0.05);

    let draw =
        |seed| analysis.predict_draw(Predictand::U, &near[..1], &[], seed, &execution).unwrap()[0];
    let centre = winds(&analysis, &near[..1])[0][0];
    let variance = covariances(&analysis, &near[..1], Target::Mean)[0].east;
    assert_within(mean((0..40).map(|seed| (draw(seed) - centre).powi(2))) / variance, 0.5, 1.8);

    // On the shore, potential flow stretches at up to 4 U / a.
    let errors =
        analysis.predict_errors(Predictand::Stretching, &near[..1], &[], Target::Mean, &execution);
    assert_within(errors.unwrap()[0] / (1.2 / (0.05_f64.to_radians() * RADIUS)), 0.5, 2.0);
}

#[test]
fn a_straight_coast_along_the_flow_widens_the_errors_little() {
    let table = Table::new(in_box(60, (0.0, 2.0), 4.0, 1), |_| [0.3, 0.0]).noisy(0.03, 1);
    let analysis = table.analyze_with(&with(&coasts(&[&[(-3.0, 0.0), (3.0, 0.0)]])));
    assert_within(stated_error(&analysis, &[place(0.0, 0.01).into()]), 0.0, 0.06);
}

#[test]
fn close_parallel_faults_are_all_used_and_the_strips_between_them_are_covered() {
    let five = [(-1.0, 6.0), (-0.5, 6.0), (0.0, 6.0), (0.5, 6.0), (1.0, 6.0)];
    for slips in [&five[..], &[(0.0, 10.0), (0.01, 20.0)]] {
        let truth = |at: Place| {
            [0.0, slips.iter().filter(|own| at.longitude() > own.0).map(|own| own.1).sum()]
        };
        let lines = Vec::from_iter(slips.iter().map(|own| [(own.0, -14.0), (own.0, 14.0)]));
        let boundaries = faults(&Vec::from_iter(lines.iter().map(|line| &line[..])));
        let table = Table::new(in_box(120, (0.0, 0.0), 20.0, 1), truth).noisy(0.3, 1);
        let analysis = table.analyze_with(&with(&boundaries));
        assert_eq!(
            analysis.report().array(AnalysisArray::LineUsed).unwrap(),
            vec![1.0; slips.len()]
        );
        for pair in slips.windows(2) {
            let strip = (-8..=8).map(|lat| place((pair[0].0 + pair[1].0) / 2.0, lat.into()).into());
            assert_within(
                coverage(&analysis, &Vec::from_iter(strip), |at| truth(at.place)),
                0.85,
                1.0,
            );
        }
    }
}
