//! `rescan`, on lexers and on both kinds of feeder.

use lexgen_macro::lexgen;
use lexgen_tests::random::Dice;

lexgen! {
    #[lexgen(stream)]
    struct Owning -> u8;
    "if" | "do" | "in" | r"[-+*/=;,()]" => 1,
    r"[a-zé]+" => 2,
    ^"#" => 3,
    r"\s+" => (),
    mode Other { r"[^ ]{1,3}" => 4, ^r"[^ ]{4}" => 5, " " => 6 }
}

lexgen! {
    #[lexgen(stream)]
    struct Borrowing -> &'src str;
    r"[a-z/]" => lex.text(),
    " " => (),
    mode Other { r"[a-z/ ]+;" => lex.text() }
}

#[test]
fn a_rescan_is_a_fresh_start_at_the_token() {
    for seed in 0..300 {
        let dice = &mut Dice::seeded(seed);
        let text = String::from_iter(
            (0..150).map(|_| dice.pick(&["if", "é", "ab", " ", "\n", "#", "/", "?"])),
        );
        let mut lexer = Owning::new(&text);
        let mut reader = Owning::from_reader(Trickle(text.as_bytes(), 1 + dice.below(80)));
        let mut fresh = Owning::new(&text);
        loop {
            let expected = fresh.next();
            if dice.one_in(3) {
                assert_eq!((lexer.peek(), reader.peek()), (expected.as_ref(), expected.as_ref()));
                if expected.is_some() && dice.one_in(2) {
                    assert!(lexer.rescan(OwningMode::Other) && reader.rescan(OwningMode::Other));
                    fresh = Owning::new(&text)
                        .starting_at(fresh.span().start, OwningMode::Other)
                        .unwrap();
                    continue;
                }
            }
            assert_eq!([lexer.next(), reader.next()], [expected.clone(), expected.clone()]);
            assert_eq!([lexer.span(), reader.span()], [fresh.span(), fresh.span()]);
            if expected.is_none() {
                assert!(!lexer.rescan(OwningMode::Other) && !reader.rescan(OwningMode::Other));
                break;
            }
            if dice.one_in(5) {
                let mode =
                    dice.pick(&[OwningMode::INITIAL, OwningMode::INITIAL, OwningMode::Other]);
                assert!(lexer.rescan(mode) && reader.rescan(mode));
                fresh = Owning::new(&text).starting_at(fresh.span().start, mode).unwrap();
            }
        }
    }
}

/// Reads a few bytes at a time.
struct Trickle<'a>(&'a [u8], usize);

impl std::io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..self.1])
    }
}

#[test]
fn a_feeder_rescans_an_item_that_only_a_copy_has_scanned() {
    let mut feeder = BorrowingFeeder::new();
    feeder.feed("a  /b c; ");
    assert_eq!(feeder.next_token(), Some(Ok("a")));
    assert_eq!(feeder.peek(), Some(Ok("/")));
    assert!(feeder.rescan(BorrowingMode::Other));
    assert_eq!(feeder.next_spanned(), Some(Ok((3, "/b c;", 8))));
    assert_eq!(feeder.next_token(), None);
    assert!(!feeder.rescan(BorrowingMode::INITIAL));
}

#[test]
fn a_feeder_forgets_a_peeked_item_once_it_is_taken() {
    lexgen! {
        #[lexgen(stream)]
        struct L -> &'src str;
        "a" => { lex.more(); lex.text() }
        "b" => { lex.less(1); lex.text() }
        mode Other { _ => lex.text() }
    }
    let mut feeder = LFeeder::new();
    feeder.feed("abcc");
    assert_eq!(feeder.next_spanned(), Some(Ok((0, "a", 1))));
    assert_eq!(feeder.peek(), Some(Ok("a")));
    assert_eq!(feeder.next_spanned(), Some(Ok((0, "a", 1))));
    assert!(feeder.rescan(LMode::Other));
    assert_eq!(feeder.next_spanned(), Some(Ok((0, "a", 1))));
}

#[test]
fn a_rescan_keeps_the_stack_and_is_refused_where_it_would_lose_something() {
    lexgen! {
        struct L -> u8;
        "(" => { lex.push(Mode::INITIAL); 1 }
        "a" => 2,
        "m" => { lex.more(); 3 }
        "u" => { lex.unput("a"); 4 }
        "e" => { lex.emit(5); 6 }
        "s" => { lex.stop(); 7 }
        mode Other { _ => 8 }
    }
    let mut lexer = L::new("(a");
    assert!(!lexer.rescan(LMode::Other));
    lexer.nth(1);
    assert!(lexer.rescan(LMode::Other));
    assert!(!lexer.rescan(LMode::INITIAL));
    assert_eq!((lexer.next(), lexer.depth(), lexer.mode()), (Some(Ok(8)), 1, LMode::Other));
    for (input, rest) in [("ma", &[2][..]), ("u", &[2]), ("e", &[6]), ("sa", &[])] {
        let mut lexer = L::new(input);
        lexer.next();
        assert!(!lexer.rescan(LMode::Other), "{input}");
        assert_eq!(Vec::from_iter(lexer.flatten()), rest);
    }
}
