//! Saved boundaries, and the saved analyses, flows and models that have them.

#[path = "exercise.rs"]
mod exercise;

use std::panic::catch_unwind;

use spherewarp::analysis::{Analysis, AnalysisValue, Section};
use spherewarp::fit::Variance;
use spherewarp::flow::{Flow, FlowValue};
use spherewarp::simulate::Random;
use spherewarp::sphere::Target;
use spherewarp::{Execution, Model, Status, Warp};

use super::plates::{data_of, rotations, smoothers};
use super::*;
use crate::saved::{exercise as exercise_winds, fixture, path};

const NAMES: [&str; 5] = ["boundaries", "analysis_sides", "flow_coast", "plates", "plates_smooth"];

/// Each has a closed fault that slips, and a coast along the southern edge of the sites.
fn make(name: &str) -> Vec<u8> {
    let boundaries = faults(&[&rectangle(0.0, 6.0, -5.0, 5.0)])
        .join(&coasts(&[&[(-9.0, -4.0), (9.0, -4.0)]]))
        .unwrap();
    let truth = |at: Place| [10.0 * at.longitude().signum(), 0.0];
    let table = Table::new(in_box(40, (0.0, 0.0), 8.0, 1), truth).noisy(0.3, 1);
    let mut coarse = spherewarp::flow::Options::default();
    coarse.set_max_degree(8).unwrap();
    let analysis = || table.analyze_with(&with(&boundaries));
    let bytes = match name {
        "boundaries" => boundaries.to_bytes(),
        "analysis_sides" => analysis().to_bytes(),
        "flow_coast" => {
            analysis().flow(&Section::default(), &coarse, &Execution::default()).unwrap().to_bytes()
        }
        "plates_smooth" => smoothers(&data_of(&table, None), &boundaries).unwrap().to_bytes(),
        _ => rotations(&data_of(&table, Some(0.3)), &boundaries).unwrap().to_bytes(),
    };
    bytes.unwrap()
}

/// What a file gives at a few places, and the bytes that it is saved as again.
fn answers(name: &str, bytes: &[u8]) -> (Vec<f64>, Vec<u8>) {
    let (places, execution) = (in_box(4, (0.0, 0.0), 7.0, 9), Execution::default());
    let located = |all: &Boundaries| {
        Vec::from_iter(
            places
                .iter()
                .flat_map(|at| [all.region(at.point()).unwrap() as f64, all.distance(at.point())]),
        )
    };
    let (numbers, again) = match name {
        "boundaries" => {
            let boundaries = Boundaries::from_bytes(bytes).unwrap();
            (located(&boundaries), boundaries.to_bytes())
        }
        "analysis_sides" => {
            let analysis = Analysis::from_bytes(bytes).unwrap();
            assert!(
                value(&analysis, AnalysisValue::Sides)
                    * value(&analysis, AnalysisValue::CoastRadials)
                    > 0.0
            );
            let variances =
                covariances(&analysis, &at(&places), Target::Mean).into_iter().map(|c| c.east);
            (
                winds(&analysis, &at(&places)).concat().into_iter().chain(variances).collect(),
                analysis.to_bytes(),
            )
        }
        "flow_coast" => {
            let flow = Flow::from_bytes(bytes).unwrap();
            let width = flow.value(FlowValue::JumpWidth).unwrap() / RADIUS;
            ([located(flow.boundaries().unwrap()), vec![width]].concat(), flow.to_bytes())
        }
        _ => {
            let model = Model::from_bytes(bytes).unwrap();
            (model.slip(&places, Variance::Model, &execution).unwrap().concat(), model.to_bytes())
        }
    };
    (numbers, again.unwrap())
}

#[test]
fn an_analysis_with_sides_and_coasts_predicts_the_same_bits_once_loaded() {
    let boundaries =
        coasts(&[&rectangle(-0.05, 0.05, -9.0, 9.0)]).join(&faults(&[&[(-9.0, 0.0), (9.0, 1.0)]]));
    let truth = |at: Place| [0.0, at.longitude().signum() + (at.latitude() - 0.5).atan()];
    let table = Table::new(in_box(80, (0.0, 0.0), 8.0, 1), truth).noisy(0.1, 1);
    let (analysis, near) =
        (table.analyze_with(&with(&boundaries.unwrap())), at(&in_box(50, (0.0, 0.0), 4.0, 9)));
    let loaded = Analysis::from_bytes(&analysis.to_bytes().unwrap()).unwrap();
    assert!(
        value(&loaded, AnalysisValue::Sides) * value(&loaded, AnalysisValue::CoastRadials) > 0.0
    );
    assert_eq!(winds(&loaded, &near), winds(&analysis, &near));
    assert_eq!(
        covariances(&loaded, &near, Target::Observation),
        covariances(&analysis, &near, Target::Observation)
    );
}

#[test]
fn the_committed_files_give_their_recorded_answers() {
    for name in NAMES {
        let (numbers, again) = answers(name, &fixture(name));
        let text = std::fs::read_to_string(path(&format!("v2/{name}"), "txt")).unwrap();
        let recorded = Vec::from_iter(text.lines().map(|line| line.parse::<f64>().unwrap()));
        assert!(again == fixture(name) && numbers.len() == recorded.len(), "{name}");
        assert!(
            numbers
                .iter()
                .zip(&recorded)
                .all(|(a, b)| (a - b).abs() < 1e-6 || (a.is_nan() && b.is_nan())),
            "{name}: {numbers:?}"
        );
    }
    assert_refused(
        Warp::from_bytes(&fixture("plates")),
        Status::Unavailable,
        &["each of its regions"],
    );
    assert_refused(
        Flow::from_bytes(&fixture("boundaries")),
        Status::BadFormat,
        &["set of boundaries"],
    );
}

#[test]
#[ignore = "a tool: it writes the files that are missing, and never replaces one"]
fn write_missing_fixtures() {
    for name in NAMES.into_iter().filter(|name| !path(&format!("v2/{name}"), "bin").exists()) {
        let bytes = make(name);
        let text =
            String::from_iter(answers(name, &bytes).0.iter().map(|number| format!("{number:?}\n")));
        std::fs::write(path(&format!("v2/{name}"), "txt"), text).unwrap();
        std::fs::write(path(&format!("v2/{name}"), "bin"), bytes).unwrap();
    }
}

#[test]
fn a_mutated_file_with_a_right_checksum_is_refused_or_works() {
    const ROUNDS: u64 = 1200;
    const NUMBERS: [f64; 8] = [0.0, -1.0, 2.0, 1e-300, 1e300, f64::INFINITY, f64::NAN, 1e-3];
    let files = NAMES.map(fixture);
    let loaded = (0..ROUNDS).filter(|&seed| {
        let (mut random, mut bytes) =
            (Random::new(seed), files[seed as usize % files.len()].clone());
        let mut below = |count: usize| (random.uniform() * count as f64) as usize;
        // Records nest, so any word may be a number, or a tag and a count.
        let (end, words) = (bytes.len() - 4, (bytes.len() - 28) / 8);
        let (word, other) = (24 + 8 * below(words), 24 + 8 * below(words));
        match below(3) {
            0 => {
                bytes[word..word + 8].copy_from_slice(&NUMBERS[below(NUMBERS.len())].to_le_bytes())
            }
            1 => bytes.copy_within(other..other + 8, word),
            _ => bytes[word + below(8)] ^= 1 << below(8),
        }
        let checksum = crc32fast::hash(&bytes[..end]);
        bytes[end..].copy_from_slice(&checksum.to_le_bytes());
        let outcome =
            catch_unwind(|| (exercise_winds::exercise(&bytes), exercise::exercise(&bytes)));
        outcome.unwrap_or_else(|_| panic!("seed {seed}")).1
    });
    assert_within(loaded.count() as f64 / ROUNDS as f64, 0.1, 0.9);
}
