//! Networks that have broken similar libraries.

use spherewarp::Place;
use spherewarp::analysis::{
    AnalysisArray, AnalysisValue as Value, AnalysisWarning as Warning, Column, Location, RowStatus,
    Setting,
};
use spherewarp::sphere::Target;

use crate::support::*;

#[test]
fn two_reports_give_a_speed_like_theirs_and_a_wide_region_far_away() {
    let mut table = Table::new(vec![place(-95.0, 40.0), place(-90.0, 40.0)], |_| [5.0, 0.0]);
    table.winds[1] = [3.0, 1.0];
    let (analysis, far) = (table.analyze(), at(&[place(0.0, 0.0)]));
    assert_within(speed(winds(&analysis, &far)[0]), 0.0, 5.0);
    let covariance = covariances(&analysis, &far, Target::Mean)[0];
    assert_within(covariance.east.min(covariance.north).sqrt(), 3.0, 15.0);
    assert!(warns(&analysis, Warning::FewStations));
}

#[test]
fn a_dense_box_and_five_far_stations_give_speeds_like_the_datas_everywhere() {
    let (eddies, mut places) =
        (Waves::new(0.002, [2.5, 1.0], 1), in_box(300, (10.0, 45.0), 1.0, 1));
    let truth =
        |place| eddies.at(place).map(|value| value * (8.0 / speed(eddies.at(place))).min(1.0));
    places.extend(everywhere(5, 2));
    // The second is too many for one patch.
    for more in [0, 300] {
        places.extend(in_box(more, (10.0, 45.0), 1.0, 3));
        let analysis = Table::new(places.clone(), truth).noisy(0.1, 1).analyze();
        let queries = at(&[in_box(1000, (10.0, 45.0), 6.0, 4), everywhere(500, 5)].concat());
        assert_within(
            winds(&analysis, &queries).into_iter().map(speed).fold(0.0, f64::max),
            1.0,
            10.0,
        );
        assert_within(coverage(&analysis, &queries, |query| truth(query.place)), 0.9, 1.0);
        assert_within(
            error(&analysis, &at(&in_box(200, (10.0, 45.0), 0.9, 6)), |query| truth(query.place)),
            0.0,
            0.3,
        );
    }
}

#[test]
fn regions_stay_narrow_in_the_ordinary_gaps_of_a_sparse_network() {
    let rotation = |place: Place| [20.0 * place.latitude().to_radians().cos(), 0.0];
    for seed in 1..=3 {
        let analysis = Table::new(everywhere(120, seed), rotation).noisy(0.3, seed).analyze();
        let regions = covariances(&analysis, &at(&everywhere(200, 9)), Target::Observation);
        assert_within(mean(regions.iter().map(|region| region.east.sqrt())), 0.25, 0.4);
    }
}

#[test]
fn regions_cover_the_truth_far_from_a_regional_network() {
    let rates = (0..6).map(|seed| {
        let truth = Waves::new(0.1, [6.0, 2.0], seed);
        let analysis = Table::new(in_box(80, (10.0, 45.0), 25.0, seed), |place| truth.at(place))
            .noisy(0.5, seed)
            .analyze();
        coverage(&analysis, &at(&everywhere(300, 9)), |query| truth.at(query.place))
    });
    assert_within(mean(rates), 0.9, 1.0);
}

#[test]
fn stations_that_report_twice_a_little_apart_have_the_error_of_single_reports() {
    let (truth, queries) = (Waves::new(0.12, [6.0, 2.0], 1), at(&everywhere(500, 2)));
    let single = Table::new(everywhere(500, 1), |place| truth.at(place)).noisy(1.0, 1);
    let mut again = single.clone();
    again.places.iter_mut().for_each(|p| *p = place(p.longitude() + 0.001, p.latitude()));
    let [once, twice] = [single.analyze(), single.clone().then(&again).analyze()];
    let errors =
        [&once, &twice].map(|analysis| error(analysis, &queries, |query| truth.at(query.place)));
    assert_within(errors[1] / errors[0], 0.98, 1.02);
    assert_eq!((value(&twice, Value::RowsUsed), value(&twice, Value::RowsCopied)), (500.0, 500.0));

    // With errors of their own they are no copies, but are still left out together.
    let fresh =
        single.then(&Table::new(again.places, |place| truth.at(place)).noisy(1.0, 2)).analyze();
    assert_within(error(&fresh, &queries, |query| truth.at(query.place)) / errors[0], 0.7, 1.0);
    assert_within(value(&fresh, Value::Stations), 490.0, 500.0);
    assert_within(value(&fresh, Value::LooError) / value(&once, Value::LooError), 0.85, 1.0);
}

/// The cost of an analysis goes with its data, of which the saved form has 17 numbers for each.
#[test]
fn five_thousand_reports_from_one_place_are_averaged_into_one() {
    let (truth, spot) = (Waves::new(0.2, [6.0, 2.0], 1), place(30.0, 30.0));
    let analysis =
        Table::new([vec![spot; 5000], everywhere(100, 1)].concat(), |place| truth.at(place))
            .noisy(1.0, 1)
            .analyze();
    assert_eq!(value(&analysis, Value::Stations), 101.0);
    assert_eq!(
        crate::saved::records(&analysis.to_bytes().unwrap())
            .iter()
            .find(|record| record.0 == 2051)
            .unwrap()
            .1
            .len(),
        17 * 101
    );
    assert_within(value(&analysis, Value::RowsUsed), 5090.0, 5100.0);
    assert_within(distance(winds(&analysis, &at(&[spot]))[0], truth.at(spot)), 0.0, 0.05);
    assert_within(analysis.settings().get(Setting::Noise).unwrap()[0], 0.8, 1.2);
}

#[test]
fn one_meridian_or_one_track_leaves_wide_regions_beside_it() {
    let truth = Waves::new(0.08, [6.0, 2.0], 1);
    let lines: [fn(f64) -> Place; 2] =
        [|s| place(20.0, 120.0 * s - 60.0), |s| place(-60.0 + 45.0 * s, 35.0 + 15.0 * s)];
    for (line, count) in lines.into_iter().zip([150, 500]) {
        let analysis = Table::new(
            (0..count).map(|i| line(f64::from(i) / f64::from(count))).collect(),
            |place| truth.at(place),
        )
        .noisy(0.3, 1)
        .analyze();
        let beside = |lon: f64, lat: f64| {
            at(&Vec::from_iter(
                (0..50)
                    .map(|i| line(f64::from(i) / 50.0))
                    .map(|p| place(p.longitude() + lon, p.latitude() + lat)),
            ))
        };
        let deviation = |locations: &[Location]| {
            mean(covariances(&analysis, locations, Target::Mean).iter().map(|c| c.east.sqrt()))
        };
        assert_within(deviation(&beside(0.0, 0.0)), 0.0, 0.3);
        assert_within(deviation(&beside(30.0, -20.0)), 3.5, 12.0);
        let around =
            [beside(3.0, -2.0), beside(-10.0, 8.0), beside(30.0, -20.0), at(&everywhere(100, 2))]
                .concat();
        assert_within(coverage(&analysis, &around, |query| truth.at(query.place)), 0.85, 1.0);
    }
}

#[test]
fn calms_and_single_rows_give_finite_analyses_that_warn() {
    let queries = at(&[place(0.0, 90.0), place(10.0, 45.0), place(-170.0, -45.0)]);
    let calm = Table::new(everywhere(450, 1), |_| [0.0, -0.0]).analyze();
    let one = Table::new(vec![place(10.0, 45.0)], |_| [3.0, 4.0]).analyze();
    let one_calm = Table::new(vec![place(0.0, 90.0)], |_| [0.0; 2]).analyze();
    for (analysis, warning, fastest) in [
        (&calm, Warning::NoSkill, 0.0),
        (&one, Warning::FewStations, 5.0),
        (&one_calm, Warning::FewStations, 0.0),
    ] {
        assert!(warns(analysis, warning));
        assert!(winds(analysis, &queries).into_iter().all(|wind| speed(wind) <= fastest));
        assert!(
            covariances(analysis, &queries, Target::Observation)
                .iter()
                .all(|c| c.east > 0.0 && (c.north + c.cross).is_finite())
        );
    }
    assert_within(distance(winds(&one, &queries)[1], [3.0, 4.0]), 0.0, 1.0);
    assert_within(covariances(&one, &queries, Target::Mean)[2].east.sqrt(), 3.0, 30.0);
}

#[test]
fn one_level_and_one_time_are_analysed_and_say_nothing_of_others() {
    let truth = Waves::new(0.3, [6.0, 2.0], 1);
    let table = Table::new(everywhere(150, 1), |place| truth.at(place)).noisy(0.3, 1);
    let analysis =
        table.clone().with(Column::Pressure, |_| 500.0).with(Column::Time, |_| 0.0).analyze();
    assert!(warns(&analysis, Warning::OneLevel) && warns(&analysis, Warning::OneTime));
    assert_eq!(analysis.settings().get(Setting::TimeScale), None);
    let query =
        |level, time| [Location { place: place(5.0, 5.0), level: Some(level), time: Some(time) }];
    assert_eq!(
        winds(&analysis, &query(500.0, 0.0)),
        winds(&table.analyze(), &at(&[place(5.0, 5.0)]))
    );
    let deviation =
        |level, time| covariances(&analysis, &query(level, time), Target::Mean)[0].east.sqrt();
    assert_within(deviation(500.0, 0.0), 0.0, 3.0);
    assert_within(deviation(850.0, 0.0).min(deviation(500.0, 6.0)), 6.0, 15.0);
}

#[test]
fn a_grid_with_its_poles_and_seam_repeated_and_no_noise_is_interpolated_closely() {
    let truth = Waves::new(0.5, [6.0, 2.0], 1);
    let nodes = (0..=18)
        .flat_map(|j| (0..=36).map(move |i| place(f64::from(10 * i), f64::from(10 * j - 90))));
    let analysis = Table::new(nodes.collect(), |place| truth.at(place)).analyze();
    assert_eq!(value(&analysis, Value::RowsCopied), 2.0 * 36.0 + 17.0);
    assert_eq!(value(&analysis, Value::RowsRejected) + value(&analysis, Value::RowsDoubted), 0.0);
    let queries = at(&[everywhere(500, 1), vec![place(77.0, 90.0)]].concat());
    assert_within(error(&analysis, &queries, |query| truth.at(query.place)), 0.0, 1e-3);
    assert_within(coverage(&analysis, &queries, |query| truth.at(query.place)), 0.9, 1.0);
}

#[test]
fn a_rigid_rotation_is_found_far_below_its_noise() {
    let truth = |place: Place| [20.0 * place.latitude().to_radians().cos(), 0.0];
    for (noise, allowed) in [(1.0, 0.15), (0.0, 1e-6)] {
        let analysis = Table::new(everywhere(1000, 1), truth).noisy(noise, 1).analyze();
        assert_within(
            error(&analysis, &at(&everywhere(200, 2)), |query| truth(query.place)),
            0.0,
            allowed,
        );
    }
}

#[test]
fn the_units_change_nothing_but_the_units() {
    let (truth, queries) = (Waves::new(0.3, [6.0, 2.0], 1), at(&everywhere(20, 2)));
    let table = Table::new(everywhere(100, 1), |place| truth.at(place)).noisy(0.3, 1);
    let usual = winds(&table.analyze(), &queries);
    for unit in [1e-20, 1e20] {
        let mut scaled = table.clone();
        scaled.winds.as_flattened_mut().iter_mut().for_each(|value| *value *= unit);
        for (ours, theirs) in winds(&scaled.analyze(), &queries).into_iter().zip(&usual) {
            assert!(distance(ours.map(|value| value / unit), *theirs) < 1e-6);
        }
    }
}

#[test]
fn every_row_gets_a_status_and_missing_ones_change_nothing() {
    let truth = Waves::new(0.3, [6.0, 2.0], 1);
    let clean = Table::new(everywhere(120, 1), |place| truth.at(place))
        .noisy(0.3, 1)
        .with(Column::SigmaU, |_| 0.1);
    let mut table = clean.clone().then(&clean);
    table.places[120] = place(f64::NAN, 0.0);
    table.winds[121][1] = f64::NAN;
    table.columns[0].1[122] = f64::NAN;
    let (analysis, queries) = (table.analyze(), at(&[place(1.0, 2.0), place(f64::NAN, 2.0)]));
    let expected =
        [vec![RowStatus::Used; 120], vec![RowStatus::Missing; 3], vec![RowStatus::Copy; 117]]
            .concat();
    assert_eq!(analysis.report().statuses(), expected);
    assert_eq!(
        [Value::RowsUsed, Value::RowsMissing, Value::RowsCopied, Value::Rows]
            .map(|key| value(&analysis, key)),
        [120.0, 3.0, 117.0, 240.0]
    );
    let residuals = analysis.report().array(AnalysisArray::ResidualU).unwrap();
    assert!(residuals[121].is_nan() && residuals[125] == residuals[5]);
    assert_eq!(winds(&analysis, &queries)[0], winds(&clean.analyze(), &queries)[0]);
    assert!(
        winds(&analysis, &queries)[1][0].is_nan()
            && covariances(&analysis, &queries, Target::Mean)[1].east.is_nan()
    );
}
