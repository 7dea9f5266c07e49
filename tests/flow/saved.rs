//! Saved flows and their warps: round trips, the files that every release must read, and damage.

use std::fs;

use spherewarp::Status::{BadFormat, LimitExceeded, NewerFormat};
use spherewarp::analysis::{Column, Observations, Section, analyze};
use spherewarp::flow::{Curvilinear, Flow, FlowValue, Options, Quantity};
use spherewarp::harmonics::{Field, basis_size};
use spherewarp::simulate::Random;
use spherewarp::{Point, Warp};

use crate::functions::{cap, inside, sampled};
use crate::support::*;

const FIXTURES: [&str; 9] = [
    "flow",
    "flow_curvilinear",
    "flow_increment",
    "flow_cap",
    "flow_sector",
    "warp_flow",
    "flow_layers",
    "warp_layers",
    "warp_degree_65",
];

type Records = Vec<(u32, Vec<f64>)>;

fn path(name: &str, extension: &str) -> String {
    format!("{}/tests/fixtures/v2/{name}.{extension}", env!("CARGO_MANIFEST_DIR"))
}

fn fixture(name: &str) -> Vec<u8> {
    fs::read(path(name, "bin")).unwrap()
}

fn make(name: &str) -> Vec<u8> {
    let mut coarse = Options::default();
    coarse.set_max_degree(4).unwrap();
    let changing =
        || Gridded::regional(mixed).then(wave).then(spread).make(&[0.0, HOUR, DAY], &coarse);
    let (lon, lat) = ([0.0, 6.0, 2.0, 5.0], [48.0, 49.0, 53.0, 52.0]);
    let reports = || Observations::from_velocity([&lon, &lat, &lat, &lon], RADIUS).unwrap();
    let analysed = |reports| {
        analyze(&reports, &Default::default())?.flow(&Section::default(), &coarse, &serial())
    };
    let layers = || {
        let gaps = Gridded::regional(mixed)
            .set(|at| at.longitude() > 20.0 && at.latitude() > 50.0, [f64::NAN; 2]);
        changing()?.plus(&gaps.make(&[], &coarse)?)?.plus(&analysed(reports())?)
    };
    match name {
        "flow_layers" => layers().unwrap().to_bytes(),
        "warp_layers" => {
            let flow = layers().unwrap();
            warp(&flow, 600.0, 2.0 * HOUR)
                .then(&warp(&flow, 0.0, 900.0).inverse())
                .unwrap()
                .to_bytes()
        }
        "flow_increment" => {
            let mut reports = reports();
            for column in [Column::BackgroundU, Column::BackgroundV] {
                reports.set_column(column, &[1.0; 4]).unwrap();
            }
            analysed(reports).unwrap().to_bytes()
        }
        // A sheared grid with a hole, and no wind at all at its second time.
        "flow_curvilinear" => {
            let [lon, lat] = [[1.0, 0.3, -3.0], [-0.2, 1.0, 46.0]].map(|[a, b, c]| {
                Vec::from_iter((0..144).map(|k| a * f64::from(k % 12) + b * f64::from(k / 12) + c))
            });
            let is_gap = |k: usize| k / 144 == 1 || (k % 12 > 7 && k % 144 / 12 > 7);
            let u =
                Vec::from_iter((0..432).map(|k| if is_gap(k) { f64::NAN } else { lat[k % 144] }));
            let (grid, times) = (Curvilinear::new(&lon, &lat, 12).unwrap(), [0.0, HOUR, DAY]);
            Flow::from_curvilinear(&grid, &times, (&u, &u), RADIUS, &coarse, &serial())
                .unwrap()
                .to_bytes()
        }
        "flow" => Gridded::global(mixed).flow().to_bytes(),
        "flow_cap" => sampled(cap(25.0), 0.1, mixed, &coarse, &serial()).unwrap().to_bytes(),
        "flow_sector" => changing().unwrap().to_bytes(),
        "warp_flow" => {
            let back = warp(&Gridded::global(spread).flow(), 0.0, HOUR).inverse();
            warp(&changing().unwrap(), 600.0, 3.0 * HOUR).then(&back).unwrap().to_bytes()
        }
        _ => {
            let rough = turbulence(65, 3.0, 1);
            let gentle: Vec<_> = rough.coefficients().iter().map(|c| c * 1e-4).collect();
            Warp::field(Field::new(65, &gentle).unwrap()).unwrap().to_bytes()
        }
    }
    .unwrap()
}

/// All that a flow or a warp says at a few places.
fn answers(bytes: &[u8]) -> spherewarp::Result<Vec<f64>> {
    let at = [place(3.0, 50.0), place(-100.0, 45.0), place(77.0, -20.0)];
    let coordinates = |points: Vec<Point>| points.into_iter().flat_map(Point::xyz);
    if bytes[12] == 1 {
        let warp = Warp::from_bytes(bytes)?;
        return Ok([warp.inverse(), warp]
            .iter()
            .flat_map(|w| coordinates(images(w, &points(&at))))
            .collect());
    }
    let flow = Flow::from_bytes(bytes)?;
    let mut numbers: Vec<f64> =
        (0..11).filter_map(|i| flow.value(FlowValue::from_repr(i)?)).collect();
    numbers.extend(flow.times());
    numbers.extend(flow.velocity(&at, 1800.0, &serial())?.iter().flat_map(|wind| [wind.u, wind.v]));
    for quantity in (0..6).filter_map(Quantity::from_repr) {
        numbers.extend(flow.quantity(quantity, &at, 1800.0, &serial())?);
    }
    if flow.value(FlowValue::IsIncrement) == Some(1.0) {
        return Ok(numbers);
    }
    // These show the region.
    let starts = flow.trajectories(&points(&at), 0.0, &[0.0], &Options::default(), &serial())?;
    numbers.extend(starts.iter().map(|start| f64::from(start.is_missing())));
    Ok(numbers)
}

fn split(bytes: &[u8]) -> Records {
    let (mut rest, mut records) = (&bytes[24..bytes.len() - 4], Vec::new());
    while let Some((head, body)) = rest.split_first_chunk::<8>() {
        let [tag, count] = [0, 1].map(|i| u32::from_le_bytes(head.as_chunks().0[i]));
        let numbers;
        (numbers, rest) = body.split_at(8 * count as usize);
        records.push((tag, numbers.as_chunks().0.iter().map(|&n| f64::from_le_bytes(n)).collect()));
    }
    records
}

/// A fixture with its records changed, and a right length and checksum.
fn edited(name: &str, edit: impl FnOnce(&mut Records)) -> Vec<u8> {
    let mut bytes = fixture(name);
    let mut records = split(&bytes);
    edit(&mut records);
    bytes.truncate(24);
    for (tag, numbers) in records {
        bytes.extend([tag, numbers.len() as u32].map(u32::to_le_bytes).as_flattened());
        bytes.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    }
    seal(bytes)
}

fn seal(mut bytes: Vec<u8>) -> Vec<u8> {
    let length = bytes.len() as u64 + 4;
    bytes[16..24].copy_from_slice(&length.to_le_bytes());
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

#[test]
#[ignore = "it writes files"]
fn write_missing_fixtures() {
    for name in FIXTURES.into_iter().filter(|name| fs::metadata(path(name, "bin")).is_err()) {
        let bytes = make(name);
        let lines = answers(&bytes).unwrap().into_iter().map(|number| format!("{number:e}\n"));
        fs::write(path(name, "txt"), lines.collect::<String>()).unwrap();
        fs::write(path(name, "bin"), bytes).unwrap();
    }
}

#[test]
fn the_fixtures_give_what_they_gave_when_they_were_written() {
    for name in FIXTURES {
        let (found, text) =
            (answers(&fixture(name)).unwrap(), fs::read_to_string(path(name, "txt")));
        let recorded: Vec<f64> = text.unwrap().lines().map(|line| line.parse().unwrap()).collect();
        assert_eq!(found.len(), recorded.len());
        for (found, recorded) in found.into_iter().zip(recorded) {
            assert!(
                (found - recorded).abs() <= 1e-9 * recorded.abs(),
                "{name}: {found}, {recorded}"
            );
        }
    }
}

#[test]
fn the_fixtures_hold_every_record_of_a_flow() {
    let all = Vec::from_iter(FIXTURES.iter().flat_map(|name| split(&fixture(name))));
    for tag in (128..=138).chain([1 << 31 | 139]) {
        assert!(all.iter().any(|record| record.0 == tag), "no file has the record {tag}");
    }
}

#[test]
fn what_is_loaded_has_the_bits_of_what_was_saved() {
    let (field, places) = (turbulence(150, 2.0, 9), inside(cap(12.0), 50));
    let flow = sampled(cap(10.0), 0.3, wind_of(&field), &Options::default(), &serial()).unwrap();
    let loaded = Flow::from_bytes(&flow.to_bytes().unwrap()).unwrap();
    assert_eq!(velocities(&flow, &places, 0.0), velocities(&loaded, &places, 0.0));
    let (hour, starts) = (warp(&flow, 0.0, HOUR), points(&places));
    let bytes = hour.to_bytes().unwrap();
    assert_eq!(bytes, warp(&loaded, 0.0, HOUR).to_bytes().unwrap());
    assert_eq!(images(&hour, &starts), images(&Warp::from_bytes(&bytes).unwrap(), &starts));
    let twice = hour.then(&hour).unwrap().to_bytes().unwrap();
    assert!(twice.len() < bytes.len() + 300, "a shared field is saved once");
}

#[test]
fn version_two_is_written_only_when_it_is_needed() {
    let step =
        |degree| Warp::field(Field::new(degree, &vec![0.0; basis_size(degree as usize)]).unwrap());
    let version = |degree| step(degree).unwrap().to_bytes().unwrap()[8];
    assert_eq!((version(64), version(65), make("warp_flow")[8]), (1, 2, 2));
    for (name, status) in [("warp_flow", BadFormat), ("warp_degree_65", LimitExceeded)] {
        let mut bytes = fixture(name);
        bytes[8] = 1;
        bytes.truncate(bytes.len() - 4);
        assert_refused(Warp::from_bytes(&seal(bytes)), status, "stage");
    }
    assert_refused(Warp::from_bytes(&fixture("flow")), BadFormat, "load it as a flow");
    assert_refused(Flow::from_bytes(&fixture("warp_flow")), BadFormat, "load it as a warp");
}

#[test]
fn a_motion_that_cannot_be_proved_or_is_malformed_is_refused() {
    for (index, number, status, phrase) in [
        (1, 1e3, BadFormat, "may fold"),
        (0, 0.0, BadFormat, "whole number"),
        (0, 2e6, LimitExceeded, "steps"),
        (2, 1.5, BadFormat, "from 0 to 1"),
        (5, 2.0, BadFormat, "does not come before"),
    ] {
        let bytes = edited("warp_flow", |records| {
            records.iter_mut().find(|record| record.0 == 7).unwrap().1[index] = number;
        });
        assert_refused(Warp::from_bytes(&bytes), status, phrase);
    }
}

#[test]
fn an_unknown_record_is_passed_over_only_if_it_is_optional() {
    for name in ["flow", "warp_flow"] {
        let with = |tag| answers(&edited(name, |records| records.insert(1, (tag, vec![1.0]))));
        assert_eq!(with(1 << 31 | 40), answers(&fixture(name)));
        assert_refused(with(40), NewerFormat, "upgrade");
    }
}

#[test]
fn whatever_loads_after_a_mutation_can_be_used() {
    let odd = [0.0, -1.0, 0.5, 3.0, 400.0, 1e-300, 1e50, 1e300, f64::NAN, f64::INFINITY];
    let (mut random, mut loaded) = (Random::new(1), 0);
    let mut below = |count: usize| (random.uniform() * count as f64) as usize;
    for name in FIXTURES[..8].iter().cycle().take(1800) {
        let bytes = edited(name, |records| {
            let (one, other) = (below(records.len()), below(records.len()));
            let slot = below(records[one].1.len());
            match below(8) {
                0 => drop(records.remove(one)),
                1 => records.swap(one, other),
                2 => records.insert(one, records[other].clone()),
                3 => records[one].1.truncate(slot),
                _ if records[one].1.is_empty() => records[one].1.push(1.0),
                _ => records[one].1[slot] = odd[below(odd.len())],
            }
        });
        if let Ok(numbers) = answers(&bytes) {
            assert!(numbers.iter().all(|number| number.is_finite()), "{name}: {:?}", split(&bytes));
            loaded += 1;
        }
    }
    assert!((150..1500).contains(&loaded), "{loaded}");
}
