//! A short, seeded version of `make fuzz`. It changes whole records and numbers, and so gets past
//! the first checks far more often than changes to bytes do.

use std::panic::catch_unwind;

use spherewarp::simulate::Random;

use super::container::Container;
use super::exercise::{exercise, seal};
use super::fixtures::{self, NAMES, WITH_COVARIANCE};

/// Numbers at the edges of the loader's checks.
const EDGES: [f64; 16] = [
    0.0,
    5e-324,
    2e-100,
    1e-18,
    0.5,
    1.0,
    2.0,
    4.0,
    64.0,
    1e6,
    9e7,
    9e29,
    9e99,
    f64::MAX,
    f64::INFINITY,
    f64::NAN,
];

fn below(random: &mut Random, limit: usize) -> usize {
    (random.uniform() * limit as f64) as usize
}

fn mutate(file: &mut Container, donor: &Container, random: &mut Random) {
    let [index, other] = [0; 2].map(|_| below(random, file.records.len()));
    let gift = donor.records[below(random, donor.records.len())].clone();
    let edge = EDGES[below(random, EDGES.len())].copysign(random.uniform() - 0.2);
    // Choosing among all the numbers reaches those of long records as often as any others.
    let count = file.records.iter().map(|record| record.1.len()).sum();
    let number = file.records.iter_mut().flat_map(|record| &mut record.1).nth(below(random, count));
    match (below(random, 12), number) {
        (0..4, Some(number)) => *number = edge,
        (4..6, Some(number)) => *number *= (3.0 * random.normal()).exp(),
        (6, _) => file.records[index].1.iter_mut().skip(1).for_each(|number| *number *= edge),
        (7, _) => file.records[index].1.resize(below(random, 32), 0.0),
        (8, _) => file.records[index].0 = gift.0,
        (9, _) => file.records.swap(index, other),
        (10, _) if index != other => drop(file.records.remove(index)),
        _ => file.records.insert(index, gift),
    }
}

#[test]
fn a_mutated_file_with_a_right_checksum_is_refused_or_works() {
    const ROUNDS: u64 = 10_000;
    let names = NAMES.into_iter().chain([WITH_COVARIANCE, "harmonic", "mobius_reflected"]);
    let files = Vec::from_iter(names.map(|name| Container::parse(&fixtures::bytes(name))));
    let loaded = (0..ROUNDS).filter(|&seed| {
        let random = &mut Random::new(seed);
        let mut file = files[below(random, files.len())].clone();
        for _ in 0..=below(random, 3) {
            mutate(&mut file, &files[below(random, files.len())], random);
        }
        let mut bytes = file.bytes();
        if seed % 4 == 0 {
            let offset = below(random, bytes.len());
            bytes[offset] ^= 1 << below(random, 8);
            seal(&mut bytes);
        }
        catch_unwind(|| exercise(&bytes)).unwrap_or_else(|_| panic!("seed {seed}: {file:?}"))
    });
    let fraction = loaded.count() as f64 / ROUNDS as f64;
    println!("{:.0}% of {ROUNDS} mutated files load", 100.0 * fraction);
    assert!((0.1..0.9).contains(&fraction), "the mutations do not try both outcomes");
}
