//! The unusual commas and brackets that logos accepts in its attributes.

use logos::{Lexer, Logos};

#[test]
fn no_comma_is_needed_after_parentheses() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip(" +") skip("-", ignore(case) priority = 9) error(u8, |_| 7) extras = u8)]
    enum Token {
        #[token("a", ignore(case) ignore(case,) priority = 3)]
        Letter,
        #[regex("b.*", ignore(case) allow_greedy = true, callback = |lex| lex.slice().len())]
        Rest(usize),
    }
    let items = Vec::from_iter(Token::lexer(" A-?B12"));
    assert_eq!(items, [Ok(Token::Letter), Err(7), Ok(Token::Rest(3))]);
}

#[test]
fn any_brackets_do_for_parentheses() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos[skip[" "] skip{"-"} error[u8]]]
    enum Token {
        #[token{"a", ignore[case]}]
        #[token("b", ignore{case} priority = 3)]
        Letter,
    }
    assert_eq!(
        Vec::from_iter(Token::lexer("A -B?")),
        [Ok(Token::Letter), Ok(Token::Letter), Err(0)]
    );
}

#[test]
fn a_macros_fragment_does_for_parentheses() {
    fn constant(value: u8) -> impl Fn(&mut Lexer<Token>) -> u8 {
        move |_| value
    }
    macro_rules! tokens {
        ($skip:expr, $error:ty, $flag:expr, $call:expr) => {
            #[derive(Logos, Debug, PartialEq)]
            #[logos(skip $skip error $error)]
            enum Token {
                #[token("a", $call, ignore $flag)]
                Number(u8),
            }
        };
    }
    tokens!(" ", u8, case, constant(1));
    let items = Vec::from_iter(Token::lexer("A a?"));
    assert_eq!(items, [Ok(Token::Number(1)), Ok(Token::Number(1)), Err(0)]);
}

#[test]
fn what_follows_a_bare_skip_without_a_comma_is_ignored() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip " " skip "-", error = u8)]
    enum Token {}
    assert_eq!(Vec::from_iter(Token::lexer(" - ")), [Err(0)]);
}

#[test]
#[rustfmt::skip]
fn stray_commas_and_semicolons_are_accepted() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(subpattern digit, "[0-9]", type Number, u8,)]
    #[logos()]
    enum Token<Number> {
        #[regex("(?&digit)", |_| Ok::<u8,::core::primitive::u8>(1).ok(),)]
        #[token("a", |_| { 2 };)]
        Value(Number),
    }
    assert_eq!(Vec::from_iter(Token::lexer("0a")), [Ok(Token::Value(1)), Ok(Token::Value(2))]);
}
