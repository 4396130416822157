//! Draws a definition or a mode at one stage, as `lexgen show` does.

use lexgen_automata::charset::{CharSet, InputUnit};
use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::limits::LimitExceeded;
use lexgen_core::internal::{Determinized, Job, PatternPrinter, Settings, Source};
use lexgen_explain::picture::{Finite, Style};
use lexgen_explain::stages::{Part, definition_pattern, printer, starts_of_mode};
use serde::{Deserialize, Serialize};

use crate::attempt::attempt;
use crate::first_error;
use crate::steps::{Input, Step, match_steps, subset_steps};

/// Arrows of this total length are laid out in about a second, well before the page gives up.
const MAX_ARROW_LENGTH: usize = 4000;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Choice {
    part: PartName,
    stage: Stage,
    /// The text to step through.
    text: String,
    /// The index of a match in the sample text, to step through in place of `text`.
    match_index: Option<usize>,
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

struct PartWithInput<'a> {
    part: Part<'a>,
    input: Input,
}

pub fn show(source: &Source, sample: &str, choice: &Choice) -> Result<Automata, String> {
    let mut job = Job::read_spec_or_definitions(source, &Settings::default());
    job.stop_on_errors().ok_or_else(|| first_error(&mut job))?;
    job.drop_default_rule();
    let printer = printer(&job);
    let unit = job.grammar.unit;
    let PartWithInput { part, input } = chosen_part(&mut job, sample, choice, &printer)?;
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
    Ok(Automata { drawings, steps: match_steps(&automaton, &input, unit) })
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
    sample: &str,
    choice: &'a Choice,
    printer: &PatternPrinter,
) -> Result<PartWithInput<'a>, String> {
    match &choice.part {
        PartName::Definition(name) => {
            let index = job.spec.definitions.iter().position(|known| known.name.text == *name);
            let index = index.ok_or_else(|| format!("the spec has no definition `{name}`"))?;
            let pattern = definition_pattern(job, index).ok_or_else(|| first_error(job))?;
            let part = Part::definition(job, name, &pattern).map_err(past_limit)?;
            let symbols = match job.grammar.unit {
                InputUnit::Char => choice.text.chars().map(u32::from).collect(),
                InputUnit::Byte => choice.text.bytes().map(u32::from).collect(),
            };
            Ok(PartWithInput { part, input: Input { start: 0, symbols, outcome: None } })
        }
        PartName::Mode(name) => {
            let mode = job.grammar.mode_named(name);
            let mode = mode.ok_or_else(|| format!("the spec has no mode `{name}`"))?;
            let automata = job.determinize(KeepStates::All).ok_or_else(|| first_error(job))?;
            let input = match choice.stage {
                // The subset construction reads no text, so no scanner has to be built for it.
                Stage::Subsets => Input::default(),
                Stage::Nfa | Stage::Dfa | Stage::Minimal => {
                    scanner_input(job, &automata, mode, sample, choice, printer)?
                }
            };
            Ok(PartWithInput { part: Part::modes(job, &automata.nfa, [mode].into_iter()), input })
        }
    }
}

/// Returns what the real scanner reads in `mode`, for the chosen text or the chosen match in `sample`.
fn scanner_input(
    job: &mut Job,
    automata: &Determinized,
    mode: usize,
    sample: &str,
    choice: &Choice,
    printer: &PatternPrinter,
) -> Result<Input, String> {
    let attempt = match choice.match_index {
        Some(index) => attempt(job, automata, sample, 0, index),
        None => attempt(job, automata, &choice.text, mode, 0),
    };
    let attempt = attempt.ok_or_else(|| first_error(job))?;
    let starts = starts_of_mode(job, &automata.nfa, mode, printer);
    let start = starts.iter().position(|start| start.state == attempt.start).unwrap_or(0);
    Ok(Input { start, symbols: attempt.symbols, outcome: Some(attempt.outcome) })
}

fn draw(title: &str, automaton: &Finite, printer: &PatternPrinter) -> Result<Drawing, String> {
    let count = automaton.nodes.len();
    let title = format!("{title}, {count} {}", if count == 1 { "state" } else { "states" });
    let label = |set: &CharSet| printer.set_label(set);
    if Style::Svg.check_states(count).is_ok() {
        let picture = automaton.picture(&label);
        if picture.arrow_length() <= MAX_ARROW_LENGTH
            && let Ok(text) = picture.draw(Style::Svg)
        {
            return Ok(Drawing { title, is_svg: true, text });
        }
    }
    let text = automaton.draw(Style::Table, &label).map_err(|error| error.message)?;
    Ok(Drawing { title: title + ": too large to draw, so here is its table", is_svg: false, text })
}

/// Refuses a DFA that not even a table can hold, before any time goes into labelling its states.
fn check_size(dfa: &Dfa) -> Result<(), String> {
    Style::Table.check_states(dfa.state_count()).map_err(|error| error.message)
}

fn past_limit(exceeded: LimitExceeded) -> String {
    exceeded.message("this automaton")
}
