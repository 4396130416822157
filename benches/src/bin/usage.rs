//! What users do with a lexer: tokens with values, changes of mode, clones, and collecting.
//! The programs are in `workloads/src/usage.rs`.
//!
//!     usage [WORKLOAD..]

use workloads::Entry;

use comparison::Workload;

#[path = "../comparison.rs"]
mod comparison;

include!(concat!(env!("OUT_DIR"), "/usage.rs"));

/// The workload's title, its program, and its input's file.
const WORKLOADS: [(&str, &str, &str); 5] = [
    ("values", "values", "c-no-comments"),
    ("modes", "modes", "c-no-comments"),
    ("cloning", "cloning", "c-no-comments"),
    ("collecting-c", "collecting_c", "c-no-comments"),
    ("collecting-json", "collecting_json", "json-minified"),
];

fn entries(program: &str) -> Vec<&'static Entry> {
    let all = USAGE.iter().chain(peers::USAGE).chain(baseline::USAGE);
    all.filter(|entry| entry.name == program).collect()
}

fn main() {
    let only = Vec::from_iter(std::env::args().skip(1));
    let mut workloads = Vec::new();
    for (title, program, file) in WORKLOADS {
        if only.is_empty() || only.iter().any(|wanted| wanted == title) {
            workloads.push(Workload::new(title, file, entries(program)));
        }
    }
    comparison::compare(&workloads);
}
