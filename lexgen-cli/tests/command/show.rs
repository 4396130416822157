//! `lexgen show`

use crate::Folder;

#[test]
fn the_table_of_the_textbook_number_is_the_textbooks() {
    let spec = "D [0-9]\nN {D}+(\".\"{D}+(E[+-]?{D}+)?|E[+-]?{D}+)\n%%\n{N} ;";
    let table = Folder::empty()
        .lexgen_on(&["show", "-", "--define=N"], spec)
        .printed()
        .replace("error", "-");
    let rows =
        Vec::from_iter(table.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" ")));
    let expected = [
        r"state [+\-] . [0-9] E end",
        "→ 0 - - 1 - -",
        "1 - 2 1 3 -",
        "2 - - 4 - -",
        "3 5 - 6 - -",
        "4 - - 4 3 accept N",
        "5 - - 6 - -",
        "6 - - 6 - accept N",
    ];
    assert_eq!(rows, expected);
}

#[test]
fn every_stage_and_part_can_be_shown_in_every_format() {
    let folder = Folder::with(&[("spec.l", "G [α-ω]\n%x B\n%%\n{G}+ ;\n<B>^\\p{L}é ;")]);
    for stage in ["--nfa", "--dfa", "--minimal"] {
        for part in ["--mode=INITIAL", "--rule=1", "--define=G", "--allow=all"] {
            for format in ["table", "dot", "svg"] {
                folder
                    .lexgen(&["show", "spec.l", stage, part, "--format", format])
                    .says(0, &["[α-ω]"]);
            }
        }
    }
    folder
        .lexgen(&["show", "spec.l", "--mode=B", "--format=dot"])
        .says(0, &[r"\\p{L}", "rule 2", "^B"]);
    folder.lexgen(&["show", "spec.l", "--dfa", "--rule=1"]).says(0, &["NFA states", "{0,1}"]);
    folder.lexgen(&["show", "spec.l", "--format=mermaid"]).says(0, &["flowchart LR"]);
    folder.lexgen(&["show", "spec.l", "--stats"]).says(0, &["subset construction", " ms", "bytes"]);
}

#[test]
fn too_large_a_picture_says_how_to_narrow_it() {
    let outcome =
        Folder::empty().lexgen_on(&["show", "-", "--format=svg"], "%%\n(a|b)*a(a|b){9} ;");
    outcome.says(2, &["1024 states", "--rule N"]);
}

#[test]
fn stats_say_which_shortcuts_a_spec_got_and_what_kept_it_from_the_others() {
    let stats =
        |spec: &str| Folder::with(&[("spec.l", spec)]).lexgen(&["show", "--stats", "spec.l"]);
    let words = "%option token=u8\n%%\nif|else 1\n[a-z]+ 2\n[-+*/(){};] 3\n\" \"+ ;\n";
    stats(words).says(
        0,
        &[
            "inlined into `next`: reading a match from a batch",
            "batches in INITIAL: words, 2 keywords, skipped white space",
        ],
    );
    stats("%option token=u8\n%%\nab 1")
        .says(0, &["written as code", "inlined into `next`: code for", "no batches in INITIAL: "]);
    stats(&format!("{words}x lex.reject();")).says(0, &["no fast paths: with `reject`"]);
    stats(&format!("%option optimize=size\n{words}")).says(0, &["no fast paths: the option"]);
}

#[test]
fn look_behind_gives_a_mode_several_start_states() {
    let table = Folder::empty().lexgen_on(&["show", "-"], "%%\n(?<=a)x ;\ny ;").printed();
    assert_eq!(table.lines().filter(|row| row.contains('→')).count(), 2, "{table}");
    assert!(table.contains("after a →"), "{table}");
}

#[test]
fn a_file_that_is_named_as_a_picture_gets_one_or_stays_as_it_was() {
    let folder = Folder::with(&[("spec.l", "%%\nab ;"), ("a.png", "old"), ("a.svg", "old")]);
    for (command, message) in [
        ("show spec.l -o a.png", "dot -Tpng"),
        ("show spec.l --format svg -o a.png", "no PNG files"),
        ("automaton show re:ab -o a.png", "no PNG files"),
        ("show spec.l --stats -o a.svg", "this result is text"),
        ("show spec.l --format table -o a.svg", "this result is text"),
        ("automaton run re:ab ab --trace -o a.svg", "this result is text"),
    ] {
        folder.shell(&format!("lexgen {command}")).says(2, &[message]);
    }
    assert_eq!([folder.read("a.png"), folder.read("a.svg")], ["old", "old"]);
    folder.shell("lexgen show spec.l -o A.SVG && cat A.SVG").says(0, &["<svg"]);
}
