//! The findings that are nearly always bugs, and so are reported whenever a spec is used.
//! `lexgen check` adds the others.

mod outcomes;
mod slips;

use crate::actions::record::Actions;
use crate::automata::dfa::Dfa;
use crate::automata::scanner::Cut;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::source::{Source, Span};
use crate::syntax::Spec;

/// The name of every finding. A name, once released, stays.
pub const NAMES: [&str; 18] = [
    "dead-rule",
    "dropped-token",
    "empty-loop",
    "unexpanded-name",
    "mixed-case-range",
    "missing-raw",
    "textbook-notation",
    "lazy-repetition",
    "regex-escape",
    "undeclared-mode",
    "unused-definition",
    "unreachable-mode",
    "inescapable-mode",
    "missing-eof",
    "greedy-wildcard",
    "unmatched-input",
    "overlap",
    "backing-up",
];

/// A spec with what the passes have made of it.
pub struct Subject<'a> {
    pub spec: &'a Spec,
    /// `None` for a macro call.
    pub source: Option<&'a Source>,
    pub grammar: &'a Grammar,
    pub actions: &'a Actions,
    /// Before minimising, so that its states list the rules that lose too.
    pub dfa: &'a Dfa,
    pub cuts: &'a [Cut],
}

pub fn find(subject: &Subject) -> Vec<Diagnostic> {
    let mut findings = slips::find(subject);
    findings.extend(outcomes::find(subject));
    findings
}

/// Errors for the names in `allow` lists that name no finding.
pub fn unknown_names(spec: &Spec) -> impl Iterator<Item = Diagnostic> {
    let names = spec.options.allowed.iter().chain(spec.rules.iter().flat_map(|rule| &rule.allowed));
    names.filter(|name| name.text != "all" && !NAMES.contains(&name.text.as_str())).take(100).map(
        |name| {
            Diagnostic::error(name.span, format!("there is no finding called `{}`", name.text))
                .suggest(&name.text, NAMES, format!("the findings are {}", NAMES.join(", ")))
        },
    )
}

/// Drops the findings that the spec allows, and puts what is left in the order of the text.
pub fn tidy(spec: &Spec, diagnostics: &mut Vec<Diagnostic>) {
    let allowing: Vec<_> = spec.rules.iter().filter(|rule| !rule.allowed.is_empty()).collect();
    let is_allowed = |lint: &str, span: Span| {
        let rules = allowing.iter().filter(|rule| {
            let action = spec.actions.get(rule.action).map(|action| action.span);
            let mut places =
                rule.modes.iter().map(|mode| mode.span).chain(action).chain([rule.span]);
            places.any(|place| place.contains(span))
        });
        let mut names = spec.options.allowed.iter().chain(rules.flat_map(|rule| &rule.allowed));
        names.any(|name| name.text == lint || name.text == "all")
    };
    diagnostics.retain(|found| {
        found.is_error() || !found.lint.is_some_and(|lint| is_allowed(lint, found.span))
    });
    diagnostics.sort_by_key(|found| found.span.start);
    diagnostics.dedup_by(|a, b| a.span == b.span && a.message == b.message);
}
