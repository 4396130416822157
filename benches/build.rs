//! Writes a `lexgen!` call for each language, and its enums for lexgen-logos.

use workloads::entries::EntryList;
use workloads::usage::{self, Tool};
use workloads::{languages, tools};

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let options = if cfg!(feature = "safe") { "safe" } else { "" };
    let mut scanners = EntryList::default();
    for language in languages::all() {
        let name = language.name;
        scanners.add("lexgen", name, &tools::lexgen(&language, options));
        scanners.add("lexgen-logos", name, &tools::logos(&language, "lexgen_logos"));
        if name == "c" {
            let comparable =
                tools::lexgen(&language, "incremental").replacen("Copy", "Copy, PartialEq", 1);
            std::fs::write(out.join("buffered.rs"), comparable).unwrap();
            std::fs::write(out.join("collected.rs"), tools::logos(&language, "logos")).unwrap();
        }
        if name == "log" {
            let streamed = tools::lexgen(&language, &format!("stream, {options}"));
            let both = format!(
                "mod log {{ {} }} #[allow(dead_code)] mod streamed {{ {streamed} }}",
                tools::lexgen(&language, options)
            );
            std::fs::write(out.join("logs.rs"), both).unwrap();
        }
    }
    scanners.write("scanners.rs", "ENTRIES");

    let mut programs = EntryList::default();
    for (name, source) in usage::programs(Tool::Lexgen { options }) {
        programs.add("lexgen", name, &source);
    }
    for (name, source) in usage::programs(Tool::Logos { crate_name: "lexgen_logos" }) {
        programs.add("lexgen-logos", name, &source);
    }
    programs.write("usage.rs", "USAGE");
}
