//! Reads settings such as `ports = [80, 443]` with a winnow parser over tokens.
//!
//!     cargo run --example winnow -- 'name = "demo" ports = [80, [443]]'

use winnow::combinator::{alt, delimited, repeat, separated, separated_pair};
use winnow::error::ContextError;
use winnow::prelude::*;
use winnow::stream::TokenSlice;
use winnow::token::{any, one_of};

#[derive(Clone, Debug, PartialEq)]
enum Token<'src> {
    Name(&'src str),
    Text(&'src str),
    Number(i64),
    Mark(&'src str),
}

lexgen_macro::lexgen! {
    struct Lexer -> Token<'src>;

    r"[a-z_]+" => Token::Name(lex.text()),
    '"' until('"') => Token::Text(lex.text().trim_matches('"')),
    r"-?[0-9]+" => Token::Number(lex.text().parse()?),
    "=" | "[" | "]" | "," => Token::Mark(lex.text()),
    r"\s+|#.*" => (),
}

#[derive(Debug, PartialEq)]
enum Value<'src> {
    Text(&'src str),
    Number(i64),
    List(Vec<Value<'src>>),
}

type Input<'t, 'src> = TokenSlice<'t, Token<'src>>;

fn mark<'t, 'src: 't>(text: &'static str) -> impl Parser<Input<'t, 'src>, (), ContextError> {
    one_of(move |token: &Token| *token == Token::Mark(text)).void()
}

fn value<'src>(input: &mut Input<'_, 'src>) -> winnow::Result<Value<'src>> {
    let single = any.verify_map(|token: &Token<'src>| match *token {
        Token::Text(text) => Some(Value::Text(text)),
        Token::Number(number) => Some(Value::Number(number)),
        _ => None,
    });
    let list = delimited(mark("["), separated(0.., value, mark(",")), mark("]"));
    alt((single, list.map(Value::List))).parse_next(input)
}

fn settings<'src>(source: &'src str) -> Result<Vec<(&'src str, Value<'src>)>, String> {
    let tokens: Vec<_> = Lexer::new(source).collect::<Result<_, _>>().map_err(|e| e.to_string())?;
    let name = any.verify_map(|token: &Token<'src>| match *token {
        Token::Name(name) => Some(name),
        _ => None,
    });
    let outcome =
        repeat(0.., separated_pair(name, mark("="), value)).parse(TokenSlice::new(&tokens));
    outcome.map_err(|error| format!("the setting at token {} is not complete", error.offset() + 1))
}

const SAMPLE: &str = "name = \"demo\"  # a note\nports = [80, [443]]";

fn main() -> Result<(), String> {
    println!("{:?}", settings(&std::env::args().nth(1).unwrap_or(SAMPLE.into()))?);
    Ok(())
}

#[test]
fn reads_nested_lists() {
    use Value::*;
    let ports = List(vec![Number(80), List(vec![Number(443)])]);
    assert_eq!(settings(SAMPLE).unwrap(), [("name", Text("demo")), ("ports", ports)]);
    assert_eq!(settings("a = ?").unwrap_err(), "no rule matches the input at 4..5");
}
