//! Writes the same `lexgen!` calls as the main build script, for an earlier commit's macro.
//!
//! `LEXGEN_BENCH_BASELINE` is a folder that is named after the commit, and that has the commit's
//! compiled macro in it. The macro is not a dependency in `Cargo.toml`, because Cargo would then
//! need its source even when there is no baseline.

use std::path::PathBuf;

use workloads::entries::EntryList;
use workloads::usage::{self, Tool};
use workloads::{languages, tools};

fn main() {
    println!("cargo:rerun-if-env-changed=LEXGEN_BENCH_BASELINE");
    println!("cargo:rustc-check-cfg=cfg(has_baseline)");
    let mut scanners = EntryList::default();
    let mut programs = EntryList::default();

    if let Some(folder) = std::env::var_os("LEXGEN_BENCH_BASELINE").map(PathBuf::from) {
        println!("cargo:rustc-cfg=has_baseline");
        println!("cargo:rustc-link-search=all={}", folder.join("target/debug").display());

        let commit = folder.file_name().unwrap().to_string_lossy();
        let options = if cfg!(feature = "safe") { "safe" } else { "" };
        for language in languages::all() {
            scanners.add(&commit, language.name, &tools::lexgen(&language, options));
        }
        for (name, source) in usage::programs(Tool::Lexgen { options }) {
            programs.add(&commit, name, &source);
        }
    }
    scanners.write("scanners.rs", "ENTRIES");
    programs.write("usage.rs", "USAGE");
}
