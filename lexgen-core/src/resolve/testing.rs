//! Resolves a small spec, for the unit tests of this module.

use lexgen_automata::grammar::Grammar;

use super::modes::Modes;
use crate::source::Source;
use crate::syntax::file::{self, Settings};

/// Returns the grammar of a spec that has no mistakes.
pub(crate) fn grammar(text: &str) -> Grammar {
    let (grammar, errors) = resolve(text);
    assert_eq!(errors, [""; 0]);
    grammar
}

/// Returns the message of each error in a spec.
pub(crate) fn errors(text: &str) -> Vec<String> {
    resolve(text).1
}

fn resolve(text: &str) -> (Grammar, Vec<String>) {
    let source = Source::new("test.l", format!("%option dialect=lexgen\n{text}\n").as_bytes());
    let (spec, mut diagnostics) = file::parse(&source, &Settings::default());
    let modes = Modes::declare(&spec, &mut diagnostics);
    let grammar = super::grammar(&spec, modes, Default::default(), &mut diagnostics);
    diagnostics.retain(|diagnostic| diagnostic.is_error());
    (grammar, diagnostics.into_iter().map(|error| error.message).collect())
}
