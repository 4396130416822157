// Holds a buffer to a fresh scan. It is included beside a scanner, with `Text` for its input's type.

type Fresh = Vec<(Result<Token, LexerErrorKind<String>>, std::ops::Range<usize>)>;

#[allow(clippy::useless_asref, reason = "`Text` may be bytes")]
fn fresh(text: &str) -> Fresh {
    let mut lexer = Lexer::new(text.as_ref());
    std::iter::from_fn(|| Some((lexer.next()?.map_err(|error| error.kind), lexer.span()))).collect()
}

fn held(tokens: &LexerTokens) -> Fresh {
    tokens.iter().map(|(item, span)| (item.cloned().map_err(Clone::clone), span)).collect()
}

/// Chunks of about `size` bytes.
fn chunks<'a>(text: &'a str, size: usize) -> impl FnMut(usize) -> (&'a Text, usize) {
    let floor = move |at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap();
    move |at| {
        let ends = (at / size..).map(|number| floor((number + 1) * size));
        let end = ends.clone().find(|&end| end > at).unwrap();
        let start = floor(at / size * size);
        (text[start..end].as_ref(), start)
    }
}

/// The line and the UTF-16 column, with a lone `\r` as a line's end.
fn lsp_location(before: &str) -> (usize, usize) {
    let before = before.replace("\r\n", "\n").replace('\r', "\n");
    (before.split('\n').count(), before.rsplit('\n').next().unwrap().encode_utf16().count() + 1)
}

/// Makes random edits to `text`, with random `pieces`. `below` gives a random number under its argument.
pub fn check(mut text: String, pieces: &[&str], edits: usize, below: &mut dyn FnMut(usize) -> usize) {
    let mut expected = fresh(&text);
    let mut tokens = LexerTokens::new(text.as_ref());
    assert!(held(&tokens) == expected, "a new buffer of {text:?}");
    for round in 0..edits {
        let place = |text: &str, at: usize| (0..=at.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap();
        let at = match below(12) {
            0 => 0,
            1 => text.len(),
            _ => below(text.len() + 1),
        };
        let [removed, inserted] = [(); 2].map(|()| [0, 1, 1, 1, 2, 3, 8, 700][below(8)]);
        let old = place(&text, at)..place(&text, at + removed * (1 + below(4)));
        let mut put = String::new();
        while put.len() < inserted * 2 && (put.is_empty() || inserted > 1) {
            put += pieces[below(pieces.len())];
        }
        text.replace_range(old.clone(), &put);
        let size = [4, 7, 900, 5000][below(4)];
        let change = match below(2) {
            0 => tokens.edit(text.as_ref(), old.clone(), put.len()),
            _ => tokens.edit_chunks(text.len(), chunks(&text, size), old.clone(), put.len()),
        };
        let before = std::mem::replace(&mut expected, fresh(&text));
        assert!(held(&tokens) == expected, "{put:?} for {old:?} in {text:?}");

        let moved = |at: usize| at + put.len() - old.len();
        let after = before[change.removed.end..].iter().map(|(item, span)| (item.clone(), moved(span.start)..moved(span.end)));
        assert!(change.removed.start == change.inserted.start && after.eq(expected[change.inserted.end..].iter().cloned()));
        assert!(before[..change.removed.start] == expected[..change.inserted.start]);
        if let (false, false) = (change.removed.is_empty(), change.inserted.is_empty()) {
            let first = &before[change.removed.start];
            assert!(*first != expected[change.inserted.start] || first.1.end > old.start, "{change:?} starts too early");
        }

        let offset = place(&text, below(text.len() + 1));
        if let Some(index) = tokens.index_at(offset) {
            assert!(expected[index].1.contains(&offset) && tokens.get(index).unwrap().1 == expected[index].1);
        }
        assert_eq!(tokens.index_at(offset).is_some(), expected.iter().any(|(_, span)| span.contains(&offset)));
        let by_lexer = Lexer::new(text.as_ref()).location_of(offset, LexerColumns::Chars);
        assert_eq!(tokens.location_of(text.as_ref(), offset, LexerColumns::Chars, LexerLineEnds::Newline), by_lexer);
        let found = tokens.location_in_chunks(text.len(), chunks(&text, size), offset, LexerColumns::Utf16, LexerLineEnds::Lsp);
        let mut before = text[..offset].strip_prefix('\u{FEFF}').unwrap_or(&text[..offset]).to_owned();
        if text[offset..].starts_with('\n') && before.ends_with('\r') {
            before.replace_range(before.len() - 1.., " ");
        }
        assert_eq!((found.line, found.column), lsp_location(&before));

        if round % 10 == 9 {
            tokens = match below(3) {
                0 => LexerTokens::from_chunks(text.len(), chunks(&text, size)),
                _ => LexerTokens::with_threads(text.as_ref(), 2 + below(4)),
            };
            assert!(held(&tokens) == expected, "threads or chunks on {text:?}");
        }
    }
}
