//! The quicker cases of real observations, from the folder that `SPHEREWARP_DATA` names. `make
//! accuracy` runs them all.

use spherewarp::analysis::{
    Analysis, Column, Measure, Observations, Options, RowStatus, Section, analyze,
};
use spherewarp::flow;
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
        let rows =
            lines.map(|cells| Vec::from_iter(cells.map(|cell| cell.parse::<f64>().unwrap())));
        let (train, test) = rows.partition(|row| row[row.len() - 1] == 0.0);
        Some(Self { names, train, test })
    }

    fn observations(&self, rows: &[Vec<f64>]) -> Observations {
        let column = |k: usize| Vec::from_iter(rows.iter().map(|row| row[k]));
        let make = if self.names[2] == "bearing" {
            Observations::from_radial
        } else {
            Observations::from_velocity
        };
        let mut observations =
            make([&column(0), &column(1), &column(2), &column(3)], RADIUS).unwrap();
        for (name, key) in [
            ("station", Column::Station),
            ("sigma_u", Column::SigmaU),
            ("sigma_v", Column::SigmaV),
            ("corr", Column::Correlation),
        ] {
            self.names
                .iter()
                .position(|other| other == name)
                .inspect(|&k| observations.set_column(key, &column(k)).unwrap());
        }
        observations
    }

    /// The analysis, its test error and its coverage.
    fn run(&self) -> (Analysis, f64, f64) {
        let analysis = analyze(&self.observations(&self.train), &Options::default()).unwrap();
        let score = |measure| {
            analysis.score(&self.observations(&self.test), measure, &Execution::default()).unwrap()
        };
        let (error, coverage) = (score(Measure::MeanError), score(Measure::Coverage));
        (analysis, error, coverage)
    }
}

#[test]
fn airports_gnss_and_radar_meet_their_targets() {
    for (name, target) in [("airports", 1.89), ("gnss_america", 1.92), ("radar_monterey", 0.082)] {
        let Some((_, error, coverage)) = Case::read(name).map(|case| case.run()) else { return };
        assert_within(error, 0.0, target);
        assert_within(coverage, 0.93, 0.97);
    }
}

#[test]
fn three_thousand_forecast_winds_meet_their_target_and_survive_being_spoiled() {
    let Some(mut case) = Case::read("forecast") else { return };
    case.train.truncate(3000);
    let (_, clean, coverage) = case.run();
    assert_within(clean, 0.0, 1.89);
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
