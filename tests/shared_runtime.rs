//! Lets many scanners share one build of the runtime.
//!
//! Most of the time to compile a scanner goes to its own copy of the runtime. A test that
//! compiles dozens, and is about their rules or their actions, links them to a crate that is built
//! from the same source. That crate has `std`, and every optional part. So the tests of options,
//! lints and editions compile the copy itself.

use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

/// The arguments with which rustc finds the shared runtime.
pub static RUSTC_ARGUMENTS: LazyLock<[String; 2]> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(env!("CARGO_CRATE_NAME"));
    std::fs::create_dir_all(&folder).unwrap();
    let own = tempfile::tempdir_in(&folder).unwrap();
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    let source = repository.map(|path| path.join("lexgen-runtime/src")).find(|path| path.exists());

    // A scanner implements two traits that are private to the module around it, and so to a crate.
    let script = r#"cp -R "$0" src
        for file in src/layers/interface/actions.rs src/layers/tokens/buffer_types.rs; do
            sed 's/^pub(in [a-z:]*)/pub/' "$0/${file#src/}" > $file
        done
        rustc src/lib.rs --edition 2024 --crate-type rlib --crate-name runtime -A warnings \
            --cfg=feature=\"{engine,alloc,std,cursor,interface,tokens}\"
        mv libruntime.rlib .."#;
    let mut bash = Command::new("bash");
    bash.args(["-ec", script]).arg(source.unwrap()).current_dir(&own);
    assert!(bash.status().unwrap().success());
    ["--extern".into(), format!("runtime={}", folder.join("libruntime.rlib").display())]
});

/// Replaces the runtime's layers in each scanner of a program.
pub fn with_shared_runtime(program: &str) -> String {
    let mut parts = program.split("\n    mod engine {\n");
    let mut shared = parts.next().unwrap().to_owned();
    for part in parts {
        let (_layers, rest) = part.split_once("\n    mod compiled {\n").unwrap();
        shared += "\n    use ::runtime::*;\n    mod compiled {\n";
        shared += rest;
    }
    assert!(shared.len() < program.len());
    // Edition 2015 finds a crate only in this way.
    shared + "\nextern crate runtime;\n"
}
