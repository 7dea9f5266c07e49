//! Long records, travelling weather, and cycles that start from an earlier analysis.

use std::f64::consts::TAU;

use spherewarp::Place;
use spherewarp::analysis::{Analysis, AnalysisWarning as Warning, Column, Location, Setting};
use spherewarp::simulate::Random;

use crate::support::*;

/// Some sites that report a wind every hour.
fn hourly(sites: &[Place], hours: usize, wind: impl Fn(Place, f64) -> [f64; 2]) -> Table {
    let time = |row: usize| 3600.0 * (row / sites.len()) as f64;
    let mut table = Table::new(sites.repeat(hours), |_| [0.0; 2]);
    table.winds =
        table.places.iter().enumerate().map(|(row, &place)| wind(place, time(row))).collect();
    table.with(Column::Time, time)
}

fn at_any_hour(places: Vec<Place>, hours: usize) -> Vec<Location> {
    let mut random = Random::new(7);
    let locate = |place| Location {
        place,
        level: None,
        time: Some(3600.0 * (hours - 1) as f64 * random.uniform()),
    };
    places.into_iter().map(locate).collect()
}

fn tide(place: Place, time: f64) -> [f64; 2] {
    let phase = TAU * time / (12.42 * 3600.0) + place.longitude() + 122.0;
    [0.2 + 0.5 * phase.cos(), 0.3 * phase.sin()]
}

fn assert_tide_is_followed(sites: usize, days: usize, seed: u64) {
    let table =
        hourly(&in_box(sites, (-122.0, 36.0), 1.0, seed), 24 * days, tide).noisy(0.03, seed);
    let (analysis, queries) =
        (table.analyze(), at_any_hour(in_box(300, (-122.0, 36.0), 0.9, 99), 24 * days));
    let truth = |query: &Location| tide(query.place, query.time.unwrap());
    assert_within(error(&analysis, &queries, truth), 0.0, 0.03);
    assert_within(coverage(&analysis, &queries, truth), 0.9, 1.0);
    assert!(!warns(&analysis, Warning::CorrelatedResiduals));
}

#[test]
fn a_tide_is_followed_through_two_weeks() {
    seeds(1).for_each(|seed| assert_tide_is_followed(12, 14, seed));
}

#[test]
#[ignore = "`make check-slow` runs it"]
fn a_tide_is_followed_at_any_length_of_record() {
    for (seed, (sites, days)) in seeds(3).zip([(40, 14), (40, 21), (8, 90)]) {
        assert_tide_is_followed(sites, days, seed);
    }
}

#[test]
fn a_tide_that_fixed_settings_take_for_noise_is_warned_of() {
    let table = hourly(&in_box(10, (-122.0, 36.0), 1.0, 1), 72, tide).noisy(0.03, 1);
    let steady = fixing(&[(Setting::Length, &[50e3, 25e3]), (Setting::TimeScale, &[1e7; 2])]);
    assert!(warns(&table.analyze_with(&steady), Warning::CorrelatedResiduals));
}

#[test]
fn weather_that_travels_is_analysed_nearly_as_well_as_weather_that_stays() {
    let (pattern, hours) = (Waves::new(0.02, [6.0, 2.0], 1), 24);
    let [still, travelling] = [0.0, 0.6].map(|degrees_an_hour: f64| {
        let wind = |at: Place, time: f64| {
            let [u, v] =
                pattern.at(place(at.longitude() - degrees_an_hour * time / 3600.0, at.latitude()));
            let (sin, cos) = (time / 3e4).sin_cos();
            [u * cos - v * sin, u * sin + v * cos]
        };
        let reports = at_any_hour(in_box(1500, (0.0, 0.0), 20.0, 1), hours);
        let mut table =
            Table::new(reports.iter().map(|report| report.place).collect(), |_| [0.0; 2]);
        table.winds =
            reports.iter().map(|report| wind(report.place, report.time.unwrap())).collect();
        let table = table.noisy(0.3, 1).with(Column::Time, |row| reports[row].time.unwrap());
        let analysis = table.analyze_with(&fixing(&[(Setting::Elongation, &[1.0])]));
        let loaded = Analysis::from_bytes(&analysis.to_bytes().unwrap()).unwrap();
        let queries = at_any_hour(in_box(300, (0.0, 0.0), 16.0, 2), hours);
        assert_eq!(winds(&loaded, &queries), winds(&analysis, &queries));
        error(&analysis, &queries, |query| wind(query.place, query.time.unwrap()))
    });
    // With no drift, the ratio is above 2.3.
    assert_within(travelling / still, 0.8, 1.5);
}

#[test]
fn earlier_settings_yield_to_many_reports_and_stand_in_for_few() {
    let queries = at(&in_box(300, (0.0, 45.0), 28.0, 9));
    let table = |count, size: f64, seed| {
        let truth = Waves::turbulent(0.2, seed);
        let wind = move |place| truth.at(place).map(|x| size * x);
        (Table::new(in_box(count, (0.0, 45.0), 30.0, seed), &wind).noisy(0.5, seed), wind)
    };
    let earlier = table(300, 0.2, 1).0.analyze();
    let from_earlier = options(|options| options.start = earlier.settings().clone());

    let (many, truth) = table(300, 1.0, 2);
    let [cycled, afresh] = [many.analyze_with(&from_earlier), many.analyze()]
        .map(|analysis| error(&analysis, &queries, |query| truth(query.place)));
    assert_within(cycled / afresh, 0.95, 1.02);

    let few = table(3, 0.2, 3).0.analyze_with(&from_earlier);
    let [ours, theirs] =
        [&few, &earlier].map(|analysis| analysis.settings().get(Setting::Noise).unwrap()[0]);
    assert_within(ours / theirs, 0.6, 1.5);
    assert!(!warns(&few, Warning::FewStations));
}
