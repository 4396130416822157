//! Writes a `lexgen!` call for each language, and its enums for lexgen-logos.

use workloads::{languages, tools};

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let options = if cfg!(feature = "safe") { "safe" } else { "" };
    let (mut code, mut entries) = (String::new(), String::new());
    for language in languages::all() {
        let name = language.name;
        let scanners = [
            ("lexgen", tools::lexgen(&language, options)),
            ("lexgen-logos", tools::logos(&language, "lexgen_logos")),
        ];
        for (tool, scanner) in scanners {
            let id = format!("{}_{name}", tool.replace('-', "_"));
            code += &format!("mod {id} {{ {scanner} }}\n");
            entries += &format!(
                "Entry {{ tool: {tool:?}, language: {name:?}, scanners: [{id}::scan::<false>, {id}::scan::<true>] }},"
            );
        }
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
    std::fs::write(
        out.join("scanners.rs"),
        format!("{code} static ENTRIES: &[Entry] = &[{entries}];"),
    )
    .unwrap();
}
