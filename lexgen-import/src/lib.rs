//! `lexgen import`: a flex spec becomes a lexgen spec by edits to its text, so that its order,
//! layout and comments stay.
//!
//! ```text
//! the spec's C ─▶ c ─▶ program ─▶ facts ─▶ translate ─▶ rust ─▶ port ─┐
//! its rules ─▶ patterns, modes ──────────────────────────────────────┴─▶ edits ─▶ the new spec
//! ```

mod bison;
mod c;
mod default_rule;
mod edits;
mod facts;
mod left;
mod modes;
mod options;
mod patterns;
mod port;
mod program;
mod rust;
mod support;
mod translate;

use std::path::{Path, PathBuf};

use clap::Args;
use lexgen_automata::limits::Limit;
use lexgen_core::internal::driver::Job;
use lexgen_core::internal::source::{Source, Span};
use lexgen_core::internal::syntax::file::Settings;
use lexgen_core::internal::syntax::{Dialect, Part};

use crate::console::{self, Answer, Failure};
use crate::input;
use edits::Edits;
use options::FlexOptions;
use port::{Port, Task};
use program::{Program, Surroundings};
use rust::lines::commented;
use translate::{Context, Translation};

/// Turn a flex spec, with its C or C++, into a lexgen spec
///
/// The result compiles, and behaves as flex's scanner does. What cannot be translated becomes a
/// function with its C and a `todo!`, and is listed at the end, the most used first.
#[derive(Args)]
#[command(
    after_help = "Example:\n  lexgen import scan.l --grammar parse.y -o src/scan.l && lexgen diff --by-order scan.l src/scan.l"
)]
pub struct Arguments {
    flex_spec: PathBuf,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Take the names, numbers and types of the tokens from this bison grammar
    #[arg(long, value_name = "FILE.y")]
    grammar: Option<PathBuf>,
    /// Look for headers in this folder, and not only beside the spec
    #[arg(short = 'I', value_name = "FOLDER")]
    include: Vec<PathBuf>,
    /// Define a macro, as a C compiler's -D does
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    define: Vec<String>,
    /// Say that a macro is not defined
    #[arg(short = 'U', value_name = "NAME")]
    undefine: Vec<String>,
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
    let surroundings = surroundings(arguments, &job)?;

    let (text, tasks) = console::with_progress("translating", None, |_| {
        let program = Program::read(&job.spec, &source, &surroundings);
        let translation = translate::translate(&Context {
            job: &job,
            source: &source,
            program: &program,
            surroundings: &surroundings,
            unmatched: &default_rule::unmatched(&job.grammar),
        });
        ported(&job, &source, &translation)
    });
    let inputs = Vec::from_iter([&arguments.flex_spec].into_iter().chain(&arguments.grammar));
    input::deliver(&text, arguments.output.as_deref(), &inputs)?;
    for Task { line, what } in &tasks {
        console::note(&format!("{}:{line}: left to port by hand: {what}", source.name));
    }
    Ok(Answer::Yes)
}

fn surroundings(arguments: &Arguments, job: &Job) -> Result<Surroundings, Failure> {
    let beside = arguments.flex_spec.parent().map(Path::to_owned);
    let defined = arguments.define.iter().map(|definition| {
        let (name, value) = definition.split_once('=').unwrap_or((definition, "1"));
        format!("#define {name} {value}\n")
    });
    let undefined = arguments.undefine.iter().map(|name| format!("#undef {name}\n"));
    let grammar = match &arguments.grammar {
        Some(path) => Some(bison::read(&input::source(path)?))
            .filter(|grammar| !grammar.tokens.is_empty())
            .ok_or_else(|| {
                Failure::with_help(
                    format!("{} declares no tokens", path.display()),
                    "--grammar takes a bison grammar, with lines such as `%token NUMBER`",
                )
            })?,
        None => bison::Grammar::default(),
    };
    Ok(Surroundings {
        folders: beside.into_iter().chain(arguments.include.iter().cloned()).collect(),
        directives: defined.chain(undefined).collect(),
        options: FlexOptions::of(&job.spec.options),
        grammar,
    })
}

fn ported(job: &Job, source: &Source, translation: &Translation) -> (String, Vec<Task>) {
    let mut edits = Edits::default();
    keep_c_as_comments(job, source, translation, &mut edits);
    modes::mend(job, source, &mut edits);
    let options = options(job);
    patterns::rewrite(job, source, &options, &mut edits);
    let bar = default_rule::last_bar(&job.spec, source);
    for (number, (code, rust)) in job.spec.actions.iter().zip(&translation.actions).enumerate() {
        match bar.filter(|_| number + 1 == job.spec.actions.len()) {
            Some(bar) => edits.replace(bar, rust),
            None if code.text.is_empty() && rust == ";" => {}
            None if code.text.is_empty() => edits.replace(code.span, format!(" {rust}")),
            None => edits.replace(code.span, rust),
        }
    }

    let port = Port::new(translation);
    let mut text = format!("// Imported from flex.\n%{{\n{}%}}\n{options}", port.types());
    text.extend(translation.is_streamed.then_some("%option stream\n"));
    text.extend(port.has_extra().then_some("%option extra-type=\"Extra\"\n"));
    text.extend(translation.before.iter().map(|block| format!("%before{block}\n")));

    let epilogue = job.spec.epilogue.as_ref().map(|code| code.span);
    let rules_end = epilogue.map_or(source.text.len(), |span| {
        source.text[..span.start].rfind("\n%%").map_or(span.start, |mark| mark + 1)
    });
    text += &format!("\n{}\n", edits.apply(source, Span::new(0, rules_end)).trim_end_matches('\n'));
    text.extend(translation.default_end_action.iter().map(|action| format!("<<EOF>>  {action}\n")));
    text.extend(translation.default_action.iter().map(|action| format!("<<DEFAULT>>  {action}\n")));

    let tasks = port.tasks(source);
    let list = String::from_iter(
        tasks.iter().map(|Task { line, what }| format!("\n//   line {line}: {what}")),
    );
    let list = (!list.is_empty())
        .then(|| format!("// Left to port by hand, each with its line in the flex spec:{list}"));
    let remains =
        epilogue.map(|span| remaining_c(source, span, translation)).filter(|c| !c.is_empty());
    let last_section = Vec::from_iter(remains.into_iter().chain(port.items()).chain(list));
    if !last_section.is_empty() {
        text += &format!("%%\n{}\n", last_section.join("\n\n"));
    }
    if job.grammar.limits.check(Limit::SpecSize, text.len()).is_err() {
        let option = format!("%option max-spec-size={}\n%option dialect", 2 * text.len());
        text = text.replacen("%option dialect", &option, 1);
    }
    (text, tasks)
}

/// The options that bear on the patterns.
fn options(job: &Job) -> String {
    let options = &job.spec.options;
    let caseless = options.caseless.then(|| " caseless".to_owned());
    let limits = options.limits.changed().map(|(name, value)| format!(" {name}={value}"));
    format!(
        "%option bytes{}\n%option dialect=\"lexgen\"\n",
        String::from_iter(caseless.into_iter().chain(limits))
    )
}

fn keep_c_as_comments(job: &Job, source: &Source, translation: &Translation, edits: &mut Edits) {
    for &(span, part) in &job.spec.layout {
        let text = source.slice(span);
        let needs_change = match part {
            Part::Directive | Part::CodeBlock => !text.trim().is_empty(),
            // Rust's comments nest, and C's do not.
            Part::Comment => text.starts_with("/*") && text[2..].contains("/*"),
            Part::RulesMark | Part::ModeList | Part::BrokenRule => false,
        };
        if needs_change {
            let rest_of_line = source.text[span.end..].split('\n').next().unwrap_or_default();
            let before = if source.text[..span.start].ends_with('|') { " " } else { "" };
            let after = if rest_of_line.trim().is_empty() { "" } else { "\n" };
            edits.replace(
                span,
                format!("{before}{}{after}", remaining_c(source, span, translation)),
            );
        }
    }
}

/// The C at `span` as a comment, without the functions that are now elsewhere.
fn remaining_c(source: &Source, span: Span, translation: &Translation) -> String {
    let first = translation.moved.partition_point(|function| function.start < span.start);
    let mut edits = Edits::default();
    for function in
        translation.moved[first..].iter().take_while(|function| function.end <= span.end)
    {
        edits.replace(*function, "");
    }
    let text = edits.apply(source, span);
    let mut lines = Vec::from_iter(text.trim_matches('\n').trim_end().lines());
    lines.dedup_by(|next, line| next.trim().is_empty() && line.trim().is_empty());
    if lines.is_empty() { String::new() } else { commented(&lines.join("\n")) }
}
