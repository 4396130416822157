//! Parses the operators of a macro's patterns, by recursive descent.
//!
//! From the loosest binding to the tightest, they are: `^`, `$`, `/` and `/!` for a whole rule;
//! `|`; `&` and `-`; sequence; `@`; and repetition.

use lexgen_automata::limits::Limit;
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenTree};
use syn::Lit;
use syn::ext::IdentExt;

use super::regex::{self, RegexKind};
use super::spans::SpanTable;
use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::ast::RepeatCount;
use crate::syntax::options::Options;
use crate::syntax::tokens::{is_group, is_punctuation, punctuation, to_vec};
use crate::syntax::{Ast, AstEnding, AstKind, CharOrByte, Flags, RulePattern};

type Parsed<T = Ast> = Result<T, Diagnostic>;

pub(crate) struct PatternReader<'a> {
    /// The tokens that have not been taken yet.
    tokens: std::vec::IntoIter<TokenTree>,
    /// The span of the last token taken. Before the first, it is that of a token near the pattern.
    last_span: Span,
    options: &'a Options,
    spans: &'a mut SpanTable,
    /// How many groups and captures are open.
    depth: usize,
}

impl<'a> PatternReader<'a> {
    pub(crate) fn new(
        tokens: Vec<TokenTree>,
        near: proc_macro2::Span,
        options: &'a Options,
        spans: &'a mut SpanTable,
    ) -> PatternReader<'a> {
        let last_span = spans.add(near);
        PatternReader { tokens: tokens.into_iter(), last_span, options, spans, depth: 0 }
    }

    /// Reads all the tokens as a pattern that has none of the operators of a whole rule.
    pub(crate) fn definition(mut self) -> Parsed {
        let pattern = self.choice()?;
        self.expect_end()?;
        Ok(pattern)
    }

    /// Reads all the tokens as the pattern of a rule.
    pub(crate) fn rule(mut self) -> Parsed<RulePattern> {
        let line_start = self.eat('^');
        // As in a file, `$` applies to the whole rule and not only to its last branch.
        let has_dollar = matches!(self.tokens.as_slice(), [.., last] if is_punctuation(last, '$'));
        if has_dollar {
            self.tokens.next_back();
        }
        let head = self.choice()?;
        let ending = if !self.eat('/') {
            if has_dollar { AstEnding::LineEnd } else { AstEnding::Anything }
        } else if has_dollar {
            return Err(Diagnostic::error(self.last_span, "a rule cannot have both `/` and `$`"));
        } else if self.eat('!') {
            AstEnding::NotBefore(self.choice()?)
        } else {
            AstEnding::Context(self.choice()?)
        };
        self.expect_end()?;
        Ok(RulePattern { line_start, head, ending, spliced_definitions: Vec::new() })
    }

    /// Checks that no token is left. Only a `/` can stop `choice` before the end.
    fn expect_end(&mut self) -> Parsed<()> {
        if self.take().is_none() {
            return Ok(());
        }
        Err(Diagnostic::error(self.last_span, "`/` is not allowed here")
            .help("a rule has at most one `/` or `/!`, outside parentheses and definitions"))
    }

    fn take(&mut self) -> Option<TokenTree> {
        let token = self.tokens.next()?;
        self.last_span = self.spans.add(token.span());
        Some(token)
    }

    /// Returns the character of the token that is `distance` after the next, if it is punctuation.
    fn punctuation_ahead(&self, distance: usize) -> Option<char> {
        punctuation(self.tokens.as_slice().get(distance)?)
    }

    /// Takes `operator` if it comes next, and returns whether it did.
    fn eat(&mut self, operator: char) -> bool {
        let is_next = self.punctuation_ahead(0) == Some(operator);
        if is_next {
            self.take();
        }
        is_next
    }

    /// Takes a group with this delimiter if one comes next.
    fn take_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        if is_group(self.tokens.as_slice().first()?, delimiter)
            && let Some(TokenTree::Group(group)) = self.take()
        {
            return Some(group);
        }
        None
    }

    /// Bounds the depth of the tree, since this parser and the later passes recurse over it.
    fn check_nesting(&self, added_levels: usize) -> Parsed<()> {
        let within_limit = self.options.limits.check(Limit::Nesting, self.depth + added_levels);
        within_limit
            .map_err(|exceeded| Diagnostic::past_limit(exceeded, self.last_span, "this pattern"))
    }

    fn choice(&mut self) -> Parsed {
        let mut branches = vec![self.set_operation()?];
        while self.eat('|') {
            branches.push(self.set_operation()?);
        }
        let span = branches[0].span.to(self.last_span);
        Ok(Ast::join(branches, AstKind::Choice, span))
    }

    /// Reads sequences joined by `&` and `-`.
    fn set_operation(&mut self) -> Parsed {
        let mut left = self.sequence()?;
        let mut operator_count = 0;
        loop {
            let operation = if self.eat('&') {
                AstKind::Intersection
            } else if self.eat('-') {
                AstKind::Difference
            } else {
                return Ok(left);
            };
            operator_count += 1;
            self.check_nesting(operator_count)?;
            let right = self.sequence()?;
            let span = left.span.to(self.last_span);
            left = operation(Box::new([left, right])).with_span(span);
        }
    }

    fn sequence(&mut self) -> Parsed {
        let mut items = vec![self.capture()?];
        while !self.at_end_of_sequence() {
            items.push(self.capture()?);
        }
        let span = items[0].span.to(self.last_span);
        Ok(Ast::join(items, AstKind::Sequence, span))
    }

    fn at_end_of_sequence(&self) -> bool {
        self.tokens.as_slice().is_empty()
            || matches!(self.punctuation_ahead(0), Some('|' | '&' | '-' | '/'))
    }

    /// Reads `name @ r`, or `r` alone.
    fn capture(&mut self) -> Parsed {
        let text = match self.tokens.as_slice() {
            [name, at_sign, ..] if is_punctuation(at_sign, '@') => name.to_string(),
            _ => return self.repetition(),
        };
        self.take();
        let name = Name { text, span: self.last_span };
        self.eat('@');
        self.check_nesting(1)?;
        self.depth += 1;
        let inner = Box::new(self.capture()?);
        self.depth -= 1;
        let span = name.span.to(self.last_span);
        Ok(AstKind::Capture { name, inner }.with_span(span))
    }

    /// Reads an atom with any `*`, `+`, `?` and counts after it.
    fn repetition(&mut self) -> Parsed {
        let mut item = self.atom()?;
        let mut operator_count = 0;
        loop {
            let (min, max) = if self.eat('*') {
                (0, None)
            } else if self.eat('+') {
                (1, None)
            } else if self.eat('?') {
                (0, Some(1))
            } else if let Some(braces) = self.take_group(Delimiter::Brace) {
                self.count(&braces)?
            } else {
                return Ok(item);
            };
            operator_count += 1;
            self.check_nesting(operator_count)?;
            let span = item.span.to(self.last_span);
            item = item.repeat((min, max), span);
            // After a count that has a maximum, a `?` makes the repetition optional.
            if max.is_none() && self.eat('?') {
                item = item.lazy(span.to(self.last_span));
            }
        }
    }

    fn count(&self, braces: &Group) -> Parsed<RepeatCount> {
        parse_count(&to_vec(braces.stream())).ok_or_else(|| {
            Diagnostic::error(self.last_span, "expected a count: `{3}`, `{3,}` or `{3,5}`")
                .help("an action comes after `=>`, and a definition is used by its bare name")
        })
    }

    fn atom(&mut self) -> Parsed {
        if self.punctuation_ahead(1) == Some('.') && self.punctuation_ahead(2) == Some('.') {
            return self.range();
        }
        let Some(token) = self.take() else { return Err(self.expected_pattern_error()) };
        let span = self.last_span;
        match token {
            TokenTree::Literal(literal) => self.literal(literal),
            TokenTree::Ident(word) => self.word(&word),
            TokenTree::Punct(punct) => match punct.as_char() {
                '^' => Ok(AstKind::LineStart.with_span(span)),
                '$' => Ok(AstKind::LineEnd.with_span(span)),
                _ => Err(self.expected_pattern_error()),
            },
            TokenTree::Group(group) => match group.delimiter() {
                Delimiter::Parenthesis | Delimiter::None => self.group(&group),
                Delimiter::Bracket => {
                    let class = group.to_string().replace(' ', "");
                    let error = Diagnostic::error(span, "a class belongs inside a regex");
                    Err(error.suggestion(format!("r\"{class}\"")))
                }
                Delimiter::Brace => Err(self.expected_pattern_error()),
            },
        }
    }

    fn expected_pattern_error(&self) -> Diagnostic {
        Diagnostic::error(self.last_span, "expected a pattern")
            .help("write \"text\", r\"regex\", the name of a definition, or `_` for any character")
    }

    /// Reads `'a'..='z'` or `'a'..'{'`, of characters or of bytes.
    fn range(&mut self) -> Parsed {
        let low = self.range_bound()?;
        let low_span = self.last_span;
        self.eat('.');
        self.eat('.');
        let is_inclusive = self.eat('=');
        let upper_bound = self.range_bound()?;
        let span = low_span.to(self.last_span);
        let high = if is_inclusive { Some(upper_bound) } else { predecessor(upper_bound) };
        match high {
            Some(high) if low.to_u32() <= high.to_u32() => {
                Ok(AstKind::Range(low, high).with_span(span))
            }
            _ => Err(Diagnostic::error(span, "this range is empty")
                .help("put the lower end first, and write `..=` to include the other")),
        }
    }

    fn range_bound(&mut self) -> Parsed<CharOrByte> {
        if let Some(TokenTree::Literal(literal)) = self.take() {
            match Lit::new(literal) {
                Lit::Char(c) => return Ok(CharOrByte::Char(c.value())),
                Lit::Byte(byte) => return Ok(CharOrByte::Byte(byte.value())),
                _ => {}
            }
        }
        Err(Diagnostic::error(self.last_span, "a range has a character at each end")
            .help("write it as in `'a'..='z'` or `b'0'..=b'9'`"))
    }

    /// Parses the inside of the group that has just been taken.
    fn group(&mut self, group: &Group) -> Parsed {
        self.check_nesting(1)?;
        let mut inner =
            PatternReader::new(to_vec(group.stream()), group.span(), self.options, self.spans);
        inner.depth = self.depth + 1;
        Ok(inner.definition()?.kind.with_span(self.last_span))
    }

    /// Reads the pattern that starts with the word just taken: `_`, a name, or a call such as
    /// `not(r)`.
    fn word(&mut self, word: &Ident) -> Parsed {
        let word_span = self.last_span;
        let is_operator = word == "not" || word == "until" || word == "caseless";
        if is_operator && let Some(argument) = self.take_group(Delimiter::Parenthesis) {
            let inner = Box::new(self.group(&argument)?);
            let kind = if word == "not" {
                AstKind::Not(inner)
            } else if word == "until" {
                AstKind::Until(inner)
            } else {
                AstKind::Flagged {
                    flags: Flags { caseless: Some(true), ..Flags::default() },
                    inner,
                }
            };
            return Ok(kind.with_span(word_span.to(self.last_span)));
        }
        let kind =
            if word == "_" { AstKind::Any } else { AstKind::Reference(word.unraw().to_string()) };
        Ok(kind.with_span(word_span))
    }

    /// Turns the literal just taken into a pattern. A raw string is a regex.
    fn literal(&self, literal: Literal) -> Parsed {
        let span = self.last_span;
        // Only its spelling tells that a literal is raw.
        let is_raw = matches!(literal.to_string().as_bytes(), [b'r', ..] | [b'b', b'r', ..]);
        let leaf = |symbol| AstKind::Literal(symbol).with_span(span);
        let mut symbols = Vec::new();
        match Lit::new(literal) {
            Lit::Char(c) => return Ok(leaf(CharOrByte::Char(c.value()))),
            Lit::Byte(byte) => return Ok(leaf(CharOrByte::Byte(byte.value()))),
            Lit::Str(text) if is_raw => {
                return regex::parse(&text.value(), span, self.options, RegexKind::Text);
            }
            Lit::ByteStr(bytes) if is_raw => {
                let bytes = bytes.value();
                return regex::parse(
                    &String::from_utf8_lossy(&bytes),
                    span,
                    self.options,
                    RegexKind::Bytes,
                );
            }
            Lit::Str(text) => {
                for c in text.value().chars() {
                    symbols.push(leaf(CharOrByte::Char(c)));
                }
            }
            Lit::ByteStr(bytes) => {
                for byte in bytes.value() {
                    symbols.push(leaf(CharOrByte::Byte(byte)));
                }
            }
            _ => return Err(self.expected_pattern_error()),
        }
        Ok(AstKind::Quoted(symbols).with_span(span))
    }
}

/// Parses the inside of `{3}`, `{3,}` or `{3,5}`.
fn parse_count(tokens: &[TokenTree]) -> Option<RepeatCount> {
    let number = |token: &TokenTree| token.to_string().replace('_', "").parse::<usize>().ok();
    match tokens {
        [exact] => Some((number(exact)?, number(exact))),
        [min, comma] if is_punctuation(comma, ',') => Some((number(min)?, None)),
        [min, comma, max] if is_punctuation(comma, ',') => Some((number(min)?, Some(number(max)?))),
        _ => None,
    }
}

/// Returns the character or the byte before this one. It steps over the surrogates.
fn predecessor(symbol: CharOrByte) -> Option<CharOrByte> {
    match symbol {
        CharOrByte::Char(c) => Some(CharOrByte::Char(('\0'..c).next_back()?)),
        CharOrByte::Byte(byte) => Some(CharOrByte::Byte(byte.checked_sub(1)?)),
    }
}
