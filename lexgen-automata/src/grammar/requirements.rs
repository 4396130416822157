//! What a grammar's actions need of the scanner.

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
    OpenedAt,
    Reject,
    /// `report` and `report_at`.
    Report,
    Rest,
    SourceText,
    /// `push`, `pop` and `depth`.
    Stack,
    Take,
    Unput,
}

/// Where several names lead to one method, messages use the first of them.
const NAMES: [(&str, Method); 21] = [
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
    ("opened_at", Method::OpenedAt),
    ("reject", Method::Reject),
    ("report", Method::Report),
    ("report_at", Method::Report),
    ("rest", Method::Rest),
    ("source_text", Method::SourceText),
    ("push", Method::Stack),
    ("pop", Method::Stack),
    ("depth", Method::Stack),
    ("take", Method::Take),
    ("unput", Method::Unput),
];

impl Method {
    /// Returns the method that a call of `lex.name(..)` requires.
    pub fn named(name: &str) -> Option<Method> {
        for &(known, method) in &NAMES {
            if known == name {
                return Some(method);
            }
        }
        None
    }

    /// Returns every name that leads to the method.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        NAMES.into_iter().filter(move |&(_, method)| method == self).map(|(name, _)| name)
    }

    /// Returns the name that stands for the method in messages.
    pub fn name(self) -> &'static str {
        self.names().next().expect("every method has a name")
    }
}

/// A set of methods, each with the span of its first use.
#[derive(Clone, Debug, Default)]
pub struct Requirements(Vec<(Method, Span)>);

impl Requirements {
    /// Records a use of `method`, unless one is known already.
    pub fn add(&mut self, method: Method, span: Span) {
        if !self.has(method) {
            self.0.push((method, span));
        }
    }

    pub fn add_all(&mut self, other: &Requirements) {
        for &(method, span) in &other.0 {
            self.add(method, span);
        }
    }

    pub fn first_use(&self, method: Method) -> Option<Span> {
        for &(used, span) in &self.0 {
            if used == method {
                return Some(span);
            }
        }
        None
    }

    pub fn has(&self, method: Method) -> bool {
        self.first_use(method).is_some()
    }

    /// Returns whether an action can add text to the input that the caller gave.
    pub fn edits_input(&self) -> bool {
        self.has(Method::Unput) || self.has(Method::Include)
    }
}
