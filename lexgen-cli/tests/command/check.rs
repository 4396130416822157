//! `lexgen check`

use crate::{Folder, in_repository};

/// Each finding as `name line example`.
fn findings(spec: &str, flags: &[&str]) -> Vec<String> {
    let outcome =
        Folder::empty().lexgen_on(&[&["check", "-", "--format=json"], flags].concat(), spec);
    let named = outcome.json().into_iter().filter(|row| row["name"].is_string());
    named
        .map(|row| format!("{} {} {}", row["name"].as_str().unwrap(), row["line"], row["example"]))
        .collect()
}

#[test]
fn each_finding_has_its_name_its_line_and_an_example() {
    for (spec, flags, expected) in [
        ("%%\n[a-z]+ ;\nif ;", &[][..], r#"dead-rule 3 "if""#),
        ("A abc\n%%\nb ;", &[], r#"unused-definition 1 "abc""#),
        ("%s A\n%%\n<A>b ;", &[], r#"unreachable-mode 1 null"#),
        ("%s A\n%%\na lex.begin(Mode::A)", &[], r#"inescapable-mode 1 "a""#),
        ("%x A\n%%\na lex.push(Mode::A)\n<A>b lex.pop()", &[], r#"missing-eof 1 "a""#),
        ("%%\na { Token::A; }", &[], r#"dropped-token 2 "a""#),
        ("D 1\n%%\n{D} ;\n[{D}] ;", &[], r#"unexpanded-name 4 "{""#),
        ("%%\n[A-z] ;", &[], r#"mixed-case-range 2 "^""#),
        ("%%\n\\s ;", &["--flex"], r#"regex-escape 2 "s""#),
        ("%%\na.*?b ;", &["--flex", "--allow=greedy-wildcard"], r#"lazy-repetition 2 "ab""#),
        ("%%\n\"/*\".*\"*/\" ;", &[], r#"greedy-wildcard 2 "/*a*/ /*a*/""#),
        ("%%\na*/b ;", &[], r#"empty-loop 2 "b""#),
        ("A = a\n%%\n{A} ;", &[], r#"textbook-notation 1 null"#),
        ("%%\na(b|ε) ;", &[], r#"textbook-notation 2 "ε""#),
        ("%%\n[^x] ;", &["--warn=unmatched-input"], r#"unmatched-input 1 "x""#),
        ("%%\nif ;\n[a-z]+ ;", &["--warn=overlap"], r#"overlap 3 "if""#),
        ("%%\na ;\nabc ;", &["--warn=backing-up"], r#"backing-up 3 "ab""#),
    ] {
        assert_eq!(findings(spec, flags), [expected], "{spec}");
    }
}

#[test]
fn a_dead_rule_names_the_rules_that_beat_it() {
    let outcome = Folder::empty().lexgen_on(
        &["check", "-", "--format=json", "--deny-warnings"],
        "%%\na ;\nb ;\nc ;\n[ac] ;",
    );
    let related = outcome.json()[0]["related"].as_array().unwrap().clone();
    assert_eq!(Vec::from_iter(related.iter().map(|place| place["line"].as_u64().unwrap())), [2, 4]);
    assert_eq!(outcome.status, 1);
}

#[test]
fn a_finding_can_be_allowed_for_a_rule_or_a_spec() {
    let rules =
        "%%\n[a-z] ;\na ; // lexgen: allow(dead-rule)\nb ;\n  /* lexgen: allow(dead-rule) */\nc ;";
    assert_eq!(findings(rules, &[]), [r#"dead-rule 4 "b""#]);
    assert_eq!(findings(&format!("%option allow=\"dead-rule\"\n{rules}"), &[]), [""; 0]);
    assert_eq!(findings(rules, &["--allow=dead-rule"]), [""; 0]);
}

#[test]
fn the_examples_are_free_of_findings() {
    let outcome = Folder::empty()
        .shell(&format!("lexgen check --deny-warnings '{}'/*/*.l", in_repository("examples")));
    assert_eq!((outcome.status, outcome.err.as_str()), (0, ""));
}

#[test]
fn a_rule_that_wins_after_some_character_is_not_dead() {
    assert!(findings("%%\n(?<!a)b ;\nb ;", &[]).is_empty());
    assert_eq!(findings("%%\nb ;\n(?<!a)b ;", &[]), [r#"dead-rule 3 "b""#]);
    assert_eq!(findings("%%\n(?<!a)b ;\n(?<=a)b ;\nb ;", &[]), [r#"dead-rule 4 "b""#]);
}

#[test]
fn a_search_has_nothing_to_give_a_default_rule() {
    assert_eq!(
        findings("%option unmatched=skip\n%%\na ;\n<<DEFAULT>> ;", &[]),
        ["dead-rule 1 null"]
    );
}

#[test]
fn the_fix_for_a_pasted_url_or_count_is_the_whole_fix() {
    for (pattern, fixed) in [
        (r"https?://\S+/x", r"https?:\/\/\S+\/x"),
        ("/a\\/b/g", "\\/a\\/b\\/g"),
        ("x{,3}", "x{0,3}"),
    ] {
        let spec = format!("%%\n{pattern} ;");
        let error = &Folder::empty().lexgen_on(&["check", "-", "--format=json"], spec).json()[0];
        let [start, end] =
            ["column", "end_column"].map(|field| error[field].as_u64().unwrap() as usize - 1);
        assert_eq!(
            [&pattern[..start], error["replacement"].as_str().unwrap(), &pattern[end..]].concat(),
            fixed
        );
    }
}
