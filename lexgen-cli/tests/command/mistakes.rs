//! What people get wrong in a first spec, and what they are told.

use crate::Folder;

/// Each message as `name line:column message`, with its help and its replacement.
fn messages(spec: &str) -> Vec<String> {
    let outcome = Folder::empty()
        .lexgen_on(&["check", "-", "--format=json", "--allow=unused-definition"], spec);
    let shown = |row: &serde_json::Value| {
        let name = row["name"].as_str().or(row["severity"].as_str()).unwrap();
        let help = row["help"].as_array().unwrap().iter().chain([&row["replacement"]]);
        let help = Vec::from_iter(help.filter_map(|text| text.as_str())).join(" | ");
        format!(
            "{name} {}:{} {} | {help}",
            row["line"],
            row["column"],
            row["message"].as_str().unwrap()
        )
    };
    outcome.json().iter().filter(|row| row["severity"] != "note").map(shown).collect()
}

/// Each spec has to get one message, which starts with the first text and holds the second.
#[track_caller]
fn each_gets(cases: &[(&str, &str, &str)]) {
    for (spec, start, part) in cases {
        let said = messages(spec);
        let is_right =
            matches!(&said[..], [only] if only.starts_with(start) && only.contains(part));
        assert!(is_right, "{spec}\n{said:#?}");
    }
}

#[test]
fn slips_of_layout_are_found_where_they_are() {
    each_gets(&[
        ("%%\na  if x { Token::A }\n   else { Token::B }", "stray-code 3:4", "braces"),
        ("%%\na  if x { Token::A }\nelse { Token::B }", "stray-code 3:1", "braces"),
        ("%%\na  lex.text()\n   .parse()", "stray-code 3:4", "does not go on"),
        ("%%\na  one();\n   count += 1;", "stray-code 3:4", "does not go on"),
        (
            "%s A\n%%\n<A>{\n  a  one();\n     two(lex);\n}\nb lex.push(Mode::A)\n<A>c lex.pop()",
            "stray-code 5:6",
            "does not go on",
        ),
        ("%%\n[0-9]+\n    Token::A", "stray-code 3:5", "line of its pattern"),
        ("%%\n[0-9]+\nToken::A", "stray-code 3:1", "line of its pattern"),
        ("%%\n[0-9]+\n{ Token::A }", "stray-code 3:1", "line of its pattern"),
        ("%%\n[0-9]+\n{\n  Token::A\n}", "stray-code 3:1", "line of its pattern"),
        ("%%\n[0-9]+\n\tprintf(\"%s\", yytext);", "stray-code 3:2", "line of its pattern"),
        ("%%\n[0-9]+\nreturn NUMBER;", "stray-code 3:1", "line of its pattern"),
        ("%%\nyes | no  Token::A\nb ;", "text-after-bar 2:7", "`yes|no`"),
        ("%%\na |lex| Token::A\nb ;", "text-after-bar 2:4", "not a closure"),
        ("%%\n  [a-z]+  Token::A\n  [0-9]+  Token::B", "indentation 2:3", "first column"),
        ("%%\n\t\"go\"  Token::A\n\t\"stop\"  Token::B", "indentation 2:2", "first column"),
        ("%%\n  if  Token::If\nb ;", "error 2:3", "first column"),
        ("  %option caseless\n%%\na ;", "indentation 1:3", "first column"),
        ("%%\n[0-9]+ { Token::A\n[a-z]+ Token::B\n", "error 2:8", "`}`"),
        ("%%\na f(g(1)\n\\\" Token::B\n", "error 2:4", "`)`"),
        ("%%\na { if x { 1 } else { 2 }\n\\} 3\n", "error 2:3", "`}`"),
        ("%s A\n%%\n<A>{\n  \"a\" { f();\n  \"b\" ;\n}\n", "error 4:7", "`}`"),
        ("%%\n[0-9+   Token::N(v[0])", "error 2:1", "`]`"),
        ("%%\n[0-9+   v[0]", "unclosed-bracket 2:1", "runs on"),
        ("N [1-9]\nNZD {N}\nD 0|NZD\n%%\n{D}{NZD} ;", "bare-name 3:5", "{NZD}"),
        ("digit [0-9]\n%%\ndigit+ ;\nif{digit} ;", "bare-name 3:1", "{digit}"),
        ("D [0-9]\n%%\nD+ ;", "bare-name 3:1", "{D}"),
        ("%%\n[a-z&&[^aeiou]] ;", "class-operator 2:1", "`[a-z]{&}[^aeiou]`"),
        ("%%\n[a-z--aeiou] ;", "class-operator 2:1", "`[a-z]{-}[aeiou]`"),
        ("%%\n[\\w~~_] ;", "class-operator 2:1", "`~~`"),
        ("%%\n[_[a-z]] ;", "class-operator 2:1", "do not nest"),
    ]);
}

#[test]
fn a_students_mistakes_are_named() {
    each_gets(&[
        ("%%\n) Token::A", "error 2:1", "\\)"),
        ("%%\n{ Token::A", "error 2:1", "to match a brace"),
        ("%%\n'+' Token::A", "misread-pattern 2:1", "\"+\""),
        ("%%\n\"+\" => Token::A,", "error 2:5", "no `=>`"),
        ("%%\n\"+\" Token::A,", "error 2:13", "no comma"),
        ("%%\nr\"[0-9]+\" Token::A", "misread-pattern 2:1", "| [0-9]+"),
        ("%%\n\"[0-9]+\" Token::A", "misread-pattern 2:1", "| [0-9]+"),
        ("%%\n/[0-9]+/ Token::A", "error 2:1", "no slashes"),
        ("%%\n[0-9]+ \".\" [0-9]+ Token::A", "misread-pattern 2:8", "a space ends"),
        ("%%\n[0-9]+ \\. [0-9]+ Token::A", "error 2:7", "a space ends"),
        ("%%\nDIGIT [0-9]", "misread-pattern 2:7", "above the first `%%`"),
        ("%%\n\"+\"Token::A", "misread-pattern 2:4", "space before the action"),
        ("%option token=u8\n%%\na yytext.parse()?", "foreign-name 3:3", "lex.text()"),
        ("%%\na Token::N(lex.slice())", "foreign-name 2:3", "lex.text()"),
        ("%%\n# whole numbers\n[0-9]+ ;", "error 2:1", "no comment"),
        ("%%\n[0-9]+.[0-9]+ ;", "misread-pattern 2:7", "any character"),
        ("%%\n[a-z, A-Z] ;", "class-operator 2:5", "nothing separates"),
        ("%%\n[+-/*] ;", "class-operator 2:2", "+\\-/"),
        ("%%\n[:digit:]+ ;", "class-operator 2:1", "[[:digit:]]"),
        ("%%\n\\bif\\b ;", "regex-escape 2:1", "backspace"),
        ("%%\n<EOF> ;", "error 2:2", "<<EOF>>"),
        ("%%\na ;\nfn main() {\n}", "error 3:1", "`%%`"),
        ("use std::fmt;\n%%\na ;", "stray-code 1:1", "`%{`"),
        ("%{\nstruct Token;\n}%\n%%\na ;", "error 3:1", "| %}"),
        ("D [0-9]\n%\n{D} ;", "error 2:1", "no rules section"),
        ("{D} [0-9]\n%%\na ;", "error 1:1", "| D"),
        ("D: [0-9]\n%%\n{D} ;", "error 1:2", "no `:`"),
        ("%token NUMBER\n%%\na ;", "error 1:1", "enum Token"),
        ("%option token=Token<'src>\n%%\na ;", "error 1:15", "\"Token<'src>\""),
        ("%{\nenum Tok { A }\n%}\n%%\na Tok::A", "undeclared-token 5:3", "token=\"Tok\""),
        ("%%\na println!()\n%%\nfn main() {}", "undeclared-token 1:1", "token=\"()\""),
    ]);
}

#[test]
fn the_specs_of_other_tools_are_named() {
    each_gets(&[
        (
            "import a.b;\n%%\n%public\n%class A\nD = [0-9]\n%%\n{D} { return 1; }",
            "other-tool 3:1",
            "JFlex",
        ),
        ("%%\nD = [0-9]\n%%\n<YYINITIAL> {D} { return 1; }", "other-tool 4:1", "JFlex"),
        ("%class{\n  int n;\n}\n%%\na { ++n; }", "other-tool 1:1", "RE/flex"),
        ("%{\n#include <cstdio>\n%}\n%option unicode\n%%\na ECHO;", "other-tool 4:1", "RE/flex"),
        ("%%\n[0-9]+ \"INT\"\n[ ]+ ;", "other-tool 2:8", "lrlex"),
        ("%x A\n%%\n\\{ <+A>;\n[a-z] 'NAME'", "other-tool 3:4", "lrlex"),
        ("rule token = parse\n  | eof { EOF }", "other-tool 1:1", "ocamllex"),
    ]);
}

#[test]
fn what_only_looks_like_a_slip_is_left_alone() {
    for spec in [
        "%%\nif Token::If\nelse { Token::Else }\nreturn Token::Return",
        "%%\na Token::A\n  \"b\"  Token::B\n  c  Token::C\n  [d] ;",
        "%%\na | // the same\nb ;",
        "%%\n  let one = [1];\n  use Token::*;\na ;",
        "L [a-z]\n%%\nL?\\\" ;\n{L}+ ;",
        "int [0-9]+\n%%\nint|float ;\n{int} ;",
        "IF IF\n%%\n{IF} ;",
        "%%\n[+--] ;\n[&|] ;\n[a-z,]x ;\n[][] ;\n[  ]x ;",
        "%%\n'[^']*' ;\nr\"\\\"\" ;\n\\b ;",
        "%option token=\"&str\"\n%%\n%class \"class\"\na \"A\"",
        "%%\n%type Token::Type\n%class { Token::Class }",
        "%%\na { let yytext = lex.text(); f(yytext) }",
        "%%\na match x {\n\"b\" => 1,\n_ => 2,\n}",
    ] {
        assert_eq!(messages(spec), [""; 0], "{spec}");
    }
}

#[test]
fn a_slip_that_gets_a_finding_still_generates_what_it_says() {
    let folder = Folder::with(&[(
        "a.l",
        "%option token=u8\n%%\na  if true { 1 }\n   else { 2 }\nb | c\nd 3",
    )]);
    folder.lexgen(&["a.l", "-o", "a.rs"]).says(0, &["stray-code", "text-after-bar"]);
    let scanned = folder.lexgen_on(&["run", "a.l", "--format=json"], "elseb");
    assert_eq!(scanned.matches(), [[2, 0, 4], [3, 4, 5]]);
}

#[test]
fn missing_eof_speaks_once() {
    let spec = "%x A B C\n%%\na lex.push(Mode::A)\nb lex.push(Mode::B)\nc lex.push(Mode::C)\n<A,B,C>. lex.pop()\n<B><<EOF>> ;";
    each_gets(&[(spec, "missing-eof 1:4", "2 modes: `A`, `C`")]);
}

#[test]
fn the_flags_of_flex_work_or_are_explained() {
    let spec = "%option token=u8\n%%\na 1\n";
    let folder = Folder::with(&[("a.l", spec), ("-t", spec)]);
    let plain = folder.lexgen(&["a.l"]).printed();
    let with = |option| folder.lexgen(&["a.l", "-O", option]).printed();
    for (flags, expected) in [
        (&["-t"][..], &plain),
        (&["-t", "-o", "ignored.rs"], &plain),
        (&["-it"], &with("caseless")),
        (&["--case-insensitive"], &with("caseless")),
        (&["--main"], &with("main")),
        (&["-8", "-Cem", "-P", "yy", "--header-file=a.h", "--noyywrap", "-Lw"], &plain),
    ] {
        assert!(folder.lexgen(&[flags, &["a.l"]].concat()).printed() == *expected, "{flags:?}");
    }
    assert!(with("caseless") != plain && !folder.path("ignored.rs").exists());
    for flag in ["--outfile=b.rs", "-ob.rs", "-8ob.rs"] {
        folder.lexgen(&[flag, "a.l"]).printed();
        assert!(folder.read("b.rs") == plain);
        std::fs::remove_file(folder.path("b.rs")).unwrap();
    }
    assert!(folder.lexgen_on(&["-t"], spec).printed().contains("<stdin>"));
    assert!(folder.lexgen(&["--", "-t"]).printed().contains("from -t."));
    folder
        .lexgen(&["-d", "-R", "a.l"])
        .says(0, &["-d has no effect", "--trace", "no global state"]);
    folder.lexgen(&["-z", "a.l"]).says(2, &["-z"]);
}

#[test]
fn a_misplaced_hook_or_a_misspelt_special_rule_is_named() {
    each_gets(&[
        ("%%\na A\n%after{ f(token) }", "error 3:1", "above the first `%%`"),
        ("%after t { f(t) }\n%%\na A", "error 1:8", "always called `token`"),
        ("%%\na A\n<<TAKE>> B", "error 3:1", "`<<TAKEN>>`"),
    ]);
}
