//! The file of a pushdown automaton.

use clap::ValueEnum;
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, LimitExceeded, Limits};
use lexgen_core::internal::{Diagnostic, Source};

use super::{ANY_TOP, Acceptance, Automaton, Move, cost_of, for_each_top};
use crate::automaton::lines::{self, MAX_ERRORS, Word, span_of};
use crate::automaton::names::distinct;
use crate::automaton::notation::Notation;
use crate::automaton::symbols::DeclaredNames;

const KEYWORDS: [&str; 5] = ["start", "stack", "accept", "by", "alphabet"];
const FORM: &str = "a move is a state, a symbol and the top of the stack, `->`, a state and what is pushed: `q0 a Z -> q1 A Z`";

/// A file's lines by their kind, without their comments.
#[derive(Default)]
struct SortedLines<'a> {
    starts: Vec<Vec<Word<'a>>>,
    stacks: Vec<Vec<Word<'a>>>,
    accepts: Vec<Vec<Word<'a>>>,
    bys: Vec<Vec<Word<'a>>>,
    alphabets: Vec<Vec<Word<'a>>>,
    moves: Vec<Vec<Word<'a>>>,
}

pub fn read(
    source: &Source,
    limits: &Limits,
    notation: &mut Notation,
) -> Result<Automaton, Vec<Diagnostic>> {
    let SortedLines { starts, stacks, accepts, bys, alphabets, moves: lines } =
        sorted_lines(source);
    let names = DeclaredNames::new(&alphabets, notation);
    let (mut states, mut symbols, mut errors) =
        (Interner::default(), Interner::default(), Vec::new());
    errors.extend(
        lines::only("start", "the start state", &starts).map(|word| states.intern(word.text)).err(),
    );
    errors.extend(
        lines::only("stack", "the first symbol on the stack", &stacks)
            .map(|word| symbols.intern(word.text))
            .err(),
    );
    // The `alphabet` lines need list only the names, so the moves are not held to them.
    names.check_alphabet(source, &alphabets, &mut errors);
    let finals: Vec<_> =
        accepts.iter().flat_map(|line| &line[1..]).map(|word| states.intern(word.text)).collect();
    let mut by = if accepts.is_empty() { Acceptance::EmptyStack } else { Acceptance::FinalState };
    for line in &bys {
        match Acceptance::from_str(
            &Vec::from_iter(line[1..].iter().map(|word| word.text)).join("-"),
            true,
        ) {
            Ok(given) => by = given,
            Err(_) => errors.push(Diagnostic::error(
                span_of(line),
                "acceptance is by `final-state`, `empty-stack` or `both`",
            )),
        }
    }
    let (mut moves, mut budget) = (Vec::new(), Budget::new(limits));
    for line in &lines {
        let outcome = match &line[..] {
            [from, reads, pops, arrow, to, pushes @ ..] if arrow.is_arrow() => {
                names.symbol(source, *reads).map(|reads| Move {
                    from: states.intern(from.text),
                    reads,
                    pops: if pops.means_nothing() { ANY_TOP } else { symbols.intern(pops.text) },
                    to: states.intern(to.text),
                    pushes: pushes
                        .iter()
                        .filter(|word| !word.means_nothing())
                        .map(|word| symbols.intern(word.text))
                        .collect(),
                    line: Some(source.line(from.span.start)),
                })
            }
            _ => {
                let error =
                    Diagnostic::error(span_of(line), "this is neither a declaration nor a move");
                Err(lines::suggest_keyword(error, line[0], &KEYWORDS, FORM))
            }
        };
        let outcome = outcome.and_then(|transition| {
            let cost = budget.spend(cost_of(&transition));
            cost.map(|()| moves.push(transition)).map_err(|exceeded| {
                Diagnostic::past_limit(exceeded, span_of(line), "this automaton")
            })
        });
        errors.extend(outcome.err());
        if errors.len() >= MAX_ERRORS {
            break;
        }
    }
    errors.extend(joined_symbols(&lines, &moves, &symbols).take(MAX_ERRORS));
    if !errors.is_empty() {
        return Err(errors);
    }
    let moves = for_each_top(moves, symbols.keys.len() as u32, &mut budget);
    let mut is_final = vec![false; states.keys.len()];
    finals.iter().for_each(|&state| is_final[state as usize] = true);
    let [states, stack_symbols] =
        [states, symbols].map(|names| names.keys.into_iter().map(String::from).collect());
    let moves = moves.map_err(|exceeded| {
        vec![Diagnostic::past_limit(exceeded, span_of(&stacks[0]), "this automaton")]
    })?;
    Ok(Automaton { states, stack_symbols, start: 0, bottom: 0, is_final, by, moves })
}

fn sorted_lines(source: &Source) -> SortedLines<'_> {
    let is_hash = |word: &Word| word.text == "#";
    let has_hash_at_bottom = lines::lines(source)
        .any(|line| line[0].text == "stack" && line.get(1).is_some_and(is_hash));
    let mut sorted = SortedLines::default();
    for mut words in lines::lines(source) {
        if !words.get(3).is_some_and(Word::is_arrow) {
            lines::join_symbol(source, &mut words, 1);
        }
        let is_move = words.get(3).is_some_and(Word::is_arrow)
            && !words[1..3].iter().any(|w| w.starts_comment() && !is_hash(w));
        let from = match (is_move, has_hash_at_bottom) {
            (true, true) => words.len(),
            (true, false) => 4,
            (false, _) => 1 + usize::from(words[0].text == "stack"),
        };
        lines::cut_comment(&mut words, from);
        let kind = match words[0].text {
            _ if is_move => &mut sorted.moves,
            "start" => &mut sorted.starts,
            "stack" => &mut sorted.stacks,
            "accept" => &mut sorted.accepts,
            "by" => &mut sorted.bys,
            "alphabet" => &mut sorted.alphabets,
            _ => &mut sorted.moves,
        };
        kind.push(words);
    }
    sorted
}

/// Finds `AZ` written for `A Z`: a symbol that nothing pops, whose characters are all symbols.
fn joined_symbols<'a>(
    lines: &'a [Vec<Word>],
    moves: &[Move],
    symbols: &'a Interner<&str>,
) -> impl Iterator<Item = Diagnostic> + 'a {
    let popped: rustc_hash::FxHashSet<_> = moves.iter().map(|transition| transition.pops).collect();
    lines.iter().flat_map(|line| line.iter().skip(5)).filter_map(move |word| {
        let parts: Vec<_> = word.text.split_inclusive(|_| true).collect();
        let is_stray = !popped.contains(&symbols.get(&word.text)?);
        (is_stray && parts.len() > 1 && parts.iter().all(|part| symbols.get(part).is_some())).then(
            || {
                let error = Diagnostic::error(
                    word.span,
                    "this is pushed as one symbol, which no move pops",
                );
                error.help("spaces separate the symbols of the stack").suggestion(parts.join(" "))
            },
        )
    })
}

pub fn write(
    automaton: &Automaton,
    notation: &Notation,
    budget: &mut Budget,
) -> Result<String, LimitExceeded> {
    // `#` is read as a symbol only where it is the bottom of the stack.
    let mut automaton = automaton.clone();
    for (number, name) in (0..).zip(&mut automaton.stack_symbols) {
        if name.starts_with('#') && number != automaton.bottom {
            *name = format!("'{name}'");
        }
    }
    automaton.stack_symbols = distinct(automaton.stack_symbols);

    let start = &automaton.states[automaton.start as usize];
    let mut out = format!("start {start}\nstack {}\n", automaton.stack_text([&automaton.bottom]));
    if automaton.by != Acceptance::EmptyStack {
        let finals =
            automaton.states.iter().zip(&automaton.is_final).filter(|(_, is_final)| **is_final);
        out += &finals.fold("accept".to_owned(), |line, (name, _)| line + " " + name);
        out += "\n";
    }
    out.extend(automaton.by.to_possible_value().map(|by| format!("by {}\n", by.get_name())));
    out += &notation.declaration(&automaton.alphabet());
    for transition in &automaton.moves {
        budget.spend(
            transition
                .pushes
                .iter()
                .map(|&symbol| automaton.stack_symbols[symbol as usize].len())
                .sum(),
        )?;
        let line = automaton.move_text(notation, transition, true);
        budget.spend(line.len())?;
        out.extend([&line, "\n"]);
    }
    Ok(out)
}
