//! Scanning in memory: every tool in turn on the same input, with their tokens checked to agree.

use std::hint::black_box;

use workloads::consumer::Digest;
use workloads::{Entry, Scanner, best_times, read};

use crate::{ENTRIES, allocations};

/// The input's file, and its language. Each line of a file called `..-lines` is an input of its own.
const WORKLOADS: [(&str, &str); 11] = [
    ("c", "c"),
    ("c-no-comments", "c"),
    ("rust", "rust"),
    ("json-indented", "json"),
    ("json-minified", "json"),
    ("sql", "sql"),
    ("log", "log"),
    ("html", "html"),
    ("prose", "prose"),
    ("c-lines", "c"),
    ("json-lines", "json"),
];

fn digest(scanner: Scanner, inputs: &[&str]) -> Digest {
    let mut digest = Digest::default();
    inputs.iter().for_each(|input| scanner(black_box(input), &mut digest));
    black_box(digest)
}

pub fn compare(only: &[&str]) {
    let entries = |language| {
        ENTRIES.iter().chain(peers::ENTRIES).filter(move |entry| entry.language == language)
    };
    let tools: Vec<_> = entries("c").map(|entry| entry.tool).collect();
    for (consumer, title) in ["light", "branching"].into_iter().enumerate() {
        println!("\n| {title} consumer | {} | allocations |", tools.join(" | "));
        println!("|---|{}", "--:|".repeat(tools.len() + 1));
        let mut all_ratios = Vec::new();
        for (workload, language) in
            WORKLOADS.into_iter().filter(|w| only.is_empty() || only.contains(&w.0))
        {
            let text = if workload.ends_with("-lines") {
                read(workload).replace('\n', "\0\0")
            } else {
                read(workload) + "\0\0"
            };
            let inputs: Vec<&str> = text.split_terminator("\0\0").collect();
            let entries: Vec<&Entry> = entries(language).collect();
            let run = |entry: &&Entry| digest(entry.scanners[consumer], &inputs);
            for entry in &entries {
                assert_eq!(run(entry), run(&entries[0]), "{} disagrees on {workload}", entry.tool);
            }
            let times = best_times(&entries, |entry| _ = run(entry));
            let megabytes = inputs.iter().map(|input| input.len()).sum::<usize>() as f64 / 1e6;
            let ratios: Vec<f64> = times[1..].iter().map(|time| time / times[0]).collect();
            let cells = times[1..]
                .iter()
                .zip(&ratios)
                .map(|(time, ratio)| format!(" {:.0} ({ratio:.2}×) |", megabytes / time));
            let allocations = allocations::during(|| _ = run(&entries[0])) / inputs.len();
            println!(
                "| {workload} | {:.0} |{} {allocations} |",
                megabytes / times[0],
                cells.collect::<String>()
            );
            all_ratios.push(ratios);
        }
        let mean = |peer: usize| {
            (all_ratios.iter().map(|r| r[peer].ln()).sum::<f64>() / all_ratios.len() as f64).exp()
        };
        println!(
            "| **geometric mean** | |{} |",
            (0..tools.len() - 1)
                .map(|peer| format!(" **{:.2}×** |", mean(peer)))
                .collect::<String>()
        );
    }
}

pub fn scale() {
    let text = read("c");
    let times = best_times(&[text.clone(), text.repeat(10)], |text| {
        _ = digest(ENTRIES[0].scanners[0], &[text])
    });
    println!("ten times the input: {:.1} times the time", times[1] / times[0]);
}
