//! The result of an edit.

use ::core::fmt;
use ::core::ops::Range;

/// Which tokens and errors an edit has replaced. Those before them are unchanged, and those
/// after them have only moved.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LexerChange {
    /// The indices of the replaced tokens and errors, before the edit.
    pub removed: Range<usize>,
    /// The indices of those that replace them.
    pub inserted: Range<usize>,
}

/// Why an edit was refused. The tokens are then as they were.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LexerEditError {
    /// The range is backwards, or goes past the end of the old text.
    OutsideText {
        /// The range that the edit was to replace.
        range: Range<usize>,
        /// The length of the old text.
        length: usize,
    },
    /// The new text is not as long as the edit would make it.
    WrongLength {
        /// The length that the edit would give the text.
        expected: usize,
        /// The length of the new text.
        found: usize,
    },
    /// The edit starts or ends inside a character of the new text.
    InsideCharacter {
        /// The offset of that end of the edit, in the new text.
        offset: usize,
    },
}

impl fmt::Display for LexerEditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LexerEditError::OutsideText { range, length } => {
                ::core::write!(
                    f,
                    "the edit of {:?} is outside the old text, which has {} bytes",
                    range,
                    length
                )
            }
            LexerEditError::WrongLength { expected, found } => {
                ::core::write!(
                    f,
                    "the edit makes the text {} bytes long, but the new text has {}",
                    expected,
                    found
                )
            }
            LexerEditError::InsideCharacter { offset } => {
                ::core::write!(
                    f,
                    "the edit has an end at byte {}, which is inside a character",
                    offset
                )
            }
        }
    }
}

impl ::core::error::Error for LexerEditError {}

/// Returns the change, or panics with the error, as slicing does. It avoids `panic!` and `unwrap`,
/// which many crates forbid.
#[track_caller]
pub fn change_or_panic(
    outcome: ::core::result::Result<LexerChange, LexerEditError>,
) -> LexerChange {
    if let ::core::result::Result::Err(error) = &outcome {
        ::core::assert!(outcome.is_ok(), "{}", error);
    }
    outcome.unwrap_or(LexerChange { removed: 0..0, inserted: 0..0 })
}
