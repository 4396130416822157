//! The captures of each match, found as a generated scanner finds them.

use std::ops::Range;

use lexgen_core::internal::captures::Program;
use lexgen_core::internal::driver::Job;
use lexgen_core::internal::runtime::engine::captures::UNSET;
use lexgen_core::internal::runtime::engine::native::Native;

/// For each rule that has captures, their names and the program that finds them all.
pub struct Finders(Vec<Option<(Vec<String>, Program)>>);

pub struct Captured<'a> {
    pub name: &'a str,
    /// Within the match. `None` if it is not set.
    pub range: Option<Range<usize>>,
}

impl Finders {
    pub fn of(job: &mut Job) -> Option<Finders> {
        let mut finders = Vec::new();
        for rule in 0..job.grammar.rules.len() {
            let all = job.grammar.rules[rule].head.captures().to_vec();
            let program = if all.is_empty() { None } else { Some(job.captures(rule, &all)?) };
            finders.push(
                program.map(|program| {
                    (all.into_iter().map(|capture| capture.name).collect(), program)
                }),
            );
        }
        Some(Finders(finders))
    }

    /// `rule` counts from 1, and `text` is its match.
    pub fn find(&self, rule: usize, text: &[u8]) -> Vec<Captured<'_>> {
        let Some((names, program)) = rule.checked_sub(1).and_then(|rule| self.0[rule].as_ref())
        else {
            return Vec::new();
        };
        let mut slots = vec![UNSET; 2 * names.len()];
        program.view().find::<Native>(text, 0..text.len(), &mut slots);
        let range = |pair: &[usize]| (pair[0] != UNSET).then(|| pair[0]..pair[1]);
        names
            .iter()
            .zip(slots.chunks(2))
            .map(|(name, pair)| Captured { name, range: range(pair) })
            .collect()
    }
}
