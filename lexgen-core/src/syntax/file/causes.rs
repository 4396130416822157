//! Guesses the real mistake behind a rule or a definition that cannot be read.
//!
//! The first thing that a parser stumbles over is often only a symptom. For example, `/a+/` fails
//! as misplaced trailing context, but the mistake is the slashes that other languages put around
//! a regex.

use super::errors::unclosed_class_error;
use super::layout::starts_like_pattern;
use super::reader::FileReader;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::text::{is_blank, is_listed, leading_reference, leading_while, starts_with_any};
use crate::syntax::{Code, code};

/// The keywords that start an item in Rust.
const ITEM_KEYWORDS: &str = "pub use fn enum struct impl mod const static type";

impl FileReader<'_> {
    /// Returns a better error than the parser's for the broken pattern that starts here.
    pub(super) fn cause_of_broken_pattern(&self) -> Option<Diagnostic> {
        // The parser could not say where the pattern ends, but a wide gap most likely does.
        let line = self.rest_of_line();
        let gap = line.find("  ").or(line.find('\t'));
        let pattern = &line[..gap.unwrap_or(line.len())];

        if starts_with_any(pattern, &["%before{", "%after{"]) {
            let span = self.span_ahead(leading_while(pattern, |c| c != '{').len());
            let error = Diagnostic::error(span, "this directive is among the rules");
            return Some(error.help("move it above the first `%%`"));
        }

        let first_word = leading_while(pattern, |c| c != ' ');
        if first_word.len() > 2 && first_word.starts_with('/') && first_word.ends_with('/') {
            let span = self.span_ahead(first_word.len());
            let error = Diagnostic::error(span, "a pattern has no slashes around it");
            return Some(error.suggestion(&first_word[1..first_word.len() - 1]));
        }

        let (before_bracket, after_bracket) = pattern.rsplit_once('[')?;
        let may_be_literal = before_bracket.ends_with('\\') || pattern.contains('"');
        if may_be_literal || after_bracket.contains(']') {
            return None;
        }
        let bracket = self.offset + before_bracket.len();
        Some(unclosed_class_error(Span::new(bracket, bracket + 1)))
    }

    /// Returns the error to report if `action` proves not to be Rust, where its line shows why.
    pub(super) fn cause_of_invalid_action(
        &self,
        pattern: Span,
        action: &Code,
    ) -> Option<Diagnostic> {
        let last_token = code::significant_tokens(&action.text, self.tree.dialect).pop()?;
        let start = action.span.start;
        let pattern_text = self.source.slice(pattern);
        let error = if is_listed(pattern_text, ITEM_KEYWORDS) {
            Diagnostic::error(pattern, "this Rust is among the rules")
                .label("it is read as a pattern")
                .help("put a line with only `%%` between the rules and the code after them")
        } else if pattern_text == "#" {
            Diagnostic::error(pattern, "`#` starts no comment").suggestion("//")
        } else if action.text.starts_with("=>") {
            Diagnostic::error(Span::new(start, start + 2), "in a spec file, a rule has no `=>`")
                .help("write the pattern, a space and the action, with no comma after it")
        } else if last_token.text == "," {
            let comma = Span::new(start + last_token.start, start + last_token.end());
            Diagnostic::error(comma, "in a spec file, no comma ends a rule").suggestion("")
        } else if starts_like_pattern(&action.text)
            || starts_with_any(&action.text, &["*", "+", "?"])
        {
            let code = Span::new(start, start + last_token.end());
            Diagnostic::error(Span::new(pattern.end, start), "a space ends a pattern")
                .related(code, "this is read as its action, and is not Rust")
                .help("leave the spaces out of the pattern, or write `\" \"` to match one")
        } else {
            return None;
        };
        Some(error)
    }

    /// Returns an error if the definition that starts here is written as `{NAME} pattern`.
    pub(super) fn cause_of_missing_name(&self) -> Option<Diagnostic> {
        let line = self.rest_of_line();
        let name = leading_reference(line)?;
        let length = name.len() + "{}".len();
        if !line[length..].starts_with(is_blank) {
            return None;
        }
        let message = "a name has braces only where it is used";
        Some(Diagnostic::error(self.span_ahead(length), message).suggestion(name))
    }

    /// Reports a line such as `use std::fmt;`, which has been read as a definition of `use`.
    pub(super) fn check_definition_is_not_rust(&mut self, name: Span, body: Span) {
        let text = self.source.slice(body);
        let is_item = is_listed(self.source.slice(name), ITEM_KEYWORDS)
            && text.starts_with(char::is_alphabetic)
            && (text.ends_with([';', '{']) || text.ends_with(" }"));
        if is_item {
            let message = "this Rust is read as a definition";
            let finding = Diagnostic::finding("stray-code", name.to(body), message);
            self.findings.push(finding.help("put it between a line `%{` and a line `%}`"));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::syntax::file::testing::messages;

    #[test]
    fn slashes_around_a_pattern_are_the_cause() {
        assert_eq!(messages("%%\n/a+/  1\n"), ["a pattern has no slashes around it"]);
    }

    #[test]
    fn braces_around_a_defined_name_are_the_cause() {
        assert_eq!(messages("{D} [0-9]\n%%\na 1\n"), ["a name has braces only where it is used"]);
    }

    #[test]
    fn an_import_is_told_from_a_definition_of_use() {
        assert_eq!(messages("use std::fmt;\n%%\na 1\n"), ["this Rust is read as a definition"]);
        assert_eq!(messages("use [a-z];\n%%\na 1\n"), [""; 0]);
    }
}
