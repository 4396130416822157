//! The operators of a spec file's patterns.

use lexgen_automata::limits::Limit;
use rustc_hash::FxHashMap;

use super::cursor::{Cursor, look_alike};
use super::{leading_reference, unclosed};
use crate::diagnostic::Diagnostic;
use crate::source::{Source, Span};
use crate::syntax::ast::lazy_repetition_error;
use crate::syntax::{Ast, AstKind, Dialect, Ending, Flags, Name, RulePattern, SyntaxTree};

type Parsed<T = Ast> = Result<T, Diagnostic>;

pub struct PatternReader<'a> {
    pub(super) cursor: Cursor<'a>,
    pub(super) spec: &'a SyntaxTree,
    source: &'a Source,
    bodies: &'a FxHashMap<String, Span>,
    /// How much text the whole spec has had spliced, to bound it.
    spliced_bytes: &'a mut usize,
    spliced: Vec<String>,
    /// Open groups.
    depth: usize,
    /// Inside `(?x: )`.
    ignores_blanks: bool,
    in_context: bool,
}

impl<'a> PatternReader<'a> {
    pub fn new(
        source: &'a Source,
        spec: &'a SyntaxTree,
        bodies: &'a FxHashMap<String, Span>,
        span: Span,
        spliced_bytes: &'a mut usize,
    ) -> PatternReader<'a> {
        PatternReader {
            cursor: Cursor::new(source, spec.dialect, span),
            spec,
            source,
            bodies,
            spliced_bytes,
            spliced: Vec::new(),
            depth: 0,
            ignores_blanks: false,
            in_context: false,
        }
    }

    /// Reads the text of a definition as if it stood in parentheses.
    pub fn definition(mut self) -> Parsed {
        let start = self.cursor.at();
        if let Some(sign) = ["=", "::=", ":=", "->", "→"].iter().find(|sign| {
            self.cursor.rest().strip_prefix(**sign).is_some_and(|rest| rest.starts_with(' '))
        }) {
            let span = Span::new(start, start + sign.len() + 1);
            let error = Diagnostic::error(span, format!("a definition has no `{sign}`"));
            return Err(Diagnostic { lint: Some("textbook-notation"), ..error }
                .help("it is a name, blanks and a pattern without blanks, as in `INT {DIGIT}+`")
                .suggestion(""));
        }
        if self.cursor.rest().starts_with(": ") && !self.source.text[..start].ends_with([' ', '\t'])
        {
            return Err(
                Diagnostic::error(self.cursor.here(), "a definition has no `:`").suggestion("")
            );
        }
        // Where the text is read as a whole, an anchor at either end can only be a character.
        self.depth = 1;
        let pattern = self.choice()?;
        let (rest, at) = (self.cursor.rest(), self.cursor.here());
        let after = rest.trim_start();
        if after.is_empty()
            || (after != rest && (after.starts_with("//") || after.starts_with("/*")))
        {
            return Ok(pattern);
        }
        Err(if after == rest { self.misplaced() } else { blank_in_pattern(at) })
    }

    /// Reads a rule's pattern, and says where it ends.
    pub fn rule(mut self) -> Parsed<(RulePattern, usize)> {
        while self.splice()? {}
        let line_start = self.cursor.eat("^");
        let head = self.choice()?;
        let start = self.cursor.at();
        let ending = if self.cursor.eat("/") {
            self.in_context = true;
            Ending::Context(self.choice()?)
        } else if self.cursor.eat("$") {
            Ending::LineEnd
        } else if self.at_look_ahead() {
            self.cursor.advance(3);
            Ending::NotBefore(self.group_body(self.cursor.since(start))?)
        } else {
            Ending::Anything
        };
        if self.cursor.splice_depth() > 0 && self.at_blank(0) {
            return Err(blank_in_pattern(self.cursor.here()));
        }
        if !self.at_blank(0) {
            return Err(match ending {
                Ending::NotBefore(_) => misplaced_look_ahead(Span::new(start, start + 3)),
                _ => self.misplaced(),
            });
        }
        let pattern = RulePattern { line_start, head, ending, spliced_definitions: self.spliced };
        Ok((pattern, self.cursor.at()))
    }

    fn at_blank(&self, distance: usize) -> bool {
        matches!(self.cursor.ahead(distance), None | Some(b' ' | b'\t' | b'\n'))
    }

    fn at_look_ahead(&self) -> bool {
        self.spec.dialect == Dialect::Lexgen && self.cursor.rest().starts_with("(?!")
    }

    fn check_nesting(&self, depth: usize, span: Span) -> Parsed<()> {
        let outcome = self.spec.options.limits.check(Limit::Nesting, depth);
        outcome.map_err(|exceeded| Diagnostic::past_limit(exceeded, span, "this pattern"))
    }

    /// The error for whatever ended a pattern too early.
    fn misplaced(&self) -> Diagnostic {
        let at = self.cursor.here();
        match self.cursor.peek() {
            Some(b')') => Diagnostic::error(at, "this `)` closes nothing").suggestion("\\)"),
            Some(b'(') => misplaced_look_ahead(Span::new(at.start, at.start + 3)),
            Some(b'$') => Diagnostic::error(at, "a rule cannot have both `/` and `$`")
                .help("end the trailing context with `\\n` instead"),
            _ => Diagnostic::error(at, "`/` starts trailing context, which is not allowed here")
                .label("a rule has at most one, outside all parentheses and definitions")
                .suggestion("\\/"),
        }
    }

    fn choice(&mut self) -> Parsed {
        let start = self.cursor.at();
        let mut branches = vec![self.sequence()?];
        while self.cursor.eat("|") {
            branches.push(self.sequence()?);
        }
        Ok(Ast::join(branches, AstKind::Choice, self.cursor.since(start)))
    }

    fn sequence(&mut self) -> Parsed {
        let (start, mut items, mut wraps) = (self.cursor.at(), Vec::new(), 0);
        loop {
            self.skip_to_item()?;
            let ends = match self.cursor.peek() {
                Some(b'|' | b')' | b'/') => true,
                Some(b'$') => self.depth == 0 && self.at_blank(1),
                _ => self.at_blank(0) || self.at_look_ahead(),
            };
            if ends {
                break;
            }
            // Only in POSIX's reading does `repeated` leave a count for the whole sequence.
            if !items.is_empty()
                && let Some((min, max)) = self.count()?
            {
                let span = self.cursor.since(start);
                let inner = Box::new(Ast::join(items, AstKind::Sequence, span));
                items = vec![AstKind::Repeat { inner, min, max }.with_span(span)];
                wraps += 1;
                self.check_nesting(self.depth * wraps + wraps, span)?;
            } else {
                items.push(self.repeated()?);
            }
        }
        if items.is_empty() {
            return Err(match self.cursor.peek() {
                Some(b'/' | b'(') => self.misplaced(),
                Some(b')') if self.depth == 0 => self.misplaced(),
                _ => Diagnostic::error(self.cursor.here(), "a pattern is missing here")
                    .help("`\"\"` is the empty pattern, and a backslash makes an operator plain"),
            });
        }
        Ok(Ast::join(items, AstKind::Sequence, self.cursor.since(start)))
    }

    /// Skips what a pattern ignores, and opens definitions that are spliced.
    fn skip_to_item(&mut self) -> Parsed<()> {
        loop {
            let (rest, here) = (self.cursor.rest(), self.cursor.here());
            let through = |closer: &str| {
                let length = rest[2..].find(closer).map(|at| 2 + at + closer.len());
                length.ok_or_else(|| unclosed(here, "comment", closer))
            };
            if rest.starts_with("(?#") {
                self.cursor.advance(through(")")?);
            } else if self.ignores_blanks && rest.starts_with("/*") {
                self.cursor.advance(through("*/")?);
            } else if self.ignores_blanks && rest.starts_with([' ', '\t', '\n']) {
                self.cursor.advance(1);
            } else if !self.splice()? {
                return Ok(());
            }
        }
    }

    /// Puts a definition's text, without parentheses, in place of its name where flex does.
    fn splice(&mut self) -> Parsed<bool> {
        let Some(name) = leading_reference(self.cursor.rest()) else { return Ok(false) };
        let Some(&body) = self.bodies.get(name) else { return Ok(false) };
        let (text, length) = (self.source.slice(body), name.len() + 2);
        let is_flex = self.spec.dialect == Dialect::Flex;
        let is_anchored = if is_flex {
            text.starts_with('^') || text.ends_with('$')
        } else {
            text.starts_with('^') || (text.ends_with('$') && !text.ends_with("\\$"))
        };
        let ends_context = is_flex && self.in_context && !self.ignores_blanks;
        if !(self.spec.options.lex_compat || is_anchored || (ends_context && self.at_blank(length)))
        {
            return Ok(false);
        }
        self.charge(name, body)?;
        self.cursor.replace(length, body);
        Ok(true)
    }

    /// Accounts for reading a definition's text once more.
    fn charge(&mut self, name: &str, body: Span) -> Parsed<()> {
        let span = Span::new(self.cursor.at(), self.cursor.at() + name.len() + 2);
        if !self.spliced.iter().any(|known| known == name) {
            self.spliced.push(name.into());
        }
        self.check_nesting(self.cursor.splice_depth(), span)
            .map_err(|error| error.label(format!("does `{name}` refer to itself?")))?;
        *self.spliced_bytes += body.range().len();
        let outcome = self.spec.options.limits.check(Limit::Expansion, *self.spliced_bytes);
        outcome
            .map_err(|exceeded| Diagnostic::past_limit(exceeded, span, "expanding this definition"))
    }

    fn repeated(&mut self) -> Parsed {
        let start = self.cursor.at();
        let mut item = self.combined()?;
        let options = &self.spec.options;
        let counts_bind_tightly = !(options.lex_compat || options.posix_compat);
        loop {
            self.skip_to_item()?;
            let operator = self.cursor.at();
            let (min, max) = if self.cursor.eat("*") {
                (0, None)
            } else if self.cursor.eat("+") {
                (1, None)
            } else if self.cursor.eat("?") {
                (0, Some(1))
            } else if counts_bind_tightly && let Some(count) = self.count()? {
                count
            } else {
                return Ok(item);
            };
            let is_lazy = max.is_none() && self.cursor.peek() == Some(b'?');
            if is_lazy && self.spec.dialect == Dialect::Lexgen {
                let span = Span::new(operator, self.cursor.at() + 1);
                return Err(lazy_repetition_error(span, "`\"/*\"(?until:\"*/\")`"));
            }
            item = AstKind::Repeat { inner: Box::new(item), min, max }
                .with_span(self.cursor.since(start));
            self.check_nesting(self.depth + operator_depth(&item), item.span)?;
        }
    }

    /// `{n}`, `{n,}` or `{n,m}`.
    fn count(&mut self) -> Parsed<Option<(usize, Option<usize>)>> {
        let rest = self.cursor.rest();
        let Some(inside) = rest.strip_prefix('{') else { return Ok(None) };
        if !inside.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(None);
        }
        let end = inside.find(|c: char| !c.is_ascii_digit() && c != ',').unwrap_or(inside.len());
        let number = |digits: &str| digits.parse().unwrap_or(usize::MAX);
        let count = match inside[..end].split(',').collect::<Vec<_>>()[..] {
            _ if !inside[end..].starts_with('}') => None,
            [exact] => Some((number(exact), Some(number(exact)))),
            [min, ""] => Some((number(min), None)),
            [min, max] => Some((number(min), Some(number(max)))),
            _ => None,
        };
        if count.is_none() {
            let span = Span::new(self.cursor.at(), self.cursor.at() + 1 + end);
            return Err(Diagnostic::error(span, "this count is not valid")
                .help("write `{3}`, `{3,}` or `{3,5}`, without blanks"));
        }
        self.cursor.advance(end + 2);
        Ok(count)
    }

    /// Atoms joined by `{-}`, `{+}` and `{&}`.
    fn combined(&mut self) -> Parsed {
        let start = self.cursor.at();
        let mut left = self.atom()?;
        loop {
            self.skip_to_item()?;
            let operators = ["{-}", "{+}", "{&}"];
            let Some(operator) = operators.into_iter().find(|op| self.cursor.eat(op)) else {
                return Ok(left);
            };
            self.skip_to_item()?;
            let pair = [left, self.atom()?];
            left = match operator {
                "{-}" => AstKind::Difference(Box::new(pair)),
                "{&}" => AstKind::Intersection(Box::new(pair)),
                _ => AstKind::Choice(pair.into()),
            }
            .with_span(self.cursor.since(start));
            self.check_nesting(self.depth + operator_depth(&left), left.span)?;
        }
    }

    fn atom(&mut self) -> Parsed {
        let (start, here, rest) = (self.cursor.at(), self.cursor.here(), self.cursor.rest());
        let kind = match self.cursor.peek() {
            Some(b'(') => return self.group(),
            Some(b'{') => return self.reference(),
            Some(b'"') => self.string()?,
            Some(b'[') => self.class()?,
            Some(b'.') => {
                self.cursor.advance(1);
                AstKind::Dot
            }
            Some(operator @ (b'*' | b'+' | b'?' | b'}' | b'|' | b')' | b'/')) => {
                let operator = char::from(operator);
                let message = match operator {
                    '}' => "this `}` closes nothing".to_owned(),
                    _ => format!("`{operator}` is an operator, and has no pattern before it"),
                };
                return Err(Diagnostic::error(here, message).suggestion(format!("\\{operator}")));
            }
            _ => {
                if let Some(c) =
                    rest.chars().next().filter(|_| self.spec.dialect == Dialect::Lexgen)
                    && let Some(error) = look_alike(c, Span::new(start, start + c.len_utf8()))
                {
                    return Err(error.help("to match the character itself, put it in quotes"));
                }
                let character = if self.at_blank(0) { None } else { self.character()? };
                return character
                    .ok_or_else(|| Diagnostic::error(here, "a pattern is missing here"));
            }
        };
        Ok(kind.with_span(self.cursor.since(start)))
    }

    fn reference(&mut self) -> Parsed {
        let start = self.cursor.at();
        let Some(name) = leading_reference(self.cursor.rest()) else {
            return Err(Diagnostic::error(self.cursor.here(), "this `{` starts no name or count")
                .help("write `{NAME}` for a definition; an action needs a blank before it")
                .suggestion("\\{"));
        };
        let span = Span::new(start, start + name.len() + 2);
        // `(?x:` reaches into definitions, so those that it changes are read again.
        let body = self.bodies.get(name).filter(|body| {
            self.ignores_blanks && self.source.slice(**body).contains([' ', '\t', '{'])
        });
        let Some(&body) = body else {
            self.cursor.advance(span.range().len());
            return Ok(AstKind::Reference(name.into()).with_span(span));
        };
        self.charge(name, body)?;
        self.check_nesting(self.depth + 1, span)?;
        self.cursor.advance(span.range().len());
        let inner = Cursor::new(self.source, self.spec.dialect, body);
        let outer = std::mem::replace(&mut self.cursor, inner);
        self.depth += 1;
        let pattern = self.choice()?;
        if self.cursor.peek().is_some() {
            return Err(self.misplaced());
        }
        self.depth -= 1;
        self.cursor = outer;
        Ok(pattern)
    }

    fn group(&mut self) -> Parsed {
        let start = self.cursor.at();
        self.cursor.advance(1);
        if !self.cursor.eat("?") {
            return self.group_body(self.cursor.since(start));
        }
        let rest = self.cursor.rest();
        let word =
            &rest[..rest.bytes().take_while(|b| b.is_ascii_alphabetic() || *b == b'-').count()];
        let opener = Span::new(start, self.cursor.at() + (word.len() + 1).min(rest.len()));
        let is_algebra = matches!(word, "not" | "until") && self.spec.dialect == Dialect::Lexgen;
        if ["<=", "<!", "="].iter().any(|sign| rest.starts_with(sign)) {
            return Err(Diagnostic::error(opener, "this kind of look-around is not supported")
                .help("`r/s` matches `r` before `s`, and a mode can remember what came before"));
        } else if rest.starts_with('<') || rest.starts_with("P<") {
            return self.capture(start);
        } else if !rest[word.len()..].starts_with(':')
            || !(is_algebra || word.bytes().all(|b| b"isx-".contains(&b.to_ascii_lowercase())))
        {
            return Err(Diagnostic::error(opener, "unknown kind of group").help(
                "there are `(?i:r)`, `(?s:r)`, `(?x:r)`, `(?not:r)`, `(?until:r)` and `(?<name>r)`",
            ));
        }
        self.cursor.advance(word.len() + 1);
        let (mut flags, mut on, ignored_blanks) = (Flags::default(), true, self.ignores_blanks);
        for letter in word.bytes().filter(|_| !is_algebra) {
            match letter.to_ascii_lowercase() {
                b'i' => flags.caseless = Some(on),
                b's' => flags.dot_all = Some(on),
                b'x' => self.ignores_blanks = on,
                _ => on = false,
            }
        }
        let inner = Box::new(self.group_body(opener)?);
        self.ignores_blanks = ignored_blanks;
        let kind = match word {
            "not" => AstKind::Not(inner),
            "until" => AstKind::Until(inner),
            _ => AstKind::Flagged { flags, inner },
        };
        Ok(kind.with_span(self.cursor.since(start)))
    }

    /// `(?<name>r)` or `(?P<name>r)`, from after its `?`.
    fn capture(&mut self, start: usize) -> Parsed {
        self.cursor.eat("P");
        self.cursor.advance(1);
        let (name_start, rest) = (self.cursor.at(), self.cursor.rest());
        if self.spec.dialect == Dialect::Flex {
            return Err(Diagnostic::error(self.cursor.since(start), "flex has no captures")
                .help("`lexgen import` turns this spec into one that can have them"));
        }
        let length =
            rest.find(['>', ')', ' ', '\t', '\n']).filter(|&at| rest[at..].starts_with('>'));
        let length =
            length.ok_or_else(|| unclosed(self.cursor.since(start), "capture's name", ">"))?;
        let name =
            Name { text: rest[..length].into(), span: Span::new(name_start, name_start + length) };
        self.cursor.advance(length + 1);
        let inner = Box::new(self.group_body(self.cursor.since(start))?);
        Ok(AstKind::Capture { name, inner }.with_span(self.cursor.since(start)))
    }

    fn group_body(&mut self, opener: Span) -> Parsed {
        self.depth += 1;
        self.check_nesting(self.depth, opener)?;
        let never_closed = || {
            unclosed(opener, "group", ")")
                .help("a blank ends a pattern: write `\" \"` to match one")
        };
        if self.at_blank(0) && !self.ignores_blanks {
            return Err(never_closed().suggestion("\\("));
        }
        let inner = self.choice()?;
        self.depth -= 1;
        match self.cursor.eat(")") {
            true => Ok(inner),
            false if self.at_blank(0) => Err(never_closed()),
            false => Err(self.misplaced()),
        }
    }
}

/// How many operators are stacked on the leftmost atom, as in `a+++` and `a{-}b{-}c`.
fn operator_depth(ast: &Ast) -> usize {
    std::iter::successors(Some(ast), |ast| ast.children().first()).count()
}

fn blank_in_pattern(span: Span) -> Diagnostic {
    Diagnostic::error(span, "a blank ends a pattern, but this definition goes on after one")
        .help("remove the blank, or write `\" \"` to match one")
}

fn misplaced_look_ahead(span: Span) -> Diagnostic {
    Diagnostic::error(span, "`(?!..)` can only end a rule, after the pattern that it limits")
        .help("write it as in `[0-9]+(?![a-z])`, outside all parentheses and definitions")
}
