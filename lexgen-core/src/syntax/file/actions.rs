//! Finds where the action of a rule ends.

use super::errors::unclosed_error;
use super::layout::starts_like_pattern;
use super::reader::{BlockPosition, FileReader};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::Code;
use crate::syntax::code::{self, Token, TokenKind};
use crate::syntax::text::trim_leading_blanks;

#[derive(Clone, Copy)]
struct OpenBracket {
    span: Span,
    closer: &'static str,
}

impl OpenBracket {
    fn unclosed_error(self) -> Diagnostic {
        unclosed_error(self.span, "bracket", self.closer)
    }
}

impl FileReader<'_> {
    /// Reads the action that starts here.
    pub(super) fn action(&mut self) -> Result<Code, Diagnostic> {
        let start = self.offset;
        if self.rest().starts_with("%{") {
            let mut code = self.percent_block(BlockPosition::Action)?;
            // Blanks stand for the delimiters, so that the text is as long as the whole action.
            code.text = format!("  {}  ", code.text);
            code.span = Span::new(start, code.span.end + 2);
            return Ok(code);
        }
        let mut open_at_next_rule = None;
        let end = self.action_end(&mut open_at_next_rule);
        let runaway_error = open_at_next_rule.map(OpenBracket::unclosed_error);
        match end {
            Ok(end) => self.offset = end,
            Err(error) => return Err(runaway_error.unwrap_or(error)),
        }
        let code = self.code(start, self.offset);
        if let Some(error) = runaway_error {
            self.report_if_not_rust(code.span, error.clone());
            self.last_runaway_action_error = Some(error);
        }
        Ok(code)
    }

    /// Returns the offset of the first newline outside brackets. In C only braces count.
    ///
    /// An action that lacks a closing bracket runs on into the rules after it, and goes wrong far
    /// from the mistake. So the bracket that is open at the first line that looks like a rule is
    /// stored in `open_at_next_rule`, to be blamed if anything is wrong with the action.
    fn action_end(&self, open_at_next_rule: &mut Option<OpenBracket>) -> Result<usize, Diagnostic> {
        let rule_indentation = self.indentation(self.offset);
        let mut open: Vec<OpenBracket> = Vec::new();
        for token in code::tokens(self.text, self.offset, self.tree.dialect) {
            let span = Span::new(token.start, token.start + 1);
            match token.text {
                "\n" if open.is_empty() => return Ok(token.start),
                "\n" if self.text[token.end()..].starts_with("%%") => break,
                "\n" if open_at_next_rule.is_some() => {}
                "\n" if self.could_start_rule(token.end(), rule_indentation) => {
                    *open_at_next_rule = open.last().copied();
                }
                "\n" => {}
                "(" | "[" | ")" | "]" if !self.is_rust() => {}
                "{" => open.push(OpenBracket { span, closer: "}" }),
                "(" => open.push(OpenBracket { span, closer: ")" }),
                "[" => open.push(OpenBracket { span, closer: "]" }),
                "}" | ")" | "]" => {
                    if open.last().is_some_and(|innermost| innermost.closer != token.text) {
                        break;
                    }
                    open.pop();
                }
                _ if token.end() == self.text.len() => check_last_token_is_closed(token)?,
                _ => {}
            }
        }
        match open.last() {
            Some(bracket) => Err(bracket.unclosed_error()),
            None => Ok(self.text.len()),
        }
    }

    /// Whether the line at `line_start` looks like a rule, and is indented no more than one.
    fn could_start_rule(&self, line_start: usize, rule_indentation: usize) -> bool {
        let line = trim_leading_blanks(&self.text[line_start..]);
        (starts_like_pattern(line) || line.starts_with('<'))
            && self.indentation(line_start) <= rule_indentation
    }
}

/// Returns an error if the last token of the file is a comment or a string that has taken the
/// lines after it for lack of an end.
fn check_last_token_is_closed(token: Token) -> Result<(), Diagnostic> {
    if !token.text.contains('\n') {
        return Ok(());
    }
    let opener = Span::new(token.start, token.start + 1);
    match token.kind {
        TokenKind::Comment if token.text.ends_with("*/") => Ok(()),
        TokenKind::Comment => Err(unclosed_error(opener, "comment", "*/")),
        _ if token.text.ends_with(['"', '#']) => Ok(()),
        _ => Err(unclosed_error(opener, "string", "\"")),
    }
}
