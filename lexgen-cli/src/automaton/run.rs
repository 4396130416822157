//! `lexgen automaton run`

use std::io::Write;
use std::path::Path;

use lexgen_automata::charset::CharSet;
use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::{Source, quoted, require_unicode};
use lexgen_explain::picture::Style;

use super::arguments::{Format, Run};
use super::loader::{Loader, show_error};
use super::notation::{Notation, Symbol, display_word};
use super::operand::Operand;
use super::pushdown::run::Simulator;
use super::trace::{Details, Report};
use super::{delivery, finite, working};
use crate::console::{self, Answer, BAD, Failure, GOOD};
use crate::input;
use crate::output::deliver_drawn;

/// An operand that is ready to run, and what to show of each run.
struct Runner {
    machine: Machine,
    details: Details,
}

enum Machine {
    Finite(finite::Automaton),
    Pushdown(Simulator),
}

pub fn run(loader: &mut Loader, arguments: &Run, budget: &mut Budget) -> Result<Answer, Failure> {
    let operand = loader.any(&arguments.automaton)?;
    loader.files.extend(arguments.input.iter().chain(&arguments.words).cloned());
    let notation = &loader.notation;
    let alphabet = operand.alphabet();
    let runner = Runner::new(operand, arguments, notation)?;
    let words = read_words(arguments, notation, &alphabet, budget)?;
    note_unknown_symbol(&words, notation, &alphabet);

    let has_many_words = arguments.words.is_some() || words.len() > 1;
    if let Format::Drawn(style @ (Style::Svg | Style::Dot | Style::Mermaid)) =
        loader.arguments.chosen_format()
        && arguments.tree
    {
        if has_many_words {
            return Err(Failure::new(
                "a picture shows the tree of one word, and there are several",
            ));
        }
        let report = working(|| runner.run(&words[0], notation, budget))?;
        return deliver_picture(loader, &report, style);
    }

    let is_for_file = loader.arguments.output.is_some();
    let mut text = String::new();
    let mut are_all_accepted = true;
    working(|| {
        for word in &words {
            let report = runner.run(word, notation, budget)?;
            text += &report.trace.text;
            budget.spend(report.trees.outline_size())?;
            text += &report.trees.outline();
            text += &verdict(report.is_accepted, !is_for_file && console::has_colour());
            if has_many_words {
                text += &format!("  {}", display_word(&notation.word_text(word)));
            }
            text.push('\n');
            are_all_accepted &= report.is_accepted;
        }
        Ok::<_, LimitExceeded>(())
    })?;
    if is_for_file {
        delivery::text(loader, &text)?;
    } else {
        let mut out = console::output();
        out.write_all(text.as_bytes())?;
        out.flush()?;
    }
    Ok(are_all_accepted.into())
}

impl Runner {
    fn new(operand: Operand, arguments: &Run, notation: &Notation) -> Result<Runner, Failure> {
        let Run { trace, derivation, tree, by, .. } = *arguments;
        let machine = match operand {
            Operand::Finite(_) if derivation || by.is_some() => {
                return Err(Failure::new("--derivation and --by are not for a finite automaton"));
            }
            Operand::Pushdown(_) if derivation || tree => {
                return Err(Failure::with_help(
                    "--derivation and --tree are not for a pushdown automaton",
                    "--trace shows a run, and `to-grammar` makes a grammar",
                ));
            }
            Operand::Finite(automaton) => Machine::Finite(automaton),
            Operand::Pushdown(mut automaton) => {
                automaton.by = by.unwrap_or(automaton.by);
                Machine::Pushdown(Simulator::new(automaton))
            }
            Operand::Grammar(grammar) => {
                Machine::Pushdown(Simulator::new(grammar.predictive(notation)))
            }
        };
        Ok(Runner { machine, details: Details { configurations: trace, derivation, tree } })
    }

    fn run(
        &self,
        word: &[Symbol],
        notation: &Notation,
        budget: &mut Budget,
    ) -> Result<Report, LimitExceeded> {
        match &self.machine {
            Machine::Finite(automaton) => {
                finite::run::run(automaton, word, self.details, notation, budget)
            }
            Machine::Pushdown(simulator) => simulator.run(word, self.details, notation, budget),
        }
    }
}

fn verdict(is_accepted: bool, has_colour: bool) -> String {
    let (style, verdict) = if is_accepted { (GOOD, "accept") } else { (BAD, "reject") };
    if has_colour { format!("{style}{verdict}{style:#}") } else { verdict.into() }
}

/// Writes the report's trees as a picture, and the rest of it to standard error.
fn deliver_picture(loader: &Loader, report: &Report, style: Style) -> Result<Answer, Failure> {
    if report.trees.nodes.is_empty() {
        console::note("a word that is rejected has no parse tree to draw");
    } else {
        let drawn = report.trees.draw(style);
        let drawn = drawn
            .map_err(|error| Failure::with_help(error.message, "as text, a tree can be larger"))?;
        deliver_drawn(&drawn, style, loader.arguments.output.as_deref(), &loader.files)?;
    }
    console::tell(&format!("{}{}\n", report.trace.text, verdict(report.is_accepted, true)));
    Ok(report.is_accepted.into())
}

/// Returns the words to run on, of which there is at least one.
fn read_words(
    arguments: &Run,
    notation: &Notation,
    alphabet: &CharSet,
    budget: &mut Budget,
) -> Result<Vec<Vec<Symbol>>, Failure> {
    // What an editor adds to a line is left out, unless it can be a symbol.
    let is_padding = |c: char| c.is_ascii_whitespace() && !alphabet.contains(c);
    if let Some(path) = &arguments.input {
        let text = read_text(path, arguments, alphabet)?;
        return Ok(vec![notation.read_word(text.trim_end_matches(is_padding), alphabet)]);
    }
    let Some(path) = &arguments.words else {
        let texts = arguments.word.iter().chain(&arguments.more_words);
        return Ok(texts.map(|text| notation.read_word(text, alphabet)).collect());
    };
    let mut words = Vec::new();
    for line in read_text(path, arguments, alphabet)?.lines() {
        let text = line.trim_matches(is_padding);
        if !text.is_empty() {
            budget.spend(text.len() + 8 * Budget::STORAGE_COST)?;
            words.push(notation.read_word(text, alphabet));
        }
    }
    if words.is_empty() {
        let help = "put one word on each line, and write the empty word as ε";
        return Err(Failure::with_help(format!("{} has no words", path.display()), help));
    }
    Ok(words)
}

/// Reads a file of input. Its carriage returns are kept only if they can be symbols.
fn read_text(path: &Path, arguments: &Run, alphabet: &CharSet) -> Result<String, Failure> {
    if input::is_standard_input(path) && arguments.automaton == "-" {
        return Err(Failure::new("the automaton and the word cannot both be standard input"));
    }
    let bytes = input::bytes(path)?;
    let source = Source::new(path.to_string_lossy(), &bytes);
    show_error(require_unicode(&source), &source)?;
    Ok(match std::str::from_utf8(&bytes) {
        Ok(exact) if alphabet.contains('\r') => exact.trim_start_matches('\u{FEFF}').into(),
        _ => source.text,
    })
}

/// A misspelt name is read as its letters, and the word would be rejected for no reason that shows.
fn note_unknown_symbol(words: &[Vec<Symbol>], notation: &Notation, alphabet: &CharSet) {
    if notation.has_names()
        && let Some(&unknown) = words.iter().flatten().find(|&&symbol| !alphabet.contains(symbol))
    {
        let unknown = quoted(notation.symbol_text(unknown).as_bytes());
        console::note(&format!("{unknown} is not in the alphabet: is a name misspelt?"));
    }
}
