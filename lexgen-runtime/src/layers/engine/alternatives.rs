//! Lists every match at one offset, from the best to the worst, for `reject`.

extern crate alloc;

use ::core::prelude::v1::{Option, Some};

use self::alloc::vec::Vec;
use super::automaton::{Automaton, LastRead, RejectCandidates, TrailingContext};
use super::choices::Choice;
use super::ids::{Match, ModeId, RuleId, StateId};
use super::tables::Accept;
use super::window::{Window, WindowEdge};

/// The rules that have read up to `end` and have not been tried yet.
struct Candidates {
    accept: Accept,
    end: usize,
    last_read: LastRead,
}

#[derive(Default)]
pub struct UntriedMatches {
    /// The candidates, with the longest last. They are listed only when the winner is rejected.
    untried: Option<Vec<Candidates>>,
}

impl RejectCandidates for UntriedMatches {
    fn next_best<A: Automaton>(
        &mut self,
        automaton: &A,
        window: Window<'_>,
        at: usize,
        mode: ModeId,
    ) -> Match {
        let untried = self.untried.get_or_insert_with(|| {
            let mut all = all_candidates(automaton, window, at, mode);
            // The best of all is the match that has just been rejected.
            take_best(automaton, &mut all, window.bytes, at);
            all
        });
        take_best(automaton, untried, window.bytes, at).unwrap_or_else(|| {
            let end = automaton.tables().boundary_from(window.bytes, at + 1);
            Match { rule: RuleId::NONE, start: at, end }
        })
    }
}

/// Runs the automaton from `start` again, and lists each place at which it accepts.
fn all_candidates<A: Automaton>(
    automaton: &A,
    window: Window<'_>,
    start: usize,
    mode: ModeId,
) -> Vec<Candidates> {
    let tables = automaton.tables();
    let mut all = Vec::new();
    let mut state = automaton.start_state(window, start, mode);
    let mut end = start;
    while let Some(character) = tables.classify_at(window.bytes, end) {
        state = tables.next(state, character.class);
        if state == StateId::DEAD {
            return all;
        }
        end += character.length;
        let accept = tables.info(state).accept();
        if accept != Accept::NONE {
            all.push(Candidates { accept, end, last_read: LastRead::Character });
        }
    }
    if window.edge == WindowEdge::End {
        let accept = tables.accept_at_end(state);
        all.push(Candidates { accept, end, last_read: LastRead::EndOfInput });
    }
    all
}

/// Removes the best match from `untried`, and returns it.
fn take_best<A: Automaton>(
    automaton: &A,
    untried: &mut Vec<Candidates>,
    bytes: &[u8],
    start: usize,
) -> Option<Match> {
    let tables = automaton.tables();
    loop {
        let Candidates { accept, end, last_read } = untried.pop()?;
        let accept = A::TrailingContext::check_lookahead(tables, accept, bytes, end);
        if let Some(choice) = Choice::first_in(tables, accept) {
            untried.push(Candidates { accept: choice.next, end, last_read });
            let best = A::TrailingContext::trim_match(tables, accept, bytes, start..end, last_read);
            return Some(best);
        }
    }
}
