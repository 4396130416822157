//! Look-behind, look-ahead and word boundaries: conditions on the two characters beside a position.
//!
//! The start and the end of the input both count as the character [`END_OF_INPUT`].

use crate::charset::{CharSet, END_OF_INPUT, InputUnit};

/// A condition on a position, as the pairs of characters between which it fails. The default always
/// holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assertion {
    pub forbidden: Vec<Neighbours>,
}

/// Every pair of a character in `previous` and one in `next`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Neighbours {
    pub previous: CharSet,
    pub next: CharSet,
}

/// Returns all that can stand beside a position.
pub fn any_neighbour(unit: InputUnit) -> CharSet {
    unit.universe().union(&CharSet::single(END_OF_INPUT))
}

impl Assertion {
    pub fn not_between(previous: CharSet, next: CharSet) -> Assertion {
        Assertion { forbidden: vec![Neighbours { previous, next }] }
    }

    pub fn not_after(previous: CharSet, unit: InputUnit) -> Assertion {
        Assertion::not_between(previous, any_neighbour(unit))
    }

    pub fn not_before(next: CharSet, unit: InputUnit) -> Assertion {
        Assertion::not_between(any_neighbour(unit), next)
    }

    /// Returns the assertion that holds where both do.
    pub fn and(mut self, other: &Assertion) -> Assertion {
        self.forbidden.extend_from_slice(&other.forbidden);
        self
    }

    /// Returns whether there is no condition at all.
    pub fn is_empty(&self) -> bool {
        self.forbidden.is_empty()
    }

    pub fn holds_between(&self, previous: u32, next: u32) -> bool {
        !self
            .forbidden
            .iter()
            .any(|pair| pair.previous.contains(previous) && pair.next.contains(next))
    }

    /// Returns the characters that must not come after `previous`.
    pub(crate) fn forbidden_after(&self, previous: u32) -> CharSet {
        let mut forbidden = CharSet::default();
        for pair in &self.forbidden {
            if pair.previous.contains(previous) {
                forbidden = forbidden.union(&pair.next);
            }
        }
        forbidden
    }

    /// Returns whether the previous character can matter.
    pub fn looks_behind(&self, unit: InputUnit) -> bool {
        self.forbidden.iter().any(|pair| pair.previous != any_neighbour(unit))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_assertions_forbid_what_either_does() {
        let unit = InputUnit::Char;
        let not_before_b = Assertion::not_before(CharSet::single('b'), unit);
        assert!(!not_before_b.looks_behind(unit));

        let both = not_before_b.and(&Assertion::not_after(CharSet::single('a'), unit));
        let holds = |[previous, next]: [char; 2]| both.holds_between(previous.into(), next.into());
        assert_eq!([['a', 'x'], ['x', 'b'], ['b', 'a']].map(holds), [false, false, true]);
        assert!(both.looks_behind(unit) && both.holds_between(END_OF_INPUT, END_OF_INPUT));
    }
}
