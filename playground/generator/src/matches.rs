//! Scans the sample text, as `lexgen run` does.

use lexgen_automata::charset::InputUnit;
use lexgen_core::internal::{ActionToken, Job, RuleSet, printable, quoted, rule_text};
use lexgen_explain::scan::{ListedMatch, StreamScan};
use lexgen_runtime::cursor::buffer::OwnableText;
use lexgen_runtime::cursor::location::LexerColumns;
use lexgen_runtime::cursor::stepping::Fault;
use serde::Serialize;

use crate::offsets::{Offsets, Range};

/// The page colours no more matches than this.
const MAX_MATCHES: usize = 20_000;
/// Explaining unmatched input takes a second attempt, so only this many errors are explained.
const MAX_FAILURES: usize = 100;

#[derive(Serialize)]
pub struct Scan {
    rules: Vec<Rule>,
    matches: Vec<Match>,
    /// Why the matches end before the sample does, if they do.
    note: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Rule {
    pattern: String,
    token: Option<String>,
    is_skipped: bool,
}

#[derive(Serialize)]
struct Match {
    #[serde(flatten)]
    range: Range,
    /// The rule's number, counted from 1. Unmatched input is rule 0.
    rule: usize,
    mode: usize,
    /// The line and the column.
    place: String,
    /// In quotes, with escapes.
    text: String,
    captures: Vec<Capture>,
    /// Why no rule has matched.
    failure: Option<String>,
}

#[derive(Serialize)]
struct Capture {
    name: String,
    /// In quotes, or `None` if the capture has no part in the match.
    text: Option<String>,
}

/// Returns `None` if the spec has errors.
pub fn scan(job: &mut Job, sample: &str) -> Option<Scan> {
    job.drop_default_rule();
    let minimal = job.minimal_dfa()?;
    let rule_set = RuleSet::new(job, &minimal)?;
    let rules = (0..job.grammar.rules.len()).map(|index| rule(job, index)).collect();
    let mut scan = Scan { rules, matches: Vec::new(), note: None };
    match rule_set.unit {
        InputUnit::Char => scan.add_matches::<str>(&rule_set, sample, LexerColumns::Chars),
        InputUnit::Byte => scan.add_matches::<[u8]>(&rule_set, sample, LexerColumns::Bytes),
    }
    Some(scan)
}

fn rule(job: &Job, index: usize) -> Rule {
    let token = &job.actions.by_index[job.grammar.rules[index].action].token;
    Rule {
        pattern: rule_text(job, index),
        token: if let ActionToken::Named(name) = token { Some(printable(name)) } else { None },
        is_skipped: *token == ActionToken::Nothing,
    }
}

impl Scan {
    fn add_matches<T: OwnableText + ?Sized>(
        &mut self,
        rules: &RuleSet,
        sample: &str,
        columns: LexerColumns,
    ) {
        let offsets = Offsets::new(sample);
        let mut scanner = StreamScan::<T>::for_whole_input(rules, 0, sample.as_bytes());
        let mut failure_count = 0;
        while let Some(found) = scanner.next_match() {
            let ListedMatch { rule, start, end, mode, fault, .. } = found;
            let place = scanner.location(columns).to_string();
            if fault == Some(Fault::Stalled) {
                self.note = Some(format!(
                    "The scanner is stuck at {place}: it matches there without advancing."
                ));
                return;
            }
            if self.matches.len() == MAX_MATCHES {
                self.note = Some(format!(
                    "The text from {place} on is not scanned: it has too many matches."
                ));
                return;
            }
            let mut failure = None;
            if fault == Some(Fault::Unmatched) && failure_count < MAX_FAILURES {
                failure = scanner.failure(columns).map(|(failure, _)| failure.to_string());
                failure_count += 1;
            }
            let text = scanner.bytes(&found);
            let mut captures = Vec::new();
            for (name, range) in rules.captures(rule.checked_sub(1), text) {
                captures.push(Capture {
                    name: name.into(),
                    text: range.map(|range| quoted(&text[range])),
                });
            }
            let range = offsets.range(start, end);
            self.matches.push(Match {
                range,
                rule,
                mode,
                place,
                text: quoted(text),
                captures,
                failure,
            });
        }
    }
}
