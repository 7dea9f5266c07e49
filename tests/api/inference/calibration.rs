//! How often regions hold the truth, and tests reject it. `--nocapture` prints the shares.

use std::collections::BTreeMap;

use spherewarp::fit::{Pole, Target, Value};
use spherewarp::nalgebra::{DVector, Vector2};
use spherewarp::sphere::Covariance;

use super::*;

/// A share of 5% is then known to 0.5%. The test of rigidity is slower, and takes half as many.
const TRIALS: u64 = 2000;

/// The share of failures under each label.
#[derive(Default)]
struct Tally(BTreeMap<&'static str, Vec<f64>>);

impl Tally {
    fn add(&mut self, label: &'static str, failed: bool) {
        self.0.entry(label).or_default().push(f64::from(failed));
    }

    fn assert_near_five_percent(self, design: &str) {
        let shares = Vec::from_iter(self.0.into_iter().map(|(label, all)| (label, mean(all))));
        shares
            .iter()
            .for_each(|(label, share)| println!("{design}, {label}: {:.2}%", 100.0 * share));
        assert!(shares.iter().all(|(_, share)| (0.03..=0.07).contains(share)), "{shares:?}");
    }
}

fn is_outside_region(model: &Model, truth: &[f64], variance: Variance) -> bool {
    let miss = DVector::from_vec(estimates(model)) - DVector::from_column_slice(truth);
    let factor = model.parameter_covariance(variance).unwrap().cholesky().unwrap();
    let radius = model.critical_value(truth.len() as u32, level(), variance).unwrap();
    factor.solve(&miss).dot(&miss) > radius * radius
}

fn misses_pole(model: &Model, truth: Point) -> bool {
    let get = |key| model.pole(key, level(), Variance::Model).unwrap();
    let frame = Frame::from(at(get(Pole::Longitude), get(Pole::Latitude)));
    let [east, north] = frame.components(frame.point.log(truth).unwrap()).map(f64::to_degrees);
    let (sin, cos) = get(Pole::Azimuth).to_radians().sin_cos();
    let along = (east * sin + north * cos) / get(Pole::Major);
    along.hypot((east * cos - north * sin) / get(Pole::Minor)) > 1.0
}

fn misses_prediction(model: &Model, truth: &Warp, point: Point) -> bool {
    let frame = Frame::from(image(model, point));
    let miss = Vector2::from(frame.components(frame.point.log(image(truth, point)).unwrap()));
    let covariance: Covariance = covariances(model, &[point], Target::Mean)[0];
    let radius = model.critical_value(2, level(), Variance::Model).unwrap();
    miss.dot(&(matrix(covariance).try_inverse().unwrap() * miss)) > radius * radius
}

/// Tallies all that is claimed about data from a rotation.
fn simulate(design: &str, vector: Vector3<f64>, place: Point, data: impl Fn(&Warp, u64) -> Data) {
    let (truth, mut tally) = (turn(vector), Tally::default());
    let padded = |count| [vector.as_slice(), &vec![0.0; count]].concat();
    for seed in 0..TRIALS {
        let data = data(&truth, seed);
        let model = rigid(&data);
        let get = |key| model.pole(key, level(), Variance::Model).unwrap();
        let rates = get(Pole::RateLower)..get(Pole::RateUpper);
        let [lower, upper] =
            [Parameter::Lower, Parameter::Upper].map(|end| column(&model, end, Variance::Model)[0]);
        tally.add("region of the rotation", is_outside_region(&model, &padded(0), Variance::Model));
        tally.add("interval of rotation_x", !(lower..upper).contains(&vector.x));
        tally.add("ellipse of the pole", misses_pole(&model, Point::along(vector)));
        tally.add("interval of the rate", !rates.contains(&vector.norm().to_degrees()));
        tally.add("ellipse of a prediction", misses_prediction(&model, &truth, place));

        let rejects = |larger| model.test(larger, &data, &options()).unwrap().p_value < 0.05;
        let [mobius, projective] = [Parametric::Mobius, Parametric::Projective]
            .map(|family| fit::parametric(&data, family, &options()).unwrap());
        tally
            .add("region of a Mobius map", is_outside_region(&mobius, &padded(3), Variance::Model));
        tally.add(
            "region of a projective map",
            is_outside_region(&projective, &padded(5), Variance::Model),
        );
        tally.add("test against Mobius", rejects(Some(&mobius)));
        tally.add("test against projective", rejects(Some(&projective)));
        tally.add(
            "ellipse of a projective prediction",
            misses_prediction(&projective, &truth, place),
        );
        if data.rows() < 100 || seed % 2 == 0 {
            tally.add("test of rigidity", rejects(None));
        }
    }
    tally.assert_near_five_percent(design);
}

#[test]
fn at_the_aden_sites() {
    let Some(sample) = aden() else { return };
    let model = rigid(&sample.data());
    let (vector, sigma) = (Vector3::from_vec(estimates(&model)), value(&model, Value::Sigma));
    simulate("Aden", vector, at(52.0, 14.0), |truth, seed| {
        Sample::noisy(truth, sample.x.clone(), sigma, seed).data()
    });
}

#[test]
fn at_200_global_places() {
    let x = uniform(200, 1);
    simulate("global", Vector3::new(0.9, -1.2, 0.5), at(20.0, -30.0), |truth, seed| {
        Sample::noisy(truth, x.clone(), 0.02, seed).data()
    });
}

#[test]
fn with_unequal_stated_errors() {
    let (x, errors) = (in_box(40, [-10.0, 30.0], [35.0, 60.0]), uneven_errors(40, 1e-10));
    simulate("stated", Vector3::new(-1e-9, -3e-9, 4e-9), at(0.0, 40.0), |truth, seed| {
        stating(&scattered(truth, &x, &errors, seed), &errors)
    });
}

#[test]
fn with_errors_that_are_misstated_or_unknown() {
    let (x, errors, vector) =
        (uniform(200, 2), uneven_errors(200, 1e-3), Vector3::new(0.1, 0.2, 0.3));
    let (truth, mut tally) = (turn(vector), Tally::default());
    let halved = |&StatedError { east, north, correlation }| StatedError {
        east: east / 2.0,
        north: north / 2.0,
        correlation,
    };
    let understated: Vec<_> = errors.iter().map(halved).collect();
    for seed in 0..TRIALS {
        let sample = scattered(&truth, &x, &errors, seed);
        let ways = [
            (
                "rescaled region",
                "rescaled test",
                stating(&sample, &understated),
                Variance::Rescaled,
            ),
            ("sandwich region", "sandwich test", sample.data(), Variance::Sandwich),
        ];
        for (region, test, data, variance) in ways {
            let (model, larger) = (rigid(&data), fit::harmonic(&data, 1, &options()).unwrap());
            let outcome = model.test(Some(&larger), &data, &with_variance(variance)).unwrap();
            tally.add(region, is_outside_region(&model, vector.as_slice(), variance));
            tally.add(test, outcome.p_value < 0.05);
        }
    }
    tally.assert_near_five_percent("misstated");
}

#[test]
fn with_noise_of_thirty_degrees() {
    let (x, vector, mut tally) = (uniform(100, 3), Vector3::new(0.5, 0.2, -1.0), Tally::default());
    for seed in 0..TRIALS {
        let model = rigid(&Sample::noisy(&turn(vector), x.clone(), 0.5, seed).data());
        tally.add("region", is_outside_region(&model, vector.as_slice(), Variance::Model));
        tally.add("sandwich", is_outside_region(&model, vector.as_slice(), Variance::Sandwich));
    }
    tally.assert_near_five_percent("noisy");
}
