//! Reads the symbols in a file: characters, classes, and the names that it declares.

use lexgen_automata::charset::CharSet;
use lexgen_core::internal::{Diagnostic, Source, SyntaxTree};
use rustc_hash::FxHashMap;

use super::lines::{MAX_ERRORS, Word};
use super::notation::{Notation, Symbol, is_name};
use super::patterns;

/// The keywords of a finite automaton's file. No symbol has one for its name, since a declaration
/// could then not be told from a move.
pub const KEYWORDS: [&str; 3] = ["start", "accept", "alphabet"];

/// The names that one file's `alphabet` lines give to symbols.
#[derive(Default)]
pub struct DeclaredNames<'a>(FxHashMap<&'a str, Symbol>);

impl<'a> DeclaredNames<'a> {
    pub fn new(alphabet_lines: &[Vec<Word<'a>>], notation: &mut Notation) -> DeclaredNames<'a> {
        let words = alphabet_lines.iter().flat_map(|line| &line[1..]);
        let names =
            words.map(|word| word.text).filter(|text| is_name(text) && !KEYWORDS.contains(text));
        DeclaredNames(names.map(|name| (name, notation.declare(name))).collect())
    }

    pub fn get(&self, name: &str) -> Option<Symbol> {
        self.0.get(name).copied()
    }

    /// Adds an error for each word on the `alphabet` lines that is no symbol, and returns the symbols.
    pub fn check_alphabet(
        &self,
        source: &Source,
        alphabet_lines: &[Vec<Word>],
        errors: &mut Vec<Diagnostic>,
    ) -> CharSet {
        let mut sets = Vec::new();
        for &word in alphabet_lines.iter().flat_map(|line| &line[1..]) {
            match self.symbol(source, word) {
                Ok(set) => sets.extend(set),
                Err(error) if errors.len() < MAX_ERRORS => errors.push(error),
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
        if KEYWORDS.contains(&name) {
            return Err(Diagnostic::error(
                word.span,
                format!("`{name}` is a keyword, and cannot name a symbol"),
            ));
        }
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
        ['[' | '\\' | '"', ..] => match patterns::read(source, word.span, &SyntaxTree::default()) {
            Ok(pattern) => pattern.as_set().map(Some).ok_or_else(|| not_a_symbol(word)),
            Err(errors) => Err(errors.into_iter().next().unwrap_or_else(|| not_a_symbol(word))),
        },
        _ => Err(not_a_symbol(word)),
    }
}

fn not_a_symbol(word: Word) -> Diagnostic {
    let message = "a symbol is one character, a class such as `[0-9]`, a declared name, or `ε`";
    let error = Diagnostic::error(word.span, message);
    let parts: Vec<_> = word.text.split(',').collect();
    if word.text.contains(['“', '”', '‘', '’']) {
        error
            .label("these are typographic quotes")
            .help("write the character alone, or in straight quotes")
    } else if parts.iter().all(|part| part.len() == 1 && part.chars().all(char::is_alphanumeric)) {
        error.suggestion(format!("[{}]", parts.concat()))
    } else if parts.len() > 1 && parts.iter().all(|part| part.chars().count() < 2 || is_name(part))
    {
        error.help("spaces separate the symbols of an alphabet, and each needs a move of its own")
    } else {
        error.help("to read several characters, go through a state after each")
    }
}

/// Returns all the symbols that are in any of the sets.
pub fn union<'a>(sets: impl IntoIterator<Item = &'a CharSet>) -> CharSet {
    sets.into_iter().flat_map(CharSet::ranges).copied().collect()
}
