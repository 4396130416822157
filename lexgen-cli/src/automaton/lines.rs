//! What the three kinds of file share: lines of words, comments, and lines that start with a keyword.

use lexgen_automata::span::Span;
use lexgen_core::internal::{Diagnostic, Source};

use super::notation::means_nothing;

pub const ARROWS: [&str; 3] = ["->", "→", "::="];
/// After this many errors the file is surely of some other kind.
pub const MAX_ERRORS: usize = 100;

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Word<'_> {
    pub fn is_arrow(&self) -> bool {
        ARROWS.contains(&self.text)
    }

    pub fn means_nothing(&self) -> bool {
        means_nothing(self.text)
    }

    pub fn starts_comment(&self) -> bool {
        self.text.starts_with('#')
    }
}

pub fn span_of(words: &[Word]) -> Span {
    words.iter().map(|word| word.span).reduce(Span::to).unwrap_or_default()
}

/// Returns the words of each line that is not blank or a comment. Comments after a word are still there.
pub fn lines(source: &Source) -> impl Iterator<Item = Vec<Word<'_>>> {
    let word = |text| {
        let start = str::as_ptr(text) as usize - source.text.as_ptr() as usize;
        Word { text, span: Span::new(start, start + text.len()) }
    };
    let lines =
        source.text.lines().map(move |line| Vec::from_iter(line.split_whitespace().map(word)));
    lines.filter(|words| words.first().is_some_and(|first| !first.starts_comment()))
}

/// Drops a comment that starts at the word `from` or later.
pub fn cut_comment(words: &mut Vec<Word>, from: usize) {
    let comment = words.iter().skip(from).position(Word::starts_comment);
    words.truncate(comment.map_or(usize::MAX, |at| from + at));
}

/// Makes one word of a class or a quoted symbol at `at` that holds blanks.
pub fn join_symbol<'a>(source: &'a Source, words: &mut Vec<Word<'a>>, at: usize) {
    let Some(first) = words.get(at).copied() else { return };
    let closer = match first.text.chars().next() {
        Some('[') => ']',
        Some(quote @ ('"' | '\'')) => quote,
        _ => return,
    };
    if first.text.len() > 1 && first.text.ends_with(closer) {
        return;
    }
    // Something has to follow a symbol, and a bracket or a quote can be a symbol itself.
    let inside = words[at + 1..].split_last().map_or(&[][..], |(_, inside)| inside);
    if let Some(last) = inside
        .iter()
        .take_while(|word| !word.starts_comment())
        .position(|word| word.text.ends_with(closer))
    {
        let span = first.span.to(words[at + 1 + last].span);
        words.splice(at..at + last + 2, [Word { text: source.slice(span), span }]);
    }
}

/// Returns the one name on a line such as `start q0`, which a file has to have once.
pub fn only<'a>(
    keyword: &str,
    what: &str,
    lines: &[Vec<Word<'a>>],
) -> Result<Word<'a>, Diagnostic> {
    let example = format!(
        "it takes one line such as `{keyword} {}`",
        if keyword == "start" { "q0" } else { "Z" }
    );
    match lines {
        [line] if line.len() == 2 => Ok(line[1]),
        [] => Err(Diagnostic::error(Span::default(), format!("the file does not name {what}"))
            .help(example)),
        [.., last] => Err(Diagnostic::error(
            span_of(last),
            format!("exactly one name has to be given for {what}"),
        )
        .help(example)),
    }
}

/// Helps with a line that cannot be read: it may have a misspelt keyword, or else needs `form`.
pub fn suggest_keyword(
    error: Diagnostic,
    first: Word,
    keywords: &[&str],
    form: &str,
) -> Diagnostic {
    match first.text.trim_end_matches(':').to_lowercase().as_str() {
        "final" | "accepting" | "finals" => error.help("did you mean `accept`?"),
        "initial" => error.help("did you mean `start`?"),
        word => error.suggest_name(word, keywords.iter().copied(), form),
    }
}
