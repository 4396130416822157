//! Writes a `lexgen!` call for each language.

use workloads::{languages, tools};

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    let out = std::path::PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let options = if cfg!(feature = "safe") { "safe" } else { "" };
    let (mut code, mut entries) = (String::new(), String::new());
    for language in languages::all() {
        let name = language.name;
        code += &format!("mod {name} {{ {} }}\n", tools::lexgen(&language, options));
        entries += &format!(
            "Entry {{ tool: \"lexgen\", language: {name:?}, scanners: [{name}::scan::<false>, {name}::scan::<true>] }},"
        );
        if name == "c" {
            let comparable =
                tools::lexgen(&language, "incremental").replacen("Copy", "Copy, PartialEq", 1);
            std::fs::write(out.join("buffered.rs"), comparable).unwrap();
            std::fs::write(out.join("collected.rs"), tools::logos(&language)).unwrap();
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
