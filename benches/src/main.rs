//! Measures scanning. `run.py` builds and runs it.
//!
//!     lexgen-bench scan [WORKLOAD..]    every tool on the same input, in turns
//!     lexgen-bench cold                 one small file in a fresh process
//!     lexgen-bench scale                ten times the input
//!     lexgen-bench source TOOL LANGUAGE

mod allocations;
mod cold;
mod comparison;
mod scanning;

use workloads::{Entry, languages, tools};

include!(concat!(env!("OUT_DIR"), "/scanners.rs"));

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["scan", ref only @ ..] => scanning::compare(only),
        ["cold"] => cold::compare(),
        ["once", file, language, tool] => cold::once(file, language, tool),
        ["scale"] => scanning::scale(),
        ["source", tool, name] => {
            let language =
                languages::all().into_iter().find(|language| language.name == name).unwrap();
            match tool {
                "lexgen" => println!("{}", tools::lexgen(&language, "")),
                "logos" | "lexgen-logos" => println!("{}", tools::logos(&language, "logos")),
                _ => println!("{}", tools::flex(&language)),
            }
        }
        _ => panic!("see the top of src/main.rs"),
    }
}
