//! `take` and the rule `taken`, on slices and streams. The model of actions has it among all the others.

use lexgen_macro::lexgen;
use lexgen_tests::compile::{Scratch, generate, printed, try_generate};
use lexgen_tests::random::Dice;

use crate::listing;

lexgen! {
    #[lexgen(stream)]
    struct Lexer -> String;
    length @ r"[0-9]+" ":" => lex.take(length.parse()?),
    "+" length @ r"[0-9]" => { lex.more(); lex.take(length.parse()?) }
    "=" => { lex.less(0); lex.take(3) }
    "z" => { lex.begin(Mode::Zeros); lex.take(0) }
    r"[a-y]+" => format!("word {}", lex.text()),
    taken => format!("taken {}", lex.text()),
    mode Zeros { taken => lex.take(0) }
}

fn fed(bytes: &[u8], limit: usize, mut chunk_length: impl FnMut() -> usize) -> String {
    let mut feeder = LexerFeeder::new();
    feeder.set_token_limit(limit);
    let (mut items, mut rest) = (Vec::new(), bytes);
    while !feeder.is_done() {
        match rest.split_off(..chunk_length().min(rest.len())) {
            Some(chunk) if !chunk.is_empty() => feeder.feed(chunk),
            _ => feeder.finish(),
        }
        items.extend(std::iter::from_fn(|| feeder.next_spanned()));
    }
    listing(items)
}

#[test]
fn the_next_match_is_exactly_the_bytes_that_were_asked_for() {
    for (input, expected) in [
        ("3:1:ab0:0:c", "2..5:taken 1:a 5..6:word b 8..8:taken  10..10:taken  10..11:word c"),
        ("+2é=12", "0..4:taken +2é 4..7:taken =12"),
        ("1:éa", "!(`take` would cut a character at 2..4) 4..5:word a"),
        ("9:abc", "!(the input ends too soon at 2..5)"),
        ("+9", "!(the input ends too soon at 0..2)"),
        ("z?", "!(the scanner is not advancing at 1..2)"),
    ] {
        assert_eq!(listing(Lexer::new(input).spanned()), expected);
        assert_eq!(fed(input.as_bytes(), 100, || 1), expected);
    }
    let huge = format!("{}:a", usize::MAX);
    assert_eq!(Lexer::new(&huge).next().unwrap().unwrap_err().kind, LexerErrorKind::Truncated);
}

#[test]
fn bytes_past_the_limit_are_dropped_and_never_scanned() {
    let expected = "!(a token is longer than the limit at 3..3) 14..15:word b";
    assert_eq!(fed(b"11:aaaaaaaa1:ab", 10, || 2), expected);
    let mut feeder = LexerFeeder::new();
    feeder.feed(format!("{}:abc", usize::MAX));
    assert_eq!(feeder.next_token().unwrap().unwrap_err().kind, LexerErrorKind::TooLong);
    assert_eq!((feeder.next_token(), feeder.into_inner()), (None, Vec::new()));
}

#[test]
fn invalid_bytes_do_not_let_the_rest_of_the_data_be_scanned() {
    let invalid_and_after = "!(the input is not valid UTF-8 at 4..5) 10..11:word c";
    for (limit, first) in
        [(5, "a token is longer than the limit at 2..2"), (50, "the input ends too soon at 2..4")]
    {
        assert_eq!(fed(b"8:aa\xFFbbbbbc", limit, || 3), format!("!({first}) {invalid_and_after}"));
    }
}

#[test]
fn items_do_not_depend_on_the_chunks() {
    let pieces: [&[u8]; 12] =
        [b"0:", b"1:", b"3:", b"12:", b"40:", b"+", b"2", b"=", b"abc", b"\xC3\xA9", b"?", b"\xFF"];
    for seed in 0..400 {
        let dice = &mut Dice::seeded(seed);
        let choices = &pieces[..dice.pick(&[11, 12])];
        let bytes = Vec::from_iter((0..60).map(|_| dice.pick(choices))).concat();
        let limit = dice.pick(&[12, 30, usize::MAX]);
        let expected = fed(&bytes, limit, || usize::MAX);
        assert_eq!(fed(&bytes, limit, || 1 + dice.below(5)), expected, "seed {seed}");
        if let (Ok(text), usize::MAX) = (str::from_utf8(&bytes), limit) {
            assert_eq!(listing(Lexer::new(text).spanned()), expected, "seed {seed}");
        }
    }
}

#[test]
fn a_spec_file_has_a_rule_for_each_mode() {
    let spec = "%option token=u8 no_std safe\n%x B\n%before{ print!(\".\"); }\n%%\n\
                a lex.take(1)\nb { lex.take(2); lex.begin(Mode::B) }\n<<TAKEN>> 1\n<B><<TAKEN>> 2\n%%\n\
                fn main() {\n    print!(\"{:?}\", Vec::from_iter(Lexer::new(\"abbaa\").flatten()));\n}";
    let scratch = Scratch::default();
    assert_eq!(printed(&scratch.program(&generate(spec), "2021"), b""), "....[1, 2]");
}

#[test]
fn taking_without_a_rule_is_refused() {
    let error = try_generate("%option token=u8\n%%\na lex.take(1)\n").unwrap_err();
    assert!(error.contains("needs a rule") && error.contains("`<<TAKEN>>`"), "{error}");
}

#[test]
fn a_definition_called_taken_keeps_its_meaning() {
    lexgen! {
        struct L -> u8;
        taken => 1,
        let taken = "t";
    }
    assert_eq!(listing(L::new("t").spanned()), "0..1:1");
}
