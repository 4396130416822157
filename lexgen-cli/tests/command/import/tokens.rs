//! What a port returns: its tokens, their numbers and their values.

use super::{left, run_port, tokens};
use crate::Folder;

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
fn a_token_carries_only_what_its_action_sets() {
    let spec = "%%\n[0-9] { yylval.whole = *yytext - '0'; return NUM; }\n\
                n return NUM;\nb return BARE;\n\
                o { yylval.whole = 1; return OTHER; }\n\
                . { int code = (unsigned char) *yytext; return code; }\n";
    let grammar = "%union { int whole; unsigned bits; }\n%token <whole> NUM BARE\n\
                   %token <bits> OTHER\n%%\nstart: NUM;\n";
    let folder = Folder::with(&[("scan.l", spec), ("parse.y", grammar)]);
    let each = r#"for token in Lexer::new(b"7nbo+\x01").flatten() { print!("{token:?}={} ", token.code()) }"#;
    let expected = "NUM(Some(7))=258 NUM(None)=258 BARE=259 OTHER(1)=260 Char(43)=43 Code(1)=1 ";
    assert_eq!(run_port(&folder, "--grammar parse.y", each), expected);
    assert_eq!(
        left(&folder),
        ["5: `OTHER` carries `yylval.whole`, but the grammar reads `yylval.bits`"]
    );
}

#[test]
fn the_grammar_says_whether_a_made_token_is_given_a_value_or_a_location() {
    let spec = "%%\n[0-9] { int location = atoi(yytext); return yy::parser::make_NUM(location); }\n\
                x return yy::parser::make_CROSS(here);\n";
    let grammar = "%define api.value.type variant\n%token <int> NUM\n%token CROSS\n%%\ns: NUM;\n";
    let folder = Folder::with(&[("scan.l", spec), ("parse.y", grammar)]);
    for arguments in ["--grammar parse.y", ""] {
        assert_eq!(tokens(&folder, arguments, "7x"), "NUM(7) CROSS ");
        assert_eq!(left(&folder), [""; 0]);
    }
}

#[test]
fn only_bison_s_own_type_of_location_starts_at_one() {
    let folder = Folder::with(&[("scan.l", "%%\na { yylloc.last_column += yyleng; return A; }\n")]);
    let own_type = "%code requires { typedef struct { int last_column; } Place; }\n\
                    %define api.location.type {Place}\n";
    let in_prologue = "%{\ntypedef struct {\n  int last_column;\n} YYLTYPE;\n%}\n";
    let [ones, zeros] = ["last_column: 1,", "Default)]\npub struct Extra"];
    for (settings, start) in [("%locations\n", ones), (own_type, zeros), (in_prologue, zeros)] {
        folder.write("parse.y", format!("{settings}%token A\n%%\ns: A;\n"));
        let port = folder.lexgen(&["import", "scan.l", "--grammar", "parse.y"]).printed();
        assert!(port.contains(start), "{port}");
    }
}
