//! Storms, fronts and calms: where one set of settings cannot serve, and users look hardest.

use spherewarp::Place;
use spherewarp::analysis::{Location, RowStatus};
use spherewarp::simulate::Random;

use crate::support::*;

/// A vortex with Holland's profile for B = 1.6, in an easterly of 5 m/s.
struct Hurricane {
    eye: Place,
    speed: f64,
    radius: f64,
}

impl Hurricane {
    fn near(lon: f64, lat: f64, speed: f64, radius: f64, seed: u64) -> Self {
        Self { eye: in_box(1, (lon, lat), 10.0, seed + 500)[0], speed, radius }
    }

    fn distance(&self, place: Place) -> f64 {
        RADIUS * self.eye.point().angle_to(place.point())
    }

    fn at(&self, place: Place) -> [f64; 2] {
        let (x, [east, north]) =
            ((self.radius / self.distance(place)).powf(1.6), beam(self.eye, place));
        let speed = self.speed * (x * (1.0 - x).exp()).sqrt();
        [-5.0 - speed * north, speed * east]
    }

    /// Places within some degrees of the eye.
    fn core(&self, degrees: f64) -> Vec<Location> {
        let mut places = in_box(600, self.eye.degrees().into(), 2.4 * degrees, 9);
        places.retain(|&place| self.distance(place) < degrees.to_radians() * RADIUS);
        at(&places)
    }

    /// The mean error and the coverage in the core. No report of the storm may be rejected, but one that
    /// is 25 m/s too strong far from it must be rejected.
    fn analyze(&self, places: Vec<Place>, degrees: f64, seed: u64) -> (f64, f64) {
        let mut table = Table::new(places, |place| self.at(place)).noisy(1.0, seed);
        let far = table.places.iter().position(|&place| (8e5..9e5).contains(&self.distance(place)));
        table.winds[far.unwrap()][0] += 25.0;
        let (analysis, core) = (table.analyze(), self.core(degrees));
        let statuses = analysis.report().statuses();
        assert_eq!(statuses[far.unwrap()], RowStatus::Rejected);
        for (&place, &status) in table.places.iter().zip(statuses) {
            let distance = self.distance(place);
            assert!(distance > 3e5 || status != RowStatus::Rejected, "rejected at {distance} m");
        }
        let truth = |query: &Location| self.at(query.place);
        (error(&analysis, &core, truth), coverage(&analysis, &core, truth))
    }
}

#[test]
fn the_core_of_a_small_hurricane_on_a_grid_is_kept_and_covered() {
    let nodes = (0..81 * 81)
        .map(|k| place(130.0 + f64::from(k % 81) / 4.0, 10.0 + f64::from(k / 81) / 4.0));
    let results = seeds(3).map(|seed| {
        Hurricane::near(140.0, 20.0, 45.0, 18e3, seed).analyze(nodes.clone().collect(), 0.4, seed)
    });
    let (errors, coverages): (Vec<_>, Vec<_>) = results.unzip();
    assert_within(mean(errors), 0.0, 4.7);
    assert_within(mean(coverages), 0.85, 1.0);
}

#[test]
fn the_core_of_a_hurricane_among_scattered_reports_is_kept_and_covered() {
    for seed in seeds(4) {
        let storm = Hurricane::near(-60.0, 22.0, 55.0, 40e3, seed);
        let (_, coverage) = storm.analyze(in_box(1500, (-60.0, 22.0), 28.0, seed), 2.5, seed);
        assert_within(coverage, 0.8, 1.0);
    }
}

#[test]
fn a_sharp_front_is_covered_within_fifty_kilometres() {
    let coverages = seeds(3).map(|seed| {
        let (breeze, mut random) = (Waves::new(0.1, [2.0, 1.0], seed), Random::new(seed));
        let line = |lon: f64| 45.0 + 1.5 * (lon / 3.0 + seed as f64).sin();
        let truth = |place: Place| {
            let [u, v] = breeze.at(place);
            if place.latitude() > line(place.longitude()) {
                [u - 4.0, v - 8.0]
            } else {
                [u + 8.0, v + 6.0]
            }
        };
        let analysis =
            Table::new(in_box(2000, (0.0, 45.0), 20.0, seed), truth).noisy(0.7, seed).analyze();
        assert!(!analysis.report().statuses().contains(&RowStatus::Rejected));
        let lons = (0..600).map(|k| f64::from(k) * 0.03 - 9.0);
        let near = lons.map(|lon| place(lon, line(lon) + 0.9 * (random.uniform() - 0.5)));
        coverage(&analysis, &at(&Vec::from_iter(near)), |query| truth(query.place))
    });
    assert_within(mean(coverages), 0.85, 1.0);
}

#[test]
fn light_winds_are_covered_where_they_are_reported_as_calms() {
    const THREE_KNOTS: f64 = 1.543;
    for seed in seeds(2) {
        let truth = Waves::new(0.1, [2.2, 1.0], seed);
        let mut table =
            Table::new(in_box(1500, (0.0, 45.0), 35.0, seed), |p| truth.at(p)).noisy(0.3, seed);
        table
            .winds
            .iter_mut()
            .filter(|wind| speed(**wind) < THREE_KNOTS)
            .for_each(|wind| *wind = [0.0; 2]);
        let mut calm = in_box(2000, (0.0, 45.0), 33.0, seed + 100);
        calm.retain(|&place| speed(truth.at(place)) < THREE_KNOTS);
        assert_within(
            coverage(&table.analyze(), &at(&calm), |query| truth.at(query.place)),
            0.85,
            1.0,
        );
    }
}
