//! From an automaton back to a pattern, by state elimination (Brzozowski and McCluskey, 1963).
//!
//! The order of elimination decides how large the pattern is. The state that goes next is the one
//! that makes the labels grow least (Delgado and Morais, 2004).

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::StateIndex;
use crate::charset::CharSet;
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::limits::{Budget, Limit, LimitExceeded};

/// An automaton whose moves are labelled with patterns, with at most one move from one state to
/// another. It has two extra states that are never eliminated: the initial and the final one.
pub struct GeneralizedNfa {
    /// For each state, the labels of the moves out of it, by their targets.
    outgoing: Vec<Moves>,
    /// For each state, the labels of the moves into it, by their sources.
    incoming: Vec<Moves>,
}

type Moves = BTreeMap<usize, Pattern>;

/// A move of a [`GeneralizedNfa`]. The initial and the final state come after the automaton's own.
pub struct LabelledMove<'a> {
    pub from: usize,
    pub to: usize,
    pub label: &'a Pattern,
}

/// Is told of each state that is eliminated, and of the moves that have changed by that.
pub type EliminationObserver<'a> =
    dyn FnMut(usize, &[LabelledMove], &mut Budget) -> Result<(), LimitExceeded> + 'a;

/// The states at the other ends of an eliminated state's moves.
struct Neighbours {
    sources: Vec<usize>,
    targets: Vec<usize>,
}

/// The order in which states are eliminated: the least goes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Priority {
    /// How much the labels grow in total if this state goes next.
    growth: usize,
    /// The total size of the labels on the state's own moves.
    label_size: usize,
    state: usize,
}

impl GeneralizedNfa {
    /// Makes an automaton with no moves, no start state and no accepting state.
    pub fn new(state_count: usize) -> GeneralizedNfa {
        let mut nfa = GeneralizedNfa { outgoing: Vec::new(), incoming: Vec::new() };
        for _ in 0..state_count + 2 {
            nfa.outgoing.push(Moves::new());
            nfa.incoming.push(Moves::new());
        }
        nfa
    }

    fn initial_state(&self) -> usize {
        self.outgoing.len() - 2
    }

    fn final_state(&self) -> usize {
        self.outgoing.len() - 1
    }

    pub fn add_start(
        &mut self,
        state: StateIndex,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        self.add_label(self.initial_state(), state as usize, epsilon(), budget)
    }

    pub fn add_accepting(
        &mut self,
        state: StateIndex,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        self.add_label(state as usize, self.final_state(), epsilon(), budget)
    }

    /// Adds a move on the characters of `set`, or an ε-move if there is no set.
    pub fn add_move(
        &mut self,
        from: StateIndex,
        set: Option<CharSet>,
        to: StateIndex,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let label = match set {
            Some(set) => Pattern::from(set),
            None => epsilon(),
        };
        self.add_label(from as usize, to as usize, label, budget)
    }

    /// Returns every move. Those from the initial state come first.
    pub fn moves(&self) -> Vec<LabelledMove<'_>> {
        let mut moves = Vec::new();
        for from in std::iter::once(self.initial_state()).chain(0..self.initial_state()) {
            for (&to, label) in &self.outgoing[from] {
                moves.push(LabelledMove { from, to, label });
            }
        }
        moves
    }

    /// Returns a pattern for the automaton's language, or `None` if the language is empty.
    pub fn into_pattern(self, budget: &mut Budget) -> Result<Option<Pattern>, LimitExceeded> {
        self.into_pattern_observed(&mut |_, _, _| Ok(()), budget)
    }

    /// Does the same as [`GeneralizedNfa::into_pattern`], and tells `observer` of each step.
    pub fn into_pattern_observed(
        mut self,
        observer: &mut EliminationObserver,
        budget: &mut Budget,
    ) -> Result<Option<Pattern>, LimitExceeded> {
        let initial_state = self.initial_state();
        let final_state = self.final_state();
        // The current priority of each state that has yet to go. The queue also holds stale ones.
        let mut priorities = Vec::new();
        let mut queue = BinaryHeap::new();
        for state in 0..initial_state {
            let priority = self.priority(state);
            priorities.push(Some(priority));
            queue.push(Reverse(priority));
        }
        while let Some(Reverse(next)) = queue.pop() {
            if priorities[next.state] != Some(next) {
                continue;
            }
            priorities[next.state] = None;
            let Neighbours { sources, targets } = self.eliminate(next.state, budget)?;
            let mut changed = Vec::new();
            for &from in &sources {
                for &to in &targets {
                    changed.push(LabelledMove { from, to, label: &self.outgoing[from][&to] });
                }
            }
            observer(next.state, &changed, budget)?;
            for &neighbour in sources.iter().chain(&targets) {
                let degree = self.outgoing[neighbour].len() + self.incoming[neighbour].len();
                budget.spend(degree * Budget::STORAGE_COST)?;
                if let Some(Some(priority)) = priorities.get_mut(neighbour) {
                    *priority = self.priority(neighbour);
                    queue.push(Reverse(*priority));
                }
            }
        }
        Ok(self.outgoing[initial_state].remove(&final_state))
    }

    /// Adds a move, or adds `label` as an alternative to the move that is there already.
    fn add_label(
        &mut self,
        from: usize,
        to: usize,
        mut label: Pattern,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        if let Some(existing) = self.outgoing[from].get(&to) {
            budget.spend(branches(existing).len().saturating_mul(branches(&label).len()))?;
            label = alternation(existing, &label);
        }
        budget.spend(label.size() + 16 * Budget::STORAGE_COST)?;
        budget.limits.check(Limit::Expansion, label.size())?;
        budget.limits.check(Limit::Nesting, label.depth())?;
        self.outgoing[from].insert(to, label.clone());
        self.incoming[to].insert(from, label);
        Ok(())
    }

    fn priority(&self, state: usize) -> Priority {
        let loop_size = self.outgoing[state].get(&state).map_or(0, Pattern::size);
        let (in_count, in_size) = count_and_size(&self.incoming[state], state);
        let (out_count, out_size) = count_and_size(&self.outgoing[state], state);
        let size_before = in_size + out_size + loop_size;
        // Each pair of a move in and a move out becomes one move, with a copy of the loop.
        let size_after =
            in_size * out_count + out_size * in_count + loop_size * in_count * out_count;
        Priority { growth: size_after.saturating_sub(size_before), label_size: size_before, state }
    }

    /// Replaces each path through `state` with one move, and returns the state's neighbours.
    fn eliminate(
        &mut self,
        state: usize,
        budget: &mut Budget,
    ) -> Result<Neighbours, LimitExceeded> {
        let mut outgoing = std::mem::take(&mut self.outgoing[state]);
        let mut incoming = std::mem::take(&mut self.incoming[state]);
        incoming.remove(&state);
        let looping = match outgoing.remove(&state) {
            Some(label) => repetition(label, 0, None),
            None => epsilon(),
        };

        let mut neighbours = Neighbours { sources: Vec::new(), targets: Vec::new() };
        for (&from, entering) in &incoming {
            neighbours.sources.push(from);
            self.outgoing[from].remove(&state);
            let prefix = concatenation(entering, &looping);
            for (&to, leaving) in &outgoing {
                self.add_label(from, to, concatenation(&prefix, leaving), budget)?;
            }
        }
        for &to in outgoing.keys() {
            neighbours.targets.push(to);
            self.incoming[to].remove(&state);
        }
        Ok(neighbours)
    }
}

/// Returns the number of the moves of `state` and the total size of their labels, without its loop.
fn count_and_size(moves: &Moves, state: usize) -> (usize, usize) {
    let mut count = 0;
    let mut size = 0;
    for (&other, label) in moves {
        if other != state {
            count += 1;
            size += label.size();
        }
    }
    (count, size)
}

/// Returns the pattern that matches only the empty string.
fn epsilon() -> Pattern {
    Pattern::sequence(Vec::new())
}

fn is_epsilon(pattern: &Pattern) -> bool {
    factors(pattern).is_empty()
}

/// Returns the items of a sequence. Any other pattern is its own only factor.
fn factors(pattern: &Pattern) -> &[Pattern] {
    match pattern.kind() {
        PatternKind::Sequence(items) => items,
        _ => std::slice::from_ref(pattern),
    }
}

/// Returns the alternatives of a pattern, where `x?` counts as a choice between `x` and ε.
fn branches(pattern: &Pattern) -> Vec<Pattern> {
    match pattern.kind() {
        PatternKind::Choice(items) => items.clone(),
        PatternKind::Repeat { inner, min: 0, max: Some(1) } => {
            let mut items = branches(inner);
            items.push(epsilon());
            items
        }
        _ => vec![pattern.clone()],
    }
}

/// Returns `inner?`, `inner*` or `inner+`. One of these operators on top of another becomes one.
fn repetition(inner: Pattern, min: usize, max: Option<usize>) -> Pattern {
    let is_optional = max.is_some();
    if is_epsilon(&inner) || (is_optional && inner.matches_empty()) {
        return inner;
    }
    if let PatternKind::Repeat { inner: body, min: inner_min, .. } = inner.kind() {
        return repetition(body.clone(), min * inner_min, None);
    }
    PatternKind::Repeat { inner, min, max }.into()
}

/// Returns `x` if the pattern is `x*`.
fn body_of_star(pattern: &Pattern) -> Option<&Pattern> {
    match pattern.kind() {
        PatternKind::Repeat { inner, min: 0, max: None } => Some(inner),
        _ => None,
    }
}

/// Returns `first` followed by `second`, with `xx*` or `x*x` at the join written as `x+`.
fn concatenation(first: &Pattern, second: &Pattern) -> Pattern {
    let before = factors(first);
    let after = factors(second);
    if let [star, after @ ..] = after
        && let Some(body) = body_of_star(star)
        && let Some(before) = before.strip_suffix(factors(body))
    {
        return sequence_around_plus(before, body, after);
    }
    if let [before @ .., star] = before
        && let Some(body) = body_of_star(star)
        && let Some(after) = after.strip_prefix(factors(body))
    {
        return sequence_around_plus(before, body, after);
    }
    let mut items = before.to_vec();
    items.extend_from_slice(after);
    Pattern::sequence(items)
}

/// Returns the sequence of `before`, `body+` and `after`.
fn sequence_around_plus(before: &[Pattern], body: &Pattern, after: &[Pattern]) -> Pattern {
    let mut items = before.to_vec();
    items.push(repetition(body.clone(), 1, None));
    items.extend_from_slice(after);
    Pattern::sequence(items)
}

/// Returns a choice between two patterns, in which branches are merged wherever they can be.
fn alternation(first: &Pattern, second: &Pattern) -> Pattern {
    let mut all = branches(first);
    for branch in &branches(second) {
        add_branch(&mut all, branch);
    }
    let mut others = Vec::new();
    for branch in &all {
        if !is_epsilon(branch) {
            others.push(branch.clone());
        }
    }
    let has_epsilon = others.len() < all.len();
    let choice = match others.len() {
        0 => epsilon(),
        1 => others.remove(0),
        _ => PatternKind::Choice(others).into(),
    };
    if has_epsilon { repetition(choice, 0, Some(1)) } else { choice }
}

/// Merges `branch` into the first of `branches` that allows it, or else appends it.
fn add_branch(branches: &mut Vec<Pattern>, branch: &Pattern) {
    for existing in branches.iter_mut() {
        if let Some(merged) = merge_branches(existing, branch) {
            *existing = merged;
            return;
        }
    }
    branches.push(branch.clone());
}

/// Returns one branch in place of two, if both are sets or they share a prefix or a suffix.
fn merge_branches(first: &Pattern, second: &Pattern) -> Option<Pattern> {
    if let (PatternKind::Set(first), PatternKind::Set(second)) = (first.kind(), second.kind()) {
        return Some(first.union(second).into());
    }
    let first = factors(first);
    let second = factors(second);
    let shorter = first.len().min(second.len());
    let mut prefix = 0;
    while prefix < shorter && first[prefix] == second[prefix] {
        prefix += 1;
    }
    // These are the ends of the parts that differ, and so the starts of the common suffix.
    let mut first_end = first.len();
    let mut second_end = second.len();
    while first_end.min(second_end) > prefix && first[first_end - 1] == second[second_end - 1] {
        first_end -= 1;
        second_end -= 1;
    }
    if prefix == 0 && first_end == first.len() {
        return None;
    }
    let sequence = |items: &[Pattern]| Pattern::sequence(items.to_vec());
    let middle =
        alternation(&sequence(&first[prefix..first_end]), &sequence(&second[prefix..second_end]));
    let before_suffix = concatenation(&sequence(&first[..prefix]), &middle);
    Some(concatenation(&before_suffix, &sequence(&first[first_end..])))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{budget, literal, plus, range, repeat, sequence};

    /// Returns the pattern of an automaton with four states, which starts in state 0.
    fn pattern(moves: &[(u32, char, u32)], accepting: &[u32]) -> Option<Pattern> {
        let budget = &mut budget();
        let mut nfa = GeneralizedNfa::new(4);
        nfa.add_start(0, budget).unwrap();
        for &(from, character, to) in moves {
            nfa.add_move(from, Some(CharSet::single(character)), to, budget).unwrap();
        }
        for &state in accepting {
            nfa.add_accepting(state, budget).unwrap();
        }
        nfa.into_pattern(budget).unwrap()
    }

    #[test]
    fn a_loop_after_its_own_character_becomes_a_plus() {
        assert_eq!(pattern(&[(0, 'a', 1), (1, 'a', 1)], &[1]), Some(plus(literal("a"))));
    }

    #[test]
    fn a_common_suffix_is_written_once() {
        let moves = [(0, 'a', 1), (0, 'b', 2), (1, 'z', 3), (2, 'z', 3)];
        assert_eq!(pattern(&moves, &[3]), Some(sequence([range('a', 'b'), literal("z")])));
    }

    #[test]
    fn an_accepting_start_makes_the_rest_optional() {
        assert_eq!(pattern(&[(0, 'a', 1)], &[0, 1]), Some(repeat(literal("a"), 0, Some(1))));
    }

    #[test]
    fn the_empty_language_has_no_pattern() {
        assert_eq!(pattern(&[(0, 'a', 1)], &[2]), None);
    }
}
