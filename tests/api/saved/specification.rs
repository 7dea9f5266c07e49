//! `docs/internals/file-format.md` is complete and right.

use approx::assert_abs_diff_eq;
use spherewarp::fit::{Array, Choice, Target, Value};
use spherewarp::sphere::Frame;
use spherewarp::{Model, Warp};

use super::container::Container;
use super::fixtures::{self, NAMES};
use super::reader;
use crate::support::*;

#[test]
fn an_independent_reader_predicts_as_the_library_does() {
    for name in NAMES {
        let (bytes, points) = (fixtures::bytes(name), grid(45));
        let expected = match name {
            "warp" => images(&Warp::from_bytes(&bytes).unwrap(), &points),
            _ => images(&Model::from_bytes(&bytes).unwrap(), &points),
        };
        let file = Container::parse(&bytes);
        for (point, expected) in points.iter().zip(expected) {
            assert_abs_diff_eq!(reader::predict(&file, **point), *expected, epsilon = 1e-12);
        }
    }
}

#[test]
fn an_independent_reader_finds_the_same_covariances() {
    for bytes in ["auto", "auto_zoomed"].map(fixtures::bytes) {
        let (file, model) = (Container::parse(&bytes), Model::from_bytes(&bytes).unwrap());
        for point in [at(0.0, 90.0), at(10.0, 46.0), at(-75.0, -20.0)] {
            let axes = Frame::from(image(&model, point)).axes;
            let found = axes.transpose() * reader::covariance(&file, *point) * axes;
            let expected = matrix(covariances(&model, &[point], Target::Mean)[0]);
            assert_abs_diff_eq!(found, expected, epsilon = 1e-6 * expected.amax());
        }
    }
}

#[test]
fn an_independent_writer_makes_the_same_bytes() {
    for bytes in NAMES.map(fixtures::bytes) {
        assert!(Container::parse(&bytes).bytes() == bytes);
    }
    assert!(
        Container::warp(vec![(3, vec![0.5])]).bytes()
            == Warp::twist(0.5).unwrap().to_bytes().unwrap()
    );
}

#[test]
fn the_report_and_the_choices_stand_under_their_tags() {
    for bytes in NAMES[1..].iter().map(|name| fixtures::bytes(name)) {
        let model = Model::from_bytes(&bytes).unwrap();
        for (tag, numbers) in Container::parse(&bytes).records {
            let code = tag as usize % 256;
            let expected = match tag / 256 {
                0 => continue,
                1 => vec![value(&model, Value::from_repr(code).unwrap())],
                2 => model.report().array(Array::from_repr(code).unwrap()).unwrap().into(),
                _ => vec![chosen(&model, Choice::from_repr(code).unwrap())],
            };
            assert_eq!(numbers, expected);
        }
    }
}

#[test]
fn the_page_lists_every_code() {
    use spherewarp::fit::{ModelKind, Stop, Warning};

    fn names<T: std::fmt::Debug>(from_code: fn(usize) -> Option<T>) -> String {
        let entries = (0..1 << 16).filter_map(|code| Some(format!("{code}{:?}", from_code(code)?)));
        entries.collect::<Vec<_>>().join(",")
    }
    let page =
        include_str!("../../../docs/internals/file-format.md").replace(' ', "").replace('ö', "o");
    for (set, names) in [
        ("Kinds", names(ModelKind::from_repr)),
        ("Reasons", names(Stop::from_repr)),
        ("Warnings", names(Warning::from_repr)),
        ("Values", names(Value::from_repr)),
        ("Arrays", names(Array::from_repr)),
        ("Choices", names(Choice::from_repr)),
    ] {
        let row = format!("|{set}|{names}|").to_lowercase();
        assert!(page.to_lowercase().contains(&row), "the page has no row like {row}");
    }
}
