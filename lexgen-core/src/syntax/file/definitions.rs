//! The first section of a file: definitions, modes, options and code.

use super::DEFINITION_HELP;
use super::errors::{defined_twice_error, unclosed_error};
use super::reader::{BlockPosition, FileReader};
use super::tokens::SpecTokenKind;
use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::code::{self, TokenKind};
use crate::syntax::text::{
    is_blank, is_name_part, leading_name, starts_with_any, trim_leading_blanks,
};
use crate::syntax::{Code, Dialect, LayoutPart, Mode};

impl FileReader<'_> {
    /// Reads up to the `%%`, and returns the names of the definitions in order.
    pub(super) fn definitions_section(&mut self) -> Vec<Name> {
        let mut defined_names = Vec::new();
        while self.has_more() && !self.at_section_separator() {
            let start = self.offset;
            if let Err(error) = self.definitions_item(&mut defined_names) {
                self.errors.push(error);
                self.skip_line();
                self.record_layout(start, LayoutPart::Broken);
            }
        }
        if self.tree.options.token.is_none() {
            self.tree.options.token = self.enum_name.take();
        }
        defined_names
    }

    fn definitions_item(&mut self, defined_names: &mut Vec<Name>) -> Result<(), Diagnostic> {
        if self.at_block_opener() {
            self.skip_blanks();
        }
        let line = self.rest_of_line();
        if trim_leading_blanks(line).is_empty() {
            self.skip_line();
        } else if self.eat_comment()? {
            self.skip_blanks();
        } else if line.starts_with(is_blank) {
            let code = self.indented_code();
            self.check_indented_definitions(&code);
            self.tree.prologue.push(code);
        } else if line.starts_with("%{") {
            let code = self.percent_block(BlockPosition::OutsideActions)?;
            self.tree.prologue.push(code);
        } else if line.starts_with('%') {
            self.directive()?;
        } else if line.starts_with('#') && !line.starts_with("#[") {
            self.skip_line_as(LayoutPart::Directive);
        } else {
            defined_names.push(self.definition()?);
        }
        Ok(())
    }

    /// Reads `NAME pattern`. It records where the pattern is, but does not parse it yet.
    pub(super) fn definition(&mut self) -> Result<Name, Diagnostic> {
        if leading_name(self.rest()).is_none() {
            let error = self
                .expected_error("a definition, a `%` directive or `%%`")
                .help("code belongs between `%{` and `%}`, and rules after a `%%` line");
            return Err(self.cause_of_missing_name().unwrap_or(error));
        }
        let name = self.take_name(is_name_part);
        self.skip_blanks();
        let pattern = trim_pattern_end(self.rest_of_line());
        if pattern.is_empty() {
            return Err(Diagnostic::error(name.span, format!("`{}` has no pattern", name.text))
                .help(DEFINITION_HELP));
        }
        let body = self.span_ahead(pattern.len());
        self.check_definition_is_not_rust(name.span, body);
        if let Some(&first) = self.definition_bodies.get(&name.text) {
            return Err(defined_twice_error(&name.text, name.span, first));
        }
        self.definition_bodies.insert(name.text.clone(), body);
        self.skip_line();
        Ok(name)
    }

    /// Reads `%word`, and returns the word in lower case with the span of both.
    pub(super) fn directive_word(&mut self) -> Name {
        let start = self.offset;
        self.offset += 1;
        let text = self.take_name(|c| c.is_ascii_alphabetic()).text.to_ascii_lowercase();
        Name { text, span: Span::new(start, self.offset) }
    }

    /// Reads a line that starts with `%`.
    fn directive(&mut self) -> Result<(), Diagnostic> {
        let start = self.offset;
        let Name { text: word, span } = self.directive_word();
        self.log.add(span, SpecTokenKind::Keyword);
        match word.as_str() {
            "top" => {
                let code = self.braced_block(start)?;
                self.tree.prologue.insert(0, code);
            }
            "before" => {
                let code = self.braced_block(start)?;
                if let Some(first) = self.tree.before.replace(code) {
                    return Err(Diagnostic::error(span, "a spec has only one `%before`")
                        .related(first.span, "the first one"));
                }
            }
            "after" => {
                self.skip_blanks();
                if self.rest().starts_with(char::is_alphabetic) {
                    let help = "write `%after{ .. }`; its variable is always called `token`";
                    return Err(self.expected_error("`{`").help(help));
                }
                let code = self.braced_block(start)?;
                self.tree.after_variable = "token".into();
                if let Some(first) = self.tree.after.replace(code) {
                    return Err(Diagnostic::error(span, "a spec has only one `%after`")
                        .related(first.span, "the first one"));
                }
            }
            // `%enum` is read in both dialects, because the dialect is detected from the reading as flex.
            "enum" => self.kind_enum(span)?,
            "include" if self.is_rust() => {
                self.include_directive()?;
                self.record_layout(start, LayoutPart::Directive);
            }
            "option" | "options" => {
                self.option_list()?;
                self.record_layout(start, LayoutPart::Directive);
            }
            // These set the type of `yytext` and the table sizes of AT&T's lex. They are ignored.
            "pointer" | "array" | "a" | "c" | "e" | "k" | "n" | "o" | "p" | "r" => {
                self.offset = self.line_end();
                self.record_layout(start, LayoutPart::Directive);
            }
            "token" | "type" | "union" => {
                let message = format!("`%{word}` belongs in a parser's grammar");
                let help =
                    "declare the tokens in Rust, as `pub enum Token { .. }` between `%{` and `%}`";
                return Err(Diagnostic::error(span, message).help(help));
            }
            // As in flex, only the first letter counts, so `%start` and `%state` are `%s`.
            _ if word.starts_with('s') || word.starts_with('x') => {
                let inclusive = word.starts_with('s');
                self.mode_declarations(inclusive, span)?;
            }
            _ => {
                let error = Diagnostic::error(span, format!("unknown directive `%{word}`"));
                let mut known = vec!["option", "top", "before", "after", "pointer", "array"];
                let mut help = "there are `%option`, `%s`, `%x`, `%top` and `%{`";
                if self.is_rust() {
                    known.extend(["enum", "include"]);
                    help = "there are `%option`, `%s`, `%x`, `%enum`, `%include`, `%before`, `%after` and `%{`";
                }
                return Err(error.suggest_name(&word, known, help));
            }
        }
        Ok(())
    }

    /// Skips blanks, and returns whether the directive has another argument on its line.
    fn skip_to_argument(&mut self) -> bool {
        self.skip_blanks();
        let rest = self.rest();
        !rest.is_empty() && !starts_with_any(rest, &["\n", "//", "/*"])
    }

    /// Finds the end of the declaration after `%enum`. A later pass parses it as Rust.
    fn kind_enum(&mut self, directive: Span) -> Result<(), Diagnostic> {
        let start = self.offset;
        let mut name = None;
        let mut depth = 0_usize;
        for token in code::tokens(self.text, start, Dialect::Lexgen) {
            match token.text {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth = depth.saturating_sub(1),
                "\n" if self.text[token.end()..].starts_with('%') => break,
                _ if depth == 0 && token.kind == TokenKind::Word => name = Some(token),
                _ => {}
            }
            if depth > 0 || token.text != "}" {
                continue;
            }
            self.offset = token.end();
            self.record_layout(directive.start, LayoutPart::CodeBlock);
            self.skip_blanks();
            if let Some(first) = self.tree.kind_enum.replace(self.code(start, token.end())) {
                let error = Diagnostic::error(directive, "a spec has only one `%enum`");
                return Err(error.related(first.span, "the first one"));
            }
            self.enum_name = name.map(|name| self.code(name.start, name.end()));
            return Ok(());
        }
        Err(unclosed_error(directive, "enum", "}").help("write it as in `%enum Kind { Root, .. }`"))
    }

    /// Reads the path after `%include`.
    pub(super) fn include_directive(&mut self) -> Result<(), Diagnostic> {
        self.skip_blanks();
        if !self.rest().starts_with('"') {
            let help = "write it as in `%include \"common.l\"`";
            return Err(self.expected_error("a path in double quotes").help(help));
        }
        let Code { text, span, .. } = self.option_value()?;
        self.log.add(span, SpecTokenKind::IncludePath);
        self.tree.includes.push(Name { text, span });
        if self.skip_to_argument() {
            let help = "an `%include` has one path, and no semicolon";
            return Err(self.expected_error("the end of the line").help(help));
        }
        Ok(())
    }

    /// Reads the names after `%s` or `%x`.
    fn mode_declarations(&mut self, inclusive: bool, directive: Span) -> Result<(), Diagnostic> {
        if !self.skip_to_argument() {
            return Err(Diagnostic::error(directive, "expected the names of modes after this"));
        }
        while self.skip_to_argument() {
            if leading_name(self.rest()).is_none() {
                return Err(self.expected_error("the name of a mode"));
            }
            let name = self.take_name(is_name_part);
            self.log.add(name.span, SpecTokenKind::Mode);
            self.tree.modes.push(Mode { name, inclusive, doc: None });
            self.eat(",");
        }
        Ok(())
    }

    /// Reads and applies the options after `%option`.
    fn option_list(&mut self) -> Result<(), Diagnostic> {
        while self.skip_to_argument() {
            // flex has an option called `c++`.
            let name = self.take_name(|c| is_name_part(c) || c == '+');
            if name.text.is_empty() {
                return Err(self.expected_error("the name of an option"));
            }
            self.skip_blanks();
            let value = if self.eat("=") { Some(self.option_value()?) } else { None };
            if let Err(error) = self.tree.options.set(&name, value) {
                self.errors.push(error);
            }
            self.eat(",");
        }
        Ok(())
    }

    /// Reads the value after an option's `=`, which needs quotes unless it is one word.
    fn option_value(&mut self) -> Result<Code, Diagnostic> {
        self.skip_blanks();
        let opener = self.span_ahead(1);
        if self.eat("\"") {
            let value = self.skip_while(|c| c != '"' && c != '\n');
            if !self.eat("\"") {
                return Err(unclosed_error(opener, "value", "\""));
            }
            return Ok(self.code(value.start, value.end));
        }
        let value = self.take_name(|c| !c.is_whitespace());
        if value.text.is_empty() || !value.text.chars().all(is_name_part) {
            let error = Diagnostic::error(value.span, "expected a value in double quotes");
            return Err(error.suggestion(format!("\"{}\"", value.text)));
        }
        Ok(self.code(value.span.start, value.span.end))
    }

    /// Reads the braces of `%top{ .. }` or `%before{ .. }`, and returns the code between them.
    fn braced_block(&mut self, directive_start: usize) -> Result<Code, Diagnostic> {
        self.skip_blanks();
        if !self.eat("{") {
            return Err(self.expected_error("`{`"));
        }
        let start = self.offset;
        let mut depth = 1;
        for token in code::tokens(self.text, start, self.tree.dialect) {
            match token.text {
                "{" => depth += 1,
                "}" => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                self.offset = token.end();
                self.record_layout(directive_start, LayoutPart::CodeBlock);
                self.skip_blanks();
                return Ok(self.code(start, token.start));
            }
        }
        Err(unclosed_error(Span::new(directive_start, start), "block", "}"))
    }
}

/// Removes the blanks at the end of a definition, except one that a backslash escapes.
fn trim_pattern_end(line: &str) -> &str {
    let trimmed = line.trim_end_matches(is_blank);
    let backslashes = trimmed.len() - trimmed.trim_end_matches('\\').len();
    if backslashes % 2 == 1 && trimmed.len() < line.len() {
        &line[..trimmed.len() + 1]
    } else {
        trimmed
    }
}
