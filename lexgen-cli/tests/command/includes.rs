//! `%include`

use crate::Folder;

const SPEC: &str = "%include \"lib/common.l\" // shared\nSIGN [+-]\n%%\n{NUMBER} ;\n";

fn with_common(common: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::with(&[("src/spec.l", SPEC), ("src/digits.l", "DIGIT [0-9]\nUNUSED x\n")]);
    folder.write("src/lib/common.l", common);
    folder
}

#[test]
fn definitions_come_from_files_however_those_are_saved() {
    let common = "/* é */\n%INCLUDE \"../digits.l\"\n\n  // note\nNUMBER {SIGN}?{DIGIT}+";
    let utf16 = "\u{FEFF}".encode_utf16().chain(common.encode_utf16()).flat_map(u16::to_le_bytes);
    for saved in [common.into(), common.replace('\n', "\r\n").into_bytes(), utf16.collect()] {
        let folder = with_common(saved);
        let outcome = folder.lexgen_on(&["run", "--format=json", "src/spec.l"], "-12+3");
        assert_eq!(outcome.matches(), [[1, 0, 3], [1, 3, 5]], "{outcome:?}");
        folder.lexgen(&["check", "--deny-warnings", "src/spec.l", "src/lib/common.l"]).printed();
    }
}

#[test]
fn a_definition_with_an_anchor_is_spliced_from_another_file_too() {
    let outcome =
        with_common("NUMBER ^[0-9]").lexgen_on(&["run", "--format=json", "src/spec.l"], "12");
    assert_eq!(outcome.matches(), [[1, 0, 1], [0, 1, 2]]);
}

#[test]
fn a_mistake_is_shown_in_the_file_that_has_it() {
    for (common, texts) in [
        (&b"NUMBER [0-9]\nOTHER [a-"[..], &["src/lib/common.l:2:7", "OTHER [a-"][..]),
        (b"NUMBER {DIGT}", &["src/lib/common.l:1:8", "`DIGT` is not defined"]),
        (
            b"NUMBER 1\nSIGN x",
            &["`SIGN` is defined twice", "src/spec.l:2:1", "src/lib/common.l:2:1"],
        ),
        (b"NUMBER 1\n%%\na ;\nb ;", &["src/lib/common.l:2:1", "only definitions"]),
        (b"NUMBER 1\n%include \"../spec.l\"", &["src/spec.l → src/lib/common.l → src/spec.l"]),
        (
            b"NUMBER 1\n%include \"gone.l\"",
            &["src/lib/common.l:2:11", "cannot read src/lib/gone.l"],
        ),
        (b"NUMBER 1\n%include \".\"", &["not a regular file"]),
        (b"NUMBER \xE9", &["src/lib/common.l:1:8", "not UTF-8"]),
    ] {
        let outcome = with_common(common).lexgen(&["src/spec.l"]);
        outcome.says(2, texts);
        assert_eq!(
            outcome.err.matches("error").count() - outcome.err.matches("os error").count(),
            1,
            "{outcome:?}"
        );
    }
    let found =
        with_common("\nNUMBER [A-z]").lexgen(&["check", "--format=json", "src/spec.l"]).json();
    let finding = found.iter().find(|row| row["name"] == "mixed-case-range").unwrap();
    assert_eq!(
        (finding["file"].as_str(), finding["line"].as_u64()),
        (Some("src/lib/common.l"), Some(2))
    );
}

#[test]
fn an_included_file_is_neither_a_spec_nor_an_output() {
    let folder = with_common("NUMBER 1");
    folder.lexgen(&["src/lib/common.l"]).says(2, &["no rules section"]);
    folder.lexgen(&["check", "src/lib/common.l"]).says(2, &["no rules section"]);
    folder.lexgen(&["src/spec.l", "-o", "src/lib/common.l"]).says(2, &["would overwrite"]);
    assert_eq!(folder.read("src/lib/common.l"), "NUMBER 1");
}

#[test]
#[cfg(unix)]
fn two_dots_after_a_link_lead_where_the_system_says() {
    let folder =
        Folder::with(&[("real/sub/a.l", "%include \"../c.l\"\n%%\n{C} ;"), ("real/c.l", "C c")]);
    std::os::unix::fs::symlink("real/sub", folder.path("link")).unwrap();
    folder.lexgen(&["link/a.l", "-o", "real/c.l"]).says(2, &["would overwrite"]);
}

#[test]
fn a_file_counts_once_by_whatever_path_it_is_reached() {
    let spec = "%include \"x.l\"\n%include \"../t/x.l\"\n%%\n{X} ;";
    Folder::with(&[("t/a.l", spec), ("t/x.l", "X x")]).shell("cd t; lexgen check a.l").printed();
}

#[test]
fn specs_that_include_each_other_are_still_checked() {
    let folder =
        Folder::with(&[("a.l", "%include \"b.l\"\n%%\n"), ("b.l", "%include \"a.l\"\n%%\n")]);
    folder.lexgen(&["check", "a.l", "b.l"]).says(2, &["includes itself"]);
}
