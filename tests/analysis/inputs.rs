//! Bad input gets an error that names the row and the cause, and loses nothing.

use spherewarp::Execution;
use spherewarp::Status::{InvalidArgument, InvalidData, LimitExceeded, Unavailable};
use spherewarp::analysis::limits::{MAX_OBSERVATIONS, MAX_SETS};
use spherewarp::analysis::{
    Column, Location, Measure, Observations, Options, Section, Setting, Settings, analyze,
};
use spherewarp::flow::{self, Quantity};

use crate::support::*;

fn table() -> Table {
    Table::new(everywhere(3, 1), |place| [place.latitude(), 1.0])
}

#[test]
fn a_bad_row_is_named() {
    let ok = [1.0, 2.0];
    assert_refused(
        Observations::from_velocity([&ok, &[0.0, 120.0], &ok, &ok], RADIUS),
        InvalidData,
        &["row 2", "swapped"],
    );
    assert_refused(
        Observations::from_velocity([&ok, &ok, &ok, &[f64::INFINITY, 0.0]], RADIUS),
        InvalidData,
        &["row 1", "v is inf"],
    );
    assert_refused(
        Observations::from_radial([&ok, &ok, &[0.0, 999.0], &ok], RADIUS),
        InvalidData,
        &["row 2", "bearing"],
    );
    assert_refused(
        Observations::from_velocity([&ok, &ok, &ok, &ok[..1]], RADIUS),
        InvalidArgument,
        &["1 rows"],
    );
    assert_refused(Observations::from_velocity([&ok; 4], 0.0), InvalidArgument, &["radius"]);
    assert_refused(Observations::from_velocity([&[]; 4], RADIUS), InvalidArgument, &["no rows"]);
    let missing = Observations::from_velocity([&ok, &ok, &[f64::NAN; 2], &ok], RADIUS).unwrap();
    assert_refused(analyze(&missing, &Options::default()), InvalidData, &["every row has a NaN"]);
}

#[test]
fn a_bad_column_is_refused_and_the_old_one_stays() {
    let mut observations = table()
        .with(Column::Pressure, |i| 500.0 + i as f64)
        .with(Column::SigmaU, |_| 1.0)
        .observations();
    let before = analyze(&observations, &Options::default()).unwrap().to_bytes().unwrap();
    for (column, value, cause) in [
        (Column::SigmaU, -1.0, "negative"),
        (Column::Correlation, 1.5, "-1 to 1"),
        (Column::Pressure, 0.0, "positive"),
        (Column::Time, f64::INFINITY, "finite"),
    ] {
        assert_refused(
            observations.set_column(column, &[0.5, 0.5, value]),
            InvalidData,
            &["row 3", cause],
        );
    }
    assert_refused(
        observations.set_column(Column::Time, &[0.0; 2]),
        InvalidArgument,
        &["time has 2 rows", "have 3"],
    );
    assert_refused(
        observations.set_column(Column::Height, &[0.0; 3]),
        InvalidArgument,
        &["not both"],
    );
    assert!(analyze(&observations, &Options::default()).unwrap().to_bytes().unwrap() == before);
    assert_refused(
        table().radials(place(0.0, 0.0)).set_column(Column::SigmaV, &[1.0; 3]),
        InvalidArgument,
        &["radials"],
    );
}

#[test]
fn columns_and_sets_that_do_not_fit_together_are_refused() {
    let attempt = |observations: Observations| analyze(&observations, &Options::default());
    assert_refused(
        attempt(table().with(Column::BackgroundU, |_| 0.0).observations()),
        InvalidArgument,
        &["background v"],
    );
    assert_refused(
        attempt(table().with(Column::Correlation, |_| 0.0).observations()),
        InvalidArgument,
        &["sigma_u"],
    );
    let (plain, timed) =
        (table().observations(), table().with(Column::Time, |_| 0.0).observations());
    assert_refused(
        attempt(plain.join(&timed).unwrap()),
        InvalidArgument,
        &["set 2 has no level, a time"],
    );
    let in_kilometres = Observations::from_velocity([&[0.0]; 4], 6371.0).unwrap();
    assert_refused(plain.join(&in_kilometres), InvalidArgument, &["radii"]);
    let score = |other| {
        attempt(plain.clone()).unwrap().score(other, Measure::MeanError, &Execution::default())
    };
    assert_refused(score(&timed), InvalidArgument, &["a time"]);
    assert_refused(score(&in_kilometres), InvalidArgument, &["radius"]);
}

#[test]
fn a_query_needs_just_the_coordinates_that_the_observations_had() {
    let (analysis, execution) =
        (table().with(Column::Pressure, |i| 500.0 + i as f64).analyze(), Execution::default());
    let query = |level, time| [Location { place: place(0.0, 0.0), level, time }];
    assert_refused(
        analysis.velocities(&query(None, None), &execution),
        InvalidArgument,
        &["had a pressure", "level"],
    );
    assert_refused(
        analysis.velocities(&query(Some(500.0), Some(0.0)), &execution),
        InvalidArgument,
        &["had no time"],
    );
    assert_refused(
        analysis.velocities(&query(Some(0.0), None), &execution),
        InvalidData,
        &["row 1", "pressure"],
    );
    assert_refused(
        analysis.quantities(Quantity::StreamFunction, &query(Some(500.0), None), &execution),
        Unavailable,
        &["flow"],
    );
    let flow = |level| {
        analysis.flow(
            &Section { level, ..Section::default() },
            &flow::Options::default(),
            &execution,
        )
    };
    assert_refused(flow(None), InvalidArgument, &["level"]);
    assert_refused(flow(Some(-5.0)), InvalidArgument, &["pressure"]);
}

#[test]
fn bad_settings_are_refused() {
    let mut settings = Settings::default();
    assert_refused(settings.set(Setting::Length, &[1.0, 2.0]), InvalidArgument, &["shorter"]);
    assert_refused(settings.set(Setting::Noise, &[1.0, -1.0]), InvalidArgument, &["noise 2"]);
    assert_refused(settings.set(Setting::Elongation, &[2.0, 2.0]), LimitExceeded, &["at most 1"]);
    let attempt =
        |settings: &[(Setting, &[f64])]| analyze(&table().observations(), &fixing(settings));
    assert_refused(
        attempt(&[(Setting::DivergentVariance, &[1.0])]),
        InvalidArgument,
        &["each of the 0 lengths"],
    );
    assert_refused(attempt(&[(Setting::Length, &[1e-3])]), InvalidArgument, &["same unit"]);
    let none = [
        (Setting::Length, &[1e6][..]),
        (Setting::RotationalVariance, &[0.0]),
        (Setting::DivergentVariance, &[0.0]),
    ];
    assert_refused(attempt(&none), InvalidArgument, &["every variance"]);
}

#[test]
fn the_limits_on_size_are_refused_before_any_row_is_read() {
    let unread = vec![0.0; MAX_OBSERVATIONS + 1];
    assert_refused(Observations::from_velocity([&unread; 4], RADIUS), LimitExceeded, &["4000000"]);
    let one = table().observations();
    let most = (1..MAX_SETS).fold(one.clone(), |all, _| all.join(&one).unwrap());
    assert_refused(most.join(&one), LimitExceeded, &["65 sets"]);
}
