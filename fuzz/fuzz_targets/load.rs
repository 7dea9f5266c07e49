//! Fuzzes the loader of saved warps and models. `make fuzz` runs it.

#![no_main]

#[path = "../../tests/api/saved/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut bytes = input.to_vec();
    exercise::seal(&mut bytes);
    exercise::exercise(&bytes);
});
