//! What a parser can ask of a lexer, a feeder and a reader, beside their items.

use std::io::Read;
use std::panic::catch_unwind;

mod borrowing {
    lexgen_macro::lexgen! {
        #[lexgen(stream, locations)]
        pub struct Lexer -> &'src str;
        r"\w+" | ":" => lex.text(),
        r"\s+" => (),
    }
}

mod owning {
    lexgen_macro::lexgen! {
        #[lexgen(stream, locations, extra = usize)]
        pub struct Lexer -> String;
        r"\w+" | ":" => { lex.extra += 1; lex.text().to_owned() }
        r"\s+" => (),
    }
}

#[test]
fn a_parser_can_take_raw_text_from_the_lexer() {
    let mut lexer = borrowing::Lexer::new("3:é\"tail");
    assert_eq!([lexer.next(), lexer.next()], [Some(Ok("3")), Some(Ok(":"))]);
    assert_eq!((lexer.rest(), lexer.source_text()), ("é\"tail", "3:é\"tail"));
    assert!(!lexer.bump(1), "that is inside a character");
    assert!(!lexer.bump(8), "that is past the end");
    assert!(lexer.bump(3));
    assert_eq!((lexer.text(), lexer.span(), lexer.source()), (":é\"", 1..5, 0));
    assert_eq!(lexer.next(), Some(Ok("tail")));
}

#[test]
fn a_checkpoint_of_another_text_is_refused() {
    let rewound = catch_unwind(|| {
        let old = borrowing::Lexer::new("old");
        borrowing::Lexer::new("new").rewind(&old.checkpoint());
    });
    assert!(rewound.is_err());
}

#[test]
fn a_feeder_peeks_at_and_locates_a_token_that_borrows() {
    let mut feeder = borrowing::LexerFeeder::new();
    feeder.feed("one\n  tw");
    assert_eq!(feeder.peek(), Some(Ok("one")));
    assert_eq!(feeder.next_token(), Some(Ok("one")));
    assert_eq!(feeder.peek(), None);
    feeder.feed("o: rest");
    let (item, location) = feeder.next_located().unwrap();
    assert_eq!((item, location.line, location.column), (Ok("two"), 2, 3));
    assert_eq!(feeder.into_inner(), b": rest");
}

#[test]
fn a_reader_peeks_without_running_an_action_twice() {
    let mut reader = owning::Lexer::from_reader(&b"one\ntwo"[..]);
    assert_eq!(reader.peek(), Some(&Ok("one".to_owned())));
    assert_eq!(reader.peek(), Some(&Ok("one".to_owned())));
    assert_eq!(reader.next(), Some(Ok("one".to_owned())));
    let (item, location) = reader.next_located().unwrap();
    assert_eq!((item, location.line, location.column), (Ok("two".to_owned()), 2, 1));
    assert_eq!(reader.peek(), None);
    assert_eq!(reader.into_extra(), 2);
}

#[test]
fn a_reader_gives_back_all_that_follows_the_last_item() {
    let mut input = b"head:".to_vec();
    input.extend((0..=u8::MAX).cycle().take(10_000));
    let mut reader = owning::Lexer::from_reader(&input[..]);
    assert_eq!(reader.nth(1), Some(Ok(":".to_owned())));
    let (mut unread, mut body) = reader.into_parts();
    unread.read_to_end(&mut body).unwrap();
    assert_eq!(body, input[5..]);
}

#[test]
fn scanners_can_be_held_across_an_await_in_a_spawned_task() {
    fn finish(task: impl Future<Output = usize> + Send + 'static) -> std::task::Poll<usize> {
        std::pin::pin!(task).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()))
    }

    let count = finish(async {
        let lexer = borrowing::Lexer::new("a b");
        let mut feeder = borrowing::LexerFeeder::new();
        let reader = owning::Lexer::from_reader(&b"c d e"[..]);
        feeder.feed(std::future::ready("f ").await);
        lexer.count() + feeder.tokens().count() + reader.count()
    });
    assert_eq!(count, std::task::Poll::Ready(6));
}

#[test]
fn a_public_lexer_may_have_a_private_token() {
    mod inner {
        struct Private;

        lexgen_macro::lexgen! {
            pub struct Lexer -> Private;
            "a" => Private,
        }

        pub fn count(text: &str) -> usize {
            Lexer::new(text).flatten().count()
        }
    }

    assert_eq!(inner::count("aba"), 2);
}
