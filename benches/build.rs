//! Writes a `lexgen!` call for each language.

use workloads::{languages, tools};

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    let options = if cfg!(feature = "safe") { "safe" } else { "" };
    let (mut code, mut entries) = (String::new(), String::new());
    for language in languages::all() {
        let name = language.name;
        code += &format!("mod {name} {{ {} }}\n", tools::lexgen(&language, options));
        entries += &format!(
            "Entry {{ tool: \"lexgen\", language: {name:?}, scanners: [{name}::scan::<false>, {name}::scan::<true>] }},"
        );
        if name == "log" {
            code += &format!(
                "#[allow(dead_code)] mod streamed {{ {} }}\n",
                tools::lexgen(&language, &format!("stream, {options}"))
            );
        }
    }
    let path = std::path::Path::new(&std::env::var("OUT_DIR").unwrap()).join("scanners.rs");
    std::fs::write(path, format!("{code} static ENTRIES: &[Entry] = &[{entries}];")).unwrap();
}
