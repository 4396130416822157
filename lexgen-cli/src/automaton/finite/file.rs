//! The file of a finite automaton.

use std::collections::BTreeMap;

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::nfa::Nfa;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_automata::span::Span;
use lexgen_core::internal::{Diagnostic, Source};
use lexgen_explain::picture::edges;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Automaton;
use crate::automaton::lines::{self, MAX_ERRORS, Word, span_of};
use crate::automaton::names::distinct;
use crate::automaton::notation::{Notation, named_part, written_apart};
use crate::automaton::symbols::{DeclaredNames, KEYWORDS, symbol, union};

const FORM: &str = "a move is a state, a symbol and its targets, as in `q0 a q1 q2`";

/// With one of these for its arrow, a grammar is not known for one, and is read as a finite automaton.
const FALSE_ARROWS: [&str; 7] = ["–>", "—>", "−>", "⟶", "=>", "⇒", ":="];

/// A file's lines by their kind, without their comments.
#[derive(Default)]
struct SortedLines<'a> {
    starts: Vec<Vec<Word<'a>>>,
    accepts: Vec<Vec<Word<'a>>>,
    alphabets: Vec<Vec<Word<'a>>>,
    moves: Vec<Vec<Word<'a>>>,
}

/// Adds a file's moves to an NFA that has its states.
struct MoveReader<'a> {
    source: &'a Source,
    symbols: &'a DeclaredNames<'a>,
    states: &'a FxHashMap<&'a str, StateIndex>,
    /// The alphabet and the place of its first line, if the file declares one.
    alphabet: Option<(&'a CharSet, Span)>,
    /// The NFA's label for each symbol that has been read, or `None` for `ε`.
    labels: FxHashMap<&'a str, Option<usize>>,
}

pub fn read(source: &Source, notation: &mut Notation) -> Result<Automaton, Vec<Diagnostic>> {
    // A line `start digit q` is a move only if `digit` is a symbol, so the names are needed first.
    let alphabets = sorted_lines(source, &DeclaredNames::default()).alphabets;
    let symbols = DeclaredNames::new(&alphabets, notation);
    let SortedLines { starts, accepts, alphabets, moves } = sorted_lines(source, &symbols);

    if starts.is_empty()
        && let Some(arrow) = moves
            .iter()
            .filter_map(|line| line.get(1))
            .find(|word| FALSE_ARROWS.contains(&word.text))
    {
        let error = Diagnostic::error(arrow.span, "if this is a grammar, it needs another arrow");
        return Err(vec![error.suggestion("->")]);
    }

    let mut errors = Vec::new();
    let start =
        lines::only("start", "the start state", &starts).map_err(|error| errors.push(error));
    let accepting = accepts.iter().flat_map(|line| &line[1..]);
    let in_moves = moves.iter().flat_map(|line| line.iter().take(1).chain(line.iter().skip(2)));
    let mut names: Vec<_> =
        start.iter().chain(accepting.clone()).chain(in_moves).map(|word| word.text).collect();
    names.sort_unstable_by_key(|name| natural_order(name));
    names.dedup();
    let states: FxHashMap<_, _> = names.iter().copied().zip(0..).collect();

    let mut nfa = Nfa::default();
    nfa.states.resize_with(names.len(), Default::default);
    nfa.starts.extend(start.map(|start| states[start.text]));
    for word in accepting {
        nfa.state(states[word.text]).accepts = Some(0);
    }
    let declared = symbols.check_alphabet(source, &alphabets, &mut errors);
    let mut reader = MoveReader {
        source,
        symbols: &symbols,
        states: &states,
        alphabet: alphabets.first().map(|line| (&declared, span_of(line))),
        labels: FxHashMap::default(),
    };
    for line in &moves {
        errors.extend(reader.add_move(line, &mut nfa).err());
        if errors.len() >= MAX_ERRORS {
            break;
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let alphabet = if alphabets.is_empty() { union(nfa.labels()) } else { declared };
    Ok(Automaton { nfa, names: names.into_iter().map(String::from).collect(), alphabet })
}

impl<'a> MoveReader<'a> {
    fn add_move(&mut self, line: &[Word<'a>], nfa: &mut Nfa) -> Result<(), Diagnostic> {
        let [from, reads, targets @ ..] = line else { return Err(too_short(line)) };
        if targets.is_empty() {
            return Err(too_short(line));
        }
        let label = self.label(*reads, nfa)?;
        if let Some(arrow) = targets.iter().find(|word| word.is_arrow()) {
            return Err(Diagnostic::error(arrow.span, "this move needs no arrow").help(FORM));
        }
        let state = nfa.state(self.states[from.text]);
        let targets = targets.iter().map(|word| self.states[word.text]);
        match label {
            Some(label) => state.moves.extend(targets.map(|to| (label, to))),
            None => state.epsilons.extend(targets),
        }
        Ok(())
    }

    fn label(&mut self, reads: Word<'a>, nfa: &mut Nfa) -> Result<Option<usize>, Diagnostic> {
        if let Some(&label) = self.labels.get(reads.text) {
            return Ok(label);
        }
        let set = self.symbols.symbol(self.source, reads)?;
        if let (Some(set), Some((alphabet, place))) = (&set, self.alphabet)
            && !set.difference(alphabet).is_empty()
        {
            let error = Diagnostic::error(reads.span, "this symbol is not in the alphabet");
            let label = if named_part(alphabet).is_empty() {
                "it is declared here"
            } else {
                "it is declared here, where a word of several letters is one symbol"
            };
            return Err(error.related(place, label));
        }
        let label = set.map(|set| nfa.label(&set));
        self.labels.insert(reads.text, label);
        Ok(label)
    }
}

fn too_short(line: &[Word]) -> Diagnostic {
    let message = "this is not a declaration, and is too short for a move";
    lines::suggest_keyword(Diagnostic::error(span_of(line), message), line[0], &KEYWORDS, FORM)
}

fn sorted_lines<'a>(source: &'a Source, symbols: &DeclaredNames) -> SortedLines<'a> {
    // A keyword can name a state too. That shows where it is the start or a target; and a line
    // that names the start is never as long as a move.
    let mut keywords_as_states = FxHashSet::from_iter(["start"]);
    for mut words in lines::lines(source) {
        let has_symbol = !KEYWORDS.contains(&words[0].text);
        lines::cut_comment(&mut words, 1 + usize::from(has_symbol));
        let later_words = words[1..].iter().map(|word| word.text);
        keywords_as_states.extend(later_words.filter(|text| KEYWORDS.contains(text)));
    }
    let mut sorted = SortedLines::default();
    for mut words in lines::lines(source) {
        let first = words[0].text;
        // `alphabet letter digit` declares those names, and so cannot be a move that reads one.
        let is_symbol = |word: Word| {
            symbol(source, word).is_ok()
                || (first != "alphabet" && symbols.get(word.text).is_some())
        };
        let is_move = !KEYWORDS.contains(&first)
            || (keywords_as_states.contains(first)
                && matches!(&words[..], [_, reads, to, ..] if !to.starts_comment() && is_symbol(*reads)));
        if is_move {
            lines::join_symbol(source, &mut words, 1);
        }
        let reads_hash = is_move && words.get(1).is_some_and(|word| word.text == "#");
        lines::cut_comment(&mut words, 1 + usize::from(reads_hash));
        match first {
            _ if is_move => sorted.moves.push(words),
            "start" => sorted.starts.push(words),
            "accept" => sorted.accepts.push(words),
            _ => sorted.alphabets.push(words),
        }
    }
    sorted
}

/// Returns a key for sorting names, which puts `q2` before `q10`.
fn natural_order(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name)
}

pub fn write(
    automaton: &Automaton,
    notation: &Notation,
    budget: &mut Budget,
) -> Result<String, LimitExceeded> {
    let clear_of_keywords =
        distinct(KEYWORDS.map(String::from).into_iter().chain(automaton.names.clone()));
    let name = |state: StateIndex| clear_of_keywords[KEYWORDS.len() + state as usize].as_str();
    let accepting = automaton.states().filter(|&state| automaton.is_accepting(state));
    let mut out = format!("start {}\naccept", name(automaton.start()));
    out.extend(accepting.flat_map(|state| [" ", name(state)]).chain(["\n"]));
    let all_edges: Vec<_> =
        automaton.states().map(|state| edges(&automaton.nfa, state as usize)).collect();
    let read_by_moves = union(all_edges.iter().flatten().map(|(set, _)| set));
    if automaton.alphabet != read_by_moves || !named_part(&automaton.alphabet).is_empty() {
        let symbols = written_apart(&automaton.alphabet)
            .into_iter()
            .map(|set| notation.move_label(Some(&set)));
        out += &format!("alphabet {}\n", Vec::from_iter(symbols).join(" "));
    }
    let mut texts = FxHashMap::default();
    for (state, edges) in automaton.states().zip(all_edges) {
        let mut targets: BTreeMap<Option<CharSet>, Vec<StateIndex>> = BTreeMap::new();
        for &to in &automaton.nfa.states[state as usize].epsilons {
            targets.entry(None).or_default().push(to);
        }
        for (set, to) in edges {
            for part in written_apart(&set) {
                targets.entry(Some(part)).or_default().push(to);
            }
        }
        for (set, targets) in targets {
            let text = texts.entry(set).or_insert_with_key(|set| notation.move_label(set.as_ref()));
            let words = [name(state), text].into_iter().chain(targets.iter().map(|&to| name(to)));
            for word in words {
                budget.spend(word.len() + 1)?;
                out.extend([word, " "]);
            }
            out.pop();
            out.push('\n');
        }
    }
    Ok(out)
}
