//! A pattern with no names or flags left in it.

use std::sync::Arc;

use crate::charset::{CharSet, InputUnit};
use crate::interner::Interner;

/// [`Pattern::as_set`] gives up on a larger choice. A choice can be shared many times over, so its
/// expansion can be huge.
const MAX_SIZE_OF_SET_CHOICE: usize = 2000;

/// A regular expression. Its nodes are shared wherever a definition is used, so a pattern is small
/// however large its expansion is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern(Arc<Node>);

/// A node of a pattern, with the facts that would otherwise take a walk over its whole expansion.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Node {
    size: usize,
    depth: usize,
    matches_empty: bool,
    has_lazy: bool,
    can_end_with_lazy: bool,
    captures: Vec<Capture>,
    kind: PatternKind,
}

/// A named part of a pattern, whose text an action can use.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Capture {
    pub name: String,
    /// Whether the capture takes part in every match.
    pub is_always_set: bool,
}

/// The operator at the root of a pattern, with its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PatternKind {
    /// One character, or one byte, from the set.
    Set(CharSet),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    /// From `min` to `max` matches of `inner`. A `max` of `None` means no bound.
    Repeat {
        inner: Pattern,
        min: usize,
        max: Option<usize>,
    },
    /// A repetition that stops as soon as what follows it has matched. The module `lazy` says more.
    Lazy(Pattern),
    Intersection([Pattern; 2]),
    /// The matches of the first pattern that are not matches of the second.
    Difference([Pattern; 2]),
    /// The matches that have no shorter match as a prefix.
    Shortest(Pattern),
    /// The matches of `inner`, under a name.
    Capture {
        name: String,
        inner: Pattern,
    },
}

impl PatternKind {
    pub fn children(&self) -> &[Pattern] {
        match self {
            PatternKind::Set(_) => &[],
            PatternKind::Sequence(items) | PatternKind::Choice(items) => items,
            PatternKind::Intersection(pair) | PatternKind::Difference(pair) => pair,
            PatternKind::Repeat { inner, .. }
            | PatternKind::Lazy(inner)
            | PatternKind::Shortest(inner)
            | PatternKind::Capture { inner, .. } => std::slice::from_ref(inner),
        }
    }

    /// Returns the children with whose match one of this node can end.
    pub(super) fn last_children(&self) -> &[Pattern] {
        let PatternKind::Sequence(items) = self else { return self.children() };
        let last_needed = items.iter().rposition(|item| !item.matches_empty());
        &items[last_needed.unwrap_or(0)..]
    }

    fn matches_empty(&self) -> bool {
        match self {
            PatternKind::Set(_) => false,
            PatternKind::Repeat { min: 0, .. } => true,
            PatternKind::Choice(branches) => branches.iter().any(Pattern::matches_empty),
            PatternKind::Difference([kept, removed]) => {
                kept.matches_empty() && !removed.matches_empty()
            }
            _ => self.children().iter().all(Pattern::matches_empty),
        }
    }

    fn can_end_with_lazy(&self) -> bool {
        match self {
            PatternKind::Lazy(_) => true,
            _ => self.has_lazy() && self.last_children().iter().any(Pattern::can_end_with_lazy),
        }
    }

    fn has_lazy(&self) -> bool {
        match self {
            PatternKind::Lazy(_) => true,
            PatternKind::Intersection(_)
            | PatternKind::Difference(_)
            | PatternKind::Shortest(_) => false,
            _ => self.children().iter().any(Pattern::has_lazy),
        }
    }

    fn captures(&self) -> Vec<Capture> {
        match self {
            PatternKind::Choice(branches) => {
                captures_of_choice(branches.iter().map(Pattern::captures))
            }
            // A repetition that may be left out is a choice between its body and nothing.
            PatternKind::Repeat { inner, min: 0, .. } => merge_captures(&[inner.captures(), &[]]),
            _ => {
                let mut captures = Vec::new();
                if let PatternKind::Capture { name, .. } = self {
                    captures.push(Capture { name: name.clone(), is_always_set: true });
                }
                for child in self.children() {
                    for capture in child.captures() {
                        captures.push(capture.clone());
                    }
                }
                captures
            }
        }
    }
}

/// Returns the captures of a choice, given those of each alternative.
pub fn captures_of_choice<'a>(alternatives: impl Iterator<Item = &'a [Capture]>) -> Vec<Capture> {
    let mut collected = Vec::new();
    for captures in alternatives {
        collected.push(captures);
    }
    merge_captures(&collected)
}

/// Lists each name once. A capture is always set only if every alternative always sets it.
fn merge_captures(alternatives: &[&[Capture]]) -> Vec<Capture> {
    let mut names = Interner::<&str>::default();
    let mut times_always_set: Vec<usize> = Vec::new();
    for &captures in alternatives {
        for capture in captures {
            let index = names.intern(&capture.name) as usize;
            times_always_set.resize(names.keys.len(), 0);
            times_always_set[index] += usize::from(capture.is_always_set);
        }
    }
    let mut merged = Vec::new();
    for &name in &names.keys {
        let is_always_set = times_always_set[merged.len()] == alternatives.len();
        merged.push(Capture { name: name.to_string(), is_always_set });
    }
    merged
}

impl From<PatternKind> for Pattern {
    fn from(kind: PatternKind) -> Pattern {
        let mut size: usize = 0;
        let mut depth = 0;
        for child in kind.children() {
            size = size.saturating_add(child.size());
            depth = depth.max(child.depth());
        }
        if let PatternKind::Repeat { min, max, .. } = kind {
            let copies = max.unwrap_or(min).max(1);
            size = size.saturating_mul(copies);
        }
        Pattern(Arc::new(Node {
            size: size.saturating_add(1),
            depth: depth + 1,
            matches_empty: kind.matches_empty(),
            has_lazy: kind.has_lazy(),
            can_end_with_lazy: kind.can_end_with_lazy(),
            captures: kind.captures(),
            kind,
        }))
    }
}

impl From<CharSet> for Pattern {
    fn from(set: CharSet) -> Pattern {
        PatternKind::Set(set).into()
    }
}

impl Pattern {
    /// Returns the concatenation of `items`. With no items, it matches the empty string.
    pub fn sequence(mut items: Vec<Pattern>) -> Pattern {
        if items.len() == 1 { items.remove(0) } else { PatternKind::Sequence(items).into() }
    }

    /// Returns the pattern that matches every string of `unit`s.
    pub fn anything(unit: InputUnit) -> Pattern {
        PatternKind::Repeat { inner: unit.universe().into(), min: 0, max: None }.into()
    }

    pub fn kind(&self) -> &PatternKind {
        &self.0.kind
    }

    /// Returns the number of nodes, once definitions and counted repetitions are written out.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// Returns the captures, in the order in which they first open.
    pub fn captures(&self) -> &[Capture] {
        &self.0.captures
    }

    /// Returns whether the pattern has a lazy repetition that depends on what follows the pattern.
    /// One in an operand of an intersection, a difference or a shortest match does not.
    pub fn has_lazy(&self) -> bool {
        self.0.has_lazy
    }

    /// Returns whether a match can end with such a lazy repetition.
    pub fn can_end_with_lazy(&self) -> bool {
        self.0.can_end_with_lazy
    }

    /// Returns the number of nodes on the longest path from the root to a leaf.
    pub fn depth(&self) -> usize {
        self.0.depth
    }

    /// Returns a number that identifies a shared node, for as long as any use of the node lives.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// Returns the characters that the pattern matches, if it is a set or a choice between sets.
    pub fn as_set(&self) -> Option<CharSet> {
        match self.kind() {
            PatternKind::Set(set) => Some(set.clone()),
            PatternKind::Choice(branches) if self.size() <= MAX_SIZE_OF_SET_CHOICE => {
                let mut ranges = Vec::new();
                for branch in branches {
                    ranges.extend_from_slice(branch.as_set()?.ranges());
                }
                Some(CharSet::from_ranges(ranges))
            }
            _ => None,
        }
    }

    /// Returns the length in bytes of every match, if the pattern's shape shows that they all have
    /// the same one.
    pub(crate) fn fixed_length(&self, unit: InputUnit) -> Option<usize> {
        match self.kind() {
            PatternKind::Set(set) => {
                let &(lowest, _) = set.ranges().first()?;
                let &(_, highest) = set.ranges().last()?;
                let length = unit.encode([lowest]).len();
                if length == unit.encode([highest]).len() { Some(length) } else { None }
            }
            PatternKind::Sequence(items) => {
                let mut length = 0;
                for item in items {
                    length += item.fixed_length(unit)?;
                }
                Some(length)
            }
            PatternKind::Choice(branches) => {
                let (first, others) = branches.split_first()?;
                let length = first.fixed_length(unit)?;
                for other in others {
                    if other.fixed_length(unit)? != length {
                        return None;
                    }
                }
                Some(length)
            }
            PatternKind::Capture { inner, .. } => inner.fixed_length(unit),
            PatternKind::Repeat { inner, min, max } if *max == Some(*min) => {
                Some(inner.fixed_length(unit)? * min)
            }
            _ => None,
        }
    }

    /// Returns whether the pattern matches the empty string.
    pub fn matches_empty(&self) -> bool {
        self.0.matches_empty
    }

    /// Returns whether a match might contain `member`. Only the answer `false` is certain.
    pub fn may_contain(&self, member: u8) -> bool {
        match self.kind() {
            PatternKind::Set(set) => set.contains(member),
            kind => kind.children().iter().any(|child| child.may_contain(member)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{capture, choice, literal, range, repeat, sequence, star};

    #[test]
    fn the_size_counts_each_copy_of_a_repetition() {
        assert_eq!(repeat(literal("ab"), 2, Some(10)).size(), 31);
    }

    #[test]
    fn a_fixed_length_is_in_bytes() {
        assert_eq!(choice([literal("é"), literal("ab")]).fixed_length(InputUnit::Char), Some(2));
        assert_eq!(range('a', 'é').fixed_length(InputUnit::Char), None);
        assert_eq!(range('a', 'é').fixed_length(InputUnit::Byte), Some(1));
    }

    #[test]
    fn a_capture_is_always_set_only_if_no_match_avoids_it() {
        let named = |name| capture(name, literal("a"));
        let pattern = choice([sequence([named("x"), star(named("y"))]), named("x")]);
        let found = pattern.captures().iter().map(|found| (&*found.name, found.is_always_set));
        assert_eq!(Vec::from_iter(found), [("x", true), ("y", false)]);
    }
}
