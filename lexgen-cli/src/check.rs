//! `lexgen check`

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use lexgen_automata::span::Span;
use lexgen_core::Severity;
use lexgen_core::internal::{Diagnostic, Source, quoted, report_all_findings};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use crate::console::{self, Answer, Failure, Format};
use crate::input::SpecOptions;
use crate::spec_input::{Candidates, no_lexer_error};

/// Find mistakes in a spec
///
/// Each warning has a name, a place and, where one exists, an input that shows the mistake. To turn
/// one off for a rule, put the comment `/* lexgen: allow(NAME) */` above the rule. Above the first %%,
/// the comment applies to the whole spec.
#[derive(Args)]
#[command(after_help = "\
Examples:
  lexgen check calc.l
  lexgen check src/lexer.rs
  lexgen check --deny-warnings --format json src/*.l
  lexgen check --warn unmatched-input,backing-up calc.l")]
pub struct Arguments {
    /// Spec files or Rust files; FILE.rs:Name picks one of several lexers
    #[arg(required = true)]
    specs: Vec<PathBuf>,
    /// Also give these warnings, which are off by default
    #[arg(long, value_enum, value_name = "WARNING", value_delimiter = ',')]
    warn: Vec<Requested>,
    /// Exit with status 1 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
    /// How to print the results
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
    /// All three
    All,
}

pub fn check(arguments: &Arguments) -> Result<Answer, Failure> {
    let (mut has_errors, mut has_warnings) = (false, false);
    let is_wanted = |finding: &&Requested| {
        arguments.warn.contains(finding) || arguments.warn.contains(&Requested::All)
    };
    let wanted = Vec::from_iter(
        Requested::value_variants()
            .iter()
            .filter(is_wanted)
            .filter_map(Requested::to_possible_value),
    );
    let wanted = Vec::from_iter(wanted.iter().map(|finding| finding.get_name()));
    let mut specs = Vec::new();
    let mut included = FxHashSet::default();
    for path in &arguments.specs {
        let Some(candidates) = Candidates::read_if_any(path).transpose() else { continue };
        // A file that cannot be read ends the run only after those before it have been checked.
        let in_file = candidates.and_then(|candidates| candidates.into_all(&arguments.options));
        // Files that include each other must not each be left to the other.
        for spec in in_file.iter().flatten().filter(|spec| !spec.source.has_include_errors()) {
            included.extend(
                spec.source.included.iter().filter_map(|file| file.path.canonicalize().ok()),
            );
        }
        specs.push((path, in_file));
    }
    // `src/*.rs` takes in files without a lexer too, which is a mistake only if none has one.
    if specs.is_empty() {
        return Err(no_lexer_error(&arguments.specs[0]));
    }
    for (path, in_file) in specs {
        // So `*.l` can take in a file of definitions, which is checked with the spec that includes it.
        if path.canonicalize().is_ok_and(|path| included.contains(&path)) {
            continue;
        }
        for spec in in_file? {
            let mut job = spec.job();
            console::with_progress("checking", None, |_| report_all_findings(&mut job, &wanted));
            let found = job.take_diagnostics();
            has_errors |= found.iter().any(Diagnostic::is_error);
            has_warnings |= found.iter().any(|found| found.severity == Severity::Warning);
            print(&found, &spec.source, arguments.format)?;
        }
    }
    if has_errors {
        Err(Failure::Shown)
    } else {
        Ok((!(has_warnings && arguments.deny_warnings)).into())
    }
}

fn print(diagnostics: &[Diagnostic], source: &Source, format: Format) -> std::io::Result<()> {
    if format == Format::Text {
        console::show(diagnostics, source);
        return Ok(());
    }
    let mut out = console::output();
    for diagnostic in diagnostics {
        writeln!(out, "{}", console::json(&as_json(diagnostic, source)))?;
    }
    out.flush()
}

fn as_json(found: &Diagnostic, source: &Source) -> Value {
    let file_name = |span| &source.locate(span).0.name;
    let mut related = Vec::new();
    for (span, label) in &found.related {
        let mut place = place_as_json(*span, label, source);
        if file_name(*span) != file_name(found.span) {
            place["file"] = json!(file_name(*span));
        }
        related.push(place);
    }
    let severity = format!("{:?}", found.severity).to_lowercase();
    let mut row = json!({
        "file": file_name(found.span), "severity": severity, "name": found.finding_name, "message": found.message,
    });
    let example = found.example.as_deref();
    let more = json!({
        "example": example.map(String::from_utf8_lossy), "example_escaped": example.map(quoted),
        "help": found.help, "replacement": found.replacement(source), "related": related,
    });
    for fields in [place_as_json(found.span, &found.label, source), more] {
        fields.as_object().into_iter().flatten().for_each(|(key, value)| row[key] = value.clone());
    }
    row
}

fn place_as_json(span: Span, label: &str, source: &Source) -> Value {
    let (file, Span { start, end }) = source.locate(span);
    json!({
        "line": file.line(start), "column": file.column(start),
        "end_line": file.line(end), "end_column": file.column(end), "label": label,
    })
}
