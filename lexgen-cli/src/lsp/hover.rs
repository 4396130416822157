//! What a rule or a definition matches, and which rules beat a rule on what.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::finite::paths::ShortestPaths;
use lexgen_automata::finite::scanner::possible_winners;
use lexgen_automata::finite::thompson::build_minimal_dfa;
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_automata::grammar::Grammar;
use lexgen_automata::grammar::pattern::Pattern;
use lexgen_automata::span::Span;
use lexgen_core::internal::{Job, printable, quoted, rule_text, truncate_with_ellipsis};
use lexgen_explain::stages::definition_pattern;
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use super::document::Document;
use super::names::{self, Occurrence, Symbol};

const MAX_MATCHES: usize = 5;
const MAX_WINNERS: usize = 8;
const LONGEST_EXAMPLE: usize = 80;
const LONGEST_DEFINITION: usize = 200;

/// A rule that beats another, and a state in which it does.
#[derive(Clone, Copy)]
struct Loss {
    winner: usize,
    state: StateIndex,
}

/// A word in a list of them: an earlier one, by its place there, and one character more.
struct Word {
    prefix: usize,
    last: u32,
}

pub fn at(
    document: &Document,
    position: Position,
    is_cancelled: &Arc<AtomicBool>,
) -> Option<Hover> {
    let mut job = document.read();
    job.abandon_on(is_cancelled);
    let offset = document.offset(position);
    let occurrences = names::occurrences(&job, &document.source);
    let (span, lines) = match names::at(&occurrences, offset) {
        Some(Occurrence { symbol: Symbol::Definition(name), span, .. }) => {
            (*span, describe_definition(document, &mut job, name)?)
        }
        _ => {
            let rule = job
                .grammar
                .rules
                .iter()
                .position(|rule| rule.span.contains(Span::new(offset, offset)))?;
            (job.grammar.rules[rule].span, describe_rule(document, &mut job, rule))
        }
    };
    // As Markdown, a pattern would not stay text.
    let contents = MarkupContent { kind: MarkupKind::PlainText, value: lines.join("\n") };
    Some(Hover { contents: HoverContents::Markup(contents), range: Some(document.range(span)) })
}

fn describe_definition(document: &Document, job: &mut Job, name: &str) -> Option<Vec<String>> {
    let index = job.spec.definitions.iter().position(|definition| definition.name.text == name)?;
    let body = document.source.slice(job.spec.definitions[index].body);
    let body = truncate_with_ellipsis(body, LONGEST_DEFINITION);
    let mut lines = vec![printable(&format!("{name}  {body}"))];
    if let Some(pattern) = definition_pattern(job, index) {
        lines.push(shortest_matches(&pattern, job));
    }
    Some(lines)
}

fn describe_rule(document: &Document, job: &mut Job, rule: usize) -> Vec<String> {
    let mut lines = vec![shortest_matches(&job.grammar.rules[rule].head, job)];
    // The rules that could be read are compared, whatever is wrong with the others.
    job.take_diagnostics();
    let Some(machine) = job.determinize(KeepStates::Important) else {
        lines.push("The spec is past a limit, so its rules cannot be compared.".into());
        return lines;
    };
    let dfa = &machine.subsets.dfa;
    let paths = ShortestPaths::new(dfa, &dfa.starts[..job.grammar.start_count()]);
    let mut first_win = None;
    let mut losses: Vec<Loss> = Vec::new();
    for &state in paths.order.iter().filter(|&&state| dfa.accepted(state).contains(&(rule as u32)))
    {
        let winning = possible_winners(dfa.accepted(state), &machine.nfa.cuts);
        if winning.contains(&(rule as u32)) {
            first_win.get_or_insert(state);
        } else if let Some(&winner) = winning.last()
            && losses.len() <= MAX_WINNERS
            && losses.iter().all(|loss| loss.winner != winner as usize)
        {
            losses.push(Loss { winner: winner as usize, state });
        }
    }

    let input_to = |state| example(&job.grammar, &paths.input_to(state));
    lines.push(match first_win {
        Some(_) if losses.is_empty() => "No rule beats it.".into(),
        Some(state) => format!("It wins on {}.", input_to(state)),
        None => "It never wins.".into(),
    });
    for &Loss { winner, state } in losses.iter().take(MAX_WINNERS) {
        let line = document.source.line(job.grammar.rules[winner].span.start);
        lines.push(format!(
            "On {} it loses to {} (line {line}).",
            input_to(state),
            rule_text(job, winner)
        ));
    }
    if losses.len() > MAX_WINNERS {
        lines.push("It loses to more rules.".into());
    }
    lines
}

fn example(grammar: &Grammar, word: &[u32]) -> String {
    truncate_with_ellipsis(&quoted(&grammar.unit.encode(word.iter().copied())), LONGEST_EXAMPLE)
}

/// The first few, with one character standing for each class of them.
fn shortest_matches(pattern: &Pattern, job: &Job) -> String {
    let grammar = &job.grammar;
    let Ok(dfa) = build_minimal_dfa(pattern, &mut job.fresh_budget()) else {
        return "It is past a limit, so its matches cannot be shown.".into();
    };
    let symbols = dfa.alphabet.examples();
    let mut visits = vec![0; dfa.state_count()];
    // The first stands for the empty word.
    let mut words = vec![Word { prefix: 0, last: 0 }];
    let mut unread = VecDeque::from([(0, dfa.starts[0])]);
    let mut matches = Vec::new();
    while matches.len() < MAX_MATCHES
        && let Some((word, state)) = unread.pop_front()
    {
        if dfa.is_accepting(state) {
            let backwards = std::iter::successors(Some(word), |&word| Some(words[word].prefix))
                .take_while(|&word| word != 0);
            let mut characters = Vec::from_iter(backwards.map(|word| words[word].last));
            characters.reverse();
            matches.push(example(grammar, &characters));
        }
        for &(symbol, member) in &symbols {
            let next = dfa.next(state, symbol);
            if next != NO_STATE && visits[next as usize] < MAX_MATCHES {
                visits[next as usize] += 1;
                unread.push_back((words.len(), next));
                words.push(Word { prefix: word, last: member });
            }
        }
    }
    if matches.is_empty() {
        "It matches nothing.".into()
    } else {
        format!("Shortest matches: {}", matches.join(", "))
    }
}
