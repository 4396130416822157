//! The findings of `lexgen check` that take more judgement than those of `lints`.

mod modes;
mod patterns;
mod requested;
mod wins;

use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::finite::paths::ShortestPaths;
use lexgen_automata::tables::TableOptions;

use crate::diagnostic::Diagnostic;
use crate::driver::Job;
use crate::emit::dispatch::Dispatch;
use crate::lints::LintInput;
use crate::syntax::Dialect;

/// Reports what is wrong with a spec's code, which takes no automaton.
pub fn report_code_errors(job: &mut Job) {
    if job.spec.dialect == Dialect::Lexgen {
        job.check_rust();
    }
}

/// Reports all the findings, and those that are often meant if they are `requested`.
pub fn report_all_findings(job: &mut Job, requested: &[&str]) -> Option<()> {
    report_code_errors(job);
    let machine = job.determinize(KeepStates::Important)?;
    let subject = job.lint_input(&machine);
    let mut found = patterns::find(&subject);
    found.extend(modes::find(&subject));
    if requested.contains(&"unmatched-input") {
        found.extend(requested::unmatched_input(&subject));
    }
    if requested.contains(&"overlap") {
        found.extend(requested::overlaps(&subject));
    }
    if requested.contains(&"backing-up") {
        found.extend(requested::backing_up(&subject, &machine));
    }
    found.extend(job.take_diagnostics());
    add_examples(&job.lint_input(&machine), &mut found);
    job.report(found);
    // A spec that is too large to generate from has not passed.
    let minimal = job.minimize(&machine);
    job.used_captures(&Dispatch::new(&job.actions, &job.grammar))?;
    job.tables(&minimal, &TableOptions::one_id_per_rule(&job.grammar)).map(drop)
}

/// Gives a finding with no example of its own the shortest input on which its rule wins.
fn add_examples(subject: &LintInput, found: &mut [Diagnostic]) {
    let LintInput { grammar, dfa, .. } = subject;
    let paths = ShortestPaths::new(dfa, &dfa.starts[..2 * grammar.modes.len()]);
    let wins = wins::first_wins(subject, &paths);
    for finding in found.iter_mut().filter(|found| found.lint.is_some() && found.example.is_none())
    {
        let rule = grammar.rules.partition_point(|rule| rule.span.end < finding.span.end);
        let state = grammar
            .rules
            .get(rule)
            .filter(|rule| rule.span.contains(finding.span))
            .and_then(|_| wins[rule]);
        finding.example = state.map(|state| grammar.unit.encode(paths.input_to(state)));
    }
}
