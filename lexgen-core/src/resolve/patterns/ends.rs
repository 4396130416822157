//! Collects what a pattern asks of the text before and after its rule's match.

use lexgen_automata::charset::CharSet;
use lexgen_automata::grammar::Ending;
use lexgen_automata::grammar::assertion::Assertion;
use lexgen_automata::grammar::pattern::Pattern;
use lexgen_automata::limits::Limit;

use super::{PatternScope, RANGES_PER_ELEMENT, Resolver};
use crate::resolve::anchors::{self, Anchors, Position};
use crate::resolve::captures;
use crate::resolve::sets::ActiveFlags;
use crate::source::Span;
use crate::syntax::{Ast, AstEnding, Dialect, LookAround, RulePattern};

impl<'a> Resolver<'a> {
    pub(super) fn resolve_ending(
        &mut self,
        rule: &'a RulePattern,
        flags: ActiveFlags,
    ) -> Option<Ending> {
        match &rule.ending {
            AstEnding::Context(tree) => {
                let place = "in trailing context, which is not part of the match";
                return Some(Ending::Context(self.pattern_without_captures(tree, place)?));
            }
            AstEnding::NotBefore(class) => {
                let assertion =
                    self.resolve_look_around(LookAround::NegativeAhead, class, flags)?;
                let position = Position { starts_rule: false, ends_rule: true };
                self.add_assertion(assertion, position, class.span)?;
            }
            AstEnding::Anything | AstEnding::LineEnd => {}
        }
        let assertion = std::mem::take(&mut self.anchors.at_end);
        match (self.anchors.line_end, assertion.is_empty()) {
            (false, true) => Some(Ending::Anything),
            (false, false) => Some(Ending::Assertion(assertion)),
            (true, false) => self.fail(anchors::assertion_beside_line_end(rule.head.span)),
            // In flex, `r$` means `r/\n`, so it does not match at the end of the input.
            (true, true) if self.spec.dialect == Dialect::Flex => {
                Some(Ending::Context(CharSet::single('\n').into()))
            }
            (true, true) => Some(Ending::LineEnd),
        }
    }

    pub(super) fn resolve_look_around(
        &mut self,
        kind: LookAround,
        tree: &'a Ast,
        flags: ActiveFlags,
    ) -> Option<Assertion> {
        let pattern = self.resolve(tree, PatternScope::without_anchors(flags))?;
        self.or_report(captures::check_absent(tree, &pattern, "in a look-around"))?;
        match pattern.as_set() {
            Some(class) => Some(anchors::look_around(kind, class, self.spec.unit())),
            None => self.fail(anchors::long_look_around(kind, tree.span, self.spec.front_end)),
        }
    }

    /// Resolves a choice at an end of its rule. Its branches can have anchors, if all have the same.
    #[inline(never)]
    pub(super) fn resolve_branches(
        &mut self,
        tree: &'a Ast,
        scope: PatternScope,
    ) -> Option<Pattern> {
        let mut branches = Vec::new();
        let mut first_anchors = None;
        let mut differ = false;
        for child in tree.children() {
            if let Some((branch, anchors)) = self.resolve_with_own_anchors(child, scope) {
                branches.push(branch);
                let expected = first_anchors.get_or_insert_with(|| anchors.clone());
                differ |= *expected != anchors;
            }
        }
        if branches.len() < tree.children().len() {
            return None;
        }
        if differ {
            return self.fail(anchors::branches_differ(tree.span));
        }
        self.add_anchors(&first_anchors?, tree.span)?;
        self.apply_operator(tree, branches)
    }

    /// Resolves a pattern, and returns its anchors in place of noting them.
    pub(super) fn resolve_with_own_anchors(
        &mut self,
        tree: &'a Ast,
        scope: PatternScope,
    ) -> Option<(Pattern, Anchors)> {
        let outer_anchors = std::mem::take(&mut self.anchors);
        let pattern = self.resolve(tree, scope);
        let own_anchors = std::mem::replace(&mut self.anchors, outer_anchors);
        Some((pattern?, own_anchors))
    }

    /// Notes an assertion for the whole rule, and returns the empty pattern, which takes its place.
    #[inline(never)]
    pub(super) fn add_assertion(
        &mut self,
        assertion: Assertion,
        position: Position,
        span: Span,
    ) -> Option<Pattern> {
        let anchors = self.or_report(Anchors::from_assertion(assertion, position, span))?;
        self.add_anchors(&anchors, span)?;
        Some(Pattern::sequence(Vec::new()))
    }

    pub(super) fn add_anchors(&mut self, anchors: &Anchors, span: Span) -> Option<()> {
        // Each use of a definition makes a copy of its sets, which has to count toward the limit.
        self.stored_ranges += anchors.range_count();
        self.check_limit(Limit::Expansion, self.stored_ranges / RANGES_PER_ELEMENT, span)?;
        let outcome = self.anchors.add(anchors, span);
        self.or_report(outcome)
    }
}
