//! The captures of random patterns, against the `regex` crate and against a search of every way.
#![no_main]

use lexgen_tests::captures::{check_against_regex, check_against_search};
use lexgen_tests::random::Dice;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    check_against_regex(&mut Dice::from_bytes(data), 700);
    check_against_search(&mut Dice::from_bytes(data));
    // Spans keep every text that was ever parsed.
    proc_macro2::extra::invalidate_current_thread_spans();
});
