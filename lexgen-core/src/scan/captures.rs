//! Finds the captures of a match, as a generated scanner does before it runs an action.

use std::ops::Range;

use lexgen_automata::captures::CaptureProgram;
use lexgen_runtime::engine::captures::UNSET;
use lexgen_runtime::engine::native::baseline::Native;

use crate::driver::Job;

/// A capture's name, and its place within the match if it has a part in it.
pub type NamedRange<'a> = (&'a str, Option<Range<usize>>);

/// Finds all the captures of one rule.
pub(crate) struct CaptureFinder {
    names: Vec<String>,
    /// This is `None` if the rule has no captures.
    program: Option<CaptureProgram>,
}

impl CaptureFinder {
    /// Returns `None`, with an error in `job`, if the rule's captures are past a limit.
    pub(crate) fn new(job: &mut Job, rule: usize) -> Option<CaptureFinder> {
        let captures = job.grammar.rules[rule].head.captures().to_vec();
        let program =
            if captures.is_empty() { None } else { Some(job.capture_program(rule, &captures)?) };
        let names = captures.into_iter().map(|capture| capture.name).collect();
        Some(CaptureFinder { names, program })
    }

    /// Returns every capture of the rule, given a text that the rule has matched.
    pub(crate) fn find(&self, matched: &[u8]) -> Vec<NamedRange<'_>> {
        let Some(program) = &self.program else { return Vec::new() };
        let mut slots = vec![UNSET; 2 * self.names.len()];
        program.find::<Native>(matched, 0..matched.len(), &mut slots);
        let mut captures = Vec::new();
        for (name, &[start, end]) in self.names.iter().zip(slots.as_chunks().0) {
            let range = if start == UNSET { None } else { Some(start..end) };
            captures.push((name.as_str(), range));
        }
        captures
    }
}
