//! Writing a command's result, in the format and to the place that were asked for.

use lexgen_automata::limits::Budget;
use lexgen_explain::picture::Style;

use super::arguments::Format;
use super::jflap;
use super::loader::Loader;
use super::operand::Operand;
use crate::console::{self, Answer, Failure};
use crate::output::{Contents, deliver, deliver_drawn, write};

const NARROWING: &str = "minimize it first; --format table and --format dot take more";

pub fn text(loader: &Loader, text: &str) -> Result<Answer, Failure> {
    deliver(text, loader.arguments.output.as_deref(), &loader.files)
}

/// Writes an automaton or a grammar. The comment lines in `steps` go before it, or to standard
/// error if its format has no place for them.
pub fn automaton(loader: &Loader, result: Operand, steps: &str) -> Result<Answer, Failure> {
    let notation = &loader.notation;
    let style = match loader.arguments.chosen_format() {
        Format::File => {
            let file = result.file(notation, &mut Budget::new(&loader.limits))?;
            return text(loader, &format!("{steps}{file}"));
        }
        Format::Jflap => {
            let file = jflap::write(&result, notation, &mut Budget::new(&loader.limits))?;
            console::tell(steps);
            return write(
                &file,
                Contents::Jflap,
                loader.arguments.output.as_deref(),
                &loader.files,
            );
        }
        Format::Drawn(style) => style,
    };
    let drawn = match result {
        Operand::Finite(automaton) => automaton.draw(style, notation),
        other => other.into_pushdown(notation).draw(style, notation),
    };
    let drawn = drawn.map_err(|error| Failure::with_help(error.message, NARROWING))?;
    if style == Style::Table {
        return text(loader, &format!("{steps}{drawn}"));
    }
    console::tell(steps);
    deliver_drawn(&drawn, style, loader.arguments.output.as_deref(), &loader.files)
}
