//! What `lexgen run` and the library's `Scanner` do in place of running an action.

use std::ops::Range;

use lexgen_automata::captures::CaptureProgram;
use lexgen_runtime::cursor::config::Config;
use lexgen_runtime::cursor::position::Cursor;
use lexgen_runtime::engine::captures::UNSET;
use lexgen_runtime::engine::ids::ModeId;
use lexgen_runtime::engine::native::Native;

use crate::actions::record::ModeChange;
use crate::driver::Job;

impl ModeChange {
    /// Asks a cursor for the change, and says whether it could be made.
    pub fn request<S: Config>(self, cursor: &mut Cursor<S>) -> bool {
        match self {
            ModeChange::Begin(mode) => {
                cursor.begin(ModeId(mode as u16));
                true
            }
            ModeChange::Push(mode) => cursor.push(ModeId(mode as u16)),
            ModeChange::Pop => cursor.pop(),
        }
    }
}

/// Finds all the captures of one rule.
pub struct CaptureFinder {
    names: Vec<String>,
    /// `None` if the rule has no captures.
    program: Option<CaptureProgram>,
}

impl CaptureFinder {
    pub fn of(job: &mut Job, rule: usize) -> Option<CaptureFinder> {
        let all = job.grammar.rules[rule].head.captures().to_vec();
        let program = if all.is_empty() { None } else { Some(job.captures(rule, &all)?) };
        Some(CaptureFinder {
            names: all.into_iter().map(|capture| capture.name).collect(),
            program,
        })
    }

    /// The name of each capture, and where it is within the match if it is set.
    pub fn find(&self, matched: &[u8]) -> Vec<(&str, Option<Range<usize>>)> {
        let Some(program) = &self.program else { return Vec::new() };
        let mut slots = vec![UNSET; 2 * self.names.len()];
        program.view().find::<Native>(matched, 0..matched.len(), &mut slots);
        let ranges = slots.chunks(2).map(|pair| (pair[0] != UNSET).then(|| pair[0]..pair[1]));
        self.names.iter().map(String::as_str).zip(ranges).collect()
    }
}
