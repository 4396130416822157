//! One small file in a fresh process, where no cache, page or branch predictor is warm.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use workloads::consumer::Digest;
use workloads::read;

use crate::scanning::entries;

const FILE_BYTES: usize = 20_000;
const PROCESSES: usize = 31;

/// The input's file, and its language.
const WORKLOADS: [(&str, &str); 4] =
    [("c-no-comments", "c"), ("rust", "rust"), ("json-indented", "json"), ("sql", "sql")];

/// Runs in the fresh process, and prints the microseconds of its one scan.
pub fn once(file: &str, language: &str, tool: &str) {
    let text = std::fs::read_to_string(file).unwrap() + "\0\0";
    let entry = entries(language).into_iter().find(|entry| entry.tool == tool).unwrap();
    let mut digest = Digest::default();
    let start = Instant::now();
    entry.scanners[1](black_box(&text[..text.len() - 2]), &mut digest);
    println!("{}", start.elapsed().as_secs_f64() * 1e6);
    black_box(digest);
}

fn in_fresh_process(arguments: [&str; 3]) -> f64 {
    let mut command = Command::new(std::env::current_exe().unwrap());
    let output = command.arg("once").args(arguments).output().unwrap();
    String::from_utf8(output.stdout).unwrap().trim().parse().unwrap()
}

pub fn compare() {
    let tools = Vec::from_iter(entries("c").iter().map(|entry| entry.tool));
    println!("\n| cold, in µs | {} |\n|---|{}", tools.join(" | "), "--:|".repeat(tools.len()));
    let path = workloads::data().join("cold");
    for (workload, language) in WORKLOADS {
        let text = read(workload);
        let lines = text.split_inclusive('\n').scan(0, |length, line| {
            *length += line.len();
            (*length <= FILE_BYTES).then_some(line)
        });
        std::fs::write(&path, String::from_iter(lines)).unwrap();

        let mut times = vec![Vec::new(); tools.len()];
        for _ in 0..PROCESSES {
            for (tool, times) in tools.iter().zip(&mut times) {
                times.push(in_fresh_process([path.to_str().unwrap(), language, tool]));
            }
        }
        times.iter_mut().for_each(|times| times.sort_by(f64::total_cmp));
        let medians = Vec::from_iter(times.iter().map(|times| times[PROCESSES / 2]));
        let cells =
            medians[1..].iter().map(|time| format!(" {time:.0} ({:.2}×) |", time / medians[0]));
        println!("| {workload} | {:.0} |{}", medians[0], String::from_iter(cells));
    }
}
