//! The steps of a match and of the subset construction, as captions and as states to light up.

use lexgen_automata::charset::{END_OF_INPUT, InputUnit};
use lexgen_automata::finite::determinize::Subsets;
use lexgen_automata::finite::nfa::{EpsilonClosure, Nfa};
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_core::internal::{PatternPrinter, quoted};
use lexgen_explain::picture::Finite;
use lexgen_explain::subsets::{SubsetReplay, set_of_numbers};
use serde::Serialize;

const MAX_STEPS: usize = 1000;

#[derive(Serialize)]
pub struct Step {
    caption: String,
    /// One for each drawing.
    marks: Vec<Marks>,
}

/// What stands out in one drawing.
#[derive(Default, Serialize)]
struct Marks {
    /// The current states.
    states: Vec<StateIndex>,
    /// The arrows that have just been followed.
    arrows: Vec<Arrow>,
    /// If the automaton is being built, the number of its states so far.
    built: Option<StateIndex>,
}

#[derive(Serialize)]
struct Arrow {
    from: StateIndex,
    to: StateIndex,
}

/// What an automaton is to read.
#[derive(Default)]
pub struct Input {
    /// The index of the start state.
    pub start: usize,
    pub symbols: Vec<u32>,
    /// What the scanner makes of it. A definition has no scanner, and so has `None`.
    pub outcome: Option<String>,
}

/// Follows the automaton over the input, until that ends or no move is left.
pub fn match_steps(automaton: &Finite, input: &Input, unit: InputUnit) -> Vec<Step> {
    let nfa = &automaton.nfa;
    let shown = |symbols: &[u32]| last_part(symbols, unit);
    let mut closure = EpsilonClosure::new(nfa);
    let mut states = closure.compute(&[nfa.starts[input.start]]);
    let mut arrows = Vec::new();
    let mut event = "Start in".to_owned();
    let mut longest_accepted = None;
    let mut steps = Vec::new();
    let ending = loop {
        let so_far = &input.symbols[..steps.len()];
        let mut caption = format!("{event} {}.", describe_states(&states));
        if states.iter().any(|&state| nfa.states[state as usize].accepts.is_some()) {
            caption += if states.len() == 1 {
                " It is an accepting state."
            } else {
                " They include an accepting state."
            };
            longest_accepted = Some(so_far);
        }
        steps.push(Step {
            caption,
            marks: vec![Marks { states: states.clone(), arrows, built: None }],
        });

        let Some(&symbol) = input.symbols.get(so_far.len()) else {
            break "The text ends.".to_owned();
        };
        // A rule that ends with `$` reads the end of the input as one more symbol.
        let name =
            if symbol == END_OF_INPUT { "the end of the text".into() } else { shown(&[symbol]) };
        arrows = arrows_on(nfa, &states, symbol);
        if arrows.is_empty() {
            break format!("There is no move on {name}.");
        }
        if steps.len() == MAX_STEPS {
            steps.push(too_many_steps());
            return steps;
        }
        event = match so_far {
            [] => format!("On {name}, go to"),
            _ => format!("After {}, on {name}, go to", shown(so_far)),
        };
        states = closure.compute(&nfa.step(&states, symbol));
    };
    let outcome = match (&input.outcome, longest_accepted) {
        (Some(outcome), _) => outcome.clone(),
        (None, Some(text)) => format!("The longest text that was accepted is {}.", shown(text)),
        (None, None) => "No state on the way has accepted, so there is no match.".into(),
    };
    let marks = vec![Marks { states, ..Marks::default() }];
    steps.push(Step { caption: format!("{ending} {outcome}"), marks });
    steps
}

/// Quotes the end of a text that may be long.
fn last_part(symbols: &[u32], unit: InputUnit) -> String {
    const MAX_SHOWN: usize = 30;
    let start = symbols.len().saturating_sub(MAX_SHOWN);
    let text = quoted(&unit.encode(symbols[start..].iter().copied()));
    if start == 0 { text } else { format!("…{text}") }
}

fn arrows_on(nfa: &Nfa, states: &[StateIndex], symbol: u32) -> Vec<Arrow> {
    let mut arrows = Vec::new();
    for &from in states {
        arrows.extend(nfa.step(&[from], symbol).into_iter().map(|to| Arrow { from, to }));
    }
    arrows
}

fn describe_states(states: &[StateIndex]) -> String {
    match states {
        [only] => format!("state {only}"),
        _ => format!("the states {}", set_of_numbers(states)),
    }
}

/// Goes through the subset construction. Each step marks the ε-NFA first, and then the DFA.
pub fn subset_steps(nfa: &Nfa, subsets: &Subsets, printer: &PatternPrinter) -> Vec<Step> {
    let dfa = &subsets.dfa;
    let set = |state: StateIndex| subsets.sets[state as usize].clone();
    let mut built = 0;
    let mut steps = Vec::new();
    for (&in_nfa, &start) in
        nfa.starts.iter().zip(&dfa.starts).filter(|(_, start)| **start != NO_STATE)
    {
        built = built.max(start + 1);
        let closure = set_of_numbers(&set(start));
        let caption = format!(
            "The ε-closure of the start, {{{in_nfa}}}, is {closure}. That is state {start} of the DFA."
        );
        let in_dfa = Marks { states: vec![start], arrows: Vec::new(), built: Some(built) };
        steps.push(Step {
            caption,
            marks: vec![Marks { states: set(start), ..Marks::default() }, in_dfa],
        });
    }
    let mut replay = SubsetReplay::new(nfa, subsets);
    for from in dfa.states() {
        for (symbol, characters) in dfa.alphabet.symbols().iter().enumerate() {
            let Some(step) = replay.step(from, symbol) else { continue };
            if steps.len() >= MAX_STEPS {
                steps.push(too_many_steps());
                return steps;
            }
            let to = step.to;
            built = built.max(to + 1);
            let caption = format!(
                "On {}, the states of {from} = {} move to {}, whose ε-closure is {}. That is {} {to}.",
                printer.set_label(characters),
                set_of_numbers(&set(from)),
                set_of_numbers(&step.moved),
                set_of_numbers(&set(to)),
                if step.is_new { "a new state," } else { "state" },
            );
            let (member, _) = characters.ranges()[0];
            let in_nfa =
                Marks { states: set(to), arrows: arrows_on(nfa, &set(from), member), built: None };
            let in_dfa =
                Marks { states: vec![to], arrows: vec![Arrow { from, to }], built: Some(built) };
            steps.push(Step { caption, marks: vec![in_nfa, in_dfa] });
        }
    }
    let caption = "Every state has all its moves, so the DFA is finished.".into();
    steps.push(Step { caption, marks: Vec::new() });
    steps
}

fn too_many_steps() -> Step {
    Step {
        caption: format!("The playground shows only the first {MAX_STEPS} steps."),
        marks: Vec::new(),
    }
}
