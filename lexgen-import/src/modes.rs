//! Rewrites the declarations and lists of modes where lexgen would read them otherwise than flex.

use lexgen_automata::span::Span;
use lexgen_core::internal::{Job, LayoutPart, Rule, Source};

use super::edits::Edits;

pub(crate) fn rewrite(job: &Job, source: &Source, edits: &mut Edits) {
    // flex lets a mode be declared twice, or used and never declared.
    for (number, mode) in job.spec.modes.iter().enumerate() {
        if !job.grammar.modes.iter().any(|known| known.name == mode.name) {
            edits.replace(mode.name.span, format!("{}_again_{number}", mode.name.text));
        }
    }

    let all = Vec::from_iter(job.grammar.modes.iter().map(|mode| mode.name.text.as_str()));
    let general = overridden_eof(job);
    let star = general.and_then(|rule| rule.modes.iter().find(|mode| mode.text == "*"));
    if let (Some(rule), None) = (general, star) {
        edits.replace(Span::new(rule.span.start, rule.span.start), list(&all));
    }
    for &(span, _) in job.spec.layout.iter().filter(|(_, part)| *part == LayoutPart::ModeList) {
        let names = source.slice(span).trim_matches(['<', '>']).split(',').map(str::trim);
        let (declared, dropped): (Vec<_>, Vec<_>) =
            names.partition(|name| *name == "*" || job.grammar.mode_named(name).is_some());
        if star.is_some_and(|star| span.contains(star.span)) {
            edits.replace(span, list(&all));
        } else if !dropped.is_empty() {
            edits.replace(span, list(&declared));
        }
    }
}

/// An `<<EOF>>` rule for all modes that comes before one for some. In flex the first holds, and in
/// lexgen the one that names its modes, so this one has to name them too.
fn overridden_eof<'a>(job: &'a Job) -> Option<&'a Rule> {
    let names_modes =
        |rule: &Rule| rule.modes.iter().any(|mode| job.grammar.mode_named(&mode.text).is_some());
    let mut rules = job.spec.rules.iter().filter(|rule| rule.pattern.is_none());
    let general = rules.find(|rule| !names_modes(rule))?;
    rules.any(names_modes).then_some(general)
}

fn list(modes: &[&str]) -> String {
    if modes.is_empty() { String::new() } else { format!("<{}>", modes.join(",")) }
}
