//! `lexgen SPEC`, and the command as a whole.

use std::time::SystemTime;

use crate::{Folder, LEXGEN, in_repository};

const SPEC: &str = "%%\na Token\n%%\npub struct Token;\n";

#[test]
fn the_output_is_replaced_only_when_it_has_to_be() {
    let folder = Folder::with(&[("spec.l", SPEC)]);
    folder.lexgen(&["spec.l", "-o", "out.rs", "--check"]).says(1, &["stale"]);
    folder.lexgen(&["spec.l", "-o", "out.rs"]).printed();
    let first = folder.read("out.rs");
    assert_eq!(folder.lexgen_on(&["-"], SPEC).printed(), first);

    let file = std::fs::File::open(folder.path("out.rs")).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    folder.lexgen(&["spec.l", "-o", "out.rs"]).printed();
    assert_eq!(
        folder.path("out.rs").metadata().unwrap().modified().unwrap(),
        SystemTime::UNIX_EPOCH
    );
    folder.lexgen(&["spec.l", "-o", "out.rs", "--check"]).printed();

    folder.write("spec.l", "%%\n(a Token");
    folder.lexgen(&["spec.l", "-o", "out.rs"]).says(2, &["spec.l:2:1"]);
    assert_eq!(folder.read("out.rs"), first);
}

#[test]
fn the_spec_is_never_overwritten() {
    let folder = Folder::with(&[("spec.l", SPEC)]);
    for command in
        ["spec.l -o ./spec.l", "spec.l -o link", "import spec.l -o spec.l", "show spec.l -o spec.l"]
    {
        folder
            .shell(&format!("ln -sf spec.l link && lexgen {command}"))
            .says(2, &["overwrite the spec"]);
    }
    assert_eq!(folder.read("spec.l"), SPEC);
}

#[test]
fn all_of_a_specs_errors_come_in_one_run() {
    let spec = "%option caseles\nDIGIT [0-9]\n%%\n{DIGT}+ ;\n[a-z ;\n<STR>a ;\n\\xff ;\na.*?b ;\nb Token::(\n";
    let texts =
        ["`caseless`", "`DIGIT`", "spec.l:5:1", "`STR`", "%option bytes", "(?until:", "spec.l:9:"];
    Folder::with(&[("spec.l", spec)]).lexgen(&["spec.l"]).says(2, &texts);
}

#[test]
fn c_actions_point_to_import_and_warnings_can_be_denied() {
    let folder = Folder::with(&[("c.l", "%%\na { puts(yytext); }"), ("dead.l", "%%\na ;\na ;")]);
    folder.lexgen(&["c.l"]).says(2, &["lexgen import"]);
    folder.lexgen_on(&["-"], "/*\n%%\n*/").says(2, &["no rules section"]);
    folder.lexgen(&["dead.l"]).says(0, &["dead-rule"]);
    folder.lexgen(&["dead.l", "--deny-warnings"]).says(2, &["dead-rule"]);
}

#[test]
fn the_float_example_builds_with_nothing_but_rustc() {
    let line =
        format!("LEXGEN='{LEXGEN}' '{}' 'x = 1.5'", in_repository("examples/float/by-command.sh"));
    assert_eq!(
        Folder::empty().shell(&line).printed(),
        "[Ok(Name(\"x\")), Ok(Equals), Ok(Float(1.5))]\n"
    );
}

#[test]
fn it_explains_itself() {
    let folder = Folder::empty();
    folder.lexgen(&["--version"]).says(0, &[env!("CARGO_PKG_VERSION")]);
    for command in ["run", "check", "show", "diff", "import", "automaton"] {
        folder.lexgen(&[command, "--help"]).says(0, &["Example"]);
        folder.lexgen(&["man"]).says(0, &[&format!("LEXGEN {}", command.to_uppercase())]);
        folder.lexgen(&["completions", "zsh"]).says(0, &[command]);
    }
    folder.lexgen(&["missing.l"]).says(2, &["cannot read missing.l"]);
}
