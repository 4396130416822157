//! Bounds on the work a spec can ask for. They count steps and states, never time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A quantity that has an upper bound, which an option can change.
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

/// How a limit is named and bounded.
struct LimitDefinition {
    limit: Limit,
    option: &'static str,
    /// What the limit counts, as a plural for messages.
    counts: &'static str,
    default: usize,
    /// The highest value that the option takes.
    ceiling: usize,
}

const fn define(
    limit: Limit,
    option: &'static str,
    counts: &'static str,
    default: usize,
) -> LimitDefinition {
    LimitDefinition { limit, option, counts, default, ceiling: i32::MAX as usize }
}

impl LimitDefinition {
    const fn with_ceiling(self, ceiling: usize) -> LimitDefinition {
        LimitDefinition { ceiling, ..self }
    }
}

/// The definitions are in the order of the variants of [`Limit`].
const DEFINITIONS: [LimitDefinition; 9] = [
    define(Limit::SpecSize, "max-spec-size", "bytes", 8 << 20),
    // The passes recurse over patterns, and a macro cannot choose the size of its stack.
    define(Limit::Nesting, "max-nesting", "levels of nesting", 200).with_ceiling(500),
    define(Limit::Repetition, "max-repetition", "repetitions", 100_000),
    define(Limit::Expansion, "max-expansion", "pattern elements", 2_000_000),
    define(Limit::NfaStates, "max-nfa-states", "NFA states", 2_000_000),
    define(Limit::DfaStates, "max-dfa-states", "DFA states", 200_000).with_ceiling(1 << 20),
    define(Limit::Work, "max-work", "steps", 300_000_000),
    define(Limit::StackDepth, "max-stack-depth", "modes on the stack", 1 << 24),
    define(Limit::IncludeDepth, "max-include-depth", "nested includes", 1000),
];

impl Limit {
    /// Returns the names of the options that set limits.
    pub fn options() -> impl Iterator<Item = &'static str> {
        DEFINITIONS.iter().map(|definition| definition.option)
    }

    /// Returns the limit that the option of this name sets.
    pub fn from_option(name: &str) -> Option<Limit> {
        for definition in &DEFINITIONS {
            if definition.option == name {
                return Some(definition.limit);
            }
        }
        None
    }
}

/// The bound that is in force for each [`Limit`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits {
    bounds: [usize; DEFINITIONS.len()],
    /// What to use instead, if the user has no options with which to raise the bounds.
    alternative: Option<&'static str>,
}

impl Default for Limits {
    fn default() -> Limits {
        let mut bounds = [0; DEFINITIONS.len()];
        for definition in &DEFINITIONS {
            bounds[definition.limit as usize] = definition.default;
        }
        Limits { bounds, alternative: None }
    }
}

impl Limits {
    /// Returns the default limits, for a front end that has no options to raise them. Messages point
    /// to the `alternative`, which has.
    pub fn fixed(alternative: &'static str) -> Limits {
        Limits { alternative: Some(alternative), ..Limits::default() }
    }

    pub fn get(&self, limit: Limit) -> usize {
        self.bounds[limit as usize]
    }

    /// Sets a bound from the text of an option's value. The error is a message for the user.
    pub fn set(&mut self, limit: Limit, value: &str) -> Result<(), String> {
        let LimitDefinition { option, ceiling, .. } = DEFINITIONS[limit as usize];
        match value.replace('_', "").parse() {
            Ok(bound) if 1 <= bound && bound <= ceiling => {
                self.bounds[limit as usize] = bound;
                Ok(())
            }
            _ => Err(format!("`{option}` takes a number from 1 to {ceiling}")),
        }
    }

    /// Returns the name and the value of each option that it takes to set these limits.
    pub fn non_default_options(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let mut options = Vec::new();
        for definition in &DEFINITIONS {
            let bound = self.get(definition.limit);
            if bound != definition.default {
                options.push((definition.option, bound));
            }
        }
        options.into_iter()
    }

    /// Fails if `amount` is above the bound for `limit`.
    pub fn check(&self, limit: Limit, amount: usize) -> Result<(), LimitExceeded> {
        let bound = self.get(limit);
        if amount > bound {
            return Err(LimitExceeded { limit, bound, alternative: self.alternative });
        }
        Ok(())
    }
}

/// A limit was passed. The caller that knows what is to blame turns this into a diagnostic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimitExceeded {
    pub(crate) limit: Limit,
    bound: usize,
    alternative: Option<&'static str>,
}

impl LimitExceeded {
    /// Reports a bound that comes from the format of the tables, and not from [`Limits`].
    pub(crate) fn new(limit: Limit, bound: usize) -> LimitExceeded {
        LimitExceeded { limit, bound, alternative: None }
    }

    /// Returns a message such as "the scanner needs more than 200000 DFA states".
    pub fn message(self, subject: &str) -> String {
        let counts = DEFINITIONS[self.limit as usize].counts;
        format!("{subject} needs more than {} {counts}", self.bound)
    }

    /// Returns whether the user has options, and so modes and actions too.
    pub fn has_option(self) -> bool {
        self.alternative.is_none()
    }

    /// Returns advice on how to raise the limit.
    pub fn help(self) -> String {
        let LimitDefinition { option, ceiling, .. } = DEFINITIONS[self.limit as usize];
        if let Some(alternative) = self.alternative {
            return format!(
                "the limit is fixed here; {alternative} can raise it, with the option `{option}`"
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
    /// The steps charged for storing one number, so that the limit on work also limits memory.
    pub const STORAGE_COST: usize = 8;

    pub fn new(limits: &Limits) -> Budget {
        Budget { limits: limits.clone(), spent: 0, is_abandoned: Arc::default() }
    }

    /// Counts `steps`, and fails once the total is above [`Limit::Work`] or the job is abandoned.
    pub fn spend(&mut self, steps: usize) -> Result<(), LimitExceeded> {
        let steps = if self.is_abandoned.load(Ordering::Relaxed) { usize::MAX } else { steps };
        self.spent = self.spent.saturating_add(steps);
        self.limits.check(Limit::Work, self.spent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_definition_is_at_the_index_of_its_limit() {
        for (index, definition) in DEFINITIONS.iter().enumerate() {
            assert_eq!(definition.limit as usize, index);
        }
    }

    #[test]
    fn an_option_cannot_pass_its_ceiling() {
        let error = Limits::default().set(Limit::Nesting, "501").unwrap_err();
        assert_eq!(error, "`max-nesting` takes a number from 1 to 500");
    }

    #[test]
    fn a_budget_adds_up_its_steps() {
        let mut limits = Limits::default();
        limits.set(Limit::Work, "1_000").unwrap();
        let mut budget = Budget::new(&limits);
        assert_eq!(budget.spend(1000), Ok(()));
        assert_eq!(budget.spend(1).unwrap_err().message("this"), "this needs more than 1000 steps");
    }
}
