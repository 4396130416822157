//! An NFA whose ε-moves are in order of priority, and can mark the ends of captures.
//!
//! Its loops have the shapes that the `regex` crate gives them. That decides what a capture holds
//! where the body of a loop can match nothing.

use crate::charset::{CharSet, InputUnit};
use crate::finite::StateIndex;
use crate::finite::alphabet::Alphabet;
use crate::finite::dfa::Interner;
use crate::finite::thompson::build_minimal_dfa;
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::limits::{Budget, Limit, LimitExceeded};

/// Where the offset of a capture's start or end is noted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u32);

impl Slot {
    /// `None` for a capture that is not wanted.
    pub fn pair(name: &str, names: &[&str]) -> Option<[Slot; 2]> {
        let number = names.iter().position(|wanted| *wanted == name)? as u32;
        Some([Slot(2 * number), Slot(2 * number + 1)])
    }
}

pub enum Item<'a> {
    Mark(Slot),
    Pattern(&'a Pattern),
}

impl Item<'_> {
    pub fn has_marks(&self, names: &[&str]) -> bool {
        match self {
            Item::Mark(_) => true,
            Item::Pattern(pattern) => {
                pattern.captures().iter().any(|capture| names.contains(&capture.name.as_str()))
            }
        }
    }
}

enum State {
    End,
    Read { label: usize, next: StateIndex },
    Fork(Vec<StateIndex>),
    Mark(Slot, StateIndex),
}

/// The state in which the whole has matched.
pub const END: StateIndex = 0;

/// A state that reads, or [`END`], with the marks on the best way there.
pub struct Way {
    pub target: StateIndex,
    pub marks: Vec<Slot>,
}

/// A state that reads.
pub struct Reading<'a> {
    pub symbols: &'a [usize],
    pub next: StateIndex,
}

pub struct Nfa {
    pub start: StateIndex,
    pub alphabet: Alphabet,
    states: Vec<State>,
    symbols_of_label: Vec<Vec<usize>>,
    /// The ways on, the best first, from the start and from each state that follows a character.
    ways: Vec<Vec<Way>>,
}

impl Nfa {
    pub fn of(
        items: &[Item],
        names: &[&str],
        unit: InputUnit,
        budget: &mut Budget,
    ) -> Result<Nfa, LimitExceeded> {
        let mut builder =
            Builder { states: vec![State::End], labels: Interner::default(), names, budget };
        let start = items.iter().rev().try_fold(END, |next, item| match item {
            Item::Mark(slot) => builder.add(State::Mark(*slot, next)),
            Item::Pattern(pattern) => builder.before(pattern, next),
        })?;
        let Builder { states, labels, .. } = builder;
        // A symbol's characters then all have one byte, or all have more.
        let kinds = [unit.universe(), CharSet::ascii()];
        let alphabet = Alphabet::partition(labels.keys.iter().chain(&kinds), budget)?;
        let symbols_of_label = labels.keys.iter().map(|label| alphabet.symbols_in(label)).collect();

        let mut ways = Vec::from_iter(states.iter().map(|_| Vec::new()));
        let mut last_search = vec![None; states.len()];
        let after_characters = states.iter().filter_map(|state| match state {
            State::Read { next, .. } => Some(*next),
            _ => None,
        });
        for from in after_characters.chain([start]) {
            if ways[from as usize].is_empty() {
                ways[from as usize] = closure(&states, from, &mut last_search, budget)?;
            }
        }
        Ok(Nfa { start, alphabet, states, symbols_of_label, ways })
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn ways(&self, from: StateIndex) -> &[Way] {
        &self.ways[from as usize]
    }

    pub fn reading(&self, state: StateIndex) -> Option<Reading<'_>> {
        let State::Read { label, next } = self.states[state as usize] else { return None };
        Some(Reading { symbols: &self.symbols_of_label[label], next })
    }
}

/// Depth first, so that the first way to reach a state is the best.
fn closure(
    states: &[State],
    from: StateIndex,
    last_search: &mut [Option<StateIndex>],
    budget: &mut Budget,
) -> Result<Vec<Way>, LimitExceeded> {
    let mut ways = Vec::new();
    let mut pending = vec![Way { target: from, marks: Vec::new() }];
    while let Some(Way { target, mut marks }) = pending.pop() {
        budget.spend((4 + marks.len()) * Budget::STORAGE_COST)?;
        if last_search[target as usize].replace(from) == Some(from) {
            continue;
        }
        match &states[target as usize] {
            State::End | State::Read { .. } => ways.push(Way { target, marks }),
            State::Fork(branches) => {
                pending.extend(
                    branches.iter().rev().map(|&target| Way { target, marks: marks.clone() }),
                );
            }
            State::Mark(slot, next) => {
                if let Err(at) = marks.binary_search(slot) {
                    marks.insert(at, *slot);
                }
                pending.push(Way { target: *next, marks });
            }
        }
    }
    Ok(ways)
}

/// It builds from the end to the start.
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

    fn read(&mut self, set: &CharSet, next: StateIndex) -> Result<StateIndex, LimitExceeded> {
        self.budget.spend(set.ranges().len())?;
        let label = self.labels.intern(set.clone()) as usize;
        self.add(State::Read { label, next })
    }

    /// The first state of `pattern`, which is followed by `next`.
    fn before(&mut self, pattern: &Pattern, next: StateIndex) -> Result<StateIndex, LimitExceeded> {
        match pattern.kind() {
            PatternKind::Set(set) => self.read(set, next),
            PatternKind::Sequence(items) => {
                items.iter().rev().try_fold(next, |next, item| self.before(item, next))
            }
            PatternKind::Choice(branches) => {
                let starts = branches.iter().map(|branch| self.before(branch, next));
                let starts = starts.collect::<Result<_, _>>()?;
                self.add(State::Fork(starts))
            }
            PatternKind::Capture { name, inner } => {
                let Some([start, end]) = Slot::pair(name, self.names) else {
                    return self.before(inner, next);
                };
                let closing = self.add(State::Mark(end, next))?;
                let first = self.before(inner, closing)?;
                self.add(State::Mark(start, first))
            }
            PatternKind::Repeat { inner, min, max } => self.repeat(inner, *min, *max, next),
            PatternKind::Intersection(_)
            | PatternKind::Difference(_)
            | PatternKind::Shortest(_) => self.longest(pattern, next),
        }
    }

    fn repeat(
        &mut self,
        inner: &Pattern,
        min: usize,
        max: Option<usize>,
        next: StateIndex,
    ) -> Result<StateIndex, LimitExceeded> {
        let mut first = next;
        let mut required = min;
        if let Some(max) = max {
            for _ in min..max {
                let once_more = self.before(inner, first)?;
                first = self.add(State::Fork(vec![once_more, next]))?;
            }
        } else {
            let again = self.add(State::Fork(Vec::new()))?;
            let body = self.before(inner, again)?;
            self.states[again as usize] = State::Fork(vec![body, next]);
            required = min.saturating_sub(1);
            first = match min {
                // With a fork of its own, the first round counts even if it matches nothing.
                0 if inner.matches_empty() => self.add(State::Fork(vec![body, next]))?,
                0 => again,
                _ => body,
            };
        }
        (0..required).try_fold(first, |next, _| self.before(inner, next))
    }

    /// These operators are copied in as a DFA, which would rather read on than end.
    #[inline(never)] // Keeps its locals off the frames of the recursion.
    fn longest(
        &mut self,
        pattern: &Pattern,
        next: StateIndex,
    ) -> Result<StateIndex, LimitExceeded> {
        let dfa = build_minimal_dfa(pattern, self.budget)?;
        let forks = dfa.states().map(|_| self.add(State::Fork(Vec::new())));
        let forks = forks.collect::<Result<Vec<_>, _>>()?;
        for (state, &fork) in dfa.states().zip(&forks) {
            let edges = dfa.edges(state);
            let branches =
                edges.iter().map(|(set, target)| self.read(set, forks[*target as usize]));
            let mut branches = branches.collect::<Result<Vec<_>, _>>()?;
            branches.extend(dfa.is_accepting(state).then_some(next));
            self.states[fork as usize] = State::Fork(branches);
        }
        forks.first().copied().map_or_else(|| self.add(State::Fork(Vec::new())), Ok)
    }
}
