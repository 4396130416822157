//! What a grammar's actions need of the scanner.

use std::collections::BTreeMap;

use crate::span::Span;

/// The methods of `lex` that cost something, or that cannot go everywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Method {
    Bump,
    Echo,
    /// `emit`, `emit_at` and `emit_after`.
    Emit,
    Include,
    Input,
    /// `location` and `location_in`.
    Location,
    More,
    Reject,
    Rest,
    SourceText,
    /// `push`, `pop` and `depth`.
    Stack,
    Unput,
}

/// Where several names lead to one method, the first stands for it in messages.
const NAMES: [(&str, Method); 17] = [
    ("bump", Method::Bump),
    ("echo", Method::Echo),
    ("emit", Method::Emit),
    ("emit_after", Method::Emit),
    ("emit_at", Method::Emit),
    ("include", Method::Include),
    ("input", Method::Input),
    ("location", Method::Location),
    ("location_in", Method::Location),
    ("more", Method::More),
    ("reject", Method::Reject),
    ("rest", Method::Rest),
    ("source_text", Method::SourceText),
    ("push", Method::Stack),
    ("pop", Method::Stack),
    ("depth", Method::Stack),
    ("unput", Method::Unput),
];

impl Method {
    pub fn named(name: &str) -> Option<Method> {
        NAMES.iter().find(|(known, _)| *known == name).map(|(_, method)| *method)
    }

    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(_, method)| *method == self).map_or("", |(name, _)| name)
    }
}

/// A set of methods, each with where it is first asked for.
#[derive(Clone, Debug, Default)]
pub struct Requirements(BTreeMap<Method, Span>);

impl Requirements {
    pub fn add(&mut self, method: Method, span: Span) {
        self.0.entry(method).or_insert(span);
    }

    pub fn add_all(&mut self, other: &Requirements) {
        other.0.iter().for_each(|(&method, &span)| self.add(method, span));
    }

    pub fn first_use(&self, method: Method) -> Option<Span> {
        self.0.get(&method).copied()
    }

    pub fn has(&self, method: Method) -> bool {
        self.0.contains_key(&method)
    }

    /// Whether the text being scanned can be other than the caller's.
    pub fn edits_input(&self) -> bool {
        self.has(Method::Unput) || self.has(Method::Include)
    }
}
