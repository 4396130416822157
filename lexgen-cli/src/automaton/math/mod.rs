//! Regular expressions as textbooks write them, such as `(a ∪ ε)b*`.

mod read;
mod write;

pub use read::{read, signs_in_pattern};
pub use write::write;

const UNION: [char; 3] = ['∪', '+', '|'];
const CONCATENATION: [char; 3] = ['·', '⋅', '∘'];
const STAR: [char; 2] = ['*', '∗'];
const EMPTY_WORD: [char; 3] = ['ε', 'λ', 'ϵ'];
const EMPTY_LANGUAGE: [char; 3] = ['∅', 'Ø', '⌀'];
/// The other characters that are symbols only after a backslash.
const RESERVED: [char; 11] = ['(', ')', '[', ']', '^', '⁺', '\\', '?', '{', '}', 'Σ'];

fn is_special(c: char) -> bool {
    let groups: [&[char]; 6] =
        [&UNION, &CONCATENATION, &STAR, &EMPTY_WORD, &EMPTY_LANGUAGE, &RESERVED];
    c.is_whitespace() || groups.iter().any(|group| group.contains(&c))
}
