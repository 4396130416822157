//! Draws a definition or a mode at one stage, as `lexgen show` does.

use lexgen_automata::charset::END_OF_INPUT;
use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::limits::LimitExceeded;
use lexgen_core::internal::{Job, PatternPrinter, Settings, Source};
use lexgen_explain::picture::{Finite, Style};
use lexgen_explain::stages::{Part, definition_pattern, printer, starts_of_mode};
use serde::{Deserialize, Serialize};

use crate::first_error;
use crate::steps::{Step, match_steps, subset_steps};

#[derive(Deserialize)]
pub struct Choice {
    part: PartName,
    stage: Stage,
    /// The text to step through.
    text: String,
    /// The character before that text, which can decide a mode's start state.
    previous: Option<char>,
}

#[derive(Deserialize)]
#[serde(tag = "kind", content = "name", rename_all = "camelCase")]
enum PartName {
    Definition(String),
    Mode(String),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Stage {
    Nfa,
    /// The ε-NFA and the DFA together, with the steps from one to the other.
    Subsets,
    Dfa,
    Minimal,
}

#[derive(Serialize)]
pub struct Automata {
    drawings: Vec<Drawing>,
    steps: Vec<Step>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Drawing {
    title: String,
    /// If not, the automaton is too large to draw, and `text` is a table with a line for each state.
    is_svg: bool,
    text: String,
}

/// A part of the spec, and the index of the start from which the text is read.
struct StartedPart<'a> {
    part: Part<'a>,
    start: usize,
}

pub fn show(source: &Source, choice: &Choice) -> Result<Automata, String> {
    let mut job = Job::read_spec_or_definitions(source, &Settings::default());
    job.stop_on_errors().ok_or_else(|| first_error(&mut job))?;
    let printer = printer(&job);
    let unit = job.grammar.unit;
    let StartedPart { part, start } = chosen_part(&mut job, choice, &printer)?;
    let (title, automaton) = match choice.stage {
        Stage::Nfa => ("ε-NFA", part.shown_nfa()),
        Stage::Subsets => return show_subset_construction(&part, &printer),
        Stage::Dfa => {
            let subsets = part.subsets(KeepStates::All).map_err(past_limit)?;
            check_size(&subsets.dfa)?;
            ("DFA", part.shown_subsets(&subsets))
        }
        Stage::Minimal => {
            let dfa = part.minimal_dfa().map_err(past_limit)?;
            check_size(&dfa)?;
            ("Minimal DFA", part.shown_dfa(&dfa))
        }
    };
    let drawings = vec![draw(title, &automaton, &printer)?];
    Ok(Automata { drawings, steps: match_steps(&automaton, start, &choice.text, unit) })
}

fn show_subset_construction(part: &Part, printer: &PatternPrinter) -> Result<Automata, String> {
    let subsets = part.subsets(KeepStates::All).map_err(past_limit)?;
    check_size(&subsets.dfa)?;
    let drawings = vec![
        draw("ε-NFA", &part.shown_nfa(), printer)?,
        draw("DFA", &part.shown_subsets(&subsets), printer)?,
    ];
    Ok(Automata { drawings, steps: subset_steps(&part.nfa, &subsets, printer) })
}

fn chosen_part<'a>(
    job: &'a mut Job,
    choice: &'a Choice,
    printer: &PatternPrinter,
) -> Result<StartedPart<'a>, String> {
    match &choice.part {
        PartName::Definition(name) => {
            let index = job.spec.definitions.iter().position(|known| known.name.text == *name);
            let index = index.ok_or_else(|| format!("the spec has no definition `{name}`"))?;
            let pattern = definition_pattern(job, index).ok_or_else(|| first_error(job))?;
            let part = Part::definition(job, name, &pattern).map_err(past_limit)?;
            Ok(StartedPart { part, start: 0 })
        }
        PartName::Mode(name) => {
            let mode = job.grammar.mode_named(name);
            let mode = mode.ok_or_else(|| format!("the spec has no mode `{name}`"))?;
            let whole = job.thompson().ok_or_else(|| first_error(job))?;
            let previous = choice.previous.map_or(END_OF_INPUT, u32::from);
            let state = whole.nfa.starts[job.grammar.starts.index_after(mode, previous)];
            let starts = starts_of_mode(job, &whole, mode, printer);
            let start = starts.iter().position(|start| start.state == state).unwrap_or(0);
            Ok(StartedPart { part: Part::modes(job, &whole, [mode].into_iter()), start })
        }
    }
}

fn draw(title: &str, automaton: &Finite, printer: &PatternPrinter) -> Result<Drawing, String> {
    let count = automaton.nodes.len();
    let title = format!("{title}, {count} {}", if count == 1 { "state" } else { "states" });
    let draw = |style| automaton.draw(style, &|set| printer.set_label(set));
    match draw(Style::Svg) {
        Ok(text) => Ok(Drawing { title, is_svg: true, text }),
        Err(_) => {
            let text = draw(Style::Table).map_err(|error| error.message)?;
            Ok(Drawing {
                title: title + ": too large to draw, so here is its table",
                is_svg: false,
                text,
            })
        }
    }
}

/// Refuses a DFA that not even a table can hold, before any time goes into labelling its states.
fn check_size(dfa: &Dfa) -> Result<(), String> {
    Style::Table.check_states(dfa.state_count()).map_err(|error| error.message)
}

fn past_limit(exceeded: LimitExceeded) -> String {
    exceeded.message("this automaton")
}
