//! Analyses of scalars, and covariates.

use spherewarp::Status::{InvalidArgument, LimitExceeded, Unavailable};
use spherewarp::analysis::{
    Analysis, AnalysisArray, Column, Location, Measure, Observations, Options, Predictand,
    RowStatus, Section, Setting, analyze,
};
use spherewarp::nalgebra::{DMatrix, DVector};
use spherewarp::simulate::Random;
use spherewarp::sphere::Target;
use spherewarp::{Execution, Place};

use crate::support::*;

fn scalar(places: &[Place], values: &[f64]) -> Observations {
    let [lon, lat] = [0, 1].map(|k| Vec::from_iter(places.iter().map(|place| place.degrees()[k])));
    Observations::from_scalar("temperature", [&lon, &lat, values], RADIUS).unwrap()
}

fn normals(count: usize, seed: u64) -> Vec<f64> {
    let mut random = Random::new(seed);
    (0..count).map(|_| random.normal()).collect()
}

fn predict(analysis: &Analysis, what: Predictand, at: &[Location], with: &[&[f64]]) -> Vec<f64> {
    analysis.predict(what, at, with, &Execution::default()).unwrap()
}

fn errors(analysis: &Analysis, what: Predictand, at: &[Location], with: &[&[f64]]) -> Vec<f64> {
    analysis.predict_errors(what, at, with, Target::Mean, &Execution::default()).unwrap()
}

/// A temperature in kelvins, with eddies and a lapse rate of 6.5 K/km.
struct Weather(Waves);

impl Weather {
    fn new() -> Self {
        Self(Waves::new(0.08, [3.0, 1.0], 1))
    }

    fn at(&self, place: Place, elevation: f64) -> f64 {
        288.0 + self.0.at(place)[0] - 0.0065 * elevation
    }

    /// Places, elevations and values.
    fn sample(&self, count: usize, noise: f64, seed: u64) -> (Vec<Place>, Vec<f64>, Vec<f64>) {
        let places = in_box(count, (10.0, 45.0), 30.0, seed);
        let heights = Vec::from_iter(normals(count, seed + 50).iter().map(|z| 400.0 * z.abs()));
        let noise = normals(count, seed + 100).into_iter().map(|z| noise * z);
        let values = places.iter().zip(&heights).zip(noise).map(|((&p, &h), e)| self.at(p, h) + e);
        let values = values.collect();
        (places, heights, values)
    }

    fn observations(&self, count: usize, seed: u64) -> Observations {
        let (places, heights, values) = self.sample(count, 0.3, seed);
        let mut observations = scalar(&places, &values);
        observations.add_covariate("elevation", &heights).unwrap();
        observations
    }
}

#[test]
fn a_scalar_with_every_column_agrees_with_a_dense_gaussian_process() {
    const LENGTHS: [f64; 2] = [900e3, 400e3];
    const VARIANCES: [f64; 2] = [4.0, 1.5];
    const RANGES: [[f64; 2]; 3] = [[900.0, 500.0], [5.0, 2.0], [3.0, 1.0]];
    let (noise, bias, count) = (0.4, 0.3, 150);
    let sample = |count: usize, seed| {
        let columns = [0, 1, 2].map(|k| normals(count, 10 * seed + k));
        let [height, time, land] = columns;
        let height = Vec::from_iter(height.iter().map(|z| 300.0 * z));
        (in_box(count, (178.0, 70.0), 25.0, seed), [height, time, land])
    };
    type Sample = (Vec<Place>, [Vec<f64>; 3]);
    let covariance = |(p, a): &Sample, i: usize, (q, b): &Sample, j: usize| {
        let chord = RADIUS * (*p[i].point() - *q[j].point()).norm();
        let of_scale = |s: usize| {
            let matern = |k: usize| {
                let z = 3f64.sqrt() * (a[k][i] - b[k][j]).abs() / RANGES[k][s];
                (1.0 + z) * (-z).exp()
            };
            let correlation = (-(chord / LENGTHS[s]).powi(2) / 2.0).exp();
            VARIANCES[s] * correlation * matern(0) * matern(1) * matern(2)
        };
        of_scale(0) + of_scale(1)
    };

    let (data, queries, values) = (sample(count, 1), sample(20, 2), normals(count, 3));
    let sigmas = Vec::from_iter((0..count).map(|i| 0.1 * (i % 4) as f64));
    let mut observations = scalar(&data.0, &Vec::from_iter(values.iter().map(|value| value + 7.0)));
    for (column, values) in [
        (Column::Height, &data.1[0]),
        (Column::Time, &data.1[1]),
        (Column::SigmaU, &sigmas),
        (Column::Station, &Vec::from_iter((0..count).map(|i| (i / 5) as f64))),
        (Column::BackgroundU, &vec![7.0; count]),
    ] {
        observations.set_column(column, values).unwrap();
    }
    observations.add_covariate("land", &data.1[2]).unwrap();
    let mut options = fixing(&[
        (Setting::Length, &LENGTHS),
        (Setting::Variance, &VARIANCES),
        (Setting::HeightScale, &RANGES[0]),
        (Setting::TimeScale, &RANGES[1]),
        (Setting::CovariateScale, &RANGES[2]),
        (Setting::Noise, &[noise]),
        (Setting::StationBias, &[bias]),
        (Setting::Elongation, &[1.0]),
    ]);
    (options.quality_control, options.calibration) = (false, false);
    let analysis = analyze(&observations, &options).unwrap();

    let matrix = DMatrix::from_fn(count, count, |i, j| {
        covariance(&data, i, &data, j)
            + f64::from(i == j) * (noise * noise + sigmas[i] * sigmas[i])
            + f64::from(i / 5 == j / 5) * bias * bias
    });
    let inverse = matrix.cholesky().unwrap().inverse();
    let locations = Vec::from_iter(queries.0.iter().enumerate().map(|(i, &place)| Location {
        place,
        level: Some(queries.1[0][i]),
        time: Some(queries.1[1][i]),
    }));
    let [ours, deviations] =
        [predict, errors].map(|f| f(&analysis, Predictand::Value, &locations, &[&queries.1[2]]));
    for i in 0..locations.len() {
        let cross = DVector::from_fn(count, |j, _| covariance(&data, j, &queries, i));
        let weights = &inverse * &cross;
        assert!((ours[i] - weights.dot(&DVector::from_column_slice(&values))).abs() < 1e-8);
        assert!((deviations[i].powi(2) - (5.5 - weights.dot(&cross))).abs() < 1e-8);
    }
}

#[test]
fn the_lapse_rate_is_found_and_codes_are_rejected() {
    let weather = Weather::new();
    let (places, heights, mut values) = weather.sample(1000, 0.3, 1);
    (values[5], values[77], values[300]) = (-999.0, 0.0, values[300] + 15.0);
    let mut observations = scalar(&places, &values);
    observations.add_covariate("elevation", &heights).unwrap();
    let analysis = analyze(&observations, &Options::default()).unwrap();
    let statuses = analysis.report().statuses().iter().enumerate();
    assert!(statuses.filter(|row| *row.1 == RowStatus::Rejected).map(|row| row.0).eq([5, 77, 300]));
    let slope = analysis.report().array(AnalysisArray::CovariateSlope).unwrap()[0];
    assert_within(slope, -0.0067, -0.0063);

    let test = weather.observations(1500, 2);
    let score = |measure| analysis.score(&test, measure, &Execution::default()).unwrap();
    assert_within(score(Measure::RmsError), 0.3, 0.35);
    assert_within(score(Measure::Coverage), 0.93, 0.97);
}

#[test]
fn a_covariate_that_does_not_help_changes_no_bit() {
    let (weather, queries) = (Weather::new(), at(&in_box(50, (10.0, 45.0), 40.0, 9)));
    let (heights, wild) = (vec![100.0; 50], vec![1e6; 50]);
    for seed in 1..4 {
        let winds = Table::new(in_box(450, (10.0, 45.0), 30.0, seed), |place| weather.0.at(place));
        let cases = [
            (weather.observations(450, seed), Predictand::Value, vec![&heights[..]]),
            (winds.noisy(0.5, seed).observations(), Predictand::V, vec![]),
        ];
        for (mut observations, what, covariates) in cases {
            let plain = analyze(&observations, &Options::default()).unwrap();
            observations.add_covariate("luck", &normals(450, seed + 7)).unwrap();
            let other = analyze(&observations, &Options::default()).unwrap();
            assert_eq!(
                other.report().array(AnalysisArray::CovariateUsed).unwrap().last(),
                Some(&0.0)
            );
            let more = [&covariates[..], &[&wild]].concat();
            for f in [predict, errors] {
                assert_eq!(
                    f(&other, what, &queries, &more),
                    f(&plain, what, &queries, &covariates)
                );
            }
        }
    }
}

#[test]
fn a_weak_covariate_is_found_though_it_comes_before_a_strong_one() {
    let (places, heights, mut values) = Weather::new().sample(150, 0.1, 1);
    let land = Vec::from_iter((0..150).map(|row| f64::from(row % 2)));
    values.iter_mut().zip(&land).for_each(|(value, land)| *value += 0.5 * land);
    let mut observations = scalar(&places, &values);
    observations.add_covariate("land", &land).unwrap();
    observations.add_covariate("elevation", &heights).unwrap();
    let analysis = analyze(&observations, &Options::default()).unwrap();
    assert_within(analysis.report().array(AnalysisArray::CovariateSlope).unwrap()[0], 0.4, 0.6);
}

#[test]
fn a_wind_that_is_weaker_over_land_gains_from_the_share_of_land() {
    let waves = Waves::new(0.1, [6.0, 2.0], 1);
    let sample = |seed: u64| {
        let land = Vec::from_iter(normals(600, seed + 20).iter().map(|z| f64::from(*z > 0.0)));
        let mut table = Table::new(in_box(600, (0.0, 50.0), 30.0, seed), |place| waves.at(place));
        table
            .winds
            .iter_mut()
            .zip(&land)
            .for_each(|(w, land)| *w = w.map(|x| x * (1.0 - land / 2.0)));
        let plain = table.noisy(0.3, seed).observations();
        let mut with_land = plain.clone();
        with_land.add_covariate("land", &land).unwrap();
        [plain, with_land]
    };
    let (train, test) = (sample(1), sample(2));
    let [plain, with_land] = [0, 1].map(|k| {
        let analysis = analyze(&train[k], &Options::default()).unwrap();
        analysis.score(&test[k], Measure::MeanError, &Execution::default()).unwrap()
    });
    assert_within(with_land / plain, 0.0, 0.4);
}

#[test]
fn the_gradient_is_that_of_the_value_and_draws_scatter_as_the_errors_say() {
    let analysis = analyze(&Weather::new().observations(120, 1), &Options::default()).unwrap();
    let (places, heights) = (in_box(40, (10.0, 45.0), 26.0, 2), [200.0; 40]);
    let moved = |east: f64, north: f64| {
        let places = places.iter().map(|p| place(p.longitude() + east, p.latitude() + north));
        predict(&analysis, Predictand::Value, &at(&Vec::from_iter(places)), &[&heights])
    };
    let (step, queries) = (1e-3f64, at(&places));
    for (what, east) in [(Predictand::EastGradient, 1.0), (Predictand::NorthGradient, 0.0)] {
        let [ahead, behind] = [step, -step].map(|step| moved(east * step, (1.0 - east) * step));
        for (i, gradient) in predict(&analysis, what, &queries, &[&heights]).iter().enumerate() {
            let cos = places[i].latitude().to_radians().cos().powf(east);
            let difference = (ahead[i] - behind[i]) / (2.0 * step.to_radians() * cos * RADIUS);
            assert!((gradient - difference).abs() < 1e-10, "{gradient} against {difference}");
        }
    }
    for what in [Predictand::Value, Predictand::NorthGradient] {
        let [means, errors] = [predict, errors].map(|f| f(&analysis, what, &queries, &[&heights]));
        let squares = (0..60).flat_map(|seed| {
            let draw =
                analysis.predict_draw(what, &queries, &[&heights], seed, &Execution::default());
            draw.unwrap().into_iter().enumerate().map(|(i, x)| ((x - means[i]) / errors[i]).powi(2))
        });
        assert_within(mean(squares), 0.8, 1.2);
    }
}

#[test]
fn a_constant_is_given_back_even_at_a_pole() {
    let mut places = in_box(30, (0.0, 85.0), 9.0, 1);
    places.extend([place(0.0, 90.0), place(90.0, 90.0)]);
    let analysis = analyze(&scalar(&places, &[288.15; 32]), &Options::default()).unwrap();
    assert_eq!(analysis.report().statuses()[31], RowStatus::Copy);
    let values = predict(&analysis, Predictand::Value, &at(&everywhere(20, 2)), &[]);
    assert!(values.iter().all(|value| (value - 288.15).abs() < 1e-9), "{values:?}");
}

#[test]
fn a_saved_scalar_keeps_its_names_and_its_bits() {
    let analysis = analyze(&Weather::new().observations(450, 1), &Options::default()).unwrap();
    let loaded = Analysis::from_bytes(&analysis.to_bytes().unwrap()).unwrap();
    assert_eq!(
        (loaded.scalar_name(), loaded.covariate_names()),
        (Some("temperature"), &["elevation".into()][..])
    );
    assert_eq!(loaded.settings(), analysis.settings());
    let (queries, heights) = (at(&in_box(30, (10.0, 45.0), 50.0, 2)), [3000.0; 30]);
    for f in [predict, errors] {
        let [ours, theirs] =
            [&loaded, &analysis].map(|a| f(a, Predictand::Value, &queries, &[&heights]));
        assert_eq!(ours, theirs);
    }
}

#[test]
fn what_an_analysis_lacks_is_refused_with_its_cause() {
    let (mut observations, execution) = (Weather::new().observations(30, 1), Execution::default());
    let (analysis, here) =
        (analyze(&observations, &Options::default()).unwrap(), at(&[place(9.0, 44.0)]));
    let value =
        |covariates: &[&[f64]]| analysis.predict(Predictand::Value, &here, covariates, &execution);
    assert_refused(value(&[]), InvalidArgument, &["elevation", "every query"]);
    assert_refused(value(&[&[1.0, 2.0]]), InvalidArgument, &["elevation", "2 values"]);
    assert!(value(&[&[f64::NAN]]).unwrap()[0].is_nan());
    let flow = analysis.flow(&Section::default(), &Default::default(), &execution);
    assert_refused(flow, Unavailable, &["scalar `temperature`", "flow"]);
    assert_refused(analysis.velocities(&here, &execution), Unavailable, &["scalar", "velocity"]);

    let winds = Table::new(everywhere(30, 1), |_| [1.0, 2.0]);
    let of_wind = winds.analyze().predict(Predictand::Value, &here, &[], &execution);
    assert_refused(of_wind, Unavailable, &["of a wind"]);
    assert_refused(
        observations.join(&winds.observations()),
        InvalidArgument,
        &["scalar and a wind"],
    );
    assert_refused(
        observations.set_column(Column::SigmaV, &[1.0; 30]),
        InvalidArgument,
        &["scalar"],
    );
    assert_refused(
        observations.add_covariate("elevation", &[1.0; 30]),
        InvalidArgument,
        &["already"],
    );
    ["a", "b", "c"].iter().for_each(|name| observations.add_covariate(name, &[1.0; 30]).unwrap());
    assert_refused(observations.add_covariate("d", &[1.0; 30]), LimitExceeded, &["limit is 4"]);
}

#[test]
fn one_report_needs_earlier_settings_and_is_then_uncertain_elsewhere() {
    let (weather, places) = (Weather::new(), in_box(300, (10.0, 45.0), 30.0, 1));
    let truth = Vec::from_iter(places.iter().map(|&place| weather.at(place, 0.0)));
    let values = Vec::from_iter(truth.iter().zip(normals(300, 2)).map(|(t, z)| t + 0.3 * z));
    let error = analyze(&scalar(&places[..1], &values[..1]), &Options::default()).unwrap_err();
    assert!(error.to_string().contains("says nothing of how it varies"));

    let earlier = analyze(&scalar(&places, &values), &Options::default()).unwrap();
    let mut options = Options::default();
    options.start = earlier.settings().clone();
    for count in [1, 2, 3] {
        let mut covered = 0;
        for (few, values) in places.chunks(count).zip(values.chunks(count)).take(20) {
            let analysis = analyze(&scalar(few, values), &options).unwrap();
            let [found, stated] =
                [predict, errors].map(|f| f(&analysis, Predictand::Value, &at(&places), &[]));
            covered += (0..300).filter(|&k| (found[k] - truth[k]).abs() < 1.96 * stated[k]).count();
        }
        assert_within(covered as f64 / 6000.0, 0.85, 1.0);
    }
}

#[test]
fn a_dry_day_uses_no_covariate_and_has_finite_errors() {
    let weather = Weather::new();
    let (places, heights, _) = weather.sample(300, 0.0, 1);
    let mut dry = scalar(&places, &[0.0; 300]);
    dry.add_covariate("elevation", &heights).unwrap();
    let earlier = analyze(&weather.observations(300, 1), &Options::default()).unwrap();
    let fresh = analyze(&dry, &Options::default()).unwrap();
    assert_eq!(fresh.report().array(AnalysisArray::CovariateUsed).unwrap(), [0.0]);
    let mut options = Options::default();
    options.start = earlier.settings().clone();
    for analysis in [fresh, analyze(&dry, &options).unwrap()] {
        let stated = errors(&analysis, Predictand::Value, &at(&places), &[&heights]);
        assert!(stated.iter().all(|error| (0.0..0.1).contains(error)));
    }
}

#[test]
fn the_zero_of_the_unit_makes_no_copies() {
    let mut places = in_box(100, (10.0, 45.0), 30.0, 1);
    let [lon, lat] = places[0].degrees();
    places.push(Place::new(lon + 1e-3, lat).unwrap());
    let pressures = Vec::from_iter(normals(101, 2).iter().map(|z| 101300.0 + 10.0 * z));
    let analysis = analyze(&scalar(&places, &pressures), &Options::default()).unwrap();
    assert!(!analysis.report().statuses().contains(&RowStatus::Copy));
}
