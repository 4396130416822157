//! Sets and patterns, written as a person would write them and as a spec reads them.

use lexgen_automata::charset::{CharSet, END_OF_INPUT, InputUnit};
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};

use crate::driver::Job;
use crate::resolve::classes;
use crate::source::printable;
use crate::syntax::{AstKind, SyntaxTree};

pub struct PatternPrinter {
    unit: InputUnit,
    /// Classes that have a name, the largest first.
    named: Vec<(String, CharSet)>,
}

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Choice,
    Sequence,
    Repetition,
    Atom,
}

impl PatternPrinter {
    /// It knows the common Unicode classes, and those that `spec` names.
    pub fn new(unit: InputUnit, spec: Option<&SyntaxTree>) -> PatternPrinter {
        let mut names: Vec<&str> =
            vec![r"\d", r"\s", r"\w", r"\p{L}", r"\p{XID_Start}", r"\p{XID_Continue}"];
        for tree in spec.into_iter().flat_map(SyntaxTree::all_patterns) {
            tree.walk(&mut |node| {
                if let AstKind::Property { escape, .. } = &node.kind {
                    names.push(escape);
                }
            });
        }
        names.sort_unstable();
        names.dedup();
        let usable = names.into_iter().filter(|_| unit == InputUnit::Char).take(32);
        let mut named: Vec<_> =
            usable.filter_map(|name| Some((name.to_owned(), classes::property(name)?))).collect();
        named.retain(|(_, set)| set.ranges().len() > 3);
        named.sort_by_key(|(_, set)| std::cmp::Reverse(set.len()));
        PatternPrinter { unit, named }
    }

    /// One character, with a backslash if it is among `special`.
    fn character(&self, member: u32, special: &str) -> String {
        match char::from_u32(member) {
            Some('\n') => "\\n".into(),
            Some('\t') => "\\t".into(),
            Some('\r') => "\\r".into(),
            Some(c) if special.contains(c) => format!("\\{c}"),
            Some(c @ ' '..='~') => c.into(),
            Some(c)
                if self.unit == InputUnit::Char
                    && c.is_alphanumeric()
                    && c.escape_debug().len() == 1 =>
            {
                c.into()
            }
            _ if member < 0x80 || self.unit == InputUnit::Byte => format!("\\x{member:02x}"),
            _ => format!("\\u{{{member:X}}}"),
        }
    }

    /// What goes between the brackets of a class.
    fn items(&self, set: &CharSet) -> String {
        let (mut text, mut left) = (String::new(), set.clone());
        for (name, class) in &self.named {
            let rest = left.difference(class);
            if rest.ranges().len() + 1 < left.ranges().len() && class.difference(set).is_empty() {
                (text, left) = (text + name, rest);
            }
        }
        for &(low, high) in left.ranges() {
            let [first, last] = [low, high].map(|member| self.character(member, "\\[]^-"));
            text += &match high - low {
                0 => first,
                1 => first + &last,
                _ => format!("{first}-{last}"),
            };
        }
        text
    }

    /// The shortest way found to write a set. A single character is written bare, and not escaped.
    pub fn set_label(&self, set: &CharSet) -> String {
        let characters = set.intersection(&self.unit.universe());
        match characters.only_member() {
            _ if characters.is_empty() && set.contains(END_OF_INPUT) => "<<EOF>>".into(),
            _ if set.contains(END_OF_INPUT) => format!("{} <<EOF>>", self.set_label(&characters)),
            Some(member) if !" #\"[\\ελ".chars().any(|c| u32::from(c) == member) => {
                self.character(member, "")
            }
            _ => self.class(&characters),
        }
    }

    fn class(&self, set: &CharSet) -> String {
        let others = self.unit.universe().difference(set);
        let bracketed = |set: &CharSet| {
            let named = self.named.iter().find(|(_, class)| class == set);
            named.map_or_else(|| format!("[{}]", self.items(set)), |(name, _)| name.clone())
        };
        let mut ways = Vec::from_iter((!set.is_empty()).then(|| bracketed(set)));
        ways.extend((!others.is_empty()).then(|| format!("[^{}]", self.items(&others))));
        if set.ranges().len() > 8 {
            let around = self
                .named
                .iter()
                .filter(|(_, class)| class != set && set.difference(class).is_empty());
            ways.extend(
                around.map(|(name, class)| {
                    format!("{name}{{-}}{}", bracketed(&class.difference(set)))
                }),
            );
        }
        ways.into_iter().min_by_key(String::len).unwrap_or_default()
    }

    pub fn pattern(&self, pattern: &Pattern, within: Precedence) -> String {
        let all = |items: &[Pattern], within| {
            items.iter().map(|item| self.pattern(item, within)).collect::<Vec<_>>()
        };
        let (text, binding) = match pattern.kind() {
            PatternKind::Capture { name, inner } => (
                format!("(?<{name}>{})", self.pattern(inner, Precedence::Choice)),
                Precedence::Atom,
            ),
            PatternKind::Set(set) => match set.only_member() {
                Some(member) => {
                    (self.character(member, " \"\\[](){}<>^$/.*+?|%#=:"), Precedence::Atom)
                }
                None if *set == self.unit.universe() => ("(?s:.)".into(), Precedence::Atom),
                None => (self.class(set), Precedence::Atom),
            },
            PatternKind::Sequence(items) if items.is_empty() => ("\"\"".into(), Precedence::Atom),
            PatternKind::Sequence(items) => {
                (all(items, Precedence::Sequence).concat(), Precedence::Sequence)
            }
            PatternKind::Choice(items) => {
                (all(items, Precedence::Choice).join("|"), Precedence::Choice)
            }
            PatternKind::Repeat { inner, min, max } => (
                self.pattern(inner, Precedence::Atom) + &repetition_operator(*min, *max),
                Precedence::Repetition,
            ),
            PatternKind::Intersection(pair) => {
                (all(pair, Precedence::Atom).join("{&}"), Precedence::Repetition)
            }
            PatternKind::Difference(pair) => {
                (all(pair, Precedence::Atom).join("{-}"), Precedence::Repetition)
            }
            PatternKind::Shortest(inner) => {
                let inner = self.pattern(inner, Precedence::Choice);
                (format!("({inner}){{-}}(({inner})(?s:.)+)"), Precedence::Repetition)
            }
        };
        parenthesize_if_needed(text, binding, within)
    }
}

pub fn parenthesize_if_needed(text: String, binding: Precedence, within: Precedence) -> String {
    if binding < within { format!("({text})") } else { text }
}

/// The operator for a repetition.
pub fn repetition_operator(min: usize, max: Option<usize>) -> String {
    match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

pub fn truncate_with_ellipsis(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some(_) => text.chars().take(most - 1).chain(['…']).collect(),
        None => text.into(),
    }
}

/// A rule's pattern as it was written, cut to fit a line.
pub fn rule_text(job: &Job, rule: usize) -> String {
    let text = job.source.map_or("", |source| source.slice(job.grammar.rules[rule].span));
    printable(&truncate_with_ellipsis(text, 40))
}
