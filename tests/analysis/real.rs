//! Cases of real observations, from the folder that `SPHEREWARP_DATA` names. `make
//! accuracy` runs the largest.

use std::collections::BTreeMap;

use spherewarp::analysis::{
    Analysis, AnalysisArray, Column, Location, Measure, Observations, Options, RowStatus, Section,
    analyze,
};
use spherewarp::boundaries::{Boundaries, Boundary};
use spherewarp::flow::{self, Quantity};
use spherewarp::{Execution, Place};

use crate::support::*;

struct Case {
    names: Vec<String>,
    train: Vec<Vec<f64>>,
    test: Vec<Vec<f64>>,
}

impl Case {
    fn read(name: &str) -> Option<Self> {
        let Some(folder) = std::env::var_os("SPHEREWARP_DATA").filter(|folder| !folder.is_empty())
        else {
            println!("skipped: SPHEREWARP_DATA does not name the folder of real data");
            assert!(std::env::var_os("SPHEREWARP_REQUIRE_ALL").is_none_or(|flag| flag.is_empty()));
            return None;
        };
        let text =
            std::fs::read_to_string(std::path::Path::new(&folder).join(format!("{name}.csv")))
                .unwrap();
        let mut lines = text.lines().map(|line| line.split(','));
        let names = lines.next().unwrap().map(String::from).collect();
        // A station that has a name, and not a number, has only one row.
        let rows = (0..).zip(lines).map(|(row, cells)| {
            Vec::from_iter(cells.map(|cell| cell.parse().unwrap_or(f64::from(row))))
        });
        let (train, test) = rows.partition(|row| row[row.len() - 1] == 0.0);
        Some(Self { names, train, test })
    }

    fn index(&self, name: &str) -> usize {
        self.names.iter().position(|other| other == name).unwrap()
    }

    fn observations(&self, rows: &[Vec<f64>]) -> Observations {
        let has = |name: &str| self.names.iter().any(|other| other == name);
        let column = |name: &str| Vec::from_iter(rows.iter().map(|row| row[self.index(name)]));
        let (lon, lat) = (column("lon"), column("lat"));
        let mut observations = if has("temperature") {
            Observations::from_scalar("temperature", [&lon, &lat, &column("temperature")], RADIUS)
        } else if has("bearing") {
            Observations::from_radial([&lon, &lat, &column("bearing"), &column("radial")], RADIUS)
        } else {
            Observations::from_velocity([&lon, &lat, &column("u"), &column("v")], RADIUS)
        }
        .unwrap();
        let columns = [
            ("station", Column::Station),
            ("hours", Column::Time),
            ("pressure", Column::Pressure),
            ("sigma_u", Column::SigmaU),
            ("sigma_v", Column::SigmaV),
            ("corr", Column::Correlation),
        ];
        for (name, key) in columns.into_iter().filter(|(name, _)| has(name)) {
            observations.set_column(key, &column(name)).unwrap();
        }
        if has("elevation") {
            observations.add_covariate("elevation", &column("elevation")).unwrap();
        }
        observations
    }

    fn analyze(&self, rows: &[Vec<f64>]) -> Analysis {
        analyze(&self.observations(rows), &Options::default()).unwrap()
    }

    /// The analysis, its test error and its coverage.
    fn run(&self) -> (Analysis, f64, f64) {
        let analysis = self.analyze(&self.train);
        let score = |measure| {
            analysis.score(&self.observations(&self.test), measure, &Execution::default()).unwrap()
        };
        let (error, coverage) = (score(Measure::MeanError), score(Measure::Coverage));
        (analysis, error, coverage)
    }
}

fn assert_targets_are_met(targets: &[(&str, f64)]) {
    for &(name, target) in targets {
        let Some((_, error, coverage)) = Case::read(name).map(|case| case.run()) else { return };
        assert_within(error, 0.0, target);
        assert_within(coverage, 0.93, 0.97);
    }
}

#[test]
#[ignore = "it takes three minutes, so `make accuracy` runs it"]
fn the_san_andreas_fault_helps_and_a_line_where_nothing_slips_does_not_hurt() {
    let (Some(mut sites), Some(trace)) =
        (Case::read("gnss_california"), Case::read("trace_san_andreas"))
    else {
        return;
    };
    // Neither file has a column of test rows, and the velocities do not depend on the elevation.
    sites.names.retain(|name| name != "elevation");
    let rows = [&sites.train[..], &sites.test].concat();
    let error = |corners: &[[f64; 2]]| {
        let [lon, lat] = [0, 1].map(|k| Vec::from_iter(corners.iter().map(|corner| corner[k])));
        let options = options(|options| {
            options.boundaries = Boundaries::from_lines(&lon, &lat, Boundary::Fault).ok()
        });
        mean((0..5).map(|fold| {
            let part = |is_held: bool| {
                let own = rows.iter().enumerate().filter(|(row, _)| (row % 5 == fold) == is_held);
                sites.observations(&Vec::from_iter(own.map(|(_, row)| row.clone())))
            };
            let analysis = analyze(&part(false), &options).unwrap();
            analysis.score(&part(true), Measure::MeanError, &Execution::default()).unwrap()
        }))
    };
    let lines = [trace.train, trace.test].concat();
    let lines = lines
        .chunk_by(|a, b| a[2] == b[2])
        .flat_map(|line| line.iter().map(|row| [row[0], row[1]]).chain([[f64::NAN; 2]]));
    // A few sites rule the error, so it moves by 7% from one split to another. These are ratios on one.
    let plain = error(&[]);
    assert_within(error(&[[-124.0, 39.0], [-118.0, 39.5]]) / plain, 0.0, 1.01);
    assert_within(error(&Vec::from_iter(lines)) / plain, 0.0, 0.98);
}

fn location(row: &[f64], time: Option<f64>) -> Location {
    Location { place: place(row[0], row[1]), level: None, time }
}

#[test]
fn the_small_cases_meet_their_targets() {
    let (airports, temperatures) = (("airports", 1.88), ("airport_temperature", 1.41));
    assert_targets_are_met(&[
        airports,
        temperatures,
        ("gnss_america", 1.86),
        ("radar_monterey", 0.081),
    ]);
}

#[test]
#[ignore = "`make check-slow` runs it"]
fn a_case_with_levels_and_one_with_times_meet_their_targets() {
    assert_targets_are_met(&[("soundings", 5.74), ("surface_day", 2.35)]);
}

#[test]
fn stations_that_no_neighbour_can_check_are_believed() {
    let Some(case) = Case::read("gnss_america") else { return };
    let rows = [&case.train[..], &case.test].concat();
    let analysis = case.analyze(&rows);
    // Cocos Island, and Cabo San Lucas.
    for (lon, lat) in [(-87.1, 5.5), (-109.7, 23.2)] {
        let row = rows.iter().find(|row| distance([row[0], row[1]], [lon, lat]) < 0.1).unwrap();
        let wind = winds(&analysis, &[location(row, None)])[0];
        assert_within(distance(wind, [row[2], row[3]]) / speed([row[2], row[3]]), 0.0, 0.1);
    }
}

#[test]
fn the_vorticity_beyond_the_radars_has_no_seam() {
    let Some(case) = Case::read("radar_monterey") else { return };
    let (analysis, execution) =
        (case.analyze(&[&case.train[..], &case.test].concat()), Execution::default());
    for lat in [37.55, 37.7, 36.0] {
        let line = at(&Vec::from_iter((0..120).map(|k| place(-123.3 + 0.01 * f64::from(k), lat))));
        let values = analysis.quantities(Quantity::Vorticity, &line, &execution).unwrap();
        // How far a value stands above those 0.03° to each side. A seam reaches 8e-5, and
        // the eddy about a lone radial on the first line reaches 1.2e-5.
        let ridges = values.windows(7).map(|near| (near[3] - (near[0] + near[6]) / 2.0).abs());
        assert_within(ridges.fold(0.0, f64::max), 0.0, 2e-5);
    }
}

#[test]
#[ignore = "`make check-slow` runs it"]
fn stations_that_are_wrong_all_day_are_named_and_discounted() {
    let Some(case) = Case::read("surface_day") else { return };
    let (station, hours) = (case.index("station"), case.index("hours"));
    let [u, v] = ["u", "v"].map(|name| case.index(name));
    let clean =
        Vec::from_iter(case.train.iter().filter(|row| (-104.0..-82.0).contains(&row[0])).cloned());
    // A fault can only show at a station that reports often, and has some wind.
    let mut windy = BTreeMap::new();
    for row in
        clean.iter().filter(|row| speed([row[u], row[v]]) > 3.0 && (30.0..49.0).contains(&row[1]))
    {
        *windy.entry(row[station] as u64).or_insert(0) += 1;
    }
    windy.retain(|_, count| *count >= 18);
    let bad = Vec::from_iter(
        windy.keys().skip(seeds(1).start as usize % 9).step_by(windy.len() / 7).take(6),
    );
    let rows =
        Vec::from_iter((0..clean.len()).filter(|&k| bad.contains(&&(clean[k][station] as u64))));
    let queries = Vec::from_iter(rows.iter().map(|&k| location(&clean[k], Some(clean[k][hours]))));
    let usual = winds(&case.analyze(&clean), &queries);

    type Fault = fn([f64; 2]) -> [f64; 2];
    let faults: [Fault; 3] = [|w| w.map(|x| 3.6 * x), |w| w.map(|x| -x), |w| [-speed(w), 0.0]];
    for (fault, least_named) in faults.into_iter().zip([0.95, 0.95, 0.4]) {
        let mut spoiled = clean.clone();
        rows.iter()
            .for_each(|&k| [spoiled[k][u], spoiled[k][v]] = fault([clean[k][u], clean[k][v]]));
        let analysis = case.analyze(&spoiled);
        let offsets =
            winds(&analysis, &queries).into_iter().zip(&usual).map(|(a, &b)| distance(a, b));
        assert_within(mean(offsets), 0.0, 2.0);
        // A vane that is stuck near the day's true direction does no harm, and cannot be seen.
        let named = analysis.report().array(AnalysisArray::SuspectStation).unwrap();
        assert_within(mean(rows.iter().map(|&k| named[k])), least_named, 1.0);
        assert_within(mean(named.iter().copied()), 0.0, 0.04);
    }
}

#[test]
#[ignore = "`make check-slow` runs it"]
fn an_hourly_cycle_that_reuses_its_settings_is_as_good_as_one_that_estimates_them() {
    let Some(case) = Case::read("surface_day") else { return };
    let [hours, u, v] = ["hours", "u", "v"].map(|name| case.index(name));
    let [afresh, reusing] = [false, true].map(|reuses| {
        let (mut chain, mut errors) = (Vec::<Analysis>::new(), Vec::new());
        for hour in 6..=22 {
            let [mut train, test] = [&case.train, &case.test].map(|rows| {
                let rows =
                    Vec::from_iter(rows.iter().filter(|row| row[hours].round() == f64::from(hour)));
                let places = rows.iter().map(|row| place(row[0], row[1])).collect();
                Table {
                    places,
                    winds: rows.iter().map(|row| [row[u], row[v]]).collect(),
                    columns: Vec::new(),
                }
            });
            // Each analysis is an increment on the sum of those before it.
            let sum = |chain: &[Analysis], places: &[Place]| {
                let add = |sums: Vec<[f64; 2]>, analysis| {
                    sums.iter()
                        .zip(winds(analysis, &at(places)))
                        .map(|(a, b)| [a[0] + b[0], a[1] + b[1]])
                        .collect()
                };
                chain.iter().fold(vec![[0.0; 2]; places.len()], add)
            };
            let mut options = Options::default();
            if let Some(last) = chain.last() {
                let background = sum(&chain, &train.places);
                train = train
                    .with(Column::BackgroundU, |k| background[k][0])
                    .with(Column::BackgroundV, |k| background[k][1]);
                options.start = if reuses { last.settings().clone() } else { options.start };
            }
            chain.push(train.analyze_with(&options));
            if hour >= 15 {
                errors.extend(
                    sum(&chain, &test.places)
                        .into_iter()
                        .zip(test.winds)
                        .map(|(a, b)| distance(a, b)),
                );
            }
        }
        mean(errors)
    });
    assert_within(reusing / afresh, 0.0, 1.02);
}

#[test]
fn three_thousand_forecast_winds_meet_their_target_and_survive_being_spoiled() {
    let Some(mut case) = Case::read("forecast") else { return };
    case.train.truncate(3000);
    let (_, clean, coverage) = case.run();
    assert_within(clean, 0.0, 1.88);
    assert_within(coverage, 0.93, 0.97);

    for (index, row) in case.train.iter_mut().enumerate() {
        row[2..4].iter_mut().for_each(|value| {
            *value = [999.9, -*value, 10.0 * *value].get(index % 100).copied().unwrap_or(*value)
        });
    }
    let (analysis, spoiled, _) = case.run();
    assert_within(spoiled / clean, 0.0, 1.08);
    assert!(
        analysis
            .report()
            .statuses()
            .iter()
            .step_by(100)
            .all(|&status| status == RowStatus::Rejected)
    );
}

/// Checks the default flow against its analysis, with and without a stray row in the Indian Ocean.
fn check_flow(name: &str) {
    let Some(mut case) = Case::read(name) else { return };
    let places = Vec::from_iter(case.test.iter().map(|row| Place::new(row[0], row[1]).unwrap()));
    for _ in 0..2 {
        let ((analysis, error, _), execution) = (case.run(), Execution::default());
        let flow =
            analysis.flow(&Section::default(), &flow::Options::default(), &execution).unwrap();
        let winds = flow.velocity(&places, 0.0, &execution).unwrap();
        let misses = winds
            .iter()
            .zip(&case.test)
            .map(|(wind, row)| distance([wind.u, wind.v], [row[2], row[3]]));
        assert_within(mean(misses) / error, 0.9, 1.02);
        case.train.push([&[70.0, -40.0], &case.train[0][2..]].concat());
    }
}

#[test]
#[ignore = "`make check-slow` runs it"]
fn the_flows_of_uneven_networks_keep_the_error_of_their_analyses() {
    ["gnss_america", "airports", "scatterometer"].into_iter().for_each(check_flow);
}
