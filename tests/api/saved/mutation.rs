//! A short, seeded version of `make fuzz`.

use std::panic::catch_unwind;

use spherewarp::simulate::Random;

use super::changes::{below, mutate};
use super::container::Container;
use super::exercise::{exercise, seal};
use super::fixtures;

#[test]
fn a_mutated_file_with_a_right_checksum_is_refused_or_works() {
    const ROUNDS: u64 = 10_000;
    // The analysed model is too slow to use this often.
    let names = fixtures::all().filter(|&name| name != "auto_analysed");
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
