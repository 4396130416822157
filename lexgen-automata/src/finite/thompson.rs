//! Thompson's construction (Thompson, 1968): a pattern becomes a fragment of an ε-NFA.

use super::determinize::{KeepStates, determinize};
use super::dfa::Dfa;
use super::minimize::minimize;
use super::nfa::Nfa;
use super::product::product;
use super::{NO_STATE, StateIndex};
use crate::charset::CharSet;
use crate::grammar::lazy;
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::interner::Interner;
use crate::limits::{Budget, Limit, LimitExceeded};

/// Adds the states for one pattern after another to an NFA.
pub struct Thompson<'a> {
    pub nfa: Nfa,
    pub(super) budget: &'a mut Budget,
    /// The label of each node that is a set. A large set is then hashed once, however often it is
    /// used.
    labels: NodeCache<usize>,
    /// The DFA of each node that is an intersection, a difference or a shortest match.
    dfas: NodeCache<Dfa>,
    /// Whether the pattern that is being added is to be read from its end.
    is_backwards: bool,
}

/// Returns the ε-NFA of one pattern, with one start state and one accepting state.
pub fn build_nfa(pattern: &Pattern, budget: &mut Budget) -> Result<Nfa, LimitExceeded> {
    let mut builder = Thompson::new(budget);
    let start = builder.add(pattern, 0)?;
    builder.nfa.starts.push(start);
    Ok(builder.nfa)
}

/// Returns the minimal DFA of one pattern.
pub fn build_minimal_dfa(pattern: &Pattern, budget: &mut Budget) -> Result<Dfa, LimitExceeded> {
    let nfa = build_nfa(pattern, budget)?;
    match determinize(&nfa, KeepStates::Important, budget) {
        Ok(subsets) => Ok(minimize(&subsets.dfa)),
        Err(explosion) => Err(explosion.exceeded),
    }
}

impl<'a> Thompson<'a> {
    pub fn new(budget: &'a mut Budget) -> Thompson<'a> {
        Thompson {
            nfa: Nfa::default(),
            budget,
            labels: NodeCache::default(),
            dfas: NodeCache::default(),
            is_backwards: false,
        }
    }

    /// Adds states that accept `pattern` as `rule`, and returns the first of them.
    pub fn add(&mut self, pattern: &Pattern, rule: u32) -> Result<StateIndex, LimitExceeded> {
        let start = self.new_state()?;
        let pattern = lazy::rewrite(pattern, &self.budget.limits)?;
        let end = self.add_fragment(start, &pattern)?;
        self.nfa.state(end).accepts = Some(rule);
        Ok(start)
    }

    /// Adds states that accept the matches of `pattern` read from their last character to their
    /// first, and returns the first of those states.
    pub(crate) fn add_backwards(
        &mut self,
        pattern: &Pattern,
        rule: u32,
    ) -> Result<StateIndex, LimitExceeded> {
        self.is_backwards = true;
        let start = self.add(pattern, rule);
        self.is_backwards = false;
        start
    }

    pub(super) fn new_state(&mut self) -> Result<StateIndex, LimitExceeded> {
        self.budget.limits.check(Limit::NfaStates, self.nfa.states.len() + 1)?;
        self.budget.spend(4 * Budget::STORAGE_COST)?;
        Ok(self.nfa.add_state())
    }

    /// Adds a state with an ε-move to it from each of `sources`.
    fn new_state_after(&mut self, sources: &[StateIndex]) -> Result<StateIndex, LimitExceeded> {
        let state = self.new_state()?;
        for &source in sources {
            self.nfa.add_epsilon(source, state);
        }
        Ok(state)
    }

    /// Adds the states that match `pattern` from `start`, and returns the state where they end. No
    /// move is added into `start` or out of the end, so fragments can be joined by sharing a state.
    fn add_fragment(
        &mut self,
        start: StateIndex,
        pattern: &Pattern,
    ) -> Result<StateIndex, LimitExceeded> {
        match pattern.kind() {
            PatternKind::Set(set) => self.add_set(start, pattern, set),
            PatternKind::Sequence(items) => {
                let mut end = start;
                for step in 0..items.len() {
                    let index = if self.is_backwards { items.len() - 1 - step } else { step };
                    end = self.add_fragment(end, &items[index])?;
                }
                Ok(end)
            }
            PatternKind::Choice(branches) => {
                let mut ends = Vec::new();
                for branch in branches {
                    let first = self.new_state_after(&[start])?;
                    ends.push(self.add_fragment(first, branch)?);
                }
                self.new_state_after(&ends)
            }
            PatternKind::Capture { inner, .. } => self.add_fragment(start, inner),
            PatternKind::Lazy(_) => unreachable!("lazy repetitions have been rewritten"),
            PatternKind::Repeat { inner, min, max } => self.add_repeat(start, inner, *min, *max),
            PatternKind::Intersection(_)
            | PatternKind::Difference(_)
            | PatternKind::Shortest(_) => self.add_through_dfa(start, pattern),
        }
    }

    /// Adds the move for `node`, which is the pattern of `set`.
    fn add_set(
        &mut self,
        start: StateIndex,
        node: &Pattern,
        set: &CharSet,
    ) -> Result<StateIndex, LimitExceeded> {
        let label = *self.labels.entry(node).get_or_insert_with(|| self.nfa.label(set));
        let end = self.new_state()?;
        self.nfa.state(start).moves.push((label, end));
        Ok(end)
    }

    fn add_repeat(
        &mut self,
        start: StateIndex,
        inner: &Pattern,
        min: usize,
        max: Option<usize>,
    ) -> Result<StateIndex, LimitExceeded> {
        // The body of a loop serves as the last of the required copies.
        let required_copies = if max.is_some() { min } else { min.saturating_sub(1) };
        let mut current = start;
        for _ in 0..required_copies {
            current = self.add_fragment(current, inner)?;
        }
        let mut exits = Vec::new();
        match max {
            Some(max) if max == min => return Ok(current),
            Some(max) => {
                for _ in min..max {
                    exits.push(current);
                    let first = self.new_state_after(&[current])?;
                    current = self.add_fragment(first, inner)?;
                }
            }
            None => {
                if min == 0 {
                    exits.push(current);
                }
                let first = self.new_state_after(&[current])?;
                current = self.add_fragment(first, inner)?;
                self.nfa.add_epsilon(current, first);
            }
        }
        exits.push(current);
        self.new_state_after(&exits)
    }

    /// Adds an operator that has no construction on NFAs, by making its DFA and copying that in.
    #[inline(never)] // This keeps its locals out of the frames of the recursion.
    fn add_through_dfa(
        &mut self,
        start: StateIndex,
        pattern: &Pattern,
    ) -> Result<StateIndex, LimitExceeded> {
        let dfa = match self.dfas.entry(pattern).take() {
            Some(dfa) => dfa,
            None => minimize(&apply_dfa_operator(pattern.kind(), self.budget)?),
        };
        let end = self.copy_dfa(start, &dfa);
        *self.dfas.entry(pattern) = Some(dfa);
        end
    }

    /// Copies a minimal DFA in as a fragment. To be read backwards, it has every move reversed.
    fn copy_dfa(&mut self, start: StateIndex, dfa: &Dfa) -> Result<StateIndex, LimitExceeded> {
        self.budget.spend(dfa.moves.len() * Budget::STORAGE_COST)?;
        let offset = self.nfa.states.len() as StateIndex;
        for _ in dfa.states() {
            self.new_state()?;
        }
        let end = self.new_state()?;
        let (entry, exit) = if self.is_backwards { (end, start) } else { (start, end) };
        if dfa.starts[0] != NO_STATE {
            let (from, to) = self.directed(entry, offset + dfa.starts[0]);
            self.nfa.add_epsilon(from, to);
        }
        for state in dfa.states() {
            for (set, target) in &dfa.edges(state) {
                self.budget.spend(set.ranges().len())?;
                let (from, to) = self.directed(offset + state, offset + target);
                self.nfa.add_move(from, set, to);
            }
            if dfa.is_accepting(state) {
                let (from, to) = self.directed(offset + state, exit);
                self.nfa.add_epsilon(from, to);
            }
        }
        Ok(end)
    }

    /// Returns the two ends of a move, swapped if the pattern is to be read backwards.
    fn directed(&self, from: StateIndex, to: StateIndex) -> (StateIndex, StateIndex) {
        if self.is_backwards { (to, from) } else { (from, to) }
    }
}

/// Returns a DFA for an intersection, a difference or a shortest match.
fn apply_dfa_operator(kind: &PatternKind, budget: &mut Budget) -> Result<Dfa, LimitExceeded> {
    let operands = kind.children();
    let mut left = build_minimal_dfa(&operands[0], budget)?;
    if let PatternKind::Shortest(_) = kind {
        stop_at_first_match(&mut left);
        return Ok(left);
    }
    let right = build_minimal_dfa(&operands[1], budget)?;
    let must_be_in_right = matches!(kind, PatternKind::Intersection(_));
    product(&left, &right, |in_left, in_right| in_left && in_right == must_be_in_right, budget)
}

/// Removes every move out of an accepting state.
fn stop_at_first_match(dfa: &mut Dfa) {
    let width = dfa.alphabet.symbol_count();
    for state in dfa.states() {
        if dfa.is_accepting(state) {
            let row_start = state as usize * width;
            dfa.moves[row_start..row_start + width].fill(NO_STATE);
        }
    }
}

/// Remembers a value for each shared node of a pattern, by the node's address.
#[derive(Default)]
struct NodeCache<T> {
    addresses: Interner<usize>,
    /// Holding each node keeps its address from being used for another.
    nodes: Vec<Pattern>,
    values: Vec<Option<T>>,
}

impl<T> NodeCache<T> {
    /// Returns the place for the value of `node`, which is `None` at first.
    fn entry(&mut self, node: &Pattern) -> &mut Option<T> {
        let index = self.addresses.intern(node.address()) as usize;
        if index == self.nodes.len() {
            self.nodes.push(node.clone());
            self.values.push(None);
        }
        &mut self.values[index]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{accepted, budget, literal, minimal_dfa, plus, range, repeat, star};

    #[test]
    fn a_star_has_a_way_round_its_body_and_a_way_back() {
        let nfa = build_nfa(&star(literal("a")), &mut budget()).unwrap();
        let epsilons = Vec::from_iter(nfa.states.iter().map(|state| state.epsilons.clone()));
        assert_eq!(epsilons, [vec![1, 3], vec![], vec![1, 3], vec![]]);
        assert_eq!(nfa.states[1].moves, [(0, 2)]);
        assert_eq!(nfa.states[3].accepts, Some(0));
    }

    #[test]
    fn a_counted_repetition_keeps_to_its_bounds() {
        let dfa = minimal_dfa(&repeat(literal("a"), 2, Some(3)));
        assert_eq!(accepted(&dfa, &["a", "aa", "aaa", "aaaa"]), ["aa", "aaa"]);
    }

    #[test]
    fn a_shortest_match_stops_at_the_first_accepting_state() {
        let dfa = minimal_dfa(&PatternKind::Shortest(plus(literal("ab"))).into());
        assert_eq!(accepted(&dfa, &["a", "ab", "abab"]), ["ab"]);
    }

    #[test]
    fn a_difference_can_be_read_backwards() {
        let pattern = PatternKind::Difference([plus(range('a', 'z')), literal("if")]).into();
        let mut thompson_budget = budget();
        let mut builder = Thompson::new(&mut thompson_budget);
        let start = builder.add_backwards(&pattern, 0).unwrap();
        builder.nfa.starts.push(start);
        let subsets = determinize(&builder.nfa, KeepStates::All, &mut budget()).ok().unwrap();
        assert_eq!(accepted(&subsets.dfa, &["i", "if", "fi"]), ["i", "if"]);
    }
}
