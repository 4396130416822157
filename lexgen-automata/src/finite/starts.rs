//! The start states of a scanner's NFA, and the ε-moves from them to the rules that can begin there.

use lexgen_runtime::engine::tables::LeftContext;

use super::StateIndex;
use super::nfa::State;
use super::thompson::Thompson;
use crate::charset::{CharSet, END_OF_INPUT};
use crate::grammar::{Grammar, Rule};
use crate::interner::Interner;
use crate::limits::{Budget, LimitExceeded};

/// What the rules of one mode ask of the text before a match.
#[derive(Clone, Copy, Default)]
struct ContextNeeds {
    line_start: bool,
    look_behind: bool,
}

/// Adds the start states of every mode. Contexts that a mode's rules cannot tell apart share a state.
pub(super) fn add_states(grammar: &Grammar, builder: &mut Thompson) -> Result<(), LimitExceeded> {
    let mut needs_of_mode = vec![ContextNeeds::default(); grammar.modes.len()];
    for rule in &grammar.rules {
        if rule.needs_line_start {
            // A line feed decides the next start state, so it needs a symbol of its own.
            builder.nfa.label(&CharSet::single('\n'));
        }
        let looks_behind = rule.start_assertion.looks_behind(grammar.unit);
        for &mode in &rule.modes {
            needs_of_mode[mode].line_start |= rule.needs_line_start;
            needs_of_mode[mode].look_behind |= looks_behind;
        }
    }
    if grammar.starts.groups.len() > 1 {
        for group in &grammar.starts.groups {
            builder.nfa.label(&group.intersection(&grammar.unit.universe()));
        }
    }
    for needs in needs_of_mode {
        builder.budget.spend(grammar.starts.count_per_mode() * Budget::STORAGE_COST)?;
        let mut pair = add_pair(builder, needs.line_start)?;
        builder.nfa.starts.extend_from_slice(&pair);
        for group in &grammar.starts.groups[1..] {
            if needs.look_behind {
                pair = add_pair(builder, needs.line_start && group.contains('\n'))?;
            }
            builder.nfa.starts.extend_from_slice(&pair);
        }
    }
    Ok(())
}

/// Returns the start states for within a line and for the start of one, which are one state unless
/// they can differ.
fn add_pair(builder: &mut Thompson, can_differ: bool) -> Result<[StateIndex; 2], LimitExceeded> {
    let within_line = builder.new_state()?;
    if !can_differ {
        return Ok([within_line; 2]);
    }
    let at_line_start = builder.new_state()?;
    builder.nfa.add_epsilon(at_line_start, within_line);
    Ok([within_line, at_line_start])
}

/// Leads each start state at which `rule` applies to that rule, whose states were the last to be
/// added and begin with `first`.
pub(super) fn connect(
    grammar: &Grammar,
    rule: &Rule,
    first: StateIndex,
    builder: &mut Thompson,
) -> Result<(), LimitExceeded> {
    let mut forbidden_sets = Interner::default();
    let mut entries = Vec::new();
    for (index, group) in grammar.starts.groups.iter().enumerate() {
        let has_line_start = group.contains('\n') || group.contains(END_OF_INPUT);
        if rule.needs_line_start && !has_line_start {
            continue;
        }
        let (any_member, _) = group.ranges()[0];
        let forbidden = rule.start_assertion.forbidden_after(any_member);
        builder.budget.spend(forbidden.ranges().len() + rule.modes.len() * Budget::STORAGE_COST)?;
        let number = forbidden_sets.intern_borrowed(&forbidden) as usize;
        if number == entries.len() {
            entries.push(entry_without(&forbidden, first, builder)?);
        }
        let Some(entry) = entries[number] else { continue };
        let context = LeftContext { is_line_start: rule.needs_line_start, group: index as u32 };
        for &mode in &rule.modes {
            let start = builder.nfa.starts[grammar.starts.index(mode, context)];
            // Several groups can share a start state.
            if builder.nfa.state(start).epsilons.last() != Some(&entry) {
                builder.nfa.add_epsilon(start, entry);
            }
        }
    }
    Ok(())
}

/// Returns a state that reads what `first` does, apart from a first character that is `forbidden`.
/// Returns `None` if that leaves nothing.
fn entry_without(
    forbidden: &CharSet,
    first: StateIndex,
    builder: &mut Thompson,
) -> Result<Option<StateIndex>, LimitExceeded> {
    if forbidden.is_empty() {
        return Ok(Some(first));
    }
    let mut moves = Vec::new();
    let mut closure = Interner::default();
    closure.intern(first);
    let mut explored = 0;
    while let Some(&state) = closure.keys.get(explored) {
        explored += 1;
        let State { epsilons, moves: own_moves, .. } = builder.nfa.state(state).clone();
        builder.budget.spend((1 + epsilons.len()) * Budget::STORAGE_COST)?;
        for target in epsilons {
            closure.intern(target);
        }
        for (label, target) in own_moves {
            let allowed = builder.nfa.labels()[label].difference(forbidden);
            builder.budget.spend(allowed.ranges().len() + forbidden.ranges().len())?;
            if !allowed.is_empty() {
                moves.push((builder.nfa.label(&allowed), target));
            }
        }
    }
    if moves.is_empty() {
        return Ok(None);
    }
    let entry = builder.new_state()?;
    builder.nfa.state(entry).moves = moves;
    Ok(Some(entry))
}
