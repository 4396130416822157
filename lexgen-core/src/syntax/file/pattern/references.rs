//! The uses of definitions in a pattern. A `{NAME}` is usually a node of the tree. Where the text of
//! its definition can change the meaning of what is around it, or the other way round, that text is read
//! again in its place.

use lexgen_automata::limits::Limit;

use super::super::cursor::Cursor;
use super::super::errors::set_operator_without_atom_error;
use super::super::tokens::SpecTokenKind;
use super::{Parsed, PatternReader};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::text::{leading_reference, starts_with_any};
use crate::syntax::{AstKind, Dialect};

impl PatternReader<'_> {
    /// Enters the definition whose `{NAME}` comes next, if it is one that flex expands without
    /// parentheses. Returns whether it did.
    pub(super) fn splice_definition(&mut self) -> Parsed<bool> {
        let Some(name) = leading_reference(self.cursor.rest()) else { return Ok(false) };
        let Some(&body) = self.definition_bodies.get(name) else { return Ok(false) };
        let reference_length = name.len() + "{}".len();
        let is_anchored = is_anchored(self.source.slice(body), self.tree.dialect);
        let ends_trailing_context = self.is_flex()
            && self.slash_offset.is_some()
            && !self.ignores_blanks
            && self.is_blank_ahead(reference_length);
        if !(self.tree.options.lex_compat || is_anchored || ends_trailing_context) {
            return Ok(false);
        }
        self.record_reference(name);
        self.record_expansion(name, body)?;
        self.cursor.splice(reference_length, body);
        Ok(true)
    }

    /// Reads a `{NAME}` that is not spliced.
    pub(super) fn reference(&mut self) -> Parsed {
        let brace = self.cursor.next_byte_span();
        if starts_with_any(self.cursor.rest(), &["{-}", "{&}", "{+}"]) {
            return Err(set_operator_without_atom_error(brace.start, &self.cursor.rest()[..3]));
        }
        if matches!(self.cursor.rest().as_bytes(), [b'{', b',', b'0'..=b'9', ..]) {
            return Err(
                Diagnostic::error(brace, "a count starts with its minimum").suggestion("{0")
            );
        }
        let Some(name) = leading_reference(self.cursor.rest()) else {
            return Err(Diagnostic::error(brace, "this `{` starts no name or count")
                .help("write `{NAME}` for a definition; an action needs a space before it")
                .suggestion("\\{"));
        };
        let span = Span::new(brace.start, brace.start + name.len() + "{}".len());
        self.record_reference(name);
        // `(?x: )` reaches into definitions, so one whose meaning it may change is parsed again.
        if self.ignores_blanks
            && let Some(&body) = self.definition_bodies.get(name)
            && self.source.slice(body).contains([' ', '\t', '{'])
        {
            self.record_expansion(name, body)?;
            self.check_nesting(self.depth + 1, span)?;
            self.cursor.advance(span.range().len());
            return self.reparse_definition(body);
        }
        self.cursor.advance(span.range().len());
        Ok(AstKind::Reference(name.into()).with_span(span))
    }

    /// Parses the text at `body` as a group, under the flags that hold here.
    fn reparse_definition(&mut self, body: Span) -> Parsed {
        let inner_cursor = Cursor::new(self.source, self.tree.dialect, body);
        let outer_cursor = std::mem::replace(&mut self.cursor, inner_cursor);
        self.depth += 1;
        let pattern = self.choice()?;
        if self.cursor.peek().is_some() {
            return Err(self.misplaced_operator_error());
        }
        self.depth -= 1;
        self.cursor = outer_cursor;
        Ok(pattern)
    }

    /// Records the name in the `{NAME}` that comes next.
    fn record_reference(&mut self, name: &str) {
        let start = self.cursor.offset() + "{".len();
        self.log.add(Span::new(start, start + name.len()), SpecTokenKind::DefinitionUse);
    }

    /// Records that the text of the definition whose `{NAME}` comes next is read again, and checks
    /// the limits that stop recursive and exponential expansions.
    fn record_expansion(&mut self, name: &str, body: Span) -> Parsed<()> {
        let start = self.cursor.offset();
        let span = Span::new(start, start + name.len() + "{}".len());
        if !self.spliced_definitions.iter().any(|known| known == name) {
            self.spliced_definitions.push(name.into());
        }
        if let Err(error) = self.check_nesting(self.cursor.splice_depth(), span) {
            return Err(error.label(format!("does `{name}` refer to itself?")));
        }
        self.log.spliced_bytes += body.range().len();
        let within_limit = self.tree.options.limits.check(Limit::Expansion, self.log.spliced_bytes);
        within_limit
            .map_err(|exceeded| Diagnostic::past_limit(exceeded, span, "expanding this definition"))
    }
}

/// Whether the text of a definition starts with `^` or ends with `$`.
pub(crate) fn is_anchored(text: &str, dialect: Dialect) -> bool {
    // flex does not notice that a final `$` is escaped.
    let is_escaped = dialect == Dialect::Lexgen && text.ends_with("\\$");
    text.starts_with('^') || (text.ends_with('$') && !is_escaped)
}
