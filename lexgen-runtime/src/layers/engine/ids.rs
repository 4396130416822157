//! The numbers that tables and loops exchange, each with a type of its own.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    /// Where a missing transition goes.
    pub const DEAD: StateId = StateId(0);
}

/// A set of characters that no rule tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClassId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModeId(pub u16);

impl ModeId {
    pub const INITIAL: ModeId = ModeId(0);
}

/// What the tables report of a rule. Rules with one action have one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub u32);

impl RuleId {
    /// No rule matches.
    pub const NONE: RuleId = RuleId(0);
    /// Any rule whose action does nothing.
    pub const SKIP: RuleId = RuleId(1);
    /// The other rules count from here.
    pub const FIRST: RuleId = RuleId(2);
}

/// Where no rule matches, this is one character long and has [`RuleId::NONE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub rule: RuleId,
    pub start: usize,
    pub end: usize,
}

/// Stands for a part of the runtime that a scanner does without.
#[derive(Clone, Copy, Debug, Default)]
pub struct Absent;
