//! Regular expressions as textbooks write them, such as `(a ∪ ε)b*`.

mod read;
mod write;

pub use read::read;
pub use write::write;

use super::notation::EMPTY_WORD_SIGNS;

// Each sign comes in the forms that text copied from a PDF has.
const UNION: [char; 5] = ['∪', '+', '|', '∣', '⋃'];
const CONCATENATION: [char; 4] = ['·', '⋅', '∘', '•'];
const STAR: [char; 3] = ['*', '∗', '＊'];
const EMPTY_LANGUAGE: [char; 3] = ['∅', 'Ø', '⌀'];
/// Some books write the empty word or the empty language with these, and in others they are symbols.
const AMBIGUOUS_LETTERS: [char; 6] = ['Λ', 'φ', 'ϕ', 'Φ', '𝜀', '𝜖'];
const OTHER_SIGNS: [char; 10] = ['(', ')', '[', ']', '^', '\\', '?', '{', '}', 'Σ'];

/// Returns whether a character is a symbol only after a backslash or in a class. Beyond ASCII, that
/// is so for all but letters, since a sign or an invisible character is most likely a mistake.
fn is_special(c: char) -> bool {
    let groups: [&[char]; 6] =
        [&UNION, &STAR, &EMPTY_WORD_SIGNS, &EMPTY_LANGUAGE, &AMBIGUOUS_LETTERS, &OTHER_SIGNS];
    !(c.is_ascii_graphic() || c.is_alphabetic()) || groups.iter().any(|group| group.contains(&c))
}
