//! The matches that a [`Scanner`](super::Scanner) finds.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use lexgen_runtime::cursor::stepping::Fault;
use lexgen_runtime::engine::ids::ModeId;

use crate::actions::record::ModeChange;
use crate::scan::{ActionlessScan, RuleSet, ScanStep};
use crate::syntax::options::Unmatched;

/// A match, or a character that no rule matches.
#[derive(Clone)]
#[non_exhaustive]
pub struct Match<'a> {
    /// The number of the rule, from 0. Rules for the end of input are not counted.
    pub rule: Option<usize>,
    /// Where it is, in bytes.
    pub span: Range<usize>,
    rules: &'a RuleSet,
    /// The caller can change the public fields, so captures go by this rule and this start.
    matched_rule: Option<usize>,
    start: usize,
    bytes: &'a [u8],
    mode: ModeId,
}

impl<'a> Match<'a> {
    /// The mode that it was found in.
    pub fn mode(&self) -> &'a str {
        &self.rules.mode_names[usize::from(self.mode.0)]
    }

    /// The name of each of its rule's captures, and where that is in the input if it is set. They
    /// are found now, by going over the match again.
    pub fn captures(&self) -> impl Iterator<Item = (&'a str, Option<Range<usize>>)> + use<'a> {
        let start = self.start;
        self.rules.captures(self.matched_rule, self.bytes).into_iter().map(move |(name, range)| {
            (name, range.map(|range| start + range.start..start + range.end))
        })
    }

    /// Where one capture is, if the rule has it and it is set.
    pub fn capture(&self, name: &str) -> Option<Range<usize>> {
        self.captures().find(|(known, _)| *known == name)?.1
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("rule", &self.rule)
            .field("span", &self.span)
            .field("mode", &self.mode())
            .finish()
    }
}

/// The matches in one input, from the mode `INITIAL` on. Unless they come from a search,
/// together they cover it.
#[derive(Clone)]
pub struct Matches<'a> {
    input: &'a [u8],
    scan: ActionlessScan<'a, [u8], false>,
    is_search: bool,
}

impl<'a> Matches<'a> {
    pub(super) fn new(rules: &'a RuleSet, input: &'a [u8], unmatched: Unmatched) -> Matches<'a> {
        let scan = ActionlessScan::for_slice(rules, input, unmatched);
        Matches { input, scan, is_search: unmatched == Unmatched::Skip }
    }

    /// The mode of the next match.
    pub fn mode(&self) -> &'a str {
        &self.scan.rules.mode_names[usize::from(self.scan.cursor.mode().0)]
    }

    /// Changes the mode. Returns whether there is one of this name.
    pub fn begin(&mut self, mode: &str) -> bool {
        self.mode_named(mode).is_some_and(|mode| self.scan.change_mode(ModeChange::Begin(mode)))
    }

    /// Changes the mode, and remembers this one for [`pop`](Matches::pop). Returns whether it could.
    pub fn push(&mut self, mode: &str) -> bool {
        self.mode_named(mode).is_some_and(|mode| self.scan.change_mode(ModeChange::Push(mode)))
    }

    /// Goes back to the mode before the last push. Returns whether there was one.
    pub fn pop(&mut self) -> bool {
        self.scan.change_mode(ModeChange::Pop)
    }

    fn mode_named(&self, name: &str) -> Option<usize> {
        self.scan.rules.mode_names.iter().position(|mode| mode == name)
    }
}

impl<'a> Iterator for Matches<'a> {
    type Item = Match<'a>;

    #[inline]
    fn next(&mut self) -> Option<Match<'a>> {
        let ScanStep { rule, span, mode } = loop {
            let mut step = self.scan.step(self.input)?;
            if step.rule != Err(Fault::Stalled) {
                break step;
            }
            step.span = self.scan.finish_character(self.input);
            if !self.is_search {
                break step;
            }
        };
        Some(Match {
            rule: rule.ok(),
            rules: self.scan.rules,
            matched_rule: rule.ok(),
            start: span.start,
            bytes: &self.input[span.clone()],
            span,
            mode,
        })
    }
}

impl FusedIterator for Matches<'_> {}

impl fmt::Debug for Matches<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches")
            .field("span", &self.scan.cursor.span())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}
