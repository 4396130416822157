//! Scanning in memory: every tool in turn on the same input, with their tokens checked to agree.

use std::hint::black_box;

use workloads::consumer::Digest;
use workloads::{Entry, Scanner, best_times, read};

use crate::{ENTRIES, allocations};

const PASSES: usize = 5;

/// The input's file, and its language. Each line of a file called `..-lines` is an input of its own.
const WORKLOADS: [(&str, &str); 15] = [
    ("c", "c"),
    ("c-no-comments", "c"),
    ("rust", "rust"),
    ("json-indented", "json"),
    ("json-minified", "json"),
    ("sql", "sql"),
    ("log", "log"),
    ("html", "html"),
    ("csv", "csv"),
    ("python", "python"),
    ("javascript", "javascript"),
    ("javascript-minified", "javascript"),
    ("prose", "prose"),
    ("c-lines", "c"),
    ("json-lines", "json"),
];

fn digest(scanner: Scanner, inputs: &[&str]) -> Digest {
    let mut digest = Digest::default();
    inputs.iter().for_each(|input| scanner(black_box(input), &mut digest));
    black_box(digest)
}

/// A workload's text. Two NULs end each input, as flex and re2c need.
fn terminated(workload: &str) -> String {
    if workload.ends_with("-lines") {
        read(workload).replace('\n', "\0\0")
    } else {
        read(workload) + "\0\0"
    }
}

pub fn entries(language: &str) -> Vec<&'static Entry> {
    ENTRIES.iter().chain(peers::ENTRIES).filter(|entry| entry.language == language).collect()
}

/// The speed of each tool in MB/s, lexgen first.
fn speeds((workload, language): (&str, &str), consumer: usize) -> Vec<f64> {
    let (text, entries) = (terminated(workload), entries(language));
    let inputs: Vec<&str> = text.split_terminator("\0\0").collect();
    let run = |entry: &&Entry| digest(entry.scanners[consumer], &inputs);
    for entry in &entries {
        assert_eq!(run(entry), run(&entries[0]), "{} disagrees on {workload}", entry.tool);
    }
    let allocations = allocations::during(|| _ = run(&entries[0]));
    assert!(allocations < 10, "lexgen allocated {allocations} times on {workload}");
    let megabytes = inputs.iter().map(|input| input.len()).sum::<usize>() as f64 / 1e6;
    best_times(&entries, |entry| _ = run(entry)).iter().map(|time| megabytes / time).collect()
}

pub fn compare(only: &[&str]) {
    let workloads =
        Vec::from_iter(WORKLOADS.into_iter().filter(|w| only.is_empty() || only.contains(&w.0)));
    let tools = Vec::from_iter(entries("c").iter().map(|entry| entry.tool));
    // A shared machine is slow for many seconds at a time, so each figure is sought in several passes.
    let mut best = [(); 2].map(|()| vec![vec![0.0_f64; tools.len()]; workloads.len()]);
    for _ in 0..PASSES {
        for (consumer, rows) in best.iter_mut().enumerate() {
            for (row, &workload) in rows.iter_mut().zip(&workloads) {
                row.iter_mut()
                    .zip(speeds(workload, consumer))
                    .for_each(|(best, speed)| *best = best.max(speed));
            }
        }
    }
    for (title, rows) in ["light", "branching"].into_iter().zip(best) {
        println!(
            "\n| {title} consumer | {} |\n|---|{}",
            tools.join(" | "),
            "--:|".repeat(tools.len())
        );
        for ((workload, _), row) in workloads.iter().zip(&rows) {
            let cells =
                row[1..].iter().map(|speed| format!(" {speed:.0} ({:.2}×) |", row[0] / speed));
            println!("| {workload} | {:.0} |{}", row[0], String::from_iter(cells));
        }
        let mean = |peer: usize| {
            (rows.iter().map(|row| (row[0] / row[peer]).ln()).sum::<f64>() / rows.len() as f64)
                .exp()
        };
        let means = (1..tools.len()).map(|peer| format!(" **{:.2}×** |", mean(peer)));
        println!("| **geometric mean** | |{}", String::from_iter(means));
    }
}

pub fn scale() {
    let text = read("c");
    let times = best_times(&[text.clone(), text.repeat(10)], |text| {
        _ = digest(ENTRIES[0].scanners[0], &[text])
    });
    println!("ten times the input: {:.1} times the time", times[1] / times[0]);
}
