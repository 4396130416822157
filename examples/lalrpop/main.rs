//! A lalrpop parser for a little JavaScript, which tells its lexer what a `/` is.
//!
//! After an operand a `/` divides, and anywhere else it starts a regex. The lexer can see that for
//! itself, except after `)`: compare `(a) / b / c` with `if (a) /b/.test(c)`.
//!
//!     cargo run --example lalrpop -- 'if (a) /b/g.test(c); (a) /b/g;'

use std::cell::RefCell;

lalrpop_util::lalrpop_mod!(javascript);

#[derive(Clone, Debug)]
pub enum Token<'src> {
    If,
    Name(&'src str),
    Regex(&'src str),
    Slash,
    Dot,
    Open,
    Close,
    Semicolon,
}

lexgen_macro::lexgen! {
    pub struct Lexer -> Token<'src>;

    let CLASS = "[" r"[^\]\\\n]|\\."* "]";
    let REGEX = "/" (r"[^/\[\\\n]|\\." | CLASS)+ "/" r"[a-z]*";

    REGEX => { lex.begin(Mode::AfterOperand); Token::Regex(lex.text()) }
    mode AfterOperand {
        "/" => { lex.begin(Mode::INITIAL); Token::Slash }
        eof => (),
    }
    mode * {
        "if" => { lex.begin(Mode::INITIAL); Token::If }
        r"[\w$]+" => { lex.begin(Mode::AfterOperand); Token::Name(lex.text()) }
        ")" => { lex.begin(Mode::AfterOperand); Token::Close }
        "(" => { lex.begin(Mode::INITIAL); Token::Open }
        ";" => { lex.begin(Mode::INITIAL); Token::Semicolon }
        "." => Token::Dot,
        r"\s+" => (),
    }
}

fn parse(source: &str) -> Result<Vec<String>, String> {
    // A parser that leaves the mode alone takes `Lexer::new(source).spanned()` and needs no cell.
    let lexer = RefCell::new(Lexer::new(source));
    let tokens = std::iter::from_fn(|| lexer.borrow_mut().next_spanned());
    javascript::ProgramParser::new().parse(&lexer, tokens).map_err(|error| format!("{error:?}"))
}

const SAMPLE: &str = "if (a) /b/g.test(c); (a) /b/g;";

fn main() -> Result<(), String> {
    println!("{}", parse(&std::env::args().nth(1).unwrap_or(SAMPLE.into()))?.join("\n"));
    Ok(())
}

#[test]
fn the_grammar_decides_what_a_slash_is() {
    let expected = ["(if a (call (member (regex /b/g) test) c))", "(divide (divide a b) g)"];
    assert_eq!(parse(SAMPLE).unwrap(), expected);
}
