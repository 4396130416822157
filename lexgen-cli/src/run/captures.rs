//! The captures of each match, found as a generated scanner finds them.

use std::ops::Range;

use lexgen_core::internal::captures::Program;
use lexgen_core::internal::driver::Job;

/// For each rule that has captures, their names and the program that finds them all.
pub struct Finders(Vec<Option<(Vec<String>, Program)>>);

pub struct Captured<'a> {
    pub name: &'a str,
    /// Within the match. `None` if it is not set.
    pub range: Option<Range<usize>>,
}

impl Finders {
    pub fn of(job: &mut Job) -> Option<Finders> {
        (0..job.grammar.rules.len())
            .map(|rule| job.all_captures(rule))
            .collect::<Option<_>>()
            .map(Finders)
    }

    /// `rule` counts from 1, and `text` is its match.
    pub fn find(&self, rule: usize, text: &[u8]) -> Vec<Captured<'_>> {
        let Some((names, program)) = rule.checked_sub(1).and_then(|rule| self.0[rule].as_ref())
        else {
            return Vec::new();
        };
        let ranges = program.ranges(text, names.len());
        names.iter().zip(ranges).map(|(name, range)| Captured { name, range }).collect()
    }
}
