//! A calculator whose chumsky parser recovers from errors, and shows them through ariadne.
//!
//!     cargo run --example chumsky -- '2 * (3 ? 4) + (5 +)'

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use chumsky::input::{Stream, ValueInput};
use chumsky::prelude::*;

#[derive(Clone, Debug, PartialEq)]
enum Token {
    Number(f64),
    Plus,
    Times,
    Open,
    Close,
    /// What the lexer could not read. The parser meets it like any token that does not fit.
    Error,
}

lexgen_macro::lexgen! {
    struct Lexer -> Token;

    r"[0-9]+(\.[0-9]+)?" => Token::Number(lex.text().parse()?),
    "+" => Token::Plus,
    "*" => Token::Times,
    "(" => Token::Open,
    ")" => Token::Close,
    r"\s+" => (),
}

type Span = std::ops::Range<usize>;

fn sum<'a, I: ValueInput<'a, Token = Token, Span = Span>>()
-> impl Parser<'a, I, f64, extra::Err<Rich<'a, Token, Span>>> {
    recursive(|sum| {
        let skip_group = nested_delimiters(Token::Open, Token::Close, [], |_| f64::NAN);
        let group = sum.delimited_by(just(Token::Open), just(Token::Close));
        let factor =
            select!(Token::Number(value) => value).or(group.recover_with(via_parser(skip_group)));
        let term =
            factor.clone().foldl(just(Token::Times).ignore_then(factor).repeated(), |a, b| a * b);
        term.clone().foldl(just(Token::Plus).ignore_then(term).repeated(), |a, b| a + b)
    })
}

fn evaluate(source: &str) -> Result<f64, String> {
    let tokens = Stream::from_iter(Lexer::new(source).recover_with(|_| Token::Error));
    let outcome = sum().parse(tokens.map(source.len()..source.len(), |pair| pair)).into_result();
    outcome.map_err(|errors| errors.iter().map(|error| drawn(error, source)).collect())
}

fn drawn(error: &Rich<Token, Span>, source: &str) -> String {
    let message = match error.found() {
        Some(Token::Error) => "this is no part of a sum",
        Some(_) => "this does not fit here",
        None => "the input ends too soon",
    };
    let mut out = Vec::new();
    Report::build(ReportKind::Error, error.span().clone())
        .with_config(Config::new().with_index_type(IndexType::Byte).with_color(false))
        .with_message("the sum cannot be read")
        .with_label(Label::new(error.span().clone()).with_message(message))
        .finish()
        .write(Source::from(source), &mut out)
        .expect("writing to memory succeeds");
    String::from_utf8_lossy(&out).into_owned()
}

const SAMPLE: &str = "2 * (3 ? 4) + (5 +)";

fn main() {
    match evaluate(&std::env::args().nth(1).unwrap_or(SAMPLE.into())) {
        Ok(value) => println!("{value}"),
        Err(errors) => eprint!("{errors}"),
    }
}

#[test]
fn reports_the_lexers_error_and_the_parsers() {
    assert_eq!(evaluate("2 * (3 + 4.5)"), Ok(15.0));
    let errors = evaluate(SAMPLE).unwrap_err();
    for part in [":1:8", "this is no part of a sum", ":1:19", "this does not fit here"] {
        assert!(errors.contains(part), "{errors}");
    }
}
