//! `lexgen automaton run`

use std::io::Write;

use lexgen_automata::charset::CharSet;
use lexgen_automata::limits::Budget;
use lexgen_core::internal::{Source, require_unicode};

use super::arguments::Run;
use super::loader::{Loader, or_shown};
use super::notation::{Notation, Symbol};
use super::operand::Operand;
use super::{delivery, finite, pushdown, working};
use crate::console::{self, Answer, BAD, Failure, GOOD};
use crate::input;

pub fn run(load: &mut Loader, arguments: &Run, budget: &mut Budget) -> Result<Answer, Failure> {
    let operand = load.any(&arguments.automaton)?;
    let word = word(arguments, &load.notation, &operand.alphabet())?;
    load.files.extend(arguments.input.clone());
    let (is_accepted, trace) = working(|| match operand {
        Operand::Finite(automaton) => {
            finite::run::run(&automaton, &word, &load.notation, arguments, budget)
        }
        other => pushdown::run::run(other, &word, &load.notation, arguments, budget),
    })?;
    let (style, verdict) = if is_accepted { (GOOD, "accept") } else { (BAD, "reject") };
    if load.arguments.output.is_some() {
        delivery::text(load, &format!("{}{verdict}\n", trace.text))?;
    } else {
        let style = if console::has_colour() { style } else { Default::default() };
        let mut out = console::output();
        writeln!(out, "{}{style}{verdict}{style:#}", trace.text)?;
        out.flush()?;
    }
    Ok(is_accepted.into())
}

/// The word to run on. What an editor adds to a file is left out, unless it can be a symbol.
fn word(arguments: &Run, notation: &Notation, alphabet: &CharSet) -> Result<Vec<Symbol>, Failure> {
    let Some(path) = &arguments.input else {
        return Ok(notation.read_word(arguments.word.as_deref().unwrap_or_default(), alphabet));
    };
    if input::is_standard_input(path) && arguments.automaton == "-" {
        return Err(Failure::new("the automaton and the word cannot both be standard input"));
    }
    let bytes = input::bytes(path)?;
    let source = Source::new(path.to_string_lossy(), &bytes);
    or_shown(require_unicode(&source).map_err(|error| vec![error]), &source)?;
    let text = match std::str::from_utf8(&bytes) {
        Ok(exact) if alphabet.contains('\r') => exact.trim_start_matches('\u{FEFF}'),
        _ => &source.text,
    };
    let text = text.trim_end_matches(|c: char| c.is_ascii_whitespace() && !alphabet.contains(c));
    Ok(notation.read_word(text, alphabet))
}
