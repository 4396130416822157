//! The product construction (Rabin and Scott, 1959): two DFAs run side by side.

use super::alphabet::Alphabet;
use super::dfa::Dfa;
use super::{NO_STATE, StateIndex};
use crate::interner::Interner;
use crate::limits::{Budget, Limit, LimitExceeded};

/// Returns a DFA whose states are pairs of a state of `left` and a state of `right`.
///
/// `accepts` is told whether each of the two accepts, and decides whether the pair does. It must
/// return `false` where neither accepts, since the pair of two dead states is left out.
pub fn product(
    left: &Dfa,
    right: &Dfa,
    accepts: impl Fn(bool, bool) -> bool,
    budget: &mut Budget,
) -> Result<Dfa, LimitExceeded> {
    // With `dyn`, the construction is compiled once for all the callers.
    Ok(product_with_pairs(left, right, &accepts, budget)?.dfa)
}

pub struct Product {
    pub dfa: Dfa,
    /// For each state, those of the two DFAs that it stands for. One of them can be [`NO_STATE`].
    pub pairs: Vec<(StateIndex, StateIndex)>,
}

/// Does the same as [`product`], and keeps the pair that each state stands for.
pub fn product_with_pairs(
    left: &Dfa,
    right: &Dfa,
    accepts: &dyn Fn(bool, bool) -> bool,
    budget: &mut Budget,
) -> Result<Product, LimitExceeded> {
    let sets = left.alphabet.symbols().iter().chain(right.alphabet.symbols());
    let alphabet = Alphabet::partition(sets, budget)?;
    // For each symbol of the product, the symbol of each DFA that holds its characters.
    let mut symbol_pairs = Vec::new();
    for set in alphabet.symbols() {
        let (member, _) = set.ranges()[0];
        symbol_pairs.push((left.alphabet.symbol_of(member), right.alphabet.symbol_of(member)));
    }

    let mut state_pairs = Interner::default();
    let mut dfa = Dfa { alphabet, ..Dfa::default() };
    dfa.starts.push(state_pairs.intern((left.starts[0], right.starts[0])));
    while let Some(&(left_state, right_state)) = state_pairs.keys.get(dfa.state_count()) {
        budget.limits.check(Limit::DfaStates, state_pairs.keys.len())?;
        budget.spend(symbol_pairs.len() * Budget::STORAGE_COST)?;
        for &(left_symbol, right_symbol) in &symbol_pairs {
            let left_target = next(left, left_state, left_symbol);
            let right_target = next(right, right_state, right_symbol);
            if left_target == NO_STATE && right_target == NO_STATE {
                dfa.moves.push(NO_STATE);
            } else {
                dfa.moves.push(state_pairs.intern((left_target, right_target)));
            }
        }
        let is_accepting = accepts(left.is_accepting(left_state), right.is_accepting(right_state));
        dfa.accepts.push(if is_accepting { vec![0] } else { Vec::new() });
    }
    Ok(Product { dfa, pairs: state_pairs.keys })
}

/// Returns the move on `symbol`, which is `None` for characters outside the DFA's alphabet.
fn next(dfa: &Dfa, state: StateIndex, symbol: Option<usize>) -> StateIndex {
    match symbol {
        Some(symbol) => dfa.next(state, symbol),
        None => NO_STATE,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{accepted, budget, minimal_dfa, plus, range};

    /// Returns some words that the product of `[a-b]+` and `[b-c]+` accepts.
    fn accepted_by_product(accepts: fn(bool, bool) -> bool) -> Vec<&'static str> {
        let left = minimal_dfa(&plus(range('a', 'b')));
        let right = minimal_dfa(&plus(range('b', 'c')));
        let dfa = product(&left, &right, accepts, &mut budget()).unwrap();
        accepted(&dfa, &["", "ab", "bb", "bc", "ac"])
    }

    #[test]
    fn an_intersection_needs_both_to_accept() {
        assert_eq!(accepted_by_product(|left, right| left && right), ["bb"]);
    }

    #[test]
    fn a_union_goes_on_after_one_side_has_died() {
        assert_eq!(accepted_by_product(|left, right| left || right), ["ab", "bb", "bc"]);
    }

    #[test]
    fn a_difference_needs_the_right_to_refuse() {
        assert_eq!(accepted_by_product(|left, right| left && !right), ["ab"]);
    }
}
