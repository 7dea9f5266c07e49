//! Saved hyperwarps give the answers that they gave, and damaged ones are refused or work.

use std::fs;
use std::panic::catch_unwind;
use std::path::PathBuf;

use spherewarp::hypersphere::{self, Directions, Hyperwarp};
use spherewarp::simulate::Random;
use spherewarp::{Model, Status};

use super::changes::{below, mutate};
use super::container::Container;
use super::exercise::exercise;
use crate::hypersphere::Trial;
use crate::support::*;

const NAMES: [&str; 3] = ["hyperwarp_circle", "hyperwarp_auto", "hyperwarp_inverse"];

fn path(name: &str, extension: &str) -> PathBuf {
    format!("{}/tests/fixtures/v2/{name}.{extension}", env!("CARGO_MANIFEST_DIR")).into()
}

/// The images of the axes.
fn answers(warp: &Hyperwarp) -> Vec<f64> {
    let axes = spherewarp::nalgebra::DMatrix::identity(warp.dimension(), warp.dimension());
    let axes = Directions::new(axes.as_slice(), warp.dimension()).unwrap();
    warp.apply(&axes, &serial()).unwrap().as_slice().to_vec()
}

#[test]
fn files_give_their_recorded_answers_and_are_saved_again_as_the_same_bytes() {
    for name in NAMES {
        let bytes = fs::read(path(name, "bin")).unwrap();
        let (warp, text) = (
            Hyperwarp::from_bytes(&bytes).unwrap(),
            fs::read_to_string(path(name, "txt")).unwrap(),
        );
        let recorded =
            Vec::from_iter(text.split_whitespace().map(|word| word.parse::<f64>().unwrap()));
        approx::assert_abs_diff_eq!(answers(&warp)[..], recorded[..], epsilon = 1e-11);
        assert!(warp.to_bytes().unwrap() == bytes);
        assert_refused(Model::from_bytes(&bytes), Status::BadFormat, &["load it as a hyperwarp"]);
    }
}

#[test]
fn a_mutated_hyperwarp_with_a_right_checksum_is_refused_or_works() {
    let files = NAMES.map(|name| Container::parse(&fs::read(path(name, "bin")).unwrap()));
    let loaded = (0..600).filter(|&seed| {
        let random = &mut Random::new(seed);
        let mut file = files[below(random, files.len())].clone();
        mutate(&mut file, &files[below(random, files.len())], random);
        catch_unwind(|| exercise(&file.bytes())).unwrap_or_else(|_| panic!("seed {seed}: {file:?}"))
    });
    assert!((30..570).contains(&loaded.count()), "the mutations do not try both outcomes");
}

#[test]
#[ignore = "a tool: it writes the files that are missing, and never replaces one"]
fn write_missing_fixtures() {
    let fit = |dimension| {
        hypersphere::penalized(&Trial::new(dimension, 40, 1.0, 1).pairs(), 1e-3, 1, &options())
    };
    let auto = hypersphere::auto(&Trial::new(4, 30, 1.0, 1).pairs(), &options()).unwrap();
    for (name, warp) in NAMES.into_iter().zip([fit(2).unwrap(), auto, fit(3).unwrap().inverse()]) {
        if !path(name, "bin").exists() {
            warp.save(path(name, "bin")).unwrap();
            let lines = answers(&warp).into_iter().map(|number| format!("{number:?}\n"));
            fs::write(path(name, "txt"), lines.collect::<String>()).unwrap();
        }
    }
}
