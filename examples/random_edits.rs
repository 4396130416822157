//! Holds the buffer of the scanner beside it to a fresh scan, through random edits of real files.

use std::path::PathBuf;

use super::{Lexer, LexerTokens};

const FILES: usize = 50;
const EDITS_OF_EACH: usize = 50;
/// Long enough for two threads, and short enough for a fresh scan after each edit.
const LENGTHS: std::ops::Range<usize> = 9_000..40_000;

pub fn check_files(mut paths: Vec<PathBuf>, openers: &[&str]) {
    let mut dice = fastrand::Rng::with_seed(1);
    dice.shuffle(&mut paths);
    let texts = paths.iter().map(|path| std::fs::read_to_string(path).unwrap());
    let texts = Vec::from_iter(texts.filter(|text| LENGTHS.contains(&text.len())).take(FILES));
    assert_eq!(texts.len(), FILES);
    for text in texts {
        check(text, openers, &mut dice);
    }
}

/// What is typed is taken from the file itself, or from `openers`.
fn check(mut text: String, openers: &[&str], dice: &mut fastrand::Rng) {
    let mut tokens = LexerTokens::with_threads(&text, 2);
    for _ in 0..EDITS_OF_EACH {
        let mut range = |longest: usize| {
            let start = dice.usize(..=text.len());
            let boundary = |at: usize| (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
            boundary(start)..boundary(start + dice.usize(..=longest))
        };
        let (old, copied) = (range(6), range(12));
        let new = if dice.bool() { &text[copied] } else { openers[dice.usize(..openers.len())] }
            .to_owned();
        text.replace_range(old.clone(), &new);
        tokens.edit(&text, old.clone(), new.len());

        let mut lexer = Lexer::new(&text);
        let fresh =
            std::iter::from_fn(|| Some((lexer.next()?.map_err(|error| error.kind), lexer.span())));
        let held = tokens.iter().map(|(item, span)| (item.copied().map_err(Clone::clone), span));
        assert!(held.eq(fresh), "{new:?} for {old:?} in {text:?}");
    }
}
