//! `lexgen check`: the findings that every command reports, and those that take more judgement.

mod modes;
mod patterns;
mod requested;
mod wins;

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use lexgen_core::internal::automata::determinize::Keep;
use lexgen_core::internal::automata::paths::Paths;
use lexgen_core::internal::diagnostic::{Diagnostic, Severity};
use lexgen_core::internal::driver::Job;
use lexgen_core::internal::emit::dispatch::Dispatch;
use lexgen_core::internal::lints::Subject;
use lexgen_core::internal::source::{Source, Span, quoted};
use lexgen_core::internal::syntax::Dialect;
use lexgen_core::internal::tables::Plan;
use serde_json::{Value, json};

use crate::console::{self, Answer, Failure, Format};
use crate::input::{self, SpecOptions};

/// Find mistakes in a spec
///
/// Each finding has a name, a place and, where one exists, an input that shows it. A comment with
/// `lexgen: allow(NAME)` allows it for a rule or, above the first %%, for the whole spec.
#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen check calc.l
  lexgen check --deny-warnings --format json src/*.l
  lexgen check --warn unmatched-input,backing-up calc.l")]
pub struct Arguments {
    #[arg(required = true)]
    specs: Vec<PathBuf>,
    /// Also report these, which are often meant
    #[arg(long, value_enum, value_name = "FINDING", value_delimiter = ',')]
    warn: Vec<Requested>,
    /// Exit with status 1 if there is any finding
    #[arg(long)]
    deny_warnings: bool,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    options: SpecOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Requested {
    /// Input that no rule matches
    UnmatchedInput,
    /// Rules that match the same text
    Overlap,
    /// Where the scanner reads past a match and has to go back
    BackingUp,
    All,
}

pub fn check(arguments: &Arguments) -> Result<Answer, Failure> {
    let (mut has_errors, mut has_warnings) = (false, false);
    for path in &arguments.specs {
        let source = input::source(path)?;
        let mut job = Job::read(&source, &arguments.options.settings());
        console::with_progress("checking", None, |_| examine(&mut job, &arguments.warn));
        let found = job.take_diagnostics();
        has_errors |= found.iter().any(Diagnostic::is_error);
        has_warnings |= found.iter().any(|found| found.severity == Severity::Warning);
        if arguments.format == Format::Json {
            let mut out = console::output();
            found.iter().try_for_each(|found| {
                writeln!(out, "{}", console::json(&as_json(found, &source)))
            })?;
            out.flush()?;
        } else {
            console::show(&found, &source);
        }
    }
    if has_errors {
        Err(Failure::Shown)
    } else {
        Ok((!(has_warnings && arguments.deny_warnings)).into())
    }
}

fn examine(job: &mut Job, requested: &[Requested]) -> Option<()> {
    if job.spec.dialect == Dialect::Lexgen {
        job.check_rust();
    }
    let machine = job.determinize(Keep::Significant)?;
    let subject = job.subject(&machine);
    let mut found = patterns::find(&subject);
    found.extend(modes::find(&subject));
    let wants = |finding| requested.contains(&finding) || requested.contains(&Requested::All);
    if wants(Requested::UnmatchedInput) {
        found.extend(requested::unmatched_input(&subject));
    }
    if wants(Requested::Overlap) {
        found.extend(requested::overlaps(&subject));
    }
    if wants(Requested::BackingUp) {
        found.extend(requested::backing_up(&subject, &machine));
    }
    found.extend(job.take_diagnostics());
    add_examples(&job.subject(&machine), &mut found);
    job.report(found);
    // A spec that is too large to generate from has not passed.
    let minimal = job.minimize(&machine);
    job.used_captures(&Dispatch::of(&job.actions, &job.grammar))?;
    job.tables(&minimal, &Plan::by_rule(&job.grammar)).map(drop)
}

/// Gives a finding with no example of its own the shortest input on which its rule wins.
fn add_examples(subject: &Subject, found: &mut [Diagnostic]) {
    let Subject { grammar, dfa, .. } = subject;
    let paths = Paths::from(dfa, &dfa.starts[..2 * grammar.modes.len()]);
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

fn as_json(found: &Diagnostic, source: &Source) -> Value {
    let place = |span: Span, label: &str| {
        json!({
            "line": source.line(span.start), "column": source.column(span.start),
            "end_line": source.line(span.end), "end_column": source.column(span.end), "label": label,
        })
    };
    let severity = format!("{:?}", found.severity).to_lowercase();
    let mut row = json!({ "file": source.name, "severity": severity, "name": found.lint, "message": found.message });
    let example = found.example.as_deref();
    let more = json!({
        "example": example.map(String::from_utf8_lossy), "example_escaped": example.map(quoted),
        "help": found.help, "replacement": found.mend,
        "related": found.related.iter().map(|(span, label)| place(*span, label)).collect::<Vec<_>>(),
    });
    for fields in [place(found.span, &found.label), more] {
        fields.as_object().into_iter().flatten().for_each(|(key, value)| row[key] = value.clone());
    }
    row
}
