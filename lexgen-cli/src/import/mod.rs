//! `lexgen import`: a flex spec becomes a lexgen spec by edits to its text, so that its order,
//! layout and comments stay.

mod actions;
mod edits;
mod modes;
mod patterns;

use std::path::PathBuf;

use clap::Args;
use lexgen_core::internal::driver::Job;
use lexgen_core::internal::source::{Source, Span};
use lexgen_core::internal::syntax::file::Settings;
use lexgen_core::internal::syntax::{Dialect, Part};

use crate::console::{self, Answer, Failure};
use crate::input;
use actions::Translator;
use edits::{Edits, commented};

/// Turn a C flex spec into a lexgen spec
///
/// The result matches as the original does, and compiles. Actions that cannot be translated are
/// kept as comments above a `todo!`, and listed at the end.
#[derive(Args)]
#[command(
    after_help = "Example:\n  lexgen import scan.l -o src/scan.l && lexgen diff --by-order scan.l src/scan.l"
)]
pub struct Arguments {
    flex_spec: PathBuf,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Set an option as %option does, such as `caseless` for flex's -i
    #[arg(long = "option", short = 'O', value_name = "NAME[=VALUE]", value_parser = input::valid_option)]
    options: Vec<String>,
}

pub fn import(arguments: &Arguments) -> Result<Answer, Failure> {
    let source = input::source(&arguments.flex_spec)?;
    let settings = Settings { dialect: Some(Dialect::Flex), options: arguments.options.clone() };
    let mut job = Job::read(&source, &settings);
    if job.spec.dialect == Dialect::Lexgen {
        return Err(Failure::new(format!("{} is a lexgen spec already", source.name)));
    }
    input::passes(&mut job, |job| job.stop_on_errors())?;

    let mut edits = Edits::default();
    keep_c_as_comments(&job, &source, &mut edits);
    modes::mend(&job, &source, &mut edits);
    let options = options(&job);
    console::with_progress("checking the patterns", None, |_| {
        patterns::rewrite(&job, &source, &options, &mut edits)
    });
    let mut translator = Translator::new(&job, &source);
    translator.translate(&mut edits);

    let mut text = format!(
        "// Imported from flex, whose C is kept in comments. Input that no rule matches is now an\n\
         // error, where flex would echo it.\n{}{options}\n{}",
        translator.token_enum(),
        edits.apply(&source, Span::new(0, source.text.len())).trim_end_matches('\n')
    );
    text += "\n";
    if !translator.left.is_empty() {
        text += "\n// Left to port by hand, each with its line in the flex spec:\n";
        text.extend(
            translator.left.iter().map(|(line, what)| format!("//   line {line}: {what}\n")),
        );
    }
    input::deliver(&text, arguments.output.as_deref(), &[&arguments.flex_spec])?;
    for (line, what) in &translator.left {
        console::note(&format!("{}:{line}: left to port by hand: {what}", source.name));
    }
    Ok(Answer::Yes)
}

fn options(job: &Job) -> String {
    let options = &job.spec.options;
    let switches = [("caseless", options.caseless), ("main", options.main.is_some())];
    let switches = switches.iter().filter(|(_, on)| *on).map(|(name, _)| format!(" {name}"));
    let limits = options.limits.changed().map(|(name, value)| format!(" {name}={value}"));
    format!(
        "%option bytes{}\n%option dialect=\"lexgen\"\n",
        switches.chain(limits).collect::<String>()
    )
}

fn keep_c_as_comments(job: &Job, source: &Source, edits: &mut Edits) {
    for &(span, part) in &job.spec.layout {
        let text = source.slice(span);
        let needs_change = match part {
            Part::Directive | Part::CodeBlock => !text.trim().is_empty(),
            // Rust's comments nest, and C's do not.
            Part::Comment => text.starts_with("/*") && text[2..].contains("/*"),
            Part::RulesMark | Part::ModeList => false,
        };
        if needs_change {
            let line_goes_on = source.text[span.end..]
                .split('\n')
                .next()
                .is_some_and(|rest| !rest.trim().is_empty());
            let before = if source.text[..span.start].ends_with('|') { " " } else { "" };
            edits.replace(
                span,
                format!("{before}{}{}", commented(text, ""), if line_goes_on { "\n" } else { "" }),
            );
        }
    }
    if let Some(code) = job.spec.epilogue.as_ref().filter(|code| !code.text.trim().is_empty()) {
        edits.replace(code.span, commented(code.text.trim_end(), ""));
    }
}
