//! Currents beside coasts, and the parcels that they carry.

use spherewarp::Execution;
use spherewarp::analysis::{AnalysisValue, Column, Location, Section};
use spherewarp::flow::{self, Fate, Flow, Grid, Parcel, Paths};

use super::*;

const ISLAND: f64 = 0.5;
const DAY: f64 = 86400.0;

/// Potential flow round a circular island.
fn round_island(at: Place) -> [f64; 2] {
    let [x, y] = at.degrees();
    let strength = ISLAND * ISLAND / (x * x + y * y).powi(2);
    [0.3 * (1.0 - strength * (x * x - y * y)), -0.6 * strength * x * y]
}

fn at_sea(count: usize, seed: u64) -> Vec<Place> {
    let places = in_box(count, (0.0, 0.0), 4.0, seed).into_iter();
    places.filter(|at| speed(at.degrees()) > ISLAND).collect()
}

fn follow(flow: &Flow, starts: &[Place], end: f64, times: &[f64]) -> Paths {
    let parcels =
        Vec::from_iter(starts.iter().map(|at| Parcel { point: at.point(), start: 0.0, end }));
    flow.paths(&parcels, times, &Default::default(), &Execution::default()).unwrap()
}

/// A rigid turn about the poles, by a degree a day.
fn eastward() -> Flow {
    let lon = Vec::from_iter((0..8).map(|i| f64::from(45 * i)));
    let lat = [90.0, 45.0, 0.0, -45.0, -90.0];
    let u = lat.map(|lat: f64| [(RADIUS / DAY).to_radians() * lat.to_radians().cos(); 8]);
    let (grid, options) = (Grid::new(&lon, &lat).unwrap(), flow::Options::default());
    Flow::from_grid(
        &grid,
        &[],
        (u.as_flattened(), &[0.0; 40]),
        RADIUS,
        &options,
        &Execution::default(),
    )
    .unwrap()
}

#[test]
fn the_two_sides_of_a_spit_keep_their_own_currents() {
    let truth = |at: Place| [0.0, 0.5 * at.longitude().signum()];
    let beside = |at: Place, width: f64| {
        place(at.longitude().signum() * 0.05 + at.longitude() * width, at.latitude())
    };
    let seed = seeds(1).start;
    let sites = in_box(200, (0.0, 0.0), 2.0, seed).into_iter().map(|at| beside(at, 1.0));
    let table = Table::new(sites.collect(), truth).noisy(0.03, seed);
    let near = Vec::from_iter(
        in_box(200, (0.0, 0.0), 1.8, 99).into_iter().map(|at| beside(at, 0.15).into()),
    );
    for spit in [&rectangle(-0.05, 0.05, -1.5, 1.5)[..], &[(0.0, -1.5), (0.0, 1.5)]] {
        let analysis = table.analyze_with(&with(&coasts(&[spit])));
        assert_within(error(&analysis, &near, |at| truth(at.place)), 0.0, 0.03);
        assert_within(coverage(&analysis, &near, |at| truth(at.place)), 0.9, 1.0);
    }
}

#[test]
fn parcels_go_round_an_island_that_scattered_reports_surround() {
    let (island, seed) = (coasts(&[&circle(ISLAND, 72)]), seeds(1).start);
    let table = Table::new(at_sea(500, seed), round_island).noisy(0.03, seed);
    let analysis = table.analyze_with(&with(&island));
    let flow =
        analysis.flow(&Section::default(), &Default::default(), &Execution::default()).unwrap();
    let starts = Vec::from_iter((-100..=100).map(|k| place(-1.3, f64::from(k) * 0.006)));
    let paths = follow(
        &flow,
        &starts,
        10.0 * DAY,
        &Vec::from_iter((0..=40).map(|k| f64::from(k) * DAY / 4.0)),
    );
    assert!(paths.points.iter().all(|&point| island.region(point) != Some(1)));
    let beached =
        paths.endings.iter().map(|ending| f64::from(ending.unwrap().fate == Fate::Beached));
    assert_within(mean(beached), 0.0, 0.05);
}

#[test]
#[ignore = "it takes several seconds"]
fn a_coast_is_held_at_every_time_of_a_tide() {
    let tide = |at: Place, hour: f64| round_island(at).map(|part| part * (hour / 2.0).cos());
    let (island, hour) = (coasts(&[&circle(ISLAND, 72)]), |row: usize| (row % 7) as f64);
    let mut table = Table::new(at_sea(180, 1), |_| [0.0; 2]).with(Column::Time, hour);
    table.winds = table.places.iter().enumerate().map(|(row, &at)| tide(at, hour(row))).collect();
    let table = table.noisy(0.03, 1);
    let shore = circle(1.001 * ISLAND, 35).into_iter().enumerate();
    let shore = Vec::from_iter(
        shore.map(|(row, (x, y))| Location { time: Some(hour(row)), ..place(x, y).into() }),
    );
    let [held, free] = [with(&island), Options::default()].map(|options| {
        let found = winds(&table.analyze_with(&options), &shore).into_iter().zip(&shore);
        mean(found.map(|([u, v], at)| {
            (u * at.place.longitude() + v * at.place.latitude()).abs() / ISLAND
        }))
    });
    assert_within(held / free, 0.0, 0.5);
}

#[test]
#[ignore = "it takes several seconds"]
fn a_wind_that_blows_over_a_coast_is_not_held_by_it() {
    let (truth, island) = (Waves::new(0.02, [6.0, 2.0], 1), coasts(&[&circle(ISLAND, 72)]));
    let table = Table::new(in_box(100, (0.0, 0.0), 4.0, 1), |at| truth.at(at)).noisy(0.1, 1);
    let (analysis, near) =
        (table.analyze_with(&with(&island)), at(&in_box(100, (0.0, 0.0), 1.4, 9)));
    assert_eq!(value(&analysis, AnalysisValue::CoastRadials), 0.0);
    assert_eq!(winds(&analysis, &near), winds(&table.analyze(), &near));
}

#[test]
fn a_coast_is_refused_beside_a_background_in_columns() {
    let table = Table::new(at_sea(20, 1), round_island)
        .with(Column::BackgroundU, |_| 0.3)
        .with(Column::BackgroundV, |_| 0.0);
    let outcome = spherewarp::analysis::analyze(
        &table.observations(),
        &with(&coasts(&[&circle(ISLAND, 12)])),
    );
    assert_refused(outcome, spherewarp::Status::InvalidArgument, &["background as a flow"]);
}

#[test]
fn a_parcel_stops_where_and_when_it_reaches_a_coast_but_crosses_a_fault() {
    let wall = |lon: f64| [(lon, -1.0), (lon, 61.0)];
    let lines = coasts(&[&wall(-175.0), &wall(150.0)]).join(&faults(&[&wall(175.0)])).unwrap();
    let flow = eastward().with_boundaries(Some(&lines));
    for (end, lon, days) in [(30.0, -175.0, 15.0), (-30.0, 150.0, -20.0)] {
        let starts = [place(170.0, 0.0), place(170.0, 60.0), place(170.0, -5.0)];
        let paths = follow(&flow, &starts, end * DAY, &[end * DAY]);
        for (index, start) in starts[..2].iter().enumerate() {
            let ending = paths.endings[index].unwrap();
            assert_eq!(ending.fate, Fate::Beached);
            assert!(ending.point.angle_to(place(lon, start.latitude()).point()) < 2e-5);
            assert!((ending.time / DAY - days).abs() < 1e-3 && paths.points[index].is_missing());
        }
        assert_eq!(paths.endings[2].unwrap().fate, Fate::Arrived);
    }
}

#[test]
fn a_long_step_does_not_cut_across_the_land_that_a_parcel_goes_round() {
    let cap = Vec::from_iter((0..=720).map(|k| (f64::from(k) / 2.0, 60.005)));
    let flow = eastward().with_boundaries(Some(&coasts(&[&cap])));
    assert_eq!(
        follow(&flow, &[place(0.0, 60.0)], 200.0 * DAY, &[]).endings[0].unwrap().fate,
        Fate::Arrived
    );
}
