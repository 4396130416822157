//! Bounds on the work a spec can ask for. They count steps and states, never time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    SpecSize,
    Nesting,
    Repetition,
    Expansion,
    NfaStates,
    DfaStates,
    Work,
    StackDepth,
    IncludeDepth,
}

struct Row {
    limit: Limit,
    option: &'static str,
    counts: &'static str,
    default: usize,
    ceiling: usize,
}

const fn row(limit: Limit, option: &'static str, counts: &'static str, default: usize) -> Row {
    Row { limit, option, counts, default, ceiling: i32::MAX as usize }
}

/// In the order of [`Limit`].
const ROWS: [Row; 9] = [
    row(Limit::SpecSize, "max-spec-size", "bytes", 8 << 20),
    // The passes recurse over patterns, and a macro cannot choose the size of its stack.
    Row { ceiling: 500, ..row(Limit::Nesting, "max-nesting", "levels of nesting", 200) },
    row(Limit::Repetition, "max-repetition", "repetitions", 100_000),
    row(Limit::Expansion, "max-expansion", "pattern elements", 2_000_000),
    row(Limit::NfaStates, "max-nfa-states", "NFA states", 2_000_000),
    Row { ceiling: 1 << 20, ..row(Limit::DfaStates, "max-dfa-states", "DFA states", 200_000) },
    row(Limit::Work, "max-work", "steps", 300_000_000),
    row(Limit::StackDepth, "max-stack-depth", "modes on the stack", 1 << 24),
    row(Limit::IncludeDepth, "max-include-depth", "nested includes", 1000),
];

impl Limit {
    pub fn options() -> impl Iterator<Item = &'static str> {
        ROWS.iter().map(|row| row.option)
    }

    pub fn from_option(name: &str) -> Option<Limit> {
        ROWS.iter().find(|row| row.option == name).map(|row| row.limit)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits {
    bounds: [usize; ROWS.len()],
    /// Whether the user has options to raise them with.
    have_options: bool,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { bounds: ROWS.map(|row| row.default), have_options: true }
    }
}

impl Limits {
    /// For a front end that has no options for them.
    pub fn fixed() -> Limits {
        Limits { have_options: false, ..Limits::default() }
    }

    pub fn get(&self, limit: Limit) -> usize {
        self.bounds[limit as usize]
    }

    pub fn set(&mut self, limit: Limit, value: &str) -> Result<(), String> {
        let Row { option, ceiling, .. } = ROWS[limit as usize];
        let value = value.replace('_', "").parse().ok().filter(|n| (1..=ceiling).contains(n));
        self.bounds[limit as usize] =
            value.ok_or_else(|| format!("`{option}` takes a number from 1 to {ceiling}"))?;
        Ok(())
    }

    /// The options that would set these limits.
    pub fn non_default_options(&self) -> impl Iterator<Item = (&'static str, usize)> {
        ROWS.iter()
            .zip(self.bounds)
            .filter(|(row, value)| row.default != *value)
            .map(|(row, value)| (row.option, value))
    }

    pub fn check(&self, limit: Limit, amount: usize) -> Result<(), LimitExceeded> {
        let outcome = LimitExceeded::beyond(limit, amount, self.get(limit));
        outcome.map_err(|exceeded| LimitExceeded { has_option: self.have_options, ..exceeded })
    }
}

/// A limit was passed. Whoever knows what is to blame turns this into a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitExceeded {
    pub limit: Limit,
    bound: usize,
    has_option: bool,
}

impl LimitExceeded {
    pub fn beyond(limit: Limit, amount: usize, bound: usize) -> Result<(), LimitExceeded> {
        if amount > bound { Err(LimitExceeded { limit, bound, has_option: true }) } else { Ok(()) }
    }

    /// For example "the scanner needs more than 200000 DFA states".
    pub fn message(self, subject: &str) -> String {
        format!("{subject} needs more than {} {}", self.bound, ROWS[self.limit as usize].counts)
    }

    pub fn help(self) -> String {
        let Row { option, ceiling, .. } = ROWS[self.limit as usize];
        if !self.has_option {
            return format!(
                "the limit is fixed here; `lexgen!` can raise it, with the option `{option}`"
            );
        }
        if self.bound == ceiling {
            return format!("the option `{option}` is already as high as it goes");
        }
        let raised = self.bound.saturating_mul(4).min(ceiling);
        format!("to go on regardless, raise the limit with the option `{option}={raised}`")
    }
}

/// The steps spent so far on one job, across all of its passes.
#[derive(Debug)]
pub struct Budget {
    pub limits: Limits,
    spent: usize,
    /// Once another thread sets this, the budget is used up.
    pub is_abandoned: Arc<AtomicBool>,
}

impl Budget {
    /// What a stored number counts for. It makes the limit on work a limit on memory too.
    pub const STORAGE_COST: usize = 8;

    pub fn new(limits: &Limits) -> Budget {
        Budget { limits: limits.clone(), spent: 0, is_abandoned: Arc::default() }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), LimitExceeded> {
        let steps = if self.is_abandoned.load(Ordering::Relaxed) { usize::MAX } else { steps };
        self.spent = self.spent.saturating_add(steps);
        self.limits.check(Limit::Work, self.spent)
    }
}
