//! The builder, as a build script calls it.

use lexgen_tests::compile::{Scratch, run};

const CHILD: &str = "building::as_a_build_script";

/// The other test runs this one, with the variables that Cargo gives a build script.
#[test]
#[ignore = "it needs OUT_DIR"]
fn as_a_build_script() {
    let Some(folder) = std::env::var_os("OUT_DIR").map(std::path::PathBuf::from) else { return };
    let name =
        |builder: lexgen_core::Builder| builder.build().unwrap().file_name().unwrap().to_owned();
    let of = |spec: &str| lexgen_core::Builder::new(folder.join(spec));
    let names =
        [of("a/lexer.l"), of("b/lexer.l"), of("b/../a/lexer.l"), of("b/lexer.l").option("safe")]
            .map(name);
    assert_eq!(names, ["lexer.rs", "b_lexer.rs", "lexer.rs", "b_lexer_2.rs"]);
}

#[test]
fn two_specs_with_one_file_name_get_two_outputs() {
    let scratch = Scratch::default();
    for name in ["a", "b"] {
        std::fs::create_dir(scratch.path(name)).unwrap();
        let spec = format!("%option token=u8 lexer={name}\n%include \"../common.l\"\n%%\n{{X}} 1");
        scratch.write(&format!("{name}/lexer.l"), spec);
    }
    scratch.write("common.l", "X x");
    let variable = format!("OUT_DIR={}", scratch.path("").display());
    let this = std::env::current_exe().unwrap();
    let arguments =
        [&variable, this.to_str().unwrap(), "--ignored", "--exact", CHILD, "--nocapture"];
    let output = run("env".as_ref(), &arguments, b"");
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && said.contains("goes to b_lexer.rs"), "{said}");
    let watches_include =
        format!("cargo:rerun-if-changed={}\n", scratch.path("a/../common.l").display());
    assert!(said.contains(&watches_include), "{said}");
    for (file, name) in [("lexer.rs", "struct a<"), ("b_lexer.rs", "struct b<")] {
        assert!(std::fs::read_to_string(scratch.path(file)).unwrap().contains(name));
    }
}
