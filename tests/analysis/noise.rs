//! Noise that is easily misjudged: copies, biases, cities, and very many or very few reports.

use spherewarp::analysis::{
    AnalysisArray, AnalysisValue, AnalysisWarning, Column, Location, Measure, RowStatus, Setting,
};
use spherewarp::simulate::Random;
use spherewarp::sphere::Target;
use spherewarp::{Execution, Place};

use crate::support::*;

#[test]
fn rounded_copies_do_not_pass_for_proof_that_there_is_no_noise() {
    let round = |x: f64| (10.0 * x).round() / 10.0;
    for seed in seeds(2) {
        let (truth, queries) =
            (Waves::turbulent(0.2, seed), at(&in_box(400, (0.0, 45.0), 32.0, 99)));
        let clean =
            Table::new(in_box(600, (0.0, 45.0), 35.0, seed), |p| truth.at(p)).noisy(1.5, seed);
        let figures = |table: &Table| {
            let (analysis, truth) = (table.analyze(), |query: &Location| truth.at(query.place));
            let noise = analysis.settings().get(Setting::Noise).unwrap()[0];
            [noise, error(&analysis, &queries, truth), coverage(&analysis, &queries, truth)]
        };
        let usual = figures(&clean);
        for rounds_places in [false, true] {
            let mut table = clean.clone();
            for row in 0..30 {
                let [lon, lat] =
                    table.places[row].degrees().map(|x| if rounds_places { round(x) } else { x });
                table.places.push(place(lon, lat));
                table.winds.push(table.winds[row].map(round));
            }
            figures(&table)
                .into_iter()
                .zip(usual)
                .for_each(|(a, b)| assert_within(a / b, 0.95, 1.05));
        }
    }
}

/// Ships on straight tracks, each with a bias of 1 m/s in each component, and their true winds.
fn fleet(reports: usize, seed: u64) -> (Table, Waves) {
    let (ends, truth) = (in_box(50, (-40.0, 35.0), 35.0, seed), Waves::new(0.1, [6.0, 2.0], seed));
    let places = (0..25 * reports).map(|row| {
        let [start, end] = [0, 25].map(|k| ends[k + row / reports].point());
        Place::from(start.exp(start.log(end).unwrap() * (row % reports) as f64 / reports as f64))
    });
    let mut table = Table::new(places.collect(), |place| truth.at(place)).noisy(0.3, seed);
    let mut random = Random::new(seed + 1);
    for ship in table.winds.chunks_mut(reports) {
        let [u, v] = [random.normal(), random.normal()];
        ship.iter_mut().for_each(|wind| *wind = [wind[0] + u, wind[1] + v]);
    }
    (table.with(Column::Station, |row| (row / reports) as f64), truth)
}

#[test]
fn the_tracks_of_biased_ships_are_covered() {
    for seed in seeds(1) {
        let (table, truth) = fleet(400, seed);
        let (analysis, tracks) =
            (table.analyze(), Vec::from_iter(table.places.iter().copied().step_by(13)));
        assert_within(analysis.settings().get(Setting::StationBias).unwrap()[0], 0.7, 1.4);
        assert_within(coverage(&analysis, &at(&tracks), |query| truth.at(query.place)), 0.9, 1.0);
    }
}

#[test]
fn a_ship_with_a_reversed_vane_is_named_with_or_without_quality_control() {
    let (mut table, _) = fleet(40, 1);
    table.winds[..40].iter_mut().for_each(|wind| *wind = wind.map(|x| -x));
    for quality_control in [true, false] {
        let analysis =
            table.analyze_with(&options(|options| options.quality_control = quality_control));
        let (named, statuses) = (
            analysis.report().array(AnalysisArray::SuspectStation).unwrap(),
            analysis.report().statuses(),
        );
        assert!(named[..40] == [1.0; 40] && warns(&analysis, AnalysisWarning::SuspectStations));
        assert_within(value(&analysis, AnalysisValue::SuspectStations), 1.0, 2.0);
        assert!(
            statuses[..40].iter().all(|&status| (status == RowStatus::Used) != quality_control)
        );
    }
}

#[test]
fn a_noisy_city_and_the_good_stations_about_it_are_both_covered() {
    let (city, land) = ((2.3, 48.8), (10.0, 50.0));
    let coverages = Vec::from_iter(seeds(3).map(|seed| {
        let truth = Waves::turbulent(0.2, seed);
        let table = |count, (middle, side), noise, seed| {
            Table::new(in_box(count, middle, side, seed), |place| truth.at(place))
                .noisy(noise, seed)
        };
        let analysis = table(5000, (city, 0.35), 1.5, seed)
            .then(&table(400, (land, 28.0), 0.5, seed + 50))
            .analyze();
        let [inside, outside] =
            [table(500, (city, 0.35), 1.5, 99), table(500, (land, 26.0), 0.5, 99)];
        let of_reports = |new: &Table| {
            analysis.score(&new.observations(), Measure::Coverage, &Execution::default()).unwrap()
        };
        let of_wind = coverage(&analysis, &at(&outside.places), |query| truth.at(query.place));
        [of_reports(&inside), of_reports(&outside), of_wind]
    }));
    (0..3).for_each(|k| assert_within(mean(coverages.iter().map(|of| of[k])), 0.92, 0.98));
}

#[test]
fn the_error_keeps_falling_as_noisy_reports_grow_dense_and_is_stated_rightly() {
    for (seed, noise) in seeds(2).zip([5.0, 20.0]) {
        let (truth, queries) = (Waves::new(0.4, [8.0, 3.0], seed), at(&everywhere(600, 99)));
        let [sparse, dense] = [3000, 30_000].map(|count| {
            let analysis =
                Table::new(everywhere(count, seed), |p| truth.at(p)).noisy(noise, seed).analyze();
            let errors = winds(&analysis, &queries).into_iter().zip(&queries);
            let square =
                mean(errors.map(|(wind, query)| distance(wind, truth.at(query.place)).powi(2)));
            let stated = mean(
                covariances(&analysis, &queries, Target::Mean).iter().map(|c| c.east + c.north),
            );
            (square.sqrt(), (stated / square).sqrt())
        });
        assert_within(dense.0 / sparse.0, 0.3, 0.55);
        assert_within(dense.1, 1.0 / 1.4, 1.4);
    }
}

#[test]
fn forty_winds_of_pure_noise_are_taken_for_noise() {
    let calm = |count, seed| {
        Table::new(in_box(count, (0.0, 45.0), 35.0, seed), |_| [0.0; 2]).noisy(1.0, seed)
    };
    let (mut noises, coverages): (Vec<_>, Vec<_>) = seeds(21)
        .map(|seed| {
            let analysis = calm(40, seed).analyze();
            assert_within(coverage(&analysis, &at(&calm(100, 99).places), |_| [0.0; 2]), 0.9, 1.0);
            let covered = analysis.score(
                &calm(200, 99).observations(),
                Measure::Coverage,
                &Execution::default(),
            );
            (analysis.settings().get(Setting::Noise).unwrap()[0], covered.unwrap())
        })
        .unzip();
    noises.sort_by(f64::total_cmp);
    assert_within(noises[10], 0.85, 1.1);
    assert_within(noises[0], 0.5, 1.1);
    assert_within(mean(coverages), 0.9, 0.99);
}

#[test]
fn increments_over_europe_are_gone_at_six_thousand_kilometres() {
    for seed in seeds(4) {
        let (truth, middle) =
            (Waves::new(0.05 * (1 + seed % 4) as f64, [2.0, 1.0], seed), place(10.0, 50.0));
        let table = Table::new(in_box(60, (10.0, 50.0), 28.0, seed), |place| truth.at(place))
            .noisy(0.5, seed);
        let size = mean(table.winds.iter().copied().map(speed));
        let analysis =
            table.with(Column::BackgroundU, |_| 0.0).with(Column::BackgroundV, |_| 0.0).analyze();
        let ring = (0..36).map(|k| {
            let (sin, cos) = f64::from(10 * k).to_radians().sin_cos();
            Place::from(middle.point().exp(middle.frame().vector(cos, sin) * 6e6 / RADIUS))
        });
        let far = winds(&analysis, &at(&Vec::from_iter(ring))).into_iter().map(speed);
        assert_within(far.fold(0.0, f64::max) / size, 0.0, 0.02);
    }
}
