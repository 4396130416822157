//! Replaces each `(?&name)` in a regex by the subpattern that it refers to.
//!
//! As in logos, this pastes text, so the flags that are set around a reference hold inside it.
//! Outside a class, the text is a group. Inside a class, a group's own `(?u:` and `)` would become
//! members, so there the text is pasted without them, and is read as items of the class.

use std::ops::Range;

use lexgen_automata::limits::{Limit, Limits};
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::Hir;
use rustc_hash::FxHashMap;

use super::arguments::Literal;
use super::errors::new_error;
use super::regex_text::{self, Flags};
use crate::diagnostic::Diagnostic;

/// A class with no members. One stands at each end of the text that is pasted into a class, so that
/// the text cannot negate the class, or form a range or an operator with its neighbours.
const EMPTY_CLASS: &str = "[a&&b]";

/// The subpatterns that have been defined so far.
#[derive(Default)]
pub(crate) struct Subpatterns {
    /// Each name's index in `definitions`.
    indices: FxHashMap<String, usize>,
    definitions: Vec<ParsedSubpattern>,
    /// The total length of the text that has been pasted, which a limit bounds.
    pasted_bytes: usize,
}

/// A subpattern. It refers only to subpatterns that were defined before it.
pub(crate) struct ParsedSubpattern {
    /// The regex as a group, with its references replaced.
    group: String,
    /// The regex as logos pastes it: a group, in which every reference is a group too.
    logos_group: String,
    /// The regex as items of a class, with its references replaced.
    class_items: String,
    /// The regex as an end of a range, if it is one character.
    character: Option<String>,
}

/// One `(?&name)` in a regex.
struct Reference<'a> {
    name: &'a str,
    range: Range<usize>,
    position: Position,
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    OutsideClass,
    InClass,
    /// After the hyphen in `[a-(?&name)]`.
    EndOfRange,
}

impl ParsedSubpattern {
    /// Returns what stands in for a subpattern with a mistake, so that its uses add no errors.
    pub(crate) fn placeholder() -> ParsedSubpattern {
        ParsedSubpattern {
            group: "(?:x)".into(),
            logos_group: "(?:x)".into(),
            class_items: "[x]".into(),
            character: None,
        }
    }
}

impl Subpatterns {
    /// Checks the regex of a subpattern, and returns its definition and its tree.
    pub(crate) fn parse(
        &mut self,
        literal: &Literal,
    ) -> Result<(ParsedSubpattern, Hir), Diagnostic> {
        let flags = Flags::for_literal(literal);
        let regex = regex_text::as_regex(literal);
        let expanded = self.expand(&regex, flags)?;
        let unicode_flag = if flags.unicode { "u" } else { "-u" };
        let group = format!("(?{unicode_flag}:{expanded})");
        let tree = match regex_text::parse(&group, flags) {
            Ok(tree) => tree,
            Err(error_in_group) => {
                // A message should quote what the user wrote, without the group around it.
                regex_text::parse(&expanded, flags)?;
                return Err(error_in_group);
            }
        };
        let logos_group = format!("(?{unicode_flag}:{})", self.expand_as_logos(&regex));
        // Text such as `a]b` is no list of items. As a group, it gets the error that logos gives.
        let class_items = self.as_class_items(&regex, flags).unwrap_or(group.clone());
        let character = as_character(&regex);
        Ok((ParsedSubpattern { group, logos_group, class_items, character }, tree))
    }

    /// Adds a subpattern. Returns false, and changes nothing, if its name is taken.
    pub(crate) fn define(&mut self, name: String, definition: ParsedSubpattern) -> bool {
        if self.indices.contains_key(&name) {
            return false;
        }
        self.indices.insert(name, self.definitions.len());
        self.definitions.push(definition);
        true
    }

    /// Returns `regex` with all its references replaced.
    pub(crate) fn expand(&mut self, regex: &str, flags: Flags) -> Result<String, Diagnostic> {
        for reference in find_references(regex) {
            self.check_reference(reference.name)?;
        }
        Ok(self.expand_checked(regex, flags))
    }

    /// Returns `regex`, which `expand` has accepted, with a group for each reference, even in a class.
    pub(crate) fn expand_as_logos(&self, regex: &str) -> String {
        let mut expanded = String::new();
        let mut copied_up_to = 0;
        for reference in find_references(regex) {
            expanded += &regex[copied_up_to..reference.range.start];
            expanded += &self.definitions[self.indices[reference.name]].logos_group;
            copied_up_to = reference.range.end;
        }
        expanded + &regex[copied_up_to..]
    }

    /// Checks that a subpattern exists, and counts one use of it towards the limit.
    fn check_reference(&mut self, name: &str) -> Result<(), Diagnostic> {
        let Some(&index) = self.indices.get(name) else {
            let error = new_error(format!("there is no subpattern `{name}`"));
            let mut known = Vec::new();
            for known_name in self.indices.keys() {
                known.push(known_name.as_str());
            }
            return Err(error.suggest_name(
                name,
                known,
                "a subpattern can use only those before it",
            ));
        };
        self.pasted_bytes += self.definitions[index].logos_group.len();
        if let Err(exceeded) = Limits::fixed("`lexgen!`").check(Limit::SpecSize, self.pasted_bytes)
        {
            return Err(new_error(exceeded.message("written out, the enum")));
        }
        Ok(())
    }

    /// Replaces references that have been checked. A subpattern of one character can be an end of
    /// a range, as in `[(?&first)-z]`. If such a range would run backwards, its hyphen is a member.
    fn expand_checked(&self, regex: &str, flags: Flags) -> String {
        let mut references = find_references(regex);
        mark_references_in_classes(regex, &mut references);
        let with_ranges = self.paste(regex, &references, true);
        let without_ranges = self.paste(regex, &references, false);
        if with_ranges == without_ranges || regex_text::parse(&with_ranges, flags).is_ok() {
            with_ranges
        } else {
            without_ranges
        }
    }

    fn paste(&self, regex: &str, references: &[Reference], allows_ranges: bool) -> String {
        let mut expanded = String::new();
        let mut copied_up_to = 0;
        for reference in references {
            let definition = &self.definitions[self.indices[reference.name]];
            expanded += &regex[copied_up_to..reference.range.start];
            copied_up_to = reference.range.end;
            if reference.position == Position::OutsideClass {
                expanded += &definition.group;
            } else if allows_ranges && let Some(character) = &definition.character {
                expanded += character;
            } else {
                if reference.position == Position::EndOfRange
                    && let Some(hyphen) = expanded.rfind('-')
                {
                    expanded.insert(hyphen, '\\');
                }
                expanded += &definition.class_items;
            }
        }
        expanded + &regex[copied_up_to..]
    }

    /// Returns a subpattern's regex as items of a class, or `None` if a class cannot hold its text.
    fn as_class_items(&self, regex: &str, flags: Flags) -> Option<String> {
        let mut items = regex.to_owned();
        // A last hyphen would start a range, unless it is half of the operator `--`.
        if ends_with_bare_hyphen(regex) && !ends_with_bare_hyphen(&regex[..regex.len() - 1]) {
            items.insert(regex.len() - 1, '\\');
        }
        let class = self.expand_checked(&format!("[{EMPTY_CLASS}{items}{EMPTY_CLASS}]"), flags);
        match ast::parse::Parser::new().parse(&class) {
            Ok(Ast::ClassBracketed(_)) => Some(class[1..class.len() - 1].into()),
            _ => None,
        }
    }
}

fn ends_with_bare_hyphen(regex: &str) -> bool {
    let Some(before) = regex.strip_suffix('-') else { return false };
    let backslashes = before.len() - before.trim_end_matches('\\').len();
    backslashes.is_multiple_of(2)
}

/// Returns a regex that is one character in a form that has no other meaning in a class.
fn as_character(regex: &str) -> Option<String> {
    let tree = ast::parse::Parser::new().parse(regex).ok()?;
    let Ast::Literal(literal) = &tree else { return None };
    if literal.kind == ast::LiteralKind::Verbatim {
        Some(regex_syntax::escape(regex))
    } else {
        Some(regex.into())
    }
}

/// Finds the references by their text, as logos does: the `regex` crate has no syntax for them.
fn find_references(regex: &str) -> Vec<Reference<'_>> {
    const OPENER: &str = "(?&";
    let mut references = Vec::new();
    for (start, _) in regex.match_indices(OPENER) {
        let rest = &regex[start + OPENER.len()..];
        let after_name = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let name = &rest[..rest.len() - after_name.len()];
        if !name.is_empty() && after_name.starts_with(')') {
            let range = start..start + OPENER.len() + name.len() + 1;
            references.push(Reference { name, range, position: Position::OutsideClass });
        }
    }
    references
}

/// Replaces each reference by ordinary characters, so that the regex parses and all offsets stay.
/// The first is the highest character and the last the lowest, so a range on either side is valid.
fn with_references_masked(regex: &str, references: &[Reference]) -> String {
    let mut masked = String::new();
    for reference in references {
        masked += &regex[masked.len()..reference.range.start];
        masked.push(char::MAX);
        while masked.len() < reference.range.end {
            masked.push('\0');
        }
    }
    masked += &regex[masked.len()..];
    masked
}

/// Sets the position of each reference that is in a class. It takes a parser to tell, since a
/// bracket can be escaped, a member of a class, or in a comment.
fn mark_references_in_classes(regex: &str, references: &mut [Reference]) {
    if references.is_empty() {
        return;
    }
    // A syntax error is reported when the expanded regex is parsed.
    let masked = with_references_masked(regex, references);
    if let Ok(tree) = ast::parse::Parser::new().parse(&masked) {
        mark_in_regex(&tree, references);
    }
}

fn mark_in_regex(tree: &Ast, references: &mut [Reference]) {
    let children = match tree {
        Ast::ClassBracketed(class) => return mark_in_class(&class.kind, references),
        Ast::Repetition(repetition) => std::slice::from_ref(&*repetition.ast),
        Ast::Group(group) => std::slice::from_ref(&*group.ast),
        Ast::Alternation(choice) => &choice.asts[..],
        Ast::Concat(sequence) => &sequence.asts[..],
        _ => return,
    };
    for child in children {
        mark_in_regex(child, references);
    }
}

fn mark_in_class(class: &ClassSet, references: &mut [Reference]) {
    match class {
        ClassSet::Item(item) => mark_in_class_item(item, references),
        ClassSet::BinaryOp(operation) => {
            mark_in_class(&operation.lhs, references);
            mark_in_class(&operation.rhs, references);
        }
    }
}

fn mark_in_class_item(item: &ClassSetItem, references: &mut [Reference]) {
    let (literal, position) = match item {
        ClassSetItem::Literal(literal) => (literal, Position::InClass),
        ClassSetItem::Range(range) => (&range.end, Position::EndOfRange),
        ClassSetItem::Bracketed(class) => return mark_in_class(&class.kind, references),
        ClassSetItem::Union(union) => {
            for inner in &union.items {
                mark_in_class_item(inner, references);
            }
            return;
        }
        _ => return,
    };
    let offset = literal.span.start.offset;
    if let Ok(index) = references.binary_search_by_key(&offset, |reference| reference.range.start) {
        references[index].position = position;
    }
}

#[cfg(test)]
mod tests {
    use proc_macro2::Span;

    use super::*;

    /// Expands `regex` where `x` is defined as `subpattern`. An error is returned as its message.
    fn expand(subpattern: &str, regex: &str) -> String {
        let literal = Literal { bytes: subpattern.into(), is_text: true, span: Span::call_site() };
        let mut subpatterns = Subpatterns::default();
        let (definition, _) = subpatterns.parse(&literal).unwrap();
        subpatterns.define("x".into(), definition);
        subpatterns
            .expand(regex, Flags::for_literal(&literal))
            .unwrap_or_else(|error| error.message)
    }

    #[test]
    fn outside_a_class_a_subpattern_is_a_group() {
        assert_eq!(expand("a+", r"\[(?&x)\]"), r"\[(?u:a+)\]");
        assert_eq!(expand("a+", "[][:alpha:]](?&x)"), "[][:alpha:]](?u:a+)");
        assert_eq!(expand("a+", "(?x)# [\n(?&x)"), "(?x)# [\n(?u:a+)");
    }

    /// Returns the printable ASCII characters in `class`, where `x` is defined as `subpattern`.
    fn members(subpattern: &str, class: &str) -> String {
        let flags = Flags { unicode: true, ignore_case: false };
        let mut members = String::new();
        let expanded = expand(subpattern, class);
        for character in ' '..='~' {
            let alone = format!(r"[\x{:x}]", u32::from(character));
            let common = regex_text::parse(&format!("[{expanded}&&{alone}]"), flags).unwrap();
            if common != Hir::fail() {
                members.push(character);
            }
        }
        members
    }

    #[test]
    fn inside_a_class_the_text_is_read_as_items() {
        assert_eq!(members(r"\s;", "[(?&x)]"), " ;");
        assert_eq!(members(".,;:!?", "[(?&x)]"), "!,.:;?");
        assert_eq!(members("!#%&*+", "[(?&x)]"), "!#%&*+");
        assert_eq!(members("=|&", "[(?&x)]"), "&=|");
        assert_eq!(members("[0-3]+", "[(?&x)_]"), "+0123_");
        assert_eq!(members("a-d--b", "[(?&x)c]"), "ad");
    }

    #[test]
    fn the_ends_of_the_text_do_not_join_their_neighbours() {
        assert_eq!(members("^a", "[(?&x)]"), "^a");
        assert_eq!(members("ab-", "[(?&x)z]"), "-abz");
        assert_eq!(members(r"a\-", "[(?&x)z]"), "-az");
        assert_eq!(members("-z", "[a(?&x)]"), "-az");
        assert_eq!(members("a&", "[(?&x)&b]"), "&ab");
        assert_eq!(members("ab", "[(?&x)-z]"), "-abz");
        assert_eq!(members("[01]", "[+-(?&x)]"), "+-01");
    }

    #[test]
    fn a_single_character_can_be_an_end_of_a_range() {
        assert_eq!(members("c", "[a-(?&x)]"), "abc");
        assert_eq!(members("c", "[(?&x)-e]"), "cde");
        assert_eq!(members("c", "[(?&x)-_]"), "-_c");
    }

    #[test]
    fn text_that_would_close_the_class_stays_a_group() {
        assert_eq!(expand("a]b", "[(?&x)]"), "[(?u:a]b)]");
    }
}
