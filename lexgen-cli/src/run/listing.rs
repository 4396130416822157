//! A line for each match, as text or as JSON. There can be very many, so what they share is
//! written out beforehand.

use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use lexgen_core::internal::{ActionToken, Job, NamedRange, printable, quoted, rule_text};
use lexgen_explain::scan::ListedMatch;
use lexgen_explain::trace::Trace;
use lexgen_runtime::cursor::location::LexerLocation;
use serde_json::{Value, json};

use super::trace;
use crate::console::{self, BAD, DIM};

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Each match with its rule, for people
    #[default]
    Text,
    /// Each token by its name, without skipped matches, for snapshot tests
    Tokens,
    /// One object a line
    Json,
}

const COLOURS: [AnsiColor; 5] =
    [AnsiColor::Blue, AnsiColor::Green, AnsiColor::Yellow, AnsiColor::Magenta, AnsiColor::Cyan];

/// The widths of the first two columns.
const PLACE_WIDTH: usize = 7;
const TEXT_WIDTH: usize = 20;

/// The parts of a line that depend only on the rule.
struct RuleParts {
    before_text: String,
    after_text: String,
    /// The end of the line: the pattern, the token's name, or both.
    description: String,
    token: ActionToken,
}

pub struct Listing {
    format: Format,
    dim: String,
    /// Indexed by the rule's number, which is 0 for unmatched input.
    rules: Vec<RuleParts>,
    /// How each mode is shown.
    modes: Vec<String>,
}

/// All that is shown of one match.
pub struct Row<'a> {
    /// The input's path, as a JSON string.
    pub file: &'a str,
    pub found: &'a ListedMatch,
    pub text: &'a [u8],
    pub captures: Vec<NamedRange<'a>>,
    pub place: LexerLocation,
    pub trace: Option<Trace>,
}

impl Listing {
    pub fn new(job: &Job, format: Format) -> Listing {
        let has_colour = console::has_colour();
        let if_coloured = |style| if has_colour { style } else { Style::new() };
        let dim = if_coloured(DIM);
        // Scripts take all that follows a rule's number for its pattern, so they are shown no names.
        let has_names = io::stdout().is_terminal() || !job.spec.is_spec_file();
        let rule_parts = |number: usize| {
            let colour = COLOURS[number % COLOURS.len()].on_default();
            let style = if_coloured(if number == 0 { BAD } else { colour });
            let (pattern, token) = match number.checked_sub(1) {
                Some(rule) => {
                    let action = &job.actions.by_index[job.grammar.rules[rule].action];
                    (rule_text(job, rule), action.token.clone())
                }
                None => ("unmatched".into(), ActionToken::Unknown),
            };
            let after_text = match format {
                Format::Tokens => format!("{style:#} "),
                Format::Text | Format::Json => format!(" {number:>3}{style:#} "),
            };
            let description = match &token {
                ActionToken::Named(name) if format == Format::Tokens => printable(name),
                ActionToken::Named(name) if has_names => {
                    format!("{pattern} => {}", printable(name))
                }
                _ => pattern,
            };
            RuleParts { before_text: format!("{dim:#} {style}"), after_text, description, token }
        };
        let modes = &job.grammar.modes;
        let mode = |name: &String| match format {
            Format::Json => console::json(&name.as_str().into()),
            Format::Text if modes.len() > 1 => format!("{dim}<{name}> {dim:#}"),
            Format::Text | Format::Tokens => String::new(),
        };
        Listing {
            format,
            dim: dim.to_string(),
            rules: (0..=job.grammar.rules.len()).map(rule_parts).collect(),
            modes: modes.iter().map(|known| mode(&known.name.text)).collect(),
        }
    }

    pub fn write(&self, out: &mut Vec<u8>, row: &Row) -> io::Result<()> {
        match self.format {
            Format::Tokens if self.rules[row.found.rule].token == ActionToken::Nothing => Ok(()),
            Format::Text | Format::Tokens => self.write_text(out, row),
            Format::Json => self.write_json(out, row),
        }
    }

    fn write_text(&self, out: &mut Vec<u8>, row: &Row) -> io::Result<()> {
        let rule = &self.rules[row.found.rule];
        out.extend(self.dim.as_bytes());
        let place_start = out.len();
        write!(out, "{}", row.place)?;
        out.resize(out.len().max(place_start + PLACE_WIDTH), b' ');
        out.extend(rule.before_text.as_bytes());
        let width = add_quoted(out, row.text, || quoted(row.text));
        out.resize(out.len() + TEXT_WIDTH.saturating_sub(width), b' ');
        for part in [&rule.after_text, &self.modes[row.found.mode], &rule.description] {
            out.extend(part.as_bytes());
        }
        out.push(b'\n');
        for (name, range) in &row.captures {
            let value = range
                .clone()
                .map_or("is not set".into(), |range| format!("= {}", quoted(&row.text[range])));
            writeln!(out, "{:PLACE_WIDTH$}   {name} {value}", "")?;
        }
        row.trace.as_ref().map_or(Ok(()), |trace| trace::write(trace, out))
    }

    fn write_json(&self, out: &mut Vec<u8>, row: &Row) -> io::Result<()> {
        let ListedMatch { rule, start, end, mode, .. } = row.found;
        let LexerLocation { line, column } = row.place;
        write!(out, r#"{{"file":{},"rule":{rule},"start":{start},"end":{end},"#, row.file)?;
        write!(out, r#""line":{line},"column":{column},"mode":{},"text":"#, self.modes[*mode])?;
        add_quoted(out, row.text, || console::json(&String::from_utf8_lossy(row.text).into()));
        if !row.captures.is_empty() {
            let in_input = |range: &Range<usize>| [start + range.start, start + range.end];
            let entry = |(name, range): &NamedRange| {
                (name.to_string(), json!(range.as_ref().map(in_input)))
            };
            let captures = Value::Object(row.captures.iter().map(entry).collect());
            write!(out, r#","captures":{}"#, console::json(&captures))?;
        }
        if let Some(trace) = &row.trace {
            write!(out, r#","trace":{}"#, console::json(&trace::json(trace)))?;
        }
        if let ActionToken::Named(name) = &self.rules[*rule].token {
            out.extend(b",\"token\":");
            add_quoted(out, name.as_bytes(), || console::json(&name.as_str().into()));
        }
        out.write_all(b"}\n")
    }
}

/// Adds `text` in quotes and returns its width. `escaped` is called only if it needs an escape.
fn add_quoted(out: &mut Vec<u8>, text: &[u8], escaped: impl FnOnce() -> String) -> usize {
    if text.iter().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\')) {
        out.push(b'"');
        out.extend(text);
        out.push(b'"');
        return text.len() + 2;
    }
    let escaped = escaped();
    out.extend(escaped.as_bytes());
    escaped.chars().count()
}
