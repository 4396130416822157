//! What the cursor has to be given: an automaton, limits, and the parts that actions need.

use ::core::prelude::v1::{Clone, Default, None, Option, Sized};

use super::engine::automaton::{Automaton, RejectCandidates};
use super::engine::ids::{Absent, ModeId, RuleId};
use super::lines::Lines;
use super::place::Place;
use super::text::Text;

pub trait Config: Automaton {
    type Text: Text + ?Sized;
    type Stack: ModeStack;
    type Edits: Edits<Self::Text>;
    type RejectCandidates: RejectCandidates;

    /// Whether a stream has to count the lines of the text that it drops.
    const COUNTS_LINES: bool;

    fn skips_byte_order_mark(&self) -> bool;

    fn stack_limit(&self) -> usize;

    fn eof_rule(&self, mode: ModeId) -> Option<RuleId>;
}

/// Changes are a draft until they are committed.
pub trait ModeStack: Clone + Default {
    #[inline(always)]
    fn depth(&self) -> usize {
        0
    }

    fn push(&mut self, _: ModeId) {}

    fn pop(&mut self) -> Option<ModeId> {
        None
    }

    fn commit(&mut self) {}

    fn roll_back(&mut self) {}
}

impl ModeStack for Absent {}

/// What an action has put in front of the scanner.
pub enum Added {
    Nothing,
    Text,
    /// The text that was just read, from this offset on.
    SameAgain(usize),
    /// More than can be progress. The real input goes on at this offset.
    Endless(usize),
}

/// Text that actions add to the input. It is a draft until it is committed.
pub trait Edits<T: Text + ?Sized>: Clone + Default {
    /// The text being scanned.
    #[inline(always)]
    fn text<'a>(&'a self, input: &'a T) -> &'a T {
        input
    }

    /// The same, as it was before `unput` wrote over any of it.
    #[inline(always)]
    fn original<'a>(&'a self, input: &'a T) -> &'a T {
        input
    }

    /// An offset in the original. Pushed-back text has the offsets of what it replaced.
    #[inline(always)]
    fn offset(&self, at: usize) -> usize {
        at
    }

    /// 0 for the input, and then 1, 2, .. in order of inclusion.
    #[inline(always)]
    fn source(&self) -> usize {
        0
    }

    /// The lines of the input itself, while an included text is being scanned.
    fn outermost(&mut self) -> Option<&mut Lines> {
        None
    }

    /// Takes the first character of what the running action has pushed back.
    fn take_pushed_back(&mut self) -> Option<T::Unit> {
        None
    }

    fn commit(&mut self, _input: &T, _: &mut Place, _may_step_back: bool) -> Added {
        Added::Nothing
    }

    fn roll_back(&mut self) {}

    /// Moves to what was committed. It says whether the text has changed.
    fn enter(&mut self, _input: &T, _: &mut Place) -> bool {
        false
    }

    /// Goes back to the text that included this one, if any did.
    fn leave(&mut self, _: &mut Place) -> bool {
        false
    }
}

impl<T: Text + ?Sized> Edits<T> for Absent {}
