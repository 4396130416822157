//! Readers and feeders, held to the same lexer over the whole text.

use std::io::{self, Read};

use lexgen_macro::lexgen;
use lexgen_tests::random::Dice;

use crate::listing;

#[derive(Clone, Debug, PartialEq)]
enum Token {
    Word(String),
    Kind(&'static str),
    Semicolon,
}

lexgen! {
    #[lexgen(stream, locations, skip_bom)]
    struct Lexer -> Token;
    r"\p{L}+" => Token::Word(lex.text().into()),
    ^"#" => Token::Kind("first"),
    "=" $ => Token::Kind("last"),
    r"[0-9]+" / r" *\(" => Token::Kind("call"),
    r"[0-9]+" "." /! "." => Token::Kind("float"),
    "<" r"[a-z ]*" ">" => { lex.emit(Token::Kind("tag")); lex.less(1); }
    "+" => lex.more(),
    ";" => Token::Semicolon,
    r"[\s0-9]" => (),
    mode * { "{" => lex.push(Mode::Inner) }
    mode Inner {
        "}" => lex.pop(),
        r"[^{}]+" => Token::Word(format!("{}:{}", lex.location(), lex.text())),
        eof => { lex.pop(); Err("open") }
    }
}

/// Gives its bytes in pieces of random length, and is interrupted now and then.
struct Trickle<'a>(&'a [u8], usize, Dice<'static>);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.2.one_in(5) {
            return Err(io::ErrorKind::Interrupted.into());
        }
        (&mut self.0).take(1 + self.2.below(self.1) as u64).read(buffer)
    }
}

fn read(bytes: &[u8], most: usize) -> LexerReader<Trickle<'_>> {
    Lexer::from_reader(Trickle(bytes, most, Dice::seeded(most as u64)))
}

#[test]
fn items_and_places_do_not_depend_on_the_chunks() {
    let pieces = [
        "a", "é", "𝒳", " ", "\n", "\r\n", "#", "=", "12", ".", "(", "<", ">", "+", ";", "{", "}",
        "}", "\u{FEFF}",
    ];
    for seed in 0..200 {
        let dice = &mut Dice::seeded(seed);
        let text: String = (0..dice.pick(&[0, 5, 50, 4000])).map(|_| dice.pick(&pieces)).collect();
        let mut whole = Lexer::new(&text);
        let expected = Vec::from_iter(std::iter::from_fn(|| {
            Some((
                whole.next_spanned()?,
                whole.location_in(LexerColumns::Utf16),
                whole.text().to_owned(),
            ))
        }));
        for most in [1, 3, 500, 100_000] {
            let mut reader = read(text.as_bytes(), most);
            let found = Vec::from_iter(std::iter::from_fn(|| {
                Some((
                    reader.next_spanned()?,
                    reader.location_in(LexerColumns::Utf16),
                    reader.text().to_owned(),
                ))
            }));
            let at = found.iter().zip(&expected).take_while(|(a, b)| a == b).count();
            assert_eq!(found.get(at), expected.get(at), "seed {seed}, chunks of {most}");
        }
    }
}

#[test]
fn a_token_comes_as_soon_as_it_is_certain() {
    let mut feeder = LexerFeeder::new();
    let mut feed = |chunk: &[u8]| {
        feeder.feed(chunk);
        feeder.tokens().map(Result::unwrap).collect::<Vec<_>>()
    };
    assert_eq!(feed(b"ab\xC3"), []);
    assert_eq!(feed(b"\xA9;"), [Token::Word("abé".into()), Token::Semicolon]);
    assert_eq!(feed("; ".repeat(200).trim_end().as_bytes()).len(), 200);
    assert_eq!(feed(b"c"), []);
    feeder.finish();
    assert_eq!(feeder.next_token(), Some(Ok(Token::Word("c".into()))));
    assert_eq!((feeder.next_token(), feeder.is_done()), (None, true));
}

#[test]
fn invalid_utf8_is_an_error_in_its_place() {
    for most in [1, 2, 100] {
        let expected = "0..1:Word(a) !(the input is not valid UTF-8 at 1..2) 2..3:Word(b) \
            !(the input is not valid UTF-8 at 3..5) 5..6:Semicolon !(the input is not valid UTF-8 at 6..7)";
        assert_eq!(listing(read(b"a\xFFb\xE2\x82;\xC3", most).spanned()), expected);
    }
}

#[test]
fn a_token_past_the_limit_is_an_error_wherever_the_chunks_are_cut() {
    for most in [1, 7, 100] {
        let mut reader = read(b"abcdefgh;abcdefghijkl;", most);
        reader.set_token_limit(8);
        let expected = "0..8:Word(abcdefgh) 8..9:Semicolon !(a token is longer than the limit at 9..18) \
            18..21:Word(jkl) 21..22:Semicolon";
        assert_eq!(listing(reader.spanned()), expected);
    }
}

mod in_batches {
    lexgen_macro::lexgen! {
        #[lexgen(stream)]
        pub struct Lexer -> char;
        r"[a-z]+" => 'w',
        r"[-+*/=<>()]" => 'o',
        r" +" => (),
    }
}

#[test]
fn blanks_at_the_end_of_a_chunk_are_kept_until_their_match_is_certain() {
    let mut feeder = in_batches::LexerFeeder::new();
    feeder.feed(b"a  ");
    assert_eq!([feeder.next_token(), feeder.next_token()], [Some(Ok('w')), None]);
    assert_eq!(feeder.into_inner(), b"  ");
}

#[test]
fn blanks_count_toward_the_limit_wherever_the_chunks_are_cut() {
    let text = format!("a{}b", " ".repeat(20));
    for most in [1, 4, 100] {
        let source = Trickle(text.as_bytes(), most, Dice::seeded(0));
        let mut reader = in_batches::Lexer::from_reader(source);
        reader.set_token_limit(8);
        let errors = Vec::from_iter(reader.filter_map(|item| Some(item.err()?.span)));
        assert_eq!(errors, [1..10, 10..19]);
    }
}

#[test]
fn a_failed_read_is_the_last_item() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    let items = Lexer::from_reader(b"a;b".chain(Broken)).spanned();
    assert_eq!(listing(items), "0..1:Word(a) 1..2:Semicolon !(unplugged at 3..3)");
}
