//! A scan by a [`Scanner`], with the cursor of a generated one.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

use lexgen_automata::charset::InputUnit;
use lexgen_runtime::cursor::config::Config;
use lexgen_runtime::cursor::position::{Cursor, Fault, Step};
use lexgen_runtime::cursor::stack::Stack;
use lexgen_runtime::engine::automaton::{Automaton, Prescan};
use lexgen_runtime::engine::choices::Choices;
use lexgen_runtime::engine::heap::HeapMemoStorage;
use lexgen_runtime::engine::ids::{self, Absent, ModeId, RuleId};
use lexgen_runtime::engine::native::Native;
use lexgen_runtime::engine::search::TwoPassSearch;
use lexgen_runtime::engine::tables::Tables;
use lexgen_runtime::engine::window::Window;

use super::flat::Batch;
use super::scanner::Scanner;
use crate::actions::record::ModeChange;

/// A match, or a character that no rule matches.
#[derive(Clone)]
#[non_exhaustive]
pub struct Match<'a> {
    /// The number of the rule, from 0. Rules for the end of input are not counted.
    pub rule: Option<usize>,
    /// Where it is, in bytes.
    pub span: Range<usize>,
    scanner: &'a Scanner,
    /// The caller can change the fields above, so captures go by these.
    id: RuleId,
    start: usize,
    bytes: &'a [u8],
    mode: ModeId,
}

impl<'a> Match<'a> {
    /// The mode that it was found in.
    pub fn mode(&self) -> &'a str {
        &self.scanner.modes[usize::from(self.mode.0)]
    }

    /// The name of each of its rule's captures, and where that is in the input if it is set. They
    /// are found now, by going over the match again.
    pub fn captures(&self) -> impl Iterator<Item = (&'a str, Option<Range<usize>>)> + use<'a> {
        let start = self.start;
        let rule = number_of(self.id).map(|rule| &self.scanner.rules[rule]);
        let found = rule.map(|rule| rule.captures.find(self.bytes));
        found.into_iter().flatten().map(move |(name, range)| {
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

pub fn number_of(id: RuleId) -> Option<usize> {
    id.0.checked_sub(RuleId::FIRST.0).map(|number| number as usize)
}

/// The matches in one input, from the mode `INITIAL` on. Together they cover it.
#[derive(Clone)]
pub struct Matches<'a> {
    scanner: &'a Scanner,
    input: &'a [u8],
    cursor: Cursor<RuntimeAutomaton<'a>>,
}

impl<'a> Matches<'a> {
    pub(super) fn new(scanner: &'a Scanner, input: &'a [u8]) -> Matches<'a> {
        let cursor =
            Cursor::new(RuntimeAutomaton { scanner, tables: scanner.tables.view() }, input);
        Matches { scanner, input, cursor }
    }

    /// The mode of the next match.
    pub fn mode(&self) -> &'a str {
        &self.scanner.modes[usize::from(self.cursor.mode().0)]
    }

    /// Changes the mode. It says whether there is one of this name.
    pub fn begin(&mut self, mode: &str) -> bool {
        self.mode_named(mode).is_some_and(|mode| self.change(ModeChange::Begin(mode)))
    }

    /// Changes the mode, and remembers this one for [`pop`](Matches::pop). It says whether it could.
    pub fn push(&mut self, mode: &str) -> bool {
        self.mode_named(mode).is_some_and(|mode| self.change(ModeChange::Push(mode)))
    }

    /// Goes back to the mode before the last push. It says whether there was one.
    pub fn pop(&mut self) -> bool {
        self.change(ModeChange::Pop)
    }

    fn mode_named(&self, name: &str) -> Option<usize> {
        self.scanner.modes.iter().position(|mode| mode == name)
    }

    fn change(&mut self, change: ModeChange) -> bool {
        let is_done = change.request(&mut self.cursor);
        self.cursor.apply_parser_requests();
        is_done
    }

    #[inline(never)]
    fn follow(&mut self, changes: &[ModeChange]) {
        let before = self.cursor.snapshot();
        changes.iter().for_each(|change| _ = change.request(&mut self.cursor));
        if self.cursor.has_requests() {
            self.cursor.apply(self.input, before);
        }
    }

    /// A scanner that does not advance passes over one byte, which in text may be too little.
    #[cold]
    fn finish_character(&mut self) {
        let rest = self.cursor.rest(self.input);
        let tables = self.scanner.tables.view();
        self.cursor.bump(self.input, tables.boundary_from(rest, 0));
        self.cursor.apply_parser_requests();
    }
}

impl<'a> Iterator for Matches<'a> {
    type Item = Match<'a>;

    #[inline]
    fn next(&mut self) -> Option<Match<'a>> {
        let Matches { scanner, input, .. } = *self;
        let mode = self.cursor.mode();
        let id = loop {
            match self.cursor.step(input) {
                Step::Nothing => return None,
                Step::Rule(RuleId::SKIP) => {}
                Step::Rule(id) => break id,
                Step::Fault(fault) => {
                    if fault == Fault::Stalled && scanner.unit == InputUnit::Char {
                        self.finish_character();
                    }
                    break RuleId::NONE;
                }
            }
        };
        let rule = number_of(id);
        let span = self.cursor.span();
        if let Some(changes) = rule.map(|rule| &scanner.rules[rule].mode_changes)
            && (!changes.is_empty() || self.cursor.has_requests())
        {
            self.follow(changes);
        }
        Some(Match {
            rule,
            scanner,
            id,
            start: span.start,
            bytes: &input[span.clone()],
            span,
            mode,
        })
    }
}

impl FusedIterator for Matches<'_> {}

impl fmt::Debug for Matches<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches")
            .field("span", &self.cursor.span())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}

/// A scanner, as the engine and the cursor take one.
#[derive(Clone, Copy)]
struct RuntimeAutomaton<'a> {
    scanner: &'a Scanner,
    tables: Tables<'a>,
}

impl Automaton for RuntimeAutomaton<'_> {
    type Vector = Native;
    type MemoStorage = HeapMemoStorage;
    type TrailingContext = Choices<TwoPassSearch>;
    type Prescan = Batch;

    const IS_STREAMED: bool = false;

    #[inline(always)]
    fn tables(&self) -> &Tables<'_> {
        &self.tables
    }

    #[inline(always)]
    fn direct(&self, bytes: &[u8], start: usize, start_index: usize) -> Option<ids::Match> {
        self.scanner.flat.find(&self.tables, bytes, start, start_index)
    }
}

impl Prescan<RuntimeAutomaton<'_>> for Batch {
    const FINDS_MATCHES: bool = true;

    #[inline(always)]
    fn take(&mut self, _: &RuntimeAutomaton) -> Option<ids::Match> {
        self.take()
    }

    fn join(&mut self, made: &RuntimeAutomaton, window: Window, at: usize, mode: ModeId) -> usize {
        if mode == ModeId::INITIAL && !made.tables.has_line_starts {
            made.scanner.flat.fill(self, &made.tables, window.bytes, at);
        }
        at
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.clear();
    }
}

impl Config for RuntimeAutomaton<'_> {
    type Text = [u8];
    type Stack = Stack;
    type Edits = Absent;
    type RejectCandidates = Absent;

    const COUNTS_LINES: bool = false;

    fn skips_byte_order_mark(&self) -> bool {
        self.scanner.skips_byte_order_mark
    }

    fn stack_limit(&self) -> usize {
        self.scanner.stack_limit
    }

    fn eof_rule(&self, _: ModeId) -> Option<RuleId> {
        None
    }
}
