//! The product construction: two DFAs run side by side.

use super::NO_STATE;
use super::alphabet::Alphabet;
use super::dfa::{Dfa, Interner};
use crate::limits::{Budget, Limit, LimitExceeded};

/// Accepts where `accepts` says so of the two, which it must not where neither does.
pub fn product(
    left: &Dfa,
    right: &Dfa,
    accepts: impl Fn(bool, bool) -> bool,
    budget: &mut Budget,
) -> Result<Dfa, LimitExceeded> {
    let sets = left.alphabet.symbols().iter().chain(right.alphabet.symbols());
    let alphabet = Alphabet::partition(sets, budget)?;
    let members = alphabet.symbols().iter().map(|set| set.ranges()[0].0);
    let columns: Vec<_> = members.map(|m| [left, right].map(|d| d.alphabet.symbol_of(m))).collect();

    let mut pairs = Interner::default();
    let starts = vec![pairs.intern((left.starts[0], right.starts[0]))];
    let mut dfa = Dfa { alphabet, starts, ..Dfa::default() };
    while let Some(&(a, b)) = pairs.keys.get(dfa.state_count()) {
        budget.limits.check(Limit::DfaStates, pairs.keys.len())?;
        budget.spend(columns.len() * Budget::STORAGE_COST)?;
        for [in_left, in_right] in &columns {
            let a = in_left.map_or(NO_STATE, |symbol| left.next(a, symbol));
            let b = in_right.map_or(NO_STATE, |symbol| right.next(b, symbol));
            dfa.moves.push(if (a, b) == (NO_STATE, NO_STATE) {
                NO_STATE
            } else {
                pairs.intern((a, b))
            });
        }
        let is_accepting = accepts(left.is_accepting(a), right.is_accepting(b));
        dfa.accepts.push(if is_accepting { vec![0] } else { Vec::new() });
    }
    Ok(dfa)
}
