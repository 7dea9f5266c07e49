//! Saved files load in every later release, and give the answers that they gave then.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::Write;

use spherewarp::fit::{Array, ModelKind, Parameter, Predictor, Target, Value, Variance};
use spherewarp::sphere::Level;
use spherewarp::warp::StageKind;
use spherewarp::{Model, Point, Status, Warp};

use super::fixtures::{self, NAMES_2, WITH_COVARIANCE};
use crate::support::*;

/// Numbers under a label. In a file, each is a line: the label, a colon, and the numbers.
type Answers = BTreeMap<String, Vec<f64>>;

fn probes() -> [Point; 6] {
    [
        at(0.0, 90.0),
        at(0.0, -90.0),
        at(10.0, 46.0),
        at(-170.0, -46.0),
        at(180.0, 0.0),
        at(-75.0, 20.0),
    ]
}

fn expected(name: &str) -> Answers {
    let text = fs::read_to_string(fixtures::path(name, "txt")).unwrap();
    let line = |line: &str| {
        let (label, numbers) = line.split_once(':').unwrap();
        (label.into(), numbers.split_whitespace().map(|word| word.parse().unwrap()).collect())
    };
    text.lines().map(line).collect()
}

fn predictions(map: &impl Predictor) -> Vec<f64> {
    images(map, &probes()).into_iter().flat_map(Point::xyz).collect()
}

fn answers(name: &str) -> Answers {
    let (path, mut answers) = (fixtures::path(name, "bin"), Answers::new());
    let mut note = |label: &str, numbers: Vec<f64>| answers.insert(label.into(), numbers);
    note("points", predictions(&Warp::default()));
    if let Ok(warp) = Warp::load(&path) {
        note("stage kinds", warp.stages().iter().map(|s| f64::from(s.kind() as u32)).collect());
        note("warp", predictions(&warp));
        note("inverse", predictions(&warp.inverse()));
    }
    if name == "warp" {
        return answers;
    }

    let model = Model::load(&path).unwrap();
    let report = model.report();
    let mask = report.warnings().map(|warning| warning as u32).sum();
    note("summary", [report.kind() as u32, report.stop() as u32, mask].map(f64::from).into());
    note("predictions", predictions(&model));
    for key in (0..).map_while(Value::from_repr) {
        if let Some(value) = report.value(key) {
            note(&format!("value {key:?}"), vec![value]);
        }
    }
    for key in (0..).map_while(Array::from_repr) {
        if let Some(array) = report.array(key) {
            note(&format!("array {key:?}"), array.into());
        }
    }
    for (key, value) in model.choices().into_iter().flat_map(|choices| choices.iter()) {
        note(&format!("choice {key:?}"), vec![value]);
    }
    for variance in (0..).map_while(Variance::from_repr) {
        for column in [Parameter::Estimate, Parameter::Upper] {
            if let Ok(numbers) = model.parameters(column, Level::new(0.95).unwrap(), variance) {
                note(&format!("parameters {column:?} {variance:?}"), numbers);
            }
        }
    }
    if model.uncertainty(Variance::Model, &serial()).is_ok() {
        for target in [Target::Mean, Target::Observation] {
            let entries = covariances(&model, &probes(), target).into_iter();
            let entries = entries.flat_map(|c| [c.east, c.cross, c.north]);
            note(&format!("covariances {target:?}"), entries.collect());
        }
        // The draw of an analysis is a fit of its own, which a later release may improve.
        if report.kind() == ModelKind::Auto && report.value(Value::Analysed).is_none() {
            note("draw with seed 1", predictions(&model.draw(1, &serial()).unwrap()));
        }
        let residuals =
            model.loo_residuals(&fixtures::training_data(name), Variance::Model, &serial());
        note("leave-one-out residuals", residuals.unwrap().into_flattened());
    }
    answers
}

/// Compares to a fraction of the largest number that is expected. NaN matches NaN.
#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64, what: &str) {
    let allowed = tolerance * expected.iter().fold(0.0, |most, x| x.abs().max(most));
    let close = |(a, b): (&f64, &f64)| (a - b).abs() <= allowed || (a.is_nan() && b.is_nan());
    let same = found.len() == expected.len() && found.iter().zip(expected).all(close);
    assert!(same, "{what}: found {found:?}, but expected {expected:?}");
}

#[test]
fn files_give_their_recorded_answers() {
    for name in fixtures::all() {
        let found = answers(name);
        for (label, numbers) in expected(name) {
            // What is stored is exact. What is computed is rounded differently on each processor.
            let tolerance = match label.split(' ').next().unwrap() {
                "summary" | "stage" | "value" | "array" | "choice" => 0.0,
                "points" | "warp" | "inverse" | "predictions" => 1e-12,
                _ => 1e-7,
            };
            assert_close(&found[&label], &numbers, tolerance, &format!("{name}, {label}"));
        }
    }
}

#[test]
fn files_are_saved_again_as_the_same_bytes() {
    let warp = fixtures::bytes("warp");
    assert!(Warp::from_bytes(&warp).unwrap().to_bytes().unwrap() == warp);
    for name in fixtures::all().skip(1) {
        let bytes = fixtures::bytes(name);
        assert!(Model::from_bytes(&bytes).unwrap().to_bytes().unwrap() == bytes, "{name}");
    }
}

#[test]
fn the_files_hold_every_kind_of_stage_and_of_model() {
    let stages = &expected("warp")["stage kinds"];
    // Later kinds need version 2.
    for kind in (0..=StageKind::InverseField as usize).map_while(StageKind::from_repr) {
        assert!(stages.contains(&f64::from(kind as u32)), "no file has a {kind:?} stage");
    }
    // The answers of the plates are checked with those of the other files that hold boundaries.
    let plates =
        Model::load(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/v2/plates.bin")).unwrap();
    let others = fixtures::all().skip(1).map(|name| expected(name)["summary"][0]);
    let models = Vec::from_iter(others.chain([f64::from(plates.report().kind() as u32)]));
    for kind in (0..).map_while(ModelKind::from_repr) {
        assert!(models.contains(&f64::from(kind as u32)), "no file has a {kind:?} model");
    }
}

#[test]
fn a_model_is_saved_as_version_2_only_if_it_needs_to_be() {
    assert_eq!(expected("auto_analysed")["value Analysed"], [1.0]);
    assert!(NAMES_2.iter().all(|name| fixtures::bytes(name)[8] == 2));
    let version = |estimator: Estimator| {
        estimator.fit(&Sample::ordinary(40, 1).data()).to_bytes().unwrap()[8]
    };
    assert_eq!(
        [Estimator::GaussNewton, Estimator::Auto, Estimator::Rotation].map(version),
        [1, 2, 2]
    );
}

#[test]
fn a_parametric_model_keeps_its_covariances_in_records_of_their_own() {
    let model = fixtures::make_model(WITH_COVARIANCE);
    let bytes = model.to_bytes().unwrap();
    let mut tags = Vec::new();
    let mut rest = &bytes[24..bytes.len() - 4];
    while let Some((head, body)) = rest.split_first_chunk::<8>() {
        let [tag, count] =
            [0, 4].map(|at| u32::from_le_bytes(head[at..at + 4].try_into().unwrap()));
        tags.push(tag);
        rest = &body[8 * count as usize..];
    }
    assert!(tags.contains(&69) && tags.contains(&70) && !tags.contains(&517), "{tags:?}");
    let loaded = Model::from_bytes(&bytes).unwrap();
    for variance in (0..).map_while(Variance::from_repr) {
        assert_eq!(
            loaded.parameter_covariance(variance).unwrap(),
            model.parameter_covariance(variance).unwrap()
        );
    }
}

#[test]
fn older_parametric_models_say_which_covariances_they_lack() {
    let among_errors = Model::from_bytes(&fixtures::bytes(WITH_COVARIANCE)).unwrap();
    assert_eq!(among_errors.report().array(Array::TuningStandardError), None);
    assert!(among_errors.parameter_covariance(Variance::Sandwich).is_ok());
    assert_refused(
        among_errors.parameter_covariance(Variance::Spatial),
        Status::Unavailable,
        &["1.1"],
    );
    let old = Model::from_bytes(&fixtures::bytes("rotation")).unwrap();
    assert_refused(old.parameter_covariance(Variance::Model), Status::Unavailable, &["1.0"]);
}

#[test]
#[ignore = "a tool: it writes the files that are missing, and never replaces one"]
fn write_missing_fixtures() {
    for name in fixtures::all().filter(|name| !fixtures::path(name, "bin").exists()) {
        let path = fixtures::path(name, "bin");
        match name {
            "warp" => fixtures::make_warp().save(path).unwrap(),
            _ => fixtures::make_model(name).save(path).unwrap(),
        }
        let mut file = File::create_new(fixtures::path(name, "txt")).unwrap();
        for (label, numbers) in answers(name) {
            let words: Vec<String> = numbers.iter().map(|number| format!("{number:?}")).collect();
            writeln!(file, "{label}: {}", words.join(" ")).unwrap();
        }
    }
}
