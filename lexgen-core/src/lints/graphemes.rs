//! What looks like one character and is several, such as `❤️` or an `e` with a separate accent, in a place
//! that takes only one.

use lexgen_automata::charset::CharSet;

use super::input::LintInput;
use crate::diagnostic::Diagnostic;
use crate::resolve::classes::property;
use crate::syntax::{Ast, AstKind, CharOrByte};

/// Pairs of classes such that a character of the second is drawn as a part of one of the first.
const JOINING_PAIRS: [[&str; 2]; 4] = [
    [
        r"\p{Extended_Pictographic}",
        r"[\u{FE0E}\u{FE0F}\u{200D}\p{Emoji_Modifier}\u{E0020}-\u{E007F}]",
    ],
    [r"[0-9#*]", r"[\u{FE0F}\u{20E3}]"],
    [r"\p{Regional_Indicator}", r"\p{Regional_Indicator}"],
    [
        r"[\p{Latin}\p{Greek}\p{Cyrillic}\p{Hiragana}\p{Katakana}]",
        r"[\u{300}-\u{36F}\u{3099}\u{309A}]",
    ],
];

/// No character below this joins the one before it.
const FIRST_JOINING: char = '\u{300}';

pub(crate) fn find(input: &LintInput) -> Vec<Diagnostic> {
    let mut finder = Finder { input, pairs: Vec::new() };
    let mut findings = Vec::new();
    for node in input.pattern_nodes() {
        findings.extend(match &node.kind {
            AstKind::Class { items, .. } => finder.in_class(items),
            AstKind::Sequence(items) => finder.before_repetition(items),
            _ => None,
        });
    }
    findings
}

struct Finder<'a> {
    input: &'a LintInput<'a>,
    /// The sets of `JOINING_PAIRS`. They are looked up at their first use, which few specs come to.
    pairs: Vec<[CharSet; 2]>,
}

impl Finder<'_> {
    /// Finds `[❤️👍🏽]`.
    fn in_class(&mut self, items: &[Ast]) -> Option<Diagnostic> {
        let pair = items.windows(2).find(|pair| self.are_joined(&pair[0], &pair[1]))?;
        let message = "this looks like one character, but the class takes it for several";
        let finding = Diagnostic::finding("class-operator", pair[0].span.to(pair[1].span), message)
            .label("each of them is a member on its own")
            .help("take it out of the class, and make it a branch of a choice, as in `([a-z]|❤️)`");
        Some(finding)
    }

    /// Finds `❤️+`.
    fn before_repetition(&mut self, items: &[Ast]) -> Option<Diagnostic> {
        let pair = items.windows(2).find(|pair| match &pair[1].kind {
            AstKind::Repeat { inner, max, .. } => {
                *max != Some(1) && self.are_joined(&pair[0], inner)
            }
            _ => false,
        })?;
        let message =
            "this looks like one character, but is several, and only the last is repeated";
        let finding =
            Diagnostic::finding("misread-pattern", pair[0].span.to(pair[1].span), message);
        Some(finding.help("put it in parentheses, as in `(❤️)+`"))
    }

    fn are_joined(&mut self, first: &Ast, second: &Ast) -> bool {
        let (Some(base), Some(joining @ FIRST_JOINING..)) = (character(first), character(second))
        else {
            return false;
        };
        // Whoever writes the second as an escape knows that it is a character of its own.
        if self.input.text_at(second.span).starts_with('\\') {
            return false;
        }
        if self.pairs.is_empty() {
            for classes in JOINING_PAIRS {
                self.pairs.push(classes.map(|class| property(class).unwrap_or_default()));
            }
        }
        self.pairs.iter().any(|[bases, joiners]| bases.contains(base) && joiners.contains(joining))
    }
}

fn character(node: &Ast) -> Option<char> {
    match &node.kind {
        &AstKind::Literal(CharOrByte::Char(character)) => Some(character),
        AstKind::Flagged { inner, .. } => character(inner),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::lints::testing::findings;

    fn count(pattern: &str) -> usize {
        findings(super::find, &format!("%%\n{pattern} Token::A\n")).len()
    }

    #[test]
    fn an_emoji_a_flag_a_keycap_and_an_accented_letter_can_each_be_several_characters() {
        for joined in ["❤\u{FE0F}", "👍🏽", "👩\u{200D}🔬", "🇳🇴", "1\u{FE0F}\u{20E3}", "e\u{301}"]
        {
            assert_eq!(count(&format!("[{joined}]")), 1, "{joined}");
            assert_eq!(count(&format!("({joined})+")), 0, "{joined}");
        }
        assert_eq!(count("❤\u{FE0F}+"), 1);
    }

    #[test]
    fn characters_that_stand_apart_are_left_alone() {
        assert_eq!(["[👍🦀é]", r"[❤\u{FE0F}]", "❤\u{FE0F}?"].map(count), [0; 3]);
    }
}
