//! Runs one lint on a small spec file, for the unit tests.

use lexgen_automata::finite::determinize::KeepStates;

use super::input::LintInput;
use crate::diagnostic::Diagnostic;
use crate::driver::Job;
use crate::source::Source;
use crate::syntax::file::Settings;

/// Returns what `lint` finds in `spec`, which must have no errors. Each finding is written as
/// `name: text at its span`, and then ` on example` if it has one.
pub(crate) fn findings(lint: fn(&LintInput) -> Vec<Diagnostic>, spec: &str) -> Vec<String> {
    let source = Source::new("test.l", spec.as_bytes());
    let mut job = Job::read(&source, &Settings::default());
    let Some(automata) = job.determinize(KeepStates::Important) else {
        panic!("the spec has errors: {:?}", job.take_diagnostics());
    };
    let mut lines = Vec::new();
    for finding in lint(&job.lint_input(&automata)) {
        let mut line = format!("{}: {}", finding.finding_name.unwrap(), source.slice(finding.span));
        if let Some(example) = &finding.example {
            line += &format!(" on {}", String::from_utf8_lossy(example));
        }
        lines.push(line);
    }
    lines
}

/// Returns the name of each finding that is left of `spec` once all passes have seen it.
pub(crate) fn reported_names(spec: &str) -> Vec<&'static str> {
    let source = Source::new("test.l", spec.as_bytes());
    let mut job = Job::read(&source, &Settings::default());
    job.check_rust();
    job.determinize(KeepStates::Important);
    job.take_diagnostics().iter().map(|found| found.finding_name.unwrap_or("error")).collect()
}
