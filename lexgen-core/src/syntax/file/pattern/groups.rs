//! The parts of a pattern that are in parentheses: plain groups, flags, captures and look-around.

use super::super::errors::{bare_flag_error, unclosed_error, unknown_group_error};
use super::super::tokens::SpecTokenKind;
use super::{Parsed, PatternReader};
use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::text::{leading_while, starts_with_any};
use crate::syntax::{AstKind, Flags, LookAround};

impl PatternReader<'_> {
    /// Reads any kind of group, from its `(` to its `)`.
    pub(super) fn group(&mut self) -> Parsed {
        if let Some((kind, opener_length)) = LookAround::opened_by(self.cursor.rest()) {
            return self.look_around(kind, opener_length);
        }
        let start = self.cursor.offset();
        self.cursor.advance(1);
        if !self.cursor.eat("?") {
            return self.group_body(self.cursor.span_since(start));
        }
        let rest = self.cursor.rest();
        let word = leading_while(rest, |c| c.is_ascii_alphabetic() || c == '-');
        let opener = Span::new(start, self.cursor.offset() + (word.len() + 1).min(rest.len()));
        if starts_with_any(rest, &["<", "P<"]) {
            return self.capture(start);
        }
        let is_operator = matches!(word, "not" | "until") && !self.is_flex();
        let is_flags = word.chars().all(|c| "isxISX-".contains(c));
        if !rest[word.len()..].starts_with(':') || !(is_operator || is_flags) {
            let is_bare_flag = is_flags && !word.is_empty() && rest[word.len()..].starts_with(')');
            return Err(if is_bare_flag {
                bare_flag_error(opener, word)
            } else {
                unknown_group_error(opener, self.tree.dialect)
            });
        }
        self.cursor.advance(word.len() + 1);
        let kind = match word {
            "not" => AstKind::Not(Box::new(self.group_body(opener)?)),
            "until" => AstKind::Until(Box::new(self.group_body(opener)?)),
            flag_letters => self.group_body_with_flags(flag_letters, opener)?,
        };
        Ok(kind.with_span(self.cursor.span_since(start)))
    }

    /// Reads `(?<!c)` or its like.
    fn look_around(&mut self, kind: LookAround, opener_length: usize) -> Parsed {
        let start = self.cursor.offset();
        self.cursor.advance(opener_length);
        let opener = self.cursor.span_since(start);
        if self.is_flex() {
            return Err(Diagnostic::error(opener, "flex has no look-around")
                .help("`r/s` matches `r` before `s`, and a mode can remember what came before"));
        }
        let inner = Box::new(self.group_body(opener)?);
        self.look_around_count += 1;
        self.ends_with_only_look_around =
            self.look_around_count == 1 && self.depth == 0 && self.at_blank_or_line_end();
        Ok(AstKind::LookAround { kind, inner }.with_span(self.cursor.span_since(start)))
    }

    /// Reads the rest of a group such as `(?i-s:r)`, whose `flag_letters` are `i-s`.
    fn group_body_with_flags(&mut self, flag_letters: &str, opener: Span) -> Parsed<AstKind> {
        let ignores_blanks_outside = self.ignores_blanks;
        let mut flags = Flags::default();
        let mut is_on = true;
        for letter in flag_letters.chars() {
            match letter.to_ascii_lowercase() {
                'i' => flags.caseless = Some(is_on),
                's' => flags.dot_all = Some(is_on),
                'x' => self.ignores_blanks = is_on,
                _ => is_on = false,
            }
        }
        let inner = Box::new(self.group_body(opener)?);
        self.ignores_blanks = ignores_blanks_outside;
        Ok(AstKind::Flagged { flags, inner })
    }

    /// Reads what follows the `(?` of `(?<name>r)` or `(?P<name>r)`. The `(` is at `start`.
    fn capture(&mut self, start: usize) -> Parsed {
        self.cursor.eat("P");
        self.cursor.advance(1);
        let opener = self.cursor.span_since(start);
        if self.is_flex() {
            return Err(Diagnostic::error(opener, "flex has no captures")
                .help("`lexgen import` turns this spec into one that can have them"));
        }
        let rest = self.cursor.rest();
        let text = leading_while(rest, |c| !matches!(c, '>' | ')' | ' ' | '\t' | '\n'));
        if !rest[text.len()..].starts_with('>') {
            return Err(unclosed_error(opener, "capture's name", ">"));
        }
        let name_start = self.cursor.offset();
        let name = Name { text: text.into(), span: Span::new(name_start, name_start + text.len()) };
        self.log.add(name.span, SpecTokenKind::CaptureName);
        self.cursor.advance(text.len() + 1);
        let inner = Box::new(self.group_body(self.cursor.span_since(start))?);
        Ok(AstKind::Capture { name, inner }.with_span(self.cursor.span_since(start)))
    }

    /// Reads the pattern and the `)` of the group that was opened at `opener`.
    fn group_body(&mut self, opener: Span) -> Parsed {
        self.depth += 1;
        self.check_nesting(self.depth, opener)?;
        if self.at_blank_or_line_end() && !self.ignores_blanks {
            return Err(unclosed_group_error(opener).suggestion("\\("));
        }
        let inner = self.choice()?;
        self.depth -= 1;
        if self.cursor.eat(")") {
            Ok(inner)
        } else if self.at_blank_or_line_end() {
            Err(unclosed_group_error(opener))
        } else {
            Err(self.misplaced_operator_error())
        }
    }
}

fn unclosed_group_error(opener: Span) -> Diagnostic {
    unclosed_error(opener, "group", ")").help("a space ends a pattern: write `\" \"` to match one")
}
