//! Questions about regular languages: whether one is empty, and whether two are equal.

use super::dfa::Dfa;
use super::paths::ShortestPaths;
use super::product::product;
use super::thompson::build_minimal_dfa;
use crate::grammar::pattern::Pattern;
use crate::limits::{Budget, LimitExceeded};

/// Returns a shortest word that `dfa` accepts, or `None` if its language is empty.
pub fn shortest_word(dfa: &Dfa) -> Option<Vec<u32>> {
    if dfa.is_accepting(dfa.starts[0]) {
        return Some(Vec::new());
    }
    let paths = ShortestPaths::new(dfa, &dfa.starts);
    for &state in &paths.order {
        if dfa.is_accepting(state) {
            return Some(paths.input_to(state));
        }
    }
    None
}

/// Returns a shortest word that exactly one of the two DFAs accepts.
pub fn counterexample(
    left: &Dfa,
    right: &Dfa,
    budget: &mut Budget,
) -> Result<Option<Vec<u32>>, LimitExceeded> {
    let difference = product(left, right, |in_left, in_right| in_left != in_right, budget)?;
    Ok(shortest_word(&difference))
}

/// Returns whether two patterns match the same strings, or `false` if it takes too long to tell.
pub fn same_language(left: &Pattern, right: &Pattern, budget: &mut Budget) -> bool {
    if left == right {
        return true;
    }
    let Ok(left) = build_minimal_dfa(left, budget) else { return false };
    let Ok(right) = build_minimal_dfa(right, budget) else { return false };
    matches!(counterexample(&left, &right, budget), Ok(None))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{budget, literal, minimal_dfa, plus, repeat, sequence, star, word};

    #[test]
    fn patterns_of_different_shapes_can_have_the_same_language() {
        let written_out = sequence([literal("a"), star(literal("a"))]);
        assert!(same_language(&plus(literal("a")), &written_out, &mut budget()));
        assert!(!same_language(&star(literal("a")), &written_out, &mut budget()));
    }

    #[test]
    fn a_counterexample_is_as_short_as_possible() {
        let unbounded = minimal_dfa(&plus(literal("a")));
        let bounded = minimal_dfa(&repeat(literal("a"), 1, Some(2)));
        assert_eq!(counterexample(&unbounded, &bounded, &mut budget()), Ok(Some(word("aaa"))));
    }
}
