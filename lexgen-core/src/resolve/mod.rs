//! From what was written to what it means: a `Spec` becomes a `Grammar`.

pub mod captures;
pub mod classes;
pub mod modes;
pub mod patterns;
pub mod utf8;

use lexgen_automata::grammar::requirements::Requirements;
use lexgen_automata::grammar::{Ending, Grammar, Rule};
use lexgen_automata::limits::Limit;

use crate::diagnostic::Diagnostic;
use crate::syntax::SyntaxTree;
use modes::Modes;
use patterns::Resolver;

/// A rule with a mistake is reported and left out.
pub fn grammar(
    spec: &SyntaxTree,
    mut modes: Modes,
    requirements: Requirements,
    diagnostics: &mut Vec<Diagnostic>,
) -> Grammar {
    let mut resolver = Resolver::new(spec);
    let mut rules = Vec::new();
    let mut size = 0_usize;
    for (written, rule) in spec.rules.iter().enumerate() {
        let named = modes.named_by(rule, spec.dialect, diagnostics);
        let Some(pattern) = &rule.pattern else {
            modes.add_eof(spec, written, named);
            continue;
        };
        let Some((line_start, head, ending)) = resolver.rule(pattern) else { continue };
        let modes = named.unwrap_or_else(|| modes.inclusive());
        let tail_size = if let Ending::Context(tail) = &ending { tail.size() } else { 0 };
        size = size.saturating_add(head.size() + tail_size + modes.len());
        if let Err(exceeded) = spec.options.limits.check(Limit::Expansion, size) {
            diagnostics.push(Diagnostic::past_limit(
                exceeded,
                rule.span,
                "with this rule, the spec",
            ));
            break;
        }
        let &crate::syntax::Rule { span, action, .. } = rule;
        rules.push(Rule {
            span,
            source_index: written,
            action,
            modes,
            needs_line_start: line_start,
            head,
            ending,
        });
    }
    diagnostics.append(&mut resolver.errors);
    let limits = spec.options.limits.clone();
    Grammar { unit: spec.unit(), modes: modes.all, rules, requirements, limits }
}
