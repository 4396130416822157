//! The tree of one pattern, which is the same for a spec file and for the macro.

use crate::source::{Name, Span};

/// The pattern of a rule, with the parts that only a whole rule can have.
pub struct RulePattern {
    /// Whether the rule starts with `^`.
    pub line_start: bool,
    /// The part whose text becomes the match.
    pub head: Ast,
    /// What has to follow the match.
    pub ending: AstEnding,
    /// The definitions whose text was read in place of their name. They leave no `Reference`.
    pub(crate) spliced_definitions: Vec<String>,
}

/// What a rule says, after its head, of the text that follows a match.
pub enum AstEnding {
    Anything,
    /// `r/s`
    Context(Ast),
    /// `r$`
    LineEnd,
    /// A file's `r|s(?!c)`, or the macro's `r /! c`.
    NotBefore(Ast),
}

/// A node of a pattern.
#[derive(Clone, Debug)]
pub struct Ast {
    pub span: Span,
    pub kind: AstKind,
}

#[derive(Clone, Debug)]
pub enum AstKind {
    Literal(CharOrByte),
    /// `.`
    Dot,
    /// Any one character, a newline too.
    Any,
    /// `a-z`, with both ends included.
    Range(CharOrByte, CharOrByte),
    /// `[:alpha:]`
    Posix {
        name: String,
        negated: bool,
    },
    /// `\d` or `\p{Greek}`. The letter after the backslash is always in lower case.
    Property {
        escape: String,
        negated: bool,
    },
    /// `[..]`. Each item stands for a set of characters.
    Class {
        items: Vec<Ast>,
        negated: bool,
    },
    /// The name of a definition.
    Reference(String),
    /// `"text"`, with an item for each character.
    Quoted(Vec<Ast>),
    Sequence(Vec<Ast>),
    Choice(Vec<Ast>),
    Repeat {
        inner: Box<Ast>,
        min: usize,
        max: Option<usize>,
    },
    /// `r*?` and its like. The child is the repetition.
    Lazy(Box<Ast>),
    /// `(?i:r)` and its like.
    Flagged {
        flags: Flags,
        inner: Box<Ast>,
    },
    Intersection(Box<[Ast; 2]>),
    Difference(Box<[Ast; 2]>),
    /// `~~`, between the items of a class.
    SymmetricDifference(Box<[Ast; 2]>),
    /// Every text that the pattern does not match.
    Not(Box<Ast>),
    /// Everything up to and including the first match of the pattern.
    Until(Box<Ast>),
    Capture {
        name: Name,
        inner: Box<Ast>,
    },
    /// A `^` within a macro's pattern. It is an error unless it stands first.
    LineStart,
    /// A `$` within a macro's pattern. It is an error unless it stands last.
    LineEnd,
    Boundary(Boundary),
    /// `(?<!c)` and its like.
    LookAround {
        kind: LookAround,
        inner: Box<Ast>,
    },
}

/// A kind of position that a regex can ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    /// `\b`
    Word,
    /// `\B`
    NotWord,
    /// `\<`
    WordStart,
    /// `\>`
    WordEnd,
    /// `\b{start-half}`
    NotAfterWord,
    /// `\b{end-half}`
    NotBeforeWord,
    /// `\A`
    TextStart,
    /// `\z`
    TextEnd,
}

/// What a look-around says of the character on one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LookAround {
    /// `(?<=c)`
    PositiveBehind,
    /// `(?<!c)`
    NegativeBehind,
    /// `(?=c)`
    PositiveAhead,
    /// `(?!c)`
    NegativeAhead,
}

impl LookAround {
    /// Returns the look-around that `text` starts with, and the length of its opener.
    pub(super) fn opened_by(text: &str) -> Option<(LookAround, usize)> {
        let openers = [
            ("(?<=", LookAround::PositiveBehind),
            ("(?<!", LookAround::NegativeBehind),
            ("(?=", LookAround::PositiveAhead),
            ("(?!", LookAround::NegativeAhead),
        ];
        let (opener, kind) = openers.into_iter().find(|(opener, _)| text.starts_with(opener))?;
        Some((kind, opener.len()))
    }
}

/// One literal symbol. The two kinds differ above ASCII, where a byte is no character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CharOrByte {
    Char(char),
    /// It was written as a number, or read from a flex spec.
    Byte(u8),
}

impl CharOrByte {
    pub fn to_u32(self) -> u32 {
        match self {
            CharOrByte::Char(c) => c.into(),
            CharOrByte::Byte(byte) => byte.into(),
        }
    }
}

/// The flags that a group sets or clears. A flag that is `None` stays as it is outside the group.
#[derive(Clone, Copy, Debug, Default)]
pub struct Flags {
    pub(crate) caseless: Option<bool>,
    /// When this is on, `.` matches a newline too.
    pub(crate) dot_all: Option<bool>,
    /// When this is on, `.` does not match `\r`.
    pub(crate) crlf: Option<bool>,
    /// When this is off, `\d` and its like match only ASCII.
    pub(crate) unicode: Option<bool>,
}

/// How often a pattern repeats: the minimum, and the maximum if there is one.
pub(super) type RepeatCount = (usize, Option<usize>);

impl AstKind {
    pub fn with_span(self, span: Span) -> Ast {
        Ast { span, kind: self }
    }
}

impl Ast {
    pub fn children(&self) -> &[Ast] {
        match &self.kind {
            AstKind::Class { items, .. }
            | AstKind::Quoted(items)
            | AstKind::Sequence(items)
            | AstKind::Choice(items) => items,
            AstKind::Intersection(pair)
            | AstKind::Difference(pair)
            | AstKind::SymmetricDifference(pair) => &pair[..],
            AstKind::Repeat { inner, .. }
            | AstKind::Flagged { inner, .. }
            | AstKind::Capture { inner, .. }
            | AstKind::LookAround { inner, .. }
            | AstKind::Lazy(inner)
            | AstKind::Not(inner)
            | AstKind::Until(inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// Calls `visit` on this node and on all nodes below it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Ast)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// Returns whether the node is plainly one that matches no text, such as an anchor.
    pub(crate) fn is_zero_width(&self) -> bool {
        match &self.kind {
            AstKind::LineStart | AstKind::LineEnd => true,
            AstKind::Boundary(_) | AstKind::LookAround { .. } => true,
            AstKind::Sequence(items) => items.iter().all(Ast::is_zero_width),
            AstKind::Flagged { inner, .. } => inner.is_zero_width(),
            _ => false,
        }
    }

    /// Puts `items` under a node of this `kind`. A single item needs none, and is returned itself.
    pub(super) fn join(mut items: Vec<Ast>, kind: fn(Vec<Ast>) -> AstKind, span: Span) -> Ast {
        if items.len() == 1 { items.remove(0) } else { kind(items).with_span(span) }
    }

    pub(super) fn repeat(self, (min, max): RepeatCount, span: Span) -> Ast {
        AstKind::Repeat { inner: Box::new(self), min, max }.with_span(span)
    }

    /// Makes a repetition lazy.
    pub(super) fn lazy(self, span: Span) -> Ast {
        AstKind::Lazy(Box::new(self)).with_span(span)
    }
}

impl RulePattern {
    /// Returns the head, and then the pattern that must or must not follow it, if there is one.
    pub fn head_and_lookahead(&self) -> impl Iterator<Item = &Ast> {
        let lookahead = match &self.ending {
            AstEnding::Context(pattern) | AstEnding::NotBefore(pattern) => Some(pattern),
            AstEnding::Anything | AstEnding::LineEnd => None,
        };
        std::iter::once(&self.head).chain(lookahead)
    }
}

#[cfg(test)]
impl Ast {
    /// Writes the tree as an S-expression, in which a test can see how the operators nest.
    pub(super) fn to_s_expression(&self) -> String {
        let symbol = |symbol: &CharOrByte| match *symbol {
            CharOrByte::Char(c) => c.to_string(),
            CharOrByte::Byte(byte) => format!("0x{byte:02X}"),
        };
        let operator = match &self.kind {
            AstKind::Literal(literal) => return symbol(literal),
            AstKind::Range(low, high) => return format!("{}-{}", symbol(low), symbol(high)),
            AstKind::Reference(name) => return format!("{{{name}}}"),
            AstKind::Class { negated: false, .. } => "class".into(),
            AstKind::Class { negated: true, .. } => "negated-class".into(),
            AstKind::Quoted(_) => "quoted".into(),
            AstKind::Sequence(_) => "sequence".into(),
            AstKind::Choice(_) => "choice".into(),
            AstKind::Repeat { min, max: None, .. } => format!("{min}.."),
            AstKind::Repeat { min, max: Some(max), .. } => format!("{min}..={max}"),
            AstKind::Lazy(_) => "lazy".into(),
            AstKind::Flagged { .. } => "flagged".into(),
            AstKind::Intersection(_) => "intersection".into(),
            AstKind::Difference(_) => "difference".into(),
            AstKind::LookAround { kind, .. } => format!("{kind:?}"),
            AstKind::Capture { name, .. } => format!("@{}", name.text),
            other => return format!("{other:?}"),
        };
        let operands: Vec<String> = self.children().iter().map(Ast::to_s_expression).collect();
        format!("({operator} {})", operands.join(" "))
    }
}
