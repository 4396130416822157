//! Reads a macro's `r"..."` with `regex-syntax`, and translates the result into an [`Ast`].

use lexgen_automata::limits::Limit;
use regex_syntax::ast::{
    self, AssertionKind, ClassAsciiKind, ClassSet, ClassSetBinaryOpKind, ClassSetItem, Flag,
    RepetitionKind, RepetitionRange,
};

use super::extended_regex::{ExtendedRegex, written_name};
use crate::diagnostic::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::options::Options;
use crate::syntax::text::leading_reference;
use crate::syntax::{Ast, AstKind, Boundary, CharOrByte, Flags, LookAround};

/// How a regex was given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RegexKind {
    /// The macro's `r".."`.
    Text,
    /// The macro's `br".."`.
    Bytes,
    /// A pattern for `Scanner::new`.
    #[cfg(feature = "library")]
    InList,
}

/// Parses a regex.
///
/// Every node gets `span`, which is that of the whole literal, since a macro on stable Rust cannot
/// point inside one.
pub(crate) fn parse(
    text: &str,
    span: Span,
    options: &Options,
    kind: RegexKind,
) -> Result<Ast, Diagnostic> {
    let ExtendedRegex { tree, text, look_arounds } =
        ExtendedRegex::parse(text, options.limits.get(Limit::Nesting))
            .map_err(|error| syntax_error(&error, span, kind))?;
    let mut flags = Flags::default();
    if kind == RegexKind::Bytes || options.bytes {
        flags.unicode = Some(false);
    }
    Translator {
        text: &text,
        look_arounds: &look_arounds,
        span,
        flags,
        multi_line: true,
        swaps_greed: false,
    }
    .pattern(&tree)
}

fn syntax_error(error: &ast::Error, span: Span, kind: RegexKind) -> Diagnostic {
    let text = error.pattern();
    let ast::Span { start, end } = error.span();
    let wrong_part = &text[start.offset..end.offset];
    let Some(name) = referenced_name_at(text, start.offset) else {
        let quoted =
            if wrong_part.is_empty() { String::new() } else { format!("`{wrong_part}`, ") };
        let mut diagnostic = Diagnostic::error(span, error.kind().to_string())
            .label(format!("at {quoted}character {} of the pattern", start.column));
        diagnostic.help.extend(syntax_help(error.kind()).map(String::from));
        return diagnostic;
    };
    let help = if matches!(kind, RegexKind::Text | RegexKind::Bytes) {
        format!(
            "a definition is used by its bare name, outside the quotes, as in `{name}+ r\"..\"`"
        )
    } else {
        "write its pattern in its place; for definitions, use a `Spec`".into()
    };
    Diagnostic::error(span, format!("a regex cannot refer to `{name}`")).help(help)
}

/// Returns the way out of an error whose message from `regex-syntax` shows none.
fn syntax_help(kind: &ast::ErrorKind) -> Option<&'static str> {
    match kind {
        ast::ErrorKind::RepetitionCountDecimalEmpty | ast::ErrorKind::RepetitionCountUnclosed => {
            Some(r"`{` starts a count; to match a brace, write `\{`")
        }
        ast::ErrorKind::UnsupportedBackreference => Some(
            "capture the opening text, keep it in `lex.extra`, and look for it in a mode, as docs/recipes.md does for heredocs",
        ),
        _ => None,
    }
}

/// Returns the name, if `offset` is in a spec file's `{NAME}` or in logos's `(?&name)`.
fn referenced_name_at(text: &str, offset: usize) -> Option<&str> {
    let opener = if text[offset..].starts_with('{') {
        offset
    } else {
        text[..offset].rfind(['{', '(']).unwrap_or(offset)
    };
    let reference = &text[opener..];
    match reference.strip_prefix("(?&") {
        Some(after_opener) => Some(after_opener.split_once(')')?.0),
        None => leading_reference(reference),
    }
}

struct Translator<'a> {
    text: &'a str,
    look_arounds: &'a [(usize, LookAround)],
    /// The span of the whole literal.
    span: Span,
    /// What `(?i)` and its like have set so far. They hold to the end of their group.
    flags: Flags,
    /// The flag `m`. It is on at first, unlike in the `regex` crate.
    multi_line: bool,
    /// The flag `U`.
    swaps_greed: bool,
}

impl Translator<'_> {
    fn node(&self, kind: AstKind) -> Ast {
        kind.with_span(self.span)
    }

    fn pattern(&mut self, regex: &ast::Ast) -> Result<Ast, Diagnostic> {
        let leaf = match regex {
            ast::Ast::Concat(concat) => return self.list(&concat.asts, AstKind::Sequence),
            ast::Ast::Alternation(choice) => return self.list(&choice.asts, AstKind::Choice),
            ast::Ast::Group(group) => return self.group(group),
            ast::Ast::Repetition(repetition) => return self.repetition(repetition),
            ast::Ast::Assertion(assertion) => self.assertion(assertion)?,
            ast::Ast::Flags(setting) => {
                self.set_flags(&setting.flags);
                return Ok(self.node(AstKind::Sequence(Vec::new())));
            }
            ast::Ast::Empty(_) => AstKind::Sequence(Vec::new()),
            ast::Ast::Literal(literal) => AstKind::Literal(self.symbol(literal)),
            ast::Ast::Dot(_) => AstKind::Dot,
            ast::Ast::ClassUnicode(class) => self.property(class.span, class.negated),
            ast::Ast::ClassPerl(class) => self.property(class.span, class.negated),
            ast::Ast::ClassBracketed(class) => self.bracketed_class(class),
        };
        // A `(?i)` reaches past a `|`, so no one node holds all that it covers. Each leaf gets the
        // flags instead.
        let leaf = self.node(leaf);
        Ok(match self.flags {
            Flags { caseless: None, dot_all: None, crlf: None, unicode: None } => leaf,
            flags => self.node(AstKind::Flagged { flags, inner: Box::new(leaf) }),
        })
    }

    fn list(
        &mut self,
        regexes: &[ast::Ast],
        kind: fn(Vec<Ast>) -> AstKind,
    ) -> Result<Ast, Diagnostic> {
        let mut items = Vec::new();
        for regex in regexes {
            items.push(self.pattern(regex)?);
        }
        Ok(self.node(kind(items)))
    }

    fn group(&mut self, group: &ast::Group) -> Result<Ast, Diagnostic> {
        let flags_outside = (self.flags, self.multi_line, self.swaps_greed);
        let start = group.span.start.offset;
        let look_around = self.look_arounds.iter().find(|(offset, _)| *offset == start);
        if let (ast::GroupKind::NonCapturing(flags), None) = (&group.kind, look_around) {
            self.set_flags(flags);
        }
        let inner = self.pattern(&group.ast)?;
        (self.flags, self.multi_line, self.swaps_greed) = flags_outside;
        if let Some(&(_, kind)) = look_around {
            return Ok(self.node(AstKind::LookAround { kind, inner: Box::new(inner) }));
        }
        let ast::GroupKind::CaptureName { name, .. } = &group.kind else { return Ok(inner) };
        let name = Name { text: written_name(name).into(), span: self.span };
        Ok(self.node(AstKind::Capture { name, inner: Box::new(inner) }))
    }

    fn set_flags(&mut self, flags: &ast::Flags) {
        let Flags { caseless, dot_all, crlf, unicode } = self.flags;
        self.flags = Flags {
            caseless: flags.flag_state(Flag::CaseInsensitive).or(caseless),
            dot_all: flags.flag_state(Flag::DotMatchesNewLine).or(dot_all),
            crlf: flags.flag_state(Flag::CRLF).or(crlf),
            unicode: flags.flag_state(Flag::Unicode).or(unicode),
        };
        self.multi_line = flags.flag_state(Flag::MultiLine).unwrap_or(self.multi_line);
        self.swaps_greed = flags.flag_state(Flag::SwapGreed).unwrap_or(self.swaps_greed);
    }

    fn repetition(&mut self, repetition: &ast::Repetition) -> Result<Ast, Diagnostic> {
        let count = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(n)) => (n as usize, Some(n as usize)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min as usize, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => {
                (min as usize, Some(max as usize))
            }
        };
        let repeated = self.pattern(&repetition.ast)?.repeat(count, self.span);
        let prefers_fewer = repetition.greedy == self.swaps_greed;
        let is_exact = count.1 == Some(count.0);
        Ok(if prefers_fewer && !is_exact { repeated.lazy(self.span) } else { repeated })
    }

    fn assertion(&self, assertion: &ast::Assertion) -> Result<AstKind, Diagnostic> {
        let boundary = match assertion.kind {
            AssertionKind::StartLine | AssertionKind::EndLine
                if self.multi_line && self.flags.crlf == Some(true) =>
            {
                let message = "for `^` and `$`, `(?R)` cannot make a lone `\\r` end a line";
                let help = "without the flag `$` holds before `\\r\\n`; `(?![^\\r\\n])` holds \
                    before any `\\r`, and `(?<![^\\r\\n])` after one";
                return Err(Diagnostic::error(self.span, message).help(help));
            }
            AssertionKind::StartLine if self.multi_line => return Ok(AstKind::LineStart),
            AssertionKind::EndLine if self.multi_line => return Ok(AstKind::LineEnd),
            AssertionKind::StartLine | AssertionKind::StartText => Boundary::TextStart,
            AssertionKind::EndLine | AssertionKind::EndText => Boundary::TextEnd,
            AssertionKind::WordBoundary => Boundary::Word,
            AssertionKind::NotWordBoundary => Boundary::NotWord,
            AssertionKind::WordBoundaryStart | AssertionKind::WordBoundaryStartAngle => {
                Boundary::WordStart
            }
            AssertionKind::WordBoundaryEnd | AssertionKind::WordBoundaryEndAngle => {
                Boundary::WordEnd
            }
            AssertionKind::WordBoundaryStartHalf => Boundary::NotAfterWord,
            AssertionKind::WordBoundaryEndHalf => Boundary::NotBeforeWord,
        };
        Ok(AstKind::Boundary(boundary))
    }

    /// As in the `regex` crate, `\xFF` is a byte only where Unicode is off.
    fn symbol(&self, literal: &ast::Literal) -> CharOrByte {
        match literal.byte() {
            Some(byte) if self.flags.unicode == Some(false) => CharOrByte::Byte(byte),
            _ => CharOrByte::Char(literal.c),
        }
    }

    /// Translates the `\d`, `\P{Greek}` or the like that is at `place` in the text.
    fn property(&self, place: ast::Span, negated: bool) -> AstKind {
        let mut escape = self.text[place.start.offset..place.end.offset].to_owned();
        escape[..2].make_ascii_lowercase();
        AstKind::Property { escape, negated }
    }

    fn bracketed_class(&self, class: &ast::ClassBracketed) -> AstKind {
        AstKind::Class { items: vec![self.class_set(&class.kind)], negated: class.negated }
    }

    fn class_set(&self, set: &ClassSet) -> Ast {
        let operation = match set {
            ClassSet::Item(item) => return self.class_item(item),
            ClassSet::BinaryOp(operation) => operation,
        };
        let pair = Box::new([self.class_set(&operation.lhs), self.class_set(&operation.rhs)]);
        self.node(match operation.kind {
            ClassSetBinaryOpKind::Intersection => AstKind::Intersection(pair),
            ClassSetBinaryOpKind::Difference => AstKind::Difference(pair),
            ClassSetBinaryOpKind::SymmetricDifference => AstKind::SymmetricDifference(pair),
        })
    }

    fn class_item(&self, item: &ClassSetItem) -> Ast {
        self.node(match item {
            ClassSetItem::Empty(_) => AstKind::Class { items: Vec::new(), negated: false },
            ClassSetItem::Literal(literal) => AstKind::Literal(self.symbol(literal)),
            ClassSetItem::Range(range) => {
                AstKind::Range(self.symbol(&range.start), self.symbol(&range.end))
            }
            ClassSetItem::Ascii(class) => {
                AstKind::Posix { name: posix_name(&class.kind).into(), negated: class.negated }
            }
            ClassSetItem::Unicode(class) => self.property(class.span, class.negated),
            ClassSetItem::Perl(class) => self.property(class.span, class.negated),
            ClassSetItem::Bracketed(class) => self.bracketed_class(class),
            ClassSetItem::Union(union) => {
                let mut items = Vec::new();
                for item in &union.items {
                    items.push(self.class_item(item));
                }
                AstKind::Class { items, negated: false }
            }
        })
    }
}

fn posix_name(kind: &ClassAsciiKind) -> &'static str {
    match kind {
        ClassAsciiKind::Alnum => "alnum",
        ClassAsciiKind::Alpha => "alpha",
        ClassAsciiKind::Ascii => "ascii",
        ClassAsciiKind::Blank => "blank",
        ClassAsciiKind::Cntrl => "cntrl",
        ClassAsciiKind::Digit => "digit",
        ClassAsciiKind::Graph => "graph",
        ClassAsciiKind::Lower => "lower",
        ClassAsciiKind::Print => "print",
        ClassAsciiKind::Punct => "punct",
        ClassAsciiKind::Space => "space",
        ClassAsciiKind::Upper => "upper",
        ClassAsciiKind::Word => "word",
        ClassAsciiKind::Xdigit => "xdigit",
    }
}
