//! A pattern with no names or flags left in it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::charset::{CharSet, InputUnit};

/// Shared wherever a definition is used, so a pattern is small however large its expansion is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern(Arc<Node>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Node {
    size: usize,
    depth: usize,
    captures: Vec<Capture>,
    form: PatternKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Capture {
    pub name: String,
    /// Whether every match sets it.
    pub is_always_set: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PatternKind {
    Set(CharSet),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        inner: Pattern,
        min: usize,
        max: Option<usize>,
    },
    Intersection([Pattern; 2]),
    Difference([Pattern; 2]),
    /// The matches that have no shorter match as a prefix.
    Shortest(Pattern),
    /// It matches what `inner` does.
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
            | PatternKind::Shortest(inner)
            | PatternKind::Capture { inner, .. } => std::slice::from_ref(inner),
        }
    }

    fn captures(&self) -> Vec<Capture> {
        let inner = self.children().iter().map(Pattern::captures);
        match self {
            PatternKind::Choice(_) => captures_of_choice(inner),
            PatternKind::Repeat { inner, min: 0, .. } => {
                captures_of_choice([inner.captures(), &[]].into_iter())
            }
            PatternKind::Capture { name, inner } => {
                [&[Capture { name: name.clone(), is_always_set: true }], inner.captures()].concat()
            }
            _ => inner.flatten().cloned().collect(),
        }
    }
}

/// The captures of a choice, given those of each alternative.
pub fn captures_of_choice<'a>(
    alternatives: impl ExactSizeIterator<Item = &'a [Capture]>,
) -> Vec<Capture> {
    let count = alternatives.len();
    let mut names = Vec::new();
    let mut times_certain = FxHashMap::<&str, usize>::default();
    for Capture { name, is_always_set: is_certain } in alternatives.flatten() {
        let times = times_certain.entry(name).or_insert_with(|| {
            names.push(name);
            0
        });
        *times += usize::from(*is_certain);
    }
    let capture = |name: &String| Capture {
        name: name.clone(),
        is_always_set: times_certain[name.as_str()] == count,
    };
    names.into_iter().map(capture).collect()
}

impl From<PatternKind> for Pattern {
    fn from(form: PatternKind) -> Pattern {
        let (mut size, mut depth) = (0_usize, 0);
        for child in form.children() {
            size = size.saturating_add(child.size());
            depth = depth.max(child.depth());
        }
        if let PatternKind::Repeat { min, max, .. } = form {
            size = size.saturating_mul(max.unwrap_or(min).max(1));
        }
        Pattern(Arc::new(Node {
            size: size.saturating_add(1),
            depth: depth + 1,
            captures: form.captures(),
            form,
        }))
    }
}

impl From<CharSet> for Pattern {
    fn from(set: CharSet) -> Pattern {
        PatternKind::Set(set).into()
    }
}

impl Pattern {
    pub fn sequence(mut items: Vec<Pattern>) -> Pattern {
        if items.len() == 1 { items.remove(0) } else { PatternKind::Sequence(items).into() }
    }

    /// Every string of `unit`s.
    pub fn anything(unit: InputUnit) -> Pattern {
        PatternKind::Repeat { inner: unit.universe().into(), min: 0, max: None }.into()
    }

    pub fn kind(&self) -> &PatternKind {
        &self.0.form
    }

    /// The number of nodes, once definitions and counts are written out.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// In the order in which they first open.
    pub fn captures(&self) -> &[Capture] {
        &self.0.captures
    }

    pub fn depth(&self) -> usize {
        self.0.depth
    }

    /// The same for all uses of one node, while any of them lives.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// The characters that this matches, if it plainly matches one character.
    pub fn as_set(&self) -> Option<CharSet> {
        match self.kind() {
            PatternKind::Set(set) => Some(set.clone()),
            // Bounded, because a choice can be shared many times over.
            PatternKind::Choice(items) if self.size() <= 2000 => {
                let sets = items.iter().map(Pattern::as_set).collect::<Option<Vec<_>>>()?;
                Some(sets.iter().flat_map(CharSet::ranges).copied().collect())
            }
            _ => None,
        }
    }

    /// The length in bytes of every match, if it is plain that they all have one.
    pub fn fixed_length(&self, unit: InputUnit) -> Option<usize> {
        match self.kind() {
            PatternKind::Set(set) => {
                let (low, high) = (set.ranges().first()?.0, set.ranges().last()?.1);
                let length = unit.encode([low]).len();
                (length == unit.encode([high]).len()).then_some(length)
            }
            PatternKind::Sequence(items) => items.iter().map(|item| item.fixed_length(unit)).sum(),
            PatternKind::Choice(items) => {
                let mut lengths = items.iter().map(|item| item.fixed_length(unit));
                let first = lengths.next()?;
                lengths.all(|length| length == first).then_some(first)?
            }
            PatternKind::Capture { inner, .. } => inner.fixed_length(unit),
            PatternKind::Repeat { inner, min, max } if *max == Some(*min) => {
                Some(inner.fixed_length(unit)? * min)
            }
            _ => None,
        }
    }

    pub fn matches_empty(&self) -> bool {
        match self.kind() {
            PatternKind::Set(_) => false,
            PatternKind::Repeat { min: 0, .. } => true,
            PatternKind::Choice(branches) => branches.iter().any(Pattern::matches_empty),
            PatternKind::Difference([kept, taken]) => {
                kept.matches_empty() && !taken.matches_empty()
            }
            form => form.children().iter().all(Pattern::matches_empty),
        }
    }

    /// False only if no match holds `member`.
    pub fn may_contain(&self, member: u8) -> bool {
        match self.kind() {
            PatternKind::Set(set) => set.contains(member),
            form => form.children().iter().any(|child| child.may_contain(member)),
        }
    }
}
