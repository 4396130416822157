//! An edit, and what comes of it.

use ::core::fmt;
use ::core::ops::Range;

/// Which items an edit has replaced. Those before them are as they were, and those after have only moved.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LexerChange {
    /// Their numbers before the edit.
    pub removed: Range<usize>,
    /// The numbers of those that stand in their place.
    pub inserted: Range<usize>,
}

/// Why an edit was refused. The tokens are then as they were.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LexerEditError {
    /// The range is backwards, or goes past the end of the old text.
    OutsideText {
        /// What the edit was to replace.
        range: Range<usize>,
        /// Of the old text.
        length: usize,
    },
    /// The new text is not as long as the edit would make it.
    WrongLength {
        /// What the edit would make it.
        expected: usize,
        /// What it is.
        found: usize,
    },
    /// The edit starts or ends inside a character of the new text.
    InsideCharacter {
        /// In the new text.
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

/// An error becomes a panic, as in slicing. It is not `panic!`, which many crates forbid.
#[track_caller]
pub fn change_or_panic(
    outcome: ::core::result::Result<LexerChange, LexerEditError>,
) -> LexerChange {
    if let ::core::result::Result::Err(error) = &outcome {
        ::core::assert!(outcome.is_ok(), "{}", error);
    }
    outcome.unwrap_or(LexerChange { removed: 0..0, inserted: 0..0 })
}
