//! `lexgen import`

mod flex;
mod random;
mod real;

use crate::Folder;
use crate::run::cases;

#[test]
fn every_flex_case_matches_the_same_once_imported() {
    for (name, _, [spec, input], _) in cases().filter(|case| case.1) {
        let folder = Folder::with(&[("old.l", spec), ("input", input)]);
        folder.shell("lexgen import old.l -o new.l && lexgen new.l").printed();
        let [old, new] = ["--flex old.l", "new.l"]
            .map(|spec| folder.shell(&format!("lexgen run --stay --format=json {spec} input")));
        assert_eq!(old.matches(), new.matches(), "{name}");
        assert_eq!(
            folder.lexgen(&["diff", "--by-order", "--flex", "old.l", "new.l"]).status,
            0,
            "{name}"
        );
    }
}

#[test]
fn a_blank_that_ends_the_last_pattern_is_kept() {
    for spec in [&b"%%\na\\ "[..], b"%%\na\x0B", b"%%\na\xA0", b"%%\na\r", b"%%\na\r\r\n"] {
        Folder::with(&[("old.l", spec)])
            .shell("lexgen import old.l | lexgen diff --flex --by-order old.l -")
            .printed();
    }
}

#[test]
fn the_first_rule_for_the_end_of_input_still_holds() {
    for general in ["<<EOF>> ;", "<*><<EOF>> ;", "<NONE><<EOF>> ;", "<*>{\n<<EOF>> ;\nb ;\n}"] {
        let spec = format!("%x A B\n%%\na ;\n<B><<EOF>> ;\n{general}\n<A><<EOF>> ;\n<<EOF>> ;\n");
        Folder::with(&[("old.l", spec)])
            .shell("lexgen import old.l | lexgen diff --flex --by-order old.l -")
            .printed();
    }
}

/// Imports `scan.l`, and prints the tokens of some input. Each `todo!` prints its text and goes on.
fn tokens(folder: &Folder, arguments: &str, input: &str) -> String {
    let main = format!(
        r#"#[allow(unused_macros)]
        macro_rules! todo {{ ($text:literal) => {{{{ print!("[{{}}] ", $text); Default::default() }}}} }}
        include!("lexer.rs");
        fn main() {{ Lexer::new(b{input:?}).for_each(|token| print!("{{:?}} ", token.unwrap())) }}"#
    );
    folder.write("main.rs", main);
    let build = "lexgen new.l -o lexer.rs && rustc --edition 2024 -D warnings main.rs";
    folder
        .shell(&format!("lexgen import scan.l -o new.l {arguments} && {build} && ./main"))
        .printed()
}

/// The list at the end of the port.
fn left(folder: &Folder) -> Vec<String> {
    let port = folder.read("new.l");
    port.lines().filter_map(|line| line.strip_prefix("//   line ")).map(String::from).collect()
}

#[test]
fn values_become_payloads_and_any_name_can_be_a_token() {
    let spec = r#"%{
#include "y.tab.h"
int last = 7;
%}
%option stack noyywrap
%x STR
%%
if$         return kw_if;
[-+]        { return yytext[0]; }
\"          { yy_push_state(STR); yymore(); }
<STR>\"     { yylval.text = strndup(yytext + 1, yyleng - 2); yy_pop_state(); return(STRING); }
<STR>.      yymore();
[0-9]+      { yylval.number = atoi(yytext); /* note */ return NUMBER; }
[0-9]+\.    { yylval.real = atof(yytext); return yy::parser::token::REAL; }
;           return 0;
[ \n]
"#;
    let folder = Folder::with(&[("scan.l", spec)]);
    let printed = tokens(&folder, "", "if\n+\"a\" 12;2. ?");
    assert_eq!(printed, "kw_if Char(43) STRING([97]) NUMBER(12) End REAL(2.0) ?");
    assert_eq!(left(&folder), [""; 0]);
    assert!(folder.read("new.l").contains("Token::NUMBER(c::atoi(lex.text())) // note"));
}

#[test]
fn a_grammar_or_a_header_gives_the_types_and_numbers_of_tokens() {
    let spec = "%{\n#include \"parse.tab.h\"\nint next = 259;\n%}\n%%\n\
                [0-9]+ { yylval.small = atoi(yytext); return number; }\n\
                n return next++;\n";
    let grammar = "%union { unsigned char small; }\n%token <small> number \"number\"\n\
                   %token FIRST\n%left '+' SECOND\n%%\nstart: number;\n";
    let folder = Folder::with(&[("scan.l", spec), ("parse.y", grammar)]);
    assert_eq!(tokens(&folder, "--grammar parse.y", "257nnn"), "number(1) FIRST SECOND Code(261) ");
    assert_eq!(left(&folder), [""; 0]);

    assert_eq!(tokens(&folder, "", "257"), "number(257) ");
    assert!(left(&folder)[0].contains("numbers of the tokens"));

    let header =
        "enum yytokentype { number = 260 };\ntypedef union { signed char small; } YYSTYPE;";
    folder.write("parse.tab.h", header);
    assert_eq!(tokens(&folder, "", "255nn"), "number(-1) Code(259) number(-1) ");
    folder.lexgen(&["import", "scan.l", "--grammar", "parse.tab.h"]).says(2, &["no tokens"]);
}

#[test]
fn what_is_unknown_has_one_todo_and_costs_nothing_beside_it() {
    let spec = r#"%{
#define NOTE(kind) current->last = kind; adjust();
static void adjust(void) { asm("nop"); }
%}
%x B
%%
a     { adjust(); BEGIN(B); return ONE; }
<B>a  { NOTE(1) current = current->next; BEGIN(INITIAL); return TWO; }
b     { NOTE(2) return THREE; }
c     { @ $; if (current->a[1]) return ONE; HOOK(x y) return FOUR; }
"#;
    let folder = Folder::with(&[("scan.l", spec)]);
    let printed =
        tokens(&folder, "", "aabc").replace("port the C on ", "").replace(" of the flex spec", "");
    let expected = "[port `adjust`] ONE [line 8] [port `adjust`] [line 8] TWO \
                    [line 8] [port `adjust`] THREE [line 10] [line 10] [line 10] FOUR ";
    assert_eq!(printed, expected);
    let left = left(&folder);
    assert_eq!(left[0], "3: the function `adjust` (used 3 times)");
    assert_eq!(left[1], "8: `current->last = _given;` (used 2 times)");
    assert_eq!(folder.read("new.l").matches("todo!").count(), left.len());
}

#[test]
fn macros_can_be_set_from_outside() {
    let spec = "%{\n#include \"config.h\"\n#ifndef CODE\n#define CODE 1 + 0\n#endif\n%}\n%%\na return CODE;";
    let folder = Folder::with(&[("scan.l", spec)]);
    for (arguments, expected, doubts) in
        [("", "Code(1) ", 1), ("-U CODE", "Code(1) ", 0), ("-D CODE=2", "Code(2) ", 0)]
    {
        assert_eq!(tokens(&folder, arguments, "a"), expected);
        assert_eq!(left(&folder).len(), doubts);
    }
}

#[test]
fn no_c_is_too_deep_or_too_long() {
    let nested =
        |open: &str, inner: &str, close: &str| open.repeat(5_000) + inner + &close.repeat(5_000);
    let actions = [
        nested("(", "1", ")") + ";",
        nested("{", "n++;", "}"),
        nested("if (n) n++; else ", ";", ""),
        nested("n + ", "1;", ""),
        nested("F(", "1", ")") + ";",
        "s[".repeat(60) + "0" + &"]".repeat(60) + "++;",
        "switch (n) { case 1: n++; case 2: ".repeat(60) + "n--;" + &"}".repeat(60),
        nested("? : ) ", "", "[ ] < "),
    ];
    for action in actions {
        let spec =
            format!("%{{\n#define F(x) x + x\nint n; char s[9];\n%}}\n%%\na {{ {action} }}\n");
        let folder = Folder::with(&[("scan.l", spec)]);
        folder.shell("timeout 100 lexgen import scan.l -o new.l && lexgen new.l").printed();
        assert!(!left(&folder).is_empty());
    }
}
