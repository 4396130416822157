//! Each form of `token`, `regex` and `logos(..)`.

use logos::Logos;

fn items<'s, T: Logos<'s, Extras: Default>>(source: &'s T::Source) -> Vec<Result<T, T::Error>> {
    T::lexer(source).collect()
}

#[test]
fn the_longest_match_wins_and_then_the_highest_priority() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip " ")]
    enum Token {
        #[regex("[a-zé]+")]
        Word,
        #[token("for")]
        #[token("loop")]
        Loop,
        #[regex("f[a-z]r", priority = 5)]
        Like,
        // A token counts bytes, and a regex characters.
        #[token("éé")]
        Bytes,
        #[regex("é[é]", priority = 7)]
        Characters,
    }
    use Token::*;
    assert_eq!(items("for fur fore loop éé"), [Loop, Like, Word, Loop, Bytes].map(Ok));
}

#[test]
fn subpatterns_nest_and_take_the_flags_around_them() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(subpattern digit = "[0-9a-f]", subpattern pair = "(?&digit){2}|zz")]
    enum Token {
        #[regex("#(?&pair)")]
        Lower,
        #[regex("=(?&pair)", ignore(case))]
        Any,
        #[token("(?&pair)")]
        Literal,
    }
    use Token::*;
    assert_eq!(
        items("#0f#zz=Fa(?&pair)#F"),
        [Ok(Lower), Ok(Lower), Ok(Any), Ok(Literal), Err(()), Err(())]
    );
}

#[test]
fn caseless_text_folds_all_of_unicode_and_caseless_bytes_only_ascii() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {
        #[token("ké.", ignore(case))]
        Text,
        #[token(b"sk", ignore(case))]
        Bytes,
    }
    assert_eq!(
        items("\u{212a}É.Sks\u{212a}"),
        [Ok(Token::Text), Ok(Token::Bytes), Err(()), Err(())]
    );
}

#[test]
fn a_source_of_bytes_takes_both_kinds_of_literal() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(utf8 = false, skip b"\0")]
    enum Token<'a> {
        #[token(b"\xCA\xFE")]
        Magic,
        #[regex(b"\xFF.")]
        Escaped(&'a [u8]),
        #[regex("'.")]
        Character(&'a [u8]),
    }
    use Token::*;
    let expected = [Ok(Magic), Ok(Escaped(b"\xFF\xC3")), Ok(Character("'é".as_bytes())), Err(())];
    assert_eq!(items(b"\xCA\xFE\0\xFF\xC3'\xC3\xA9\x80".as_slice()), expected);
}

#[test]
fn assertions_look_past_a_match_and_within_it() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(skip r"\s")]
    enum Token {
        #[regex(r"[0-9]+(?-u:\b)")]
        Number,
        #[regex(r"-(?-u:\b)", priority = 3)]
        Sign,
        #[token("-")]
        Minus,
        #[regex(r"x(?m:$)", priority = 3)]
        LastInLine,
        #[regex(r"x$", priority = 4)]
        Last,
        #[regex(r"<([a-z ](?-u:\b))+>")]
        Spaced,
        #[regex("[a-z]")]
        Letter,
    }
    use Token::*;
    let tokens = [Sign, Number, Minus, Letter, LastInLine, Spaced, Last].map(Ok);
    assert_eq!(items("-1 - xx\n<a b> x"), tokens);
    assert_eq!(items("12a-"), [Err(()), Ok(Letter), Ok(Minus)]);
}

#[test]
fn a_lazy_repetition_takes_the_longest_match_too() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token<'a> {
        #[regex("<.*?>")]
        Tag(&'a str),
    }
    assert_eq!(items("<a><b>"), [Ok(Token::Tag("<a><b>"))]);
}

#[test]
fn type_parameters_get_their_types_and_the_lifetime_of_the_source() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(type Number = u8, type Text = &str, extras = Vec<&'s str>)]
    enum Token<Text, Number> {
        #[regex("[a-z]", |lex| { lex.extras.push(lex.slice()); lex.slice() })]
        Letter(Text),
        #[regex("[0-9]", |lex| lex.slice().parse().ok())]
        Digit(Number),
    }
    let text = String::from("a1");
    let mut lexer = Token::lexer(&text);
    assert_eq!(Vec::from_iter(&mut lexer), [Ok(Token::Letter("a")), Ok(Token::Digit(1))]);
    assert_eq!(lexer.extras, ["a"]);
}

#[test]
fn the_source_can_have_a_chosen_lifetime_or_one_of_its_own() {
    #[derive(Logos, Debug, PartialEq)]
    #[logos(lifetime = 'text, extras = &'names [&'names str])]
    enum Chosen<'names, 'text> {
        #[regex("[a-z]")]
        Letter(&'text str),
        #[regex("[0-9]", |lex| lex.extras[0])]
        Named(&'names str),
    }
    let lexer = Chosen::lexer_with_extras("a0", &["zero"]);
    assert_eq!(Vec::from_iter(lexer), [Ok(Chosen::Letter("a")), Ok(Chosen::Named("zero"))]);

    #[derive(Logos, Debug, PartialEq)]
    #[logos(lifetime = none)]
    enum Unrelated<'s> {
        #[token("a", |_| "fixed")]
        Fixed(&'s str),
    }
    let outliving: Vec<Result<Unrelated<'static>, ()>> = items(String::from("a").as_str());
    assert_eq!(outliving, [Ok(Unrelated::Fixed("fixed"))]);
}

#[test]
fn an_enum_can_have_no_patterns_at_all() {
    #[derive(Logos, Debug, PartialEq)]
    enum Token {}
    assert_eq!(items::<Token>("aé"), [Err(()), Err(())]);
}

#[test]
fn attributes_can_come_from_a_macro() {
    macro_rules! tokens {
        ($skip:literal $($name:ident $pattern:expr, $priority:literal, $callback:expr;)*) => {
            #[derive(Logos, Debug, PartialEq)]
            #[logos(skip $skip)]
            enum Token { $(#[regex($pattern, $callback, priority = $priority)] $name(usize),)* }
        };
    }
    fn length(lex: &mut logos::Lexer<Token>) -> usize {
        lex.slice().len()
    }
    tokens!(" " Letters "[a-z]+", 1, length; First "a", 2, length;);
    assert_eq!(items("a abc"), [Ok(Token::First(1)), Ok(Token::Letters(3))]);
}

/// It has the usual names for something else.
#[allow(dead_code, non_camel_case_types, unused_imports)]
mod hostile {
    use self::Token::*;

    mod renamed {
        pub(super) use super::super::facade;
    }
    struct u8;
    struct u32;
    struct usize;
    struct str;
    mod engine {}

    fn rule(_: &mut renamed::facade::Lexer<Token>) -> bool {
        true
    }

    #[derive(renamed::facade::Logos, Debug, PartialEq)]
    #[logos(crate = renamed::facade, export_dir = "unused")]
    pub enum Token {
        #[token("a")]
        None,
        #[regex("b+")]
        Some,
        #[token("c", rule)]
        Error,
        #[token("d")]
        Match,
        Ok,
        Option,
        Result,
        Source,
        Tables,
    }
}
use ::logos as facade;

#[test]
fn the_users_names_do_not_get_in_the_way() {
    use hostile::Token;
    assert_eq!(items("abbcd"), [Token::None, Token::Some, Token::Error, Token::Match].map(Ok));
}
