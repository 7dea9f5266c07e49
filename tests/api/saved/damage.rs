//! Loading refuses whatever is damaged, or could give a wrong warp, or would cost too much.

use spherewarp::Status::{self, BadFormat, LimitExceeded, NewerFormat};
use spherewarp::harmonics::basis_size;
use spherewarp::{FORMAT_VERSION, Model, Warp, limits};

use super::container::Container;
use super::exercise::seal;
use super::fixtures::{self, NAMES};
use crate::support::*;

/// The statuses with which both loaders refuse the bytes.
#[track_caller]
fn refusals(bytes: &[u8]) -> [Status; 2] {
    let errors = [Warp::from_bytes(bytes).err(), Model::from_bytes(bytes).err()];
    errors.map(|error| error.expect("the damaged bytes were loaded").status())
}

/// A fixture with some bytes overwritten, and its checksum made right.
fn patched(name: &str, offset: usize, patch: &[u8]) -> Vec<u8> {
    let mut bytes = fixtures::bytes(name);
    bytes[offset..][..patch.len()].copy_from_slice(patch);
    let end = bytes.len() - 4;
    let checksum = crc32fast::hash(&bytes[..end]);
    bytes[end..].copy_from_slice(&checksum.to_le_bytes());
    bytes
}

fn load_stages(records: Vec<(u32, Vec<f64>)>) -> spherewarp::Result<Warp> {
    Warp::from_bytes(&Container::warp(records).bytes())
}

fn step(level: f64, coefficients: &[f64]) -> Vec<f64> {
    [&[level], coefficients].concat()
}

#[test]
fn every_truncation_is_refused() {
    for bytes in NAMES.map(fixtures::bytes) {
        for length in 0..bytes.len() {
            assert_refused(Warp::from_bytes(&bytes[..length]), BadFormat, &["truncated"]);
            assert_refused(Model::from_bytes(&bytes[..length]), BadFormat, &["truncated"]);
        }
    }
}

#[test]
fn every_wrong_value_of_every_byte_is_refused() {
    for mut bytes in NAMES.map(fixtures::bytes) {
        for (offset, change) in (0..bytes.len()).flat_map(|i| (1..=255).map(move |c| (i, c))) {
            let allowed = match offset {
                8..12 => NewerFormat,
                16..24 => LimitExceeded,
                _ => BadFormat,
            };
            bytes[offset] ^= change;
            assert!(refusals(&bytes).iter().all(|status| [BadFormat, allowed].contains(status)));
            bytes[offset] ^= change;
        }
    }
}

#[test]
fn trailing_bytes_are_refused_with_or_without_a_right_checksum() {
    for (bytes, extra) in
        NAMES.map(fixtures::bytes).iter().flat_map(|b| (1..8).map(move |n| (b, n)))
    {
        let mut longer = [bytes, &vec![0; extra][..]].concat();
        assert_eq!(refusals(&longer), [BadFormat; 2]);
        seal(&mut longer);
        assert_eq!(refusals(&longer), [BadFormat; 2]);
    }
}

#[test]
fn other_bytes_are_told_apart_from_damaged_ones() {
    let text = b"lon,lat,u,v\n10,20,3.5,-1.25\n11,21,3.0,-1.5\n";
    assert_refused(Warp::from_bytes(text), BadFormat, &["not a saved warp or model"]);
    assert_refused(Model::from_bytes(&fixtures::bytes("warp")), BadFormat, &["load it as a warp"]);
    assert_eq!(refusals(&patched("auto", 12, &[3])), [BadFormat; 2]);
    // A model that claims to be a warp has records that are not stages.
    assert_eq!(refusals(&patched("auto", 12, &[1])), [BadFormat; 2]);
}

#[test]
fn a_newer_version_says_so() {
    for version in [FORMAT_VERSION + 1, u32::MAX] {
        let bytes = patched("auto", 8, &version.to_le_bytes());
        let phrases = ["newer", &version.to_string()];
        assert_refused(Model::from_bytes(&bytes), NewerFormat, &phrases);
        assert_refused(Warp::from_bytes(&bytes), NewerFormat, &phrases);
    }
}

#[test]
fn absurd_lengths_are_refused_despite_a_right_checksum() {
    for (length, status) in
        [(0, BadFormat), (1 << 29, BadFormat), (1 << 32, LimitExceeded), (u64::MAX, LimitExceeded)]
    {
        assert_eq!(refusals(&patched("auto", 16, &length.to_le_bytes())), [status; 2]);
    }
    // Eight times each of the last two counts overflows 32 bits, to 0 and to the right size.
    for count in [u32::MAX, 1 << 29, (1 << 29) + 9] {
        let bytes = patched("rotation", 28, &count.to_le_bytes());
        assert_refused(Model::from_bytes(&bytes), BadFormat, &["longer than the data"]);
    }
}

#[test]
fn a_folding_stage_is_refused_at_every_level_despite_a_right_checksum() {
    for (tag, level) in [4, 5].into_iter().flat_map(|tag| (0..=4).map(move |level| (tag, level))) {
        let load = |factor| {
            let stage = step(f64::from(level), gradient_of_height(factor).coefficients());
            load_stages(vec![(3, vec![0.1]), (tag, stage)])
        };
        assert_eq!(load(0.2).unwrap().stages().len(), 2);
        for factor in [1.001, 1.5, 1e200] {
            assert_refused(load(factor), BadFormat, &["stage 2", "fold"]);
        }
    }
}

#[test]
fn a_folding_stage_in_a_model_is_refused_too() {
    for name in ["penalized", "auto", "auto_zoomed"] {
        let mut file = Container::parse(&fixtures::bytes(name));
        let stage = file.position(4);
        file.records[stage].1[1..7].copy_from_slice(gradient_of_height(1.5).coefficients());
        assert_refused(Model::from_bytes(&file.bytes()), BadFormat, &["fold"]);
    }
}

#[test]
fn stages_that_are_singular_or_malformed_are_refused() {
    let diagonal = |a, b, c| vec![a, 0.0, 0.0, 0.0, b, 0.0, 0.0, 0.0, c];
    let mut stages = vec![
        (0, diagonal(1.0, 1.0, 1.0 + 1e-9)),
        (1, diagonal(1.0, 1.0, 0.0)),
        (1, diagonal(1e6, 1.0, 1e-6)),
        (2, vec![1.0; 8]),
        (2, vec![1e9, 0.0, 0.0, 0.0, 0.0, 0.0, 1e-9, 0.0]),
        (3, vec![1e7]),
        (3, vec![0.1, 0.1]),
        (4, vec![]),
        (4, vec![0.0]),
        (4, vec![0.0; 8]),
        (6, vec![]),
        (7, vec![]),
    ];
    stages.extend([-1.0, 0.5, 5.0, 1e18, f64::NAN].map(|level| (4, step(level, &[0.0; 6]))));
    for (tag, numbers) in Container::parse(&fixtures::bytes("warp")).records {
        for (index, bad) in (0..numbers.len()).flat_map(|i| [(i, f64::NAN), (i, f64::INFINITY)]) {
            stages.push((tag, [&numbers[..index], &[bad], &numbers[index + 1..]].concat()));
        }
    }
    for stage in stages {
        assert_refused(load_stages(vec![(3, vec![0.1]), stage]), BadFormat, &["stage 2"]);
    }
}

/// The first stage folds. So an error about the limits shows that no proof had been started.
#[test]
fn a_huge_cost_is_refused_before_any_of_it_is_spent() {
    let folding = (4, step(0.0, gradient_of_height(1.5).coefficients()));
    for (record, count, phrase) in [
        ((4, step(4.0, &vec![0.0; basis_size(64)])), 100, "proving"),
        ((4, step(0.0, &vec![0.0; basis_size(1024)])), 1, "degree"),
        ((6, vec![]), limits::MAX_STAGES, "stages"),
    ] {
        let records = [vec![folding.clone()], vec![record; count]].concat();
        assert_refused(load_stages(records), LimitExceeded, &[phrase]);
    }
}

#[test]
fn a_model_whose_records_contradict_each_other_is_refused() {
    type Edit = fn(&mut Vec<(u32, Vec<f64>)>, usize);
    let edits: [(&str, u32, Edit); 19] = [
        ("rotation", 64, |records, i| drop(records.remove(i))),
        ("rotation", 64, |records, i| records[i].1[0] = 3.0),
        ("rotation", 64, |records, i| records[i].1[0] = 5.0),
        ("rotation", 64, |records, i| records[i].1[1] = 99.0),
        ("rotation", 64, |records, _| records.push((3, vec![0.1]))),
        ("rotation", 64, |records, _| records.push((1024, vec![]))),
        ("rotation", 256, |records, i| records.swap(i, i + 1)),
        ("rotation", 256, |records, i| records[i].1.clear()),
        ("local_linear", 65, |records, i| records[i].1.clear()),
        ("local_linear", 65, |records, i| records[i].1[0] += 0.1),
        ("local_linear", 65, |records, i| records[i].1[6] = -1.0),
        ("local_linear", 256 + 18, |records, i| records[i].1[0] = f64::NAN),
        ("auto", 66, |records, i| records[i].1.push(0.0)),
        ("auto", 66, |records, i| records[i].1[0] = 0.0),
        ("auto", 66, |records, i| records[i].1[3] = -1.0),
        ("auto", 768 + 10, |records, i| drop(records.remove(i))),
        ("auto", 768 + 10, |records, i| records[i].1[0] = -1.0),
        ("auto", 64, |records, i| drop(records.splice(i..i, vec![(6, vec![]); 64]))),
        ("auto_zoomed", 64, |records, i| drop(records.remove(i - 1))),
    ];
    for (number, (name, tag, edit)) in edits.into_iter().enumerate() {
        let mut file = Container::parse(&fixtures::bytes(name));
        let position = file.position(tag);
        edit(&mut file.records, position);
        let status = Model::from_bytes(&file.bytes()).err().map(|error| error.status());
        assert_eq!(status, Some(BadFormat), "edit {number}");
    }
}
