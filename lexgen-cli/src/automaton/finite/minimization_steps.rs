//! Minimisation as it is worked on paper: in rounds, each of which splits the groups of states that
//! one symbol tells apart (Moore, 1956). The generator uses Hopcroft's algorithm, which finds the
//! same groups faster, but in an order that is hard to follow.

use lexgen_automata::finite::determinize::KeepStates;
use lexgen_automata::finite::dfa::Dfa;
use lexgen_automata::finite::{NO_STATE, StateIndex};
use lexgen_automata::interner::Interner;
use lexgen_automata::limits::{Budget, LimitExceeded};

use super::Automaton;
use crate::automaton::names::{distinct, letters, set_of_names};
use crate::automaton::notation::Notation;
use crate::automaton::trace::Trace;

/// A DFA that has every move. Those that `dfa` lacks go to one more state, after its own.
struct CompleteDfa {
    dfa: Dfa,
    /// For each state, with the error state if there is one.
    names: Vec<String>,
}

/// The states of a [`CompleteDfa`] in groups, which are numbered in the order of their first states.
struct Partition {
    group_of_state: Vec<u32>,
    groups: Vec<Vec<usize>>,
}

/// Returns the work as comment lines.
pub fn explain_minimization(
    automaton: &Automaton,
    notation: &Notation,
    budget: &mut Budget,
) -> Result<String, LimitExceeded> {
    let mut trace = Trace::default();
    let complete = CompleteDfa::new(automaton, &mut trace, budget)?;
    let is_accepting = |state: usize| complete.dfa.is_accepting(state as StateIndex);
    let mut partition = Partition::by_key((0..complete.names.len()).map(is_accepting));
    trace.lines(["# round 0 puts the accepting states apart from the others".into()], budget)?;
    for round in 1.. {
        let groups = Vec::from_iter(partition.groups.iter().map(|group| complete.set_name(group)));
        trace.lines([format!("#   groups: {}", groups.join(" "))], budget)?;
        let refined = complete.refine(&partition, budget)?;
        if refined.groups.len() == partition.groups.len() {
            trace.lines([format!("# round {round} splits no group")], budget)?;
            break;
        }
        trace.lines([format!("# round {round}")], budget)?;
        for group in &refined.groups {
            trace.lines(complete.reason_for_split(group[0], &partition, notation), budget)?;
        }
        partition = refined;
    }

    let merged_states = merged_states(&complete.dfa, &automaton.minimal(budget)?);
    for group in &partition.groups {
        let name = complete.set_name(group);
        let line = match merged_states.get(group[0]) {
            None | Some(&NO_STATE) => format!("# {name} is left out, since it can never accept"),
            Some(state) => format!("# {name} becomes state {state}"),
        };
        trace.lines([line], budget)?;
    }
    Ok(trace.text)
}

impl Partition {
    /// Groups the states whose keys are equal.
    fn by_key<K: Eq + std::hash::Hash>(keys: impl Iterator<Item = K>) -> Partition {
        let mut numbers = Interner::default();
        let group_of_state = Vec::from_iter(keys.map(|key| numbers.intern(key)));
        let mut groups = vec![Vec::new(); numbers.keys.len()];
        for (state, &group) in group_of_state.iter().enumerate() {
            groups[group as usize].push(state);
        }
        Partition { group_of_state, groups }
    }
}

impl CompleteDfa {
    /// Makes the DFA, and tells `trace` how it differs from `automaton`.
    fn new(
        automaton: &Automaton,
        trace: &mut Trace,
        budget: &mut Budget,
    ) -> Result<CompleteDfa, LimitExceeded> {
        let subsets = automaton.subsets(KeepStates::All, budget)?;
        let mut names = Vec::new();
        if automaton.is_deterministic() {
            let mut is_reached = vec![false; automaton.names.len()];
            for set in &subsets.sets {
                names.push(automaton.name(set[0]).to_owned());
                is_reached[set[0] as usize] = true;
            }
            for state in automaton.states().filter(|&state| !is_reached[state as usize]) {
                let name = automaton.name(state);
                trace
                    .lines([format!("# {name} is left out, since nothing leads to it")], budget)?;
            }
        } else {
            trace.lines(["# the subset construction comes first".into()], budget)?;
            for (number, set) in subsets.sets.iter().enumerate() {
                names.push(letters(number));
                let line =
                    format!("#   {} = {}", letters(number), automaton.set_name(set, budget)?);
                trace.lines([line], budget)?;
            }
        }
        let dfa = subsets.dfa;
        if dfa.states().any(|state| dfa.row(state).contains(&NO_STATE)) {
            names = distinct(names.into_iter().chain(["error".into()]));
            let error = &names[dfa.state_count()];
            trace.lines([format!("# the missing moves go to a new state, {error}")], budget)?;
        }
        Ok(CompleteDfa { dfa, names })
    }

    fn next(&self, state: usize, symbol: usize) -> usize {
        let error = self.dfa.state_count();
        if state == error {
            return error;
        }
        match self.dfa.next(state as StateIndex, symbol) {
            NO_STATE => error,
            target => target as usize,
        }
    }

    fn symbols(&self) -> std::ops::Range<usize> {
        0..self.dfa.alphabet.symbol_count()
    }

    fn set_name(&self, states: &[usize]) -> String {
        let names = Vec::from_iter(states.iter().map(|&state| self.names[state].as_str()));
        set_of_names(&names)
    }

    /// Keeps two states together if they were together, and every symbol takes them to one group.
    fn refine(
        &self,
        partition: &Partition,
        budget: &mut Budget,
    ) -> Result<Partition, LimitExceeded> {
        budget.spend(self.names.len() * (self.symbols().len() + 1) * Budget::STORAGE_COST)?;
        let key = |state: usize| {
            let targets = self.symbols().map(|symbol| self.next(state, symbol));
            Vec::from_iter(targets.chain([state]).map(|state| partition.group_of_state[state]))
        };
        Ok(Partition::by_key((0..self.names.len()).map(key)))
    }

    /// Says what tells `state` from the first state of its group, if anything does.
    fn reason_for_split(
        &self,
        state: usize,
        partition: &Partition,
        notation: &Notation,
    ) -> Option<String> {
        let group_of = |state: usize| partition.group_of_state[state];
        let first = partition.groups[group_of(state) as usize][0];
        let targets = |symbol| [state, first].map(|state| self.next(state, symbol));
        let symbol = self.symbols().find(|&symbol| {
            let [own, other] = targets(symbol);
            group_of(own) != group_of(other)
        })?;
        let label = notation.move_label(Some(&self.dfa.alphabet.symbols()[symbol]));
        let [own_target, other_target] = targets(symbol).map(|target| &self.names[target]);
        let [own, other] = [state, first].map(|state| &self.names[state]);
        Some(format!(
            "#   on {label}, {own} goes to {own_target} and {other} to {other_target}, which are in different groups"
        ))
    }
}

/// Returns the state of `minimal` for each state of `dfa`, by running the two side by side.
fn merged_states(dfa: &Dfa, minimal: &Dfa) -> Vec<StateIndex> {
    let mut merged = vec![NO_STATE; dfa.state_count()];
    merged[0] = minimal.starts[0];
    // The subset construction numbers each state after one that leads to it.
    for state in dfa.states() {
        for (set, &target) in dfa.alphabet.symbols().iter().zip(dfa.row(state)) {
            if target != NO_STATE {
                let (member, _) = set.ranges()[0];
                merged[target as usize] = minimal.step(merged[state as usize], member);
            }
        }
    }
    merged
}
