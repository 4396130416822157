//! How a run is shown.

use lexgen_automata::limits::{Budget, LimitExceeded};
use lexgen_core::internal::{disturbs_display, printable, quoted, truncate_with_ellipsis};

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

/// A word on a line of its own.
pub fn shown(word: &str) -> String {
    match word {
        "" => "ε".into(),
        _ if word == "ε" || word.contains(disturbs_display) || word.trim() != word => {
            quoted(word.as_bytes())
        }
        _ => word.into(),
    }
}

/// The input that is left, in a configuration.
pub fn rest(word: &[char]) -> String {
    shown(&truncate_with_ellipsis(&word.iter().take(61).collect::<String>(), 60))
}
