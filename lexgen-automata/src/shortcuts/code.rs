//! Direct code: states of the automaton as the branches and loops of a program, in the manner of
//! re2c (Bumbulis and Cowan, 1993). The code reads the byte at an offset, which begins at the
//! match's start.

use lexgen_runtime::engine::ids::RuleId;
use lexgen_runtime::engine::vector::ByteSet;

/// The code for one start state.
pub struct DirectFunction {
    /// The indices of that state among the automaton's start states.
    pub starts: Vec<usize>,
    /// Whether those are all the start states of their modes.
    pub(crate) covers_whole_modes: bool,
    /// The rule of each byte that is a whole match, for [`Code::AcceptByte`].
    pub byte_rules: Vec<RuleId>,
    pub code: Code,
}

impl DirectFunction {
    /// Returns whether, as a head, the code goes on from a skipped match to the next match. It can
    /// if it skips anything, and is right whatever comes before a match.
    pub fn passes_skipped_text(&self) -> bool {
        self.covers_whole_modes && self.code.skips()
    }
}

/// The label of a block or a loop. Labels are numbered by how deeply they are nested, so one rule's
/// states do not change the code of another's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label(pub usize);

/// A statement of direct code. None runs to its end: each path leaves it by a jump or with a
/// result.
#[derive(PartialEq)]
pub enum Code {
    /// `Break(label)` leaves `inner`, and goes on with `then`.
    Block {
        label: Label,
        inner: Box<Code>,
        then: Box<Code>,
    },
    /// `Continue(label)` starts `body` again.
    Loop {
        label: Label,
        body: Box<Code>,
    },
    Break(Label),
    Continue(Label),
    /// Passes over bytes for as long as they are in the set.
    SkipWhile {
        set: ByteSet,
        /// Whether the very first byte is likely to be outside the set.
        is_often_empty: bool,
        then: Box<Code>,
    },
    /// Notes that a rule matches up to here, for `BackUp`.
    RecordMatch {
        rule: RuleId,
        then: Box<Code>,
    },
    /// Branches on the next byte. An arm takes its character before its code runs, while
    /// `otherwise` and `at_end`, which is for the end of the input, take nothing.
    Switch {
        arms: Vec<Arm>,
        otherwise: Box<Code>,
        at_end: Box<Code>,
    },
    /// Returns a match of this rule that ends at the current offset.
    Accept(RuleId),
    /// Returns a match of one byte, with the rule that [`DirectFunction::byte_rules`] has for it.
    AcceptByte,
    /// Returns the match that was last recorded.
    BackUp,
    /// Returns no match, so that the tables make the attempt from its start.
    DeferToTables,
}

impl Code {
    /// Returns whether any path accepts a skipped match.
    fn skips(&self) -> bool {
        match self {
            Code::Accept(rule) => *rule == RuleId::SKIP,
            Code::Block { inner, then, .. } => inner.skips() || then.skips(),
            Code::Loop { body: then, .. }
            | Code::SkipWhile { then, .. }
            | Code::RecordMatch { then, .. } => then.skips(),
            Code::Switch { arms, otherwise, at_end } => {
                arms.iter().any(|arm| arm.code.skips()) || otherwise.skips() || at_end.skips()
            }
            Code::Break(_)
            | Code::Continue(_)
            | Code::AcceptByte
            | Code::BackUp
            | Code::DeferToTables => false,
        }
    }
}

/// One case of a [`Code::Switch`].
#[derive(PartialEq)]
pub struct Arm {
    /// The bytes that choose this arm, as inclusive ranges.
    pub ranges: Vec<(u8, u8)>,
    /// Whether those bytes start characters of several bytes.
    pub is_wide: bool,
    pub code: Code,
}
