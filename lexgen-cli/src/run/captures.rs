//! The captures of each match, found as a generated scanner finds them.

use std::ops::Range;

use lexgen_core::internal::driver::Job;
use lexgen_core::internal::following::CaptureFinder;

/// One for each rule.
pub struct Finders(Vec<CaptureFinder>);

pub struct Captured<'a> {
    pub name: &'a str,
    /// Within the match. `None` if it is not set.
    pub range: Option<Range<usize>>,
}

impl Finders {
    pub fn of(job: &mut Job) -> Option<Finders> {
        (0..job.grammar.rules.len())
            .map(|rule| CaptureFinder::of(job, rule))
            .collect::<Option<_>>()
            .map(Finders)
    }

    /// `rule` counts from 1, and `text` is its match.
    pub fn find(&self, rule: usize, text: &[u8]) -> Vec<Captured<'_>> {
        let found = rule.checked_sub(1).map(|rule| self.0[rule].find(text));
        found.into_iter().flatten().map(|(name, range)| Captured { name, range }).collect()
    }
}
