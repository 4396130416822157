//! Writes a pattern as a textbook's expression that `read` takes back.

use lexgen_automata::charset::CharSet;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_core::internal::{Precedence, parenthesize_if_needed};

use super::is_special;
use crate::automaton::notation::{Notation, class_of_ranges, written_apart};

/// `pattern` has to be made of sets, sequences, choices, `*`, `+` and `?`, as state elimination's are.
pub fn write(pattern: &Pattern, notation: &Notation) -> String {
    let text = operand(pattern, Precedence::Choice, notation);
    // Without names no blanks are between symbols, so three of them could spell the empty word.
    if notation.has_names() { text } else { text.replace("eps", "e p s") }
}

/// Writes a pattern that is an operand of an operator whose precedence is `context`.
fn operand(pattern: &Pattern, context: Precedence, notation: &Notation) -> String {
    use Precedence::{Atom, Choice, Repetition, Sequence};
    let joined = |items: &[Pattern], sign: &str, context| {
        Vec::from_iter(items.iter().map(|item| operand(item, context, notation))).join(sign)
    };
    let (text, precedence) = match pattern.kind() {
        PatternKind::Set(set) if set.is_empty() => ("∅".into(), Atom),
        PatternKind::Set(set) => {
            let parts =
                Vec::from_iter(written_apart(set).iter().map(|part| symbol(part, notation)));
            (parts.join(" ∪ "), if parts.len() == 1 { Atom } else { Choice })
        }
        PatternKind::Sequence(items) if items.is_empty() => ("ε".into(), Atom),
        PatternKind::Sequence(items) => {
            (joined(items, if notation.has_names() { " " } else { "" }, Sequence), Sequence)
        }
        PatternKind::Choice(branches) => (joined(branches, " ∪ ", Choice), Choice),
        PatternKind::Repeat { inner, max: Some(_), .. } => {
            (operand(inner, Choice, notation) + " ∪ ε", Choice)
        }
        PatternKind::Repeat { inner, min: 0, .. } => {
            (operand(inner, Atom, notation) + "*", Repetition)
        }
        PatternKind::Repeat { inner, .. } => (operand(inner, Atom, notation) + "⁺", Repetition),
        _ => unreachable!("state elimination makes no other kind of pattern"),
    };
    parenthesize_if_needed(text, precedence, context)
}

/// Writes one symbol, or a class of characters.
fn symbol(set: &CharSet, notation: &Notation) -> String {
    if let Some(name) = notation.name_of_set(set) {
        return name.into();
    }
    match set.only_member().and_then(char::from_u32) {
        Some(c) if is_special(c) && c.is_ascii_graphic() => format!("\\{c}"),
        // It can come to stand between blanks, where it would be taken for a mistyped union.
        Some('U') => "[U]".into(),
        Some(c) if !is_special(c) && (c.is_ascii_graphic() || c.is_alphabetic()) => c.into(),
        _ => class_of_ranges(set),
    }
}
