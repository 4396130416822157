//! Finds the tokens, other than words, that are one byte and then a run of bytes from one set:
//! numbers, and white space that is not skipped.

use lexgen_runtime::engine::ids::StateId;

use super::doubts::TokenOutcome;
use super::keywords::Letters;
use crate::tables::byte_sets::{self, ByteFlags, NO_BYTES};
use crate::tables::class_dfa::ClassDfa;

pub(crate) const DIGITS: &[u8] = b"0123456789";
const WHITE_SPACE: &[u8] = b" \n\t\r";

/// One kind of run.
pub(crate) struct Runs {
    /// Each byte that starts a run, with the outcome of all the runs that it starts.
    pub(crate) starts: Vec<(u8, TokenOutcome)>,
    /// The bytes that a run goes on with.
    pub(crate) body: ByteFlags,
}

impl Runs {
    pub(crate) const NONE: Runs = Runs { starts: Vec::new(), body: NO_BYTES };

    pub(crate) fn first_bytes(&self) -> ByteFlags {
        let mut bytes = NO_BYTES;
        for &(first, _) in &self.starts {
            bytes[usize::from(first)] = true;
        }
        bytes
    }

    /// Returns the runs of `body` that have one outcome after a byte of `starts`.
    fn new(dfa: &ClassDfa, start: StateId, starts: &[u8], body: ByteFlags) -> Runs {
        let letters = Letters::new(dfa, body, Vec::new());
        let mut runs = Runs { starts: Vec::new(), body };
        for &first in starts {
            if let Some(outcome) = letters.common_outcome(dfa.next_on_byte(start, first)) {
                runs.starts.push((first, outcome));
            }
        }
        if runs.starts.is_empty() { Runs::NONE } else { runs }
    }
}

/// Returns the runs of decimal digits.
pub(crate) fn numbers(dfa: &ClassDfa, start: StateId) -> Runs {
    Runs::new(dfa, start, DIGITS, byte_sets::flags(DIGITS))
}

/// Returns the runs of white space that start with a byte that is not a blank. None of their bytes
/// is `taken`.
pub(crate) fn spacing(
    dfa: &ClassDfa,
    start: StateId,
    blanks: &ByteFlags,
    taken: &ByteFlags,
) -> Runs {
    let mut starts = Vec::new();
    for &byte in WHITE_SPACE {
        if !blanks[usize::from(byte)] && !taken[usize::from(byte)] {
            starts.push(byte);
        }
    }
    for &first in &starts {
        let state = dfa.next_on_byte(start, first);
        let mut body = NO_BYTES;
        for &byte in WHITE_SPACE {
            let loops = state != StateId::DEAD && dfa.next_on_byte(state, byte) == state;
            body[usize::from(byte)] = loops && !taken[usize::from(byte)];
        }
        if body != NO_BYTES {
            return Runs::new(dfa, start, &starts, body);
        }
    }
    Runs::NONE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{choice, class_dfa, literal, plus, range, sequence, star};

    fn starts(runs: &Runs) -> Vec<u8> {
        runs.starts.iter().map(|&(first, _)| first).collect()
    }

    #[test]
    fn a_digit_that_other_digits_cannot_follow_starts_no_run() {
        let number = choice([literal("0"), sequence([range('1', '9'), star(range('0', '9'))])]);
        let dfa = class_dfa(&[number]);
        assert_eq!(starts(&numbers(&dfa, dfa.starts[0])), b"123456789");
    }

    #[test]
    fn a_line_break_takes_in_the_blanks_after_it() {
        let dfa = class_dfa(&[sequence([literal("\n"), star(literal(" "))]), plus(literal(" "))]);
        let runs = spacing(&dfa, dfa.starts[0], &byte_sets::flags(b" "), &NO_BYTES);
        assert_eq!((starts(&runs), runs.body), (b"\n".to_vec(), byte_sets::flags(b" ")));
    }

    #[test]
    fn a_line_break_alone_is_no_run() {
        let dfa = class_dfa(&[literal("\n")]);
        assert_eq!(starts(&spacing(&dfa, dfa.starts[0], &NO_BYTES, &NO_BYTES)), b"");
    }
}
