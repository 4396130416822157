//! The second section: rules, the scopes around them, and where each action ends.

use lexgen_automata::limits::Limit;

use super::layout::starts_like_pattern;
use super::{Reader, is_blank, is_name_part, leading_reference, unclosed};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::code::{self, TokenKind};
use crate::syntax::{AstKind, Code, Dialect, Ending, LayoutPart, Name, Rule, RulePattern};

const DEFAULT_MARK: &str = "<<DEFAULT>>";

/// An open `<A,B>{`.
struct Scope {
    brace: Span,
    modes: Vec<Name>,
}

fn unclosed_scope(scope: &Scope) -> Diagnostic {
    let error = unclosed(scope.brace, "scope", "}");
    if scope.modes.is_empty() { error.help("to match a brace, write `\"{\"`") } else { error }
}

/// Where a bracket is, and what would close it.
type OpenBracket = (Span, &'static str);

impl Reader<'_> {
    pub(super) fn rules_section(&mut self) {
        let (mut scopes, mut in_preamble) = (Vec::new(), true);
        while self.has_more() && !self.rest().starts_with("%%") {
            let start = self.at;
            if let Err(error) = self.rules_item(&mut scopes, &mut in_preamble) {
                self.diagnostics.push(error);
                self.skip_broken_rule();
                self.spec.layout.push((Span::new(start, self.at), LayoutPart::BrokenRule));
            }
        }
        for scope in &scopes {
            // A broken rule inside a scope may well have taken its brace.
            let is_inside = |error: &&Diagnostic| error.span.start > scope.brace.start;
            let cause = self.last_overrun.iter().chain(self.diagnostics.last()).find(is_inside);
            self.diagnostics.push(cause.cloned().unwrap_or_else(|| unclosed_scope(scope)));
        }
        if let Some(last) = self.spec.rules.last().filter(|r| r.action == self.spec.actions.len()) {
            // flex lets the last rule fall through to the default one.
            if self.spec.dialect == Dialect::Lexgen && self.diagnostics.is_empty() {
                let message = "this rule's `|` shares the next rule's action, but none follows";
                self.diagnostics.push(Diagnostic::error(last.span, message));
            }
            self.spec.actions.push(self.code(self.at, self.at));
        }
    }

    fn rules_item(
        &mut self,
        scopes: &mut Vec<Scope>,
        in_preamble: &mut bool,
    ) -> Result<(), Diagnostic> {
        let is_indented = self.rest().starts_with(is_blank) && !self.at_indented_mark();
        if *in_preamble && is_indented && !self.rest_of_line().trim().is_empty() {
            let code = self.indented_code();
            self.check_indented_rules(&code);
            self.spec.shared_statements.push(code);
            return Ok(());
        }
        self.skip_blanks();
        if self.rest().is_empty() || self.eat("\n") || self.comment()? {
            return Ok(());
        }
        if self.rest().starts_with("%{") {
            let code = self.percent_block(false)?;
            self.spec.shared_statements.push(code);
            return Ok(());
        }
        *in_preamble = false;
        if !scopes.is_empty() && self.eat("}") {
            scopes.pop();
            self.after_brace();
            return Ok(());
        }
        let Some(finding) = self.stray_action() else { return self.rule_or_scope(scopes) };
        let line = self.rest_of_line().trim_end();
        if self.spec.dialect == Dialect::Lexgen && line.starts_with("{ ") && line.ends_with(" }") {
            return Err(finding.into_error());
        }
        // Whatever is wrong with it as a rule, this is the cause.
        self.rule_or_scope(scopes).map_err(|_| finding.clone().into_error())?;
        if let Some(action) =
            self.spec.actions.last().filter(|code| finding.span.start < code.span.start)
        {
            self.explain(action.span, finding.clone().into_error());
        }
        self.findings.push(finding);
        Ok(())
    }

    fn rule_or_scope(&mut self, scopes: &mut Vec<Scope>) -> Result<(), Diagnostic> {
        if self.spec.has_default_rule {
            let line = Span::new(self.at, self.line_end());
            return Err(Diagnostic::error(line, "`<<DEFAULT>>` has to be the last rule"));
        }
        let is_lexgen = self.spec.dialect == Dialect::Lexgen;
        if is_lexgen && scopes.is_empty() && self.rest().starts_with(DEFAULT_MARK) {
            return self.default_rule();
        }
        let modes = self.mode_list()?;
        if self.rest().starts_with('{') && leading_reference(self.rest()).is_none() {
            let brace = Span::new(self.at, self.at + 1);
            self.at += 1;
            scopes.push(Scope { brace, modes });
            self.after_brace();
            let depth = self.spec.options.limits.check(Limit::Nesting, scopes.len());
            return depth.map_err(|exceeded| Diagnostic::past_limit(exceeded, brace, "this scope"));
        }
        let outer = scopes.iter().flat_map(|scope| scope.modes.iter().cloned());
        self.rule(outer.chain(modes).collect())
    }

    /// flex takes what follows a scope's brace and a blank for code that never runs.
    fn after_brace(&mut self) {
        let line = self.rest_of_line();
        let is_comment = line.trim_start().starts_with('/') || line.trim().is_empty();
        if self.spec.dialect == Dialect::Flex && line.starts_with(is_blank) && !is_comment {
            self.skip_line_as(LayoutPart::CodeBlock);
        }
    }

    fn mode_list(&mut self) -> Result<Vec<Name>, Diagnostic> {
        let (start, mut modes) = (self.at, Vec::new());
        if self.at_eof_mark() || !self.eat("<") {
            return Ok(modes);
        }
        let is_space = |c| is_blank(c) || c == '\n';
        loop {
            let line_end = self.line_end();
            if !modes.is_empty() {
                self.take_while(is_space);
            }
            let name = self.take_while(|c| is_name_part(c) || c == '*');
            let is_named = !name.text.is_empty();
            modes.push(name);
            self.take_while(is_space);
            if is_named && self.eat(">") {
                break;
            }
            if !is_named || !self.eat(",") {
                self.at = self.at.min(line_end);
                let opener = Span::new(start, start + 1);
                return Err(Diagnostic::error(opener, "a `<` here starts a list of modes")
                    .label("expected names, commas and a closing `>`, as in `<A,B>`")
                    .help("to match the character, put it in quotes: `\"<\"`"));
            }
        }
        self.spec.layout.push((Span::new(start, self.at), LayoutPart::ModeList));
        // The rule or the brace may stand on a later line, but not after a comment on this one.
        self.take_while(is_space);
        while self.comment()? {
            self.take_while(is_space);
        }
        Ok(modes)
    }

    fn at_eof_mark(&self) -> bool {
        self.rest().get(..7).is_some_and(|mark| mark.eq_ignore_ascii_case("<<EOF>>"))
    }

    /// It is the rule `<*>(?s:.)`, which is no mistake even where it can never win.
    fn default_rule(&mut self) -> Result<(), Diagnostic> {
        let span = Span::new(self.at, self.at + DEFAULT_MARK.len());
        self.at = span.end;
        let name = |text: &str| Name { text: text.into(), span };
        let head = AstKind::Any.with_span(span);
        let pattern = RulePattern {
            line_start: false,
            head,
            ending: Ending::Anything,
            spliced_definitions: Vec::new(),
        };
        self.allowed.push(name("all"));
        self.rule_with(span, vec![name("*")], Some(pattern))?;
        self.spec.has_default_rule = true;
        Ok(())
    }

    fn rule(&mut self, modes: Vec<Name>) -> Result<(), Diagnostic> {
        let start = self.at;
        let pattern = if self.at_eof_mark() {
            self.at += "<<EOF>>".len();
            None
        } else {
            let outcome = self.patterns(Span::new(start, self.text.len())).rule();
            let (pattern, end) =
                outcome.map_err(|error| self.cause_in_pattern().unwrap_or(error))?;
            self.at = end;
            Some(pattern)
        };
        self.rule_with(Span::new(start, self.at), modes, pattern)
    }

    /// Reads the action that follows a pattern.
    fn rule_with(
        &mut self,
        span: Span,
        modes: Vec<Name>,
        pattern: Option<RulePattern>,
    ) -> Result<(), Diagnostic> {
        let action = self.spec.actions.len();
        self.skip_blanks();
        let action_start = self.at;
        if self.at_bar() {
            self.check_after_bar(span);
            self.spec.layout.push((Span::new(self.at + 1, self.line_end()), LayoutPart::Directive));
            self.at = self.line_end();
        } else {
            let code = match self.action() {
                Ok(code) => code,
                // The pattern is still of use to an editor.
                Err(error) => {
                    self.spec.actions.push(self.code(action_start, action_start));
                    self.spec.rules.push(Rule {
                        span,
                        modes,
                        pattern,
                        action,
                        allowed_findings: Vec::new(),
                    });
                    return Err(error);
                }
            };
            if let Some(error) = self.cause_in_action(span, &code) {
                self.explain(code.span, error);
            }
            self.spec.actions.push(code);
        }
        self.note_allowances(Span::new(action_start, self.at));
        let allowed = std::mem::take(&mut self.allowed);
        self.spec.rules.push(Rule { span, modes, pattern, action, allowed_findings: allowed });
        Ok(())
    }

    /// Whether the action is `|`. No action can begin with a closure, so the bar is enough.
    fn at_bar(&self) -> bool {
        self.rest().starts_with('|')
    }

    fn action(&mut self) -> Result<Code, Diagnostic> {
        let start = self.at;
        if self.rest().starts_with("%{") {
            let mut code = self.percent_block(true)?;
            // Blanks stand for the delimiters, so that the span is the whole action.
            code.text = format!("  {}  ", code.text);
            code.span = Span::new(start, code.span.end + 2);
            return Ok(code);
        }
        let mut overrun = None;
        let end = self.action_end(&mut overrun);
        let blame = |(opener, closer)| unclosed(opener, "bracket", closer);
        self.at = end.map_err(|error| overrun.map_or(error, blame))?;
        let code = self.code(start, self.at);
        if let Some(open) = overrun {
            self.explain(code.span, blame(open));
            self.last_overrun = Some(blame(open));
        }
        Ok(code)
    }

    /// The first newline outside brackets. C counts only braces.
    ///
    /// `overrun` gets the bracket that is open where the next rule seems to start. If all is not
    /// well with the action, that is the cause.
    fn action_end(&self, overrun: &mut Option<OpenBracket>) -> Result<usize, Diagnostic> {
        let is_rust = self.spec.dialect == Dialect::Lexgen;
        let indentation = self.indentation(self.at);
        let mut open: Vec<OpenBracket> = Vec::new();
        for token in code::tokens(self.text, self.at, self.spec.dialect) {
            let span = Span::new(token.start, token.start + 1);
            match token.text {
                "\n" if open.is_empty() => return Ok(token.start),
                "\n" if self.text[token.end()..].starts_with("%%") => break,
                "\n" => {
                    let line = self.text[token.end()..].trim_start_matches(is_blank);
                    let is_rule = starts_like_pattern(line) || line.starts_with('<');
                    if overrun.is_none() && is_rule && self.indentation(token.end()) <= indentation
                    {
                        *overrun = open.last().copied();
                    }
                }
                "{" => open.push((span, "}")),
                "(" if is_rust => open.push((span, ")")),
                "[" if is_rust => open.push((span, "]")),
                ")" | "]" if !is_rust => {}
                "}" | ")" | "]" => {
                    if let Some(unmatched) = open.pop().filter(|open| open.1 != token.text) {
                        open.push(unmatched);
                        break;
                    }
                }
                text if token.end() == self.text.len() && text.contains('\n') => {
                    return Err(match token.kind {
                        TokenKind::Comment if text.ends_with("*/") => continue,
                        TokenKind::Comment => unclosed(span, "comment", "*/"),
                        _ if text.ends_with(['"', '#']) => continue,
                        _ => unclosed(span, "string", "\""),
                    });
                }
                _ => {}
            }
        }
        match open.last() {
            Some(&(opener, closer)) => Err(unclosed(opener, "bracket", closer)),
            None => Ok(self.text.len()),
        }
    }

    /// Skips a rule that cannot be read, with the lines that look like the rest of its action.
    fn skip_broken_rule(&mut self) {
        let line = self.source.slice(self.source.line_span(self.source.line(self.at)));
        let indent = |line: &str| line.len() - line.trim_start_matches(is_blank).len();
        let opens_block = line.trim_end().ends_with(['{', '(']);
        self.skip_line();
        while self.has_more() && indent(self.rest_of_line()) > indent(line) {
            self.skip_line();
        }
        if opens_block && self.rest_of_line().trim_start().starts_with(['}', ')']) {
            self.skip_line();
        }
    }
}
