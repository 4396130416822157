//! `lexgen import`

mod flex;
mod random;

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

#[test]
fn common_actions_are_translated_and_the_rest_are_listed() {
    let spec = r#"%{
#include "parser.h"
%}
%option stack noyywrap
%x STR
%%
    /* a keyword */
if$         return IF;
[-+]        { return yytext[0]; }
"("         return '(';
\"          { yy_push_state(STR); yymore(); }
<STR>\"     { yy_pop_state(); return(STRING); }
<STR>.      yymore();
ab          { yyless(1); ECHO; BEGIN INITIAL; }
[0-9]+      { yylval = atoi(yytext); /* note */ return NUMBER; }
[ \nb]
"#;
    let folder = Folder::with(&[("old.l", spec)]);
    folder.lexgen(&["import", "old.l", "-o", "new.l"]).says(0, &["15"]);
    let imported = folder.read("new.l");
    for text in ["%option bytes", "/* a keyword */", "if/\\n", "atoi(yytext)", "todo!("] {
        assert!(imported.contains(text), "{imported}");
    }
    let main = r#"mod lexer; fn main() { lexer::Lexer::new(b"if\n+(\"x\" ab").flatten().for_each(|t| print!("{t:?} ")) }"#;
    folder.write("main.rs", main);
    let printed = folder
        .shell("lexgen new.l -o lexer.rs && rustc --edition 2024 main.rs && ./main")
        .printed();
    assert_eq!(printed, "IF Char(43) Char(40) STRING a");
}
