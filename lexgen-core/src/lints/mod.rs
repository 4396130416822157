//! The findings that are nearly always bugs, and so are reported whenever a spec is used.
//! `lexgen check` adds the others.

mod bare_names;
mod captures;
mod classes;
mod foreign_syntax;
mod outcomes;
mod pattern_mistakes;
pub mod token_type;

use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::scanner::ContextCut;
use lexgen_automata::grammar::Grammar;

use crate::actions::record::Actions;
use crate::diagnostic::{Diagnostic, FINDING_NAMES};
use crate::source::{Source, Span};
use crate::syntax::SyntaxTree;
use crate::syntax::file::other_tools;

/// A spec with what the passes have made of it.
pub struct LintInput<'a> {
    pub spec: &'a SyntaxTree,
    /// `None` for a macro call.
    pub source: Option<&'a Source>,
    pub grammar: &'a Grammar,
    pub actions: &'a Actions,
    /// Before minimising, so that its states list the rules that lose too.
    pub dfa: &'a Dfa,
    pub cuts: &'a [ContextCut],
}

pub fn find(subject: &LintInput) -> Vec<Diagnostic> {
    let mut findings = pattern_mistakes::find(subject);
    findings.extend(bare_names::find(subject.spec, subject.source));
    findings.extend(foreign_syntax::find(subject));
    findings.extend(captures::find(subject));
    findings.extend(outcomes::find(subject));
    findings
}

/// Errors for the names in `allow` lists that name no finding.
pub fn unknown_finding_names(spec: &SyntaxTree) -> impl Iterator<Item = Diagnostic> {
    let names = spec
        .options
        .allowed_findings
        .iter()
        .chain(spec.rules.iter().flat_map(|rule| &rule.allowed_findings));
    names
        .filter(|name| name.text != "all" && !FINDING_NAMES.contains(&name.text.as_str()))
        .take(100)
        .map(|name| {
            Diagnostic::error(name.span, format!("there is no finding called `{}`", name.text))
                .suggest_name(
                    &name.text,
                    FINDING_NAMES,
                    format!("the findings are {}", FINDING_NAMES.join(", ")),
                )
        })
}

/// Drops the findings that the spec allows, and puts what is left in the order of the text.
pub fn filter_and_sort(spec: &SyntaxTree, diagnostics: &mut Vec<Diagnostic>) {
    let allowing: Vec<_> =
        spec.rules.iter().filter(|rule| !rule.allowed_findings.is_empty()).collect();
    let is_allowed = |lint: &str, span: Span| {
        let rules = allowing.iter().filter(|rule| {
            let action = spec.actions.get(rule.action).map(|action| action.span);
            let mut places =
                rule.modes.iter().map(|mode| mode.span).chain(action).chain([rule.span]);
            places.any(|place| place.contains(span))
        });
        let mut names = spec
            .options
            .allowed_findings
            .iter()
            .chain(rules.flat_map(|rule| &rule.allowed_findings));
        names.any(|name| name.text == lint || name.text == "all")
    };
    diagnostics.retain(|found| {
        found.is_error() || !found.lint.is_some_and(|lint| is_allowed(lint, found.span))
    });
    // The mistakes in another tool's spec all mean that one thing.
    let of_other_tool = diagnostics.iter().find(|found| found.lint == Some(other_tools::FINDING));
    if let Some(finding) = of_other_tool.filter(|_| diagnostics.iter().any(Diagnostic::is_error)) {
        *diagnostics = vec![finding.clone().into_error()];
    }
    // Of a finding and the error that it became, the error stays.
    diagnostics.sort_by_key(|found| (found.span.start, !found.is_error()));
    diagnostics.dedup_by(|a, b| a.span == b.span && a.message == b.message);
}
