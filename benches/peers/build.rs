//! Runs each peer's generator on each language.

use std::path::Path;
use std::process::Command;

use workloads::entries::EntryList;
use workloads::usage::{self, Tool};
use workloads::{languages, tools};

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    let out = std::env::var("OUT_DIR").unwrap();
    let headers = Path::new("../workloads/src").canonicalize().unwrap();
    std::env::set_current_dir(&out).unwrap();
    let generate = |tool: &str, source: String, output: &str, flags: &[&str]| {
        std::fs::write("source", source).unwrap();
        let status = Command::new(tool).args(flags).args(["-o", output, "source"]).status();
        assert!(status.is_ok_and(|status| status.success()), "{tool} failed, or is not installed");
    };

    generate("re2c", include_str!("captures.re").into(), "captures.c", &["-b", "-g"]);
    let mut build = cc::Build::new();
    build.file(Path::new(&out).join("captures.c")).include(&headers).warnings(false).opt_level(3);
    build.pic(false).flag("-fPIE").define("BRANCHES", "0").compile("captures");

    let mut scanners = EntryList::default();
    for language in languages::all() {
        let name = language.name;
        scanners.add("logos", name, &tools::logos(&language, "logos"));
        if cfg!(feature = "safe") {
            continue;
        }
        let rust = format!("re2c_{name}.rs");
        generate("re2c", tools::re2c_rust(&language), &rust, &["--lang", "rust"]);
        scanners.add("re2c Rust", name, &std::fs::read_to_string(rust).unwrap());

        for (tool, title) in [("re2c", "re2c C"), ("flex", "flex -CF")] {
            let symbols =
                ["light", "branching"].map(|consumer| format!("{tool}_{name}_{consumer}"));
            for (branches, symbol) in ["0", "1"].into_iter().zip(&symbols) {
                let file = format!("{symbol}.c");
                match tool {
                    "re2c" => generate(tool, tools::re2c_c(&language), &file, &["-b", "-g"]),
                    _ => {
                        generate(tool, tools::flex(&language), &file, &["-CF", "-w", "-P", symbol])
                    }
                }
                let mut build = cc::Build::new();
                build
                    .file(Path::new(&out).join(file))
                    .include(&headers)
                    .warnings(false)
                    .opt_level(3)
                    .pic(false)
                    .flag("-fPIE");
                build.define("BRANCHES", branches).define("NAME", symbol.as_str()).compile(symbol);
            }
            scanners.add(title, name, &format!("from_c!({}, {});", symbols[0], symbols[1]));
        }
    }
    scanners.write("peers.rs", "ENTRIES");

    let mut programs = EntryList::default();
    for (name, source) in usage::programs(Tool::Logos { crate_name: "logos" }) {
        programs.add("logos", name, &source);
    }
    programs.write("usage.rs", "USAGE");
}
