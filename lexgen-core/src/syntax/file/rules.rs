//! The second section of a file: rules, and the scopes of modes around them.

use lexgen_automata::limits::Limit;

use super::errors::unclosed_error;
use super::reader::{BlockPosition, FileReader};
use super::tokens::SpecTokenKind;
use crate::diagnostic::{ALL_FINDINGS, Diagnostic};
use crate::source::{Name, Span};
use crate::syntax::text::{
    is_blank, is_name_part, leading_reference, leading_while, starts_with_any,
};
use crate::syntax::{AstEnding, AstKind, Code, EVERY_MODE, LayoutPart, Rule, RulePattern};

const DEFAULT_PATTERN: &str = "<<DEFAULT>>";
const EOF_PATTERN: &str = "<<EOF>>";
const TAKEN_PATTERN: &str = "<<TAKEN>>";

/// An `<A,B>{` whose `}` has not been read yet.
struct ModeScope {
    brace: Span,
    modes: Vec<Name>,
}

impl FileReader<'_> {
    /// Reads up to the second `%%`, or to the end of the file.
    pub(super) fn rules_section(&mut self) {
        let mut scopes = Vec::new();
        let mut is_before_first_rule = true;
        while self.has_more() && !self.at_section_separator() {
            let start = self.offset;
            if let Err(error) = self.rules_item(&mut scopes, &mut is_before_first_rule) {
                self.errors.push(error);
                self.skip_broken_rule();
                self.record_layout(start, LayoutPart::Broken);
            }
        }
        for scope in &scopes {
            self.errors.push(self.unclosed_scope_error(scope));
        }
        self.finish_last_rule();
    }

    fn unclosed_scope_error(&self, scope: &ModeScope) -> Diagnostic {
        // A broken rule inside the scope has probably taken the brace, and then it is the cause.
        for earlier in [self.last_runaway_action_error.as_ref(), self.errors.last()] {
            if let Some(error) = earlier
                && error.span.start > scope.brace.start
            {
                return error.clone();
            }
        }
        let error = unclosed_error(scope.brace, "scope", "}");
        if scope.modes.is_empty() { error.help("to match a brace, write `\"{\"`") } else { error }
    }

    /// Gives the last rule an empty action if its own is `|`, since no rule follows to share one.
    fn finish_last_rule(&mut self) {
        let Some(last_rule) = self.tree.rules.last() else { return };
        if last_rule.action < self.tree.actions.len() {
            return;
        }
        // In flex this is no mistake: the rule falls through to the default rule.
        if self.is_rust() && self.errors.is_empty() {
            let message = "this rule's `|` shares the next rule's action, but none follows";
            self.errors.push(Diagnostic::error(last_rule.span, message));
        }
        self.tree.actions.push(self.code(self.offset, self.offset));
    }

    /// Reads one rule, one brace of a scope, a comment or a block of code.
    fn rules_item(
        &mut self,
        scopes: &mut Vec<ModeScope>,
        is_before_first_rule: &mut bool,
    ) -> Result<(), Diagnostic> {
        let is_indented = self.rest().starts_with(is_blank) && !self.at_block_opener();
        if *is_before_first_rule && is_indented && !self.rest_of_line().trim().is_empty() {
            let code = self.indented_code();
            self.check_indented_rules(&code);
            self.add_shared_statements(code);
            return Ok(());
        }
        self.skip_blanks();
        if self.rest().is_empty() || self.eat("\n") || self.eat_comment()? {
            return Ok(());
        }
        if self.rest().starts_with("%{") {
            let code = self.percent_block(BlockPosition::OutsideActions)?;
            self.add_shared_statements(code);
            return Ok(());
        }
        *is_before_first_rule = false;
        if !scopes.is_empty() && self.eat("}") {
            scopes.pop();
            self.skip_code_after_brace();
            return Ok(());
        }
        match self.stray_action_finding() {
            Some(finding) => self.rule_or_stray_action(scopes, finding),
            None => self.rule_or_scope(scopes),
        }
    }

    /// Adds a block of code among the rules to the tree, unless it holds only comments.
    fn add_shared_statements(&mut self, code: Code) {
        if self.has_code(&code.text) {
            self.tree.shared_statements.push(code);
        }
    }

    /// Reads a line that looks like part of the action above it, as `finding` says. If the line
    /// is not a valid rule either, the finding becomes the error, since it names the cause.
    fn rule_or_stray_action(
        &mut self,
        scopes: &mut Vec<ModeScope>,
        finding: Diagnostic,
    ) -> Result<(), Diagnostic> {
        let line = self.rest_of_line().trim_end();
        let is_rust_block = self.is_rust() && line.starts_with("{ ") && line.ends_with(" }");
        if is_rust_block || self.rule_or_scope(scopes).is_err() {
            return Err(finding.into_error());
        }
        if let Some(action) = self.tree.actions.last()
            && finding.span.start < action.span.start
        {
            self.report_if_not_rust(action.span, finding.clone().into_error());
        }
        self.findings.push(finding);
        Ok(())
    }

    fn rule_or_scope(&mut self, scopes: &mut Vec<ModeScope>) -> Result<(), Diagnostic> {
        if self.tree.has_default_rule {
            let line = Span::new(self.offset, self.line_end());
            return Err(Diagnostic::error(line, "`<<DEFAULT>>` has to be the last rule"));
        }
        if self.is_rust() && scopes.is_empty() && self.rest().starts_with(DEFAULT_PATTERN) {
            return self.default_rule();
        }
        let mut own_modes = self.mode_list()?;
        if self.rest().starts_with('{') && leading_reference(self.rest()).is_none() {
            return self.open_scope(scopes, own_modes);
        }
        let mut modes = Vec::new();
        for scope in scopes {
            modes.extend_from_slice(&scope.modes);
        }
        modes.append(&mut own_modes);
        self.rule(modes)
    }

    fn open_scope(
        &mut self,
        scopes: &mut Vec<ModeScope>,
        modes: Vec<Name>,
    ) -> Result<(), Diagnostic> {
        let brace = self.span_ahead(1);
        self.offset = brace.end;
        scopes.push(ModeScope { brace, modes });
        self.skip_code_after_brace();
        let within_limit = self.tree.options.limits.check(Limit::Nesting, scopes.len());
        within_limit.map_err(|exceeded| Diagnostic::past_limit(exceeded, brace, "this scope"))
    }

    /// Skips what follows a scope's brace and a blank. flex takes it for code that never runs.
    fn skip_code_after_brace(&mut self) {
        let line = self.rest_of_line();
        let has_code = !line.trim().is_empty() && !line.trim_start().starts_with('/');
        if !self.is_rust() && line.starts_with(is_blank) && has_code {
            self.skip_line_as(LayoutPart::CodeBlock);
        }
    }

    /// Reads `<A,B>` if it comes next.
    fn mode_list(&mut self) -> Result<Vec<Name>, Diagnostic> {
        let opener = self.span_ahead(1);
        let mut modes = Vec::new();
        if self.at_eof_pattern() || self.at_taken_pattern() || !self.eat("<") {
            return Ok(modes);
        }
        let is_like_special_rule =
            self.rest().strip_prefix('<').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        loop {
            let line_end = self.line_end();
            if !modes.is_empty() {
                self.skip_blanks_and_newlines();
            }
            let name = self.take_name(|c| is_name_part(c) || c == '*');
            let has_name = !name.text.is_empty();
            if name.text != EVERY_MODE {
                self.log.add(name.span, SpecTokenKind::ModeUse);
            }
            modes.push(name);
            self.skip_blanks_and_newlines();
            if has_name && self.eat(">") {
                break;
            }
            if !has_name || !self.eat(",") {
                // Recovery skips the current line, which must not be a later, good one.
                self.offset = self.offset.min(line_end);
                let help = if self.is_rust() && is_like_special_rule {
                    "the rules in `<<` and `>>` are `<<EOF>>`, `<<TAKEN>>` and `<<DEFAULT>>`"
                } else {
                    "to match the character, put it in quotes: `\"<\"`"
                };
                return Err(Diagnostic::error(opener, "a `<` here starts a list of modes")
                    .label("expected names, commas and a closing `>`, as in `<A,B>`")
                    .help(help));
            }
        }
        self.record_layout(opener.start, LayoutPart::ModeList);
        // The rule or the brace may stand on a later line, after comments.
        self.skip_blanks_and_newlines();
        while self.eat_comment()? {
            self.skip_blanks_and_newlines();
        }
        Ok(modes)
    }

    fn skip_blanks_and_newlines(&mut self) {
        self.skip_while(|c| is_blank(c) || c == '\n');
    }

    fn at_eof_pattern(&self) -> bool {
        let next = self.rest().get(..EOF_PATTERN.len()).unwrap_or_default();
        next.eq_ignore_ascii_case(EOF_PATTERN)
    }

    fn at_taken_pattern(&self) -> bool {
        self.is_rust() && self.rest().starts_with(TAKEN_PATTERN)
    }

    /// Reads `<<DEFAULT>>` as the rule `<*>(?s:.)`. It allows every finding, since a default rule
    /// is no mistake even where it can never win.
    fn default_rule(&mut self) -> Result<(), Diagnostic> {
        let span = self.span_ahead(DEFAULT_PATTERN.len());
        self.log.add(span, SpecTokenKind::Keyword);
        self.offset = span.end;
        let pattern = RulePattern {
            line_start: false,
            head: AstKind::Any.with_span(span),
            ending: AstEnding::Anything,
            spliced_definitions: Vec::new(),
        };
        let every_mode = Name { text: EVERY_MODE.into(), span };
        self.pending_allowed_findings.push(Name { text: ALL_FINDINGS.into(), span });
        self.finish_rule(Rule::new(span, vec![every_mode], Some(pattern)))?;
        self.tree.has_default_rule = true;
        Ok(())
    }

    fn rule(&mut self, modes: Vec<Name>) -> Result<(), Diagnostic> {
        let start = self.offset;
        if self.at_eof_pattern() {
            self.log.add(self.span_ahead(EOF_PATTERN.len()), SpecTokenKind::Keyword);
            self.offset += EOF_PATTERN.len();
            return self.finish_rule(Rule::new(Span::new(start, self.offset), modes, None));
        }
        if self.at_taken_pattern() {
            self.log.add(self.span_ahead(TAKEN_PATTERN.len()), SpecTokenKind::Keyword);
            self.offset += TAKEN_PATTERN.len();
            let rule = Rule::new(Span::new(start, self.offset), modes, None);
            return self.finish_rule(Rule { is_for_taken_bytes: true, ..rule });
        }
        match self.pattern_reader(Span::new(start, self.text.len())).rule() {
            Ok((pattern, end)) => {
                self.offset = end;
                self.finish_rule(Rule::new(Span::new(start, end), modes, Some(pattern)))
            }
            Err(error) => Err(self.cause_of_broken_pattern().unwrap_or(error)),
        }
    }

    /// Reads the action that follows the pattern of `rule`, and adds the rule to the tree.
    fn finish_rule(&mut self, mut rule: Rule) -> Result<(), Diagnostic> {
        // A rule whose action is `|` adds no action, so this index becomes that of the next one.
        rule.action = self.tree.actions.len();
        let span = rule.span;
        self.skip_blanks();
        let action_start = self.offset;
        // No action can begin with a closure, so a `|` here shares the next rule's action.
        if self.rest().starts_with('|') {
            self.check_text_after_bar(span);
            self.offset = self.line_end();
            self.record_layout(action_start + 1, LayoutPart::Directive);
        } else {
            let code = match self.action() {
                Ok(code) => code,
                Err(error) => {
                    // The rule is kept, since its pattern is still of use to an editor.
                    self.tree.actions.push(self.code(action_start, action_start));
                    self.tree.rules.push(rule);
                    return Err(error);
                }
            };
            if let Some(error) = self.cause_of_invalid_action(span, &code) {
                self.report_if_not_rust(code.span, error);
            }
            self.tree.actions.push(code);
        }
        self.collect_allowed_findings(Span::new(action_start, self.offset));
        rule.allowed_findings = std::mem::take(&mut self.pending_allowed_findings);
        self.tree.rules.push(rule);
        Ok(())
    }

    /// Skips a rule that cannot be read, with the lines that look like the rest of its action.
    fn skip_broken_rule(&mut self) {
        let line = self.source.slice(self.source.line_span(self.source.line(self.offset)));
        let indentation = leading_while(line, is_blank).len();
        let opens_block = line.trim_end().ends_with(['{', '(']);
        self.skip_line();
        while self.has_more() && leading_while(self.rest(), is_blank).len() > indentation {
            self.skip_line();
        }
        if opens_block && starts_with_any(self.rest_of_line().trim_start(), &["}", ")"]) {
            self.skip_line();
        }
    }
}
