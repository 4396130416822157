//! `lexgen run`: scans with the same cursor as a generated scanner, and executes no actions.

mod listing;
mod trace;

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::ProgressBar;
use lexgen_automata::charset::InputUnit;
use lexgen_automata::finite::determinize::KeepStates;
use lexgen_core::internal::{RuleSet, SyntaxTree, Unmatched, printable};
use lexgen_explain::scan::StreamScan;
use lexgen_explain::trace::Tracer;
use lexgen_runtime::cursor::buffer::OwnableText;
use lexgen_runtime::cursor::location::{LexerColumns, LexerLocation};
use lexgen_runtime::cursor::stepping::Fault;
use lexgen_runtime::cursor::text::BYTE_ORDER_MARK;
use lexgen_runtime::engine::failure::LexerFailure;

use crate::console::{self, Answer, Failure};
use crate::input::{self, Chunks, SpecOptions};
use crate::spec_input::SpecInput;
use listing::{Format, Listing, Row};

/// Lines go out in blocks of about this size, and whenever the input makes the scanner wait.
const OUTPUT_BLOCK_BYTES: usize = 64 << 10;

/// Scan input without compiling anything
///
/// No action is run, but a change of mode is followed if the action always makes it.
/// Rules count from 1 in the order of the file; rule 0 is unmatched input.
#[derive(Args)]
#[command(after_help = "\
Examples:
  echo 'x = 1.5' | lexgen run calc.l
  lexgen run --format json calc.l a.txt b.txt
  lexgen run --format tokens calc.l sample.txt > sample.snapshot
  lexgen run src/lexer.rs a.txt
  lexgen run --only-matches secrets.l app.log
  lexgen run --trace --mode COMMENT calc.l a.txt")]
pub struct Arguments {
    /// A spec file or a Rust file; FILE.rs:Name picks one of several lexers
    spec: PathBuf,
    /// The files to scan, each on its own [default: standard input]
    inputs: Vec<PathBuf>,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Start in this mode
    #[arg(long, value_name = "NAME", default_value = "INITIAL")]
    mode: String,
    /// Follow no mode changes
    #[arg(long)]
    stay: bool,
    /// Search: list only the matches, and skip unmatched input
    #[arg(long)]
    only_matches: bool,
    /// Show each character that is read, the rules that can still match, and why one rule won
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    options: SpecOptions,
}

pub fn run(arguments: &Arguments) -> Result<Answer, Failure> {
    let standard_input = [PathBuf::from("-")];
    let inputs = if arguments.inputs.is_empty() { &standard_input } else { &arguments.inputs[..] };
    if input::is_standard_input(&arguments.spec)
        && inputs.iter().any(|path| input::is_standard_input(path))
    {
        return Err(Failure::new("the spec and the input cannot both be standard input"));
    }
    let spec = SpecInput::read(&arguments.spec, &arguments.options)?;
    let mut job = spec.job();
    job.drop_default_rule();
    if arguments.only_matches {
        job.spec.has_default_rule = false;
        job.spec.options.unmatched = Unmatched::Skip;
    }
    let (rules, traced_automata) = input::passes(&mut job, |job| {
        let automata =
            job.determinize(if arguments.trace { KeepStates::All } else { KeepStates::Important })?;
        let minimal = job.minimize(&automata);
        Some((RuleSet::new(job, &minimal)?, arguments.trace.then_some(automata)))
    })?;
    let runner = Runner {
        rules,
        first_mode: input::mode(&job.grammar, &arguments.mode, "the spec")?,
        follows_mode_changes: !arguments.stay,
        lists_only_matches: arguments.only_matches,
        listing: Listing::new(&job, arguments.format),
        tracer: traced_automata.as_ref().map(|automata| Tracer::new(&job, automata)),
    };

    let mut out = console::output();
    let mut all_matched = true;
    for path in inputs {
        // A trace shows what the scanner has looked at, and so must not depend on the chunks.
        let mut chunks = if arguments.trace { Chunks::whole(path)? } else { Chunks::open(path)? };
        if inputs.len() > 1 && arguments.format != Format::Json {
            writeln!(out, "{}:", printable(&path.to_string_lossy()))?;
        }
        let length = chunks.length();
        let mut list = |bar: &ProgressBar| match job.grammar.unit {
            InputUnit::Char => runner.list_matches::<str>(&mut chunks, &mut out, bar),
            InputUnit::Byte => runner.list_matches::<[u8]>(&mut chunks, &mut out, bar),
        };
        // A bar would only get in the way of a listing on the same terminal.
        let summary = if std::io::stdout().is_terminal() {
            list(&ProgressBar::hidden())?
        } else {
            console::with_progress(&path.to_string_lossy(), length, list)?
        };
        summary.print_notes(path, &job.spec);
        all_matched &= !summary.has_unmatched && summary.stuck_at.is_none();
    }
    Ok(all_matched.into())
}

struct Runner<'a> {
    rules: RuleSet,
    first_mode: usize,
    follows_mode_changes: bool,
    lists_only_matches: bool,
    listing: Listing,
    tracer: Option<Tracer<'a>>,
}

/// The notes explain no more than this many errors in one input.
const MAX_FAILURES: usize = 10;

/// What the notes after one input's matches are about.
#[derive(Default)]
struct Summary {
    /// The start of the input, as far as a byte-order mark would reach.
    first_bytes: Vec<u8>,
    has_unmatched: bool,
    /// Why the first few errors are unmatched, and where the scanner got stuck in each.
    failures: Vec<(LexerFailure, LexerLocation)>,
    has_more_failures: bool,
    first_invalid: Option<LexerLocation>,
    stuck_at: Option<LexerLocation>,
    /// The first match whose action may have changed the mode unseen.
    first_doubtful_match: Option<DoubtfulMatch>,
}

#[derive(Clone, Copy)]
struct DoubtfulMatch {
    rule_number: usize,
    place: LexerLocation,
}

impl Runner<'_> {
    fn list_matches<T: OwnableText + ?Sized>(
        &self,
        chunks: &mut Chunks,
        out: &mut impl Write,
        bar: &ProgressBar,
    ) -> Result<Summary, Failure> {
        let mut scan =
            StreamScan::<T>::new(&self.rules, self.first_mode, self.follows_mode_changes);
        let file = console::json(&chunks.path().to_string_lossy().into());
        let is_text = self.rules.unit == InputUnit::Char;
        let unit = if is_text { LexerColumns::Chars } else { LexerColumns::Bytes };
        let mut summary = Summary::default();
        let mut lines = Vec::new();
        while summary.stuck_at.is_none()
            && let Some(chunk) = chunks.next_chunk()?
        {
            let wanted = BYTE_ORDER_MARK.len() - summary.first_bytes.len();
            summary.first_bytes.extend(chunk.bytes.iter().take(wanted));
            scan.feed(chunk.bytes);
            if chunk.is_last {
                scan.finish();
            }
            while let Some(found) = scan.next_match() {
                let place = || Some(scan.location(LexerColumns::Bytes));
                match found.fault {
                    Some(Fault::Stalled) => {
                        summary.stuck_at = place();
                        break;
                    }
                    Some(Fault::TooLong) => return Err(Failure::new("a match has 8 GiB or more")),
                    Some(Fault::InvalidUtf8) => {
                        summary.first_invalid = summary.first_invalid.or_else(place);
                    }
                    Some(Fault::Unmatched) if summary.is_new_failure(found.start) => {
                        if summary.failures.len() < MAX_FAILURES {
                            summary.failures.extend(scan.failure(unit));
                        } else {
                            summary.has_more_failures = true;
                        }
                    }
                    Some(Fault::Unmatched | Fault::Truncated | Fault::TakeCutsCharacter) | None => {
                    }
                }
                summary.has_unmatched |= found.rule == 0;
                if summary.first_doubtful_match.is_none() && self.may_miss_mode_change(found.rule) {
                    summary.first_doubtful_match =
                        Some(DoubtfulMatch { rule_number: found.rule, place: scan.location(unit) });
                }
                if found.rule == 0 && self.lists_only_matches {
                    continue;
                }
                let is_valid = found.fault != Some(Fault::InvalidUtf8);
                let tracer = if is_valid { self.tracer.as_ref() } else { None };
                let row = Row {
                    file: &file,
                    found: &found,
                    text: scan.bytes(&found),
                    captures: self.rules.captures(found.rule.checked_sub(1), scan.bytes(&found)),
                    place: scan.location(unit),
                    trace: tracer.map(|tracer| tracer.trace(chunk.bytes, &found)),
                };
                self.listing.write(&mut lines, &row)?;
                if lines.len() >= OUTPUT_BLOCK_BYTES {
                    out.write_all(lines.drain(..).as_slice())?;
                    bar.set_position(found.end as u64);
                }
            }
            out.write_all(lines.drain(..).as_slice())?;
            out.flush()?;
        }
        Ok(summary)
    }

    fn may_miss_mode_change(&self, rule_number: usize) -> bool {
        let Some(index) = rule_number.checked_sub(1) else { return false };
        self.follows_mode_changes && self.rules.may_miss_mode_change(index)
    }
}

impl Summary {
    /// Whether to explain an error that starts at `offset`. One within the text that the last failed
    /// attempt has read is likely to have the same cause.
    fn is_new_failure(&self, offset: usize) -> bool {
        self.failures.last().is_none_or(|(last, _)| last.offset < offset)
    }

    fn print_notes(&self, path: &Path, spec: &SyntaxTree) {
        let path = path.display();
        // With a default rule, input that no other rule matches is no error.
        if !spec.has_default_rule {
            for (failure, place) in &self.failures {
                console::note(&format!("{path}:{place}: {failure}"));
            }
            if self.has_more_failures {
                console::note(&format!("{path} has more unmatched input, which is not explained"));
            }
        }
        if self.has_unmatched && spec.has_taken_rule() {
            console::note(
                "`run` runs no actions, so it has scanned the bytes that `lex.take` would take",
            );
        }
        if let Some(DoubtfulMatch { rule_number, place }) = self.first_doubtful_match {
            let cause = format!("the action of rule {rule_number} may change the mode here");
            let effect = "`run` runs no actions, so the later matches may be wrong";
            console::note(&format!("{path}:{place}: {cause}; {effect}"));
        }
        if let Some(place) = self.stuck_at {
            let note = "the scanner is stuck: it matches here without advancing";
            console::note(&format!("{path}:{place}: {note}"));
        }
        let is_utf16 = matches!(self.first_bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
        if is_utf16 && self.has_unmatched {
            console::note(&format!("{path} looks like UTF-16: save it as UTF-8"));
        } else if let Some(place) = self.first_invalid {
            let note = "this is not UTF-8: convert the input, or scan it with `%option bytes`";
            console::note(&format!("{path}:{place}: {note}"));
        } else if self.first_bytes == BYTE_ORDER_MARK && !spec.options.skip_bom {
            let note = "starts with a byte-order mark: `%option skip-bom` skips it";
            console::note(&format!("{path} {note}"));
        }
    }
}
