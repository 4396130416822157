//! The numbers that the tables and the loops exchange, each with a type of its own.

/// A state of the automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub u32);

impl StateId {
    /// The state that every missing transition leads to. It never accepts.
    pub const DEAD: StateId = StateId(0);
}

/// A set of characters that no rule tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClassId(pub u32);

/// A mode, which flex calls a start condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModeId(pub u16);

impl ModeId {
    pub const INITIAL: ModeId = ModeId(0);
}

/// The number that the tables report for a rule. Rules that share an action share a number.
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

/// A rule, and the offsets of its match in the window. Where no rule matches, the rule is
/// [`RuleId::NONE`] and the match is one character long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    pub rule: RuleId,
    pub start: usize,
    pub end: usize,
}

/// Takes the place of an optional part of the runtime that a scanner does not use.
#[derive(Clone, Copy, Debug, Default)]
pub struct Absent;
