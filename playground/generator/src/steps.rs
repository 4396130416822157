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

/// Follows one attempt to match `text`, from the start with the index `start`.
pub fn match_steps(automaton: &Finite, start: usize, text: &str, unit: InputUnit) -> Vec<Step> {
    let nfa = &automaton.nfa;
    let input: Vec<u32> = match unit {
        InputUnit::Char => text.chars().map(u32::from).collect(),
        InputUnit::Byte => text.bytes().map(u32::from).collect(),
    };
    let shown = |symbols: &[u32]| quoted(&unit.encode(symbols.iter().copied()));
    let mut closure = EpsilonClosure::new(nfa);
    let mut states = closure.compute(&[nfa.starts[start]]);
    let mut arrows = Vec::new();
    let mut event = "Start in".to_owned();
    let mut outcome = "No state on the way has accepted, so there is no match.".to_owned();
    let mut steps = Vec::new();
    for read in 0..MAX_STEPS {
        let mut caption = format!("{event} {}.", describe_states(&states));
        let so_far = &input[..read.min(input.len())];
        if let Some(what) = accepted(automaton, &states) {
            caption += &format!(" This accepts {what}.");
            outcome =
                format!("The longest text that was accepted is {}, as {what}.", shown(so_far));
        }
        steps.push(Step {
            caption,
            marks: vec![Marks { states: states.clone(), arrows, built: None }],
        });

        // A rule that ends with `$` reads the end of the input as one more symbol.
        let symbol = input.get(read).copied().unwrap_or(END_OF_INPUT);
        let name = if symbol == END_OF_INPUT { "the end".into() } else { shown(&[symbol]) };
        arrows = arrows_on(nfa, &states, symbol);
        if arrows.is_empty() || read > input.len() {
            let reason = if symbol == END_OF_INPUT {
                "The text ends".into()
            } else {
                format!("There is no move on {name}")
            };
            let marks = vec![Marks { states, ..Marks::default() }];
            steps.push(Step { caption: format!("{reason}. {outcome}"), marks });
            return steps;
        }
        event = match so_far {
            [] => format!("On {name}, go to"),
            _ => format!("After {}, on {name}, go to", last_part(so_far, &shown)),
        };
        states = closure.compute(&nfa.step(&states, symbol));
    }
    steps.push(too_many_steps());
    steps
}

/// Shows the end of a text that may be long.
fn last_part(symbols: &[u32], shown: &dyn Fn(&[u32]) -> String) -> String {
    const MAX_SHOWN: usize = 30;
    match symbols.len().saturating_sub(MAX_SHOWN) {
        0 => shown(symbols),
        start => format!("…{}", shown(&symbols[start..])),
    }
}

/// Returns what the accepting state with the earliest rule accepts, if any of `states` accepts.
fn accepted<'a>(automaton: &'a Finite, states: &[StateIndex]) -> Option<&'a str> {
    let rule_and_state =
        |&state: &StateIndex| Some((automaton.nfa.states[state as usize].accepts?, state));
    let (_, state) = states.iter().filter_map(rule_and_state).min()?;
    automaton.nodes[state as usize].accepts.as_deref()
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
