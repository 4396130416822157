//! Finds mistakes of layout: lines that are read as one thing, and were most likely meant as
//! another.
//!
//! Such a spec may still generate, so these are findings. A suspect line may be a pattern or code,
//! and has no tokens until that is known, so the guesses look at its text.

use super::reader::FileReader;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::code::{self, TokenKind};
use crate::syntax::text::{
    is_blank, leading_name, leading_reference, leading_while, starts_with_any,
};
use crate::syntax::{Code, Dialect, Rule};

/// Common starts of an action, with which no pattern is likely to start.
const STARTS_OF_CODE: [&str; 8] =
    ["Token::", "lex.", "Err(", "Ok(", "Some(", "println!", "print!", "printf("];

/// A line that is further than this below an action was not meant to be part of it.
const MAX_LINES_BETWEEN: usize = 4;

const TAB_WIDTH: usize = 8;

impl FileReader<'_> {
    /// Returns the column at which an editor shows `offset`, counting from 0.
    fn display_column(&self, offset: usize) -> usize {
        let line = self.source.line_span(self.source.line(offset));
        let mut column = 0;
        for c in self.text[line.start..offset].chars() {
            column += if c == '\t' { TAB_WIDTH - column % TAB_WIDTH } else { 1 };
        }
        column
    }

    /// Returns by how many columns the line that holds `offset` is indented.
    pub(super) fn indentation(&self, offset: usize) -> usize {
        let line = self.source.line_span(self.source.line(offset));
        self.display_column(line.start + leading_while(self.source.slice(line), is_blank).len())
    }

    pub(super) fn has_code(&self, text: &str) -> bool {
        !code::significant_tokens(text, self.tree.dialect).is_empty()
    }

    /// Returns a finding if the rule or scope that starts here looks like part of the action of
    /// the rule above.
    pub(super) fn stray_action_finding(&self) -> Option<Diagnostic> {
        let rule = self.tree.rules.last()?;
        let action = self.tree.actions.get(rule.action)?;
        // If the brace of a scope lies between the two, their indentations cannot be compared.
        let between = &self.text[action.span.end..self.offset];
        if between.lines().count() > MAX_LINES_BETWEEN || self.has_code(between) {
            return None;
        }
        let line = self.rest_of_line().trim_end();
        if !self.looks_like_rest_of_action(line, rule, action) {
            return None;
        }
        let span = self.span_ahead(line.len());
        let finding = if self.has_code(&action.text) {
            let message = "this line does not go on with the action above";
            Diagnostic::finding("stray-code", span, message)
                .related(action.span, "this action ends with its line")
                .help("put braces around an action of several lines")
        } else {
            let message = "an action has to start on the line of its pattern";
            Diagnostic::finding("stray-code", span, message)
                .related(rule.span, "this rule has no action, so it skips its match")
                .help("move it up beside the pattern; only its first `{` has to be there")
        };
        let label = if opens_block(line) {
            "this opens a scope of rules"
        } else {
            "this is read as a new rule"
        };
        Some(finding.label(label))
    }

    fn looks_like_rest_of_action(
        &self,
        line: &str,
        rule_above: &Rule,
        action_above: &Code,
    ) -> bool {
        if starts_with_any(line, &STARTS_OF_CODE) {
            return true;
        }
        let action_tokens = code::token_texts(&action_above.text, self.tree.dialect);
        let is_return = line.starts_with("return ") && line.ends_with(';');
        if action_tokens.is_empty() && (is_return || opens_block(line)) {
            return true;
        }
        let is_indented_more =
            self.display_column(self.offset) > self.indentation(rule_above.span.start);
        if action_tokens.first() == Some(&"if") && starts_with_else_branch(line) {
            let lacks_else = self.is_rust() && !action_tokens.contains(&"else");
            if is_indented_more || lacks_else {
                return true;
            }
        }
        is_indented_more && (opens_block(line) || !self.looks_like_rule(line, action_above))
    }

    /// Whether an indented line seems to have a pattern and an action of its own.
    fn looks_like_rule(&self, line: &str, action_above: &Code) -> bool {
        if starts_with_any(line, &["<", "}"]) {
            return true;
        }
        let (first_word, rest) = line.split_once(is_blank).unwrap_or((line, ""));
        let is_under_action = !action_above.text.is_empty()
            && self.display_column(self.offset) >= self.display_column(action_above.span.start);
        if starts_like_pattern(line) {
            return !(is_under_action && rest.is_empty());
        }
        // A rule usually has several blanks after its pattern, where code has one.
        let is_statement =
            matches!(first_word, "return" | "let" | "BEGIN") && !rest.starts_with(is_blank);
        let is_assignment = matches!(leading_while(rest, |c| c != ' '), "=" | "+=" | "-=");
        let is_call = first_word.contains(['(', '!'])
            && line.ends_with([';', ')', '?'])
            && !line.contains("  ");
        let lacks_action = rest.is_empty() && first_word != ".";
        !(is_under_action || is_statement || is_assignment || is_call || lacks_action)
    }

    /// Reports any code that follows the action `|`, which starts here, on its line.
    pub(super) fn check_text_after_bar(&mut self, pattern: Span) {
        let bar = self.span_ahead(1);
        let after_bar = &self.rest_of_line()[1..];
        let tokens = code::significant_tokens(after_bar, self.tree.dialect);
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return };
        let is_closure = first.start == 0 && tokens.len() > 1 && tokens[1].text == "|";
        let help = if is_closure {
            "an action is not a closure: leave the bars out, since `lex` is in scope".into()
        } else {
            let left = self.source.slice(pattern);
            let right = leading_while(after_bar.trim_start(), |c| !c.is_whitespace());
            format!("for a choice of patterns, leave the spaces out: `{left}|{right}`")
        };
        let span = Span::new(bar.end + first.start, bar.end + last.end());
        let finding = Diagnostic::finding("text-after-bar", span, "this text is ignored")
            .related(bar, "after a space, `|` shares the next rule's action")
            .help(help);
        self.findings.push(finding);
    }

    /// Reports indented lines after the `%%` that were meant as rules.
    pub(super) fn check_indented_rules(&mut self, block: &Code) {
        let lines = first_lines_of_statements(block, self.tree.dialect);
        let suspect = lines.iter().find(|line| starts_like_pattern(self.source.slice(**line)));
        let Some(&line) = suspect.or(lines.first()) else { return };
        let no_rule_follows = self.rest().is_empty() || self.at_section_separator();
        if suspect.is_some() || no_rule_follows {
            let message = "an indented line before the first rule is code";
            let finding = Diagnostic::finding("indentation", line, message)
                .label("this is not read as a rule")
                .help("start each rule in the first column");
            self.findings.push(finding.clone());
            self.report_if_not_rust(block.span, finding.into_error());
        } else {
            let error = Diagnostic::error(line, "this indented line is not valid Rust")
                .label("before the first rule, an indented line is code")
                .help("if it is a rule, start it in the first column");
            self.report_if_not_rust(block.span, error);
        }
    }

    /// Reports the first indented line before the `%%` that was meant as a definition or a
    /// directive.
    pub(super) fn check_indented_definitions(&mut self, block: &Code) {
        for span in first_lines_of_statements(block, self.tree.dialect) {
            let line = self.source.slice(span);
            if line.starts_with('%') || looks_like_definition(line) {
                let finding = Diagnostic::finding("indentation", span, "an indented line is code")
                    .label("this is copied to the output as it is")
                    .help("start definitions, `%` directives and `%%` in the first column");
                self.findings.push(finding);
                return;
            }
        }
    }
}

/// Whether `line` starts as patterns often do, and as statements hardly ever do.
pub(crate) fn starts_like_pattern(line: &str) -> bool {
    if let Some(after_dot) = line.strip_prefix('.') {
        let is_method_call = leading_name(after_dot).is_some_and(|name| name.len() > 1);
        return !is_method_call;
    }
    leading_reference(line).is_some() || starts_with_any(line, &["<<", "\"", "[", "\\", "^"])
}

fn opens_block(line: &str) -> bool {
    line.starts_with('{') && leading_reference(line).is_none()
}

/// Tells `else {` and `else if` from a rule for the keyword `else`.
fn starts_with_else_branch(line: &str) -> bool {
    let Some(after_else) = line.strip_prefix("else") else { return false };
    let next = after_else.trim_start();
    leading_name(line) == Some("else")
        && (next.starts_with('{') || leading_name(next) == Some("if"))
}

fn looks_like_definition(line: &str) -> bool {
    let Some(name) = leading_name(line) else { return false };
    let after_name = &line[name.len()..];
    // `extern "C"` has the shape of a definition too.
    !name.starts_with("extern")
        && after_name.starts_with(is_blank)
        && starts_with_any(after_name.trim_start(), &["[", "\"", "\\"])
}

/// Returns the lines of `block` that begin with a new statement or item.
fn first_lines_of_statements(block: &Code, dialect: Dialect) -> Vec<Span> {
    let mut lines = Vec::new();
    let mut depth = 0_usize;
    let mut is_after_statement = true;
    let mut is_first_on_line = true;
    for token in code::tokens(&block.text, 0, dialect) {
        if token.kind == TokenKind::Comment {
            continue;
        }
        if token.kind == TokenKind::Newline {
            is_first_on_line = true;
            continue;
        }
        if is_first_on_line && is_after_statement && depth == 0 {
            let line = leading_while(&block.text[token.start..], |c| c != '\n').trim_end();
            let start = block.span.start + token.start;
            lines.push(Span::new(start, start + line.len()));
        }
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_after_statement = matches!(token.text, ";" | "}");
        is_first_on_line = false;
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::starts_with_else_branch;
    use crate::syntax::file::testing::messages;

    #[test]
    fn a_rule_for_the_keyword_else_is_no_branch() {
        assert!(starts_with_else_branch("else { 1 }"));
        assert!(starts_with_else_branch("else if(a) { 1 }"));
        assert!(!starts_with_else_branch("else  identifier()"));
        assert!(!starts_with_else_branch("elsewhere { 1 }"));
    }

    #[test]
    fn an_action_below_its_pattern_is_stray() {
        let expected = ["an action has to start on the line of its pattern"];
        assert_eq!(messages("%%\na\n    Token::A\n"), expected);
    }

    #[test]
    fn indented_rules_and_definitions_are_code() {
        assert_eq!(messages("%%\n  [a-z] 1\n"), ["an indented line before the first rule is code"]);
        assert_eq!(messages("  D [0-9]\n%%\na 1\n"), ["an indented line is code"]);
    }

    #[test]
    fn only_a_comment_can_follow_a_bar() {
        assert_eq!(messages("%%\na | b\nc 1\n"), ["this text is ignored"]);
        assert_eq!(messages("%%\na | // b\nc 1\n"), [""; 0]);
    }
}
