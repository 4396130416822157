//! A buffer of the tokens of sqlite3.c: filling it, its memory, and edits.

use std::hint::black_box;
use std::ops::Range;
use std::time::Instant;

use ropey::Rope;
use workloads::{best_times, read};

#[path = "../allocations.rs"]
#[allow(dead_code)]
mod allocations;

#[allow(dead_code)]
mod ours {
    include!(concat!(env!("OUT_DIR"), "/buffered.rs"));
}

#[allow(dead_code, clippy::all)]
mod theirs {
    include!(concat!(env!("OUT_DIR"), "/collected.rs"));
}

use ours::LexerTokens;

const EDITS: usize = 2001;

fn by_logos(text: &str) -> usize {
    let (mut tokens, mut spans) = (Vec::new(), Vec::new());
    for (item, span) in logos::Lexer::<theirs::M0>::new(text).spanned() {
        tokens.push(item.ok());
        spans.push(span.start as u32..span.end as u32);
    }
    black_box((&tokens, &spans)).0.len()
}

/// Edits that type a letter over one at a random place, put one in, or take one out.
fn edits(length: usize) -> impl Iterator<Item = (Range<usize>, &'static str)> {
    let mut dice = fastrand::Rng::with_seed(1);
    [(1, "x"), (0, "x"), (1, "")].into_iter().cycle().take(EDITS).map(move |(removed, put)| {
        let at = dice.usize(..length - 2);
        (at..at + removed, put)
    })
}

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}

/// The time to change the text itself does not count, but that empties the processor's caches.
fn times_in_string(mut text: String) -> Vec<f64> {
    let mut tokens = LexerTokens::new(&text);
    let mut times = Vec::new();
    for (old, put) in edits(text.len()) {
        if text.get(old.clone()).is_some() {
            text.replace_range(old.clone(), put);
            times.push(seconds(|| tokens.edit(&text, old, put.len())));
        }
    }
    assert!(tokens.iter().eq(LexerTokens::new(&text).iter()));
    times
}

fn times_in_rope(text: String) -> Vec<f64> {
    let mut tokens = LexerTokens::new(&text);
    let mut rope = Rope::from(text);
    let mut times = Vec::new();
    for (old, put) in edits(rope.len_bytes()) {
        if rope.get_byte_slice(old.clone()).is_some() {
            let first = rope.byte_to_char(old.start);
            rope.remove(first..rope.byte_to_char(old.end));
            rope.insert(first, put);
            let chunk_at = |at| {
                let (chunk, start, ..) = rope.chunk_at_byte(at);
                (chunk, start)
            };
            times.push(seconds(|| tokens.edit_chunks(rope.len_bytes(), chunk_at, old, put.len())));
        }
    }
    assert!(tokens.iter().eq(LexerTokens::new(&rope.to_string()).iter()));
    times
}

fn print_edits(holder: &str, times: fn(String) -> Vec<f64>, text: &str, scan: f64) {
    let [median, larger] = [1, 10].map(|copies| {
        let mut times = times(text.repeat(copies));
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    });
    let (share, growth) = (scan / median, larger / median);
    println!(
        "| the median edit of a {holder} | {:.1} µs | 1/{share:.0} of counting the tokens |",
        1e6 * median
    );
    println!("| of one ten times as long | {:.1} µs | {growth:.2}× the time |", 1e6 * larger);
}

fn main() {
    let text = read("c");
    let ways: [fn(&str) -> usize; 4] = [
        |text| ours::Lexer::new(text).count(),
        |text| LexerTokens::new(text).len(),
        |text| LexerTokens::with_threads(text, 2).len(),
        by_logos,
    ];
    let count = by_logos(&text);
    assert!(ways.iter().all(|way| way(&text) == count));
    let times = best_times(&[ways; 4].concat(), |way| _ = black_box(way(black_box(&text))));
    let [scan, one, two, logos] =
        [0, 1, 2, 3].map(|way| times.iter().skip(way).step_by(4).copied().fold(f64::MAX, f64::min));
    let before = allocations::held();
    let tokens = LexerTokens::new(&text);
    let memory = (allocations::held() - before) as f64 / tokens.len() as f64;

    println!("\n| a buffer of {count} tokens | | |\n|---|--:|---|");
    println!(
        "| filling it | {:.1} ms | {:.2}× logos collecting into vectors |",
        1e3 * one,
        logos / one
    );
    println!("| on two threads | {:.1} ms | {:.2}× one thread |", 1e3 * two, one / two);
    print_edits("`String`", times_in_string, &text, scan);
    print_edits("rope", times_in_rope, &text, scan);
    println!("| memory for each token | {memory:.1} bytes | |");
}
