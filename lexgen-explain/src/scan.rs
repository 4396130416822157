//! Feeds an input to the scan without actions, chunk by chunk.

use lexgen_core::internal::{ActionlessScan, RuleSet, ScanStep};
use lexgen_runtime::cursor::buffer::OwnableText;
use lexgen_runtime::cursor::location::{LexerColumns, LexerLocation};
use lexgen_runtime::cursor::stepping::Fault;
use lexgen_runtime::cursor::stream::Stream;
use lexgen_runtime::engine::failure::LexerFailure;
use lexgen_runtime::engine::ids::ModeId;

/// A match is held in memory, so something has to stop one that never ends.
const MAX_MATCH_BYTES: u64 = 8 << 30;

pub struct ListedMatch {
    /// The rule's number, counted from 1. Unmatched input is rule 0.
    pub rule: usize,
    pub start: usize,
    pub end: usize,
    pub mode: usize,
    /// Where the text that this match could read ends.
    pub readable_end: usize,
    /// Why no rule has matched.
    pub fault: Option<Fault>,
}

pub struct StreamScan<'a, T: OwnableText + ?Sized> {
    scan: ActionlessScan<'a, T, true>,
    stream: Stream<T::Buffer>,
}

impl<'a, T: OwnableText + ?Sized> StreamScan<'a, T> {
    pub fn new(rules: &'a RuleSet, first_mode: usize, follows_mode_changes: bool) -> Self {
        let mut scan = ActionlessScan::for_stream(rules, follows_mode_changes);
        scan.cursor.set_token_limit(usize::try_from(MAX_MATCH_BYTES).unwrap_or(usize::MAX));
        scan.cursor.begin(ModeId(first_mode as u16));
        StreamScan { scan, stream: Stream::default() }
    }

    /// Starts a scan of an input that is all there, which follows the changes of mode.
    pub fn for_whole_input(rules: &'a RuleSet, first_mode: usize, input: &[u8]) -> Self {
        let mut scan = StreamScan::new(rules, first_mode, true);
        scan.feed(input);
        scan.finish();
        scan
    }

    pub fn feed(&mut self, chunk: &[u8]) {
        self.stream.feed(&mut self.scan.cursor, chunk);
    }

    pub fn finish(&mut self) {
        self.stream.finish(&mut self.scan.cursor);
    }

    /// Returns the next match that is certain from the input so far.
    pub fn next_match(&mut self) -> Option<ListedMatch> {
        self.stream.drop_reported_bytes(&mut self.scan.cursor);
        let ScanStep { rule, span, mode } = self.scan.step(self.stream.window())?;
        Some(ListedMatch {
            rule: rule.map_or(0, |index| index + 1),
            start: span.start,
            end: span.end,
            mode: usize::from(mode.0),
            readable_end: self.scan.cursor.base() + self.stream.window().length(),
            fault: rule.err(),
        })
    }

    /// The bytes of the last match.
    pub fn bytes(&self, found: &ListedMatch) -> &[u8] {
        match found.fault {
            Some(Fault::InvalidUtf8) => &self.stream.held_back()[..found.end - found.start],
            _ => self.scan.cursor.matched(self.stream.window()).as_ref(),
        }
    }

    /// Why no rule has matched, and the line and column where the scanner got stuck.
    pub fn failure(&self, unit: LexerColumns) -> Option<(LexerFailure, LexerLocation)> {
        let failure = self.scan.cursor.failure(self.stream.window())?;
        let place = self.scan.cursor.location(self.stream.window(), failure.offset, unit);
        Some((failure, place))
    }

    /// Where the last match starts.
    pub fn location(&self, unit: LexerColumns) -> LexerLocation {
        self.scan.cursor.location(self.stream.window(), self.scan.cursor.span().start, unit)
    }
}
