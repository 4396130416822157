//! Replaces each `(?&name)` in a regex by the subpattern that it refers to.
//!
//! As in logos, this pastes text, so the flags that are set around a reference hold inside it.
//! Outside a class, the text is a group. Inside a class, a group's own `(?u:` and `)` would become
//! members, so there the text is a list of the subpattern's members.

use std::ops::Range;

use lexgen_automata::limits::{Limit, Limits};
use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::{Class, Hir, HirKind};
use rustc_hash::FxHashMap;

use super::arguments::Literal;
use super::errors::new_error;
use super::regex_text::{self, Flags};
use crate::diagnostic::Diagnostic;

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
#[derive(Clone)]
pub(crate) struct ParsedSubpattern {
    /// The regex as it was written.
    regex: String,
    /// The regex as a group, with its references replaced.
    group: String,
    flags: Flags,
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
        let flags = Flags { unicode: true, ignore_case: false };
        ParsedSubpattern { regex: "x".into(), group: "(?:x)".into(), flags }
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
        match regex_text::parse(&group, flags) {
            Ok(tree) => Ok((ParsedSubpattern { regex, group, flags }, tree)),
            Err(error_in_group) => {
                // A message should quote what the user wrote, without the group around it.
                regex_text::parse(&expanded, flags)?;
                Err(error_in_group)
            }
        }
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
        let mut references = find_references(regex);
        mark_references_in_classes(regex, &mut references);
        let mut expanded = String::new();
        let mut copied_up_to = 0;
        for reference in &references {
            let definition = self.look_up(reference.name)?;
            expanded += &regex[copied_up_to..reference.range.start];
            copied_up_to = reference.range.end;
            if reference.position == Position::OutsideClass {
                expanded += &definition.group;
                continue;
            }
            let Some(members) = self.class_item(&definition, reference.position, flags)? else {
                let harmless = self.expand_if_groups_add_nothing(regex, &references, flags)?;
                return harmless.ok_or(not_allowed_in_class(reference));
            };
            expanded += &members;
        }
        Ok(expanded + &regex[copied_up_to..])
    }

    /// Returns a subpattern that is about to be pasted, and counts it towards the limit.
    fn look_up(&mut self, name: &str) -> Result<ParsedSubpattern, Diagnostic> {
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
        let definition = &self.definitions[index];
        self.pasted_bytes += definition.group.len();
        if let Err(exceeded) = Limits::fixed().check(Limit::SpecSize, self.pasted_bytes) {
            return Err(new_error(exceeded.message("written out, the enum")));
        }
        Ok(definition.clone())
    }

    /// Returns a subpattern as one item of a class, in a regex that has `flags`.
    /// Returns `None` if the subpattern is no set of characters.
    fn class_item(
        &mut self,
        definition: &ParsedSubpattern,
        position: Position,
        flags: Flags,
    ) -> Result<Option<String>, Diagnostic> {
        let tree = regex_text::parse(&definition.group, definition.flags)?;
        // A single character gets no brackets, so that it can be either end of a range.
        if let HirKind::Literal(_) = tree.kind()
            && let Some(character) = members_as_ranges(&tree, flags)
        {
            return Ok(Some(character));
        }
        if position == Position::EndOfRange {
            return Ok(None);
        }
        // Pasted into a `str`'s regex, a byte string's `\w` would come to mean all of Unicode's.
        let keeps_meaning = definition.flags.unicode || !flags.unicode;
        if let Some(list) = self.members_as_written(&definition.regex, flags)? {
            let class = format!("[{list}]");
            if let Ok(class_tree) = regex_text::parse(&class, definition.flags) {
                if keeps_meaning {
                    return Ok(Some(class));
                }
                return Ok(bracketed(members_as_ranges(&class_tree, flags)));
            }
        }
        Ok(bracketed(members_as_ranges(&tree, flags)))
    }

    /// Reads a regex that only lists characters and classes, such as `a-z_` or `\s;`, as the
    /// contents of a class. Returns `None` if it has a repetition, a choice or a group.
    fn members_as_written(
        &mut self,
        regex: &str,
        flags: Flags,
    ) -> Result<Option<String>, Diagnostic> {
        let masked = with_references_masked(regex, &find_references(regex));
        let Ok(tree) = ast::parse::Parser::new().parse(&masked) else { return Ok(None) };
        let items = match &tree {
            Ast::Concat(sequence) => &sequence.asts[..],
            // On its own, a dot is the class of all characters.
            Ast::Dot(_) => return Ok(None),
            single => std::slice::from_ref(single),
        };
        let mut list = String::from("[");
        for item in items {
            let range = item.span().start.offset..item.span().end.offset;
            match item {
                Ast::Literal(literal) if literal.c == ']' => list += r"\]",
                Ast::Assertion(assertion) if assertion.kind == ast::AssertionKind::StartLine => {
                    list += r"\^";
                }
                // Any other assertion than `$` fails when the class is parsed.
                Ast::Assertion(_)
                | Ast::Literal(_)
                | Ast::Dot(_)
                | Ast::ClassPerl(_)
                | Ast::ClassUnicode(_)
                | Ast::ClassBracketed(_) => list += &regex[range],
                _ => return Ok(None),
            }
        }
        let class = self.expand(&(list + "]"), flags)?;
        Ok(Some(class[1..class.len() - 1].into()))
    }

    /// Pastes every subpattern as a group, as logos does, if that gives the same classes as the
    /// bare text does. That is so where a class has `(`, `?`, `u`, `:` and `)` anyway.
    fn expand_if_groups_add_nothing(
        &mut self,
        regex: &str,
        references: &[Reference],
        flags: Flags,
    ) -> Result<Option<String>, Diagnostic> {
        let mut with_groups = String::new();
        let mut with_bare_text = String::new();
        let mut copied_up_to = 0;
        for reference in references {
            let definition = self.look_up(reference.name)?;
            let before = &regex[copied_up_to..reference.range.start];
            copied_up_to = reference.range.end;
            with_groups += before;
            with_groups += &definition.group;
            with_bare_text += before;
            if reference.position == Position::OutsideClass {
                with_bare_text += &definition.group;
            } else {
                with_bare_text += &self.expand(&definition.regex, flags)?;
            }
        }
        with_groups += &regex[copied_up_to..];
        with_bare_text += &regex[copied_up_to..];
        match (regex_text::parse(&with_groups, flags), regex_text::parse(&with_bare_text, flags)) {
            (Ok(one), Ok(other)) if one == other => Ok(Some(with_groups)),
            _ => Ok(None),
        }
    }
}

fn not_allowed_in_class(reference: &Reference) -> Diagnostic {
    let name = reference.name;
    if reference.position == Position::EndOfRange {
        return new_error(format!("the subpattern `{name}` cannot end a range inside a class"))
            .label("it is not a single character")
            .help(r"to match a hyphen, write `\-`");
    }
    new_error(format!("the subpattern `{name}` cannot stand inside a class"))
        .label("it is not a set of characters")
        .help(format!("move it out, as in `([..]|(?&{name}))`, or define it as a class: `[..]`"))
}

fn bracketed(members: Option<String>) -> Option<String> {
    Some(format!("[{}]", members?))
}

/// Lists the members of a regex whose every match is one character, such as `a|[0-9]`, for a class
/// in a regex that has `flags`. Returns `None` for any other regex.
fn members_as_ranges(tree: &Hir, flags: Flags) -> Option<String> {
    let character = |member: char| format!(r"\x{{{:x}}}", u32::from(member));
    // In a Unicode class, the escape for a byte that is not ASCII would stand for a character.
    let byte = |member: u8| {
        if flags.unicode && !member.is_ascii() {
            None
        } else {
            Some(regex_text::byte_escape(member))
        }
    };
    let mut list = String::new();
    match tree.kind() {
        HirKind::Literal(literal) => {
            if let [only] = literal.0[..] {
                return byte(only);
            }
            let only: char = str::from_utf8(&literal.0).ok()?.parse().ok()?;
            list = character(only);
        }
        HirKind::Class(Class::Unicode(class)) => {
            for range in class.ranges() {
                list += &format!("{}-{}", character(range.start()), character(range.end()));
            }
        }
        HirKind::Class(Class::Bytes(class)) => {
            for range in class.ranges() {
                list += &format!("{}-{}", byte(range.start())?, byte(range.end())?);
            }
        }
        HirKind::Alternation(_) | HirKind::Capture(_) => {
            for branch in tree.kind().subs() {
                list += &members_as_ranges(branch, flags)?;
            }
        }
        _ => return None,
    }
    if list.is_empty() { None } else { Some(list) }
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

    #[test]
    fn inside_a_class_a_subpattern_is_its_members() {
        assert_eq!(expand(r"\s;", "[^(?&x)]"), r"[^[\s;]]");
        assert_eq!(expand("^a-z]$", "[(?&x)-_]"), r"[[\^a-z\]$]-_]");
        assert_eq!(expand("a|[0-9]", "[(?&x)]"), r"[[\x61\x{30}-\x{39}]]");
    }

    #[test]
    fn only_a_single_character_can_end_a_range() {
        assert_eq!(expand("z", "[a-(?&x)]"), r"[a-\x7a]");
        let message = "the subpattern `x` cannot end a range inside a class";
        assert_eq!(expand("[0-9]", "[+-(?&x)]"), message);
    }

    #[test]
    fn what_is_no_set_of_characters_is_refused_in_a_class() {
        for subpattern in ["[a-z]+", "if|else", "a?", r"a\b", "(ab)"] {
            let message = "the subpattern `x` cannot stand inside a class";
            assert_eq!(expand(subpattern, "[(?&x)]"), message, "{subpattern}");
        }
    }

    #[test]
    fn a_group_that_adds_no_members_is_left_as_logos_writes_it() {
        assert_eq!(expand("!*+", "[a-z():?(?&x)]"), "[a-z():?(?u:!*+)]");
    }
}
