//! Every match in an input, following the mode changes that can be seen in the actions.

use lexgen_core::internal::actions::record::{Actions, ModeChange};
use lexgen_core::internal::charset::Unit;
use lexgen_core::internal::driver::Job;
use lexgen_core::internal::grammar::Grammar;
use lexgen_core::internal::limits::Limit;
use lexgen_core::internal::runtime::matcher::{EXHAUSTED, Edge, Matcher, Window};
use lexgen_core::internal::runtime::native::Native;
use lexgen_core::internal::runtime::tables::FIRST_ACTION;
use lexgen_core::internal::tables::Loaded;

pub struct Match {
    /// From 1. Unmatched input is rule 0.
    pub rule: usize,
    pub start: usize,
    pub end: usize,
    pub mode: usize,
    pub at_line_start: bool,
    /// Where the text that this match could read ends.
    pub horizon: usize,
    /// The bytes are unmatched because they are not UTF-8.
    pub is_invalid: bool,
}

pub struct Scan<'a> {
    grammar: &'a Grammar,
    actions: &'a Actions,
    automaton: &'a Loaded<'a, Native>,
    matcher: Matcher<Vec<u32>>,
    input: &'a [u8],
    /// The stretch of valid text being scanned, where it starts, and the invalid bytes after it.
    window: Window<'a>,
    base: usize,
    invalid: usize,
    at: usize,
    mode: usize,
    stack: Vec<usize>,
    follows_modes: bool,
    /// The mode and depth of each empty match since the scanner last advanced.
    idle: Vec<(usize, usize)>,
    is_stuck: bool,
}

impl<'a> Scan<'a> {
    pub fn new(
        job: &'a Job,
        automaton: &'a Loaded<'a, Native>,
        input: &'a [u8],
        start: usize,
        mode: usize,
        follows_modes: bool,
    ) -> Scan<'a> {
        let (matcher, stack, idle) = (Matcher::new(0), Vec::new(), Vec::new());
        let window = Window { bytes: &[], edge: Edge::End, starts_line: true };
        let mut scan = Scan {
            grammar: &job.grammar,
            actions: &job.actions,
            automaton,
            matcher,
            input,
            window,
            base: 0,
            invalid: 0,
            at: 0,
            mode,
            stack,
            follows_modes,
            idle,
            is_stuck: false,
        };
        scan.open_window(start, true);
        scan
    }

    pub fn is_stuck(&self) -> bool {
        self.is_stuck
    }

    fn open_window(&mut self, base: usize, starts_line: bool) {
        let rest = &self.input[base..];
        let (bytes, invalid) = match rest.utf8_chunks().next() {
            Some(chunk) if self.grammar.unit == Unit::Char => {
                (chunk.valid().as_bytes(), chunk.invalid().len())
            }
            _ => (rest, 0),
        };
        let edge = if invalid > 0 { Edge::Break } else { Edge::End };
        (self.window, self.base, self.invalid, self.at) =
            (Window { bytes, edge, starts_line }, base, invalid, 0);
        self.matcher.forget();
    }

    fn follow(&mut self, rule: usize) {
        for change in &self.actions.each[self.grammar.rules[rule].action].effect.certain {
            match *change {
                ModeChange::Begin(mode) => self.mode = mode,
                ModeChange::Push(_)
                    if self.stack.len() >= self.grammar.limits.get(Limit::StackDepth) => {}
                ModeChange::Push(mode) => self.stack.push(std::mem::replace(&mut self.mode, mode)),
                ModeChange::Pop => self.mode = self.stack.pop().unwrap_or(self.mode),
            }
        }
    }

    /// After an empty match: whether the scanner is where it has been, with no less on its stack.
    /// With more there, that is a cycle only if it has not dug into what was under it meanwhile.
    fn goes_round(&mut self, before: (usize, usize)) -> bool {
        self.idle.push(before);
        let depth = self.stack.len();
        self.idle.retain(|&(_, earlier)| earlier <= depth);
        self.idle.iter().any(|&(mode, _)| mode == self.mode)
    }
}

impl Iterator for Scan<'_> {
    type Item = Match;

    fn next(&mut self) -> Option<Match> {
        if self.is_stuck {
            return None;
        }
        let (mode, depth) = (self.mode, self.stack.len());
        let found = self.matcher.next(self.automaton, self.window, self.at, mode as u32);
        let previous = self.window.bytes[..found.start].last();
        let mut result = Match {
            rule: 0,
            start: self.base + found.start,
            end: self.base + found.end,
            mode,
            at_line_start: previous.map_or(self.window.starts_line, |&byte| byte == b'\n'),
            horizon: self.base + self.window.bytes.len(),
            is_invalid: found.action == EXHAUSTED,
        };
        self.at = found.end;
        if result.is_invalid {
            result.end += Some(self.invalid).filter(|&length| length > 0)?;
            self.open_window(result.end, false);
        } else if let Some(rule) = found.action.checked_sub(FIRST_ACTION) {
            result.rule = rule as usize + 1;
            if self.follows_modes {
                self.follow(rule as usize);
            }
        }
        if result.start == result.end {
            self.is_stuck = self.goes_round((mode, depth));
        } else {
            self.idle.clear();
        }
        Some(result)
    }
}
