//! Thompson's construction: a pattern becomes a piece of an ε-NFA.

use rustc_hash::FxHashMap;

use super::determinize::{KeepStates, determinize};
use super::dfa::Dfa;
use super::minimize::minimize;
use super::nfa::Nfa;
use super::product::product;
use super::{NO_STATE, StateIndex};
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::limits::{Budget, Limit, LimitExceeded};

pub struct Thompson<'a> {
    pub nfa: Nfa,
    budget: &'a mut Budget,
    /// By the address of the pattern, which is held so that the address stays its own.
    labels: FxHashMap<usize, (Pattern, usize)>,
    spliced: FxHashMap<usize, (Pattern, Dfa)>,
    backwards: bool,
}

/// The ε-NFA of one pattern, with one start and one accepting state.
pub fn build_nfa(pattern: &Pattern, budget: &mut Budget) -> Result<Nfa, LimitExceeded> {
    let mut builder = Thompson::new(budget);
    let start = builder.add(pattern, 0)?;
    builder.nfa.starts.push(start);
    Ok(builder.nfa)
}

/// The minimal DFA of one pattern.
pub fn build_minimal_dfa(pattern: &Pattern, budget: &mut Budget) -> Result<Dfa, LimitExceeded> {
    let nfa = build_nfa(pattern, budget)?;
    let subsets =
        determinize(&nfa, KeepStates::Important, budget).map_err(|blowup| blowup.exceeded)?;
    Ok(minimize(&subsets.dfa))
}

impl<'a> Thompson<'a> {
    pub fn new(budget: &'a mut Budget) -> Thompson<'a> {
        let (labels, spliced) = Default::default();
        Thompson { nfa: Nfa::default(), budget, labels, spliced, backwards: false }
    }

    /// Adds states that accept `pattern` as `rule`, and returns the first.
    pub fn add(&mut self, pattern: &Pattern, rule: u32) -> Result<StateIndex, LimitExceeded> {
        let start = self.state()?;
        let end = self.extend(start, pattern)?;
        self.nfa.state(end).accepts = Some(rule);
        Ok(start)
    }

    /// As `add`, for the matches of `pattern` read from their last character to their first.
    pub fn add_backwards(
        &mut self,
        pattern: &Pattern,
        rule: u32,
    ) -> Result<StateIndex, LimitExceeded> {
        self.backwards = true;
        let start = self.add(pattern, rule);
        self.backwards = false;
        start
    }

    fn state(&mut self) -> Result<StateIndex, LimitExceeded> {
        self.budget.limits.check(Limit::NfaStates, self.nfa.states.len() + 1)?;
        self.budget.spend(4 * Budget::STORAGE_COST)?;
        Ok(self.nfa.add_state())
    }

    fn state_after(&mut self, from: StateIndex) -> Result<StateIndex, LimitExceeded> {
        let state = self.state()?;
        self.nfa.add_epsilon(from, state);
        Ok(state)
    }

    /// Matches `pattern` from `start`, and returns the state where that ends. No move is added into
    /// `start` or out of the end, which is what lets pieces be joined by sharing a state.
    fn extend(
        &mut self,
        start: StateIndex,
        pattern: &Pattern,
    ) -> Result<StateIndex, LimitExceeded> {
        match pattern.kind() {
            PatternKind::Set(set) => {
                let known = self.labels.entry(pattern.address());
                let (_, label) = *known.or_insert_with(|| (pattern.clone(), self.nfa.label(set)));
                let end = self.state()?;
                self.nfa.state(start).moves.push((label, end));
                Ok(end)
            }
            PatternKind::Sequence(items) => {
                let mut end = start;
                for at in 0..items.len() {
                    let at = if self.backwards { items.len() - 1 - at } else { at };
                    end = self.extend(end, &items[at])?;
                }
                Ok(end)
            }
            PatternKind::Choice(branches) => {
                let mut ends = Vec::new();
                for branch in branches {
                    let first = self.state_after(start)?;
                    ends.push(self.extend(first, branch)?);
                }
                self.join(&ends)
            }
            PatternKind::Capture { inner, .. } => self.extend(start, inner),
            PatternKind::Repeat { inner, min, max } => self.repeat(start, inner, *min, *max),
            PatternKind::Intersection(_)
            | PatternKind::Difference(_)
            | PatternKind::Shortest(_) => self.splice(start, pattern),
        }
    }

    fn join(&mut self, ends: &[StateIndex]) -> Result<StateIndex, LimitExceeded> {
        let joined = self.state()?;
        ends.iter().for_each(|&end| self.nfa.add_epsilon(end, joined));
        Ok(joined)
    }

    fn repeat(
        &mut self,
        mut at: StateIndex,
        inner: &Pattern,
        min: usize,
        max: Option<usize>,
    ) -> Result<StateIndex, LimitExceeded> {
        // A loop's own body is the last of the required copies.
        for _ in 0..if max.is_some() { min } else { min.saturating_sub(1) } {
            at = self.extend(at, inner)?;
        }
        let mut ends = Vec::new();
        match max {
            Some(max) if max == min => return Ok(at),
            Some(max) => {
                for _ in min..max {
                    ends.push(at);
                    let first = self.state_after(at)?;
                    at = self.extend(first, inner)?;
                }
            }
            None => {
                ends.extend((min == 0).then_some(at));
                let first = self.state_after(at)?;
                at = self.extend(first, inner)?;
                self.nfa.add_epsilon(at, first);
            }
        }
        ends.push(at);
        self.join(&ends)
    }

    /// These operators have no construction on NFAs: the result is made as a DFA, and copied in.
    #[inline(never)] // Keeps its locals off the frames of the recursion.
    fn splice(
        &mut self,
        start: StateIndex,
        pattern: &Pattern,
    ) -> Result<StateIndex, LimitExceeded> {
        let dfa = match self.spliced.remove(&pattern.address()) {
            Some((_, dfa)) => dfa,
            None => minimize(&combine(pattern.kind(), self.budget)?),
        };
        self.budget.spend(dfa.moves.len() * Budget::STORAGE_COST)?;
        let states = dfa.states().map(|_| self.state()).collect::<Result<Vec<_>, _>>()?;
        let end = self.state()?;
        let (entry, exit) = if self.backwards { (end, start) } else { (start, end) };
        let directed = |from, to| if self.backwards { (to, from) } else { (from, to) };
        let mut epsilons = Vec::from_iter(states.first().map(|&first| directed(entry, first)));
        for (state, &copy) in dfa.states().zip(&states) {
            for (set, target) in dfa.edges(state) {
                self.budget.spend(set.ranges().len())?;
                let (from, to) = directed(copy, states[target as usize]);
                self.nfa.add_move(from, &set, to);
            }
            epsilons.extend(dfa.is_accepting(state).then(|| directed(copy, exit)));
        }
        epsilons.into_iter().for_each(|(from, to)| self.nfa.add_epsilon(from, to));
        self.spliced.insert(pattern.address(), (pattern.clone(), dfa));
        Ok(end)
    }
}

fn combine(form: &PatternKind, budget: &mut Budget) -> Result<Dfa, LimitExceeded> {
    let mut left = build_minimal_dfa(&form.children()[0], budget)?;
    let Some(right) = form.children().get(1) else {
        let width = left.alphabet.symbol_count();
        for (row, accepts) in left.moves.chunks_mut(width.max(1)).zip(&left.accepts) {
            if !accepts.is_empty() {
                row.fill(NO_STATE);
            }
        }
        return Ok(left);
    };
    let right = build_minimal_dfa(right, budget)?;
    let wanted_in_right = matches!(form, PatternKind::Intersection(_));
    product(&left, &right, |a, b| a && b == wanted_in_right, budget)
}
