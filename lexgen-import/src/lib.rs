//! One of lexgen's own parts, which promises nothing to other crates: the port behind `lexgen import`.
//!
//! A flex spec becomes a lexgen spec by edits to its text, so that its order, layout and comments stay.
//!
//! ```text
//! the spec's C ─▶ c ─▶ program ─▶ facts ─▶ translate ─▶ rust ─▶ port ─┐
//! its rules ─▶ patterns, modes ──────────────────────────────────────┴─▶ edits ─▶ the new spec
//! ```
#![forbid(unsafe_code)]
#![warn(unreachable_pub)]

mod bison;
mod c;
mod default_rule;
mod edits;
mod facts;
mod modes;
mod options;
mod patterns;
mod port;
mod program;
mod rust;
mod support;
mod todo;
mod translate;

use std::path::PathBuf;

use lexgen_automata::limits::Limit;
use lexgen_automata::span::Span;
use lexgen_core::internal::{Job, LayoutPart, Source};

use edits::Edits;
use options::FlexOptions;
use port::Port;
pub use port::Task;
use program::{Program, Surroundings};
use rust::lines::commented;
use translate::{Context, Translation};

/// What the build of a flex spec would have been given beside the spec.
pub struct Environment {
    /// Where to look for the headers that the spec includes.
    pub header_folders: Vec<PathBuf>,
    /// Macros as a C compiler's `-D` takes them: `NAME` or `NAME=VALUE`.
    pub defined: Vec<String>,
    /// The names of macros that are known not to be defined.
    pub undefined: Vec<String>,
    /// The grammar that declares the tokens.
    pub grammar: Option<BisonGrammar>,
}

/// The tokens that a bison grammar declares.
pub struct BisonGrammar(bison::Grammar);

impl BisonGrammar {
    /// Reads a grammar. Returns `None` if it declares no tokens.
    pub fn read(source: &Source) -> Option<BisonGrammar> {
        let grammar = bison::read(source);
        if grammar.tokens.is_empty() { None } else { Some(BisonGrammar(grammar)) }
    }
}

/// A flex spec after its port.
pub struct Ported {
    /// The lexgen spec.
    pub text: String,
    /// What could not be translated.
    pub tasks: Vec<Task>,
}

/// Ports the flex spec that `job` has read, without errors, from `source`.
pub fn port(job: &Job, source: &Source, environment: Environment) -> Ported {
    let surroundings = surroundings(job, environment);
    let program = Program::read(&job.spec, source, &surroundings);
    let translation = translate::translate(&Context {
        job,
        source,
        program: &program,
        surroundings: &surroundings,
        unmatched: &default_rule::unmatched(&job.grammar),
    });
    assemble_spec(job, source, &translation)
}

fn surroundings(job: &Job, environment: Environment) -> Surroundings {
    let mut directives = String::new();
    for definition in &environment.defined {
        let (name, value) = definition.split_once('=').unwrap_or((definition, "1"));
        directives += &format!("#define {name} {value}\n");
    }
    for name in &environment.undefined {
        directives += &format!("#undef {name}\n");
    }
    Surroundings {
        folders: environment.header_folders,
        directives,
        options: FlexOptions::new(&job.spec.options),
        grammar: environment.grammar.map(|grammar| grammar.0).unwrap_or_default(),
    }
}

fn assemble_spec(job: &Job, source: &Source, translation: &Translation) -> Ported {
    let mut edits = Edits::default();
    keep_c_as_comments(job, source, translation, &mut edits);
    modes::rewrite(job, source, &mut edits);
    let options = pattern_option_lines(job);
    patterns::rewrite(job, source, &options, &mut edits);
    let last_bar = default_rule::last_bar(&job.spec, source);
    for (number, (code, rust)) in job.spec.actions.iter().zip(&translation.actions).enumerate() {
        match last_bar {
            Some(bar) if number + 1 == job.spec.actions.len() => edits.replace(bar, rust),
            _ if code.text.is_empty() && rust == ";" => {}
            _ if code.text.is_empty() => edits.replace(code.span, format!(" {rust}")),
            _ => edits.replace(code.span, rust),
        }
    }

    let port = Port::new(translation);
    let mut text = format!("// Imported from flex.\n%{{\n{}%}}\n{options}", port.types());
    if translation.is_streamed {
        text += "%option stream\n";
    }
    if port.has_extra() {
        text += "%option extra-type=\"Extra\"\n";
    }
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
    Ported { text, tasks }
}

/// Returns the `%option` lines that decide how the patterns are read.
fn pattern_option_lines(job: &Job) -> String {
    let options = &job.spec.options;
    let caseless = options.caseless.then(|| " caseless".to_owned());
    let limits =
        options.limits.non_default_options().map(|(name, value)| format!(" {name}={value}"));
    format!(
        "%option bytes{}\n%option dialect=\"lexgen\"\n",
        String::from_iter(caseless.into_iter().chain(limits))
    )
}

fn keep_c_as_comments(job: &Job, source: &Source, translation: &Translation, edits: &mut Edits) {
    for &(span, part) in &job.spec.layout {
        let text = source.slice(span);
        let needs_change = match part {
            LayoutPart::Directive | LayoutPart::CodeBlock => !text.trim().is_empty(),
            // Rust's comments nest, and C's do not.
            LayoutPart::Comment => text.starts_with("/*") && text[2..].contains("/*"),
            LayoutPart::RulesSeparator | LayoutPart::ModeList | LayoutPart::BrokenRule => false,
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

/// Returns the C at `span` as a comment, without the functions that have been moved.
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
