//! Where a spec names its definitions and modes: by the reader's tokens, and in its code.

use lexgen_automata::span::Span;
use lexgen_core::internal::{Dialect, Job, Source, SpecTokenKind, modes_in_code};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Symbol {
    Definition(String),
    Mode(String),
}

/// How a symbol's name stands in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Declares,
    Uses,
    /// In Rust, where a name may be spelled otherwise.
    UsesInRust,
    /// In Rust, where only rustc could tell whether the name means this symbol.
    MayUse,
}

#[derive(Clone)]
pub struct Occurrence {
    pub span: Span,
    pub symbol: Symbol,
    pub role: Role,
}

impl Symbol {
    pub fn name(&self) -> &str {
        let (Symbol::Definition(name) | Symbol::Mode(name)) = self;
        name
    }
}

/// Returns every occurrence of a definition or a mode in the order of the text, with those of included files last.
pub fn occurrences(job: &Job, source: &Source) -> Vec<Occurrence> {
    let mut found = Vec::new();
    for token in &job.spec.tokens {
        let name = || source.slice(token.span).to_owned();
        let (symbol, role) = match token.kind {
            SpecTokenKind::Definition => (Symbol::Definition(name()), Role::Declares),
            SpecTokenKind::DefinitionUse => (Symbol::Definition(name()), Role::Uses),
            SpecTokenKind::Mode => (Symbol::Mode(name()), Role::Declares),
            SpecTokenKind::ModeUse => (Symbol::Mode(name()), Role::Uses),
            _ => continue,
        };
        found.push(Occurrence { span: token.span, symbol, role });
    }
    // All of a broken rule is searched as if it were code, though the reader knows its first tokens.
    let known_starts = FxHashSet::from_iter(found.iter().map(|known| known.span.start));
    for word in modes_in_code(job, source) {
        let role = match (job.spec.dialect, word.is_certain) {
            _ if known_starts.contains(&word.span.start) => continue,
            (Dialect::Flex, _) => Role::Uses,
            (Dialect::Lexgen, true) => Role::UsesInRust,
            (Dialect::Lexgen, false) => Role::MayUse,
        };
        found.push(Occurrence { span: word.span, symbol: Symbol::Mode(word.mode), role });
    }
    found.sort_by_key(|occurrence| occurrence.span);
    found.dedup_by_key(|occurrence| occurrence.span);
    found
}

/// Returns the occurrence that has this offset inside it, or at one of its ends.
pub fn at(occurrences: &[Occurrence], offset: usize) -> Option<&Occurrence> {
    occurrences.iter().find(|occurrence| occurrence.span.contains(Span::new(offset, offset)))
}
