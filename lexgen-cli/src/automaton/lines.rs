//! What the three kinds of file share: lines of words, comments, and symbols.

use lexgen_automata::charset::CharSet;
use lexgen_automata::grammar::pattern::Pattern;
use lexgen_automata::span::Span;
use lexgen_core::Severity;
use lexgen_core::internal::{Ast, Diagnostic, Resolver, Source, SyntaxTree, parse_pattern};
use rustc_hash::FxHashMap;

use super::notation::{Notation, Symbol, is_name, means_nothing};

pub const ARROWS: [&str; 3] = ["->", "→", "::="];
/// After this many errors the file is surely of some other kind.
pub const MOST_ERRORS: usize = 100;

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

pub fn warning(span: Span, message: String) -> Diagnostic {
    let mut warning = Diagnostic::error(span, message);
    warning.severity = Severity::Warning;
    warning
}

pub fn span_of(words: &[Word]) -> Span {
    words.iter().map(|word| word.span).reduce(Span::to).unwrap_or_default()
}

/// The words of each line that is not blank or a comment. Comments after a word are still there.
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

pub enum FileKind {
    Finite,
    Pushdown,
    Grammar,
}

pub fn kind_of(source: &Source) -> FileKind {
    let (mut has_start, mut has_arrow) = (false, false);
    for mut words in lines(source) {
        cut_comment(&mut words, 3);
        let is_production =
            words.iter().take(2).any(|word| ARROWS.iter().any(|arrow| word.text.contains(arrow)));
        let declares = |keyword| {
            words[0].text == keyword
                && words.get(2).is_none_or(Word::starts_comment)
                && !is_production
        };
        if declares("stack") || (words.get(3).is_some_and(Word::is_arrow) && !is_production) {
            return FileKind::Pushdown;
        }
        has_start |= declares("start");
        has_arrow |= is_production;
    }
    if has_arrow && !has_start { FileKind::Grammar } else { FileKind::Finite }
}

/// Reads a lex pattern.
pub fn pattern(source: &Source, span: Span, spec: &SyntaxTree) -> Result<Pattern, Vec<Diagnostic>> {
    resolve(&parse_pattern(source, span, spec).map_err(|error| vec![error])?, spec)
}

pub fn resolve(tree: &Ast, spec: &SyntaxTree) -> Result<Pattern, Vec<Diagnostic>> {
    let mut resolver = Resolver::new(spec);
    match resolver.pattern_without_captures(tree, "in an automaton") {
        Some(pattern) if resolver.errors.is_empty() => Ok(pattern),
        _ => Err(resolver.errors),
    }
}

/// The names that one file's `alphabet` lines give to symbols.
#[derive(Default)]
pub struct DeclaredNames<'a>(FxHashMap<&'a str, Symbol>);

impl<'a> DeclaredNames<'a> {
    pub fn new(alphabet_lines: &[Vec<Word<'a>>], notation: &mut Notation) -> DeclaredNames<'a> {
        let words = alphabet_lines.iter().flat_map(|line| &line[1..]);
        let names = words.map(|word| word.text).filter(|text| is_name(text));
        DeclaredNames(names.map(|name| (name, notation.declare(name))).collect())
    }

    pub fn get(&self, name: &str) -> Option<Symbol> {
        self.0.get(name).copied()
    }

    /// Returns all the symbols on the `alphabet` lines, and adds an error for each word that is none.
    pub fn alphabet(
        &self,
        source: &Source,
        alphabet_lines: &[Vec<Word>],
        errors: &mut Vec<Diagnostic>,
    ) -> CharSet {
        let mut sets = Vec::new();
        for &word in alphabet_lines.iter().flat_map(|line| &line[1..]) {
            match self.symbol(source, word) {
                Ok(set) => sets.extend(set),
                Err(error) if errors.len() < MOST_ERRORS => errors.push(error),
                Err(_) => {}
            }
        }
        union(&sets)
    }

    /// Reads a declared name, or else what [`symbol`] does.
    pub fn symbol(&self, source: &Source, word: Word) -> Result<Option<CharSet>, Diagnostic> {
        if let Some(symbol) = self.get(word.text) {
            return Ok(Some(CharSet::single(symbol)));
        }
        if !is_name(word.text) {
            return symbol(source, word);
        }
        let name = word.text;
        let error = Diagnostic::error(word.span, format!("no symbol is called `{name}`"));
        let help = format!(
            "declare it on a line `alphabet {name}`; to read several characters, go through a state after each"
        );
        Err(error.suggest_name(name, self.0.keys().copied(), help))
    }
}

/// Reads a character or a class. Returns `None` for `ε`.
pub fn symbol(source: &Source, word: Word) -> Result<Option<CharSet>, Diagnostic> {
    match word.text.chars().take(4).collect::<Vec<_>>()[..] {
        _ if word.means_nothing() => Ok(None),
        [c] | ['\'', c, '\''] | ['"', c, '"'] => Ok(Some(CharSet::single(c))),
        ['[' | '\\' | '"', ..] => match pattern(source, word.span, &SyntaxTree::default()) {
            Ok(pattern) => pattern.as_set().map(Some).ok_or_else(|| not_a_symbol(word)),
            Err(errors) => Err(errors.into_iter().next().unwrap_or_else(|| not_a_symbol(word))),
        },
        _ => Err(not_a_symbol(word)),
    }
}

fn not_a_symbol(word: Word) -> Diagnostic {
    let error =
        Diagnostic::error(word.span, "a symbol is one character, a class such as `[0-9]`, or `ε`");
    let parts: Vec<_> = word.text.split(',').collect();
    if word.text.contains(['“', '”', '‘', '’']) {
        error
            .label("these are typographic quotes")
            .help("write the character alone, or in straight quotes")
    } else if parts.iter().all(|part| part.len() == 1 && part.chars().all(char::is_alphanumeric)) {
        error.suggestion(format!("[{}]", parts.concat()))
    } else {
        error.help("to read several characters, go through a state after each")
    }
}

pub fn union<'a>(sets: impl IntoIterator<Item = &'a CharSet>) -> CharSet {
    sets.into_iter().flat_map(CharSet::ranges).copied().collect()
}

/// The one word of a line such as `start q0`, which a file has to have once.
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
