//! Parses and checks the literal of each definition, and gives it the priority that logos would.

use lexgen_automata::charset::InputUnit;
use regex_syntax::hir::{Dot, Hir, HirKind};

use super::arguments::Literal;
use super::errors::{Errors, located, new_error};
use super::item::{Definition, TokenEnum};
use super::patterns;
use super::regex_text::{self, Flags};
use super::subpatterns::{self, Subpatterns};
use crate::diagnostic::Diagnostic;

/// What each character that a match is sure to have adds to its priority.
const PRIORITY_PER_CHARACTER: usize = 2;

/// The classes that logos refuses to repeat without `allow_greedy`.
const WILDCARDS: [Dot; 6] = [
    Dot::AnyChar,
    Dot::AnyCharExceptLF,
    Dot::AnyCharExceptCRLF,
    Dot::AnyByte,
    Dot::AnyByteExceptLF,
    Dot::AnyByteExceptCRLF,
];

/// The parsed pattern of a definition.
pub(crate) struct Regex {
    pub(crate) tree: Hir,
    /// Of two equally long matches, the one with the higher priority wins.
    pub(crate) priority: usize,
}

/// Returns a regex for each of the enum's definitions, unless it adds to `errors`.
pub(crate) fn parse_all(item: &TokenEnum, errors: &mut Errors) -> Vec<Regex> {
    let mut subpatterns = define_subpatterns(item, errors);
    let mut regexes = Vec::new();
    for definition in &item.definitions {
        match parse_definition(definition, &mut subpatterns, item.unit()) {
            Ok(regex) => regexes.push(regex),
            Err(error) => errors.add(located(definition.arguments.literal.span, error)),
        }
    }
    regexes
}

fn define_subpatterns(item: &TokenEnum, errors: &mut Errors) -> Subpatterns {
    let mut subpatterns = Subpatterns::default();
    for subpattern in &item.options.subpatterns {
        let (name, literal) = (&subpattern.name, &subpattern.literal);
        let (definition, error) = match parse_subpattern(literal, &mut subpatterns, item.unit()) {
            Ok(definition) => (definition, None),
            Err(error) => (subpatterns::ParsedSubpattern::placeholder(), Some(error)),
        };
        if !subpatterns.define(name.to_string(), definition) {
            let error = new_error(format!("the subpattern `{name}` is defined twice"));
            errors.add(located(name.span(), error));
        } else if let Some(error) = error {
            errors.add(located(literal.span, error));
        }
    }
    subpatterns
}

fn parse_subpattern(
    literal: &Literal,
    subpatterns: &mut Subpatterns,
    unit: InputUnit,
) -> Result<subpatterns::ParsedSubpattern, Diagnostic> {
    let (definition, tree) = subpatterns.parse(literal)?;
    check_encoding(&tree, unit)?;
    Ok(definition)
}

fn parse_definition(
    definition: &Definition,
    subpatterns: &mut Subpatterns,
    unit: InputUnit,
) -> Result<Regex, Diagnostic> {
    let arguments = &definition.arguments;
    let literal = &arguments.literal;
    let flags = Flags { unicode: literal.is_text, ignore_case: arguments.ignores_case };
    let text = if definition.is_regex {
        subpatterns.expand(&regex_text::as_regex(literal), flags)?
    } else {
        regex_text::escaped(literal)
    };
    let tree = regex_text::parse(&text, flags)?;

    check_encoding(&tree, unit)?;
    if tree.properties().minimum_len() == Some(0) {
        let error = new_error("this pattern matches the empty string").example("");
        return Err(error.help("a token takes some input: `+` in place of `*` may be enough"));
    }
    if tree.properties().look_set().contains_word_unicode() {
        let error = new_error("a lexer has no word boundaries for all of Unicode");
        return Err(error.help(r"`(?-u:\b)` is the boundary of an ASCII word"));
    }
    if arguments.allows_greedy != Some(true) && has_greedy_wildcard(&tree) {
        // To logos, `[^(?&newline)]` is no wildcard, since it also lacks the characters of a group.
        let logos_text = subpatterns.expand_as_logos(&regex_text::as_regex(literal));
        let logos_accepts =
            regex_text::parse(&logos_text, flags).is_ok_and(|tree| !has_greedy_wildcard(&tree));
        if !logos_accepts {
            return Err(greedy_wildcard_error(&tree, unit));
        }
    }

    let priority = match arguments.priority {
        Some(chosen) => chosen,
        None if definition.is_regex => default_priority(&tree),
        None => PRIORITY_PER_CHARACTER * literal.bytes.len(),
    };
    Ok(Regex { tree, priority })
}

/// Fails if the source is a `str`, and a match could end inside a character.
fn check_encoding(tree: &Hir, unit: InputUnit) -> Result<(), Diagnostic> {
    if unit == InputUnit::Byte || tree.properties().is_utf8() {
        return Ok(());
    }
    let mut error =
        new_error("this pattern can match bytes that are not UTF-8, but the source is a `str`")
            .help("`#[logos(utf8 = false)]` makes the source a `[u8]`");
    error.example = patterns::example_not_utf8(tree);
    Err(error)
}

/// Returns the priority of a regex, which grows with the length of its shortest match.
fn default_priority(tree: &Hir) -> usize {
    match tree.kind() {
        HirKind::Literal(literal) => match str::from_utf8(&literal.0) {
            Ok(text) => PRIORITY_PER_CHARACTER * text.chars().count(),
            Err(_) => PRIORITY_PER_CHARACTER * literal.0.len(),
        },
        HirKind::Class(_) => PRIORITY_PER_CHARACTER,
        HirKind::Repetition(repetition) => {
            default_priority(&repetition.sub).saturating_mul(repetition.min as usize)
        }
        HirKind::Alternation(branches) => {
            let mut lowest = usize::MAX;
            for branch in branches {
                lowest = lowest.min(default_priority(branch));
            }
            lowest
        }
        other => {
            let mut sum = 0_usize;
            for part in other.subs() {
                sum = sum.saturating_add(default_priority(part));
            }
            sum
        }
    }
}

/// Whether a regex has `.*` or `.+`. Like logos, this does not look inside other repetitions.
fn has_greedy_wildcard(tree: &Hir) -> bool {
    let HirKind::Repetition(repetition) = tree.kind() else {
        return tree.kind().subs().iter().any(has_greedy_wildcard);
    };
    if !repetition.greedy || repetition.max.is_some() {
        return false;
    }
    WILDCARDS.iter().any(|&wildcard| *repetition.sub == Hir::dot(wildcard))
}

fn greedy_wildcard_error(tree: &Hir, unit: InputUnit) -> Diagnostic {
    let error = new_error("this pattern repeats a wildcard, which reads on for as long as it can")
        .help("keep what should end the token out of what repeats, as in `[^\"]*`")
        .help("if it is meant to read on, add `allow_greedy = true`");
    match patterns::example_of_merged_matches(tree, unit) {
        Some(example) => {
            error.label("the longest match wins, so the example is one token").example(example)
        }
        None => error,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tree(regex: &str) -> Hir {
        regex_syntax::parse(regex).unwrap()
    }

    #[test]
    fn the_priority_counts_the_characters_of_the_shortest_match() {
        assert_eq!(default_priority(&tree("[a-z]+")), 2);
        assert_eq!(default_priority(&tree("éé[0-9]*")), 4);
        assert_eq!(default_priority(&tree("(abc|de){3}")), 12);
    }

    #[test]
    fn a_wildcard_is_greedy_if_nothing_bounds_it() {
        assert!(has_greedy_wildcard(&tree("//.*")));
        assert!(has_greedy_wildcard(&tree("#[^\n]+")));
        assert!(!has_greedy_wildcard(&tree("<.*?>")));
        assert!(!has_greedy_wildcard(&tree(".{1,9}")));
    }
}
