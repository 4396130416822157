//! Works out what a spec means: a `SyntaxTree` becomes a `Grammar`, with no definitions or flags.

mod anchors;
pub(crate) mod captures;
pub(crate) mod classes;
mod lazy;
pub(crate) mod modes;
pub(crate) mod patterns;
mod sets;
#[cfg(test)]
mod testing;
pub(crate) mod utf8;

use lexgen_automata::grammar::requirements::Requirements;
use lexgen_automata::grammar::starts::Starts;
use lexgen_automata::grammar::{Ending, Grammar, Rule};
use lexgen_automata::limits::{Budget, Limit};

use crate::diagnostic::Diagnostic;
use crate::syntax::SyntaxTree;
use modes::Modes;
use patterns::{ResolvedRule, Resolver};

/// Resolves every rule. A rule with a mistake is reported in `diagnostics`, and left out.
pub(crate) fn grammar(
    spec: &SyntaxTree,
    mut modes: Modes,
    requirements: Requirements,
    diagnostics: &mut Vec<Diagnostic>,
) -> Grammar {
    let mut resolver = Resolver::new(spec);
    let mut rules = Vec::new();
    let mut total_size = 0_usize;
    let rule_count = spec.rules.len() - usize::from(spec.rule_for_unmatched_input().is_some());
    for (source_index, rule) in spec.rules[..rule_count].iter().enumerate() {
        let named_modes = modes.named_by(rule, spec.dialect, diagnostics);
        let Some(pattern) = &rule.pattern else {
            modes.add_patternless_rule(spec, source_index, named_modes);
            continue;
        };
        let Some(ResolvedRule { needs_line_start, start_assertion, head, ending }) =
            resolver.rule(pattern)
        else {
            continue;
        };
        let rule_modes = named_modes.unwrap_or_else(|| modes.inclusive());

        let context_size = if let Ending::Context(context) = &ending { context.size() } else { 0 };
        total_size = total_size.saturating_add(head.size() + context_size + rule_modes.len());
        if let Err(exceeded) = spec.options.limits.check(Limit::Expansion, total_size) {
            let subject = "with this rule, the spec";
            diagnostics.push(Diagnostic::past_limit(exceeded, rule.span, subject));
            break;
        }
        rules.push(Rule {
            span: rule.span,
            source_index,
            action: rule.action,
            modes: rule_modes,
            needs_line_start,
            start_assertion,
            head,
            ending,
        });
    }
    diagnostics.append(&mut resolver.errors);
    let limits = spec.options.limits.clone();
    let unit = spec.unit();
    let starts = Starts::new(&rules, unit, &mut Budget::new(&limits)).unwrap_or_else(|exceeded| {
        let last_rule = rules.last().map(|rule| rule.span).unwrap_or_default();
        diagnostics.push(Diagnostic::past_limit(exceeded, last_rule, "the scanner"));
        Starts::without_look_behind(unit)
    });
    Grammar { unit, modes: modes.all, rules, starts, requirements, limits }
}
