//! Scanning from a reader: its memory on 5 GB of logs, and its speed beside scanning in memory.
//! It is a program of its own, so that the peers do not count toward its memory.

use std::hint::black_box;
use std::io::{self, Read};

use workloads::consumer::{Digest, ERROR};
use workloads::{best_times, read};

use streamed::Lexer;

include!(concat!(env!("OUT_DIR"), "/logs.rs"));

/// A text, over and over.
struct Endless<'a>(&'a [u8], usize);

impl Read for Endless<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = (&self.0[self.1..]).read(buffer)?;
        self.1 = (self.1 + length) % self.0.len();
        Ok(length)
    }
}

fn by_iterator<const BRANCHES: bool>(reader: &mut dyn Read) -> Digest {
    let mut digest = Digest::default();
    for item in Lexer::from_reader(reader).spanned() {
        match item {
            Ok((start, token, end)) => digest.add::<BRANCHES>(token as u32, start, end),
            Err(error) => digest.add::<BRANCHES>(ERROR, error.span.start, error.span.end),
        }
    }
    digest
}

fn by_lending<const BRANCHES: bool>(reader: &mut dyn Read) -> Digest {
    let (mut lexer, mut digest) = (Lexer::from_reader(reader), Digest::default());
    while lexer.fill().unwrap() {
        while let Some(item) = lexer.next_token() {
            let span = lexer.span();
            digest.add::<BRANCHES>(item.map_or(ERROR, |token| token as u32), span.start, span.end);
        }
    }
    digest
}

fn in_memory<const BRANCHES: bool>(text: &str) -> Digest {
    let mut digest = Digest::default();
    crate::log::scan::<BRANCHES>(text, &mut digest);
    digest
}

fn main() {
    let text = read("log");
    let tokens = by_iterator::<false>(&mut Endless(text.as_bytes(), 0).take(5_000_000_000)).tokens;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown");
    println!("5 GB from a reader: {tokens} tokens; the whole process peaked at {}", peak.trim());

    let text = text.repeat(20);
    compare::<false>("light", &text);
    compare::<true>("branching", &text);
}

fn compare<const BRANCHES: bool>(consumer: &str, text: &str) {
    let ways: [fn(&str) -> Digest; 3] = [
        in_memory::<BRANCHES>,
        |text| by_iterator::<BRANCHES>(&mut text.as_bytes()),
        |text| by_lending::<BRANCHES>(&mut text.as_bytes()),
    ];
    assert!(ways.iter().all(|way| way(text) == ways[0](text)));
    let passes = (0..10).map(|_| best_times(&ways, |way| _ = black_box(way(text))));
    let times = passes
        .fold([f64::MAX; 3], |best, times| std::array::from_fn(|way| best[way].min(times[way])));
    println!(
        "a reader's speed over that in memory, {consumer}: {:.2} as an iterator, {:.2} with `next_token`",
        times[0] / times[1],
        times[0] / times[2]
    );
}
