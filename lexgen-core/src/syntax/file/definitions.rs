//! The first section: definitions, modes, options and code.

use super::{Reader, is_blank, is_name_part, leading_name, unclosed};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Code, LayoutPart, Mode, Name, code};

impl Reader<'_> {
    /// Reads up to the `%%`, and returns the names of the definitions in order.
    pub(super) fn definitions_section(&mut self) -> Vec<Name> {
        let mut names = Vec::new();
        while self.has_more() && !self.rest().starts_with("%%") {
            if let Err(error) = self.definitions_item(&mut names) {
                self.diagnostics.push(error);
                self.skip_line();
            }
        }
        names
    }

    fn definitions_item(&mut self, names: &mut Vec<Name>) -> Result<(), Diagnostic> {
        if self.at_indented_mark() {
            self.skip_blanks();
        }
        let line = self.rest_of_line();
        if line.trim_matches(is_blank).is_empty() {
            self.skip_line();
        } else if self.comment()? {
            self.skip_blanks();
        } else if line.starts_with(is_blank) {
            let code = self.indented_code();
            self.check_indented_definitions(&code);
            self.spec.prologue.push(code);
        } else if line.starts_with("%{") {
            let code = self.percent_block(false)?;
            self.spec.prologue.push(code);
        } else if line.starts_with('%') {
            self.directive()?;
        } else if line.starts_with('#') && !line.starts_with("#[") {
            self.skip_line_as(LayoutPart::Directive);
        } else {
            names.push(self.definition()?);
        }
        Ok(())
    }

    fn definition(&mut self) -> Result<Name, Diagnostic> {
        if leading_name(self.rest()).is_none() {
            let error = self
                .unexpected("a definition, a `%` directive or `%%`")
                .help("code belongs between `%{` and `%}`, and rules after a `%%` line");
            return Err(self.cause_in_definitions().unwrap_or(error));
        }
        let name = self.take_while(is_name_part);
        self.skip_blanks();
        let line = self.rest_of_line();
        let mut body = line.trim_end_matches(is_blank);
        // A backslash keeps the blank after it.
        if body.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1 {
            body = &line[..line.len().min(body.len() + 1)];
        }
        let span = Span::new(self.at, self.at + body.len());
        if body.is_empty() {
            return Err(Diagnostic::error(name.span, format!("`{}` has no pattern", name.text))
                .help("a definition is a name, blanks and a pattern, as in `DIGIT [0-9]`"));
        }
        self.check_definition(name.span, span);
        if let Some(&first) = self.bodies.get(&name.text) {
            return Err(Diagnostic::error(name.span, format!("`{}` is defined twice", name.text))
                .related(first, "the first definition"));
        }
        self.bodies.insert(name.text.clone(), span);
        self.skip_line();
        Ok(name)
    }

    fn directive(&mut self) -> Result<(), Diagnostic> {
        let start = self.at;
        self.at += 1;
        let word = self.take_while(|c| c.is_ascii_alphabetic()).text.to_ascii_lowercase();
        let span = Span::new(start, self.at);
        match word.as_str() {
            "top" => {
                let code = self.braced_block(start)?;
                self.spec.prologue.insert(0, code);
                return Ok(());
            }
            "before" => {
                let code = self.braced_block(start)?;
                return match self.spec.before.replace(code) {
                    None => Ok(()),
                    Some(first) => Err(Diagnostic::error(span, "a spec has only one `%before`")
                        .related(first.span, "the first one")),
                };
            }
            "option" | "options" => self.options()?,
            "pointer" | "array" | "a" | "c" | "e" | "k" | "n" | "o" | "p" | "r" => {
                self.at = self.line_end();
            }
            "token" | "type" | "union" => {
                return Err(Diagnostic::error(
                    span,
                    format!("`%{word}` belongs in a parser's grammar"),
                )
                .help(
                    "declare the tokens in Rust, as `pub enum Token { .. }` between `%{` and `%}`",
                ));
            }
            _ if word.starts_with(['s', 'x']) => return self.modes(word.starts_with('s'), span),
            _ => {
                let known = ["option", "top", "before", "pointer", "array"];
                return Err(Diagnostic::error(span, format!("unknown directive `%{word}`"))
                    .suggest_name(
                        &word,
                        known,
                        "there are `%option`, `%s`, `%x`, `%before` and `%{`",
                    ));
            }
        }
        self.spec.layout.push((Span::new(start, self.at), LayoutPart::Directive));
        Ok(())
    }

    /// Whether only blanks and comments are left on a directive's line.
    fn at_directive_end(&mut self) -> bool {
        self.skip_blanks();
        let rest = self.rest();
        rest.is_empty() || ["\n", "//", "/*"].iter().any(|end| rest.starts_with(end))
    }

    fn modes(&mut self, inclusive: bool, directive: Span) -> Result<(), Diagnostic> {
        if self.at_directive_end() {
            return Err(Diagnostic::error(directive, "expected the names of modes after this"));
        }
        while !self.at_directive_end() {
            if leading_name(self.rest()).is_none() {
                return Err(self.unexpected("the name of a mode"));
            }
            let name = self.take_while(is_name_part);
            self.spec.modes.push(Mode { name, inclusive, doc: None });
            self.eat(",");
        }
        Ok(())
    }

    fn options(&mut self) -> Result<(), Diagnostic> {
        while !self.at_directive_end() {
            let name = self.take_while(|c| is_name_part(c) || c == '+');
            if name.text.is_empty() {
                return Err(self.unexpected("the name of an option"));
            }
            self.skip_blanks();
            let value = if self.eat("=") { Some(self.option_value()?) } else { None };
            let outcome = self.spec.options.set(&name, value);
            self.diagnostics.extend(outcome.err());
            self.eat(",");
        }
        Ok(())
    }

    fn option_value(&mut self) -> Result<Code, Diagnostic> {
        self.skip_blanks();
        let opener = Span::new(self.at, self.at + 1);
        if !self.eat("\"") {
            let span = self.take_while(is_name_part).span;
            if span.start == span.end || !self.rest().chars().next().is_none_or(char::is_whitespace)
            {
                let rest = self.take_while(|c| !c.is_whitespace()).span;
                let whole = Span::new(span.start, rest.end);
                let error = Diagnostic::error(whole, "expected a value in double quotes");
                return Err(error.suggestion(format!("\"{}\"", self.source.slice(whole))));
            }
            return Ok(self.code(span.start, span.end));
        }
        let span = self.take_while(|c| c != '"' && c != '\n').span;
        if !self.eat("\"") {
            return Err(unclosed(opener, "value", "\""));
        }
        Ok(self.code(span.start, span.end))
    }

    /// The code between the braces of `%top{ .. }` or `%before{ .. }`.
    fn braced_block(&mut self, directive: usize) -> Result<Code, Diagnostic> {
        self.skip_blanks();
        if !self.eat("{") {
            return Err(self.unexpected("`{`"));
        }
        let (start, mut depth) = (self.at, 1);
        let closer = code::tokens(self.text, start, self.spec.dialect).find(|token| {
            depth += i32::from(token.text == "{") - i32::from(token.text == "}");
            depth == 0
        });
        let closer = closer.ok_or_else(|| unclosed(Span::new(directive, start), "block", "}"))?;
        self.at = closer.end();
        self.spec.layout.push((Span::new(directive, self.at), LayoutPart::CodeBlock));
        self.skip_blanks();
        Ok(self.code(start, closer.start))
    }
}
