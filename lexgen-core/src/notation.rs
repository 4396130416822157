//! Writes sets and patterns as a person would write them, and as a spec file reads them.

use std::cmp::Reverse;

use lexgen_automata::charset::{CharSet, END_OF_INPUT, InputUnit};
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};

use crate::driver::Job;
use crate::resolve::classes;
use crate::source::printable;
use crate::syntax::{AstKind, SyntaxTree};

/// The Unicode classes that a printer knows even if the spec does not use them.
const COMMON_CLASSES: [&str; 6] =
    [r"\d", r"\s", r"\w", r"\p{L}", r"\p{XID_Start}", r"\p{XID_Continue}"];
/// Each named class is tried for each set, so a printer knows no more than this many.
const MAX_NAMED_CLASSES: usize = 32;
/// A class with no more ranges than this reads as well without its name.
const MAX_RANGES_WITHOUT_NAME: usize = 3;
/// A set with more ranges than this may be shorter as a named class minus some members.
const MAX_RANGES_WITHOUT_DIFFERENCE: usize = 8;
/// The most characters of a rule's pattern that `rule_text` keeps.
const MAX_RULE_TEXT: usize = 40;

/// The characters that need a backslash inside a class.
const SPECIAL_IN_CLASS: &str = "\\[]^-";
/// The characters that need a backslash in a pattern, outside classes.
const SPECIAL_IN_PATTERN: &str = " \"\\[](){}<>^$/.*+?|%#=:";
/// The characters that would be misread as a label on their own, and so get brackets.
const SPECIAL_AS_LABEL: &str = " #\"[\\ελ";

/// Writes sets and patterns, using the names of Unicode's classes where that is shorter.
pub struct PatternPrinter {
    unit: InputUnit,
    /// The largest class comes first.
    named_classes: Vec<NamedClass>,
}

struct NamedClass {
    /// An escape such as `\p{Greek}`.
    name: String,
    members: CharSet,
}

/// How tightly an operator binds, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Choice,
    Sequence,
    Repetition,
    Atom,
}

impl PatternPrinter {
    /// Returns a printer that knows the common Unicode classes, and those that `spec` uses.
    pub fn new(unit: InputUnit, spec: Option<&SyntaxTree>) -> PatternPrinter {
        let mut named_classes = Vec::new();
        if unit == InputUnit::Char {
            for name in class_names(spec) {
                if let Some(members) = classes::property(name)
                    && members.ranges().len() > MAX_RANGES_WITHOUT_NAME
                {
                    named_classes.push(NamedClass { name: name.into(), members });
                }
            }
        }
        named_classes.sort_by_key(|class| Reverse(class.members.len()));
        PatternPrinter { unit, named_classes }
    }

    /// Returns a short label for a set, as on an automaton's edge. It is not always valid in a spec,
    /// since a single character gets no backslash.
    pub fn set_label(&self, set: &CharSet) -> String {
        let characters = set.intersection(&self.unit.universe());
        if set.contains(END_OF_INPUT) {
            if characters.is_empty() {
                return "<<EOF>>".into();
            }
            return format!("{} <<EOF>>", self.set_label(&characters));
        }
        if let Some(member) = characters.only_member()
            && !SPECIAL_AS_LABEL.chars().any(|special| u32::from(special) == member)
        {
            return self.character(member, "");
        }
        self.class(&characters)
    }

    /// Returns a pattern's text, to stand as an operand of an operator whose precedence is `context`.
    pub fn pattern(&self, pattern: &Pattern, context: Precedence) -> String {
        use Precedence::{Atom, Choice, Repetition, Sequence};
        let (text, precedence) = match pattern.kind() {
            PatternKind::Set(set) => (self.set_as_pattern(set), Atom),
            PatternKind::Capture { name, inner } => {
                (format!("(?<{name}>{})", self.pattern(inner, Choice)), Atom)
            }
            PatternKind::Sequence(items) if items.is_empty() => ("\"\"".into(), Atom),
            PatternKind::Sequence(items) => (self.join(items, "", Sequence), Sequence),
            PatternKind::Choice(branches) => (self.join(branches, "|", Choice), Choice),
            PatternKind::Repeat { inner, min, max } => {
                (self.pattern(inner, Atom) + &repetition_operator(*min, *max), Repetition)
            }
            PatternKind::Lazy(repetition) => {
                (self.pattern(repetition, Repetition) + "?", Repetition)
            }
            PatternKind::Intersection(pair) => (self.join(pair, "{&}", Atom), Repetition),
            PatternKind::Difference(pair) => (self.join(pair, "{-}", Atom), Repetition),
            // The shortest matches are those that do not extend another match.
            PatternKind::Shortest(inner) => {
                let inner = self.pattern(inner, Choice);
                (format!("({inner}){{-}}(({inner})(?s:.)+)"), Repetition)
            }
        };
        parenthesize_if_needed(text, precedence, context)
    }

    fn join(&self, operands: &[Pattern], operator: &str, context: Precedence) -> String {
        let mut texts = Vec::new();
        for operand in operands {
            texts.push(self.pattern(operand, context));
        }
        texts.join(operator)
    }

    fn set_as_pattern(&self, set: &CharSet) -> String {
        match set.only_member() {
            Some(member) => self.character(member, SPECIAL_IN_PATTERN),
            None if *set == self.unit.universe() => "(?s:.)".into(),
            None => self.class(set),
        }
    }

    /// Returns the shortest of these for a set: its members, a negated class, or a difference.
    fn class(&self, set: &CharSet) -> String {
        let mut candidates = Vec::new();
        if !set.is_empty() {
            candidates.push(self.name_or_members(set));
        }
        let complement = self.unit.universe().difference(set);
        if !complement.is_empty() {
            candidates.push(format!("[^{}]", self.class_contents(&complement)));
        }
        if set.ranges().len() > MAX_RANGES_WITHOUT_DIFFERENCE {
            for NamedClass { name, members } in &self.named_classes {
                if members != set && set.difference(members).is_empty() {
                    let left_out = self.name_or_members(&members.difference(set));
                    candidates.push(format!("{name}{{-}}{left_out}"));
                }
            }
        }
        candidates.into_iter().min_by_key(String::len).unwrap_or_default()
    }

    fn name_or_members(&self, set: &CharSet) -> String {
        match self.named_classes.iter().find(|class| class.members == *set) {
            Some(class) => class.name.clone(),
            None => format!("[{}]", self.class_contents(set)),
        }
    }

    /// Returns what goes between the brackets of a class: named classes, and then ranges.
    fn class_contents(&self, set: &CharSet) -> String {
        let mut text = String::new();
        let mut remaining = set.clone();
        for NamedClass { name, members } in &self.named_classes {
            let without_class = remaining.difference(members);
            let saves_ranges = without_class.ranges().len() + 1 < remaining.ranges().len();
            if saves_ranges && members.difference(set).is_empty() {
                text += name;
                remaining = without_class;
            }
        }
        for &(low, high) in remaining.ranges() {
            text += &self.character(low, SPECIAL_IN_CLASS);
            if high > low + 1 {
                text.push('-');
            }
            if high > low {
                text += &self.character(high, SPECIAL_IN_CLASS);
            }
        }
        text
    }

    /// Returns one character, or an escape if it would not show. One in `special` gets a backslash.
    fn character(&self, member: u32, special: &str) -> String {
        let is_text = self.unit == InputUnit::Char;
        match char::from_u32(member) {
            Some('\n') => "\\n".into(),
            Some('\t') => "\\t".into(),
            Some('\r') => "\\r".into(),
            Some(c) if special.contains(c) => format!("\\{c}"),
            Some(c @ ' '..='~') => c.into(),
            Some(c) if is_text && c.is_alphanumeric() && c.escape_debug().len() == 1 => c.into(),
            _ if member < 0x80 || !is_text => format!("\\x{member:02x}"),
            _ => format!("\\u{{{member:X}}}"),
        }
    }
}

/// Returns the escapes of the common classes and of those that `spec` uses, in alphabetical order.
fn class_names(spec: Option<&SyntaxTree>) -> Vec<&str> {
    let mut names = COMMON_CLASSES.to_vec();
    if let Some(spec) = spec {
        for tree in spec.all_patterns() {
            tree.walk(&mut |node| {
                if let AstKind::Property { escape, .. } = &node.kind {
                    names.push(escape);
                }
            });
        }
    }
    names.sort_unstable();
    names.dedup();
    names.truncate(MAX_NAMED_CLASSES);
    names
}

/// Puts `text` in parentheses if its outermost operator binds more loosely than its `context`.
pub fn parenthesize_if_needed(text: String, precedence: Precedence, context: Precedence) -> String {
    if precedence < context { format!("({text})") } else { text }
}

/// Returns the shortest operator for a repetition, such as `*` or `{2,5}`.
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

/// Cuts `text` down to `max_characters`, of which the last is then `…`.
pub fn truncate_with_ellipsis(text: &str, max_characters: usize) -> String {
    if text.chars().nth(max_characters).is_none() {
        return text.into();
    }
    let mut kept: String = text.chars().take(max_characters - 1).collect();
    kept.push('…');
    kept
}

/// Returns a rule's pattern as it was written, cut to fit a line.
pub fn rule_text(job: &Job, rule: usize) -> String {
    let Some(source) = job.source else { return String::new() };
    let mut text = source.slice(job.grammar.rules[rule].span).to_owned();
    if !job.spec.is_spec_file() {
        text = Vec::from_iter(text.lines().map(str::trim)).join(" ");
    }
    printable(&truncate_with_ellipsis(&text, MAX_RULE_TEXT))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn printer() -> PatternPrinter {
        PatternPrinter::new(InputUnit::Char, None)
    }

    #[test]
    fn a_set_gets_its_shortest_label() {
        let all_but_newline = InputUnit::Char.universe().difference(&CharSet::single('\n'));
        assert_eq!(printer().set_label(&CharSet::single('+')), "+");
        assert_eq!(printer().set_label(&CharSet::range('a', 'z')), "[a-z]");
        assert_eq!(printer().set_label(&all_but_newline), r"[^\n]");
    }

    #[test]
    fn a_unicode_class_goes_by_its_name() {
        let digits = classes::property(r"\d").unwrap();
        assert_eq!(printer().set_label(&digits.union(&CharSet::single('_'))), r"[\d_]");
        assert_eq!(printer().set_label(&digits.difference(&CharSet::single('0'))), r"\d{-}[0]");
    }

    #[test]
    fn a_pattern_gets_only_the_parentheses_and_backslashes_that_it_needs() {
        let [a, plus] = ['a', '+'].map(|member| Pattern::from(CharSet::single(member)));
        let choice = Pattern::from(PatternKind::Choice(vec![a.clone(), plus]));
        let repeated = Pattern::from(PatternKind::Repeat { inner: choice, min: 2, max: None });
        let pattern = Pattern::sequence(vec![a, repeated]);
        assert_eq!(printer().pattern(&pattern, Precedence::Choice), r"a(a|\+){2,}");
    }

    #[test]
    fn truncation_counts_characters_and_the_ellipsis() {
        assert_eq!(truncate_with_ellipsis("äöü", 3), "äöü");
        assert_eq!(truncate_with_ellipsis("äöüß", 3), "äö…");
    }
}
