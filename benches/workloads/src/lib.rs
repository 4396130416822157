//! The rules of each benchmark, written once, and how each tool is given them.

pub mod consumer;
pub mod entries;
pub mod languages;
pub mod tools;
pub mod usage;

use std::path::PathBuf;

/// One scanner with one consumer: it takes the input, which has two NULs after it, and a consumer.
pub type Scanner = fn(&str, &mut consumer::Digest);

/// A tool's scanners for a language or a program: with the light consumer, and with the branching one.
pub struct Entry {
    pub tool: &'static str,
    /// The name of the language or the program.
    pub name: &'static str,
    pub scanners: [Scanner; 2],
}

/// The folder that `run.py` fills with inputs.
pub fn data() -> PathBuf {
    std::env::var_os("LEXGEN_BENCH_DATA").expect("run the benchmarks with benches/run.py").into()
}

pub fn read(workload: &str) -> String {
    std::fs::read_to_string(data().join(workload)).unwrap()
}

/// The best time of each job, over rounds in which they take turns.
pub fn best_times<J>(jobs: &[J], mut run: impl FnMut(&J)) -> Vec<f64> {
    let mut best = vec![f64::MAX; jobs.len()];
    let began = std::time::Instant::now();
    for _ in (0..).take_while(|&round| round < 5 || began.elapsed().as_secs_f64() < 0.7) {
        for (job, best) in jobs.iter().zip(&mut best) {
            let start = std::time::Instant::now();
            run(job);
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    best
}
