//! Where logos is at fault, with what each derive does. The manual lists these.

/// The same enum for both derives, and a function of it that has to give two different values.
macro_rules! differ {
    ($(#[$option:meta])* enum $variants:tt $probe:expr, ours: $ours:expr, real: $real:expr) => {
        differ!(@with logos, $(#[$option])* enum $variants $probe, $ours);
        differ!(@with real_logos, $(#[$option])* enum $variants $probe, $real);
    };
    (@with $logos:ident, $(#[$option:meta])* enum $variants:tt $probe:expr, $expected:expr) => {{
        use $logos::{Lexer, Logos};
        #[derive(Logos, Debug, PartialEq)]
        #[logos(crate = $logos)]
        $(#[$option])*
        enum Token $variants
        assert_eq!($probe, $expected);
    }};
}

#[test]
fn a_skip_can_ignore_case() {
    differ! {
        #[logos(skip("rem", ignore(case)))]
        enum {}
        Lexer::<Token>::new("REM").count(), ours: 0, real: 3
    }
}

#[test]
fn a_closure_goes_on_after_its_first_parentheses() {
    differ! {
        enum { #[token("a", |lex| (lex.slice().len() + 1) * 10)] Number(usize) }
        Lexer::new("a").next(), ours: Some(Ok(Token::Number(20))), real: Some(Ok(Token::Number(2)))
    }
}

#[test]
fn the_end_of_partial_input_is_not_the_end_of_the_input() {
    differ! {
        enum { #[regex("a$")] Last }
        Lexer::new_partial("a").next(), ours: None::<Result<Token, ()>>, real: Some(Ok(Token::Last))
    }
}

#[test]
fn partial_input_holds_back_no_token_that_is_settled() {
    differ! {
        enum { #[regex(r"a;|b(?-u:\b)")] Either }
        Lexer::new_partial("a;").next(), ours: Some(Ok(Token::Either)), real: None::<Result<Token, ()>>
    }
}

#[test]
fn a_bump_that_panics_leaves_the_lexer_whole() {
    #[derive(logos::Logos)]
    enum Token {}
    for length in [1, 3, usize::MAX] {
        let mut lexer = logos::Lexer::<Token>::new("aé");
        lexer.next();
        assert!(
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| lexer.bump(length))).is_err()
        );
        assert_eq!((lexer.slice(), lexer.remainder()), ("a", "é"));
    }
}

/// With a read to the end for each token, this would take hours.
#[test]
fn scanning_stays_linear() {
    #[derive(logos::Logos)]
    enum Token {
        #[token("a")]
        One,
        #[regex("(aaa)+b")]
        Run,
    }
    let text = "a".repeat(400_000);
    assert_eq!(logos::Lexer::<Token>::new(&text).count(), text.len());
    assert_eq!(logos::Lexer::<Token>::new_partial(&(text.clone() + "?")).count(), text.len() + 1);
}

#[test]
fn more_ways_to_write_an_attribute_are_taken() {
    #[derive(logos::Logos, Debug, PartialEq)]
    #[logos(skip(" "), extras = std::collections::BTreeMap<u8, u8>)]
    enum Token {
        #[token("a", ignore(case), priority = 3, callback = |lex: &mut logos::Lexer<Token>| lex.extras.len())]
        Typed(usize),
        #[token("b", |_| -> Option<&'static str> { Some("b") })]
        Fixed(&'static str),
    }
    let text = String::from("A b");
    assert_eq!(
        Vec::from_iter(logos::Lexer::new(text.as_str())),
        [Ok(Token::Typed(0)), Ok(Token::Fixed("b"))]
    );
}

#[test]
fn a_closure_can_be_a_macros_fragment() {
    macro_rules! token_with {
        ($callback:expr) => {
            #[derive(logos::Logos, Debug, PartialEq)]
            enum Token {
                #[regex("a+", $callback, priority = 3)]
                Length(usize),
            }
        };
    }
    token_with!(|lex| lex.slice().len());
    assert_eq!(logos::Lexer::new("aa").next(), Some(Ok(Token::Length(2))));
}

#[no_implicit_prelude]
mod without_prelude {
    #[derive(::logos::Logos)]
    pub enum Token {
        #[regex("a+b?", |lex| lex.bump(1))]
        Letters,
    }
}

#[test]
fn the_prelude_is_not_needed() {
    assert_eq!(logos::Lexer::<without_prelude::Token>::new("aa?ab?").count(), 2);
}

#[test]
fn a_subpattern_in_a_class_adds_no_letter_u() {
    differ! {
        #[logos(subpattern stop = r"\s;")]
        enum { #[regex("[^(?&stop)]+")] Name }
        Lexer::<Token>::new("sum").count(), ours: 1, real: 3
    }
}

#[test]
fn a_subpattern_in_a_class_adds_its_members() {
    #[derive(logos::Logos, Debug, PartialEq)]
    #[logos(subpattern low = "a-c", subpattern digit = "[0-9]", subpattern word = br"\w")]
    #[logos(subpattern list = "(?&low)(?&digit)_", subpattern choice = "(?&digit)|é")]
    enum Token<'a> {
        #[regex("<[(?&list)]+", ignore(case))]
        #[regex("=[(?&choice)-]+")]
        #[regex(">[(?&word)--(?&digit)]+")]
        Text(&'a str),
    }
    let first = |source| logos::Lexer::<Token>::new(source).next().unwrap();
    assert_eq!(first("<aB9_-"), Ok(Token::Text("<aB9_")));
    assert_eq!(first("=1é-|u"), Ok(Token::Text("=1é-|")));
    assert_eq!(first(">u_é?"), Ok(Token::Text(">u_é")));
    assert_eq!(["<u", "=(", ">1"].map(first), [Err(()), Err(()), Err(())]);
}

#[test]
fn a_class_without_a_subpattern_for_newline_needs_no_allow_greedy() {
    differ! {
        #[logos(subpattern newline = r"\n")]
        enum { #[regex("[^(?&newline)]+")] Line }
        Lexer::<Token>::new("sum").count(), ours: 1, real: 3
    }
}
