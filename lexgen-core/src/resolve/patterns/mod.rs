//! Turns the tree of a pattern into a `Pattern`: definitions are looked up, flags are applied, and
//! anchors move out to the rule. `references` has the methods for definitions, and `ends` those for
//! anchors.
//!
//! `Resolver::resolve` recurses as deep as a pattern goes. The functions that it calls without
//! recursing are `#[inline(never)]`, which keeps their locals out of every one of its frames.

mod ends;
mod references;

use lexgen_automata::charset::{CharSet, InputUnit};
use lexgen_automata::grammar::Ending;
use lexgen_automata::grammar::assertion::Assertion;
use lexgen_automata::grammar::pattern::{Pattern, PatternKind};
use lexgen_automata::limits::Limit;
use rustc_hash::{FxHashMap, FxHashSet};

use super::anchors::{self, Anchors, Position, misplaced_anchor};
use super::sets::{ActiveFlags, SetResolver, multibyte_character_in_class};
use super::{captures, lazy, utf8};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{
    Ast, AstEnding, AstKind, CharOrByte, Definition, Flags, FrontEnd, RulePattern, SyntaxTree,
};

/// One pair of parentheses can hold a choice of sequences of repeated, flagged items. So this many
/// nodes count as one level of `max-nesting`.
const NODES_PER_LEVEL: usize = 4;

/// This many ranges of characters count as one element of `max-expansion`.
const RANGES_PER_ELEMENT: usize = 8;

const MAX_ERRORS: usize = 200;

/// The pattern of a rule, with what has to come before and after its match.
pub(crate) struct ResolvedRule {
    pub(crate) needs_line_start: bool,
    pub(crate) start_assertion: Assertion,
    pub(crate) head: Pattern,
    pub(crate) ending: Ending,
}

/// All that the meaning of a node depends on, besides the node itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PatternScope {
    flags: ActiveFlags,
    position: Position,
}

impl PatternScope {
    fn without_anchors(flags: ActiveFlags) -> PatternScope {
        PatternScope { flags, position: Position::default() }
    }
}

/// Resolves the patterns of one spec. A method that returns `None` has put the reason in `errors`.
pub struct Resolver<'a> {
    spec: &'a SyntaxTree,
    sets: SetResolver<'a>,
    definitions: FxHashMap<&'a str, &'a Definition>,
    /// A definition is resolved once for each scope, and all its uses there share the result.
    resolved_definitions: FxHashMap<(&'a str, PatternScope), Option<(Pattern, Anchors)>>,
    /// The definitions that are being resolved, the outermost first.
    open_definitions: Vec<&'a str>,
    /// The number of nodes above the current one.
    depth: usize,
    /// The anchors that the current rule or definition has had so far.
    anchors: Anchors,
    /// The ranges in all the sets made so far. They are limited, since a Unicode class takes a few
    /// bytes to write and kilobytes to hold.
    stored_ranges: usize,
    reported_spans: FxHashSet<Span>,
    pub errors: Vec<Diagnostic>,
}

impl<'a> Resolver<'a> {
    pub fn new(spec: &'a SyntaxTree) -> Resolver<'a> {
        let mut definitions = FxHashMap::default();
        for definition in &spec.definitions {
            definitions.insert(definition.name.text.as_str(), definition);
        }
        Resolver {
            spec,
            sets: SetResolver::new(spec),
            definitions,
            resolved_definitions: FxHashMap::default(),
            open_definitions: Vec::new(),
            depth: 0,
            anchors: Anchors::default(),
            stored_ranges: 0,
            reported_spans: FxHashSet::default(),
            errors: Vec::new(),
        }
    }

    pub(crate) fn rule(&mut self, rule: &'a RulePattern) -> Option<ResolvedRule> {
        let line_end = matches!(rule.ending, AstEnding::LineEnd);
        self.anchors = Anchors { line_start: rule.line_start, line_end, ..Anchors::default() };
        let ends_rule = !matches!(rule.ending, AstEnding::Context(_));
        let scope = PatternScope {
            flags: ActiveFlags::from_options(self.spec),
            position: Position { starts_rule: true, ends_rule },
        };
        // The ending is resolved even if the head is wrong, so that its errors are reported too.
        let head = self.resolve(&rule.head, scope);
        let ending = self.resolve_ending(rule, scope.flags)?;
        let head = head?;
        self.or_report(lazy::check_ending(&head, &ending, self.spec.unit(), rule.head.span))?;
        let Anchors { line_start, at_start, .. } = std::mem::take(&mut self.anchors);
        Some(ResolvedRule { needs_line_start: line_start, start_assertion: at_start, head, ending })
    }

    /// Resolves a pattern that is not the head of a rule, and so can have no anchors.
    pub fn standalone_pattern(&mut self, tree: &'a Ast) -> Option<Pattern> {
        self.resolve(tree, PatternScope::without_anchors(ActiveFlags::from_options(self.spec)))
    }

    /// Resolves a standalone pattern that cannot capture. `place` says where it stands, as in
    /// "in look-ahead", for the message.
    pub fn pattern_without_captures(&mut self, tree: &'a Ast, place: &str) -> Option<Pattern> {
        let pattern = self.standalone_pattern(tree)?;
        self.or_report(captures::check_absent(tree, &pattern, place))?;
        Some(pattern)
    }

    fn resolve(&mut self, tree: &'a Ast, scope: PatternScope) -> Option<Pattern> {
        self.check_limit(Limit::Nesting, self.depth / NODES_PER_LEVEL, tree.span)?;
        self.depth += 1;
        let pattern = match &tree.kind {
            AstKind::Reference(name) => self.resolve_reference(name, tree.span, scope),
            AstKind::Flagged { flags, inner } => self.resolve_flagged(inner, *flags, scope),
            AstKind::Class { items, negated } => self.resolve_class(items, *negated, scope),
            AstKind::LookAround { kind, inner } => self
                .resolve_look_around(*kind, inner, scope.flags)
                .and_then(|assertion| self.add_assertion(assertion, scope.position, tree.span)),
            AstKind::Choice(_) if scope.position != Position::default() => {
                self.resolve_branches(tree, scope)
            }
            _ if tree.children().is_empty() => self.resolve_leaf(tree, scope),
            _ => self.resolve_operator(tree, scope),
        };
        self.depth -= 1;
        let pattern = pattern?;
        self.check_size(&pattern, tree.span)?;
        Some(pattern)
    }

    /// Counts the memory that a new node takes, and checks the node against the limits.
    #[inline(never)]
    fn check_size(&mut self, pattern: &Pattern, span: Span) -> Option<()> {
        if let PatternKind::Set(set) = pattern.kind() {
            self.stored_ranges += set.ranges().len();
        }
        // A node's list of captures takes memory too, so it counts as that many bytes of ranges.
        self.stored_ranges += size_of_val(pattern.captures()) / size_of::<(u32, u32)>();
        if pattern.captures().len() > captures::MAX_PER_PATTERN {
            let message =
                format!("a pattern can have at most {} captures", captures::MAX_PER_PATTERN);
            return self.fail(Diagnostic::error(span, message));
        }
        self.check_limit(Limit::Nesting, pattern.depth() / NODES_PER_LEVEL, span)?;
        let size = pattern.size().max(self.stored_ranges / RANGES_PER_ELEMENT);
        self.check_limit(Limit::Expansion, size, span)
    }

    fn resolve_flagged(
        &mut self,
        inner: &'a Ast,
        flags: Flags,
        outer: PatternScope,
    ) -> Option<Pattern> {
        let scope = PatternScope { flags: outer.flags.changed_by(flags), ..outer };
        let is_unicode_in_bytes = flags.unicode == Some(true) && self.sets.unit == InputUnit::Byte;
        if !is_unicode_in_bytes {
            return self.resolve(inner, scope);
        }
        // The parsers put the flag `u` only on a single character or class. That is resolved as
        // characters, and then encoded.
        self.sets.unit = InputUnit::Char;
        let characters = self.resolve(inner, scope);
        self.sets.unit = InputUnit::Byte;
        let characters = characters?;
        match characters.as_set() {
            Some(set) => Some(utf8::as_utf8(&set)),
            None => Some(characters),
        }
    }

    fn resolve_operator(&mut self, tree: &'a Ast, scope: PatternScope) -> Option<Pattern> {
        let children = tree.children();
        let mut operands = Vec::with_capacity(children.len());
        for (child, position) in children.iter().zip(scope.position.of_children(tree)) {
            // A wrong child does not end the loop, so that the others' errors are reported too.
            if let Some(operand) = self.resolve(child, PatternScope { position, ..scope }) {
                operands.push(operand);
            }
        }
        if operands.len() < children.len() {
            return None;
        }
        self.apply_operator(tree, operands)
    }

    /// Applies the operator at the top of `tree` to its resolved children.
    #[inline(never)]
    fn apply_operator(&mut self, tree: &Ast, mut operands: Vec<Pattern>) -> Option<Pattern> {
        self.or_report(captures::check_operands(tree, &operands))?;
        let anything = Pattern::anything(self.sets.unit);
        let kind = match &tree.kind {
            AstKind::Capture { name, .. } => {
                // At run time a capture is no variable, so any name will do.
                if self.spec.front_end != FrontEnd::PatternList {
                    self.or_report(captures::check_name(name))?;
                }
                PatternKind::Capture { name: name.text.clone(), inner: operands.pop()? }
            }
            AstKind::Choice(_) => PatternKind::Choice(operands),
            AstKind::Not(_) => PatternKind::Difference([anything, operands.pop()?]),
            AstKind::Until(_) => {
                PatternKind::Shortest(Pattern::sequence(vec![anything, operands.pop()?]))
            }
            &AstKind::Repeat { min, max: Some(max), .. } if max < min => {
                let message = format!("this count goes down, from {min} to {max}");
                return self.fail(Diagnostic::error(tree.span, message).help("swap the two"));
            }
            &AstKind::Repeat { min, max, .. } => {
                self.check_limit(Limit::Repetition, max.unwrap_or(min), tree.span)?;
                let inner = operands.pop()?;
                self.or_report(lazy::check_repeated(&inner, (min, max), tree.span))?;
                PatternKind::Repeat { inner, min, max }
            }
            AstKind::Lazy(_) => PatternKind::Lazy(operands.pop()?),
            AstKind::Intersection(_) | AstKind::Difference(_) | AstKind::SymmetricDifference(_) => {
                set_operation(&tree.kind, operands.try_into().ok()?)
            }
            _ => return Some(Pattern::sequence(operands)),
        };
        Some(kind.into())
    }

    fn resolve_class(
        &mut self,
        items: &'a [Ast],
        negated: bool,
        scope: PatternScope,
    ) -> Option<Pattern> {
        let mut ranges = Vec::new();
        for item in items {
            let pattern = self.resolve(item, PatternScope::without_anchors(scope.flags))?;
            let Some(set) = pattern.as_set() else {
                return self.fail(multibyte_character_in_class(item.span));
            };
            ranges.extend_from_slice(set.ranges());
        }
        Some(self.sets.complement_if(negated, CharSet::from_iter(ranges)).into())
    }

    #[inline(never)]
    fn resolve_leaf(&mut self, tree: &'a Ast, scope: PatternScope) -> Option<Pattern> {
        let (span, flags) = (tree.span, scope.flags);
        let set = match &tree.kind {
            AstKind::Literal(CharOrByte::Char(c))
                if self.sets.unit == InputUnit::Byte && !c.is_ascii() =>
            {
                return Some(utf8::character_as_utf8(*c));
            }
            AstKind::Literal(literal) => self.sets.literal(*literal, span, flags),
            AstKind::Range(low, high) => self.sets.range(*low, *high, span, flags),
            AstKind::Dot => Ok(self.sets.dot(flags)),
            AstKind::Any => Ok(self.sets.unit.universe()),
            AstKind::Posix { name, negated } => self.sets.posix_class(name, *negated, span, flags),
            AstKind::Property { escape, negated } => {
                self.sets.property(escape, *negated, span, flags)
            }
            &AstKind::Boundary(kind) => {
                let word = self.sets.word_characters(kind, span, flags);
                let assertion = anchors::boundary(kind, &self.or_report(word)?, self.spec.unit());
                return self.add_assertion(assertion, scope.position, span);
            }
            AstKind::LineStart if !scope.position.starts_rule => {
                Err(misplaced_anchor(span, "`^` can only start a rule"))
            }
            AstKind::LineEnd if !scope.position.ends_rule => {
                Err(misplaced_anchor(span, "`$` can only end a rule"))
            }
            // An anchor is noted for the whole rule. Like an empty sequence, it matches no text.
            other => {
                self.anchors.line_start |= matches!(other, AstKind::LineStart);
                self.anchors.line_end |= matches!(other, AstKind::LineEnd);
                return Some(Pattern::sequence(Vec::new()));
            }
        };
        Some(self.or_report(set)?.into())
    }

    fn check_limit(&mut self, limit: Limit, amount: usize, span: Span) -> Option<()> {
        match self.spec.options.limits.check(limit, amount) {
            Ok(()) => Some(()),
            Err(exceeded) => self.fail(Diagnostic::past_limit(exceeded, span, "this pattern")),
        }
    }

    fn or_report<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(error) => self.fail(error),
        }
    }

    /// Reports an error once for each place, however often a definition leads there.
    fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        if self.errors.len() < MAX_ERRORS && self.reported_spans.insert(error.span) {
            self.errors.push(error);
        }
        None
    }
}

/// Returns an intersection or a difference. That of two plain sets is worked out at once, and any
/// other is left to the automata. Only classes have a symmetric difference.
fn set_operation(operator: &AstKind, operands: [Pattern; 2]) -> PatternKind {
    let (Some(left), Some(right)) = (operands[0].as_set(), operands[1].as_set()) else {
        return match operator {
            AstKind::Intersection(_) => PatternKind::Intersection(operands),
            _ => PatternKind::Difference(operands),
        };
    };
    PatternKind::Set(match operator {
        AstKind::Intersection(_) => left.intersection(&right),
        AstKind::Difference(_) => left.difference(&right),
        _ => left.union(&right).difference(&left.intersection(&right)),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::resolve::testing::{errors, grammar};

    #[test]
    fn a_definition_takes_the_flags_of_each_use() {
        let rules = grammar("D a\n%%\n{D} ;\n(?i:{D}) ;").rules;
        assert_eq!(rules[0].head.as_set().unwrap().ranges(), [(0x61, 0x61)]);
        assert_eq!(rules[1].head.as_set().unwrap().ranges(), [(0x41, 0x41), (0x61, 0x61)]);
    }

    #[test]
    fn anchors_move_out_to_the_rule() {
        let rule = grammar("%%\n^a$ ;").rules.remove(0);
        assert!(rule.needs_line_start);
        assert_eq!(rule.head, CharSet::single('a').into());
        assert_eq!(rule.ending, Ending::LineEnd);
    }

    #[test]
    fn the_difference_of_two_classes_is_a_set() {
        let rule = grammar("%%\n[a-c]{-}[b] ;").rules.remove(0);
        assert_eq!(rule.head, CharSet::single('a').union(&CharSet::single('c')).into());
    }

    #[test]
    fn a_definition_cannot_lead_back_to_itself() {
        assert_eq!(errors("A {B}\nB {A}\n%%\n{A} ;"), ["`A` is defined in terms of itself"]);
    }

    #[test]
    fn every_mistake_in_a_rule_is_reported() {
        assert_eq!(
            errors("%%\n{X}a{3,2} ;"),
            ["`X` is not defined", "this count goes down, from 3 to 2"]
        );
    }
}
