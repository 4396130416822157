//! `lexgen SPEC`

use std::path::PathBuf;

use clap::Args;
use lexgen_core::Severity;
use lexgen_core::internal::{note_on_default_type, source_file};

use crate::console::{self, Answer, Failure};
use crate::input::{self, SpecOptions};
use crate::output::deliver;
use crate::spec_input::SpecInput;

#[derive(Args)]
#[group(id = "generate")]
pub struct Arguments {
    /// The spec to generate a scanner from
    #[arg(required_unless_present = "stdout")]
    spec: Option<PathBuf>,
    /// Write to this file, and not to standard output
    #[arg(short, long, visible_alias = "outfile", value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write to standard output even with -o, as lex does; with no spec, read standard input
    #[arg(short = 't', long, conflicts_with = "check")]
    stdout: bool,
    /// Write nothing, and fail if the file is not what would be written
    #[arg(long, requires = "output")]
    check: bool,
    /// Make any warning an error
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    options: SpecOptions,
}

pub fn generate(arguments: &Arguments) -> Result<Answer, Failure> {
    let path = arguments.spec.clone().unwrap_or("-".into());
    let spec = SpecInput::read_spec_file(&path, &arguments.options)?;
    let text = input::passes(&mut spec.job(), |job| {
        let text = job.generate(|scanner| source_file(scanner, &spec.source));
        let mut found = job.take_diagnostics();
        for warning in found.iter_mut().filter(|found| found.severity == Severity::Warning) {
            warning.severity =
                if arguments.deny_warnings { Severity::Error } else { Severity::Warning };
        }
        if text.is_some() && found.is_empty() {
            found.extend(note_on_default_type(&job.spec, &job.signature));
        }
        job.report(found);
        text
    })?;
    let file_to_check = if arguments.check { arguments.output.as_ref() } else { None };
    let Some(path) = file_to_check else {
        let output = if arguments.stdout { None } else { arguments.output.as_deref() };
        return deliver(&text, output, &spec.paths());
    };
    // Git may have checked the file out with other line endings.
    let is_fresh = std::fs::read_to_string(path).is_ok_and(|old| old.replace("\r\n", "\n") == text);
    if !is_fresh {
        console::note(&format!(
            "{} is out of date: generate it again, without --check",
            path.display()
        ));
    }
    Ok(is_fresh.into())
}
