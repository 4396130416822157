//! The likely cause of a rule or a definition that cannot be read, where that is another than
//! the first thing that went wrong.

use super::layout::starts_like_pattern;
use super::{Reader, is_blank, leading_reference, unclosed};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Code, code};

const ITEM_KEYWORDS: [&str; 10] =
    ["pub", "use", "fn", "enum", "struct", "impl", "mod", "const", "static", "type"];

impl Reader<'_> {
    /// For a pattern with an error, on the rest of this line.
    pub(super) fn cause_in_pattern(&self) -> Option<Diagnostic> {
        let line = self.rest_of_line();
        let (pattern, _) = line.split_once("  ").or(line.split_once('\t')).unwrap_or((line, ""));
        let first_word = pattern.split(' ').next().unwrap_or_default();
        let inside = first_word.strip_prefix('/').and_then(|rest| rest.strip_suffix('/'));
        if let Some(inside) = inside.filter(|inside| !inside.is_empty()) {
            let span = Span::new(self.at, self.at + first_word.len());
            return Some(
                Diagnostic::error(span, "a pattern has no slashes around it").suggestion(inside),
            );
        }
        let opener = pattern.rfind('[').filter(|&at| !pattern[at..].contains(']'))?;
        let is_plain = !pattern[..opener].ends_with('\\') && !pattern.contains('"');
        let span = Span::new(self.at + opener, self.at + opener + 1);
        is_plain.then(|| unclosed(span, "class", "]").help("to match a bracket, write `\\[`"))
    }

    /// For an action, should it prove not to be Rust.
    pub(super) fn cause_in_action(&self, pattern: Span, action: &Code) -> Option<Diagnostic> {
        let words = code::significant_tokens(&action.text, self.spec.dialect);
        let at = |start: usize, end: usize| {
            Span::new(action.span.start + start, action.span.start + end)
        };
        let last = words.last()?;
        Some(match self.source.slice(pattern) {
            word if ITEM_KEYWORDS.contains(&word) => {
                Diagnostic::error(pattern, "this Rust is among the rules")
                    .label("it is read as a pattern")
                    .help("put a line with only `%%` between the rules and the code after them")
            }
            "#" => Diagnostic::error(pattern, "`#` starts no comment").suggestion("//"),
            _ if action.text.starts_with("=>") => {
                Diagnostic::error(at(0, "=>".len()), "in a spec file, a rule has no `=>`")
                    .help("write the pattern, blanks and the action, with no comma after it")
            }
            _ if last.text == "," => Diagnostic::error(
                at(last.start, last.end()),
                "in a spec file, no comma ends a rule",
            )
            .suggestion(""),
            _ if starts_like_pattern(&action.text) || action.text.starts_with(['*', '+', '?']) => {
                Diagnostic::error(
                    Span::new(pattern.end, action.span.start),
                    "a blank ends a pattern",
                )
                .related(at(0, last.end()), "this is read as its action, and is not Rust")
                .help("leave the blanks out of the pattern, or write `\" \"` to match one")
            }
            _ => return None,
        })
    }

    /// For a line above the `%%` that starts with no name.
    pub(super) fn cause_in_definitions(&self) -> Option<Diagnostic> {
        let line = self.rest_of_line();
        let name =
            leading_reference(line).filter(|name| line[name.len() + 2..].starts_with(is_blank))?;
        let span = Span::new(self.at, self.at + name.len() + 2);
        Some(Diagnostic::error(span, "a name has braces only where it is used").suggestion(name))
    }

    /// Reports a line of Rust that has been read as a definition.
    pub(super) fn check_definition(&mut self, name: Span, body: Span) {
        let text = self.source.slice(body);
        let is_item = ITEM_KEYWORDS.contains(&self.source.slice(name))
            && text.starts_with(char::is_alphabetic)
            && (text.ends_with([';', '{']) || text.ends_with(" }"));
        if is_item {
            let finding = Diagnostic::finding(
                "stray-code",
                name.to(body),
                "this Rust is read as a definition",
            );
            self.findings.push(finding.help("put it between a line `%{` and a line `%}`"));
        }
    }
}
