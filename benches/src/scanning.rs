//! Scanning in memory: every tool in turn on the same input, with their tokens checked to agree.

use workloads::{Entry, best_times, read};

use crate::comparison::{self, Workload, digest};
use crate::{ENTRIES, allocations};

/// The input's file, and its language.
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

pub fn entries(language: &str) -> Vec<&'static Entry> {
    let all = ENTRIES.iter().chain(peers::ENTRIES).chain(baseline::ENTRIES);
    all.filter(|entry| entry.name == language).collect()
}

fn assert_lexgen_hardly_allocates(workload: &Workload) {
    let inputs = workload.inputs();
    for scanner in workload.entries[0].scanners {
        let count = allocations::during(|| _ = digest(scanner, &inputs));
        assert!(count < 10, "lexgen allocated {count} times on {}", workload.title);
    }
}

pub fn compare(only: &[&str]) {
    let mut workloads = Vec::new();
    for (file, language) in WORKLOADS {
        if only.is_empty() || only.contains(&file) {
            workloads.push(Workload::new(file, file, entries(language)));
        }
    }
    workloads.iter().for_each(assert_lexgen_hardly_allocates);
    comparison::compare(&workloads);
}

pub fn scale() {
    let text = read("c");
    let times = best_times(&[text.clone(), text.repeat(10)], |text| {
        _ = digest(ENTRIES[0].scanners[0], &[text])
    });
    println!("ten times the input: {:.1} times the time", times[1] / times[0]);
}
