//! The tools on `lexgen!` calls and on enums that derive `Logos`.

use crate::{Folder, in_repository};

const CALL: &str = r#"// é
mod lexer { lexgen_macro::lexgen! {
    pub struct Lexer -> Token<'src>;
    include "src/common.l";
    "if" => Token::If,
    LETTER+ => Token::Name(lex.text()),
    digits @ r"[0-9]+"
        => Token::Number(digits.parse()?),
    "\n" => lex.extra += 1,
    " " => (),
} }
"#;

const DERIVE: &str = r#"
#[derive(Logos)]
#[logos(skip " ")]
enum Token<'src> {
    #[regex("[a-z]+")] Name(&'src str),
    #[regex("[0-9]+", |lex| lex.slice().parse().ok())] Number(u32),
    #[token("\n", |lex| { lex.extras += 1; Skip })] Newline,
    #[token("if")] If,
}
"#;

fn crate_with(text: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::with(&[("Cargo.toml", ""), ("src/common.l", "LETTER [a-z]\n")]);
    folder.write("src/lexer.rs", text);
    folder
}

/// Each diagnostic as `name line:column`.
fn places(text: &str, flags: &[&str]) -> Vec<String> {
    let rows = crate_with(text)
        .lexgen(&[&["check", "--format=json", "src/lexer.rs"], flags].concat())
        .json();
    let place = |row: &serde_json::Value| {
        let name = row["name"].as_str().or(row["severity"].as_str()).unwrap();
        format!("{name} {}:{}", row["line"], row["column"])
    };
    rows.iter().map(place).collect()
}

#[test]
fn a_call_and_a_derive_are_run_shown_and_traced() {
    let both = format!("{CALL}{DERIVE}");
    for saved in [both.clone(), format!("\u{FEFF}{}", both.replace('\n', "\r\n"))] {
        let folder = crate_with(saved);
        for lexer in ["src/lexer.rs:Lexer", "src/lexer.rs:Token", "src/lexer.rs:3"] {
            let rows = folder.lexgen_on(&["run", "--format=json", lexer], "if\niffy 1").json();
            let tokens = Vec::from_iter(rows.iter().filter_map(|row| row["token"].as_str()));
            assert_eq!(tokens, ["If", "Name", "Number"], "{lexer}");
            folder.lexgen_on(&["run", "--trace", lexer], "if").says(0, &["\"if\" => If", "wins"]);
            folder.lexgen(&["show", "--stats", lexer]).says(0, &["5 rules"]);
            folder.lexgen(&["show", "--format=svg", lexer]).says(0, &["<svg"]);
        }
        folder
            .lexgen(&["run", "src/lexer.rs"])
            .says(2, &["2 lexers", "src/lexer.rs:Lexer, src/lexer.rs:Token"]);
        folder.lexgen(&["run", "src/lexer.rs:Lex"]).says(2, &["no lexer `Lex`"]);
    }
}

#[test]
fn findings_and_errors_are_at_their_lines_and_columns() {
    assert!(places(&format!("{CALL}{DERIVE}"), &[]).is_empty());
    for (text, old, new, expected) in [
        (CALL, r#"" " => ()"#, r#"/* é */ "x" => ()"#, "dead-rule 10:13"),
        (CALL, "Token::If,", "{ Token::If; }", "dropped-token 5:24"),
        (CALL, "r\"[0-9]+\"", "\"[0-9]+\"", "missing-raw 7:14"),
        (CALL, "LETTER+", "'a' LETER", "error 6:9"),
        (CALL, "\"if\" =>", "\"if\" ->", "error 5:22"),
        (DERIVE, "\"if\")", "\"if\", priority = 1)", "dead-rule 8:13"),
        (DERIVE, "\"if\")", "\"if\", priority = 2)", "error 8:13"),
        (DERIVE, "[a-z]+", "[a-z", "error 5:13"),
    ] {
        assert_eq!(places(&text.replace(old, new), &[]).first().unwrap(), expected, "{new}");
    }
}

#[test]
fn diff_proves_a_move_from_logos_or_shows_what_it_changed() {
    let diff = |call: &str, flags: &[&str]| {
        crate_with(call).lexgen_on(&[&["diff", "-", "src/lexer.rs"], flags].concat(), DERIVE)
    };
    diff(CALL, &[]).says(0, &["the same matches"]);
    diff(&CALL.replace("[0-9]+", "[0-9]{1,2}"), &[])
        .says(1, &["\"000\"", "Token::Number(digits.parse()?)"]);
    let sometimes = DERIVE.replace("Skip })", "if x { Filter::Emit(()) } else { Filter::Skip } })");
    crate_with(CALL)
        .lexgen_on(&["diff", "-", "src/lexer.rs"], sometimes)
        .says(1, &["Token::Newline"]);
    diff(&CALL.replace("lex.extra += 1", "{ lex.emit(Token::If); }"), &[]).says(1, &["lex.emit"]);
    let renamed = CALL.replace("Token::If", "Token::When");
    diff(&renamed, &[]).says(1, &["\"if\"", "<stdin>:Token", "Token::When"]);
    diff(&renamed, &["--lengths-only"]).says(0, &["the same matches"]);
}

#[test]
fn a_condition_is_false_unless_it_is_given() {
    let call = CALL.replace("\" \" =>", "#[cfg(feature = \"x\")] \"x\" =>");
    assert_eq!(places(&call, &[]), ["note 10:11"]);
    assert_eq!(places(&call, &["--cfg", "feature=\"x\""]), ["dead-rule 10:27"]);
}

#[test]
fn other_rust_gets_one_clear_error() {
    crate_with("fn main() {}")
        .lexgen(&["check", "src/lexer.rs"])
        .says(2, &["has no `lexgen!` call"]);
    crate_with("fn main() {\n\"").lexgen(&["check", "src/lexer.rs"]).says(2, &["lexer.rs:2:1"]);
    crate_with("(".repeat(100_000) + &")".repeat(100_000))
        .lexgen(&["check", "src/lexer.rs"])
        .says(2, &["this file"]);
    crate_with(CALL).lexgen(&["src/lexer.rs"]).says(2, &["is Rust"]);
}

#[test]
fn a_call_that_names_a_spec_file_stands_for_that_file() {
    let folder = crate_with("lexgen!(\"src/calc.l\");");
    folder.write("src/calc.l", "%include \"common.l\"\n%%\n{LETTER}+ ;\n");
    assert_eq!(
        folder.shell("cd src; printf ab | lexgen run --format=json lexer.rs").matches(),
        [[1, 0, 2]]
    );
}

/// These compile without a warning, so the tools have to read them without an error.
#[test]
fn the_lexers_in_the_tests_and_examples_can_be_read() {
    for path in [
        "examples/resp/protocol.rs",
        "examples/rowan/lexer.rs",
        "tests/tests/suite/captures.rs",
        "tests/tests/suite/hooks.rs",
    ] {
        Folder::empty().lexgen(&["check", &in_repository(path)]).printed();
    }
}

#[test]
fn a_plain_callback_decides_the_token() {
    let derive = r#"
        #[derive(Logos)] enum T { #[token("a", count)] A, #[token("b", |_| T::A)] B, #[token("c", other)] C }
        fn count(lex: &mut Lexer<T>) -> logos::Skip { Skip }
        fn other(lex: &mut Lexer<T>) -> Option<Skip> { None }"#;
    let rows =
        crate_with(derive).lexgen_on(&["run", "--format=json", "src/lexer.rs"], "abc").json();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row["token"].as_str())),
        [None, Some("A"), Some("C")]
    );
}

#[test]
fn a_condition_chooses_between_lexers_and_other_files_do_no_harm() {
    let folder = crate_with(
        r#"#[cfg(a)] lexgen! { struct L; "a" => A } #[cfg(not(a))] x::lexgen! { struct L; "a" => B }"#,
    );
    folder.lexgen_on(&["run", "src/lexer.rs"], "a").says(0, &["=> B"]);
    folder.lexgen_on(&["run", "src/lexer.rs", "--cfg=a"], "a").says(0, &["=> A"]);
    folder.write("src/main.rs", "fn main() {}");
    folder.shell("lexgen check src/*.rs").printed();
}

#[test]
fn diff_compares_one_mode_with_a_derive() {
    let folder = crate_with(
        r#"#[derive(Logos)] enum Part { #[token("k", ignore(case))] K }
        #[derive(Logos)] enum Token { #[token("a")] A }
        lexgen! { struct Lexer -> T; "a" => T::A, mode Inner { caseless("k") => T::K } }"#,
    );
    let diff = |arguments| folder.shell(&format!("cd src && lexgen diff {arguments}"));
    diff("lexer.rs:Token lexer.rs:Lexer").says(1, &["in the mode Inner", "`--mode INITIAL`"]);
    diff("lexer.rs:Token lexer.rs:Lexer --mode INITIAL").says(0, &["input, in the mode INITIAL"]);
    diff("lexer.rs:Lexer lexer.rs:Part --mode Inner").says(1, &["in the mode Inner", "U+212A"]);
    diff("lexer.rs:Lexer lexer.rs:Lexer --mode Inner").says(0, &["the same matches"]);
    diff("lexer.rs:Part lexer.rs:Lexer --mode Outer")
        .says(2, &["lexer.rs:Lexer has no mode `Outer`"]);
}

#[test]
fn help_is_in_the_syntax_of_the_macro() {
    for (rules, help) in [
        (r#""a" => lex.begin(Mode::A), mode A { "b" => lex.stop() }"#, "such as `eof => Err(..)`"),
        ("EOF => (),", "in lower case: `eof => ..`"),
        (r#"r"u{[0-9]+}" => (),"#, r"write `\{`"),
        (r#"r"(=*)\1" => (),"#, "heredocs"),
    ] {
        let folder = crate_with(format!("lexgen! {{ struct Lexer -> T; {rules} }}"));
        let said = folder.lexgen(&["check", "src/lexer.rs"]).err;
        assert!(said.contains(help), "{said}");
    }
}
