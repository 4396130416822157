//! The product construction: two DFAs run side by side.

use super::DEAD;
use super::alphabet::Alphabet;
use super::dfa::{Dfa, Numbering};
use crate::limits::{Budget, Exceeded, Limit};

/// Accepts where `accepts` says so of the two, which it must not where neither does.
pub fn product(
    left: &Dfa,
    right: &Dfa,
    accepts: impl Fn(bool, bool) -> bool,
    budget: &mut Budget,
) -> Result<Dfa, Exceeded> {
    let sets = left.alphabet.symbols().iter().chain(right.alphabet.symbols());
    let alphabet = Alphabet::partition(sets, budget)?;
    let members = alphabet.symbols().iter().map(|set| set.ranges()[0].0);
    let columns: Vec<_> = members.map(|m| [left, right].map(|d| d.alphabet.symbol_of(m))).collect();

    let mut pairs = Numbering::default();
    let starts = vec![pairs.number((left.starts[0], right.starts[0]))];
    let mut dfa = Dfa { alphabet, starts, ..Dfa::default() };
    while let Some(&(a, b)) = pairs.keys.get(dfa.state_count()) {
        budget.limits.check(Limit::DfaStates, pairs.keys.len())?;
        budget.spend(columns.len() * Budget::STORED)?;
        for [in_left, in_right] in &columns {
            let a = in_left.map_or(DEAD, |symbol| left.next(a, symbol));
            let b = in_right.map_or(DEAD, |symbol| right.next(b, symbol));
            dfa.moves.push(if (a, b) == (DEAD, DEAD) { DEAD } else { pairs.number((a, b)) });
        }
        let is_accepting = accepts(left.is_accepting(a), right.is_accepting(b));
        dfa.accepts.push(if is_accepting { vec![0] } else { Vec::new() });
    }
    Ok(dfa)
}
