//! Reported errors, `opened_at`, the option `unmatched`, and `failure`.

use std::ops::Range;

use lexgen_macro::lexgen;
use lexgen_tests::compile::{Scratch, generate, printed, try_generate};
use lexgen_tests::random::Dice;

use crate::listing;

#[test]
fn reports_and_emitted_tokens_come_in_order_before_the_value() {
    #[derive(Clone, Debug, PartialEq)]
    struct Mistake(u8);
    impl From<u8> for Mistake {
        fn from(number: u8) -> Mistake {
            Mistake(number)
        }
    }
    lexgen! {
        #[lexgen(error = Mistake, stream)]
        struct L -> u8;
        "ab" => { lex.report(1); lex.emit(2); lex.report_at(lex.span().start + 1..2, Mistake(3)); Err(4) }
        "c" => lex.report(5),
    }
    let error = |number, span| Err(LError::new(LErrorKind::Action(Mistake(number)), span));
    let expected = [error(1, 0..2), Ok(2), error(3, 1..2), error(4, 0..2), error(5, 2..3)];
    assert_eq!(Vec::from_iter(L::new("abc")), expected);
    assert_eq!(Vec::from_iter(L::from_reader(&b"abc"[..])), expected);

    let mut lexer = L::new("abc");
    lexer.next();
    let on_another_thread =
        std::thread::scope(|scope| scope.spawn(|| Vec::from_iter(lexer.clone())).join());
    assert_eq!(on_another_thread.unwrap(), expected[1..]);
}

#[test]
fn a_token_that_borrows_cannot_wait_behind_an_error_on_a_stream() {
    let spec = "%option stream token=\"&str\"\n%%\na { lex.report(1); lex.text() }\n";
    assert!(try_generate(spec).unwrap_err().contains("has to own its data"));

    let scratch = Scratch::default();
    let call = "#[lexgen(stream)] struct L -> &'src str; 'a' => { lex.report(1); lex.text() } 'b' => lex.take(1),";
    scratch.write("lib.rs", format!("lexgen_macro::lexgen! {{ {call} }}"));
    let said = scratch.messages("rustc", &["lib.rs", "--crate-type=lib", "--emit=metadata"]);
    assert!(
        said.contains("has to own its data") && said.contains("add a rule `taken => ..`"),
        "{said}"
    );
}

/// A program from before these names existed has to mean what it did.
#[test]
fn the_users_own_methods_and_types_come_first() {
    lexgen! {
        #[lexgen(stream, extra = u8)]
        struct L -> &'src str;
        "a" => { lex.report(); lex.take("x"); lex.extra += lex.opened_at(); lex.text() }
    }
    struct LFailure(u8);
    trait Taking {
        fn take(&mut self, _: &str) {}
    }
    impl Taking for LContext<'_> {}
    impl LContext<'_> {
        fn report(&mut self) {
            self.extra += 1;
        }
        fn opened_at(&self) -> u8 {
            10
        }
    }
    impl L<'_> {
        fn rescan(&self) -> LFailure {
            LFailure(*self.extra())
        }
    }
    let mut lexer = L::new("a?");
    assert_eq!((lexer.next(), lexer.rescan().0), (Some(Ok("a")), 11));
    let is_unmatched = match lexer.next().unwrap().unwrap_err().kind {
        LErrorKind::Unmatched => true,
        LErrorKind::Action(_) | LErrorKind::Misuse(_) | LErrorKind::Stalled => false,
        LErrorKind::InvalidUtf8 | LErrorKind::TooLong | LErrorKind::Io { .. } => false,
    };
    assert!(is_unmatched);
}

macro_rules! with_unmatched {
    ($name:ident, $how:literal) => {
        lexgen! {
            #[lexgen(stream, incremental, unmatched = $how)]
            struct $name -> u8;
            "a"+ "b" => 1,
            "<" r"[aé ]*" ">" => 2,
            "if" | r"[-+*/=(),;]" | r"[c-z]+" => 3,
            " " => (),
        }
    };
}

with_unmatched!(ByChar, "char");
with_unmatched!(ByRun, "run");
with_unmatched!(ByAttempt, "attempt");

/// How far an attempt that fails reads in `text`.
fn stuck_at(text: &str) -> usize {
    let rest = match text.strip_prefix('<') {
        Some(inside) => inside.trim_start_matches(['a', 'é', ' ']),
        None => text.trim_start_matches('a'),
    };
    text.len() - rest.len()
}

/// Each item's span, with where it got stuck if it is an error.
type Items = Vec<(Range<usize>, Option<usize>)>;

/// Scans with a new lexer for each item, and joins the errors as the option `how` says.
fn reference(text: &str, how: &str) -> Items {
    let mut items: Items = Vec::new();
    let mut at = 0;
    while let Some(mut lexer) = ByChar::new(text).starting_at(at, ByCharMode::INITIAL)
        && let Some(item) = lexer.next()
    {
        let mut span = lexer.span();
        let stuck = item.is_err().then(|| span.start + stuck_at(&text[span.start..]));
        match (how, stuck, items.last_mut()) {
            ("run", Some(_), Some((last, Some(_)))) if last.end == span.start => {
                last.end = span.end
            }
            ("attempt", Some(stuck), _) => {
                span.end = span.end.max(stuck);
                items.push((span.clone(), Some(stuck)));
            }
            _ => items.push((span.clone(), stuck)),
        }
        at = span.end;
    }
    items
}

#[test]
fn unmatched_input_is_the_same_from_slices_streams_and_buffers() {
    macro_rules! check {
        ($how:literal, $lexer:ident, $feeder:ident, $tokens:ident, $text:ident, $dice:ident) => {
            let expected = reference(&$text, $how);
            let mut found = Items::new();
            let mut lexer = $lexer::new(&$text);
            while lexer.next().is_some() {
                found.push((lexer.span(), lexer.failure().map(|failure| failure.offset)));
            }
            assert_eq!(found, expected, "{} on {:?}", $how, $text);

            found.clear();
            let mut feeder = $feeder::new();
            for chunk in $text.as_bytes().chunks(1 + $dice.below(7)).map(Some).chain([None]) {
                match chunk {
                    Some(bytes) => feeder.feed(bytes),
                    None => feeder.finish(),
                }
                while feeder.next_token().is_some() {
                    found.push((feeder.span(), feeder.failure().map(|failure| failure.offset)));
                }
            }
            assert_eq!(found, expected, "{} fed {:?}", $how, $text);

            let chunk_at = |at: usize| (&$text[at..], at);
            let tokens = $tokens::from_chunks($text.len(), chunk_at);
            assert!(
                tokens.iter().map(|(_, span)| span).eq(expected.iter().map(|item| item.0.clone()))
            );
            let index = $dice.below(expected.len() + 1);
            let stuck = tokens.failure_at(&$text, index).map(|failure| failure.offset);
            assert_eq!(stuck, expected.get(index).and_then(|item| item.1));
        };
    }
    let long_run = "a".repeat(70);
    let pieces = ["a", "b", "<", ">", "é", "?", " ", "if", "xy", "+", &long_run];
    for seed in 0..40 {
        let dice = &mut Dice::seeded(seed);
        let text = String::from_iter((0..dice.pick(&[3, 30, 300])).map(|_| dice.pick(&pieces)));
        check!("char", ByChar, ByCharFeeder, ByCharTokens, text, dice);
        check!("run", ByRun, ByRunFeeder, ByRunTokens, text, dice);
        check!("attempt", ByAttempt, ByAttemptFeeder, ByAttemptTokens, text, dice);
    }
}

#[test]
fn a_stream_cuts_a_run_at_its_limit_and_gives_back_one_that_is_unfinished() {
    let mut feeder = ByRunFeeder::new();
    feeder.set_token_limit(4);
    feeder.feed("??????");
    assert_eq!(
        listing(std::iter::from_fn(|| feeder.next_spanned())),
        "!(no rule matches the input at 0..4)"
    );
    assert_eq!(feeder.into_inner(), b"??");
}

#[test]
fn the_default_rule_gets_the_text_of_the_error() {
    let spec = "%option token=String unmatched=run\n%%\nab \"ab\".to_owned()\nr lex.reject()\n\
                <<DEFAULT>> if lex.text() == \"!\" { lex.reject() } else { format!(\"<{}>\", lex.text()) }\n%%\n\
                fn main() {\n    for item in Lexer::new(\"?aab!abr??\") {\n\
                print!(\"{} \", item.unwrap_or_else(|error| error.to_string()));\n    }\n}";
    let scratch = Scratch::default();
    let expected = "<?a> ab no rule matches the input at 4..5 ab <r> <??> ";
    assert_eq!(printed(&scratch.program(&generate(spec), "2021"), b""), expected);
}

#[test]
fn a_failure_names_what_could_have_come_next() {
    lexgen! {
        struct Text -> u8;
        r#""([^"\\\n]|\\["nrt\\])*""# => 0,
        "/*" until("*/") => 0,
        r"0x[0-9a-f]+" | r"1e[-+]?[0-9]" => 0,
        "«" r"[^»]*" "»" | r"'.'" | r"@\p{XID_Start}" | r"[A-Z]\p{L}" => 0,
        "!" /! "=" => 0,
        "#\r\n" | r"%[\u{FFF}\u{E000}\u{1F980}\u{2F980}]" => 0,
        "`" r"[ `]" => 0,
    }
    for (input, offset, message) in [
        ("\"a\nb", 2, "expected `\"`, found the end of the line"),
        ("\"\\q", 2, "expected `\"`, `\\`, `n`, `r` or `t`, found `q`"),
        ("/* a", 4, "expected `*`, found the end of the input"),
        ("0x🦀", 2, "expected `0` to `9` or `a` to `f`, found `🦀`"),
        ("1e ", 2, "expected `+`, `-` or `0` to `9`, found a space"),
        ("«é", 4, "expected `»`, found the end of the input"),
        ("'\n", 1, "expected a different character, found the end of the line"),
        ("@\t", 1, "expected `A` to `Z`, `a` to `z` or one of many others, found `\\t`"),
        ("'", 1, "expected more text, found the end of the input"),
        ("#\n", 1, "expected `\\r`, found `\\n`"),
        ("%a", 1, "expected `\\u{fff}`, `\\u{e000}`, `🦀` or `\u{2F980}`, found `a`"),
        ("!=", 1, "expected a different character, found `=`"),
        ("`\u{200B}", 1, "expected a space or a backtick, found `\\u{200b}`"),
    ] {
        let mut lexer = Text::new(input);
        assert_eq!(lexer.failure(), None);
        lexer.next();
        let failure: TextFailure = lexer.failure().unwrap();
        assert_eq!((failure.offset, failure.to_string().as_str()), (offset, message));
    }

    lexgen! {
        #[lexgen(bytes)]
        struct Bytes -> u8;
        b"\xFE\xFF" | r"[\x00-\x7F]" => 0,
    }
    for (input, message) in [
        (b"\xFE\xFD", "expected `\\xff`, found `\\xfd`"),
        (b"\x80\x80", "expected the start of a token, found `\\x80`"),
    ] {
        let mut lexer = Bytes::new(input);
        lexer.next();
        assert_eq!(lexer.failure().unwrap().to_string(), message);
    }
}
