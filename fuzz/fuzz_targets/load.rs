//! Fuzzes the loader of saved warps, models, analyses, flows and boundaries. `make fuzz` runs it.

#![no_main]

use spherewarp::simulate::Random;

#[path = "../../tests/api/saved/changes.rs"]
mod changes;
#[allow(dead_code)]
#[path = "../../tests/api/saved/container.rs"]
mod container;
#[path = "../../tests/api/saved/exercise.rs"]
mod exercise;
#[path = "../../tests/analysis/boundaries/exercise.rs"]
mod exercise_lines;
#[path = "../../tests/analysis/exercise.rs"]
mod exercise_winds;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut bytes = input.to_vec();
    exercise::seal(&mut bytes);
    exercise::exercise(&bytes);
    exercise_winds::exercise(&bytes);
    exercise_lines::exercise(&bytes);
});

// Half the changes are to whole records and numbers, and the rest to bytes.
libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let file = container::Container::split(&data[..size]).filter(|file| !file.records.is_empty());
    let Some(original) = file.filter(|_| seed.is_multiple_of(2)) else {
        return libfuzzer_sys::fuzzer_mutate(data, size, max_size);
    };
    let mut file = original.clone();
    changes::mutate(&mut file, &original, &mut Random::new(seed.into()));
    let bytes = file.bytes();
    let size = bytes.len().min(max_size);
    data[..size].copy_from_slice(&bytes[..size]);
    size
});
