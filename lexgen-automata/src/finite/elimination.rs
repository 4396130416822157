//! From an automaton back to a pattern, by eliminating its states one at a time.

use std::collections::{BTreeMap, BTreeSet};

use super::StateIndex;
use crate::charset::CharSet;
use crate::grammar::pattern::{Pattern, PatternKind};
use crate::limits::{Budget, Limit, LimitExceeded};

/// An automaton whose moves read patterns. Two more states, which stay, are its start and its end.
pub struct GeneralizedNfa {
    out: Vec<BTreeMap<usize, Pattern>>,
    sources: Vec<BTreeSet<usize>>,
}

impl GeneralizedNfa {
    /// With no moves, and no state that accepts.
    pub fn new(state_count: usize) -> GeneralizedNfa {
        let count = state_count + 2;
        GeneralizedNfa { out: vec![BTreeMap::new(); count], sources: vec![BTreeSet::new(); count] }
    }

    fn first(&self) -> usize {
        self.out.len() - 2
    }

    fn last(&self) -> usize {
        self.out.len() - 1
    }

    pub fn add_start(
        &mut self,
        state: StateIndex,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        self.add(self.first(), state as usize, empty(), budget)
    }

    pub fn add_accepting(
        &mut self,
        state: StateIndex,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        self.add(state as usize, self.last(), empty(), budget)
    }

    /// With no set, it is an ε-move.
    pub fn add_move(
        &mut self,
        from: StateIndex,
        set: Option<CharSet>,
        to: StateIndex,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        self.add(from as usize, to as usize, set.map_or_else(empty, Pattern::from), budget)
    }

    /// `None` for the empty language.
    pub fn into_pattern(mut self, budget: &mut Budget) -> Result<Option<Pattern>, LimitExceeded> {
        let (first, last) = (self.first(), self.last());
        let mut costs: Vec<_> = (0..first).map(|state| self.cost(state)).collect();
        let mut queue: BTreeSet<_> = costs.iter().copied().zip(0..).collect();
        while let Some((_, state)) = queue.pop_first() {
            for neighbour in self.eliminate(state, budget)? {
                budget.spend(
                    (self.out[neighbour].len() + self.sources[neighbour].len())
                        * Budget::STORAGE_COST,
                )?;
                if neighbour < first && queue.remove(&(costs[neighbour], neighbour)) {
                    costs[neighbour] = self.cost(neighbour);
                    queue.insert((costs[neighbour], neighbour));
                }
            }
        }
        Ok(self.out[first].remove(&last))
    }

    fn add(
        &mut self,
        from: usize,
        to: usize,
        pattern: Pattern,
        budget: &mut Budget,
    ) -> Result<(), LimitExceeded> {
        let pattern = match self.out[from].remove(&to) {
            Some(known) => {
                budget.spend(branches(&known).len().saturating_mul(branches(&pattern).len()))?;
                either(known, pattern)
            }
            None => pattern,
        };
        budget.spend(pattern.size() + 16 * Budget::STORAGE_COST)?;
        budget.limits.check(Limit::Expansion, pattern.size())?;
        budget.limits.check(Limit::Nesting, pattern.depth())?;
        self.out[from].insert(to, pattern);
        self.sources[to].insert(from);
        Ok(())
    }

    /// How much the patterns grow if this state goes next, and how large its own are.
    fn cost(&self, state: usize) -> (usize, usize) {
        let own = self.out[state].get(&state).map_or(0, Pattern::size);
        let sum =
            |(count, total): (usize, usize), pattern: &Pattern| (count + 1, total + pattern.size());
        let entering = self.sources[state]
            .iter()
            .filter(|&&from| from != state)
            .map(|&from| &self.out[from][&state]);
        let leaving =
            self.out[state].iter().filter(|(to, _)| **to != state).map(|(_, pattern)| pattern);
        let ((ins, in_size), (outs, out_size)) =
            (entering.fold((0, 0), sum), leaving.fold((0, 0), sum));
        let (before, after) =
            (in_size + out_size + own, in_size * outs + out_size * ins + own * ins * outs);
        (after.saturating_sub(before), before)
    }

    /// Replaces each path through a state with a move, and returns the neighbours.
    fn eliminate(
        &mut self,
        state: usize,
        budget: &mut Budget,
    ) -> Result<Vec<usize>, LimitExceeded> {
        let (mut out, mut sources) =
            (std::mem::take(&mut self.out[state]), std::mem::take(&mut self.sources[state]));
        let around = out.remove(&state).map_or_else(empty, |own| repeat(own, 0, None));
        sources.remove(&state);
        out.keys().for_each(|&to| _ = self.sources[to].remove(&state));
        for &from in &sources {
            let Some(entering) = self.out[from].remove(&state) else { continue };
            let through = then(&entering, &around);
            for (&to, leaving) in &out {
                self.add(from, to, then(&through, leaving), budget)?;
            }
        }
        Ok(sources.into_iter().chain(out.into_keys()).collect())
    }
}

fn empty() -> Pattern {
    Pattern::sequence(Vec::new())
}

fn factors(pattern: &Pattern) -> &[Pattern] {
    match pattern.kind() {
        PatternKind::Sequence(items) => items,
        _ => std::slice::from_ref(pattern),
    }
}

/// The alternatives, with the empty word as one of its own.
fn branches(pattern: &Pattern) -> Vec<Pattern> {
    match pattern.kind() {
        PatternKind::Choice(items) => items.clone(),
        PatternKind::Repeat { inner, min: 0, max: Some(1) } => {
            [branches(inner), vec![empty()]].concat()
        }
        _ => vec![pattern.clone()],
    }
}

/// Only for `?`, `*` and `+`, any two of which make one.
fn repeat(inner: Pattern, min: usize, max: Option<usize>) -> Pattern {
    match inner.kind() {
        _ if factors(&inner).is_empty() || (max.is_some() && inner.matches_empty()) => inner,
        PatternKind::Repeat { inner, min: least, .. } => repeat(inner.clone(), min * least, None),
        _ => PatternKind::Repeat { inner, min, max }.into(),
    }
}

/// A sequence, with `xx*` and `x*x` made `x+`.
fn then(first: &Pattern, second: &Pattern) -> Pattern {
    let starred = |item: Option<&Pattern>| match item?.kind() {
        PatternKind::Repeat { inner, min: 0, max: None } => Some(inner.clone()),
        _ => None,
    };
    let (before, after) = (factors(first), factors(second));
    let joined = |before: &[_], inner, after: &[_]| {
        Pattern::sequence([before, &[repeat(inner, 1, None)], after].concat())
    };
    if let Some(inner) = starred(after.first()).filter(|inner| before.ends_with(factors(inner))) {
        return joined(&before[..before.len() - factors(&inner).len()], inner, &after[1..]);
    }
    if let Some(inner) = starred(before.last()).filter(|inner| after.starts_with(factors(inner))) {
        return joined(&before[..before.len() - 1], inner.clone(), &after[factors(&inner).len()..]);
    }
    Pattern::sequence([before, after].concat())
}

/// A choice, with its sets made one and with common beginnings and endings taken out.
fn either(first: Pattern, second: Pattern) -> Pattern {
    let mut all = branches(&first);
    for branch in branches(&second) {
        match all.iter().enumerate().find_map(|(at, known)| Some((at, merged(known, &branch)?))) {
            Some((at, both)) => all[at] = both,
            None => all.push(branch),
        }
    }
    let is_optional = all.iter().any(|branch| factors(branch).is_empty());
    all.retain(|branch| !factors(branch).is_empty());
    let choice = if all.len() > 1 {
        PatternKind::Choice(all).into()
    } else {
        all.pop().unwrap_or_else(empty)
    };
    if is_optional { repeat(choice, 0, Some(1)) } else { choice }
}

fn merged(first: &Pattern, second: &Pattern) -> Option<Pattern> {
    if let (PatternKind::Set(a), PatternKind::Set(b)) = (first.kind(), second.kind()) {
        return Some(a.union(b).into());
    }
    let (a, b) = (factors(first), factors(second));
    let head = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let tail =
        a[head..].iter().rev().zip(b[head..].iter().rev()).take_while(|(a, b)| a == b).count();
    let part = |items: &[Pattern]| Pattern::sequence(items.to_vec());
    (head + tail > 0).then(|| {
        let middle = either(part(&a[head..a.len() - tail]), part(&b[head..b.len() - tail]));
        then(&then(&part(&a[..head]), &middle), &part(&a[a.len() - tail..]))
    })
}
