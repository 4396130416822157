//! `lexgen run`

use crate::{Folder, Outcome};

/// Each case of `cases/` as its name, whether it is for flex, its spec, input and matches.
pub fn cases() -> impl Iterator<Item = (String, bool, [Vec<u8>; 2], Vec<[u64; 3]>)> {
    let files = [
        include_str!("../cases/flex-syntax.jsonl"),
        include_str!("../cases/known-pitfalls.jsonl"),
        include_str!("../cases/lexgen-dialect.jsonl"),
    ];
    files.into_iter().flat_map(str::lines).map(|line| {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let is_flex = case["flex"] == true;
        let texts = ["spec", "input"].map(|field| case[field].as_str().unwrap());
        let bytes =
            texts.map(
                |text| if is_flex { text.chars().map(|c| c as u8).collect() } else { text.into() },
            );
        (
            case["name"].to_string(),
            is_flex,
            bytes,
            serde_json::from_value(case["expected"].clone()).unwrap(),
        )
    })
}

#[test]
fn every_case_holds() {
    for (name, is_flex, [spec, input], expected) in cases() {
        let arguments = ["run", "--format=json", "spec.l", "--flex"];
        let outcome = Folder::with(&[("spec.l", spec)])
            .lexgen_on(&arguments[..3 + usize::from(is_flex)], input);
        assert_eq!(outcome.matches(), expected, "{name}: {}", outcome.err);
    }
}

fn run(spec: &str, flags: &[&str], input: &str) -> Outcome {
    Folder::with(&[("spec.l", spec)]).lexgen_on(&[&["run", "spec.l"], flags].concat(), input)
}

#[test]
fn it_follows_only_unconditional_mode_changes() {
    let spec = "%x B\n%%\na lex.push(Mode::B)\nc if x() { lex.begin(Mode::B) }\n<B>a lex.pop()\n";
    let rules = |flags: &[&str]| {
        Vec::from_iter(
            run(spec, &[&["--format=json"], flags].concat(), "caaa")
                .matches()
                .iter()
                .map(|found| found[0]),
        )
    };
    assert_eq!(rules(&[]), [2, 1, 3, 1]);
    assert_eq!(rules(&["--stay"]), [2, 1, 1, 1]);
    assert_eq!(rules(&["--stay", "--mode=B"]), [0, 3, 3, 3]);
    run(spec, &["--mode=C"], "").says(2, &["no mode `C`", "INITIAL, B"]);
}

#[test]
fn the_status_tells_of_unmatched_input_and_of_a_stuck_scanner() {
    run("%%\na ;", &[], "aa").says(0, &["1:2"]);
    run("%%\na ;", &[], "ab").says(1, &["unmatched"]);
    let stuck = run("%%\na*/b ;", &["--format=json"], "bb");
    assert_eq!((stuck.status, stuck.matches()), (1, vec![[1, 0, 0]]));
}

#[test]
fn c_is_known_without_the_flag() {
    let outcome = run("%%\n\\d { BEGIN(0); puts(yytext); }", &["--format=json"], "d");
    outcome.says(0, &["flex", r#""rule":1"#]);
}

#[test]
fn a_trace_says_why_the_winner_won() {
    let spec = "%%\nif ;\n[a-z]+ ;\nif\" \"x ;\n\" \" ;";
    run(spec, &["--trace"], "if y")
        .says(0, &["alive: rules 1, 2, 3", "back up over \" \"", "rule 1 wins", "before rule 2"]);
}

#[test]
fn colour_is_for_terminals_and_a_closed_pipe_is_no_fault() {
    let folder = Folder::with(&[("spec.l", "%%\na ;"), ("long", &"a".repeat(100_000))]);
    assert!(!folder.shell("lexgen run spec.l long").printed().contains('\x1b'));
    assert!(folder.shell("CLICOLOR_FORCE=1 lexgen run spec.l long").printed().contains('\x1b'));
    assert!(
        !folder
            .shell("NO_COLOR=1 CLICOLOR_FORCE=1 lexgen run spec.l long")
            .printed()
            .contains('\x1b')
    );
    let cut_short = folder.shell("lexgen run spec.l long | head -1");
    assert_eq!((cut_short.status, cut_short.err.as_str()), (0, ""));
}

#[test]
fn it_follows_no_mode_change_that_an_early_exit_may_skip() {
    for exit in ["if x() { return 1; }", "x()?;", "let Some(_) = x() else { return };"] {
        let spec = format!("%x B\n%%\na {{ {exit} lex.begin(Mode::B); }}\n<B>a ;\n");
        assert_eq!(
            run(&spec, &["--format=json"], "aa").matches(),
            [[1, 0, 1], [1, 1, 2]],
            "{exit}"
        );
    }
}

#[test]
fn it_shows_a_token_before_the_input_ends() {
    // The writer goes on only when it has seen the first token.
    let line = "mkfifo seen; { echo 41 7; read -t 60 answer < seen; echo $answer; } 3<> seen \
                | lexgen run spec.l | { grep -m1 -o 41; echo 99 > seen; grep -o 99; }";
    let folder = Folder::with(&[("spec.l", "%%\n[0-9]+ 1\n\\s ;")]);
    assert_eq!(folder.shell(line).printed(), "41\n99\n");
}

#[test]
fn notes_say_where_the_first_ten_failed_matches_got_stuck() {
    let spec = "%%\n\"<\"[0-9]+\">\" A\n\\n ;";
    let outcome = run(spec, &[], "<1>\n<23\n");
    assert_eq!(outcome.err, "note: -:2:4: expected `0` to `9` or `>`, found the end of the line\n");
    let many = run(spec, &[], &"?\n".repeat(12)).err;
    assert!(many.lines().count() == 11 && many.ends_with("which is not explained\n"), "{many}");
    assert_eq!(run(&format!("{spec}\n<<DEFAULT>> ;"), &[], "<23\n").err, "");
    let taking = run("%%\n1 lex.take(1)\n<<TAKEN>> A", &[], "1a").err;
    assert!(taking.contains("that `lex.take` would take"), "{taking}");
}

#[test]
fn the_option_unmatched_sets_how_much_one_error_covers() {
    for (how, expected) in [
        ("char", vec![[0, 0, 1], [1, 1, 2], [0, 2, 3], [0, 3, 4]]),
        ("run", vec![[0, 0, 1], [1, 1, 2], [0, 2, 4]]),
        ("attempt", vec![[0, 0, 2], [0, 2, 3], [0, 3, 4]]),
    ] {
        let spec = format!("%option unmatched={how}\n%%\n[0-9] A\n\"<\"[0-9]\">\" B");
        assert_eq!(run(&spec, &["--format=json"], "<1??").matches(), expected, "{how}");
    }
}

#[test]
fn only_matches_leaves_out_unmatched_input_even_with_a_default_rule() {
    let spec = "%%\n(?<!\\w)a.*?;  ;\n<<DEFAULT>> ;\n";
    let outcome = run(spec, &["--only-matches", "--format=json"], "ba; a; a;;");
    assert_eq!((outcome.status, outcome.matches()), (0, vec![[1, 4, 6], [1, 7, 9]]));
    assert_eq!(run(spec, &["--only-matches"], "none").printed(), "");
}

#[test]
fn a_trace_starts_in_the_state_for_the_character_before() {
    let traced = run("%%\n(?<=a)b ;\n. ;\n", &["--trace"], "abb").printed();
    let winners = Vec::from_iter(traced.lines().filter(|line| line.contains(" wins")));
    let rules = winners.iter().map(|line| line.split_whitespace().nth(1).unwrap());
    assert_eq!(Vec::from_iter(rules), ["2", "1", "2"], "{traced}");
}

#[test]
fn a_trace_says_that_a_look_ahead_has_failed() {
    run("%%\nab(?!c) ;\n", &["--trace"], "abc")
        .says(1, &["after \"ab\", the look-around of rule 1 fails"]);
}

#[test]
fn a_plain_action_gives_its_token_a_name() {
    let spec =
        "%%\n[0-9]+ Token::Number(lex.text().parse()?)\n\" \" ;\n[a-z]+ keyword(lex.text())\n";
    let listed = run(spec, &["--format=tokens"], "12 if").printed();
    assert_eq!(
        Vec::from_iter(listed.split_whitespace()),
        ["1:1", "\"12\"", "Number", "1:4", "\"if\"", "[a-z]+"]
    );
    let rows = run(spec, &["--format=json"], "12 if").json();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row["token"].as_str())),
        [Some("Number"), None, None]
    );
    assert!(run(spec, &[], "12").printed().ends_with(" 1 [0-9]+\n"));
    run("%%\n[0-9]+ { yylval = 1; return NUM; }\n", &["--format=tokens"], "1").says(0, &["NUM"]);
}

#[test]
fn a_note_names_the_first_change_of_mode_that_may_have_been_missed() {
    let spec = "%x B\n%%\na lex.push(Mode::B)\n<B>b ;\n<B>c if x() { lex.pop() }\n";
    run(spec, &[], "abcc").says(0, &["note: -:1:3: the action of rule 3 may change"]);
    assert_eq!(run(spec, &[], "ab").err, "");
    assert_eq!(run(spec, &["--stay", "--mode=B"], "c").err, "");
}
