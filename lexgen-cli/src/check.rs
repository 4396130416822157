//! `lexgen check`

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use lexgen_core::internal::quoted;
use lexgen_core::{Diagnostic, Place, Severity, Spec};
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
    for path in &arguments.specs {
        let (name, text) = (input::name(path), input::spec_text(path)?);
        let found = console::with_progress("checking", None, |_| {
            match Spec::parse_with(&name, &text, &arguments.options.for_library()) {
                Ok(spec) => spec.check_also(&wanted),
                Err(error) => error.diagnostics().to_vec(),
            }
        });
        has_errors |= found.iter().any(|found| found.severity == Severity::Error);
        has_warnings |= found.iter().any(|found| found.severity == Severity::Warning);
        if arguments.format == Format::Json {
            let mut out = console::output();
            found
                .iter()
                .try_for_each(|found| writeln!(out, "{}", console::json(&as_json(found, &name))))?;
            out.flush()?;
        } else {
            console::tell(&lexgen_core::render(&found, true));
        }
    }
    if has_errors {
        Err(Failure::Shown)
    } else {
        Ok((!(has_warnings && arguments.deny_warnings)).into())
    }
}

fn as_json(found: &Diagnostic, file: &str) -> Value {
    let place = |place: &Place, label: &str| {
        json!({
            "line": place.line, "column": place.column,
            "end_line": place.end_line, "end_column": place.end_column, "label": label,
        })
    };
    let severity = format!("{:?}", found.severity).to_lowercase();
    let mut row =
        json!({ "file": file, "severity": severity, "name": found.name, "message": found.message });
    let example = found.example.as_deref();
    let more = json!({
        "example": example.map(String::from_utf8_lossy), "example_escaped": example.map(quoted),
        "help": found.help, "replacement": found.replacement,
        "related": found.related.iter().map(|other| place(&other.place, &other.label)).collect::<Vec<_>>(),
    });
    for fields in [place(&found.place, &found.label), more] {
        fields.as_object().into_iter().flatten().for_each(|(key, value)| row[key] = value.clone());
    }
    row
}
