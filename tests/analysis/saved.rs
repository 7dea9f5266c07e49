//! Saved analyses: they open whole, grow without a new version, and refuse damage.

#[path = "exercise.rs"]
pub mod exercise;

use std::fmt::Write;
use std::panic::catch_unwind;
use std::path::PathBuf;

use spherewarp::Status::{BadFormat, NewerFormat};
use spherewarp::analysis::{
    Analysis, AnalysisValue as Value, Column, Location, Observations, Predictand, Setting, analyze,
};
use spherewarp::flow::Flow;
use spherewarp::harmonics::Field;
use spherewarp::simulate::Random;
use spherewarp::sphere::Target;
use spherewarp::{Model, Warp};

use crate::support::*;

const NAMES: [&str; 6] = [
    "analysis",
    "analysis_full",
    "analysis_scalar",
    "analysis_local",
    "analysis_on_flow",
    "analysis_aimed",
];

type Records = Vec<(u32, Vec<f64>)>;

pub fn records(bytes: &[u8]) -> Records {
    let word = |offset: usize| u32::from_le_bytes(bytes[offset..][..4].try_into().unwrap());
    let (mut records, mut offset) = (Vec::new(), 24);
    while offset < bytes.len() - 4 {
        let numbers = bytes[offset + 8..][..8 * word(offset + 4) as usize].as_chunks().0;
        records.push((word(offset), numbers.iter().map(|&n| f64::from_le_bytes(n)).collect()));
        offset += 8 + 8 * numbers.len();
    }
    records
}

/// A file of version 2, with a right length and checksum whatever its records hold.
fn file(content: u32, records: &Records) -> Vec<u8> {
    let mut bytes =
        [&b"\x89SPHWRP\n"[..], &2u32.to_le_bytes(), &content.to_le_bytes(), &[0; 8]].concat();
    for (tag, numbers) in records {
        bytes.extend([*tag, numbers.len() as u32].map(u32::to_le_bytes).as_flattened());
        bytes.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    }
    let length = bytes.len() as u64 + 4;
    bytes[16..24].copy_from_slice(&length.to_le_bytes());
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    bytes
}

pub fn path(name: &str, extension: &str) -> PathBuf {
    format!("{}/tests/fixtures/{name}.{extension}", env!("CARGO_MANIFEST_DIR")).into()
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(path(&format!("v2/{name}"), "bin")).unwrap()
}

/// The first has several patches and shapes. The second has every column, and rows of every status.
/// The third is a scalar with a covariate, and the fourth has all that varies from place to place.
/// The fifth has a flow for its background. The sixth is the first, with a ratio for each patch.
fn make(name: &str) -> Analysis {
    let truth = Waves::new(0.05, [6.0, 2.0], 1);
    let table = |count, seed| {
        Table::new(in_box(count, (10.0, 45.0), 12.0, seed), |place| truth.at(place))
            .noisy(0.3, seed)
    };
    if name == "analysis" {
        return table(410, 1).analyze_with(&fixing(&[(Setting::Elongation, &[2.0])]));
    }
    if name == "analysis_aimed" {
        let mut records = records(&fixture("analysis"));
        let patches = records.iter().find(|record| record.0 == 2053).unwrap().1.len() / 10;
        records.push((2068, Vec::from_iter((0..patches).map(|patch| [1.5, 3.0][patch % 2]))));
        records.sort_by_key(|record| record.0);
        return Analysis::from_bytes(&file(3, &records)).unwrap();
    }
    if name == "analysis_on_flow" {
        let field = Field::new(1, &[3.0, -1.0, 2.0, 0.5, 9.0, -4.0]).unwrap();
        let flow = Flow::from_fields(&[field], &[], RADIUS).unwrap();
        return table(12, 1)
            .analyze_with(&options(|options| options.background = Some(flow.clone())));
    }
    if name == "analysis_scalar" {
        let (sample, heights) =
            (table(30, 1), Vec::from_iter((0..30).map(|row| f64::from(row * 37 % 11) * 200.0)));
        let [lon, lat] =
            [0, 1].map(|k| Vec::from_iter(sample.places.iter().map(|p| p.degrees()[k])));
        let values =
            Vec::from_iter(sample.winds.iter().zip(&heights).map(|(wind, z)| wind[0] - 0.02 * z));
        let mut observations =
            Observations::from_scalar("température", [&lon, &lat, &values], RADIUS).unwrap();
        observations.add_covariate("elevation", &heights).unwrap();
        return analyze(&observations, &Default::default()).unwrap();
    }
    if name == "analysis_local" {
        let (pattern, sites) =
            (Waves::new(0.015, [5.0, 2.0], 1), in_box(70, (10.0, 45.0), 10.0, 1));
        let mut hourly = Table::new(sites.repeat(8), |_| [0.0; 2]);
        for (row, (wind, site)) in hourly.winds.iter_mut().zip(&hourly.places).enumerate() {
            let upstream = place(site.longitude() - 0.8 * (row / 70) as f64, site.latitude());
            *wind = pattern.at(upstream).map(|x| x * (site.latitude() - 39.0) / 6.0);
        }
        let mut hourly = hourly.noisy(0.3, 1).with(Column::Time, |row| (row / 70) as f64);
        hourly
            .winds
            .iter_mut()
            .filter(|wind| speed(**wind) < 1.0)
            .for_each(|wind| *wind = [0.0; 2]);
        return hourly.analyze();
    }
    let [mut winds, radials] = [table(14, 1), table(7, 2)].map(|table| {
        let table = table
            .with(Column::Pressure, |i| [500.0, 550.0][i % 2])
            .with(Column::Time, |i| (i % 3) as f64);
        table
            .with(Column::BackgroundU, |_| 1.0)
            .with(Column::BackgroundV, |_| -1.0)
            .with(Column::SigmaU, |_| 0.2)
    });
    (winds.winds[1][0], winds.winds[2][1], winds.places[9], winds.winds[9]) =
        (-999.0, f64::NAN, winds.places[3], winds.winds[3]);
    let winds = winds
        .with(Column::Station, |i| (i / 2) as f64)
        .with(Column::SigmaV, |_| 0.3)
        .with(Column::Correlation, |_| 0.4);
    analyze(
        &winds.observations().join(&radials.radials(place(0.0, 40.0))).unwrap(),
        &fixing(&[(Setting::Elongation, &[1.5])]),
    )
    .unwrap()
}

fn queries(analysis: &Analysis) -> Vec<Location> {
    let has = |key| analysis.report().value(key).is_some();
    let locate = |place| Location {
        place,
        level: has(Value::HasPressure).then_some(520.0),
        time: has(Value::FirstTime).then_some(2.5),
    };
    in_box(12, (10.0, 45.0), 16.0, 9).into_iter().map(locate).collect()
}

/// For each query: u, v and the covariance of a new observation. A scalar has its value, its gradient, and
/// the standard errors of its mean and of a new observation.
fn answers(analysis: &Analysis) -> Vec<[f64; 5]> {
    let queries = queries(analysis);
    if analysis.scalar_name().is_some() {
        let (heights, execution) = (vec![700.0; queries.len()], Default::default());
        let [a, b, c] = [Predictand::Value, Predictand::EastGradient, Predictand::NorthGradient]
            .map(|what| analysis.predict(what, &queries, &[&heights], &execution).unwrap());
        let [d, e] = [Target::Mean, Target::Observation].map(|target| {
            analysis
                .predict_errors(Predictand::Value, &queries, &[&heights], target, &execution)
                .unwrap()
        });
        return (0..queries.len()).map(|k| [a[k], 1e5 * b[k], 1e5 * c[k], d[k], e[k]]).collect();
    }
    let all = winds(analysis, &queries).into_iter().zip(covariances(
        analysis,
        &queries,
        Target::Observation,
    ));
    all.map(|([u, v], c)| [u, v, c.east, c.cross, c.north]).collect()
}

#[test]
fn an_analysis_opens_whole_and_predicts_the_same_bits() {
    for analysis in NAMES.map(make) {
        let path = std::env::temp_dir().join(format!("spherewarp-{}.analysis", std::process::id()));
        analysis.save(&path).unwrap();
        let loaded = Analysis::load(&path).unwrap();
        std::fs::remove_file(&path).unwrap();
        assert_eq!(answers(&loaded), answers(&analysis));
        let has_columns = loaded.report().value(Value::HasPressure) == Some(1.0);

        assert_eq!(value(&loaded, Value::HasBackground), f64::from(has_columns));
        assert_eq!(loaded.settings(), analysis.settings());
        assert_eq!(format!("{:?}", loaded.report()), format!("{:?}", analysis.report()));
    }
}

#[test]
fn the_committed_files_give_their_recorded_answers() {
    for name in NAMES {
        let analysis = Analysis::from_bytes(&fixture(name)).unwrap();
        let text = std::fs::read_to_string(path(&format!("v2/{name}"), "txt")).unwrap();
        let recorded: Vec<f64> =
            text.split_whitespace().map(|number| number.parse().unwrap()).collect();
        assert_eq!(recorded.len(), 60);
        for (ours, theirs) in answers(&analysis).as_flattened().iter().zip(recorded) {
            assert!((ours - theirs).abs() < 1e-6, "{name}: {ours} against {theirs}");
        }
        assert!(analysis.to_bytes().unwrap() == fixture(name));
    }
    let tags = Vec::from_iter(
        NAMES.iter().flat_map(|name| records(&fixture(name))).map(|record| record.0),
    );
    assert!((2048..=2068).all(|tag| tags.contains(&tag)), "{tags:?}");
}

#[test]
fn patches_that_are_aimed_keep_their_own_elongations() {
    let front = |place: spherewarp::Place| {
        [8.0 * (place.latitude() - 3.0 * (place.longitude() / 9.0).sin()).tanh(), 0.0]
    };
    let table = Table::new(in_box(4200, (0.0, 0.0), 100.0, 1), front).noisy(0.1, 1);
    let (analysis, queries) = (table.analyze(), at(&in_box(2000, (0.0, 0.0), 10.0, 2)));
    let saved = records(&analysis.to_bytes().unwrap());
    let with = |ratio: Option<f64>| {
        let mut records = saved.clone();
        let ratios = &mut records.iter_mut().find(|record| record.0 == 2068).unwrap().1;
        ratio.inspect(|&ratio| ratios.fill(ratio));
        Analysis::from_bytes(&file(3, &records))
    };
    assert_eq!(winds(&with(None).unwrap(), &queries), winds(&analysis, &queries));
    let [aimed, round] = [None, Some(1.0)]
        .map(|ratio| error(&with(ratio).unwrap(), &queries, |query| front(query.place)));
    assert_within(aimed / round, 0.0, 0.85);
    for ratio in [0.5, 5.0, f64::NAN] {
        assert_refused(with(Some(ratio)), BadFormat, &[]);
    }
}

#[test]
#[ignore = "a tool: it writes the files that are missing, and never replaces one"]
fn write_missing_fixtures() {
    for name in NAMES.into_iter().filter(|name| !path(&format!("v2/{name}"), "bin").exists()) {
        let (analysis, mut text) = (make(name), String::new());
        answers(&analysis)
            .iter()
            .for_each(|[a, b, c, d, e]| writeln!(text, "{a:?} {b:?} {c:?} {d:?} {e:?}").unwrap());
        analysis.save(path(&format!("v2/{name}"), "bin")).unwrap();
        std::fs::write(path(&format!("v2/{name}"), "txt"), text).unwrap();
    }
}

#[test]
fn an_unknown_record_is_skipped_if_optional_and_otherwise_asks_for_an_upgrade() {
    type Load = fn(&[u8]) -> spherewarp::Result<Vec<u8>>;
    let kinds: [(&str, u32, Load); 3] = [
        ("v1/warp", 1, |bytes| Warp::from_bytes(bytes)?.to_bytes()),
        ("v1/auto", 2, |bytes| Model::from_bytes(bytes)?.to_bytes()),
        ("v2/analysis_full", 3, |bytes| Analysis::from_bytes(bytes)?.to_bytes()),
    ];
    for (name, content, load) in kinds {
        let original = std::fs::read(path(name, "bin")).unwrap();
        let with = |tag: u32| {
            let mut records = records(&original);
            let last_below = records.iter().rposition(|record| record.0 < tag).unwrap();
            records.insert(last_below + 1, (tag, vec![1.0, f64::NAN]));
            file(content, &records)
        };
        // What is saved again also shows that whatever fits version 1 is written as version 1.
        assert!(load(&with(0x8001_0000)).unwrap() == original, "{name}");
        assert_refused(load(&with(0x1_0000)), NewerFormat, &["tag 65536", "upgrade"]);
        assert_refused(load(&file(9, &records(&original))), NewerFormat, &["kind 9"]);
    }
    assert_refused(Warp::from_bytes(&fixture("analysis")), BadFormat, &["load it as an analysis"]);
    assert_refused(Analysis::load(path("v1/auto", "bin")), BadFormat, &["load it as a model"]);
}

#[test]
fn a_mutated_file_with_a_right_checksum_is_refused_or_works() {
    const ROUNDS: u64 = 3000;
    const EDGES: [f64; 12] =
        [0.0, 5e-324, 2e-100, 1e-9, 0.5, 1.0, 2.0, 1e3, 9e39, 9e99, f64::INFINITY, f64::NAN];
    let files = NAMES.map(|name| records(&fixture(name)));
    let loaded = (0..ROUNDS).filter(|&seed| {
        let mut random = Random::new(seed);
        let mut below = |limit: usize| (random.uniform() * limit as f64) as usize;
        // The files with several patches are slow.
        let mut records = files[match seed % 50 {
            0 => 0,
            1..=3 => 3,
            4..=18 => 2,
            19..=22 => 4,
            _ => 1,
        }]
        .clone();
        for _ in 0..=below(3) {
            // Predictions use the records that are not optional, which come first.
            let used = records.iter().filter(|record| record.0 < 1 << 31).count();
            let (index, edge) = (
                below(if seed % 4 == 1 { records.len() } else { used }),
                EDGES[below(EDGES.len())],
            );
            let index = records.iter().position(|record| record.0 == 2080).unwrap_or(index);
            let numbers = &mut records[index].1;
            match (below(8), below(numbers.len())) {
                (0, length) => numbers.truncate(length),
                (1, _) => numbers.iter_mut().for_each(|number| *number *= edge),
                (2, _) => drop(records.remove(index)),
                (kind, k) => numbers
                    .iter_mut()
                    .skip(k)
                    .take(1)
                    .for_each(|number| *number = if kind == 3 { -edge } else { edge }),
            }
        }
        catch_unwind(|| exercise::exercise(&file(3, &records)))
            .unwrap_or_else(|_| panic!("seed {seed}"))
    });
    assert_within(loaded.count() as f64 / ROUNDS as f64, 0.1, 0.9);
}
