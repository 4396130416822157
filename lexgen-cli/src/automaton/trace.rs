//! How a run is shown.

use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::printable;
use lexgen_explain::picture::Forest;

/// What is to be shown of a run, besides its verdict.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Details {
    pub configurations: bool,
    pub derivation: bool,
    pub tree: bool,
}

/// The outcome of running on one word.
#[derive(Default)]
pub struct Report {
    pub is_accepted: bool,
    pub trace: Trace,
    pub trees: Forest,
}

/// Lines for people to read. A trace can be far longer than its input, so each is paid for.
#[derive(Default)]
pub struct Trace {
    pub text: String,
}

impl Trace {
    pub fn lines(
        &mut self,
        lines: impl IntoIterator<Item = String>,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        for line in lines {
            budget.spend(line.len() + 1)?;
            self.text.extend([&printable(&line), "\n"]);
        }
        Ok(())
    }

    /// One configuration after another, with `⊢` between them.
    pub fn configuration(
        &mut self,
        parts: &[&str],
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let turnstile = if self.text.is_empty() { ' ' } else { '⊢' };
        self.lines([format!("{turnstile} ({})", parts.join(", "))], budget)
    }
}
