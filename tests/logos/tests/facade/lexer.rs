//! The methods of `Lexer` and of `Source`.

use logos::{Lexer, Logos, Source};

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip " +", extras = u8)]
enum Token {
    #[regex("[a-z]+")]
    Word,
    #[token("+")]
    Plus,
    #[regex("'[a-z é]*'")]
    Quoted,
}

#[derive(Logos, Debug, PartialEq)]
#[logos(extras = u32)]
enum Other {
    #[regex("(?s).")]
    Any,
}

#[test]
fn an_error_covers_what_the_failed_attempt_read() {
    let spans = |source| Vec::from_iter(Token::lexer(source).spanned().map(|(_, span)| span));
    assert_eq!(spans("'a b+?"), [0..4, 4..5, 5..6]);
    // `è` starts with the same byte as `é`, and `ж` does not.
    assert_eq!(spans("'aè'aж"), [0..4, 4..6, 6..8]);
}

#[test]
fn the_span_the_slice_and_the_remainder_follow_a_bump() {
    let mut lexer = Token::lexer("ab é+ ");
    assert_eq!((lexer.span(), lexer.slice()), (0..0, ""));
    lexer.next();
    lexer.bump(3);
    assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (0..5, "ab é", "+ "));
    assert_eq!((lexer.next(), lexer.next()), (Some(Ok(Token::Plus)), None));
    assert_eq!((lexer.span(), lexer.source()), (7..7, "ab é+ "));
    assert_eq!(format!("{lexer:?}"), r#"Lexer { source: "ab é+ ", extras: 0, .. }"#);
}

#[test]
#[should_panic = "Invalid Lexer bump"]
fn a_bump_cannot_end_inside_a_character() {
    Token::lexer("é").bump(1);
}

#[test]
fn a_morph_keeps_the_span_and_deals_with_the_extras() {
    let mut lexer = Token::lexer_with_extras("ab+", 7);
    lexer.next();
    let morphed: [Lexer<Other>; 4] = [
        lexer.clone().morph(),
        lexer.clone().morph_with_extras(9),
        lexer.clone().morph_default_extras(),
        lexer.morph_map_extras(|extras| u32::from(extras) * 2),
    ];
    let seen = morphed.map(|mut lexer| (lexer.extras, lexer.slice(), lexer.next()));
    assert_eq!(seen, [7, 9, 0, 14].map(|extras| (extras, "ab", Some(Ok(Other::Any)))));
}

#[test]
fn a_partial_lexer_ends_where_more_input_could_matter() {
    let remainder = |source| {
        let mut lexer = Lexer::<Token>::partial_with_extras(source, 0);
        (lexer.by_ref().count(), lexer.remainder())
    };
    assert_eq!(
        ["a+", "a+b", "a+ ", "a 'b", "a?"].map(remainder),
        [(2, ""), (2, "b"), (2, " "), (1, "'b"), (2, "")]
    );
}

#[test]
fn a_spanned_iterator_is_a_lexer_too() {
    let mut spanned = Token::lexer("a+b").spanned();
    spanned.next();
    let copy = spanned.clone();
    spanned.bump(1);
    assert_eq!(spanned.slice(), "a+");
    assert_eq!((spanned.count(), copy.count()), (1, 2));
}

#[test]
fn the_trait_can_be_implemented_by_hand() {
    #[derive(Debug, PartialEq)]
    struct Line;

    impl<'s> Logos<'s> for Line {
        type Extras = ();
        type Source = String;
        type Error = ();

        fn lex(lexer: &mut Lexer<'s, Line>) -> Option<Result<Line, ()>> {
            lexer.bump(lexer.remainder().find('\n')? + 1);
            Some(Ok(Line))
        }
    }
    let text = String::from("a\nbc\n");
    assert_eq!(Vec::from_iter(Line::lexer(&text).spanned()), [(Ok(Line), 0..2), (Ok(Line), 2..5)]);
}

#[test]
fn a_lexer_can_be_shared_and_can_outlast_its_source() {
    fn is_shareable(_: &(impl Send + Sync + Unpin + std::panic::UnwindSafe)) {}
    let text = String::from("a");
    let mut lexer = Token::lexer(&text);
    is_shareable(&lexer);
    assert_eq!(lexer.next(), Some(Ok(Token::Word)));
    drop(text);
}

#[test]
fn a_source_is_read_and_cut_within_its_bounds() {
    let text = Box::<str>::from("aéb");
    assert_eq!(
        (text.read(0), text.read(1), text.read::<&[u8; 2]>(3)),
        (Some(b'a'), Some(b"\xC3\xA9"), None)
    );
    assert_eq!(text.read::<u8>(usize::MAX), None);
    assert_eq!((text.slice(1..3), text.slice(1..2)), (Some("é"), None));
    assert_eq!([2, 3].map(|at| text.find_boundary(at)), [3, 3]);
    assert_eq!([2, 4, 5].map(|at| text.is_boundary(at)), [false, true, false]);
    assert_eq!([2, 4, 5].map(|at| text.as_bytes().is_boundary(at)), [true, true, false]);
}
