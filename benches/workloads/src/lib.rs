//! The rules of each benchmark, written once, and how each tool is given them.

pub mod consumer;
pub mod languages;
pub mod tools;

use std::path::PathBuf;

/// One scanner with one consumer: it takes the input, which has two NULs after it, and a consumer.
pub type Scanner = fn(&str, &mut consumer::Digest);

/// A tool's scanners for a language: with the light consumer, and with the branching one.
pub struct Entry {
    pub tool: &'static str,
    pub language: &'static str,
    pub scanners: [Scanner; 2],
}

/// The folder that `run.py` fills with inputs.
pub fn data() -> PathBuf {
    std::env::var_os("LEXGEN_BENCH_DATA").expect("run the benchmarks with benches/run.py").into()
}
