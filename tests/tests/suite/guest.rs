//! A scanner among the user's code: whose lines rustc names, and which lints it sets off.

use lexgen_tests::compile::{Scratch, generate, printed, run};

/// How a spec file gets into a crate. `build.rs` writes what the command does.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Way {
    File,
    Macro,
}

fn crate_with(spec: &str, way: Way) -> Scratch {
    let scratch = Scratch::default();
    scratch.write("calc.l", spec);
    match way {
        Way::File => scratch.write("main.rs", generate(spec)),
        Way::Macro => scratch.write("main.rs", "lexgen_macro::lexgen!(\"calc.l\");"),
    };
    scratch
}

/// The lines of the spec that rustc's messages lead to.
fn lines_named(spec: &str, way: Way) -> Vec<usize> {
    let said = crate_with(spec, way).messages("rustc", &["main.rs", "--emit=metadata"]);
    let marker =
        if way == Way::File { "--> main.rs:" } else { "originates in the macro `calc_l_line_" };
    let line = |message: &str| {
        let (_, after) = message.split_once(marker).unwrap_or_else(|| panic!("{said}"));
        after.split(|c: char| !c.is_ascii_digit()).next().unwrap().parse().unwrap()
    };
    let messages =
        said.split("\n\n").filter(|text| text.contains("--> ") && !text.starts_with("help"));
    let mut lines = Vec::from_iter(messages.map(line));
    lines.sort_unstable();
    lines
}

/// Each `HERE` stands for an expression of the type `u8`.
const EVERY_PLACE: &str = r#"%option token="Token"
%{
pub enum Token { A(u8), Text(&'static str) }
pub const FIRST: u8 = HERE;
%}
%before{
    let _: u8 = HERE; }
    pub const INDENTED: u8 = HERE;
%after{ let _: &Token = token;
    let _: u8 = HERE; }
%top{ pub const TOP: u8 = HERE; }
%x B
%%
    let _early: u8 = HERE;
a       Token::A(HERE) // a comment
b       |
"*/"    { let _text = "two
lines";
          /* and */ let value: u8 = HERE;
          if value > 1 {
              Token::A(value);
              return Token::A(HERE);
          }
          Token::A(HERE)
        }
%{ let _late: u8 = HERE; %}
<B>{
  c     %{ Token::A(HERE) %}
  <<EOF>> Token::A(HERE)
}
%%
impl Token {
    pub fn one() -> u8 { 1 }
    pub fn two() -> u8 {
        let _ = Token::Text("");
        HERE
    }
}
fn main() { let _: u8 = HERE; }"#;

#[test]
fn errors_and_warnings_lead_to_the_line_of_the_spec() {
    let spec = EVERY_PLACE.replace("Token::A(value);", "Token::one();");
    let places = (1..).zip(spec.lines()).filter(|(_, line)| line.contains("HERE"));
    let places = Vec::from_iter(places.map(|(number, _)| number));
    for way in [Way::File, Way::Macro] {
        assert_eq!(lines_named(&spec.replace("HERE", "1"), way), [0; 0], "{way:?}");
        assert_eq!(lines_named(&spec.replace("HERE", "\"\""), way), places, "{way:?}");
        let deprecated =
            spec.replace("HERE", "old()") + "\n#[deprecated] const fn old() -> u8 { 1 }";
        assert_eq!(lines_named(&deprecated, way), places, "{way:?}");
    }
}

#[test]
fn a_value_of_the_wrong_type_and_an_unknown_type_are_at_their_lines() {
    for way in [Way::File, Way::Macro] {
        let rest = "%%\na 'a'\nb lex.text().len()\n%%\nfn main() {}";
        assert_eq!(lines_named(&format!("%option token=u8\n{rest}"), way), [3, 4]);
        assert_eq!(
            lines_named(&format!("\n%option token=Tokn\n\n%option extra=Y\n{rest}"), way),
            [2, 4]
        );
    }
}

#[test]
fn lifetimes_come_from_the_options_and_from_the_specs_own_types() {
    let main = "fn main() {
        let kept = String::from(\"kept\");
        let word = { let input = String::from(\"a\"); Lexer::with_extra(&input, &kept).next() };
        print!(\"{}\", word.unwrap().unwrap().0);
    }";
    let token = "%{\npub struct Token<'a>(&'a str);\n%}";
    for (options, action, main, expected) in [
        ("token=\"Token<'pool>\" extra=\"&'pool str\"", "Token(lex.extra)", main, "kept"),
        (
            "lexer=\"Lexer<'src, 'p>\" token=\"Token<'p>\" extra=\"&'p str\"",
            "Token(lex.extra)",
            main,
            "kept",
        ),
        (
            "",
            "Token(lex.text())",
            "fn main() { print!(\"{}\", Lexer::new(\"a\").next().unwrap().unwrap().0) }",
            "a",
        ),
    ] {
        for way in [Way::File, Way::Macro] {
            let scratch =
                crate_with(&format!("{token}\n%option {options}\n%%\na {action}\n%%\n{main}"), way);
            assert_eq!(scratch.messages("rustc", &["main.rs"]), "");
            assert_eq!(printed(&scratch.path("main"), b""), expected);
        }
    }
}

#[test]
fn a_missing_token_type_is_not_about_an_alias() {
    for (way, advice) in [(Way::File, "%option token="), (Way::Macro, "calc_l_has_no_option_token")]
    {
        let scratch = crate_with("%%\na ;", way);
        let said = scratch.messages("rustc", &["main.rs", "--crate-type=lib", "--emit=metadata"]);
        assert!(said.contains(advice) && !said.contains("__Lexer"), "{said}");
    }
}

#[test]
fn a_panic_leads_to_the_line_of_the_spec() {
    let spec = "%option token=u8\n%%\na 1\n[0-9]+ lex.text().parse::<u8>().unwrap()\n%%\n\
                fn main() { Lexer::new(\"a999\").count(); }";
    for (way, place) in [(Way::File, "main.rs:4:"), (Way::Macro, "calc.l:4")] {
        let scratch = crate_with(spec, way);
        assert_eq!(scratch.messages("rustc", &["main.rs"]), "");
        let said = String::from_utf8(run(&scratch.path("main"), &[], b"").stderr).unwrap();
        assert!(said.contains(place), "{said}");
    }
}

#[test]
fn code_that_has_to_move_keeps_its_meaning() {
    let spec = "%option token=u8\n%before{ seen.push(five!()); }\n%{\n#![allow(dead_code)]\n\
        fn six() -> u8 { five!() + 1 }\n#[derive(Debug)]\n%}\n%{\nstruct Split;\n%}\n\
        %top{ #![allow(unused_mut)] }\n%top{ #![allow(unused_parens)] }\n%%\n  let mut seen = Vec::new();\n\
        a seen[0] + six()\n%%\nfn main() { print!(\"{:?} {Split:?}\", Lexer::new(\"a\").next()); }"
        .replace("fn six", "macro_rules! five { () => { 5 } }\nfn six");
    let scratch = crate_with(&spec, Way::File);
    assert_eq!(scratch.messages("rustc", &["main.rs"]), "");
    assert_eq!(printed(&scratch.path("main"), b""), "Some(Ok(11)) Split");
}

/// Between them, these have every module of the runtime and every kind of generated item.
fn scanners(safety: &str) -> [String; 9] {
    let common =
        "lex.more(); lex.push(Mode::Other); lex.pop(); lex.emit(Token); lex.echo(); lex.reject();";
    let keywords = String::from_iter(('a'..='l').map(|letter| format!("{letter}x {{ Token }}\n")));
    let spec = |options: &str, action: &str| {
        format!(
            "%option allow=all {safety} {options}\n%x Other\n%%\n{keywords}\\w+ Token\na+/b+c Token\n(?<x>1+)(?<y>2)?3 lex.less(y.unwrap_or(x).len())\n^\\+$ return Token;\n\
             -(?!d) {{ {action} }}\n<Other>.|\\n lex.begin(Mode::INITIAL)\n%%\n\
             /// A token.\n#[derive(Debug, Clone, Copy)]\n#[non_exhaustive]\npub struct Token;\n"
        )
    };
    [
        spec("", ""),
        spec("stream locations", common),
        spec("bytes", &format!("{common} lex.unput(\"a\"); lex.include(\"b\");")),
        spec("no_std stream optimize=size", ""),
        spec("incremental", &common.replace("lex.echo();", "lex.bump(1);")),
        spec("incremental no_std stream", ""),
        format!(
            "%option {safety} stream token=\"(Kind, &str)\" extra=u8 error=u8\n%enum Kind {{ Root, .. }}\n%%\n\
             (?i:if) (Kind::If, lex.text())\n\"é\" (Kind::Accent, lex.text())\n[a-z]+ (Kind::Name, lex.text())\n"
        ),
        spec(
            "stream incremental unmatched=run line-ends=unicode tab-width=4\n%after{ lex.begin(Mode::Other); }",
            "lex.report(\"a\"); lex.report_at(lex.opened_at(), \"b\");",
        ),
        format!(
            "%option {safety} no_std stream locations opened_at unmatched=attempt token=u8 error=u8\n%%\na {{ lex.report(1); lex.take(1); }}\n<<TAKEN>> 1\n\
             b?(?<x>.{{12}})c.* x.as_bytes().first().copied()\n"
        ),
    ]
}

/// A library with these attributes, whose scanners are public and private.
fn library(attributes: &str, scanners: &[String], way: Way) -> Scratch {
    let scratch = Scratch::default();
    let mut root = format!("//! Scanners.\n{attributes}\n");
    for (number, spec) in scanners.iter().enumerate() {
        scratch.write(&format!("{number}.l"), spec);
        scratch.write(&format!("{number}.rs"), generate(spec));
        let contents = match way {
            Way::File => format!("::core::include!(\"{number}.rs\");"),
            Way::Macro => format!("::lexgen_macro::lexgen!(\"{number}.l\");"),
        };
        root += &format!("/// One.\npub mod m{number} {{ {contents} }}\n");
        if number == 6 {
            root += &format!("/// One.\nmod private {{ {contents} }}\n");
        }
    }
    scratch.write("lib.rs", root);
    scratch
}

/// What clippy says of that library.
fn linted(attributes: &str, safety: &str, way: Way) -> String {
    let arguments = ["lib.rs", "--crate-type=lib", "--emit=metadata"];
    library(attributes, &scanners(safety), way).messages("clippy-driver", &arguments)
}

#[test]
fn rustdoc_shows_the_methods_and_gives_no_warning() {
    // Both ways write the same comments, so the macro needs only a scanner with every public type.
    let all = scanners("");
    for (way, scanners, number) in [(Way::File, &all[..], 7), (Way::Macro, &all[7..8], 0)] {
        let scratch = library("#![warn(missing_docs)]", scanners, way);
        // `cargo doc` documents the private items of a program, and so sees the runtime's comments.
        assert_eq!(scratch.messages("rustdoc", &["lib.rs", "--document-private-items"]), "");
        for (page, text) in [
            ("Lexer", "Lexer::new(input)"),
            ("Lexer", "method.bump"),
            ("Lexer", "method.rescan"),
            ("LexerFeeder", "method.feed"),
            ("LexerContext", "method.report"),
            ("LexerTokens", "method.edit"),
        ] {
            let path = scratch.path(&format!("doc/lib/m{number}/struct.{page}.html"));
            assert!(std::fs::read_to_string(path).unwrap().contains(text), "{page}: {text}");
        }
    }
}

#[test]
fn a_scanner_builds_where_common_lints_are_forbidden_and_there_is_no_prelude() {
    let forbidden = "#![no_implicit_prelude]
        #![forbid(unsafe_code, missing_docs, missing_debug_implementations, missing_copy_implementations)]
        #![forbid(unused_must_use, unused_imports, unused_variables, unused_mut, unused_braces, unused_macros)]
        #![forbid(unused_parens, unused_assignments, unused_labels, unused_qualifications, unreachable_code)]
        #![forbid(unreachable_patterns, nonstandard_style, trivial_casts, trivial_numeric_casts)]
        #![forbid(rust_2018_idioms, future_incompatible, unsafe_op_in_unsafe_fn, non_ascii_idents)]
        #![forbid(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::todo, clippy::exit)]
        #![forbid(clippy::dbg_macro, clippy::print_stdout, clippy::missing_safety_doc, clippy::enum_glob_use)]";
    assert_eq!(linted(forbidden, "safe", Way::File), "");
    let more = "#![forbid(dead_code, unreachable_pub, clippy::indexing_slicing, clippy::pedantic, clippy::all)]";
    let said = linted(&format!("{forbidden}\n{more}"), "safe", Way::Macro);
    assert_eq!(said, "");
}

#[test]
fn a_scanner_builds_where_every_group_of_lints_is_denied() {
    // The last line's are about the spec's own code, and about this line.
    let denied = "#![deny(unused, let_underscore, unused_results, unused_lifetimes, single_use_lifetimes)]
        #![deny(unreachable_pub, unnameable_types, redundant_imports, private_interfaces, private_bounds)]
        #![deny(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        #![allow(clippy::implicit_return, clippy::arbitrary_source_item_ordering, clippy::blanket_clippy_restriction_lints, reason = \"\")]";
    for way in [Way::File, Way::Macro] {
        assert_eq!(linted(denied, "", way), "", "{way:?}");
    }
}

#[test]
fn the_users_own_code_is_linted() {
    let spec = "%option token=usize\n%%\na { let unused = 1; 2 }\nb { return 1; lex.stop(); }\n\
                c lex.text().to_string().len() as usize\n%%\nfn main() {}";
    let said =
        crate_with(spec, Way::File).messages("clippy-driver", &["main.rs", "--emit=metadata"]);
    for lint in ["unused_variables", "unreachable_code", "unnecessary_cast"] {
        assert!(said.contains(lint), "{lint}: {said}");
    }
}

#[test]
fn rustfmt_leaves_a_generated_file_as_it_is() {
    let scratch = Scratch::default();
    for spec in scanners("") {
        scratch.write("lexer.rs", generate(&spec));
        scratch.tool("rustfmt", &["--check", "--edition=2024", "lexer.rs"]);
    }
}
