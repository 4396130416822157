//! Slips of layout: lines that are read as one thing, and were most likely meant as another.
//!
//! Such a spec may still generate, so these are findings.

use super::{Reader, is_blank, leading_name, leading_reference};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::code::{self, TokenKind};
use crate::syntax::{Code, Dialect};

/// No pattern is likely to start so.
const STARTS_OF_CODE: [&str; 8] =
    ["Token::", "lex.", "Err(", "Ok(", "Some(", "println!", "print!", "printf("];
const TAB_WIDTH: usize = 8;

impl Reader<'_> {
    fn column(&self, at: usize) -> usize {
        let line = self.source.line_span(self.source.line(at));
        let advance = |column: usize, c| {
            if c == '\t' { (column / TAB_WIDTH + 1) * TAB_WIDTH } else { column + 1 }
        };
        self.text[line.start..at].chars().fold(0, advance)
    }

    /// How far the line that holds `at` is indented.
    pub(super) fn indentation(&self, at: usize) -> usize {
        let line = self.source.line_span(self.source.line(at));
        self.column(line.end - self.source.slice(line).trim_start_matches(is_blank).len())
    }

    /// A finding, if the rule or scope that starts here looks like part of the last rule's action.
    pub(super) fn stray_action(&self) -> Option<Diagnostic> {
        let rule = self.spec.rules.last()?;
        let action = self.spec.actions.get(rule.action)?;
        let between = &self.text[action.span.end..self.at];
        // The braces of a scope, and so its indentation, may lie between the two.
        if between.lines().count() > MOST_LINES_BETWEEN
            || !code::significant_tokens(between, self.spec.dialect).is_empty()
        {
            return None;
        }
        let line = self.rest_of_line().trim_end();
        let is_deeper = self.column(self.at) > self.indentation(rule.span.start);
        let is_empty = code::significant_tokens(&action.text, self.spec.dialect).is_empty();
        let opens_block = line.starts_with('{') && leading_reference(line).is_none();
        let goes_on_with_else = leading_name(line) == Some("else")
            && action.text.starts_with("if")
            && line["else".len()..].trim_start().starts_with(['{', 'i']);
        let is_stray = STARTS_OF_CODE.iter().any(|start| line.starts_with(start))
            || (is_empty && line.starts_with("return ") && line.ends_with(';'))
            || (opens_block && (is_empty || is_deeper))
            || (goes_on_with_else
                && (is_deeper
                    || self.spec.dialect == Dialect::Lexgen
                        && action.text.matches("else").count() == 0))
            || (is_deeper && !self.looks_like_rule(line, action));
        if !is_stray {
            return None;
        }
        let span = Span::new(self.at, self.at + line.len());
        let finding = if is_empty {
            Diagnostic::finding(
                "stray-code",
                span,
                "an action has to start on the line of its pattern",
            )
            .related(rule.span, "this rule has no action, so it skips its match")
            .help("move it up beside the pattern; only its first `{` has to be there")
        } else {
            Diagnostic::finding(
                "stray-code",
                span,
                "this line does not go on with the action above",
            )
            .related(action.span, "this action ends with its line")
            .help("put braces around an action of several lines")
        };
        Some(finding.label(if opens_block {
            "this opens a scope of rules"
        } else {
            "this is read as a new rule"
        }))
    }

    /// Whether an indented line has a pattern and an action of its own.
    fn looks_like_rule(&self, line: &str, action_above: &Code) -> bool {
        let (first_word, rest) = line.split_once(is_blank).unwrap_or((line, ""));
        let is_under_action = !action_above.text.is_empty()
            && self.column(self.at) >= self.column(action_above.span.start);
        if line.starts_with('<') || line.starts_with('}') {
            return true;
        }
        if starts_like_pattern(line) {
            return !(is_under_action && rest.is_empty());
        }
        let is_statement =
            ["return", "let", "BEGIN"].contains(&first_word) && !rest.starts_with(is_blank);
        let is_assignment = ["=", "+=", "-="].contains(&rest.split(' ').next().unwrap_or_default());
        let is_call = first_word.contains(['(', '!'])
            && line.ends_with([';', ')', '?'])
            && !line.contains("  ");
        let lacks_action = rest.is_empty() && first_word != ".";
        !(is_under_action || is_statement || is_assignment || is_call || lacks_action)
    }

    /// Reports what follows the action `|`, here, on its line.
    pub(super) fn check_after_bar(&mut self, pattern: Span) {
        let after = &self.rest_of_line()[1..];
        let words = code::significant_tokens(after, self.spec.dialect);
        let (Some(first), Some(last)) = (words.first(), words.last()) else { return };
        let span = Span::new(self.at + 1 + first.start, self.at + 1 + last.end());
        let help = if words.get(1).is_some_and(|second| second.text == "|") && first.start == 0 {
            "an action is not a closure: leave the bars out, since `lex` is in scope".into()
        } else {
            let other = after.split_whitespace().next().unwrap_or_default();
            format!(
                "for a choice of patterns, leave the blanks out: `{}|{other}`",
                self.source.slice(pattern)
            )
        };
        let finding = Diagnostic::finding("text-after-bar", span, "this text is ignored").related(
            Span::new(self.at, self.at + 1),
            "after a blank, `|` shares the next rule's action",
        );
        self.findings.push(finding.help(help));
    }

    /// Reports indented lines after the `%%` that were meant as rules.
    pub(super) fn check_indented_rules(&mut self, block: &Code) {
        let no_rule_follows = self.rest().is_empty() || self.rest().starts_with("%%");
        let starts = statement_starts(block, self.spec.dialect);
        let suspect = starts.iter().find(|line| starts_like_pattern(self.source.slice(**line)));
        let Some(&line) = suspect.or(starts.first()) else { return };
        let finding = Diagnostic::finding(
            "indentation",
            line,
            "an indented line before the first rule is code",
        )
        .label("this is not read as a rule")
        .help("start each rule in the first column");
        let error = Diagnostic::error(line, "this indented line is not valid Rust")
            .label("before the first rule, an indented line is code")
            .help("if it is a rule, start it in the first column");
        if suspect.is_some() || no_rule_follows {
            self.findings.push(finding.clone());
            self.explain(block.span, finding.into_error());
        } else {
            self.explain(block.span, error);
        }
    }

    /// Reports indented lines before the `%%` that were meant as definitions or directives.
    pub(super) fn check_indented_definitions(&mut self, block: &Code) {
        let is_misplaced = |line: &&Span| {
            let line = self.source.slice(**line);
            let after_name =
                leading_name(line).and_then(|name| line[name.len()..].strip_prefix(is_blank));
            let is_definition =
                after_name.is_some_and(|rest| rest.trim_start().starts_with(['[', '"', '\\']));
            line.starts_with('%') || (is_definition && !line.starts_with("extern"))
        };
        if let Some(&line) = statement_starts(block, self.spec.dialect).iter().find(is_misplaced) {
            let finding = Diagnostic::finding("indentation", line, "an indented line is code")
                .label("this is copied to the output as it is")
                .help("start definitions, `%` directives and `%%` in the first column");
            self.findings.push(finding);
        }
    }
}

/// Comments between an action and a line that goes on with it.
const MOST_LINES_BETWEEN: usize = 4;

/// No statement is likely to start so.
pub fn starts_like_pattern(line: &str) -> bool {
    let is_method_call =
        line.strip_prefix('.').and_then(leading_name).is_some_and(|name| name.len() > 1);
    let is_reference = leading_reference(line).is_some();
    is_reference
        || line.starts_with("<<")
        || (line.starts_with(['"', '[', '\\', '^', '.']) && !is_method_call)
}

/// The lines of some code on which a statement or an item starts.
fn statement_starts(block: &Code, dialect: Dialect) -> Vec<Span> {
    let (mut starts, mut depth) = (Vec::new(), 0_usize);
    let (mut is_complete, mut is_line_start) = (true, true);
    for token in
        code::tokens(&block.text, 0, dialect).filter(|token| token.kind != TokenKind::Comment)
    {
        if token.kind == TokenKind::Newline {
            is_line_start = true;
            continue;
        }
        if is_line_start && is_complete && depth == 0 {
            let line = block.text[token.start..].lines().next().unwrap_or_default().trim_end();
            let start = block.span.start + token.start;
            starts.push(Span::new(start, start + line.len()));
        }
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_complete = matches!(token.text, ";" | "}");
        is_line_start = false;
    }
    starts
}
