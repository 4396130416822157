//! The file of a grammar.

use lexgen_automata::charset::CharSet;
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_automata::span::Span;
use lexgen_core::internal::{Diagnostic, Source};
use rustc_hash::FxHashSet;

use super::grammar::{Grammar, Production};
use crate::automaton::lines::{self, ARROWS, MOST_ERRORS, Word, span_of};
use crate::automaton::notation::{
    EMPTY_WORD_SIGNS, Notation, class_of_ranges, means_nothing, possible_names,
};
use crate::automaton::symbols::{DeclaredNames, symbol, union};

struct Reader<'a> {
    source: &'a Source,
    named_terminals: DeclaredNames<'a>,
    nonterminals: Interner<&'a str>,
    terminals: Interner<CharSet>,
}

pub fn read(source: &Source, notation: &mut Notation) -> Result<Grammar, Vec<Diagnostic>> {
    let mut nonterminals = Interner::default();
    let mut alphabets = Vec::new();
    // For each line of productions, its nonterminal and the place of its alternatives.
    let mut sides: Vec<(u32, Span)> = Vec::new();
    let mut errors = Vec::new();
    for mut words in lines::lines(source) {
        let line = span_of(&words);
        if let Some(&(left, _)) = sides.last()
            && words[0].text.starts_with('|')
        {
            sides.push((left, Span::new(line.start + 1, line.end)));
        } else if let Some((name, right)) = left_side(source, &words) {
            sides.push((nonterminals.intern(name), Span::new(right, line.end)));
        } else if words[0].text == "alphabet" {
            lines::cut_comment(&mut words, 1);
            alphabets.push(words);
        } else {
            let help = "a production is one name, `->`, and its alternatives: `S -> a S b | ε`";
            errors.push(Diagnostic::error(line, "this is not a production").help(help));
        }
    }
    // An arrow in a quoted symbol, as in `alphabet '→'`, is enough to make a file pass for a grammar.
    if sides.is_empty() && errors.is_empty() {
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
    for (left, span) in sides {
        let line = Some(source.line(span.start));
        match reader.alternatives(span) {
            Ok(all) => {
                productions.extend(all.into_iter().map(|right| Production { left, right, line }))
            }
            Err(error) => errors.push(error),
        }
    }
    errors.truncate(MOST_ERRORS);
    let nonterminals = reader.nonterminals.keys.into_iter().map(String::from).collect();
    if errors.is_empty() {
        Ok(Grammar { nonterminals, terminals: reader.terminals.keys, productions })
    } else {
        Err(errors)
    }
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

    fn alternatives(&mut self, span: Span) -> Result<Vec<Vec<u32>>, Diagnostic> {
        let (mut all, mut symbols) = (Vec::new(), Vec::new());
        let (mut rest, mut starts_word) = (self.source.slice(span), true);
        while let Some(first) = rest.chars().next() {
            let place = |length| Span::new(span.end - rest.len(), span.end - rest.len() + length);
            let word = if starts_word {
                rest.split(char::is_whitespace).next().unwrap_or(rest)
            } else {
                ""
            };
            let mut length = first.len_utf8();
            let name = [word]
                .into_iter()
                .chain(possible_names(rest))
                .find_map(|name| Some((self.symbol_called(name)?, name.len())));
            match (first, name) {
                _ if first.is_whitespace() => {}
                _ if means_nothing(word) => length = word.len(),
                (_, Some((symbol, name_length))) => {
                    symbols.push(symbol);
                    length = name_length;
                }
                ('|', _) => all.push(std::mem::take(&mut symbols)),
                _ if EMPTY_WORD_SIGNS.contains(&first) => {}
                // Alone at the end of an alternative, it is the marker that textbooks use.
                ('#', _)
                    if starts_word
                        && !matches!(rest[1..].trim_start().chars().next(), None | Some('|')) =>
                {
                    break;
                }
                ('"' | '\'', _) => {
                    let unclosed = || {
                        Diagnostic::error(place(1), "this quote is not closed")
                            .help("as a terminal, a quote goes in quotes of the other kind")
                    };
                    length = rest[1..].find(first).ok_or_else(unclosed)? + 2;
                    let quoted = &rest[1..length - 1];
                    match self.named_terminals.get(quoted) {
                        Some(symbol) => symbols.push(self.terminal(CharSet::single(symbol))),
                        None => symbols
                            .extend(quoted.chars().map(|c| self.terminal(CharSet::single(c)))),
                    }
                }
                ('“' | '”' | '‘' | '’', _) => {
                    return Err(Diagnostic::error(place(length), "this is a typographic quote")
                        .suggestion("\""));
                }
                ('[' | '\\', _) if is_class(word) => {
                    length = word.len();
                    let set = symbol(self.source, Word { text: word, span: place(length) })?;
                    symbols.extend(set.map(|set| self.terminal(set)));
                }
                ('A'..='Z', _) => {
                    let name = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap_or(rest);
                    let help =
                        format!("give it a production; or if it is a terminal, write \"{first}\"");
                    let error = Diagnostic::error(place(1), format!("`{first}` is not defined"));
                    return Err(error.suggest_name(
                        name,
                        self.nonterminals.keys.iter().copied().filter(|known| known.len() > 1),
                        help,
                    ));
                }
                _ => symbols.push(self.terminal(CharSet::single(first))),
            }
            (rest, starts_word) = (&rest[length..], first.is_whitespace());
        }
        all.push(symbols);
        Ok(all)
    }
}

/// Returns whether a word is a class. Brackets around no range are terminals, as in `S -> [S]`.
fn is_class(word: &str) -> bool {
    let inside = word.strip_prefix('[').and_then(|word| word.strip_suffix(']'));
    inside.map_or(word.starts_with('\\') && word.len() > 1, |inside| {
        inside.starts_with('^') || inside.trim_matches('-').contains('-')
    })
}
