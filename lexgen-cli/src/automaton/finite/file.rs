//! The file of a finite automaton.

use std::collections::BTreeMap;

use lexgen_automata::charset::CharSet;
use lexgen_automata::finite::StateIndex;
use lexgen_automata::finite::nfa::Nfa;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::{Diagnostic, Source};
use lexgen_explain::picture::edges;
use rustc_hash::FxHashMap;

use super::Automaton;
use crate::automaton::lines::{self, MOST_ERRORS, Word, span_of, symbol, symbol_text, union};
use crate::automaton::names::distinct;

const KEYWORDS: [&str; 3] = ["start", "accept", "alphabet"];
const FORM: &str = "a move is a state, a symbol and its targets, as in `q0 a q1 q2`";

pub fn read(source: &Source) -> Result<Automaton, Vec<Diagnostic>> {
    let [starts, accepts, alphabets, moves] = sorted_lines(source);
    let mut errors = Vec::new();
    let start =
        lines::only("start", "the start state", &starts).map_err(|error| errors.push(error));
    let accepting = accepts.iter().flat_map(|line| &line[1..]);
    let in_moves = moves.iter().flat_map(|line| line.iter().take(1).chain(line.iter().skip(2)));
    let mut names: Vec<_> =
        start.iter().chain(accepting.clone()).chain(in_moves).map(|word| word.text).collect();
    names.sort_unstable_by_key(|name| natural_order(name));
    names.dedup();
    let numbers: FxHashMap<_, _> = names.iter().copied().zip(0..).collect();

    let mut nfa = Nfa::default();
    nfa.states.resize_with(names.len(), Default::default);
    nfa.starts.extend(start.map(|start| numbers[start.text]));
    accepting.for_each(|word| nfa.state(numbers[word.text]).accepts = Some(0));
    let declared = alphabets.iter().flat_map(|line| &line[1..]);
    let declared: Vec<_> = declared
        .filter_map(|&word| symbol(source, word).map_err(|e| errors.push(e)).ok()?)
        .collect();
    let declared = (!alphabets.is_empty()).then(|| union(&declared));
    let mut labels = FxHashMap::default();
    for line in &moves {
        let label = |reads: Word| match (symbol(source, reads)?, &declared) {
            (Some(set), Some(declared)) if !set.difference(declared).is_empty() => {
                let error = Diagnostic::error(reads.span, "this symbol is not in the alphabet");
                Err(error.related(span_of(&alphabets[0]), "it is declared here"))
            }
            (set, _) => Ok(set.map(|set| nfa.label(&set))),
        };
        let outcome = match &line[..] {
            [_, reads, _, ..] => {
                labels.get(reads.text).copied().map_or_else(|| { label }(*reads), Ok)
            }
            _ => {
                let error = Diagnostic::error(
                    span_of(line),
                    "this is no declaration, and too short for a move",
                );
                Err(lines::suggest_keyword(error, line[0], &KEYWORDS, FORM))
            }
        };
        match (outcome, line.iter().skip(2).find(|word| word.is_arrow())) {
            (Err(error), _) => errors.push(error),
            (_, Some(arrow)) => {
                errors.push(Diagnostic::error(arrow.span, "this move needs no arrow").help(FORM))
            }
            (Ok(label), None) => {
                labels.insert(line[1].text, label);
                let (state, targets) = (
                    nfa.state(numbers[line[0].text]),
                    line[2..].iter().map(|word| numbers[word.text]),
                );
                match label {
                    Some(label) => state.moves.extend(targets.map(|to| (label, to))),
                    None => state.epsilons.extend(targets),
                }
            }
        }
        if errors.len() >= MOST_ERRORS {
            break;
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    let alphabet = declared.unwrap_or_else(|| union(nfa.labels()));
    Ok(Automaton { nfa, names: names.into_iter().map(String::from).collect(), alphabet })
}

/// The lines of each keyword, and then the moves, without their comments.
fn sorted_lines(source: &Source) -> [Vec<Vec<Word<'_>>>; 4] {
    // A keyword can name a state too. That shows where it is the start or a target; and a line
    // that names the start is never as long as a move.
    let mut is_state = KEYWORDS.map(|keyword| keyword == "start");
    for mut words in lines::lines(source) {
        let has_symbol = !KEYWORDS.contains(&words[0].text);
        lines::cut_comment(&mut words, 1 + usize::from(has_symbol));
        for (keyword, is_state) in KEYWORDS.iter().zip(&mut is_state) {
            *is_state |= words[1..].iter().any(|word| word.text == *keyword);
        }
    }
    let mut sorted: [Vec<_>; 4] = Default::default();
    for mut words in lines::lines(source) {
        let could_move = matches!(&words[..], [_, reads, to, ..] if !to.starts_comment() && symbol(source, *reads).is_ok());
        let keyword = KEYWORDS.iter().position(|keyword| *keyword == words[0].text);
        let keyword = keyword.filter(|&keyword| !(is_state[keyword] && could_move));
        if keyword.is_none() {
            lines::join_symbol(source, &mut words, 1);
        }
        let is_symbol = keyword.is_none() && words.get(1).is_some_and(|word| word.text == "#");
        lines::cut_comment(&mut words, 1 + usize::from(is_symbol));
        sorted[keyword.unwrap_or(3)].push(words);
    }
    sorted
}

/// It puts `q2` before `q10`.
fn natural_order(name: &str) -> (&str, usize, &str) {
    (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name)
}

pub fn write(automaton: &Automaton, budget: &mut Budget) -> Result<String, LimitExceeded> {
    let clear_of_keywords =
        distinct(KEYWORDS.map(String::from).into_iter().chain(automaton.names.clone()));
    let name = |state: StateIndex| clear_of_keywords[KEYWORDS.len() + state as usize].as_str();
    let notation = lines::notation();
    let accepting = automaton.states().filter(|&state| automaton.is_accepting(state));
    let mut out = format!("start {}\naccept", name(automaton.start()));
    out.extend(accepting.flat_map(|state| [" ", name(state)]).chain(["\n"]));
    let all_edges: Vec<_> =
        automaton.states().map(|state| edges(&automaton.nfa, state as usize)).collect();
    if automaton.alphabet != union(all_edges.iter().flatten().map(|(set, _)| set)) {
        let symbols =
            written_apart(&automaton.alphabet).map(|set| symbol_text(&notation, Some(&set)));
        out += &format!("alphabet {}\n", Vec::from_iter(symbols).join(" "));
    }
    let mut texts = FxHashMap::default();
    for (state, edges) in automaton.states().zip(all_edges) {
        let mut targets: BTreeMap<Option<CharSet>, Vec<StateIndex>> = BTreeMap::new();
        for &to in &automaton.nfa.states[state as usize].epsilons {
            targets.entry(None).or_default().push(to);
        }
        for (set, to) in edges {
            written_apart(&set).for_each(|part| targets.entry(Some(part)).or_default().push(to));
        }
        for (set, targets) in targets {
            let text =
                texts.entry(set).or_insert_with_key(|set| symbol_text(&notation, set.as_ref()));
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

/// A few symbols get a line each, as in a textbook, and more make a class.
fn written_apart(set: &CharSet) -> impl Iterator<Item = CharSet> {
    let is_few = set.len() <= 4;
    set.members()
        .take(if is_few { 4 } else { 0 })
        .map(CharSet::single)
        .chain((!is_few).then(|| set.clone()))
}
