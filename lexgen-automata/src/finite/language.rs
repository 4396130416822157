//! Whether two regular languages are one.

use crate::finite::dfa::Dfa;
use crate::finite::paths::ShortestPaths;
use crate::finite::product::product;
use crate::finite::thompson::build_minimal_dfa;
use crate::grammar::pattern::Pattern;
use crate::limits::{Budget, LimitExceeded};

pub fn shortest_word(dfa: &Dfa) -> Option<Vec<u32>> {
    if dfa.is_accepting(dfa.starts[0]) {
        return Some(Vec::new());
    }
    let paths = ShortestPaths::new(dfa, &dfa.starts);
    paths.order.iter().find(|&&state| dfa.is_accepting(state)).map(|&state| paths.input_to(state))
}

/// A shortest word that only one of the two accepts.
pub fn counterexample(
    a: &Dfa,
    b: &Dfa,
    budget: &mut Budget,
) -> Result<Option<Vec<u32>>, LimitExceeded> {
    Ok(shortest_word(&product(a, b, |a, b| a != b, budget)?))
}

/// False also where it takes too much work to tell.
pub fn same_language(a: &Pattern, b: &Pattern, budget: &mut Budget) -> bool {
    let mut differing =
        || counterexample(&build_minimal_dfa(a, budget)?, &build_minimal_dfa(b, budget)?, budget);
    a == b || differing() == Ok(None)
}
