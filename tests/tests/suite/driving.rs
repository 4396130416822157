//! What a parser does with a lexer, held to a scan that starts afresh for every token.

use lexgen_macro::lexgen;
use lexgen_tests::random::Dice;

#[derive(Clone, Debug, PartialEq)]
enum Token<'src> {
    Word(&'src str),
    Number(u64),
    Quote,
    Dots,
}

lexgen! {
    #[lexgen(skip_bom)]
    struct Lexer -> Token<'src>;
    r"\p{L}+" => Token::Word(lex.text()),
    r"[0-9]+" => Token::Number(lex.text().parse()?),
    "..." => Token::Dots,
    r"\s+" => (),
    '"' => { lex.begin(Mode::Quoted); Token::Quote }
    mode Quoted {
        r#"[^"]+"# => Token::Word(lex.text()),
        '"' => { lex.begin(Mode::INITIAL); Token::Quote }
    }
}

fn random_text(dice: &mut Dice, pieces: usize) -> String {
    let choices = ["a", "bc", "é", "𝒳", "7", " ", " ", "\n", "\r\n", "...", "ab ", "12 "];
    (0..pieces)
        .map(|_| if dice.one_in(25) { dice.pick(&["\"", "..", "?"]) } else { dice.pick(&choices) })
        .collect()
}

/// The item at `at` and its end. No token here is long, so a short window keeps the lanes out.
fn fresh(
    text: &str,
    at: usize,
    mode: LexerMode,
) -> Option<(Result<Token<'_>, LexerError>, usize, LexerMode)> {
    let mut lexer = Lexer::new(text).starting_at(at, mode).unwrap();
    Some((lexer.next()?, lexer.span().end, lexer.mode()))
}

#[test]
fn peeks_rewinds_and_mode_changes_give_what_a_fresh_start_gives() {
    for seed in 0..30 {
        let dice = &mut Dice::seeded(seed);
        let pieces = dice.pick(&[20, 300, 3000]);
        let text = random_text(dice, pieces);
        let mut lexer = Lexer::new(&text);
        let (mut at, mut mode) = (0, LexerMode::INITIAL);
        let mut saved = (lexer.checkpoint(), at, mode);
        while let Some((expected, end, next_mode)) = fresh(&text, at, mode) {
            if dice.one_in(3) {
                assert_eq!(lexer.peek(), Some(&expected));
                assert_eq!(lexer.peek(), Some(&expected));
                if dice.one_in(30) {
                    let checkpoint = lexer.checkpoint();
                    lexer.nth(3);
                    lexer.rewind(&checkpoint);
                }
            }
            assert_eq!((lexer.next(), lexer.span().end), (Some(expected), end), "seed {seed}");
            (at, mode) = (end, next_mode);
            match dice.below(100) {
                0 => {
                    mode = dice.pick(&[LexerMode::INITIAL, LexerMode::Quoted]);
                    lexer.begin(mode);
                }
                1 | 2 => {
                    lexer.rewind(&saved.0);
                    (at, mode) = (saved.1, saved.2);
                }
                3..12 => saved = (lexer.checkpoint(), at, mode),
                _ => {}
            }
        }
        assert_eq!((lexer.peek().cloned(), lexer.next()), (None, None));
    }
}

#[test]
fn locations_are_those_of_counting_from_the_start() {
    let dice = &mut Dice::seeded(1);
    let text = random_text(dice, 1000);
    let expected = |offset: usize| {
        let line = text[..offset].rsplit('\n').next().unwrap();
        let columns = [line.len(), line.chars().count(), line.encode_utf16().count()];
        columns.map(|column| LexerLocation {
            line: text[..offset].matches('\n').count() + 1,
            column: column + 1,
        })
    };
    let units = [LexerColumns::Bytes, LexerColumns::Chars, LexerColumns::Utf16];
    let mut lexer = Lexer::new(&text);
    while lexer.next().is_some() {
        assert_eq!(units.map(|unit| lexer.location_in(unit)), expected(lexer.span().start));
        let anywhere = (0..=dice.below(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap();
        assert_eq!(units.map(|unit| lexer.location_of(anywhere, unit)), expected(anywhere));
    }
}

#[test]
fn a_byte_order_mark_counts_in_spans_and_not_in_columns() {
    let mut lexer = Lexer::new("\u{FEFF}a \u{FEFF}");
    assert_eq!(lexer.next_spanned(), Some(Ok((3, Token::Word("a"), 4))));
    assert_eq!(lexer.location().to_string(), "1:1");
    assert_eq!(lexer.next(), Some(Err(LexerError::new(LexerErrorKind::Unmatched, 5..8))));
}

#[test]
fn a_start_inside_a_character_is_refused_and_errors_can_be_tokens() {
    assert!(Lexer::new("é").starting_at(1, LexerMode::INITIAL).is_none());
    assert!(Lexer::new("é").starting_at(3, LexerMode::INITIAL).is_none());
    let tokens: Vec<_> = Lexer::new("? 1").recover_with(|_| Token::Dots).collect();
    assert_eq!(tokens, [(Token::Dots, 0..1), (Token::Number(1), 2..3)]);
}
