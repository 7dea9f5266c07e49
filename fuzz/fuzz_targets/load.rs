//! Fuzzes the loader of saved warps, models, analyses and flows. `make fuzz` runs it.

#![no_main]

#[path = "../../tests/api/saved/exercise.rs"]
mod exercise;
#[path = "../../tests/analysis/exercise.rs"]
mod exercise_winds;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut bytes = input.to_vec();
    exercise::seal(&mut bytes);
    exercise::exercise(&bytes);
    exercise_winds::exercise(&bytes);
});
