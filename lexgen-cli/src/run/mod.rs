//! `lexgen run`: scans with the same loops as a generated scanner, and executes no actions.

pub mod scan;
mod trace;

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use anstyle::AnsiColor;
use clap::Args;
use indicatif::ProgressBar;
use lexgen_core::internal::automata::determinize::Keep;
use lexgen_core::internal::charset::Unit;
use lexgen_core::internal::driver::{Determinized, Job};
use lexgen_core::internal::runtime::location::{LexerColumns, Tally};
use lexgen_core::internal::source::{printable, quoted};
use lexgen_core::internal::tables::{Plan, Tables};

use crate::arguments::Format;
use crate::console::{self, Answer, BAD, DIM, Failure};
use crate::input::{self, SpecOptions};
use crate::notation::shortened;
use scan::{Match, Scan};
use trace::Tracer;

/// Scan input without compiling anything
///
/// No action is executed, but the mode changes that an action makes unconditionally are followed.
/// Rules count from 1 in the order of the file; rule 0 is unmatched input.
#[derive(Args)]
#[command(after_help = "\
Examples:
  echo 'x = 1.5' | lexgen run calc.l
  lexgen run --format json calc.l a.txt b.txt
  lexgen run --trace --mode COMMENT calc.l a.txt")]
pub struct Arguments {
    spec: PathBuf,
    /// The files to scan, each afresh [default: standard input]
    inputs: Vec<PathBuf>,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Start in this mode
    #[arg(long, value_name = "NAME", default_value = "INITIAL")]
    mode: String,
    /// Follow no mode changes
    #[arg(long)]
    stay: bool,
    /// Show each move, the rules still alive, and why the winner won
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    options: SpecOptions,
}

pub fn run(arguments: &Arguments) -> Result<Answer, Failure> {
    let standard_input = [PathBuf::from("-")];
    let inputs = if arguments.inputs.is_empty() { &standard_input } else { &arguments.inputs[..] };
    if input::is_standard_input(&arguments.spec)
        && inputs.iter().any(|i| input::is_standard_input(i))
    {
        return Err(Failure::new("the spec and the input cannot both be standard input"));
    }
    let source = input::source(&arguments.spec)?;
    let mut job = Job::read(&source, &arguments.options.settings());
    let (tables, unpruned) = input::passes(&mut job, |job| {
        let machine =
            job.determinize(if arguments.trace { Keep::All } else { Keep::Significant })?;
        let minimal = job.minimize(&machine);
        let tables = job.tables(&minimal, &Plan::by_rule(&job.grammar))?;
        Some((tables, arguments.trace.then_some(machine)))
    })?;
    let mode = input::mode(&job.grammar, &arguments.mode)?;
    let listing = Listing::new(arguments, &job, &tables, unpruned.as_ref(), mode);

    let (mut out, mut all_matched) = (console::output(), true);
    for path in inputs {
        let bytes = input::bytes(path)?;
        if inputs.len() > 1 && arguments.format == Format::Text {
            writeln!(out, "{}:", printable(&path.to_string_lossy()))?;
        }
        // A bar would only get in the way of a listing on the same terminal.
        let mut list = |bar: &ProgressBar| listing.write(&mut out, path, &bytes, bar);
        all_matched &= match std::io::stdout().is_terminal() {
            true => list(&ProgressBar::hidden())?,
            false => console::with_progress(&path.to_string_lossy(), Some(bytes.len()), list)?,
        };
    }
    Ok(all_matched.into())
}

struct Listing<'a> {
    arguments: &'a Arguments,
    job: &'a Job<'a>,
    tables: &'a Tables,
    tracer: Option<Tracer<'a>>,
    first_mode: usize,
    /// How each rule is shown, rule 0 first.
    names: Vec<String>,
}

impl<'a> Listing<'a> {
    fn new(
        arguments: &'a Arguments,
        job: &'a Job,
        tables: &'a Tables,
        unpruned: Option<&'a Determinized>,
        first_mode: usize,
    ) -> Self {
        let names = (0..job.grammar.rules.len()).map(|rule| rule_text(job, rule));
        let names = std::iter::once("unmatched".to_owned()).chain(names).collect();
        let tracer = unpruned.map(|machine| Tracer::new(&job.grammar, machine));
        Listing { arguments, job, tables, tracer, first_mode, names }
    }

    /// Lists the matches of one input, and says whether rules matched all of it.
    fn write(
        &self,
        out: &mut impl Write,
        path: &Path,
        bytes: &[u8],
        bar: &ProgressBar,
    ) -> Result<bool, Failure> {
        let automaton = self.tables.automaton();
        let has_mark = bytes.starts_with(b"\xEF\xBB\xBF");
        let skipped = if has_mark && self.job.spec.options.skip_bom { 3 } else { 0 };
        let mut scan =
            Scan::new(self.job, &automaton, bytes, skipped, self.first_mode, !self.arguments.stay);
        let (mut tally, mut all_matched, mut first_invalid) = (Tally::default(), true, None);
        for (count, found) in scan.by_ref().enumerate() {
            tally = tally.moved(Tally::default(), &bytes[skipped..], found.start - skipped);
            self.write_match(out, path, bytes, &found, &tally)?;
            all_matched &= found.rule != 0;
            first_invalid = first_invalid.or(found.is_invalid.then_some(tally));
            if count % 4096 == 0 {
                bar.set_position(found.end as u64);
            }
        }
        out.flush()?;

        let place =
            |tally: Tally| format!("{}:{}", path.display(), tally.location(LexerColumns::Bytes));
        if scan.is_stuck() {
            console::note(&format!(
                "{}: the scanner is stuck: it matches here without advancing",
                place(tally)
            ));
        }
        if matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) && !all_matched {
            console::note(&format!("{} looks like UTF-16: save it as UTF-8", path.display()));
        } else if let Some(tally) = first_invalid {
            console::note(&format!(
                "{}: this is not UTF-8: convert the input, or scan it with `%option bytes`",
                place(tally)
            ));
        } else if has_mark && skipped == 0 {
            console::note(&format!(
                "{} starts with a byte-order mark: `%option skip-bom` passes over it",
                path.display()
            ));
        }
        Ok(all_matched && !scan.is_stuck())
    }

    fn write_match(
        &self,
        out: &mut impl Write,
        path: &Path,
        bytes: &[u8],
        found: &Match,
        tally: &Tally,
    ) -> std::io::Result<()> {
        let grammar = &self.job.grammar;
        let (text, mode) = (&bytes[found.start..found.end], &grammar.modes[found.mode].name.text);
        let place = tally.location(if grammar.unit == Unit::Char {
            LexerColumns::Chars
        } else {
            LexerColumns::Bytes
        });
        let trace = self
            .tracer
            .as_ref()
            .filter(|_| !found.is_invalid)
            .map(|tracer| tracer.trace(bytes, found));
        if self.arguments.format == Format::Json {
            let mut row = serde_json::json!({
                "file": path.to_string_lossy(), "rule": found.rule, "start": found.start, "end": found.end,
                "line": place.line, "column": place.column, "mode": mode, "text": String::from_utf8_lossy(text),
            });
            if let Some(trace) = trace {
                row["trace"] = trace.json();
            }
            return console::json_line(out, &row);
        }
        const COLOURS: [AnsiColor; 5] = [
            AnsiColor::Blue,
            AnsiColor::Green,
            AnsiColor::Yellow,
            AnsiColor::Magenta,
            AnsiColor::Cyan,
        ];
        let style =
            if found.rule == 0 { BAD } else { COLOURS[found.rule % COLOURS.len()].on_default() };
        let mode = if grammar.modes.len() > 1 { format!("<{mode}> ") } else { String::new() };
        let (place, name) = (place.to_string(), &self.names[found.rule]);
        writeln!(
            out,
            "{DIM}{place:<7}{DIM:#} {style}{:<20} {:>3}{style:#} {DIM}{mode}{DIM:#}{name}",
            quoted(text),
            found.rule
        )?;
        trace.map_or(Ok(()), |trace| trace.write(out))
    }
}

/// A rule's pattern as it was written, cut to fit a line.
pub fn rule_text(job: &Job, rule: usize) -> String {
    let text = job.source.map_or("", |source| source.slice(job.grammar.rules[rule].span));
    printable(&shortened(text, 40))
}
