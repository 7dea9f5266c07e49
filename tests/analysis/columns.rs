//! Levels, times, stated errors, radials, sets, backgrounds, stations, and reused settings.

use spherewarp::analysis::{
    Analysis, AnalysisArray, AnalysisValue as Value, AnalysisWarning as Warning, Column, Location,
    Measure, Options, Setting, analyze,
};
use spherewarp::simulate::Random;
use spherewarp::sphere::Target;
use spherewarp::{Execution, Place};

use crate::support::*;

fn array(analysis: &Analysis, key: AnalysisArray) -> &[f64] {
    analysis.report().array(key).unwrap()
}

/// A wind that turns into another and back, once in `period` of a coordinate.
fn turning(period: f64) -> impl Fn(Place, f64) -> [f64; 2] {
    let (first, second) = (Waves::new(0.15, [6.0, 2.0], 1), Waves::new(0.15, [6.0, 2.0], 2));
    move |place, coordinate| {
        let (sin, cos) = (std::f64::consts::TAU * coordinate / period).sin_cos();
        [0, 1].map(|k| first.at(place)[k] * cos + second.at(place)[k] * sin)
    }
}

#[test]
fn a_level_or_a_time_is_followed_and_its_scale_is_found() {
    for (column, setting, period) in [
        (Column::Time, Setting::TimeScale, 48.0),
        (Column::Height, Setting::HeightScale, 9000.0),
        (Column::Pressure, Setting::PressureScale, 3.0),
    ] {
        let (truth, mut random) = (turning(period), Random::new(1));
        let given = |coordinate: f64| {
            if column == Column::Pressure { 100.0 * coordinate.exp() } else { coordinate }
        };
        let locate = |place, coordinate| match column {
            Column::Time => Location { place, level: None, time: Some(coordinate) },
            _ => Location { place, level: Some(given(coordinate)), time: None },
        };
        let mut draw = |count, seed| {
            Vec::from_iter(
                in_box(count, (0.0, 40.0), 30.0, seed)
                    .into_iter()
                    .map(|place| (place, 0.5 * period * random.uniform())),
            )
        };
        let (rows, tests) = (draw(250, 1), draw(300, 2));
        let table = Table {
            places: rows.iter().map(|row| row.0).collect(),
            winds: rows.iter().map(|row| truth(row.0, row.1)).collect(),
            columns: Vec::new(),
        }
        .noisy(0.3, 1);
        let analysis = table.clone().with(column, |i| given(rows[i].1)).analyze();
        let queries: Vec<_> = tests.iter().map(|test| locate(test.0, test.1)).collect();
        let truth_at = |query: &Location| {
            let test = tests.iter().find(|test| test.0 == query.place).unwrap();
            truth(test.0, test.1)
        };
        let flat = error(
            &table.analyze(),
            &at(&Vec::from_iter(tests.iter().map(|test| test.0))),
            truth_at,
        );
        assert_within(error(&analysis, &queries, truth_at) / flat, 0.0, 0.15);
        assert_within(coverage(&analysis, &queries, truth_at), 0.9, 1.0);
        assert_within(analysis.settings().get(setting).unwrap()[1] / period, 0.2, 3.0);

        let deviation = |coordinate| {
            covariances(&analysis, &[locate(place(0.0, 40.0), coordinate)], Target::Mean)[0]
                .east
                .sqrt()
        };
        assert!(
            deviation(0.25 * period) < 0.6
                && deviation(2.0 * period) > 5.0
                && deviation(-2.0 * period) > 5.0
        );
    }
}

#[test]
fn a_steady_wind_is_not_trusted_long_after_its_last_report() {
    let truth = Waves::new(0.4, [6.0, 2.0], 1);
    let analysis = Table::new(everywhere(200, 1), |place| truth.at(place))
        .noisy(0.2, 1)
        .with(Column::Time, |i| (i % 7) as f64)
        .analyze();
    assert_eq!([Value::FirstTime, Value::LastTime].map(|key| value(&analysis, key)), [0.0, 6.0]);
    let deviation = |time| {
        covariances(
            &analysis,
            &[Location { time: Some(time), ..place(0.0, 0.0).into() }],
            Target::Mean,
        )[0]
        .east
        .sqrt()
    };
    assert!(deviation(6.1) < 0.5 && deviation(30.0) > 5.0);
}

#[test]
fn settings_stay_right_when_900_rough_reports_join_300_good_ones() {
    let truth = Waves::new(0.15, [8.0, 3.0], 1);
    let table = |count, sigma: f64, seed| {
        Table::new(everywhere(count, seed), |place| truth.at(place))
            .noisy(sigma, seed)
            .with(Column::SigmaU, |_| sigma)
    };
    let (good, rough) = (table(300, 1.0, 1), table(900, 6.0, 2));
    let first = good.analyze();
    let reuse = options(|options| options.settings = first.settings().clone());
    let unstated = |table: &Table| Table { columns: Vec::new(), ..table.clone() }.observations();
    // Either each row states its error, or the newcomers are a set whose noise is estimated.
    for observations in [
        good.clone().then(&rough).observations(),
        good.observations().join(&unstated(&rough)).unwrap(),
    ] {
        let second = analyze(&observations, &reuse).unwrap();
        assert_eq!(
            second.settings().get(Setting::RotationalVariance),
            first.settings().get(Setting::RotationalVariance)
        );
        let [u, v] = [AnalysisArray::StandardizedU, AnalysisArray::StandardizedV]
            .map(|key| array(&second, key));
        for rows in [0..300, 300..1200] {
            assert_within(mean(rows.map(|i| (u[i] * u[i] + v[i] * v[i]) / 2.0)).sqrt(), 0.9, 1.1);
        }
        assert_eq!(
            (value(&second, Value::RowsUsed), second.report().warnings().count()),
            (1200.0, 0)
        );
    }
    assert!(warns(
        &analyze(&unstated(&table(900, 12.0, 2)), &reuse).unwrap(),
        Warning::SettingsMismatch
    ));
}

#[test]
fn reused_settings_give_the_same_analysis_of_the_same_rows() {
    let (truth, queries) = (Waves::new(0.2, [6.0, 2.0], 1), at(&everywhere(50, 2)));
    let table = Table::new(everywhere(450, 1), |place| truth.at(place)).noisy(0.5, 1);
    let first = table.analyze();
    let second =
        table.analyze_with(&options(|options| options.settings = first.settings().clone()));
    assert!(
        winds(&first, &queries)
            .into_iter()
            .zip(winds(&second, &queries))
            .all(|(a, b)| distance(a, b) < 1e-8)
    );
}

#[test]
fn stated_errors_are_a_floor_and_are_compared_with_the_residuals() {
    let (truth, execution) = (Waves::new(0.5, [6.0, 2.0], 1), Execution::default());
    let table = Table::new(everywhere(1000, 1), |place| truth.at(place)).noisy(1.0, 1);
    let squares = table.places.iter().zip(&table.winds).map(|(&p, &w)| distance(w, truth.at(p)));
    let noise = mean(squares.map(|length| length * length / 2.0));
    for (stated, noises) in [(1.0f64, [0.0, 0.45]), (0.2, [0.8, 1.1]), (3.0, [0.0, 0.2])] {
        let analysis = table.clone().with(Column::SigmaU, |_| stated).analyze();
        // A residual is the true noise and the analysis's own error.
        let variance = value(&analysis, Value::LooRmsError).powi(2) / 2.0;
        let expected = (variance / (variance - noise + stated * stated)).sqrt();
        let ratio = array(&analysis, AnalysisArray::StatedErrorRatio)[0];
        assert_within(ratio / expected, 0.8, 1.2);
        assert_within(analysis.settings().get(Setting::Noise).unwrap()[0], noises[0], noises[1]);
        assert_eq!(warns(&analysis, Warning::StatedErrors), stated != 1.0);

        let new = Table::new(vec![place(5.0, 5.0); 2], |_| [0.0; 2])
            .with(Column::SigmaU, |i| 2.0 * i as f64);
        let new = new.with(Column::SigmaV, |i| 5.0 * i as f64).with(Column::Correlation, |_| 0.5);
        let [exact, rough] =
            analysis.observation_covariances(&new.observations(), &execution).unwrap()[..]
        else {
            panic!()
        };
        assert!(
            (rough.east - exact.east - 4.0).abs()
                + (rough.cross - exact.cross - 5.0).abs()
                + (rough.north - exact.north - 25.0).abs()
                < 1e-9
        );
    }
}

#[test]
fn each_set_gets_its_own_noise_however_small_it_is() {
    let truth = Waves::new(0.4, [6.0, 2.0], 1);
    let set = |count, noise, seed| {
        Table::new(everywhere(count, seed), |place| truth.at(place))
            .noisy(noise, seed)
            .observations()
    };
    let analysis =
        analyze(&set(4000, 0.3, 1).join(&set(40, 3.0, 2)).unwrap(), &Options::default()).unwrap();
    let noise = analysis.settings().get(Setting::Noise).unwrap();
    assert_within(noise[0], 0.28, 0.32);
    assert_within(noise[1], 2.3, 3.7);
    assert_within(
        array(&analysis, AnalysisArray::SetError)[1] / array(&analysis, AnalysisArray::SetError)[0],
        7.0,
        12.0,
    );
    assert_eq!(value(&analysis, Value::RowsRejected), 0.0);
}

#[test]
fn two_radars_recover_a_current_and_one_leaves_it_unknown_across_the_beam() {
    let (truth, sites) =
        (Waves::new(0.002, [0.25, 0.08], 1), [place(-122.0, 36.2), place(-122.0, 37.4)]);
    let radar = |k: usize| {
        Table::new(in_box(350, (-122.6, 36.8), 0.8, k as u64), |place| truth.at(place))
            .noisy(0.02, k as u64)
            .radials(sites[k])
    };
    let queries = at(&in_box(200, (-122.6, 36.8), 0.6, 5));
    let both = analyze(&radar(0).join(&radar(1)).unwrap(), &Options::default()).unwrap();
    assert_within(error(&both, &queries, |query| truth.at(query.place)), 0.0, 0.025);
    assert_within(coverage(&both, &queries, |query| truth.at(query.place)), 0.88, 1.0);
    assert!(!warns(&both, Warning::OneDirection));

    // A uniform current tempts an estimator to believe that it has seen everything.
    let uniform = Table::new(in_box(350, (-122.6, 36.8), 0.8, 0), |_| [0.3, 0.1])
        .noisy(0.02, 0)
        .radials(sites[0]);
    for (observations, is_eddying) in [(radar(0), true), (uniform, false)] {
        let one = analyze(&observations, &Options::default()).unwrap();
        let deviations = |turn: fn([f64; 2]) -> [f64; 2]| {
            mean(
                covariances(&one, &queries, Target::Mean)
                    .into_iter()
                    .zip(&queries)
                    .map(|(c, query)| deviation_along(c, turn(beam(sites[0], query.place)))),
            )
        };
        assert_within(deviations(|along| along), 0.0, 0.02);
        assert_within(deviations(|[east, north]| [north, -east]), 0.1, 1.0);
        assert_within(
            coverage(
                &one,
                &queries,
                |query| if is_eddying { truth.at(query.place) } else { [0.3, 0.1] },
            ),
            0.85,
            1.0,
        );
        assert!(warns(&one, Warning::OneDirection));
    }
}

#[test]
fn increments_over_one_continent_vanish_on_the_other_side_of_the_earth() {
    for length in [0.1, 1.0] {
        let (background, increment) =
            (Waves::new(0.2, [10.0, 3.0], 1), Waves::new(length, [2.0, 1.0], 2));
        let places = in_box(40, (-100.0, 40.0), 50.0, 1);
        let table = Table::new(places.clone(), |place| {
            [0, 1].map(|k| background.at(place)[k] + increment.at(place)[k] + 2.0)
        })
        .noisy(0.2, 1);
        let table = table
            .with(Column::BackgroundU, |i| background.at(places[i])[0])
            .with(Column::BackgroundV, |i| background.at(places[i])[1]);
        let (analysis, truth) = (table.analyze(), |query: &Location| {
            increment.at(query.place).map(|value| value + 2.0)
        });
        let size = value(&analysis, Value::RmsSpeed);
        assert_within(error(&analysis, &at(&places), truth) / size, 0.0, 0.2);
        let far = winds(&analysis, &at(&in_box(200, (80.0, -40.0), 90.0, 2)));
        assert_within(far.into_iter().map(speed).fold(0.0, f64::max) / size, 0.0, 0.02);
        let score = analysis
            .score(&table.observations(), Measure::RmsError, &Execution::default())
            .unwrap();
        assert_within(score / size, 0.0, 0.2);
    }
}

#[test]
fn a_flight_is_left_out_whole_so_its_shared_error_is_not_hidden() {
    let (truth, mut random) = (Waves::new(0.25, [6.0, 2.0], 1), Random::new(1));
    let mut flights = |count: usize, seed| {
        let starts = in_box(count, (0.0, 0.0), 60.0, seed);
        let places = starts.iter().flat_map(|start| {
            (0..6).map(|k| place(start.longitude() + 0.3 * f64::from(k), start.latitude()))
        });
        let mut table = Table::new(places.collect(), |place| truth.at(place)).noisy(0.1, seed);
        for flight in table.winds.chunks_mut(6) {
            let bias = [random.normal(), random.normal()];
            flight.iter_mut().for_each(|wind| *wind = [wind[0] + bias[0], wind[1] + bias[1]]);
        }
        table
    };
    let (table, new) = (flights(120, 1), flights(200, 2).observations());
    let score = |analysis: &Analysis, measure| {
        analysis.score(&new, measure, &Execution::default()).unwrap()
    };
    let (named, unnamed) =
        (table.clone().with(Column::Station, |i| (i / 6) as f64).analyze(), table.analyze());
    assert_eq!(value(&named, Value::Stations), 120.0);
    assert_within(value(&named, Value::LooError) / score(&named, Measure::MeanError), 0.85, 1.15);
    assert_within(value(&unnamed, Value::LooError) / score(&unnamed, Measure::MeanError), 0.0, 0.5);
    assert_within(score(&named, Measure::Coverage), 0.91, 0.98);
    assert!(score(&named, Measure::LogLoss) < score(&unnamed, Measure::LogLoss));
}

#[test]
fn scores_are_the_means_that_they_claim_to_be() {
    let truth = Waves::new(0.3, [6.0, 2.0], 1);
    let table = |seed| Table::new(everywhere(100, seed), |place| truth.at(place)).noisy(0.5, seed);
    let (analysis, new) = (table(1).analyze(), table(2));
    let predicted = winds(&analysis, &at(&new.places)).into_iter().zip(covariances(
        &analysis,
        &at(&new.places),
        Target::Observation,
    ));
    let terms = predicted.zip(&new.winds).map(|(([u, v], c), wind)| {
        let (x, y, determinant) = (wind[0] - u, wind[1] - v, c.east * c.north - c.cross * c.cross);
        let distance = (c.north * x * x - 2.0 * c.cross * x * y + c.east * y * y) / determinant;
        [
            x.hypot(y),
            x * x + y * y,
            f64::from(distance <= CHI_SQUARED),
            distance / 2.0 + (std::f64::consts::TAU * determinant.sqrt()).ln(),
        ]
    });
    let terms: Vec<_> = terms.collect();
    for (k, measure) in [Measure::MeanError, Measure::RmsError, Measure::Coverage, Measure::LogLoss]
        .into_iter()
        .enumerate()
    {
        let expected = mean(terms.iter().map(|term| term[k])).powf(if k == 1 { 0.5 } else { 1.0 });
        assert!(
            (analysis.score(&new.observations(), measure, &Execution::default()).unwrap()
                - expected)
                .abs()
                < 1e-9
        );
    }
}
