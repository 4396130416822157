//! The lexer of `examples/resp` beside a parser of slices that is written by hand.

use std::hint::black_box;

use protocol::{Frame, Lexer, LexerFeeder};
use workloads::best_times;

#[allow(dead_code)]
#[path = "../../../examples/resp/protocol.rs"]
mod protocol;

const INPUT_BYTES: usize = 8 << 20;
const CHUNK_BYTES: usize = 60_000;

/// Keeps a copy of each value for a while, as a store would, and counts what it has seen.
#[derive(Default)]
struct Store {
    recent: [Vec<u8>; 8],
    frames: usize,
    data_bytes: usize,
}

impl Store {
    #[inline(always)]
    fn add(&mut self, frame: Frame) {
        self.frames += 1;
        if let Frame::Bulk(data) = frame {
            self.data_bytes += data.len();
            self.recent[self.frames % 8] = data.to_vec();
        }
    }
}

/// Returns the frame at the start of `input` and the bytes after it, if it is whole and valid.
#[inline(always)]
fn frame_by_hand(input: &[u8]) -> Option<(Frame<'_>, &[u8])> {
    let (&kind, rest) = input.split_first()?;
    let (line, rest) = rest.split_at(rest.iter().position(|&byte| byte == b'\r')?);
    let rest = rest.strip_prefix(b"\r\n")?;
    let frame = match (kind, line) {
        (b'+', _) => Frame::Status(line),
        (b'-', _) => Frame::Error(line),
        (b':', _) => Frame::Integer(str::from_utf8(line).ok()?.parse().ok()?),
        (b'$' | b'*', b"-1") => Frame::Null,
        (b'*', _) => Frame::Array(length(line)?),
        (b'$', _) => {
            let (data, rest) = rest.split_at_checked(length(line)?)?;
            return Some((Frame::Bulk(data), rest.strip_prefix(b"\r\n")?));
        }
        _ => return None,
    };
    Some((frame, rest))
}

fn length(digits: &[u8]) -> Option<usize> {
    let add_digit = |value: usize, digit: &u8| {
        digit.is_ascii_digit().then(|| 10 * value + usize::from(digit - b'0'))
    };
    if (1..=9).contains(&digits.len()) { digits.iter().try_fold(0, add_digit) } else { None }
}

/// Stores each whole frame, and returns the number of bytes that are left.
#[inline(always)]
fn frames_by_hand(mut input: &[u8], store: &mut Store) -> usize {
    while let Some((frame, rest)) = frame_by_hand(input) {
        store.add(frame);
        input = rest;
    }
    input.len()
}

fn by_hand(input: &[u8], store: &mut Store) {
    frames_by_hand(input, store);
}

/// Like a feeder, this has to copy each chunk, since a frame can lie across two.
fn by_hand_in_chunks(input: &[u8], store: &mut Store) {
    let mut window = Vec::new();
    for chunk in input.chunks(CHUNK_BYTES) {
        window.extend_from_slice(chunk);
        let left = frames_by_hand(&window, store);
        window.drain(..window.len() - left);
    }
}

fn by_lexer(input: &[u8], store: &mut Store) {
    for frame in Lexer::new(input) {
        store.add(frame.unwrap());
    }
}

fn by_feeder(input: &[u8], store: &mut Store) {
    let mut feeder = LexerFeeder::new();
    for chunk in input.chunks(CHUNK_BYTES) {
        feeder.feed(chunk);
        for frame in feeder.tokens() {
            store.add(frame.unwrap());
        }
    }
}

/// Returns `SET` commands whose keys vary in length, and whose values are random bytes.
fn commands(value_bytes: usize) -> Vec<u8> {
    let mut dice = fastrand::Rng::with_seed(1);
    let mut input = Vec::new();
    while input.len() < INPUT_BYTES {
        let key = format!("key:{}", dice.u32(..1_000_000));
        let head = format!("*3\r\n$3\r\nSET\r\n${}\r\n{key}\r\n${value_bytes}\r\n", key.len());
        input.extend(head.bytes());
        input.extend((0..value_bytes).map(|_| dice.u8(..)));
        input.extend(b"\r\n");
    }
    input
}

fn main() {
    println!(
        "| values of | by hand on a slice | lexgen on a slice | by hand in chunks | lexgen's feeder |\n|---|--:|--:|--:|--:|"
    );
    for value_bytes in [16, 4096] {
        let input = commands(value_bytes);
        let ways: [fn(&[u8], &mut Store); 4] = [by_hand, by_lexer, by_hand_in_chunks, by_feeder];
        let totals = |way: &fn(&[u8], &mut Store)| {
            let mut store = Store::default();
            way(&input, black_box(&mut store));
            (store.frames, store.data_bytes)
        };
        assert!(ways.iter().all(|way| totals(way) == totals(&ways[0])));
        let times = best_times(&ways, |way| _ = black_box(totals(way)));
        let speed = |way: usize| input.len() as f64 / times[way] / 1e6;
        let cell = |way: usize| format!("{:.0} ({:.2}×)", speed(way), times[way] / times[0]);
        println!(
            "| {value_bytes} bytes | {:.0} | {} | {} | {} |",
            speed(0),
            cell(1),
            cell(2),
            cell(3)
        );
    }
}
