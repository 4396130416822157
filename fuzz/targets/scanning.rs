//! Every scanning loop, table layout and chunking against the references, and actions that
//! unput, reject, take, report, keep their match, are rescanned and panic against a model.
#![no_main]

use lexgen_tests::loops::{build, check_loops, is_slow_to_cut, with_dfa};
use lexgen_tests::random::{Dice, Reach, Spec};
use lexgen_tests::{languages, reference, scripted};

#[derive(Debug, PartialEq)]
struct Token(String);

macro_rules! streams {
    ($name:ident, $unmatched:literal) => {
        mod $name {
            use super::{Dice, Token};

            // Its actions move the scanner in every way that a stream allows.
            lexgen_macro::lexgen! {
                #[lexgen(stream, skip_bom, locations, unmatched = $unmatched, line_ends = "unicode", tab_width = 4)]
                struct Lexer -> Token;
                r"\p{L}+" | r"[0-9]+\.[0-9]+" => Token(lex.text().into()),
                ^"#" r".*" / r"\r?\n" => { lex.emit(Token(lex.location().to_string())); lex.less(2); }
                r"[0-9]+" / r" *\(" => lex.more(),
                r"[-+]+" /! "=" => lex.less(lex.span().start % 3),
                "$" length @ r"[0-9]" => { if length == "3" { lex.more() } lex.take(length.parse()?) }
                taken => { lex.report_at(lex.opened_at(), lex.location_in(LexerColumns::Chars)); Token(lex.text().into()) }
                r"[\x00-\x20]+" => (),
                mode * { "{" => lex.push(Mode::Inner) }
                mode Inner { "}" => lex.pop(), r"[^{}]+" => Token(lex.text().into()), eof => lex.pop() }
            }

            type Item = Result<(usize, Token, usize), LexerError>;

            /// A few of the first tokens are scanned again.
            fn wants_rescan(before: &[Item], item: &Item) -> bool {
                item.is_ok() && before.len() % 5 == 3 && before.len() < 100
            }

            fn streamed(
                bytes: &[u8],
                mut chunk: impl FnMut() -> usize,
            ) -> Vec<Item> {
                let (mut feeder, mut items, mut rest) = (LexerFeeder::new(), Vec::new(), bytes);
                while !feeder.is_done() {
                    match rest.split_off(..chunk().min(rest.len())) {
                        Some(piece) if !piece.is_empty() => feeder.feed(piece),
                        _ => feeder.finish(),
                    }
                    while let Some(item) = feeder.next_spanned() {
                        if wants_rescan(&items, &item) {
                            feeder.rescan(LexerMode::Inner);
                        }
                        items.push(item);
                    }
                }
                items
            }

            pub fn check_streams(data: &[u8]) {
                let (mut dice, text) = (Dice::from_bytes(data), String::from_utf8_lossy(data).repeat(3));
                assert_eq!(streamed(data, || 1 + dice.below(9)), streamed(data, || usize::MAX));
                let (mut lexer, mut items) = (Lexer::new(&text), Vec::new());
                while let Some(item) = lexer.next_spanned() {
                    if wants_rescan(&items, &item) {
                        lexer.rescan(LexerMode::Inner);
                    }
                    items.push(item);
                }
                assert_eq!(streamed(text.as_bytes(), || 1 + dice.below(256) * 2), items);
            }
        }
    };
}

streams!(by_run, "run");
streams!(by_attempt, "attempt");

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    scripted::check(&mut Dice::from_bytes(data));

    let dice = &mut Dice::from_bytes(data);
    let is_language = dice.one_in(2);
    let spec =
        if is_language { languages::random(dice) } else { Spec::random(dice, Reach::Everything) };
    if let Some(built) = build(&spec) {
        let length = if is_slow_to_cut(&built) { 12 } else { dice.pick(&[5, 12, 200, 700, 5000]) };
        let text = spec.input(dice, length);
        let expected = with_dfa(&spec, &built, &built.minimal.dfa, &text);
        if length <= 12 {
            assert_eq!(
                reference::scan(&spec, &text, |at, mode| reference::next_match(
                    &spec, &text, at, mode
                )),
                expected
            );
        }
        check_loops(&spec, &built, &text, &expected, dice);
    }

    by_run::check_streams(data);
    by_attempt::check_streams(data);
});
