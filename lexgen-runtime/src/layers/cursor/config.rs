//! The traits through which the cursor is given an automaton, limits, and the optional parts that
//! actions need.

use ::core::ops::Range;
use ::core::prelude::v1::{Clone, Copy, Default, None, Option, Sized};

use super::engine::automaton::{Automaton, RejectCandidates};
use super::engine::ids::{Absent, ModeId, RuleId};
use super::engine::tables::LeftContext;
use super::extent::LineRules;
use super::lines::Lines;
use super::location::{LexerColumns, LexerLocation};
use super::place::Place;
use super::stepping::{Cursor, Step};
use super::text::Text;

/// All that is particular to one scanner, apart from its actions.
pub trait Config: Automaton {
    type Text: Text + ?Sized;
    type Opening: Opening;
    type DroppedOpenings: DroppedOpenings;
    type Stack: ModeStack<Self::Opening>;
    type Edits: Edits<Self::Text>;
    type RejectCandidates: RejectCandidates;
    type Taking: Taking;

    /// Whether a stream has to count the lines of the text that it drops.
    const COUNTS_LINES: bool;

    fn skips_byte_order_mark(&self) -> bool;

    #[inline(always)]
    fn line_rules(&self) -> LineRules {
        LineRules::PLAIN
    }

    fn stack_limit(&self) -> usize;

    /// Returns the rule for the end of input in `mode`, if there is one.
    fn eof_rule(&self, mode: ModeId) -> Option<RuleId>;

    /// Returns the rule that gets the bytes which an action has asked to take in `mode`, if there is one.
    #[inline(always)]
    fn taken_rule(&self, _mode: ModeId) -> Option<RuleId> {
        None
    }

    /// Moves the end of the cursor's match, which is unmatched input, to where the error should end.
    /// Returns `false` if that takes more input.
    #[inline(always)]
    fn extend_unmatched(_: &mut Cursor<Self>, _: &Self::Text) -> bool {
        true
    }

    /// Returns the rule that gets unmatched input in place of an error, if the automaton lacks it.
    /// In a scanner that searches, that is `RuleId::SKIP`.
    #[inline(always)]
    fn default_rule(&self) -> Option<RuleId> {
        None
    }
}

/// What a scanner remembers of the match that entered a mode. The default is for no such match.
pub trait Opening: Copy + Default {
    #[inline(always)]
    fn at(_span: Range<usize>) -> Self {
        Self::default()
    }

    #[inline(always)]
    fn span(self) -> Option<Range<usize>> {
        None
    }
}

impl Opening for Absent {}

/// The locations of the openings whose text a stream has dropped.
pub trait DroppedOpenings: Clone + Default {
    /// Call it before the window, which is `bytes`, loses its first `length` bytes.
    #[inline(always)]
    fn before_dropping<Cfg: Config<DroppedOpenings = Self>>(
        _: &mut Cursor<Cfg>,
        _bytes: &[u8],
        _length: usize,
    ) {
    }

    /// Returns the location of an offset in the whole input, if such an opening starts there.
    #[inline(always)]
    fn location(&self, _offset: usize, _: LexerColumns) -> Option<LexerLocation> {
        None
    }
}

impl DroppedOpenings for Absent {}

/// The stack of modes, each with its opening `O`. Pushes and pops are provisional until they are
/// committed.
pub trait ModeStack<O>: Clone + Default {
    #[inline(always)]
    fn depth(&self) -> usize {
        0
    }

    fn push(&mut self, _: (ModeId, O)) {}

    fn pop(&mut self) -> Option<(ModeId, O)> {
        None
    }

    /// Returns the opening of the mode that has `depth` others below it. Call it only between actions.
    fn opening(&self, _depth: usize) -> Option<O> {
        None
    }

    fn commit(&mut self) {}

    fn roll_back(&mut self) {}
}

impl<O> ModeStack<O> for Absent {}

/// An action's request to take a number of bytes as the next match.
pub trait Taking: Clone + Default {
    const IS_USED: bool = false;

    /// How many empty matches in a row are no cycle, beyond those that changes of mode allow.
    const SPARE_EMPTY_MATCHES: usize = 0;

    /// Commits the request, for the bytes to go to `rule`.
    fn start(&mut self, _rule: RuleId) {}

    /// Returns whether the match at this offset in the whole input has been taken.
    #[inline(always)]
    fn has_taken_at(&self, _offset: usize) -> bool {
        false
    }

    #[inline(always)]
    fn forget_match(&mut self) {}

    /// Commits the take, if any, of an action that has no other request. Returns `false` if that needs
    /// the checks of `apply`.
    #[inline(always)]
    fn commit_directly<Cfg: Config<Taking = Self>>(_: &mut Cursor<Cfg>) -> bool {
        true
    }

    /// Moves to the taken bytes and returns their rule, in the usual case that nothing is in the way.
    #[inline(always)]
    fn step_directly<Cfg: Config<Taking = Self>>(
        _: &mut Cursor<Cfg>,
        _: &Cfg::Text,
    ) -> Option<RuleId> {
        None
    }

    /// Takes a step in the phase `Taking`.
    fn step<Cfg: Config<Taking = Self>>(_: &mut Cursor<Cfg>, _: &Cfg::Text) -> Step {
        Step::Nothing
    }
}

impl Taking for Absent {}

/// The effect of the text that an action has pushed back or included.
pub enum AddedText {
    Nothing,
    /// There is new text to scan.
    Text,
    /// The action has pushed back just what it had read, so the scanner only has to step back to
    /// this offset.
    StepBackTo(usize),
    /// So much has been added, with no progress in the input, that the scanner is taken to be in a
    /// cycle. The real input goes on at this offset.
    EndlessCycle(usize),
}

/// The text that actions add to the input. It is provisional until it is committed.
pub trait Edits<T: Text + ?Sized>: Clone + Default {
    /// Returns the text being scanned.
    #[inline(always)]
    fn text<'a>(&'a self, input: &'a T) -> &'a T {
        input
    }

    /// Returns that text as it was before `unput` wrote over any of it.
    #[inline(always)]
    fn original<'a>(&'a self, input: &'a T) -> &'a T {
        input
    }

    /// Converts an offset in `text` to one in `original`. Pushed-back text has the offsets of what
    /// it replaced.
    #[inline(always)]
    fn offset(&self, at: usize) -> usize {
        at
    }

    /// Returns 0 for the input, and 1, 2 and so on for included texts, in order of inclusion.
    #[inline(always)]
    fn source(&self) -> usize {
        0
    }

    /// Returns the line count of the input itself, while an included text is being scanned.
    fn outermost_lines(&mut self) -> Option<&mut Lines> {
        None
    }

    /// Takes the first character of what the running action has pushed back.
    fn take_pushed_back(&mut self) -> Option<T::Unit> {
        None
    }

    /// Accepts what an action has added. The text does not change until `enter` is called, so the
    /// action's match can still be read.
    fn commit(&mut self, _input: &T, _: &mut Place, _may_step_back: bool) -> AddedText {
        AddedText::Nothing
    }

    fn roll_back(&mut self) {}

    /// Returns whether text has been committed, and not yet entered.
    fn has_text_to_enter(&self) -> bool {
        false
    }

    /// Moves to the text that was committed. Pushed-back text gets the given left context.
    fn enter(&mut self, _input: &T, _: &mut Place, _: LeftContext) {}

    /// Goes back to the text that included this one. Returns whether there was one.
    fn leave(&mut self, _: &mut Place) -> bool {
        false
    }
}

impl<T: Text + ?Sized> Edits<T> for Absent {}
