//! The operators of a macro's patterns. Tightest first: repetition, `@`, sequence, `&` and `-`, `|`,
//! `/` and `/!`.

use std::collections::VecDeque;

use lexgen_automata::limits::Limit;
use proc_macro2::{Delimiter, Group, Literal, TokenTree};
use syn::Lit;

use super::{SpanTable, regex};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::lazy_repetition_error;
use crate::syntax::options::Options;
use crate::syntax::{Ast, AstKind, CharOrByte, Ending, Flags, Name, RulePattern};

type Parsed<T = Ast> = Result<T, Diagnostic>;

pub struct PatternReader<'a> {
    tokens: VecDeque<TokenTree>,
    /// The last token taken, or else a token near the pattern.
    last: Span,
    options: &'a Options,
    places: &'a mut SpanTable,
    depth: usize,
}

impl<'a> PatternReader<'a> {
    pub fn new(
        tokens: Vec<TokenTree>,
        near: proc_macro2::Span,
        options: &'a Options,
        places: &'a mut SpanTable,
        depth: usize,
    ) -> PatternReader<'a> {
        PatternReader { tokens: tokens.into(), last: places.add(near), options, places, depth }
    }

    pub fn definition(mut self) -> Parsed {
        let pattern = self.choice()?;
        self.finish(pattern)
    }

    pub fn rule(mut self) -> Parsed<RulePattern> {
        let line_start = self.eat('^');
        // As in a file, `$` applies to the whole rule and not to its last branch.
        let is_dollar =
            |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == '$');
        let dollar = self.tokens.back().is_some_and(is_dollar).then(|| self.tokens.pop_back());
        let head = self.choice()?;
        let ending = if !self.eat('/') {
            if dollar.is_some() { Ending::LineEnd } else { Ending::Anything }
        } else if dollar.is_some() {
            return Err(Diagnostic::error(self.last, "a rule cannot have both `/` and `$`"));
        } else if self.eat('!') {
            Ending::NotBefore(self.choice()?)
        } else {
            Ending::Context(self.choice()?)
        };
        self.finish(RulePattern { line_start, head, ending, spliced_definitions: Vec::new() })
    }

    fn finish<T>(&mut self, parsed: T) -> Parsed<T> {
        match self.take() {
            None => Ok(parsed),
            Some(_) => Err(Diagnostic::error(self.last, "`/` is not allowed here")
                .help("a rule has at most one `/` or `/!`, outside parentheses and definitions")),
        }
    }

    fn take(&mut self) -> Option<TokenTree> {
        let token = self.tokens.pop_front()?;
        self.last = self.places.add(token.span());
        Some(token)
    }

    fn mark(&self) -> Option<char> {
        match self.tokens.front() {
            Some(TokenTree::Punct(mark)) => Some(mark.as_char()),
            _ => None,
        }
    }

    fn eat(&mut self, mark: char) -> bool {
        self.mark() == Some(mark) && self.take().is_some()
    }

    fn take_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let Some(TokenTree::Group(group)) = self.tokens.front() else { return None };
        let group = (group.delimiter() == delimiter).then(|| group.clone())?;
        self.take();
        Some(group)
    }

    fn check_nesting(&self, added: usize) -> Parsed<()> {
        let outcome = self.options.limits.check(Limit::Nesting, self.depth + added);
        outcome.map_err(|exceeded| Diagnostic::past_limit(exceeded, self.last, "this pattern"))
    }

    fn choice(&mut self) -> Parsed {
        let mut branches = vec![self.combined()?];
        while self.eat('|') {
            branches.push(self.combined()?);
        }
        let span = branches[0].span.to(self.last);
        Ok(Ast::join(branches, AstKind::Choice, span))
    }

    fn combined(&mut self) -> Parsed {
        let (mut left, mut operators) = (self.sequence()?, 0);
        while let Some(operator @ ('&' | '-')) = self.mark() {
            self.take();
            operators += 1;
            self.check_nesting(operators)?;
            let pair = Box::new([left, self.sequence()?]);
            let span = pair[0].span.to(self.last);
            left = if operator == '&' {
                AstKind::Intersection(pair)
            } else {
                AstKind::Difference(pair)
            }
            .with_span(span);
        }
        Ok(left)
    }

    fn sequence(&mut self) -> Parsed {
        let mut items = vec![self.captured()?];
        while !self.tokens.is_empty() && !matches!(self.mark(), Some('|' | '&' | '-' | '/')) {
            items.push(self.captured()?);
        }
        let span = items[0].span.to(self.last);
        Ok(Ast::join(items, AstKind::Sequence, span))
    }

    /// `name @ r`, or `r` alone.
    fn captured(&mut self) -> Parsed {
        if !matches!(self.tokens.get(1), Some(TokenTree::Punct(mark)) if mark.as_char() == '@') {
            return self.repeated();
        }
        let text = self.take().map(|name| name.to_string()).unwrap_or_default();
        let name = Name { text, span: self.last };
        self.take();
        self.check_nesting(1)?;
        self.depth += 1;
        let inner = Box::new(self.captured()?);
        self.depth -= 1;
        let span = name.span.to(self.last);
        Ok(AstKind::Capture { name, inner }.with_span(span))
    }

    fn repeated(&mut self) -> Parsed {
        let (mut item, mut operators) = (self.atom()?, 0);
        loop {
            let (min, max) = if self.eat('*') {
                (0, None)
            } else if self.eat('+') {
                (1, None)
            } else if self.eat('?') {
                (0, Some(1))
            } else if let Some(count) = self.take_group(Delimiter::Brace) {
                self.count(&count)?
            } else {
                return Ok(item);
            };
            if max.is_none() && self.eat('?') {
                return Err(lazy_repetition_error(self.last, regex::UNTIL_EXAMPLE));
            }
            operators += 1;
            self.check_nesting(operators)?;
            let span = item.span.to(self.last);
            item = AstKind::Repeat { inner: Box::new(item), min, max }.with_span(span);
        }
    }

    fn count(&self, braces: &Group) -> Parsed<(usize, Option<usize>)> {
        let text = braces.stream().to_string().replace([' ', '_'], "");
        let count = || match text.split_once(',') {
            None => Some((text.parse().ok()?, text.parse().ok())),
            Some((min, "")) => Some((min.parse().ok()?, None)),
            Some((min, max)) => Some((min.parse().ok()?, Some(max.parse().ok()?))),
        };
        count().ok_or_else(|| {
            Diagnostic::error(self.last, "expected a count: `{3}`, `{3,}` or `{3,5}`")
                .help("an action comes after `=>`, and a definition is used by its bare name")
        })
    }

    fn atom(&mut self) -> Parsed {
        if let Some(range) = self.range()? {
            return Ok(range);
        }
        let token = self.take();
        let span = self.last;
        let kind = match token {
            Some(TokenTree::Literal(literal)) => return self.literal(literal),
            Some(TokenTree::Group(group))
                if matches!(group.delimiter(), Delimiter::Parenthesis | Delimiter::None) =>
            {
                return self.group(&group);
            }
            Some(TokenTree::Ident(word)) => return self.word(word.to_string()),
            Some(TokenTree::Punct(mark)) if mark.as_char() == '^' => AstKind::LineStart,
            Some(TokenTree::Punct(mark)) if mark.as_char() == '$' => AstKind::LineEnd,
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => {
                let class = group.to_string().replace(' ', "");
                return Err(Diagnostic::error(span, "a class belongs inside a regex")
                    .suggestion(format!("r\"{class}\"")));
            }
            _ => return Err(self.expected_pattern()),
        };
        Ok(kind.with_span(span))
    }

    /// `'a'..='z'` or `'a'..'{'`, of characters or of bytes.
    fn range(&mut self) -> Parsed<Option<Ast>> {
        let is_dot =
            |at| matches!(self.tokens.get(at), Some(TokenTree::Punct(p)) if p.as_char() == '.');
        if !(is_dot(1) && is_dot(2)) {
            return Ok(None);
        }
        let low = self.range_end()?;
        let start = self.last;
        self.eat('.');
        self.eat('.');
        let is_inclusive = self.eat('=');
        let end = self.range_end()?;
        let span = start.to(self.last);
        let high = match end {
            _ if is_inclusive => Some(end),
            CharOrByte::Char(c) => ('\0'..c).next_back().map(CharOrByte::Char),
            CharOrByte::Byte(byte) => byte.checked_sub(1).map(CharOrByte::Byte),
        };
        match high.filter(|high| low.to_u32() <= high.to_u32()) {
            Some(high) => Ok(Some(AstKind::Range(low, high).with_span(span))),
            None => Err(Diagnostic::error(span, "this range is empty")
                .help("put the lower end first, and write `..=` to include the other")),
        }
    }

    fn range_end(&mut self) -> Parsed<CharOrByte> {
        match self.take().and_then(|token| syn::parse2(token.into()).ok()) {
            Some(Lit::Char(c)) => Ok(CharOrByte::Char(c.value())),
            Some(Lit::Byte(byte)) => Ok(CharOrByte::Byte(byte.value())),
            _ => Err(Diagnostic::error(self.last, "a range has a character at each end")
                .help("write it as in `'a'..='z'` or `b'0'..=b'9'`")),
        }
    }

    fn expected_pattern(&self) -> Diagnostic {
        Diagnostic::error(self.last, "expected a pattern")
            .help("write \"text\", r\"regex\", the name of a definition, or `_` for any character")
    }

    fn group(&mut self, group: &Group) -> Parsed {
        self.check_nesting(1)?;
        let (tokens, span) = (group.stream().into_iter().collect(), self.last);
        let inner =
            PatternReader::new(tokens, group.span(), self.options, self.places, self.depth + 1);
        Ok(inner.definition()?.kind.with_span(span))
    }

    fn word(&mut self, word: String) -> Parsed {
        let span = self.last;
        let is_operator = matches!(word.as_str(), "not" | "until" | "caseless");
        if is_operator && let Some(group) = self.take_group(Delimiter::Parenthesis) {
            let span = span.to(self.last);
            let inner = Box::new(self.group(&group)?);
            let flags = Flags { caseless: Some(true), ..Flags::default() };
            return Ok(match word.as_str() {
                "not" => AstKind::Not(inner).with_span(span),
                "until" => AstKind::Until(inner).with_span(span),
                _ => AstKind::Flagged { flags, inner }.with_span(span),
            });
        }
        let name = word.trim_start_matches("r#");
        Ok(if name == "_" { AstKind::Any } else { AstKind::Reference(name.into()) }.with_span(span))
    }

    fn literal(&mut self, literal: Literal) -> Parsed {
        let span = self.last;
        let is_raw = literal.to_string().trim_start_matches('b').starts_with('r');
        let letters: Vec<CharOrByte> = match Lit::new(literal) {
            Lit::Str(text) if is_raw => {
                return regex::parse(&text.value(), span, self.options, false);
            }
            Lit::ByteStr(text) if is_raw => {
                return regex::parse(
                    &String::from_utf8_lossy(&text.value()),
                    span,
                    self.options,
                    true,
                );
            }
            Lit::Str(text) => text.value().chars().map(CharOrByte::Char).collect(),
            Lit::ByteStr(text) => text.value().into_iter().map(CharOrByte::Byte).collect(),
            Lit::Char(c) => {
                return Ok(AstKind::Literal(CharOrByte::Char(c.value())).with_span(span));
            }
            Lit::Byte(byte) => {
                return Ok(AstKind::Literal(CharOrByte::Byte(byte.value())).with_span(span));
            }
            _ => return Err(self.expected_pattern()),
        };
        let letters = letters.into_iter().map(|letter| AstKind::Literal(letter).with_span(span));
        Ok(AstKind::Quoted(letters.collect()).with_span(span))
    }
}
