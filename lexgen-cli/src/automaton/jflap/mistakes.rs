//! Warnings about what a JFLAP file says, but its author is unlikely to have meant.

use lexgen_core::internal::Diagnostic;

use super::document::{Document, Field, Production};
use super::read::symbols_read;
use crate::automaton::lines::MAX_ERRORS;
use crate::automaton::notation::means_nothing;

pub fn likely_mistakes(document: &Document) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    match document {
        Document::Finite(diagram) => {
            for transition in &diagram.transitions {
                let is_range = symbols_read(&transition.read.text).iter().any(|set| set.len() > 1);
                if !is_range {
                    warnings.extend(mistake_in_read(&transition.read));
                }
            }
        }
        Document::Pushdown(diagram) => {
            for transition in &diagram.transitions {
                warnings.extend(mistake_in_read(&transition.read));
                warnings.extend(
                    [&transition.pop, &transition.push].into_iter().filter_map(mistake_in_stack),
                );
            }
        }
        Document::Grammar(productions) => {
            warnings.extend(
                productions
                    .iter()
                    .filter_map(|production| mistake_in_right(&production.right, productions)),
            );
        }
    }
    warnings.truncate(MAX_ERRORS);
    warnings
}

/// Finds a typed `λ`, and blanks between or after symbols.
fn mistake_in_any(field: &Field) -> Option<Diagnostic> {
    let text = &field.text;
    if means_nothing(text) {
        Some(taken_literally(field, text, "for the empty word, leave the field empty"))
    } else if text.contains(' ') && text != " " {
        Some(taken_literally(field, " ", "write the symbols with no spaces"))
    } else {
        None
    }
}

/// Also finds `a,b` for two transitions, and `0-9` for a range.
fn mistake_in_read(field: &Field) -> Option<Diagnostic> {
    for sign in [',', '-'] {
        if field.text.trim_matches(sign).contains(sign) {
            return Some(taken_literally(
                field,
                &sign.to_string(),
                "make a transition for each symbol",
            ));
        }
    }
    mistake_in_any(field)
}

/// Also finds `Z0`, which is the bottom of the stack in many books.
fn mistake_in_stack(field: &Field) -> Option<Diagnostic> {
    if field.text.ends_with("Z0") {
        let warning = Diagnostic::warning(field.span, "`Z0` is two symbols here");
        return Some(warning.help("the stack starts with `Z` alone"));
    }
    mistake_in_any(field)
}

/// Also finds `aS|b` for two productions, and a nonterminal that has none.
fn mistake_in_right(field: &Field, productions: &[Production]) -> Option<Diagnostic> {
    if field.text.trim_matches('|').contains('|') {
        return Some(taken_literally(field, "|", "make a production for each alternative"));
    }
    let is_defined = |letter: char| productions.iter().any(|production| production.left == letter);
    if let Some(letter) =
        ('A'..='Z').find(|&letter| field.text.contains(letter) && !is_defined(letter))
    {
        let message = format!("`{letter}` has no production, so this one derives no word");
        return Some(Diagnostic::warning(field.span, message));
    }
    mistake_in_any(field)
}

fn taken_literally(field: &Field, sign: &str, help: &str) -> Diagnostic {
    Diagnostic::warning(field.span, format!("JFLAP and lexgen take this `{sign}` for a symbol"))
        .help(help)
}
