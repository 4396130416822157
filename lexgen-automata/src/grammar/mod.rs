//! What a spec means: its modes and rules, with every name resolved and every flag applied.
//! Nothing here knows which syntax it was written in.

pub mod assertion;
pub mod lazy;
pub mod pattern;
pub mod requirements;
pub mod starts;

use crate::charset::InputUnit;
use crate::limits::Limits;
use crate::span::{Name, Span};
use assertion::Assertion;
use pattern::Pattern;
use requirements::Requirements;
use starts::Starts;

/// The input of every pass in this crate.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub unit: InputUnit,
    /// The first mode is `INITIAL`.
    pub modes: Vec<Mode>,
    /// The rules in order of priority, without those that have no pattern.
    pub rules: Vec<Rule>,
    pub starts: Starts,
    pub requirements: Requirements,
    pub limits: Limits,
}

/// A set of rules that are active together, which flex calls a start condition.
#[derive(Clone, Debug)]
pub struct Mode {
    pub name: Name,
    /// Whether the rules that name no mode are active in this one.
    pub inclusive: bool,
    /// The rule for the end of input.
    pub eof: Option<PatternlessRule>,
    /// The rule for the bytes that an action takes.
    pub taken: Option<PatternlessRule>,
}

impl Mode {
    /// Returns a mode that has no rules without a pattern.
    pub fn new(name: Name, inclusive: bool) -> Mode {
        Mode { name, inclusive, eof: None, taken: None }
    }

    pub fn patternless_rules(&self) -> impl Iterator<Item = PatternlessRule> {
        self.eof.into_iter().chain(self.taken)
    }
}

/// A rule that the automaton has no part in. Its fields mean the same as in [`Rule`].
#[derive(Clone, Copy, Debug)]
pub struct PatternlessRule {
    pub source_index: usize,
    pub action: usize,
}

/// A pattern, the conditions under which it matches, and the action that it runs.
#[derive(Clone, Debug)]
pub struct Rule {
    pub span: Span,
    /// The index of the rule in the spec, where the rules without a pattern count too.
    pub source_index: usize,
    /// The index of the action, which several rules can share.
    pub action: usize,
    /// The indices of the modes in which the rule is active.
    pub modes: Vec<usize>,
    /// Whether the rule starts with `^`.
    pub needs_line_start: bool,
    /// The look-behind, look-ahead and word boundaries that have to hold where a match starts.
    pub start_assertion: Assertion,
    /// The pattern without its trailing context: the text that the action sees.
    pub head: Pattern,
    pub ending: Ending,
}

/// What has to follow a match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Anything,
    /// Trailing context, as in `r/s`.
    Context(Pattern),
    /// The end of a line or of the input, as in `r$`.
    LineEnd,
    /// A condition on the characters beside the end of the match, as in `r(?!c)` and `r\b`.
    Assertion(Assertion),
}

impl Rule {
    /// Returns whether a match can end between two characters. `next` can be the end of input.
    pub fn may_end_between(&self, last: u32, next: u32) -> bool {
        match &self.ending {
            Ending::Assertion(assertion) => assertion.holds_between(last, next),
            _ => true,
        }
    }
}

impl Grammar {
    /// Returns how many start states the modes have in all.
    pub fn start_count(&self) -> usize {
        self.modes.len() * self.starts.count_per_mode()
    }

    /// Returns the index of the mode with this name.
    pub fn mode_named(&self, name: &str) -> Option<usize> {
        self.modes.iter().position(|mode| mode.name.text == name)
    }
}

/// Returns a mode's name as a variant of a Rust enum. Keywords still need their `r#`.
pub fn variant_name(mode: &str) -> String {
    match mode {
        "self" | "Self" | "super" | "crate" | "_" => format!("{mode}_"),
        _ => mode.replace('-', "_"),
    }
}
