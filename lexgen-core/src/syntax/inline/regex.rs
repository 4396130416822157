//! A macro's `r"..."`, read by `regex-syntax` and put into the terms of our own tree.

use lexgen_automata::limits::Limit;
use regex_syntax::ast::{self, AssertionKind, ClassSet, ClassSetBinaryOpKind, ClassSetItem, Flag};

use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ast::lazy_repetition_error;
use crate::syntax::options::Options;
use crate::syntax::text::leading_reference;
use crate::syntax::{Ast, AstKind, CharOrByte, Flags, Name};

pub const UNTIL_EXAMPLE: &str = "`\"/*\" until(\"*/\")`";

/// The parser lets no name of a group recur, so this and a number are added to one that does.
const RECURRENCE: &str = ".[again].";
const MOST_RECURRENCES: usize = 500;
const ENDS_OF_INPUT: &str = "a mode can mark the start, and `/! _` holds only at the end of input";

/// Every node gets the span of the whole literal: a macro on stable Rust has none smaller.
pub fn parse(text: &str, span: Span, options: &Options, is_bytes: bool) -> Result<Ast, Diagnostic> {
    let mut builder = ast::parse::ParserBuilder::new();
    builder.nest_limit(options.limits.get(Limit::Nesting) as u32);
    let mut text = text.to_owned();
    let mut parsed = builder.build().parse(&text);
    for recurrence in 0..MOST_RECURRENCES {
        let Err(error) = &parsed else { break };
        let ast::ErrorKind::GroupNameDuplicate { .. } = error.kind() else { break };
        let (name, after) = text.split_at(error.span().end.offset);
        text = format!("{name}{RECURRENCE}{recurrence}{after}");
        parsed = builder.build().parse(&text);
    }
    let text = text.as_str();
    let tree = parsed.map_err(|error| {
        let place = error.span();
        let (part, at) = (&text[place.start.offset..place.end.offset], place.start.column);
        let found = Diagnostic::error(span, format!("{}", error.kind()))
            .label(format!("at `{part}`, character {at} of the pattern"));
        match error.kind() {
            ast::ErrorKind::UnsupportedLookAround => {
                found.help("after the pattern, `/ s` requires what follows and `/! c` forbids it")
            }
            _ => match named_part(text, place.start.offset) {
                Some(name) => Diagnostic::error(span, format!("a regex cannot refer to `{name}`")).help(format!(
                    "a definition is used by its bare name, outside the quotes, as in `{name}+ r\"..\"`"
                )),
                None => found,
            },
        }
    })?;
    let flags = Flags { unicode: (is_bytes || options.bytes).then_some(false), ..Flags::default() };
    Translator { text, span, flags, multi_line: true }.pattern(&tree)
}

/// The name in a spec file's `{NAME}`, or in logos's `(?&name)`, which is at the place of an error.
fn named_part(text: &str, at: usize) -> Option<&str> {
    let opener = text[..at].rfind(['{', '(']).filter(|_| !text[at..].starts_with('{'));
    let rest = &text[opener.unwrap_or(at)..];
    let subpattern = rest.strip_prefix("(?&").and_then(|rest| rest.split_once(')'));
    leading_reference(rest).or(subpattern.map(|(name, _)| name))
}

struct Translator<'a> {
    text: &'a str,
    span: Span,
    /// What `(?i)` and its like have set so far. They hold to the end of their group.
    flags: Flags,
    /// Unlike in the `regex` crate, it is on at first.
    multi_line: bool,
}

impl Translator<'_> {
    fn pattern(&mut self, tree: &ast::Ast) -> Result<Ast, Diagnostic> {
        let leaf = match tree {
            ast::Ast::Concat(all) => return self.list(&all.asts, AstKind::Sequence),
            ast::Ast::Alternation(all) => return self.list(&all.asts, AstKind::Choice),
            ast::Ast::Group(group) => return self.group(group),
            ast::Ast::Repetition(repetition) => return self.repetition(repetition),
            ast::Ast::Assertion(assertion) => return self.assertion(assertion),
            ast::Ast::Flags(set) => {
                self.set_flags(&set.flags)?;
                return self.list(&[], AstKind::Sequence);
            }
            ast::Ast::Empty(_) => AstKind::Sequence(Vec::new()),
            ast::Ast::Literal(literal) => AstKind::Literal(self.letter(literal)),
            ast::Ast::Dot(_) => AstKind::Dot,
            ast::Ast::ClassUnicode(class) => self.property(class.span, class.negated),
            ast::Ast::ClassPerl(class) => self.property(class.span, class.negated),
            ast::Ast::ClassBracketed(class) => self.bracketed(class),
        };
        Ok(match self.flags {
            Flags { caseless: None, dot_all: None, crlf: None, unicode: None } => leaf,
            flags => AstKind::Flagged { flags, inner: Box::new(leaf.with_span(self.span)) },
        }
        .with_span(self.span))
    }

    fn list(
        &mut self,
        trees: &[ast::Ast],
        kind: fn(Vec<Ast>) -> AstKind,
    ) -> Result<Ast, Diagnostic> {
        let mut items = trees.iter().map(|t| self.pattern(t)).collect::<Result<Vec<_>, _>>()?;
        // A leading `(?i)` must not hide the `^` after it.
        let flags = trees.iter().take_while(|tree| matches!(tree, ast::Ast::Flags(_))).count();
        if items.get(flags).is_some_and(|item| matches!(item.kind, AstKind::LineStart)) {
            items.swap(0, flags);
        }
        Ok(kind(items).with_span(self.span))
    }

    fn group(&mut self, group: &ast::Group) -> Result<Ast, Diagnostic> {
        let outer = (self.flags, self.multi_line);
        match &group.kind {
            ast::GroupKind::NonCapturing(flags) => self.set_flags(flags)?,
            ast::GroupKind::CaptureIndex(_) | ast::GroupKind::CaptureName { .. } => {}
        }
        let inner = self.pattern(&group.ast)?;
        (self.flags, self.multi_line) = outer;
        let ast::GroupKind::CaptureName { name, .. } = &group.kind else { return Ok(inner) };
        let text = name.name.split(RECURRENCE).next().unwrap_or_default().into();
        Ok(AstKind::Capture { name: Name { text, span: self.span }, inner: Box::new(inner) }
            .with_span(self.span))
    }

    fn set_flags(&mut self, flags: &ast::Flags) -> Result<(), Diagnostic> {
        if flags.flag_state(Flag::SwapGreed) == Some(true) {
            return Err(lazy_repetition_error(self.span, UNTIL_EXAMPLE));
        }
        let Flags { caseless, dot_all, crlf, unicode } = self.flags;
        self.flags = Flags {
            caseless: flags.flag_state(Flag::CaseInsensitive).or(caseless),
            dot_all: flags.flag_state(Flag::DotMatchesNewLine).or(dot_all),
            crlf: flags.flag_state(Flag::CRLF).or(crlf),
            unicode: flags.flag_state(Flag::Unicode).or(unicode),
        };
        self.multi_line = flags.flag_state(Flag::MultiLine).unwrap_or(self.multi_line);
        Ok(())
    }

    fn repetition(&mut self, repetition: &ast::Repetition) -> Result<Ast, Diagnostic> {
        use ast::{RepetitionKind as Op, RepetitionRange as Count};
        if !repetition.greedy {
            return Err(lazy_repetition_error(self.span, UNTIL_EXAMPLE));
        }
        let (min, max) = match repetition.op.kind {
            Op::ZeroOrOne => (0, Some(1)),
            Op::ZeroOrMore => (0, None),
            Op::OneOrMore => (1, None),
            Op::Range(Count::Exactly(n)) => (n, Some(n)),
            Op::Range(Count::AtLeast(n)) => (n, None),
            Op::Range(Count::Bounded(min, max)) => (min, Some(max)),
        };
        let inner = Box::new(self.pattern(&repetition.ast)?);
        Ok(AstKind::Repeat { inner, min: min as usize, max: max.map(|n| n as usize) }
            .with_span(self.span))
    }

    fn assertion(&self, assertion: &ast::Assertion) -> Result<Ast, Diagnostic> {
        match assertion.kind {
            AssertionKind::StartLine | AssertionKind::EndLine if !self.multi_line => {
                Err(Diagnostic::error(self.span, "`^` and `$` are always about lines, so `(?-m)` cannot hold")
                    .help(ENDS_OF_INPUT))
            }
            AssertionKind::StartLine | AssertionKind::EndLine if self.flags.crlf == Some(true) => {
                Err(Diagnostic::error(self.span, "for `^` and `$`, `(?R)` cannot make a lone `\\r` end a line")
                    .help("without the flag `$` holds before `\\r\\n`; `/! r\"[^\\r\\n]\"` holds before any `\\r`"))
            }
            AssertionKind::StartLine => Ok(AstKind::LineStart.with_span(self.span)),
            AssertionKind::EndLine => Ok(AstKind::LineEnd.with_span(self.span)),
            AssertionKind::StartText | AssertionKind::EndText => {
                Err(Diagnostic::error(self.span, "a scanner has no `\\A` or `\\z`")
                    .help(ENDS_OF_INPUT))
            }
            _ => Err(Diagnostic::error(self.span, "a scanner has no word boundaries")
                .label("the longest match already keeps a keyword from matching inside a name")
                .help("to forbid a word character after a match, end the rule with `/! r\"\\w\"`")),
        }
    }

    fn letter(&self, literal: &ast::Literal) -> CharOrByte {
        let byte = literal.byte().filter(|_| self.flags.unicode == Some(false));
        byte.map_or(CharOrByte::Char(literal.c), CharOrByte::Byte)
    }

    fn property(&self, place: ast::Span, negated: bool) -> AstKind {
        let mut escape = self.text[place.start.offset..place.end.offset].to_owned();
        escape[..2].make_ascii_lowercase();
        AstKind::Property { escape, negated }
    }

    fn bracketed(&self, class: &ast::ClassBracketed) -> AstKind {
        AstKind::Class { items: vec![self.set(&class.kind)], negated: class.negated }
    }

    fn set(&self, set: &ClassSet) -> Ast {
        let operation = match set {
            ClassSet::Item(item) => return self.item(item),
            ClassSet::BinaryOp(operation) => operation,
        };
        let pair = Box::new([self.set(&operation.lhs), self.set(&operation.rhs)]);
        match operation.kind {
            ClassSetBinaryOpKind::Intersection => AstKind::Intersection(pair),
            ClassSetBinaryOpKind::Difference => AstKind::Difference(pair),
            ClassSetBinaryOpKind::SymmetricDifference => AstKind::SymmetricDifference(pair),
        }
        .with_span(self.span)
    }

    fn item(&self, item: &ClassSetItem) -> Ast {
        match item {
            ClassSetItem::Empty(_) => AstKind::Class { items: Vec::new(), negated: false },
            ClassSetItem::Literal(literal) => AstKind::Literal(self.letter(literal)),
            ClassSetItem::Range(r) => AstKind::Range(self.letter(&r.start), self.letter(&r.end)),
            ClassSetItem::Ascii(class) => {
                let name = format!("{:?}", class.kind).to_ascii_lowercase();
                AstKind::Posix { name, negated: class.negated }
            }
            ClassSetItem::Unicode(class) => self.property(class.span, class.negated),
            ClassSetItem::Perl(class) => self.property(class.span, class.negated),
            ClassSetItem::Bracketed(class) => self.bracketed(class),
            ClassSetItem::Union(all) => AstKind::Class {
                items: all.items.iter().map(|i| self.item(i)).collect(),
                negated: false,
            },
        }
        .with_span(self.span)
    }
}
