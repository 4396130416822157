//! The findings that are nearly always bugs, and so are reported whenever a spec is used.
//! `lexgen check` adds the others.
//!
//! A lint decides from the syntax tree, the automaton or the tokens of the code. It reads a
//! pattern's text only where the finding is about spelling, which the tree does not keep.

mod allowed;
mod bare_names;
mod captures;
mod classes;
mod foreign_names;
mod foreign_syntax;
mod graphemes;
mod input;
mod lazy;
mod outcomes;
mod pasted;
mod pattern_mistakes;
mod rule_operators;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod token_type;

use crate::diagnostic::Diagnostic;
use crate::syntax::FrontEnd;

pub(crate) use allowed::{filter_and_sort, unknown_finding_names};
pub(crate) use input::LintInput;

/// Runs every lint that needs the automaton or the patterns.
pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let mut findings = pattern_mistakes::find(input);
    findings.append(&mut pasted::find(input));
    findings.append(&mut rule_operators::find(input));
    findings.append(&mut graphemes::find(input));
    findings.append(&mut lazy::find(input));
    // These lints are about actions, which a list of patterns and a derive do not have.
    if matches!(input.spec.front_end, FrontEnd::File | FrontEnd::MacroCall) {
        findings.append(&mut bare_names::find(input));
        findings.append(&mut foreign_names::find(input));
        findings.append(&mut foreign_syntax::find(input));
        findings.append(&mut captures::find(input));
    }
    findings.append(&mut outcomes::find(input));
    findings
}
