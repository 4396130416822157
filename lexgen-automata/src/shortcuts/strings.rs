//! Finds the quoted strings that the masks can settle: a quote, bytes that need no attention, and
//! the same quote again. A string with anything else in it, such as an escape, is left to the direct
//! code.

use lexgen_runtime::engine::ids::StateId;
use lexgen_runtime::engine::vector::ByteSet;

use super::doubts::TokenOutcome;
use super::keywords::Letters;
use crate::tables::byte_sets::{self, ByteFlags};
use crate::tables::class_dfa::ClassDfa;

/// The masks take the first two of these that enclose strings.
const QUOTES: &[u8] = b"\"'`";
const MAX_QUOTES: usize = 2;

pub(crate) struct Strings {
    /// Each quote, with the outcome of its strings.
    pub(crate) quotes: Vec<(u8, TokenOutcome)>,
    /// The bytes, apart from those quotes, that none of these strings holds.
    pub(crate) stops: ByteSet,
}

/// Returns the strings that start in the state `start`. No quote is among the `taken` bytes.
pub(crate) fn find(dfa: &ClassDfa, start: StateId, taken: &ByteFlags) -> Strings {
    let mut quotes = Vec::new();
    let mut allowed = [true; 256];
    for &quote in QUOTES {
        if taken[usize::from(quote)] || quotes.len() == MAX_QUOTES {
            continue;
        }
        let opened = dfa.next_on_byte(start, quote);
        let mut body = dfa.self_loop_bytes(dfa.next_on_byte(opened, b'a'));
        body[usize::from(quote)] = false;
        let Some(outcome) = outcome_of_strings(dfa, opened, &body, quote) else { continue };
        quotes.push((quote, outcome));
        for (is_allowed, &is_in_body) in allowed.iter_mut().zip(&body) {
            *is_allowed &= is_in_body;
        }
    }
    for &(quote, _) in &quotes {
        allowed[usize::from(quote)] = true;
    }
    let mut stops = byte_sets::largest_subset(&allowed);
    stops.is_inverted = !stops.is_inverted;
    Strings { quotes, stops }
}

/// Returns the outcome that any bytes of `body` and then `quote` have from the state `opened`, if
/// they all have one rule.
fn outcome_of_strings(
    dfa: &ClassDfa,
    opened: StateId,
    body: &ByteFlags,
    quote: u8,
) -> Option<TokenOutcome> {
    let has_wide_characters = body[0xFF];
    let wide = if has_wide_characters { dfa.wide_classes.clone() } else { Vec::new() };
    let mut common: Option<TokenOutcome> = None;
    for state in Letters::new(dfa, *body, wide).states_from(opened)? {
        let closed = TokenOutcome::of_state(dfa, dfa.next_on_byte(state, quote));
        if closed == TokenOutcome::UNSETTLED {
            return None;
        }
        common = Some(closed.merge(common.unwrap_or(closed))?);
    }
    // A quote that cannot enclose a space is more likely to be a token of its own.
    if body[usize::from(b' ')] { common } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grammar::pattern::Pattern;
    use crate::tables::byte_sets::NO_BYTES;
    use crate::testing::{choice, class_dfa, literal, plus, range, rule_id, sequence, star};

    fn strings(rules: &[Pattern]) -> Strings {
        let dfa = class_dfa(rules);
        find(&dfa, dfa.starts[0], &NO_BYTES)
    }

    fn text() -> Pattern {
        choice([range(' ', '!'), range('(', 'z')])
    }

    #[test]
    fn a_string_stops_at_the_bytes_that_it_does_not_loop_on() {
        let found = strings(&[sequence([literal("\""), star(text()), literal("\"")])]);
        let [(b'"', outcome)] = found.quotes[..] else { panic!() };
        assert_eq!(outcome.rule, rule_id(0));
        assert_eq!(found.stops, ByteSet::outside(&[(b' ', b'"'), (b'(', b'z')]));
    }

    #[test]
    fn a_doubled_quote_is_a_follower() {
        let body = star(choice([text(), literal("''")]));
        let found = strings(&[sequence([literal("'"), body, literal("'")])]);
        assert!(found.quotes[0].1.followers.contains(b'\''));
    }

    #[test]
    fn a_quote_is_not_taken_unless_the_empty_string_has_the_same_rule() {
        let found = strings(&[sequence([literal("'"), plus(text()), literal("'")])]);
        assert!(found.quotes.is_empty());
        assert_eq!(byte_sets::members(&found.stops), NO_BYTES);
    }
}
