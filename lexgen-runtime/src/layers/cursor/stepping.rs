//! The cursor: all that a scanner remembers between matches, and the step from one match to the
//! next. It does not hold the input, so each method is given that.

use ::core::ops::Range;
use ::core::prelude::v1::{AsRef, Default, From, None, Option, Ord, Some};

use super::config::{Config, DroppedOpenings, Edits, ModeStack, Opening, Taking};
use super::engine::automaton::Prescan;
use super::engine::failure::{LexerFailure, explain_failure};
use super::engine::ids::{Match, ModeId, RuleId};
use super::engine::matcher::{MatchResult, Matcher};
use super::engine::tables::LeftContext;
use super::engine::window::{Window, WindowEdge};
use super::location::{LexerColumns, LexerLocation};
use super::place::Place;
use super::text::{BYTE_ORDER_MARK, Text};

/// The state of a scanner between two matches.
///
/// # Invariants
///
/// 1. The shortcuts are off unless the phase is `Scanning`. The fast path relies on this, and never
///    reads the phase.
/// 2. Between steps in the phase `Scanning`, no text is kept by `more`, and the next match starts
///    at `place.end`.
/// 3. While an action runs, the phase is `Scanning` or `Interrupted`. Its requests change the phase
///    only when `apply` commits them.
///
/// These are asserted in debug builds. The offsets in `place` also lie between characters of the
/// current text, except that `end` is past the window just after `Fault::InvalidUtf8`. That is not
/// asserted, and every use of an offset is checked, because an action can swap its `lex` for one
/// that was made for another text.
#[derive(Clone)]
pub struct Cursor<Cfg: Config> {
    pub(super) config: Cfg,
    pub(super) place: Place,
    pub(super) mode: ModeId,
    pub(super) opening: Cfg::Opening,
    pub(super) dropped_openings: Cfg::DroppedOpenings,
    pub(super) stack: Cfg::Stack,
    pub(super) edits: Cfg::Edits,
    pub(super) taking: Cfg::Taking,
    pub(super) matcher: Matcher<Cfg>,
    /// The offset of the window in the whole input.
    pub(super) base: usize,
    /// What follows the window. It is read only on a stream.
    pub(super) edge: WindowEdge,
    pub(super) requests: Requests,
    pub(super) phase: Phase,
    /// The offset and the mode of the latest unmatched input. It is cleared after an interruption,
    /// since only that can bring the scanner back to the same offset.
    pub(super) last_unmatched: Option<(usize, ModeId)>,
    /// Whether unmatched input may come in pieces of any length.
    pub(super) may_split_unmatched: bool,
}

/// What the next step has to do before it looks for a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// There is nothing to do first: the next match starts where this one ends. This is the only
    /// phase in which the shortcuts can be on.
    Scanning,
    /// The position or the text may have changed. The next step moves to where scanning goes on,
    /// enters any text that an action has added, and returns to `Scanning`.
    Interrupted,
    /// Like `Interrupted`, after an action has called `more`. The next match is added to the text
    /// of this one, which only the tables can do.
    KeepingMatch,
    /// An action has called `take`, and the next match is the bytes that it has asked for. If it has
    /// called `more` too, they are added to the text of this one.
    Taking { keeps_match: bool },
    /// The current match is a run of unmatched input, which may go on in a stream's next chunk.
    InUnmatchedRun,
    /// The scanner is in a cycle that consumes no input. The next step reports that, passes over
    /// one character, and leaves the cursor `Interrupted`.
    Stalled,
    /// Like `Stalled`, but the report is the last item, since the input has ended or an action has
    /// called `stop`.
    StalledAtEnd,
    /// Every further step returns `Step::Nothing`.
    Finished,
}

impl Phase {
    /// Returns whether the next match is added to the text of this one.
    pub(super) fn keeps_match(self) -> bool {
        ::core::matches!(self, Phase::KeepingMatch | Phase::Taking { keeps_match: true })
    }

    pub(super) fn is_taking(self) -> bool {
        ::core::matches!(self, Phase::Taking { .. })
    }
}

/// What the running action has asked for, beyond a change of mode.
#[derive(Clone, Copy, Default)]
pub(super) struct Requests {
    /// Whether there is anything to apply or to check when the action ends.
    pub are_pending: bool,
    /// Whether the action is that of a rule for the end of input.
    pub is_at_eof: bool,
    pub more: bool,
    pub reject: bool,
    pub stop: bool,
    pub take: bool,
    /// The message for the first request that was impossible.
    pub misuse: Option<&'static str>,
}

/// The values that an action changes in place, as they were before it ran.
#[derive(Clone, Copy)]
pub struct Snapshot<Cfg: Config> {
    /// A snapshot is copied by whole words. If this were narrower, that would stall the processor.
    mode_index: usize,
    pub(super) opening: Cfg::Opening,
    pub(super) depth: usize,
    pub(super) end: usize,
}

impl<Cfg: Config> Snapshot<Cfg> {
    pub(super) fn mode(&self) -> ModeId {
        ModeId(self.mode_index as u16)
    }
}

/// The result of one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The caller has to run this rule's action. For `RuleId::SKIP`, it only has to step again.
    Rule(RuleId),
    Fault(Fault),
    /// There is nothing to yield, because the scan has finished or a stream needs more input.
    Nothing,
}

/// An error that no action has caused. The cursor's span is the input that was passed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// No rule matches.
    Unmatched,
    /// The scanner was in a cycle that consumed no input.
    Stalled,
    /// On a stream, an attempt has passed the limit on length.
    TooLong,
    /// A stream's bytes are not UTF-8.
    InvalidUtf8,
    /// The input has fewer bytes than an action has asked to take.
    Truncated,
    /// The bytes that an action has asked to take end inside a character.
    TakeCutsCharacter,
}

impl<Cfg: Config> Cursor<Cfg> {
    /// Returns a cursor at the start of an input that is all in memory.
    #[inline(always)]
    pub fn new(config: Cfg, input: &Cfg::Text) -> Self {
        let has_byte_order_mark =
            config.skips_byte_order_mark() && input.as_ref().starts_with(BYTE_ORDER_MARK);
        Cursor {
            config,
            place: Place::at_text_start(if has_byte_order_mark {
                BYTE_ORDER_MARK.len()
            } else {
                0
            }),
            mode: ModeId::INITIAL,
            opening: Cfg::Opening::default(),
            dropped_openings: Cfg::DroppedOpenings::default(),
            stack: Cfg::Stack::default(),
            edits: Cfg::Edits::default(),
            taking: Cfg::Taking::default(),
            matcher: Matcher::new(input.length()),
            base: 0,
            edge: WindowEdge::End,
            requests: Requests::default(),
            phase: Phase::Scanning,
            last_unmatched: None,
            may_split_unmatched: false,
        }
    }

    /// Returns a new cursor at `offset` in the same input, or `None` if that is past the end or
    /// inside a character.
    pub fn restarted(&mut self, input: &Cfg::Text, offset: usize, mode: ModeId) -> Option<Self> {
        let mut fresh = Cursor::new(self.config, input);
        let at = offset.max(fresh.place.end);
        input.slice(at..at)?;
        fresh.place.start = at;
        fresh.place.end = at;
        fresh.mode = mode;
        fresh.reuse_line_count(self);
        Some(fresh)
    }

    /// Takes over the lines that another cursor on the same input has counted, to save counting
    /// them again.
    pub fn reuse_line_count(&mut self, other: &mut Self) {
        let counted = other.edits.outermost_lines().unwrap_or(&mut other.place.lines);
        if self.edits.source() == 0 {
            self.place.lines.reuse_if_nearer(counted, self.edits.offset(self.place.start));
        }
    }

    pub fn config(&self) -> &Cfg {
        &self.config
    }

    /// Returns the text being scanned. It is the input, unless actions have added text.
    #[inline(always)]
    pub fn current_text<'a>(&'a self, input: &'a Cfg::Text) -> &'a Cfg::Text {
        self.edits.text(input)
    }

    /// Returns the match, cut from the current `text`.
    #[inline(always)]
    pub fn matched<'a>(&self, text: &'a Cfg::Text) -> &'a Cfg::Text {
        self.place.text(text)
    }

    /// Returns the part of the current `text` that is still to be scanned.
    pub fn rest<'a>(&self, text: &'a Cfg::Text) -> &'a Cfg::Text {
        text.after(self.place.position())
    }

    /// Returns the offset of the window in the whole input. For most scanners it is the constant 0.
    #[inline(always)]
    pub fn base(&self) -> usize {
        if Cfg::IS_STREAMED || Cfg::Prescan::TRACKS_READS { self.base } else { 0 }
    }

    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.span_of(self.place.start..self.place.end)
    }

    /// Converts a range of the current text to offsets in the whole input.
    #[inline(always)]
    pub fn span_of(&self, range: Range<usize>) -> Range<usize> {
        let offset = |at| self.base() + self.edits.offset(at);
        offset(range.start)..offset(range.end)
    }

    /// Returns the range of the current text that the rule has matched, without what `more` has
    /// kept.
    #[inline(always)]
    pub fn rule_match_range(&self) -> Range<usize> {
        self.place.match_start()..self.place.end
    }

    /// Returns the source that the match is in, as it was before any `unput`.
    pub fn original<'a>(&'a self, input: &'a Cfg::Text) -> &'a Cfg::Text {
        self.edits.original(input)
    }

    pub fn location(&self, input: &Cfg::Text, offset: usize, unit: LexerColumns) -> LexerLocation {
        if let Some(location) = self.dropped_openings.location(offset, unit) {
            return location;
        }
        let at = offset.saturating_sub(self.base());
        self.place.lines.location(self.original(input).as_ref(), at, unit, self.config.line_rules())
    }

    /// Returns 0 in the input itself, and the number of the text in an included one.
    pub fn source(&self) -> usize {
        self.edits.source()
    }

    #[inline(always)]
    pub fn mode(&self) -> ModeId {
        self.mode
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.stack.depth()
    }

    /// Returns whether every further step is `Step::Nothing`.
    pub fn is_done(&self) -> bool {
        self.phase == Phase::Finished
    }

    #[inline(always)]
    pub fn begin(&mut self, mode: ModeId) {
        self.return_to(mode, Opening::at(self.span()));
    }

    /// Changes to a mode that an earlier match has entered.
    #[inline(always)]
    pub(super) fn return_to(&mut self, mode: ModeId, opening: Cfg::Opening) {
        self.mode = mode;
        self.opening = opening;
        self.matcher.pause_prescan();
    }

    /// Returns the engine's view of `text`. It takes single fields, so that the matcher can be
    /// borrowed at the same time.
    #[inline(always)]
    pub(super) fn window<'a>(text: &'a Cfg::Text, edge: WindowEdge, place: &Place) -> Window<'a> {
        let edge = if Cfg::IS_STREAMED { edge } else { WindowEdge::End };
        Window { bytes: text.as_ref(), edge, origin: place.origin }
    }

    /// Returns what the rules can know of the current `text` before the offset `at`.
    #[inline(always)]
    pub(super) fn left_context(&self, text: &Cfg::Text, at: usize) -> LeftContext {
        Self::window(text, self.edge, &self.place).left_context(self.config.tables(), at)
    }

    /// Makes the next step leave the fast path. A phase that already does so is kept.
    pub(super) fn interrupt(&mut self) {
        if self.phase == Phase::Scanning {
            self.phase = Phase::Interrupted;
        }
        self.matcher.disable_shortcuts();
    }

    /// Enters a phase other than `Scanning`.
    pub(super) fn interrupt_with(&mut self, phase: Phase) {
        self.phase = phase;
        self.matcher.disable_shortcuts();
    }

    /// Moves to the next match and returns its rule, if the prescan has it ready or the head can
    /// find it. Otherwise the caller has to call `step`.
    #[inline(always)]
    pub fn step_inline(&mut self, input: &Cfg::Text) -> Option<RuleId> {
        self.check_invariants();
        let window = Self::window(self.edits.text(input), self.edge, &self.place);
        let found = self.matcher.find_inline(&self.config, window, self.place.end, self.mode)?;
        Some(self.move_to(found))
    }

    /// Moves to the next match.
    #[inline(always)]
    pub fn step(&mut self, input: &Cfg::Text) -> Step {
        self.check_invariants();
        if let Some(rule) = Cfg::Taking::step_directly(self, input) {
            return Step::Rule(rule);
        }
        let window = Self::window(self.edits.text(input), self.edge, &self.place);
        match self.matcher.find_by_shortcut(&self.config, window, self.place.end, self.mode) {
            Some(found) => Step::Rule(self.move_to(found)),
            None => self.step_by_tables(input),
        }
    }

    /// Makes a match that a shortcut has found the current one, and returns its rule.
    #[inline(always)]
    fn move_to(&mut self, found: Match) -> RuleId {
        self.place.start = found.start;
        self.place.end = found.end;
        found.rule
    }

    /// Takes a step that no shortcut could take.
    #[inline(never)]
    fn step_by_tables(&mut self, input: &Cfg::Text) -> Step {
        if self.phase != Phase::Scanning {
            if let Some(step) = self.handle_interruption(input) {
                return step;
            }
        }
        let at = self.place.end;
        let window = Self::window(self.edits.text(input), self.edge, &self.place);
        let found = self.matcher.find_by_tables(&self.config, window, at, self.mode);
        let is_at_end = window.edge == WindowEdge::End;
        let keeps_match = self.phase == Phase::KeepingMatch;
        if keeps_match {
            self.phase = Phase::Interrupted;
        } else {
            self.place.start = at;
        }
        self.place.kept = at - self.place.start;
        if self.place.kept > self.matcher.limit() {
            self.matcher.invalidate();
            return Step::Fault(Fault::TooLong);
        }
        match found {
            MatchResult::Match(found) => self.accept_match(input, found),
            MatchResult::TooLong { end } => {
                self.place.end = end;
                Step::Fault(Fault::TooLong)
            }
            MatchResult::Exhausted if is_at_end => self.at_end_of_source(),
            MatchResult::Exhausted | MatchResult::NeedsInput => {
                self.at_window_edge(keeps_match, found)
            }
        }
    }

    #[inline]
    fn check_invariants(&self) {
        ::core::debug_assert!(
            self.phase == Phase::Scanning || !self.matcher.has_shortcuts_enabled(),
            "the shortcuts are on, though the cursor is interrupted"
        );
        ::core::debug_assert!(
            self.phase != Phase::Scanning
                || (self.place.kept == 0 && self.place.position() == self.place.end),
            "the cursor has kept text or has moved, but is not interrupted"
        );
    }

    pub(super) fn resume_shortcuts(&mut self, input: &Cfg::Text) {
        self.matcher.enable_shortcuts(
            &self.config,
            self.edits.text(input).as_ref(),
            self.place.end,
        );
    }

    /// Deals with whatever has interrupted the scan. Returns the result of the step, or `None` if
    /// the tables have to find the next match.
    #[cold]
    fn handle_interruption(&mut self, input: &Cfg::Text) -> Option<Step> {
        if self.is_done() || self.place.end > self.current_text(input).length() {
            return Some(Step::Nothing);
        }
        self.last_unmatched = None;
        self.taking.forget_match();
        if Cfg::IS_STREAMED && self.phase == Phase::InUnmatchedRun {
            self.phase = Phase::Interrupted;
            return Some(self.at_unmatched_input(input));
        }
        let keeps_match = self.phase.keeps_match();
        self.place.kept = if keeps_match { self.place.end - self.place.start } else { 0 };
        self.place.end_at(self.place.position());
        if self.phase == Phase::Stalled || self.phase == Phase::StalledAtEnd {
            return Some(self.report_stall(input));
        }
        if self.edits.has_text_to_enter() {
            let context = self.left_context(self.current_text(input), self.place.end);
            self.edits.enter(input, &mut self.place, context);
            self.matcher.invalidate();
        }
        if self.phase.is_taking() {
            return Some(Cfg::Taking::step(self, input));
        }
        if self.place.kept > 0 {
            // The phase stays `KeepingMatch` until the tables have found the next match.
            return None;
        }
        self.phase = Phase::Scanning;
        self.resume_shortcuts(input);
        Some(Step::Rule(RuleId::SKIP))
    }

    /// Returns whether more of a stream can arrive after the window.
    pub(super) fn may_grow(&self) -> bool {
        Cfg::IS_STREAMED && self.edge == WindowEdge::More
    }

    /// Moves to a match that the tables have found.
    #[inline(always)]
    fn accept_match(&mut self, input: &Cfg::Text, found: Match) -> Step {
        self.place.end = found.end;
        if self.phase == Phase::Scanning {
            self.resume_shortcuts(input);
        }
        if found.rule == RuleId::NONE {
            return self.at_unmatched_input(input);
        }
        if found.start == found.end {
            self.after_empty_match(found.rule);
        }
        Step::Rule(found.rule)
    }

    /// Handles a current match that is unmatched input.
    #[inline(always)]
    fn at_unmatched_input(&mut self, input: &Cfg::Text) -> Step {
        if !Cfg::extend_unmatched(self, input) {
            self.interrupt_with(Phase::InUnmatchedRun);
            return Step::Nothing;
        }
        self.last_unmatched = Some((self.base() + self.place.match_start(), self.mode));
        self.config.default_rule().map_or(Step::Fault(Fault::Unmatched), Step::Rule)
    }

    /// Returns the mode in which no rule matched, if the current match is unmatched input.
    pub(super) fn mode_if_unmatched(&self) -> Option<ModeId> {
        let (offset, mode) = self.last_unmatched?;
        (offset == self.base() + self.place.match_start()).then_some(mode)
    }

    /// Returns whether the current match is the bytes that an action has asked to take.
    pub(super) fn is_taken_match(&self) -> bool {
        self.taking.has_taken_at(self.base() + self.place.match_start())
    }

    /// Explains why no rule matches, if the current match is unmatched input.
    pub fn failure(&self, input: &Cfg::Text) -> Option<LexerFailure> {
        let mode = self.mode_if_unmatched()?;
        let window = Self::window(self.edits.text(input), self.edge, &self.place);
        let mut failure = explain_failure(&self.config, window, self.place.match_start(), mode)?;
        failure.offset = self.base() + self.edits.offset(failure.offset);
        Some(failure)
    }

    /// Returns to the text that included this one, or else handles the end of the input.
    fn at_end_of_source(&mut self) -> Step {
        self.interrupt();
        if self.edits.leave(&mut self.place) {
            self.matcher.invalidate();
            return Step::Rule(RuleId::SKIP);
        }
        let Some(rule) = self.config.eof_rule(self.mode) else {
            self.phase = Phase::Finished;
            return Step::Nothing;
        };
        self.requests.is_at_eof = true;
        self.after_empty_match(rule);
        Step::Rule(rule)
    }

    /// Handles the end of a stream's window: it reports invalid UTF-8, or waits for more input.
    fn at_window_edge(&mut self, keeps_match: bool, found: MatchResult) -> Step {
        self.interrupt();
        let (WindowEdge::Invalid(length), MatchResult::Exhausted) = (self.edge, found) else {
            if keeps_match {
                self.phase = Phase::KeepingMatch;
            }
            return Step::Nothing;
        };
        // The cursor stays past the window until the stream has dropped those bytes.
        self.place.start = self.place.end;
        self.place.end += usize::from(length);
        Step::Fault(Fault::InvalidUtf8)
    }

    /// Records what `apply` and `roll_back` need. Call it before an action runs.
    #[inline(always)]
    pub fn snapshot(&self) -> Snapshot<Cfg> {
        Snapshot {
            mode_index: usize::from(self.mode.0),
            opening: self.opening,
            depth: self.depth(),
            end: self.place.end,
        }
    }
}
