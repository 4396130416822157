//! The parts of a pattern that match no text: `^`, `$`, word boundaries and look-around. They can stand
//! only at the two ends of a rule, and become conditions of the whole rule.

use lexgen_automata::charset::{CharSet, InputUnit};
use lexgen_automata::grammar::assertion::{Assertion, any_neighbour};

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Ast, AstKind, Boundary, FrontEnd, LookAround};

/// Each assertion forbids one or two pairs of sets. This bound keeps a test of all the pairs cheap.
const MAX_PAIRS: usize = 64;

/// The conditions that a pattern puts on the two ends of its rule.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Anchors {
    pub(super) line_start: bool,
    pub(super) line_end: bool,
    pub(super) at_start: Assertion,
    pub(super) at_end: Assertion,
}

/// Whether a node is at the ends of its rule, with no text before it, or none after it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub(super) starts_rule: bool,
    pub(super) ends_rule: bool,
}

impl Anchors {
    /// Returns the anchors of an assertion that is written at `span`.
    pub(super) fn from_assertion(
        assertion: Assertion,
        position: Position,
        span: Span,
    ) -> Result<Anchors, Diagnostic> {
        if position.starts_rule {
            Ok(Anchors { at_start: assertion, ..Anchors::default() })
        } else if position.ends_rule {
            Ok(Anchors { at_end: assertion, ..Anchors::default() })
        } else {
            let message = "a word boundary or a look-around can only start or end a rule";
            Err(Diagnostic::error(span, message)
                .label("here it is within the rule, or in a part that is repeated or optional")
                .help("match the characters beside it with classes, as `a\\W+b` does for `a\\b\\W+\\bb`"))
        }
    }

    /// Returns the number of ranges in all the sets of characters.
    pub(super) fn range_count(&self) -> usize {
        let pairs = self.at_start.forbidden.iter().chain(&self.at_end.forbidden);
        pairs.map(|pair| pair.previous.ranges().len() + pair.next.ranges().len()).sum()
    }

    /// Adds the conditions of `other`, which is written at `span`.
    pub(super) fn add(&mut self, other: &Anchors, span: Span) -> Result<(), Diagnostic> {
        let pairs =
            |anchors: &Anchors| anchors.at_start.forbidden.len() + anchors.at_end.forbidden.len();
        if pairs(self) + pairs(other) > MAX_PAIRS {
            let error = Diagnostic::error(span, "this rule has too many look-arounds");
            return Err(error.help("join their classes, as `(?<![ab])` does for `(?<!a)(?<!b)`"));
        }
        self.line_start |= other.line_start;
        self.line_end |= other.line_end;
        self.at_start = std::mem::take(&mut self.at_start).and(&other.at_start);
        self.at_end = std::mem::take(&mut self.at_end).and(&other.at_end);
        Ok(())
    }
}

impl Position {
    /// Returns the position of each child of `tree`, which is at this position.
    pub(super) fn of_children(self, tree: &Ast) -> Vec<Position> {
        let children = tree.children();
        match tree.kind {
            AstKind::Choice(_) | AstKind::Capture { .. } => vec![self; children.len()],
            AstKind::Sequence(_) => {
                let has_text = |child: &Ast| !child.is_zero_width();
                let first_text = children.iter().position(has_text).unwrap_or(children.len());
                let last_text = children.iter().rposition(has_text).unwrap_or(0);
                let position = |index| Position {
                    starts_rule: self.starts_rule && index <= first_text,
                    ends_rule: self.ends_rule && index >= last_text,
                };
                (0..children.len()).map(position).collect()
            }
            _ => vec![Position::default(); children.len()],
        }
    }
}

/// Returns what a boundary means, given the characters that words are made of.
pub(super) fn boundary(kind: Boundary, word: &CharSet, unit: InputUnit) -> Assertion {
    let other = &any_neighbour(unit).difference(word);
    let not_between =
        |previous: &CharSet, next: &CharSet| Assertion::not_between(previous.clone(), next.clone());
    let not_after = |previous: &CharSet| Assertion::not_after(previous.clone(), unit);
    let not_before = |next: &CharSet| Assertion::not_before(next.clone(), unit);
    match kind {
        Boundary::Word => not_between(word, word).and(&not_between(other, other)),
        Boundary::NotWord => not_between(word, other).and(&not_between(other, word)),
        Boundary::WordStart => not_after(word).and(&not_before(other)),
        Boundary::WordEnd => not_after(other).and(&not_before(word)),
        Boundary::NotAfterWord => not_after(word),
        Boundary::NotBeforeWord => not_before(word),
        Boundary::TextStart => not_after(&unit.universe()),
        Boundary::TextEnd => not_before(&unit.universe()),
    }
}

/// Returns what a look-around means. Only the negative ones hold at the ends of the input.
pub(super) fn look_around(kind: LookAround, class: CharSet, unit: InputUnit) -> Assertion {
    match kind {
        LookAround::NegativeBehind => Assertion::not_after(class, unit),
        LookAround::NegativeAhead => Assertion::not_before(class, unit),
        LookAround::PositiveBehind => {
            Assertion::not_after(any_neighbour(unit).difference(&class), unit)
        }
        LookAround::PositiveAhead => {
            Assertion::not_before(any_neighbour(unit).difference(&class), unit)
        }
    }
}

/// Returns the error for a look-around whose pattern, at `span`, is no class.
pub(super) fn long_look_around(kind: LookAround, span: Span, front_end: FrontEnd) -> Diagnostic {
    let help = match (kind, front_end) {
        (LookAround::PositiveBehind, _) => {
            "match the text before as well, and capture the part that you want, as in `key=(?<value>\\w+)`"
        }
        (LookAround::NegativeBehind, _) => {
            "give the unwanted case an earlier rule of its own, which matches the text before as well"
        }
        (LookAround::PositiveAhead, FrontEnd::File) => {
            "use trailing context: `r/s` matches `r` before `s`"
        }
        (LookAround::PositiveAhead, FrontEnd::MacroCall) => {
            "use trailing context, outside the quotes: `r / s` matches `r` before `s`"
        }
        (LookAround::PositiveAhead, FrontEnd::PatternList | FrontEnd::Derive) => {
            "match the text after as well, and capture the part that you want, as in `(?<name>\\w+)::`"
        }
        (LookAround::NegativeAhead, FrontEnd::PatternList) => {
            "give the unwanted case an earlier pattern of its own, which matches the text after as well, and ignore its matches"
        }
        (LookAround::NegativeAhead, _) => {
            "to forbid a longer text, give that case its own rule with trailing context"
        }
    };
    Diagnostic::error(span, "a look-around takes a class of single characters").help(help)
}

pub(super) fn misplaced_anchor(span: Span, message: &str) -> Diagnostic {
    Diagnostic::error(span, message)
        .help("an anchor applies to the whole rule: give this case a rule of its own")
        .help("`(?<!\\S)` holds where `(?<=^|\\s)` would, and `(?!\\S)` where `(?=\\s|$)` would")
}

pub(super) fn branches_differ(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        "the branches of this choice differ in what can come before or after them",
    )
    .label("`^`, `$`, word boundaries and look-around apply to the whole rule")
    .help("give each branch a rule of its own, or put the condition outside, as in `(a|b)(?!c)`")
    .help("for `([,;]|$)` at the end of a rule, write `(?![^,;])`")
}

pub(super) fn assertion_beside_line_end(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a rule cannot end with both `$` and a word boundary or a look-around")
        .help("write `(?![^\\r\\n])` in place of the `$`")
}

#[cfg(test)]
mod tests {
    use lexgen_automata::charset::END_OF_INPUT;

    use crate::resolve::testing::{errors, grammar};

    #[test]
    fn look_around_moves_out_to_the_end_of_the_rule_that_it_is_at() {
        let rule = grammar("%%\n(?<=a)(?!0)[0-9.]+(?<!\\.) ;").rules.remove(0);
        let may_start =
            |previous, next: char| rule.start_assertion.holds_between(previous, next.into());
        assert!(may_start('a'.into(), '1'));
        assert!(!may_start('a'.into(), '0') && !may_start(END_OF_INPUT, '1'));
        assert_eq!(
            ['1', '.'].map(|last| rule.may_end_between(last.into(), END_OF_INPUT)),
            [true, false]
        );
    }

    #[test]
    fn the_branches_of_a_choice_have_to_agree() {
        assert_eq!(errors("%%\n(?<!x)a(?!y)|(?<!x)b(?!y) ;"), [""; 0]);
        let message = "the branches of this choice differ in what can come before or after them";
        assert_eq!(errors("%%\n(?<!x)a|b ;"), [message]);
        assert_eq!(errors("%%\n(a|b(?!x)) ;"), [message]);
    }

    #[test]
    fn a_final_look_ahead_in_a_file_applies_to_all_branches() {
        let rule = grammar("%%\na|b(?!x) ;").rules.remove(0);
        assert!(!rule.may_end_between('a'.into(), 'x'.into()));
    }

    #[test]
    fn copies_of_look_around_count_toward_the_limit() {
        let spec =
            format!("%option max-expansion=5000\nL (?<!\\w)\n%%\n{}", "{L}a ;\n".repeat(100));
        assert!(errors(&spec)[0].contains("5000"), "{:?}", errors(&spec));
    }

    #[test]
    fn look_around_cannot_stand_within_a_rule() {
        let message = "a word boundary or a look-around can only start or end a rule";
        for pattern in ["a(?!b)c", "(a(?!b))+", "a(?!b)/c"] {
            assert_eq!(errors(&format!("%%\n{pattern} ;")), [message]);
        }
    }
}
