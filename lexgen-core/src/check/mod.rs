//! The findings of `lexgen check` that take more judgement than those of `lints`.

mod modes;
mod patterns;
mod requested;
mod wins;

use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::tables::TableOptions;

use crate::diagnostic::Diagnostic;
use crate::driver::Job;
use crate::emit::dispatch::Dispatch;
use crate::lints::LintInput;
use crate::syntax::Dialect;

/// Reports the errors in a spec's Rust code. No automaton is built for this.
pub fn report_code_errors(job: &mut Job) {
    if job.spec.dialect == Dialect::Lexgen {
        job.check_rust();
    }
}

/// Reports all the findings. The optional ones are reported only if `requested` names them.
/// Returns `None` if an error stops the passes.
pub fn report_all_findings(job: &mut Job, requested: &[&str]) -> Option<()> {
    report_code_errors(job);
    let automata = job.determinize(KeepStates::Important)?;
    let input = job.lint_input(&automata);
    let mut findings = patterns::find(&input);
    findings.append(&mut modes::find(&input));
    if requested.contains(&"unmatched-input") {
        findings.append(&mut requested::unmatched_input(&input));
    }
    if requested.contains(&"overlap") {
        findings.append(&mut requested::overlaps(&input));
    }
    if requested.contains(&"backing-up") {
        findings.append(&mut requested::backing_up(&input, &automata));
    }
    findings.append(&mut job.take_diagnostics());
    add_examples(&job.lint_input(&automata), &mut findings);
    job.report(findings);

    // A spec that is too large to generate from has not passed, so the later passes run too.
    let minimal = job.minimize(&automata);
    job.capture_programs(&Dispatch::new(&job.actions, &job.grammar))?;
    job.tables(&minimal, &TableOptions::one_id_per_rule(&job.grammar))?;
    Some(())
}

/// Gives each finding in a rule's pattern the shortest input on which that rule wins, unless the
/// finding has an example of its own.
fn add_examples(input: &LintInput, findings: &mut [Diagnostic]) {
    let rules = &input.grammar.rules;
    let paths = input.paths_in_all_modes();
    let nearest_winning_states = wins::nearest_winning_states(input, &paths);
    for finding in findings {
        if finding.finding_name.is_none() || finding.example.is_some() {
            continue;
        }
        let index = rules.partition_point(|rule| rule.span.end < finding.span.end);
        if let Some(rule) = rules.get(index)
            && rule.span.contains(finding.span)
            && let Some(state) = nearest_winning_states[index]
        {
            finding.example = Some(input.grammar.unit.encode(paths.input_to(state)));
        }
    }
}
