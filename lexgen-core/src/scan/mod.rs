//! Scanning with tables that were built in this process, for `lexgen run` and the library's `Scanner`.
//!
//! It takes the same cursor and engine as a generated scanner, but cannot run the spec's actions.
//! In their place it makes the changes of mode that each action is certain to make.

mod actionless;
mod automaton;
mod captures;
mod flat;
mod rule_set;
mod tables_only;
#[cfg(test)]
mod tests;

pub use actionless::{ActionlessScan, ScanStep};
pub use captures::NamedRange;
pub use rule_set::RuleSet;
pub use tables_only::TablesOnly;
