//! A buffer of tokens against a fresh scan, through edits, chunks and threads.
//! `FIRST_SEED=2000 fuzz/run buffers` takes other random specs.
#![no_main]

use lexgen_tests::buffers::check_busy;
use lexgen_tests::random::Dice;

include!(concat!(env!("OUT_DIR"), "/scanners.rs"));

const EDITS: usize = 10;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let dice = &mut Dice::from_bytes(data);
    match dice.one_in(4) {
        true => check_busy(dice, 10_000, EDITS),
        false => dice.pick(CHECKS)(EDITS, &mut |bound| dice.below(bound)),
    }
});
