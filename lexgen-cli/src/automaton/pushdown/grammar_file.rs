//! The file of a grammar.

use lexgen_automata::charset::CharSet;
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_automata::span::Span;
use lexgen_core::internal::{Diagnostic, Source};
use rustc_hash::FxHashSet;

use super::grammar::{Grammar, Production};
use crate::automaton::lines::{self, ARROWS, MAX_ERRORS, Word, span_of};
use crate::automaton::notation::{
    EMPTY_WORD_SIGNS, Notation, class_of_ranges, means_nothing, possible_names,
};
use crate::automaton::symbols::{DeclaredNames, symbol, union};

/// Reads the right sides of productions, and numbers the terminals as it finds them.
struct Reader<'a> {
    source: &'a Source,
    named_terminals: DeclaredNames<'a>,
    nonterminals: Interner<&'a str>,
    terminals: Interner<CharSet>,
}

/// A file's lines by their kind.
#[derive(Default)]
struct SortedLines<'a> {
    /// The names on the left sides, in the order in which they first appear.
    nonterminals: Interner<&'a str>,
    alphabets: Vec<Vec<Word<'a>>>,
    productions: Vec<ProductionLine>,
}

/// A line of productions whose right side has not been read, since that takes all the names.
struct ProductionLine {
    left: u32,
    alternatives: Span,
}

pub fn read(source: &Source, notation: &mut Notation) -> Result<Grammar, Vec<Diagnostic>> {
    let mut errors = Vec::new();
    let SortedLines { nonterminals, alphabets, productions: lines } =
        sorted_lines(source, &mut errors);
    // An arrow in a quoted symbol, as in `alphabet '→'`, is enough to make a file pass for a grammar.
    if lines.is_empty() && errors.is_empty() {
        errors.push(Diagnostic::error(Span::default(), "this grammar has no productions"));
    }
    let named_terminals = DeclaredNames::new(&alphabets, notation);
    named_terminals.check_alphabet(source, &alphabets, &mut errors);
    for word in alphabets.iter().flat_map(|line| &line[1..]) {
        if nonterminals.get(&word.text).is_some() {
            let message = "this has productions, and so cannot be a terminal";
            errors.push(Diagnostic::error(word.span, message));
        }
    }
    let mut reader =
        Reader { source, named_terminals, nonterminals, terminals: Interner::default() };
    let mut productions = Vec::new();
    for ProductionLine { left, alternatives } in lines {
        if errors.len() >= MAX_ERRORS {
            break;
        }
        let line = Some(source.line(alternatives.start));
        match reader.alternatives(alternatives) {
            Ok(all) => {
                productions.extend(all.into_iter().map(|right| Production { left, right, line }))
            }
            Err(error) => errors.push(error),
        }
    }
    if !errors.is_empty() {
        errors.truncate(MAX_ERRORS);
        return Err(errors);
    }
    let nonterminals = reader.nonterminals.keys.into_iter().map(String::from).collect();
    Ok(Grammar { nonterminals, terminals: reader.terminals.keys, productions })
}

fn sorted_lines<'a>(source: &'a Source, errors: &mut Vec<Diagnostic>) -> SortedLines<'a> {
    let mut sorted = SortedLines::default();
    for mut words in lines::lines(source) {
        let line = span_of(&words);
        if let Some(&ProductionLine { left, .. }) = sorted.productions.last()
            && words[0].text.starts_with('|')
        {
            let alternatives = Span::new(line.start + "|".len(), line.end);
            sorted.productions.push(ProductionLine { left, alternatives });
        } else if let Some((name, right_start)) = left_side(source, &words) {
            let left = sorted.nonterminals.intern(name);
            let alternatives = Span::new(right_start, line.end);
            sorted.productions.push(ProductionLine { left, alternatives });
        } else if words[0].text == "alphabet" {
            lines::cut_comment(&mut words, 1);
            sorted.alphabets.push(words);
        } else {
            let help = "a production is one name, `->`, and its alternatives: `S -> a S b | ε`";
            errors.push(Diagnostic::error(line, "this is not a production").help(help));
        }
    }
    sorted
}

pub fn write(
    grammar: &Grammar,
    notation: &Notation,
    budget: &mut Budget,
) -> Result<String, LimitExceeded> {
    let nonterminals = FxHashSet::from_iter(grammar.nonterminals.iter().map(String::as_str));
    let terminals = grammar.terminals.iter().map(|set| terminal_text(set, &nonterminals, notation));
    let names: Vec<_> = grammar.nonterminals.iter().cloned().chain(terminals).collect();
    let mut out = notation.declaration(&union(&grammar.terminals));
    for same in grammar.productions.chunk_by(|a, b| a.left == b.left) {
        out += &names[same[0].left as usize];
        for (number, production) in same.iter().enumerate() {
            out += if number == 0 { " ->" } else { " |" };
            let right = production.right.iter().map(|&symbol| names[symbol as usize].as_str());
            for word in right.chain(production.right.is_empty().then_some("ε")) {
                budget.spend(word.len() + 1)?;
                out.extend([" ", word]);
            }
        }
        out += "\n";
    }
    Ok(out)
}

/// Writes a terminal, in quotes if it would be read as something else.
fn terminal_text(set: &CharSet, nonterminals: &FxHashSet<&str>, notation: &Notation) -> String {
    if let Some(name) = notation.name_of_set(set) {
        return name.into();
    }
    match set.only_member().and_then(char::from_u32) {
        Some('"') => "'\"'".into(),
        Some(c)
            if c.is_ascii_uppercase()
                || "|#'\\ ".contains(c)
                || EMPTY_WORD_SIGNS.contains(&c)
                || nonterminals.contains(c.to_string().as_str()) =>
        {
            format!("\"{c}\"")
        }
        Some(c) if c.is_ascii_graphic() || c.is_alphanumeric() => c.into(),
        _ if set.is_empty() => "[^\\u{0}-\\u{10FFFF}]".into(),
        // Brackets make a class only around a range.
        _ => class_of_ranges(set),
    }
}

/// Returns the name that a line defines, and where its right side starts.
fn left_side<'a>(source: &'a Source, words: &[Word<'a>]) -> Option<(&'a str, usize)> {
    let line = span_of(words);
    let (at, arrow) = match words {
        [_, arrow, ..] if arrow.is_arrow() => (arrow.span.start - line.start, arrow.text),
        _ => ARROWS
            .iter()
            .filter_map(|&arrow| Some((source.slice(line).find(arrow)?, arrow)))
            .min()?,
    };
    let name = source.slice(line)[..at].trim_end();
    let is_name = !name.is_empty() && !name.contains(char::is_whitespace) && !means_nothing(name);
    is_name.then_some((name, line.start + at + arrow.len()))
}

impl<'a> Reader<'a> {
    fn terminal(&mut self, set: CharSet) -> u32 {
        self.nonterminals.keys.len() as u32 + self.terminals.intern(set)
    }

    /// Returns the number of the nonterminal or the terminal that has this name.
    fn symbol_called(&mut self, name: &'a str) -> Option<u32> {
        match self.named_terminals.get(name) {
            Some(symbol) => Some(self.terminal(CharSet::single(symbol))),
            None => self.nonterminals.get(&name),
        }
    }

    /// Reads the right side at `span`, and returns the symbols of each of its alternatives.
    fn alternatives(&mut self, span: Span) -> Result<Vec<Vec<u32>>, Diagnostic> {
        let mut alternatives = Vec::new();
        let mut symbols = Vec::new();
        let mut rest = self.source.slice(span);
        let mut starts_word = true;
        while let Some(first) = rest.chars().next() {
            let at = span.end - rest.len();
            // `eps`, a class and a name of any length are known only as whole words.
            let word = if starts_word { first_word(rest) } else { "" };
            let mut names = [word].into_iter().chain(possible_names(rest));
            let named = names.find_map(|name| Some((self.symbol_called(name)?, name.len())));
            let mut length = first.len_utf8();
            match (first, named) {
                _ if first.is_whitespace() => {}
                _ if means_nothing(word) => length = word.len(),
                (_, Some((symbol, name_length))) => {
                    symbols.push(symbol);
                    length = name_length;
                }
                ('|', _) => alternatives.push(std::mem::take(&mut symbols)),
                _ if EMPTY_WORD_SIGNS.contains(&first) => {}
                ('#', _) if starts_word && is_comment(rest) => break,
                ('"' | '\'', _) => {
                    let inside_length = rest[1..].find(first).ok_or_else(|| unclosed_quote(at))?;
                    symbols.extend(self.quoted_terminals(&rest[1..1 + inside_length]));
                    length = inside_length + 2;
                }
                ('“' | '”' | '‘' | '’', _) => {
                    let quote = Span::new(at, at + length);
                    let error = Diagnostic::error(quote, "this is a typographic quote");
                    return Err(error.suggestion("\""));
                }
                ('[' | '\\', _) if is_class(word) => {
                    length = word.len();
                    let class = Word { text: word, span: Span::new(at, at + length) };
                    let set = symbol(self.source, class)?;
                    symbols.extend(set.map(|set| self.terminal(set)));
                }
                ('A'..='Z', _) => return Err(self.undefined_nonterminal(rest, at)),
                _ => symbols.push(self.terminal(CharSet::single(first))),
            }
            rest = &rest[length..];
            starts_word = first.is_whitespace();
        }
        alternatives.push(symbols);
        Ok(alternatives)
    }

    /// Returns the terminals for the text between two quotes: one for a name, or else one for each character.
    fn quoted_terminals(&mut self, text: &str) -> Vec<u32> {
        match self.named_terminals.get(text) {
            Some(symbol) => vec![self.terminal(CharSet::single(symbol))],
            None => text.chars().map(|c| self.terminal(CharSet::single(c))).collect(),
        }
    }

    /// Returns the error for the capital letter that starts `rest`, which is at the offset `at`.
    fn undefined_nonterminal(&self, rest: &str, at: usize) -> Diagnostic {
        let letter = &rest[..1];
        let error = Diagnostic::error(Span::new(at, at + 1), format!("`{letter}` is not defined"));
        let name = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap_or(rest);
        let long_names = self.nonterminals.keys.iter().copied().filter(|known| known.len() > 1);
        let help = format!("give it a production; or if it is a terminal, write \"{letter}\"");
        error.suggest_name(name, long_names, help)
    }
}

fn first_word(text: &str) -> &str {
    text.split(char::is_whitespace).next().unwrap_or(text)
}

/// Returns whether the `#` that starts `text` starts a comment. Alone at the end of an alternative,
/// it is the end marker that textbooks use.
fn is_comment(text: &str) -> bool {
    let after = text["#".len()..].trim_start();
    !after.is_empty() && !after.starts_with('|')
}

fn unclosed_quote(at: usize) -> Diagnostic {
    Diagnostic::error(Span::new(at, at + 1), "this quote is not closed")
        .help("as a terminal, a quote goes in quotes of the other kind")
}

/// Returns whether a word is a class. Brackets around no range are terminals, as in `S -> [S]`.
fn is_class(word: &str) -> bool {
    let inside = word.strip_prefix('[').and_then(|word| word.strip_suffix(']'));
    inside.map_or(word.starts_with('\\') && word.len() > 1, |inside| {
        inside.starts_with('^') || inside.trim_matches('-').contains('-')
    })
}
