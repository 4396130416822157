//! Parses the operators of a spec file's patterns, by recursive descent.
//!
//! From the loosest binding to the tightest, they are: `^`, `$` and `/` for a whole rule; `|`;
//! sequence; repetition; and `{-}`, `{+}` and `{&}`. `groups` reads all that is in parentheses,
//! and `references` reads each `{NAME}`.

mod groups;
mod references;

use lexgen_automata::limits::Limit;
use rustc_hash::FxHashMap;

use super::DEFINITION_HELP;
use super::characters;
use super::cursor::Cursor;
use super::errors::{look_alike_error, misplaced_slash_error, unclosed_error};
use super::tokens::{SpecToken, SpecTokenKind};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::ast::RepeatCount;
use crate::syntax::text::{is_blank, leading_while, starts_with_any};
use crate::syntax::{Ast, AstEnding, AstKind, Dialect, LookAround, RulePattern, SyntaxTree};
pub(crate) use references::is_anchored;

type Parsed<T = Ast> = Result<T, Diagnostic>;

/// What the readers of all the patterns in one spec add to.
#[derive(Default)]
pub(crate) struct PatternLog {
    /// How much text of definitions has been read again, which has a limit.
    spliced_bytes: usize,
    pub(super) tokens: Vec<SpecToken>,
}

impl PatternLog {
    pub(super) fn add(&mut self, span: Span, kind: SpecTokenKind) {
        self.tokens.push(SpecToken { span, kind });
    }
}

pub(crate) struct PatternReader<'a> {
    cursor: Cursor<'a>,
    tree: &'a SyntaxTree,
    source: &'a Source,
    /// Where the pattern of each definition is written.
    definition_bodies: &'a FxHashMap<String, Span>,
    log: &'a mut PatternLog,
    spliced_definitions: Vec<String>,
    /// How many groups are open.
    depth: usize,
    /// Whether the cursor is inside `(?x: )`.
    ignores_blanks: bool,
    /// The offset of the rule's `/`, once the cursor is after it.
    slash_offset: Option<usize>,
    look_around_count: usize,
    /// Whether the pattern has one look-around, which comes last and outside all parentheses.
    ends_with_only_look_around: bool,
}

impl<'a> PatternReader<'a> {
    pub(crate) fn new(
        source: &'a Source,
        tree: &'a SyntaxTree,
        definition_bodies: &'a FxHashMap<String, Span>,
        span: Span,
        log: &'a mut PatternLog,
    ) -> PatternReader<'a> {
        PatternReader {
            cursor: Cursor::new(source, tree.dialect, span),
            tree,
            source,
            definition_bodies,
            log,
            spliced_definitions: Vec::new(),
            depth: 0,
            ignores_blanks: false,
            slash_offset: None,
            look_around_count: 0,
            ends_with_only_look_around: false,
        }
    }

    /// Reads the pattern of a definition, which only a comment may follow.
    pub(crate) fn definition(&mut self) -> Parsed {
        self.reject_assignment_sign()?;
        // The text is read as if it stood in parentheses, where `^` and `$` are plain characters.
        self.depth = 1;
        let pattern = self.choice()?;
        let rest = self.cursor.rest();
        if rest.trim_start().is_empty() {
            Ok(pattern)
        } else if !rest.starts_with(char::is_whitespace) {
            Err(self.misplaced_operator_error())
        } else if starts_with_any(rest.trim_start(), &["//", "/*"]) {
            let end = self.cursor.offset() + rest.len();
            self.log.add(Span::new(end - rest.trim_start().len(), end), SpecTokenKind::Comment);
            Ok(pattern)
        } else {
            Err(blank_in_definition_error(self.cursor.next_byte_span()))
        }
    }

    /// Returns the names of the definitions whose text has been read in place of their name.
    pub(crate) fn into_spliced_definitions(self) -> Vec<String> {
        self.spliced_definitions
    }

    /// Returns an error for `NAME = pattern`, `NAME: pattern` and the like.
    fn reject_assignment_sign(&self) -> Parsed<()> {
        let start = self.cursor.offset();
        let Some((sign, _)) = self.cursor.rest().split_once(' ') else { return Ok(()) };
        match sign {
            "=" | "::=" | ":=" | "->" | "→" => {
                let span = Span::new(start, start + sign.len() + 1);
                let message = format!("a definition has no `{sign}`");
                Err(Diagnostic::finding("textbook-notation", span, message)
                    .into_error()
                    .help(DEFINITION_HELP)
                    .suggestion(""))
            }
            ":" if !self.source.char_before(self.cursor.next_byte_span()).is_some_and(is_blank) => {
                let span = self.cursor.next_byte_span();
                Err(Diagnostic::error(span, "a definition has no `:`").suggestion(""))
            }
            _ => Ok(()),
        }
    }

    /// Reads the pattern of a rule, and returns it with the offset at which it ends.
    pub(crate) fn rule(mut self) -> Parsed<(RulePattern, usize)> {
        // The `^` may come from a definition.
        while self.splice_definition()? {}
        let line_start = self.eat_operator("^");
        let mut head = self.choice()?;
        let head_end = self.cursor.offset();
        let ending = if self.eat_operator("/") {
            self.slash_offset = Some(head_end);
            AstEnding::Context(self.choice()?)
        } else if self.eat_operator("$") {
            AstEnding::LineEnd
        } else if self.ends_with_only_look_around
            && let Some(class) = detach_negative_lookahead(&mut head)
        {
            AstEnding::NotBefore(class)
        } else {
            AstEnding::Anything
        };
        if !self.at_blank_or_line_end() {
            return Err(self.misplaced_operator_error());
        }
        if self.cursor.splice_depth() > 0 {
            return Err(blank_in_definition_error(self.cursor.next_byte_span()));
        }
        let spliced_definitions = self.spliced_definitions;
        Ok((RulePattern { line_start, head, ending, spliced_definitions }, self.cursor.offset()))
    }

    /// Skips `operator` if it comes next, and returns whether it did.
    fn eat_operator(&mut self, operator: &str) -> bool {
        let start = self.cursor.offset();
        let is_next = self.cursor.eat(operator);
        if is_next {
            self.log.add(Span::new(start, start + operator.len()), SpecTokenKind::Operator);
        }
        is_next
    }

    fn is_flex(&self) -> bool {
        self.tree.dialect == Dialect::Flex
    }

    /// Whether a blank or the end of the line comes next, either of which ends a pattern.
    fn at_blank_or_line_end(&self) -> bool {
        self.is_blank_ahead(0)
    }

    fn is_blank_ahead(&self, distance: usize) -> bool {
        matches!(self.cursor.peek_ahead(distance), None | Some(b' ' | b'\t' | b'\n'))
    }

    /// Bounds the depth of the tree, since this parser and the later passes recurse over it.
    fn check_nesting(&self, depth: usize, span: Span) -> Parsed<()> {
        let within_limit = self.tree.options.limits.check(Limit::Nesting, depth);
        within_limit.map_err(|exceeded| Diagnostic::past_limit(exceeded, span, "this pattern"))
    }

    /// Returns the error for the operator that comes next, which has ended a pattern too early.
    fn misplaced_operator_error(&self) -> Diagnostic {
        let span = self.cursor.next_byte_span();
        match self.cursor.peek() {
            Some(b')') => Diagnostic::error(span, "this `)` closes nothing")
                .help("a `(` between quotes is plain text; to match a quote, write `\\\"`")
                .suggestion("\\)"),
            Some(b'$') => Diagnostic::error(span, "a rule cannot have both `/` and `$`")
                .help("end the trailing context with `\\n` instead"),
            _ => {
                // After a splice, the two slashes may be in different pieces of text.
                let first = match self.slash_offset {
                    Some(offset) if self.spliced_definitions.is_empty() => offset,
                    _ => span.start,
                };
                let rest_of_pattern = leading_while(self.cursor.rest(), |c| !c.is_whitespace());
                let end = span.start + rest_of_pattern.len();
                misplaced_slash_error(first, self.source.slice(Span::new(first, end)))
            }
        }
    }

    fn choice(&mut self) -> Parsed {
        let start = self.cursor.offset();
        let mut branches = vec![self.sequence()?];
        while self.eat_operator("|") {
            branches.push(self.sequence()?);
        }
        Ok(Ast::join(branches, AstKind::Choice, self.cursor.span_since(start)))
    }

    fn sequence(&mut self) -> Parsed {
        let start = self.cursor.offset();
        let mut items = Vec::new();
        let mut counts_applied = 0;
        loop {
            self.skip_to_item()?;
            if self.at_end_of_sequence() {
                break;
            }
            // `repetition` leaves a count only in POSIX, where it repeats the sequence so far.
            if !items.is_empty()
                && let Some(count) = self.count()?
            {
                let span = self.cursor.span_since(start);
                items = vec![Ast::join(items, AstKind::Sequence, span).repeat(count, span)];
                counts_applied += 1;
                self.check_nesting((self.depth + 1) * counts_applied, span)?;
            } else {
                items.push(self.repetition()?);
            }
        }
        if items.is_empty() {
            return Err(match self.cursor.peek() {
                Some(b'/') => self.misplaced_operator_error(),
                Some(b')') if self.depth == 0 => self.misplaced_operator_error(),
                _ => Diagnostic::error(self.cursor.next_byte_span(), "a pattern is missing here")
                    .help("`\"\"` is the empty pattern, and a backslash makes an operator plain"),
            });
        }
        Ok(Ast::join(items, AstKind::Sequence, self.cursor.span_since(start)))
    }

    fn at_end_of_sequence(&self) -> bool {
        match self.cursor.peek() {
            Some(b'|' | b')' | b'/') => true,
            // Anywhere but at the very end of a rule, `$` is a plain character.
            Some(b'$') => self.depth == 0 && self.is_blank_ahead(1),
            _ => self.at_blank_or_line_end(),
        }
    }

    /// Skips comments and the blanks that `(?x: )` ignores, and enters spliced definitions.
    fn skip_to_item(&mut self) -> Parsed<()> {
        loop {
            let rest = self.cursor.rest();
            if rest.starts_with("(?#") {
                self.skip_comment(")")?;
            } else if self.ignores_blanks && rest.starts_with("/*") {
                self.skip_comment("*/")?;
            } else if self.ignores_blanks && starts_with_any(rest, &[" ", "\t", "\n"]) {
                self.cursor.advance(1);
            } else if !self.splice_definition()? {
                return Ok(());
            }
        }
    }

    fn skip_comment(&mut self, closer: &str) -> Parsed<()> {
        // The search starts after the opener, so that `/*/` does not close itself.
        let Some(length) = self.cursor.rest()[2..].find(closer) else {
            return Err(unclosed_error(self.cursor.next_byte_span(), "comment", closer));
        };
        let start = self.cursor.offset();
        self.cursor.advance(2 + length + closer.len());
        self.log.add(self.cursor.span_since(start), SpecTokenKind::Comment);
        Ok(())
    }

    /// Reads an item with any `*`, `+`, `?` and counts after it.
    fn repetition(&mut self) -> Parsed {
        let start = self.cursor.offset();
        let mut item = self.set_operation()?;
        let options = &self.tree.options;
        let counts_bind_tightly = !(options.lex_compat || options.posix_compat);
        loop {
            self.skip_to_item()?;
            let (min, max) = if self.eat_operator("*") {
                (0, None)
            } else if self.eat_operator("+") {
                (1, None)
            } else if self.eat_operator("?") {
                (0, Some(1))
            } else if counts_bind_tightly && let Some(count) = self.count()? {
                count
            } else {
                return Ok(item);
            };
            item = item.repeat((min, max), self.cursor.span_since(start));
            // After a count that has a maximum, and in flex, a `?` makes the repetition optional.
            if max.is_none() && !self.is_flex() && self.eat_operator("?") {
                item = item.lazy(self.cursor.span_since(start));
            }
            self.check_nesting(self.depth + operator_depth(&item), item.span)?;
        }
    }

    /// Reads `{n}`, `{n,}` or `{n,m}` if it comes next.
    fn count(&mut self) -> Parsed<Option<RepeatCount>> {
        let rest = self.cursor.rest();
        if !matches!(rest.as_bytes(), [b'{', b'0'..=b'9', ..]) {
            return Ok(None);
        }
        let numbers = leading_while(&rest[1..], |c| c.is_ascii_digit() || c == ',');
        // A number too large to parse is left for the limits to report.
        let number = |digits: &str| digits.parse().unwrap_or(usize::MAX);
        let count = match numbers.split_once(',') {
            None => Some((number(numbers), Some(number(numbers)))),
            Some((min, "")) => Some((number(min), None)),
            Some((_, max)) if max.contains(',') => None,
            Some((min, max)) => Some((number(min), Some(number(max)))),
        };
        let length_before_closer = 1 + numbers.len();
        if count.is_none() || !rest[length_before_closer..].starts_with('}') {
            let span = Span::new(self.cursor.offset(), self.cursor.offset() + length_before_closer);
            return Err(Diagnostic::error(span, "this count is not valid")
                .help("write `{3}`, `{3,}` or `{3,5}`, without spaces"));
        }
        self.cursor.advance(length_before_closer + 1);
        Ok(count)
    }

    /// Reads atoms joined by `{-}`, `{&}` and `{+}`.
    fn set_operation(&mut self) -> Parsed {
        let start = self.cursor.offset();
        let mut left = self.atom()?;
        loop {
            self.skip_to_item()?;
            let operation: fn([Ast; 2]) -> AstKind = if self.eat_operator("{-}") {
                |pair| AstKind::Difference(Box::new(pair))
            } else if self.eat_operator("{&}") {
                |pair| AstKind::Intersection(Box::new(pair))
            } else if self.eat_operator("{+}") {
                |pair| AstKind::Choice(pair.into())
            } else {
                return Ok(left);
            };
            self.skip_to_item()?;
            let right = self.atom()?;
            left = operation([left, right]).with_span(self.cursor.span_since(start));
            self.check_nesting(self.depth + operator_depth(&left), left.span)?;
        }
    }

    fn atom(&mut self) -> Parsed {
        let first_byte = self.cursor.next_byte_span();
        let kind = match self.cursor.peek() {
            Some(b'(') => return self.group(),
            Some(b'{') => return self.reference(),
            Some(b'"') => characters::string(&mut self.cursor)?,
            Some(b'[') => characters::class(&mut self.cursor)?,
            Some(b'.') => {
                self.cursor.advance(1);
                AstKind::Dot
            }
            Some(b'}') => {
                let error = Diagnostic::error(first_byte, "this `}` closes nothing");
                return Err(error.suggestion("\\}"));
            }
            Some(operator @ (b'*' | b'+' | b'?' | b'|' | b')' | b'/')) => {
                let operator = char::from(operator);
                let message = format!("`{operator}` is an operator, and has no pattern before it");
                return Err(
                    Diagnostic::error(first_byte, message).suggestion(format!("\\{operator}"))
                );
            }
            _ => return self.unquoted_character(),
        };
        let span = self.cursor.span_since(first_byte.start);
        let is_quoted = matches!(kind, AstKind::Quoted(_));
        self.log.add(span, if is_quoted { SpecTokenKind::Quoted } else { SpecTokenKind::Set });
        Ok(kind.with_span(span))
    }

    fn unquoted_character(&mut self) -> Parsed {
        let first_byte = self.cursor.next_byte_span();
        if !self.is_flex()
            && let Some(c) = self.cursor.rest().chars().next()
            && let Some(error) = look_alike_error(c, first_byte.start)
        {
            return Err(error.help("to match the character itself, put it in quotes"));
        }
        let is_escape = self.cursor.peek() == Some(b'\\');
        if !self.at_blank_or_line_end()
            && let Some(character) = characters::character(&mut self.cursor)?
        {
            if is_escape {
                self.log.add(character.span, SpecTokenKind::Set);
            }
            return Ok(character);
        }
        Err(Diagnostic::error(first_byte, "a pattern is missing here"))
    }
}

/// Takes a final `(?!c)` out of the last of a rule's branches, and returns the `c`. Like `$`, it then applies to
/// all the branches.
fn detach_negative_lookahead(head: &mut Ast) -> Option<Ast> {
    let AstKind::Choice(branches) = &mut head.kind else { return None };
    let AstKind::Sequence(items) = &mut branches.last_mut()?.kind else { return None };
    let AstKind::LookAround { kind: LookAround::NegativeAhead, inner } = &items.last()?.kind else {
        return None;
    };
    let class = Ast::clone(inner);
    items.pop();
    Some(class)
}

/// Returns the depth of the leftmost atom, which grows with each operator in `a+++` or `a{-}b{-}c`.
fn operator_depth(mut ast: &Ast) -> usize {
    let mut depth = 1;
    while let Some(leftmost) = ast.children().first() {
        ast = leftmost;
        depth += 1;
    }
    depth
}

fn blank_in_definition_error(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a space ends a pattern, but this definition goes on after one")
        .help("remove the space, or write `\" \"` to match one")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Parses a rule's pattern, in a spec where `D` is defined as `^x|y`.
    fn rule(pattern: &str, tree: &SyntaxTree) -> Parsed<RulePattern> {
        let source = Source::new("a.l", format!("^x|y\n{pattern}").as_bytes());
        let bodies = FxHashMap::from_iter([("D".to_owned(), source.line_span(1))]);
        let (pattern, _) = PatternReader::new(
            &source,
            tree,
            &bodies,
            source.line_span(2),
            &mut PatternLog::default(),
        )
        .rule()?;
        Ok(pattern)
    }

    fn head(pattern: &str, dialect: Dialect) -> String {
        let tree = SyntaxTree { dialect, ..SyntaxTree::default() };
        match rule(pattern, &tree) {
            Ok(pattern) => pattern.head.to_s_expression(),
            Err(error) => error.message,
        }
    }

    #[test]
    fn choice_binds_loosest_and_set_operations_tightest() {
        assert_eq!(
            head("ab*|{N}{-}c+ action", Dialect::Lexgen),
            "(choice (sequence a (0.. b)) (1.. (difference {N} c)))"
        );
    }

    #[test]
    fn a_posix_count_repeats_the_whole_sequence() {
        assert_eq!(head("ab{2}", Dialect::Lexgen), "(sequence a (2..=2 b))");
        let mut tree = SyntaxTree::default();
        tree.options.posix_compat = true;
        assert_eq!(rule("ab{2}", &tree).unwrap().head.to_s_expression(), "(2..=2 (sequence a b))");
    }

    #[test]
    fn a_first_bracket_and_a_last_hyphen_are_members_of_a_class() {
        assert_eq!(head("[^]a-c-]", Dialect::Lexgen), "(negated-class ] a-c -)");
    }

    #[test]
    fn flex_reads_bytes_where_lexgen_reads_characters() {
        assert_eq!(head(r"é+\u{41}\101", Dialect::Lexgen), "(sequence (1.. é) A 0x41)");
        assert_eq!(head(r"é+\d", Dialect::Flex), "(sequence 0xC3 (1.. 0xA9) 0x64)");
    }

    #[test]
    fn an_anchored_definition_is_spliced_without_parentheses() {
        let pattern = rule("{D}z$", &SyntaxTree::default()).unwrap();
        assert_eq!(pattern.head.to_s_expression(), "(choice x (sequence y z))");
        assert!(pattern.line_start && matches!(pattern.ending, AstEnding::LineEnd));
        assert_eq!(pattern.spliced_definitions, ["D"]);
    }

    #[test]
    fn mistakes_are_named() {
        assert_eq!(head("a{1,2,3}", Dialect::Lexgen), "this count is not valid");
        assert_eq!(head("(a b)", Dialect::Lexgen), "this group is never closed");
        assert_eq!(head("a/b$", Dialect::Lexgen), "a rule cannot have both `/` and `$`");
    }
}
