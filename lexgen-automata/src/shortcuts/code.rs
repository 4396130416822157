//! Direct code: states of the automaton as the branches and loops of a program. It reads a byte at
//! an offset, which starts at the match's first.

use lexgen_runtime::engine::ids::RuleId;
use lexgen_runtime::engine::vector::ByteSet;

/// The most bytes that direct code gives back by itself. After a longer attempt it gives up, so
/// that the failure memo learns of it.
pub const LONGEST_RETREAT: usize = 32;

// A buffer of tokens counts on that.
const _: () = {
    use lexgen_runtime::engine::tables::{MAX_CHAR_BYTES, READ_AHEAD_MARGIN};
    assert!(LONGEST_RETREAT + MAX_CHAR_BYTES < READ_AHEAD_MARGIN);
};

/// The code for one start state.
pub struct DirectFunction {
    /// The places of that state among the automaton's starts.
    pub starts: Vec<usize>,
    /// The rule of each byte that is a whole match, for [`Code::AcceptByte`].
    pub byte_rules: Vec<RuleId>,
    pub code: Code,
}

/// Labels are numbered by how deeply they are nested, so one rule's states do not change another's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label(pub usize);

/// No code runs to its end: each path leaves it by a jump or with a result.
#[derive(PartialEq)]
pub enum Code {
    /// `Break(label)` leaves `inner`, and goes on with `then`.
    Block {
        label: Label,
        inner: Box<Code>,
        then: Box<Code>,
    },
    Loop {
        label: Label,
        body: Box<Code>,
    },
    Break(Label),
    Continue(Label),
    /// Passes over all the bytes in the set.
    SkipWhile {
        set: ByteSet,
        is_often_empty: bool,
        then: Box<Code>,
    },
    /// Notes that a rule matches up to here, for `BackUp`.
    RecordMatch {
        rule: RuleId,
        then: Box<Code>,
    },
    /// An arm takes its character before its code runs. The other two take nothing.
    Switch {
        arms: Vec<Arm>,
        otherwise: Box<Code>,
        at_end: Box<Code>,
    },
    Accept(RuleId),
    /// Accepts the match's first byte, with the rule that the entry has for it.
    AcceptByte,
    BackUp,
    DeferToTables,
}

#[derive(PartialEq)]
pub struct Arm {
    pub ranges: Vec<(u8, u8)>,
    /// Whether those bytes start a character of several.
    pub is_wide: bool,
    pub code: Code,
}
