//! Every kind of value that a callback can give.

use logos::{Filter, FilterResult, Lexer, Logos, Skip};

#[derive(Clone, Debug, Default, PartialEq)]
enum Failure {
    #[default]
    Default,
    Unmatched(usize),
    Converted(u8),
}

impl From<u8> for Failure {
    fn from(code: u8) -> Failure {
        Failure::Converted(code)
    }
}

/// A match is a letter, and a digit that chooses the callback's value.
fn choose<'s, T: Logos<'s, Source = str>, V, const N: usize>(
    lex: &Lexer<'s, T>,
    values: [V; N],
) -> V {
    values.into_iter().nth(lex.slice()[1..].parse().unwrap()).unwrap()
}

#[derive(Logos, Debug, PartialEq)]
#[logos(error(Failure, callback = |lex| Failure::Unmatched(lex.span().start)))]
#[logos(skip(r"w\d", |_| ()))]
#[logos(skip(r"x\d", callback = logos::skip))]
#[logos(skip(r"y\d", |lex| choose(lex, [Ok(()), Err(1)])))]
#[logos(skip(r"z\d", |lex| choose(lex, [Ok(Skip), Err(2)])))]
enum Token {
    #[regex(r"a\d", |_| 7)]
    #[regex(r"b\d", |lex| choose(lex, [Some(7), None]))]
    #[regex(r"c\d", |lex| choose(lex, [Ok(7), Err(3)]))]
    #[regex(r"d\d", |lex| choose(lex, [Filter::Emit(7), Filter::Skip]))]
    #[regex(r"e\d", |lex| choose(lex, [FilterResult::Emit(7), FilterResult::Skip, FilterResult::Error(4)]))]
    Field(u32),

    #[regex(r"f\d", |_| {})]
    #[regex(r"g\d", |lex| choose(lex, [true, false]))]
    #[regex(r"h\d", |lex| choose(lex, [Some(()), None]))]
    #[regex(r"i\d", |lex| choose(lex, [Ok(()), Err(5)]))]
    #[regex(r"j\d", |_| Skip)]
    #[regex(r"k\d", |lex| choose(lex, [Ok(Skip), Err(6)]))]
    #[regex(r"l\d", |_| Token::Field(8))]
    #[regex(r"m\d", |lex| choose(lex, [Ok(Token::Field(8)), Err(7)]))]
    #[regex(r"n\d", |lex| choose(lex, [Filter::Emit(Token::Field(8)), Filter::Skip]))]
    #[regex(r"o\d", |lex| choose(lex, [FilterResult::Emit(Token::Field(8)), FilterResult::Skip, FilterResult::Error(8)]))]
    Unit,

    #[regex(r"p\d", |_| None)]
    Optional(u32),

    #[token(" ", logos::skip)]
    Blank,
}

fn items(source: &str) -> Vec<Result<Token, Failure>> {
    Token::lexer(source).collect()
}

#[test]
fn a_field_comes_bare_or_wrapped() {
    assert_eq!(items("a0 b0 c0 d0 d1 e0 e1"), [7; 5].map(Token::Field).map(Ok));
    let failures = [Failure::Unmatched(0), 3.into(), 4.into(), Failure::Unmatched(9)];
    assert_eq!(items("b1 c1 e2 p0"), failures.map(Err));
}

#[test]
fn a_variant_without_a_field_is_kept_refused_or_skipped() {
    assert_eq!(items("f0 g0 h0 i0 j0 k0"), [(); 4].map(|()| Ok(Token::Unit)));
    let failures = [Failure::Unmatched(0), Failure::Unmatched(3), 5.into(), 6.into()];
    assert_eq!(items("g1 h1 i1 k1"), failures.map(Err));
}

#[test]
fn a_whole_token_replaces_the_variant() {
    assert_eq!(items("l0 m0 n0 n1 o0 o1"), [8; 4].map(Token::Field).map(Ok));
    assert_eq!(items("m1 o2"), [Err(7.into()), Err(8.into())]);
}

#[test]
fn a_skip_can_fail() {
    assert_eq!(items("w0x0y0z0y1z1?"), [Err(1.into()), Err(2.into()), Err(Failure::Unmatched(12))]);
}

#[test]
fn without_a_callback_an_error_is_its_types_default() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(error = Failure)]
    enum Plain {
        #[token("a", |_| false)]
        Refused,
    }
    assert_eq!(Vec::from_iter(Plain::lexer("ab")), [Err(Failure::Default), Err(Failure::Default)]);
}

#[test]
fn a_callback_can_scan_on_with_another_enum() {
    #[derive(Logos, Clone)]
    enum Comment {
        #[token("(")]
        Open,
        #[token(")")]
        Close,
    }

    fn rest_of_comment(outer: &mut Lexer<Outer>) -> Skip {
        let mut inner = outer.clone().morph::<Comment>();
        let mut depth = 1;
        while depth > 0 {
            match inner.next() {
                Some(Ok(Comment::Open)) => depth += 1,
                Some(Ok(Comment::Close)) | None => depth -= 1,
                Some(Err(())) => {}
            }
        }
        *outer = inner.morph();
        Skip
    }

    #[derive(Logos, Clone, Debug, PartialEq)]
    enum Outer {
        #[token("(", rest_of_comment)]
        #[token("a")]
        Letter,
    }
    let spans = Vec::from_iter(Outer::lexer("a(a(a)a)a(").spanned());
    assert_eq!(spans, [(Ok(Outer::Letter), 0..1), (Ok(Outer::Letter), 8..9)]);
}

/// It imports nothing.
mod implicit_names {
    #[derive(logos::Logos)]
    enum Inner {}

    #[derive(logos::Logos, Debug, PartialEq)]
    pub enum Token {
        #[regex("a+", |_| lex.slice().len())]
        #[regex("b+", |outer| Inner::lexer(outer.slice()).count())]
        #[regex("c+", |outer| <Inner as Logos>::lexer(outer.slice()).count())]
        Length(usize),
    }
}

#[test]
fn a_callback_can_use_lex_and_the_trait_without_declaring_them() {
    let lengths = [1, 2, 3].map(implicit_names::Token::Length);
    assert_eq!(Vec::from_iter(Lexer::new("abbccc")), lengths.map(Ok));
}
