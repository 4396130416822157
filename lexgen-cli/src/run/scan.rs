//! Every match in an input, found by the cursor of a generated scanner. In place of running the
//! actions, it makes the mode changes that they are certain to make.

use lexgen_core::internal::driver::Job;
use lexgen_core::internal::scan::loaded::{Loaded, Settings};
use lexgen_runtime::cursor::buffer::OwnableText;
use lexgen_runtime::cursor::location::{LexerColumns, LexerLocation};
use lexgen_runtime::cursor::position::{Cursor, Fault, Step};
use lexgen_runtime::cursor::stream::Stream;
use lexgen_runtime::engine::ids::{ModeId, RuleId};

/// A match is held in memory, so something has to stop one that never ends.
const LONGEST_MATCH: u64 = 8 << 30;

pub struct Match {
    /// From 1. Unmatched input is rule 0.
    pub rule: usize,
    pub start: usize,
    pub end: usize,
    pub mode: usize,
    /// Where the text that this match could read ends.
    pub horizon: usize,
    /// Why no rule has matched.
    pub fault: Option<Fault>,
}

pub struct Scan<'a, T: OwnableText + ?Sized> {
    /// `None` if mode changes are not followed.
    followed: Option<&'a Job<'a>>,
    cursor: Cursor<Loaded<'a, T>>,
    stream: Stream<T::Buffer>,
}

impl<'a, T: OwnableText + ?Sized> Scan<'a, T> {
    pub fn new(settings: &'a Settings<'a>, mode: usize, followed: Option<&'a Job<'a>>) -> Self {
        let mut cursor = Cursor::for_stream(settings.load());
        cursor.set_token_limit(usize::try_from(LONGEST_MATCH).unwrap_or(usize::MAX));
        cursor.begin(ModeId(mode as u16));
        Scan { followed, cursor, stream: Stream::default() }
    }

    pub fn feed(&mut self, chunk: &[u8]) {
        self.stream.feed(&mut self.cursor, chunk);
    }

    pub fn finish(&mut self) {
        self.stream.finish(&mut self.cursor);
    }

    /// The next match that is certain from the input so far.
    pub fn next_match(&mut self) -> Option<Match> {
        self.stream.prepare(&mut self.cursor);
        let mode = usize::from(self.cursor.mode().0);
        let (rule, fault) = loop {
            match self.cursor.step(self.stream.window()) {
                Step::Nothing => return None,
                Step::Rule(RuleId::SKIP) => {}
                Step::Rule(id) => break (Some((id.0 - RuleId::FIRST.0) as usize), None),
                Step::Fault(fault) => break (None, Some(fault)),
            }
        };
        if let Some(rule) = rule {
            self.follow(rule);
        }
        let span = self.cursor.span();
        let horizon = self.cursor.base() + self.stream.window().length();
        let rule = rule.map_or(0, |rule| rule + 1);
        Some(Match { rule, start: span.start, end: span.end, mode, horizon, fault })
    }

    fn follow(&mut self, rule: usize) {
        let before = self.cursor.snapshot();
        let effect = self
            .followed
            .map(|job| &job.actions.by_index[job.grammar.rules[rule].action].mode_effect);
        for change in effect.into_iter().flat_map(|effect| &effect.certain_changes) {
            change.request(&mut self.cursor);
        }
        if self.cursor.has_requests() {
            self.cursor.apply(self.stream.window(), before);
        }
    }

    /// The bytes of the last match.
    pub fn bytes(&self, found: &Match) -> &[u8] {
        match found.fault {
            Some(Fault::InvalidUtf8) => &self.stream.held_back()[..found.end - found.start],
            _ => self.cursor.matched(self.stream.window()).as_ref(),
        }
    }

    /// Where the last match starts.
    pub fn location(&self, unit: LexerColumns) -> LexerLocation {
        self.cursor.location(self.stream.window(), self.cursor.span().start, unit)
    }
}
