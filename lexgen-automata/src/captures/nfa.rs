//! An NFA whose ε-moves are in order of priority, and can mark the starts and ends of captures.
//!
//! Its loops have the shapes that the `regex` crate gives them. That decides what a capture holds
//! where the body of a loop can match nothing.

use crate::charset::{CharSet, InputUnit};
use crate::finite::alphabet::Alphabet;
use crate::finite::thompson::build_minimal_dfa;
use crate::finite::{NO_STATE, StateIndex};
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::interner::Interner;
use crate::limits::{Budget, Limit, LimitExceeded};

/// The place where the offset of a capture's start or end is noted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slot(pub(crate) u32);

impl Slot {
    /// Returns the two slots of a capture, or `None` if it is not among the wanted `names`.
    pub(crate) fn start_and_end(name: &str, names: &[&str]) -> Option<[Slot; 2]> {
        let index = names.iter().position(|wanted| *wanted == name)? as u32;
        Some([Slot(2 * index), Slot(2 * index + 1)])
    }
}

/// One part of a pattern whose outermost sequences and captures have been flattened.
pub(crate) enum Item<'a> {
    Mark(Slot),
    Pattern(&'a Pattern),
}

impl Item<'_> {
    /// Returns whether the item is a mark, or holds any of the captures in `names`.
    pub(crate) fn has_marks(&self, names: &[&str]) -> bool {
        let Item::Pattern(pattern) = self else { return true };
        pattern.captures().iter().any(|capture| Slot::start_and_end(&capture.name, names).is_some())
    }
}

enum State {
    /// The whole pattern has matched.
    End,
    /// Reads a character of the label.
    Read { label: usize, next: StateIndex },
    /// Has an ε-move to each of these states, and prefers the earlier ones.
    Fork(Vec<StateIndex>),
    /// Notes the current offset in a slot.
    Mark { slot: Slot, next: StateIndex },
}

/// The state in which the whole pattern has matched.
pub(crate) const END: StateIndex = 0;

/// The preferred path of ε-moves to a state that reads, or to [`END`].
pub(crate) struct EpsilonPath {
    pub(crate) target: StateIndex,
    /// The slots that are marked along the path, in ascending order.
    pub(crate) marks: Vec<Slot>,
}

/// The move of a state that reads.
#[derive(Clone, Copy)]
pub(crate) struct ReadMove<'a> {
    pub(crate) symbols: &'a [usize],
    pub(crate) next: StateIndex,
}

/// The NFA, with its alphabet and its ε-closures worked out.
pub(crate) struct PriorityNfa {
    pub(crate) start: StateIndex,
    /// The characters of a symbol either all have one byte, or all have more.
    pub(crate) alphabet: Alphabet,
    states: Vec<State>,
    symbols_of_label: Vec<Vec<usize>>,
    /// The ε-closure of the start and of each state that follows a character. Others are empty.
    closures: Vec<Vec<EpsilonPath>>,
}

impl PriorityNfa {
    /// Builds the NFA for a sequence of items, with marks for the captures in `names`.
    pub(crate) fn new(
        items: &[Item],
        names: &[&str],
        unit: InputUnit,
        budget: &mut Budget,
    ) -> Result<PriorityNfa, LimitExceeded> {
        let mut builder =
            Builder { states: Vec::new(), labels: Interner::default(), names, budget };
        builder.states.push(State::End);
        let mut start = END;
        for item in items.iter().rev() {
            start = match *item {
                Item::Mark(slot) => builder.add(State::Mark { slot, next: start })?,
                Item::Pattern(pattern) => builder.add_pattern(pattern, start)?,
            };
        }
        let Builder { states, labels, .. } = builder;

        let width_sets = [unit.universe(), CharSet::ascii()];
        let alphabet = Alphabet::partition(labels.keys.iter().chain(width_sets.iter()), budget)?;
        let mut symbols_of_label = Vec::new();
        for label in &labels.keys {
            symbols_of_label.push(alphabet.symbols_in(label));
        }
        let closures = needed_closures(&states, start, budget)?;
        Ok(PriorityNfa { start, alphabet, states, symbols_of_label, closures })
    }

    pub(crate) fn state_count(&self) -> usize {
        self.states.len()
    }

    /// Returns the paths from the start or from a state that follows a character, the best first.
    pub(crate) fn paths_from(&self, state: StateIndex) -> &[EpsilonPath] {
        &self.closures[state as usize]
    }

    /// Returns the move of `state`, if that state reads.
    pub(crate) fn read_move(&self, state: StateIndex) -> Option<ReadMove<'_>> {
        let State::Read { label, next } = self.states[state as usize] else { return None };
        Some(ReadMove { symbols: &self.symbols_of_label[label], next })
    }
}

/// Returns, by state, the ε-closures of `start` and of each state that follows a character.
fn needed_closures(
    states: &[State],
    start: StateIndex,
    budget: &mut Budget,
) -> Result<Vec<Vec<EpsilonPath>>, LimitExceeded> {
    let mut closures = Vec::new();
    let mut origins = Vec::new();
    for state in states {
        closures.push(Vec::new());
        if let State::Read { next, .. } = *state {
            origins.push(next);
        }
    }
    origins.push(start);
    let mut last_search = vec![NO_STATE; states.len()];
    for &origin in &origins {
        if closures[origin as usize].is_empty() {
            closures[origin as usize] = epsilon_paths(states, origin, &mut last_search, budget)?;
        }
    }
    Ok(closures)
}

/// Returns the paths from `origin`. The search is depth first, so the first path to reach a state
/// is the best. `last_search` holds, for each state, the origin of the last search that reached it.
fn epsilon_paths(
    states: &[State],
    origin: StateIndex,
    last_search: &mut [StateIndex],
    budget: &mut Budget,
) -> Result<Vec<EpsilonPath>, LimitExceeded> {
    let mut paths = Vec::new();
    let mut pending = Vec::new();
    pending.push(EpsilonPath { target: origin, marks: Vec::new() });
    while let Some(EpsilonPath { target, mut marks }) = pending.pop() {
        budget.spend((4 + marks.len()) * Budget::STORAGE_COST)?;
        if last_search[target as usize] == origin {
            continue;
        }
        last_search[target as usize] = origin;
        match &states[target as usize] {
            State::End | State::Read { .. } => paths.push(EpsilonPath { target, marks }),
            State::Fork(branches) => {
                for &branch in branches.iter().rev() {
                    pending.push(EpsilonPath { target: branch, marks: marks.clone() });
                }
            }
            State::Mark { slot, next } => {
                if let Err(index) = marks.binary_search(slot) {
                    marks.insert(index, *slot);
                }
                pending.push(EpsilonPath { target: *next, marks });
            }
        }
    }
    Ok(paths)
}

/// What the forks of a repetition prefer: a greedy one more rounds, and a lazy one leaving.
#[derive(Clone, Copy)]
enum Preference {
    MoreRounds,
    Leaving,
}

/// Builds the NFA from its end to its start. Each method is given the state that follows its
/// pattern, and returns the first state of that pattern.
struct Builder<'a> {
    states: Vec<State>,
    labels: Interner<CharSet>,
    names: &'a [&'a str],
    budget: &'a mut Budget,
}

impl Builder<'_> {
    fn add(&mut self, state: State) -> Result<StateIndex, LimitExceeded> {
        self.budget.limits.check(Limit::NfaStates, self.states.len() + 1)?;
        self.budget.spend(4 * Budget::STORAGE_COST)?;
        self.states.push(state);
        Ok(self.states.len() as StateIndex - 1)
    }

    fn add_read(&mut self, set: &CharSet, next: StateIndex) -> Result<StateIndex, LimitExceeded> {
        self.budget.spend(set.ranges().len())?;
        let label = self.labels.intern_borrowed(set) as usize;
        self.add(State::Read { label, next })
    }

    fn add_pattern(
        &mut self,
        pattern: &Pattern,
        next: StateIndex,
    ) -> Result<StateIndex, LimitExceeded> {
        match pattern.kind() {
            PatternKind::Set(set) => self.add_read(set, next),
            PatternKind::Sequence(items) => {
                let mut first = next;
                for item in items.iter().rev() {
                    first = self.add_pattern(item, first)?;
                }
                Ok(first)
            }
            PatternKind::Choice(branches) => {
                let mut starts = Vec::new();
                for branch in branches {
                    starts.push(self.add_pattern(branch, next)?);
                }
                self.add(State::Fork(starts))
            }
            PatternKind::Capture { name, inner } => {
                let Some([start, end]) = Slot::start_and_end(name, self.names) else {
                    return self.add_pattern(inner, next);
                };
                let closing = self.add(State::Mark { slot: end, next })?;
                let first = self.add_pattern(inner, closing)?;
                self.add(State::Mark { slot: start, next: first })
            }
            PatternKind::Repeat { .. } => self.add_repeat(pattern, Preference::MoreRounds, next),
            PatternKind::Lazy(repetition) => self.add_repeat(repetition, Preference::Leaving, next),
            PatternKind::Intersection(_)
            | PatternKind::Difference(_)
            | PatternKind::Shortest(_) => self.add_through_dfa(pattern, next),
        }
    }

    fn add_repeat(
        &mut self,
        repetition: &Pattern,
        preference: Preference,
        next: StateIndex,
    ) -> Result<StateIndex, LimitExceeded> {
        let &PatternKind::Repeat { ref inner, min, max } = repetition.kind() else {
            unreachable!("only a repetition can be lazy");
        };
        let fork = |round: StateIndex| match preference {
            Preference::MoreRounds => State::Fork(vec![round, next]),
            Preference::Leaving => State::Fork(vec![next, round]),
        };
        let mut first = next;
        let mut required_copies = min;
        if let Some(max) = max {
            for _ in min..max {
                let once_more = self.add_pattern(inner, first)?;
                first = self.add(fork(once_more))?;
            }
        } else {
            let loop_fork = self.add(State::Fork(Vec::new()))?;
            let body = self.add_pattern(inner, loop_fork)?;
            self.states[loop_fork as usize] = fork(body);
            required_copies = min.saturating_sub(1);
            first = match min {
                // With a fork of its own, the first round counts even if it matches nothing.
                0 if inner.matches_empty() => self.add(fork(body))?,
                0 => loop_fork,
                _ => body,
            };
        }
        for _ in 0..required_copies {
            first = self.add_pattern(inner, first)?;
        }
        Ok(first)
    }

    /// Adds an operator that has no construction on NFAs, by copying in its DFA. Each state of the
    /// DFA becomes a fork that would rather read on than end.
    #[inline(never)] // This keeps its locals out of the frames of the recursion.
    fn add_through_dfa(
        &mut self,
        pattern: &Pattern,
        next: StateIndex,
    ) -> Result<StateIndex, LimitExceeded> {
        let dfa = build_minimal_dfa(pattern, self.budget)?;
        if dfa.starts[0] == NO_STATE {
            return self.add(State::Fork(Vec::new()));
        }
        let offset = self.states.len() as StateIndex;
        for _ in dfa.states() {
            self.add(State::Fork(Vec::new()))?;
        }
        for state in dfa.states() {
            let mut branches = Vec::new();
            for (set, target) in &dfa.edges(state) {
                branches.push(self.add_read(set, offset + target)?);
            }
            if dfa.is_accepting(state) {
                branches.push(next);
            }
            self.states[(offset + state) as usize] = State::Fork(branches);
        }
        Ok(offset + dfa.starts[0])
    }
}
