//! Lines and columns under the options `line-ends` and `tab-width`, against a count from the start.

use lexgen_macro::lexgen;
use lexgen_runtime::cursor::extent::{LineEnds, LineRules};
use lexgen_runtime::cursor::lines::Lines;
use lexgen_runtime::cursor::location::LexerColumns as Unit;
use lexgen_tests::compile::{Scratch, generate, run};
use lexgen_tests::random::Dice;

const PIECES: [&str; 16] = [
    "a", "bcd", "é", "🦀", " ", "\t", "\t", "\n", "\r", "\r\n", "\u{B}", "\u{C}", "\u{85}",
    "\u{2028}", "\u{2029}", "…¨",
];

fn random_text(dice: &mut Dice, pieces: usize) -> String {
    let choices = &PIECES[..dice.pick(&[7, 10, 16])];
    (0..pieces).map(|_| dice.pick(choices)).collect()
}

/// The line, and the column in bytes, characters and UTF-16, at offset `at` of `whole`.
fn reference(whole: &str, at: usize, rules: LineRules) -> (usize, [usize; 3]) {
    let (text, rest) = whole.split_at(at);
    if text.ends_with('\r') && rest.starts_with('\n') {
        let (line, columns) = reference(whole, at - 1, rules);
        return (line, columns.map(|column| column + 1));
    }
    let (text, ends) = match rules.ends {
        LineEnds::Lf => (text.to_owned(), "\n"),
        LineEnds::Lsp => (text.replace("\r\n", "\n"), "\n\r"),
        LineEnds::Unicode => (text.replace("\r\n", "\n"), "\n\r\u{B}\u{C}\u{85}\u{2028}\u{2029}"),
    };
    let lines = Vec::from_iter(text.split(|character| ends.contains(character)));
    let last = lines[lines.len() - 1];
    let mut characters = 0;
    for character in last.chars() {
        characters += 1;
        while character == '\t' && characters % usize::from(rules.tab_width) != 0 {
            characters += 1;
        }
    }
    (lines.len(), [last.len() + 1, characters + 1, last.encode_utf16().count() + 1])
}

#[test]
fn a_count_moves_both_ways_and_survives_a_cut_at_any_byte() {
    for seed in 0..1500 {
        let dice = &mut Dice::seeded(seed);
        let ends = dice.pick(&[LineEnds::Lf, LineEnds::Lsp, LineEnds::Unicode]);
        let rules = LineRules { ends, tab_width: dice.pick(&[1, 2, 4, 8]) };
        let text = random_text(dice, 40);
        let mut lines = Lines::starting_at(0);
        let mut dropped = 0;
        for _ in 0..20 {
            let window = &text.as_bytes()[dropped..];
            let at = dice.below(window.len() + 1);
            if dice.one_in(5) {
                // A stream keeps a `\r` that it would drop last.
                let length = at.min(7) - usize::from(window[..at.min(7)].ends_with(b"\r"));
                lines.discard(window, length, 0, rules);
                dropped += length;
            } else if let Some(before) = text.get(..dropped + at) {
                let found = [Unit::Bytes, Unit::Chars, Unit::Utf16]
                    .map(|unit| lines.location(window, at, unit, rules));
                let found = (found[0].line, found.map(|location| location.column));
                assert_eq!(found, reference(&text, before.len(), rules), "{before:?} by {rules:?}");
            }
        }
    }
}

#[test]
fn lexers_feeders_and_buffers_count_alike() {
    lexgen! {
        #[lexgen(bytes, stream, incremental, skip_bom, line_ends = "unicode", tab_width = 4)]
        struct Buffered -> u8;
        _ => 0,
    }
    lexgen! {
        #[lexgen(stream, locations, skip_bom, line_ends = "unicode", tab_width = 4)]
        struct Streamed -> u8;
        _ => 0,
    }
    let rules = LineRules { ends: LineEnds::Unicode, tab_width: 4 };
    for seed in 0..12 {
        let dice = &mut Dice::seeded(seed);
        let body = random_text(dice, 2000);
        let text = format!("\u{FEFF}{body}");
        let tokens = BufferedTokens::new(text.as_bytes());
        let mut feeder = StreamedFeeder::new();
        for chunk in text.as_bytes().chunks(1 + dice.below(9)) {
            feeder.feed(chunk);
            while let Some((_, streamed)) = feeder.next_located_in(StreamedColumns::Chars) {
                if !dice.one_in(20) {
                    continue;
                }
                let at = feeder.span().start;
                let (line, [_, column, _]) = reference(&body, at - 3, rules);
                let unit = BufferedColumns::Chars;
                let buffered =
                    tokens.location_of(text.as_bytes(), at, unit, BufferedLineEnds::Unicode);
                assert_eq!((streamed.line, streamed.column), (line, column));
                assert_eq!((buffered.line, buffered.column), (line, column));
                assert_eq!(Buffered::new(text.as_bytes()).location_of(at, unit), buffered);
            }
        }
    }
}

#[test]
fn a_stream_locates_an_opening_whose_text_it_has_dropped() {
    lexgen! {
        #[lexgen(stream, locations, line_ends = "lsp")]
        struct L -> u8;
        mode * {
            "(" => lex.push(Mode::Inner),
            "|" => lex.begin(Mode::Inner),
            "?" => lex.report_at(lex.opened_at(), "here"),
            r"[^()|?]" => 0,
        }
        mode Inner {
            ")" => { lex.report_at(lex.opened_at(), "closed"); if lex.depth() > 0 { lex.pop() } }
            eof => { lex.report_at(lex.opened_at(), "open"); if lex.depth() > 0 { lex.pop() } }
        }
    }
    for seed in 0..300 {
        let dice = &mut Dice::seeded(seed);
        let pieces = ["(", "(", ")", "|", "?", "é", "ab", "\n", "\r\n", "\r"];
        let text = String::from_iter((0..80).map(|_| dice.pick(&pieces)));
        let (mut lexer, mut expected) = (L::new(&text), Vec::new());
        while let Some(item) = lexer.next() {
            let start = item.as_ref().map_or_else(|error| error.span.start, |_| lexer.span().start);
            expected.push(lexer.location_of(start, LColumns::Chars));
        }
        let (mut feeder, mut found) = (LFeeder::new(), Vec::new());
        let mut chunks = text.as_bytes().chunks(1 + dice.below(12));
        while !feeder.is_done() {
            match chunks.next() {
                Some(chunk) => feeder.feed(chunk),
                None => feeder.finish(),
            }
            while let Some((_, location)) = feeder.next_located_in(LColumns::Chars) {
                found.push(location);
            }
        }
        assert_eq!(found, expected, "{text:?}");
    }
}

#[test]
fn a_whole_program_goes_by_the_tab_stops_in_its_errors() {
    let scratch = Scratch::default();
    let spec = "%option main tab-width=8\n%%\na lex.report(\"bad\")";
    let said = run(&scratch.program(&generate(spec), "2024"), &[], b"\ta").stderr;
    assert!(String::from_utf8(said).unwrap().contains("1:9: bad"));
}
